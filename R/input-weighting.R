# What the weights stand for, which decides how many observations a test has.
#
# A `weighting` is NULL without weights, and otherwise plain data:
#   type    "frequency" or "sampling"; "counts" for the cells of a table; "masses" for a CA's lines
#   rows    the number of active rows
#   size    the effective sample size: the sum of frequencies, or else Kish's
#   design  only from a survey design; see kept_design()

new_weighting <- function(type, weights, rows = length(weights)) {
  total <- sum(weights)
  size <- if (is_sampled(list(type = type))) 1 / sum((weights / total)^2) else total
  list(type = type, rows = as.double(rows), size = size)
}

# Whether a row is one observation, whatever its weight.
is_sampled <- function(weighting) any(weighting$type == c("sampling", "masses"))

# Whether that sample is more than a simple random one under another scale of weights.
is_complex <- function(weighting) {
  is_sampled(weighting) &&
    (!is.null(weighting$design) || weighting$size < weighting$rows * (1 - 1e-12))
}

# The weighting of the active rows of a `frame` that has its `weights`.
frame_weighting <- function(frame, weights = frame$weights) {
  log <- frame$log
  if (is.null(weights)) {
    return(NULL)
  }
  if (isTRUE(log$from_counts)) {
    if (identical(log$weight.type, "sampling")) fail_counts_not_sampled()
    return(new_weighting("counts", as_frequencies(weights)))
  }
  type <- read_weight_type(
    log, is_whole(weights), mean(weights), active_cell_evidence(frame, length(weights))
  )
  weighting <- new_weighting(type, weights)
  if (!is.null(log$design)) {
    places <- frame$input_rows %||% seq_len(frame$size)
    weighting$design <- kept_design(log$design, without(places, places[frame$extra]))
  }
  weighting
}

# The rows tell nothing unless so many `weighted` ones are active: spells are not individuals.
active_cell_evidence <- function(frame, weighted) {
  columns <- as.list(frame[["columns"]])
  columns <- columns[!names(columns) %in% frame$log$weight_column]
  active <- replace(rep(1, max(lengths(columns), 0)), frame$extra, 0)
  if (sum(active) == weighted) row_cell_evidence(columns, active) else "no"
}

fail_counts_not_sampled <- function() {
  fail("weights", c(
    "Sampling weights need one row per person, and these data are a table of counts.",
    i = "Give the rows themselves, with their weights in {.arg row.w}."
  ))
}

# Counts that were worked out from shares may be a rounding error away from whole.
is_nearly_whole <- function(counts) all(abs(counts - round(counts)) <= 1e-9 * counts)

# Encoded `data` that came as a table can be tested only if its cells count observations.
check_cells_are_counts <- function(data) {
  is_table <- identical(data$weighting$type, "counts")
  told <- identical(data$log$weight.type, "frequency")
  if (is_table && !told && !is_nearly_whole(data$given_weights %||% flatten(data$counts))) {
    fail("not_counts", c(
      "The cells are not whole counts, so they do not tell how large the sample was.",
      i = "For shares, give the counts. For weighted totals, give the people and {.arg row.w}.",
      i = "If the cells add up to the sample's size, set {.code weight.type = \"frequency\"}."
    ))
  }
}

# Weights that add up to the people behind them, for quantiles and pooled variances.
headcount_weights <- function(weights, weighting) {
  if (is_sampled(weighting)) {
    return(weights * (weighting$rows / sum(weights)))
  }
  if (identical(weighting$type, "counts")) as_frequencies(weights) else weights
}

# The same for a vector of `weights`, in which 0 marks a row that does not count. The `columns` of
# the rows, and the name of the weights' own `column`, may show that they are counts.
read_headcounts <- function(weights, weight.type, columns = NULL, column = NULL) {
  log <- new_log()
  log$weight.type <- check_choice(weight.type, weight_types)
  log$weight_column <- column
  frame <- list(log = log, columns = columns, extra = which(weights == 0))
  weighting <- frame_weighting(frame, weights[weights > 0])
  announce(log)
  headcount_weights(weights, weighting)
}
