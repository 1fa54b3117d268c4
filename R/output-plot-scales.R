# Scales that maps and charts share.

# What a legend shows: these `keys` with their `texts`, drawn by a `guide` under a `title`.
new_entries <- function(keys = character(), texts = keys, guide = "legend",
                        title = ggplot2::waiver()) {
  list(keys = keys, texts = texts, guide = guide, title = title)
}

# A discrete scale that gives `values` to our `keys`, and the `further` values to whatever a user's
# layers add. Its legend has the `entries`, and then those additions. `more_keys()` gives keys that
# only the legend has, and `missing` is the value for NA.
open_scale <- function(aesthetics, keys, values, entries = new_entries(), further = NULL,
                       more_keys = function() NULL,
                       missing = if (is.character(values)) "grey50" else NA) {
  further <- further %||% if (is.character(values)) other_colours(values) else other_shapes(values)
  ggplot2::scale_discrete_manual(
    aesthetics,
    values = unname(c(values, rep_len(further, 1000))), name = entries$title, guide = entries$guide,
    limits = function(found) unique(c(keys, found[!is.na(found)], entries$keys, more_keys())),
    breaks = function(limits) union(entries$keys, setdiff(limits, keys)),
    labels = function(breaks) c(entries$texts, breaks)[match(breaks, c(entries$keys, breaks))],
    na.value = missing
  )
}

other_shapes <- function(taken) setdiff(c(19, 17, 15, 18, 0:14, 16), taken)

# The colours that the `groups` have on a map. `...` goes to new_entries().
group_scale <- function(aesthetics, title, groups, style, ..., missing = "grey50") {
  entries <- new_entries(groups, ..., title = title)
  open_scale(aesthetics, groups, group_colours(groups, style$palette), entries, missing = missing)
}

# Limits from high to low reverse an axis.
is_reversed <- function(limits) length(limits) == 2 && limits[1] > limits[2]

# The scales of x and y for a plot with equal units. Only scales can reverse such a plot in every
# version of ggplot2.
x_scale <- function(style, ...) {
  if (is_reversed(style$xlim)) ggplot2::scale_x_reverse(...) else ggplot2::scale_x_continuous(...)
}

y_scale <- function(style, ...) {
  if (is_reversed(style$ylim)) ggplot2::scale_y_reverse(...) else ggplot2::scale_y_continuous(...)
}

# The part of a chart that is shown. Before version 4, ggplot2 reverses an axis without being told.
chart_window <- function(xlim = NULL, ylim = NULL, ...) {
  reversed <- paste(c("x", "y")[c(is_reversed(xlim), is_reversed(ylim))], collapse = "")
  if (nzchar(reversed) && "reverse" %in% names(formals(ggplot2::coord_cartesian))) {
    return(ggplot2::coord_cartesian(xlim, ylim, ..., reverse = reversed))
  }
  ggplot2::coord_cartesian(xlim, ylim, ...)
}
