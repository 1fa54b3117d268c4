skip_on_cran()

mixed <- simulate_mixed()

test_that("PRINCALS() is tidied", {
  fit <- princals(mixed, level = mixed_levels, ties = c(b = "primary"))
  scores <- tidy(fit, "quantifications")
  expect_equal(scores$score, unname(unlist(fit$quantifications)))
  expect_equal(scores$category[scores$variable == "b"], c(levels(mixed$b), NA))
  expect_equal(scores$lower[scores$variable == "b"], unname(fit$intervals$b[, "lower"]))
  expect_setequal(tidy(fit)$variable, names(mixed))
  expect_equal(glance(fit)$loss, min(fit$loss))
  expect_equal(augment(fit)$.dim2, unname(fit$ind$coord[, 2]))
})

test_that("MORALS() is tidied, rows without a response included", {
  fit <- suppressMessages(MORALS(Ozone ~ Wind + Temp, airquality))
  reference <- lm(Ozone ~ Wind + Temp, airquality, na.action = na.exclude)
  expect_equal(tidy(fit)$coefficient, unname(coef(reference)[-1]))
  expect_equal(glance(fit)$r.squared, summary(reference)$r.squared)
  expect_equal(augment(fit, airquality)$.resid, unname(residuals(reference)))
  expect_equal(augment(fit, newdata = airquality)$.fitted, unname(predict(reference, airquality)))
  expect_named(augment(fit), c("Ozone", "Wind", "Temp", ".fitted", ".resid"))
})

test_that("reports show the quantifications, and labels stay text", {
  levels(mixed$a)[1] <- "<b>{x}"
  for (fit in list(princals(burt(mixed[2:3]), 1), MORALS(y ~ a, mixed))) {
    page <- paste(readLines(report(fit, withr::local_tempfile(fileext = ".html"))), collapse = "")
    # expect_match() takes many seconds over so long a string.
    expect_true(grepl("Quantifications.*&lt;b&gt;\\{x\\}", page))
    expect_false(grepl("<b>{x}", page, fixed = TRUE))
  }
})
