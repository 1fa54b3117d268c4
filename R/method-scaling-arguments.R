# The arguments that PRINCALS() and MORALS() share.

scaling_levels <- c("nominal", "ordinal", "numeric", "spline", "monotone")

check_scaling_control <- function(degree, starts, maxit, tol) {
  if (check_count(degree) > 5) fail_argument("degree", "a whole number from 1 to 5", degree)
  list(
    degree = degree, starts = if (!is.null(starts)) check_count(starts),
    maxit = check_count(maxit), tol = check_number(tol, 0, 1)
  )
}

# What the encoder is to do with missing answers.
missing_rule <- function(na.method) {
  if (check_choice(na.method, c("NA", "Average")) == "NA") "level" else "centre"
}

# The `level`, `knots` and `order` of each active variable, and whether its ties are `primary`.
# `known` names every column of the input.
scaling_choices <- function(data, known, level, ties, knots, order, positional = TRUE) {
  variables <- data$names[data$active]
  ordered <- names(data$ranks)[vapply(data$ranks, function(x) !all(is.na(x)), NA)]
  by_type <- ifelse(variables %in% ordered, "ordinal", "nominal")
  by_type[!data$is_factor[data$active] | variables %in% counted_numbers(data)] <- "numeric"
  spread <- function(x, default, arg) per_variable(x, default, variables, known, positional, arg)
  choose <- function(x, choices, arg) vapply(x, check_choice, "", choices = choices, arg = arg)
  orders <- variable_orders(order, data, known)
  by_type[variables %in% names(orders)] <- "ordinal"
  level <- choose(spread(level, by_type, "level"), scaling_levels, "level")
  check_counted_numbers(data, level)
  others <- names(orders)[level[names(orders)] != "ordinal"]
  if (length(others) > 0 && !is.null(names(order))) {
    fail("argument", "{some(others)} has an {.arg order}, so its {.arg level} must be ordinal.")
  }
  primary <- choose(spread(ties, "secondary", "ties"), c("secondary", "primary"), "ties")
  list(
    level = level, order = orders[setdiff(names(orders), others)],
    primary = with_intervals(primary == "primary", level, ties),
    knots = spread(check_knots(knots), 3, "knots")
  )
}

# Which variables get intervals, of those that `ties` has `asked` for. One value for all concerns
# the ordinal variables, or else the nominal ones.
with_intervals <- function(asked, level, ties) {
  categorical <- level %in% c("nominal", "ordinal")
  if (any(asked & !categorical) && (!is.null(names(ties)) || !any(asked & categorical))) {
    fail("argument", c(
      "Primary {.arg ties} need categories, and {some(names(level)[asked & !categorical])} would be
       scored by a line or a curve.",
      i = "Set the {.arg level} to {.val ordinal} or {.val nominal}."
    ))
  }
  for_all <- length(ties) == 1 && is.null(names(ties))
  if (for_all && any(asked & level == "ordinal") && any(level == "nominal")) {
    inform("nominal_ties", c(
      "Only the ordinal variables get intervals, and not {some(names(level)[level == 'nominal'])}.",
      i = "To give them to a nominal variable too, name each variable in {.arg ties}."
    ))
    return(asked & level == "ordinal")
  }
  asked & categorical
}

# Counts keep a few numbers by their values, so that they can be scaled at any level.
scaled_kinds <- function(source) if (has_rows(source)) "either" else "categories"

# The factors of a lazy source that would have been numbers in memory.
counted_numbers <- function(data) {
  columns <- data$given$columns[intersect(names(data$levels), names(data$given$columns))]
  kinds <- column_kinds(columns, "either", is_as_is(data$log$exact, names(columns)), profiled_rows)
  if (!has_rows(data)) names(columns)[!kinds %in% categorical_kinds]
}

