peers <- readRDS(test_path("fixtures", "scaling.rds"))
mixed <- simulate_mixed()
answers <- simulate_answers(300, 5, 4)
air <- na.omit(airquality)[1:4]

test_that("R-squared is never below Gifi's", {
  ours <- c(
    MORALS(breaks ~ ., warpbreaks, c(breaks = "ordinal"))$r.squared,
    MORALS(q1 ~ ., scaling_cases()$large, "ordinal")$r.squared,
    MORALS(Ozone ~ ., air, "spline")$r.squared
  )
  expect_gt(min(ours - peers$r_squared), -1e-9)
  expect_near(ours, peers$r_squared, 1e-6)
})

test_that("a numeric response with nominal or numeric predictors is lm()", {
  cars <- transform(mtcars, cyl = factor(cyl), gear = factor(gear), w = rep(0:3, 8))
  fit <- MORALS(log(mpg) ~ cyl + gear + wt, cars, row.w = cars$w)
  reference <- lm(log(mpg) ~ cyl + gear + wt, cars, weights = w)
  expect_equal(fit$r.squared, summary(reference)$r.squared, tolerance = 1e-12)
  expect_equal(fitted(fit), fitted(reference), tolerance = 1e-12)
  expect_equal(residuals(fit), residuals(reference), tolerance = 1e-10)
  expect_equal(predict(fit, cars[3:1, -1]), predict(reference, cars[3:1, ]))
  effects <- coef(fit, "effects")$cyl
  expect_near(effects[-1] - effects[1], coef(reference)[2:3], 1e-12)
  expect_near(weighted.mean(effects[cars$cyl], cars$w), 0, 1e-12)
  expect_equal(
    coef(MORALS(Employed ~ ., longley)), coef(lm(Employed ~ ., longley)), tolerance = 1e-9
  )
})

test_that("collinear predictors and interactions give lm()'s fitted values", {
  expect_message(
    fit <- MORALS(breaks ~ wool * tension, warpbreaks), class = "correspond_message_collinear"
  )
  expect_equal(fitted(fit), fitted(lm(breaks ~ wool * tension, warpbreaks)))
})

test_that("a nominal response gives the first canonical correlation", {
  dummies <- function(x) model.matrix(~., x)[, -1]
  expect_equal(
    MORALS(q1 ~ ., answers)$r.squared, cancor(dummies(answers[-1]), dummies(answers[1]))$cor[1]^2
  )
  fit <- MORALS(Species ~ ., iris)
  expect_equal(fit$r.squared, cancor(iris[1:4], dummies(iris[5]))$cor[1]^2)
  expect_gt(mean(predict(fit, iris, "original") == iris$Species), 0.97)
})

test_that("one ordinal predictor is monotone regression, by table or by rows", {
  withr::local_seed(1)
  for (n in c(60, 600)) {
    data <- data.frame(x = sort(runif(n)))
    data$y <- data$x^2 + rnorm(n, sd = 0.2)
    expect_near(fitted(MORALS(y ~ x, data, c(x = "ordinal"))), isoreg(data$y)$yf, 1e-10)
    falling <- MORALS(I(-y) ~ x, data, c(x = "ordinal"))
    expect_near(fitted(falling), -isoreg(data$y)$yf, 1e-10)
    expect_lt(falling$beta, 0)
    data$x <- ceiling(5 * data$x)
    sorting <- order(data$x, data$y)
    primary <- MORALS(y ~ x, data, c(x = "ordinal"), ties = "primary")
    expect_near(fitted(primary)[sorting], isoreg(data$y[sorting])$yf, 1e-10)
  }
})

test_that("a spline predictor is lm() on B-splines", {
  fit <- MORALS(
    Ozone ~ Wind + Temp, air, c(Wind = "spline", Temp = "spline"), degree = 3, knots = 2
  )
  expect_equal(fitted(fit), fitted(lm(Ozone ~ splines::bs(Wind, 5) + splines::bs(Temp, 5), air)))
  fit <- MORALS(Ozone ~ Wind, air, c(Wind = "spline"), degree = 1, knots = list(Wind = 8))
  expect_equal(fitted(fit), fitted(lm(Ozone ~ Wind + pmax(Wind - 8, 0), air)))
})

test_that("a monotone spline is the best of all that keep their bounds", {
  for (name in c("Solar.R", "Wind")) {
    fit <- MORALS(reformulate(name, "Ozone"), air, setNames("monotone", name))
    basis <- spline_basis(air[[name]], quantile(air[[name]], names = FALSE), 2)
    subsets <- as.matrix(expand.grid(rep(list(c(TRUE, FALSE)), 5)))[-32, ]
    feasible <- apply(subsets, 1, function(used) {
      model <- lm(air$Ozone ~ basis[, used])
      if (abs(sum(sign(coef(model)[-1]))) == sum(used)) summary(model)$r.squared else 0
    })
    expect_equal(fit$r.squared, max(feasible), tolerance = 1e-10)
    expect_rising(fit$quantifications[[name]])
  }
})

