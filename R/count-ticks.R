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

# The ticks of each group of weighted_rows() as a new_crossing(), or NULL if they are no such table.
tick_counts <- function(rows) {
  group <- tick_groups(rows$x)
  if (is.null(group)) {
    return(NULL)
  }
  frame <- as_frame(rows$x)
  log <- if (is.null(rows$log$columns)) name_columns(rows$log, names(frame$columns)) else rows$log
  weights <- people_weights(rows)
  ticks <- lapply(frame$columns[-group], function(x) as.double(plain_numbers(x) %in% 1))
  groups <- crossed_side(read_categories(frame$columns[group], log, weights = weights)[[1]])
  counts <- core_category_sums(
    new_rows(frame$size, list(groups), ticks, weights), numeric(length(ticks)), runtime("Counting")
  )
  weighting <- people_weighting(rows, weights)
  boxes <- counted(length(ticks), "tick box", "tick boxes")
  effect <- function(columns) tick_effect(ticks[columns], groups, weights %||% 1, weighting)
  new_crossing(
    with_names(counts, levels(groups), names(ticks)), "tick_table",
    paste(some(names(frame$columns)[group]), "by", boxes), log,
    new_people(weighting, tick_effect = effect)
  )
}

# Rao and Scott's first-order design effect: how much more the table varies when the people are
# drawn than it would if every tick were drawn alone.
tick_effect <- function(ticks, groups, weights, weighting) {
  each <- Reduce(`+`, ticks)
  total <- sum(weights * each)
  centred <- lapply(ticks, function(x) {
    share <- sum(weights * x) / total
    (x - share * each) / sqrt(share)
  })
  if (!is_sampled(weighting)) {
    spread <- vapply(centred, function(x) sum(weights * x^2), 0)
    return(sum(spread) / (total * (length(ticks) - 1)))
  }
  # Weights and clusters can go with the groups, so these take part.
  groups <- droplevels(replace(groups, weights * each == 0, NA))
  contrasts <- centred_columns(groups, weights * each)
  spread <- vapply(centred, function(x) {
    u <- sweep(x * contrasts, 2, colSums(weights * x * contrasts) / sum(weights))
    if (is.null(weighting$design)) {
      return(sum((weights * u)^2))
    }
    sum(diag(design_covariance(weighting$design, u))) * sum(weights)^2
  }, 0)
  divide(sum(spread), total * (length(ticks) - 1) * (nlevels(groups) - 1))
}
