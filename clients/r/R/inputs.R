# Writes data frames as files that the program reads.

# Returns the paths of a data frame, of paths, or of a list of those.
stage <- function(data, folder, name = "tracks") {
  if (is.data.frame(data) || is.matrix(data) && !is.null(colnames(data))) {
    return(write_table(as.data.frame(data), file.path(folder, paste0(name, ".csv"))))
  }
  if (is.character(data)) {
    return(path.expand(data))
  }
  if (!is.list(data) && !is.null(data)) {
    fail("the tracks are of class ", class(data)[1], "; give a data frame with a row for each point, or paths")
  }
  unlist(lapply(seq_along(data), function(i) stage(data[[i]], folder, paste0(name, i))))
}

write_table <- function(table, path) {
  table <- table[vapply(table, function(column) is.null(dim(column)) && !is_plain_list(column), NA)]
  cells <- lapply(unname(table), function(column) {
    text <- if (is.numeric(column)) spell(column) else in_quotes(spell(column))
    replace(text, is.na(column), "")
  })
  header <- paste(in_quotes(names(table)), collapse = ",")
  writeLines(c(header, do.call(paste, c(cells, sep = ","))), path, useBytes = TRUE)
  path
}

is_plain_list <- function(column) {
  is.list(column) && !inherits(column, "POSIXlt")
}

# Quotes also keep a row that begins with # from being a comment.
in_quotes <- function(text) {
  sprintf("\"%s\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE))
}

# Spells numbers with all their digits, and times to the microsecond.
spell <- function(x) {
  if (inherits(x, "POSIXt")) {
    return(format(as.POSIXct(x) + 5e-7, "%Y-%m-%dT%H:%M:%OS6Z", tz = "UTC")) # format() rounds down
  }
  if (inherits(x, "difftime")) {
    seconds <- round(as.numeric(x, units = "secs"), 6)
    size <- abs(seconds)
    return(sprintf("%s%02.0f:%02.0f:%09.6f", ifelse(seconds < 0, "-", ""), size %/% 3600, size %/% 60 %% 60, size %% 60))
  }
  if (is.double(x) && is.numeric(x) && !inherits(x, "integer64")) {
    return(sprintf("%.17g", as.double(x)))
  }
  as.character(x)
}
