\name{ham_fit}
\alias{ham_fit}
\title{Fit a Model to Prices}
\description{Estimates one model on one sample, as the command \command{ham fit} does.}
\usage{
ham_fit(data, model = NULL, estimator = NULL, ..., quiet = FALSE)
}
\arguments{
  \item{data}{A data frame with a column of dates (\code{Date}, \code{POSIXct}, character or factor); a monthly,
    quarterly or annual \code{\link{ts}}; an \pkg{xts} or \pkg{zoo} series; or the path of a file.
    Ham finds the columns by their names, such as
    \code{date}, \code{price}, \code{dividend} and \code{fundamental}, and says which it chose.}
  \item{model}{A model's name, the path of a model file, or a model's text as one string or as lines.
    The default is \code{"full"}.}
  \item{estimator}{An estimator's name, such as \code{"xmm"}, \code{"smm"}, \code{"ml"} or \code{"bayes"}.
    The default is the model's own choice.}
  \item{\dots}{The flags that \command{ham fit --help} lists, with \code{_} for \code{-}: \code{from = "1991-01"},
    \code{returns_unit = "percent"}. \code{at}, \code{fix}, \code{bounds}, \code{set}, \code{where}, \code{series}
    and \code{series_file} take a named vector or list: \code{bounds = list(tau = c(0, 1))}.}
  \item{quiet}{Whether to leave out notes and progress, which are messages. Warnings remain.}
}
\value{
  An object of class \code{ham_fit}, with the \link[=ham_fit-methods]{usual methods} and these components:
  \item{parameters}{A data frame of the estimates, their standard errors and 95\% intervals.}
  \item{series}{A data frame of the fitted rows: \code{date}, the data's \code{return}, the \code{fitted} return,
    and the model's \code{fraction} and other outputs if it has any.}
  \item{draws}{A data frame of draws from the posterior, or \code{NULL}.}
  \item{findings}{What the fit shows, in sentences.}
  \item{warnings}{A data frame of each warning's \code{code} and \code{message}.}
  \item{text}{What the command prints.}
  \item{result}{All of the command's JSON, as a list.}
  \item{call}{The call, for \code{\link{update}}.}
}
\section{Conditions}{
  An error, a failed fit included, has class \code{ham_error}. A warning has class \code{ham_warning} and one for
  its code, such as \code{ham_weak_identification}, and the fields \code{code} and \code{parameters}. Messages have
  class \code{ham_note} or \code{ham_progress}. An interrupt stops the program.
}
\seealso{\code{\link{ham_run}} to compare models, \code{\link{ham_program}}.}
\examples{
if (!is.null(ham_program(required = FALSE))) {
  # Every 22nd trading day is about a month apart.
  prices <- ts(EuStockMarkets[seq(1, 1860, by = 22), "DAX"], start = c(1991, 7), frequency = 12)
  drift <- "
    parameter mu in [-0.1, 0.1]
    parameter sigma in [0.001, 1] typical 0.04
    r ~ normal(mu, sigma)"
  summary(ham_fit(prices, drift, detrend = "none", from = "1992-01"))
}
}