test_that("an ordinal response undoes a monotone distortion", {
  design <- expand.grid(a = factor(1:4), b = factor(1:4), c = factor(1:3))
  truth <- c(
    0, 1.1, 2.7, 4.3
  )[design$a] + c(0, 0.6, 1.9, 3.4)[design$b] + c(0, 1.45, 2.22)[design$c]
  design$y <- exp(truth)
  expect_message(
    fit <- MORALS(y ~ ., design, c(y = "ordinal")), class = "correspond_message_perfect_fit"
  )
  expect_lt(summary(lm(y ~ ., design))$r.squared, 0.6)
  expect_near(residuals(fit), numeric(48), 1e-4)
  expect_rising(fit$transformed[order(truth), "y"])
})

test_that("ncp regresses on the best axes of the MCA", {
  data <- cbind(y = mixed$y, answers[1:150, ])
  mca <- MCA(data[-1], ncp = Inf, graph = FALSE)
  explained <- drop(cor(data$y, mca$ind$coord))^2
  best <- order(-explained)[1:3]
  fit <- MORALS(y ~ ., data, ncp = 3)
  expect_equal(fitted(fit), fitted(lm(data$y ~ mca$ind$coord[, best])))
  expect_equal(
    fit$axes, cbind(eigenvalue = mca$eig[best, 1], r.squared = explained[best]), ignore_attr = TRUE
  )
  expect_equal(rownames(fit$axes), names(explained)[best])
  expect_equal(fitted(MORALS(y ~ ., data, ncp = Inf)), fitted(lm(y ~ ., data)))
  ordinal <- MORALS(q1 ~ ., answers, c(q1 = "ordinal"), ncp = 2)
  expect_equal(sum(ordinal$axes[, "r.squared"]), ordinal$r.squared)
  expect_equal(MORALS(breaks ~ ., warpbreaks, ncp = 1)$r.squared, 0.269141, tolerance = 1e-5)
  expect_fails(MORALS(y ~ ., data, c(q2 = "ordinal"), ncp = 2), "argument", "q2")
})

test_that("the fit is the regression of its transformed variables", {
  for (ties in c("secondary", "primary")) {
    fit <- MORALS(y ~ ., mixed, mixed_levels, ties = c(b = ties))
    expect_standard_columns(fit$transformed)
    reference <- lm(y ~ ., as.data.frame(fit$transformed))
    expect_equal(coef(fit), coef(reference))
    expect_equal(residuals(fit), residuals(reference))
    expect_equal(fit$r.squared, summary(reference)$r.squared)
    expect_equal(predict(fit), fitted(fit))
    expect_equal(sum(fit$importance), 1)
    expect_gt(coef(fit, "standardised")[["a"]], 0)
    expect_lte(max(diff(fit$loss)), 0)
    expect_rising(fit$quantifications$y)
  }
  expect_warning(
    MORALS(y ~ ., mixed, mixed_levels, maxit = 2), class = "correspond_warning_not_converged"
  )
})

test_that("weights equal repeated rows or a table, and the order of rows is irrelevant", {
  weights <- rep(1:3, 50)
  fields <- c("r.squared", "quantifications", "coefficients")
  for (ties in c("secondary", "primary")) {
    run <- function(data, ...) MORALS(y ~ ., data, mixed_levels, ties = c(b = ties), ...)
    fit <- run(mixed, row.w = weights)
    expect_same_fields(fit, run(mixed[rep(1:150, weights), ]), fields, 1e-6)
    expect_same_fields(fit, run(mixed[150:1, ], row.w = rev(weights)), fields, 1e-6)
  }
  expect_same_fields(
    MORALS(q1 ~ ., table(answers), "ordinal"), MORALS(q1 ~ ., answers, "ordinal"), fields, 1e-6
  )
})

test_that("predict() repeats the fit and can undo the response's transformation", {
  fit <- MORALS(y ~ ., mixed, mixed_levels)
  expect_equal(predict(fit, mixed[6:2]), fitted(fit))
  expect_equal(predict(fit, mixed, "transformed"), fit$transformed[, -1])
  original <- predict(fit, type = "original")
  inside <- original > min(mixed$y) & original < max(mixed$y)
  expect_near(score_smoothly(fit$model$rules$y, original[inside]), fitted(fit)[inside], 1e-3)
  expect_fails(predict(MORALS(y ~ a, mixed, c(y = "spline")), type = "original"), "argument")
  expect_fails(predict(fit, mixed[1:3]), "missing_column")
  expect_fails(predict(fit, transform(mixed, a = "new")), "unseen_level")
})

