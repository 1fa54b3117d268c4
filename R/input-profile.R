# The facts about a source, from which decide() makes a plan. They are the same for every source.

# Guesses look at this many of the first rows, which a lazy source can hand over cheaply. Text that
# is nearly all distinct in so many has more categories than a Burt table can hold.
profiled_rows <- 10000

# In fewer rows than this, values may all differ, or rise, by chance.
telling_rows <- 8

# A profile holds:
#   columns    every column of the source, on the rows that are at hand. A Burt table has none.
#   size       the number of those rows
#   complete   whether they are all the rows. If not, they are the first `profiled_rows`, and then
#              any later ones that contradict what the plan took from these.
#   row_names  NULL when they are automatic
#   weights    of those rows, unchecked, or NULL
#   cells      whether the rows are the cells of a table of counts
#   clusters   the positions of the columns that follow the clusters of a replicate design
# Counting adds:
#   margins    see new_margins()
#   sums       for a profile that is not complete: the `sum`, `low` and `high` of each number, and
#              the weights of the `levels` of each category, over all the rows
# A two-way table has a `table` in place of columns; see profile_table().
new_profile <- function(columns = NULL, size = 0, complete = TRUE, row_names = NULL, weights = NULL,
                        cells = FALSE, clusters = NULL) {
  list(
    columns = columns, size = size, complete = complete, row_names = row_names, weights = weights,
    cells = cells, clusters = clusters, margins = NULL, sums = NULL, table = NULL
  )
}

# `frame` is as read_frame() makes it.
profile_frame <- function(frame, complete = TRUE) {
  weights <- frame$weights
  if (is.numeric(frame$row.w) && length(frame$row.w) == frame$size) {
    weights <- if (is.null(weights)) frame$row.w else weights * plain_numbers(frame$row.w)
  }
  new_profile(
    frame$columns, frame$size, complete, frame$row_names, weights, isTRUE(frame$log$from_counts),
    frame$cluster_columns
  )
}

# What counting finds, in the rows that have weight and an answer:
#   levels   per column of categories: the labels in use, with NA last for missing answers
#   weights  the weight of each
#   origin   per such column: whether it was "text", a "factor" or "codes"
#   moments  the `weight` and `variance` of each number
#   total    the weight of these rows
#   rows     their number
#   blank    the tallies of the rows without an answer: the wholly `blank` ones, and those that are
#            `named`; see row_tally()
new_margins <- function(levels, weights, origin, moments, total, rows, blank) {
  list(
    levels = levels, weights = weights, origin = origin, moments = moments, total = total,
    rows = rows, blank = blank
  )
}

with_margins <- function(profile, margins) replace(profile, "margins", list(margins))

# Whether the profile has all the rows, and they are few enough to be looked at one by one.
is_small <- function(profile) {
  !is.null(profile$columns) && profile$complete && profile$size <= profiled_rows
}

first_profiled <- function(x) if (length(x) > profiled_rows) first_values(x, profiled_rows) else x

# Numbers left over from taking or binding rows are not names.
has_row_names <- function(frame) {
  is.character(frame$row_names) && !all(grepl("^[0-9.]+$", utils::head(frame$row_names, 50)))
}
