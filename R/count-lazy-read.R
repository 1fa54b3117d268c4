# Reading a lazy source: its first rows give the plan, and one pass counts under it.
#
# That pass may find rows that contradict the first ones, or sums that show a row of totals. These
# join the profile. If decide() then wants something else counted, the source is read again.

# Gives the `counts`, the `profile` and the `plan`, whose notes go to the `log`. `request` is a plan
# that is not yet decided.
count_lazy <- function(source, request, log) {
  count <- if (source$route == "push") count_by_engine else count_stream
  profile <- NULL
  repeat {
    pass <- count(source, request, log, profile)
    if (is.null(pass$profile)) {
      return(list(counts = pass$counts))
    }
    profile <- with_sums(pass$profile, pass$counts)
    plan <- decide(profile, request)
    if (!is.null(pass$counts) && counts_alike(plan, pass$plan)) break
    if (isTRUE(source[["once"]])) fail_read_once(plan, pass$plan)
  }
  log$labels <- variable_labels(profile$columns)
  if (pass$counts$unanswered > 0) {
    note(log, "rows_of_no_response", counted(pass$counts$unanswered, "row"), NA)
  }
  add_notes(log, plan$notes)
  note_counted_values(pass$counts, plan, log)
  list(counts = pass$counts, profile = profile, plan = plan)
}

counts_alike <- function(a, b) {
  work <- function(plan) {
    list(planned_categories(plan), planned_numbers(plan), plan$filters, plan$missing_codes)
  }
  identical(work(a), work(b))
}

fail_read_once <- function(plan, earlier) {
  changed <- plan$names[plan$role != earlier$role | plan$kind != earlier$kind]
  fail("read_once", c(
    "These rows would have to be read again, and an Arrow reader can be read only once.",
    x = if (length(changed) > 0) "Column {some(changed)} is not what its first rows suggested.",
    x = if (length(changed) == 0) "They hold a total, or a code for missing answers.",
    i = "Give the dataset itself, or set {.code as.is = TRUE}."
  ))
}

# The sums are those of the first pass, which has left no row out.
with_sums <- function(profile, counts) {
  if (!profile$complete && is.null(profile$sums) && !is.null(counts$table)) {
    border <- counts$border
    margins <- count_margins(counts)
    named <- function(x) stats::setNames(as.double(x), border$names)
    profile$sums <- list(
      sum = named(border$plain_sum), low = named(border$low), high = named(border$high),
      levels = Map(stats::setNames, margins$weights, margins$levels)
    )
  }
  profile
}

# The columns to fetch. A first column that plays no part may still label the rows.
columns_to_read <- function(request) {
  read <- !request$role %in% c("unread", "technical") | request$names %in% request$weight
  request$names[read | (seq_along(read) == 1 & !"row_labels" %in% request$done)]
}

# `rows` is a data frame of the columns that were read. The others are given as blank.
profile_rows <- function(rows, request) {
  complete <- nrow(rows) <= profiled_rows
  frame <- as_frame(without_rows(rows, seq_len(nrow(rows))[-seq_len(profiled_rows)]), request$arg)
  columns <- stats::setNames(rep(list(rep(NA, frame$size)), length(request$names)), request$names)
  columns[names(rows)] <- frame$columns
  weights <- if (length(request$weight) > 0) columns[[request$weight]]
  new_profile(columns, frame$size, complete, weights = if (is.numeric(weights)) weights)
}

# The plan of a lazy source. The rows at hand get the errors that they would get in memory.
first_plan <- function(profile, request, log) {
  plan <- decide(profile, request)
  weights <- if (length(plan$weight) > 0) profile$columns[[plan$weight]]
  frame <- list(columns = profile$columns, size = profile$size, row.w = weights, log = log)
  if (is_text(weights)) check_weights(weights, profile$size, arg = log$weight_arg)
  if (profile$complete && !(plan$chunk && are_all_zero(weights))) {
    frame <- with_planned_rows(frame, plan, flatten(planned_blank_rows(profile$columns, plan)))
  }
  read_planned_numbers(frame, plan)
  plan
}

