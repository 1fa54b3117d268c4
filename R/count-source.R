# One way in. A method opens a source and encodes it, and then asks the encoded `data` for its
# cross_products() and, if it has_rows(), its data_rows(). What lies behind is not its concern:
#   rows    anything that read_frame() takes
#   counts  a Burt table, or a lazy table that is counted where it lies

# The `columns` of a source of counts are empty; they give the names that users' numbers refer to.
open_source <- function(X, as.is, row.w = NULL, weight.type = "auto", arg = "X") {
  if (!is_counted(X)) {
    return(read_frame(X, as.is, row.w, arg, weight.type = weight.type))
  }
  columns <- lapply(stats::setNames(nm = counted_names(X)), function(name) logical())
  structure(class = "count_source", list(
    X = X, as.is = as.is, row.w = row.w, weight.type = check_choice(weight.type, weight_types),
    columns = columns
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
                                       quali.sup = NULL, sup.var = NULL, keep = NULL,
                                       keep_constant = FALSE, ..., for_rows = list()) {
  check_no_row_arguments(c(list(ind.sup = ind.sup, quanti.sup = quanti.sup), for_rows))
  names <- names(source$columns)
  extra <- names[c(check_selection(quali.sup, names), check_selection(sup.var, names))]
  kept <- names[check_selection(keep, names)]
  table <- burt(
    source$X,
    row.w = source$row.w, columns = source$chosen, as.is = source$as.is,
    weight.type = source$weight.type
  )
  if (!is.null(source$chosen)) table <- select_variables(table, source$chosen)
  burt_data(table, source$as.is, extra, kept, keep_constant)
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
  if (!is_burt(data)) source$X <- answered_rows(data, match(design$response, names))
  source$chosen <- c(design$response, names(design$terms))
  source$columns <- source$columns[source$chosen]
  list(design = design, frame = source)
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
  at <- burt_positions(data$levels[chosen], attr(data$table, "variables"))
  unname(data$table[at, at, drop = FALSE]) * (data$total / data$given_total)
}
