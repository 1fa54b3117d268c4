skip_on_cran()

disqual <- function(...) quietly(DISQUAL(...))
loans <- withr::with_seed(1, {
  size <- 2000
  X <- data.frame(
    months = c(rep(-999, 200), sample(0:80, size - 200, TRUE)), income = round(runif(size, 0, 300)),
    home = c("own", "rent")
  )
  risk <- ifelse(X$months < 0, -4, 1 - X$months / 20) + 2 * (X$income <= 90) - 1
  cbind(X, bad = runif(size) < plogis(risk))
})
categories_of <- function(fit, name) fit$points$category[fit$points$variable == name]
edges <- data.frame(
  months = c(-999, -5, 0, 80, 200, -999), income = c(-1, 0, 90, 300, 301, 1e6), home = "own"
)

test_that("a special code has its own points, outside any order", {
  expect_message(fit <- DISQUAL(bad ~ ., loans), "months=-999")
  expect_identical(fit$special, list(months = -999))
  risk <- predict(fit, data.frame(months = c(-999, 2, 70), income = 99, home = "own"), "score")
  expect_identical(order(risk), c(1L, 3L, 2L))
  rising <- disqual(bad ~ ., loans, monotone = c(months = "increasing"), breaks = list(months = 4))
  expect_lt(coef(rising)["months=-999", ], min(coef(rising)[1:4, ]) - 0.5)
  for (breaks in list(c(0, 40, 80), c(-Inf, 40, Inf), "supervised")) {
    fit <- disqual(bad ~ ., loans, breaks = list(months = breaks))
    expect_true("-999" %in% categories_of(fit, "months"))
  }
  expect_null(disqual(bad ~ ., loans, special = FALSE)$special)
  expect_null(disqual(bad ~ ., loans, as.is = "months")$special)
  named <- disqual(bad ~ ., loans, special = list(income = c(0, 777)))
  expect_identical(tail(categories_of(named, "income"), 1), "0")
  expect_fails(predict(named, transform(edges, income = 777)), "unseen_level", "777")
})

test_that("one number is a cut point, a number of classes or refused", {
  classes <- function(breaks) categories_of(disqual(bad ~ ., loans, breaks = breaks), "income")
  expect_identical(classes(list(income = 90.5)), c("<=90.5", ">90.5"))
  expect_identical(classes(list(income = c(90, 200))), c("<=90", "(90,200]", ">200"))
  expect_length(classes(list(income = 3)), 3)
  expect_length(classes(list(3, months = 4)), 3)
  expect_length(classes(list(income = discretize(loans$income, 30))), 30)
  expect_fails(classes(c(income = 800)), "breaks", "cut point")
  for (number in c(25, 800)) expect_fails(classes(list(income = number)), "breaks", "cut point")
})

test_that("a value beyond the breaks scores as the nearest class, however they were given", {
  limits <- c(0, 90, 300)
  gaps <- replace(loans, cbind(1:300, 2), NA)
  fits <- list(
    disqual(bad ~ income, gaps, breaks = list(income = limits)),
    disqual(bad ~ income, gaps, breaks = list(income = discretize(1:9, limits))),
    disqual(bad ~ discretize(income, limits), gaps),
    disqual(bad ~ cut(income, limits, include.lowest = TRUE), gaps)
  )
  for (fit in fits) {
    expect_equal(unname(predict(fit, edges, "score")), rep(fit$points$points[1:2], each = 3))
  }
  expect_fails(disqual(bad ~ cut(income, c(0, 90, 200)), loans), "breaks", "outside")
})

test_that("a row's score does not depend on its batch", {
  rich <- loans$income > 200
  formulas <- c(
    bad ~ I(income > median(income)), bad ~ I(income - mean(income)), bad ~ I(income / max(income)),
    bad ~ cut(income, quantile(income), include.lowest = TRUE), bad ~ discretize(months, 3)
  )
  for (formula in formulas) {
    fit <- disqual(formula, loans, folds = FALSE)
    expect_equal(predict(fit, loans[rich, ], "score"), predict(fit, type = "score")[rich])
  }
  above_middle <- function(x) x > stats::median(x)
  formulas <- c(
    bad ~ rank(income), bad ~ ave(income, home), bad ~ above_middle(income), bad ~ cumsum(income),
    bad ~ duplicated(income), bad ~ cut(income, 3), bad ~ as.integer(factor(home))
  )
  for (formula in formulas) expect_fails(disqual(formula, loans), "not_rowwise")
})

test_that("supervised classes find a step, and are the fit's categories", {
  fit <- disqual(bad ~ ., loans, breaks = "supervised", merge = 1e-4)
  expect_length(fit$breaks$income, 3)
  expect_near(fit$breaks$income[2], 90, 8)
  expect_equal(predict(fit, loans, "score"), predict(fit, type = "score"))
  cut <- quietly(discretize(loans, fit$breaks, special = fit$special))
  expect_equal(fit$points$n, unname(unlist(lapply(cut[1:3], table))))
  falling <- disqual(bad ~ ., loans, breaks = "supervised", monotone = TRUE, stepwise = TRUE)
  expect_false(is.unsorted(-falling$points$points[falling$points$variable == "income"]))
})

test_that("supervised classes are chosen inside the folds", {
  withr::local_seed(1)
  figures <- replicate(5, {
    noise <- data.frame(matrix(runif(400 * 8), 400), bad = gl(2, 200))
    summary(disqual(bad ~ ., noise, breaks = "supervised", ncp = Inf, folds = 5))$performance$AUC
  })
  expect_gt(mean(figures[1, ]), 0.65)
  expect_near(mean(figures[2, ]), 0.5, 0.05)
})

test_engines("special codes and open ends are the same in SQL", {
  table <- lazy_table(con, cbind(edges, id = 1:6))
  fits <- list(
    disqual(bad ~ ., loans, breaks = list("supervised", income = c(0, 90, 300))),
    disqual(bad ~ discretize(months, c(0, 40, 80)) + home, loans)
  )
  for (fit in fits) {
    scored <- dplyr::collect(predict(fit, table, "score"))
    expect_near(scored$score[order(scored$id)], predict(fit, edges, "score"), 1e-9)
  }
})
