# What methods need from encoded data, taken from the rows where there are some and that is cheaper,
# and otherwise from the table. `chosen` flags columns.

level_counts <- function(rows) lengths(lapply(rows$factors, attr, "levels"))

column_widths <- function(rows) c(level_counts(rows), vapply(rows$numbers, function(x) 1L, 1L))

# The covariance matrix of the indicators and numbers. `means` are those of the numbers.
row_covariance <- function(rows, total, means = numeric()) {
  products <- core_cross_products(rows, as.double(means), runtime("Counting"))
  core_covariance(products, level_counts(rows), total)
}

column_covariance <- function(data, chosen = data$active) {
  widths <- lengths(data$levels[chosen[data$is_factor]])
  core_covariance(cross_products(data, chosen), widths, data$total)
}

category_counts <- function(data, chosen) flatten(data$counts[chosen[data$is_factor]])

# For each `chosen` category, the mean there of each active category's indicator, less its share.
category_gaps <- function(data, chosen) {
  covariance <- column_covariance(data, chosen | data$active)
  among <- function(flags) rep(flags, lengths(data$levels) * (chosen | data$active))
  shares <- category_counts(data, chosen) / data$total
  covariance[among(chosen), among(data$active), drop = FALSE] / shares
}

# The means, in the `chosen` categories, of the active rows' `scores`. These are the centred active
# columns times `loadings`, and only one of the two is looked at.
category_means <- function(data, chosen, scores, loadings) {
  if (!has_rows(data)) {
    return(category_gaps(data, chosen) %*% loadings)
  }
  counts <- category_counts(data, chosen)
  core_centred_sums(data_rows(data, chosen), numeric(length(counts)), scores, runtime()) / counts
}

# The squared distance from the centre of each `chosen` category's mean point, in the full space of
# a `model` of these `rows`.
category_distances <- function(data, chosen, model, rows) {
  squares <- function(sums, columns) rowSums(scale_columns(sums, model$scale[columns])^2)
  if (!has_rows(data)) {
    return(squares(category_gaps(data, chosen), TRUE))
  }
  groups <- data_rows(data, chosen)$factors
  counts <- category_counts(data, chosen)
  categories <- seq_len(sum(level_counts(rows)))
  if (rows$size <= min(length(model$scale), most_table_columns) && length(counts) > 100) {
    lengths <- core_group_lengths(new_rows(rows$size, groups), rows, model, runtime())
    return(lengths * (data$total / counts)^2)
  }
  numbers <- length(categories) + seq_along(rows$numbers)
  check_cells(length(counts), length(numbers), "The table of category means")
  both <- new_rows(rows$size, groups, rows$numbers, rows$weights)
  result <- squares(core_category_sums(both, model$centre[numbers], runtime()), numbers)
  if (length(categories) > 0) {
    same <- identical(groups, rows$factors)
    both <- new_rows(rows$size, c(rows$factors, if (!same) groups), weights = rows$weights)
    check_table_size(level_counts(both))
    placed <- if (same) categories else -categories
    covariance <- row_covariance(both, data$total)[placed, categories, drop = FALSE]
    result <- result + squares(covariance * data$total, categories)
  }
  result / counts^2
}

# Matrices with one column for each level of the one column that is not active: the `cells` of the
# active categories, and the moments of the active numbers.
group_sums <- function(data) {
  if (!has_rows(data)) {
    active <- rep(data$active, lengths(data$levels))
    return(list(cells = cross_products(data, TRUE)[active, !active, drop = FALSE]))
  }
  rows <- data_rows(data, TRUE)
  rows$factors <- rows$factors[order(data$active[data$is_factor])]
  core_group_sums(rows, runtime("Counting"))
}
