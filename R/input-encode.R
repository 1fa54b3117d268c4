# The encoder: from what the user has to validated factors and numbers.
#
# encode() returns a list, called `data` throughout the package:
#   columns, size, row_names  every kept row and column; see row_labels()
#   input_rows, position      the kept rows' (NULL if all) and columns' numbers in the input
#   is_factor, active         one flag per column
#   extra                     the supplementary rows, those of weight 0 included
#   given_weights             the active rows' weights as given, or NULL
#   weights, total            the same as frequencies, and their sum
#   levels, counts, ranks     per factor: the labels that active rows use (NA for the category of
#                             missing answers), their weights, and their order if it has a meaning
#   moments                   per number: `weight`, `mean` and `variance` over the active rows
#
# `expect` says what active columns must be: "categories", "numbers" or "either". With
# `missing = "level"` missing answers form a category; with "centre" they stay missing, and
# with "active centre" they do so in active columns only. Columns in `keep` are never taken for row
# labels or left out. With `keep_rows` no row is left out.
encode <- function(...) apply_levels(inspect_data(...))

# All of encode() but the recoding, so that a method can first reorder `levels`.
inspect_data <- function(X, expect = "either", ind.sup = NULL, row.w = NULL, quanti.sup = NULL,
                         quali.sup = NULL, sup.var = NULL, missing = "level", keep = NULL,
                         keep_constant = FALSE, keep_rows = FALSE, skip_identifiers = FALSE,
                         label_rows = TRUE, need_active = TRUE, arg = "X") {
  frame <- as_frame(X, arg, cases = expect != "numbers")
  check_reading(frame)
  names <- names(frame$columns)
  roles <- column_roles(names, expect, quanti.sup, quali.sup, sup.var)
  keep <- check_selection(keep, names)
  frame <- find_row_labels(frame, c(which(!roles$active | !label_rows), keep))
  frame <- choose_rows(frame, roles, ind.sup, row.w, keep_rows, keep)

  position <- setdiff(seq_along(names), c(frame$label_column, frame$total_column))
  columns <- read_columns(frame, position, roles$expect, keep, skip_identifiers)
  position <- match(names(columns), names)
  data <- list(
    columns = columns, size = frame$size, row_names = frame$row_names,
    input_rows = frame$input_rows, input_size = frame$input_size, position = position,
    is_factor = vapply(columns, is.factor, NA), active = roles$active[position],
    label_column = names[frame$label_column], missing = missing, extra = frame$extra,
    given_weights = frame$weights, weights = as_frequencies(frame$weights)
  )
  data$total <- sum(data$weights %||% (data$size - length(data$extra)))
  data <- measure_columns(data)
  data <- drop_idle_columns(
    data, position %in% keep, keep_constant, skip_identifiers, frame$left_out
  )
  if (need_active && !any(data$active)) {
    fail("no_data", "{.arg {arg}} has no active column that varies.")
  }
  check_table_size(lengths(data$levels), most_categories, "An analysis")
  warn_about_lookalikes(data$levels)
  warn_about_second_header(data)
  data
}

column_roles <- function(names, expect, quanti.sup, quali.sup, sup.var) {
  numbers <- check_selection(quanti.sup, names)
  categories <- check_selection(quali.sup, names)
  either <- check_selection(sup.var, names)
  check_one_role(list(quanti.sup = numbers, quali.sup = categories), names)
  expect <- rep(expect, length(names))
  expect[numbers] <- "declared numbers"
  expect[categories] <- "declared categories"
  expect[either] <- "either"
  list(expect = expect, active = !seq_along(names) %in% c(numbers, categories, either))
}

check_one_role <- function(selections, names) {
  chosen <- unlist(selections, use.names = FALSE)
  twice <- chosen[duplicated(chosen)]
  if (length(twice) > 0) {
    args <- names(Filter(function(x) twice[1] %in% x, selections))
    fail("selection", "Column {.val {names[twice[1]]}} is in both {.arg {args}}.")
  }
}

