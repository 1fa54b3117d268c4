# Where discretize() cuts, and what it calls the classes.

# The inner breaks of a value_distribution(), in increasing order. With `whole` they are whole
# numbers.
find_cuts <- function(distribution, classes, method, whole = FALSE) {
  if (length(distribution$values) == 0 || classes == 1) {
    return(numeric())
  }
  if (method == "width") {
    return(equal_width_cuts(range(distribution$values), classes, whole))
  }
  distinct <- length(distribution$values)
  search <- method == "variance" && distinct > classes
  if (search) {
    check_cells(distinct, classes, "The search for the best breaks", "Round the values first.")
  }
  core_class_breaks(distribution, classes, search, runtime("Finding the breaks"))
}

# The distinct finite `values` that have a weight, in increasing order, and their `weights`.
value_distribution <- function(values, weights) {
  rows <- new_rows(length(values), numbers = list(values), weights = weights)
  core_distribution(rows, order(values, method = "radix"), runtime())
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
