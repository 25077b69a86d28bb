# Fitting and importing, and reading the results.

is_input <- function(x) is.list(x) && is.list(x[["data"]]) && is.list(x[["par"]])
is_r_wham <- function(x) is_input(x) || (is.list(x) && is_input(x[["input"]]))
is_r_file <- function(x) is.character(x) && grepl("\\.(rds|rdata|rda)$", x, ignore.case = TRUE)
only <- function(x, names) unclass(x)[intersect(names, names(x))]

# A file for the command to read. Of an object of R WHAM, only what the import needs is saved.
as_file <- function(model, folder) {
  if (is.character(model) && length(model) == 1 && !is.na(model)) return(sub("^-", "./-", path.expand(model)))
  if (!is.list(model) || is.data.frame(model) || is.null(names(model))) {
    stop("model must be the path of a file, a list with a model file's keys, or an input or a fit of R WHAM.", call. = FALSE)
  }
  dir.create(folder)
  if (is_r_wham(model)) {
    trimmed <- function(input) input[setdiff(names(input), c("asap3", "log", "call", "options"))]
    kept <- if (is_input(model)) trimmed(model) else only(model, c("input", "parList", "opt", "final_gradient", "wham_version"))
    if (!is_input(model)) kept$input <- trimmed(kept$input)
    file <- file.path(folder, if (is_input(model)) "input.rds" else "fit.rds")
    saveRDS(kept, file, compress = FALSE)
    return(file)
  }
  file <- file.path(folder, "model.json")
  if (is.null(model[["format"]])) model <- c(list(format = 1), model)
  writeLines(to_json(model, folder), file, useBytes = TRUE)
  file
}

flags <- function(...) {
  given <- Filter(function(x) !is.null(x) && !isFALSE(x), list(...))
  unlist(Map(function(name, x) if (isTRUE(x)) paste0("--", name) else paste0("--", name, "=", x), names(given), given), use.names = FALSE)
}

# The name of a temporary file means nothing to the user.
without_folder <- function(folder, work) {
  shorter <- function(condition) gsub(paste0(folder, .Platform$file.sep), "", conditionMessage(condition), fixed = TRUE)
  withCallingHandlers(work,
    warning = function(condition) {
      warning(shorter(condition), call. = FALSE)
      invokeRestart("muffleWarning")
    },
    error = function(condition) stop(shorter(condition), call. = FALSE)
  )
}

wham_import <- function(model, out, object = NULL, start = NULL, force = FALSE, quiet = FALSE) {
  if (is.list(model) && !is_r_wham(model)) stop("model must be a path, or an input or a fit of R WHAM.", call. = FALSE)
  folder <- tempfile("wham-model-")
  on.exit(unlink(folder, recursive = TRUE))
  files <- if (is.character(model)) vapply(model, as_file, "") else as_file(model, folder)
  options <- flags(out = path.expand(out), object = object, start = start, force = force)
  without_folder(folder, wham_run("import", files, options, quiet = quiet))
  invisible(file.path(out, "model.yaml"))
}

wham_fit <- function(model, out = tempfile("wham-fit-"), retro = NULL, residuals = FALSE, object = NULL, start = NULL,
                     arguments = character()) {
  folder <- tempfile("wham-model-")
  on.exit(unlink(folder, recursive = TRUE))
  file <- as_file(model, folder)
  for_r <- is_r_wham(model) || is_r_file(model)
  if (identical(as.numeric(retro), 0)) retro <- NULL
  # A list is written to a temporary folder, but its paths start from the working one.
  paths_from <- if (is.list(model) && !for_r) "."
  options <- flags(
    out = path.expand(out), retro = retro, residuals = residuals, object = object, start = start, "for-r" = for_r,
    "paths-from" = paths_from
  )
  said <- without_folder(folder, wham_run("fit", file, options, arguments, quiet = TRUE))
  fit <- wham_read(out)
  if (for_r) fit$import <- said[seq_len(max(0, match("", said, 0) - 1))]
  # The input's own entries have the names of their rows and columns too.
  if (is_r_wham(model)) {
    own <- (if (is_input(model)) model else model[["input"]])[["par"]]
    for (name in names(fit$parList)) {
      # R can read a number's last digit wrongly, so the cells that have not changed are left alone.
      values <- fit$parList[[name]]
      changed <- which(!is.na(values) & (is.na(own[[name]]) | !abs(values - own[[name]]) <= 4e-16 * abs(values)))
      own[[name]][changed] <- values[changed]
    }
    fit$parList <- own
  }
  fit
}

# The file has a line for each entry: its part, its name, its extents, and its values.
read_parameters <- function(file) {
  lines <- strsplit(readLines(file), "\t", fixed = TRUE)
  field <- function(k) vapply(lines, function(line) if (length(line) < k) "" else line[k], "")
  numbers <- function(k) lapply(strsplit(field(k), " ", fixed = TRUE), function(x) suppressWarnings(as.numeric(x)))
  values <- Map(function(x, extents) if (length(extents) > 0) array(x, extents) else x, numbers(4), numbers(3))
  names(values) <- field(2)
  fixed <- values[field(1) == "par"]
  list(
    parList = values[field(1) == "parList"],
    par = stats::setNames(as.numeric(unlist(fixed)), rep(names(fixed), lengths(fixed))),
    objective = values[field(1) == "objective"][[1]]
  )
}

read_table <- function(file) {
  heading <- names(utils::read.csv(file, nrows = 1, check.names = FALSE, encoding = "UTF-8"))
  # A stock called "T", "NA" or "1" keeps its name.
  texts <- intersect(heading, c(
    "name", "stock", "region", "fleet", "index", "covariate", "scenario", "move", "element", "tags", "release"
  ))
  table <- utils::read.csv(file,
    check.names = FALSE, encoding = "UTF-8", na.strings = "",
    colClasses = if (length(texts) > 0) stats::setNames(rep("character", length(texts)), texts) else NA
  )
  for (column in names(table)[vapply(table, is.character, NA)]) table[[column]] <- sub("^'(?=\\s*[-=+@])", "", table[[column]], perl = TRUE)
  for (column in setdiff(names(table), texts)) {
    if (is.character(table[[column]]) && all(table[[column]] %in% c("true", "false", NA))) table[[column]] <- table[[column]] == "true"
  }
  table
}

wham_read <- function(folder) {
  place <- function(name) file.path(folder, name)
  if (!file.exists(place("result.json"))) stop(folder, " has no result.json. Name a folder that wham fit wrote.", call. = FALSE)
  if (!file.exists(place("series.csv"))) wham_run("report", normalizePath(folder), quiet = TRUE)
  result <- from_json(place("result.json"))
  listed <- if (file.exists(place("wham-files.json"))) from_json(place("wham-files.json"))$files else list.files(folder)
  files <- grep("\\.csv$", listed, value = TRUE)
  tables <- lapply(stats::setNames(place(files), gsub("-", "_", sub("\\.csv$", "", files))), read_table)
  parameters <- if ("r-parameters.txt" %in% listed) read_parameters(place("r-parameters.txt"))
  fit <- c(only(result, c("name", "converged", "nll", "aic")), tables, parameters, list(result = result, folder = normalizePath(folder)))
  structure(fit, class = "whamts_fit")
}
