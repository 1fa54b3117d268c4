# SQL cannot raise an error or match a new spelling, so predict() first looks at the rows. One query
# fetches what the fit's SQL cannot place, which in a clean table is nothing.

# The most kinds of odd row that one query fetches.
most_odd_rows <- 1000

# Gives the `inputs`, with the spellings that were `found`, or raises the error that the rows would
# raise in memory. `terms` has the `parts` of each term, as sql_term() takes them; if `strict`, a
# row must have one of those. `numbers` names the inputs that must be finite, or `counts`.
check_sql_rows <- function(target, inputs, blueprint, terms = list(), strict = FALSE,
                           numbers = NULL, counts = FALSE) {
  if (!target$checked) {
    return(inputs)
  }
  table <- target$table
  is_cut <- !vapply(inputs, function(input) is.null(input$classes), NA)
  measured <- inputs[is_cut | names(inputs) %in% numbers]
  known <- known_answers(terms)[setdiff(names(inputs), names(measured))]
  faults <- function() {
    c(number_faults(table$con, measured, counts), term = if (strict && length(terms) > 0) {
      first_unseen_term(table$con, inputs, terms, numbers)
    })
  }
  unknown <- flatten(Map(unknown_answer, list(table$con), inputs[names(known)], known))
  rows <- fetch_odd_rows(table, faults(), unknown)
  if (length(measured) > 0) refuse_numbers(table, measured, rows$faults, counts)
  found <- Map(function(name, texts) {
    read_found(texts, inputs[[name]], known[[name]], blueprint)
  }, names(known), rows$unknown)
  for (name in names(found)) inputs[[name]]["found"] <- list(found[[name]]$levels)
  if (strict) {
    for (name in names(found)) fail_if_unseen(name, found[[name]]$unseen)
    # A row with a spelling that has just become known may be at fault still, or no longer.
    if (!rows$whole || any(lengths(lapply(found, `[[`, "levels")) > 0)) {
      rows <- fetch_odd_rows(table, faults())
    }
    refuse_terms(terms, inputs, rows$faults[["term"]])
  }
  if (table$engine == "duckdb" && nrow(rows$faults) > 0) check_still_there(table)
  inputs
}

# By variable, the answers that some term has.
known_answers <- function(terms) {
  parts <- do.call(c, unname(terms))
  lapply(split(as.list(parts), as.character(names(parts))), function(x) unique(flatten(x)))
}

# The SQL of an answer's text, if it is neither missing nor one of the `levels`.
unknown_answer <- function(con, input, levels) {
  levels <- union(levels, NA)
  is_unknown <- sql_case(con, input, levels, rep("0", length(levels)), "1")
  sql_if(paste(is_unknown, "= 1"), sql_exact_text(con, input$column, input$type))
}

# The SQL of the `number` of a row's first input that holds no usable number, and of its `text`.
number_faults <- function(con, inputs, counts) {
  if (length(inputs) == 0) {
    return(NULL)
  }
  largest <- "1.797693134862315e308"
  tests <- vapply(inputs, function(input) {
    value <- input_value(con, input)
    usable <- if (is.null(input$classes)) {
      paste(value, ">=", if (counts) "0" else paste0("-", largest), "AND", value, "<=", largest)
    } else {
      paste(value, "IS NOT NULL")
    }
    paste(sql_when(c(if (!counts) input_missing(con, input), usable), "0", "1"), "= 1")
  }, "")
  labels <- vapply(inputs, function(input) sql_label(con, input$column), "")
  number <- sql_double(con, sql_when(tests, seq_along(tests), "0"))
  c(number = number, text = sql_when(tests, labels))
}

# The SQL of the number of a row's first term that the fit never saw, and otherwise 0.
first_unseen_term <- function(con, inputs, terms, numbers) {
  tests <- vapply(terms, function(parts) {
    paste(sql_term(con, inputs, parts, rep("0", length(parts[[1]])), "1"), "= 1")
  }, "")
  tests <- c(sql_is_blank(con, inputs, numbers), tests)
  sql_double(con, sql_when(tests, seq_along(tests) - 1, "0"))
}

