# The rows and the data that a finished fit keeps.

# The table that holds a fit's rows and variables, the supplementary ones included.
fit_data <- function(fit) fit$call[["Xtot"]] %||% fit$call[["X"]]

# The table of a fit that has_counts(): its active `counts`, the `weights` that multiply its rows,
# and the weighted `total`, with the masses of each `row` and each column, `col`. An excluded column
# has no mass.
fit_table <- function(fit) {
  call <- fit$call
  list(
    counts = call[["X"]], weights = call[["row.w"]] %||% 1, total = call[["N"]],
    row = call$marge.row, col = call$marge.col
  )
}

# The weights of the active rows. A row of a table weighs its total count.
row_weights <- function(fit) {
  call <- fit$call
  if (has_counts(fit)) call$marge.row * call$N else call$row.w.init %||% call[["row.w"]]
}

# The active rows' weights with a mean of at least 1, or NULL if all are 1 and there is no design.
fit_weights <- function(fit) {
  weights <- row_weights(fit)
  plain <- length(weights) == 0 ||
    (all(range(weights) == 1) && is.null(fit_input(fit)$weighting$design))
  if (!plain) as_frequencies(as.double(weights))
}

# What those weights stand for. If the fit does not say, they are read as they would be by default.
# A variable of a table's rows has as many observations as there are rows, whatever they count.
fit_weighting <- function(fit) {
  if (has_counts(fit)) {
    return(new_weighting("masses", fit_table(fit)$row))
  }
  recorded <- fit_input(fit)$weighting
  weights <- if (is.null(recorded) && !is.null(fit_weights(fit))) as.double(row_weights(fit))
  rows <- list(log = new_log(), columns = fit$call[["X"]], extra = fit$call[["ind.sup"]])
  recorded %||% frame_weighting(rows, weights)
}

# The active rows of a finished fit as the core read them, or without the values that were
# `imputed`.
training_rows <- function(fit, imputed = TRUE) {
  blueprint <- fit$model$blueprint
  columns <- unclass(fit$call$X)[c(names(blueprint$levels), blueprint$numbers)]
  analysed_rows(list(
    columns = columns, size = nrow(fit$call$X), is_factor = by_type(columns, is.factor),
    active = rep(TRUE, length(columns)), extra = fit$call[["ind.sup"]], weights = fit_weights(fit),
    fuzzy = if (imputed) fit$model$fuzzy
  ))
}

# A fit stores a label that two variables share with its variable's name before it. These are the
# levels of a stored factor as the user wrote them, NA for missing answers.
input_levels <- function(fit, variable) {
  stored <- levels(fit_data(fit)[[variable]])
  index <- fit$model$categories
  # An active variable can be an explanatory one too.
  given <- unique(index$level[index$variable == variable])
  if (!isFALSE(fit_method(fit)$layout$indexed) && length(given) == length(stored)) given else stored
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

# A `frame` on the rows of the fit, supplementary ones included. Its rows are matched by a shared
# identifier or by name, and otherwise are those that the fit was given, or kept, or made active.
match_rows <- function(fit, frame) {
  extra <- supplementary_rows(fit)
  active <- rownames(fit_rows(fit)$coord)
  size <- length(active) + length(extra)
  label_column <- fit$model$blueprint$label_column
  if (isTRUE(label_column %in% names(frame$columns))) {
    frame$row_names <- usable_names(frame$columns[[label_column]], frame$size)
    frame$columns[[label_column]] <- NULL
  }
  input <- fit_input(fit)
  keyed <- rows_by_key(input$key, frame)
  if (!is.null(keyed)) {
    columns <- frame$columns[names(frame$columns) != input$key$column]
    return(list(columns = take_rows(columns, keyed), size = size, log = frame$log))
  }
  if (is.null(frame$row_names) && frame$size == size) {
    return(frame)
  }
  is_active <- !seq_len(size) %in% extra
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
