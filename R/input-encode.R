# The encoder: from what the user has to validated factors and numbers.
#
# inspect_data() returns a list, called `data` throughout the package:
#   columns, size, row_names  every kept row and column; see row_labels()
#   input_rows, position      the kept rows' (NULL if all) and columns' numbers in the input
#   is_factor, active         one flag per column
#   extra                     the supplementary rows, those of weight 0 included
#   given_weights             the active rows' weights as given, or NULL
#   weights, total            the same with a mean of at least 1, and their sum
#   weighting                 what they stand for; see R/input-weighting.R
#   levels, counts, ranks     per factor: the labels that active rows use (NA for the category of
#                             missing answers), their weights, and their order if it has a meaning
#   moments                   per number: `weight`, `mean` and `variance` over the active rows
#   given                     the input's `columns`, with which are `active` and which `ignored`
#   log                       the notes; see new_log()
# Its factors are recoded by apply_levels(), so that a method can first reorder `levels`.
#
# `expect` is what active columns are wanted as; see read_columns(). If it has one entry per column,
# NA marks those that play no part. With `missing = "level"` missing answers form a category; with
# "centre" they stay missing, and with "active centre" they do so in active columns only. Columns in
# `keep` are never taken for row labels or left out. With `keep_rows` no row is left out, and with
# `keep_blank` no empty one. When `describing`, identifiers go without a warning, and total columns
# stay. Unless it is to `own` them, the result may share the input's columns.
inspect_data <- function(frame, expect = "either", ind.sup = NULL, quanti.sup = NULL,
                         quali.sup = NULL, sup.var = NULL, missing = "level", keep = NULL,
                         keep_constant = FALSE, keep_rows = FALSE, keep_blank = keep_rows,
                         describing = FALSE, label_rows = TRUE, need_active = TRUE, own = TRUE,
                         arg = "X") {
  names <- names(frame$columns)
  roles <- column_roles(names, expect, quanti.sup, quali.sup, sup.var)
  keep <- check_selection(keep, names)
  technical <- technical_columns(frame)
  ignored <- without(union(technical, which(is.na(expect))), c(which(!roles$active), keep))
  if (length(expect) > 1) expect <- "either"
  note(frame$log, "design_column", names[intersect(ignored, frame$design_columns)])
  given <- list(columns = frame$columns, active = roles$active, ignored = ignored)
  claimed <- c(which(!roles$active), keep, technical, ignored)
  if (label_rows) frame <- with_row_labels(frame, find_label_column(frame, expect, claimed))
  open <- without(seq_along(names), c(claimed, frame$label_column))
  guesses <- c(empty = !keep_blank, rows = !keep_rows, columns = label_rows && !describing)
  frame <- choose_rows(frame, open, expect, ind.sup, guesses)
  weighting <- frame[["weighting"]] %||% frame_weighting(frame)

  position <- without(seq_along(names), c(frame$label_column, frame$total_columns, ignored))
  read <- read_columns(frame, position, roles$expect, keep, describing, own)
  position <- match(names(read$columns), names)
  data <- c(read[c("columns", "fresh", "untidy")], list(
    size = frame$size, row_names = frame$row_names, input_rows = frame$input_rows,
    position = position, is_factor = by_type(read$columns, is.factor),
    active = roles$active[position], label_column = names[frame$label_column], missing = missing,
    extra = frame$extra, given_weights = frame$weights, weighting = weighting,
    weights = as_frequencies(frame$weights), given = given, log = frame$log, own = own
  ))
  data$total <- sum(data$weights %||% (data$size - length(data$extra)))
  data <- drop_idle_columns(measure_columns(data), position %in% keep, keep_constant, describing)
  note_lookalikes(data$levels, data$log)
  note_second_header(data)
  announce(data$log)
  if (need_active && !any(data$active & value_counts(data) > 1)) {
    fail("no_data", "{.arg {arg}} has no active column that varies.")
  }
  check_table_size(lengths(data$levels), most_categories, "An analysis")
  data
}

column_roles <- function(names, expect, quanti.sup, quali.sup, sup.var) {
  numbers <- check_selection(quanti.sup, names)
  categories <- check_selection(quali.sup, names)
  either <- check_selection(sup.var, names)
  check_one_role(list(quanti.sup = numbers, quali.sup = categories), names)
  expect <- rep_len(expect, length(names))
  expect[numbers] <- "declared numbers"
  expect[categories] <- "declared categories"
  expect[either] <- "either"
  list(expect = expect, active = !seq_along(names) %in% c(numbers, categories, either))
}

check_one_role <- function(selections, names) {
  chosen <- flatten(selections)
  twice <- chosen[duplicated(chosen)]
  if (length(twice) > 0) {
    args <- names(Filter(function(x) twice[1] %in% x, selections))
    fail("selection", "Column {.val {names[twice[1]]}} is in both {.arg {args}}.")
  }
}

