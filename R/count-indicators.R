#' Turn an indicator matrix back into its variables
#'
#' The reverse of [tab.disjonctif()]. [MCA()] wants the variables: it would take each column of an
#' indicator matrix for a variable with the answers 0 and 1, and give other axes.
#'
#' A variable is a run of neighbouring columns in which no row has two 1s. A row with none, or with
#' `NA`, is missing there. If the columns' names share a start that ends in `_`, `.`, `:`, `=`, `-`
#' or a space, that start names the variable and the rest name its levels. Otherwise the variables
#' are `V1`, `V2` and so on. Names such as `job_a`, `job_b`, `school_a`, `school_b` also part two
#' variables that nobody answers both of.
#'
#' A column with another name or whole number in every row is an identifier. If it comes first, it
#' names the rows. Totals are left out: a column that is the sum of a row's indicators, and a row
#' that is the sum of the others. A message says so, and [input_notes()] keeps it.
#'
#' @param Z A matrix or data frame of 0 and 1, or of logical values, perhaps with an identifier and
#'   totals.
#' @param variables A vector with the name of each indicator's variable, for columns that are in
#'   another order, or to name the variables. Or whole numbers: how many columns each variable has.
#' @return A data frame of factors.
#' @examples
#' Z <- tab.disjonctif(dutch_farms)
#' head(as_factors(Z))
#' head(as_factors(Z, rep(names(dutch_farms), sapply(dutch_farms, nlevels))))
#' @export
as_factors <- function(Z, variables = NULL) {
  check_required()
  frame <- indicator_frame(as_frame(if (is_sparse(Z)) dense_indicators(Z) else Z, "Z"))
  columns <- frame$columns
  check_table_size(c(Z = length(columns)))
  rows <- new_rows(frame$size, numbers = columns)
  together <- core_cross_products(rows, numeric(length(columns)), runtime("Counting"))
  labels <- colnames(Z)[frame$position] %||% names(columns)
  variables <- by_name(variables, labels) %||% variables
  if (is_text(variables) && length(variables) == ncol(Z) && is.null(names(variables))) {
    variables <- variables[frame$position]
  }
  owner <- indicator_owners(variables, together, frame$size, labels)
  members <- split(seq_along(owner), factor(owner, unique(owner)))
  stems <- vapply(members, function(at) shared_stem(labels[at]), "")
  factors <- Map(function(at, stem) {
    if (sum(together[at, at]) > sum(diag(together)[at])) {
      fail("not_indicators", "Some rows have more than one 1 in the columns {some(labels[at])}.")
    }
    own <- new_rows(frame$size, numbers = columns[at])
    model <- list(centre = 0 * at, scale = 0 * at + 1, vectors = cbind(as.double(seq_along(at))))
    codes <- core_project_rows(own, model, FALSE, FALSE, 0, list(NULL, NULL), runtime())[[1]]
    levels <- usable_names(substring(labels[at], nchar(stem) + 1), length(at))
    new_factor(match(codes, seq_along(at)), levels)
  }, members, stems)
  if (!is.character(owner)) {
    names(factors) <- usable_names(substr(stems, 1, nchar(stems) - 1), length(stems), "V")
  }
  with_notes(new_data_frame(factors, frame$size, frame$row_names), input_record(frame))
}

# The indicators of a `frame` as doubles, with their `position` in it.
indicator_frame <- function(frame) {
  is_binary <- function(x) {
    if (is_text(x)) all(is_blank(x)) else all(unique(plain_numbers(x)) %in% c(0, 1, NA))
  }
  binary <- vapply(frame$columns, is_binary, NA)
  if (!all(binary)) {
    frame <- without_total_row(frame)
    binary <- vapply(frame$columns, is_binary, NA)
  }
  indicators <- read_numbers(frame$columns[binary])
  for (j in which(!binary)) {
    x <- frame$columns[[j]]
    name <- names(frame$columns)[j]
    distinct <- any(binary) && !anyNA(x) && !anyDuplicated(x) && (is_text(x) || is_whole(x))
    if (any(binary) && is_row_total(x, indicators)) {
      note(frame$log, "total_column", name)
    } else if (distinct) {
      note(frame$log, if (j == 1) "row_labels" else "identifier", name)
      if (j == 1) frame$row_names <- usable_names(as.character(as_categories(x)), frame$size)
    } else {
      fail("not_indicators", c(
        "Column {.val {name}} holds other values than 0 and 1, and is no identifier or total.",
        i = "Convert the other columns, and put it back with {.fn cbind}."
      ))
    }
  }
  frame$columns <- indicators
  frame$position <- which(binary)
  frame
}

is_row_total <- function(x, indicators) {
  sums <- Reduce(function(sum, x) sum + replace(x, is.na(x), 0), indicators, 0)
  is.numeric(x) && isTRUE(all(plain_numbers(x) == sums))
}

