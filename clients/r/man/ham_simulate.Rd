\name{ham_simulate}
\alias{ham_simulate}
\title{Simulate a Market}
\description{Simulates prices from a model, as the command \command{ham simulate} does.}
\usage{
ham_simulate(model = NULL, at = NULL, periods, ..., data = NULL, quiet = FALSE)
}
\arguments{
  \item{model}{A model's name, path or text, as for \code{\link{ham_fit}}.}
  \item{at}{The parameters, as a named vector or list, such as a fit's \code{coef}.}
  \item{periods}{The number of rows.}
  \item{\dots}{Further flags of \command{ham simulate}, such as \code{seed}, which is 1 by default.
    \code{\link{set.seed}} has no effect on Ham.}
  \item{data}{Data for what the model cannot simulate, such as a mean or a further series.}
  \item{quiet}{Whether to leave out notes. Warnings remain.}
}
\value{A data frame that \code{\link{ham_fit}} takes, with \code{date}, \code{price}, \code{fundamental} and any
  further series of the model. A system's has its observed series, and with \code{groups} there is a \code{group}.}
\examples{
if (!is.null(ham_program(required = FALSE))) {
  market <- ham_simulate("random-walk", at = c(mu = 0.005, sigma = 0.04), periods = 240, seed = 2)
  plot(price ~ date, market, type = "l")
}
}
