library(testthat)
library(correspond)

test_check("correspond", filter = Sys.getenv("CORRESPOND_CHECK_TESTS"))
