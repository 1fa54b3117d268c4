# The frame of what a user gave to be analysed.

# `row.w` is kept in the frame, and may name a column. Callers that have a `weight.type` also take a
# survey design. A misread file is refused here, before its columns are looked for by name.
read_frame <- function(x, as.is, row.w = NULL, arg = "X", cases = TRUE, read = NULL,
                       weight_arg = "row.w", weight.type = NULL) {
  if (!is.null(weight.type)) weight.type <- check_choice(weight.type, weight_types)
  design <- if (!is.null(weight.type) && is_design(x)) x
  if (!is.null(design)) {
    row.w <- design_weights(design, row.w, weight.type)
    weight.type <- "sampling"
    x <- design_variables(design, arg)
  }
  frame <- as_frame(x, arg, cases, c(read, if (!is.null(read) && is_name(row.w)) row.w), as.is)
  log <- frame$log
  list2env(envir = log, list(
    weight.type = weight.type, weight_arg = weight_arg, design = design,
    from_counts = !is.null(frame$weights)
  ))
  if (!log$as.is) decide(profile_frame(frame), new_plan(frame, arg = arg), only = file_guesses)
  frame$checked <- TRUE
  if (!is.null(design) && !log$as.is) {
    exact <- which(is_as_is(log$exact, log$columns))
    frame$design_columns <- without(design_columns(frame, design, row.w), exact)
    frame$cluster_columns <- cluster_columns(frame, design, row.w)
  }
  if (is_name(row.w)) {
    frame$weight_column <- check_selection(row.w, names(frame$columns), arg = weight_arg)
    log$weight_column <- names(frame$columns)[frame$weight_column]
    row.w <- frame$columns[[frame$weight_column]]
  }
  c(frame, list(row.w = row.w))
}

# The frame of columns that a fit has stored. They were read then, so nothing is guessed or said.
stored_frame <- function(x, row.w = NULL, weighting = NULL) {
  frame <- as_frame(x)
  frame$log$announced <- Inf
  c(frame, list(row.w = row.w, weighting = weighting))
}

# The position of the column of `frame` that labels its rows, if one does. `...` is for new_plan().
label_column_of <- function(frame, ...) {
  if (!frame$log$as.is) find_label_column(profile_frame(frame), new_plan(frame, ...))
}

# Factors in which the spellings of one word are one level, for columns that are no variables of a
# plan, such as groups or states. With `together`, a word is spelled alike in all of them.
read_categories <- function(columns, log, together = FALSE, weights = NULL) {
  factors <- code_columns(columns, log)$factors
  open <- which(!is_as_is(log$exact, names(columns)) & text_origins(columns) != "codes")
  for (at in if (together) list(open) else as.list(open)) {
    labels <- as.character(flatten(lapply(factors[at], levels)))
    distinct <- unique(labels)
    if (length(distinct) < 2 || !any(may_have_twin(distinct, rep(1, length(distinct))))) next
    rows <- new_rows(length(factors[[1]]), factors[at], weights = weights)
    counts <- flatten(lapply(core_tally(rows, runtime()), `[`, -1))
    spellings <- find_spellings(distinct, c(rowsum(counts, match(labels, labels))))
    merged <- lapply(factors[at], function(x) intersect(names(spellings), levels(x)))
    note_levels(log, "spelling", merged)
    factors[at] <- lapply(factors[at], respell_factor, spellings)
  }
  factors
}