# The distinct `faults` of the rows, whether these are the `whole` of them, and every distinct text
# of each of the `unknown` answers.
fetch_odd_rows <- function(table, faults, unknown = NULL) {
  distinct <- function(columns, ...) {
    aliases <- alias_names(table, "out", columns)
    query <- select_sql(columns, aliases, table$from, where_sql(table), ...)
    fetch_query(table, sub("^SELECT", "SELECT DISTINCT", query))
  }
  rows <- distinct(c(faults, unknown), "LIMIT", most_odd_rows)
  whole <- nrow(rows) < most_odd_rows
  texts <- lapply(seq_along(unknown), function(j) {
    # Many odd answers make more combinations than are worth fetching.
    text <- if (whole) rows[[length(faults) + j]] else distinct(unknown[j])[[1]]
    sort(unique(as_utf8(as.character(text[!is.na(text)]))), method = "radix")
  })
  if (!whole && length(unknown) > 0 && length(faults) > 0) {
    rows <- distinct(faults, "LIMIT", most_odd_rows)
  }
  list(
    faults = stats::setNames(rows[seq_along(faults)], names(faults)), unknown = texts, whole = whole
  )
}

# Reads the `texts` that SQL did not know as predict() does in memory. Gives the `levels` that some
# stand for, named by their texts, and the labels of the others, which are `unseen`.
read_found <- function(texts, input, known, blueprint) {
  if (length(texts) == 0) {
    return(list())
  }
  values <- typed_values(texts, input$type)
  known <- union(known, NA)
  one <- function(x) stats::setNames(list(x), input$name)
  blueprint[c("levels", "numbers", "label_column")] <- list(one(known), character(), NULL)
  rows <- encode_new(blueprint, new_data_frame(one(values), length(texts)), "missing", input$as.is)
  at <- as.integer(rows$factors[[1]])
  list(
    levels = stats::setNames(known[at], texts)[!is.na(at)],
    unseen = as.character(as_categories(values, input$as.is))[is.na(at)]
  )
}

refuse_numbers <- function(table, inputs, faults, counts) {
  first <- min(faults$number[faults$number > 0], Inf)
  if (first == Inf) {
    return(invisible())
  }
  input <- inputs[[first]]
  texts <- sort(as_utf8(as.character(faults$text[faults$number == first])), method = "radix")
  words <- texts[!is_plain_number(texts) & !texts %in% c("", "NaN", "nan", "-nan")]
  if (length(words) > 0) {
    # The other values tell a column of numbers with a slip from one of words.
    query <- paste("SELECT", sql_label(table$con, input$column), "FROM", table$from)
    others <- fetch_query(table, paste(query, "LIMIT", sampled_rows))[[1]]
    as_numbers(c(words, as.character(others)), input$name)
  } else if (counts) {
    fail("invalid_count", c(
      "Column {.val {input$name}} has a count that is missing, negative or infinite.",
      i = if ("" %in% texts) "If an empty cell means none, replace NULL with 0."
    ))
  } else if (any(is.infinite(as.numeric(texts)))) {
    fail("infinite", "Column {.val {input$name}} is infinite in some row.")
  }
  fail("not_numeric", "The database cannot read {some(texts)} in {.val {input$name}} as a number.")
}

# Once every answer is known, what is left is a missing answer, a class or a combination.
refuse_terms <- function(terms, inputs, unseen) {
  first <- min(unseen[unseen > 0], Inf)
  if (first == Inf) {
    return(invisible())
  }
  parts <- terms[[first]]
  classes <- inputs[[names(parts)[1]]]$classes
  if (length(parts) == 1 && all(levels(classes) %in% parts[[1]])) {
    fail_if_unseen(names(terms)[first], NA_character_)
  }
  fail_unseen_somewhere(names(terms)[first], "an answer")
}

fail_if_unseen <- function(name, levels) {
  if (length(levels) > 0) {
    what <- if (is.na(levels[1])) "a missing answer" else some(levels[1])
    fail_unseen_somewhere(name, what, levels[1])
  }
}

fail_unseen_somewhere <- function(name, what, level = NULL) {
  fail("unseen_level", c(
    "Variable {.val {name}} has {what} in some row, which the fit never saw.",
    i = "Recode it, or set {.code unseen = \"missing\"} to do without that answer."
  ), variable = name, level = level)
}

# DuckDB can hold an Arrow reader as a table, and the look at its rows would have used it up.
check_still_there <- function(table) {
  if (nrow(fetch_query(table, paste("SELECT 1 AS one FROM", table$from, "LIMIT 1"))) == 0) {
    fail("changed", c(
      "The rows were gone after one look at them, as those of an Arrow reader are.",
      i = "Call {.fn predict} on the reader itself, and then {.fn arrow::to_duckdb}."
    ))
  }
}
