#' Test a constrained analysis
#'
#' Tests whether the explanatory variables explain more of the inertia than chance would: all of
#' them, each term, or each axis.
#'
#' \eqn{F} is the inertia tested over the residual inertia, each divided by its degrees of freedom.
#' The tested columns are freed of all the others and shuffled over the rows, which keep their
#' masses. Shuffling the rows' residuals instead finds too much in a CA of clumped counts whose
#' totals are unequal. The permutations follow [set.seed()].
#'
#' With `by = "terms"` each term is tested for what it adds to those before it. With `"margin"` it
#' is tested for what it adds to all the others, unless an interaction contains it. With `"axis"`
#' each axis is tested beyond those before it, and its p-value is at least theirs.
#'
#' @section Weights:
#' Frequencies act as repeated rows. Where rows have unequal masses that are not frequencies, as in
#' a CA or under sampling weights, the permutations compare each inertia with what the rows'
#' leverages and spreads lead one to expect. The test then allows for a variable that goes with the
#' masses, though it can still find too much if a handful of rows hold most of the mass.
#' A survey design that has clusters is refused.
#'
#' A fit of counts has no rows to shuffle. Its p-values come from Box's approximation by an \eqn{F}
#' distribution, which needs a large sample. It has no test of axes, blocks or sampling weights.
#'
#' @param object A result of [constrain()].
#' @param permutations A whole number. Or a matrix with an order of the active rows in each of its
#'   own rows, such as `permute::shuffleSet()` makes for series and grids.
#' @param by `NULL` for one test of the whole formula, or a string: `"terms"`, `"margin"` or
#'   `"axis"`.
#' @param blocks Groups of rows within which to shuffle: a one-sided formula of variables that the
#'   fit keeps, a data frame that is matched as in [constrain()], or a vector with a value for each
#'   row.
#' @param ... Not used.
#' @return A data frame of class `anova`, with the columns `Df`, `Inertia`, `F` and `Pr(>F)`. Its
#'   last row is the `Residual`.
#' @examples
#' cars <- PCA(mtcars[c("mpg", "qsec", "hp", "drat")], graph = FALSE)
#' built <- constrain(cars, ~ wt + factor(cyl), mtcars, given = ~am)
#' set.seed(1)
#' anova(built, by = "margin")
#' anova(built, blocks = ~am)
#' @exportS3Method stats::anova correspond_constrain
anova.correspond_constrain <- function(object, permutations = 999, by = NULL, blocks = NULL, ...) {
  fit <- check_fit(object)
  # An argument that was meant to restrict the permutations must not be passed over.
  if (...length() > 0 || is_fit(permutations)) {
    fail("argument", c(
      "{.fn anova} takes one fit, with {.arg permutations}, {.arg by} and {.arg blocks}.",
      i = "To compare two models, put the terms of the smaller in the {.arg given} of the larger."
    ))
  }
  check_fitted_scores(fit, "anova")
  by <- if (is.null(by)) "model" else check_choice(by, c("terms", "margin", "axis"))
  residual <- fit$inertia["residual", ]
  check_residual(fit)
  tests <- constrained_tests(fit, by)
  df <- vapply(tests, `[[`, 0, "df")
  inertia <- vapply(tests, `[[`, 0, "inertia")
  ratio <- ifelse(df > 0, inertia / df / (residual$inertia / residual$df), NA)
  if (length(row_sets(fit)) > 0) {
    shuffler <- new_shuffler(fit, permutations, blocks)
    p <- vapply(tests, shuffled_p_value, 0, fit, shuffler)
    how <- shuffler$description
  } else {
    check_counted_test(fit, by, blocks)
    dimensions <- fit$model$regression$dimensions
    p <- stats::pf(ratio, df * dimensions, residual$df * dimensions, lower.tail = FALSE)
    how <- "Box's approximation, from counts"
  }
  table <- data.frame(
    Df = c(df, residual$df), Inertia = c(inertia, residual$inertia), F = c(ratio, NA),
    `Pr(>F)` = c(if (by == "axis") cummax(p) else p, NA),
    row.names = make.unique(c(names(tests), "Residual")), check.names = FALSE
  )
  heading <- paste0(fit_method(fit)$title, "\n", test_subjects[[by]], ": ", how, "\n")
  structure(table, heading = heading, class = c("anova", "data.frame"))
}

check_residual <- function(fit) {
  if (fit$inertia["residual", "df"] < 1 || fit$inertia["residual", "inertia"] == 0) {
    fail("no_data", "The terms explain everything, so there is no residual to test them against.")
  }
}

test_subjects <- c(
  model = "The whole formula", terms = "Each term after those before it",
  margin = "Each term after all the others", axis = "Each axis after those before it"
)

# A test of some combinations of a basis, beyond all its others. The basis is the regression's
# times the matrix `turn`, and `tested` flags its combinations. A test of an axis looks only at the
# `first` eigenvalue of what these explain.
new_test <- function(regression, turn, tested, first = FALSE) {
  effects <- crossprod(turn, scaled_effects(regression))
  parts <- rowSums(effects^2)[tested]
  list(
    basis = regression$basis %*% turn, effects = effects, tested = tested, first = first,
    df = if (first) 1 else length(parts), inertia = if (first) parts[1] else sum(parts)
  )
}

# A named list of the tests that `by` asks for.
constrained_tests <- function(fit, by) {
  regression <- fit$model$regression
  free <- !regression$given
  same <- diag(length(free))
  terms <- stats::setNames(nm = shown_terms(regression))
  switch(by,
    model = list(Model = new_test(regression, same, free)),
    terms = lapply(terms, function(term) new_test(regression, same, regression$owner == term)),
    margin = lapply(outermost_terms(fit, terms), function(term) {
      last <- ordered_basis(regression, c(setdiff(regression$owner, term), term))
      turn <- crossprod(regression$basis, regression$covariance %*% last$basis)
      new_test(regression, turn, last$owner == term)
    }),
    axis = {
      turn <- same
      turn[free, free] <- svd(scaled_effects(regression, free), nu = sum(free), nv = 0)$u
      axes <- stats::setNames(seq_len(nrow(fit$eig)), axis_names(nrow(fit$eig)))
      lapply(axes, function(axis) new_test(regression, turn, cumsum(free) >= axis, first = TRUE))
    }
  )
}

# Those of the `terms` that no other contains.
outermost_terms <- function(fit, terms) {
  variables <- fit$model$explanatory$design$terms[terms]
  Filter(function(term) {
    sum(vapply(variables, function(other) all(variables[[term]] %in% other), NA)) == 1
  }, terms)
}

check_counted_test <- function(fit, by, blocks) {
  needs <- c(
    "A test of axes" = by == "axis", "A test within blocks" = !is.null(blocks),
    "A test under sampling weights" = is_complex(fit_weighting(fit))
  )
  if (any(needs)) {
    fail("no_rows", c(
      "{names(which(needs))[1]} needs rows to shuffle, and this fit was made from counts.",
      i = "Make the fit from a data frame, or from a random sample of the rows."
    ))
  }
}
