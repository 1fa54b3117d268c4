# How each engine reads a column as the numbers that R would have. A `type` is the column without
# rows, as its driver gives it, or NULL if that is not known.

# A double, or NULL for a missing value and for text that is no number.
sql_value <- function(con, column, type = NULL) {
  engine <- sql_engine(con)
  if (engine == "sqlite") {
    # Any column of SQLite may hold text, and its dates are numbers already.
    number <- sprintf("CAST(%1$s AS NUMERIC) = %1$s", column)
    return(sql_if(number, sprintf("CAST(%s AS REAL)", column)))
  }
  if (time_kind(type) != "numbers") {
    return(sql_time(con, column, type))
  }
  value <- if (is.numeric(type)) {
    sql_stored_number(con, column)
  } else if (is.null(type) || engine != "postgres") {
    sql_any_number(con, column)
  } else {
    sql_written_number(con, column)
  }
  switch(engine,
    postgres = sprintf("NULLIF(%s, 'NaN')", value),
    duckdb = ,
    spark = sprintf("NULLIF(%s, %s)", value, sql_double(con, "'NaN'")),
    clickhouse = sprintf("if(isNaN(%1$s), NULL, %1$s)", value),
    value
  )
}

# PostgreSQL's drivers read the printed digits of a `real`.
sql_stored_number <- function(con, column) {
  double <- sql_double(con, column)
  if (sql_engine(con) != "postgres") {
    return(double)
  }
  printed <- sql_double(con, sprintf("CAST(%s AS TEXT)", column))
  sql_if(postgres_type_is(column, "real"), printed, double)
}

# The column may hold numbers or text. A plain cast would stop at blank text, or make it 0.
sql_any_number <- function(con, column) {
  is_text <- switch(sql_engine(con),
    postgres = postgres_type_is(column, c("real", "text", "varchar", "bpchar")),
    mysql = sprintf("CHARSET(%s) <> 'binary'", column)
  )
  if (sql_engine(con) %in% c("duckdb", "spark")) {
    sprintf("TRY_CAST(%s AS DOUBLE)", column)
  } else if (sql_engine(con) == "clickhouse") {
    # It computes both branches of a test, so every type goes through text.
    text <- sql_replace(con, sql_text(con, column), "^ +| +$", "")
    single <- sprintf("toFloat64(toFloat32OrNull(%s))", sql_text(con, column))
    is_single <- sprintf("toTypeName(%s) LIKE '%%Float32%%'", column)
    sql_if(is_single, single, sprintf("toFloat64OrNull(%s)", text))
  } else if (is.null(is_text)) {
    sql_double(con, column)
  } else {
    sql_if(is_text, sql_written_number(con, column), sql_double(con, column))
  }
}

# The number that a column's text spells, in MySQL or PostgreSQL.
sql_written_number <- function(con, column) {
  pattern <- "'^ *[-+]?(?:[0-9]+[.]?[0-9]*|[.][0-9]+)(?:[eE][-+]?[0-9]+)? *$'"
  text <- sql_text(con, column)
  switch(sql_engine(con),
    mysql = sql_double(con, sprintf("NULLIF(REGEXP_SUBSTR(%s, %s), '')", text, pattern)),
    postgres = sprintf(
      "CASE %1$s WHEN 'true' THEN 1 WHEN 'false' THEN 0 WHEN 'Infinity' THEN 'Infinity'
       WHEN '-Infinity' THEN '-Infinity' ELSE %2$s END",
      text, sql_double(con, sprintf("SUBSTRING(%s FROM %s)", text, pattern))
    )
  )
}

# Days since 1970 for a date, seconds since then for a time, and a duration in its type's units.
sql_time <- function(con, column, type) {
  kind <- sub(" .*", "", time_kind(type))
  seconds <- switch(sql_engine(con),
    postgres = "EXTRACT(EPOCH FROM %s)",
    duckdb = "epoch_us(%s) / 1e6",
    spark = switch(kind,
      dates = "unix_date(%s) * 864e2",
      times = "unix_micros(CAST(%s AS TIMESTAMP)) / 1e6"
    ),
    mysql = switch(kind,
      durations = "TIME_TO_SEC(%s)",
      "TIMESTAMPDIFF(MICROSECOND, '1970-01-01', %s) / 1e6"
    ),
    standard = fail("no_sql", c(
      "Databases differ in how they turn {kind} into numbers.",
      i = "Give that SQL in {.arg columns}; for a date, as days since 1970."
    ))
  )
  # The other engines and types hold the number itself.
  if (is.null(seconds)) {
    return(sql_double(con, column))
  }
  unit <- sql_number(unit_seconds(time_kind(type)))
  sprintf("(%s / %s)", sql_double(con, sprintf(seconds, column)), unit)
}

