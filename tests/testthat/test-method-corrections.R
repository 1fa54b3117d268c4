# Inputs on which FactoMineR's CA, MCA, PCA and FAMD are wrong or stop, with the right values.

mca <- function(...) suppressMessages(MCA(..., graph = FALSE))
ca <- function(...) suppressMessages(CA(..., graph = FALSE))
pca <- function(...) suppressMessages(PCA(..., graph = FALSE))
famd <- function(...) suppressMessages(FAMD(..., graph = FALSE))
mixed <- cbind(tiny_numbers, tiny["A"])

test_that("a constant column adds no variance", {
  for (constant in seq(1.1, 30, by = 1.1)) {
    expect_equal(unname(pca(data.frame(a = c(2, 1, 3:7), b = constant))$eig[, 1]), c(1, 0))
  }
  expect_message(PCA(data.frame(a = c(2, 1, 3:7), b = 7.7), graph = FALSE), "constant column \"b\"")
})

test_that("supplementary rows leave the categories' cos2 alone", {
  expect_near(famd(mixed, ind.sup = 1)$quali.var$cos2[, 1], c(0.853, 0.004, 0.790), 5e-4)
})

test_that("specific MCA places new rows, resolves names and positions, and keeps eta2 true", {
  fit <- mca(tiny, excl = 3)
  expect_near(unlist(lapply(predict(fit, tiny[1, ]), `[`, 1)), c(1.058, 0.822), 5e-4)
  expect_near(fit$var$eta2["A", 1], 0.774, 5e-4)
  expect_identical(rownames(mca(tiny_gap, excl = "c")$excl$coord), "c")
  expect_identical(rownames(mca(tiny_gap, excl = "A.NA")$excl$coord), "A.NA")
  numbered <- cbind(tiny, N = letters_of("12312312"))
  expect_identical(rownames(mca(numbered, excl = 2)$excl$coord), "b")
  expect_equal(mca(tiny, excl = 3, method = "Burt")$eig[, 1], fit$eig[, 1]^2)
})

test_that("test values do not depend on how rows are named, weighted or scaled", {
  named <- `rownames<-`(tiny, letters[1:8])
  expect_near(mca(named, ind.sup = "a")$var$v.test[1, 1], 0.684, 5e-4)
  expect_near(mca(tiny, row.w = rep(1 / 8, 8))$var$v.test[1, 1], 1.744, 5e-4)
  expect_near(mca(tiny, method = "Burt")$var$v.test[1, 1], 1.744, 5e-4)
  expect_equal(
    pca(mixed, quali.sup = 3, row.w = rep(1 / 8, 8))$quali.sup, pca(mixed, quali.sup = 3)$quali.sup
  )
})

test_that("signs depend on neither ncp nor the order of the rows", {
  expect_near(mca(tiny, ncp = 1)$var$coord[1, 1], 0.851, 5e-4)
  withr::local_seed(1)
  for (i in 1:20) expect_equal(
    pca(tiny_numbers[sample(8), ])$var$coord, pca(tiny_numbers)$var$coord
  )
})

test_that("a row of weight 0 is supplementary", {
  weights <- replace(rep(1, 8), 5, 0)
  fields <- c("eig", "ind", "ind.sup")
  expect_same_fields(pca(tiny_numbers, row.w = weights), pca(tiny_numbers, ind.sup = 5), fields)
  expect_same_fields(famd(mixed, row.w = weights), famd(mixed, ind.sup = 5), fields)
  expect_same_fields(mca(tiny, row.w = weights), mca(tiny, ind.sup = 5), fields)
  expect_same_fields(
    ca(tiny_table, row.w = c(1, 0, 1, 1)), ca(tiny_table, row.sup = 2), c("row", "row.sup")
  )
})

test_that("a level without active rows is dropped", {
  expect_identical(rownames(pca(mixed, quali.sup = 3, ind.sup = 7:8)$quali.sup$coord), c("a", "b"))
  expect_message(fit <- MCA(tiny, ind.sup = 7:8, graph = FALSE), "A=c")
  expect_equal(fit$ind.sup, predict(mca(tiny[1:6, ]), tiny[7:8, ], unseen = "missing"))
  expect_equal(famd(mixed, ind.sup = 7:8)$eig, famd(mixed[1:6, ])$eig)
})

test_that("row weights reach all of a CA", {
  fit <- ca(data.frame(tiny_table, g = letters_of("aabb")), quali.sup = 4, row.w = c(5, 1, 1, 1))
  expect_near(fit$quali.sup$coord[1, 1], -0.255, 5e-4)
  expect_near(fit$chisq$statistic, 42.27, 5e-3)
  expect_equal(unname(reconst(fit)[1, ]), 5 * c(10, 4, 1))
})

