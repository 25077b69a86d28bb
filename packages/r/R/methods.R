# How a fit prints and plots.

QUANTITIES <- c(
  ssb = "Spawning biomass", fbar = "Mean F", recruitment = "Recruitment", totalBiomass = "Total biomass", fullF = "Full F"
)

# The total of a quantity, or else its stocks.
rows_of <- function(table, quantity) {
  rows <- table[table$quantity == quantity, ]
  rows[rows$level == (if ("total" %in% rows$level) "total" else rows$level[1]), ]
}

three_digits <- function(x) ifelse(is.na(x), "NA", trimws(sub("\\.$", "", formatC(signif(x, 3), digits = 3, format = "fg", flag = "#", big.mark = ","))))

print.whamts_fit <- function(x, ...) {
  result <- x[["result"]]
  say <- function(..., indent = 0) writeLines(strwrap(paste0(...), indent = indent, exdent = indent + 2))
  last <- result$years[2]
  say(result$name, ", ", result$years[1], " to ", last)
  say(if (result$converged) "Converged" else "DID NOT CONVERGE", sprintf(" (greatest gradient %.1e)", result$maxGradient))
  say(sprintf("nll %.4f, AIC %.2f, with %d fixed and %d random effects", result$nll, result$aic, result$fixedEffects, result$randomEffects))
  for (each in c(result$explanations, result$warnings)) {
    say("- ", if (is.list(each)) paste(c(each[["key"]], each[["message"]]), collapse = ": ") else each)
  }
  rows <- do.call(rbind, lapply(names(QUANTITIES)[1:3], function(quantity) rows_of(x[["series"]], quantity)))
  rows <- rows[rows$year == last, ]
  labels <- paste0(QUANTITIES[rows$quantity], ifelse(rows$quantity %in% rows$quantity[duplicated(rows$quantity)], paste0(", ", rows$name), ""))
  intervals <- ifelse(is.na(rows$lower), "", paste0(" (", three_digits(rows$lower), " to ", three_digits(rows$upper), ")"))
  writeLines(c("", paste0("In ", last, ", with 95% intervals"), paste0("  ", format(labels), "  ", three_digits(rows$value), intervals), ""))
  if (length(x[["import"]]) > 0) {
    for (line in x[["import"]]) say(line)
    writeLines("")
  }
  say("Data frames: ", paste(names(x)[vapply(x, is.data.frame, NA)], collapse = ", "))
  if (!is.null(x[["parList"]])) say("For R WHAM: parList, par, objective")
  writeLines(paste("Report:", file.path(x[["folder"]], "report.html")))
  invisible(x)
}

COLOURS <- c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")

# One quantity. Each stock has a colour, and each scenario a kind of line.
panel <- function(past, future, title, reference, ...) {
  rows <- rbind(cbind(scenario = "", past[c("name", "year", "value", "lower", "upper")]), future[c("scenario", "name", "year", "value", "lower", "upper")])
  names <- unique(past$name)
  scenarios <- unique(future$scenario)
  keys <- c(if (length(names) > 1) names, sprintf("Projection %s", scenarios), if (length(reference) > 0) names(reference))
  # One very wide interval must not flatten the estimates.
  top <- min(max(rows$value, rows$upper, reference, na.rm = TRUE), 2 * max(rows$value, reference, na.rm = TRUE))
  frame <- list(x = range(rows$year), y = c(0, 1.03 * top), type = "n", xlab = "", ylab = "", yaxt = "n", yaxs = "i", bty = "l")
  do.call(graphics::plot, utils::modifyList(frame, list(...)))
  graphics::title(title, adj = 0, font.main = 1, cex.main = 1.1)
  ticks <- graphics::axTicks(2)
  labels <- format(ticks, big.mark = ",", scientific = max(ticks) >= 1e8, trim = TRUE)
  has_room <- max(graphics::strwidth(labels, "inches")) + graphics::par("csi") <= graphics::par("mai")[2]
  graphics::axis(2, ticks, labels, las = if (has_room) 1 else 0)
  graphics::abline(h = ticks, col = "grey92")
  colours <- rep_len(COLOURS, length(names))
  for (line in split(rows, rows[c("name", "scenario")], drop = TRUE)) {
    k <- match(line$scenario[1], scenarios, 0)
    own <- past[past$name == line$name[1], ]
    if (k > 0) line <- rbind(cbind(scenario = "", own[nrow(own), names(line)[-1]]), line)
    colour <- colours[match(line$name[1], names)]
    band <- line[is.finite(line$lower) & is.finite(line$upper), ]
    graphics::polygon(c(band$year, rev(band$year)), c(band$lower, rev(band$upper)), border = NA, col = grDevices::adjustcolor(colour, if (k > 0) 0.1 else 0.2))
    graphics::lines(line$year, line$value, col = colour, lwd = 2, lty = 1 + k)
  }
  graphics::abline(h = reference, col = "grey30", lty = 3)
  if (length(keys) == 0) return(invisible())
  stocks <- if (length(names) > 1) seq_along(names)
  # Above the panel, where it covers nothing.
  graphics::legend("bottomright", keys,
    inset = c(0, 1), xpd = NA, ncol = min(length(keys), 3),
    bty = "n", cex = 0.9, col = c(colours[stocks], rep(if (is.null(stocks)) colours[1] else "grey30", length(scenarios)), rep("grey30", length(reference))),
    lty = c(rep(1, length(stocks)), 1 + seq_along(scenarios), rep(3, length(reference))), lwd = rep(2:1, c(length(keys) - length(reference), length(reference)))
  )
}

plot.whamts_fit <- function(x, quantities = c("ssb", "fbar", "recruitment"), ...) {
  unknown <- setdiff(quantities, x[["series"]]$quantity)
  if (length(unknown) > 0) {
    stop("There is no quantity ", unknown[1], ". Choose from: ", paste(unique(x[["series"]]$quantity), collapse = ", "), call. = FALSE)
  }
  if (length(quantities) > 1) {
    before <- graphics::par(mfrow = grDevices::n2mfrow(length(quantities)), mar = c(2.5, 6.5, 2.5, 1), cex = 0.85)
    on.exit(graphics::par(before))
  }
  result <- x[["result"]]
  for (quantity in quantities) {
    past <- rows_of(x[["series"]], quantity)
    future <- x[["projections"]]
    future <- future[future$quantity == quantity & future$level == past$level[1], ]
    target <- result$referencePoints$spr$static[[c(ssb = "ssb", fbar = "fbar", fullF = "f")[quantity]]]$value
    reference <- if (length(target) == 1 && !is.na(target)) stats::setNames(target, paste0("At F", result$referencePoints$percentSpr, "%"))
    title <- paste0(if (quantity %in% names(QUANTITIES)) QUANTITIES[[quantity]] else quantity, if (!result$converged) " (did not converge)")
    panel(past, future, title, reference, ...)
  }
  invisible(x)
}

as.data.frame.whamts_fit <- function(x, ...) x[["series"]]

logLik.whamts_fit <- function(object, ...) {
  structure(-object[["nll"]], df = object[["result"]]$fixedEffects, class = "logLik")
}
