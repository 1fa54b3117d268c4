test_that("named arguments are matched by name, or refused", {
  X <- USArrests[1:10, ]
  weights <- c(Rape = 4, UrbanPop = 3, Assault = 2, Murder = 1)
  expect_equal(PCA(X, col.w = weights, graph = FALSE)$eig, PCA(X, col.w = 1:4, graph = FALSE)$eig)
  other <- stats::setNames(1:4, letters[1:4])
  expect_equal(PCA(X, col.w = other, graph = FALSE)$eig, PCA(X, col.w = 1:4, graph = FALSE)$eig)
  names(other)[1] <- "Rape"
  expect_fails(PCA(X, col.w = other, graph = FALSE), "names", "Murder")
  expect_fails(PCA(X, col.w = c(weights, Rape = 1), graph = FALSE), "names", "several")

  rows <- rev(stats::setNames(1:10, rownames(X)))
  expect_equal(svd.triplet(X, rows, weights), svd.triplet(X, 1:10, 1:4))
  groups <- list(a = c(1, 4), b = 2:3)
  expect_equal(
    MFA(X, groups, c(b = "c", a = "s"), weight.col.mfa = weights, graph = FALSE)$eig,
    MFA(X, groups, c("s", "c"), weight.col.mfa = 1:4, graph = FALSE)$eig
  )

  where <- stats::setNames(c("x", "x", "y", "y", "y"), rownames(languages))
  expect_equal(descfreq(languages, rev(where)), descfreq(languages, unname(where)))
  expect_equal(descfreq(languages, data.frame(rev(where))), descfreq(languages, unname(where)))

  whole <- MCA(expenditure, graph = FALSE)
  class <- stats::setNames(1:17 <= 9, rownames(expenditure))
  expect_equal(class_specific(whole, rev(class))$eig, class_specific(whole, 1:9)$eig)
})

test_that("neighbours are matched by names, but not by automatic row numbers", {
  chain <- structure(lapply(1:12, function(i) setdiff(c(i - 1L, i + 1L), c(0L, 13L))), class = "nb")
  moran <- function(X, neighbours) spatial_axes(PCA(X, graph = FALSE), neighbours)$eig
  right <- moran(dozen_numbers, chain)
  shuffle <- order(dozen_numbers$z)
  expect_equal(moran(dozen_numbers, structure(chain, region.id = as.character(shuffle))), right)
  touching <- `dimnames<-`(abs(outer(1:12, 1:12, "-")) == 1, list(shuffle, shuffle))
  expect_equal(moran(dozen_numbers, touching), right)

  X <- `rownames<-`(dozen_numbers, month.name)[shuffle, ]
  expect_equal(moran(X, structure(chain, region.id = month.name)), right)
  expect_equal(moran(X, stats::setNames(unclass(chain), month.name)), right)
  misspelt <- structure(chain, region.id = replace(month.name, 2, "Febuary"))
  expect_fails(moran(X, misspelt), "neighbours", "February")
})
