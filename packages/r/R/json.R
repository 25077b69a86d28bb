# Enough of JSON to write a model file and to read a result.

# R cannot tell one value from a list of one. These keys of a model file take only lists.
LIST_KEYS <- c(
  "fbarAges", "seasons", "regions", "spawningRegions", "only", "acknowledge", "parameters", "breaks", "bins", "edges"
)
# What lies under these is by region or by tag, and each is a list.
MAPS_OF_LISTS <- c("presence", "mustLeave", "shared")
# The keys of catchOptions that have a value for each row.
ROW_KEYS <- c("f", "fbar", "catch", "spr", "msy", "pStar", "rebuildBy")
# Numbers under these keys are by age or by year, so they are a list even if they have names, as colMeans() gives them.
UNNAMED_KEYS <- c(
  "data", "weight", "discardWeight", "maturity", "naturalMortality", "value", "ageingError", "cv", "sampleSize", "sd", "lower",
  "upper", "share"
)

json_strings <- function(x) {
  x <- gsub("([\"\\\\])", "\\\\\\1", enc2utf8(x))
  for (code in 1:31) x <- gsub(intToUtf8(code), sprintf("\\u%04x", code), x, fixed = TRUE)
  sprintf("\"%s\"", x)
}

json_numbers <- function(x) {
  short <- sprintf("%.15g", x)
  ifelse(suppressWarnings(as.numeric(short)) == x, short, sprintf("%.17g", x))
}

# Whether one value at this place is written as a list of one. A test holds this to the JSON Schema of the model file.
is_list_key <- function(x, path) {
  key <- utils::tail(c("", path), 1)
  parent <- utils::tail(c("", "", path), 2)[1]
  if (parent %in% c("years", "biologyYears") || "averageYears" %in% path) return(key == "years")
  if (path[1] %in% c("projections", "catchOptions") && parent == "covariates") return(is.numeric(x))
  if (length(path) == 2 && parent == "catchOptions") return(key %in% ROW_KEYS)
  if (key %in% c("year", "estimate", "biasAdjustment")) return(is.numeric(x) || (key == "estimate" && is.character(x)))
  if ("numbersAtAge" %in% path && parent %in% c("data", "sdFactor", "knownSd")) return(TRUE)
  if (key == "ages") return(length(path) > 1)
  key %in% LIST_KEYS || parent %in% MAPS_OF_LISTS
}

# Whether something that has names is written as a map. I() makes a vector a list.
keeps_names <- function(x, path) {
  is.list(x) || !(inherits(x, "AsIs") || any(utils::tail(path, 1) %in% UNNAMED_KEYS) || "beforeSpawning" %in% utils::head(path, -1))
}

# A data frame goes through a CSV file, so that its years and ages are matched by name.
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
  is_map <- !is.null(keys) && keeps_names(x, path)
  if (is_map || (is.list(x) && length(x) == 0 && !utils::tail(c("", path), 1) %in% c(LIST_KEYS, "effects", "closed"))) {
    if (!all(nzchar(keys))) refuse("has elements with names and elements without. Name all of them, or none.")
    values <- vapply(seq_along(x), function(k) to_json(x[[k]], folder, c(path, keys[k])), "")
    return(paste0("{", paste(sprintf("%s: %s", json_strings(as.character(keys)), values), collapse = ",\n"), "}"))
  }
  if (is.list(x)) return(listed(vapply(seq_along(x), function(k) to_json(x[[k]], folder, c(path, k)), "")))
  if (is.numeric(x) && any(is.infinite(x))) refuse("is infinite.")
  # The command does not know R's name for the home folder.
  if (is.character(x)) x[] <- ifelse(startsWith(x, "~/"), path.expand(x), x)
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
