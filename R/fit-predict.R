#' Place new rows on the axes of a fit
#'
#' New rows are placed exactly as supplementary rows are. Columns are matched by name and categories
#' by level, so their order does not matter and other columns are ignored.
#'
#' @param object A fit that has axes: see [correspond-axes].
#' @param newdata A data frame or matrix with the fit's active columns, coded as the data given to
#'   the fit were; a named vector for one row. For a CA also a table or a sparse `Matrix`.
#'   For data that are not in memory, see [correspond-lazy].
#' @param unseen `"error"` or `"missing"`: what to do with a level that the fit never saw. With
#'   `"missing"` the row is placed as if it had given the average answer to that question.
#' @param ... Not used.
#' @param as.is `TRUE` to match labels exactly, `FALSE` to clean them first, or `NULL` to do as the
#'   fit did. Counts and numbers are read the same either way.
#' @return A list of the matrices `coord` and `cos2`. A PCA, a FAMD, an MFA and [PRINCALS()] add
#'   `dist`, the distance from the centre; for a FAMD it is also called `dist2`, as in FactoMineR.
#'   An MFA adds the partial points `coord.partiel`, and `PRINCALS()` the `transformed` variables.
#' @seealso [predict.correspond_qha()] for histories.
#' @examples
#' fit <- CA(land_use[-1, ], graph = FALSE)
#' predict(fit, land_use[1, ])
#'
#' fit <- MCA(dutch_farms, graph = FALSE)
#' predict(fit, data.frame(humidity = "M1", management = "SF", production = "U2", manure = "C4"))
#' @aliases predict.correspond_ca predict.correspond_mca predict.correspond_pca
#' @aliases predict.correspond_famd predict.correspond_mfa predict.correspond_jca
#' @aliases predict.correspond_princals predict.correspond_spatial_axes
#' @export
predict.correspond_axes <- function(object, newdata, unseen = c("error", "missing"), ...,
                                    as.is = NULL) {
  object <- check_fit(object)
  warn_unused_arguments(...)
  if (missing(newdata)) fail("argument", "{.arg newdata} is needed: the rows to place.")
  unseen <- check_choice(unseen, c("error", "missing"))
  if (is_lazy(newdata)) {
    return(predict_lazily(object, newdata, unseen = unseen, as.is = as.is))
  }
  place_new_rows(object, newdata, unseen, as.is)
}

# What predict() gives for rows in memory.
place_new_rows <- function(fit, newdata, unseen, as.is) UseMethod("place_new_rows")

#' @export
place_new_rows.correspond_axes <- function(fit, newdata, unseen, as.is) {
  if (has_counts(fit)) {
    return(place_rows(read_new_profiles(fit$model, newdata), fit$model))
  }
  rows <- read_new_points(fit, newdata, unseen, as.is)
  project(rows, fit$model, rows$labels, fit_axes(fit), distance = fit_method(fit)$layout$distances)
}

# The rows of `newdata`, each of which is to get `width` coordinates.
read_new_points <- function(fit, newdata, unseen, as.is, width = axis_count(fit)) {
  rows <- encode_new(fit$model$blueprint, newdata, unseen, as.is)
  check_cells(rows$size, width, "The coordinates")
  rows
}

read_new_profiles <- function(model, newdata) {
  counts <- encode_new_table(newdata, model$columns, model$blueprint$label_column)
  check_cells(nrow(counts), length(model$values), "The coordinates")
  empty <- rownames(counts)[row_sums(counts) == 0]
  if (length(empty) > 0) {
    inform("empty_row", "Row {some(empty)} has no counts, and is put at the centre.")
  }
  counts
}