test_that("no axis rebuilds independence or the means", {
  expect_equal(
    unname(reconst(ca(tiny_table), 0)), outer(rowSums(tiny_table), colSums(tiny_table)) / 54
  )
  expect_equal(reconst(pca(tiny_numbers), 0)[3, ], colMeans(tiny_numbers))
})

test_that("predict() gives back the training rows, whatever their labels", {
  expect_near(predict(mca(tiny_gap), tiny_gap)$coord[1, 1], 1.429, 5e-4)
  yes_no <- data.frame(
    P = letters_of("yynnynyy"), Q = letters_of("ynnynnyy"), A = factor(tiny$A, letters[4:1])
  )
  fit <- mca(yes_no)
  expect_equal(predict(fit, yes_no), fit$ind[c("coord", "cos2")])
})

test_that("ventilation ends when too few levels would survive", {
  x <- cbind(tiny, O = as.ordered(letters_of("aaaaaaab")))
  expect_equal(mca(x, level.ventil = 0.2)$eig, mca(x)$eig)
})

test_that("averaging a missing answer equals giving it the variable's shares", {
  z <- tab.disjonctif(tiny_gap) + 0
  z[1, 1:3] <- colSums(z[-1, 1:3] * tiny_weights[-1]) / sum(tiny_weights[-1])
  averaged <- mca(tiny_gap, na.method = "Average", row.w = tiny_weights, ncp = 3)
  fuzzy <- mca(tiny_gap, tab.disj = z, row.w = tiny_weights, ncp = 3)
  expect_same_fields(averaged, fuzzy, c("eig", "ind", "var"))
  expect_equal(averaged$ind$coord, ca(z, row.w = tiny_weights, ncp = 3)$row$coord)
})

test_that("idle supplementary input does no harm", {
  expect_same_fields(mca(cbind(tiny, K = "k"), quali.sup = 4), mca(tiny), c("eig", "ind", "var"))
  expect_equal(mca(tiny, quali.sup = 3, tab.disj = tab.disjonctif(tiny))$var, mca(tiny[1:2])$var)
})

test_that("empty lines of a table go with every other argument", {
  x <- cbind(rbind(tiny_table, 0), c(1, 2, 3, 5, 0))
  plain <- ca(x[1:4, ], col.sup = 4, row.w = 1:4)
  expect_same_fields(ca(x, col.sup = 4, row.w = 1:5), plain, c("row", "col.sup"))
  expect_equal(ca(x, quanti.sup = 4)$quanti.sup, ca(x[1:4, ], quanti.sup = 4)$quanti.sup)
  expect_equal(ca(cbind(tiny_table, 0), row.sup = 4)$row.sup, ca(tiny_table, row.sup = 4)$row.sup)
  described <- data.frame(tiny_table, g = letters_of("aabb"), h = letters_of("cdcd"))
  expect_identical(dim(ca(described, quali.sup = 4:5, ncp = 1)$quali.sup$eta2), 2:1)
})

test_that("one axis and one row are still matrices", {
  fit <- ca(tiny_table[, 1:2])
  expect_identical(dim(fit$row$coord), c(4L, 1L))
  expect_output(summary(fit), "Dim.1")
  expect_equal(unname(reconst(fit)), tiny_table[, 1:2])
  expect_equal(
    predict(fit, tiny_table[1, 1:2, drop = FALSE])$coord, fit$row$coord[1, , drop = FALSE]
  )
  expect_identical(dimnames(mca(tiny, ncp = 1)$ind$coord), list(as.character(1:8), "Dim 1"))
  fit <- pca(tiny_numbers)
  expect_equal(
    predict(fit, as.matrix(tiny_numbers)[1, , drop = FALSE])$coord[1, ], fit$ind$coord[1, ]
  )
})

test_that("FAMD takes clashing names, missing values, and one kind of variable alone", {
  clash <- transform(mixed, A = factor(A, labels = c("x", "y", "z")))
  expect_equal(famd(clash)$ind, famd(mixed)$ind)
  gaps <- transform(mixed, A = replace(A, 1, NA), x = replace(x, 2, NA))
  expect_noted(fit <- famd(gaps), "replaced by the mean")
  filled <- transform(gaps, A = addNA(A), x = replace(x, 2, mean(x, na.rm = TRUE)))
  levels(filled$A)[4] <- "A.NA"
  expect_same_fields(fit, famd(filled), c("eig", "ind", "var", "quali.var", "quanti.var"))
  expect_same_fields(famd(tiny_numbers), pca(tiny_numbers), c("eig", "ind"))
  expect_equal(unname(famd(tiny)$eig[, 1]), 3 * unname(mca(tiny)$eig[, 1]))
})
