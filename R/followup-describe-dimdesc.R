#' Describe the axes of a fit
#'
#' Runs [condes()] on each axis, against all the variables of the fit, active and supplementary, on
#' the active rows with their weights. The active variables made the axes, so their p-values rank
#' them but prove nothing.
#'
#' For a correspondence analysis it sorts the rows and the columns along each axis, supplementary
#' ones included, and describes the axis by any supplementary variables, weighting the rows by their
#' masses. A fit that keeps no table of variables has its points sorted in the same way.
#'
#' @param res A fit that has individuals or rows, such as a result of [CA()], [MCA()], [PCA()] or
#'   [FAMD()], or of [MFA()]. FactoMineR's own results are passed on to FactoMineR.
#' @param axes Whole numbers: the axes to describe. By default the first three, or all if there are
#'   fewer.
#' @inheritParams catdes
#' @return A list of class `c("correspond_dimdesc", "dimdesc", "list")` with one entry per axis,
#'   holding `quanti`, `quali` and `category` as in [condes()], and then one `call`. For a
#'   correspondence analysis each entry starts with `row` and `col`, and there is no `call`.
#' @examples
#' dimdesc(MCA(dutch_farms, graph = FALSE), axes = 1:2)
#' dimdesc(CA(land_use, graph = FALSE))[["Dim 1"]]$col
#' @export
dimdesc <- function(res, axes = 1:3, proba = 0.05) {
  check_required()
  if (is_factominer_result(res)) {
    return(hand_over("dimdesc"))
  }
  rule <- reporting_rule(proba)
  res <- check_axes(res)
  coord <- fit_rows(res)$coord
  axes <- chosen_axes(if (!missing(axes)) axes, ncol(coord))
  targets <- matrix_columns(coord[, axes, drop = FALSE])
  described <- if (has_variables(res)) {
    axes_by_variables(res, targets, rule)
  } else {
    axes_by_points(res, axes, targets, rule)
  }
  result <- new_description(
    described, "dimdesc",
    proba = proba, axes = axes, weighting = fit_weighting(res),
    ranking = if (has_variables(res)) TRUE
  )
  with_notes(result, fit_input(res))
}

# Whether call$X holds one row of variables per individual.
has_variables <- function(fit) {
  X <- fit$call[["X"]]
  size <- NROW(fit[["ind"]]$coord) + length(fit$call[["ind.sup"]])
  !has_counts(fit) && is.data.frame(X) && nrow(X) == size && all(dim(X) > 0)
}

axes_by_variables <- function(fit, targets, rule) {
  data <- encode_stored(
    fit$call[["X"]], fit$call[["ind.sup"]], fit_weights(fit), fit_weighting(fit)
  )
  kept <- described_rows(data)
  X <- new_data_frame(c(targets[1], kept$X), nrow(kept$X), .row_names_info(kept$X, 0L))
  call <- list(num.var = 1L, proba = rule$proba, weights = kept$weights, X = X)
  categories <- input_categories(described_categories(data$levels), fit)
  c(
    lapply(describe_numbers(data, targets, rule), `attr<-`, "categories", categories),
    list(call = call)
  )
}

axes_by_points <- function(fit, axes, targets, rule) {
  described <- Map(function(name, axis) {
    without_empty(list(
      row = sorted_points(fit_rows(fit), fit[["row.sup"]] %||% fit[["ind.sup"]], axis),
      col = sorted_points(fit[["col"]] %||% fit[["var"]], fit[["col.sup"]], axis)
    ))
  }, names(targets), axes)
  columns <- sort(c(fit$call[["quanti.sup"]], fit$call[["quali.sup"]]))
  if (!has_counts(fit) || length(columns) == 0) {
    return(described)
  }
  data <- encode_stored(
    fit$call$Xtot[columns], fit$call[["row.sup"]], fit_weights(fit), fit_weighting(fit)
  )
  Map(function(points, variables) {
    structure(c(points, variables), categories = attr(variables, "categories"))
  }, described, describe_numbers(data, targets, rule))
}

# A matrix, or as in FactoMineR a data frame if there are supplementary points.
sorted_points <- function(active, extra, axis) {
  if (is.null(active[["coord"]])) {
    return(NULL)
  }
  coord <- rbind(active$coord[, axis, drop = FALSE], extra$coord[, axis, drop = FALSE])
  coord <- coord[order(coord), , drop = FALSE]
  colnames(coord) <- "coord"
  if (is.null(extra)) coord else as.data.frame(coord)
}
