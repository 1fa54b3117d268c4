# Counts as encoded data; see inspect_data(). Its columns are empty, and it has the Burt `table`,
# the `border` if there are numbers, and the `given_total` of the weights.

# `opened` is the log of the source. Every column is active.
counted_data <- function(table, border, opened, missing = "level") {
  if (attr(table, "rows") == 0) fail("no_data", "The table has counted no row.")
  variables <- attr(table, "variables")
  given <- relist_like(burt_diagonal(table), variables)
  given_total <- sum(given[[1]])
  scale <- frequency_scale(given_total, attr(table, "rows"))
  real <- names(variables) != every_row
  ordered <- attr(table, "ordered")[real]
  used <- Map(function(levels, counts) {
    counts > 0 & (missing == "level" | !is.na(levels))
  }, variables[real], given[real])
  levels <- Map(`[`, variables[real], used)
  empty_column <- function(levels, ordered) new_factor(integer(), levels[!is.na(levels)], ordered)
  numbers <- lapply(stats::setNames(nm = as.character(border$names)), function(name) numeric())
  columns <- c(Map(empty_column, levels, ordered), numbers)
  each <- function(value) stats::setNames(rep_len(value, length(columns)), names(columns))
  data <- structure(class = "count_source", list(
    columns = columns, table = table, fresh = each(FALSE), own = FALSE, size = attr(table, "rows"),
    position = seq_along(columns), is_factor = by_type(columns, is.factor),
    active = rep(TRUE, length(columns)), missing = missing, given_total = given_total,
    total = given_total * scale, levels = levels,
    counts = Map(function(counts, used) counts[used] * scale, given[real], used),
    ranks = Map(level_ranks, levels, ordered), weighting = burt_weighting(table),
    log = burt_log(table, opened)
  ))
  if (is_sampled(data$weighting)) data$squares <- replace(table, TRUE, scale * burt_squares(table))
  if (!is.null(border)) {
    data$border <- scaled_border(border, scale)
    data$moments <- border_moments(data$border, data$total)
  }
  data
}

# A log that goes on from the notes of the counting, which were announced then. New data are to be
# read as the rows were.
burt_log <- function(table, opened) {
  input <- attr(table, "input")
  log <- new_log(opened$as.is, counted_names(table))
  log$exact_labels <- isTRUE(input$as.is)
  log$labels <- input$labels
  log$weight_column <- opened$weight_column
  log$notes <- burt_notes(table)
  log$announced <- length(log$notes$kind)
  unused <- function(levels, sorting) if (is.list(sorting)) setdiff(flatten(sorting), levels)
  sorting <- attr(table, "sorting") %||% list(NULL)
  note_levels(log, "unused_level", Map(unused, attr(table, "variables"), sorting))
  log
}

# The `extra` columns are not active. Given the `reading` of a source, positions are that source's.
with_counted_roles <- function(data, extra, reading = NULL) {
  names <- reading$names %||% names(data$columns)
  data$log$columns <- names
  data$position <- match(names(data$columns), names)
  data <- select_columns(data, order(data$position))
  data$active <- !names(data$columns) %in% extra
  columns <- replace(
    lapply(stats::setNames(nm = names), function(name) logical()), data$position, data$columns
  )
  data$given <- list(
    columns = columns, levels = data$levels, active = !names %in% extra,
    ignored = without(seq_along(names), data$position)
  )
  data
}

# Variables in `keep` always stay.
finish_counted <- function(data, keep, keep_constant) {
  data <- drop_idle_columns(data, names(data$columns) %in% keep, keep_constant)
  note_lookalikes(data$levels, data$log)
  announce(data$log)
  if (!any(data$active & value_counts(data) > 1)) {
    fail("no_data", "The table has no active variable that varies.")
  }
  data
}

# Where the `chosen` columns' categories lie in the table.
counted_categories <- function(data, chosen) {
  as.integer(burt_positions(data$levels[chosen[data$is_factor]], attr(data$table, "variables")))
}

# The sum of the active rows' weights, as they were given.
given_total <- function(data) data$given_total %||% sum(data$given_weights %||% data$total)
