# Writes the sample sheet of a batch from a data frame.

# Writes a file for each condition and replicate, and returns the sheet that lists them.
split_tracks <- function(tracks, roles, folder) {
  if (!is.data.frame(tracks)) {
    fail("condition and replicate name columns of one data frame; for files, give a sample sheet")
  }
  tracks <- as.data.frame(tracks)
  for (role in names(roles)) {
    column <- roles[[role]]
    if (!column %in% names(tracks)) {
      fail(role, " = \"", column, "\" is no column; the columns are ", toString(names(tracks)))
    }
    if (anyNA(tracks[[column]])) {
      fail("the column \"", column, "\" has rows without a ", role, "; fill them in, or drop them")
    }
  }
  if ("condition" %in% names(roles) && is.factor(tracks[[roles[["condition"]]]])) {
    tracks <- tracks[order(tracks[[roles[["condition"]]]]), , drop = FALSE] # so that the first level is the reference
  }
  labels <- lapply(roles, function(column) as.character(tracks[[column]]))
  key <- do.call(paste, lapply(labels, in_quotes))
  groups <- split(seq_along(key), factor(key, unique(key)))
  sheet <- data.frame(labels)[!duplicated(key), , drop = FALSE]
  sheet$name <- do.call(paste, sheet)
  sheet$file <- sprintf("tracks%d.csv", seq_along(groups))
  for (i in seq_along(groups)) {
    write_table(tracks[groups[[i]], !names(tracks) %in% roles, drop = FALSE], file.path(folder, sheet$file[i]))
  }
  write_table(sheet, file.path(folder, "samples.csv"))
}

# Writes a sheet whose paths start from the working folder.
relocate_sheet <- function(sheet, folder) {
  sheet <- as.data.frame(sheet)
  files <- as.character(sheet$file)
  if (!"name" %in% names(sheet)) {
    sheet$name <- sub("\\.[[:alnum:]]+$", "", files)
  }
  sheet$file <- normalizePath(files, mustWork = FALSE)
  write_table(sheet, file.path(folder, "samples.csv"))
}
