# What the commands return, and how it is shown and kept.

# Returns a list of fields, which holds on to its workspace so that a temporary folder stays.
new_stored <- function(fields, class, workspace, page, text = NULL) {
  fields$folder <- normalizePath(workspace$folder)
  structure(fields, class = c(class, "levyfit"), workspace = workspace, page = page, text = text)
}

measurement_fields <- function(results) {
  list(results = results, estimates = estimate_table(results), curves = curve_table(results))
}

as_text <- function(x) {
  if (inherits(x, "levyfit_batch")) {
    table <- x$summary[c("name", "status", "regime", "motion_kind", "tracks", "warnings")]
  } else if (inherits(x, "levyfit_measurement")) {
    table <- x$estimates
  } else {
    return(attr(x, "text"))
  }
  paste0(utils::capture.output(print(table, row.names = FALSE, digits = 3)), "\n", collapse = "")
}

# Returns the page in a frame of its own, so that its styles and the notebook's stay apart.
as_frame <- function(x) {
  path <- file.path(x$folder, attr(x, "page"))
  if (!file.exists(path)) {
    return(NULL)
  }
  page <- readLines(path, encoding = "UTF-8", warn = FALSE)
  entities <- c("&" = "&amp;", "\"" = "&quot;", "<" = "&lt;", ">" = "&gt;")
  for (mark in names(entities)) {
    page <- gsub(mark, entities[[mark]], page, fixed = TRUE)
  }
  style <- "width: 100%; height: 720px; border: 0; background: white"
  paste0("<iframe title=\"levyfit\" sandbox style=\"", style, "\" srcdoc=\"", paste(page, collapse = "&#10;"), "\"></iframe>")
}

print.levyfit <- function(x, ...) {
  cat(as_text(x))
  invisible(x)
}

repr_text.levyfit <- function(obj, ...) {
  as_text(obj)
}

repr_html.levyfit_page <- function(obj, ...) {
  as_frame(obj)
}

knit_print.levyfit_page <- function(x, ...) {
  frame <- if (knitr::is_html_output()) as_frame(x)
  if (is.null(frame)) print(x) else knitr::asis_output(paste0("\n```{=html}\n", frame, "\n```\n"))
}

levyfit_report <- function(x) {
  path <- file.path(folder_of(x), attr(x, "page"))
  if (length(path) != 1 || !file.exists(path)) {
    fail("there is no report; analyse the tracks again, with out and without report.enabled = FALSE")
  }
  utils::browseURL(path)
  invisible(path)
}

levyfit_save <- function(x, folder) {
  files <- list.files(folder_of(x), all.files = TRUE, full.names = TRUE, no.. = TRUE)
  if (length(list.files(folder, all.files = TRUE, no.. = TRUE)) > 0) {
    fail(folder, " is not empty; name a new folder")
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!dir.exists(folder) || !all(file.copy(files, folder, recursive = TRUE))) {
    fail("the results could not be copied to ", folder, "; name a folder that you may write to")
  }
  invisible(folder)
}

folder_of <- function(x) {
  if (is.character(x) && length(x) == 1) {
    return(path.expand(x))
  }
  if (!inherits(x, "levyfit") || is.null(x$folder)) {
    fail("a ", class(x)[1], " has no folder of results; give what levyfit_run or levyfit_batch returns")
  }
  if (!dir.exists(x$folder)) {
    fail(x$folder, " is gone; analyse the tracks again, and give out to keep the results")
  }
  x$folder
}
