library(testthat)
library(levyfit)

test_check("levyfit")
