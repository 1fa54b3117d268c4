# A Burt table that users hold may be one chunk of many, so it keeps what their sum must decide
# again. That is its attribute `pending`, which holds no answer and no identifier:
#   blank       the tallies of the rows without an answer; see unanswered_rows()
#   kept        the tally of those of them that are in the cells, because they ticked no box
#   asked       variables that the user asked for, although they look like identifiers so far
#   first_only  while the first variable may yet prove to be one, the tally of the rows that have
#               nothing else
#   cells       while the type of the weights rests on it, what cell_evidence() says of the rows
#   checksums   one number for all the values of each column that was left out as an identifier

blank_kinds <- c("rows_of_no_ticks", "empty_rows")

# The table of the first `counts` of some rows, with its notes announced.
finish_burt <- function(counts, profile, plan, log) {
  counts$table <- counts$table %||% empty_burt(plan$names[planned_columns(plan)])
  pending <- NULL
  if (attr(counts$table, "rows") > 0) {
    counts <- read_counted_weights(counts, profile, plan, log)
    pending <- c(first_pending(counts$table, profile, plan), list(cells = counts[["cells"]]))
  }
  input <- burt_input(log$notes, log$exact, log$labels, log$counted_type)
  table <- held_burt(counts, input, pending, profile, plan)
  add_notes(log, attr(table, "input")$notes)
  announce(log)
  table
}

empty_burt <- function(names) {
  variables <- stats::setNames(rep(list(character()), length(names)), names)
  new_burt(numeric(), variables, logical(length(names)), 0)
}

first_pending <- function(table, profile, plan) {
  unique <- counted_names(table)[look_unique(table)]
  open <- if (!profile$cells) plan$names[open_columns(plan)]
  answers <- profile$columns[counted_names(table)]
  first_only <- if (names(answers)[1] %in% intersect(unique, open)) {
    row_tally(unanswered_rows(answers[-1], answers[1])$named, profile$weights)
  }
  # The same row numbers or names may well come again in another file.
  at <- naming_columns(plan)
  usual <- is_label_name(plan$names[at]) | is_serial_name(plan$names[at])
  named <- at[by_type(profile$columns[at], is_text) & !usual]
  checksums <- vapply(profile$columns[named], function(x) {
    identifier_key(filled_values(first_profiled(x)), NULL)$checksum
  }, "")
  list(asked = setdiff(unique, open), first_only = first_only, checksums = checksums)
}

# How many `rows` answered each variable, as far as their weights tell, and the `levels` they use.
answered_rows <- function(table) {
  variables <- attr(table, "variables")
  weights <- relist_like(burt_diagonal(table), variables)
  shares <- flatten(Map(function(levels, weights) sum(weights[!is.na(levels)]), variables, weights))
  list(
    rows = round(attr(table, "rows") * divide(shares, burt_total(table))),
    levels = vapply(variables, function(levels) sum(!is.na(levels)), 0)
  )
}

# Whether each variable has not yet repeated enough to show that it is one.
look_unique <- function(table) {
  answered <- answered_rows(table)
  answered$rows - answered$levels <= answered$rows / 4
}

# The table that users hold, once the guesses that need margins are made on these `counts`.
held_burt <- function(counts, input, pending, profile, plan) {
  plan <- decide(with_margins(profile, count_margins(counts)), plan)
  input$notes <- join_notes(take_notes(input$notes, !input$notes$kind %in% blank_kinds), plan$notes)
  table <- follow_plan(counts, plan)$table
  kept <- Reduce(add_tallies, counts$blank[intersect(plan$blank_kept, names(counts$blank))])
  pending <- without_empty(c(list(blank = counts$blank, kept = kept), pending))
  attr(table, "pending") <- if (length(pending) > 0) pending
  with_input(table, burt_input(input$notes, input$as.is, input$labels, input$weight.type))
}

# Notes are kept in an order that does not depend on that of the chunks.
burt_input <- function(notes, as.is, labels = NULL, weight.type = NULL) {
  if (!is.null(notes)) {
    notes <- take_notes(notes, order(notes$kind, notes$position, notes$where, method = "radix"))
    notes <- take_notes(notes, !duplicated(note_keys(notes)))
  }
  input <- without_empty(list(
    notes = notes, as.is = if (!isFALSE(as.is)) as.is, labels = labels, weight.type = weight.type
  ))
  if (length(input) > 0) input
}

# The counts that a user's table was made from.
burt_counts <- function(table) {
  pending <- attr(table, "pending")
  attr(table, "pending") <- NULL
  new_counts(without_blank_rows(table, pending[["kept"]]), blank = as.list(pending[["blank"]]))
}

# A Burt table's columns are categories, and some were named or left out before it was counted.
plan_burt <- function(table, input, request) {
  codes <- intersect(noted(input, "codes"), names(which(burt_origins(table) == "codes")))
  request$kind <- ifelse(request$names %in% codes, "codes", "categories")
  request$as.is <- request$as.is | is_as_is(input$as.is, request$names)
  request$has_names <- length(noted(input, c("row_labels", "identifier"))) > 0
  request
}

