# What a rotation does to each part of a fit. A `turn` is made by new_turn().

with_turned_axes <- function(fit, turn) {
  for (field in point_sets(fit, c("individual", "category", "number"))) {
    fit[[field]] <- turned_block(fit[[field]], set_of(fit, field), turn)
  }
  fit$eig <- turned_variances(fit$eig, turn)
  fit$svd$vs[turn$axes] <- sqrt(turn$after[turn$axes])
  if (!is.null(fit$svd[["U"]])) fit$svd$U <- turned(fit$svd$U, turn$rotation)
  # The rows' coordinates times V still rebuild the table.
  fit$svd$V <- turned(fit$svd$V, t(solve(turn$principal)))
  fit$svd$rotation <- fit$model$rotation <- turn$rotation
  fit$model$vectors <- turned(fit$model$vectors, turn$principal)
  fit$model$values <- turn$after
  fit$model$rotated_axes <- turn$axes
  fit$model$method <- rotated_method(fit_method(fit), turn$axes)
  class(fit) <- axes_classes(fit$model$method)
  validate_axes(fit)
}

turned <- function(x, by) `dimnames<-`(x %*% by, dimnames(x))

rotated_method <- function(method, axes) {
  numbers <- if (length(axes) > 2 && all(diff(axes) == 1)) {
    paste(min(axes), "to", max(axes))
  } else {
    paste(toString(axes[-length(axes)]), "and", max(axes))
  }
  method$title <- paste0(method$title, ", with axes ", numbers, " rotated by varimax")
  method$subclass <- "correspond_rotated"
  method$nested <- FALSE
  method$refit <- new_refit(
    refusal = "Its axes are rotated. Use the fit as it was before rotate_axes()."
  )
  method
}

turned_variances <- function(eig, turn) {
  axes <- turn$axes
  eig <- eig[, 1:3, drop = FALSE]
  eig[axes, 2] <- turn$after[axes] * eig[1, 2] / eig[1, 1]
  eig[axes, 1] <- turn$after[axes]
  eig[, 3] <- cumsum(eig[, 2])
  colnames(eig)[1] <- "variance"
  eig
}

turned_block <- function(block, set, turn) {
  before <- block
  by <- if (set$placed %in% c("projection", "mean")) turn$principal else turn$rotation
  for (name in intersect(c("coord", "cor", "v.test"), names(block))) {
    block[[name]] <- turned(block[[name]], if (name == "coord") by else turn$rotation)
  }
  if (!is.null(block[["cos2"]])) block$cos2 <- shared_out(block$cos2, block$coord^2, turn$axes)
  if (!is.null(block[["contrib"]])) {
    # A contribution is a square: of a row's standard coordinate, or of a loading over its axis's
    # standard deviation.
    is_row <- set$kind == "individual"
    roots <- sign(before$coord) * sqrt(before$contrib)
    if (!is_row) roots <- scale_columns(roots, sqrt(turn$before))
    squares <- turned(roots, turn$rotation)^2
    block$contrib[] <- if (is_row) squares else scale_columns(squares, reciprocal(turn$after))
  }
  block
}

# Each point's total of `x` over the `axes`, shared among them in proportion to its `sizes`.
shared_out <- function(x, sizes, axes) {
  sizes <- sizes[, axes, drop = FALSE]
  x[, axes] <- sizes * divide(rowSums(x[, axes, drop = FALSE]), rowSums(sizes))
  x
}

# Renews what does not simply turn with the axes.
with_rotated_tests <- function(fit) {
  index <- category_index(fit)
  fields <- point_sets(fit, "category")
  if (length(fields) > 0) {
    links <- if (has_weighted_tests(fit)) counted_links(fit, index) else derived_links(fit, index)
    for (field in fields) {
      fit[[field]]$v.test[] <- links$v.test[category_places(fit, field), ]
      ratios <- rownames(fit[[field]][["eta2"]])
      if (!is.null(ratios)) fit[[field]]$eta2[] <- links$eta2[ratios, ]
    }
  }
  if (!is.null(fit[["tests"]])) fit <- with_tests_again(fit)
  if (inherits(fit, "FAMD")) fit$var <- rotated_variables(fit)
  fit
}

# The `v.test` of every category in the `index`, and the `eta2` of their variables. Without sampling
# weights a test value is a standard mean times a factor, which tells the category's share.
derived_links <- function(fit, index) {
  standard <- v.test <- matrix(0, nrow(index), axis_count(fit))
  for (field in point_sets(fit, "category")) {
    at <- category_places(fit, field)
    v.test[at, ] <- fit[[field]]$v.test
    standard[at, ] <- scale_columns(
      category_mean_points(fit, field), reciprocal(sqrt(axis_variances(fit)))
    )
  }
  size <- fit_input(fit)$weighting$size %||% fit$model$rows
  odds <- divide(rowSums(v.test^2), rowSums(standard^2) * (size - 1))
  list(v.test = v.test, eta2 = correlation_ratios(standard, odds / (1 + odds), index$variable))
}

# The same from the rows. Each factor's levels are replaced by their places in the `index`.
counted_links <- function(fit, index) {
  variables <- unique(index$variable)
  columns <- Map(function(x, variable) {
    own <- which(index$variable == variable)
    factor(own[match(input_levels(fit, variable), index$level[own])][as.integer(x)], own)
  }, active_columns(fit, variables), variables)
  data <- encode_for_tests(fit, columns)
  groups <- category_groups(fit, data, data$is_factor, NULL)
  v.test <- matrix(0, nrow(index), axis_count(fit))
  v.test[as.integer(flatten(data$levels)), ] <- groups$v.test
  list(v.test = v.test, eta2 = groups$eta2)
}

# The tests of supplement(). Its correlations are over the rows that have each number, on which the
# axes may be correlated, so they are counted again too.
with_tests_again <- function(fit) {
  data <- encode_for_tests(fit, active_columns(fit, unique(fit$tests$variable)))
  correlations <- if (!all(data$is_factor)) complete_correlations(fit, data)
  if (!is.null(correlations)) {
    block <- number_block(fit, correlations, number_spreads(data, !data$is_factor))
    for (name in names(block)) fit$quanti.sup[[name]][rownames(correlations), ] <- block[[name]]
  }
  fit$tests <- axis_tests(fit, data, correlations)
  fit
}

# A FAMD's variables lie at their squared correlations or correlation ratios.
rotated_variables <- function(fit) {
  block <- fit$var
  axes <- fit$model$rotated_axes
  levels <- fit$model$blueprint$levels
  factors <- if (length(levels) > 0) sum_by_variable(fit$quali.var$contrib, owners(levels))
  block$contrib[] <- rbind(fit[["quanti.var"]]$contrib, factors)
  block$coord[] <- scale_columns(block$contrib, axis_variances(fit) / 100)
  # A variable's cos2 is its squared coordinate over its degrees of freedom.
  cos2 <- function(coord, before, cos2) {
    coord^2 * divide(rowSums(cos2[, axes, drop = FALSE]), rowSums(before[, axes, drop = FALSE]^2))
  }
  block$cos2[] <- cos2(block$coord, fit$var$coord, block$cos2)
  if (!is.null(block[["coord.sup"]])) {
    block$coord.sup[] <- rbind(fit[["quanti.sup"]]$cos2, fit[["quali.sup"]]$eta2)
    block$cos2.sup[] <- cos2(block$coord.sup, fit$var$coord.sup, block$cos2.sup)
  }
  block
}
