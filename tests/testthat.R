library(testthat)
library(correspond)

test_check("correspond")
