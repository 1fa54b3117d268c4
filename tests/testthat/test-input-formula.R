people <- data.frame(
  y = c(1, 3, 2, 5, 4, 8), `net pay` = c(10, 20, 40, 80, 160, 320), a = letters_of("uuvvuv"),
  b = c("p", "q", NA, "q", "p", "p"),
  check.names = FALSE
)
terms_of <- function(formula, data = people) {
  as_data_frame(do.call(term_frame, read_formula(formula, data)))
}

test_that("dots, removals, backticks and expressions give the right columns", {
  expect_identical(terms_of(y ~ .), people)
  expect_identical(terms_of(y ~ . - `net pay`), people[-2])
  expect_named(terms_of(log(y) ~ .), c("log(y)", "net pay", "a", "b"))
  expect_identical(terms_of(y ~ log(`net pay`))[[2]], log(people$`net pay`))
  expect_identical(terms_of(a ~ y:`net pay`)[[2]], people$y * people$`net pay`)
  expect_named(terms_of(y ~ a * b), c("y", "a", "b", "a:b"))
  expect_identical(read_formula(y ~ . + a, people)$design$named, c("y", "a"))
})

test_that("crossed levels are distinct whatever the labels", {
  expect_identical(levels(terms_of(y ~ a:b)[[2]]), c("u:p", "u:q", "v:p", "v:q", "v:NA"))
  crossed <- cross_factors(list(factor(c("a:b", "a", "a", "a")), factor(c("c", "b:c", "NA", NA))))
  expect_length(unique(as.character(crossed)), 4)
})

test_that("a design replays on new rows without its environment", {
  design <- local({
    limit <- 30
    read_formula(y ~ I(`net pay` > limit) + scale(`net pay`) + a:b, people)$design
  })
  expect_true(all(rapply(design, is.atomic)))
  again <- as_data_frame(term_frame(design, replay_formula(design, people[2:3, 4:2], globalenv())))
  expect_identical(again[[1]], c(FALSE, TRUE))
  expect_equal(as.vector(again[[2]]), as.vector(scale(people$`net pay`))[2:3])
  expect_identical(as.character(again[[3]]), c("u:q", "v:NA"))
  expect_fails(replay_formula(design, people[1:3], globalenv()), "missing_column")
  fewer <- keep_terms(design, "a:b")
  expect_named(replay_formula(fewer, people[3:4], globalenv())$columns, c("a", "b"))
})

test_that("a list column matters only if the formula reads it", {
  nested <- people
  nested$notes <- as.list(1:6)
  expect_identical(terms_of(y ~ . - notes, nested), people)
  design <- read_formula(y ~ a, nested)$design
  expect_identical(replay_formula(design, nested, globalenv())$columns, list(a = people$a))
  expect_fails(terms_of(y ~ ., nested), "column_type", "notes")
})

test_that("bad formulas are refused by name", {
  expect_fails(terms_of(~a), "argument")
  expect_fails(terms_of(y ~ 1), "formula")
  expect_fails(terms_of(y ~ a + offset(y)), "formula")
  expect_fails(terms_of(y ~ absent), "missing_column", "absent")
  expect_fails(terms_of(y ~ . - absent), "missing_column", "absent")
  expect_fails(terms_of(y ~ log(b)), "formula")
  expect_fails(terms_of(y ~ poly(`net pay`, 2)), "column_type")
  expect_fails(terms_of(y ~ a:`net pay`), "formula", "net pay")
  expect_fails(terms_of(y ~ cut(`net pay`, 3)), "not_rowwise")
})

test_that("formula() and update() work on the models", {
  cars <- transform(mtcars[c("mpg", "wt", "am", "cyl")], cyl = factor(cyl))
  names(cars)[2] <- "car weight"
  fit <- MORALS(log(mpg) ~ ., cars)
  expect_equal(formula(fit), log(mpg) ~ `car weight` + am + cyl, ignore_formula_env = TRUE)
  expect_equal(
    update(fit, . ~ . - am)$r.squared, summary(lm(log(mpg) ~ . - am, cars))$r.squared
  )
  rule <- DISQUAL(Survived ~ Class * Sex, Titanic)
  expect_equal(
    update(rule, . ~ . + Age, ncp = 2)$points,
    DISQUAL(Survived ~ Class * Sex + Age, Titanic, ncp = 2)$points
  )
})

test_that("a call through do.call() stores neither data nor code", {
  fits <- list(
    do.call(MORALS, list(mpg ~ wt, mtcars)), do.call(PRINCALS, list(mtcars, graph = FALSE)),
    do.call(QHA, list(simulate_periods(), graph = FALSE))
  )
  expect_equal(lapply(fits, function(fit) fit$call$call), list(
    quote(MORALS(formula = mpg ~ wt, data = data)), quote(PRINCALS(X = X, graph = FALSE)),
    quote(QHA(X = X, graph = FALSE))
  ))
})

test_that("what a model cannot honour is not passed over", {
  expect_error(MORALS(mpg ~ wt - 1, mtcars), "intercept", class = "correspond_error_formula")
  expect_error(MORALS(data = mtcars), class = "correspond_error_argument")
  expect_error(MORALS(Survived ~ Class:Sex, burt(Titanic)), class = "correspond_error_no_rows")
  unused <- "correspond_warning_unused_argument"
  expect_warning(predict(MORALS(mpg ~ wt, mtcars), data = mtcars[1:2, ]), class = unused)
  expect_warning(predict(princals(mtcars), mtcars, unsen = "missing"), class = unused)
  expect_warning(predict(qha(simulate_periods()), type = "scores", at = 2), class = unused)
})
