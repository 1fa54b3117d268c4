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

test_that("points follow the odds, and rise towards the good group whichever it is", {
  data <- simulate_groups()
  fit <- DISQUAL(y ~ ., data, prior = c(0.3, 0.7), cost = c(2, 1))
  probability <- predict(fit, data, "probability")
  for (good in c("g1", "g2")) {
    card <- scorecard(fit, base = 600, odds = 20, pdo = 40, good = good)
    expect_equal(predict(card, data), 600 + 40 * log2(exp(qlogis(probability[, good])) / 20))
    expect_equal(predict(card, data, "probability"), probability)
    ranged <- scorecard(fit, c(300, 850), good = good)
    expect_equal(cor(predict(ranged, data), predict(card, data)), 1)
    expect_equal(unlist(glance(ranged)[c("lowest", "highest")]), c(lowest = 300, highest = 850))
    for (x in list(card, ranged)) expect_identical(predict(x, data, "class"), predict(fit))
    expect_output(print(card), paste0("odds of \"", good, "\" are 20 to 1.*", good, "\" above"))
  }
  expect_fails(scorecard(fit, c(0, 1), pdo = 20), "argument")
  expect_fails(scorecard(fit, pdo = 0), "argument", "pdo")
  expect_fails(scorecard(fit, good = "g3"), "argument", "good")
  expect_fails(scorecard(DISQUAL(Species ~ ., iris), base = 600), "argument", "two groups")
})

test_that("the good group is named by the labels or is the common one, or else is asked for", {
  data <- simulate_groups()
  good <- function(formula, ...) {
    attr(quietly(scorecard(DISQUAL(formula, data, ...), base = 600)), "model")$good
  }
  data$status <- factor(data$y, labels = c("good", "bad"))
  data$default <- as.integer(data$y == "g2")
  expect_identical(good(status ~ q1, prior = c(1, 9)), "good")
  expect_identical(good(default ~ q1, prior = c(1, 9)), "0")
  expect_identical(good(y ~ q1, prior = c(1, 9)), "g2")
  expect_fails(good(y ~ q1, prior = c(1, 1)), "good", "g1")
})

typed <- data.frame(
  variable = rep(c("basepoints", "age", "late", "home"), c(1, 5, 4, 2)),
  category = c(
    NA, "< 25", "25-34", "[35,65)", "65+", "missing", "0", "1 to 2", ">2", "-999", "own",
    "rent%,%parents"
  ),
  points = c(400, 1:5, 10 * 1:4, 100, 200)
)
applicants <- data.frame(
  id = 1:7, age = c(24.9, 25, 34.5, 35, 65, NA, 120), late = c(0, 1, 2, 3, -999, 0, 50),
  home = c("own", "rent", "parents", "own", "own", "own", "own")
)
totals <- c(511, 622, 622, 533, 544, 515, 534)

test_that("a published card scores as it reads", {
  card <- scorecard(typed, base = 533, odds = 3, pdo = 89, threshold = 533)
  expect_equal(unname(predict(card, applicants)), totals)
  expect_identical(predict(card, applicants, "class") == "good", totals > 533)
  expect_equal(unname(predict(card, applicants, "probability")[c(4, 2), "good"]), c(3 / 4, 6 / 7))
  expect_equal(unlist(glance(card)[c("lowest", "highest")]), c(lowest = 511, highest = 645))
  expect_equal(predict(card, transform(applicants[2, ], age = "25-34"))[[1]], 622)
  expect_named(augment(scorecard(typed), applicants), c(names(applicants), ".score"))
  expect_fails(predict(scorecard(typed), applicants, "class"), "scorecard", "threshold")
  expect_fails(predict(card, transform(applicants, late = NA)), "unseen_level", "late")
  expect_fails(population_stability(card, applicants), "no_rows", "reference")
})

test_that("a card that is written out and read back scores as it did", {
  data <- withr::with_seed(1, transform(
    simulate_groups(),
    x = replace(round(rnorm(400), 2), 1:60, c(NA, -999)), day = as.Date("2020-01-01") + 1:400
  ))
  card <- scorecard(quietly(DISQUAL(y ~ q1 + x + day, data)), digits = 0)
  text <- utils::capture.output(utils::write.csv(tidy(card), row.names = FALSE))
  expect_equal(predict(scorecard(utils::read.csv(text = text)), data), predict(card, data))
})

test_that("a published card that cannot be read is refused by its place", {
  card <- function(...) scorecard(data.frame(variable = "age", category = c(...), points = 1))
  expect_fails(card("18-25", "25-35"), "scorecard", "18-25")
  expect_fails(card("<20", ">20"), "scorecard", "gap")
  expect_fails(card("a", "a"), "scorecard", "twice")
  expect_message(card("<20", "20-29", "thirty up"), "thirty up")
  expect_fails(scorecard(typed[1:2]), "scorecard", "points")
  expect_fails(scorecard(transform(typed, points = replace(points, 3, NA))), "scorecard", "row 3")
})

test_engines("published cards and cards set by their odds become SQL", {
  table <- lazy_table(con, applicants)
  in_database <- function(card, type) {
    scored <- dplyr::collect(predict(card, table, type))
    scored[[type]][order(scored$id)]
  }
  card <- scorecard(typed, threshold = 533)
  expect_equal(in_database(card, "score"), totals)
  expect_identical(in_database(card, "class") == "good", totals > 533)
  loans <- transform(applicants[rep(1:7, 30), ], bad = xor(id > 3, 1:210 %% 5 == 0))
  card <- scorecard(quietly(DISQUAL(bad ~ home, loans)), pdo = 20, good = FALSE)
  expect_identical(in_database(card, "class"), as.character(predict(card, applicants, "class")))
  expect_near(in_database(card, "probability"), predict(card, applicants, "probability")[, 2], 1e-9)
})
