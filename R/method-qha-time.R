# Times in the user's units, and the cut points of a QHA. A `clock` is an empty vector of the user's
# type of time; inside the package times are plain doubles.

most_intervals <- c(step = 1000, spline = 300)

clock_of <- function(x) {
  if (inherits(x, "POSIXt")) {
    return(.POSIXct(numeric(), attr(as.POSIXct(x[0]), "tzone")[1]))
  }
  if (inherits(x, "Date")) {
    return(.Date(numeric()))
  }
  if (inherits(x, "difftime")) .difftime(numeric(), units(x)) else numeric()
}

clock_name <- function(clock) {
  names <- c(POSIXct = "date-times", Date = "dates", difftime = "durations", numeric = "numbers")
  names[[class(clock)[1]]]
}

on_clock <- function(times, clock) `attributes<-`(as.double(times), attributes(clock))

# `what` names `x` in a message.
read_times <- function(x, clock, what) {
  if (is.logical(x) && all(is.na(x))) {
    return(as.double(x))
  }
  if (!is.numeric(x) && !inherits(x, c("Date", "POSIXt", "difftime"))) {
    fail("time_type", c(
      "{what} must hold numbers, dates or date-times, not a {.cls {class(x)[1]}}.",
      i = "Convert text with {.fn as.Date}, {.fn as.POSIXct} or {.fn as.numeric}."
    ))
  }
  given <- clock_name(clock_of(x))
  if (inherits(clock, "difftime") && given %in% c("durations", "numbers")) {
    return(as.double(x, units = units(clock)))
  }
  if (given != clock_name(clock)) {
    fail("time_type", "{what} holds {given}, but the histories' times are {clock_name(clock)}.")
  }
  plain_numbers(x)
}

# Distinct times get distinct labels, as short as will do.
format_times <- function(times, clock) {
  if (!inherits(clock, c("Date", "POSIXct"))) {
    step <- min(diff(sort(unique(times))), max(abs(times), 1e-300))
    rounded <- round(times, max(0, 2 - floor(log10(step))))
    return(trimws(formatC(rounded + 0, digits = 15, format = "fg")))
  }
  moments <- if (inherits(clock, "Date")) .POSIXct(86400 * times, "UTC") else on_clock(times, clock)
  for (layout in paste0("%Y-%m-%d", c("", " %H:%M", " %H:%M:%S", " %H:%M:%OS6"))) {
    labels <- format(moments, layout)
    if (length(unique(labels)) == length(unique(times))) break
  }
  labels
}

# Times this close differ by rounding only.
time_tolerance <- function(limits) {
  1e-11 * (max(limits) - min(limits)) + 4 * .Machine$double.eps * max(abs(limits))
}

# `extent` holds the windows "all" and "common" of the histories.
choose_window <- function(window, extent, clock) {
  if (!is.character(window)) {
    limits <- read_times(window, clock, "`window`")
    if (length(limits) != 2 || !all(is.finite(limits)) || limits[1] >= limits[2]) {
      fail_argument("window", "\"all\", \"common\" or two increasing times", window)
    }
    return(limits)
  }
  limits <- extent[[window]]
  if (limits[1] >= limits[2]) {
    shown <- format_times(limits, clock)
    fail("window", c(
      "There is no common window: the last entry is at {shown[1]} and the first exit at
       {shown[2]}.",
      i = "Give {.arg window} two times, or name the states that never end in {.arg absorbing}."
    ))
  }
  limits
}

choose_breaks <- function(breaks, window, extent, clock, most) {
  if (is.character(window)) window <- check_choice(window, c("all", "common"))
  if (extent$all[1] >= extent$all[2]) {
    fail("no_data", "No active individual is observed for any length of time.")
  }
  limits <- choose_window(window, extent, clock)
  counted <- length(breaks) < 2
  count <- if (counted) check_count(breaks) else length(breaks) - 1
  if (count > most) {
    fail(
      "too_large", "{.arg breaks} makes {big_number(count)} intervals; this basis can have {most}."
    )
  }
  if (counted) {
    cuts <- seq(limits[1], limits[2], length.out = count + 1)
  } else {
    cuts <- read_times(breaks, clock, "`breaks`")
    if (!all(is.finite(cuts))) fail_argument("breaks", "finite times", breaks)
    cuts <- sort(unique(cuts))
    if (!identical(window, "all")) cuts <- clip_breaks(cuts, limits)
  }
  if (length(cuts) < 2 || !isTRUE(min(diff(cuts)) > 4 * time_tolerance(cuts))) {
    fail("breaks", "{.arg breaks} must make intervals of measurable length inside the window.")
  }
  as.double(cuts)
}

clip_breaks <- function(cuts, limits) {
  limits <- c(max(limits[1], cuts[1]), min(limits[2], max(cuts)))
  margin <- 8 * time_tolerance(cuts)
  inside <- cuts[cuts > limits[1] + margin & cuts < limits[2] - margin]
  if (limits[1] < limits[2]) c(limits[1], inside, limits[2])
}

interval_labels <- function(breaks, clock) {
  labels <- format_times(breaks, clock)
  make.unique(paste0("[", labels[-length(labels)], ",", labels[-1], ")"))
}

# Intervals that are a wide table's periods keep their names.
qha_intervals <- function(breaks, layout) {
  edge <- match(breaks, layout[["edges"]])
  if (!anyNA(edge) && all(diff(edge) == 1)) {
    return(layout$periods[edge[-length(edge)]])
  }
  interval_labels(breaks, layout$clock)
}
