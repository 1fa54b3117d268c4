# A quick run of inst/bench/validity.R. Uncorrected, these tests reject 13 to 100% of true nulls.
source(system.file("bench", "validity.R", package = "correspond"), local = TRUE)

expect_level <- function(checks, scheme, runs) {
  rates <- withr::with_seed(
    1, unlist(lapply(checks, get("validity_rates"), scheme, runs, size = 300))
  )
  expect_lt(max(rates), 5 + 350 * sqrt(0.05 * 0.95 / runs), label = paste(checks, collapse = ", "))
  expect_gt(mean(rates), 1.5)
}

test_that("tests hold their level under sampling weights", {
  expect_level(c("catdes", "condes", "interactions"), "weights", 150)
  expect_level(c("catdes", "axes"), "oversampled", 80)
})

test_that("tests hold their level in clusters", {
  skip_if_not_installed("survey")
  expect_level(c("catdes", "condes"), "clusters", 80)
})

test_that("tests hold their level on a CA's rows, and after imputation", {
  expect_level(c("table_rows", "imputed"), "unweighted", 80)
})

test_that("confidence ellipses of means cover under sampling weights", {
  expect_near(withr::with_seed(1, validity_rates("means", "weights", 200)), 95, 3)
})
