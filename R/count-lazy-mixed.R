# Categories and numbers of a lazy source, as a Burt `table` and its `border`.
#
# A `plan` names the `categories`, the `numbers` and the column of `weight`. The encoder makes it
# from the first rows, by the rules that it follows in memory.

# Numbers alone get one constant category, which holds the totals. No clean name is blank.
every_row <- " "

# `reading` has the columns' `names`, what each is to be read as (`expect`, NA if not at all), the
# columns to `keep`, those that are `claimed` for a role, the `weight` column, and whether it is
# `describing`.
count_mixed <- function(source, reading, log) {
  wanted <- union(which(!is.na(reading$expect)), reading$weight)
  read <- reading$names[sort(wanted)]
  counted <- if (source$route == "push") {
    plan <- plan_columns(first_rows(source, read), reading, log)
    count_in_database(source, plan, log)
  } else {
    stream_mixed(source, read, reading, log)
  }
  if (NROW(counted$table) == 0) fail("no_data", "The table has counted no row.")
  levels <- attr(counted$table, "variables")
  if (identical(names(levels), every_row) && !is.null(counted$blank)) {
    note(log, "empty_rows", counted(counted$blank[1], "empty row"))
    counted$blank <- NULL
  }
  table <- finish_burt(counted$table, list(blank = counted$blank), log)
  border <- counted[["border"]]
  if (!is.null(border)) {
    border$incomplete <- border$incomplete | attr(table, "rows") > attr(counted$table, "rows")
    border <- centred_border(spread_border(border, levels, attr(table, "variables")))
  }
  list(table = table, border = border)
}

plan_columns <- function(head, reading, log) {
  if (nrow(head) == 0) fail("no_data", "The table has no rows.")
  frame <- as_frame(head, as.is = log$as.is)
  frame$log$columns <- log$columns
  at <- match(names(frame$columns), log$columns)
  expect <- reading$expect[at]
  frame$weight_column <- which(at %in% reading$weight)
  claimed <- which(at %in% c(reading$claimed, reading$keep, reading$weight))
  usual <- c(expect[-c(claimed, length(at) + 1)], "either")[1]
  if (reading$label_rows) frame <- with_row_labels(frame, find_label_column(frame, usual, claimed))
  open <- without(seq_along(at), c(claimed, frame$label_column))
  totals <- if (reading$label_rows && !reading$describing) {
    frame_totals(frame, open, coded = usual == "categories", by_row = FALSE)$columns
  }
  position <- without(which(!is.na(expect)), c(frame$label_column, totals))
  spared <- which(at %in% reading$keep)
  columns <- read_columns(frame, position, expect, spared, reading$describing, own = FALSE)$columns
  log$notes <- join_notes(log$notes, frame$log$notes)
  is_factor <- by_type(columns, is.factor)
  check_cells(3 * sum(!is_factor), 3 * sum(!is_factor), "The table of products of the numbers")
  list(
    categories = names(columns)[is_factor], numbers = names(columns)[!is_factor],
    weight = log$columns[reading$weight], describing = reading$describing,
    declared = names(frame$columns)[!expect %in% "categories"]
  )
}

stream_mixed <- function(source, read, reading, log) {
  plan <- NULL
  total <- fold_batches(source, read, function(total, batch) {
    lacking <- blank_rows(batch[source[["required"]]])
    if (length(lacking) == nrow(batch)) {
      return(add_counts(total, list(unanswered = length(lacking))))
    }
    batch <- without_rows(batch, lacking)
    if (is.null(total[["plan"]])) plan <<- plan_columns(batch, reading, log)
    add_counts(
      total, c(count_batch(batch, plan, log), list(unanswered = length(lacking), plan = plan))
    )
  })
  note_unanswered(log, total$unanswered %||% 0)
  log$notes <- join_notes(log$notes, total[["notes"]])
  if (length(plan$weight) > 0 && !is.null(total[["table"]])) {
    needs_squares(log, total$whole, total$least, attr(total$table, "rows"))
  }
  total
}

