# Whether each column holds categories or numbers, and how its numbers are to be read.

decide_kinds <- function(profile, plan) {
  at <- planned_columns(plan)
  columns <- profile$columns[at]
  wanted <- plan$wanted[at]
  kinds <- column_kinds(columns, wanted, plan$as.is[at], profiled_rows)
  for (j in which(kinds == "uncountable")) {
    x <- first_profiled(columns[[j]])
    # An infinite value among codes is the likelier cause.
    read_numbers(stats::setNames(list(x), names(columns)[j]), planned_row_labels(profile, plan))
    fail_not_categorical(x, plan, at[j], planned_row_labels(profile, plan))
  }
  for (j in which(wanted == "declared groups")) check_groups_column(columns[[j]], plan, at[j])
  plan$kind <- replace(character(length(plan$names)), at, kinds)
  for (kind in noted_kinds[noted_kinds %in% kinds]) {
    plan <- note_columns(plan, kind, at[kinds == kind])
  }
  if (!profile$complete) {
    # Later rows can change the kind of a column that has value labels, or no value so far.
    unsure <- vapply(columns, function(x) is_labelled(x) || (is.logical(x) && all(is.na(x))), NA)
    plan$checks <- c(plan$checks, lapply(plan$names[at[unsure]], new_check, kind = "values"))
  }
  timed <- columns[by_type(columns, is.object) & !kinds %in% categorical_kinds]
  units <- vapply(timed, time_kind, "")
  plan$units <- units[units != "numbers"]
  plan
}

noted_kinds <- c("codes", "partly_labelled", "labelled_scale", "dates")

# Something that the plan took from the first rows, and that later ones could contradict: that a
# `column` has no other "values", or that it is the "sum" of these `parts`.
new_check <- function(kind, column, parts = NULL) list(kind = kind, column = column, parts = parts)

check_groups_column <- function(x, plan, at) {
  if (is.numeric(x) && !is_grouping(first_profiled(x), plan$as.is[at])) {
    fail("not_categorical", c(
      "Column {.val {plan$names[at]}} holds measurements, not groups.",
      i = "Describe it with {.fn condes}, or use {.fn factor} if its values are codes."
    ))
  }
}

# Value labels on every value show that a column holds answers, whose codes must not be added up.
refuse_coded_answers <- function(profile, plan) {
  at <- open_columns(plan)
  at <- at[plan$wanted[at] == "counts" & by_type(profile$columns[at], is_labelled)]
  for (name in plan$names[at[vapply(profile$columns[at], is_categorical, NA)]]) {
    fail("not_numeric", c(
      "Column {.val {name}} holds the codes of answers, not counts.",
      i = "Give two such columns to have them cross-tabulated, or use {.fn MCA}.",
      i = "If they are counts, set {.code {as_is_code(name)}}."
    ), variable = name)
  }
  plan
}

# Codes in the first rows, and measurements further on.
refuse_late_measurements <- function(profile, plan) {
  margins <- profile$margins
  for (name in names(margins$levels)[margins$origin == "codes"]) {
    at <- match(name, plan$names)
    x <- profile$columns[[name]]
    guessed <- !plan$as.is[at] && !startsWith(plan$wanted[at], "declared")
    if (!guessed || (plan$kind[at] != "codes" && !is_labelled(x))) next
    labels <- margins$levels[[name]]
    values <- suppressWarnings(as.numeric(labels))
    labelled <- values %in% value_labels(x) | labels %in% names(value_labels(x))
    values <- values[!is.na(values) & !labelled]
    many <- length(values) > max(most_codes, length(labels) - length(values) - 1)
    if (many || (!is_labelled(x) && !all(is.finite(values) & values == round(values)))) {
      fail_not_categorical(values, plan, at)
    }
  }
  plan
}

