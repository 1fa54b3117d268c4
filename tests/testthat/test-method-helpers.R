# FactoMineR's small functions, against FactoMineR and against their definitions.

expect_as_peer <- function(call, part = identity) {
  skip_if_not_installed("FactoMineR")
  results <- lapply(c("correspond", "FactoMineR"), function(package) {
    part(eval(call, factominer_data(), asNamespace(package)))
  })
  expect_equal(results[[1]], results[[2]], tolerance = 1e-8, label = deparse1(call))
}

test_that("svd.triplet() decomposes the table under its weights", {
  X <- as.matrix(USArrests)
  rows <- rep(1:2, 25) / 75
  parts <- svd.triplet(X, rows, 1:4)
  expect_equal(parts$U %*% (parts$vs * t(parts$V)), X, ignore_attr = TRUE)
  expect_equal(crossprod(parts$U, rows * parts$U), diag(4))
  expect_equal(crossprod(parts$V, 1:4 * parts$V), diag(4))
  expect_as_peer(
    quote(svd.triplet(scale(decathlon[1:10]), w(41), w(10))), function(x) x[c("vs", "U", "V")]
  )
  expect_equal(svd.triplet(cbind(X, w = rows), "w", 1:4), parts)
  expect_equal(svd.triplet(data.frame(w = rows, X), "w", 1:4), parts)
  expect_fails(svd.triplet(X, col.w = 1:3), "weights")
  expect_error(svd.triplet(iris), "Species", class = "correspond_error")
})

test_that("the decomposition is svd()'s, whatever the shape, rank, scale and grading", {
  withr::local_seed(1)
  noise <- function(n, p) matrix(stats::rnorm(n * p), n)
  tables <- list(
    noise(50, 8), noise(8, 50), noise(90, 90), noise(1, 5), noise(100, 10) + 1e8,
    noise(60, 3) %*% noise(3, 20), noise(30, 30) %*% diag(10^-(0:29)), noise(9, 4) * 1e-170,
    matrix(0, 5, 5), matrix(1, 6, 6), diag(c(1, 1, 0, 0)), 1 / outer(1:20, 1:20, "+")
  )
  for (X in tables) {
    rank <- min(dim(X))
    parts <- singular_parts(X, rank)
    unit <- max(parts$d[1], 1e-300)
    expect_near(parts$d / unit, svd(X)$d / unit, 1e-13)
    expect_near(parts$u %*% (parts$d * t(parts$v)) / unit, X / unit, 1e-13)
    expect_near(crossprod(parts$u), diag(rank), 1e-11)
    expect_near(crossprod(parts$v), diag(rank), 1e-11)
  }
})

test_that("estim_ncp() gives FactoMineR's criteria, and finds a planted rank", {
  expect_as_peer(quote(estim_ncp(decathlon[1:10])))
  expect_as_peer(quote(estim_ncp(wine[3:31], 1, 6, scale = FALSE, method = "Smooth")))
  withr::local_seed(1)
  noise <- function(n, p) matrix(stats::rnorm(n * p), n)
  expect_equal(estim_ncp(noise(80, 3) %*% noise(3, 12) + 0.1 * noise(80, 12), scale = FALSE)$ncp, 3)
})

test_that("coeffRV() has the moments of all the permutations", {
  withr::local_seed(1)
  X <- matrix(stats::rexp(12), 6)
  Y <- matrix(stats::rexp(54), 6)
  products <- function(x) tcrossprod(scale(x, scale = FALSE))
  rv <- function(A, B) sum(A * B) / sqrt(sum(A^2) * sum(B^2))
  orders <- as.matrix(expand.grid(rep(list(1:6), 6)))
  orders <- orders[apply(orders, 1, anyDuplicated) == 0, ]
  all <- apply(orders, 1, function(at) rv(products(X)[at, at], products(Y)))
  moment <- function(k) mean((all - mean(all))^k)
  expect_equal(coeffRV(X, Y)[c("rv", "mean", "variance", "skewness")], list(
    rv = rv(products(X), products(Y)), mean = mean(all), variance = moment(2),
    skewness = moment(3) / moment(2)^1.5
  ))
  expect_fails(coeffRV(X, Y[-1, ]), "row_mismatch")
  expect_as_peer(quote(coeffRV(wine[3:7], wine[11:20])))
})

