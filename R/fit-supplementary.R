# Supplementary variables on the axes of a fit. The fitting functions and supplement() share this
# path. The method's sets `quali.sup` and `quanti.sup` say how they are placed and what is shown.

# `data` is encoded on the fit's rows, and its columns that are not active are added. `loadings`
# take the fit's centred columns to its axes. Unless the numbers' `correlations` are given, a
# missing value counts as the mean.
add_supplementary <- function(fit, data, loadings = fit$model$vectors * fit$model$scale,
                              correlations = NULL) {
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
    if (is.null(correlations)) note(data$log, "centred", incomplete_numbers(data, numbers))
    correlations <- correlations %||% axis_correlations(fit, data, loadings)
    block <- number_block(fit, correlations, number_spreads(data, numbers))
    blocks$quanti.sup <- stack_blocks(fit[["quanti.sup"]], block)
  }
  set_fields(fit, blocks, fit_method(fit)$layout$fields)
}

stack_blocks <- function(old, new) {
  if (is.null(old)) {
    return(new)
  }
  Map(function(old, new) if (is.matrix(old)) rbind(old, new) else c(old, new), old, new[names(old)])
}

# What any method's block of the `chosen` categories is made from.
category_groups <- function(fit, data, chosen, loadings) {
  levels <- data$levels[chosen[data$is_factor]]
  counts <- category_counts(data, chosen)
  share <- counts / data$total
  names <- supplementary_names(fit, levels, data$labels[chosen[data$is_factor]])
  means <- category_means(data, chosen, fit_rows(fit)$coord, loadings)
  means <- with_names(means, names, fit_axes(fit))
  standard <- scale_columns(means, reciprocal(sqrt(axis_variances(fit))))
  list(
    data = data, chosen = chosen, names = names, share = share, means = means, standard = standard,
    v.test = category_test_values(standard, data, chosen, fit_rows(fit)$coord, loadings),
    eta2 = correlation_ratios(standard, share, owners(levels))
  )
}

# For each `variable`, from its categories' `standard` means and their `share` of the rows. Rows
# without an answer, if they have no category, still count as a group.
correlation_ratios <- function(standard, share, variable) {
  unanswered <- 1 - drop(sum_by_variable(share, variable))
  unanswered[unanswered < 1e-12] <- 0
  sum_by_variable(share * standard^2, variable) +
    divide(sum_by_variable(share * standard, variable)^2, unanswered)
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

# FactoMineR has a rule for each method. `labels` are the levels as the fit's data show them, where
# the two differ.
supplementary_names <- function(fit, levels, labels) {
  taken <- fit$model$categories$level
  switch(fit_method(fit)$layout$naming,
    ca = paste0(owners(levels), ".", flatten(levels)),
    mca = display_names(labels, several = length(labels) + NROW(fit[["quali.sup"]]$eta2) > 1),
    pca = pca_names(levels, taken, max(nrow(fit_data(fit)), fit$model[["rows"]])),
    labels = display_names(labels %||% stored_labels(levels, taken), several = TRUE),
    levels = display_names(stored_labels(levels, taken), several = TRUE)
  )
}

# A label that could be taken for the number of one of the `rows` gets its variable's name too.
pca_names <- function(levels, taken, rows) {
  flat <- as.character(flatten(levels))
  numbers <- flat[grepl("^[1-9][0-9]*$", flat)]
  labels <- stored_labels(levels, c(numbers[as.numeric(numbers) <= rows], taken))
  terse <- vapply(labels, function(x) x[1] %in% yes_no, NA)
  labels[terse] <- Map(paste, names(labels)[terse], labels[terse], sep = ".")
  flatten(labels)
}

# `groups` are made by category_groups().
category_block <- function(fit, groups) {
  set <- set_of(fit, "quali.sup")
  is_standard <- set$placed == "standard"
  coord <- if (is_standard) groups$standard else groups$means
  block <- list(coord = coord, v.test = groups$v.test, eta2 = groups$eta2)
  if ("cos2" %in% set$measures) {
    distances <- if (is_standard) 1 / groups$share - 1 else group_distances(fit, groups)
    block$cos2 <- divide(coord^2, distances)
    block$dist <- stats::setNames(sqrt(distances), groups$names)
  }
  block[set$measures]
}

# The squared distances of the groups' mean points from the centre, over all possible axes.
group_distances <- function(fit, groups) UseMethod("group_distances")

#' @export
group_distances.correspond_axes <- function(fit, groups) {
  if (has_counts(fit)) {
    return(summed_profile_distances(fit, groups))
  }
  category_distances(groups$data, groups$chosen, fit$model, training_rows(fit))
}

number_block <- function(fit, correlations, spreads) {
  set <- set_of(fit, "quanti.sup")
  # FactoMineR's CA names the axes of this one table differently.
  if (has_counts(fit)) colnames(correlations) <- axis_names(ncol(correlations), ".")
  coord <- if (set$placed == "covariance") correlations * spreads else correlations
  list(coord = coord, cor = correlations, cos2 = correlations^2)[set$measures]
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
