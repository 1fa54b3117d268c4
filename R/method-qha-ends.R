# Spells that include their end. Such an end names the spell's last period, not a moment.

# The length of a period: so many units of the times, or so many `months`. It is 0 for spells that
# do not include their end.
new_period <- function(size = 0, months = FALSE) list(size = size, months = months)

# When the periods that start at these `times` end.
after_period <- function(times, period) {
  if (is.null(times) || !isTRUE(period$size > 0)) {
    return(times)
  }
  if (!period$months) {
    return(times + period$size)
  }
  known <- unique(times[is.finite(times)])
  later <- as.POSIXlt(.Date(known))
  later$mon <- later$mon + period$size
  c(as.double(as.Date(later)), Inf)[match(times, known, length(known) + 1)]
}

# The period of sorted `histories`. Where ends are inclusive, a spell starts one period after the
# last one's end, and never at that end.
find_period <- function(histories, layout, log) {
  inclusive <- layout[["inclusive"]]
  if (isFALSE(inclusive) || (is.null(inclusive) && is_as_is(log$exact, layout$end))) {
    return(new_period())
  }
  found <- spell_gaps(histories, layout$clock)
  period <- found$period
  steps <- round(found$gaps / period$size, 1)
  adjacent <- sum(steps == 1)
  if (isTRUE(inclusive)) {
    # A grid that only a few times suggest may be chance.
    return(if (adjacent == 0 && found$whole) new_period(1) else period)
  }
  touching <- sum(steps == 0)
  longer <- steps[steps > 1]
  rival <- max(0, tabulate(match(longer, longer)))
  if (adjacent < 2 || adjacent <= 2 * rival || adjacent < 10 * touching) {
    return(new_period())
  }
  if (touching > 0 || adjacent < max(3, 5 * rival)) {
    fail("inclusive", c(
      "Many spells start one period after the last one ends, so {.val {layout$end}} may be a
       spell's last period.",
      i = "If a spell includes its end, add {.code inclusive = TRUE}.",
      i = "If those are gaps, add {.code inclusive = FALSE}."
    ))
  }
  note(log, "inclusive_ends", layout$end)
  period
}

# From a few thousand spells, spread over the data: the `gaps` before the same individual's next
# spell, the shortest `period` between two times, and whether those times are `whole`.
spell_gaps <- function(histories, clock) {
  count <- length(histories$start)
  spells <- unique(round(seq(1, count, length.out = min(count, 5000))))
  followed <- spells[histories$offsets[findInterval(spells, histories$offsets)] != spells]
  times <- c(histories$start[c(spells, followed + 1)], histories$end[spells])
  times <- sort(unique(times[is.finite(times)]))
  days <- if (inherits(clock, "Date")) unique(as.POSIXlt(.Date(times))$mday)
  months <- length(days) == 1 && length(times) > 2
  in_units <- if (months) month_numbers else identity
  sizes <- diff(in_units(times))
  sizes <- sizes[diff(times) > time_tolerance(times)]
  gaps <- in_units(histories$start[followed + 1]) - in_units(histories$end[followed])
  list(
    gaps = gaps[is.finite(gaps)], whole = !months && is_whole(times),
    period = new_period(if (length(sizes) > 0) min(sizes) else 1, months)
  )
}

month_numbers <- function(days) {
  dates <- as.POSIXlt(.Date(days))
  12 * dates$year + dates$mon
}
