#' Test supplementary numbers against a plane
#'
#' Regresses each supplementary number on the rows' coordinates on two axes, as `vegan::envfit()`
#' does. `plot(fit, arrows = TRUE)` draws the result on the map of rows.
#'
#' The statistic is the share \eqn{R^2} of the number's variance that the axes explain, under the
#' rows' weights or masses. Its p-value comes from permuting the number's values over the rows, from
#' a fixed seed that leaves R's random numbers alone. With frequencies, sampling weights or a design
#' the rows cannot be permuted. Then, and with more than 5,000 rows or no permutations, it comes
#' from the regression's F test, corrected for the weights as in [supplement()]. Each number is
#' regressed over the rows that have it.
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
  variables <- supplementary_number_names(fit, "argument")
  if (!keeps_numbers(fit, variables)) {
    fail("no_rows", c(
      "This fit does not keep its supplementary numbers row by row, and the test needs them.",
      i = "Fit it on a data frame."
    ))
  }
  plane <- plane_regressions(fit, variables, axes, permutations)
  data.frame(
    variable = variables, with_names(unit_rows(plane$slopes), NULL, fit_axes(fit)[axes]),
    r.squared = plane$explained, p.value = plane$p.value, row.names = NULL, check.names = FALSE
  )
}

# If the fit has none, the error is of this `kind`.
supplementary_number_names <- function(fit, kind) {
  fields <- point_sets(fit, "number", "supplementary")
  if (length(fields) == 0) {
    fail(kind, c(
      "This fit has no supplementary numeric variable.",
      i = "Name some in {.arg quanti.sup}, or add them with {.fn supplement}."
    ))
  }
  flatten(lapply(fields, function(field) rownames(fit[[field]]$coord)))
}

keeps_numbers <- function(fit, variables) {
  length(row_sets(fit, "active")) > 0 && all(variables %in% colnames(fit_data(fit)))
}

unit_rows <- function(x) x * reciprocal(sqrt(rowSums(x^2)))

# For each of some numbers: a row of `slopes` on the axes, the share of its variance that is
# `explained`, and the `p.value` of that.
new_regressions <- function(slopes, explained, p.value = NULL) {
  list(slopes = slopes, explained = explained, p.value = p.value)
}

# The regressions of the supplementary `variables` on the rows' coordinates.
plane_regressions <- function(fit, variables, axes, permutations = 999) {
  values <- lapply(active_columns(fit, variables), as.double)
  coord <- unname(fit_rows(fit)$coord[, axes, drop = FALSE])
  weights <- fit_weights(fit)
  permuted <- (has_counts(fit) || is.null(weights)) && permutations > 0 && nrow(coord) <= 5000
  each <- lapply(unname(values), function(x) {
    known <- !is.na(x)
    masses <- proportions(weights[known] %||% rep(1, sum(known)))
    # Each number has the same draws, so its p-value does not depend on the others.
    with_private_seed(
      regress_number(x[known], coord[known, , drop = FALSE], masses, permuted * permutations)
    )
  })
  part <- function(name) lapply(each, `[[`, name)
  explained <- flatten(part("explained"))
  p <- if (permuted) flatten(part("p.value")) else plane_f_test(fit, values, coord, explained)
  new_regressions(do.call(rbind, part("slopes")), explained, p)
}

# The `masses` add up to 1. They stay with their rows while the values `x` are permuted.
regress_number <- function(x, coord, masses, permutations) {
  centred <- function(x) sqrt(masses) * (x - sum(masses * x))
  axes <- qr(matrix(apply(coord, 2, centred), length(x), ncol(coord)))
  basis <- qr.Q(axes)[, seq_len(axes$rank), drop = FALSE]
  # Without this a constant would be left with rounding errors to explain.
  x <- x - x[1]
  explained <- function(x) {
    x <- centred(x)
    divide(sum(crossprod(x, basis)^2), sum(x^2))
  }
  chance <- vapply(seq_len(permutations), function(i) explained(x[sample.int(length(x))]), 0)
  slopes <- qr.coef(axes, centred(x))
  new_regressions(
    replace(slopes, is.na(slopes), 0), explained(x),
    (1 + sum(chance >= explained(x) - 1e-10)) / (1 + permutations)
  )
}

# Rao and Scott's correction takes the mean of the axes' design effects, and allows for any gap
# between them.
plane_f_test <- function(fit, values, coord, explained) {
  tested <- explained > 0
  p <- rep(1, length(values))
  if (!any(tested)) {
    return(p)
  }
  data <- encode_for_tests(fit, values[tested])
  effect <- link_effects(data, rep(TRUE, sum(tested)), matrix_columns(coord))$numbers
  inflation <- 1 / matrix(effect$rate, sum(tested), ncol(coord))
  effect$rate <- 1 / rowMeans(inflation)
  effect$spread <- rowMeans(inflation)^2 / rowMeans(inflation^2)
  test <- explained_test(explained[tested], ncol(coord), data$moments$weight, effect)
  replace(p, tested, exp(test$log_p))
}
