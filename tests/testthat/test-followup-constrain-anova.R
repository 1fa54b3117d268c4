peers <- constrain_peers()
dune <- peers$data$dune
meadows <- peers$data$dune.env
dune_ca <- CA(dune, graph = FALSE)

p_values <- function(...) utils::head(anova(...)[["Pr(>F)"]], -1)

test_that("the same permutations give vegan's p-value for a redundancy analysis", {
  fit <- constrain(PCA(dune, FALSE, graph = FALSE), ~ A1 + Use, meadows)
  # vegan moves the responses, which is to move the explanatory rows the other way.
  expect_equal(p_values(fit, t(apply(peers$orders, 1, order))), peers$p_value)
})

test_that("each permutation is a regression on the shuffled residuals of the tested term", {
  y <- scale(dune)
  residual <- stats::lm(A1 ~ Management, meadows)$residuals
  left <- function(x) sum(stats::lm(y ~ Management + x, meadows)$residuals^2)
  permuted <- apply(peers$orders, 1, function(order) left(residual[order]))
  expected <- (1 + sum(permuted <= left(residual))) / 100
  base <- PCA(dune, graph = FALSE)
  expect_equal(p_values(constrain(base, ~A1, meadows, ~Management), peers$orders), expected)
  both <- constrain(base, ~ A1 + Management, meadows)
  expect_equal(p_values(both, peers$orders, "margin")[1], expected)
})

test_that("the table is R's own, follows the seed and ignores the number of threads", {
  fit <- constrain(dune_ca, ~ A1 + Management + Moisture, meadows)
  table <- withr::with_seed(1, anova(fit, 199, "axis"))
  expect_s3_class(table, c("anova", "data.frame"), exact = TRUE)
  expect_named(table, c("Df", "Inertia", "F", "Pr(>F)"))
  expect_lt(table[1, 4], 0.02)
  expect_gt(table[7, 4], 0.5)
  expect_false(is.unsorted(table[1:7, 4]))
  withr::local_options(correspond.threads = 1)
  expect_identical(withr::with_seed(1, anova(flip_axes(fit, 1), 199, "axis")), table)
})

test_that("blocks keep each row in its own", {
  withr::local_seed(1)
  site <- rep(1:8, each = 5)
  data <- data.frame(site = factor(site), x = stats::rnorm(8)[site], z = stats::rnorm(40))
  rownames(data) <- paste0("plot", 1:40)
  y <- data$x + matrix(stats::rnorm(120), 40, dimnames = list(rownames(data), NULL))
  base <- PCA(y, graph = FALSE)
  fit <- constrain(base, ~x, data)
  expect_equal(p_values(fit, 99), 0.01)
  # A variable that is constant within blocks is never moved.
  for (blocks in list(site, data["site"], data[40:1, "site", drop = FALSE], ~x)) {
    expect_equal(p_values(fit, 19, blocks = blocks), 1)
  }
  within <- constrain(base, ~own, cbind(data, own = y[, 1] - data$x))
  expect_lt(p_values(within, 99, blocks = site), 0.05)
  expect_fails(anova(constrain(base, ~x, data[40:1, ]), blocks = rev(site)), "row_mismatch")
  expect_fails(anova(fit, blocks = site[-1]), "row_mismatch")
  expect_fails(anova(fit, blocks = ~site), "missing_column")
  expect_fails(anova(fit, blocks = 1:40), "argument")
  expect_fails(anova(fit, strata = site), "argument")
})

test_that("the test holds its level on clumped counts, for a variable of the totals too", {
  withr::local_seed(1)
  p <- replicate(100, {
    size <- stats::rnorm(40)
    counts <- matrix(stats::rnbinom(800, mu = 20 * exp(size / 2), size = 0.5), 40)
    fit <- silently(CA(counts, 1, graph = FALSE, as.is = TRUE))
    p_values(constrain(fit, ~., data.frame(x = stats::rnorm(40), size)), 19, "margin")
  })
  expect_lt(max(rowMeans(p <= 0.1)), 0.2)
  expect_gt(min(rowMeans(p <= 0.5)), 0.3)
})

test_that("the p-values of counts are close to those of permutations", {
  people <- explained_people(400)
  table <- burt(people[c(1:3, 7:8)])
  counted <- constrain(MCA(table, quali.sup = 4:5, graph = FALSE), ~ town + sex, table)
  rows <- constrain(MCA(people[1:3], graph = FALSE), ~ town + sex, people)
  permuted <- withr::with_seed(1, p_values(rows, by = "terms"))
  expect_near(p_values(counted, by = "terms"), permuted, 0.04)
  expect_fails(anova(counted, by = "axis"), "no_rows")
  expect_fails(anova(counted, blocks = ~town), "no_rows")
})

test_that("anova() refuses what it cannot test", {
  fit <- constrain(dune_ca, ~A1, meadows)
  expect_fails(anova(fit, 0), "argument")
  expect_fails(anova(fit, fit), "argument")
  expect_fails(anova(fit, by = "row"), "argument")
  expect_fails(anova(fit, peers$orders[, -1]), "argument")
  expect_fails(anova(constrain(dune_ca, ~1, meadows, ~A1)), "unsupported")
  expect_fails(anova(constrain(dune_ca, ~plot, data.frame(plot = letters[1:20]))), "no_data")
  skip_if_not_installed("survey")
  people <- transform(explained_people(), home = rep(1:30, 4), w = 1.5)
  design <- survey::svydesign(~home, weights = ~w, data = people)
  expect_fails(anova(constrain(MCA(design[, 1:3], graph = FALSE), ~age, design)), "unsupported")
})
