# Intervals for the categories of a nominal variable.

orders_of <- function(x) {
  if (length(x) == 1) {
    return(list(x))
  }
  do.call(c, lapply(x, function(first) lapply(orders_of(setdiff(x, first)), append, first, 0)))
}

# The best R-squared of stats::isoreg() over every order of the groups.
best_of_all_orders <- function(y, group) {
  max(vapply(orders_of(unique(as.character(group))), function(levels) {
    fit <- stats::isoreg(y[order(match(group, levels), y)])
    1 - sum(stats::residuals(fit)^2) / sum((y - mean(y))^2)
  }, 0))
}

expect_apart <- function(intervals) {
  expect_rising(c(t(intervals[order(rowSums(intervals)), ])))
}

test_that("the order of the intervals is the best of all", {
  fit <- MORALS(breaks ~ tension, warpbreaks, ties = c(tension = "primary"))
  expect_equal(fit$r.squared, best_of_all_orders(warpbreaks$breaks, warpbreaks$tension))
  expect_apart(fit$intervals$tension)
  expect_near(
    tapply(fit$transformed[, 2], warpbreaks$tension, max), fit$intervals$tension[, "upper"], 1e-12
  )
  expect_gt(fit$beta, 0)
  for (seed in 1:12) {
    data <- withr::with_seed(seed, {
      group <- sample(letters[1:4], 60, TRUE, 1:4)
      data.frame(group, y = stats::rexp(60)^c(a = 2, b = 1, c = 0.3, d = 1.5)[group])
    })
    fit <- MORALS(y ~ group, data, ties = "primary")
    expect_equal(fit$r.squared, best_of_all_orders(data$y, data$group))
  }
})

test_that("intervals fit better than points, in whatever order the levels come", {
  answers <- simulate_answers(150, 5, 4)
  answers$q1[1:9] <- NA
  ties <- c(q1 = "primary", q2 = "primary")
  fit <- princals(answers, ties = ties)
  expect_named(fit$intervals, names(ties))
  expect_apart(fit$intervals$q1[1:4, ])
  expect_apart(fit$intervals$q2)
  expect_length(unique(fit$transformed[1:9, "q1"]), 1)
  expect_standard_columns(fit$transformed)
  expect_rising(-fit$loss)
  expect_gt(sum(fit$eig[1:2, 1]), sum(princals(answers)$eig[1:2, 1]) + 0.01)
  shuffled <- transform(answers, q1 = factor(q1, levels(q1)[c(3, 1, 4, 2)]))
  expect_equal(princals(shuffled, ties = ties)$eig, fit$eig, tolerance = 1e-4)
  expect_equal(nrow(augment(fit, answers)), 150)
})

test_that("weights equal repeated rows, and a response can have intervals", {
  weights <- rep(1:3, 18)
  fit <- function(data, ...) {
    MORALS(tension ~ breaks + wool, data, ties = c(tension = "primary"), ...)
  }
  weighted <- suppressMessages(fit(warpbreaks, row.w = weights))
  repeated <- suppressMessages(fit(warpbreaks[rep(1:54, weights), ]))
  expect_equal(weighted$r.squared, repeated$r.squared)
  expect_apart(weighted$intervals$tension)
})

test_that("a request for intervals is never passed over in silence", {
  expect_fails(MORALS(mpg ~ wt + hp, mtcars, ties = c(wt = "primary")), "argument", "wt")
  expect_fails(MORALS(breaks ~ ., warpbreaks, ties = "primary", ncp = 1), "argument", "ties")
  expect_message(
    fit <- MORALS(breaks ~ ., warpbreaks, c(tension = "ordinal"), "primary"), "wool",
    class = "correspond_message_nominal_ties"
  )
  expect_named(fit$intervals, "tension")
})
