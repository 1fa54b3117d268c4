# The checks of a plan that was made from the first rows of a source; see new_check(). Each finds
# the later rows that contradict it: in a batch, or by one query.

# A column is watched until it has shown this many values without a label, which no codes have.
most_watched_values <- 20

# The numbers of a few rows of the `batch` that the `profile` should see.
contradicting_rows <- function(batch, profile, plan) {
  if (profile$complete) {
    return(NULL)
  }
  unique(flatten(lapply(plan$checks, function(check) {
    if (check$kind == "values") {
      return(rows_of_new_values(batch[[check$column]], profile$columns[[check$column]]))
    }
    gaps <- sum_gaps(batch, check)
    worst <- which.max(gaps)
    worst[gaps[worst] > largest_gap(profile, check)]
  })))
}

rows_of_new_values <- function(x, seen) {
  plain <- function(x) if (is.factor(x)) as.character(x) else .subset(x, TRUE)
  rows <- core_first_rows(list(x), length(x), runtime())[[1]]
  values <- plain(take_values(x, rows))
  known <- unique(plain(seen))
  new <- !values %in% known & !is.na(values)
  labelled <- values %in% value_labels(x)
  room <- most_watched_values - sum(!known %in% value_labels(x))
  c(rows[new & labelled], utils::head(rows[new & !labelled], max(0, room)))
}

sum_gaps <- function(columns, check) {
  numbers <- lapply(.subset(columns, c(check$column, check$parts)), function(x) {
    if (is_text(x)) NA else plain_numbers(x)
  })
  abs(numbers[[1]] - Reduce(`+`, numbers[-1]))
}

# What rounding has done to a sum in the rows that the profile has seen.
largest_gap <- function(profile, check) {
  total <- plain_numbers(profile$columns[[check$column]])
  max(0, sum_gaps(profile$columns, check), na.rm = TRUE) + 1e-6 * max(0, abs(total), na.rm = TRUE)
}

# The same rows from a database, as a data frame of the columns to `read`.
fetch_contradicting_rows <- function(source, read, profile, plan) {
  # A value that the driver and the engine spell differently would be found again and again.
  if (profile$complete || length(plan$checks) == 0 || profile$size > profiled_rows + 200) {
    return(NULL)
  }
  tests <- vapply(plan$checks, function(check) {
    if (check$kind == "values") {
      seen <- levels_of(filled_values(profile$columns[[check$column]]))
      label <- sql_label(source$con, source$columns[[check$column]])
      return(paste0(label, " NOT IN (", toString(sql_string(source$con, c("", seen))), ")"))
    }
    values <- column_values(source, c(check$column, check$parts))
    gap <- paste0("abs(", values[1], " - ", sql_sum(values[-1]), ")")
    paste(gap, ">", sql_number(largest_gap(profile, check)))
  }, "")
  source$filters <- c(source$filters, paste0("(", paste(tests, collapse = " OR "), ")"))
  first_rows(source, read, most_watched_values)
}

# `rows` is a list of some of the profile's columns.
with_more_rows <- function(profile, rows) {
  size <- length(rows[[1]])
  profile$columns <- Map(function(x, name) {
    bind_values(list(x, rows[[name]] %||% rep(NA, size)))
  }, profile$columns, names(profile$columns))
  profile$size <- profile$size + size
  profile
}

# One data frame of the first rows of these `batches`, and `most` of them at most.
bind_batches <- function(batches, most) {
  sizes <- vapply(batches, nrow, 0L)
  taken <- pmax(0, pmin(sizes, most - cumsum(sizes) + sizes))
  columns <- lapply(stats::setNames(nm = names(batches[[1]])), function(name) {
    bind_values(Map(function(batch, count) first_values(batch[[name]], count), batches, taken))
  })
  new_data_frame(columns, as.integer(sum(taken)))
}

# The `parts` of one column, joined. A driver may give them different types or levels.
bind_values <- function(parts) {
  typed <- Filter(function(x) !is.logical(x) || !all(is.na(x)), parts)
  like <- c(typed, parts)[[1]]
  if (any(vapply(typed, is_text, NA)) && !is_labelled(like)) {
    as_text <- function(x) if (is.numeric(x)) number_labels(x) else as.character(x)
    text <- flatten(lapply(parts, as_text))
    if (is_plain_text(like) || !is.factor(like)) {
      return(text)
    }
    levels <- unique(c(flatten(lapply(parts, levels)), text[!is.na(text)]))
    return(factor(text, levels, ordered = is.ordered(like)))
  }
  if (inherits(like, "integer64") || any(vapply(typed, inherits, NA, "integer64"))) {
    return(do.call(c, lapply(parts, bit64::as.integer64)))
  }
  with_attributes_of(flatten(lapply(parts, .subset, TRUE)), like)
}
