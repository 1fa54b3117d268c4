# A term of a formula must give a row the same value in any batch. What it learnt from the rows of
# the fit is written into its code, and a term that still depends on other rows is refused.

# The code to keep for the variable `name`, which has this `value` on the rows of `frame`.
frozen_code <- function(design, name, frame, value, env) {
  inputs <- design$inputs[[name]]
  known <- c(stats::setNames(frame$columns[inputs], names(inputs)), design$constants)
  evaluate <- function(call) try_quietly(eval(call, known, env))
  call <- str2lang(design$code[[name]])
  if (is.call(call)) call <- with_summaries_fixed(call, names(inputs), frame$size, evaluate)
  if (rlang::is_call(call, "discretize", ns = c("", "correspond")) && is.factor(value)) {
    call <- frozen_discretize(call, value)
  } else if (rlang::is_call(call, "cut", ns = c("", "base")) && name != design$response) {
    call <- frozen_cut(call, name, value, evaluate)
  } else if (is.call(call)) {
    call <- stats::makepredictcall(value, call)
  }
  code_text(call)
}

try_quietly <- function(code) {
  tryCatch(suppressWarnings(suppressMessages(code)), error = function(error) NULL)
}

# Replaces each argument that sums up the `columns`, such as median(x), by its value.
with_summaries_fixed <- function(call, columns, size, evaluate) {
  for (k in seq_along(call)[-1]) {
    if (!is.call(call[[k]]) || rlang::is_call(call[[k]], c("function", "~"))) next
    if (!any(all.vars(call[[k]]) %in% columns)) next
    value <- evaluate(call[[k]])
    is_summary <- !is.null(value) && is.atomic(value) && NROW(value) != size
    call[[k]] <- if (is_summary) value else with_summaries_fixed(call[[k]], columns, size, evaluate)
  }
  call
}

# The outer classes are opened, so that a new value beyond them is not taken for a missing one.
frozen_discretize <- function(call, value) {
  given <- match.call(function(x, ...) NULL, call)
  breaks <- attr(value, "breaks")
  to_missing <- is.character(given$outside) && startsWith(given$outside, "m")
  as.call(c(
    list(
      quote(correspond::discretize), given$x,
      breaks = if (to_missing) breaks else open_limits(breaks), labels = range_labels(value),
      special = attr(value, "special") %||% FALSE
    ),
    if (to_missing) list(outside = "missing")
  ))
}

frozen_cut <- function(call, name, value, evaluate) {
  given <- match.call(cut.default, call)
  x <- evaluate(given$x)
  breaks <- evaluate(given$breaks)
  if (!is.numeric(x) || !is.numeric(breaks) || length(breaks) < 2) {
    return(call)
  }
  lost <- x[is.na(value) & !is.na(x)]
  if (length(lost) > 0) {
    fail("breaks", c(
      "{.code {name}} makes {some(unique(lost))} missing, since that is outside the breaks.",
      i = "Start the breaks with {.code -Inf} and end them with {.code Inf}, or use
           {.fn discretize}."
    ))
  }
  given$breaks <- open_limits(sort(breaks))
  given$include.lowest <- TRUE
  if (is.factor(value)) given$labels <- levels(value)
  given
}

# A term such as cut(x, 3) or rank(x) would mean something else on new data. Each is computed again
# on a few small batches, which differ from the whole as much as they can.
check_rowwise <- function(design, frame, columns, env) {
  for (name in setdiff(names(design$code), design$response)) {
    inputs <- frame$columns[design$inputs[[name]]]
    for (rows in trial_batches(c(inputs, columns[name]), frame$size)) {
      few <- list(columns = take_rows(inputs, rows))
      again <- try_quietly(evaluate_variables(design, few, env, name)[[1]])
      value <- columns[[name]]
      before <- as.vector(if (is.matrix(value)) value[rows, ] else value[rows])
      if (!is.null(again) && !isTRUE(all.equal(as.vector(again), before))) {
        fail("not_rowwise", c(
          "{.code {name}} depends on the other rows, so {.fn predict} would get it wrong.",
          i = "Write its breaks or constants as numbers, use {.fn discretize} or {.fn scale}, or
               make it a column first."
        ))
      }
    }
  }
}

# The first rows backwards; and for each of the `columns`, the rows with its lowest values, those
# with its highest, and each of a few with distinct values alone.
trial_batches <- function(columns, size) {
  few <- min(5, size - 1)
  by_column <- lapply(Filter(is.atomic, unname(columns)), function(x) {
    x <- utils::head(as.vector(unclass(x)), min(size, 1e4))
    sorted <- order(x, na.last = NA)
    alone <- c(utils::head(which(!duplicated(x)), few), utils::head(which(is.na(x)), 1))
    c(list(utils::head(sorted, few), utils::tail(sorted, few)), as.list(alone))
  })
  without_empty(c(list(rev(seq_len(few))), do.call(c, by_column)))
}
