# The terms of a constrained analysis as columns for the core. A term of factors alone is one factor
# of all their cells, so no indicator is built, and redundant categories drop out in the regression.

# What a fit keeps of its explanatory variables, which are encoded in `data`:
#   design     the terms, the given ones first; see explanatory_design()
#   parts      for each variable, the names of its columns
#   blueprint  how to read them in new data, and the `means` that stand for missing numbers
#   labels     the labels of each factor's levels
#   cells      for each term that crosses factors, the combinations that occur
#   rows       the terms on the active rows; see term_rows(). From counts there are no rows.
#   reordered  whether the data's rows came in another order than the fit's
new_explanatory <- function(design, parts, data) {
  is_read <- function(variables) all(flatten(parts[variables]) %in% data$names)
  design <- keep_terms(design, names(Filter(is_read, design$terms)))
  if (length(design$terms) == 0) fail("no_data", "No explanatory variable varies.")
  variables <- data_rows(data) %||% {
    columns <- unclass(stored_table(data))
    new_rows(0, columns[data$is_factor], columns[!data$is_factor])
  }
  explanatory <- list(
    design = design, parts = parts, blueprint = new_blueprint(data), means = data$moments$mean,
    labels = lapply(variables$factors, levels), reordered = FALSE
  )
  explanatory$cells <- without_empty(lapply(design$terms, function(term) {
    factors <- variables$factors[intersect(term, names(variables$factors))]
    if (length(factors) > 1) levels(cross_factors(factors))
  }))
  explanatory$rows <- term_rows(explanatory, variables)
  explanatory
}

# Rows for the core, from rows of the `variables`. They also have the `term` of each column.
term_rows <- function(explanatory, variables, terms = names(explanatory$design$terms)) {
  made <- lapply(stats::setNames(nm = terms), columns_of_term, explanatory, variables)
  factors <- Filter(is.factor, made)
  numbers <- made[!names(made) %in% names(factors)]
  columns <- as.list(do.call(c, unname(numbers)))
  rows <- new_rows(variables$size, factors, columns, variables$weights)
  rows$term <- c(rep(names(factors), level_counts(rows)), rep(names(numbers), lengths(numbers)))
  rows
}

# One factor, or a named list of numbers.
columns_of_term <- function(name, explanatory, variables) {
  term <- explanatory$design$terms[[name]]
  factors <- variables$factors[intersect(term, names(variables$factors))]
  factors <- Map(new_factor, lapply(factors, as.integer), explanatory$labels[names(factors)])
  cell <- if (length(factors) == 1) {
    factors[[1]]
  } else if (length(factors) > 1) {
    crossed <- cross_factors(factors)
    cells <- explanatory$cells[[name]]
    new_factor(match(levels(crossed), cells)[as.integer(crossed)], cells)
  }
  numbers <- lapply(explanatory$parts[setdiff(term, names(factors))], function(columns) {
    variables$numbers[columns]
  })
  if (length(numbers) == 0) {
    return(cell)
  }
  check_cells(variables$size, prod(lengths(numbers), max(1, nlevels(cell))), "An interaction")
  if (!is.null(cell)) {
    indicators <- lapply(seq_along(levels(cell)), function(k) as.double(as.integer(cell) == k))
    numbers <- c(numbers, list(stats::setNames(indicators, levels(cell))))
  }
  Reduce(multiply_columns, numbers)
}

# Every column of one named list times every column of another.
multiply_columns <- function(a, b) {
  pairs <- expand.grid(a = seq_along(a), b = seq_along(b))
  products <- Map(`*`, a[pairs$a], b[pairs$b])
  stats::setNames(products, paste(names(a)[pairs$a], names(b)[pairs$b], sep = ":"))
}

# The same rows for these `terms` in `newdata`. Functions are looked up from `env`.
replay_terms <- function(explanatory, terms, newdata, unseen, as.is, env) {
  design <- keep_terms(explanatory$design, terms)
  frame <- new_frame(newdata, term_inputs(explanatory, terms))
  values <- evaluate_variables(design, frame, env, unique(flatten(design$terms)))
  frame$columns <- spread_matrices(values, frame$size)$columns
  blueprint <- explanatory$blueprint
  blueprint$levels <- blueprint$levels[names(blueprint$levels) %in% names(frame$columns)]
  blueprint$numbers <- intersect(blueprint$numbers, names(frame$columns))
  variables <- encode_new(blueprint, as_data_frame(frame), unseen, as.is)
  fill <- function(x, mean) replace(x, is.na(x), mean)
  variables$numbers <- Map(fill, variables$numbers, explanatory$means[blueprint$numbers])
  rows <- term_rows(explanatory, variables, terms)
  if (unseen == "error") check_cells_seen(rows, variables)
  c(rows, variables["labels"])
}

# The columns of the data that these `terms` read.
term_inputs <- function(explanatory, terms) {
  design <- explanatory$design
  unique(flatten(design$inputs[flatten(design$terms[terms])]))
}

# A term has no value where its factors all have one, but in a combination that is new.
check_cells_seen <- function(rows, variables) {
  lacking <- function(columns) Reduce(`|`, lapply(columns, is.na), logical(rows$size))
  novel <- lacking(c(rows$factors, rows$numbers)) & !lacking(variables$factors)
  if (any(novel)) {
    fail("unseen_level", c(
      "Row {some(variables$labels[novel])} has a combination of levels that the fit never saw.",
      i = "Recode it, or set {.code unseen = \"missing\"} to do without that interaction."
    ))
  }
}

# The centred columns of the terms' `rows` times the `coefficients` of a regression on all terms.
term_scores <- function(rows, regression, coefficients) {
  own <- regression$term %in% rows$term
  model <- list(
    centre = regression$centre[own], scale = rep(1, sum(own)),
    vectors = coefficients[own, , drop = FALSE]
  )
  check_cells(rows$size, ncol(coefficients), "The explanatory columns")
  core_project_rows(rows, model, FALSE, FALSE, 0, NULL, runtime())$coord
}
