# SQL that gives each category a value.

# A variable of a fit, as a database holds it:
#   name, column         its name, and the SQL that gives it
#   type                 its column without rows, or NULL if that is not known
#   as.is                whether its labels are exact
#   text                 whether it is known to be text, and so not a number in another spelling
#   codes, spellings     other texts, each naming the level that it stands for, or NA for none.
#                        Codes come before a level of the same text, and spellings after it.
#   found                the same for the sql_exact_text() of values that a look at the rows found
#   na_values, na_range  the numbers that are missing
#   units                the time_kind() of the fit's numbers
#   classes              if it is cut, an empty result of discretize()
new_sql_input <- function(name, column, type = NULL, as.is = FALSE, text = FALSE, codes = NULL,
                          spellings = NULL, na_values = NULL, na_range = NULL, units = "numbers",
                          classes = NULL) {
  list(
    name = name, column = column, type = type, as.is = as.is, text = text, codes = codes,
    spellings = spellings, found = NULL, na_values = na_values, na_range = na_range, units = units,
    classes = classes
  )
}

# Every `text` that input_label() can give for one of `levels`, and that level's number, `at`.
label_spellings <- function(levels, input) {
  own <- if (input$as.is) levels else ifelse(is.na(levels), "", replace(levels, levels == "", NA))
  text <- c(names(input$codes), own, names(input$spellings))
  at <- c(match(input$codes, levels), seq_along(levels), match(input$spellings, levels))
  also <- function(more, at_more) {
    text <<- c(text, more)
    at <<- c(at, at_more)
  }
  if (!input$text) {
    if (all(levels %in% c("TRUE", "FALSE", NA))) {
      also(c("true", "1", "false", "0"), match(rep(c("TRUE", "FALSE"), each = 2), levels))
    }
    whole <- grepl("^-?[0-9]+$", text)
    also(paste0(text[whole], ".0", recycle0 = TRUE), at[whole])
  }
  # R labels a midnight by its date alone.
  if (all(grepl("^[0-9]{4}-[0-9]{2}-[0-9]{2}( [0-9:]{8})?$", levels) | is.na(levels))) {
    dates <- which(nchar(levels) == 10)
    also(paste(levels[dates], "00:00:00", recycle0 = TRUE), dates)
  }
  if (!input$as.is) also(decomposed(text), at)
  kept <- !duplicated(text) & !is.na(text)
  # A code whose level is not among these must not pass for another.
  list(text = text[kept & !is.na(at)], at = at[kept & !is.na(at)])
}

# Labels are stored with their accents composed, and a database may hold them apart.
decomposed <- function(text) {
  if (length(core_untidy_labels(text[nzchar(text)])) == 0) {
    return(text)
  }
  if (!requireNamespace("stringi", quietly = TRUE)) {
    warn("accents", "Without {.pkg stringi}, the SQL does not match accents that are stored apart.")
    return(text)
  }
  stringi::stri_trans_nfd(text)
}

# `values[i]` where the `input` holds `levels[i]`, NA standing for a missing answer, and `otherwise`
# anywhere else. `values` and `otherwise` are SQL.
sql_case <- function(con, input, levels, values, otherwise = "NULL") {
  if (!is.null(input$classes)) {
    return(sql_case_classes(con, input, levels, values, otherwise))
  }
  value_of <- function(labels) c(values, otherwise)[match(labels, levels, length(levels) + 1)]
  spellings <- label_spellings(levels, input)
  result <- otherwise
  if (length(spellings$text) > 0) {
    label <- input_label(con, input, spellings$text)
    keys <- sql_string(con, spellings$text)
    result <- sql_switch(con, label, keys, values[spellings$at], otherwise)
  }
  if (length(input$found) > 0) {
    text <- sql_exact_text(con, input$column, input$type)
    keys <- sql_string(con, names(input$found))
    result <- sql_switch(con, text, keys, value_of(input$found), result)
  }
  if (input$as.is) sql_when(paste(input$column, "IS NULL"), value_of(NA), result) else result
}

# The text to look up among the `keys`.
input_label <- function(con, input, keys) {
  numbers <- !input$text && any(is_plain_number(keys))
  unpadded <- numbers && !any(grepl("[.][0-9]*0$", setdiff(keys, paste0(keys, ".0"))))
  label <- (if (input$as.is) sql_text else sql_label)(con, input$column, unpadded)
  if (numbers) label <- number_label(con, input, keys, label)
  if (input$as.is && sql_engine(con) == "mysql") sprintf("CAST(%s AS BINARY)", label) else label
}

