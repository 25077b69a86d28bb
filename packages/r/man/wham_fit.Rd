\name{wham_fit}
\alias{wham_fit}
\alias{wham_read}
\title{Fit a Stock Assessment}
\description{
\code{wham_fit} fits a model with the \command{wham} command, and returns its results as data frames.
\code{wham_read} reads a fit's folder again, without a refit.
}
\usage{
wham_fit(model, out = tempfile("wham-fit-"), retro = NULL, residuals = FALSE,
         object = NULL, start = NULL, arguments = character())

wham_read(folder)
}
\arguments{
  \item{model}{The path of a model file, an ASAP3 file, or an \file{.rds} or \file{.RData} file; a list with a model
    file's keys; or an input or a fit of R WHAM.}
  \item{out, folder}{The folder of the results and the report. The default is lost when R ends.}
  \item{retro}{How many peels of a retrospective analysis to add.}
  \item{residuals}{Whether to add one-step-ahead and process residuals.}
  \item{object}{Which model, if an \file{.rds} or \file{.RData} file holds several.}
  \item{start}{\code{"input"} starts a fit of R WHAM from its input, in place of its estimates.}
  \item{arguments}{More arguments of \command{wham fit}, such as \code{"--strict"}.}
}
\details{
In a list, paths start from the working folder. A matrix is a table with a row for each year. A data frame is read as a
CSV file would be, so it needs a column \code{year}. \code{NA} means not observed. The names of a matrix's rows and
columns are ignored. \code{I()} makes a vector a list, whatever its length and names.

Faulty input is an error that lists every fault. The command's warnings become R's, and so does a failure to converge.
}
\value{
A list of class \code{whamts_fit}.
  \item{name, converged, nll, aic}{The model's name, and the outcome of its fit.}
  \item{series, parameters, selectivity, numbers_at_age, \dots}{A data frame for each of the fit's tables.}
  \item{result}{All of \file{result.json}, with tables as matrices by year and age.}
  \item{folder}{Where the results are, with \file{report.html}.}
For a model of R WHAM there are also:
  \item{parList}{\code{input$par} with every estimated cell replaced, and random effects at their modes.}
  \item{par}{The fixed effects, as in R WHAM's \code{opt$par}.}
  \item{objective}{The nll, with the constants that only R WHAM has.}
  \item{import}{What the import found and assumed, as lines of text.}
}
\seealso{\code{\link{plot.whamts_fit}}, \code{\link{wham_import}}, \code{\link{wham_command}}}
\examples{
if (!is.null(wham_command(required = FALSE))) {
  # An input of R WHAM, with invented data
  input <- readRDS(system.file("extdata", "input.rds", package = "whamts"))
  fit <- wham_fit(input)
  print(fit)
  plot(fit)
  input$par <- fit$parList
}
}
