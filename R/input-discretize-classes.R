# The classes of a number: planning them, and putting values into them.

# Classes are an empty ordered factor. Its levels are the `labels` of the intervals and then the
# special codes, and its attributes are:
#   breaks   the limits of the intervals, in the units of the values
#   special  the values that have a class each, or NULL
#   upward   for each inner limit, whether it belongs to the interval above it; NULL if none does
new_classes <- function(breaks, labels = NULL, special = NULL, upward = NULL) {
  if (length(special) == 0) special <- NULL
  codes <- if (!is.null(special)) break_labels(special)
  levels <- make.unique(c(labels %||% label_classes(breaks), codes), " ")
  structure(
    new_factor(integer(), levels, ordered = TRUE),
    breaks = breaks, special = special, upward = if (any(upward)) upward
  )
}

range_count <- function(classes) length(attr(classes, "breaks")) - 1

range_labels <- function(classes) levels(classes)[seq_len(range_count(classes))]

special_labels <- function(classes) utils::tail(levels(classes), length(attr(classes, "special")))

# The codes of those of a list of `classes` that have some, or NULL.
special_codes_of <- function(classes) {
  codes <- without_empty(lapply(classes, attr, "special"))
  if (length(codes) > 0) codes
}

# The arguments are those of discretize(). With `widen`, limits are added to hold every value.
plan_classes <- function(x, name, breaks, method = "quantile", labels = NULL, weights = NULL,
                         special = FALSE, widen = TRUE) {
  if (is.factor(breaks) && !is.null(attr(breaks, "breaks"))) {
    return(repeat_classes(breaks, x, name, labels, special))
  }
  values <- values_to_cut(x, name)
  distribution <- value_distribution(values, weights)
  special <- if (is.null(special)) find_special(distribution) else check_special(special, x, name)
  distribution <- lapply(distribution, `[`, !distribution$values %in% special)
  if (is.numeric(breaks) && length(breaks) == 1) {
    count <- check_count(breaks)
    if (count > most_table_columns) {
      fail("too_large", c(
        "{.arg breaks} asks for {big_number(count)} classes of {.val {name}}; the limit is
         {big_number(most_table_columns)}.",
        i = "To cut at that value, give {.code breaks = c(-Inf, {count}, Inf)}."
      ))
    }
    cuts <- find_cuts(distribution, count, method, time_kind(x) == "dates")
    breaks <- in_units_of(c(-Inf, cuts, Inf), x)
  } else {
    breaks <- check_breaks(breaks, x, name)
  }
  if (!is.null(labels)) labels <- check_class_labels(labels, breaks)
  classes <- new_classes(breaks, labels, in_units_of(special, breaks))
  if (!widen || all(is.infinite(range(breaks)))) {
    return(classes)
  }
  widen_classes(classes, without(values, special), labels)
}

# The classes of an `earlier` result, which is not searched for special codes again.
repeat_classes <- function(earlier, x, name, labels, special) {
  breaks <- check_breaks(attr(earlier, "breaks"), x, name)
  codes <- plain_numbers(attr(earlier, "special"))
  whole <- nlevels(earlier) == range_count(earlier) + length(codes)
  labels <- labels %||% if (whole) range_labels(earlier)
  if (!is.null(labels)) labels <- check_class_labels(labels, breaks)
  codes <- sort(union(codes, check_special(special %||% FALSE, x, name)))
  new_classes(breaks, labels, in_units_of(codes, breaks))
}

# Adds an open class at each end that has `values` beyond it. The user's `labels` stay.
widen_classes <- function(classes, values, labels) {
  limits <- plain_numbers(attr(classes, "breaks"))
  reached <- core_finite_range(new_rows(length(values), numbers = list(values)))
  below <- any(reached < limits[1])
  above <- any(reached > max(limits))
  if (!below && !above) {
    return(classes)
  }
  breaks <- in_units_of(c(if (below) -Inf, limits, if (above) Inf), attr(classes, "breaks"))
  labels <- replace(label_classes(breaks), below + seq_along(labels), labels)
  new_classes(breaks, labels, attr(classes, "special"))
}