check_counted_numbers <- function(data, level) {
  linear <- intersect(counted_numbers(data), names(level)[level == "numeric"])
  gaps <- names(Filter(anyNA, data$levels[linear]))
  if (length(gaps) > 0) {
    fail("no_rows", c(
      "Counts cannot replace the missing values of {some(gaps)} by the mean.",
      i = "Fill them in first, or give these columns another {.arg level}."
    ))
  }
}

# A count of knots stays bare, and positions are marked by I().
check_knots <- function(knots) {
  if (!is.list(knots)) {
    return(lapply(knots, function(count) {
      if (check_count(count, 0, arg = "knots") > 50) fail_argument("knots", "50 or fewer", count)
      count
    }))
  }
  valid <- vapply(knots, function(x) is.numeric(x) && length(x) <= 50 && all(is.finite(x)), NA)
  if (!all(valid) || !rlang::is_named2(knots)) {
    fail_argument("knots", "a count, or a list of at most 50 positions named by variable", knots)
  }
  lapply(knots, I)
}

# One value for all the variables, values named by variable, or one for each in order.
per_variable <- function(x, default, variables, known, positional, arg) {
  result <- stats::setNames(as.list(rep_len(default, length(variables))), variables)
  if (length(x) == 0) {
    return(result)
  }
  if (is.factor(x)) x <- stats::setNames(as.character(x), names(x))
  if (!is.atomic(x) && !is.list(x)) fail_argument(arg, "a vector named by variable", x)
  x <- as.list(x)
  if (is.null(names(x))) {
    orders <- if (positional) list(variables, known)
    names <- Find(function(names) length(names) == length(x), orders)
    if (length(x) > 1 && is.null(names)) {
      fail("argument", c(
        "{.arg {arg}} has {length(x)} unnamed values.",
        i = "Give one value for all, or name each by its variable: {some(variables, 10)}."
      ))
    }
    x <- stats::setNames(rep_len(x, length(names %||% variables)), names %||% variables)
  }
  names <- clean_labels(names(x))
  unknown <- names(x)[!names %in% known | duplicated(names)]
  if (length(unknown) > 0) {
    fail("selection", c(
      "{.arg {arg}} has a name that is repeated or is not a variable: {some(unknown)}.",
      i = "The variables are {some(variables, 10)}."
    ))
  }
  result[names[names %in% variables]] <- x[names %in% variables]
  result
}

# Text has no order but the alphabet's, which is seldom the one meant.
check_text_not_ordered <- function(columns, level, ordered = NULL) {
  for (name in intersect(setdiff(names(level)[level != "nominal"], ordered), names(columns))) {
    x <- columns[[name]]
    labels <- if (is.character(x) && !is_labelled(x)) levels(as_categories(x))
    in_order <- all(is_plain_number(labels)) && !is.unsorted(as.numeric(labels))
    if (length(labels) > 2 && !in_order) {
      column <- column_code("data", name)
      listed <- if (length(labels) <= 8) toString(encodeString(labels, quote = "\"")) else "..."
      fail("alphabetical", c(
        "The categories of {.val {name}} are text, which has no order but the alphabet's.",
        i = "List them from lowest to highest:
             {.code {column} <- factor({column}, levels = c({listed}))}."
      ), variable = name)
    }
  }
}

# The encoded `data`, what was `given` (see plan_variables()), and the input's `columns` and `known`
# names.
scaling_input <- function(data) {
  known <- data$given$names[without(seq_along(data$given$names), data$given$ignored)]
  columns <- as.list(data$given$columns)[intersect(known, names(data$given$columns))]
  timed <- Filter(is_time, columns)
  given <- c(lapply(stored_table(data)[data$is_factor], levels), lapply(timed, clock_of))
  list(data = label_missing_levels(data), given = given, columns = columns, known = known)
}

# Numbers that are used as they are take their mean where missing, as in PCA().
fill_linear_numbers <- function(data, level) {
  linear <- !data$is_factor & !data$names %in% names(level)[level != "numeric"]
  if (any(linear)) {
    data$columns[linear] <- fill_missing_numbers(select_columns(data, linear))$columns
  }
  data
}
