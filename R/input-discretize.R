#' Cut numbers into ordered classes
#'
#' Turns a numeric vector, or the numeric columns of a data frame, into ordered factors, ready for
#' [MCA()]. The result remembers its breaks, so that new data can be cut in the same places.
#'
#' Classes are closed on the right, and the outer ones are open-ended unless you give the breaks.
#'
#' * `"quantile"` gives the classes of `cut(x, quantile(x))`. Equal values stay together, so ties
#'   can leave fewer classes, with a message.
#' * `"width"` divides the range of the finite values equally. A class can be empty.
#' * `"variance"` minimises \eqn{\sum_k \sum_{i \in C_k} w_i (x_i - \bar x_k)^2}{the within-class
#'   sum of squares}: Fisher's or Jenks's natural breaks, or k-means in one dimension. The optimum
#'   is exact, and takes time \eqn{k n \log n}{k n log(n)} for \eqn{n} distinct values.
#'
#' With `"quantile"` and `"variance"`, each break is the roundest number that separates its two
#' classes, and a variable with no more values than classes gets one class for each value. A label
#' shows its break exactly, unless that takes more than ten digits.
#'
#' @section Special codes:
#' A code such as -999 for "no record" is not a small number. Each value in `special` gets a class
#' of its own, after the others, and plays no part in the breaks. By default these codes are the
#' lowest or highest values, up to five, if they make a spike far from the rest:
#'
#' * A spike is a value with at least five rows. Codes such as 999 and -9998 need only one.
#' * Far means a gap wider than the middle 90% of the rest. Negative whole numbers below values that
#'   are never negative need no gap. But if they are in step with those, as -1 is with 0 and
#'   1, one must be three times as common as the next value up.
#'
#' @section Limits:
#' A variable can be cut into 5,000 classes. With `"variance"`, classes times distinct values can be
#' 250,000,000.
#'
#' @param x A numeric vector, dates or times; or a data frame or matrix, whose other columns are
#'   left as they are.
#' @param breaks One of:
#'   * a whole number: how many classes to make;
#'   * a vector of class limits, as in [cut()]. If there are values beyond them, an open class is
#'     added at that end, so `c(800, 1200)` can be two cut points;
#'   * an earlier result of `discretize()`, whose classes are used again. A value beyond them joins
#'     the nearest;
#'   * for a data frame, a list of these, named by column. Only those columns are cut. Here one
#'     number that cannot count classes, such as 0.5 or a date, is a cut point. A whole number above
#'     10 that lies among the values could be either, and is refused.
#' @param method A string: `"quantile"`, `"width"` or `"variance"`.
#' @param labels A character vector with one label per class, or for a data frame a list of them,
#'   named by column. By default they read `<=2`, `(2,5]` and `>5`.
#' @param row.w Numeric weights, one per value or row, or the name of their column, which is not
#'   cut.
#' @param weight.type A string, as for [MCA()]: what those weights stand for.
#' @param as.is `TRUE`, `FALSE` or column names: cut these numeric columns unless they are wholly
#'   labelled, and look for no special codes in them?
#' @param special The values that get a class each, or for a data frame also a list of them, named
#'   by column. `NULL` looks for such values, and `FALSE` means that there are none.
#' @param outside A string: `"keep"`, or `"missing"` to make values beyond the limits missing.
#' @return An ordered factor with the class limits in its attribute `breaks`, and any special codes
#'   in `special`. For a data frame, the same with its columns replaced, and those attributes as
#'   named lists. Missing values stay missing.
#' @references Fisher, W. D. (1958). On grouping for maximum homogeneity. *Journal of the American
#'   Statistical Association*, 53, 789-798.
#' @examples
#' table(discretize(faithful$waiting, 4))
#' table(discretize(faithful$eruptions, 2, "variance"))
#' table(discretize(faithful$waiting, c(-Inf, 60, Inf), labels = c("short", "long")))
#' table(discretize(c(-1, -1, faithful$waiting), 3, special = -1))
#'
#' classes <- discretize(iris[1:100, ], 3)
#' discretize(iris[101:103, ], classes)
#' @export
discretize <- function(x, breaks = 4, method = c("quantile", "width", "variance"), labels = NULL,
                       row.w = NULL, as.is = getOption("correspond.as.is", FALSE),
                       weight.type = c("auto", "frequency", "sampling"), special = NULL,
                       outside = c("keep", "missing")) {
  check_required()
  method <- check_choice(method, c("quantile", "width", "variance"))
  keep <- check_choice(outside, c("keep", "missing")) == "keep"
  as.is <- check_as_is(as.is)
  if (is.data.frame(x) || is.matrix(x)) {
    return(discretize_frame(x, breaks, method, labels, row.w, weight.type, as.is, special, keep))
  }
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (is.null(x) || !is.atomic(x)) fail_argument("x", "numbers or a data frame", x)
  weights <- read_headcounts(check_weights(row.w, length(x)), weight.type)
  special <- special %||% if (isTRUE(as.is)) FALSE
  classes <- plan_classes(x, "x", breaks, method, labels, weights, special, keep)
  log <- new_log(as.is)
  note_classes(log, list(x = classes), list(breaks), list(special))
  announce(log)
  inform_fewer_classes(list(x = classes), list(breaks))
  result <- apply_classes(x, "x", classes, keep)
  if (is.null(names(x))) result else stats::setNames(result, core_own(names(x)))
}

