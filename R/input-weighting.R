# What the weights stand for, which decides how many observations a test has.
#
# A `weighting` is NULL without weights, and otherwise plain data:
#   type    "frequency" or "sampling"; "counts" for the cells of a table; "masses" for a CA's lines
#   rows    the number of active rows
#   size    the effective sample size: the sum of frequencies, or else Kish's
#   design  only from a survey design; see kept_design()

weight_types <- c("auto", "frequency", "sampling")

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
  type <- settle_weight_type(log, is_whole(weights), min(weights), length(weights))
  weighting <- new_weighting(type, weights)
  if (!is.null(log$design)) {
    places <- frame$input_rows %||% seq_len(frame$size)
    weighting$design <- kept_design(log$design, without(places, places[frame$extra]))
  }
  weighting
}

# From what was asked for, whether the weights are all `whole`, the `least` of them and their count.
settle_weight_type <- function(log, whole, least, count) {
  asked <- log$weight.type %||% "unsaid"
  if (asked %in% c("frequency", "sampling")) {
    return(asked)
  }
  arg <- log$weight_arg %||% "row.w"
  if (asked == "auto" && !whole) note(log, "sampling_weights", arg, NA)
  # A table of counts nearly always has a rare cell.
  grossed_up <- least >= 100 || (least >= 10 && count >= 50)
  if (asked == "auto" && whole && grossed_up && !log$as.is) note(log, "grossed_up", arg, NA)
  if (whole) "frequency" else "sampling"
}

fail_counts_not_sampled <- function() {
  fail("weights", c(
    "Sampling weights need one row per person, and these data are a table of counts.",
    i = "Give the rows themselves, with their weights in {.arg row.w}."
  ))
}

# Weights that add up to the people behind them, for quantiles and pooled variances.
headcount_weights <- function(weights, weighting) {
  if (is_sampled(weighting)) {
    return(weights * (weighting$rows / sum(weights)))
  }
  if (identical(weighting$type, "counts")) as_frequencies(weights) else weights
}

# The same for a vector of `weights` on its own, in which 0 marks a row that does not count.
read_headcounts <- function(weights, weight.type, as.is = TRUE) {
  log <- new_log(as.is)
  log$weight.type <- check_choice(weight.type, weight_types)
  weighting <- frame_weighting(list(log = log), weights[weights > 0])
  announce(log)
  headcount_weights(weights, weighting)
}
