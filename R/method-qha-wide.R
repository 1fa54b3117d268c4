# A wide table, with one row per individual and one column per period, to histories.

# `others` are the columns that have another role.
wide_layout <- function(X, frame, id, others) {
  names <- names(frame$columns)
  if (is.null(id) && is.null(frame$row_names) && !inherits(X, "stslist") && has_own_labels(frame)) {
    # Sharing no state with the next column shows that text is not a period, in however few rows.
    wanted <- if (frame$size > 2) "numbers" else "either"
    id <- names[label_column_of(frame, wanted, keep = others)]
    note(frame$log, "row_labels", id)
    if (length(id) == 0) id <- NULL
  }
  periods <- setdiff(names, c(id, others))
  if (length(periods) == 0) fail("no_data", "{.arg X} has no column of states.")
  categorical <- column_kinds(frame$columns[periods]) %in% categorical_kinds
  blank <- vapply(frame$columns[periods], function(x) is.logical(x) && all(is.na(x)), NA)
  coded <- vapply(frame$columns[periods], is_grouping, NA, frame$log$as.is, most = Inf)
  as.is <- is_as_is(frame$log$exact, periods)
  if (!frame$log$as.is && !inherits(X, "stslist")) {
    refuse_traits(frame, periods[coded & !blank & !as.is], periods[!categorical & !coded])
  }
  odd <- !categorical & (!coded | (any(categorical & !blank) & !as.is))
  if (any(odd)) fail_not_wide("column {some(periods[odd])} does not hold states")
  list(
    id = id, periods = periods, edges = period_edges(periods), clock = numeric(),
    positional = is.null(id) && is.null(frame$row_names)
  )
}

# A few individuals may well start in as many states; labels do not come up in the next column.
has_own_labels <- function(frame) {
  columns <- lapply(utils::head(frame$columns, 2), function(x) as.character(utils::head(x, 2000)))
  length(columns) == 2 && !any(columns[[1]] %in% columns[[2]])
}

fail_not_wide <- function(reason, .envir = parent.frame()) {
  fail("not_histories", c(
    paste0("The data were read as a wide table, with one column per period, but ", reason, "."),
    i = "For spells or events, name the columns in {.arg id}, {.arg start}, {.arg end} and
         {.arg state}.",
    i = "List variables that describe the individuals in {.arg quali.sup} or {.arg quanti.sup}."
  ), .envir = .envir)
}

# Periods start at the numbers that end their names, if those rise evenly; else at 1, 2, and so on.
period_edges <- function(periods) {
  stems <- sub("[0-9]+$", "", periods)
  numbers <- as.numeric(substring(periods, nchar(stems) + 1))
  steps <- unique(diff(numbers))
  if (all(stems == stems[1]) && length(steps) == 1 && isTRUE(steps > 0)) {
    c(numbers, max(numbers) + steps)
  } else {
    as.double(seq_len(length(periods) + 1))
  }
}

# The `layout` with the `times` that were given. Or else with its periods in the order of the times
# in their names, unless they are known to be `in_order`, and with those times if they are uneven.
with_period_times <- function(layout, times, log, in_order = FALSE) {
  periods <- layout[["periods"]]
  if (is.null(periods)) {
    if (!is.null(times)) fail("argument", "{.arg times} is for wide tables. Spells have theirs.")
    return(layout)
  }
  if (is.null(times) && !log$as.is) {
    named <- times_in_names(periods) %||% month_times(periods)
    if (!in_order && isTRUE(is.unsorted(named, strictly = TRUE))) {
      check_periods_sortable(periods, named)
      periods <- periods[order(named)]
      named <- sort(named)
      layout[c("periods", "edges")] <- list(periods, period_edges(periods))
      note(log, "sorted_periods", periods)
    }
    if (rises_unevenly(named)) {
      times <- named
      note(log, "uneven_periods", periods)
    }
  }
  if (is.null(times)) {
    return(layout)
  }
  clock <- clock_of(times)
  edges <- read_times(times, clock, "`times`")
  if (length(edges) == length(periods)) edges <- c(edges, max(edges) + stats::median(diff(edges)))
  if (length(edges) != length(periods) + 1 || !all(is.finite(edges)) || any(diff(edges) <= 0)) {
    fail_argument("times", paste(length(periods), "increasing times, or one more"), times)
  }
  replace(layout, c("edges", "clock"), list(as.double(edges), clock))
}

# Times that rise, drop below the first and rise again may have come round, like the months of a
# year. Sorting by name also gives such an order, and then it is that of the names' digits.
check_periods_sortable <- function(periods, times) {
  drops <- sum(diff(as.double(times)) < 0)
  by_digits <- !is.unsorted(order(periods, method = "radix"))
  dated <- inherits(times, "Date") || min(times) >= 1600
  wraps <- drops == 1 && times[length(times)] < times[1] && !by_digits && !dated
  if (wraps || anyDuplicated(times)) {
    fail("period_order", c(
      "The names of the periods do not settle their order: {some(periods, 6)}.",
      i = "To take the columns as they stand, add {.code times = 1:{length(periods)}}.",
      i = "Otherwise put them in order of time first."
    ))
  }
}

