# New data, read as a fit's own were.

# What predict() needs of a plan, each by column:
#   spellings      other texts and codes: the level that each stands for, or NA for none
#   missing_codes  the numbers that are read as missing
#   units          the time_kind() of those that are not plain numbers
# It also has the `totals`: a filter for each row or level that was left out as one.
# `codes` gives, for columns with value labels, the code of each level.
plan_replay <- function(plan, profile, codes = NULL) {
  spellings <- plan$spellings
  for (name in names(codes)) {
    x <- profile$columns[[name]]
    missing <- if (is_labelled(x)) declared_missing_codes(x)
    texts <- function(x) if (is.numeric(x)) number_labels(x) else as.character(x)
    spellings[[name]] <- stats::setNames(
      c(names(codes[[name]]), rep(NA, length(missing))), c(texts(codes[[name]]), texts(missing))
    )
  }
  list(
    spellings = spellings, missing_codes = plan$missing_codes, units = plan$units,
    totals = c(plan$filters, lapply(plan$rows, row_filter, profile, plan))
  )
}

# A row is known again by its active numbers; see filtered_rows().
row_filter <- function(row, profile, plan) {
  columns <- Filter(is.numeric, profile$columns[plan$role == "active"])
  Filter(Negate(is.na), plain_columns(take_rows(columns, row)))
}

# What a fit keeps of its plan, to read new data as the active columns were read:
#   levels, numbers   the levels of each factor, and the names of the numbers
#   missing_is_level  whether missing answers form a category
#   ignored           by variable, levels that count as missing
#   label_column      the name of the column of row labels
#   as.is             which columns were taken as they are; see is_as_is()
# It also has those fields of plan_replay() that are not empty.
new_blueprint <- function(data, ignored = list()) {
  active <- data$names[data$active]
  replay <- lapply(data$replay, function(x) x[names(x) %in% active])
  replay$totals <- data$replay$totals
  c(list(
    levels = data$levels[data$active[data$is_factor]],
    numbers = active[!data$is_factor[data$active]],
    missing_is_level = data$missing == "level", ignored = ignored, label_column = data$label_column,
    as.is = data$log$exact
  ), without_empty(replay))
}

# New data are read as the fit's own were, unless `as.is` says otherwise.
blueprint_log <- function(blueprint, as.is = NULL) {
  log <- new_log(as.is %||% blueprint$as.is %||% FALSE)
  log$merges_labels <- isTRUE(blueprint$merges_labels)
  log
}

# Rows for the core, with their `labels`. Every row of `newdata` is kept.
encode_new <- function(blueprint, newdata, unseen = c("error", "missing"), as.is = NULL) {
  unseen <- check_choice(unseen, c("error", "missing"))
  frame <- new_frame(newdata, c(names(blueprint$levels), blueprint$numbers), blueprint$label_column)
  read <- replay_categories(frame$columns[names(blueprint$levels)], blueprint, as.is)
  numbers <- replay_numbers(frame, blueprint)
  if (unseen == "error") check_levels_seen(read$factors, numbers, blueprint, frame)
  factors <- recode_factors(read$factors, blueprint$levels, fresh = read$fresh)
  if (!is.null(blueprint[["tables"]])) {
    numbers <- as_profile_gaps(numbers, blueprint$tables, row_labels(frame))
  }
  c(new_rows(frame$size, factors, numbers), list(labels = row_labels(frame)))
}

# As code_columns(), with each label spelled as the fit spells it.
replay_categories <- function(columns, blueprint, as.is = NULL) {
  log <- blueprint_log(blueprint, as.is)
  # Value labels mean nothing to a fit that knows only the codes.
  for (name in names(columns)[by_type(columns, is_labelled)]) {
    known <- blueprint$levels[[name]]
    if (is.null(blueprint$spellings[[name]]) && all(is_plain_number(known) | is.na(known))) {
      labels <- names(value_labels(columns[[name]]))
      if (!any(labels %in% known)) attr(columns[[name]], "labels") <- NULL
    }
  }
  read <- code_columns(columns, log)
  for (name in names(columns)) {
    labels <- attr(read$factors[[name]], "levels")
    plain_codes <- is.numeric(columns[[name]]) && is.null(value_labels(columns[[name]]))
    if (!plain_codes && all(labels %in% blueprint$levels[[name]])) next
    exact <- is_as_is(log$exact, name) || !is_text(columns[[name]])
    replayed <- replay_labels(labels, blueprint, name, exact, plain_codes)
    if (identical(replayed, labels)) next
    read$factors[[name]] <- merge_labels(as.integer(read$factors[[name]]), replayed, replayed)
    read$fresh[[name]] <- TRUE
  }
  read
}

