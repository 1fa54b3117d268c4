# The two-way table that CA() makes of data that have one row for each person or cell.

# A table that was made from the input: its `counts`, the `notes` of the reading, and the `people`
# behind it if the counts alone do not tell what they are worth. `kind` and `reading` are the note
# that says how it was made.
new_crossing <- function(counts, kind, reading, log, people = NULL) {
  note(log, kind, reading, NA)
  list(counts = counts, notes = log$notes, people = people)
}

#   weighting       see R/input-weighting.R
#   lines, squares  tables of the number of people and of their squared sampling weights
#   sides, weights  only under a design: each person's row and column as factors, and weight
#   tick_effect     only for ticks: a function that gives the design effect of some of the columns
new_people <- function(weighting, lines = NULL, squares = NULL, sides = NULL, weights = NULL,
                       tick_effect = NULL) {
  list(
    weighting = weighting, lines = lines, squares = squares, sides = sides, weights = weights,
    tick_effect = tick_effect
  )
}

# A column as the rows or columns of a table, the missing ones last.
crossed_side <- function(x) {
  labels <- c(levels(x), if (anyNA(x)) "NA")
  new_factor(replace(as.integer(x), is.na(x), length(labels)), unique_labels(labels))
}

# The columns `x` of people, their `weights`, and the `log` that says what those are. `x` is not yet
# known to hold people, so the weights are as they were given. Under a design they are all positive,
# and `places` are their rows in it.
weighted_rows <- function(X, row.w, as.is, weight.type) {
  if (!is_design(X)) {
    given <- if (is.data.frame(X)) split_weights(X, row.w) else list(x = X, row.w = row.w)
    log <- new_log(as.is)
    log$weight.type <- weight.type
    if (is_name(row.w)) log$weight_column <- row.w
    return(list(x = given$x, weights = given$row.w, log = log))
  }
  frame <- read_frame(X, as.is, row.w, weight.type = weight.type)
  note(frame$log, "design_column", names(frame$columns)[frame$design_columns])
  places <- which(frame$row.w > 0)
  columns <- frame$columns[without(seq_along(frame$columns), frame$design_columns)]
  list(
    x = new_data_frame(take_rows(columns, places), length(places)), weights = frame$row.w[places],
    log = frame$log, places = places
  )
}

# The weights of weighted_rows() that have proved to be people.
people_weights <- function(rows) {
  names <- row_labels(as_frame(rows$x))
  weights <- by_name(rows$weights, names, "row.w") %||% rows$weights
  check_weights(weights, nrow(rows$x), labels = names)
}

people_weighting <- function(rows, weights) {
  frame <- list(log = rows$log, columns = rows$x, input_rows = rows$places)
  if (any(weights == 0)) frame$extra <- which(weights == 0)
  frame_weighting(frame, weights[weights > 0])
}
