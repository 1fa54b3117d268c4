# Rows in memory, read by their plan into validated factors and numbers.
#
# The result is called `data` throughout the package. Counts give the same; see R/count-data.R.
#   names, position           each kept column's name, and its number in the source
#   is_factor, active         one flag per column
#   levels, counts, ranks     per factor: the labels that active rows use (NA for the category of
#                             missing answers), their weights, and their order if it has a meaning
#   moments                   per number: `weight`, `mean` and `variance` over the active rows
#   size, total               the number of rows, and the sum of the active ones' weights
#   weighting                 what the weights stand for; see R/input-weighting.R
#   label_column, missing     the name of the column of row labels, and the plan's rule for gaps
#   replay                    what new data need beside the levels; see plan_replay()
#   given                     the source's columns before any was left out; see given_by_plan()
#   log                       the notes; see new_log()
# Only rows have:
#   columns, row_names        every kept row and column; see row_labels()
#   input_rows                the kept rows' numbers in the input, or NULL if all were kept
#   extra                     the supplementary rows, those of weight 0 included
#   given_weights             the active rows' weights as given, or NULL
#   weights                   the same with a mean of at least 1
#   fresh, untidy             per column; see code_columns()
# The factors are recoded by apply_levels(), so that a method can first reorder `levels`.

# `...` is the request of new_plan(). Unless it is to `own` them, the result may share the input's
# columns. Unless it does not `need_active` ones, some active column must vary.
inspect_data <- function(frame, ..., need_active = TRUE, own = TRUE) {
  log <- frame$log
  plan <- new_plan(frame, ...)
  designed <- intersect(which(plan$role == "technical"), frame$design_columns)
  note(log, "design_column", plan$names[designed])
  profile <- profile_frame(frame)
  plan <- decide_and_note(profile, plan, log)
  blank <- planned_blank_rows(frame$columns, plan)
  data <- code_rows(with_planned_rows(frame, plan, flatten(blank)), plan, own)

  # The blank rows have no say on what becomes of them.
  unanswered <- rows_in_data(data, flatten(blank))
  if (length(unanswered) == data$size) fail("no_data", "Every row is empty.")
  tallies <- tally_levels(with_active_rows(data, c(data$extra, unanswered)))
  margins <- row_margins(data, tallies, lapply(blank, rows_in_data, data = data))
  plan <- decide_and_note(with_margins(profile, margins), plan, log)

  dropped <- rows_in_data(data, flatten(blank[without(names(blank), plan$blank_kept)]))
  if (length(unanswered) > 0 || length(plan$spellings) > 0) tallies <- NULL
  data <- with_spellings(without_rows_of(data, dropped), plan$spellings)
  check_lacking_weights(data, frame, plan)
  data <- measure_columns(with_active_rows(data, data$extra), tallies)
  note_unused_levels(data)
  data$weighting <- frame[["weighting"]] %||% frame_weighting(data, data$given_weights)
  data$key <- if (!plan$describing) planned_key(frame, plan, data$input_rows)
  finish_data(data, plan, profile, need_active)
}

# The last steps, for rows and counts alike.
finish_data <- function(data, plan, profile, need_active) {
  data$position <- match(data$names, plan$names)
  data$label_column <- plan$names[plan$role == "labels"]
  data$replay <- plan_replay(plan, profile, data[["codes"]])
  data$given <- given_by_plan(plan, profile)
  kept <- which(plan$role[data$position] != "idle")
  data <- select_columns(data, kept[order(data$position[kept])])
  announce(data$log)
  if (need_active && !any(data$active & value_counts(data) > 1)) {
    fail("no_data", "{.arg {plan$arg}} has no active column that varies.")
  }
  check_table_size(lengths(data$levels), most_categories, "An analysis")
  data
}

