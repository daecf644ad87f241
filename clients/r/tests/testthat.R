library(testthat)
library(hamfit)

test_check("hamfit")
