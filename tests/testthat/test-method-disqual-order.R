loans <- withr::with_seed(1, {
  size <- 1500
  X <- data.frame(
    late = pmin(stats::rpois(size, 0.9), 5), income = stats::rnorm(size),
    age = ordered(sample(5, size, TRUE)), years = ordered(sample(4, size, TRUE)),
    area = sample(letters[1:4], size, TRUE), junk = sample(letters[1:6], size, TRUE)
  )
  risk <- -1.5 + c(0, 0.9, 0.3, 1.4, 0.6, 2)[X$late + 1] - 0.5 * X$income +
    2.5 * (X$age <= 2 & X$years <= 2) + (X$area == "a")
  cbind(X, bad = factor(stats::runif(size) < stats::plogis(risk), labels = c("no", "yes")))
})
disqual <- function(formula, data = loans, ...) suppressMessages(DISQUAL(formula, data, ...))
points_of <- function(fit, variable) fit$points$points[fit$points$variable == variable]

test_that("monotone points are the best of every way of pooling neighbouring categories", {
  fit <- disqual(bad ~ late + area, ncp = Inf, monotone = c(late = "increasing"))
  expect_true(is.unsorted(points_of(disqual(bad ~ late + area, ncp = Inf), "late")))
  poolings <- as.matrix(expand.grid(rep(list(0:1), 5)))[-1, ]
  models <- apply(poolings, 1, function(steps) {
    stats::lm(as.numeric(bad) ~ factor(cumsum(c(0, steps))[late + 1]) + area, loans)
  })
  rising <- Filter(function(model) !is.unsorted(c(0, utils::head(coef(model)[-1], -3))), models)
  best <- rising[[which.min(vapply(rising, stats::deviance, 0))]]
  expect_equal(cor(predict(fit, type = "score"), stats::fitted(best)), 1)
  expect_equal(unname(fit$correlations^2), summary(best)$r.squared)
  expect_false(is.unsorted(points_of(fit, "late")))
  score <- predict(fit, type = "score")
  expect_equal(sum((score - stats::ave(score, loans$bad))^2) / (1500 - 2), 1)
})

test_that("the order holds with few axes, in a scorecard, and from a Burt table", {
  gaps <- transform(replace(loans, cbind(1:80, 2), NA), late = ordered(late))
  fit <- disqual(bad ~ . - junk, gaps, ncp = 4, breaks = list(income = 15), monotone = TRUE)
  expect_equal(fit$monotone[c("late", "income")], c(late = "increasing", income = "decreasing"))
  expect_false(is.unsorted(-points_of(fit, "income")[1:15]))
  card <- scorecard(fit, digits = 0)
  expect_false(is.unsorted(card$points[card$variable == "late"]))
  counts <- suppressMessages(burt(loans[c("bad", "late", "area")]))
  expect_equal(
    disqual(bad ~ ., counts, monotone = "late", ncp = 4)$points,
    disqual(bad ~ late + area, monotone = "late", ncp = 4)$points
  )
})

test_that("ordered codes score an unseen value as the nearest one seen, and other codes do not", {
  fit <- disqual(bad ~ late + area, monotone = "late")
  new <- data.frame(late = c(5, 6, 40), area = "b")
  expect_equal(unname(predict(fit, new, "score")), rep(predict(fit, new, "score")[[1]], 3))
  expect_equal(fit$points$category[1:6], as.character(0:5))
  expect_equal(predict(fit, transform(loans, late = factor(late))), predict(fit))
  expect_fails(predict(disqual(bad ~ late + area), new), "unseen_level", "late")
  skip_if_not_installed("RSQLite")
  con <- DBI::dbConnect(RSQLite::SQLite())
  withr::defer(DBI::dbDisconnect(con))
  DBI::dbWriteTable(con, "new", new)
  scores <- DBI::dbGetQuery(con, paste("SELECT", score_sql(fit, con), "AS score FROM new"))
  expect_equal(scores$score, unname(predict(fit, new, "score")))
})

test_that("merging finds the planted block of cells, and equals a fit on the merged variable", {
  fit <- disqual(bad ~ age:years + area, merge = 1e-4, ncp = Inf)
  young <- fit$cells$category %in% c("1:1", "1:2", "2:1", "2:2")
  expect_equal(fit$cells$cell, ifelse(young, 1, 2))
  merged <- transform(loans, block = age <= 2 & years <= 2)
  expect_equal(fit$scores, disqual(bad ~ block + area, merged, ncp = Inf)$scores)
  expect_output(print(fit), "20 cells of age:years are merged into 2")
})

test_that("cells merge if they touch and their chi-square is not significant", {
  cells <- expand.grid(a = ordered(1:3), b = "x", y = c("no", "yes"))
  cells$n <- c(80, 68, 80, 20, 32, 20)
  p <- stats::chisq.test(cbind(c(80, 68), c(20, 32)), correct = FALSE)$p.value
  merged <- function(data, level) disqual(y ~ a:b, data, row.w = "n", merge = level)$cells$cell
  expect_equal(merged(cells, 2 * p), 1:3)
  expect_equal(merged(transform(cells, a = factor(a, ordered = FALSE)), 2 * p), c(1, 2, 1))
  expect_fails(merged(cells, p / 50), "no_power")
})

