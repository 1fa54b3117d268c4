# Where discretize() cuts, and what it calls the classes.

# The inner breaks, in increasing order. With `whole` they are whole numbers.
find_cuts <- function(values, weights, classes, method, whole = FALSE) {
  usable <- is.finite(values)
  if (!is.null(weights)) usable <- usable & weights > 0
  if (!all(usable)) {
    values <- values[usable]
    weights <- weights[usable]
  }
  if (length(values) == 0 || classes == 1) {
    return(numeric())
  }
  if (method == "width") {
    return(equal_width_cuts(range(values), classes, whole))
  }
  runs <- sorted_runs(values, weights)
  distinct <- length(runs$values)
  below <- if (distinct <= classes) {
    seq_len(distinct - 1)
  } else if (method == "quantile") {
    quantile_cuts(cumsum(runs$weights), classes)
  } else {
    check_cells(distinct, classes, "The search for the best breaks", "Round the values first.")
    core_least_variance_cuts(runs$values, runs$weights, classes, runtime("Finding the breaks"))
  }
  roundest_between(runs$values[below], runs$values[below + 1])
}

# The distinct values in increasing order, and the weight of each.
sorted_runs <- function(values, weights = NULL) {
  sorting <- order(values, method = "radix")
  values <- values[sorting]
  weights <- weights[sorting]
  if (!is.unsorted(values, strictly = TRUE)) {
    return(list(values = values, weights = weights %||% rep(1, length(values))))
  }
  last <- c(values[-1] != values[-length(values)], TRUE)
  list(values = values[last], weights = if (is.null(weights)) {
    diff(c(0, which(last)))
  } else {
    as.vector(rowsum(weights, cumsum(last) - last, reorder = FALSE))
  })
}

# How many distinct values lie at or below each of R's default quantiles. A quantile that falls on
# the largest value cuts just below it.
quantile_cuts <- function(cumulative, classes) {
  total <- cumulative[length(cumulative)]
  places <- (total - 1) * seq_len(classes - 1) / classes
  unique(pmin(findInterval(places, cumulative) + 1, length(cumulative) - 1))
}

equal_width_cuts <- function(limits, classes, whole) {
  shares <- seq_len(classes - 1) / classes
  cuts <- limits[1] * (1 - shares) + limits[2] * shares
  # Rounding must not move a value such as 0.3 to the wrong side of its own break.
  cuts <- round(cuts, 14 - floor(log10(max(abs(limits), 1e-290))))
  cuts <- as.numeric(sprintf("%.15g", cuts + 0))
  if (whole) cuts <- floor(cuts)
  unique(cuts[cuts >= limits[1] & cuts < limits[2]])
}

# The number with the fewest digits from `low` up to, but not including, `high`; of several, the
# nearest to the middle. It is made from its decimal text, as a database will make it.
roundest_between <- function(low, high) {
  result <- ifelse(low <= 0 & high > 0, 0, NA_real_)
  middle <- low / 2 + high / 2
  for (digits in 1:15) {
    for (near in list(middle, low)) {
      open <- which(is.na(result))
      rounded <- as.numeric(sprintf("%.*g", digits, near[open]))
      fits <- rounded >= low[open] & rounded < high[open]
      result[open[fits]] <- rounded[fits]
    }
    if (!anyNA(result)) break
  }
  replace(result, is.na(result), low[is.na(result)])
}

label_classes <- function(breaks) {
  limits <- plain_numbers(breaks)
  text <- break_labels(breaks)
  last <- length(limits) - 1
  opening <- c("[", rep("(", last - 1))
  labels <- paste0(opening, text[-(last + 1)], ",", text[-1], "]")
  if (limits[1] == -Inf) labels[1] <- paste0("<=", text[2])
  if (limits[last + 1] == Inf) labels[last] <- paste0(if (last > 1) ">" else ">=", text[last])
  if (all(is.infinite(limits))) "all" else labels
}

break_labels <- function(breaks) {
  limits <- plain_numbers(breaks)
  if (time_kind(breaks) %in% c("dates", "times")) {
    text <- format(replace(breaks, is.infinite(limits), NA))
    if (!anyDuplicated(text[is.finite(limits)])) {
      return(text)
    }
  }
  short <- as.numeric(sprintf("%.10g", limits)) == limits
  for (digits in 4:17) {
    whole_digits <- ifelse(is.finite(limits) & abs(limits) < 1e15, log10(abs(limits) + 1) + 1, 0)
    shown <- pmax(ifelse(short, 10, digits), floor(whole_digits))
    text <- sprintf("%.*g", as.integer(shown), limits + 0)
    if (!is.unsorted(as.numeric(text), strictly = TRUE)) break
  }
  text
}
