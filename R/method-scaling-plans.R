# Each variable as columns for the core, with the cone of transformations that its level allows.
#
# A `plan` has:
#   factor or numbers  the columns: one factor, or a list of numbers
#   centre             their means; for a factor its shares, and `masses` of all rows
#   basis, ranks       the cone; see src/core/scaling/cone.h. Without a basis, one of categories
#   linear             the coefficients of the variable as it came
#   category           under primary ties, where every row is a category, the one it came from
#   tied               under primary ties of a nominal variable, its plan under secondary ones
#   rule               what the fit keeps to score any rows; see R/method-scaling-scores.R

# `given` holds the factors' levels as they came, unused ones included, and the clocks of dates.
plan_variables <- function(data, choices, degree, given) {
  check_scaling_size(data, choices, degree)
  rows <- if (has_rows(data)) data_rows(data)
  lapply(stats::setNames(nm = names(choices$level)), function(name) {
    rule <- list(level = choices$level[[name]])
    rule$primary <- choices$primary[[name]]
    spline <- list(name = name, degree = degree, knots = choices$knots[[name]])
    if (data$is_factor[[name]]) {
      levels <- data$levels[[name]]
      rule <- c(rule, list(
        labels = levels, counts = data$counts[[name]],
        positions = category_positions(levels, given[[name]], rule$level)
      ))
      plan <- plan_categories(rows$factors[[name]], rule, data, spline)
    } else {
      rule$clock <- given[[name]]
      plan <- plan_number(rows$numbers[[name]], rule, data, spline)
    }
    if (!is.null(choices$order[[name]])) {
      known <- if (data$is_factor[[name]]) given[[name]]
      order <- partial_order(choices$order[[name]], rule_labels(plan$rule), known, name)
      plan <- with_partial_order(plan, order, name)
    }
    if (plan$rule$primary) split_ties(plan, data) else plan
  })
}

