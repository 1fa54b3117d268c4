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
#' @section Limits:
#' A variable can be cut into 5,000 classes. With `"variance"`, classes times distinct values can be
#' 250,000,000.
#'
#' @param x A numeric vector, dates or times; or a data frame or matrix, whose other columns are
#'   left as they are.
#' @param breaks One of:
#'   * a whole number: how many classes to make;
#'   * a vector of class limits, as in [cut()]. Values outside them become missing, with a message;
#'     use `-Inf` and `Inf` for open ends;
#'   * an earlier result of `discretize()`, whose breaks and labels are used again;
#'   * for a data frame, a list of these, named by column. Only those columns are cut.
#' @param method A string: `"quantile"`, `"width"` or `"variance"`.
#' @param labels A character vector with one label per class, or for a data frame a list of them,
#'   named by column. By default they read `<=2`, `(2,5]` and `>5`.
#' @param row.w Numeric weights, one per value or row, or the name of their column, which is not
#'   cut.
#' @param weight.type A string, as for [MCA()]: what those weights stand for.
#' @param as.is `TRUE`, `FALSE` or column names: cut these numeric columns unless they are wholly
#'   labelled?
#' @return An ordered factor with the class limits in its attribute `breaks`. For a data frame, the
#'   same with its columns replaced, and a named list of limits in the attribute `breaks`. Missing
#'   values stay missing.
#' @references Fisher, W. D. (1958). On grouping for maximum homogeneity. *Journal of the American
#'   Statistical Association*, 53, 789-798.
#' @examples
#' table(discretize(faithful$waiting, 4))
#' table(discretize(faithful$eruptions, 2, "variance"))
#' table(discretize(faithful$waiting, c(-Inf, 60, Inf), labels = c("short", "long")))
#'
#' classes <- discretize(iris[1:100, ], 3)
#' discretize(iris[101:103, ], classes)
#' @export
discretize <- function(x, breaks = 4, method = c("quantile", "width", "variance"), labels = NULL,
                       row.w = NULL, as.is = getOption("correspond.as.is", FALSE),
                       weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  method <- check_choice(method, c("quantile", "width", "variance"))
  if (is.data.frame(x) || is.matrix(x)) {
    return(discretize_frame(x, breaks, method, labels, row.w, weight.type, check_as_is(as.is)))
  }
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (is.null(x) || !is.atomic(x)) fail_argument("x", "numbers or a data frame", x)
  weights <- read_headcounts(check_weights(row.w, length(x)), weight.type)
  result <- discretize_column(x, "x", breaks, method, labels, weights)
  inform_fewer_classes(list(x = result), list(breaks))
  if (is.null(names(x))) result else stats::setNames(result, core_own(names(x)))
}

discretize_frame <- function(x, breaks, method, labels, row.w, weight.type, as.is) {
  if (is.matrix(x)) x <- as.data.frame(x)
  columns <- as.list(unclass(x))
  names(columns) <- usable_names(names(x), length(x), "V")
  weight <- if (is_name(row.w)) check_selection(row.w, names(columns))
  if (!is.null(weight)) row.w <- columns[[weight]]
  weights <- read_headcounts(check_weights(row.w, nrow(x)), weight.type)
  if (is.data.frame(breaks)) breaks <- earlier_classes(breaks)
  if (!is.list(breaks)) {
    measured <- as.logical(Map(is_measured, columns, is_as_is(as.is, names(columns)))) &
      !seq_along(columns) %in% weight
    breaks <- lapply(columns[measured], function(column) breaks)
  }
  breaks <- check_by_column(breaks, names(columns))
  if (!is.list(labels)) labels <- lapply(breaks, function(column) labels)
  labels <- check_by_column(labels, names(breaks))
  chosen <- check_columns(columns[names(breaks)], nrow(x))
  results <- Map(function(column, name) {
    discretize_column(column, name, breaks[[name]], method, labels[[name]], weights)
  }, chosen, names(chosen))
  inform_fewer_classes(results, breaks)
  attr(x, "breaks") <- lapply(results, attr, "breaks")
  with_columns(x, results, match(names(results), names(columns)))
}