# The same classes, with the outer ones reaching to infinity. Labels that a user chose stay.
open_classes <- function(classes) {
  closed <- attr(classes, "breaks")
  breaks <- open_limits(closed)
  labels <- range_labels(classes)
  chosen <- if (!identical(labels, label_classes(closed))) labels
  new_classes(breaks, chosen, attr(classes, "special"))
}

open_limits <- function(breaks) {
  in_units_of(replace(plain_numbers(breaks), c(1, length(breaks)), c(-Inf, Inf)), breaks)
}

# The factor of `x`. Values beyond the limits join the `nearest` class, or else become missing.
apply_classes <- function(x, name, classes, nearest = FALSE) {
  breaks <- check_breaks_kind(attr(classes, "breaks"), x, name)
  values <- values_to_cut(x, name)
  limits <- plain_numbers(breaks)
  inner <- limits[-c(1, length(limits))]
  codes <- findInterval(values, inner, left.open = TRUE) + 1L
  upward <- attr(classes, "upward")
  if (!is.null(upward)) codes <- codes + values %in% inner[upward]
  special <- plain_numbers(attr(classes, "special"))
  if (any(is.finite(range(limits)))) {
    outside <- which((values < limits[1] | values > max(limits)) & !values %in% special)
    inform_outside_breaks(outside, name, nearest)
    if (!nearest) codes[outside] <- NA
  }
  for (k in seq_along(special)) codes[which(values == special[k])] <- length(inner) + 1L + k
  attributes(codes) <- attributes(classes)
  codes
}

inform_outside_breaks <- function(rows, name, nearest) {
  if (length(rows) > 0) {
    inform("outside_breaks", "Column {.val {name}} is outside the breaks in row {some(rows)}, and
           {if (nearest) 'joins the nearest class' else 'becomes missing'} there.")
  }
}

# Infinite values belong to the outer classes, so unlike as_numbers() this lets them through.
values_to_cut <- function(x, name) {
  if (is_text(x)) {
    return(as_numbers(x, name))
  }
  if (!typeof(x) %in% c("integer", "double", "logical")) {
    fail("not_numeric", "Column {.val {name}} must be numeric, not of type {typeof(x)}.")
  }
  if (time_kind(x) == "dates") floor(plain_numbers(x)) else plain_numbers(x)
}

in_units_of <- function(values, x) {
  switch(time_kind(x),
    numbers = values,
    dates = .Date(values),
    times = .POSIXct(values, attr(x, "tzone")),
    .difftime(values, units(x))
  )
}

check_breaks <- function(breaks, x, name) {
  numbers <- typeof(breaks) %in% c("integer", "double") && !is.factor(breaks)
  limits <- if (numbers) plain_numbers(breaks)
  if (length(limits) < 2 || anyNA(limits) || anyDuplicated(limits)) {
    expected <- "a number of classes, distinct class limits or a result of discretize()"
    fail_argument("breaks", expected, breaks)
  }
  if (inherits(x, "difftime") && time_kind(breaks) == "numbers") breaks <- in_units_of(limits, x)
  in_units_of(sort(limits), check_breaks_kind(breaks, x, name))
}

check_breaks_kind <- function(breaks, x, name) {
  # Plain numbers are taken to be in the units of a duration.
  kind <- time_kind(breaks)
  alike <- kind == time_kind(x) || (kind == "numbers" && inherits(x, "difftime"))
  if (!alike && !all(is.na(x))) {
    fail("breaks", "Column {.val {name}} holds {time_kind(x)}, its breaks {kind}.")
  }
  breaks
}

check_class_labels <- function(labels, limits) {
  cleaned <- if (is.atomic(labels)) clean_labels(labels)
  if (length(cleaned) != length(limits) - 1 || anyNA(cleaned) || anyDuplicated(cleaned)) {
    fail_argument("labels", counted(length(limits) - 1, "distinct label"), labels)
  }
  cleaned
}
