# Fits each of R WHAM's saved objects in a folder with the R package, and compares the parameters that come back: a fit's
# with its own parList and opt$par, and an input's with `par` in its expected file.
library(whamts)
folder <- commandArgs(TRUE)[1]
# R's two saved searches stopped at gradients of up to 0.005, and the others far closer.
TOLERANCE <- 0.001

# Selectivities can be at a limit, where only their natural values can be compared.
distance <- function(entry, ours, theirs) {
  if (length(ours) != length(theirs) || !identical(is.na(c(ours)), is.na(c(theirs)))) return(Inf)
  scale <- if (entry == "logit_selpars") stats::plogis else identity
  max(0, abs(scale(c(ours)) - scale(c(theirs)))[c(ours) != c(theirs)], na.rm = TRUE)
}

# The input with these fixed effects in its cells.
started_at <- function(input, par) {
  for (entry in names(par)) {
    labels <- if (is.null(input$map[[entry]])) seq_along(input$par[[entry]]) else as.integer(factor(input$map[[entry]]))
    input$par[[entry]][!is.na(labels)] <- par[[entry]][labels[!is.na(labels)]]
  }
  input
}

compare <- function(name, model, expected) {
  # A model with two optima is started at R's.
  if (!is.null(expected$otherOptimum)) model <- started_at(model, expected$par)
  fit <- suppressWarnings(wham_fit(model))
  by_entry <- function(par) split(unname(par), factor(names(par), unique(names(par))))
  is_fit <- !is.null(model[["opt"]])
  input <- if (is_fit) model$input else model
  par <- if (is_fit) by_entry(model$opt$par) else expected$par
  ours <- by_entry(fit$par)
  distances <- if (is.null(par)) {
    # A projection's input holds R's estimates, and then only starts for the future.
    is_past <- function(x) if (identical(x, input$par$log_NAA)) slice.index(x, 3) < input$data$n_years_model else x != 0
    unlist(Map(function(entry, x) distance(entry, fit$parList[[entry]][is_past(x)], x[is_past(x)]), names(input$par), input$par))
  } else {
    # With a correlation of 1 − 4e-9, as in pollock, only the sum of a q and its penalized deviations is determined.
    summed <- function(par, parList) {
      if (is.null(par[["q_re"]])) return(par)
      utils::modifyList(par, list(logit_q = NULL, q_re = t(parList$q_re) + parList$logit_q))
    }
    theirs <- summed(par, started_at(input, par)$par)
    c(
      if (is_fit) unlist(Map(distance, names(model$parList), fit$parList[names(model$parList)], model$parList)),
      unlist(Map(distance, names(theirs), summed(ours, fit$parList)[names(theirs)], theirs))
    )
  }
  agrees <- max(distances) <= TOLERANCE && abs(fit$objective - expected$nll) <= 0.001 &&
    (is.null(par) || identical(names(ours), names(par))) && identical(lapply(fit$parList, attributes), lapply(input$par, attributes))
  cat(sprintf("%s %-38s objective off by %.0e, parameters by at most %.0e (%s)\n", if (agrees) "ok  " else "FAIL", name,
    abs(fit$objective - expected$nll), max(distances), names(which.max(distances))))
  agrees
}

outcomes <- unlist(lapply(list.files(folder, "\\.(rds|RData)$"), function(name) {
  file <- file.path(folder, name)
  expected <- whamts:::from_json(sub("\\.\\w+$", ".expected.json", file))
  if (!is.null(expected$refusedNaming)) return(NULL)
  saved <- if (endsWith(name, ".rds")) readRDS(file) else get(load(file))
  if (is.null(expected$objects)) return(compare(name, saved, expected))
  unlist(Map(compare, paste(name, names(expected$objects)), saved[names(expected$objects)], expected$objects))
}))
cat(sum(outcomes), "of", length(outcomes), "objects give R's parameters back\n")
quit(status = as.integer(!all(outcomes)))
