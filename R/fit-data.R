# The rows and the data that a finished fit keeps.

# The table that holds a fit's rows and variables.
fit_data <- function(fit) fit$call[["Xtot"]] %||% fit$call[["X"]]

# Whether the fit is of a two-way table.
has_counts <- function(fit) !is.null(fit[["col"]])

# The block of a fit's active rows. A fit made from counts alone has none.
fit_rows <- function(fit) {
  fit[["ind"]] %||% fit[["row"]] %||% fail("no_rows", c(
    "This fit was made from counts, so it has no individuals.",
    i = "Place rows on its axes with {.fn predict}, and cluster them with the {.arg data} of
         {.fn HCPC}."
  ))
}

# The names of a fit's axes.
fit_axes <- function(fit) {
  colnames((fit[["ind"]] %||% fit[["row"]] %||% fit[["var"]] %||% fit[["group"]])$coord)
}

# The active rows' weights with a mean of at least 1, or NULL if all are 1 and there is no design.
fit_weights <- function(fit) {
  weights <- row_weights(fit)
  plain <- is.null(weights) ||
    (all(range(weights) == 1) && is.null(fit_input(fit)$weighting$design))
  if (!plain) as_frequencies(as.double(weights))
}

# What those weights stand for. Format 1 and FactoMineR do not say, so theirs are read as by
# default.
fit_weighting <- function(fit) UseMethod("fit_weighting")

#' @export
fit_weighting.default <- function(fit) {
  recorded <- fit_input(fit)$weighting
  weights <- if (is.null(recorded) && !is.null(fit_weights(fit))) as.double(row_weights(fit))
  recorded %||% frame_weighting(list(log = new_log()), weights)
}

row_weights <- function(fit) UseMethod("row_weights")

#' @export
row_weights.default <- function(fit) fit$call$row.w.init %||% fit$call[["row.w"]]

# The active rows of a finished fit, as the core read them.
training_rows <- function(fit) {
  blueprint <- fit$model$blueprint
  columns <- unclass(fit$call$X)[c(names(blueprint$levels), blueprint$numbers)]
  analysed_rows(list(
    columns = columns, size = nrow(fit$call$X), is_factor = by_type(columns, is.factor),
    active = rep(TRUE, length(columns)), extra = fit$call[["ind.sup"]], weights = fit_weights(fit),
    fuzzy = fit$model$fuzzy
  ))
}

# A fit stores a label that two variables share with its variable's name before it. These are the
# levels of a stored factor as the user wrote them, NA for missing answers.
input_levels <- function(fit, variable) {
  stored <- levels(fit_data(fit)[[variable]])
  index <- fit$model$categories
  given <- index$level[index$variable == variable]
  if (fit_traits(fit)$indexed && length(given) == length(stored)) given else stored
}

with_input_levels <- function(data, fit) {
  if (!is.data.frame(fit_data(fit))) {
    return(data)
  }
  for (name in intersect(names(Filter(is.factor, data)), fit$model$categories$variable)) {
    labels <- input_levels(fit, name)[match(levels(data[[name]]), levels(fit_data(fit)[[name]]))]
    if (!identical(labels, levels(data[[name]])) || anyNA(labels)) {
      data[[name]] <- merge_labels(
        as.integer(data[[name]]), labels, labels, is.ordered(data[[name]])
      )
    }
  }
  data
}

# An index of described categories, with the levels as they were in the fit's input.
input_categories <- function(categories, fit) {
  for (variable in intersect(categories$variable, fit$model$categories$variable)) {
    own <- categories$variable == variable
    at <- match(categories$level[own], levels(fit_data(fit)[[variable]]))
    if (!anyNA(at)) categories$level[own] <- input_levels(fit, variable)[at]
  }
  categories
}

# A `frame` on the rows of the fit, supplementary ones included. Its rows are matched by name if
# they have names, and otherwise are those that the fit was given, or kept, or made active.
match_rows <- function(fit, frame) {
  extra <- supplementary_rows(fit)
  active <- rownames(fit_rows(fit)$coord)
  size <- length(active) + length(extra)
  label_column <- fit$model$blueprint$label_column
  if (isTRUE(label_column %in% names(frame$columns))) {
    frame$row_names <- usable_names(frame$columns[[label_column]], frame$size)
    frame$columns[[label_column]] <- NULL
  }
  if (is.null(frame$row_names) && frame$size == size) {
    return(frame)
  }
  is_active <- !seq_len(size) %in% extra
  input <- fit_input(fit)
  in_place <- if (frame$size == size) {
    seq_len(size)
  } else if (identical(frame$size, input$size) && length(input$rows) == size) {
    input$rows
  } else if (frame$size == length(active)) {
    replace(rep(NA, size), is_active, seq_len(frame$size))
  }
  labels <- if (length(extra) > 0) rownames(fit_data(fit)) else active
  rows <- match(labels, row_labels(frame))
  unnamed <- !is.character(frame$row_names) || !is.character(attr(fit_data(fit), "row.names"))
  if (is.null(frame$row_names) || (all(is.na(rows)) && unnamed)) rows <- in_place %||% rows
  if (anyNA(rows[is_active])) {
    fail("row_mismatch", c(
      "{.arg data} has no row {some(labels[is_active & is.na(rows)])}.",
      i = "Give it the fit's row names, or exactly its {length(active)} rows in the same order."
    ))
  }
  list(columns = take_rows(frame$columns, rows), size = size, log = frame$log)
}