# Engines print fractions and large numbers in many ways, and a label has only 15 of their digits.
# So where `keys` name such numbers, a value gets the key that it rounds to, and else its `label`.
number_label <- function(con, input, keys, label) {
  x <- suppressWarnings(as.numeric(keys))
  # factor() writes 100000 as "1e+05".
  named <- is.finite(x) & (keys == number_labels(x) | grepl("^-?[0-9.]+e\\+[0-9]+$", keys))
  named[named] <- !duplicated(x[named])
  if (all(grepl("^-?[0-9]{1,6}$", keys[named]))) {
    return(label)
  }
  x <- x[named]
  # PostgreSQL cannot cast every type to a number, but its drivers read the text too.
  by_text <- sql_engine(con) == "postgres" && !is.numeric(input$type)
  value <- sql_value(con, input$column, if (by_text) character() else input$type)
  slack <- ifelse(abs(x) < 1e15, 5 * 10^(floor(log10(abs(x))) - 15), 0)
  tests <- paste(value, ">=", sql_number(x - slack), "AND", value, "<=", sql_number(x + slack))
  # Longer codes differ by less than a double can show, and are printed in full.
  long <- abs(x) >= 2^53 & !grepl("e", keys[named], fixed = TRUE)
  tests[long] <- sprintf("%s AND lower(%s) LIKE '%%e%%'", tests[long], label)
  sql_when(tests, sql_string(con, keys[named]), label)
}

sql_switch <- function(con, subject, keys, values, otherwise = "NULL") {
  # Spark and DuckDB would compute the subject of a CASE again for each key. ClickHouse's takes only
  # constants of one type.
  look_up <- switch(sql_engine(con),
    clickhouse = "arrayElement([%s], 1 + indexOf([%s], %s))",
    duckdb = "list_extract([%s], 1 + COALESCE(list_position([%s], %s), 0))",
    spark = "array(%s)[COALESCE(CAST(array_position(array(%s), %s) AS INT), 0)]"
  )
  if (is.null(look_up)) {
    return(sql_when(keys, values, otherwise, subject))
  }
  sprintf(look_up, toString(c(otherwise, values)), toString(keys), subject)
}

# The value that goes with the highest of `totals`: of equals the first, and NULL if they are NULL.
sql_highest <- function(con, totals, values) {
  name <- switch(sql_engine(con),
    sqlite = "MAX",
    clickhouse = "greatest",
    "GREATEST"
  )
  top <- Reduce(function(a, b) sprintf("%s(%s, %s)", name, a, b), totals)
  # Their look-up would find a NULL.
  if (sql_engine(con) == "clickhouse") top <- sprintf("ifNull(%s, inf)", top)
  if (sql_engine(con) == "duckdb") top <- sprintf("COALESCE(%s, 'inf')", top)
  sql_switch(con, top, totals, values)
}

# The number of the nearest of the `centres`, from a point's `products` with them.
sql_nearest <- function(con, products, centres) {
  closeness <- paste0("(", products, " - ", sql_number(rowSums(centres^2) / 2), ")")
  nearest <- sql_highest(con, closeness, seq_len(nrow(centres)))
  # A driver may read ClickHouse's smallest integers as logical.
  if (sql_engine(con) == "clickhouse") paste0("toInt32(", nearest, ")") else nearest
}

# As sql_case(), for a number that is cut into classes.
sql_case_classes <- function(con, input, levels, values, otherwise) {
  limits <- plain_numbers(attr(input$classes, "breaks"))
  value_of <- function(labels) c(values, otherwise)[match(labels, levels, length(levels) + 1)]
  last <- length(limits)
  value <- input_value(con, input)
  missing <- input_missing(con, input)
  codes <- plain_numbers(attr(input$classes, "special"))
  special <- paste(value, "=", sql_number(codes), recycle0 = TRUE)
  outside <- c(
    if (is.finite(limits[1])) paste(value, "<", sql_number(limits[1])),
    if (is.finite(limits[last])) paste(value, ">", sql_number(limits[last]))
  )
  below <- ifelse(attr(input$classes, "upward") %||% FALSE, "<", "<=")
  inner <- paste(value, below, sql_number(limits[-c(1, last)]), recycle0 = TRUE)
  # Text that is no number fails every test.
  tests <- c(missing, special, outside, inner, paste(value, "IS NOT NULL"))
  sql_when(tests, value_of(c(
    rep(NA, length(missing)), special_labels(input$classes), rep(NA, length(outside)),
    range_labels(input$classes)
  )))
}

# One CASE within another for each variable that a term crosses. `parts` has, by variable, the
# answer that goes with each of the `values`.
sql_term <- function(con, inputs, parts, values, otherwise) {
  levels <- unique(parts[[1]])
  if (length(parts) > 1) {
    members <- split(seq_along(values), match(parts[[1]], levels))
    values <- vapply(members, function(at) {
      sql_term(con, inputs, lapply(parts[-1], `[`, at), values[at], otherwise)
    }, "")
  }
  sql_case(con, inputs[[names(parts)[1]]], levels, values, otherwise)
}

# Halving keeps the expression shallow, and databases limit its depth.
sql_sum <- function(terms) {
  if (length(terms) > 50) {
    half <- seq_len(length(terms) %/% 2)
    terms <- c(sql_sum(terms[half]), sql_sum(terms[-half]))
  }
  paste0("(", paste(terms, collapse = "\n + "), ")")
}
