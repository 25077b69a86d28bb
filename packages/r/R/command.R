# Finding and running the command.

# A project's own installation, or a checkout, in this folder or one above it.
command_above <- function(folder) {
  places <- file.path(folder, c(
    "node_modules/wham/bin/wham.js", "node_modules/wham/bundle/cli.js",
    "node_modules/wham-monorepo/bundle/cli.js", "packages/wham/bin/wham.js"
  ))
  found <- places[file.exists(places)]
  if (length(found) > 0) found[1] else if (dirname(folder) == folder) "" else command_above(dirname(folder))
}

wham_command <- function(required = TRUE) {
  fail <- function(...) if (required) stop(..., call. = FALSE)
  given <- getOption("whamts.command", Sys.getenv("WHAM_COMMAND"))
  if (!is.character(given) || length(given) != 1) stop("The option whamts.command must be one path.", call. = FALSE)
  path <- if (nzchar(given)) path.expand(given) else Sys.which("wham")
  if (!nzchar(path)) path <- command_above(normalizePath(getwd()))
  if (!nzchar(path)) {
    return(fail(
      "The wham command was not found. Install WHAM for TypeScript, or say where it is with\n",
      "  options(whamts.command = \"/path/to/packages/wham/bin/wham.js\")"
    ))
  }
  if (!file.exists(path)) path <- Sys.which(path)
  if (!nzchar(path) || dir.exists(path)) {
    return(fail("The wham command is said to be at ", given, ", which is not a file. Correct whamts.command or WHAM_COMMAND."))
  }
  if (!grepl("\\.[cm]?js$", path)) return(unname(path))
  node <- Sys.which("node")
  if (!nzchar(node)) return(fail("Node.js was not found, and ", path, " needs it. Install version 20 or later, and put it on the PATH."))
  unname(c(node, normalizePath(path)))
}

NOT_CONVERGED <- 3L

wham_run <- function(..., quiet = FALSE) {
  command <- wham_command()
  logs <- c(out = tempfile(), err = tempfile())
  on.exit(unlink(logs))
  words <- unlist(lapply(list(...), function(x) if (is.numeric(x)) format(x, scientific = FALSE, digits = 15, trim = TRUE) else as.character(x)))
  status <- suppressWarnings(system2(command[1], shQuote(c(command[-1], words)), stdout = logs[["out"]], stderr = logs[["err"]]))
  lines <- lapply(logs, function(log) if (file.exists(log)) readLines(log, encoding = "UTF-8", warn = FALSE) else character())
  is_warning <- startsWith(lines$err, "Warning: ")
  if (!status %in% c(0L, NOT_CONVERGED)) {
    said <- lines$err[!is_warning]
    # R cuts a long error short, and every fault must be seen.
    if (sum(nchar(said)) > 900) message(paste(said, collapse = "\n"))
    stop(if (length(said) > 0) paste(said, collapse = "\n") else paste("wham ended with the status", status), call. = FALSE)
  }
  if (!quiet) writeLines(lines$out)
  for (line in lines$err[is_warning]) warning(sub("^Warning: ", "", line), call. = FALSE)
  if (status == NOT_CONVERGED) warning("The fit did not converge, so its numbers cannot be trusted.", call. = FALSE)
  invisible(lines$out)
}
