#' Score rows inside a database
#'
#' Writes a fit as an SQL expression, a sum of one `CASE` per variable, to put in a `SELECT` or a
#' view. It gives what `predict()` gives, and the database needs no R.
#'
#' Names and labels are quoted by the connection's driver. Columns are read by the rules of
#' [correspond-input]: `NULL` and blank text are missing, outer and no-break spaces are ignored,
#' and codes or logical values match whether they are stored as numbers or as text. A labelled
#' column may hold its labels or its codes. Labels are compared byte by byte, whatever the
#' collation, with the spellings that the fit met. Numbers are those that the driver would give to
#' R, in the fit's units, and text that is no number gives `NULL`. [correspond-lazy] lists the
#' engines that are tested; any other gets standard SQL, which trims plain spaces only.
#'
#' On a lazy table, `predict()` checks the rows and then adds these expressions as columns.
#'
#' @param fit A result of [DISQUAL()], or its [scorecard()] for scores on that scale.
#' @param con A 'DBI' connection, or a lazy table on one; `NULL` gives standard SQL. Nothing is sent
#'   to a connection, and a date, time or duration is taken to be stored as one. A lazy table is
#'   asked for its columns' types.
#' @param type A string: `"score"`; `"class"` for the label of the predicted group;
#'   `"probability"` for the calibrated probabilities, with two groups that of the second; or, for a
#'   fit, `"posterior"`.
#' @param unseen A string: what a category that the fit never saw gives. With `"null"` the result is
#'   `NULL`, where `predict()` would stop; `"missing"` gives it its variable's average points.
#' @param columns A list, named by variable, for those that the database holds differently: each a
#'   column name, or an expression made with [DBI::SQL()]. A term such as `log(x)` needs one;
#'   `factor(x)` and `discretize(x)` do not. An expression gives a date as days since 1970, and a
#'   time as seconds.
#' @param ... Passed to methods.
#' @return A [DBI::SQL()] vector. It has one expression, except for posteriors and for the scores
#'   and probabilities of more than two groups, which are named like the columns of `predict()`.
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
                                         type = c("score", "class", "probability", "posterior"),
                                         unseen = c("null", "missing"), columns = NULL, ...) {
  fit <- check_fit(fit, "DISQUAL")
  type <- check_choice(type, c("score", "class", "probability", "posterior"))
  by_group <- type == "class" && length(fit$prior) > 2
  points <- if (by_group) group_points(fit) else coef.correspond_disqual(fit)
  shares <- fit$points$n / sum(fit$groups)
  average <- sum_by_variable(points * shares, fit$points$variable)
  rule <- list(
    reader = fit$model$reader, groups = names(fit$prior), points = points,
    average = if (by_group) average else 0 * average, threshold = fit[["threshold"]],
    calibration = switch(type,
      probability = score_calibration(fit),
      posterior = do.call(rbind, odds_terms(fit$centres, fit$prior)[c("intercepts", "slopes")])
    )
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
  target <- as_sql_target(con)
  con <- target$con
  strict <- check_choice(unseen, c("null", "missing")) == "null"
  terms <- term_parts(rule$reader)
  inputs <- rule_inputs(target, rule$reader, columns)
  inputs <- check_sql_rows(target, inputs, rule$reader$blueprint, terms, strict)
  levels <- rule$reader$blueprint$levels
  by_term <- function(points) relist_like(sql_number(as.vector(points)), levels)
  # ClickHouse has no type that holds both a sum of whole points and a fraction.
  add_up <- function(points) {
    if (sql_engine(con) == "clickhouse") sql_double(con, sql_sum(points)) else sql_sum(points)
  }

  sql <- rule_results(rule, con, type, function(points, average) {
    otherwise <- if (strict) "NULL" else sql_number(average)
    add_up(flatten(Map(sql_term, list(con), list(inputs), terms, by_term(points), otherwise)))
  })
  # Each term's level for a row without any answer, if it has one.
  unanswered <- vapply(terms, function(parts) match(TRUE, Reduce(`&`, lapply(parts, is.na))), 1L)
  if (strict && anyNA(unanswered)) {
    blank <- rule_results(rule, con, type, function(points, average) {
      own <- flatten(Map(`[`, by_term(points), unanswered))
      add_up(ifelse(is.na(own), sql_number(average), own))
    })
    sql <- or_if_blank(sql, sql_is_blank(con, inputs), blank)
  }
  DBI::SQL(sql, names = names(sql))
}

# The SQL of one `type` of result. `sum_of(points, average)` gives that of a sum over the terms.
rule_results <- function(rule, con, type, sum_of) {
  if (type %in% c("probability", "posterior")) {
    return(sql_probabilities(rule, sum_of, every = type == "posterior" || length(rule$groups) > 2))
  }
  totals <- as.character(Map(sum_of, matrix_columns(rule$points), matrix_columns(rule$average)))
  if (type == "score") {
    return(stats::setNames(totals, if (length(rule$groups) > 2) colnames(rule$points)))
  }
  labels <- sql_string(con, rule$groups)
  if (length(labels) == 2) {
    sides <- if (favours_first(rule)) c(">=", "<") else c("<=", ">")
    return(sql_when(paste(totals, sides, sql_number(card_threshold(rule))), labels))
  }
  sql_highest(con, totals, labels)
}

# A group's probability is 1 over the sum of every group's odds against it. Unless that of `every`
# group is wanted, it is the second's.
sql_probabilities <- function(rule, sum_of, every) {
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
  vapply(if (every) stats::setNames(groups, rule$groups) else 2, function(g) {
    paste0("(1 / (1 + ", paste(vapply(groups[-g], odds_against, "", g), collapse = " + "), "))")
  }, "")
}

# By term, the answers of its variables that make up each of its levels.
term_parts <- function(reader) {
  levels <- reader$blueprint$levels
  lapply(stats::setNames(nm = names(levels)), function(term) {
    reader$parts[[term]] %||% stats::setNames(levels[term], reader$design$terms[[term]])
  })
}

rule_inputs <- function(target, reader, columns) {
  variables <- stats::setNames(nm = unique(flatten(reader$design$terms)))
  behind <- lapply(variables, function(name) column_behind(reader$design$code[[name]], name))
  plain <- vapply(behind, function(x) !is.null(x$column), NA)
  lacking <- setdiff(variables[!plain], names(columns))
  if (length(lacking) > 0) {
    fail("no_sql", c(
      "Databases differ in how they would compute {some(lacking)}.",
      i = "Give its SQL in the {.arg columns} of {.fn score_sql}."
    ))
  }
  sql_inputs(
    target, vapply(variables, function(name) behind[[name]]$column %||% name, ""),
    reader$blueprint, columns, reader$sources,
    lapply(variables, function(name) behind[[name]]$classes %||% reader$classes[[name]])
  )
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
    given <- lapply(as.list(call)[c("breaks", "labels", "special")], eval, baseenv())
    special <- if (!isFALSE(given$special)) given$special
    list(column = column, classes = new_classes(given$breaks, given$labels, special))
  } else if (rlang::is_call(call, c("factor", "as.factor", "ordered", "as.character"), n = 1)) {
    list(column = column)
  } else {
    list()
  }
}
