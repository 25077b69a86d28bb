\name{wham_import}
\alias{wham_import}
\title{Write a Model File}
\description{
Turns a model of R WHAM, or another program's data, into a model file with CSV tables. For a fit of R WHAM it prints the
new model's nll beside R's, and warns if they differ.
}
\usage{
wham_import(model, out, object = NULL, start = NULL, force = FALSE, quiet = FALSE)
}
\arguments{
  \item{model}{An input or a fit of R WHAM, or the paths of files that \command{wham import} takes.}
  \item{out}{The folder to write.}
  \item{object, start}{As for \code{\link{wham_fit}}.}
  \item{force}{Whether to replace files that are there and differ.}
  \item{quiet}{Whether to print nothing but warnings.}
}
\value{The path of the model file, invisibly.}
\examples{
if (!is.null(wham_command(required = FALSE))) {
  file <- wham_import(system.file("extdata", "input.rds", package = "whamts"), tempfile())
  writeLines(readLines(file, 20))
}
}
