#' Test supplementary numbers against a plane
#'
#' Regresses each supplementary number on the rows' coordinates on two axes, as `vegan::envfit()`
#' does. `plot(fit, arrows = TRUE)` draws the result on the map of rows.
#'
#' The statistic is the share \eqn{R^2} of the number's variance that the axes explain, under the
#' rows' weights or masses. Its p-value comes from permuting the number's values over the rows, from
#' a fixed seed that leaves R's random numbers alone. With frequencies, sampling weights or a design
#' the rows cannot be permuted. Then, and with more than 5,000 rows or no permutations, it comes
#' from the regression's F test, corrected for the weights as in [supplement()]. A missing value
#' counts as the mean, and is not permuted.
#'
#' Where rows have unequal masses, vegan's \eqn{R^2} can differ from the weighted regression's in
#' the third or fourth decimal.
#'
#' @param fit A fit that has axes, rows, and numbers from `quanti.sup` or [supplement()].
#' @param axes Whole numbers: the axes of the plane, or any others to test together.
#' @param permutations Whole number. How many permutations to draw.
#' @return A data frame with a row for each number: the `variable`; a column for each axis, with the
#'   direction of unit length in which the number grows fastest among the rows' coordinates;
#'   `r.squared` and `p.value`.
#' @examples
#' fit <- PCA(mtcars[c("disp", "hp", "drat", "wt", "mpg", "qsec")], quanti.sup = 5:6, graph = FALSE)
#' test_plane(fit)
#' plot(fit, arrows = TRUE)
#' @export
test_plane <- function(fit, axes = c(1, 2), permutations = 999) {
  check_required()
  fit <- check_axes(fit)
  if (missing(axes)) axes <- seq_len(min(2, axis_count(fit)))
  axes <- chosen_axes(axes, axis_count(fit))
  permutations <- check_count(permutations, 0)
  correlations <- supplementary_correlations(fit, "argument")[, axes, drop = FALSE]
  if (!keeps_numbers(fit, rownames(correlations))) {
    fail("no_rows", c(
      "This fit does not keep its supplementary numbers row by row, and the test needs them.",
      i = "Fit it on a data frame."
    ))
  }
  plane <- plane_regression(fit, correlations, axes)
  data.frame(
    variable = rownames(correlations), with_names(plane$directions, NULL, fit_axes(fit)[axes]),
    r.squared = plane$explained, p.value = plane_p_values(fit, plane, permutations),
    row.names = NULL, check.names = FALSE
  )
}

# The correlations of all supplementary numbers with the axes. If there is none, the error is of
# this `kind`.
supplementary_correlations <- function(fit, kind) {
  blocks <- unname(unclass(fit)[point_sets(fit, "number", "supplementary")])
  if (length(blocks) == 0) {
    fail(kind, c(
      "This fit has no supplementary numeric variable.",
      i = "Name some in {.arg quanti.sup}, or add them with {.fn supplement}."
    ))
  }
  do.call(rbind, lapply(blocks, function(block) block[["cor"]] %||% block$coord))
}

# The regression of some numbers on the `axes`, from their `correlations` with these. `spreads` are
# the standard deviations of the rows, as they are drawn. The result has
#   variables, axes   what was regressed on what
#   directions        for each number, the unit vector along which it grows fastest
#   explained         the share of its variance that the axes explain
#   whitening         the matrix that takes the rows' coordinates to uncorrelated, standard ones
plane_regression <- function(fit, correlations, axes, spreads = sqrt(axis_variances(fit)[axes])) {
  standardising <- reciprocal(sqrt(axis_variances(fit)[axes]))
  # Joint and spatial axes are correlated with each other.
  between <- diag(length(axes))
  if (length(row_sets(fit, "active")) > 0) {
    coord <- scale_columns(fit_rows(fit)$coord[, axes, drop = FALSE], standardising)
    between <- crossprod(coord * sqrt(row_masses(fit)))
  }
  # The symmetric root leaves axes that are uncorrelated as they are.
  parts <- eigen(between, symmetric = TRUE)
  sizes <- sqrt(reciprocal(parts$values * (parts$values > 1e-10)))
  root <- tcrossprod(scale_columns(parts$vectors, sizes), parts$vectors)
  slopes <- scale_columns(correlations %*% tcrossprod(root), reciprocal(spreads))
  list(
    variables = rownames(correlations), axes = axes,
    directions = slopes * reciprocal(sqrt(rowSums(slopes^2))),
    explained = unname(rowSums((correlations %*% root)^2)), whitening = root * standardising
  )
}

row_masses <- function(fit) proportions(fit_weights(fit) %||% rep(1, nrow(fit_rows(fit)$coord)))

keeps_numbers <- function(fit, variables) {
  length(row_sets(fit, "active")) > 0 && all(variables %in% colnames(fit_data(fit)))
}

# The values of these `variables` on the active rows, as a list.
active_values <- function(fit, variables) {
  table <- fit_data(fit)
  rows <- if (has_counts(fit)) {
    match(rownames(fit_rows(fit)$coord), rownames(table))
  } else {
    setdiff(seq_len(nrow(table)), supplementary_rows(fit))
  }
  lapply(stats::setNames(nm = variables), function(name) as.double(table[rows, name]))
}

# `plane` is made by plane_regression().
plane_p_values <- function(fit, plane, permutations = 999) {
  values <- active_values(fit, plane$variables)
  standard <- fit_rows(fit)$coord[, plane$axes, drop = FALSE] %*% plane$whitening
  exchangeable <- has_counts(fit) || is.null(fit_weights(fit))
  if (!exchangeable || permutations == 0 || nrow(standard) > 5000) {
    return(plane_f_test(fit, values, standard, plane$explained))
  }
  masses <- row_masses(fit)
  # Each number has the same draws, so its p-value does not depend on the others.
  unname(vapply(values, function(x) {
    with_private_seed(permuted_p_value(x, standard, masses, permutations))
  }, 0))
}

permuted_p_value <- function(x, standard, masses, permutations) {
  known <- which(!is.na(x))
  x <- x[known] - mean(x[known])
  weighted <- masses[known] * standard[known, , drop = FALSE]
  masses <- masses[known]
  explained <- function(x) {
    x <- x - sum(masses * x) / sum(masses)
    divide(sum(crossprod(x, weighted)^2), sum(masses * x^2))
  }
  chance <- vapply(seq_len(permutations), function(i) explained(x[sample.int(length(x))]), 0)
  (1 + sum(chance >= explained(x) - 1e-10)) / (1 + permutations)
}

# Rao and Scott's correction takes the mean of the axes' design effects, and allows for any gap
# between them.
plane_f_test <- function(fit, values, coord, explained) {
  tested <- explained > 0
  p <- rep(1, length(values))
  if (!any(tested)) {
    return(p)
  }
  frame <- read_frame(new_data_frame(values[tested], nrow(coord)), as.is = TRUE, cases = FALSE)
  data <- apply_levels(inspect_data(
    with_fit_weights(frame, fit), "either",
    keep_rows = TRUE, label_rows = FALSE, need_active = FALSE
  ))
  effect <- link_effects(data, rep(TRUE, sum(tested)), matrix_columns(coord))$numbers
  inflation <- 1 / matrix(effect$rate, sum(tested), ncol(coord))
  effect$rate <- 1 / rowMeans(inflation)
  effect$spread <- rowMeans(inflation)^2 / rowMeans(inflation^2)
  test <- explained_test(explained[tested], ncol(coord), data$moments$weight, effect)
  replace(p, tested, exp(test$log_p))
}
