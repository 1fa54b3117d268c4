# How each engine spells a value, and reads a column as the encoder does. Everything here returns
# plain text; names and labels enter it only through DBI's quoting.

sql_engine <- function(con) {
  patterns <- c(
    sqlite = "sqlite", postgres = "postgres|^pq", clickhouse = "clickhouse", mysql = "mysql|maria",
    duckdb = "duckdb", spark = "^spark"
  )
  classes <- ascii_lower(connection_classes(con))
  found <- vapply(patterns, function(x) any(grepl(x, classes)), NA)
  c(names(patterns)[found], "standard")[1]
}

connection_classes <- function(con) if (inherits(con, "Pool")) con$objClass else class(con)

# These two engines read backslashes, which not all their drivers escape. Spark would also put the
# value of a setting in place of ${name}, and sparklyr takes \' for the end of a string.
sql_string <- function(con, x) {
  engine <- sql_engine(con)
  x <- enc2utf8(x)
  if (engine == "clickhouse") {
    x <- gsub("([\\\\'])", "\\\\\\1", x)
  } else if (engine == "spark") {
    for (mark in c("\\", "'", "$")) {
      x <- gsub(mark, sprintf("\\u%04x", utf8ToInt(mark)), x, fixed = TRUE)
    }
  } else {
    return(as.character(DBI::dbQuoteString(con, x)))
  }
  paste0("'", x, "'", recycle0 = TRUE)
}

sql_name <- function(con, x) {
  switch(sql_engine(con),
    spark = paste0("`", gsub("`", "``", enc2utf8(x), fixed = TRUE), "`", recycle0 = TRUE),
    clickhouse = paste0("`", gsub("([\\\\`])", "\\\\\\1", enc2utf8(x)), "`", recycle0 = TRUE),
    as.character(DBI::dbQuoteIdentifier(con, enc2utf8(x)))
  )
}

# The shortest text that gives the same double back. Without an exponent, some engines would read a
# fraction as a decimal, and round what is computed from it.
sql_number <- function(x) {
  text <- sprintf("%.15g", x + 0)
  inexact <- which(as.numeric(text) != x)
  sub("^([^e]*\\.[^e]*)$", "\\1e0", replace(text, inexact, sprintf("%.17g", x[inexact])))
}

sql_double <- function(con, x) {
  sprintf(switch(sql_engine(con),
    clickhouse = "toFloat64(%s)",
    mysql = ,
    spark = "CAST(%s AS DOUBLE)",
    "CAST(%s AS DOUBLE PRECISION)"
  ), x)
}

# COALESCE() sees through a domain.
postgres_type_is <- function(column, types) {
  types <- toString(sprintf("CAST('%s' AS regtype)", types))
  sprintf("pg_typeof(COALESCE(%s, NULL)) IN (%s)", column, types)
}

sql_concat <- function(con, a, b) {
  by_function <- sql_engine(con) %in% c("clickhouse", "mysql")
  sprintf(if (by_function) "concat(%s, %s)" else "%s || %s", a, b)
}

# A column as clean_labels() would leave it, with '' for a missing answer. Going through text lets
# one expression serve whether the database holds text, codes, an enumeration or a Boolean.
sql_label <- function(con, column, numbers = FALSE) {
  engine <- sql_engine(con)
  text <- sql_text(con, column, numbers)
  if (engine %in% c("sqlite", "postgres")) {
    char <- function(code) sprintf("%s(%d)", if (engine == "sqlite") "CHAR" else "CHR", code)
    for (gap in char(c(0xa0, 0x2007, 0x202f))) text <- sprintf("REPLACE(%s, %s, ' ')", text, gap)
    for (mark in char(c(0xfeff, 0x200b))) text <- sprintf("REPLACE(%s, %s, '')", text, mark)
    spaces <- paste(c("' '", char(c(9, 10, 13))), collapse = " || ")
    text <- sprintf("%s(%s, %s)", if (engine == "sqlite") "TRIM" else "BTRIM", text, spaces)
  } else if (engine == "standard") {
    text <- sprintf("TRIM(%s)", text)
  } else {
    text <- sql_replace(con, text, "\u00a0|\u2007|\u202f", " ")
    text <- sql_replace(
      con, sql_replace(con, text, "\ufeff|\u200b", ""), "^[ \\t\\r\\n]+|[ \\t\\r\\n]+$", ""
    )
  }
  sprintf("COALESCE(%s, '')", text)
}

