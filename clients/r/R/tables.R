# Turns the program's tables and JSON into data frames.

text_columns <- c("track_id", "name", "file", "folder", "condition", "reference", "replicate")

# These keep their rows where they are null, as all of `estimates` do.
always_listed <- list(
  motion = c("d", "msd_exponent", "persistence_time"),
  runs = c("turn_rate", "rest_share", "curving", "d_eff")
)

# Reads a CSV file, in which only an empty cell is missing.
read_table <- function(path) {
  table <- utils::read.csv(path, colClasses = "character", na.strings = "", encoding = "UTF-8", check.names = FALSE)
  table[] <- Map(convert_column, table, names(table))
  table
}

convert_column <- function(cells, name) {
  if (name == "track_id" && all(grepl("^(0|-?[1-9][0-9]{0,8})$", cells))) {
    return(as.integer(cells))
  }
  if (name %in% text_columns) {
    return(sub("^'(\\s*[=+@-])", "\\1", cells)) # the apostrophe is there for spreadsheets only
  }
  if (all(is.na(cells))) {
    return(as.numeric(cells))
  }
  if (all(cells %in% c("true", "false", NA))) {
    return(as.logical(cells))
  }
  utils::type.convert(cells, as.is = TRUE)
}

# Lists the quantities, under the names that they have in a batch's summary.
estimate_table <- function(results) {
  rows <- list()
  for (section in c("estimates", "motion", "runs")) {
    for (key in names(results[[section]])) {
      item <- results[[section]][[key]]
      is_listed <- section == "estimates" || key %in% always_listed[[section]]
      if ("value" %in% names(item) || is.null(item) && is_listed) {
        prefixed <- section == "motion" || section == "runs" && key == "d_eff"
        name <- if (prefixed) paste0(section, "_", key) else key
        rows[[name]] <- quantity_row(name, item)
      }
    }
  }
  do.call(rbind, rows)
}

quantity_row <- function(name, item) {
  established <- !is.null(item$value) && !isTRUE(item$open)
  numbers <- if (established) interval(item) else list(value = NA_real_, low = NA_real_, high = NA_real_)
  # The JSON has the word "unit" where the files name none.
  unit <- or_else(item$unit, "")
  if (grepl("(^|[/( ])unit($|[^a-z])", unit)) {
    unit <- ""
  }
  data.frame(quantity = name, numbers, unit = unit, established = established)
}

interval <- function(item) {
  lapply(list(value = item$value, low = or_else(item$low, -Inf), high = or_else(item$high, Inf)), as.double)
}

or_else <- function(value, otherwise) {
  if (is.null(value)) otherwise else value
}

# Lists the points of the motion's curves, one below the other.
curve_table <- function(results) {
  rows <- list(data.frame(curve = character(), t = double(), value = double(), low = double(), high = double()))
  for (name in names(results$motion$curves)) {
    points <- Filter(function(point) "t" %in% names(point), results$motion$curves[[name]])
    rows <- c(rows, lapply(points, function(point) data.frame(curve = name, t = point$t, interval(point))))
  }
  do.call(rbind, rows)
}