# Drops the empty and total rows, and settles which of the rest are `extra`, and their `weights`.
# Among the `open` columns it finds the `total_columns`. `guesses` says whether to look for `empty`
# rows, for total `rows` and for total `columns`.
choose_rows <- function(frame, open, expect, ind.sup = NULL,
                        guesses = c(empty = TRUE, rows = TRUE, columns = TRUE)) {
  extra <- check_selection(ind.sup, row_labels(frame), "row", frame$size)
  questions <- switch(expect,
    categories = open,
    either = open[!by_type(frame$columns[open], is.numeric)]
  )
  empty <- if (guesses[["empty"]]) find_empty_rows(frame, questions)
  if (length(empty) == frame$size) fail("no_data", "Every row is empty.")
  note_rows(frame, "empty_row", empty)
  totals <- frame_totals(
    frame, open, extra, expect == "categories", guesses[["rows"]], guesses[["columns"]]
  )
  unused <- c(empty, totals$rows)
  weights <- frame_weights(frame, extra, unused)
  if (guesses[["rows"]]) unused <- c(unused, total_level_rows(frame, weights))

  if (length(unused) > 0) {
    extra <- which(seq_len(frame$size)[-unused] %in% extra)
    weights <- weights[-unused]
    frame <- drop_rows(frame, unused)
  }
  if (!is.null(weights) && min(weights) == 0) extra <- sort(union(extra, which(weights == 0)))
  if (length(extra) == frame$size) fail("no_data", "No active row is left.")
  frame$extra <- extra
  frame$weights <- if (length(extra) > 0) weights[-extra] else weights
  frame$total_columns <- totals$columns
  frame
}

measure_columns <- function(data) {
  factors <- data$columns[data$is_factor]
  tallies <- core_tally(new_rows(data$size, factors, weights = all_weights(data)), runtime())
  as_level <- data$missing == "level" | (data$missing == "active centre" & !data$active)
  used <- Map(function(tally, as_level) {
    c(which(tally[-1] > 0) + 1L, if (as_level && tally[1] > 0) 1L)
  }, tallies, as_level[data$is_factor])
  data$levels <- Map(function(x, used) c(NA, attr(x, "levels"))[used], factors, used)
  data$counts <- stats::setNames(Map(`[`, tallies, used), names(factors))
  data$ranks <- Map(level_ranks, data$levels, by_type(factors, is.ordered))
  note_unused_levels(data, tallies)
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

note_unused_levels <- function(data, tallies) {
  factors <- data$columns[data$is_factor]
  gaps <- length(data$extra) > 0 | vapply(tallies, function(x) any(x[-1] == 0), NA)
  if (!any(gaps)) {
    return(invisible())
  }
  unused <- Map(setdiff, lapply(factors[gaps], levels), data$levels[gaps])
  extra <- Map(function(x, levels, active) {
    answers <- levels(x)[unique(.subset(x, data$extra))]
    if (data$missing != "level" || !active) answers <- answers[!is.na(answers)]
    setdiff(answers, levels)
  }, factors[gaps], data$levels[gaps], data$active[data$is_factor][gaps])
  # A margin's level is in the notes already.
  unnoted <- function(labels, name) {
    labels[!paste0(name, "=", labels, recycle0 = TRUE) %in% noted(data$log, "total_level")]
  }
  note_levels(data$log, "unused_level", Map(unnoted, Map(setdiff, unused, extra), names(unused)))
  note_levels(data$log, "extra_level", extra)
}

# Per column: 0 if it is empty, 1 if it is constant, and more if it varies.
value_counts <- function(data) {
  values <- numeric(length(data$columns))
  values[data$is_factor] <- lengths(data$levels)
  values[!data$is_factor] <- (data$moments$weight > 0) + (data$moments$variance > 0)
  values
}

# `protected` columns always stay, and with `keep_constant` so do active ones that are constant.
drop_idle_columns <- function(data, protected, keep_constant = FALSE, describing = FALSE) {
  names <- names(data$columns)
  log <- data$log
  values <- value_counts(data)
  unanswered <- names(Filter(anyNA, data$levels[lengths(data$levels) == 1]))
  spared <- protected | (keep_constant & data$active & values == 1)
  empty <- (values == 0 | names %in% unanswered) & !spared
  constant <- values == 1 & !empty & !spared
  rows <- data$size - length(data$extra)
  identifier <- data$is_factor & rows >= fewest_identified_rows & values >= 0.95 * rows &
    !protected & !log$as.is
  note(log, "empty_column", names[empty])
  note(log, "constant", names[constant])
  note(log, if (describing) "idle_identifier" else "maybe_identifier", names[identifier])
  select_columns(data, !(empty | constant | (identifier & describing)))
}

# `kept` is a flag for each column, or positions in the order wanted.
select_columns <- function(data, kept) {
  if (is.logical(kept) && all(kept)) {
    return(data)
  }
  kept <- seq_along(data$columns)[kept]
  is_factor <- data$is_factor[kept]
  factors <- cumsum(data$is_factor)[kept[is_factor]]
  for (field in c("levels", "counts", "ranks", "labels")) data[[field]] <- data[[field]][factors]
  data$moments <- lapply(data$moments, `[`, cumsum(!data$is_factor)[kept[!is_factor]])
  for (field in c("columns", "position", "is_factor", "active", "fresh", "untidy")) {
    data[[field]] <- data[[field]][kept]
  }
  data
}
