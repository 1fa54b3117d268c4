# Counting rows in memory under a plan. They may be a whole table, a chunk or a batch of a stream.

# `frame` has its `weights`, and `powers` says which powers of these to add up; see weight_powers().
count_frame <- function(frame, plan, powers) {
  blank <- planned_blank_rows(frame$columns, plan)
  tallies <- lapply(blank, row_tally, frame$weights)
  frame$columns <- frame$columns[plan$names[planned_columns(plan)]]
  frame <- without_rows_of(frame, c(flatten(blank), which(frame$weights == 0)))
  if (frame$size == 0) {
    return(new_counts(blank = tallies))
  }
  numbers <- read_planned_numbers(frame, plan)
  frame$columns <- frame$columns[plan$names[planned_categories(plan)]]
  if (length(frame$columns) == 0) {
    frame$columns[[every_row]] <- new_factor(rep(1L, frame$size), "all")
  }
  terms <- number_terms(numbers, frame, plan$describing)
  weights <- lapply(powers, function(power) raised(frame$weights, power))
  read <- if (length(numbers) == 0) count_as_given(frame, plan, weights)
  read <- read %||% count_as_factors(frame, plan, weights, terms)

  categories <- seq_len(sum(lengths(read$variables)))
  cells <- lapply(read$products, function(x) x[categories, categories, drop = FALSE])
  sums <- function(x) {
    full_sums(
      x[categories, -categories, drop = FALSE], x[-categories, -categories, drop = FALSE],
      diag(x)[categories], length(read$variables[[1]]), terms$border$incomplete
    )
  }
  new_counts(
    new_burt(cells$weights, read$variables, read$ordered, frame$size, read$sorting, cells$squares),
    if (length(numbers) > 0) c(terms$border, list(sums = lapply(read$products, sums))),
    tallies, read$values, if (!is.null(frame$weights)) is_whole(frame$weights)
  )
}

raised <- function(weights, power) {
  if (power == 1) weights else if (power > 0 && !is.null(weights)) weights^power
}

# frame_factors(), with the `products` of the factors and the `terms` under each of the `weights`.
count_as_factors <- function(frame, plan, weights, terms) {
  read <- frame_factors(frame, plan)
  read$products <- lapply(weights, function(weights) {
    rows <- new_rows(frame$size, read$factors, terms$columns, weights)
    core_cross_products(rows, as.double(terms$centres), runtime("Counting"), as_given = TRUE)
  })
  read
}

# The same for a long frame of few values, or else NULL. The values are counted as they lie, and
# only their first rows become factors: a code for every answer would make R collect its garbage.
count_as_given <- function(frame, plan, weights) {
  columns <- frame$columns
  count <- function(weights) core_count_values(columns, weights, 1000, runtime("Counting"))
  first <- if (frame$size >= long_frame && !all(by_type(columns, is.factor))) count(weights[[1]])
  if (is.null(first)) {
    return(NULL)
  }
  examples <- sort(unique(flatten(first$rows)))
  read <- frame_factors(list(columns = take_rows(columns, examples), log = frame$log), plan)
  sizes <- lengths(read$variables)
  category <- flatten(Map(
    function(x, rows, first) first + as.integer(x)[match(rows, examples)],
    read$factors, first$rows, cumsum(sizes) - sizes
  ))
  counted <- stats::setNames(c(list(first), lapply(weights[-1], count)), names(weights))
  read$products <- lapply(counted, function(x) merge_cells_by(x$cells, category))
  read
}

long_frame <- 2e5

# The `factors` of a frame, coded by the levels in use; what new_burt() asks about them; and their
# `values`. Notes wait for the values of all the rows.
frame_factors <- function(frame, plan) {
  columns <- frame$columns
  as.is <- is_as_is(frame$log$exact, names(columns))
  read <- code_columns(columns, new_log(frame$log$exact))
  variables <- Map(levels_in_use, read$factors, used_levels(read$factors, read$values, as.is))
  check_countable(lengths(variables), plan)
  sorting <- Map(level_sorting, read$values, read$factors, as.is)
  # Arrow's text arrives as a factor, but its levels have no order of their own.
  coded <- by_type(columns, is.factor) & by_type(columns, is_plain_text)
  sorting[coded] <- lapply(variables[coded], function(x) {
    if (!all(is.na(x))) stats::setNames(nm = x[!is.na(x)])
  })
  values <- Map(function(levels, values) noted_values(values %||% levels), variables, read$values)
  list(
    variables = variables, ordered = vapply(read$factors, is.ordered, NA), sorting = sorting,
    values = without_empty(values),
    factors = recode_factors(read$factors, variables, fresh = read$fresh)
  )
}

# Per factor, whether each level, and then the missing answer, occurs. Its distinct `values` tell,
# if they are known.
used_levels <- function(factors, values, as.is) {
  known <- lengths(values) > 0 & !vapply(values, is.factor, NA)
  tallies <- vector("list", length(factors))
  tallies[!known] <- core_used_slots(new_rows(length(factors[[1]]), factors[!known]), runtime())
  tallies[known] <- Map(function(x, values, as.is) {
    c(anyNA(plan_codes(values, seq_along(values), as.is)$codes), rep(1, nlevels(x)))
  }, factors[known], values[known], as.is[known])
  lapply(tallies, function(tally) c(tally[-1], tally[1]) > 0)
}

levels_in_use <- function(factor, used) c(levels(factor), NA)[used]

# The `columns` whose products make a border, their `centres`, and the rest of that `border`.
number_terms <- function(numbers, frame, squared) {
  if (length(numbers) == 0) {
    return(list(columns = list()))
  }
  check_cells(3 * length(numbers), 3 * length(numbers), "The table of products of the numbers")
  rows <- new_rows(frame$size, numbers = numbers, weights = frame$weights)
  centre <- core_moments(rows, runtime())$mean
  centre[!is.finite(centre)] <- 0
  incomplete <- unname(vapply(numbers, anyNA, NA))
  more <- c(
    if (squared) Map(function(x, centre) (x - centre)^2, numbers, centre),
    lapply(numbers[incomplete], function(x) as.double(!is.na(x)))
  )
  over <- function(summary, ...) unname(vapply(numbers, summary, 0, ..., na.rm = TRUE))
  list(columns = c(numbers, more), centres = c(centre, numeric(length(more))), border = list(
    names = names(numbers), centre = centre, incomplete = incomplete, low = over(min, Inf),
    high = over(max, -Inf), plain_sum = over(sum)
  ))
}
