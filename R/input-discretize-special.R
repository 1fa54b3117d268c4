# Codes such as -999, which stand among a variable's numbers for something else.

# A list with an entry for each of `names`: its codes, FALSE for none, or NULL to look for some.
special_by_column <- function(special, names, as.is) {
  given <- if (is.list(special)) check_by_column(special, names)
  lapply(stats::setNames(nm = names), function(name) {
    (if (is.list(special)) given[[name]] else special) %||% if (is_as_is(as.is, name)) FALSE
  })
}

# The codes as sorted numbers. Numbers that were given for all columns do not apply to dates.
check_special <- function(special, x, name) {
  if (isFALSE(special)) {
    return(numeric())
  }
  if (is.factor(special) || mode(special) != "numeric" || !all(is.finite(special))) {
    fail_argument("special", "finite numbers or dates, or FALSE", special)
  }
  if (is_time(x) && !is.object(special)) {
    return(numeric())
  }
  sort(unique(plain_numbers(check_breaks_kind(special, x, name))))
}

# The spikes at either end of a value_distribution(), by the rule in ?discretize.
find_special <- function(distribution) {
  values <- distribution$values
  # The margin keeps rounded sums of weights from deciding.
  weights <- distribution$weights * (1 + 1e-9)
  count <- length(values)
  reached <- c(0, cumsum(weights))
  # Codes at one end widen the span that those at the other are judged by, so the ends are tried
  # together. The most codes win.
  ends <- expand.grid(low = 0:5, high = 0:5)
  ends <- ends[order(-ends$low - ends$high), ]
  for (k in which(count - ends$low - ends$high >= 3)) {
    first <- ends$low[k] + 1
    last <- count - ends$high[k]
    low <- seq_len(first - 1)
    high <- last + seq_len(count - last)
    rest <- reached[last + 1] - reached[first]
    spikes <- is_spike(values[low], weights[low]) && is_spike(values[high], weights[high])
    if (rest < 20 || !spikes) next
    span <- diff(values[findInterval(reached[first] + c(0.05, 0.95) * rest, reached)])
    if (span == 0) span <- values[last] - values[first]
    low_apart <- first == 1 || values[first] - values[first - 1] > span ||
      are_negative_codes(values[low], weights[low], values[first + 0:1], weights[first])
    high_apart <- last == count || values[last + 1] - values[last] > span
    if (low_apart && high_apart && last - first + 1 > length(c(low, high))) {
      return(values[c(low, high)])
    }
  }
  numeric()
}

# Whether these outermost `values`, if there are any, could be codes. A rare one passes beside a
# common one only if it is close to it, as -998 is to -999.
is_spike <- function(values, weights) {
  sure <- weights >= 5 | grepl("^-?99+[6-9]$", number_labels(values))
  all(vapply(values, function(value) any(abs(values[sure] - value) <= 9), NA))
}

# Such as -1 for "never", below a variable that goes on with the two values `above`. The first of
# these has that `weight`.
are_negative_codes <- function(values, weights, above, weight) {
  top <- max(values)
  in_step <- above[1] - top == diff(above)
  is_whole(values) && top < 0 && above[1] >= 0 && (!in_step || max(weights) >= 3 * weight)
}
