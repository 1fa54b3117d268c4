# Guesses about margins that came along with a table of individuals.

# A column that is the sum of others in every row.
guess_total_columns <- function(profile, plan) {
  at <- planned_columns(plan)
  at <- at[by_type(profile$columns[at], is.numeric)]
  if (length(at) < 3) {
    return(plan)
  }
  columns <- profile$columns[at]
  rows <- some_cells(min(profile$size, profiled_rows))
  totals <- find_totals(new_lines(
    core_take_cells(plain_columns(columns, first_profiled), rows),
    names = function(lines) plan$names[at[lines]],
    add = function(lines) Reduce(`+`, plain_columns(columns[lines]), 0),
    exempt = which(!at %in% open_columns(plan)), runs = length(at) <= profiled_rows,
    loosely = FALSE
  ))
  plan$checks <- c(plan$checks, lapply(totals, function(sum) {
    new_check("sum", plan$names[at[sum$line]], plan$names[at[sum$parts]])
  }))
  set_aside(plan, at[lines_of(totals)], "total", "total_column")
}

# Integers or doubles, without the classes that change what their bits mean. That takes a copy, of
# which `needed` gives the rows.
plain_columns <- function(columns, needed = identity) {
  classed <- by_type(columns, is.object)
  columns[classed] <- lapply(columns[classed], function(x) plain_numbers(needed(x)))
  columns
}

# A row that is the sum of others in most columns; the rest may hold rates or means.
guess_total_rows <- function(profile, plan) {
  at <- which(plan$role == "active")
  at <- at[by_type(profile$columns[at], is.numeric)]
  if (length(at) == 0 || profile$cells) {
    return(plan)
  }
  if (!is_small(profile)) {
    return(guess_largest_row(profile, plan, at[!endsWith(plan$wanted[at], "categories")]))
  }
  rows <- lines_of(find_totals(lines_of_rows(profile, plan, at)))
  plan$rows <- rows
  note_plan_rows(plan, profile, "total_row", rows)
}

lines_of_rows <- function(profile, plan, at) {
  columns <- plain_columns(profile$columns[at])
  row_names <- plan$row_names %||% profile$row_names
  labelled <- is.character(row_names)
  # Without row names, a total's name may be in a column of groups.
  text <- if (labelled) row_names else first_text_column(profile$columns)
  looked <- some_cells(length(at), if (labelled || profile$size <= 200) 24 else 3)
  cells <- t(core_take_cells(columns[looked], seq_len(profile$size)))
  new_lines(
    replace(cells, is.na(cells), 0),
    names = function(rows) if (is.null(text)) character(length(rows)) else clean_labels(text[rows]),
    add = function(rows) colSums(core_take_cells(columns, as.integer(rows)), length(rows) > 1),
    exempt = plan$extra, runs = labelled, share = 0.5
  )
}

first_text_column <- function(columns) {
  at <- match(TRUE, by_type(columns, is_text))
  if (!is.na(at)) columns[[at]]
}

# Among many rows only a grand total is looked for. It holds half the sum of most columns.
guess_largest_row <- function(profile, plan, at) {
  # Two columns rule out nearly every table.
  if (length(at) < 2 || all(is.na(halves_of_sums(profile, plan$names[range(at)])))) {
    return(plan)
  }
  halves <- halves_of_sums(profile, plan$names[at])
  filter <- as.list(halves[!is.na(halves)])
  declared <- any(filtered_rows(profile$columns, list(filter)) %in% plan$extra)
  if (length(filter) < 2 || length(filter) <= length(at) / 2 || declared) {
    return(plan)
  }
  plan$filters <- c(plan$filters, list(filter))
  with_plan_notes(plan, new_notes("total_rows", "1 total row", NA))
}

# For each of the columns `names`, its extreme value if that is the sum of all its others, or NA.
halves_of_sums <- function(profile, names) {
  vapply(names, function(name) {
    x <- plain_columns(profile$columns[name])[[1]]
    if (profile$complete) {
      sum <- sum(as.double(x), na.rm = TRUE)
      extreme <- if (isTRUE(sum < 0)) min(0, x, na.rm = TRUE) else max(0, x, na.rm = TRUE)
    } else {
      sum <- c(profile$sums$sum, numeric())[name]
      extreme <- c(if (isTRUE(sum < 0)) profile$sums$low else profile$sums$high, numeric())[name]
    }
    is_half <- isTRUE(abs(2 * extreme - sum) < 1e-3 * abs(extreme))
    # One of two equal values is half of their sum too.
    if (is_half && sum(first_profiled(x) != 0, na.rm = TRUE) >= telling_rows) extreme else NA_real_
  }, 0)
}

# In a table with one weighted row per cell, a level such as "Sum" whose rows add up the others.
guess_total_levels <- function(profile, plan) {
  at <- which(plan$role %in% c("active", "supplementary", "unread"))
  at <- at[by_type(profile$columns[at], is_text)]
  if (is.null(profile$weights) || length(at) == 0) {
    return(plan)
  }
  levels <- if (profile$complete) {
    total_levels(profile$columns[at], profile$weights)
  } else {
    lapply(profile$sums$levels, levels_of_half_weight)
  }
  levels <- levels[lengths(levels) > 0 & names(levels) %in% plan$names[at[!plan$as.is[at]]]]
  filters <- Map(function(name, labels) stats::setNames(list(labels), name), names(levels), levels)
  plan$filters <- c(plan$filters, unname(filters))
  note_plan_levels(plan, "total_level", levels)
}

# By column of `texts`, the levels that are named like a total and are one in every cell.
total_levels <- function(texts, weights) {
  labels <- lapply(texts, attr, "levels")
  plain <- !by_type(texts, is.factor)
  labels[plain] <- distinct_values(texts[plain])
  suspect <- is_total_name(clean_labels(flatten(labels)))
  if (!any(suspect)) {
    return(list())
  }
  weights <- plain_numbers(weights)
  factors <- lapply(texts, as_categories)
  lapply(stats::setNames(nm = unique(owners(labels)[suspect])), function(name) {
    x <- factors[[name]]
    cell <- rep_len(cross_codes(factors[names(factors) != name]), length(x))
    Filter(function(level) {
      own <- x %in% level
      sums <- rowsum(cbind(weights * own, weights * !own), cell, na.rm = TRUE)
      nlevels(x) > 2 && is.finite(core_sum_chance(sums[, 1], sums[, 2], nlevels(x) - 1, 1))
    }, levels(x)[is_total_name(levels(x))])
  })
}

# The same from nothing but a column's `weights`, named by level.
levels_of_half_weight <- function(weights) {
  half <- abs(2 * weights - sum(weights)) <= 1e-4 * weights & length(weights) > 2
  names(weights)[half & is_total_name(names(weights))]
}
