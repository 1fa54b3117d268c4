skipping <- local({
  X <- data.frame(lapply(dozen[rep(1:12, 5), ], as.character))
  X$B[c(2, 9, 30, 41)] <- NA
  X$C[c(5, 17, 22, 58)] <- NA
  X$A[c(3, 14, 40)] <- X$C[c(7, 33, 46)] <- "N/A"
  X
})

test_that("an answer is left out of every question at once", {
  named <- hushed(MCA(skipping, excl = c("B.NA", "C.NA", "A_N/A", "C_N/A", "p"), graph = FALSE))
  for (X in list(skipping, burt(skipping))) {
    fit <- hushed(MCA(X, excl = c("NA", "N/A", "p"), graph = FALSE))
    expect_equal(fit[c("eig", "var", "excl")], named[c("eig", "var", "excl")])
  }
  z <- indicators_by_definition(skipping)
  missing <- unlist(lapply(skipping, function(x) is.na(levels(addNA(factor(x), ifany = TRUE)))))
  coded <- scale(z, scale = sqrt(3 * colMeans(z)))[, !missing]
  for (excl in list("NA", NA, NA_character_)) {
    expect_first_axis(MCA(skipping, excl = excl, graph = FALSE), svd(coded)$d^2 / 60)
  }
  expect_equal(MCA(dozen, excl = "NA", graph = FALSE)$eig, MCA(dozen, graph = FALSE)$eig)
  expect_fails(hushed(MCA(skipping, excl = c("NA", "n.a."), graph = FALSE)), "selection", "n.a.")
})

test_that("a lazy table leaves out the same answers", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  DBI::dbWriteTable(con, "skipping", skipping)
  fit <- function(X) hushed(MCA(X, excl = c("NA", "N/A"), graph = FALSE))[c("eig", "excl")]
  expect_equal(fit(dplyr::tbl(con, "skipping")), fit(skipping))
})

test_that("a category's own name comes before an answer", {
  X <- transform(skipping, B = replace(B, B %in% "r", "NA"))
  excluded <- function(excl) rownames(hushed(MCA(X, excl = excl, graph = FALSE))$excl$coord)
  expect_equal(excluded("NA"), "NA")
  expect_equal(excluded(NA), c("B.NA", "C.NA"))
})

test_that("an MFA takes answers for all its groups, or a list named by group", {
  X <- cbind(skipping, x = sin(1:60), z = cos(2 * 1:60))
  fit <- function(excl, group = list(one = 1:2, two = 3, three = 4:5)) {
    hushed(MFA(X, group, excl = excl, graph = FALSE))[c("eig", "quali.var")]
  }
  expect_equal(fit(c("NA", "p")), fit(list(c("B.NA", "p"), "C.NA", NULL)))
  expect_equal(fit(list(two = "N/A")), fit(list(NULL, "C_N/A", NULL)))
  expect_fails(fit("nothing"), "selection", "nothing")
  expect_fails(fit(list(two = "NA", four = "NA")), "selection", "four")
  expect_fails(fit("NA", list(1:2, 3:5)), "selection", "type")
})
