# Counting rows in memory. They may be one chunk of many, so nothing that another chunk could
# contradict is settled here: settle_burt() and finish_counted() do that, on the sum.

#' @rdname burt
#' @export
burt.default <- function(X, row.w = NULL, columns = NULL, ...,
                         as.is = getOption("correspond.as.is", FALSE),
                         weight.type = c("auto", "frequency", "sampling")) {
  check_no_dots(...)
  check_not_design(X)
  count_chunk(X, row.w, columns, as.is, weight.type)
}

count_chunk <- function(X, row.w, columns, as.is, weight.type, among = NULL) {
  if (is.data.frame(X) && nrow(X) == 0) {
    names <- usable_names(names(X), length(X), "V")
    return(empty_burt(names[choose_columns(names, row.w, columns)$counted]))
  }
  frame <- chunk_frame(X, row.w, columns, as.is, weight.type)
  # A batch has some of the columns `among` those of its source, which announces the notes.
  if (!is.null(among)) list2env(list(announced = Inf, columns = among), frame$log)
  blank <- if (!frame$log$as.is) blank_rows(frame$columns)
  open <- list(blank = row_tally(frame, blank))
  frame <- drop_weighted_rows(frame, blank)
  if (frame$size == 0) {
    return(finish_burt(empty_burt(names(frame$columns)), open, frame$log))
  }
  if (is.null(columns) && !inherits(X, c("table", "ftable"))) {
    open <- c(open, find_unique_columns(frame))
  }
  if (frame$size > most_spare_rows && length(open$roles) > 0) {
    bare <- if ("labels" %in% open$roles) blank_rows(frame$columns[-1])
    frame <- drop_weighted_rows(frame, bare)
    frame$columns[names(open$roles)] <- NULL
    open <- list(blank = open$blank, bare = open$unanswered, left_out = open$roles)
  }
  finish_burt(count_frame(frame, names(open$roles)), open, frame$log)
}

empty_burt <- function(names) {
  variables <- stats::setNames(rep(list(character()), length(names)), names)
  new_burt(numeric(), variables, logical(length(names)), 0)
}

# The columns to count, on the rows that have weight and are not totals.
chunk_frame <- function(X, row.w, columns, as.is, weight.type) {
  read <- if (is.data.frame(X) && !is.null(columns)) {
    names <- usable_names(names(X), length(X), "V")
    names[choose_columns(names, row.w, columns)$counted]
  }
  frame <- read_frame(X, as.is, row.w, read = read, weight.type = weight.type)
  counted <- choose_columns(names(frame$columns), row.w, columns)$counted
  counted <- without(counted, shape_columns(frame))
  totals <- if (is.null(columns)) frame_totals(frame, counted, coded = TRUE)
  weightless <- is.numeric(frame$row.w) && length(frame$row.w) == frame$size &&
    isTRUE(all(frame$row.w == 0))
  lacking <- if (length(frame$row.w) == frame$size && anyNA(frame$row.w)) {
    intersect(which(is.na(frame$row.w)), blank_rows(frame$columns[counted]))
  }
  frame$weights <- if (weightless) frame$row.w else frame_weights(frame, unused = lacking)
  note_rows(frame, "empty_row", lacking)
  unused <- c(totals$rows, total_level_rows(frame, frame$weights), which(frame$weights == 0))
  frame$columns <- frame$columns[setdiff(counted, totals$columns)]
  drop_weighted_rows(frame, unused)
}

drop_weighted_rows <- function(frame, rows) {
  if (length(rows) > 0 && !is.null(frame$weights)) frame$weights <- frame$weights[-rows]
  drop_rows(frame, rows)
}

# NULL if there are no such rows.
row_tally <- function(frame, rows) {
  weights <- frame$weights[rows] %||% rep(1, length(rows))
  if (length(rows) > 0) c(length(rows), sum(weights), sum(weights^2))
}

check_not_design <- function(X) {
  if (is_design(X)) {
    fail("input_type", c(
      "A Burt table cannot hold the strata and clusters of a survey design.",
      i = "Give the design itself to {.fn MCA}, {.fn catdes} or {.fn DISQUAL}."
    ))
  }
}

# The columns in `unchecked` are counted whatever they hold.
count_frame <- function(frame, unchecked) {
  read <- count_as_given(frame, unchecked) %||% count_as_factors(frame, unchecked)
  note(frame$log, "codes", Filter(function(name) is.numeric(frame$columns[[name]]), unchecked))
  squares <- if (frame_needs_squares(frame)) read$count(frame$weights^2)
  new_burt(read$cells, read$variables, read$ordered, frame$size, read$sorting, squares)
}

