\name{ham_run}
\alias{ham_run}
\alias{ham_report}
\alias{print.ham_study}
\title{Run a Study}
\description{\code{ham_run} fits each model by each estimator on each sample, and runs the diagnostics, on this
  machine or on a Ham server. \code{ham_report} writes the study's report, a page that needs no other file.}
\usage{
ham_run(study, data = NULL, server = NULL, out = NULL, ..., quiet = FALSE)

ham_report(study, file)
}
\arguments{
  \item{study}{For \code{ham_run}, the path of a study file, or a list with that file's keys, in which \code{_} may
    stand for \code{-}. A list's paths start from the working directory. For \code{ham_report}, a result of
    \code{ham_run}.}
  \item{data}{Data as for \code{\link{ham_fit}}, in place of the file that the study names.}
  \item{server}{The address of a Ham server. Its token comes from the variable \env{HAM_TOKEN} or the argument
    \code{token_file}. An interrupt cancels the job.}
  \item{out}{A folder in which to keep the results, the report, the tables and the figures. A local study that was
    interrupted resumes from it. By default no file is kept.}
  \item{\dots}{Further flags of \command{ham run}, such as \code{threads = 2} or \code{fresh = TRUE};
    with a server, \code{token_file}.}
  \item{quiet}{Whether to leave out notes and progress. Warnings remain.}
  \item{file}{The HTML file to write.}
}
\details{A fit or diagnostic that fails is a warning of class \code{ham_failed}, and the rest is returned. R gets one
  warning for each code. The \link[=ham_fit]{conditions} are otherwise those of a fit.}
\value{
  \code{ham_report} returns the file's path, invisibly. \code{ham_run} returns an object of class \code{ham_study}:
  \item{fits}{A data frame with a row for each fit.}
  \item{parameters}{A data frame with a row for each parameter of each fit.}
  \item{ranking}{A data frame of the models, best first. It has no rows without the diagnostic \code{ranking}.}
  \item{findings}{What the study shows, in sentences.}
  \item{warnings}{A data frame of all warnings and failures.}
  \item{results}{All of \file{results.json}, as a list.}
  \item{html}{The report's text.}
  \item{job}{The job's id, if a server ran it.}
}
\examples{
if (!is.null(ham_program(required = FALSE))) withAutoprint({
  market <- ham_simulate("garch", at = c(mu = 0, omega = 0.5, alpha = 0.15, beta = 0.7), periods = 1000)
  plan <- list(models = c("garch", "random-walk"), estimators = "ml", diagnostics = "ranking", detrend = "none")
  study <- ham_run(plan, data = market)
  study$ranking
  page <- ham_report(study, tempfile(fileext = ".html"))
  unlink(page)
})
}
