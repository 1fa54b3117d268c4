# Where a fit's SQL is to run, and how that database holds each of the fit's variables.

# `table` is a database_source(), if the rows are known. If it is to be `checked`, its rows are read
# as predict() reads them, with `as.is` in place of the fit's own choice.
new_sql_target <- function(con, table = NULL, checked = FALSE, as.is = NULL) {
  structure(list(con = con, table = table, checked = checked, as.is = as.is), class = "sql_target")
}

as_sql_target <- function(con) {
  rlang::check_installed("DBI", "to write SQL.")
  if (inherits(con, "sql_target")) {
    return(con)
  }
  if (inherits(con, "tbl_sql")) {
    table <- open_lazy(con, "auto")
    return(new_sql_target(table$con, table))
  }
  if (!is.null(con) && !inherits(con, c("DBIConnection", "Pool"))) {
    fail_argument("con", "a DBI connection", con)
  }
  new_sql_target(con %||% DBI::ANSI())
}

# A new_sql_input() for each of `variables`, which names the column that usually holds each.
# `columns` is the user's list of those that are held otherwise. A discriminant analysis also gives,
# by variable, its `sources` (see column_source()) and `classes`.
sql_inputs <- function(target, variables, blueprint, columns, sources = NULL, classes = NULL) {
  given <- check_sql_columns(columns, names(variables))
  if (target$checked) check_has_columns(target$table$names, variables)
  lapply(stats::setNames(nm = names(variables)), function(name) {
    source <- sources[[name]]
    units <- if (is.null(classes[[name]])) {
      as.list(blueprint[["units"]])[[name]] %||% "numbers"
    } else {
      time_kind(attr(classes[[name]], "breaks"))
    }
    held <- held_column(target, given[[name]] %||% variables[[name]])
    # Without a look at the table, a column is taken to be what it was in the fit.
    type <- held$type %||% if (is.null(given[[name]])) time_type(units)
    as.is <- target$as.is %||% source$as.is %||% blueprint$as.is
    codes <- stats::setNames(source$codes$level, source$codes$text)
    spellings <- blueprint[["spellings"]][[name]]
    # SQLite's driver may take a column of mixed values for text.
    is_text <- is_text(type) && sql_engine(target$con) != "sqlite"
    new_sql_input(
      name, held$sql, type,
      as.is = isTRUE(as.is) || name %in% as.is, text = is_text || isTRUE(source$text),
      codes = c(if (!is_text) codes, if (is.numeric(type)) spellings),
      spellings = c(spellings, codes),
      na_values = unique(c(source$na_values, blueprint[["missing_codes"]][[name]])),
      na_range = source$na_range, units = units, classes = classes[[name]]
    )
  })
}

# The `sql` of a `column`, which is a name or SQL already, and its `type` if that is known.
held_column <- function(target, column) {
  if (inherits(column, c("SQL", "sql"))) {
    list(sql = paste0("(", column, ")"))
  } else if (column %in% target$table$names) {
    list(sql = target$table$columns[[column]], type = target$table$prototype[[column]])
  } else {
    list(sql = sql_name(target$con, column))
  }
}

check_sql_columns <- function(columns, variables) {
  if (!is.null(columns) && !is.list(columns) && !is.character(columns)) {
    fail_argument("columns", "a named list", columns)
  }
  given <- lapply(stats::setNames(seq_along(columns), names(columns)), function(j) columns[[j]])
  if (length(given) > 0 && !(rlang::is_named(given) && all(names(given) %in% variables))) {
    fail("selection", "{.arg columns} must be named by the fit's variables: {some(variables)}.")
  }
  for (x in given) check_string(x, "columns")
  given
}

# The test for a row in which every input is missing. Those named in `numbers` are not categories.
sql_is_blank <- function(con, inputs, numbers = NULL) {
  answered <- vapply(inputs, function(input) {
    if (input$name %in% numbers) {
      sql_when(input_missing(con, input), "0", "1")
    } else {
      sql_case(con, input, NA, "0", "1")
    }
  }, "")
  paste(sql_when(paste(answered, "= 1"), "0", "1"), "= 1")
}

# The fit left blank rows out, and so never saw their missing answers; yet they are no surprise.
# They get `blank` wherever `sql` is NULL for them.
or_if_blank <- function(sql, is_blank, blank) {
  stats::setNames(sprintf("COALESCE(%s, %s)", sql, sql_if(is_blank, blank)), names(sql))
}
