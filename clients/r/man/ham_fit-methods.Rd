\name{ham_fit-methods}
\alias{ham_fit-methods}
\alias{coef.ham_fit}
\alias{confint.ham_fit}
\alias{fitted.ham_fit}
\alias{glance.ham_fit}
\alias{logLik.ham_fit}
\alias{nobs.ham_fit}
\alias{plot.ham_fit}
\alias{print.ham_fit}
\alias{residuals.ham_fit}
\alias{summary.ham_fit}
\alias{tidy.ham_fit}
\alias{vcov.ham_fit}
\alias{glance}
\alias{tidy}
\title{Methods for a Fit}
\description{The usual methods for a result of \code{\link{ham_fit}}. \code{tidy} and \code{glance} are the generics
  that \pkg{broom} uses.}
\usage{
\method{coef}{ham_fit}(object, ...)
\method{vcov}{ham_fit}(object, complete = FALSE, ...)
\method{confint}{ham_fit}(object, parm, level = 0.95, ...)
\method{nobs}{ham_fit}(object, ...)
\method{logLik}{ham_fit}(object, ...)
\method{fitted}{ham_fit}(object, ...)
\method{residuals}{ham_fit}(object, ...)
\method{summary}{ham_fit}(object, ...)
\method{print}{ham_fit}(x, digits = max(3, getOption("digits") - 3), ...)
\method{plot}{ham_fit}(x, which = NULL, main = NULL, ..., group = NULL)
\method{tidy}{ham_fit}(x, conf.int = FALSE, conf.level = 0.95, ...)
\method{glance}{ham_fit}(x, ...)
}
\arguments{
  \item{object, x}{A fit.}
  \item{complete}{Whether to give fixed parameters rows and columns of \code{NA}, so that the matrix matches
    \code{coef}.}
  \item{parm}{The names or positions of parameters; all by default.}
  \item{level, conf.level}{The interval's level.}
  \item{digits}{The significant digits to print.}
  \item{which}{The columns of \code{x$series} to draw, one panel each; by default up to three.
    The return, and each left side of a system, has its fitted values too.}
  \item{main}{The plot's title.}
  \item{group}{The group of a panel to draw; by default the first.}
  \item{conf.int}{Whether to add the intervals.}
  \item{\dots}{For \code{plot}, graphical parameters of each panel.}
}
\details{
  At level 0.95, \code{confint} gives Ham's own interval, not cut at the parameter's bounds. At another level it
  gives one of the same kind: the estimate plus and minus a normal or, with clustered errors, Student's quantile times
  the standard error, or the quantiles of a posterior's or a bootstrap's draws.
  For an estimator with any other kind of interval, another level is an error.

  \code{tidy} gives the z statistic and two-sided p-value of a test against 0, or with clustered errors the t
  test's. They are \code{NA} unless 0 is strictly
  inside the parameter's bounds, and for a posterior, an estimator's own kind of interval, a parameter that is fixed
  or on a bound, and a standard error that a warning discredits.
}
\value{
  \item{coef}{All parameters, fixed ones included; for \code{bayes}, the posterior means.}
  \item{vcov}{The covariance of the parameters that are not fixed, unless \code{complete}.}
  \item{logLik}{The log likelihood, from which \code{\link{AIC}} and \code{\link{BIC}} give Ham's values. It is in
    the units of the model's own observed variable, so compare models by the \code{ranking} of
    \code{\link{ham_run}}. It is an error for an estimator that has no likelihood.}
  \item{fitted, residuals}{The fitted log return, and the data's less that, named by date. Both are after any
    detrending. For a system they are of its left sides, as a matrix if there are several.}
  \item{summary}{An object that prints as the command does, with the matrix \code{coefficients}.}
  \item{tidy, glance}{A data frame with a row for each parameter, and one with a single row.}
}
\examples{
if (!is.null(ham_program(required = FALSE))) withAutoprint({
  market <- ham_simulate("garch", at = c(mu = 0, omega = 0.5, alpha = 0.15, beta = 0.7), periods = 1000)
  fit <- ham_fit(market, "garch", detrend = "none")
  confint(fit, level = 0.9)
  AIC(fit)
  tidy(fit, conf.int = TRUE)
  glance(fit)
  plot(fit)
})
}
