# Two decisions that another chunk of rows could overturn. Row labels and serial numbers are known
# by never repeating, which a variable in a small chunk may do by chance. And blank rows count only
# if the variables are tick boxes, as all may seem to be in a small chunk. So a table keeps what it
# needs to decide again.
#
# Its attribute `unique` has what is still `open`. A tally is a number of rows, their weight, and
# the sum of their squared weights (which format 1 lacks).
#   roles       per column that has not repeated yet: "labels" or "serial"
#   left_out    the roles of the columns that never repeated in over `most_spare_rows`, and are gone
#   blank       the tally of the wholly blank rows
#   unanswered  that of the rows with a label and nothing else, while labels are among the `roles`
#   bare        the same, once they are gone
#   whole       the table with all the `roles` and no blank or bare row, if it is not the one shown

most_spare_rows <- 500

find_unique_columns <- function(frame) {
  columns <- frame$columns
  if (frame$log$as.is) {
    return(NULL)
  }
  unknown <- frame$size == 1 & vapply(columns, function(x) is.logical(x) && is.na(x[1]), NA)
  is_serial <- function(x) {
    is.numeric(x) && is.null(value_labels(x)) && !has_repeats(x) && is_whole(plain_numbers(x))
  }
  suspects <- which(is_identifier_name(names(columns)) | seq_along(columns) == 1)
  suspects <- suspects[unknown[suspects] | vapply(columns[suspects], is_serial, NA)]
  roles <- stats::setNames(rep("serial", length(suspects)), names(columns)[suspects])
  first <- columns[[1]]
  labelled <- !has_row_names(frame) && can_label(first, "", "categories") &&
    names_each_row(first, "", "categories", fewest = 1)
  if (labelled) roles <- c(stats::setNames("labels", names(columns)[1]), roles)
  if (length(roles) > 0 && length(roles) < length(columns)) {
    list(roles = roles, unanswered = if (labelled) row_tally(frame, blank_rows(columns[-1])))
  }
}

# The settled table of a first counting, with its notes announced.
finish_burt <- function(whole, open, log) {
  force(whole) # Counting adds notes.
  input <- burt_input(log$notes, log$as.is, log$labels, log$counted_type)
  table <- settle_burt(with_input(whole, input), open)
  log$notes <- burt_notes(table)
  announce(log)
  table
}

# Notes are kept in an order that does not depend on that of the chunks.
burt_input <- function(notes, as.is, labels = NULL, weight.type = NULL) {
  if (!is.null(notes)) {
    notes <- take_notes(notes, order(notes$kind, notes$position, notes$where, method = "radix"))
    notes <- take_notes(notes, !duplicated(paste(notes$kind, notes$where)))
  }
  input <- Filter(length, list(
    notes = notes, as.is = if (as.is) TRUE, labels = labels, weight.type = weight.type
  ))
  if (length(input) > 0) input
}

# The table that users see, given the `whole` one.
settle_burt <- function(whole, open) {
  whole <- without_spare_squares(whole)
  rows <- attr(whole, "rows")
  variables <- attr(whole, "variables")
  open$roles <- open$roles[lengths(variables)[names(open$roles)] == rows]
  if (!"labels" %in% open$roles) open$unanswered <- NULL
  shown <- Map(names_the_rows, variables[names(open$roles)], names(open$roles), open$roles)
  aside <- open$roles[as.logical(shown)]
  table <- without_columns(whole, aside, open$unanswered)
  if (rows > most_spare_rows) {
    open <- list(
      left_out = c(open$left_out, aside), blank = open$blank,
      bare = add_tallies(open$bare, attr(table, "bare"))
    )
    attr(table, "bare") <- NULL
    table <- without_notes_on(table, names(open$left_out))
    whole <- table
    aside <- NULL
  }
  bare <- add_tallies(open$bare, attr(table, "bare"))
  attr(table, "bare") <- NULL
  respondents <- blank_respondents(table, open$blank, bare, length(c(aside, open$left_out)) > 0)
  if (!is.null(respondents)) table <- with_blank_rows(table, respondents)
  open$whole <- if (length(aside) > 0 || !is.null(respondents)) whole
  open <- Filter(length, open[c("roles", "unanswered", "blank", "bare", "left_out", "whole")])
  attr(table, "unique") <- if (length(open) > 0) open
  table
}

without_notes_on <- function(table, columns) {
  input <- attr(table, "input")
  notes <- take_notes(input$notes, !input$notes$where %in% columns)
  with_input(table, burt_input(notes, isTRUE(input$as.is), input$labels, input$weight.type))
}

