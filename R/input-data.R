# Small operations on encoded data; see R/input-encode.R.

# Per column: 0 if it is empty, 1 if it is constant, and more if it varies.
value_counts <- function(data) {
  values <- numeric(length(data$is_factor))
  values[data$is_factor] <- lengths(data$levels)
  values[!data$is_factor] <- (data$moments$weight > 0) + (data$moments$variance > 0)
  values
}

# `kept` is a flag for each column, or positions in the order wanted.
select_columns <- function(data, kept) {
  all <- seq_along(data$is_factor)
  kept <- all[kept]
  if (identical(kept, all)) {
    return(data)
  }
  is_factor <- data$is_factor[kept]
  factors <- cumsum(data$is_factor)[kept[is_factor]]
  for (field in c("levels", "counts", "ranks", "labels", "shown")) {
    data[[field]] <- data[[field]][factors]
  }
  data$moments <- lapply(data$moments, `[`, cumsum(!data$is_factor)[kept[!is_factor]])
  for (field in c("names", "columns", "position", "is_factor", "active", "fresh", "untidy")) {
    data[[field]] <- data[[field]][kept]
  }
  data
}

# Counts have no rows, so they have no columns either.
has_rows <- function(x) !is.null(x[["columns"]])

# The table that a fit stores as its data. From counts it has no rows, and shows only the variables
# and their levels.
stored_table <- function(data) {
  if (has_rows(data)) {
    return(new_data_frame(data$columns, data$size, data$row_names))
  }
  columns <- stats::setNames(rep(list(numeric()), length(data$names)), data$names)
  columns[data$is_factor] <- Map(function(labels, ranks) {
    new_factor(integer(), labels, identical(ranks, seq_along(ranks)))
  }, data[["shown"]] %||% lapply(data$levels, function(x) x[!is.na(x)]), data$ranks)
  new_data_frame(columns, 0L)
}
