skip_on_cran()

# A quick run of inst/bench/validity.R. Uncorrected, these tests reject 13 to 100% of true nulls.
source(system.file("bench", "validity.R", package = "correspond"), local = TRUE)

expect_level <- function(checks, scheme, runs) {
  rates <- withr::with_seed(
    1, unlist(lapply(checks, get("validity_rates"), scheme, runs, size = 300))
  )
  expect_lt(max(rates), 5 + 350 * sqrt(0.05 * 0.95 / runs), label = paste(checks, collapse = ", "))
  expect_gt(mean(rates), 1.5)
}

test_that("tests hold their level under sampling weights", {
  expect_level(c("catdes", "condes", "interactions"), "weights", 150)
  expect_level(c("catdes", "axes"), "oversampled", 80)
})

test_that("tests hold their level in clusters", {
  skip_if_not_installed("survey")
  expect_level(c("catdes", "condes"), "clusters", 80)
})

test_that("tests hold their level on a CA's rows, and after imputation", {
  expect_level(c("table_rows", "imputed"), "unweighted", 80)
})

test_that("tests hold their level under rounded weights, rare answers and thin tables", {
  expect_level("respondents", "rounded", 60)
  expect_level(c("rare_answers", "thin_tables", "rare_rows"), "unweighted", 30)
})

test_that("confidence ellipses cover small groups, and the points of a table of noise", {
  rate <- function(...) withr::with_seed(1, validity_rates(...))
  expect_near(rate("means", "weights", 25), 95, 6)
  expect_near(rate("small_groups", "unweighted", 10), 95, 3)
  expect_near(rate("ca_noise", "unweighted", 10), 95, 4)
})

test_that("the moments of Pearson's statistic are those of all the tables", {
  rows <- c(1, 2, 5)
  columns <- c(3, 5)
  firsts <- as.matrix(expand.grid(0:1, 0:2, 0:5))
  firsts <- firsts[rowSums(firsts) == 3, ]
  chance <- apply(firsts, 1, function(x) prod(choose(rows, x))) / choose(8, 3)
  values <- apply(firsts, 1, function(x) 8 * mean_square_contingency(cbind(x, rows - x)))
  mean <- sum(chance * values)
  variance <- sum(chance * values^2) - mean^2
  expect_equal(pearson_moments(list(rows, columns)), list(mean = mean, variance = variance))
})

test_that("one person who shares two rare answers gets the exact mid-p, in any layout", {
  data <- data.frame(a = rep(c("x", "y"), c(2, 98)), b = rep(c("u", "v", "u", "v"), c(1, 1, 2, 96)))
  withr::local_seed(1)
  before <- .Random.seed
  p <- catdes(data, 1, proba = 1)$test.chi2[, "p.value"]
  expect_identical(.Random.seed, before)
  expect_near(p, dhyper(1, 2, 98, 3) / 2 + dhyper(2, 2, 98, 3), 0.01)
  expect_equal(catdes(burt(data), 2, proba = 1)$test.chi2[, "p.value"], p)
  expect_equal(suppressWarnings(CA(table(data)[2:1, ], graph = FALSE))$chisq$p.value, p)
  # Ten such people are no accident.
  expect_lt(catdes(data[c(rep(1, 10), 3:100), ], 1)$test.chi2[, "p.value"], 1e-6)
})

test_that("a small group of a table's rows has one test, which finds a real group", {
  far <- rank(-sites$row$coord[, 3]) <= 4
  fit <- supplement(sites, data.frame(far))
  v.test <- fit$quali.sup$v.test["far.TRUE", 3]
  expect_gt(v.test, 3)
  described <- dimdesc(fit, proba = 1)[[3]]$category
  expect_equal(unname(described[, "p.value"]), rep(2 * pnorm(-v.test), 2))
})

test_that("supplement() correlates the rows that have a value", {
  fit <- PCA(iris[1:4], graph = FALSE)
  size <- replace(fit$ind$coord[, 1] + sin(1:150), seq(1, 150, 2), NA)
  added <- supplement(fit, data.frame(size))
  right <- cor.test(size, fit$ind$coord[, 2])
  expect_equal(added$quanti.sup$cor[1, ], cor(size, fit$ind$coord, use = "complete.obs")[1, ])
  expect_equal(added$tests$effect[2], right$estimate[[1]])
  expect_equal(added$tests$p.value[2], right$p.value)
})

test_that("the ellipses of a table too large to redraw also cover under independence", {
  counts <- withr::with_seed(1, matrix(rpois(600 * 200, 3), 600))
  fit <- CA(counts, 2, graph = FALSE)
  spread <- point_covariances(fit, 1:2)
  for (side in c("row", "col")) {
    distances <- rowSums(fit[[side]]$coord^2 / spread[[side]][, 1:2])
    expect_near(mean(distances < qchisq(0.95, 2)), 0.95, 0.035)
  }
})
