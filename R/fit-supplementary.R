# Supplementary variables on the axes of a fit. The fitting functions and supplement() share this
# path; each method says through a generic how its blocks are laid out.

# `data` is encoded on the fit's rows, and its columns that are not active are added.
add_supplementary <- function(fit, data) {
  factors <- !data$active & data$is_factor
  numbers <- !data$active & !data$is_factor
  blocks <- list()
  if (any(factors)) {
    groups <- category_groups(fit, data)
    blocks$quali.sup <- stack_blocks(fit[["quali.sup"]], category_block(fit, groups))
    fit <- index_supplementary(fit, data, groups$names)
  }
  if (any(numbers)) {
    note(data$log, "centred", names(Filter(anyNA, data$columns[numbers])))
    block <- number_block(fit, axis_correlations(fit, data), number_spreads(data, numbers))
    blocks$quanti.sup <- stack_blocks(fit[["quanti.sup"]], block)
  }
  set_fields(fit, blocks, field_order(fit))
}

index_supplementary <- function(fit, data, names) {
  index <- new_category_index(data, !data$active[data$is_factor], names, "supplementary")
  fit$model$categories <- stack_blocks(fit$model$categories, index)
  fit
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

category_groups <- function(fit, data) {
  chosen <- !data$active[data$is_factor]
  coord <- fit_rows(fit)$coord
  rows <- data_rows(data, !data$active & data$is_factor)
  counts <- flatten(data$counts[chosen])
  sums <- core_centred_sums(rows, numeric(length(counts)), coord, runtime())
  colnames(sums) <- colnames(coord)
  c(new_groups(fit, data, sums / counts), list(rows = rows))
}

# The supplementary categories of `data`, given their `means` on the axes.
new_groups <- function(fit, data, means) {
  chosen <- !data$active[data$is_factor]
  counts <- flatten(data$counts[chosen])
  share <- counts / data$total
  variable <- owners(data$levels[chosen])
  names <- supplementary_names(fit, data$levels[chosen], data$labels[chosen])
  rownames(means) <- names
  # Rows without an answer, if they have no category, still count as a group in eta2.
  unanswered <- 1 - drop(sum_by_variable(share, variable))
  unanswered[unanswered < 1e-12] <- 0
  between <- sum_by_variable(share * means^2, variable) +
    divide(sum_by_variable(share * means, variable)^2, unanswered)
  values <- axis_variances(fit)
  list(
    names = names, counts = counts, share = share, total = data$total, means = means,
    standard = scale_columns(means, reciprocal(sqrt(values))),
    test_factor = test_factor(share, data$total), eta2 = scale_columns(between, reciprocal(values))
  )
}

# A missing value counts as its variable's mean.
number_spreads <- function(data, chosen) {
  moments <- lapply(data$moments, `[`, chosen[!data$is_factor])
  sqrt(moments$variance * moments$weight / data$total)
}

axis_correlations <- function(fit, data) {
  chosen <- !data$active & !data$is_factor
  coord <- fit_rows(fit)$coord
  means <- data$moments$mean[chosen[!data$is_factor]]
  sums <- core_centred_sums(data_rows(data, chosen), means, coord, runtime())
  spreads <- number_spreads(data, chosen)
  correlations <- scale_columns(
    sums / (data$total * spreads), reciprocal(sqrt(axis_variances(fit)))
  )
  with_names(correlations, names(spreads), colnames(coord))
}

# `labels` are the levels as call$X shows them, where they differ.
supplementary_names <- function(fit, levels, labels) UseMethod("supplementary_names")

#' @export
supplementary_names.default <- function(fit, levels, labels) {
  taken <- fit$model$categories$level
  display_names(labels %||% stored_labels(levels, taken), several = TRUE)
}

category_block <- function(fit, groups) UseMethod("category_block")

#' @export
category_block.default <- function(fit, groups) {
  list(coord = groups$means, v.test = groups$standard * groups$test_factor, eta2 = groups$eta2)
}

number_block <- function(fit, correlations, spreads) UseMethod("number_block")

#' @export
number_block.default <- function(fit, correlations, spreads) {
  list(coord = correlations, cos2 = correlations^2)
}

field_order <- function(fit) UseMethod("field_order")

#' @export
field_order.default <- function(fit) names(fit)

# Positions of the supplementary columns, or NULL if there are none.
supplementary_columns <- function(data, factors) {
  columns <- unname(which(!data$active & data$is_factor == factors))
  if (length(columns) > 0) columns
}
