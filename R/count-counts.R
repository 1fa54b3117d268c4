# What counting a source under a plan gives, and the last steps of following that plan.

# Numbers alone get one constant category, which holds the totals. No clean name is blank.
every_row <- " "

# Counts hold:
#   table       the Burt table of the rows that have weight and an answer, or NULL if none has
#   border      its border, if there are numbers; see R/count-border.R
#   blank       the tallies of the other rows, "blank" and "named"; see unanswered_rows()
#   values      by column, the distinct text or labelled values as they came
#   whole       whether all the weights are whole numbers, or NULL without weights
#   unanswered  how many rows lacked the response of a model
new_counts <- function(table = NULL, border = NULL, blank = list(), values = list(), whole = NULL,
                       unanswered = 0) {
  list(
    table = table, border = border, blank = without_empty(blank), values = values, whole = whole,
    unanswered = unanswered
  )
}

add_counts <- function(a, b) {
  if (is.null(a)) {
    return(b)
  }
  both <- !is.null(a$table) && !is.null(b$table)
  table <- if (both) add_cells(a$table, b$table) else a$table %||% b$table
  levels <- attr(table, "variables")
  spread <- function(x) spread_border(x$border, attr(x$table, "variables"), levels)
  border <- if (both && !is.null(a$border)) add_borders(spread(a), spread(b))
  by_name <- function(field, add) {
    names <- union(names(a[[field]]), names(b[[field]]))
    stats::setNames(Map(add, a[[field]][names], b[[field]][names]), names)
  }
  blank <- by_name("blank", add_tallies)
  new_counts(
    table, border %||% a$border %||% b$border, blank[sort(as.character(names(blank)))],
    by_name("values", join_values), Reduce(`&&`, c(a$whole, b$whole)),
    a$unanswered + b$unanswered
  )
}

join_values <- function(a, b) with_attributes_of(unique(c(unclass(a), unclass(b))), a %||% b)

# The distinct `values` of a column, if coding them may call for a note.
noted_values <- function(values) {
  if (is_labelled(values)) values else if (is_text(values)) as.character(values)
}

# The notes that coding all the rows at once would have left.
note_counted_values <- function(counts, plan, log) {
  values <- counts$values[intersect(plan$names, names(counts$values))]
  as.is <- is_as_is(log$exact, names(values))
  note_coding(log, Map(plan_codes, values, lapply(values, seq_along), as.is))
}

real_variables <- function(table) counted_names(table) != every_row

count_margins <- function(counts) {
  table <- counts$table
  real <- real_variables(table)
  levels <- attr(table, "variables")
  total <- burt_total(table)
  new_margins(
    levels[real], relist_like(burt_diagonal(table), levels)[real], burt_origins(table)[real],
    if (!is.null(counts$border)) border_moments(centred_border(counts$border), total), total,
    attr(table, "rows"), counts$blank
  )
}

# As text_origins() gave them for the columns that were counted.
burt_origins <- function(table) {
  origins <- vapply(attr(table, "sorting"), function(keys) {
    if (is.list(keys)) "factor" else if (identical(names(keys), unname(keys))) "text" else "codes"
  }, "")
  stats::setNames(origins, counted_names(table))
}

# The `counts` with the blank rows that the `plan` keeps, and its spellings merged.
follow_plan <- function(counts, plan) {
  kept <- Reduce(add_tallies, counts$blank[intersect(plan$blank_kept, names(counts$blank))])
  if (!is.null(kept)) {
    levels <- attr(counts$table, "variables")
    counts$table <- with_blank_rows(counts$table, kept)
    if (!is.null(counts$border)) {
      counts$border <- spread_border(counts$border, levels, attr(counts$table, "variables"))
      counts$border$incomplete[] <- TRUE
    }
  }
  if (length(plan$spellings) > 0) merge_spellings(counts, plan$spellings) else counts
}

with_blank_rows <- function(table, tally) {
  variables <- lapply(attr(table, "variables"), function(levels) NA_character_)
  count <- length(variables)
  squares <- if (!is.null(attr(table, "squares"))) rep(tally[3], count^2)
  blank <- new_burt(rep(tally[2], count^2), variables, logical(count), tally[1], squares = squares)
  add_cells(table, blank)
}

without_blank_rows <- function(table, tally) {
  if (is.null(tally)) {
    return(table)
  }
  missing <- is.na(flatten(attr(table, "variables")))
  less <- function(cells, weight) {
    left <- cells[missing, missing] - weight
    cells[missing, missing] <- left * (left > 1e-12 * weight)
    cells
  }
  table <- less(table, tally[2])
  if (!is.null(attr(table, "squares"))) {
    attr(table, "squares") <- less(attr(table, "squares"), tally[3])
  }
  attr(table, "rows") <- attr(table, "rows") - tally[1]
  select_variables(table)
}

merge_spellings <- function(counts, spellings) {
  table <- counts$table
  labels <- levels <- attr(table, "variables")
  for (name in names(spellings)) {
    labels[[name]] <- respell(labels[[name]], spellings[[name]])
    levels[[name]] <- intersect(c(levels[[name]], NA), labels[[name]])
  }
  category <- burt_positions(labels, levels)
  squares <- attr(table, "squares")
  counts$table <- new_burt(
    merge_cells_by(as.matrix(table), category), levels, attr(table, "ordered"), attr(table, "rows"),
    attr(table, "sorting"), if (!is.null(squares)) merge_cells_by(squares, category)
  )
  for (power in names(counts$border$sums)) {
    counts$border$sums[[power]]$sides <- unname(rowsum(counts$border$sums[[power]]$sides, category))
  }
  counts
}

# Square `cells`, added up by the `category` of each of their lines.
merge_cells_by <- function(cells, category) unname(rowsum(t(rowsum(cells, category)), category))

# Codes that prove to be measurements are refused as such, and not for the size of their table.
check_countable <- function(widths, plan) {
  at <- match(names(widths), plan$names)
  for (j in at[which(plan$kind[at] == "codes" & widths > 100)]) fail_not_categorical(0, plan, j)
  check_table_size(widths)
}
