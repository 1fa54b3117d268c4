# Counting rows in memory. They may be one chunk of many, so nothing that another chunk could
# contradict is settled here: burt_data() does that, on the sum.

#' @rdname burt
#' @export
burt.default <- function(X, row.w = NULL, columns = NULL, ...) {
  check_no_dots(...)
  if (is.data.frame(X) && nrow(X) == 0) {
    names <- usable_names(names(X), length(X), "V")
    return(empty_burt(names[choose_columns(names, row.w, columns)$counted]))
  }
  frame <- chunk_frame(X, row.w, columns)
  if (frame$size == 0) {
    return(empty_burt(names(frame$columns)))
  }
  guess <- is.null(columns) && !inherits(X, c("table", "ftable"))
  unique <- if (guess) find_unique_columns(frame)
  if (frame$size > most_spare_rows && length(unique$roles) > 0) {
    inform_set_aside(unique$roles)
    if ("labels" %in% unique$roles) {
      frame <- drop_weighted_rows(frame, blank_rows(frame$columns[-1]))
    }
    frame$columns[names(unique$roles)] <- NULL
    unique <- list(left_out = names(unique$roles))
  }
  whole <- count_frame(frame, names(unique$roles), chosen = !is.null(columns))
  table <- set_aside_unique(whole, unique)
  inform_set_aside(unique$roles[!names(unique$roles) %in% counted_names(table)])
  table
}

empty_burt <- function(names) {
  variables <- stats::setNames(rep(list(character()), length(names)), names)
  new_burt(numeric(), variables, logical(length(names)), 0)
}

# The columns to count, on the rows that have weight and an answer.
chunk_frame <- function(X, row.w, columns) {
  guess <- is.null(columns)
  if (is.data.frame(X)) {
    # Columns that are not counted may hold anything.
    names <- usable_names(names(X), length(X), "V")
    chosen <- choose_columns(names, row.w, columns)
    X <- new_data_frame(
      stats::setNames(.subset(X, unlist(chosen)), names[unlist(chosen)]), nrow(X),
      if (.row_names_info(X) > 0) attr(X, "row.names")
    )
    columns <- names[chosen$counted]
  }
  frame <- as_frame(X, cases = TRUE)
  chosen <- choose_columns(names(frame$columns), row.w, columns)
  if (length(chosen$weight) > 0) row.w <- frame$columns[[chosen$weight]]
  frame$columns <- frame$columns[chosen$counted]
  check_reading(frame)
  weightless <- is.numeric(row.w) && length(row.w) == frame$size && isTRUE(all(row.w == 0))
  weights <- if (weightless) row.w else check_weights(row.w, frame$size, labels = row_labels(frame))
  if (!is.null(weights)) frame$weights <- weights * (frame$weights %||% 1)

  empty <- blank_rows(frame$columns)
  total <- if (guess) named_totals(frame, seq_along(frame$columns))
  inform_left_out(list(
    `empty row` = row_labels(frame, empty),
    total = c(row_labels(frame, as.integer(total$row)), names(frame$columns)[total$column])
  ))
  frame$columns[total$column] <- NULL
  drop_weighted_rows(frame, c(empty, total$row, which(frame$weights == 0)))
}

drop_weighted_rows <- function(frame, rows) {
  if (length(rows) > 0 && !is.null(frame$weights)) frame$weights <- frame$weights[-rows]
  drop_rows(frame, rows)
}

# The columns in `unchecked` are counted whatever they hold.
count_frame <- function(frame, unchecked, chosen) {
  columns <- frame$columns
  checked <- !names(columns) %in% unchecked
  check_codes(columns[checked])
  factors <- lapply(columns, as_categories)
  for (j in which(checked & vapply(columns, is_text, NA))) {
    if (nlevels(factors[[j]]) > if (chosen) most_codes else 1) {
      check_not_numbers(
        levels(factors[[j]]), names(columns)[j], frame$size, is.factor(columns[[j]])
      )
    }
  }
  tallies <- core_tally(new_rows(frame$size, factors), runtime())
  variables <- Map(levels_in_use, factors, lapply(tallies, function(x) c(x[-1], x[1]) > 0))
  check_table_size(lengths(variables))
  rows <- new_rows(frame$size, recode_factors(factors, variables), weights = frame$weights)
  new_burt(
    core_cross_products(rows, numeric(), runtime("Counting")), variables,
    vapply(factors, is.ordered, NA), frame$size, Map(level_sorting, columns, factors)
  )
}

levels_in_use <- function(factor, used) c(levels(factor), NA)[used]

check_codes <- function(columns) {
  coded <- names(columns)[!vapply(columns, is_categorical, NA)]
  for (name in coded) {
    if (!is_coded(columns[[name]])) fail_uncountable(columns[[name]], name)
  }
  if (length(coded) > 0) {
    inform("codes", "The whole numbers in {some(coded)} are taken as categories.")
  }
}

fail_uncountable <- function(x, name) {
  fail("not_categorical", c(
    "Column {.val {name}} holds {if (is.numeric(x)) 'measurements' else 'dates or times'}, which
     cannot be counted as categories.",
    i = "Leave it out with {.fn dplyr::select} or the {.arg columns} of {.fn burt}, or cut it into
         classes at fixed breaks.",
    i = "If its values are codes, convert it to text. If they are weights, name it in {.arg row.w}."
  ))
}
