\name{ham_program}
\alias{ham_program}
\alias{ham_close}
\title{Find the Program}
\description{Finds \command{ham}, which does all the computing: first in the folder \file{bin} of the installed
  package, then as the file that the variable \env{HAM_BIN} names, and then on the \env{PATH}.}
\usage{
ham_program(required = TRUE)
ham_close()
}
\arguments{
  \item{required}{Whether its absence is an error, of class \code{ham_error}.}
}
\details{To get the program, unpack an archive that \file{packaging/build.sh} builds in Ham's repository, which needs
  no .NET to run, or install it with \command{dotnet tool install} as Ham's README shows.

  One \command{ham} stays running between calls, until R ends or \code{ham_close} is called.}
\value{The program's path, or \code{NULL} if there is none and it is not required.}
\examples{
ham_program(required = FALSE)
}
