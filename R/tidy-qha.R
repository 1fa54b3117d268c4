#' A qualitative harmonic analysis as tidy data frames
#'
#' As for the [other fits][tidy.correspond_mca()]. The `variable` of a point is its interval, and
#' the `category` is its state.
#'
#' @param x A result of [QHA()].
#' @param matrix A string: `"variables"`, `"individuals"`, `"eigenvalues"` or, for supplementary
#'   variables, `"eta2"`.
#' @param data A data frame with the individuals' ids, such as their spells or their covariates. By
#'   default, `x$call$X`.
#' @param newdata A data frame of new histories, which [predict.correspond_qha()] places.
#' @param id A column name or number: where `data` has the ids. The default is the column named as
#'   in the fit's data, and otherwise the row names.
#' @param ... `augment()` passes these to `predict()`. Otherwise not used.
#' @return A data frame. `glance()` adds the numbers of `states` and `intervals` and the `degree` of
#'   the basis. `augment()` gives every row the coordinates of its individual, or `NA` if the fit
#'   has no such id.
#' @examples
#' events <- data.frame(
#'   id = rep(1:5, each = 2), start = c(0, 1, 0, 3, 0, 4, 0, 6, 0, 9),
#'   state = c("single", "married")
#' )
#' fit <- QHA(events, until = 10, breaks = 2, graph = FALSE)
#' tidy(fit)
#' glance(fit)
#' augment(fit, events)
#' @export
tidy.correspond_qha <- function(x, matrix = "variables", ...) tidy_axes(x, matrix)

#' @rdname tidy.correspond_qha
#' @export
glance.correspond_qha <- function(x, ...) {
  cells <- check_fit(x)$call$cells
  glance_axes(
    x,
    states = nlevels(cells$state), intervals = nlevels(cells$interval), degree = x$call$degree
  )
}

#' @rdname tidy.correspond_qha
#' @export
augment.correspond_qha <- function(x, data = NULL, newdata = NULL, id = NULL, ...) {
  layout <- check_fit(x)$model$layout
  if (!is.null(newdata)) {
    coord <- stats::predict(x, newdata, ...)$coord
    frame <- as_frame(newdata, "newdata")
    rows <- if (is.null(layout[["periods"]])) spell_owners(find_individuals(frame, layout$id))
    return(add_columns(newdata, dimension_columns(coord[rows %||% TRUE, , drop = FALSE])))
  }
  individuals <- if (!is.null(data)) identify_rows(as_frame(data, "data"), layout, id)
  if (is.null(individuals)) {
    return(augment_axes(x, data))
  }
  rows <- match(individuals$ids, x$model$histories$ids)[spell_owners(individuals)]
  placed <- unclass(augment_axes(x))[paste0(".dim", seq_len(x$call$ncp))]
  add_columns(data, take_rows(placed, rows))
}

#' @exportS3Method knitr::knit_print correspond_qha
knit_print.correspond_qha <- function(x, ...) knit_fit(x, ...)

#' @export
report_maps.correspond_qha <- function(fit, axes) {
  c(
    map_figure(fit, axes, "States", note = "A line follows one state through time."),
    map_figure(
      fit, axes, "Score functions",
      choix = "scores",
      note = "An individual's coordinate is proportional to the mean score along their history."
    ),
    map_figure(fit, axes, "Individuals", choix = "ind"),
    circle_of_extras(fit, axes)
  )
}

#' @export
report_blocks.correspond_qha <- function(fit, options) {
  axes <- chosen_axes(options$axes, axis_count(fit))
  shares <- function(x, title) {
    doc_table(with_names(x[, axes, drop = FALSE], rownames(x), paste("Axis", axes)), title, 60, 1)
  }
  c(axes_report(fit, options), doc_section(
    "States and time",
    doc_figure(plot(fit, choix = "distribution"), "The share of individuals in each state."),
    shares(fit$var$contrib.state, "Contributions of the states, %"),
    shares(fit$var$contrib.interval, "Contributions of the intervals, %")
  ))
}