# Whether the `levels` of a column that has not repeated are enough to show its `role`.
names_the_rows <- function(levels, name, role) {
  if (role == "labels") {
    return(names_each_row(levels, name, "categories"))
  }
  serial_signs(suppressWarnings(as.numeric(levels)), name, TRUE, "categories") == 2
}

add_tallies <- function(...) Reduce(`+`, lapply(Filter(length, list(...)), full_tally))

full_tally <- function(tally) c(tally, tally[2]^2 / tally[1])[1:3]

# `table` without the columns that have these `roles`. With the labels go the `unanswered` rows,
# whose tally becomes the attribute `bare`.
without_columns <- function(table, roles, unanswered) {
  if (length(roles) == 0) {
    return(table)
  }
  table <- select_variables(table, setdiff(counted_names(table), names(roles)))
  if (!"labels" %in% roles || is.null(unanswered)) {
    return(table)
  }
  missing <- is.na(flatten(attr(table, "variables")))
  less <- function(cells, weight) {
    left <- cells[missing, missing] - weight
    `[<-`(cells, missing, missing, left * (left > 1e-12 * weight))
  }
  table <- less(table, unanswered[2])
  if (!is.null(attr(table, "squares"))) {
    attr(table, "squares") <- less(attr(table, "squares"), full_tally(unanswered)[3])
  }
  attr(table, "rows") <- attr(table, "rows") - unanswered[1]
  `attr<-`(select_variables(table), "bare", unanswered)
}

# The tally of the rows without an answer that count all the same, as find_empty_rows() decides.
blank_respondents <- function(table, blank, bare, has_names) {
  variables <- attr(table, "variables")
  answers <- vapply(variables, function(levels) sum(!is.na(levels)), 0)
  witnessed <- has_names || any(answers > 1 & answers == lengths(variables))
  if (are_tick_boxes(answers)) add_tallies(bare, if (!witnessed) blank)
}

with_blank_rows <- function(table, tally) {
  variables <- lapply(attr(table, "variables"), function(levels) NA_character_)
  count <- length(variables)
  squares <- if (!is.null(attr(table, "squares"))) rep(tally[3], count^2)
  blank <- new_burt(rep(tally[2], count^2), variables, logical(count), tally[1], squares = squares)
  with_input(add_cells(table, blank), attr(table, "input"))
}

# A table as it was before it was settled, but for the columns that another has `left_out` for good.
unsettled_burt <- function(table, left_out) {
  open <- attr(table, "unique")
  gone <- open$roles[names(open$roles) %in% names(left_out)]
  without_columns(open$whole %||% `attr<-`(table, "unique", NULL), gone, open$unanswered)
}

with_more_blanks <- function(table, blanks) {
  open <- attr(table, "unique")
  more <- attr(blanks, "unique")$blank
  if (is.null(more)) {
    return(table)
  }
  open$blank <- add_tallies(open$blank, more)
  settle_burt(unsettled_burt(table, NULL), open)
}

merge_open <- function(a, b) {
  roles <- a$roles[names(a$roles) %in% names(b$roles)]
  roles[b$roles[names(roles)] == "labels"] <- "labels"
  left_out <- c(left_out_roles(a), left_out_roles(b))
  list(
    roles = roles, unanswered = add_tallies(a$unanswered, b$unanswered),
    blank = add_tallies(a$blank, b$blank), bare = add_tallies(a$bare, b$bare),
    left_out = left_out[!duplicated(names(left_out))]
  )
}

# Format 1 has only the columns' names.
left_out_roles <- function(open) {
  gone <- open$left_out
  if (is.null(names(gone))) stats::setNames(rep("serial", length(gone)), gone) else gone
}

# The notes of the counting, and those of the decisions as they stand.
burt_notes <- function(table) {
  open <- attr(table, "unique")
  roles <- c(open$roles[!names(open$roles) %in% counted_names(table)], left_out_roles(open))
  notes <- attr(table, "input")$notes
  log <- new_log()
  log$notes <- take_notes(notes, !notes$where %in% names(roles))
  note(log, "row_labels", names(roles)[roles == "labels"], 1L)
  note(log, "idle_identifier", names(roles)[roles == "serial"])
  blank <- sum(open$blank[1], open$bare[1], if ("labels" %in% roles) open$unanswered[1])
  answered <- attr(open$whole %||% table, "rows") - sum(if ("labels" %in% roles) open$unanswered[1])
  kept <- attr(table, "rows") - answered
  if (kept > 0) note(log, "rows_of_no_ticks", counted(kept, "blank row"))
  if (blank > kept) note(log, "empty_rows", counted(blank - kept, "empty row"))
  log$notes
}
