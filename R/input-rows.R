# Encoded data to the rows that the core reads.

new_rows <- function(size, factors = list(), numbers = list(), weights = NULL) {
  list(size = as.double(size), factors = factors, numbers = numbers, weights = weights)
}

# The chosen columns on the active rows, or with `extra` on the supplementary ones. Counts give
# NULL.
data_rows <- function(data, chosen = data$active, extra = FALSE) {
  if (!has_rows(data)) {
    return(NULL)
  }
  columns <- data$columns[chosen]
  is_factor <- data$is_factor[chosen]
  size <- if (extra) length(data$extra) else data$size - length(data$extra)
  if (extra || length(data$extra) > 0) {
    columns <- take_rows(columns, if (extra) data$extra else active_rows(data))
  }
  new_rows(size, columns[is_factor], columns[!is_factor], if (!extra) data$weights)
}

active_rows <- function(data) if (length(data$extra) > 0) seq_len(data$size)[-data$extra]

# Recodes the factors to data$levels, shown as `labels`. This uses up the factors of `data`, which
# may be overwritten.
apply_levels <- function(data, labels = data$labels %||% data$levels) {
  if (!has_rows(data)) {
    data$shown <- stats::setNames(labels, names(data$levels))
    return(data)
  }
  chosen <- data$is_factor
  in_order <- vapply(data$ranks, function(rank) identical(rank, seq_along(rank)), NA)
  data$columns[chosen] <- recode_factors(
    data$columns[chosen], data$levels, labels, in_order, data$fresh[chosen], data$own
  )
  data$fresh[] <- FALSE
  data
}
