# A formula to columns for the encoder, and the same again on new data.
#
# A `design` is plain data:
#   response   the name of the response variable
#   terms      per predictor, the names of the variables it crosses (one for a main effect)
#   code       per variable that is an expression, its text; other variables are columns
#   inputs     per variable, the columns it reads, named by the symbols that stand for them
#   constants  the values of the other symbols in the expressions
#   named      the variables that the formula spells out, as opposed to those that `.` brings in

# Gives `design` and `frame`; see as_frame(). The frame has one column per variable, the response
# first; the rows' `weights`; and the numbers of the rows that are `totals`.
read_formula <- function(formula, data, row.w = NULL, as.is = FALSE, weight.type = NULL) {
  variables <- function(names) setdiff(names, if (is_name(row.w)) clean_labels(row.w))
  read <- if (is.data.frame(data)) {
    flatten(new_design(formula, variables(usable_names(names(data), length(data), "V")))$inputs)
  }
  frame <- read_frame(data, as.is, row.w, "data", read = read, weight.type = weight.type)
  technical <- setdiff(names(frame$columns)[frame$design_columns], all.vars(formula))
  others <- setdiff(names(frame$columns), c(technical, noted(frame$log, "shapes")))
  design <- new_design(formula, variables(others))
  if ("." %in% all.vars(formula)) note(frame$log, "design_column", technical)
  used <- which(names(frame$columns) %in% flatten(design$inputs))
  request <- new_plan(frame, replace(rep(NA, length(frame$columns)), used, "either"), arg = "data")
  plan <- decide_and_note(profile_frame(frame), request, frame$log, c("total_rows", "total_levels"))
  frame$totals <- union(plan$rows, filtered_rows(frame$columns, plan$filters))
  frame$weights <- frame_weights(frame, unused = c(frame$totals, blank_rows(frame$columns[used])))
  frame[c("row.w", "weight_column", "design_columns", "cluster_columns")] <- NULL
  env <- environment(formula) %||% globalenv()
  computed <- compute_variables(design, frame, env)
  frame$columns <- computed$columns
  list(design = computed$design, frame = frame)
}

# The `columns` of the variables on the rows of `frame`, and the `design` that gives the same on
# new data. What the frame lacks is looked up from `env`. With `matrices` a variable may be one.
compute_variables <- function(design, frame, env, matrices = FALSE) {
  for (symbol in outside_symbols(design, names(frame$columns))) {
    value <- get0(symbol, env)
    if (is.null(value) || !is.atomic(value)) next
    if (length(value) == frame$size && frame$size > 1) {
      frame$columns[[clean_labels(symbol)]] <- value
    } else {
      design$constants[[symbol]] <- value
    }
  }
  design <- inputs_among(design, names(frame$columns))
  columns <- evaluate_variables(design, frame, env)
  for (name in names(design$code)) {
    design$code[[name]] <- frozen_code(design, name, frame, columns[[name]], env)
  }
  plain <- !(matrices & vapply(columns, is.matrix, NA))
  columns[plain] <- check_columns(columns[plain], frame$size)
  check_rowwise(design, frame, columns, env)
  list(design = design, columns = columns)
}

# The design of a formula over columns called `names`, before any row is seen.
new_design <- function(formula, names) {
  if (!inherits(formula, "formula") || length(formula) != 3) {
    fail_argument("formula", "a formula with a response, such as y ~ a + b", formula)
  }
  blank <- new_data_frame(
    stats::setNames(rep(list(logical()), length(names)), as_native(names)), 0L
  )
  parsed <- tryCatch(
    suppressWarnings(stats::terms(formula, data = blank)),
    error = function(error) fail("formula", "{.arg formula} is not a valid model.", parent = error)
  )
  if (!is.null(attr(parsed, "offset"))) fail("formula", "{.arg formula} cannot have an offset.")
  if (attr(parsed, "intercept") == 0) fail("formula", "{.arg formula} cannot drop the intercept.")
  calls <- as.list(attr(parsed, "variables"))[-1]
  spell <- function(call) if (is.name(call)) as.character(call) else deparse1(call)
  variables <- usable_names(vapply(calls, spell, ""), length(calls))
  crossing <- attr(parsed, "factors")
  terms <- lapply(seq_along(attr(parsed, "term.labels")), function(j) variables[crossing[, j] > 0])
  terms <- Filter(function(term) !variables[1] %in% term, terms)
  if (length(terms) == 0) fail("formula", "{.arg formula} has no predictor.")
  names(terms) <- unique_labels(c(variables[1], vapply(terms, paste, "", collapse = ":")))[-1]

  names(calls) <- variables
  symbols <- lapply(calls, all.vars)
  spelled <- vapply(symbols, function(x) all(x %in% all.vars(formula)), NA)
  used <- variables %in% c(variables[1], flatten(terms))
  unknown <- setdiff(clean_labels(flatten(symbols[!used])), names)
  if (length(unknown) > 0) fail_unknown_column(unknown)
  list(
    response = variables[1], terms = terms,
    code = lapply(Filter(Negate(is.name), calls[used]), code_text),
    inputs = lapply(symbols[used], function(x) stats::setNames(clean_labels(x), x)),
    constants = list(), named = variables[used & spelled]
  )
}