test_that("rows without a response go, and missing answers are a category", {
  mixed$y[1:4] <- NA
  expect_message(
    fit <- MORALS(y ~ a + b, mixed, row.w = 1:150), "4 rows", class = "correspond_message_left_out"
  )
  expect_equal(fitted(fit), fitted(lm(y ~ a + addNA(b), mixed, weights = 1:150)))
})

test_that("a predictor without any effect gets a slope of 0", {
  data <- expand.grid(a = factor(1:3), b = factor(1:3))
  data$y <- c(1, 2, 7)[data$a]
  for (level in scaling_levels) {
    fit <- MORALS(y ~ a + b, data, c(b = level))
    expect_near(fit$beta, c(1, 0), 1e-10)
    expect_standard_columns(fit$transformed)
  }
})

test_that("awkward input gets a classed condition", {
  expect_fails(MORALS(~a, mixed), "argument")
  expect_fails(MORALS(y ~ a), "argument")
  expect_fails(MORALS(y ~ a, mixed, c("ordinal", "nominal")), "argument")
  expect_fails(MORALS(y ~ a, mixed, c(b = "ordinal")), "selection")
  expect_fails(MORALS(y ~ a, transform(mixed, y = 1)), "no_data", "does not vary")
  expect_fails(MORALS(y ~ a, transform(mixed, y = NA)), "no_data", "always missing")
  expect_fails(suppressMessages(MORALS(y ~ a, transform(mixed, a = "same"))), "no_data")
  expect_fails(suppressMessages(MORALS(y ~ a, mixed[1, ])), "no_data")
  expect_fails(MORALS(y ~ a, mixed, row.w = 1:3), "weights")
  expect_message(
    fit <- MORALS(y ~ a + k, transform(mixed, k = 2)), class = "correspond_message_left_out"
  )
  expect_equal(predict(fit, mixed["a"]), fitted(fit))
  expect_warning(
    MORALS(y ~ a, mixed, weights = 1:150), class = "correspond_warning_unused_argument"
  )
})

test_that("print() and summary() show the fit, which is plain data", {
  fit <- MORALS(q1 ~ ., answers, ncp = 2)
  expect_output(print(fit), "response q1 \\(nominal\\) and 4 predictors.*R-squared")
  expect_output(tables <- summary(fit), "Axes.*Quantifications")
  expect_equal(tables$Predictors$beta, unname(fit$beta))
  expect_identical(unserialize(serialize(fit, NULL)), fit)
})

test_that("dates stay dates in names, plots and predictions", {
  data <- data.frame(day = as.Date("2020-01-01") + 7 * (1:20), x = log(1:20))
  data$noon <- as.POSIXct("2020-01-01 12:00", "UTC") + 86400 * c(NA, (2:20) %% 3)
  fit <- MORALS(day ~ x + noon, data, c(day = "monotone", noon = "nominal"))
  expect_named(fit$quantifications$day, format(data$day))
  expect_named(fit$quantifications$noon, c(paste0("2020-01-0", 1:3), "NA"))
  predicted <- predict(fit, data, "original")
  expect_s3_class(predicted, "Date")
  expect_lt(max(abs(as.double(predicted - data$day))), 1)
  labels <- plot(fit, variables = "day")$scales$get_scales("x")$labels
  expect_match(labels, "^2020-0[1-5]-01$")
})

test_that("a categorical response is predicted as by discriminant analysis", {
  skip_if_not_installed("MASS")
  data <- withr::with_seed(1, {
    data <- data.frame(u = rnorm(3000), v = rnorm(3000))
    transform(data, y = factor(rbinom(3000, 1, plogis(-2.8 + u + v))), z = u + rnorm(3000, sd = 2))
  })
  classes <- function(...) unname(predict(MORALS(..., data = data), type = "original"))
  expect_identical(classes(y ~ u + v), predict(MASS::lda(y ~ u + v, data))$class)
  data$z <- cut(data$z, c(-Inf, 0.5, 1, 2, Inf), ordered_result = TRUE)
  fit <- MORALS(z ~ u + v, data)
  expected <- predict(MASS::lda(cbind(fitted(fit)), data$z))$class
  expect_identical(as.integer(classes(z ~ u + v)), as.integer(expected))
  expect_gt(mean(classes(z ~ u + v) == data$z), max(proportions(table(data$z))))
})
