test_that("the statistic is the deviance of the logistic interaction", {
  data <- simulate_groups(1500, questions = 4)
  data$y <- xor(data$y == "g1", data$q2 == "q2a" & data$q4 == "q4b")
  pairs <- screen_interactions(y ~ ., data)
  expect_identical(pairs$term[1], "q2:q4")
  expect_identical(nrow(pairs), 6L)
  expect_false(is.unsorted(pairs$p.value))
  model <- function(term) stats::glm(stats::reformulate(term, "y"), stats::binomial, data)
  for (i in 1:6) {
    variables <- c(pairs$variable1[i], pairs$variable2[i])
    test <- stats::anova(model(variables), model(c(variables, pairs$term[i])), test = "Chisq")
    expect_near(unlist(pairs[i, 4:6]), unlist(test[2, c(4, 3, 5)]), 1e-4)
  }
})

test_that("it gives the published test of Berkeley's admissions", {
  pairs <- screen_interactions(Admit ~ ., UCBAdmissions)
  expect_near(c(pairs$statistic, pairs$df), c(20.204, 5), 1e-3)
})

test_that("empty cells give no degrees of freedom", {
  withr::local_seed(3)
  counts <- array(stats::rpois(60, 8) + 1, c(4, 5, 3))
  counts[1, 1:2, ] <- 0
  counts[2, , 3] <- 0
  counts[, 5, 1] <- 0
  cells <- as.data.frame(as.table(counts))
  model <- stats::glm(Freq ~ .^2, stats::poisson, cells[cells$Freq > 0, ])
  pairs <- screen_interactions(Var3 ~ Var1 + Var2, cells, row.w = cells$Freq)
  expect_near(c(pairs$statistic, pairs$df), c(model$deviance, model$df.residual), 1e-6)
  twins <- screen_interactions(y ~ q1 + twin, transform(simulate_groups(), twin = q1))
  expect_identical(c(twins$df, twins$p.value), c(0, 1))
})

test_that("terms can be pasted into a formula", {
  data <- stats::setNames(simulate_groups()[1:2], c("y", "a b"))
  data$x <- 2 + sin(1:400)
  term <- screen_interactions(y ~ `a b` + log(x), data)$term
  expect_identical(
    unique(DISQUAL(stats::reformulate(term, "y"), data)$points$variable), "a b:log(x)"
  )
  expect_fails(screen_interactions(y ~ x, data), "no_data")
  expect_fails(screen_interactions(y ~ ., burt(data[1:2])), "no_rows")
})

test_that("a table fitted in several rounds still gives loglin()'s statistic", {
  withr::local_seed(1)
  counts <- as.table(array(stats::rpois(60 * 50 * 2, 8) + 1, c(60, 50, 2)))
  expected <- stats::loglin(counts, list(1:2, c(1, 3), 2:3), eps = 1e-8, print = FALSE)
  found <- screen_interactions(Var3 ~ ., counts)
  expect_equal(c(found$statistic, found$df), c(expected$lrt, expected$df))
})

test_that("a pair with too many categories is refused", {
  data <- data.frame(y = gl(5, 1, 2000), a = gl(200, 10), b = gl(200, 1, 2000))
  expect_error(screen_interactions(y ~ ., data), class = "correspond_error_too_large")
})

test_that("a thin table still shows a real interaction, whatever the scale of its weights", {
  withr::local_seed(1)
  data <- data.frame(a = factor(sample(8, 300, TRUE)), b = factor(sample(8, 300, TRUE)))
  alike <- as.integer(data$a) %% 2 == as.integer(data$b) %% 2
  data$y <- stats::runif(300) < ifelse(alike, 0.8, 0.2)
  p <- screen_interactions(y ~ a + b, data)$p.value
  expect_lt(p, 1e-5)
  weighted <- quietly(screen_interactions(y ~ a + b, data, row.w = ifelse(data$y, 10, 100)))
  expect_equal(weighted$p.value, p)
})
