# Supplementary variables on the axes of a fit. The fitting functions and supplement() share this
# path. By default they are laid out as in a PCA; a method may say otherwise through the generics.

# `data` is encoded on the fit's rows, and its columns that are not active are added. `loadings`
# take the fit's centred columns to its axes.
add_supplementary <- function(fit, data, loadings = fit$model$vectors * fit$model$scale) {
  factors <- !data$active & data$is_factor
  numbers <- !data$active & !data$is_factor
  blocks <- list()
  if (any(factors)) {
    groups <- category_groups(fit, data, factors, loadings)
    blocks$quali.sup <- stack_blocks(fit[["quali.sup"]], category_block(fit, groups))
    index <- new_category_index(data, factors[data$is_factor], groups$names, "supplementary")
    fit$model$categories <- stack_blocks(fit$model$categories, index)
  }
  if (any(numbers)) {
    note(data$log, "centred", incomplete_numbers(data, numbers))
    block <- number_block(
      fit, axis_correlations(fit, data, loadings), number_spreads(data, numbers)
    )
    blocks$quanti.sup <- stack_blocks(fit[["quanti.sup"]], block)
  }
  set_fields(fit, blocks, fit_traits(fit)$fields)
}

stack_blocks <- function(old, new) {
  if (is.null(old)) {
    return(new)
  }
  Map(function(old, new) if (is.matrix(old)) rbind(old, new) else c(old, new), old, new[names(old)])
}

# The variances of the rows' coordinates, which Burt's eigenvalues are not.
axis_variances <- function(fit) {
  fit$model[["values"]] %||% fit$eig[seq_len(ncol(fit_rows(fit)$coord)), 1]
}

# What any method's block of the `chosen` categories is made from.
category_groups <- function(fit, data, chosen, loadings) {
  levels <- data$levels[chosen[data$is_factor]]
  counts <- category_counts(data, chosen)
  share <- counts / data$total
  variable <- owners(levels)
  names <- supplementary_names(fit, levels, data$labels[chosen[data$is_factor]])
  means <- category_means(data, chosen, fit_rows(fit)$coord, loadings)
  means <- with_names(means, names, fit_axes(fit))
  # Rows without an answer, if they have no category, still count as a group in eta2.
  unanswered <- 1 - drop(sum_by_variable(share, variable))
  unanswered[unanswered < 1e-12] <- 0
  between <- sum_by_variable(share * means^2, variable) +
    divide(sum_by_variable(share * means, variable)^2, unanswered)
  values <- axis_variances(fit)
  standard <- scale_columns(means, reciprocal(sqrt(values)))
  list(
    data = data, chosen = chosen, names = names, share = share, means = means, standard = standard,
    v.test = category_test_values(standard, data, chosen, fit_rows(fit)$coord, loadings),
    eta2 = scale_columns(between, reciprocal(values))
  )
}

group_distances <- function(fit, groups) {
  category_distances(groups$data, groups$chosen, fit$model, training_rows(fit))
}

axis_correlations <- function(fit, data, loadings = NULL) {
  chosen <- !data$active & !data$is_factor
  sums <- number_score_sums(data, chosen, fit_rows(fit)$coord, loadings)
  spreads <- number_spreads(data, chosen)
  correlations <- scale_columns(
    sums / (data$total * spreads), reciprocal(sqrt(axis_variances(fit)))
  )
  with_names(correlations, names(spreads), fit_axes(fit))
}

# `labels` are the levels as call$X shows them, where they differ.
supplementary_names <- function(fit, levels, labels) UseMethod("supplementary_names")

# Labels that could be taken for row numbers get their variable's name too.
#' @export
supplementary_names.default <- function(fit, levels, labels) {
  flat <- as.character(flatten(levels))
  row_numbers <- flat[grepl("^[1-9][0-9]*$", flat)]
  row_numbers <- row_numbers[as.numeric(row_numbers) <= max(nrow(fit$call$X), fit$model[["rows"]])]
  labels <- stored_labels(levels, c(row_numbers, fit$model$categories$level))
  terse <- vapply(labels, function(x) x[1] %in% yes_no, NA)
  labels[terse] <- Map(paste, names(labels)[terse], labels[terse], sep = ".")
  flatten(labels)
}

# The names that an MCA would give, for the methods that follow it loosely.
prefixed_names <- function(fit, levels, labels = NULL) {
  display_names(labels %||% stored_labels(levels, fit$model$categories$level), several = TRUE)
}

category_block <- function(fit, groups) UseMethod("category_block")

#' @export
category_block.default <- function(fit, groups) {
  mean_point_block(groups, group_distances(fit, groups))
}

mean_point_block <- function(groups, distances) {
  list(
    coord = groups$means, cos2 = divide(groups$means^2, distances), v.test = groups$v.test,
    dist = stats::setNames(sqrt(distances), groups$names), eta2 = groups$eta2
  )
}

number_block <- function(fit, correlations, spreads) UseMethod("number_block")

#' @export
number_block.default <- function(fit, correlations, spreads) {
  list(coord = correlations, cor = correlations, cos2 = correlations^2)[fit_traits(fit)$numbers]
}

# Describes in the fit's call the supplementary columns of `data`, which lie at `positions` there.
record_variables <- function(fit, data, positions) UseMethod("record_variables")

#' @export
record_variables.default <- function(fit, data, positions) {
  for (role in c("quali.sup", "quanti.sup")) {
    chosen <- !data$active & data$is_factor == (role == "quali.sup")
    if (any(chosen)) fit$call[[role]] <- c(fit$call[[role]], positions[chosen])
  }
  fit
}
