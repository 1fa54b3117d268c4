# Inputs and checks for the tests of optimal scaling.

princals <- function(...) PRINCALS(..., graph = FALSE)

# The data sets on which Gifi's and homals's results are stored.
scaling_cases <- function() {
  as_factors <- function(x) as.data.frame(lapply(x, factor))
  list(
    expenditure = as_factors(correspond::expenditure), farms = as_factors(correspond::dutch_farms),
    cars = as_factors(datasets::mtcars[c("cyl", "vs", "am", "gear", "carb")]),
    small = simulate_answers(80, 6, 4, seed = 2), large = simulate_answers(500, 8, 5, seed = 3)
  )
}

# Simulated, with one variable for each level of measurement, and missing values in four.
mixed_levels <- c(
  y = "monotone", a = "nominal", b = "ordinal", c = "numeric", x = "spline", z = "ordinal"
)

simulate_mixed <- function(n = 150, seed = 1) {
  answers <- simulate_answers(n, 3, 5, seed)
  withr::local_seed(seed)
  signal <- rowSums(data.matrix(answers))
  data <- data.frame(
    y = exp(signal / 5 + stats::rnorm(n, sd = 0.3)), a = answers$q1, b = answers$q2, c = answers$q3,
    x = signal + stats::rnorm(n, sd = 3), z = round(signal + stats::rnorm(n, sd = 2))
  )
  for (name in c("b", "c", "x", "z")) data[sample(n, 8), name] <- NA
  data
}

expect_standard_columns <- function(x, weights = rep(1, nrow(x))) {
  moments <- stats::cov.wt(x, weights, method = "ML")
  expect_near(moments$center, numeric(ncol(x)), 1e-10)
  expect_near(diag(moments$cov), rep(1, ncol(x)), 1e-10)
}

expect_rising <- function(x) expect_gte(min(diff(x)), -1e-12)