sql_replace <- function(con, text, pattern, replacement) {
  sprintf(switch(sql_engine(con),
    clickhouse = "replaceRegexpAll(%s, %s, %s)",
    postgres = ,
    duckdb = "REGEXP_REPLACE(%s, %s, %s, 'g')",
    "REGEXP_REPLACE(%s, %s, %s)"
  ), text, sql_string(con, pattern), sql_string(con, replacement))
}

# Text that compares byte by byte, whatever the column's collation, except that MySQL and MariaDB
# share no collation that sees trailing spaces. If the column may hold `numbers`, a decimal type
# loses the zeros that pad it: 1.00 is R's 1.
sql_text <- function(con, column, numbers = FALSE) {
  engine <- sql_engine(con)
  text <- sprintf(switch(engine,
    sqlite = "(CAST(%s AS TEXT) COLLATE BINARY)",
    postgres = "(CAST(%s AS TEXT) COLLATE \"C\")",
    duckdb = "(CAST(%s AS VARCHAR) COLLATE \"C\")",
    clickhouse = "toString(%s)",
    mysql = "(CONVERT(%s USING utf8mb4) COLLATE utf8mb4_bin)",
    spark = "CAST(%s AS STRING)",
    "CAST(%s AS VARCHAR(4000))"
  ), column)
  is_decimal <- switch(engine,
    postgres = postgres_type_is(column, "numeric"),
    clickhouse = sprintf("toTypeName(%s) LIKE '%%Decimal%%'", column),
    duckdb = ,
    spark = sprintf("LOWER(typeof(%s)) LIKE 'decimal%%'", column),
    mysql = sprintf("CHARSET(%1$s) = 'binary' AND CONCAT(%1$s) NOT LIKE '%%e%%'", column)
  )
  if (!numbers || is.null(is_decimal)) {
    return(text)
  }
  # MySQL and MariaDB refer to a group in different ways, so the pattern has none.
  padded <- sprintf("%s AND %s LIKE '%%.%%'", is_decimal, text)
  sql_when(padded, sql_replace(con, text, "[.]?0+$", ""), text)
}

# One test and its outcomes for each of several columns.
sql_if <- function(test, yes, no = "NULL") {
  paste("CASE WHEN", test, "THEN", yes, "ELSE", no, "END", recycle0 = TRUE)
}

sql_when <- function(tests, values, otherwise = "NULL", subject = NULL) {
  branches <- paste("WHEN", tests, "THEN", values)
  paste(c("CASE", subject, branches, "ELSE", otherwise, "END"), collapse = " ")
}

# What the encoder forgets about a column, and a database may still show: whether it was `text`,
# the `codes` behind its value labels, the values that are declared missing, and whether its labels
# were taken `as.is`.
column_source <- function(x, as.is) {
  source <- list(text = is.character(x), as.is = as.is)
  if (is_labelled(x)) {
    source$na_values <- as.vector(attr(x, "na_values", exact = TRUE))
    source$na_range <- as.vector(attr(x, "na_range", exact = TRUE))
    if (is_coded(x, as.is)) {
      values <- as.vector(unclass(x))
      values <- unique(c(attr(x, "labels", exact = TRUE), source$na_values, values[!is.na(values)]))
      labels <- as.character(as_categories(`mostattributes<-`(values, attributes(x))))
      codes <- if (is.numeric(values)) number_labels(values) else clean_labels(values)
      source$codes <- list(text = codes[!is.na(codes)], level = labels[!is.na(codes)])
    }
  }
  source
}
