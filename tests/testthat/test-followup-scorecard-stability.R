loans <- withr::with_seed(1, transform(simulate_groups(3000), x = rnorm(3000) + (y == "g2")))
before <- loans[1:2000, ]
later <- transform(loans[2001:3000, ], x = x + 0.6)
fit <- DISQUAL(y ~ q1 + q2 + x, before)
psi <- function(old, new) {
  shares <- lapply(list(old, new), function(x) prop.table(table(x)))
  sum((shares[[2]] - shares[[1]]) * log(shares[[2]] / shares[[1]]))
}

test_that("the index is that of its definition, for each variable and for the score", {
  found <- population_stability(fit, later)
  expect_identical(found$variable, c("(score)", "q1", "q2", "x"))
  expect_equal(found$psi[2], psi(before$q1, later$q1))
  expect_equal(found$psi[4], psi(cut(before$x, fit$breaks$x), cut(later$x, fit$breaks$x)))
  scores <- lapply(list(before, later), function(rows) predict(fit, rows, "score"))
  classes <- population_stability(fit, later, "category")
  bands <- classes[classes$variable == "(score)", ]
  limits <- c(-Inf, as.numeric(gsub(".*[,=]|]", "", head(bands$category, -1))), Inf)
  expect_equal(found$psi[1], psi(cut(scores[[1]], limits), cut(scores[[2]], limits)))
  expect_near(bands$expected, rep(0.1, 10), 0.04)
  expect_equal(found$shift[1], mean(scores[[2]]) - mean(scores[[1]]))
  expect_equal(population_stability(fit, before)$psi, numeric(4))
})

test_that("chance is what batches from the same population show", {
  withr::local_seed(1)
  batch <- function() loans[sample(3000, 300, TRUE), ]
  found <- replicate(25, population_stability(fit, batch(), reference = batch()), simplify = FALSE)
  mean_of <- function(column) mean(vapply(found, function(x) sum(x[[column]]), 0))
  expect_near(mean_of("psi") / mean_of("chance"), 1, 0.25)
})

test_that("cards, references, weights and new answers are all counted", {
  card <- scorecard(fit, pdo = 20, good = "g1", digits = 0)
  expect_equal(population_stability(card, before)$psi, numeric(4))
  expect_equal(population_stability(card, later)$psi[-1], population_stability(fit, later)$psi[-1])
  expect_equal(
    population_stability(fit, later, reference = before), population_stability(fit, later)
  )
  expect_equal(
    population_stability(fit, later, row.w = rep(1:2, 500), weight.type = "frequency"),
    population_stability(fit, later[rep(1:1000, rep(1:2, 500)), ])
  )
  expect_equal(
    population_stability(fit, later, row.w = rep(50, 1000), weight.type = "sampling"),
    population_stability(fit, later)
  )
  odd <- population_stability(fit, transform(later, q1 = c("new", "q1a")), "category")
  expect_identical(odd$actual[odd$category == "(new)"], 0.5)
  expect_true(all(is.finite(odd$psi)))
  counted <- DISQUAL(y ~ q1 + q2, burt(before[1:3]))
  expect_message(found <- population_stability(counted, later), "reference")
  expect_identical(found$variable, c("q1", "q2"))
  flowers <- population_stability(DISQUAL(Species ~ ., iris), iris)
  expect_identical(flowers$variable[1:2], c("(score LD1)", "(score LD2)"))
  expect_equal(flowers$psi, numeric(6))
})

streaming_engines <- setdiff(database_engines, "Spark")

test_engines("rows in a database give the same index", engines = streaming_engines, {
  withr::local_options(correspond.batch = 300)
  later$w <- rep(1:4, 250)
  expect_equal(
    population_stability(fit, lazy_table(con, later), row.w = "w"),
    population_stability(fit, later, row.w = "w", weight.type = "sampling")
  )
})

test_engines("rows that cannot be streamed are refused", engines = "Spark", {
  expect_fails(population_stability(fit, lazy_table(con, later)), "route", "Spark")
})