# The `frame` with its row labels, without its totals, and with `extra` and `weights` for all the
# rows that are left. The `blank` rows may lack a weight.
with_planned_rows <- function(frame, plan, blank) {
  frame$row_names <- plan$row_names %||% frame$row_names
  unused <- union(plan$rows, filtered_rows(frame$columns, plan$filters))
  frame$weights <- frame_weights(frame, plan$extra, c(unused, weightless_rows(frame, blank)))
  frame$extra <- plan$extra
  without_rows_of(frame, unused)
}

weightless_rows <- function(frame, blank) {
  if (length(frame$row.w) == frame$size && is.atomic(frame$row.w)) blank[is.na(frame$row.w[blank])]
}

# A blank row that proves to be a respondent needs a weight after all.
check_lacking_weights <- function(data, frame, plan) {
  if (length(plan$blank_kept) > 0 && anyNA(frame$row.w)) {
    frame_weights(frame, plan$extra, without(seq_len(frame$size), frame_rows(data)))
  }
}

# drop_rows(), for something that has `extra` rows and `weights` for all its rows.
without_rows_of <- function(x, rows) {
  if (length(rows) == 0) {
    return(x)
  }
  x$extra <- which(seq_len(x$size)[-rows] %in% x$extra)
  for (field in c("weights", "all_weights")) x[[field]] <- x[[field]][-rows]
  drop_rows(x, rows)
}

# Where the frame's `rows` lie among those that `data` has kept.
rows_in_data <- function(data, rows) {
  if (length(rows) == 0) integer() else which(frame_rows(data) %in% rows)
}

frame_rows <- function(data) data$input_rows %||% seq_len(data$size)

code_rows <- function(frame, plan, own) {
  at <- planned_columns(plan)
  columns <- frame$columns[at]
  is_factor <- stats::setNames(plan$kind[at] %in% categorical_kinds, names(columns))
  read <- code_columns(columns[is_factor], frame$log)
  origin <- text_origins(columns[is_factor])
  labelled <- by_type(columns[is_factor], is_labelled)
  columns[is_factor] <- read$factors
  columns[!is_factor] <- read_planned_numbers(frame, plan, own && !isTRUE(frame$owned))
  by_column <- function(flags) replace(logical(length(at)), is_factor, flags)
  list(
    names = names(columns), columns = columns, size = frame$size, row_names = frame$row_names,
    input_rows = frame$input_rows, is_factor = is_factor, active = plan$role[at] == "active",
    fresh = by_column(read$fresh), untidy = by_column(read$untidy), own = own, origin = origin,
    codes = Map(codes_of_levels, read$factors[labelled], read$values[labelled]),
    extra = frame$extra, all_weights = frame$weights, missing = plan$missing, log = frame$log
  )
}

read_planned_numbers <- function(frame, plan, own = FALSE) {
  at <- planned_numbers(plan)
  columns <- without_codes(frame$columns[plan$names[at]], plan$missing_codes)
  read_numbers(columns, row_labels(frame), number_advice(plan$wanted[at]), own, plan$arg)
}

# Gives the weights to the rows that are not `extra`. Those of weight 0 become extra too.
with_active_rows <- function(data, extra) {
  weights <- data$all_weights
  if (!is.null(weights) && min(weights) == 0) extra <- c(extra, which(weights == 0))
  extra <- ascending(unique(as.integer(extra)))
  if (length(extra) == data$size) fail("no_data", "No active row is left.")
  weights <- if (length(extra) > 0) weights[-extra] else weights
  data[c("extra", "given_weights", "weights")] <- list(extra, weights, as_frequencies(weights))
  data$total <- sum(data$weights %||% (data$size - length(extra)))
  data$all_weights <- NULL
  data
}

# For each factor, the weight of its missing answers and then of each level; the numbers' `moments`;
# and the active rows' `total` weight and `count`.
tally_levels <- function(data) {
  rows <- new_rows(data$size, data$columns[data$is_factor], weights = all_weights(data))
  list(
    factors = core_tally(rows, runtime()), total = data$total,
    count = data$size - length(data$extra), moments = number_moments(data)
  )
}

