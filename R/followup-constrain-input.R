# The formulas and the data of constrain(). Both readers give the encoded `data` of the variables,
# and what new_explanatory() makes of them.

# A design needs a response. This one holds the rows' numbers, by which they are then matched.
row_column <- ".row"

# The right-hand sides of `formula` and `given`, NULL for one without terms, and the `env` in which
# to look for what the data lack.
check_formulas <- function(formula, given) {
  right_side <- function(x, arg) {
    if (!inherits(x, "formula") || length(x) != 2) {
      fail("formula", c(
        "{.arg {arg}} must be a one-sided formula, such as {.code ~ a + b}.",
        i = "The columns of the fit are the response."
      ))
    }
    if ("Condition" %in% setdiff(all.names(x), all.vars(x))) {
      fail("formula", "Write {.code given = ~ z} in place of {.code Condition(z)}.")
    }
    if (!identical(x[[2]], 1)) x[[2]]
  }
  formulas <- list(
    asked = right_side(formula, "formula"), given = if (!is.null(given)) right_side(given, "given"),
    env = environment(formula) %||% globalenv()
  )
  if (is.null(formulas$asked) && is.null(formulas$given)) {
    fail("formula", "Neither {.arg formula} nor {.arg given} has a term.")
  }
  formulas
}

# The design of both formulas, with the names of the terms that are `given` and of those that the
# formula `asked` for by name. A dot stands for those of the columns `names` that do not name or
# weigh the rows.
explanatory_design <- function(fit, formulas, names) {
  used <- c(naming_names(fit), fit_input(fit)$weighting$column)
  design_of <- function(side) {
    formula <- stats::as.formula(call("~", as.name(row_column), side), formulas$env)
    if (!is.null(side)) new_design(formula, union(row_column, setdiff(names, used)))
  }
  sides <- without_empty(formulas[c("given", "asked")])
  design <- design_of(Reduce(function(a, b) call("+", a, call("(", b)), sides))
  among <- function(side) {
    own <- lapply(design_of(side)$terms, sort)
    names(design$terms)[lapply(design$terms, sort) %in% own]
  }
  design$given <- among(formulas$given)
  design$asked <- among(formulas$asked)
  if ("." %in% all.vars(formulas$asked)) design$asked <- setdiff(design$asked, design$given)
  design$explains <- !is.null(formulas$asked)
  design$terms <- design$terms[order(!names(design$terms) %in% design$given)]
  design
}

response_names <- function(fit) {
  model <- fit$model
  c(names(model$blueprint$levels), model$blueprint$numbers, model[["columns"]])
}

naming_names <- function(fit) c(fit$model$blueprint$label_column, fit_input(fit)$key$column)

read_explanatory <- function(fit, formulas, data, as.is) {
  if (is_counted(data)) {
    fail("input_type", c(
      "The rows of the fit are in memory, and those of {.arg data} cannot be matched to them.",
      i = "Give a data frame, or make the fit from the same lazy source or Burt table."
    ))
  }
  if (is_design(data)) data <- design_variables(data, "data")
  data <- data %||% with_input_levels(fit_data(fit), fit)
  if (is_sparse(data)) fail("argument", "{.arg data} is needed: the explanatory variables.")
  named <- clean_labels(c(all.vars(formulas$asked), all.vars(formulas$given)))
  read <- if (!"." %in% named) c(named, naming_names(fit))
  frame <- read_frame(data, as.is, arg = "data", cases = FALSE, read = read)
  rows <- fit_rows_in(frame, fit)
  names <- setdiff(names(frame$columns), noted(frame$log, "shapes"))
  if ("." %in% named) names <- setdiff(names, analysed_among(frame, rows, fit))
  design <- explanatory_design(fit, formulas, names)
  frame$columns[[row_column]] <- seq_len(frame$size)
  computed <- compute_variables(design, frame, formulas$env, matrices = TRUE)
  spread <- spread_matrices(computed$columns[-1], frame$size)
  matched <- list(columns = take_rows(spread$columns, rows), size = length(rows), log = frame$log)
  data <- inspect_data(
    with_fit_weights(matched, fit), "either", supplementary_rows(fit),
    keep = flatten(spread$parts[design$named]), keep_rows = TRUE, label_rows = FALSE,
    describing = TRUE, need_active = FALSE, arg = "data"
  )
  data <- fill_missing_numbers(label_missing_levels(data))
  explanatory <- new_explanatory(computed$design, spread$parts, data)
  explanatory$reordered <- is.unsorted(rows, na.rm = TRUE)
  list(data = data, explanatory = explanatory)
}