are_all_zero <- function(weights) is.numeric(weights) && isTRUE(all(weights == 0))

# One pass gives the `profile`, the `plan` and the `counts`. It gives no counts if it broke off
# because the plan changed, and no profile if there are no rows.
count_stream <- function(source, request, log, profile = NULL) {
  start <- list(profile = profile, plan = if (!is.null(profile)) first_plan(profile, request, log))
  start[c("counts", "held", "rows")] <- list(new_counts(), list(), 0)
  add <- function(pass, batch) {
    pass <- pass %||% start
    lacking <- blank_rows(batch[source[["required"]]])
    pass$counts$unanswered <- pass$counts$unanswered + length(lacking)
    if (length(lacking) < nrow(batch)) pass$held <- c(pass$held, list(without_rows(batch, lacking)))
    waiting <- is.null(pass$plan) && sum(vapply(pass$held, nrow, 0L)) <= profiled_rows
    if (waiting) pass else count_held(pass, request, log)
  }
  tryCatch(
    count_held(fold_batches(source, columns_to_read(request), add) %||% start, request, log),
    plan_changed = function(condition) condition$pass
  )
}

# Counts the batches that a `pass` holds. It holds them until there are enough rows for a plan.
count_held <- function(pass, request, log) {
  if (is.null(pass$plan) && length(pass$held) > 0) {
    pass$profile <- profile_rows(bind_batches(pass$held, profiled_rows + 1), request)
    pass$plan <- first_plan(pass$profile, request, log)
  }
  for (batch in pass$held) {
    surprises <- contradicting_rows(batch, pass$profile, pass$plan)
    if (length(surprises) > 0) {
      pass$profile <- with_more_rows(pass$profile, take_rows(batch, surprises))
      plan <- decide(pass$profile, request)
      if (!counts_alike(plan, pass$plan)) {
        pass["counts"] <- list(NULL)
        rlang::abort("The plan has changed.", "plan_changed", pass = pass)
      }
    }
    pass$counts <- add_counts(pass$counts, count_batch(batch, pass$rows, pass$plan, log))
    check_countable(lengths(attr(pass$counts$table, "variables")), pass$plan)
    pass$rows <- pass$rows + nrow(batch)
  }
  pass$held <- list()
  pass
}

# So many rows came `before` this batch.
count_batch <- function(batch, before, plan, log) {
  numbers <- seq.int(before + 1, before + nrow(batch))
  frame <- list(columns = as.list(batch), size = nrow(batch), row_names = numbers, log = log)
  totals <- plan$rows[plan$rows > before & plan$rows <= before + nrow(batch)] - before
  frame <- drop_rows(frame, union(totals, filtered_rows(frame$columns, plan$filters)))
  frame$weights <- batch_weights(
    frame$columns, plan$weight, flatten(planned_blank_rows(frame$columns, plan))
  )
  count_frame(frame, plan, weight_powers(plan))
}

# As count_stream(), for an engine that does the counting.
count_by_engine <- function(source, request, log, profile = NULL) {
  source <- with_answered_rows(source)
  counts <- new_counts(unanswered = source[["unanswered"]] %||% 0)
  read <- columns_to_read(request)
  if (is.null(profile)) {
    rows <- first_rows(source, read, profiled_rows + 1)
    if (nrow(rows) == 0) {
      return(list(counts = counts))
    }
    profile <- profile_rows(rows, request)
  }
  repeat {
    plan <- first_plan(profile, request, log)
    surprises <- fetch_contradicting_rows(source, read, profile, plan)
    if (NROW(surprises) == 0) break
    profile <- with_more_rows(profile, surprises)
  }
  # SQL cannot leave out a row by its number, but a table with such rows is small and at hand.
  more <- if (length(plan$rows) > 0) {
    count_batch(new_data_frame(profile$columns[read], profile$size), 0, plan, log)
  } else {
    count_in_database(source, plan, profile, log)
  }
  list(profile = profile, plan = plan, counts = add_counts(counts, more))
}
