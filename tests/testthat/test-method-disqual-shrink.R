disqual <- function(...) quietly(DISQUAL(...))

test_that("a category of a few loans does not own the card", {
  for (case in list(c(1, 1), c(2, 2), c(3, 3))) {
    withr::local_seed(case[1])
    odd <- seq_len(case[2])
    loans <- data.frame(late = rep(c("no", "yes"), c(1600, 400)), region = c("A", "B"))
    loans$region[odd] <- "C"
    loans$bad <- replace(runif(2000) < ifelse(loans$late == "yes", 0.2, 0.03), odd, TRUE)
    for (source in list(loans, burt(loans))) {
      card <- disqual(bad ~ ., source)$points
      spans <- tapply(card$points, card$variable, function(x) diff(range(x)))
      expect_lt(spans[["region"]], spans[["late"]] / 2)
    }
  }
})

test_that("a rare class of a scale stays near its neighbour, and a rare gap near the average", {
  data <- withr::with_seed(1, {
    x <- c(500, NA, runif(998, 0, 100))
    data.frame(x, bad = c(FALSE, TRUE, runif(998) < plogis(-3 + x[-(1:2)] / 25)))
  })
  points <- disqual(bad ~ x, data, breaks = list(x = c(0, 25, 50, 75, 100)))$points
  expect_identical(points$category[c(1, 5, 6)], c("<=25", ">100", "(missing)"))
  expect_gte(points$points[5], points$points[3])
  expect_lt(abs(points$points[6]), 0.2 * diff(range(points$points)))
})

test_that("shrinking keeps a strong effect that bends, and fades as rows grow", {
  data <- withr::with_seed(1, {
    x <- runif(300)
    data.frame(x, bad = runif(300) < ifelse(abs(x - 0.5) < 0.1, 0.9, 0.1))
  })
  auc <- function(...) glance(disqual(bad ~ x, data, ...))$AUC
  expect_gt(auc(), auc(ncp = Inf) - 0.02)
  large <- burt(simulate_groups(groups = 3), row.w = rep(1e5, 400), weight.type = "frequency")
  expect_near(coef(disqual(y ~ ., large)), coef(disqual(y ~ ., large, ncp = Inf)), 1e-3)
})

test_that("the penalties are the sums of squares that they stand for", {
  shares <- c(0.1, 0.2, 0.3, 0.3, 0.1, 0.6, 0.4)
  forms <- point_penalties(rep(1:2, c(5, 2)), shares, 1:7 <= 4)
  x <- c(3, 1, 4, 1, 5, 9, 2)
  off_scale <- x[5:7] - rep(c(sum((x * shares)[1:5]), sum((x * shares)[6:7])), 1:2)
  expect_equal(c(x %*% forms$size %*% x), 4 * sum(off_scale^2) + 4 * sum(diff(x[1:4])^2))
  expect_equal(c(x %*% forms$bend %*% x), 64 * sum(diff(x[1:4], differences = 2)^2))
})

test_that("shrunken scores have mean 0 and a pooled variance of 1 within the groups", {
  data <- simulate_groups(groups = 3)
  fit <- disqual(y ~ ., data)
  expect_near(colMeans(fit$scores), c(0, 0), 1e-10)
  expect_near(rowsum(fit$scores, data$y) / fit$groups, fit$centres, 1e-10)
  expect_near(crossprod(fit$scores - fit$centres[data$y, ]) / (400 - 3), diag(2), 1e-10)
})

test_that("on held-out women the default is as good as logistic regression", {
  skip_if_not_installed("MASS")
  test <- MASS::Pima.te
  auc <- function(score) mean(outer(score[test$type == "Yes"], score[test$type == "No"], ">"))
  ours <- predict(disqual(type ~ ., MASS::Pima.tr, breaks = list(npreg = 5)), test, "score")
  expect_gt(auc(ours), auc(predict(glm(type ~ ., binomial, MASS::Pima.tr), test)) - 0.03)
})
