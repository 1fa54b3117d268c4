test_that("a new method needs only its column weights and its own fields", {
  skip_if_not_installed("FactoMineR")
  # Multiple factor analysis: each group of columns is weighed by its own first eigenvalue.
  mfa <- function(X, groups, ncp) {
    data <- apply_levels(encode_source(open_source(X, as.is = FALSE), "either"))
    space <- column_space(data)
    scale <- 1 / sqrt(c(space$mean[space$categories], space$variance[space$numbers]))
    group <- c(rep(groups[data$is_factor], lengths(space$levels)), groups[!data$is_factor])
    first <- function(g) fit_columns(data, space, scale * (group == g), 1)$model$values
    weights <- 1 / vapply(seq_len(max(groups)), first, 0)
    solved <- fit_columns(data, space, scale * sqrt(weights[group]), ncp)
    contrib <- rowsum(column_contributions(solved, NULL), group)
    complete_fit("GROUPED", list(group = list(contrib = contrib)), solved, data)
  }
  ours <- mfa(iris, c(1, 1, 2, 2, 3), 3)
  theirs <- FactoMineR::MFA(iris, c(2, 2, 1), c("s", "s", "n"), ncp = 3, graph = FALSE)
  expect_equal(unname(ours$eig[1:3, ]), unname(theirs$eig[1:3, ]))
  expect_equal(unname(abs(ours$ind$coord)), unname(abs(theirs$ind$coord)))
  expect_equal(unname(ours$group$contrib), unname(theirs$group$contrib))
})