# One term of a sum: its `counts`, and the table's attributes `input` and `pending`.
new_part <- function(counts, input = NULL, pending = NULL) {
  list(counts = counts, input = input, pending = pending)
}

add_burts <- function(a, b) {
  parts <- lapply(list(a, b), function(table) {
    new_part(burt_counts(table), attr(table, "input"), attr(table, "pending"))
  })
  # A table of blank rows at most has no say on the variables.
  empty <- vapply(parts, function(part) attr(part$counts$table, "rows") == 0, NA)
  for (k in which(empty & !c(all(empty), FALSE))) {
    parts[[k]] <- new_part(new_counts(blank = parts[[k]]$counts$blank))
  }
  check_not_repeated(parts[[1]]$pending$checksums, parts[[2]]$pending$checksums)
  parts <- Map(without_left_out, parts, lapply(rev(parts), `[[`, "input"))
  sum <- without_identifiers(add_parts(parts[[1]], parts[[2]]))
  table <- sum$counts$table
  source <- list(names = counted_names(table), log = new_log(FALSE))
  request <- new_plan(source, "categories", chunk = TRUE)
  request$done <- c("late_measurements", "invalid_bytes")
  held_burt(sum$counts, sum$input, sum$pending, new_profile(), plan_burt(table, sum$input, request))
}

add_parts <- function(a, b) {
  counts <- add_counts(a$counts, b$counts)
  labels <- c(a$input$labels, b$input$labels)
  checksums <- c(a$pending$checksums, b$pending$checksums)
  unique <- counted_names(counts$table)[look_unique(counts$table)]
  weights <- read_summed_weights(list(a, b), counts$table)
  notes <- without_weight_notes(join_notes(a$input$notes, b$input$notes), "uncounted_weights")
  new_part(
    counts,
    input = burt_input(
      join_notes(notes, weights$notes), join_as_is(a$input$as.is, b$input$as.is),
      labels[!duplicated(names(labels))], weights$type
    ),
    pending = list(
      asked = intersect(unique, c(a$pending$asked, b$pending$asked)),
      first_only = if (counted_names(counts$table)[1] %in% unique) {
        add_tallies(a$pending$first_only, b$pending$first_only)
      },
      checksums = checksums[!duplicated(names(checksums))], cells = weights$cells
    )
  )
}

# A variable that has each value once in every chunk, as the places of a panel do, was taken for an
# identifier.
check_not_repeated <- function(a, b) {
  names <- names(a)[paste(names(a), a) %in% paste(names(b), b)]
  if (length(names) > 0) {
    fail("variables", c(
      "Both tables left out {some(names)} as an identifier, yet it has the same values in both.",
      i = "If it is a variable, count each chunk with {.code {as_is_code(names)}}.",
      i = "If it is not, name the variables with {.arg columns}."
    ))
  }
}

# A `part` of a sum, without the columns that the `other` part's input left out, unless its own rows
# show that they are variables. Those stay, and adding the tables then refuses.
without_left_out <- function(part, other) {
  table <- part$counts$table
  if (is.null(table)) {
    return(part)
  }
  names <- counted_names(table)
  gone <- (names %in% noted(other, c("row_labels", "identifier")) & look_unique(table)) |
    (names %in% noted(other, "total_column") & attr(table, "rows") < 20)
  without_variables(part, setdiff(names[gone], part$pending$asked))
}

# Small chunks cannot tell an identifier from a variable, but their sum can.
without_identifiers <- function(sum) {
  table <- sum$counts$table
  names <- counted_names(table)
  answered <- answered_rows(table)
  first <- seq_along(names) == 1
  distinct <- answered$levels >= pmax(answered$rows, telling_rows)
  coded <- burt_origins(table) == "codes"
  found <- ifelse(
    coded, distinct & (first | is_serial_name(names)) & names %in% noted(sum$input, "codes"),
    is_nearly_distinct(answered$levels, answered$rows)
  )
  found <- found & !names %in% sum$pending$asked
  if (!any(found) || all(found)) {
    return(sum)
  }
  log <- new_log(columns = names)
  note(log, "row_labels", names[found & first & distinct & !coded])
  note(log, "identifier", setdiff(names[found], noted(log, "row_labels")))
  announce(log)
  sum <- without_variables(sum, names[found])
  sum$input$notes <- join_notes(sum$input$notes, log$notes)
  sum
}

# With the first variable go the rows that had nothing else.
without_variables <- function(part, names) {
  if (length(names) == 0) {
    return(part)
  }
  all <- counted_names(part$counts$table)
  alone <- if (all[1] %in% names) part$pending$first_only
  rest <- select_variables(part$counts$table, setdiff(all, names))
  part$counts$table <- without_blank_rows(rest, alone)
  if (!is.null(alone)) {
    part$counts$blank$named <- add_tallies(part$counts$blank$named, alone)
    part$pending$first_only <- NULL
  }
  notes <- part$input$notes
  about <- notes$where %in% names | sub("=.*", "", notes$where) %in% names
  part$input$notes <- take_notes(notes, !about)
  part
}
