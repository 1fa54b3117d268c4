# How each engine spells a value, and reads a column as the encoder does. Everything here returns
# plain text; names and labels enter it only through DBI's quoting.

sql_engine <- function(con) {
  patterns <- c(
    sqlite = "sqlite", postgres = "postgres|^pq", clickhouse = "clickhouse", mysql = "mysql|maria"
  )
  found <- vapply(patterns, function(x) any(grepl(x, ascii_lower(class(con)))), NA)
  c(names(patterns)[found], "standard")[1]
}

sql_string <- function(con, x) as.character(DBI::dbQuoteString(con, enc2utf8(x)))

sql_name <- function(con, x) as.character(DBI::dbQuoteIdentifier(con, enc2utf8(x)))

# The shortest text that gives the same double back.
sql_number <- function(x) {
  text <- sprintf("%.15g", x + 0)
  inexact <- which(as.numeric(text) != x)
  replace(text, inexact, sprintf("%.17g", x[inexact]))
}

sql_double <- function(con, x) {
  sprintf(switch(sql_engine(con),
    clickhouse = "toFloat64(%s)",
    mysql = "CAST(%s AS DOUBLE)",
    "CAST(%s AS DOUBLE PRECISION)"
  ), x)
}

# A column as clean_labels() would leave it, with '' for a missing answer. Going through text lets
# one expression serve whether the database holds text, codes, an enumeration or a Boolean.
sql_label <- function(con, column, numbers = FALSE) {
  engine <- sql_engine(con)
  text <- sql_text(con, column, numbers)
  text <- switch(engine,
    sqlite = ,
    postgres = {
      char <- function(code) sprintf("%s(%d)", if (engine == "sqlite") "CHAR" else "CHR", code)
      for (gap in char(c(0xa0, 0x2007, 0x202f))) text <- sprintf("REPLACE(%s, %s, ' ')", text, gap)
      for (mark in char(c(0xfeff, 0x200b))) text <- sprintf("REPLACE(%s, %s, '')", text, mark)
      spaces <- paste(c("' '", char(c(9, 10, 13))), collapse = " || ")
      sprintf("%s(%s, %s)", if (engine == "sqlite") "TRIM" else "BTRIM", text, spaces)
    },
    clickhouse = {
      swap <- function(text, from, to) {
        sprintf("replaceRegexpAll(%s, %s, '%s')", text, sql_string(con, from), to)
      }
      text <- swap(text, "\u00a0|\u2007|\u202f", " ")
      swap(swap(text, "\ufeff|\u200b", ""), "^[ \\t\\r\\n]+|[ \\t\\r\\n]+$", "")
    },
    sprintf("TRIM(%s)", text)
  )
  sprintf("COALESCE(%s, '')", text)
}

# If the column may hold `numbers`, a decimal type loses the zeros that pad it: 1.00 is R's 1.
sql_text <- function(con, column, numbers) {
  engine <- sql_engine(con)
  text <- sprintf(switch(engine,
    sqlite = ,
    postgres = "CAST(%s AS TEXT)",
    clickhouse = "toString(%s)",
    mysql = "CAST(%s AS CHAR)",
    "CAST(%s AS VARCHAR(4000))"
  ), column)
  dialect <- switch(engine,
    postgres = c("CAST(pg_typeof(%s) AS TEXT) = 'numeric'", "REGEXP_REPLACE(%s, %s)"),
    clickhouse = c("toTypeName(%s) LIKE '%%Decimal%%'", "replaceRegexpOne(%s, %s)")
  )
  if (!numbers || is.null(dialect)) {
    return(text)
  }
  swap <- toString(sql_string(con, c("([.][0-9]*[1-9])0+$|[.]0+$", "\\1")))
  sql_when(sprintf(dialect[1], column), sprintf(dialect[2], text, swap), text)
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
