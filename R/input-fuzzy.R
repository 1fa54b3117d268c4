# A user's fuzzy indicator table, which stands in for the active columns.

# The active columns, or the `fuzzy` ones of `data`.
analysed_rows <- function(data, extra = FALSE) {
  if (!is.null(data$fuzzy)) {
    data$columns <- data$fuzzy
    data$is_factor <- logical(length(data$fuzzy))
    data$active <- !data$is_factor
  }
  data_rows(data, extra = extra)
}

# `tab.disj` has one column per level or number, of the active variables or of them all, in data
# order. They become `fuzzy`, in the core's order.
with_fuzzy_columns <- function(data, tab.disj) {
  frame <- as_frame(tab.disj, "tab.disj")
  widths <- rep(1, length(data$names))
  widths[data$is_factor] <- vapply(data$levels, function(x) sum(!is.na(x)), 0)
  if (length(frame$columns) > sum(widths)) frame$columns <- without_constants(frame$columns, data)
  if (length(frame$columns) == sum(widths[data$active])) widths[!data$active] <- 0
  if (length(frame$columns) != sum(widths) || !frame$size %in% c(data$size, data$log$size)) {
    fail("tab_disj", c(
      "{.arg tab.disj} is {frame$size} by {length(frame$columns)}, not {data$size} by
       {sum(widths)}.",
      i = "It needs every row, and one column per level in use and per numeric variable."
    ))
  }
  owner <- rep(seq_along(widths), widths)
  chosen <- which(data$active[owner])
  chosen <- chosen[order(!data$is_factor[owner[chosen]])]
  columns <- read_numbers(frame$columns[chosen], own = !frame$owned)
  if (anyNA(columns, recursive = TRUE)) fail("tab_disj", "{.arg tab.disj} has missing values.")
  data$fuzzy <- if (frame$size > data$size) take_rows(columns, data$input_rows) else columns
  empty <- core_moments(analysed_rows(data), runtime())$mean <= 0 & data$is_factor[owner[chosen]]
  if (any(empty)) {
    fail("tab_disj", "Column {some(names(columns)[empty])} of {.arg tab.disj} has no weight.")
  }
  data
}

# Another package's table has a column for each constant variable, which we have left out.
without_constants <- function(columns, data) {
  constant <- vapply(columns, function(x) is.numeric(x) && isTRUE(diff(range(x)) < 1e-9), NA)
  if (sum(constant) == length(noted(data$log, "constant"))) columns[!constant] else columns
}
