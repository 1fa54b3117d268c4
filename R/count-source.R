# One way in. A method opens a source and encodes it, and then asks the encoded `data` for its
# cross_products() and, if it has_rows(), its data_rows(). What lies behind is not its concern:
#   rows    anything that read_frame() takes
#   counts  a Burt table, or a lazy source, which is counted when it is encoded

# Whether `x` can only be counted.
is_counted <- function(x) is_burt(x) || is_lazy(x)

# The `columns` of a source of counts are empty; they give the names that users' numbers refer to.
# A method that can use the sums of `numbers` says so. `...` goes to read_frame().
open_source <- function(X, as.is, row.w = NULL, weight.type = "auto", arg = "X", ...,
                        route = getOption("correspond.route", "auto"), numbers = FALSE,
                        weight_arg = "row.w") {
  route <- check_choice(route, routes)
  if (!is_counted(X)) {
    return(
      read_frame(X, as.is, row.w, arg, ..., weight_arg = weight_arg, weight.type = weight.type)
    )
  }
  if (is_lazy(X)) X <- open_lazy(X, route)
  names <- if (is_burt(X)) counted_names(X) else X$names
  log <- new_log(as.is, names)
  log$weight.type <- check_choice(weight.type, weight_types)
  log$weight_arg <- weight_arg
  weight <- if (!is_burt(X) && !is.null(check_weight_column(row.w, weight_arg))) {
    check_selection(check_string(row.w, weight_arg), names, arg = weight_arg)
  }
  if (!is.null(weight)) log$weight_column <- names[weight]
  structure(class = "count_source", list(
    X = X, row.w = row.w, log = log, numbers = numbers, weight_column = weight,
    columns = lapply(stats::setNames(nm = names), function(name) logical())
  ))
}

has_rows <- function(x) !inherits(x, "count_source")

# The arguments are those of inspect_data(). `for_rows` lists the method's own, by name, that counts
# cannot serve; NULL stands for one that was not given.
encode_source <- function(source, expect, ..., for_rows = list()) UseMethod("encode_source")

#' @export
encode_source.default <- function(source, expect, ..., for_rows = list()) {
  inspect_data(source, expect, ...)
}

#' @export
encode_source.count_source <- function(source, expect, ind.sup = NULL, quanti.sup = NULL,
                                       quali.sup = NULL, sup.var = NULL, missing = "level",
                                       keep = NULL, keep_constant = FALSE, describing = FALSE,
                                       label_rows = TRUE, ..., for_rows = list()) {
  check_no_row_arguments(c(list(ind.sup = ind.sup), for_rows))
  names <- names(source$columns)
  roles <- column_roles(names, expect, quanti.sup, quali.sup, sup.var)
  keep <- check_selection(keep, names)
  reading <- list(
    names = names, expect = replace(roles$expect, source$weight_column, NA), keep = keep,
    claimed = which(!roles$active), weight = source$weight_column, describing = describing,
    label_rows = label_rows
  )
  counted <- count_source(source, reading)
  data <- counted_data(counted$table, counted[["border"]], source$log, missing)
  data <- with_counted_roles(data, names[!roles$active], if (isTRUE(counted$placed)) reading)
  finish_counted(data, names[keep], keep_constant)
}

# The Burt `table` of a source, and its `border` if it has numbers. Variables that are `placed` keep
# the positions that they have in the source.
count_source <- function(source, reading) {
  numeric <- reading$expect %in% c("numbers", "declared numbers")
  if (!is_burt(source$X) && (source$numbers || any(numeric))) {
    return(c(count_mixed(source$X, reading, source$log), placed = TRUE))
  }
  if (any(numeric)) {
    fail("no_rows", c(
      "{some(names(source$columns)[numeric])} cannot be read as numbers from a Burt table.",
      i = "Give the data themselves, in memory or as a lazy table."
    ))
  }
  log <- source$log
  table <- if (is_burt(source$X)) {
    burt(source$X, source$row.w, weight.type = log$weight.type)
  } else {
    lazy_burt(source$X, source$row.w, source$chosen, log$as.is, log$weight.type)
  }
  list(table = if (is.null(source$chosen)) table else select_variables(table, source$chosen))
}

# The `design` of a formula, and the source of its variables as `frame`, the response first.
open_model <- function(formula, data, row.w, as.is, weight.type) {
  if (!is_counted(data)) {
    return(read_formula(formula, data, row.w, as.is, weight.type))
  }
  source <- open_source(data, as.is, row.w, weight.type)
  names <- names(source$columns)
  design <- new_design(formula, setdiff(names, if (is_name(row.w)) clean_labels(row.w)))
  derived <- c(names(design$code), names(design$terms)[lengths(design$terms) > 1])
  if (length(derived) > 0) {
    fail("no_rows", c(
      "{some(derived)} cannot be computed from counts.",
      i = "Make it a column before counting, and name that column in the formula."
    ))
  }
  design <- settle_inputs(design, names)
  source <- with_required(source, design$response)
  source$chosen <- c(design$response, names(design$terms))
  source$columns <- source$columns[source$chosen]
  source$weight_column <- NULL
  list(design = design, frame = source)
}

check_counted_response <- function(data) {
  if (!has_rows(data) && anyNA(data$levels[[1]])) {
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

check_no_row_arguments <- function(arguments) {
  given <- names(Filter(length, arguments))
  if (length(given) > 0) {
    fail("no_rows", "{.arg {given}} need{?s/} the rows themselves, not just their counts.")
  }
}

# The weighted products of the `chosen` columns: every category, then every number less its mean.
cross_products <- function(data, chosen = data$active) UseMethod("cross_products")

#' @export
cross_products.default <- function(data, chosen = data$active) {
  means <- data$moments$mean[chosen[!data$is_factor]]
  core_cross_products(data_rows(data, chosen), as.double(means), runtime("Counting"))
}

#' @export
cross_products.count_source <- function(data, chosen = data$active) {
  chosen <- rep_len(chosen, length(data$columns))
  at <- counted_categories(data, chosen)
  cells <- unname(data$table[at, at, drop = FALSE]) * (data$total / data$given_total)
  numbers <- names(data$columns)[chosen & !data$is_factor]
  if (length(numbers) == 0) {
    return(cells)
  }
  sides <- category_terms(data, chosen, "d", numbers)
  rbind(cbind(cells, sides), cbind(t(sides), crossed_terms(data, "d", numbers, "d", numbers)))
}
