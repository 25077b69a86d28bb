\name{wham_command}
\alias{wham_command}
\alias{wham_run}
\title{Find and Run the Command}
\description{
\code{wham_command} finds the \command{wham} command, and \code{wham_run} runs it with any arguments.
}
\usage{
wham_command(required = TRUE)

wham_run(..., quiet = FALSE)
}
\arguments{
  \item{required}{Whether it is an error if the command is not found.}
  \item{\dots}{The command's arguments, one word each.}
  \item{quiet}{Whether to print nothing but warnings.}
}
\details{
The first of these is used: the option \code{whamts.command}; the environment variable \env{WHAM_COMMAND}; \command{wham}
on the \env{PATH}; an installation under \file{node_modules}, or a checkout of the repository, in the working folder or
one above it. A path that ends in \file{.js} is run with \command{node}.
}
\value{
\code{wham_command} gives the program and its first arguments, or \code{NULL}. \code{wham_run} gives the lines that the
command printed, invisibly.
}
\examples{
if (!is.null(wham_command(required = FALSE))) wham_run("--version")
}
