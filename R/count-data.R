# Counts as encoded data; see R/input-encode.R. In place of rows they have the Burt `table`, the
# `border` if there are numbers, the `squares` under sampling weights, and the `given_total` of the
# weights.

# The rest of the guesses, on `counts` that were made under the `plan`.
encode_counts <- function(counts, profile, plan, log, need_active) {
  if (is.null(counts$table) || attr(counts$table, "rows") == 0) {
    fail("no_data", if (length(counts$blank) > 0) "Every row is empty." else "No row was counted.")
  }
  profile <- with_margins(profile, count_margins(counts))
  plan <- decide_and_note(profile, plan, log)
  note_levels(log, "unused_level", without_total_levels(unused_levels(counts$table), log))
  counts <- read_counted_weights(follow_plan(counts, plan), profile, plan, log)
  finish_data(counted_data(counts, plan, log), plan, profile, need_active)
}

# By variable, the levels that its factor had and no row used.
unused_levels <- function(table) {
  unused <- function(levels, sorting) if (is.list(sorting)) setdiff(flatten(sorting), levels)
  Map(unused, attr(table, "variables"), attr(table, "sorting"))
}

counted_data <- function(counts, plan, log) {
  table <- counts$table
  real <- real_variables(table)
  variables <- attr(table, "variables")[real]
  given <- relist_like(burt_diagonal(table), attr(table, "variables"))[real]
  given_total <- burt_total(table)
  scale <- frequency_scale(given_total, attr(table, "rows"))
  as_level <- missing_is_level(plan, match(names(variables), plan$names))
  used <- Map(function(levels, counts, as_level) {
    counts > 0 & (as_level | !is.na(levels))
  }, variables, given, as_level)
  levels <- Map(`[`, variables, used)
  names <- c(names(variables), counts$border$names)
  data <- list(
    names = names, is_factor = stats::setNames(names %in% names(variables), names),
    active = plan$role[match(names, plan$names)] == "active", levels = levels,
    counts = Map(function(counts, used) counts[used] * scale, given, used),
    ranks = Map(level_ranks, levels, attr(table, "ordered")[real]), size = attr(table, "rows"),
    total = given_total * scale, given_total = given_total, table = table, missing = plan$missing,
    untidy = names %in% names(plan$spellings), weighting = burt_weighting(table, log$counted_type),
    codes = labelled_codes(table), log = log
  )
  if (is_sampled(data$weighting)) data$squares <- replace(table, TRUE, scale * burt_squares(table))
  if (!is.null(counts$border)) {
    data$border <- scaled_border(centred_border(counts$border), scale)
    data$moments <- border_moments(data$border, data$total)
  }
  data
}

# For the variables that had value labels, the code of each level.
labelled_codes <- function(table) {
  keys <- stats::setNames(attr(table, "sorting"), counted_names(table))
  Filter(function(keys) {
    !is.numeric(keys) || (all(abs(keys) < 2^53) && !identical(names(keys), number_labels(keys)))
  }, keys[burt_origins(table) == "codes"])
}

# Where the `chosen` columns' categories lie in the table.
counted_categories <- function(data, chosen) {
  as.integer(burt_positions(data$levels[chosen[data$is_factor]], attr(data$table, "variables")))
}

# The sum of the active rows' weights, as they were given.
given_total <- function(data) data$given_total %||% sum(data$given_weights %||% data$total)

# Of encoded counts: the sums of a `term` of the numbers `names`, in each `chosen` category.
category_terms <- function(data, chosen, term, names, power = "weights") {
  columns <- term_columns(data$border, term, names)
  border_sums(data, power)$sides[counted_categories(data, chosen), columns, drop = FALSE]
}

# The sums of the products of two terms. Each argument is a term and the names of numbers.
crossed_terms <- function(data, term, names, other_term, other_names, power = "weights") {
  columns <- term_columns(data$border, other_term, other_names)
  border_sums(data, power)$corner[term_columns(data$border, term, names), columns, drop = FALSE]
}

border_sums <- function(data, power) data$border$sums[[power]] %||% data$border$sums$weights

# The weighted products of the `chosen` columns: every category, then every number less its mean.
cross_products <- function(data, chosen = data$active) {
  chosen <- rep_len(chosen, length(data$is_factor))
  if (has_rows(data)) {
    means <- data$moments$mean[chosen[!data$is_factor]]
    return(core_cross_products(data_rows(data, chosen), as.double(means), runtime("Counting")))
  }
  at <- counted_categories(data, chosen)
  cells <- unname(data$table[at, at, drop = FALSE]) * (data$total / data$given_total)
  numbers <- data$names[chosen & !data$is_factor]
  if (length(numbers) == 0) {
    return(cells)
  }
  sides <- category_terms(data, chosen, "d", numbers)
  rbind(cbind(cells, sides), cbind(t(sides), crossed_terms(data, "d", numbers, "d", numbers)))
}
