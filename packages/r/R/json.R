# Enough of JSON to write a model file and to read a result.

# These keys of a model file are lists, even if they have one element.
LIST_KEYS <- c("fbarAges", "seasons", "regions", "only", "acknowledge", "parameters", "year", "estimate", "ages")
# What lies under these is by region or by tag, and each is a list.
MAPS_OF_LISTS <- c("presence", "mustLeave", "shared", "catchOptions")
# A string under one of these keys may name a file.
FILE_KEYS <- c("asap3", "data", "catch", "weight", "maturity", "naturalMortality", "value", "ageingError", "cv")

json_strings <- function(x) {
  x <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(x))
  for (code in 1:31) x <- gsub(intToUtf8(code), sprintf("\\u%04x", code), x, fixed = TRUE)
  sprintf("\"%s\"", x)
}

json_numbers <- function(x) {
  short <- sprintf("%.15g", x)
  ifelse(suppressWarnings(as.numeric(short)) == x, short, sprintf("%.17g", x))
}

# The model file is written to a temporary folder, so paths must not be relative. A sheet's name may follow a #.
absolute <- function(paths) {
  files <- path.expand(sub("(\\.xlsx)#.*", "\\1", paths, ignore.case = TRUE))
  sheets <- ifelse(grepl("\\.xlsx#", paths, ignore.case = TRUE), sub(".*\\.xlsx#", "#", paths, ignore.case = TRUE), "")
  is_relative <- !grepl("^([/\\\\]|[A-Za-z]:)", files)
  ifelse(is.na(paths), NA, paste0(ifelse(is_relative, file.path(getwd(), files), files), sheets))
}

is_list_key <- function(x, path) {
  key <- utils::tail(c("", path), 1)
  parent <- utils::tail(c("", "", path), 2)[1]
  if (key %in% c("year", "estimate")) return(is.numeric(x) || (key == "estimate" && is.character(x)))
  if (key == "ages") return(length(path) > 1)
  if (parent == "catchOptions") return(is.numeric(x))
  key %in% LIST_KEYS || parent %in% MAPS_OF_LISTS
}

# A data frame is a series if it has a column `value`. Under `data` one with `year` and `n` is a composition, and any
# other is a table; those go through CSV files, so that their years and ages are matched by name.
table_file <- function(x, folder) {
  file <- tempfile("table-", folder, ".csv")
  columns <- lapply(x, function(column) if (is.double(column)) ifelse(is.na(column), NA, json_numbers(column)) else column)
  utils::write.csv(data.frame(columns, check.names = FALSE), file, row.names = FALSE, na = "")
  file
}

to_json <- function(x, folder, path = character()) {
  refuse <- function(...) stop("model$", paste(path, collapse = "$"), " ", ..., call. = FALSE)
  listed <- function(items) paste0("[", paste(items, collapse = ", "), "]")
  if (is.null(x)) return("null")
  if (is.data.frame(x)) return(json_strings(table_file(x, folder)))
  if (length(dim(x)) > 2) refuse("has more than two dimensions.")
  if (is.matrix(x)) return(listed(apply(x, 1, function(row) to_json(I(unname(row)), folder, path))))
  if (is.factor(x)) x <- as.character(x)
  if (!is.list(x) && !is.numeric(x) && !is.character(x) && !is.logical(x)) refuse("must hold numbers, text, TRUE, FALSE or lists.")
  keys <- names(x)
  # Numbers that are named by age, as colMeans() names them, are still a list.
  is_map <- !is.null(keys) && (is.list(x) || !any(utils::tail(path, 1) %in% c(FILE_KEYS[-1], "sampleSize", "sd", "lower", "upper")) || "fishing" %in% path)
  if (is_map || (is.list(x) && length(x) == 0 && !utils::tail(c("", path), 1) %in% c(LIST_KEYS, "effects", "closed"))) {
    if (!all(nzchar(keys))) refuse("has elements with names and elements without. Name all of them, or none.")
    values <- vapply(seq_along(x), function(k) to_json(x[[k]], folder, c(path, keys[k])), "")
    return(paste0("{", paste(sprintf("%s: %s", json_strings(as.character(keys)), values), collapse = ",\n"), "}"))
  }
  if (is.list(x)) return(listed(vapply(seq_along(x), function(k) to_json(x[[k]], folder, c(path, k)), "")))
  if (is.numeric(x) && any(is.infinite(x))) refuse("is infinite.")
  names_file <- utils::tail(c("", path), 1) %in% FILE_KEYS && !"projections" %in% path[1] && !"units" %in% path[1]
  if (is.character(x) && (names_file || "asap3" %in% path[1] || (length(path) == 5 && path[1] == "projections" && path[3] %in% c("stocks", "fleets")))) x[] <- absolute(x)
  items <- if (is.character(x)) json_strings(x) else if (is.logical(x)) tolower(x) else json_numbers(as.numeric(x))
  items[is.na(x)] <- "null"
  if (length(x) == 1 && !inherits(x, "AsIs") && !is_list_key(x, path)) items else listed(items)
}

unescaped <- function(strings) {
  plain <- substr(strings, 2, nchar(strings) - 1)
  escapes <- gregexpr("\\\\(u[0-9a-fA-F]{4}|.)", plain)
  letters <- c(n = "\n", t = "\t", r = "\r", b = "\b", f = "\f")
  regmatches(plain, escapes) <- lapply(regmatches(plain, escapes), vapply, function(escape) {
    rest <- substring(escape, 2)
    if (nchar(rest) == 5) intToUtf8(strtoi(substring(rest, 2), 16)) else if (rest %in% names(letters)) letters[[rest]] else rest
  }, "")
  plain
}

# Lists of numbers become vectors, lists of equally long ones matrices, and null becomes NA.
from_json <- function(file) {
  text <- paste(readLines(file, encoding = "UTF-8", warn = FALSE), collapse = "")
  pattern <- "\"(?:[^\"\\\\]++|\\\\.)*+\"|\\[[-+0-9.eEnul,]++\\]|[][{}]|[-+.\\w]++"
  # Matching bytes keeps the time in proportion to the length.
  tokens <- regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
  Encoding(tokens) <- "UTF-8"
  is_string <- startsWith(tokens, "\"")
  strings <- tokens
  strings[is_string] <- unescaped(tokens[is_string])
  at <- 0
  value <- function() {
    at <<- at + 1
    token <- tokens[at]
    if (is.na(token)) stop(file, " is damaged. Fit the model again.", call. = FALSE)
    if (is_string[at]) return(strings[at])
    if (token %in% c("true", "false")) return(token == "true")
    if (!token %in% c("[", "{")) return(suppressWarnings(as.numeric(strsplit(gsub("[][]", "", token), ",")[[1]])))
    items <- list()
    while (!tokens[at + 1] %in% c("]", "}")) {
      key <- if (token == "{") value() else length(items) + 1
      items[[key]] <- value()
    }
    at <<- at + 1
    if (token == "{" || length(items) == 0 || !all(vapply(items, function(x) is.atomic(x) && is.null(dim(x)), NA))) return(items)
    if (is.character(items[[1]])) unlist(items) else if (length(unique(lengths(items))) == 1) do.call(rbind, items) else items
  }
  value()
}
