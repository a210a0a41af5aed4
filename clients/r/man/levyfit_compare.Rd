\name{levyfit_compare}
\alias{levyfit_compare}
\title{Compare Conditions}
\description{Holds each condition against a reference. The tests count replicates, and never tracks.}
\usage{
levyfit_compare(..., reference = NULL, paired = FALSE, time = NULL,
                panels = NULL, formats = NULL, out = NULL, force = FALSE)
}
\arguments{
\item{...}{A batch; or for each condition a result or a list of replicates, as in
  \code{control = list(a, b), drug = list(c, d)}; or one named list of those. A folder serves in place of a result or a batch.}
\item{reference}{The condition that the others are compared with, by default the first.}
\item{paired}{Whether to compare within pairs of replicates.}
\item{time}{When the spread is compared, by default the usual duration of a track.}
\item{panels}{The quantities of the main figure.}
\item{formats}{Further forms of the figures: \code{"pdf"}, \code{"png"} or both.}
\item{out}{A folder for the results. Without it they last as long as the returned object.}
\item{force}{Whether to replace files in \code{out} that levyfit did not write.}
}
\value{A list of \code{table}, with a row for each quantity and condition, \code{results}, the JSON, and \code{folder}.}
\seealso{\code{\link{levyfit_run}}, \code{\link{levyfit_report}}}
