# The regression of a fit's columns on the explanatory ones. It sees the rows only through their
# cross-products.

# All that the regression needs:
#   centre, covariance  of the explanatory columns
#   variances           of the fit's columns, unscaled
#   cross               the covariances of the first with the second. It is a function of the
#                       coefficients of some combinations, and gives a row for each of these.
#   table               the covariances of the fit's columns, or NULL if they are too many
new_products <- function(centre, covariance, variances, cross, table = NULL) {
  list(
    centre = centre, covariance = covariance, variances = variances, cross = cross, table = table
  )
}

# From one `covariance` matrix, in which the fit's columns are at `own` and the others at `other`.
tabled_products <- function(covariance, centre, own, other) {
  new_products(
    centre, covariance[other, other, drop = FALSE], diag(covariance)[own],
    function(basis) crossprod(basis, covariance[other, own, drop = FALSE]),
    covariance[own, own, drop = FALSE]
  )
}

row_cross_products <- function(cloud, terms) {
  check_table_size(column_widths(terms), what = "The explanatory variables")
  terms$weights <- cloud$masses
  centre <- column_moments(terms)$mean
  means <- utils::tail(centre, length(terms$numbers))
  own <- cloud[["rows"]]
  if (is.null(own) || !fits_in_table(own)) {
    cross <- function(basis) {
      scores <- term_scores(terms, list(term = terms$term, centre = centre), basis)
      t(cloud_covariances(cloud, scores))
    }
    return(new_products(centre, row_covariance(terms, 1, means), cloud_variances(cloud), cross))
  }
  both <- new_rows(
    own$size, c(own$factors, terms$factors), c(own$numbers, terms$numbers), own$weights
  )
  means <- c(utils::tail(cloud$centre, length(own$numbers)), means)
  covariance <- row_covariance(both, sum(own$weights %||% own$size), means)
  widths <- c(sum(level_counts(own)), sum(level_counts(terms)), length(own$numbers))
  is_own <- rep(c(TRUE, FALSE, TRUE, FALSE), c(widths, length(terms$numbers)))
  tabled_products(covariance, centre, which(is_own), which(!is_own))
}

# `counted` is the encoded count of all the columns, and `terms` names the explanatory ones.
counted_cross_products <- function(fit, counted, terms) {
  categories <- relist_like(seq_len(sum(lengths(counted$levels))), counted$levels)
  places <- function(levels, numbers) {
    place <- function(name) categories[[name]][match(levels[[name]], counted$levels[[name]])]
    numbers <- sum(lengths(categories)) + match(numbers, counted$names[!counted$is_factor])
    c(flatten(lapply(names(levels), place)), numbers)
  }
  model <- fit$model
  own <- places(model$blueprint$levels, model$blueprint$numbers)
  other <- places(counted$levels[names(terms$factors)], names(terms$numbers))
  counted$active[] <- TRUE
  space <- column_space(counted)
  slack <- 1e-8 * sqrt(space$variance[own]) + 1e-14 * abs(model$centre)
  same <- counted$size == model$rows && length(own) == length(model$centre) &&
    isTRUE(all(abs(space$mean[own] - model$centre) <= slack))
  if (!same) {
    fail("row_mismatch", c(
      "{.arg data} must hold the rows that the fit analysed, with the same weights.",
      x = if (counted$size == model$rows) {
        "The means of its columns are not the fit's."
      } else {
        "It has {big_number(counted$size)} rows, and the fit has {big_number(model$rows)}."
      }
    ))
  }
  tabled_products(column_covariance(counted), space$mean[other], own, other)
}

# The regression is on a basis: combinations of the explanatory columns that are uncorrelated and
# have unit variance, each being what a column adds to those before it. It has:
#   term, centre, covariance  of the explanatory columns
#   basis                     the coefficients of the combinations, one to a column
#   owner, given              the term of each combination, and whether that is a given one
#   effects                   the covariances of the combinations with the fit's unscaled columns
#   scale, variances          of the fit's columns
#   left                      the variances of these once the given terms are taken out
new_regression <- function(products, explanatory, scale) {
  regression <- c(list(term = explanatory$rows$term), products[c("centre", "covariance")])
  regression <- c(regression, ordered_basis(regression, names(explanatory$design$terms)))
  if (length(regression$owner) == 0) fail("no_data", "No explanatory variable varies.")
  given <- regression$owner %in% explanatory$design$given
  effects <- unname(products$cross(regression$basis))
  left <- products$variances - colSums(effects[given, , drop = FALSE]^2)
  c(regression, list(
    given = given, effects = effects, scale = unname(scale), variances = products$variances,
    left = left * (left > rounding_share * products$variances)
  ))
}