number_moments <- function(data) {
  if (all(data$is_factor)) {
    return(NULL)
  }
  rows <- data_rows(data, !data$is_factor)
  moments <- core_moments(rows, runtime())
  moments <- lapply(moments, stats::setNames, data$names[!data$is_factor])
  # Only numbers this near zero can differ by too little to square.
  tiny <- moments$weight > 0 & abs(moments$mean) < 1e-100 & moments$variance < least_variance
  varies <- moments$variance > 0
  for (j in which(tiny)) varies[j] <- diff(range(rows$numbers[[j]], na.rm = TRUE)) > 0
  check_variances(moments$variance[moments$weight > 0], varies[moments$weight > 0])
  moments
}

# The `levels` that have weight in the `tallies` of the `factors`, and their `weights`. The category
# of missing answers comes last, for the factors that have it `as_level`.
levels_in_tallies <- function(factors, tallies, as_level = TRUE) {
  found <- core_used_levels(factors, tallies, rep_len(as_level, length(factors)))
  lapply(found, `names<-`, names(factors))
}

row_margins <- function(data, tallies, blank) {
  factors <- data$columns[data$is_factor]
  found <- levels_in_tallies(factors, tallies$factors)
  new_margins(
    found$levels, found$weights, data$origin, tallies$moments, tallies$total, tallies$count,
    lapply(blank, row_tally, data$all_weights)
  )
}

with_spellings <- function(data, spellings) {
  for (name in names(spellings)) {
    at <- match(name, data$names)
    data$columns[[at]] <- respell_factor(data$columns[[at]], spellings[[name]])
    data$fresh[at] <- data$untidy[at] <- TRUE
  }
  data
}

measure_columns <- function(data, tallies = NULL) {
  tallies <- tallies %||% tally_levels(data)
  factors <- data$columns[data$is_factor]
  as_level <- data$missing == "level" | (data$missing == "active centre" & !data$active)
  found <- levels_in_tallies(factors, tallies$factors, as_level[data$is_factor])
  data$levels <- found$levels
  data$counts <- found$weights
  data$ranks <- Map(level_ranks, data$levels, by_type(factors, is.ordered))
  data$moments <- tallies$moments
  data
}

level_ranks <- function(levels, ordered) {
  replace(seq_along(levels), !ordered | is.na(levels), NA)
}

note_unused_levels <- function(data) {
  factors <- data$columns[data$is_factor]
  used <- lengths(data$levels) - vapply(data$levels, anyNA, NA)
  gaps <- length(data$extra) > 0 | used < lengths(lapply(factors, attr, "levels"))
  if (!any(gaps)) {
    return(invisible())
  }
  unused <- Map(setdiff, lapply(factors[gaps], levels), data$levels[gaps])
  extra <- Map(function(x, levels, active) {
    answers <- levels(x)[unique(.subset(x, data$extra))]
    if (data$missing != "level" || !active) answers <- answers[!is.na(answers)]
    setdiff(answers, levels)
  }, factors[gaps], data$levels[gaps], data$active[data$is_factor][gaps])
  note_levels(data$log, "unused_level", without_total_levels(Map(setdiff, unused, extra), data$log))
  note_levels(data$log, "extra_level", extra)
}

# A margin's level is in the notes already.
without_total_levels <- function(labels, log) {
  Map(function(labels, name) {
    labels[!paste0(name, "=", labels, recycle0 = TRUE) %in% noted(log, "total_level")]
  }, labels, names(labels))
}

# The key of the first identifier that has another value in each of the `kept` rows.
planned_key <- function(frame, plan, kept) {
  for (at in which(plan$role == "identifier")) {
    x <- frame$columns[[at]]
    filled <- if (has_blanks(x)) which(!is_blank(x)) else seq_along(x)
    whole <- is.null(kept) && length(filled) == frame$size
    places <- if (whole) TRUE else match(kept %||% seq_len(frame$size), filled)
    values <- if (length(filled) < length(x)) take_values(x, filled) else x
    if (!anyNA(places) && !has_repeats(values)) {
      key <- identifier_key(values, plan$names[at])
      key$rank <- key$rank[places]
      return(key)
    }
  }
}