# Drops the empty and total rows, and settles which of the rest are `extra` and their `weights`.
choose_rows <- function(frame, roles, ind.sup, row.w, keep_rows, keep) {
  frame$input_size <- frame$size
  extra <- check_selection(ind.sup, row_labels(frame), "row", frame$size)
  weights <- check_weights(row.w, frame$size, extra, row_labels(frame))
  if (!is.null(frame$weights)) weights <- frame$weights * (weights %||% 1)
  if (!keep_rows) {
    frame$left_out <- list(`empty row` = row_labels(frame, frame$empty_rows))
    frame <- drop_rows(frame, frame$empty_rows)
    if (frame$size == 0) fail("no_data", "Every row is empty.")
    totals <- named_totals(frame, setdiff(which(roles$active), keep))
    if (any(frame$input_rows[totals$row] %||% totals$row %in% extra)) totals$row <- NULL
    frame$left_out$total <- c(
      row_labels(frame, as.integer(totals$row)), names(frame$columns)[totals$column]
    )
    frame <- drop_rows(frame, totals$row)
    frame$total_column <- totals$column
  }
  if (!is.null(frame$input_rows)) {
    extra <- which(frame$input_rows %in% extra)
    weights <- weights[frame$input_rows]
  }
  if (!is.null(weights) && min(weights) == 0) extra <- sort(union(extra, which(weights == 0)))
  if (length(extra) == frame$size) fail("no_data", "No active row is left.")
  frame$extra <- extra
  frame$weights <- if (length(extra) > 0) weights[-extra] else weights
  frame
}

measure_columns <- function(data) {
  factors <- data$columns[data$is_factor]
  weights <- data$weights
  if (length(data$extra) > 0) weights <- replace(numeric(data$size), -data$extra, weights %||% 1)
  tallies <- core_tally(new_rows(data$size, factors, weights = weights), runtime())
  as_level <- data$missing == "level" | (data$missing == "active centre" & !data$active)
  used <- Map(function(tally, as_level) {
    c(which(tally[-1] > 0) + 1L, if (as_level && tally[1] > 0) 1L)
  }, tallies, as_level[data$is_factor])
  data$levels <- Map(function(x, used) c(NA, attr(x, "levels"))[used], factors, used)
  data$counts <- stats::setNames(Map(`[`, tallies, used), names(factors))
  data$ranks <- Map(level_ranks, data$levels, vapply(factors, is.ordered, NA))
  if (!all(data$is_factor)) {
    moments <- core_moments(data_rows(data, !data$is_factor), runtime())
    data$moments <- lapply(moments, stats::setNames, names(data$columns)[!data$is_factor])
    huge <- which(data$moments$weight > 0 & !is.finite(data$moments$variance))
    if (length(huge) > 0) {
      fail("infinite", "The variance of column {some(names(huge))} overflows: rescale it.")
    }
  }
  data
}

level_ranks <- function(levels, ordered) {
  replace(seq_along(levels), !ordered | is.na(levels), NA)
}

drop_idle_columns <- function(data, protected, keep_constant, skip_identifiers, left_out) {
  names <- names(data$columns)
  values <- numeric(length(names))
  values[data$is_factor] <- lengths(data$levels)
  values[!data$is_factor] <- ifelse(data$moments$weight > 0, 1 + (data$moments$variance > 0), 0)
  unanswered <- names(data$levels)[vapply(data$levels, function(x) all(is.na(x)), NA)]
  empty <- values == 0 | names %in% unanswered
  constant <- values == 1 & !empty
  rows <- data$size - length(data$extra)
  identifier <- data$is_factor & rows >= 10 & values >= 0.95 * rows & !protected
  if (!skip_identifiers) report_identifiers(names[identifier], FALSE, FALSE)

  spared <- protected | (keep_constant & data$active)
  dropped <- list(
    `empty column` = empty & !protected, `constant column` = constant & !spared,
    identifier = identifier & skip_identifiers
  )
  inform_left_out(c(left_out, lapply(dropped, function(flags) names[flags])))
  select_columns(data, !Reduce(`|`, dropped))
}

select_columns <- function(data, kept) {
  if (all(kept)) {
    return(data)
  }
  for (field in c("levels", "counts", "ranks")) data[[field]] <- data[[field]][kept[data$is_factor]]
  data$moments <- lapply(data$moments, `[`, kept[!data$is_factor])
  fields <- c("columns", "position", "is_factor", "active")
  data[fields] <- lapply(data[fields], `[`, kept)
  data
}
