# The data of the peers' constrained analyses, and fits of them. See fixtures/make-constrain.R.

constrain_peers <- function() readRDS(test_path("fixtures", "constrain.rds"))

silently <- function(code) suppressWarnings(suppressMessages(code))

# Axes are equal but for their signs, which are taken from the columns themselves.
expect_axes <- function(actual, expected, within = 1e-8) {
  actual <- actual[, seq_len(ncol(expected)), drop = FALSE]
  expect_near(scale_columns(actual, sign(colSums(actual * expected))), expected, within)
}

# Simulated people with three answers, two numbers and three explanatory variables.
explained_people <- function(size = 120, seed = 1) {
  withr::local_seed(seed)
  people <- simulate_answers(size, 3, seed = seed)
  people$x <- stats::rnorm(size) + as.integer(people$q1)
  people$y <- stats::rexp(size)
  people$age <- round(40 + 5 * as.integer(people$q2) + stats::rnorm(size, sd = 9), 1)
  people$town <- sample(c("north", "south", "west"), size, TRUE)
  people$sex <- ifelse(stats::runif(size) < stats::plogis(people$x - 2), "female", "male")
  people
}