# How long one unit of a time_kind() is.
unit_seconds <- function(kind) {
  switch(kind,
    dates = 86400,
    times = 1,
    as.double(.difftime(1, sub(".* ", "", kind)), units = "secs")
  )
}

# A column without rows, of that time_kind().
time_type <- function(kind) {
  switch(kind,
    numbers = NULL,
    dates = .Date(numeric()),
    times = .POSIXct(numeric()),
    .difftime(numeric(), sub(".* ", "", kind))
  )
}

# Text that is no number is not missing.
sql_is_missing <- function(con, column, type = NULL) {
  empty <- paste(sql_value(con, column, type), "IS NULL")
  if (sql_engine(con) != "sqlite" && time_kind(type) != "numbers") {
    paste(column, "IS NULL")
  } else if (sql_engine(con) != "sqlite" && is.numeric(type)) {
    empty
  } else {
    sprintf("(%s AND %s IN ('', 'NaN', 'nan', '-nan'))", empty, sql_label(con, column))
  }
}

# The number that a new_sql_input() holds, in the fit's units. A plain number is in those already.
input_value <- function(con, input) {
  value <- sql_value(con, input$column, input$type)
  own <- time_kind(input$type)
  if (own == input$units || "numbers" %in% c(own, input$units)) {
    return(value)
  }
  if (startsWith(own, "durations") != startsWith(input$units, "durations")) {
    fail(
      "column_type",
      "Column {.val {input$name}} holds {own}, and the fit was made with {input$units}."
    )
  }
  seconds <- sql_number(c(unit_seconds(own), unit_seconds(input$units)))
  sprintf("(%s * %s / %s)", value, seconds[1], seconds[2])
}

# The tests that each make it missing. They stay apart, since in ClickHouse "true OR NULL" is NULL.
input_missing <- function(con, input) {
  value <- sql_value(con, input$column, input$type)
  limits <- sql_number(pmin(pmax(input$na_range, -1e308), 1e308))
  c(
    sql_is_missing(con, input$column, input$type),
    sprintf("%s = %s", value, sql_number(as.double(input$na_values))),
    if (length(limits) == 2) paste(value, ">=", limits[1], "AND", value, "<=", limits[2])
  )
}

# Text from which typed_values() gives what the driver would. Engines print a float with fewer
# digits than R gets, and print times in ways of their own.
sql_exact_text <- function(con, column, type) {
  if (time_kind(type) != "numbers") {
    return(sql_text(con, sql_value(con, column, type)))
  }
  text <- sql_text(con, column)
  is_float <- switch(sql_engine(con),
    duckdb = ,
    spark = sprintf("LOWER(typeof(%s)) = 'float'", column),
    clickhouse = sprintf("toTypeName(%s) LIKE '%%Float32%%'", column)
  )
  if (!is.numeric(type) || is.integer(type) || is.null(is_float)) {
    return(text)
  }
  sql_if(is_float, sql_text(con, sql_double(con, column)), text)
}

# The values behind the `text` that sql_exact_text() gives.
typed_values <- function(text, type) {
  flags <- c(true = TRUE, `1` = TRUE, false = FALSE, `0` = FALSE)
  if (is.logical(type) && all(text %in% c(names(flags), NA))) {
    return(unname(flags[text]))
  }
  if (is.factor(type)) {
    return(factor(text, union(levels(type), sort(text)), ordered = is.ordered(type)))
  }
  numbers <- suppressWarnings(as.numeric(text))
  if (is_text(type) || any(is.na(numbers) & !is.nan(numbers) & !is.na(text))) {
    return(text)
  }
  if (time_kind(type) != "numbers") {
    return(`attributes<-`(numbers, attributes(type)))
  }
  long <- any(abs(numbers) >= 2^53, na.rm = TRUE) && all(grepl("^-?[0-9]+$", text) | is.na(text))
  if (long) long_codes(text) else numbers
}

# Whole numbers that doubles would merge: 64-bit integers if they fit, and otherwise their `text`.
long_codes <- function(text) {
  fit <- all(abs(as.numeric(text)) < 2^63, na.rm = TRUE) && rlang::is_installed("bit64")
  if (fit) bit64::as.integer64(text) else text
}
