\name{plot.whamts_fit}
\alias{plot.whamts_fit}
\alias{print.whamts_fit}
\alias{as.data.frame.whamts_fit}
\alias{logLik.whamts_fit}
\title{Show a Fit}
\description{
\code{print} says whether a fit converged, and gives its warnings and its last year's estimates. \code{plot} draws its
series with 95\% intervals, any projections, and the prevailing SPR reference points. An interval is cut off at twice the
greatest estimate. \code{as.data.frame} gives the series, and \code{logLik} makes \code{AIC} work.
}
\usage{
\method{plot}{whamts_fit}(x, quantities = c("ssb", "fbar", "recruitment"), ...)

\method{print}{whamts_fit}(x, ...)

\method{as.data.frame}{whamts_fit}(x, ...)

\method{logLik}{whamts_fit}(object, ...)
}
\arguments{
  \item{x, object}{A fit from \code{\link{wham_fit}}.}
  \item{quantities}{Those to draw, among \code{x$series$quantity}.}
  \item{\dots}{For \code{plot}, arguments of \code{\link{plot.default}} such as \code{xlim}. Otherwise unused.}
}
\value{\code{plot} and \code{print} return the fit invisibly.}
