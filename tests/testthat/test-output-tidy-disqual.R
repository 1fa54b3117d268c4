test_that("tidiers agree with summary() and predict()", {
  data <- simulate_groups()
  fit <- DISQUAL(y ~ ., data, folds = 4)
  expect_identical(glance(fit)$sample, "Cross-validated")
  expect_identical(glance(fit)$AUC, summary(fit)$performance$AUC[2])
  expect_identical(glance(DISQUAL(y ~ ., burt(data)))$AUC, NA_real_)
  expect_identical(tidy(fit, "axes"), fit$selection)
  scored <- augment(fit, data)
  expect_identical(scored$.class, predict(fit))
  expect_equal(scored$.posterior_g2, unname(predict(fit, type = "posterior")[, 2]))
  expect_identical(augment(fit, newdata = data[4:5, ]), scored[4:5, ])
})

test_that("reports keep labels as text", {
  skip_if_not_installed("knitr")
  data <- simulate_groups(questions = 3)
  levels(data$y)[1] <- levels(data$q1)[1] <- "<b>a|b"
  fit <- DISQUAL(y ~ ., data)
  for (x in list(fit, scorecard(fit))) {
    expect_match(knitr::knit_print(x), "&#60;b&#62;a&#124;b", fixed = TRUE)
    page <- readLines(report(x, withr::local_tempfile(fileext = ".html")))
    expect_true(any(grepl("&lt;b&gt;a|b", page, fixed = TRUE)))
    expect_false(any(grepl("<b>a", page, fixed = TRUE)))
  }
})
