# One way in. A method opens a source and encodes it. It then asks the encoded `data` for its
# cross_products(), and for its data_rows() if it has any. A source is one of:
#   rows    anything that read_frame() takes
#   counts  a Burt table, or a lazy source, which is counted when it is encoded

# Whether `x` can only be counted.
is_counted <- function(x) is_burt(x) || is_lazy(x)

# `...` goes to read_frame().
open_source <- function(X, as.is, row.w = NULL, weight.type = "auto", arg = "X", ...,
                        route = getOption("correspond.route", "auto"), weight_arg = "row.w") {
  route <- check_choice(route, routes)
  if (!is_counted(X)) {
    return(
      read_frame(X, as.is, row.w, arg, ..., weight_arg = weight_arg, weight.type = weight.type)
    )
  }
  weight.type <- check_choice(weight.type, weight_types)
  X <- if (is_lazy(X)) open_lazy(X, route) else burt(X, row.w, weight.type = weight.type)
  names <- if (is_burt(X)) counted_names(X) else X$names
  new_count_source(X, names, as.is, row.w, weight.type, weight_arg)
}

# The arguments are those of new_plan() and inspect_data(). `for_rows` lists the method's own, by
# name, that counts cannot serve; NULL stands for one that was not given.
encode_source <- function(source, expect, ind.sup = NULL, ..., need_active = TRUE, own = TRUE,
                          for_rows = list()) {
  if (has_rows(source)) {
    return(inspect_data(source, expect, ind.sup, ..., need_active = need_active, own = own))
  }
  check_no_row_arguments(c(list(ind.sup = ind.sup), for_rows))
  request <- new_plan(source, expect, NULL, ...)
  read <- if (is_burt(source$X)) {
    read_burt(source$X, request, source$log)
  } else {
    count_lazy(source$X, request, source$log)
  }
  encode_counts(read$counts, read$profile, read$plan, source$log, need_active)
}

# As count_lazy(), for a table that is counted already. Its notes were announced then, and new data
# are to be read as its rows were.
read_burt <- function(table, request, log) {
  read <- planned_columns(request)
  numeric <- read[needs_numbers(request$wanted[read])]
  if (length(numeric) > 0) {
    fail("no_rows", c(
      "{some(request$names[numeric])} cannot be read as numbers from a Burt table.",
      i = "Give the data themselves, in memory or as a lazy table."
    ))
  }
  if (!is.null(request$no_labels)) request$no_labels()
  input <- attr(table, "input")
  list2env(envir = log, list(
    exact = input$as.is %||% FALSE, labels = input$labels, notes = input$notes,
    announced = length(input$notes$kind), counted_type = input$weight.type
  ))
  counts <- burt_counts(table)
  if (!identical(request$names[read], counted_names(table))) {
    counts$table <- select_variables(counts$table, request$names[read])
  }
  list(counts = counts, profile = new_profile(), plan = plan_burt(table, input, request))
}

# The `design` of a formula, and the source of its variables as `frame`, the response first.
open_model <- function(formula, data, row.w, as.is, weight.type) {
  if (!is_counted(data)) {
    return(read_formula(formula, data, row.w, as.is, weight.type))
  }
  source <- open_source(data, as.is, row.w, weight.type)
  weight <- source$names[source$weight_column]
  design <- new_design(formula, setdiff(source$names, weight))
  check_countable_design(design)
  design <- inputs_among(design, source$names)
  source$names <- union(c(design$response, names(design$terms)), weight)
  source$weight_column <- match(weight, source$names)
  list(design = design, frame = with_required(source, design$response))
}

check_countable_design <- function(design) {
  derived <- c(names(design$code), names(design$terms)[lengths(design$terms) > 1])
  if (length(derived) > 0) {
    fail("no_rows", c(
      "{some(derived)} cannot be computed from counts.",
      i = "Make it a column before counting, and name that column in the formula."
    ))
  }
}

check_counted_response <- function(data) {
  if (!has_rows(data) && data$is_factor[[1]] && anyNA(data$levels[[1]])) {
    fail("missing_group", c(
      "Some rows have no {.val {names(data$levels)[1]}}, and cannot be taken out of the counts.",
      i = "Leave them out before counting."
    ))
  }
}

# A lazy source then passes over the rows that have none of these columns.
with_required <- function(source, names) {
  if (!is_burt(source$X)) source$X$required <- names
  source
}
