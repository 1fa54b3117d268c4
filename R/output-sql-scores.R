#' Score rows inside a database
#'
#' Writes a fit as an SQL expression, a sum of one `CASE` per variable, to put in a `SELECT` or a
#' view. It gives what `predict()` gives, and the database needs no R.
#'
#' Names and labels are quoted by the connection's driver. Columns are read by the rules of
#' [correspond-input]: `NULL` and blank text are missing, outer and no-break spaces are ignored,
#' and codes or logical values match whether they are stored as numbers or as text. Numbers are cut
#' at the fit's breaks, as the driver would give them to R. Labels are compared byte by byte,
#' whatever the collation. [correspond-lazy] lists the engines that are tested; any other gets
#' standard SQL, which trims plain spaces only. On a lazy table, `predict()` adds these expressions
#' as columns.
#'
#' @param fit A result of [DISQUAL()], or its [scorecard()] for scores on that scale.
#' @param con A 'DBI' connection, or a lazy table on one. It is used for quoting and for the
#'   dialect; nothing is sent to it. `NULL` gives standard SQL.
#' @param type A string: `"score"`; `"class"` for the label of the predicted group; or
#'   `"probability"` for the calibrated probabilities, with two groups that of the second.
#' @param unseen A string: what a category that the fit never saw gives. With `"null"` the result is
#'   `NULL`, where `predict()` would stop; `"missing"` gives it its variable's average points.
#' @param columns A list, named by variable, for those that the database holds differently: each a
#'   column name, or an expression made with [DBI::SQL()]. A term such as `log(x)` needs one, and so
#'   does a date, as days since 1970 (seconds for a time); `factor(x)` and `discretize(x)` do not.
#' @param ... Passed to methods.
#' @return A [DBI::SQL()] vector. It has one expression, except for the scores and probabilities
#'   of more than two groups, where it is named like the columns that `predict()` gives.
#' @examplesIf requireNamespace("RSQLite", quietly = TRUE)
#' fit <- DISQUAL(Survived ~ ., Titanic)
#' con <- DBI::dbConnect(RSQLite::SQLite())
#' DBI::dbWriteTable(con, "people", as.data.frame(Titanic)[c(3, 13, 16), 1:3])
#' score <- score_sql(scorecard(fit, digits = 0), con)
#' class <- score_sql(fit, con, "class")
#' DBI::dbGetQuery(con, paste("SELECT *,", score, "AS score,", class, "AS class FROM people"))
#' DBI::dbDisconnect(con)
#' @name score_sql
NULL

#' @export
score_sql.default <- function(fit, con = NULL, ...) {
  fail_argument("fit", "a fit or a scorecard that can be written as SQL", fit)
}

#' @rdname score_sql
#' @export
score_sql.correspond_disqual <- function(fit, con = NULL,
                                         type = c("score", "class", "probability"),
                                         unseen = c("null", "missing"), columns = NULL, ...) {
  fit <- check_fit(fit, "DISQUAL")
  type <- check_choice(type, c("score", "class", "probability"))
  by_group <- type == "class" && length(fit$prior) > 2
  points <- if (by_group) group_points(fit) else coef.correspond_disqual(fit)
  shares <- fit$points$n / sum(fit$groups)
  average <- sum_by_variable(points * shares, fit$points$variable)
  rule <- list(
    reader = fit$model$reader, groups = names(fit$prior), points = points,
    average = if (by_group) average else 0 * average, threshold = fit[["threshold"]],
    calibration = if (type == "probability") score_calibration(fit)
  )
  rule_sql(rule, con, type, unseen, columns, ...)
}

#' @rdname score_sql
#' @export
score_sql.correspond_scorecard <- function(fit, con = NULL,
                                           type = c("score", "class", "probability"),
                                           unseen = c("null", "missing"), columns = NULL, ...) {
  type <- check_choice(type, c("score", "class", "probability"))
  rule_sql(read_scorecard(fit), con, type, unseen, columns, ...)
}

# `rule` has the fields that read_scorecard() gives.
rule_sql <- function(rule, con, type, unseen, columns, ...) {
  warn_unused_arguments(...)
  con <- check_connection(con)
  strict <- check_choice(unseen, c("null", "missing")) == "null"
  inputs <- sql_inputs(con, rule$reader, columns)
  sum_of <- function(points, average) {
    otherwise <- if (strict) rep("NULL", length(average)) else sql_number(average)
    sql_points(con, rule$reader, inputs, points, otherwise)
  }
  if (type == "probability") {
    return(sql_probabilities(rule, sum_of))
  }
  totals <- as.character(Map(sum_of, matrix_columns(rule$points), matrix_columns(rule$average)))
  if (type == "score") {
    return(DBI::SQL(totals, names = if (length(rule$groups) > 2) colnames(rule$points)))
  }
  labels <- sql_string(con, rule$groups)
  if (length(labels) == 2) {
    tests <- paste(totals, c("<=", ">"), sql_number(rule$threshold))
    return(DBI::SQL(sql_when(tests, labels)))
  }
  DBI::SQL(sql_highest(con, totals, labels))
}