# For names such as Jul.93 or "March 2020". NULL for any others.
month_times <- function(periods) {
  months <- paste(ascii_lower(month.abb), collapse = "|")
  pattern <- paste0("^(.*[^a-z])?(", months, ")[a-z]*[^a-z0-9]?([0-9]{4}|[0-9]{2})$")
  names <- ascii_lower(periods)
  if (all(grepl(pattern, names)) && length(unique(sub(pattern, "\\1", names))) == 1) {
    year <- as.numeric(sub(pattern, "\\3", names))
    # Two digits are of the century that keeps the periods closest together.
    if (max(year) < 100) year <- 1900 + year + 100 * (year < 50 & diff(range(year)) > 50)
    year + (match(sub(pattern, "\\2", names), ascii_lower(month.abb)) - 1) / 12
  }
}

# Names that differ only by their digits may hold a number, or a year with a quarter, a month, or a
# month and a day. NULL if they hold no such times.
times_in_names <- function(periods) {
  if (length(periods) < 3 || length(unique(gsub("[0-9]+", "0", periods))) > 1) {
    return(NULL)
  }
  groups <- do.call(rbind, regmatches(periods, gregexpr("[0-9]+", periods)))
  dated <- cumsum(apply(groups, 2, function(x) any(x != x[1]) || nchar(x[1]) == 4)) > 0
  # What stands before a year of each period's own only counts the waves.
  years <- apply(groups, 2, function(x) all(grepl("^(1[6-9]|2[01])[0-9]{2}$", x)))
  if (years[ncol(groups)] && !anyDuplicated(groups[, ncol(groups)])) dated[-ncol(groups)] <- FALSE
  groups <- groups[, dated, drop = FALSE]
  quarterly <- all(grepl("[0-9][^0-9]*[QqTt][1-4]$|^[^0-9]*[0-9]{4}[1-4]$", periods))
  if (ncol(groups) == 0) {
    return(NULL)
  }
  if (ncol(groups) > 1 && !quarterly) groups[, -1] <- sprintf("%02.0f", as.numeric(groups[, -1]))
  digits <- apply(groups, 1, paste, collapse = "")
  year <- as.numeric(substr(digits, 1, 4))
  part <- as.numeric(substr(digits, 5, 6)) - 1
  has <- function(pattern) all(grepl(paste0("^(1[6-9]|2[01])[0-9]{2}", pattern, "$"), digits))
  month <- "(0[1-9]|1[0-2])"
  if (has(paste0(month, "[0-3][0-9]"))) {
    as.Date(digits, "%Y%m%d")
  } else if (has(month) || (quarterly && has("[1-4]"))) {
    year + part / if (has(month)) 12 else 4
  } else if (ncol(groups) == 1) {
    as.numeric(digits)
  }
}

rises_unevenly <- function(times) {
  steps <- diff(as.double(times))
  # Months and years differ in length by a few days, and still count as even.
  slack <- if (inherits(times, "Date") && isTRUE(min(steps) >= 28)) 3 else 1e-6
  length(steps) > 0 && isTRUE(all(steps > 0)) && diff(range(steps)) > slack
}

wide_individuals <- function(frame, layout) {
  if (!isTRUE(layout[["id"]] %in% names(frame$columns))) {
    rows <- seq_len(frame$size)
    return(list(ids = id_keys(frame$row_names %||% rows), first = rows, offsets = c(0L, rows)))
  }
  individuals <- find_individuals(frame, layout$id)
  if (length(individuals$ids) < frame$size) {
    fail_not_wide(
      "individual {some(individuals$ids[diff(individuals$offsets) > 1])} has several rows"
    )
  }
  individuals
}

wide_histories <- function(X, frame, layout, individuals) {
  columns <- read_categories(frame$columns[layout$periods], frame$log, together = TRUE)
  states <- wide_states(X, frame$columns[layout$periods], columns, frame$log)
  codes <- match(flatten(lapply(columns, levels)), states)
  spells <- core_wide_spells(new_rows(frame$size, columns), codes, layout$edges, runtime())
  state <- without_unused_levels(new_factor(spells$state, states))
  new_histories(individuals$ids, spells$offsets, spells$start, spells$end, state, layout$absorbing)
}

# TraMineR's objects list their states, which leaves out their codes for missing and void.
wide_states <- function(X, given, columns, log) {
  if (inherits(X, "stslist")) {
    return(unique(read_labels(attr(X, "alphabet"), log$as.is)))
  }
  levels <- lapply(columns, levels)
  states <- as.character(unique(flatten(levels)))
  # cbind() takes the class from such an object, but leaves those codes as its last levels.
  if (all(vapply(given, function(x) identical(utils::tail(levels(x), 2), c("*", "%")), NA))) {
    return(setdiff(c(read_labels(levels(given[[1]]), log$as.is), states), c("*", "%")))
  }
  if (any(vapply(given, function(x) is.factor(x) || is_labelled(x), NA))) {
    return(union(levels[[which.max(lengths(levels))]], states))
  }
  states[order(if (all(is_plain_number(states))) as.numeric(states) else states)]
}
