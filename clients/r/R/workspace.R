# The temporary folder of one call. It is removed once nothing refers to the environment that is returned.
new_workspace <- function(out = NULL) {
  workspace <- new.env(parent = emptyenv())
  workspace$path <- tempfile("levyfit-", tempdir(check = TRUE))
  dir.create(workspace$path)
  workspace$path <- normalizePath(workspace$path)
  reg.finalizer(workspace, remove_workspace)
  workspace$aliases <- structure("", names = paste0(workspace$path, "/"))
  workspace$temporary <- is.null(out)
  workspace$folder <- if (is.null(out)) file.path(workspace$path, "results") else path.expand(out)
  workspace
}

remove_workspace <- function(workspace) {
  unlink(workspace$path, recursive = TRUE)
}