# frame_factors(), with the `cells` of their table and a function to `count` it with other weights.
count_as_factors <- function(frame, unchecked) {
  read <- frame_factors(frame, unchecked)
  count <- function(weights) {
    rows <- new_rows(frame$size, read$factors, weights = weights)
    core_cross_products(rows, numeric(), runtime("Counting"))
  }
  c(read, list(cells = count(frame$weights), count = count))
}

# The same for a long frame of few values, or else NULL. The values are counted as they lie, and
# only their first rows become factors: a code for every answer would make R collect its garbage.
count_as_given <- function(frame, unchecked) {
  columns <- frame$columns
  count <- function(weights) core_count_values(columns, weights, 1000, runtime("Counting"))
  promising <- frame$size >= long_frame && !all(by_type(columns, is.factor)) &&
    !has_numbers_in_text(distinct_values(columns, sampled_rows))
  values <- if (promising) count(frame$weights)
  if (is.null(values)) {
    return(NULL)
  }
  examples <- sort(unique(flatten(values$rows)))
  frame$row_names <- row_labels(frame, examples)
  frame$columns <- take_rows(columns, examples)
  if (has_numbers_in_text(frame$columns)) {
    return(NULL)
  }
  read <- frame_factors(frame, unchecked)
  sizes <- lengths(read$variables)
  category <- flatten(Map(
    function(x, rows, first) first + as.integer(x)[match(rows, examples)],
    read$factors, values$rows, cumsum(sizes) - sizes
  ))
  merged <- function(cells) unname(rowsum(t(rowsum(cells, category)), category))
  c(read, list(cells = merged(values$cells), count = function(x) merged(count(x)$cells)))
}

long_frame <- 2e5

# What such text means depends on how often each value occurs; see note_stray_text().
has_numbers_in_text <- function(columns) {
  text <- unique(flatten(lapply(Filter(is_plain_text, columns), as.character)))
  any(is_plain_number(clean_labels(as.character(text))))
}

# The `factors` of a frame, coded by the levels in use, with what new_burt() asks about them.
frame_factors <- function(frame, unchecked) {
  at <- seq_along(frame$columns)
  wanted <- ifelse(names(frame$columns) %in% unchecked, "declared categories", "categories")
  read <- tryCatch(
    read_columns(frame, at, wanted, spared = at),
    correspond_error_not_categorical = function(error) {
      fail_uncountable(frame$columns[[error$variable]], error$variable)
    }
  )
  factors <- read$columns
  variables <- Map(levels_in_use, factors, used_levels(factors, read$values, frame$log))
  check_table_size(lengths(variables))
  coded <- by_type(frame$columns, is.factor) & by_type(frame$columns, is_plain_text)
  sorting <- Map(level_sorting, read$values, factors, frame$log$as.is)
  sorting[coded] <- lapply(variables[coded], function(x) {
    if (!all(is.na(x))) stats::setNames(nm = x[!is.na(x)])
  })
  list(
    variables = variables, ordered = vapply(factors, is.ordered, NA),
    sorting = sorting, factors = recode_factors(factors, variables, fresh = read$fresh)
  )
}

frame_needs_squares <- function(frame) {
  weights <- frame$weights
  if (frame$log$from_counts && frame$log$weight.type == "sampling") fail_counts_not_sampled()
  !is.null(weights) && !frame$log$from_counts &&
    needs_squares(frame$log, is_whole(weights), min(weights), frame$size)
}

# Per factor, whether each level, and then the missing answer, occurs. Its distinct `values` tell,
# if they are known.
used_levels <- function(factors, values, log) {
  known <- lengths(values) > 0 & !vapply(values, is.factor, NA)
  tallies <- vector("list", length(factors))
  tallies[!known] <- core_used_slots(new_rows(length(factors[[1]]), factors[!known]), runtime())
  tallies[known] <- Map(function(x, values) {
    c(anyNA(plan_codes(values, seq_along(values), log)$codes), rep(1, nlevels(x)))
  }, factors[known], values[known])
  lapply(tallies, function(tally) c(tally[-1], tally[1]) > 0)
}

levels_in_use <- function(factor, used) c(levels(factor), NA)[used]

fail_uncountable <- function(x, name) {
  fail("not_categorical", c(
    "Column {.val {name}} holds {if (is.numeric(x)) 'measurements' else 'dates or times'}, which
     cannot be counted as categories.",
    i = "Leave it out with {.fn dplyr::select} or the {.arg columns} of {.fn burt}, cut it into
         classes at fixed breaks, or list it in {.arg quanti.sup}.",
    i = "If its values are codes, set {.code as.is = TRUE}. If they are weights, name it in
         {.arg row.w}."
  ))
}
