# SQL that gives each category a value.

check_connection <- function(con) {
  rlang::check_installed("DBI", "to write SQL.")
  if (is.null(con)) {
    return(DBI::ANSI())
  }
  if (inherits(con, "tbl_sql")) con <- dbplyr::remote_con(con)
  if (!inherits(con, c("DBIConnection", "Pool"))) {
    fail_argument("con", "a DBI connection", con)
  }
  con
}

# Every `text` that sql_label() can give for one of `levels`, and that level's number, `at`.
label_spellings <- function(levels, source = NULL) {
  text <- c(source$codes$text, replace(levels, is.na(levels), ""))
  at <- c(match(source$codes$level, levels), seq_along(levels))
  if (!isTRUE(source$text)) {
    if (all(levels %in% c("TRUE", "FALSE", NA))) {
      text <- c(text, "true", "1", "false", "0")
      at <- c(at, match(rep(c("TRUE", "FALSE"), each = 2), levels))
    }
    # factor() writes 100000 as "1e+05".
    powers <- grepl("^-?[0-9](\\.[0-9]+)?e\\+[0-9]+$", text)
    text <- c(text, number_labels(as.numeric(text[powers])))
    at <- c(at, at[powers])
    whole <- grepl("^-?[0-9]+$", text)
    floats <- lapply(text, float_spellings)
    text <- c(text, paste0(text[whole], ".0", recycle0 = TRUE), flatten(floats))
    at <- c(at, at[whole], rep(at, lengths(floats)))
  }
  if (!isTRUE(source$as.is)) {
    at <- c(at, at)
    text <- c(text, decomposed(text))
  }
  kept <- !duplicated(text) & !is.na(at)
  list(text = text[kept], at = at[kept])
}

# How PostgreSQL, Java, MariaDB and SQLite write a large or small float.
float_spellings <- function(text) {
  x <- if (grepl("^-?[0-9.]+(e-[0-9]+)?$", text)) suppressWarnings(as.numeric(text))
  if (is.null(x) || !isTRUE(abs(x) >= 1e6 | (x != 0 & abs(x) < 1e-3))) {
    return(NULL)
  }
  parts <- strsplit(format(x, scientific = TRUE, digits = 15), "e", fixed = TRUE)[[1]]
  dotted <- sub("^(-?[0-9])$", "\\1.0", parts[1])
  power <- as.integer(parts[2])
  c(
    paste0(c(parts[1], dotted), "e", parts[2]), paste0(dotted, "E", power),
    paste0(parts[1], "e", power), format(x, scientific = FALSE, digits = 15)
  )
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

# `values[i]` where `column` holds `levels[i]`, NA standing for a missing answer, and `otherwise`
# anywhere else. `column`, `values` and `otherwise` are SQL.
sql_case <- function(con, column, levels, values, otherwise = "NULL", source = NULL) {
  exact <- isTRUE(source$as.is)
  spelled <- if (exact) which(!is.na(levels)) else seq_along(levels)
  spellings <- label_spellings(levels[spelled], source)
  numbers <- !any(grepl("[.][0-9]*0$", levels)) && any(is_plain_number(spellings$text))
  label <- if (exact) sql_text(con, column, numbers) else sql_label(con, column, numbers)
  if (exact && sql_engine(con) == "mysql") label <- sprintf("CAST(%s AS BINARY)", label)
  keys <- sql_string(con, spellings$text)
  answered <- sql_switch(con, label, keys, values[spelled][spellings$at], otherwise)
  if (!exact) {
    return(answered)
  }
  sql_when(paste(column, "IS NULL"), c(values[is.na(levels)], otherwise)[1], answered)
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

# As sql_case(), for a numeric column that is cut like `classes`, a result of discretize().
sql_case_classes <- function(con, column, classes, levels, values, otherwise = "NULL",
                             source = NULL) {
  limits <- plain_numbers(attr(classes, "breaks"))
  value_of <- function(labels) c(values, otherwise)[match(labels, levels, length(levels) + 1)]
  last <- length(limits)
  value <- sql_value(con, column)
  missing <- c(
    sql_is_missing(con, column, source),
    if (is.finite(limits[1])) paste(value, "<", sql_number(limits[1])),
    if (is.finite(limits[last])) paste(value, ">", sql_number(limits[last]))
  )
  inner <- paste(value, "<=", sql_number(limits[-c(1, last)]), recycle0 = TRUE)
  # Text that is no number fails every test.
  tests <- c(paste(missing, collapse = " OR "), inner, paste(value, "IS NOT NULL"))
  sql_when(tests, value_of(c(NA, levels(classes))))
}

# Halving keeps the expression shallow, and databases limit its depth.
sql_sum <- function(terms) {
  if (length(terms) > 50) {
    half <- seq_len(length(terms) %/% 2)
    terms <- c(sql_sum(terms[half]), sql_sum(terms[-half]))
  }
  paste0("(", paste(terms, collapse = "\n + "), ")")
}

# The SQL of each of `variables`: what `columns` gives for it, or else its own quoted name.
sql_columns <- function(con, variables, columns = NULL) {
  if (!is.null(columns) && !is.list(columns) && !is.character(columns)) {
    fail_argument("columns", "a named list", columns)
  }
  result <- stats::setNames(sql_name(con, unname(variables)), names(variables) %||% variables)
  given <- lapply(stats::setNames(seq_along(columns), names(columns)), function(j) columns[[j]])
  if (length(given) > 0 && !(rlang::is_named(given) && all(names(given) %in% names(result)))) {
    fail("selection", "{.arg columns} must be named by the fit's variables: {some(names(result))}.")
  }
  for (name in names(given)) {
    x <- given[[name]]
    check_string(x, "columns")
    result[name] <- if (inherits(x, c("SQL", "sql"))) paste0("(", x, ")") else sql_name(con, x)
  }
  result
}
