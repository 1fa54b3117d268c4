rare <- withr::with_seed(1, {
  data <- data.frame(u = rexp(6000), v = rexp(6000))
  transform(data, y = factor(rbinom(6000, 1, plogis(-4.6 + 0.6 * u + 0.6 * v))))
})
fit <- DISQUAL(y ~ ., rare, breaks = 10, folds = FALSE)

test_that("probabilities are those of a logistic regression on the score", {
  score <- predict(fit, type = "score")
  logistic <- glm(rare$y ~ score, binomial, control = list(epsilon = 1e-12))
  probability <- predict(fit, type = "probability")
  expect_equal(probability[, 2], fitted(logistic), tolerance = 1e-6)
  high <- predict(fit, type = "posterior")[, 2] > 0.3
  observed <- mean(rare$y[high] == "1")
  expect_gt(mean(predict(fit, type = "posterior")[high, 2]) - observed, 0.15)
  expect_near(mean(probability[high, 2]), observed, 0.03)
})

test_that("they reproduce the priors, with any number of groups", {
  answers <- simulate_answers(500, 5, 3)
  for (prior in list(NULL, c(0.7, 0.2, 0.1))) {
    fit <- DISQUAL(q1 ~ ., answers, prior = prior, folds = FALSE)
    weights <- (fit$prior / fit$groups)[answers$q1]
    expect_near(colSums(predict(fit, type = "probability") * weights), fit$prior, 1e-6)
  }
  weights <- rep(1:2, 250)
  expect_equal(
    predict(DISQUAL(q1 ~ ., answers, row.w = weights), answers, "probability"),
    predict(DISQUAL(q1 ~ ., answers[rep(1:500, weights), ]), answers, "probability")
  )
})

test_that("held-out scores calibrate a rule fitted to noise down to the prior", {
  noise <- withr::with_seed(1, as.data.frame(replicate(13, sample(letters[1:5], 200, TRUE))))
  noise$V1 <- noise$V1 < "c"
  spread <- function(...) sd(predict(DISQUAL(V1 ~ ., noise, ...), type = "probability")[, 2])
  expect_lt(max(spread(), spread(ncp = Inf)), spread(ncp = Inf, folds = FALSE) / 3)
})

test_that("scorecards carry them, and separated groups keep them finite", {
  flowers <- DISQUAL(Species ~ ., iris, breaks = 3, cost = c(1, 2, 5))
  for (case in list(list(fit, rare), list(flowers, iris))) {
    card <- scorecard(case[[1]], c(300, 850))
    expect_equal(predict(card, case[[2]], "probability"), predict(case[[1]], type = "probability"))
  }
  perfect <- suppressWarnings(DISQUAL(y ~ leak, transform(rare, leak = y)))
  expect_near(predict(perfect, type = "probability")[, 2], as.integer(rare$y) - 1, 1e-4)
})

test_that("by default noise gets neither bold probabilities nor a high AUC, from rows or counts", {
  withr::local_seed(2)
  noise <- function(size) as.data.frame(replicate(12, sample(letters[1:5], size, TRUE)))
  new <- noise(300)
  figures <- replicate(8, {
    data <- cbind(noise(200), bad = gl(2, 100))
    vapply(list(data, burt(data)), function(source) {
      fit <- DISQUAL(bad ~ ., source)
      c(bold = mean(abs(predict(fit, new, "probability")[, 2] - 0.5) > 0.3), auc = glance(fit)$AUC)
    }, c(bold = 0, auc = 0))
  })
  expect_lt(max(figures["bold", , ]), 0.05)
  expect_near(rowMeans(figures["auc", , ]), c(0.5, 0.5), 0.06)
})

test_that("a fit from counts expects what new rows show", {
  data <- simulate_groups(6000, questions = 12)
  train <- 1:400
  fit <- DISQUAL(y ~ ., burt(data[train, ]))
  expect_identical(glance(fit)$sample, "Expected")
  expect_near(glance(fit)$AUC, summary(fit, data[-train, ])$performance$AUC, 0.03)
  odds <- qlogis(predict(fit, data[-train, ], "probability")[, 2])
  expect_near(coef(glm(data$y[-train] ~ odds, binomial))[[2]], 1, 0.25)
  expect_equal(predict(scorecard(fit), data, "probability"), predict(fit, data, "probability"))
})

test_that("fractional frequencies are dealt as copies", {
  people <- transform(as.data.frame(Titanic), part = Freq * 0.93)
  fit <- DISQUAL(Survived ~ Class + Sex + Age, people, row.w = "part", weight.type = "frequency")
  expect_equal(summary(fit)$performance$n, rep(2201 * 0.93, 2))
  expect_near(glance(fit)$AUC, glance(DISQUAL(Survived ~ ., Titanic))$AUC, 0.02)
})

test_that("the calibration plot shows what is observed", {
  lines <- plot(fit, "calibration")$data
  gaps <- tapply(abs(lines$x - lines$y), lines$kind, max)
  expect_lt(gaps[["Calibrated probability"]], gaps[["Posterior"]] / 2)
  expect_silent(ggplot2::ggplot_build(plot(DISQUAL(Species ~ ., iris), "calibration")))
})
