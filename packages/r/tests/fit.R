library(whamts)
if (is.null(wham_command(required = FALSE))) {
  if (nzchar(Sys.getenv("CI"))) stop("The wham command was not found.")
  cat("Skipped: the wham command was not found.\n")
  quit()
}
said <- function(work) tryCatch({ work; "" }, condition = conditionMessage)
close_to <- function(a, b) isTRUE(all.equal(c(a), c(b), tolerance = 1e-8, check.attributes = FALSE))
home <- tempfile("a folder's name ")
dir.create(home)
setwd(home)

# An input of R WHAM comes back in its own shapes, with only the estimated cells changed.
input <- readRDS(system.file("extdata", "input.rds", package = "whamts"))
dimnames(input$par$F_pars) <- list(input$years, "Trawl")
input$par$logit_selpars[1, 1:2] <- c(-Inf, NA)
fit <- wham_fit(input, out = "fit")
series <- function(wanted) subset(fit$series, quantity == wanted)$value
known <- function(par) Map(function(values, labels) values[is.na(labels)], par, input$map[names(par)])
stopifnot(
  fit$converged,
  identical(lapply(fit$parList, attributes), lapply(input$par, attributes)),
  identical(known(fit$parList), known(input$par)),
  close_to(exp(cumsum(fit$parList$F_pars)), series("fishingMortality")),
  close_to(exp(fit$parList$log_NAA[1, 1, , 1]), series("recruitment")[-1]),
  close_to(fit$par[names(fit$par) == "logit_q"], fit$parList$logit_q),
  length(fit$par) == fit$result$fixedEffects,
  close_to(fit$objective, fit$nll),
  close_to(AIC(fit), fit$aic),
  identical(dim(fit$result$stocks$cod$numbersAtAge$cod), c(20L, 6L)),
  close_to(unlist(wham_read("fit")$parList)[1:3], unlist(fit$parList)[1:3])
)

# As a fit of R WHAM, those estimates have that nll. Another nll is warned of.
saved <- list(input = input, parList = fit$parList, opt = list(objective = fit$objective, par = fit$par), dir = "private", fn = mean)
stopifnot(any(grepl("They agree", utils::capture.output(wham_import(saved, "imported")))))
saved$opt$objective <- fit$objective + 1
stopifnot(grepl("^fit.rds: .*THEY DIFFER", said(wham_import(saved, "other", quiet = TRUE))))

# A model file, and the same model as a list with a path, a data frame and a matrix in it.
stopifnot(close_to(wham_fit("imported/model.yaml")$nll, fit$nll))
source_of <- function(name, block) list(selectivity = block, ageComposition = list(data = sprintf("imported/%s-ages.csv", name)))
model <- list(
  years = range(input$years), ages = 6, fbarAges = 5:6,
  stocks = list(cod = list(
    spawningTime = 0.2, maturity = input$data$mature[1, 1, ], weight = input$data$waa[1, , ], naturalMortality = 0.2,
    recruitment = list(model = "mean")
  )),
  selectivity = lapply(c(a = 1, b = 2, c = 3), function(block) list(value = c(2.5, 0.7))),
  fleets = list(trawl = c(source_of("trawl", "a"), list(
    catch = data.frame(year = input$years, value = c(input$data$agg_catch), sd = 0.1), weight = input$data$waa[2, , ]
  ))),
  indices = list(
    spring = c(source_of("spring", "b"), list(data = "imported/spring.csv", time = 0.1)),
    autumn = c(source_of("autumn", "c"), list(data = "imported/autumn.csv", time = 0.1, units = "biomass"))
  ),
  projections = list(closed = list(years = 2, fishing = list(f = 0)))
)
listed <- wham_fit(model, retro = 1)
stopifnot(close_to(listed$nll, fit$nll), is.null(listed$parList), isTRUE(listed$retrospective$converged[1]), is.data.frame(listed$projections))

# Any path in a list starts from the working folder, and a word is not taken for one.
extended <- wham_fit(list(extends = "imported/model.yaml", catchOptions = list(f = 0.2, mohnsRho = 0.1, naturalMortality = "average")))
stopifnot(close_to(extended$nll, fit$nll), length(extended$result$catchOptions) == 1)

printed <- utils::capture.output(print(fit))
stopifnot(any(startsWith(printed, "Converged")), any(grepl("Spawning biomass +[0-9,]+ \\(", printed)))
grDevices::pdf("figures.pdf")
before <- graphics::par("mfrow", "mar")
plot(fit)
plot(listed, "ssb", xlim = c(2010, 2022))
stopifnot(identical(graphics::par("mfrow", "mar"), before), graphics::par("usr")[1] > 2009, grepl("no quantity", said(plot(fit, "x"))))
invisible(grDevices::dev.off())

input$par$Topt <- 1
model$stocks$cod$maturty <- 1
stopifnot(
  grepl("^input.rds: par\\$Topt: .*fork", said(wham_fit(input))),
  grepl("maturty", said(wham_fit(model))),
  grepl("does not exist", said(wham_fit("missing.yaml"))),
  grepl("must be the path", said(wham_fit(1))),
  grepl("has no result.json", said(wham_read("imported")))
)
cat("The tests of fitting passed.\n")