# What a subtraction leaves of a variance is rounding noise, if it is no greater a share than this.
rounding_share <- 1e-12

# The `basis` of the columns of these `terms`, taken in that order, with the `owner` of each.
ordered_basis <- function(regression, terms) {
  columns <- order(match(regression$term, terms), na.last = NA)
  # Rounding can give a constant a variance, which is next to nothing beside its square.
  floors <- 1e-28 * regression$centre[columns]^2
  covariance <- regression$covariance[columns, columns, drop = FALSE]
  found <- core_ordered_basis(covariance, floors, runtime())
  kept <- diag(found) != 0
  basis <- matrix(0, length(regression$term), sum(kept))
  basis[columns, ] <- found[, kept]
  list(basis = basis, owner = regression$term[columns][kept])
}

# The effects of the `chosen` combinations on the scaled columns. Their squares add up to inertia.
scaled_effects <- function(regression, chosen = TRUE) {
  scale_columns(regression$effects[chosen, , drop = FALSE], regression$scale)
}

# Notes the terms that add nothing, or less than their columns promise.
check_aliases <- function(regression, explanatory, log) {
  design <- explanatory$design
  terms <- names(design$terms)
  count <- function(x) tabulate(match(x, terms), length(terms))
  df <- count(regression$owner)
  promised <- count(regression$term) - terms %in% names(explanatory$rows$factors)
  note(log, "aliased", union(terms[df == 0], intersect(design$asked, design$given)))
  note(log, "partly_aliased", terms[df > 0 & df < promised & lengths(design$terms) == 1])
  if (design$explains && all(regression$given)) {
    fail("no_data", c(
      "The terms of {.arg formula} add nothing to those of {.arg given}.",
      i = "For the axes of what is left, write {.code ~ 1} as the formula."
    ))
  }
}

# The parts of the inertia, for a sample of this `size`.
inertia_split <- function(regression, size) {
  total <- sum(regression$variances * regression$scale^2)
  parts <- rowSums(scaled_effects(regression)^2)
  explained <- sum(parts[!regression$given])
  left <- sum(regression$left * regression$scale^2)
  residual <- if (left - explained > rounding_share * left) left - explained else 0
  inertia <- c(total, sum(parts[regression$given]), explained, residual)
  df <- c(size - 1, sum(regression$given), sum(!regression$given), size - 1 - length(parts))
  data.frame(
    inertia, percent = 100 * inertia / total, df,
    row.names = c("total", "given", "explained", "residual")
  )
}

# `chance(df)` is the share of the inertia that so many columns would explain by chance.
adjusted_r_squared <- function(split, chance) {
  adjusted <- function(parts) {
    free <- 1 - chance(sum(split[parts, "df"]))
    if (free > 0) 1 - (1 - sum(split[parts, "percent"]) / 100) / free else NA_real_
  }
  adjusted(c("given", "explained")) - adjusted("given")
}

# That share for rows of unequal `masses` that have these `inertias`. A row keeps one minus its
# leverage of its inertia. Over random columns, the odds of the leverages are nearly in proportion
# to the masses, and the leverages add up to the number of columns with the constant.
chance_by_leverage <- function(masses, inertias, df) {
  kept <- function(columns) {
    leverages <- function(shift) stats::plogis(log(masses) + shift)
    excess <- function(shift) sum(leverages(shift)) - columns
    shift <- stats::uniroot(excess, c(-1, 30), extendInt = "upX", tol = 1e-12)$root
    1 - leverages(shift)
  }
  if (df + 1 >= length(masses)) 1 else 1 - stats::weighted.mean(kept(df + 1) / kept(1), inertias)
}
