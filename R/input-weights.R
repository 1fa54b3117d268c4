# Row weights. NULL stands for a weight of 1 on every row.

# The `row.w` of read_frame(), times the counts if the frame came from a table.
frame_weights <- function(frame, extra = integer(), unused = integer()) {
  arg <- frame$log$weight_arg %||% "row.w"
  weights <- by_row_name(frame$row.w, frame$row_names, extra, arg)
  weights <- check_weights(weights, frame$size, extra, row_labels(frame), arg, unused)
  if (is.null(frame$weights)) weights else frame$weights * (weights %||% 1)
}

# Weights that are named by the rows, in the order of those that are not `extra`. Automatic row
# numbers are no names.
by_row_name <- function(x, row_names, extra = integer(), arg = "row.w") {
  if (!is.numeric(x) || is.null(names(x)) || is.null(row_names)) {
    return(x)
  }
  by_name(x, row_names[without(seq_along(row_names), extra)], arg) %||% x
}

# Doubles, one per row. Weights may be given for the rows outside `extra` only; `extra` rows get 0,
# and so do those that will be `unused`, whatever they were given.
check_weights <- function(weights, size, extra = integer(), labels = seq_len(size),
                          arg = "row.w", unused = integer()) {
  if (is.null(weights)) {
    return(NULL)
  }
  if (is.data.frame(weights) && length(weights) == 1) weights <- weights[[1]]
  if (!is.numeric(weights)) {
    fail_argument(arg, "numeric weights, or the name of their column", weights)
  }
  weights <- core_own(plain_numbers(weights))
  active <- size - length(extra)
  if (!length(weights) %in% c(size, active)) {
    fail("weights", "{.arg {arg}} has {length(weights)} weight{?s} for {active} active row{?s}.")
  }
  if (length(weights) < size) weights <- replace(numeric(size), -extra, weights)
  weights[c(extra, unused)] <- 0
  total <- sum(weights)
  if (!is.finite(total) || min(weights) < 0) {
    invalid <- which(!is.finite(weights) | weights < 0)
    if (length(invalid) > 0) {
      fail("weights", c(
        "{.arg {arg}} is {some(weights[invalid], 3)} in row {some(labels[invalid], 3)}.",
        i = "Weights must be finite and not negative."
      ))
    }
  }
  if (total == 0) fail("weights", "{.arg {arg}} is 0 for every active row.")
  check_weight_range(weights, total, arg)
  weights
}

# Squares and reciprocals of masses must stay within the range of doubles.
check_weight_range <- function(weights, total, arg) {
  least <- min(weights)
  if (least == 0) least <- min(weights[weights > 0])
  if (total > 1e100 || least < 1e-100 * max(total, 1e-100)) {
    fail("weights", c(
      "{.arg {arg}} runs from {format(least)} to {format(max(weights))}, which is too extreme.",
      i = "Rescale the weights, and set negligible ones to 0."
    ))
  }
}

# Weights that average below 1 are scaled up to the number of rows.
frequency_scale <- function(total, rows) max(1, rows / total)

as_frequencies <- function(weights) {
  if (is.null(weights)) {
    return(NULL)
  }
  scale <- frequency_scale(sum(weights), sum(weights > 0))
  if (scale > 1) weights * scale else weights
}

# The `weights` of the active rows of `data`, with 0 for the others.
all_weights <- function(data, weights = data$weights) {
  if (length(data$extra) > 0) replace(numeric(data$size), -data$extra, weights %||% 1) else weights
}

check_positive_weights <- function(x, count, arg, what = "active column") {
  valid <- is.numeric(x) && length(x) == count && !anyNA(x)
  if (!valid || any(x < 1e-100 | x > 1e100)) {
    fail("weights", "{.arg {arg}} must be {count} positive number{?s}, one per {what}.")
  }
  core_own(as.double(x))
}

# A table `x` without the column that `row.w` may name, and those weights.
split_weights <- function(x, row.w) {
  if (!is_name(row.w) || is.null(colnames(x))) {
    return(list(x = x, row.w = row.w))
  }
  column <- check_selection(row.w, colnames(x))
  if (is.data.frame(x)) {
    return(list(x = `[[<-`(x, column, value = NULL), row.w = x[[column]]))
  }
  list(x = x[, -column, drop = FALSE], row.w = x[, column])
}
