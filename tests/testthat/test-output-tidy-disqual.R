skip_on_cran()

test_that("tidiers agree with summary() and predict()", {
  data <- simulate_groups()
  fit <- DISQUAL(y ~ ., data, folds = 4)
  expect_identical(glance(fit)$sample, "Cross-validated")
  expect_identical(glance(fit)$AUC, summary(fit)$performance$AUC[2])
  expect_identical(glance(DISQUAL(q1 ~ ., burt(data)))$AUC, NA_real_)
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

test_that("weights of evidence are those of a logistic regression on one variable", {
  data <- simulate_groups()
  fit <- DISQUAL(y ~ ., data)
  q2 <- tidy(fit)[tidy(fit)$variable == "q2", ]
  logits <- coef(glm(y ~ 0 + q2, binomial, data, control = list(epsilon = 1e-12)))
  expect_near(q2$woe, logits - qlogis(mean(data$y == "g2")), 1e-8)
  shares <- prop.table(table(data$q2, data$y), 2)
  variables <- tidy(fit, "variables")
  expect_equal(variables$iv[variables$variable == "q2"], sum((shares[, 2] - shares[, 1]) * q2$woe))
  expect_equal(variables$spread[variables$variable == "q2"], sqrt(mean(q2$points[data$q2]^2)))
  expect_equal(tidy(DISQUAL(y ~ ., burt(data)))$woe, tidy(fit)$woe)
  pure <- DISQUAL(y ~ ., transform(data, q5 = y == "g2" & q1 == "q1d"))
  expect_true(all(is.finite(tidy(pure)$iv)))
})

test_that("the findings agree with the tables, and noise gets none", {
  data <- simulate_groups()
  fit <- DISQUAL(y ~ ., data)
  findings <- disqual_findings(fit)
  expect_identical(findings[[1]]$figures$auc, glance(fit)$AUC)
  expect_identical(findings[[3]]$subject[1], "q1")
  table <- summary(fit)$confusion$`Cross-validated`
  expect_equal(findings[[4]]$figures$caught, table["g2", "g2"] / sum(table["g2", ]))
  expect_match(sentences_of(findings)[1], "had not seen")
  data$y <- withr::with_seed(1, sample(data$y))
  expect_match(sentences_of(disqual_findings(DISQUAL(y ~ ., data))), "better than chance")
})
