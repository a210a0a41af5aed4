# Calls the program, and turns what it says into errors and warnings.

fail <- function(..., status = 1L) {
  stop(errorCondition(paste0(...), status = status, class = "levyfit_error"))
}

warn <- function(code, message) {
  warning(warningCondition(paste0(code, ": ", message), code = code, class = "levyfit_warning"))
}

find_binary <- function() {
  path <- unname(Sys.which(path.expand(getOption("levyfit.binary", "levyfit"))))
  if (!nzchar(path)) {
    fail("the levyfit program was not found; put it on the PATH, or name it with options(levyfit.binary = \"...\")")
  }
  path
}

read_text <- function(path) {
  paste0(readLines(path, encoding = "UTF-8", warn = FALSE), "\n", collapse = "")
}

# Runs levyfit without a shell, and returns its standard output. On an interrupt, processx ends the program.
# In errors and warnings, aliases replace the paths of temporary folders, which are their names.
call_binary <- function(arguments, aliases = character()) {
  # Files, since processx cuts piped text short at a character that the locale lacks.
  files <- tempfile(c("stdout", "stderr"), tempdir(check = TRUE))
  on.exit(unlink(files))
  done <- processx::run(find_binary(), arguments, error_on_status = FALSE, stdout = files[1], stderr = files[2])
  notes <- gsub("\n  ", " ", read_text(files[2]), fixed = TRUE) # long warnings are wrapped and indented
  for (path in names(aliases)) {
    notes <- gsub(path, aliases[[path]], notes, fixed = TRUE)
  }
  lines <- strsplit(notes, "\n", fixed = TRUE)[[1]]
  for (found in regmatches(lines, regexec("^warning \\(([^)]*)\\): (.*)", lines))) {
    if (length(found) > 0) warn(found[2], found[3])
  }
  if (identical(done$status, 0L)) {
    return(read_text(files[1]))
  }
  first <- match(TRUE, startsWith(lines, "levyfit: "))
  if (is.na(first)) {
    fail("levyfit was ended with status ", done$status, ". ", notes, status = done$status)
  }
  message <- grep("^See '", lines[first:length(lines)], value = TRUE, invert = TRUE)
  fail(sub("^levyfit: ", "", paste(message, collapse = "\n")), status = done$status)
}
