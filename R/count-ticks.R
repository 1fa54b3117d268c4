# A two-way table from one row per person: a column of groups, and a column for each tick box.

is_tick_column <- function(x) {
  if (is_text(x) || is_time(x)) {
    return(FALSE)
  }
  is.logical(x) || all(plain_numbers(distinct_values(list(x))[[1]]) %in% c(0, 1, NA))
}

# The position of the groups if every other column is a tick box, and otherwise NULL. Text that
# seldom repeats labels the rows of a table of presences.
tick_groups <- function(X) {
  if (!is.data.frame(X) || length(X) < 3 || !all(by_type(X, is.atomic))) {
    return(NULL)
  }
  text <- which(by_type(X, is_text))
  group <- if (length(text) > 0) text else which(by_type(X, is_labelled))
  if (length(text) == 0) group <- group[!vapply(unclass(X)[group], is_tick_column, NA)]
  repeats <- length(group) == 1 && 2 * length(unique(X[[group]])) <= nrow(X)
  if (repeats && is.null(Find(Negate(is_tick_column), unclass(X)[-group]))) unname(group)
}

# The ticks of each group as a new_crossing(), or NULL if `X` is no such table. Weights are the
# people's.
tick_counts <- function(X, row.w, as.is, weight.type) {
  given <- split_weights(X, row.w)
  group <- tick_groups(given$x)
  if (is.null(group)) {
    return(NULL)
  }
  frame <- as_frame(given$x)
  weights <- by_name(given$row.w, row_labels(frame), "row.w") %||% given$row.w
  weights <- check_weights(weights, frame$size, labels = row_labels(frame))
  ticks <- lapply(frame$columns[-group], function(x) as.double(plain_numbers(x) %in% 1))
  read <- name_columns(new_log(as.is), names(frame$columns))
  groups <- crossed_side(read_categories(frame$columns[group], read, weights = weights)[[1]])
  rows <- new_rows(frame$size, list(groups), ticks, weights)
  counts <- core_category_sums(rows, numeric(length(ticks)), runtime("Counting"))
  log <- new_log(as.is)
  log$weight.type <- weight.type
  weighting <- frame_weighting(list(log = log), weights[weights > 0])
  announce(log)
  boxes <- counted(length(ticks), "tick box", "tick boxes")
  new_crossing(
    with_names(counts, levels(groups), names(ticks)), "tick_table",
    paste(some(names(frame$columns)[group]), "by", boxes), read,
    function(columns) tick_effect(ticks[columns], weights %||% 1, is_sampled(weighting))
  )
}

# Rao and Scott's first-order design effect: how much more the shares of the ticks vary, when the
# people are drawn, than they would if every tick were drawn alone.
tick_effect <- function(ticks, weights, sampled) {
  each <- Reduce(`+`, ticks)
  total <- sum(weights * each)
  spreads <- vapply(ticks, function(x) {
    share <- sum(weights * x) / total
    sum(weights^(1 + sampled) * (x - share * each)^2) / share
  }, 0)
  sum(spreads) / (total * (length(ticks) - 1))
}
