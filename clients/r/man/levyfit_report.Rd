\name{levyfit_report}
\alias{levyfit_report}
\alias{levyfit_save}
\title{Open or Keep Results}
\description{
\code{levyfit_report} opens the report in the browser. In R Markdown and Jupyter, a result or a comparison shows it unasked.
\code{levyfit_save} copies every file of the results.
}
\usage{
levyfit_report(x)
levyfit_save(x, folder)
}
\arguments{
\item{x}{What \code{\link{levyfit_run}}, \code{\link{levyfit_batch}} or \code{\link{levyfit_compare}} returns.}
\item{folder}{A new or empty folder.}
}
\value{The path of the report or of the folder, invisibly.}
