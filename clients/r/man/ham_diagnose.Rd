\name{ham_diagnose}
\alias{ham_diagnose}
\alias{augment}
\alias{augment.ham_fit}
\alias{as_draws.ham_fit}
\alias{plot.ham_diagnosis}
\alias{predict.ham_fit}
\alias{print.ham_diagnosis}
\alias{simulate.ham_fit}
\title{After a Fit}
\description{Forecasts, responses, counterfactuals, tests and simulations from a result of \code{\link{ham_fit}},
  which is not estimated again. \code{posterior::as_draws} and its kin take a fit that has draws.}
\usage{
ham_diagnose(fit, name, ...)
\method{predict}{ham_fit}(object, horizon = n.ahead, ..., n.ahead = NULL)
\method{simulate}{ham_fit}(object, nsim = 1, seed = NULL, periods = NULL, ...)
\method{augment}{ham_fit}(x, ...)
\method{plot}{ham_diagnosis}(x, which = NULL, ...)
}
\arguments{
  \item{fit, object, x}{A fit; for \code{plot}, a result of \code{ham_diagnose}.}
  \item{name}{A diagnostic, such as \code{"impulse-response"}, \code{"counterfactual"} or \code{"residuals"}.}
  \item{horizon, n.ahead}{The periods to forecast; 12 by default.}
  \item{nsim}{The number of simulations.}
  \item{seed}{The first simulation's seed, and the others count up from it. By default it is drawn by R.}
  \item{periods}{The rows of each simulation and group; by default as many as were fitted.}
  \item{which}{The names of the figures to draw; by default up to three.}
  \item{\dots}{The diagnostic's options, with \code{_} for \code{-}, such as \code{change = c(chi = 0)}. For
    \code{simulate}, flags of \command{ham simulate}, and for \code{plot}, graphical parameters.}
}
\value{
  \item{ham_diagnose}{A list of the diagnostic's tables as data frames, by name. Its attribute \code{results} is
    Ham's JSON.}
  \item{predict}{The table of the diagnostic \code{forecast}.}
  \item{simulate}{The data frames of \code{\link{ham_simulate}} at the estimate, stacked and numbered by \code{sim}.}
  \item{augment}{The fitted rows, with \code{.fitted} and \code{.resid}; for several equations, \code{.fitted_NAME}
    and \code{.resid_NAME}.}
}
\examples{
if (!is.null(ham_program(required = FALSE))) withAutoprint({
  market <- ham_simulate("garch", at = c(mu = 0, omega = 0.5, alpha = 0.15, beta = 0.7), periods = 300)
  fit <- ham_fit(market, "garch", detrend = "none", starts = 3)
  predict(fit, horizon = 3)
  ham_diagnose(fit, "residuals")
})
}
