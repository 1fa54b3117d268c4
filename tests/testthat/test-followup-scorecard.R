test_that("totals span the range, and decisions are the fit's", {
  for (groups in 2:4) {
    data <- simulate_groups(groups = groups, questions = 3)
    fit <- DISQUAL(y ~ ., data, cost = seq_len(groups), prior = groups:1)
    card <- scorecard(fit, c(300, 850))
    everyone <- expand.grid(lapply(data[-1], levels))
    expect_equal(range(predict(card, everyone)), c(300, 850))
    expect_equal(min(card$points), 100)
    expect_identical(predict(card, everyone, "class"), predict(fit, everyone))
  }
})

test_that("the card alone gives the scores and the threshold", {
  data <- simulate_groups()
  fit <- DISQUAL(y ~ ., data)
  card <- scorecard(fit)
  expect_named(card, c("variable", "category", "points"))
  totals <- rowSums(
    vapply(data[-1], function(x) card$points[match(x, card$category)], numeric(400))
  )
  line <- stats::lm(totals ~ predict(fit, type = "score"))
  expect_near(stats::residuals(line), numeric(400), 1e-9)
  expect_equal(attr(card, "threshold"), sum(stats::coef(line) * c(1, fit$threshold)))
  new <- transform(data[1, ], q2 = "other")
  expect_near(
    predict(card, new, unseen = "missing"),
    sum(stats::coef(line) * c(1, predict(fit, new, "score", "missing"))), 1e-9
  )
  expect_output(print(card), "q1a.*Threshold")
})

test_that("an edited card is used as edited, and a broken one is refused", {
  data <- simulate_groups()
  card <- scorecard(DISQUAL(y ~ ., data), digits = 0)
  before <- predict(card, data)
  expect_identical(before, round(before))
  card$points[card$category == "q1a"] <- card$points[card$category == "q1a"] + 7
  expect_equal(predict(card[20:1, ], data), before + 7 * (data$q1 == "q1a"))
  expect_fails(predict(card[-1, ], data), "scorecard")
  expect_fails(predict(card[1:2], data), "scorecard")
  expect_fails(scorecard(DISQUAL(y ~ ., data), c(5, 5)), "argument")
  uneven <- DISQUAL(y ~ ., simulate_groups(groups = 3), cost = abs(outer(1:3, 1:3, "-")))
  expect_fails(scorecard(uneven), "cost_matrix")
  tiny <- c(1e-300, 1, 1)
  extreme <- DISQUAL(y ~ ., simulate_groups(groups = 3), prior = tiny, cost = tiny)
  expect_identical(predict(scorecard(extreme), data, "class"), predict(extreme, data))
})

test_that("a card survives selection and dplyr's verbs", {
  card <- scorecard(DISQUAL(Survived ~ ., Titanic))
  people <- as.data.frame(Titanic)
  expect_equal(predict(card[3:1], people), predict(card, people))
  skip_if_not_installed("dplyr")
  doubled <- dplyr::arrange(dplyr::mutate(card, points = 2 * points), points)
  expect_equal(predict(doubled, people), 2 * predict(card, people))
})
