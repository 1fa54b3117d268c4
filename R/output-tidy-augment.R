# The data of a fit, with columns of results added.

augment_axes <- function(x, data = NULL, newdata = NULL, ...) {
  check_fit(x)
  if (!is.null(newdata)) {
    return(add_columns(newdata, dimension_columns(stats::predict(x, newdata, ...)$coord)))
  }
  columns <- dimension_columns(fit_rows(x)$coord)
  extra <- supplementary_rows(x)
  if (length(extra) > 0) {
    placed <- dimension_columns((x[["ind.sup"]] %||% x[["row.sup"]])$coord)
    in_order <- order(c(seq_len(length(columns[[1]]) + length(extra))[-extra], extra))
    columns <- Map(function(active, extra) c(active, extra)[in_order], columns, placed)
  }
  if (is.null(data)) {
    return(add_columns(stored_data(x, length(columns[[1]])), columns))
  }
  add_columns(data, lapply(columns, `[`, rows_in_fit(x, data)))
}

dimension_columns <- function(coord) {
  stats::setNames(matrix_columns(as.matrix(coord)), paste0(".dim", seq_len(ncol(coord))))
}

# A sparse table, or data in another shape than the fit's rows, give only their row names.
stored_data <- function(fit, size) {
  data <- fit_data(fit)
  if (is.data.frame(data) && nrow(data) == size) {
    return(with_input_levels(core_own(data), fit))
  }
  new_data_frame(list(), size, rownames(if (NROW(data) == size) data else fit_rows(fit)$coord))
}

# For each row of `data`, its place among the fit's rows, supplementary ones included, or NA.
rows_in_fit <- function(fit, data) {
  data <- as_plain_frame(data, "data")
  key <- unclass(data)[intersect(fit$model$blueprint$label_column, names(data))]
  key[[".row"]] <- seq_len(nrow(data))
  row_names <- if (.row_names_info(data) > 0) attr(data, "row.names")
  keys <- as_frame(new_data_frame(key, nrow(data), row_names), "data")
  match(key$.row, match_rows(fit, keys)$columns$.row)
}

as_plain_frame <- function(data, arg) {
  if (is.data.frame(data)) {
    return(data)
  }
  if (is_sparse(data)) {
    return(new_data_frame(list(), nrow(data), usable_names(rownames(data), nrow(data))))
  }
  if (is_plain_vector(data)) {
    data <- if (is.null(names(data))) cbind(x = data) else t(as.matrix(data))
  }
  as_data_frame(as_frame(data, arg))
}

# Columns of the same names are replaced.
add_columns <- function(data, columns) {
  data <- as_plain_frame(data, "data")
  if (nrow(data) != length(columns[[1]])) {
    fail(
      "row_mismatch", "The data have {nrow(data)} row{?s}, and the results {length(columns[[1]])}."
    )
  }
  for (name in names(columns)) data[[name]] <- columns[[name]]
  data
}