test_that("tab.disjonctif.prop() fills gaps with the weighted shares", {
  filled <- tab.disjonctif.prop(tiny_gap, row.w = tiny_weights)
  shares <- proportions(tapply(tiny_weights, tiny_gap$A, sum))
  expect_equal(filled[1, 1:3], c(shares))
  expect_equal(filled[-1, ], tab.disjonctif(tiny)[-1, ], ignore_attr = TRUE)
  expect_equal(tab.disjonctif.prop(cbind(w = tiny_weights, tiny_gap), row.w = "w"), filled)
  expect_equal(sum(tab.disjonctif.prop(tiny_gap, seed = 1)[1, 1:3]), 1)
  expect_as_peer(quote(tab.disjonctif.prop(gappy[c("Fish", "Sex")])), unname)
})

test_that("textual() counts words by category", {
  answers <- data.frame(
    age = c("young", "old", "young", NA),
    why = c("Too far, too dear", "too far", NA, "l'\u00e9t\u00e9")
  )
  counted <- textual(answers, "why", "age")
  expect_equal(counted$cont.table[c("old", "young", "age.NA"), "too"], c(1, 2, 0))
  expect_equal(unlist(counted$nb.words["too", ]), c(words = 3, nb.list = 2))
  expect_setequal(names(counted$cont.table), c("too", "far", "dear", "l", "\u00e9t\u00e9"))
  expect_true("far," %in% names(textual(answers, 2, 1, sep.word = " ]")$cont.table))
  expect_fails(textual(iris, 1, 5), "argument", "text")
  expect_as_peer(quote({
    utils::data("poison.text", package = "FactoMineR", envir = environment())
    textual(poison.text, 3, list(1, 1:2))
  }), function(x) lapply(x, function(table) as.matrix(table[sort(rownames(table)), ])))
})

test_that("coord.ellipse() traces the level set of each group", {
  rings <- coord.ellipse(iris[c(5, 1:3)], axes = c(1, 3), level.conf = 0.8, npoint = 12)$res
  setosa <- iris[1:50, c(1, 3)]
  distances <- stats::mahalanobis(rings[1:12, 2:3], colMeans(setosa), stats::cov(setosa))
  expect_equal(unname(distances), rep(stats::qchisq(0.8, 2), 12))
  expect_as_peer(quote(coord.ellipse(decathlon[c(13, 1:2)], bary = TRUE)))
})

test_that("write.infile() writes tables that read back, and no formula", {
  file <- withr::local_tempfile(fileext = ".csv")
  labels <- c("=1+1", "a;b", "-2", "@x", "say \"no\"", "+cmd")
  table <- matrix(c(1:6 / 7, -1:-6), 6, dimnames = list(labels, c("=A1", "\u00e9")))
  write.infile(table, file, nb.dec = 2)
  back <- utils::read.csv2(file, dec = ".", check.names = FALSE, encoding = "UTF-8")
  expect_equal(back[[1]], c("'=1+1", "a;b", "-2", "'@x", "say \"no\"", "'+cmd"))
  expect_equal(names(back)[2:3], c("'=A1", "\u00e9"))
  expect_equal(as.matrix(back[2:3]), round(table, 2), ignore_attr = TRUE)
  before <- readLines(file)
  write.infile(list(note = "=x"), file, append = TRUE)
  expect_equal(readLines(file), c(before, "note", "'=x;"))
  for (case in every_class()) {
    write.infile(case$object, file)
    expect_gt(length(readLines(file)), 3)
  }
  expect_fails(write.infile(table, file.path(file, "no", "folder")), "file")
})