count_batch <- function(batch, plan, log) {
  weight <- if (length(plan$weight) > 0) plan$weight
  batch_weights(batch, weight)
  frame <- chunk_frame(batch, weight, c(plan$categories, plan$numbers), log$as.is, "sampling")
  blank <- if (!log$as.is) blank_rows(frame$columns)
  counted <- list(blank = row_tally(frame, blank))
  frame <- drop_weighted_rows(frame, blank)
  if (frame$size == 0) {
    return(counted)
  }
  numbers <- read_numbers(frame$columns[plan$numbers], row_labels(frame))
  frame$columns <- frame$columns[plan$categories]
  if (length(plan$categories) == 0) {
    frame$columns[[every_row]] <- new_factor(rep(1L, frame$size), "all")
  }
  frame$log$columns <- log$columns
  read <- frame_factors(frame, plan$declared)
  terms <- number_terms(numbers, frame, plan$describing)
  categories <- seq_len(sum(lengths(read$variables)))
  products <- lapply(weight_powers(plan), function(power) {
    weights <- if (power > 0 && !is.null(frame$weights)) frame$weights^power
    rows <- new_rows(frame$size, read$factors, terms$columns, weights)
    core_cross_products(rows, as.double(terms$centres), runtime("Counting"), as_given = TRUE)
  })
  cells <- lapply(products, function(x) x[categories, categories, drop = FALSE])
  sums <- function(x) {
    full_sums(
      x[categories, -categories, drop = FALSE], x[-categories, -categories, drop = FALSE],
      diag(x)[categories], length(read$variables[[1]]), terms$border$incomplete
    )
  }
  c(counted, list(
    table = new_burt(
      cells$weights, read$variables, read$ordered, frame$size, read$sorting, cells[["squares"]]
    ),
    border = if (length(numbers) > 0) c(terms$border, list(sums = lapply(products, sums))),
    whole = is_whole(frame$weights %||% 1), least = min(frame$weights, Inf), notes = frame$log$notes
  ))
}

# The `columns` whose products make a border, their `centres`, and the rest of that `border`.
number_terms <- function(numbers, frame, squared) {
  if (length(numbers) == 0) {
    return(list(columns = list()))
  }
  rows <- new_rows(frame$size, numbers = numbers, weights = frame$weights)
  centre <- core_moments(rows, runtime())$mean
  centre[!is.finite(centre)] <- 0
  incomplete <- unname(vapply(numbers, anyNA, NA))
  more <- c(
    if (squared) Map(function(x, centre) (x - centre)^2, numbers, centre),
    lapply(numbers[incomplete], function(x) as.double(!is.na(x)))
  )
  list(columns = c(numbers, more), centres = c(centre, numeric(length(more))), border = list(
    names = names(numbers), centre = centre, incomplete = incomplete,
    low = unname(vapply(numbers, min, 0, Inf, na.rm = TRUE)),
    high = unname(vapply(numbers, max, 0, -Inf, na.rm = TRUE))
  ))
}

add_counts <- function(a, b) {
  sum <- if (is.null(a[["table"]])) b else a
  if (!is.null(a[["table"]]) && !is.null(b[["table"]])) {
    sum$table <- add_cells(a$table, b$table)
    spread <- function(x) {
      spread_border(x$border, attr(x$table, "variables"), attr(sum$table, "variables"))
    }
    if (!is.null(a[["border"]])) sum$border <- add_borders(spread(a), spread(b))
    sum[c("whole", "least")] <- list(a$whole && b$whole, min(a$least, b$least))
    sum$notes <- burt_input(join_notes(a$notes, b$notes), FALSE)$notes
  }
  sum$plan <- a[["plan"]] %||% b[["plan"]]
  sum$blank <- add_tallies(a[["blank"]], b[["blank"]])
  sum$unanswered <- sum(a$unanswered, b$unanswered)
  sum
}
