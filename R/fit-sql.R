# The projection of rows on the axes of a fit, as SQL.

# A row's leading coordinates times each column of `directions`, or what `finish` makes of that SQL.
sql_projections <- function(fit, target, directions, unseen, columns = NULL, finish = identity) {
  strict <- check_choice(unseen, c("null", "missing")) == "null"
  model <- fit$model
  if (!is.null(model$blueprint[["tables"]])) {
    reason <- "SQL cannot place rows in an MFA that has active groups of counts."
    fail_unsupported("score_sql", reason, "no_sql")
  }
  if (!fit_method(fit)$projector %in% c("columns", "profile")) {
    is_partial <- fit_method(fit)$projector == "residual"
    what <- if (is_partial) "fit that has given terms" else fit_method(fit)$name
    reason <- paste0("SQL cannot place rows in a ", what, ". Use predict() in R.")
    fail_unsupported("score_sql", reason, "no_sql")
  }
  along <- function(vectors) vectors[, seq_len(nrow(directions)), drop = FALSE] %*% directions
  if (has_counts(fit)) {
    inputs <- sql_inputs(target, stats::setNames(nm = model$columns), NULL, columns)
    check_sql_rows(target, inputs, NULL, numbers = model$columns, counts = TRUE)
    return(finish(apply(along(model$standard), 2, sql_profile, target$con, inputs, model$centre)))
  }
  blueprint <- model$blueprint
  variables <- stats::setNames(nm = c(names(blueprint$levels), blueprint$numbers))
  # Answers that the fit ignores are known too, and add nothing.
  known <- Map(function(name, levels) {
    union(levels, c(blueprint$ignored[[name]], if (!blueprint$missing_is_level) NA))
  }, names(blueprint$levels), blueprint$levels)
  terms <- lapply(stats::setNames(nm = names(known)), function(name) known[name])
  inputs <- sql_inputs(target, variables, blueprint, columns)
  inputs <- check_sql_rows(target, inputs, blueprint, terms, strict, blueprint$numbers)

  loadings <- along(model$vectors * model$scale)
  sql <- finish(apply(loadings, 2, sql_centred_sum, target$con, inputs, known, model, strict))
  if (!strict || all(vapply(known, anyNA, NA))) {
    return(sql)
  }
  unanswered <- which(is.na(flatten(blueprint$levels)))
  blank <- apply(loadings, 2, function(x) sum(flatten(category_shifts(x, model))[unanswered]))
  is_blank <- sql_is_blank(target$con, inputs, blueprint$numbers)
  or_if_blank(sql, is_blank, finish(sql_number(blank)))
}

# By variable, what each of its levels adds to a coordinate.
category_shifts <- function(loadings, model) {
  levels <- model$blueprint$levels
  lapply(relist_like(seq_len(sum(lengths(levels))), levels), function(at) {
    loadings[at] - sum(model$centre[at] * loadings[at])
  })
}

sql_centred_sum <- function(loadings, con, inputs, known, model, strict) {
  factors <- Map(function(input, levels, shifts) {
    values <- c(shifts, numeric(length(levels) - length(shifts)))
    sql_case(con, input, levels, sql_number(values), if (strict) "NULL" else "0")
  }, inputs[names(known)], known, category_shifts(loadings, model))
  names <- model$blueprint$numbers
  numbers <- Map(function(input, at) {
    deviation <- paste0("(", input_value(con, input), " - ", sql_number(model$centre[at]), ")")
    sql_when(input_missing(con, input), "0", paste(deviation, "*", sql_number(loadings[at])))
  }, inputs[names], sum(lengths(model$blueprint$levels)) + seq_along(names))
  sql_sum(flatten(c(factors, numbers)))
}

# An empty row sits at the centre.
sql_profile <- function(standard, con, inputs, centre) {
  counts <- vapply(inputs, input_value, "", con = con)
  weighted <- sql_sum(paste(counts, "*", sql_number(standard - sum(centre * standard))))
  sql_when(paste(sql_sum(counts), "= 0"), "0", paste(weighted, "/", sql_sum(counts)))
}
