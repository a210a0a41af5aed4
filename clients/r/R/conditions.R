# Returns the arguments of `levyfit compare` for results by condition, with a name for each temporary folder.
data_sets <- function(conditions) {
  if (length(conditions) == 1 && is.null(names(conditions)) && identical(class(conditions[[1]]), "list")) {
    conditions <- conditions[[1]]
  }
  inputs <- character()
  aliases <- character()
  for (i in seq_along(conditions)) {
    name <- or_else(names(conditions)[i], "")
    replicates <- if (is.object(conditions[[i]])) conditions[i] else as.list(conditions[[i]])
    if (grepl("=", name, fixed = TRUE)) {
      fail("the condition \"", name, "\" holds \"=\"; name it without, or take it from a batch")
    }
    if (length(replicates) == 0) {
      fail("condition ", i, " has no results; give it some, or leave it out")
    }
    for (k in seq_along(replicates)) {
      folder <- folder_of(replicates[[k]])
      if (inherits(replicates[[k]], "levyfit_result") && attr(replicates[[k]], "workspace")$temporary) {
        name <- if (nzchar(name)) name else paste("data set", i)
        aliases[folder] <- sprintf("%s (replicate %d)", name, k)
      }
      inputs <- c(inputs, if (nzchar(name)) paste0(name, "=", folder) else folder)
    }
  }
  list(inputs = inputs, aliases = aliases)
}
