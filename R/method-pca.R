#' Principal component analysis
#'
#' Maps individuals described by numbers, and the correlations between those numbers.
#'
#' The columns are centred on their weighted means and, with `scale.unit`, divided by their standard
#' deviations (with divisor \eqn{W}, the total weight). The axes are the eigenvectors of their
#' covariance matrix, each column counting `col.w` times. A missing value takes its column's
#' weighted mean over the active rows, with a warning. A constant column plays no part, but keeps
#' its row of zeros in `var` and its null eigenvalue.
#'
#' @param X A data frame or matrix with one row per individual; see [correspond-input].
#' @param scale.unit `TRUE` or `FALSE`: give every column unit variance?
#' @param col.w Positive numeric weights, one per active column.
#' @inheritParams MCA
#' @return A list of class `c("correspond_pca", "PCA", "list")`:
#' * `eig`: eigenvalues and percentages of variance; all of them if there are at most 1,000 rows or
#'   columns, else `ncp`.
#' * `var`: `coord`, `cor` (correlations with the axes), `cos2` and `contrib` of the variables.
#' * `ind`: `coord`, `cos2`, `contrib` and `dist` (from the centre) of the individuals.
#' * `ind.sup`, `quanti.sup`, `quali.sup`: for the items asked for. A category lies at the mean of
#'   its individuals.
#' * `svd`: singular values `vs`, standard coordinates `U` and `V`, and the total inertia `sumvp`.
#' * `call`: the data `X`, the weights, the means `centre` and the deviations `ecart.type`.
#' @seealso [plot.correspond_pca()], [summary.correspond_pca()], [predict.correspond_pca()],
#'   [reconst()].
#' @examples
#' fit <- PCA(iris, quali.sup = "Species", graph = FALSE)
#' fit
#' fit$var$cor
#' @export
PCA <- function(X, scale.unit = TRUE, ncp = 5, ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                row.w = NULL, col.w = NULL, graph = TRUE, axes = c(1, 2), ...,
                as.is = getOption("correspond.as.is", FALSE)) {
  graph <- check_flag(graph)
  scale.unit <- check_flag(scale.unit)
  check_count(ncp, infinite = TRUE)
  data <- inspect_data(
    read_frame(X, as.is, row.w, cases = FALSE), "numbers", ind.sup, quanti.sup, quali.sup,
    missing = "centre", keep_constant = TRUE
  )
  fit <- pca_of_rows(data, scale.unit, ncp, col.w)
  fit$call$call <- plain_call(match.call(), "PCA")
  finish_fit(fit, graph, axes, ...)
}

pca_of_rows <- function(data, scale.unit, ncp, col.w = NULL) {
  data <- fill_missing_numbers(apply_levels(data))
  spreads <- number_spreads(data, data$active)
  note(data$log, "constant", names(spreads)[spreads == 0])
  col.w <- check_column_weights(on_active_columns(col.w, data), length(spreads))
  unit <- unname(if (scale.unit) replace(spreads, spreads == 0, 1) else rep(1, length(spreads)))
  centre <- unname(data$moments$mean[data$active[!data$is_factor]])
  scale <- (spreads > 0) * sqrt(col.w) / unit
  solved <- solve_numbers(data, centre, unname(scale), sum((scale * spreads)^2), length(scale), ncp)

  V <- solved$model$vectors / sqrt(col.w)
  coord <- variable_coordinates(V, solved$model, names(spreads))
  correlations <- divide(coord, spreads / unit)
  fit <- new_fit(list(
    eig = solved$eig,
    var = list(
      coord = coord, cor = correlations, cos2 = correlations^2,
      contrib = with_names(100 * solved$model$vectors^2, names(spreads), colnames(coord))
    ),
    ind = solved$ind, svd = append(solved$svd, list(V = V), 2), ind.sup = solved$ind.sup,
    call = pca_call(data, col.w, scale.unit, ncol(V), centre, unit), model = solved$model
  ), "PCA")
  fit <- record_pca_variables(add_supplementary(fit, data), data, seq_along(data$columns))
  with_input(fit, input_record(data))
}

check_column_weights <- function(col.w, count) {
  if (is.null(col.w)) {
    return(rep(1, count))
  }
  valid <- is.numeric(col.w) && length(col.w) == count && !anyNA(col.w)
  if (!valid || any(col.w < 1e-100 | col.w > 1e100)) {
    fail("weights", "{.arg col.w} must be {count} positive number{?s}, one per active column.")
  }
  core_own(as.double(col.w))
}

#' @export
field_order.correspond_pca <- function(fit) {
  c("eig", "var", "ind", "svd", "ind.sup", "quanti.sup", "quali.sup", "call")
}

# Labels that could be taken for row numbers get their variable's name too.
#' @export
supplementary_names.correspond_pca <- function(fit, levels, labels) {
  flat <- as.character(flatten(levels))
  row_numbers <- flat[grepl("^[1-9][0-9]*$", flat)]
  row_numbers <- row_numbers[as.numeric(row_numbers) <= nrow(fit$call$X)]
  labels <- stored_labels(levels, c(row_numbers, fit$model$categories$level))
  terse <- vapply(labels, function(x) x[1] %in% yes_no, NA)
  labels[terse] <- Map(paste, names(labels)[terse], labels[terse], sep = ".")
  flatten(labels)
}

#' @export
category_block.correspond_pca <- function(fit, groups) {
  distances <-
    barycentre_distances(groups$rows, groups$counts, training_rows(fit), fit$model, groups$total)
  list(
    coord = groups$means, cos2 = divide(groups$means^2, distances),
    v.test = groups$standard * groups$test_factor,
    dist = stats::setNames(sqrt(distances), groups$names), eta2 = groups$eta2
  )
}

#' @export
number_block.correspond_pca <- function(fit, correlations, spreads) {
  scaled <- fit$call$scale.unit || inherits(fit, "FAMD")
  list(coord = correlations * if (scaled) 1 else spreads, cor = correlations, cos2 = correlations^2)
}

#' @rdname predict.correspond_ca
#' @export
predict.correspond_pca <- function(object, newdata, ..., as.is = NULL) {
  warn_unused_arguments(...)
  axes <- colnames(check_fit(object)$ind$coord)
  project_new(object, newdata, "error", as.is, axes, distance = TRUE)
}
