# Row labels and serial numbers are known by never repeating, which a variable in a small chunk may
# do by chance. Such a column is therefore counted and set aside, and returns if a sum repeats it.
#
# A table's attribute `unique` has:
#   roles       per column that has not repeated yet: "labels" or "serial"
#   unanswered  the number and weight of the rows that have a label and nothing else
#   whole       the table with those columns, if they are set aside
#   left_out    the columns that never repeated in over `most_spare_rows`, and are gone for good

most_spare_rows <- 500

find_unique_columns <- function(frame) {
  columns <- frame$columns
  first <- columns[[1]]
  unknown <- frame$size == 1 & vapply(columns, function(x) is.logical(x) && is.na(x[1]), NA)
  is_serial <- function(x) {
    is.numeric(x) && !is_categorical(x) && !has_repeats(x) && is_whole(plain_numbers(x))
  }
  suspects <- which(is_identifier_name(names(columns)) | seq_along(columns) == 1)
  suspects <- suspects[unknown[suspects] | vapply(columns[suspects], is_serial, NA)]
  roles <- stats::setNames(rep("serial", length(suspects)), names(columns)[suspects])
  unanswered <- integer()
  if (is_label_text(first, fewest = 1)) {
    roles <- c(stats::setNames("labels", names(columns)[1]), roles)
    unanswered <- blank_rows(columns[-1])
  }
  if (length(roles) > 0 && length(roles) < length(columns)) {
    weight <- sum(frame$weights[unanswered] %||% length(unanswered))
    list(roles = roles, unanswered = c(length(unanswered), weight))
  }
}

inform_set_aside <- function(roles) {
  if ("labels" %in% roles) {
    inform("row_labels", "Column {.val {names(roles)[1]}} gives the row labels.")
  }
  inform_left_out(list(identifier = names(roles)[roles == "serial"]))
}

# The table that users see, given the `whole` one.
set_aside_unique <- function(whole, unique) {
  rows <- attr(whole, "rows")
  roles <- unique$roles
  roles <- roles[lengths(attr(whole, "variables"))[names(roles)] == rows]
  aside <- roles[rows >= c(labels = 3, serial = 4)[roles]]
  table <- whole
  if (length(aside) > 0) {
    table <- select_variables(whole, setdiff(counted_names(whole), names(aside)))
    if ("labels" %in% aside) table <- remove_empty_rows(table, unique$unanswered)
  }
  kept <- if (rows > most_spare_rows) {
    list(left_out = c(unique$left_out, names(aside)))
  } else {
    list(
      roles = roles, unanswered = if (length(roles) > 0) unique$unanswered,
      whole = if (length(aside) > 0) whole, left_out = unique$left_out
    )
  }
  kept <- Filter(length, kept)
  attr(table, "unique") <- if (length(kept) > 0) kept
  table
}

remove_empty_rows <- function(table, unanswered) {
  missing <- is.na(flatten(attr(table, "variables")))
  left <- table[missing, missing] - unanswered[2]
  table[missing, missing] <- left * (left > 1e-12 * unanswered[2])
  attr(table, "rows") <- attr(table, "rows") - unanswered[1]
  select_variables(table)
}

# A table with the columns that were set aside, except those that another table has lost for good.
with_unique_columns <- function(table, left_out) {
  unique <- attr(table, "unique")
  whole <- unique$whole %||% table
  gone <- unique$roles[names(unique$roles) %in% left_out]
  if (length(gone) == 0) {
    return(whole)
  }
  whole <- select_variables(whole, setdiff(counted_names(whole), names(gone)))
  if ("labels" %in% gone) remove_empty_rows(whole, unique$unanswered) else whole
}

merge_unique <- function(a, b) {
  roles <- a$roles[names(a$roles) %in% names(b$roles)]
  roles[b$roles[names(roles)] == "labels"] <- "labels"
  list(
    roles = roles, unanswered = a$unanswered + b$unanswered,
    left_out = union(a$left_out, b$left_out)
  )
}
