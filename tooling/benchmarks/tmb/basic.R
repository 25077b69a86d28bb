# Fits basic.cpp from the example's starting values. Prints the nll, and the CPU seconds of the fit and of the process.
library(TMB)
dyn.load(dynlib("basic"))
read <- function(name) as.matrix(read.csv(file.path(commandArgs(TRUE)[1], paste0(name, ".csv"))))
sources <- c("trawl", "gillnet", "spring", "autumn")
total <- sd <- n <- matrix(0, 40, 4)
observed <- array(0, c(40, 8, 4))
for (k in 1:4) {
  series <- na.omit(read(paste0(sources[k], if (k < 3) "-catch")))
  total[series[, 1] - 1984, k] <- series[, 2]
  sd[series[, 1] - 1984, k] <- sqrt(log1p(series[, 3]^2))
  ages <- na.omit(read(paste0(sources[k], "-ages")))
  n[ages[, 1] - 1984, k] <- ages[, 2]
  observed[ages[, 1] - 1984, , k] <- prop.table(ages[, -(1:2)], 1)
}
data <- list(
  weight = read("weight")[, -1], maturity = c(0.02, 0.15, 0.55, 0.9, 0.98, 1, 1, 1),
  total = total, sd = sd, n = n, observed = observed, time = c(0.3, 0.8)
)
start <- list(
  logF = matrix(log(0.2), 40, 2), selectivity = qlogis(cbind(c(3, 4, 2, 2), 1) / 8), logitQ = rep(qlogis(3e-4), 2),
  logCompositionSd = log(colMeans(pmax(n[, 3:4], 1))) / 2, logFirstNumbers = 10 - 0.2 * (0:7), logMeanRecruits = 10,
  logProcessSd = c(0, 0), logLaterNumbers = matrix(10, 39, 8)
)
fitting <- system.time({
  model <- MakeADFun(data, start, random = "logLaterNumbers", DLL = "basic", silent = TRUE)
  optimum <- nlminb(model$par, model$fn, model$gr, control = list(iter.max = 1000, eval.max = 1000))
  errors <- sdreport(model)
})
cat(sprintf("%.6f %.3f %.3f\n", optimum$objective, sum(fitting[1:2]), sum(proc.time()[1:2])))
