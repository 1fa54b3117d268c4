# Adding the cells of Burt tables, whose chunks may have seen different levels.

add_cells <- function(a, b) {
  names <- counted_names(a)
  check_same_variables(names, counted_names(b))
  if (!identical(names, counted_names(b))) b <- select_variables(b, names)
  left <- attr(a, "variables")
  right <- attr(b, "variables")
  unanswered <- function(variables) vapply(variables, function(x) all(is.na(x)), NA)
  ordered <- (attr(a, "ordered") | attr(b, "ordered")) &
    (attr(a, "ordered") | unanswered(left)) & (attr(b, "ordered") | unanswered(right))
  sorting <- Map(merge_sorting, attr(a, "sorting"), attr(b, "sorting"))
  variables <- Map(merge_levels, left, right, sorting, ordered, names)
  check_table_size(lengths(variables))
  spread <- function(table, levels) {
    if (identical(levels, variables)) {
      return(as.matrix(table))
    }
    at <- burt_positions(levels, variables)
    cells <- matrix(0, sum(lengths(variables)), sum(lengths(variables)))
    cells[at, at] <- table
    cells
  }
  rows <- attr(a, "rows") + attr(b, "rows")
  squares <- if (!is.null(attr(a, "squares") %||% attr(b, "squares"))) {
    spread(burt_squares(a), left) + spread(burt_squares(b), right)
  }
  new_burt(spread(a, left) + spread(b, right), variables, ordered, rows, sorting, squares)
}

check_same_variables <- function(a, b) {
  lone <- c(setdiff(a, b), setdiff(b, a))
  if (length(lone) > 0) {
    fail("variables", c(
      "Burt tables add up only if they have the same variables, and just one has {some(lone)}.",
      i = "Give every chunk the same {.arg columns} when you call {.fn burt}."
    ))
  }
}

# What places the levels of a column, read as `factor`, among those of other chunks. For a factor
# it is a list of sequences of levels; for text and numbers, the sort keys named by level.
# `values` are its distinct ones.
level_sorting <- function(values, factor, as.is) {
  levels <- levels(factor)
  if (length(levels) == 0) {
    return(NULL)
  }
  if (is.null(values) || is.factor(values)) {
    return(list(levels))
  }
  coded <- is.numeric(values) || is_labelled(values)
  if (coded) codes_of_levels(factor, values, as.is) else stats::setNames(nm = levels)
}

sort_keys <- function(keys) {
  keys <- keys[order(keys)]
  keys[!duplicated(names(keys))]
}

merge_sorting <- function(a, b) {
  if (is.null(a) || is.null(b) || identical(a, b)) {
    return(a %||% b)
  }
  if (!is.list(a) && !is.list(b)) {
    keys <- c(a, b)
    # Codes in one chunk and text in another would have been text throughout.
    if (is.numeric(a) != is.numeric(b)) keys[] <- names(keys)
    return(sort_keys(keys))
  }
  as_sequences <- function(x) if (is.list(x)) x else list(names(x))
  implies <- function(long, short) identical(long[long %in% short], short)
  sequences <- as_sequences(a)
  for (new in as_sequences(b)) {
    if (!any(vapply(sequences, implies, NA, short = new))) {
      sequences <- c(sequences[!vapply(sequences, implies, NA, long = new)], list(new))
    }
  }
  # The list must not grow with the number of chunks.
  if (length(sequences) <= 50) {
    return(sequences)
  }
  list(common_order(sequences) %||% unique(flatten(sequences)))
}

merge_levels <- function(a, b, sorting, ordered, name) {
  in_order <- if (is.list(sorting)) common_order(sorting) else as.character(names(sorting))
  if (is.null(in_order) && ordered) {
    fail("level_order", c(
      "The tables disagree on the order of the levels of {.val {name}}.",
      i = "Give the ordered factor the same levels in every chunk."
    ))
  }
  intersect(c(in_order %||% flatten(sorting), NA), c(a, b))
}

# An order of all the levels that agrees with every sequence, or NULL. If each was sorted, as
# factor() does, so is the result; otherwise open choices go to the level seen first.
common_order <- function(sequences) {
  levels <- unique(flatten(sequences))
  if (length(sequences) == 1) {
    return(levels)
  }
  numbers <- if (all(is_plain_number(levels))) list(levels[order(as.numeric(levels))])
  for (sorted in c(numbers, list(sort(levels)))) {
    if (!any(vapply(sequences, function(x) is.unsorted(match(x, sorted)), NA))) {
      return(sorted)
    }
  }
  before <- match(flatten(lapply(sequences, utils::head, -1)), levels)
  after <- match(flatten(lapply(sequences, utils::tail, -1)), levels)
  waiting <- tabulate(after, length(levels))
  followers <- split(after, factor(before, seq_along(levels)))
  placed <- integer(length(levels))
  for (k in seq_along(levels)) {
    placed[k] <- match(0, waiting)
    if (is.na(placed[k])) {
      return(NULL)
    }
    waiting[placed[k]] <- NA
    for (level in followers[[placed[k]]]) waiting[level] <- waiting[level] - 1
  }
  levels[placed]
}
