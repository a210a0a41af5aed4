\name{levyfit_run}
\alias{levyfit}
\alias{levyfit_run}
\alias{levyfit_measure}
\alias{levyfit_batch}
\title{Analyse Tracks}
\description{
\code{levyfit_run} analyses one data set. \code{levyfit_measure} only measures how the tracks spread, at once and with no
simulation. \code{levyfit_batch} analyses many data sets, each on its own.
}
\usage{
levyfit_run(data = NULL, ..., out = NULL)
levyfit_measure(data = NULL, ...)
levyfit_batch(data = NULL, ..., condition = NULL, replicate = NULL, out = NULL)
}
\arguments{
\item{data}{A data frame with a row for each point, paths, or a list of those. A batch also takes a sample sheet, as a path or
  as a data frame with a \code{file} column.}
\item{...}{Settings, named by their key or the end of it, as in \code{frame_interval = 0.05},
  \code{output.length_unit = "mm"} or \code{columns = c(track = "cell")}. \code{config} names a file of them. The command
  \command{levyfit init} lists them all.}
\item{out}{A folder for the results. Without it they last as long as the returned object.}
\item{condition, replicate}{The names of the columns by which a data frame of tracks is split into data sets.}
}
\details{
The work is done by the \command{levyfit} program, which must be on the \env{PATH}, or named by
\code{options(levyfit.binary = )}. Its errors have the class \code{levyfit_error}, and its warnings the class
\code{levyfit_warning} and a \code{code}. In a batch, data sets that fail give a warning, or an error if all do.
}
\value{
A list. That of \code{levyfit_measure} has the first three of these, and that of a batch the last two.
\item{results}{The JSON, in which a quantity that is open still has a value.}
\item{estimates}{Each quantity with its 95\% interval. One that the tracks do not establish is \code{NA}.}
\item{curves}{The mean squared displacement and the other curves over time.}
\item{tracks, runs}{A row for each individual, and for each run or rest.}
\item{folder}{Where the files are.}
\item{summary}{For a batch only, a row for each data set.}
}
\seealso{\code{\link{levyfit_compare}}, \code{\link{levyfit_report}}}
\examples{
tracks <- expand.grid(frame = 1:200, track = 1:20)
tracks$x <- ave(rnorm(4000), tracks$track, FUN = cumsum)
tracks$y <- ave(rnorm(4000), tracks$track, FUN = cumsum)
if (nzchar(Sys.which("levyfit"))) {
  levyfit_measure(tracks, frame_interval = 0.05)$estimates
}
}
