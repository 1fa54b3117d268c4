dominated <- function(code, pattern) {
  expect_warning(suppressMessages(code), pattern, class = "correspond_warning_dominated")
}

test_that("one row's missing answers are named by every method that they take over", {
  skip_if_not_installed("ca")
  X <- get(utils::data("wg93", package = "ca", envir = environment()))[1:4]
  expect_silent(PRINCALS(X, graph = FALSE))
  X[1, 1:2] <- NA
  dominated(fit <- PRINCALS(X, graph = FALSE), "NA\", with 0.11% of the weight")
  part <- fit$ind$coord[1, 1]^2 / sum(fit$ind$coord[, 1]^2)
  expect_output(print(fit), sprintf("makes %.1f%% of axis 1", 100 * part))
  dominated(MCA(X, graph = FALSE), "axis 1")
  dominated(MCA(burt(X), method = "Burt", graph = FALSE), "axis 1")
  dominated(JCA(X, graph = FALSE), "axis 1")
  dominated(FAMD(cbind(X, x = sin(1:871)), graph = FALSE), "axis 1")
  dominated(MFA(X[c(1, 3, 2, 4)], c(2, 2), c("n", "n"), graph = FALSE), "axis [12]")
  rare <- data.frame(lapply(X, function(x) replace(letters[x], is.na(x), "none")))
  dominated(MORALS(A ~ ., rare), "the transformed response")
})

test_that("outlying rows, rare columns, rare states and tiny cells of a score are named", {
  withr::local_seed(1)
  X <- matrix(stats::rnorm(1200), 300, dimnames = list(paste0("r", 1:300), letters[1:4]))
  expect_silent(PCA(X, graph = FALSE))
  X[c(7, 9), 1:2] <- c(40, 38)
  dominated(PCA(X, graph = FALSE), "Rows \"r7\", \"r9\", with 0.67% of the weight")
  expect_silent(PCA(X, ind.sup = c(7, 9), graph = FALSE))
  counts <- rbind(cbind(as.matrix(languages), rare = 0), lone = c(1, 0, 0, 0, 0, 20))
  dominated(CA(counts, graph = FALSE), "\"lone\"")
  wide <- as.data.frame(matrix(sample(c("a", "b"), 800, TRUE), 200))
  wide[1, ] <- "z"
  dominated(QHA(wide, graph = FALSE), "\"z\"")
  groups <- data.frame(y = rep(c("no", "yes"), c(590, 10)), x = sample(c("a", "b"), 600, TRUE))
  groups$x[599:600] <- "odd"
  dominated(DISQUAL(y ~ x, groups), "x=odd.*score 1")
})

test_that("in a small table a row may well make an axis", {
  expect_silent(CA(languages, graph = FALSE))
  expect_silent(MCA(dutch_farms, graph = FALSE))
})