# A spline of numbers is held as one column for each function of its basis.
check_scaling_size <- function(data, choices, degree) {
  level <- choices$level
  if (length(level) > most_table_columns) {
    fail("too_large", "There are {big_number(length(level))} variables to scale; the limit is
                       {big_number(most_table_columns)}.")
  }
  if (!has_rows(data)) {
    return(invisible())
  }
  check_cells(data$size, length(level), "The transformed variables")
  curved <- level %in% c("spline", "monotone") & !data$is_factor[data$active]
  knots <- vapply(choices$knots[curved], function(x) if (inherits(x, "AsIs")) length(x) else x, 1)
  check_cells(data$size, sum(knots + degree), "The splines", "Use fewer {.arg knots}.")
}

# Labels that are all numbers give their values; others their place among the levels.
category_positions <- function(levels, given, level) {
  values <- suppressWarnings(as.numeric(levels))
  known <- values[!is.na(levels)]
  if (level %in% c("nominal", "ordinal") || !all(is.finite(known)) || anyDuplicated(known)) {
    values <- match(levels, given, incomparables = NA)
  }
  as.double(values)
}

plan_categories <- function(x, rule, data, spline) {
  counts <- rule$counts
  if (sum(counts[-which.max(counts)]) < 1e-10 * data$total) {
    fail("weights", "Nearly all the weight of {.val {spline$name}} is on one value: leave it out.")
  }
  answered <- !is.na(rule$positions)
  at <- rule$positions[answered]
  unit <- if (length(at) > 1) (at - min(at)) / diff(range(at)) else 1
  middle <- if (length(at) > 1) stats::weighted.mean(unit, counts[answered]) else 0
  plan <- list(
    rule = rule, factor = x, masses = counts / data$total, centre = counts / sum(counts),
    linear = replace(rep(middle, length(counts)), answered, unit), ranks = integer(length(counts))
  )
  if (rule$level == "ordinal") plan$ranks[answered] <- seq_along(at)[order(order(at))]
  if (rule$level %in% c("nominal", "ordinal") || length(at) == 1) {
    return(plan)
  }
  basis <- if (rule$level == "numeric") {
    matrix(unit)
  } else {
    spline_basis(at, place_knots(spline, at, counts[answered]), spline$degree)
  }
  plan$ranks <- c(rep(as.integer(rule$level == "monotone"), ncol(basis)), if (!all(answered)) 0L)
  plan$basis <- matrix(0, length(counts), length(plan$ranks))
  plan$basis[answered, seq_len(ncol(basis))] <- basis
  plan$basis[!answered, ncol(plan$basis)] <- 1
  plan
}

plan_number <- function(x, rule, data, spline) {
  moments <- lapply(data$moments, `[[`, spline$name)
  if (rule$level == "numeric") {
    unit <- 1 / sqrt(moments$variance)
    rule$positions <- shown_values(x)
    return(list(
      rule = rule, numbers = list(x), centre = moments$mean, basis = matrix(unit), ranks = 0L,
      linear = unit
    ))
  }
  rule$has_missing <- data$missing == "level" && anyNA(x)
  if (rule$level %in% c("nominal", "ordinal")) {
    return(plan_values(x, rule, data, spline))
  }
  rule$positions <- shown_values(x)
  rule$knots <- place_knots(spline, x, data$weights)
  rule$degree <- spline$degree
  numbers <- matrix_columns(spline_basis(x, rule$knots, rule$degree, rule$has_missing))
  slopes <- linear_spline(rule$knots, rule$degree)
  centre <- core_moments(new_rows(length(x), list(), numbers, data$weights), runtime())$mean
  list(
    rule = rule, numbers = numbers, centre = centre, basis = diag(1, length(numbers)),
    ranks = c(rep(as.integer(rule$level == "monotone"), length(slopes)), if (rule$has_missing) 0L),
    linear = c(
      slopes, if (rule$has_missing) (moments$mean - rule$knots[1]) / diff(range(rule$knots))
    )
  )
}

# Rounding keeps 0.1 + 0.2 with 0.3. Long codes need every digit. NaN becomes NA.
rounded_values <- function(x) ifelse(abs(x) < 1e15, signif(x, 15), x)

# Each distinct number is a category.
plan_values <- function(x, rule, data, spline) {
  x <- rounded_values(x)
  rule$positions <- c(sort(unique(x)), if (rule$has_missing) NA)
  x <- new_factor(match(x, rule$positions), seq_along(rule$positions))
  rule$counts <- core_tally(
    new_rows(length(x), list(x), weights = data$weights), runtime()
  )[[1]][-1]
  plan_categories(x, rule, data, spline)
}

# Where a smooth transformation is reported: at the values if they are few, else at round ones.
shown_values <- function(x, most = 101) {
  values <- unique(utils::head(x, 2000))
  if (length(values) <= most + 1) values <- unique(x)
  values <- sort(values)
  if (length(values) <= most) {
    return(values)
  }
  ends <- range(x, na.rm = TRUE)
  grid <- pretty(ends, 60)
  c(ends[1], grid[grid > ends[1] & grid < ends[2]], ends[2])
}

# Primary ties: each answer is a category of its own, with the rank of the one it came from. Missing
# answers stay together. The ranks of a nominal variable only tell its categories apart.
split_ties <- function(plan, data) {
  if (is.null(plan$factor)) check_no_row_arguments(list(`ties = "primary"` = TRUE))
  nominal <- plan$rule$level == "nominal"
  answered <- !is.na(plan$rule$positions)
  ranks <- if (nominal) cumsum(answered) * answered else plan$ranks
  plan$rule$primary <- FALSE
  rows <- new_rows(length(plan$factor), list(plan$factor), weights = data$weights)
  split <- core_split_ties(rows, ranks, plan$masses, data$total)
  category <- split$category
  list(
    rule = replace(plan$rule, "primary", TRUE),
    factor = new_factor(split$units, seq_along(category)), masses = split$masses,
    centre = split$masses / sum(split$masses), ranks = ranks[category],
    linear = plan$linear[category], category = category, tied = if (nominal) plan
  )
}