# A group's probability is 1 over the sum of every group's odds against it.
sql_probabilities <- function(rule, sum_of) {
  calibration <- cbind(0, rule$calibration %||% fail_uncalibrated(rule$groups))
  variable <- owners(rule$reader$blueprint$levels)
  odds_against <- function(h, g) {
    terms <- calibration[, h] - calibration[, g]
    points <- c(rule$points %*% terms[-1])
    log_odds <- paste0(
      "(", sql_number(terms[1]), " + ", sum_of(points, c(rule$average %*% terms[-1])), ")"
    )
    # Some engines stop when EXP() leaves the range of doubles.
    if (abs(terms[1]) + sum(tapply(abs(points), variable, max)) > 700) {
      tests <- paste(log_odds, c("> 700", "< -700"))
      log_odds <- paste(
        "CASE WHEN", tests[1], "THEN 700 WHEN", tests[2], "THEN -700 ELSE", log_odds, "END"
      )
    }
    paste0("EXP(", log_odds, ")")
  }
  groups <- seq_along(rule$groups)
  wanted <- if (length(groups) == 2) 2 else groups
  DBI::SQL(names = if (length(groups) > 2) rule$groups, vapply(wanted, function(g) {
    paste0("(1 / (1 + ", paste(vapply(groups[-g], odds_against, "", g), collapse = " + "), "))")
  }, ""))
}

# The sum over the terms of their `points`; a term gives its `otherwise` for an unseen category.
sql_points <- function(con, reader, inputs, points, otherwise) {
  levels <- reader$blueprint$levels
  values <- relist_like(sql_number(as.vector(points)), levels)
  sql_sum(vapply(seq_along(levels), function(j) {
    term <- names(levels)[j]
    parts <- reader$parts[[term]] %||% stats::setNames(levels[j], reader$design$terms[[term]])
    sql_term(con, inputs, parts, values[[j]], otherwise[j])
  }, ""))
}

# One CASE within another for each variable that a term crosses.
sql_term <- function(con, inputs, parts, values, otherwise) {
  input <- inputs[[names(parts)[1]]]
  levels <- unique(parts[[1]])
  if (length(parts) > 1) {
    members <- split(seq_along(values), match(parts[[1]], levels))
    values <- vapply(members, function(at) {
      sql_term(con, inputs, lapply(parts[-1], `[`, at), values[at], otherwise)
    }, "")
  }
  if (is.null(input$classes)) {
    sql_case(con, input$column, levels, values, otherwise, input$source)
  } else {
    sql_case_classes(con, input$column, input$classes, levels, values, otherwise, input$source)
  }
}

# Per variable: its `column` as SQL, its `source`, and its `classes` if it is cut.
sql_inputs <- function(con, reader, columns) {
  variables <- stats::setNames(nm = unique(flatten(reader$design$terms)))
  inputs <- lapply(variables, function(name) {
    input <- column_behind(reader$design$code[[name]], name)
    input$classes <- input$classes %||% reader$classes[[name]]
    input$source <- reader$sources[[name]]
    input
  })
  plain <- vapply(inputs, function(input) {
    !is.null(input$column) && !time_kind(attr(input$classes, "breaks")) %in% c("dates", "times")
  }, NA)
  lacking <- setdiff(variables[!plain], names(columns))
  if (length(lacking) > 0) {
    fail("no_sql", c(
      "Databases differ in how they would compute {some(lacking)}.",
      i = "Give its SQL in {.arg columns}; for a date, as days since 1970."
    ))
  }
  names <- vapply(variables, function(name) inputs[[name]]$column %||% name, "")
  Map(`[[<-`, inputs, "column", sql_columns(con, names, columns))
}

# The `column` that a variable's `code` only relabels or cuts into `classes`, if there is one.
column_behind <- function(code, name) {
  if (is.null(code)) {
    return(list(column = name))
  }
  call <- str2lang(code)
  if (length(call) < 2 || !is.name(call[[2]])) {
    return(list())
  }
  column <- as.character(call[[2]])
  if (rlang::is_call(call, "discretize", ns = "correspond")) {
    classes <- new_factor(integer(), eval(call$labels, baseenv()), TRUE)
    list(column = column, classes = `attr<-`(classes, "breaks", eval(call$breaks, baseenv())))
  } else if (rlang::is_call(call, c("factor", "as.factor", "ordered", "as.character"), n = 1)) {
    list(column = column)
  } else {
    list()
  }
}
