# Turns named arguments into the program's flags.

switches <- c("force", "strict", "paired")

# Spells options that have a flag of their own. NULL leaves the default.
flags <- function(options) {
  spelled <- character()
  for (name in names(options)) {
    value <- options[[name]]
    if (!name %in% switches) {
      spelled <- c(spelled, sprintf("--%s=%s", name, words(value)))
    } else if (isTRUE(value)) {
      spelled <- c(spelled, paste0("--", name))
    }
  }
  spelled
}

# Spells the settings of an analysis. Each is named by its key, or by the end of it.
setting_flags <- function(settings) {
  keys <- known_keys()
  settings <- flatten(settings)
  spelled <- character()
  for (name in names(settings)) {
    values <- words(settings[[name]])
    key <- resolve(name, names(keys))
    if (name == "config") {
      spelled <- c(spelled, flags(list(config = path.expand(values))))
    } else if (name %in% c(switches, "columns")) {
      spelled <- c(spelled, flags(settings[name]))
    } else if (key == "input.columns.track") {
      spelled <- c(spelled, paste0("--set=", key, "=", paste(values, collapse = "+")))
    } else if (length(values) > 1 && key %in% names(keys) && !keys[[key]]) {
      fail(name, " has ", length(values), " values; it takes one")
    } else {
      spelled <- c(spelled, sprintf("--set=%s=%s", key, values))
    }
  }
  spelled
}

# Returns the values of nested lists under dotted names.
flatten <- function(settings, prefix = "") {
  if (sum(nzchar(names(settings))) < length(settings)) {
    fail("a setting has no name; write it as in frame_interval = 0.05")
  }
  flat <- list()
  for (name in names(settings)) {
    value <- settings[[name]]
    # A single number often has a name by chance, as one from quantile() does.
    if (!is.null(names(value)) && (is.list(value) || endsWith(name, "columns"))) {
      flat <- c(flat, flatten(as.list(value), paste0(prefix, name, ".")))
    } else {
      flat[[paste0(prefix, name)]] <- value
    }
  }
  flat
}

words <- function(value) {
  if (is.list(value)) {
    return(unlist(lapply(value, words)))
  }
  if (is.double(value) && !is.object(value)) {
    short <- sprintf("%.15g", value)
    return(ifelse(is.na(value) | suppressWarnings(as.numeric(short)) == value, short, spell(value)))
  }
  spell(value)
}

# Asks the program for its settings, and whether each is a list.
known_keys <- function() {
  lines <- strsplit(call_binary(c("init", "--quiet")), "\n", fixed = TRUE)[[1]]
  keys <- logical()
  path <- character()
  for (found in Filter(length, regmatches(lines, regexec("^( *)(\\w+):(.*)", lines)))) {
    path <- c(path[seq_len(nchar(found[2]) / 2)], found[3])
    if (nzchar(found[4])) keys[paste(path, collapse = ".")] <- startsWith(found[4], " [")
  }
  keys
}

# Returns the key that ends in a name. An unknown name is left for the program, which suggests one.
resolve <- function(name, keys) {
  matches <- keys[endsWith(keys, paste0(".", name))]
  if (name %in% keys || length(matches) == 0) {
    return(name)
  }
  if (length(matches) > 1) {
    fail(name, " could be ", paste(matches, collapse = " or "), "; write the one that you mean")
  }
  matches
}
