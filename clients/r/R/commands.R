# One function for each command. Their manual is in man/.

levyfit_run <- function(data = NULL, ..., out = NULL) {
  workspace <- new_workspace(out)
  folder <- workspace$folder
  given <- c(flags(list(out = folder)), setting_flags(list(...)))
  text <- call_binary(c("run", given, "--", stage(data, workspace$path)), workspace$aliases)
  fields <- measurement_fields(jsonlite::read_json(file.path(folder, "results.json")))
  fields$tracks <- read_table(file.path(folder, "per_track.csv"))
  fields$runs <- read_table(file.path(folder, "runs.csv"))
  new_stored(fields, c("levyfit_result", "levyfit_page"), workspace, "report.html", text)
}

levyfit_measure <- function(data = NULL, ...) {
  workspace <- new_workspace()
  on.exit(remove_workspace(workspace))
  given <- setting_flags(list(...))
  text <- call_binary(c("measure", "--json", given, "--", stage(data, workspace$path)), workspace$aliases)
  results <- jsonlite::parse_json(text)
  for (doubt in results$warnings) {
    warn(doubt$code, doubt$message)
  }
  structure(measurement_fields(results), class = c("levyfit_measurement", "levyfit"))
}

levyfit_batch <- function(data = NULL, ..., condition = NULL, replicate = NULL, out = NULL) {
  workspace <- new_workspace(out)
  given <- c(flags(list(out = workspace$folder)), setting_flags(list(...)))
  roles <- c(condition = condition, replicate = replicate)
  if (length(roles) > 0) {
    inputs <- flags(list(sheet = split_tracks(data, roles, workspace$path)))
  } else if (is.data.frame(data) && "file" %in% names(data)) {
    inputs <- flags(list(sheet = relocate_sheet(data, workspace$path)))
  } else {
    inputs <- c("--", stage(data, workspace$path))
  }
  tryCatch(call_binary(c("batch", given, inputs), workspace$aliases), levyfit_error = function(error) {
    some_failed <- grepl("^(\\d+) of (?!\\1 )\\d+ data sets failed", conditionMessage(error), perl = TRUE)
    if (!some_failed || "--strict" %in% given) stop(error)
    warn("failed", conditionMessage(error))
  })
  summary <- read_table(file.path(workspace$folder, "summary.csv"))
  new_stored(list(summary = summary), "levyfit_batch", workspace, "index.html")
}

levyfit_compare <- function(..., reference = NULL, paired = FALSE, time = NULL, panels = NULL, formats = NULL,
                            out = NULL, force = FALSE) {
  workspace <- new_workspace(out)
  folder <- workspace$folder
  given <- flags(list(
    out = folder, reference = reference, paired = paired, time = time, panels = panels, formats = formats, force = force
  ))
  sets <- data_sets(list(...))
  text <- call_binary(c("compare", given, "--", sets$inputs), sets$aliases)
  fields <- list(
    results = jsonlite::read_json(file.path(folder, "comparison.json")),
    table = read_table(file.path(folder, "comparison.csv"))
  )
  new_stored(fields, c("levyfit_comparison", "levyfit_page"), workspace, "comparison.html", text)
}