# The level that each of the `labels` of variable `name` stands for: NA for a missing answer, and
# itself if it is unknown. `exact` labels are not matched by their spelling, and `codes` are numbers
# that may stand for value labels.
replay_labels <- function(labels, blueprint, name, exact = is_as_is(blueprint$as.is, name),
                          codes = FALSE) {
  known <- c(blueprint$levels[[name]], blueprint$ignored[[name]])
  other <- codes | !labels %in% known
  labels[other] <- respell(labels[other], blueprint$spellings[[name]])
  other <- !labels %in% known & !is.na(labels)
  if (!exact && any(other)) labels[other] <- match_spellings(labels[other], known)
  labels
}

replay_numbers <- function(frame, blueprint) {
  columns <- without_codes(frame$columns[blueprint$numbers], blueprint[["missing_codes"]])
  for (name in intersect(names(blueprint[["units"]]), names(columns))) {
    columns[[name]] <- in_fitted_units(columns[[name]], blueprint$units[[name]], name)
  }
  read_numbers(columns, row_labels(frame), arg = "newdata")
}

# `x` as a number of what the fit counted, whose time_kind() is `kind`. Plain numbers are taken to
# be in those units already.
in_fitted_units <- function(x, kind, name) {
  own <- time_kind(x)
  if (own == kind || own == "numbers") {
    return(x)
  }
  if (inherits(x, "difftime") && startsWith(kind, "durations")) {
    return(as.double(x, units = sub(".* ", "", kind)))
  }
  if (!is_time(x) || startsWith(kind, "durations")) {
    fail("column_type", "Column {.val {name}} holds {own}, and the fit was made with {kind}.")
  }
  if (kind == "dates") plain_numbers(x) / 86400 else plain_numbers(x) * 86400
}

# New data that must have the columns `needed`. A vector is one row.
new_frame <- function(newdata, needed, label_column = NULL) {
  if (is.atomic(newdata) && length(newdata) > 0 && is.null(dim(newdata))) {
    newdata <- matrix(as.vector(newdata), 1, dimnames = list(NULL, names(newdata)))
  }
  frame <- as_frame(newdata, "newdata", read = c(needed, label_column))
  check_has_columns(names(frame$columns), needed)
  if (isTRUE(label_column %in% names(frame$columns))) {
    frame$row_names <- usable_names(frame$columns[[label_column]], frame$size)
  }
  frame
}

check_has_columns <- function(names, needed, arg = "newdata") {
  absent <- setdiff(needed, names)
  if (length(absent) > 0) {
    fail("missing_column", "{.arg {arg}} lacks column {some(absent)}, which the fit uses.")
  }
}

# A row without any answer is no surprise, since the fit left such rows out.
check_levels_seen <- function(factors, numbers, blueprint, frame) {
  tallies <- core_tally(new_rows(frame$size, factors), runtime())
  for (j in seq_along(factors)) {
    name <- names(factors)[j]
    slots <- c(levels(factors[[j]]), NA)
    known <- c(
      blueprint$levels[[j]], blueprint$ignored[[name]], if (!blueprint$missing_is_level) NA
    )
    novel <- utils::head(without(slots[c(tallies[[j]][-1], tallies[[j]][1]) > 0], known), 1)
    if (length(novel) == 0) next
    rows <- which(as.character(factors[[j]]) %in% novel)
    if (is.na(novel)) rows <- without(rows, blank_rows(c(factors, numbers)))
    if (length(rows) > 0) {
      fail("unseen_level", c(
        "Variable {.val {name}} has {if (is.na(novel)) 'a missing answer' else some(novel)} in
         row {some(row_labels(frame, rows))}, which the fit never saw.",
        i = "Recode it, or set {.code unseen = \"missing\"} to do without that answer."
      ), variable = name, level = novel, rows = rows)
    }
  }
}