# `labels` name the rows of `x`, unless it holds only the column's distinct values.
fail_not_categorical <- function(x, plan, at, labels = NULL) {
  name <- plan$names[at]
  values <- if (is.numeric(x)) plain_numbers(x) else numeric()
  odd <- which(values != round(values) | is.infinite(values))
  codes <- unique(values[-odd])
  typed <- length(odd) %in% 1:3 && length(codes) > length(odd) && length(codes) <= most_codes
  if (typed) {
    place <- if (is.null(labels)) "" else paste(" in row", some(labels[odd]))
    fail("not_categorical", c(
      "Column {.val {name}} holds whole codes, but also {some(values[odd])}{place}.",
      i = "Correct the value, or run {.code {column_code(plan$arg, name)} <-
           round({column_code(plan$arg, name)})}.",
      i = "If it is a category of its own, set {.code {as_is_code(name)}}."
    ), variable = name)
  }
  fail("not_categorical", c(
    "Column {.val {name}} holds {if (is.numeric(x)) 'measurements' else 'dates or times'}, not
     categories.",
    i = "Bin it with {.fn discretize} or leave it out. To map it, list it in the {.arg quanti.sup}
         of {.fn MCA}, or use {.fn FAMD}. If it holds weights, name it in {.arg row.w}.",
    i = "If its values are codes, set {.code {as_is_code(name)}}."
  ), variable = name)
}

# A number such as 999 that is labelled "Refused", and lies outside the real values.
guess_missing_codes <- function(profile, plan) {
  at <- planned_numbers(plan)
  for (j in at[by_type(profile$columns[at], is_labelled)]) {
    x <- profile$columns[[j]]
    if (!is.numeric(x)) next
    name <- plan$names[j]
    found <- if (!plan$as.is[j]) undeclared_missing_codes(x, plan, j)
    plan$missing_codes[[name]] <- c(declared_missing_codes(x), unname(found))
    labels <- paste0(number_labels(found), " (", names(found), ")", recycle0 = TRUE)
    plan <- note_plan_levels(plan, "missing_code", stats::setNames(list(labels), name))
  }
  plan$missing_codes <- without_empty(plan$missing_codes)
  plan
}

# What SPSS declares missing, as far as the column shows it.
declared_missing_codes <- function(x) {
  values <- unique(c(
    unname(value_labels(x)), attr(x, "na_values", exact = TRUE),
    .subset(distinct_values(list(x), profiled_rows)[[1]], TRUE)
  ))
  values[!is.na(values) & is.na(without_user_missing(with_attributes_of(values, x)))]
}

# They are named by their labels. A code that only lies far from the rest is refused.
undeclared_missing_codes <- function(x, plan, at) {
  values <- plain_numbers(distinct_values(list(x))[[1]])
  codes <- value_labels(x)[value_labels(x) %in% values[!is.na(values)]]
  if (length(codes) == 0) {
    return(NULL)
  }
  names(codes) <- clean_labels(names(codes))
  worded <- means_missing(names(codes))
  suspect <- worded | codes < 0 | grepl("^(9*[6-9]|7+|8+)$", number_labels(codes))
  real <- values[!is.na(values) & !values %in% codes[suspect]]
  if (length(real) < 2) {
    return(NULL)
  }
  gaps <- pmax(min(real) - codes, codes - max(real))
  unsure <- suspect & !worded & gaps > max(diff(range(real)) / 2, 1.5)
  if (any(unsure)) fail_far_code(codes[unsure][1], range(real), plan, at)
  codes[worded & gaps > 0]
}

fail_far_code <- function(code, limits, plan, at) {
  name <- plan$names[at]
  column <- column_code(plan$arg, name)
  fail("missing_code", c(
    "Column {.val {name}} runs from {limits[1]} to {limits[2]}, but also holds {unname(code)},
     labelled {.val {names(code)}}.",
    i = "If that is a missing answer, run {.code {column}[{column} == {unname(code)}] <- NA}.",
    i = "If it is a real value, set {.code {as_is_code(name)}}."
  ), variable = name)
}
