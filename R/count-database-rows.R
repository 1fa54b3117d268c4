# Which rows an engine is to count, as filters of its source.

# Leaves out the rows that lack the `required` columns, and says how many are `unanswered`.
with_answered_rows <- function(source) {
  if (!is.null(source[["required"]])) {
    answered <- sql_answered(source, source$required)
    source$unanswered <- diff(fetch_numbers(source, c(count_where(answered), "COUNT(*)")))
    source$filters <- c(source$filters, answered)
  }
  source
}

# SQL that holds for a row with a value in any of the columns `names`.
sql_answered <- function(source, names) {
  tests <- vapply(names, function(name) {
    if (is.numeric(source$prototype[[name]]) || is_time(source$prototype[[name]])) {
      return(paste0("NOT (", column_missing(source, name), ")"))
    }
    paste(sql_label(source$con, source$columns[[name]]), "<> ''")
  }, "")
  paste0("(", paste(tests, collapse = " OR "), ")")
}

# Leaves out the rows that a plan's `filters` describe; see filtered_rows().
with_plan_filters <- function(source, filters) {
  holds <- function(name, value) {
    if (is.character(value)) {
      label <- sql_label(source$con, source$columns[[name]])
      spellings <- unique(c(value, decomposed(value)))
      return(paste0(label, " IN (", toString(sql_string(source$con, spellings)), ")"))
    }
    gap <- paste0("abs(", column_values(source, name), " - ", sql_number(value), ")")
    paste(gap, "<=", sql_number(1e-12 * abs(value)))
  }
  for (filter in filters) {
    test <- paste(flatten(Map(holds, names(filter), filter)), collapse = " AND ")
    source$filters <- c(source$filters, paste0("(", sql_when(test, "1", "0"), ") = 0"))
  }
  source
}

# Checks the column of `weight`, and leaves out the rows that have none. A row that is blank in all
# the `answers` may lack its weight. The source then has the SQL of the `weight`, and whether all
# are `whole`.
with_weighted_rows <- function(source, weight, answers = NULL) {
  if (length(weight) == 0) {
    return(source)
  }
  # A driver that does not know a column's type says logical.
  if (!is.numeric(source$prototype[[weight]]) && !is.logical(source$prototype[[weight]])) {
    fail_weights_not_numbers(weight)
  }
  w <- column_values(source, weight)
  counts <- fetch_numbers(source, c(
    "COUNT(*)", count_where(paste(w, ">= 0 AND", w, "<= 1e100")),
    count_where(paste0(w, " <> FLOOR(", w, ")"))
  ))
  unusable <- counts[1] - counts[2]
  if (unusable > 0 && length(answers) > 0) {
    excused <- paste(w, "IS NULL AND NOT", sql_answered(source, answers))
    unusable <- unusable - fetch_numbers(source, count_where(excused))
  }
  if (unusable > 0) fail_lazy_weights(weight)
  source$whole <- counts[3] == 0
  source$filters <- c(source$filters, paste(w, "> 0"))
  # ClickHouse's shards lose an expression that is both selected and filtered on.
  source$weight <- if (source$engine != "clickhouse") {
    w
  } else {
    paste0("toFloat64(assumeNotNull(", source$columns[[weight]], "))")
  }
  source
}