# For each row of the fit, supplementary ones included, its number in the `frame`.
fit_rows_in <- function(frame, fit) {
  frame$columns <- frame$columns[intersect(naming_names(fit), names(frame$columns))]
  frame$columns[[row_column]] <- seq_len(frame$size)
  match_rows(fit, frame)$columns[[row_column]]
}

# The columns of a `frame` that the fit analysed, whose `rows` these are. Two tables can both have
# a column V1, so numbers must have the fit's values as well as its name.
analysed_among <- function(frame, rows, fit) {
  names <- c(response_names(fit), rownames(fit[["col.sup"]]$coord))
  Filter(function(name) {
    own <- fit_data(fit)[, name]
    given <- take_values(frame$columns[[name]], rows)
    !is.numeric(own) || (is.numeric(given) && all(plain_numbers(given) == own, na.rm = TRUE))
  }, intersect(names, names(frame$columns)))
}

# A variable such as poly(x, 2) is a matrix. Gives plain `columns`, and for each variable the names
# of its `parts` among them.
spread_matrices <- function(variables, size) {
  parts <- Map(function(x, name) {
    if (!is.matrix(x)) {
      return(stats::setNames(list(x), name))
    }
    stats::setNames(matrix_columns(x), paste0(name, if (ncol(x) > 1) seq_len(ncol(x))))
  }, variables, names(variables))
  list(columns = check_columns(do.call(c, unname(parts)), size), parts = lapply(parts, names))
}

# Counts the fit's columns again, beside the explanatory ones. This also gives their `products`.
count_explanatory <- function(fit, formulas, data, as.is, route) {
  if (is.null(data)) {
    fail("no_rows", "This fit was made from counts: give their source again in {.arg data}.")
  }
  source <- reopen_source(fit, data, as.is, route)
  design <- explanatory_design(fit, formulas, setdiff(source$names, response_names(fit)))
  check_countable_design(design)
  design <- inputs_among(design, c(row_column, source$names))
  variables <- names(design$terms)
  blueprint <- fit$model$blueprint
  expect <- rep(NA, length(source$names))
  expect[source$names %in% names(blueprint$levels)] <- "categories"
  expect[source$names %in% blueprint$numbers] <- "numbers"
  counted <- encode_source(
    source, expect,
    sup.var = setdiff(variables, response_names(fit)), keep_constant = TRUE, label_rows = FALSE,
    keep = c(response_names(fit), intersect(variables, design$named)),
    keep_blank = TRUE, arg = "data"
  )
  data <- select_columns(counted, counted$names %in% variables)
  data$active[] <- TRUE
  data <- fill_missing_numbers(label_missing_levels(data))
  explanatory <- new_explanatory(design, as.list(stats::setNames(nm = variables)), data)
  list(
    data = data, explanatory = explanatory,
    products = counted_cross_products(fit, counted, explanatory$rows)
  )
}

# The source of `data`, under the weights of the fit and without the rows that it found empty.
reopen_source <- function(fit, data, as.is, route) {
  weighting <- fit_input(fit)$weighting
  type <- if (any(weighting$type == weight_types)) weighting$type else "auto"
  if (!is_burt(data)) data <- open_lazy(data, route)
  names <- if (is_burt(data)) counted_names(data) else data$names
  weight <- if (!is_burt(data)) weighting$column
  check_has_columns(names, c(response_names(fit), weight), "data")
  exact <- fit$model$blueprint$as.is
  if (is.character(exact)) exact <- intersect(exact, names)
  source <- open_source(data, join_as_is(check_as_is(as.is), exact), weight, type, "data")
  with_required(source, intersect(names, required_columns(fit_input(fit), names(fit_data(fit)))))
}
