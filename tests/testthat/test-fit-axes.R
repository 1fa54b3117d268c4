test_that("a new method needs only its column weights and its own fields", {
  skip_if_not_installed("FactoMineR")
  ours <- grouped_analysis(iris, c(1, 1, 2, 2, 3), 3)
  theirs <- FactoMineR::MFA(iris, c(2, 2, 1), c("s", "s", "n"), ncp = 3, graph = FALSE)
  expect_equal(unname(ours$eig[1:3, ]), unname(theirs$eig[1:3, ]))
  expect_equal(unname(abs(ours$ind$coord)), unname(abs(theirs$ind$coord)))
  expect_equal(unname(ours$group$contrib), unname(theirs$group$contrib))
})
