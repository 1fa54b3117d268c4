# The projection of rows on the axes of a fit, as SQL.

# A row's leading coordinates times each column of `directions`.
sql_projections <- function(fit, con, directions, unseen, columns) {
  strict <- check_choice(unseen, c("null", "missing")) == "null"
  model <- fit$model
  if (!is.null(model$blueprint[["tables"]])) {
    reason <- "SQL cannot place rows in an MFA that has active groups of counts."
    fail_unsupported("score_sql", reason, "no_sql")
  }
  if (!fit_method(fit)$projector %in% c("columns", "profile")) {
    reason <- paste0("SQL cannot place rows in a ", fit_method(fit)$name, ". Use predict() in R.")
    fail_unsupported("score_sql", reason, "no_sql")
  }
  along <- function(vectors) vectors[, seq_len(nrow(directions)), drop = FALSE] %*% directions
  if (has_counts(fit)) {
    inputs <- sql_columns(con, model$columns, columns)
    return(apply(along(model$standard), 2, sql_profile, con, inputs, model$centre))
  }
  inputs <- sql_columns(con, c(names(model$blueprint$levels), model$blueprint$numbers), columns)
  apply(along(model$vectors * model$scale), 2, sql_centred_sum, con, inputs, model, strict)
}

sql_centred_sum <- function(loadings, con, inputs, model, strict) {
  blueprint <- model$blueprint
  owner <- owners(blueprint$levels)
  otherwise <- if (strict) "NULL" else "0"
  factors <- Map(function(name, levels) {
    at <- which(owner == name)
    silent <- setdiff(c(blueprint$ignored[[name]], if (!blueprint$missing_is_level) NA), levels)
    values <- c(loadings[at] - sum(model$centre[at] * loadings[at]), numeric(length(silent)))
    source <- list(as.is = blueprint$as.is)
    sql_case(con, inputs[[name]], c(levels, silent), sql_number(values), otherwise, source)
  }, names(blueprint$levels), blueprint$levels)
  numbers <- Map(function(column, at) {
    deviation <- paste0("(", sql_value(con, column), " - ", sql_number(model$centre[at]), ")")
    sql_when(sql_is_missing(con, column), "0", paste(deviation, "*", sql_number(loadings[at])))
  }, inputs[blueprint$numbers], length(owner) + seq_along(blueprint$numbers))
  sql_sum(flatten(c(factors, numbers)))
}

# An empty row sits at the centre.
sql_profile <- function(standard, con, inputs, centre) {
  counts <- sql_value(con, inputs)
  weighted <- sql_sum(paste(counts, "*", sql_number(standard - sum(centre * standard))))
  sql_when(paste(sql_sum(counts), "= 0"), "0", paste(weighted, "/", sql_sum(counts)))
}
