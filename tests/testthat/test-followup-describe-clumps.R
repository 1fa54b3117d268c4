clumped_counts <- function(rows = 40, columns = 50) {
  means <- outer(stats::rlnorm(rows, sdlog = 0.5), 5 * stats::rlnorm(columns, sdlog = 0.5))
  matrix(stats::rnbinom(length(means), mu = means, size = 0.5), rows)
}

marked_share <- function(x, columns = 50) sum(vapply(x, NROW, 0)) / (length(x) * columns)

test_that("groups that show clumps are tested by row, and keep the level", {
  withr::local_seed(1)
  counts <- clumped_counts(columns = 400)
  groups <- gl(2, 20)
  expect_message(by_row <- descfreq(counts, groups), class = "correspond_message_by_row")
  expect_near(marked_share(by_row, 400), 0.05, 0.03)
  expect_gt(marked_share(descfreq(counts, groups, unit = "count"), 400), 0.4)
  expect_equal(descfreq(Matrix::Matrix(counts, sparse = TRUE), groups, unit = "row"), by_row)
  expect_output(print(by_row), "Each row of the input is one observation")
})

test_that("the test by row is the quasi-binomial one where the rows have equal totals", {
  withr::local_seed(1)
  groups <- gl(2, 1, 30)
  hits <- stats::rbinom(30, 50, stats::rbeta(30, 2 + (groups == 1), 5))
  counts <- cbind(hits, misses = 50 - hits)
  model <- stats::glm(counts ~ groups, stats::quasibinomial(), control = list(epsilon = 1e-14))
  expected <- stats::anova(model, test = "F")[2, "Pr(>F)"]
  found <- descfreq(counts, groups, proba = 1, unit = "row")[[1]]
  expect_equal(found["hits", "p.value"], expected, tolerance = 1e-6)
  expect_equal(sign(found[c("hits", "misses"), "v.test"]), c(hits = 1, misses = -1))
})

test_that("independent counts keep the exact test, and a real mark survives the clumps", {
  withr::local_seed(1)
  even <- matrix(stats::rpois(400, 5), 40)
  expect_equal(descfreq(even, gl(2, 20)), descfreq(even, gl(2, 20), unit = "count"))
  counts <- clumped_counts()
  counts[1:20, 1] <- counts[1:20, 1] + 30
  expect_equal(rownames(descfreq(counts, gl(2, 20), unit = "row")[[1]])[1], "V1")
})

test_that("rows without groups get both answers", {
  withr::local_seed(1)
  counts <- clumped_counts()
  both <- descfreq(counts)
  expect_equal(tidy(both), tidy(descfreq(counts, unit = "count")))
  by_row <- descfreq(counts, unit = "row")
  expect_lt(marked_share(by_row), 0.07)
  held <- nrow(merge(tidy(both), tidy(by_row), c("group", "variable")))
  expect_match(fit_heading(both), paste0("If counts come in clumps.* ", held, " of"), all = FALSE)
})

test_that("shares are not tested as counts", {
  shares <- proportions(as.matrix(round(land_use)), 1)
  expect_fails(descfreq(shares[1:4, ]), "not_counts")
  expect_message(found <- descfreq(shares), "not whole counts")
  expect_gt(nrow(tidy(found)), 0)
  expect_equal(tidy(found)$p.value, tidy(descfreq(100 * shares, unit = "row"))$p.value)
  expect_fails(descfreq(languages[1:2, ], unit = "row"), "no_data")
})
