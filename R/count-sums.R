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

# Columns' `flags`, for each category and then each number.
in_core_order <- function(data, flags) {
  c(rep(flags[data$is_factor], lengths(data$levels)), flags[!data$is_factor], use.names = FALSE)
}

# The sums of products between the `chosen` columns and the active ones, which are centred.
active_products <- function(data, chosen) {
  both <- chosen | data$active
  among <- function(flags) in_core_order(data, flags)[in_core_order(data, both)]
  products <- cross_products(data, both)[among(chosen), among(data$active), drop = FALSE]
  totals <- function(flags) c(category_counts(data, flags), numeric(sum(flags & !data$is_factor)))
  products - outer(totals(chosen), totals(data$active) / data$total)
}

# For each `chosen` category, the mean there of each centred active column.
category_gaps <- function(data, chosen) {
  active_products(data, chosen) / category_counts(data, chosen)
}

# The sums of the `chosen` numbers, less their means, times the `scores`; see category_means().
number_score_sums <- function(data, chosen, scores, loadings) {
  if (!has_rows(data)) {
    return(active_products(data, chosen) %*% loadings)
  }
  means <- data$moments$mean[chosen[!data$is_factor]]
  core_centred_sums(data_rows(data, chosen), means, scores, runtime())
}

incomplete_numbers <- function(data, chosen) {
  names <- data$names[chosen & !data$is_factor]
  if (!has_rows(data)) {
    return(names[data$moments$weight[names] < data$total])
  }
  names[vapply(data$columns[names], anyNA, NA)]
}

# The means, in the `chosen` categories, of the active rows' `scores`. These are the centred active
# columns times `loadings`, and only one of the two is looked at.
category_means <- function(data, chosen, scores, loadings) {
  if (!has_rows(data)) {
    return(category_gaps(data, chosen) %*% loadings)
  }
  counts <- category_counts(data, chosen)
  # Centring again takes out what the rounding of a large mean has added to every score. The core
  # centres on the rows that answered, so only questions that all did are centred.
  answered <- vapply(data$counts[chosen[data$is_factor]], sum, 0) / data$total
  complete <- rep(answered > 1 - 1e-12, lengths(data$levels[chosen[data$is_factor]]))
  shares <- complete * counts / data$total
  core_centred_sums(data_rows(data, chosen), shares, scores, runtime()) / counts
}

# The squared distance from the centre of each `chosen` category's mean point, in the full space of
# a `model` of these `rows`.
category_distances <- function(data, chosen, model, rows) {
  squares <- function(sums, columns) drop(sums^2 %*% model$scale[columns]^2)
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
    covariance <- row_covariance(both, data$total)
    if (!same) covariance <- covariance[-categories, categories, drop = FALSE]
    result <- result + squares(covariance, categories) * data$total^2
  }
  result / counts^2
}

# Matrices with one column for each level of the one column that is not active: the `cells` of the
# active categories, and the moments of the active numbers. Differences between means are to be
# taken from their `offset`, whose origin is near enough to keep their digits.
group_sums <- function(data) {
  if (!has_rows(data)) {
    return(counted_group_sums(data))
  }
  rows <- data_rows(data, TRUE)
  rows$factors <- rows$factors[order(data$active[data$is_factor])]
  moments <- data$moments
  remote <- which(moments$variance > 0 & moments$variance < (1e-4 * moments$mean)^2)
  rows$numbers[remote] <- Map(`-`, rows$numbers[remote], moments$mean[remote])
  sums <- core_group_sums(rows, runtime("Counting"))
  sums$offset <- sums$mean
  sums$mean[remote, ] <- sums$mean[remote, ] + moments$mean[remote]
  sums
}

counted_group_sums <- function(data) {
  active <- rep(data$active[data$is_factor], lengths(data$levels))
  cells <- list(cells = cross_products(data, data$is_factor)[active, !active, drop = FALSE])
  numbers <- data$names[!data$is_factor]
  if (length(numbers) == 0) {
    return(cells)
  }
  sums <- function(...) t(category_terms(data, !data$active, names = numbers, ...))
  weight <- sums("m")
  gap <- divide(sums("d"), weight)
  c(cells, list(
    weight = weight, mean = unname(data$moments$mean) + gap, offset = gap,
    variance = spread_about(divide(sums("d2"), weight), gap), count = sums("m", power = "rows")
  ))
}

# A variance from a mean `square` and a mean `gap`. What rounding alone has left is 0.
spread_about <- function(square, gap) {
  variance <- square - gap^2
  variance * (variance > 1e-13 * square)
}

# What links the active columns to `targets`, a named list of complete numeric columns on the active
# rows. Counts have them among their own numbers. Gives the targets' `variance`; their centred sums
# by `category`; and for the numbers by targets, each over the rows that have the number, the sums
# of centred `products` and the targets' `variances`, with the `count` of those rows.
target_sums <- function(data, targets) {
  if (!has_rows(data)) {
    return(counted_target_sums(data, names(targets)))
  }
  rows <- data_rows(data)
  aim <- new_rows(rows$size, rows$factors, targets, rows$weights)
  moments <- core_moments(aim, runtime())
  sums <- list(
    variance = moments$variance, count = rep(rows$size, length(rows$numbers)),
    category = core_category_sums(aim, moments$mean, runtime("Counting"))
  )
  if (length(rows$numbers) == 0) {
    return(sums)
  }
  centred <- do.call(cbind, Map(`-`, unname(targets), moments$mean))
  sums$products <- number_score_sums(data, data$active & !data$is_factor, centred)
  sums$variances <- matrix(moments$variance, length(rows$numbers), length(targets), byrow = TRUE)
  for (p in which(vapply(rows$numbers, anyNA, NA))) {
    present <- new_factor(as.integer(!is.na(rows$numbers[[p]])), "present")
    own <- core_group_sums(new_rows(rows$size, list(present), targets, rows$weights), runtime())
    sums$variances[p, ] <- own$variance
    sums$count[p] <- own$count[1]
  }
  sums
}

counted_target_sums <- function(data, targets) {
  numbers <- data$names[data$active & !data$is_factor]
  sums <- function(term, target_term, ...) {
    crossed_terms(data, term, numbers, target_term, targets, ...)
  }
  mean <- function(term) divide(sums("m", term), sums("m", "m"))
  list(
    variance = unname(data$moments$variance[targets]), count = sums("m", "m", "rows")[, 1],
    category = category_terms(data, data$active, "d", targets), products = sums("d", "d"),
    variances = spread_about(mean("d2"), mean("d"))
  )
}

# From target_sums(): the numbers by targets, each over the rows that have the number.
pairwise_correlations <- function(data, sums) {
  own <- lapply(data$moments, `[`, data$active[!data$is_factor])
  spreads <- sqrt(sums$variances) * sqrt(own$variance)
  correlation <- divide(divide(sums$products, own$weight), spreads)
  list(
    names = names(own$mean), weight = unname(own$weight), tested = spreads > 0,
    count = if (max(sums$count) < 2^31) as.integer(sums$count) else sums$count,
    correlation = pmax(pmin(correlation, 1), -1)
  )
}