test_that("each step of the selection is the partial test of a linear model", {
  fit <- disqual(bad ~ age + years + area + junk, stepwise = 0.01)
  expect_setequal(fit$steps$variable, c("age", "years", "area"))
  terms <- stats::reformulate(fit$steps$variable, "as.numeric(bad)")
  for (k in 1:3) {
    model <- stats::lm(stats::reformulate(fit$steps$variable[1:k], terms[[2]]), loans)
    expect_equal(log(fit$steps$p.value[k]), log(stats::anova(model)$`Pr(>F)`[k]))
  }
  expect_equal(predict(fit, loans[c("age", "years", "area")]), predict(fit))
  expect_equal(fit$scores, disqual(bad ~ age + years + area)$scores)

  flowers <- disqual(Species ~ Sepal.Length + Sepal.Width, iris, breaks = 4, stepwise = TRUE)
  classes <- discretize(iris[1:2], 4)[flowers$steps$variable]
  groups <- stats::model.matrix(~Species, iris)[, -1]
  wilks <- stats::anova(stats::lm(groups ~ ., classes), test = "Wilks")
  expect_equal(flowers$steps$wilks[2], wilks$Wilks[3])
  expect_equal(log(flowers$steps$p.value[2]), log(wilks$`Pr(>F)`[3]))
})

test_that("a predictor that later ones make redundant leaves", {
  X <- withr::with_seed(1, data.frame(a = sample(0:1, 900, TRUE), b = sample(0:1, 900, TRUE)))
  X$y <- withr::with_seed(2, stats::runif(900) < 0.1 + 0.4 * (X$a + X$b))
  X$proxy <- withr::with_seed(3, {
    ifelse(stats::runif(900) < 0.15, sample(0:2, 900, TRUE), X$a + X$b)
  })
  steps <- disqual(y ~ ., X, stepwise = TRUE)$steps
  expect_equal(steps$variable[c(1, 4)], c("proxy", "proxy"))
  expect_equal(steps$action[4], "removed")
  dropped <- stats::drop1(stats::lm(y ~ a + b + factor(proxy), X), test = "F")
  expect_equal(steps$p.value[4], dropped$`Pr(>F)`[4])
  nested <- disqual(bad ~ age * years, stepwise = TRUE)
  expect_equal(unique(nested$points$variable), "age:years")
})

test_that("each fold merges, selects and orders for itself", {
  folds <- rep(1:3, 500)
  rule <- function(data, ...) {
    disqual(
      bad ~ age:years + late + area + junk, data,
      merge = 0.05, stepwise = 0.3, monotone = "late", prior = 1:2, power = 0.9, shrink = TRUE, ...
    )
  }
  evidence <- rule(loans, folds = folds)$model$held_out$evidence
  for (fold in 1:3) {
    odds <- predict(rule(loans[folds != fold, ]), loans[folds == fold, ], "posterior")
    expect_equal(evidence[folds == fold], unname(log(odds[, 2] / odds[, 1])))
  }
})

test_that("weights act as repeated rows in all three steps", {
  weights <- rep(1:3, 500)
  rule <- function(...) {
    disqual(bad ~ age:years + late + junk, ..., merge = TRUE, stepwise = TRUE, monotone = "late")
  }
  weighted <- rule(loans, row.w = weights)
  expect_same_fields(weighted, rule(loans[rep(1:1500, weights), ]), c("points", "steps", "cells"))
})

test_that("what cannot be ordered, merged or selected is refused by name", {
  expect_fails(disqual(bad ~ late, monotone = "lat"), "selection", "lat")
  expect_fails(disqual(bad ~ late, monotone = c(late = "up")), "argument")
  expect_fails(disqual(bad ~ late * area, monotone = "late"), "argument", "crossed")
  expect_fails(disqual(area ~ late, monotone = "late"), "argument", "two groups")
  expect_fails(disqual(bad ~ years, monotone = c(years = "increasing")), "no_power", "monotone")
  expect_fails(disqual(bad ~ junk, stepwise = 1e-4), "no_power")
  expect_fails(disqual(bad ~ late, stepwise = 2), "argument")
  expect_warning(disqual(bad ~ late, merge = TRUE), class = "correspond_warning_unused_argument")
  expect_fails(disqual(bad ~ area, monotone = "area"), "alphabetical")
})

test_that("a scorecard glances and augments", {
  fit <- disqual(bad ~ late + area)
  card <- scorecard(fit, c(300, 850))
  expect_equal(
    glance(card)[1:5],
    data.frame(groups = 2, variables = 2, categories = 10, lowest = 300, highest = 850)
  )
  scored <- augment(card, loans)
  expect_equal(scored$.class, predict(fit))
  expect_equal(scored$.score, unname(predict(card, loans)))
  expect_equal(scored$.probability, unname(predict(fit, type = "probability")[, 2]))
  flowers <- scorecard(DISQUAL(Species ~ ., iris, breaks = 3))
  expect_equal(augment(flowers, iris)$.score_setosa, unname(predict(flowers, iris)[, 1]))
  expect_fails(augment(card), "argument")
})
