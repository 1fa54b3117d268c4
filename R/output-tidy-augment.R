# The data of a fit, with columns of results added.

augment_axes <- function(x, data = NULL, newdata = NULL, ...) {
  if (!is.null(newdata)) {
    return(add_columns(newdata, dimension_columns(stats::predict(x, newdata, ...)$coord)))
  }
  columns <- dimension_columns(own_coordinates(x))
  if (is.null(data)) {
    return(add_columns(stored_data(x, length(columns[[1]])), columns))
  }
  add_columns(data, lapply(columns, `[`, own_rows(x, data)))
}

# The coordinates of the fit's rows in their order, supplementary ones included.
own_coordinates <- function(fit) {
  coord <- unname(as.matrix(fit_rows(fit)$coord))
  extra <- supplementary_rows(fit)
  if (length(extra) == 0) {
    return(coord)
  }
  all <- matrix(NA_real_, nrow(coord) + length(extra), ncol(coord))
  all[-extra, ] <- coord
  placed <- (fit[["ind.sup"]] %||% fit[["row.sup"]])$coord
  if (!is.null(placed)) all[extra, ] <- as.matrix(placed)
  all
}

dimension_columns <- function(coord) {
  stats::setNames(matrix_columns(as.matrix(coord)), paste0(".dim", seq_len(ncol(coord))))
}

# A sparse table, or data in another shape than the fit's rows, give only their row names.
stored_data <- function(fit, size) {
  data <- fit_data(fit)
  if (is.data.frame(data) && nrow(data) == size) {
    return(with_input_levels(data, fit))
  }
  new_data_frame(list(), size, rownames(if (NROW(data) == size) data else fit_rows(fit)$coord))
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
  with_columns(data, columns)
}