# Each term as a formula spells it.
formula_terms <- function(design, terms = design$terms) {
  spell <- function(name) {
    if (name %in% names(design$code)) name else deparse1(as.name(as_native(name)), backtick = TRUE)
  }
  vapply(unname(terms), function(names) paste(vapply(names, spell, ""), collapse = ":"), "")
}

# The model that was fitted, with `.` written out.
design_formula <- function(design) {
  response <- str2lang(formula_terms(design, design$response))
  stats::reformulate(formula_terms(design), response, env = globalenv())
}

code_text <- function(call) {
  control <- c("keepNA", "keepInteger", "niceNames", "showAttributes", "digits17")
  deparse1(call, "\n", control = control)
}

fail_unknown_column <- function(names) {
  fail("missing_column", "{.arg data} lacks column {some(names)}, which the formula uses.")
}

outside_symbols <- function(design, names) {
  inputs <- unlist(unname(design$inputs))
  unique(names(inputs)[!inputs %in% names])
}

# An expression may also name functions and constants, which new data need not have.
inputs_among <- function(design, names) {
  bare <- setdiff(names(design$inputs), names(design$code))
  absent <- setdiff(flatten(design$inputs[bare]), names)
  if (length(absent) > 0) fail_unknown_column(absent)
  design$inputs <- lapply(design$inputs, function(inputs) inputs[inputs %in% names])
  design
}

evaluate_variables <- function(design, frame, env, variables = names(design$inputs)) {
  lapply(stats::setNames(nm = variables), function(name) {
    inputs <- design$inputs[[name]]
    if (is.null(design$code[[name]])) {
      return(frame$columns[[inputs]])
    }
    known <- c(stats::setNames(frame$columns[inputs], names(inputs)), design$constants)
    value <- tryCatch(eval(str2lang(design$code[[name]]), known, env), error = function(error) {
      fail("formula", "Cannot compute {.code {name}} from the data.", parent = error)
    })
    if (inherits(value, "AsIs")) class(value) <- setdiff(oldClass(value), "AsIs")
    value
  })
}

# Forgets the predictors that the encoder left out, so that new data need not have them.
keep_terms <- function(design, kept) {
  design$terms <- design$terms[names(design$terms) %in% kept]
  used <- c(design$response, flatten(design$terms))
  design$code <- design$code[names(design$code) %in% used]
  design$inputs <- design$inputs[names(design$inputs) %in% used]
  design$named <- intersect(design$named, used)
  design
}

# The rows of a read_formula() frame that cannot be fitted: totals, and those without a response.
unfitted_rows <- function(frame) {
  y <- frame$columns[[1]]
  exact <- is_as_is(frame$log$exact, names(frame$columns)[1]) && is_text(y)
  missing <- if (exact) is.na else is_blank
  absent <- if (has_blanks(y)) which(missing(y))
  if (length(absent) < frame$size) note_rows(frame, "no_response", setdiff(absent, frame$totals))
  sort(union(absent, frame$totals))
}

# The frame of read_formula() for new data. Functions are looked up from `env`, which a predict()
# method sets to its parent.frame().
replay_formula <- function(design, newdata, env, log = new_log(FALSE), response = FALSE) {
  variables <- unique(c(if (response) design$response, flatten(design$terms)))
  read <- unique(flatten(design$inputs[variables]))
  frame <- new_frame(newdata, read)
  frame$columns <- check_columns(evaluate_variables(design, frame, env, variables), frame$size)
  frame$log <- log
  frame
}