# A row of totals holds half the sum of most columns, and is the only one above 1 in them.
without_total_row <- function(frame) {
  numbers <- lapply(Filter(is.numeric, frame$columns), plain_numbers)
  rows <- flatten(lapply(numbers, function(x) {
    above <- which(x > 1)
    if (length(above) == 1 && 2 * x[above] == sum(x, na.rm = TRUE)) above
  }))
  if (length(rows) < 2 || any(rows != rows[1])) {
    return(frame)
  }
  note_rows(frame, "total_row", rows[1])
  drop_rows(frame, rows[1])
}

dense_indicators <- function(Z) {
  check_cells(nrow(Z), ncol(Z), "The indicator matrix")
  as.matrix(Z)
}

# The name or the number of each column's variable. `together` counts the rows that have two 1s.
indicator_owners <- function(variables, together, total, labels) {
  count <- nrow(together)
  if (is.null(variables)) {
    return(indicator_runs(together, total, sub("[_.:=].*|^[^_.:=]*$", "", labels)))
  }
  if (is_text(variables) && length(variables) == count && !anyNA(clean_labels(variables))) {
    return(clean_labels(variables))
  }
  sizes <- is.numeric(variables) && is_whole(variables) && isTRUE(all(variables >= 1))
  if (!sizes || sum(variables) != count) {
    fail_argument("variables", paste(count, "names, or sizes that add up to that"), variables)
  }
  rep(seq_along(variables), variables)
}

# Numbers the runs of columns that share no row. A run also ends once it covers the `total`, unless
# an unused level follows, and where one shared stem of the names gives way to another.
indicator_runs <- function(together, total, stems = character(nrow(together))) {
  counts <- diag(together)
  opens_stem <- nzchar(stems) & stems == c(stems[-1], "") & stems != c("", stems[-length(stems)])
  first <- seq_along(counts)
  for (k in seq_along(counts)[-1]) {
    run <- first[k - 1]:(k - 1)
    renamed <- opens_stem[k] && opens_stem[run[1]] && all(stems[run] == stems[run[1]])
    full <- sum(counts[run]) >= total * (1 - 1e-12) && counts[k] > 0
    if (!renamed && !full && all(together[run, k] == 0)) first[k] <- first[k - 1]
  }
  match(first, unique(first))
}

# The start that all the `labels` share, up to its last separator.
shared_stem <- function(labels) {
  size <- 0
  while (size < min(nchar(labels)) - 1 && length(unique(substr(labels, 1, size + 1))) == 1) {
    size <- size + 1
  }
  sub("[^-_.:= ]*$", "", substr(labels[1], 1, size))
}

# Refuses active binary variables of which every row has exactly one, in a run of three or in two
# runs.
refuse_indicators <- function(data) {
  if (sum(flatten(data$levels) %in% c("1", "TRUE")) < 3) {
    return(invisible())
  }
  ones <- vapply(data$levels, function(levels) {
    binary <- all(levels %in% c("0", "1", NA)) || all(levels %in% c("FALSE", "TRUE", NA))
    if (binary) match(TRUE, levels %in% c("1", "TRUE")) else NA
  }, 0)
  ones <- ones[!is.na(ones) & data$active[data$is_factor]]
  ones <- ones[!data$log$as.is & !is_as_is(data$log$exact, names(ones))]
  if (length(ones) < 3 || 3 * length(ones) > most_table_columns) {
    return(invisible())
  }
  levels <- data$levels[names(ones)]
  counts <- as.double(Map(`[`, data$counts[names(ones)], ones))
  answered <- as.double(Map(function(n, x) sum(n[!is.na(x)]), data$counts[names(ones)], levels))
  # Only if some run's counts add up is it worth counting the pairs.
  ends <- signif(cumsum(counts), 12)
  if (!any(signif(c(0, ends)[seq_along(ends)] + answered, 12) %in% ends)) {
    return(invisible())
  }
  at <- cumsum(lengths(levels)) - lengths(levels) + ones
  together <- cross_products(data, data$names %in% names(ones))[at, at]
  run <- indicator_runs(together, data$total)
  whole <- abs(stats::ave(counts, run, FUN = sum) / answered - 1) < 1e-10 & tabulate(run)[run] > 1
  if (sum(whole) >= 3) fail_indicators(names(ones)[whole], data)
}

fail_indicators <- function(columns, data) {
  at <- deparse1(as.integer(data$position[match(columns, data$names)]))
  convert <- if (length(columns) == length(data$names)) {
    "as_factors(data)"
  } else {
    sprintf("data.frame(data[-c(%s)], as_factors(data[%s]))", at, at)
  }
  keep <- deparse1(columns)
  if (nchar(keep) > 60) keep <- sprintf("colnames(data)[%s]", at)
  fail("indicators", c(
    "Columns {some(short_label(columns, 30), 3)} look like an indicator matrix: each row has a
     single 1 among those of a variable.",
    i = "To analyse the variables behind them, use {.code {convert}}.",
    i = "To analyse each column as a question of its own, add {.code as.is = {keep}}."
  ), variable = columns)
}