is_measured <- function(x, as.is) {
  inherits(x, "POSIXlt") ||
    (typeof(x) %in% c("integer", "double") && NCOL(x) == 1 && !is_categorical(x, as.is))
}

# The columns that discretize() cut. Taking rows of a data frame drops the columns' attributes, but
# not its own.
earlier_classes <- function(frame) {
  columns <- stats::setNames(as.list(frame), usable_names(names(frame), length(frame), "V"))
  limits <- attr(frame, "breaks") %||% lapply(columns, attr, "breaks")
  limits <- limits[lengths(limits) > 0 & names(limits) %in% names(columns)]
  if (length(limits) == 0) fail_argument("breaks", "a result of discretize()", frame)
  Map(`attr<-`, columns[names(limits)], "breaks", limits)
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

discretize_column <- function(x, name, breaks, method = "quantile", labels = NULL, weights = NULL) {
  plan <- plan_classes(x, name, breaks, method, labels, weights)
  values <- values_to_cut(x, name)
  limits <- plain_numbers(attr(plan, "breaks"))
  codes <- .bincode(values, limits, right = TRUE, include.lowest = TRUE)
  if (anyNA(codes) && any(is.finite(range(limits)))) {
    inform_outside_breaks(which(is.na(codes) & !is.na(values)), name)
  }
  attributes(codes) <- attributes(plan)
  codes
}

# The result of discretize() without its values: an empty factor with `levels` and `breaks`.
plan_classes <- function(x, name, breaks, method = "quantile", labels = NULL, weights = NULL) {
  if (is.factor(breaks) && !is.null(attr(breaks, "breaks"))) {
    if (nlevels(breaks) == length(attr(breaks, "breaks")) - 1) labels <- labels %||% levels(breaks)
    breaks <- attr(breaks, "breaks")
  }
  if (is.numeric(breaks) && length(breaks) == 1) {
    classes <- check_count(breaks)
    check_table_size(stats::setNames(classes, name), what = "A variable")
    cuts <- find_cuts(values_to_cut(x, name), weights, classes, method, time_kind(x) == "dates")
    breaks <- in_units_of(c(-Inf, cuts, Inf), x)
  } else {
    breaks <- check_breaks(breaks, x, name)
  }
  labels <- if (is.null(labels)) label_classes(breaks) else check_class_labels(labels, breaks)
  structure(new_factor(integer(), labels, ordered = TRUE), breaks = breaks)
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
  if (time_kind(breaks) != time_kind(x) && !all(is.na(x))) {
    fail("breaks", "Column {.val {name}} holds {time_kind(x)}, its breaks {time_kind(breaks)}.")
  }
  in_units_of(sort(limits), breaks)
}

check_class_labels <- function(labels, limits) {
  cleaned <- if (is.atomic(labels)) clean_labels(labels)
  if (length(cleaned) != length(limits) - 1 || anyNA(cleaned) || anyDuplicated(cleaned)) {
    fail_argument("labels", counted(length(limits) - 1, "distinct label"), labels)
  }
  cleaned
}

inform_outside_breaks <- function(rows, name) {
  if (length(rows) > 0) {
    inform("outside_breaks", c(
      "Column {.val {name}} is outside the breaks in row {some(rows)}, and becomes missing there.",
      i = "Start the breaks with {.code -Inf} and end them with {.code Inf} to keep every value."
    ))
  }
}

inform_fewer_classes <- function(results, breaks) {
  asked <- vapply(breaks, function(x) if (is_number(x)) as.double(x) else 0, 1)
  fewer <- names(results)[vapply(results, nlevels, 1L) < asked]
  if (length(fewer) > 0) {
    inform("fewer_classes", "Ties leave {some(fewer)} with fewer classes than were asked for.")
  }
}