discretize_frame <- function(x, breaks, method, labels, row.w, weight.type, as.is, special, keep) {
  if (is.matrix(x)) x <- as.data.frame(x)
  columns <- as.list(unclass(x))
  names(columns) <- usable_names(names(x), length(x), "V")
  weight <- if (is_name(row.w)) check_selection(row.w, names(columns))
  if (!is.null(weight)) row.w <- columns[[weight]]
  weights <- check_weights(row.w, nrow(x))
  weights <- read_headcounts(weights, weight.type, columns, names(columns)[weight])
  breaks <- listed_breaks(breaks, names(columns))
  listed <- is.list(breaks)
  if (!listed) {
    measured <- as.logical(Map(is_measured, columns, is_as_is(as.is, names(columns)))) &
      !seq_along(columns) %in% weight
    breaks <- lapply(columns[measured], function(column) breaks)
  }
  breaks <- check_by_column(breaks, names(columns))
  if (!is.list(labels)) labels <- lapply(breaks, function(column) labels)
  labels <- check_by_column(labels, names(breaks))
  special <- special_by_column(special, names(breaks), as.is)
  chosen <- check_columns(columns[names(breaks)], nrow(x))
  log <- new_log(as.is, names(columns))
  if (listed) breaks <- read_cut_points(breaks, chosen, log, "x")
  classes <- Map(function(x, name) {
    plan_classes(x, name, breaks[[name]], method, labels[[name]], weights, special[[name]], keep)
  }, chosen, names(chosen))
  note_classes(log, classes, breaks, special)
  announce(log)
  inform_fewer_classes(classes, breaks)
  attr(x, "breaks") <- lapply(classes, attr, "breaks")
  attr(x, "special") <- special_codes_of(classes)
  results <- Map(apply_classes, chosen, names(chosen), classes, keep)
  with_columns(x, results, match(names(results), names(columns)))
}

is_measured <- function(x, as.is) {
  inherits(x, "POSIXlt") ||
    (typeof(x) %in% c("integer", "double") && NCOL(x) == 1 && !is_categorical(x, as.is))
}

# Breaks that are given by column, in any form, become a list. Others stay as they are.
listed_breaks <- function(breaks, columns) {
  if (is.data.frame(breaks)) {
    return(earlier_classes(breaks))
  }
  named <- !is.factor(breaks) && any(clean_labels(names(breaks)) %in% columns)
  if (named) as.list(breaks) else breaks
}

# The columns that discretize() cut. Taking rows of a data frame drops the columns' attributes, but
# not its own.
earlier_classes <- function(frame) {
  columns <- stats::setNames(as.list(frame), usable_names(names(frame), length(frame), "V"))
  limits <- attr(frame, "breaks") %||% lapply(columns, attr, "breaks")
  limits <- limits[lengths(limits) > 0 & names(limits) %in% names(columns)]
  if (length(limits) == 0) fail_argument("breaks", "a result of discretize()", frame)
  Map(function(column, name) {
    special <- attr(frame, "special")[[name]] %||% attr(column, "special")
    structure(column, breaks = limits[[name]], special = special)
  }, columns[names(limits)], names(limits))
}

# A list with clean names, all of them among `names`.
check_by_column <- function(x, names, arg = deparse(substitute(x))) {
  force(arg)
  if (length(x) > 0 && !rlang::is_named(x)) fail_argument(arg, "named by column", x)
  names(x) <- clean_labels(names(x))
  unknown <- c(setdiff(names(x), names), names(x)[duplicated(names(x))])
  if (length(unknown) > 0) {
    fail("selection", "{.arg {arg}} names {some(unknown)} twice, or it is not a column to cut.")
  }
  x
}

# In a list of `breaks`, one number may be a cut point and not a number of classes. `arg` names the
# data that have these `columns`.
read_cut_points <- function(breaks, columns, log, arg) {
  Map(function(given, name) {
    if (length(given) != 1 || is.factor(given) || !mode(given) == "numeric" || !is.finite(given)) {
      return(given)
    }
    if (is.object(given) || given < 2 || !is_whole(given)) {
      return(in_units_of(c(-Inf, plain_numbers(given), Inf), given))
    }
    values <- values_to_cut(columns[[name]], name)
    among <- any(values <= given, na.rm = TRUE) && any(values > given, na.rm = TRUE)
    if (given > (if (among) 10 else 100)) fail_count_or_cut(number_labels(given), name, arg)
    if (among) note(log, "class_count", name)
    given
  }, breaks, names(breaks))
}

fail_count_or_cut <- function(number, name, arg) {
  fail("breaks", c(
    "The {.arg breaks} of {.val {name}} are {number}: a cut point, or a number of classes?",
    i = "For a cut point, give {.code c(-Inf, {number}, Inf)}.",
    i = "For so many classes, give {.code discretize({column_code(arg, name)}, {number})}."
  ), variable = name)
}

# Notes what plan_classes() found unasked. The other arguments have an entry for each of `classes`.
note_classes <- function(log, classes, breaks, special) {
  fresh <- !vapply(breaks, is.factor, NA)
  guessed <- fresh & vapply(special, is.null, NA)
  note_levels(log, "special_code", lapply(classes[guessed], special_labels))
  widened <- fresh & lengths(breaks) > 1 & vapply(classes, range_count, 1) >= lengths(breaks)
  note(log, "open_class", names(classes)[widened])
}

inform_fewer_classes <- function(classes, breaks) {
  asked <- vapply(breaks, function(x) if (is_number(x)) as.double(x) else 0, 1)
  fewer <- names(classes)[vapply(classes, range_count, 1) < asked]
  if (length(fewer) > 0) {
    inform("fewer_classes", "Ties leave {some(fewer)} with fewer classes than were asked for.")
  }
}
