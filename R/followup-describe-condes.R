#' Describe a numeric variable by the other variables
#'
#' Finds the numeric variables that are correlated with it, the categorical variables that explain
#' its variance, and the categories in which it is high or low.
#'
#' With total weight \eqn{W}, a correlation has a two-sided t test on \eqn{W - 2} degrees of
#' freedom, over the rows that have both values. A categorical variable with \eqn{K} levels has the
#' F test of a one-way analysis of variance on \eqn{K - 1} and \eqn{W - K} degrees of freedom. A
#' category's `Estimate` is its mean less the unweighted mean of its variable's category means; its
#' p-value tests whether the category differs from all other rows.
#'
#' Rows that lack the described variable are left out. Missing answers to a categorical variable are
#' the category `NA`. Weights, identifiers and constant columns are treated as in [catdes()].
#'
#' @param donnee A data frame or matrix (see [correspond-input]), or data that are not in memory
#'   (see [correspond-lazy]).
#' @param num.var A column number or name: the numeric variable to describe.
#' @param weights Numeric weights, one per row, or the name of their column.
#' @inheritParams catdes
#' @return A list of class `c("correspond_condes", "condes", "list")`. A section with nothing to
#'   report is absent.
#' * `quanti`: a data frame of `correlation`, `p.value` and the number `n` of rows used.
#' * `quali`: a matrix of `R2`, the share of variance explained, and `p.value`.
#' * `category`: a matrix of `Estimate` and `p.value`.
#' * `call`: the arguments, with the data as they were read in `X`.
#' @seealso [dimdesc()] does this for the axes of a fit.
#' @examples
#' condes(iris, "Sepal.Length")
#' @export
condes <- function(donnee, num.var, weights = NULL, proba = 0.05,
                   as.is = getOption("correspond.as.is", FALSE),
                   weight.type = c("auto", "frequency", "sampling"),
                   route = getOption("correspond.route", "auto")) {
  check_required()
  rule <- reporting_rule(proba)
  frame <- open_source(
    donnee, as.is, weights, weight.type, "donnee", route = route, weight_arg = "weights"
  )
  column <- check_one_column(num.var, column_names(frame), weights)
  subject <- column_names(frame)[column]
  data <- if (has_rows(frame)) {
    encode_with_subject(frame, column)
  } else {
    encode_described(with_required(frame, subject), quanti.sup = column, keep = column)
  }
  if (data$moments$variance[[subject]] == 0) {
    fail("no_data", "Column {.val {subject}} is constant, so nothing can describe it.")
  }
  kept <- described_rows(data)
  result <- describe_numbers(data, unclass(kept$X %||% stored_table(data))[subject], rule)[[1]]
  result$call <- c(
    list(num.var = unname(which(!data$active)), proba = proba), kept[c("weights", "X")]
  )
  with_notes(result, input_record(data))
}

# Rows that lack the described `column` become supplementary.
encode_with_subject <- function(frame, column) {
  subject <- names(frame$columns)[column]
  advice <- c(i = "Describe a categorical variable with {.fn catdes}.")
  values <- as_numbers(frame$columns[[column]], subject, row_labels(frame), advice)
  lacking <- if (anyNA(values)) which(is.na(values))
  if (length(lacking) == frame$size) fail("no_data", "Column {.val {subject}} has no values.")
  frame$row.w <- check_weights(
    by_row_name(frame$row.w, frame$row_names, arg = "weights"), frame$size, integer(),
    row_labels(frame), "weights", lacking
  )
  data <- encode_described(frame, ind.sup = lacking, quanti.sup = column, keep = column)
  if (length(lacking) > 0) note_rows(data, "no_response", which(is.na(data$columns[[subject]])))
  data
}

# One condes, without its call, for each of `targets`: a named list of complete numeric columns on
# the active rows of `data`. The factors are read once for them all.
describe_numbers <- function(data, targets, rule) {
  sums <- target_sums(data, targets)
  describing <- data$active[data$is_factor]
  categories <- described_categories(data$levels[describing])
  counts <- as.double(flatten(data$counts[describing]))
  gaps <- sums$category / counts
  links <- if (any(data$active & !data$is_factor)) pairwise_correlations(data, sums)
  effects <- link_effects(data, data$active, targets)
  shuffled <- shuffled_test_values(data, data$active, do.call(cbind, targets))
  Map(function(subject, s) {
    varies <- sums$variance[s] > 0
    own <- c(lapply(effects, effect_column, s), list(shuffled = shuffled[, s]))
    sections <- c(
      if (varies && !is.null(links)) list(quanti = correlation_table(links, s, rule, own$numbers)),
      if (varies && length(counts) > 0) {
        category_effects(gaps[, s], counts, categories, sums$variance[s], data$total, rule, own)
      }
    )
    new_description(
      without_empty(as.list(sections)), "condes",
      subject = subject, categories = categories, weighting = data$weighting
    )
  }, names(targets), seq_along(targets))
}

correlation_table <- function(links, s, rule, effect) {
  r <- links$correlation[, s]
  p <- exp(explained_test(r^2, 1, links$weight, effect)$log_p)
  columns <- list(correlation = r, p.value = p, n = links$count)
  table <- new_data_frame(lapply(columns, unname), length(r), links$names)
  significant_rows(table, r, rule, TRUE, links$tested[, s])
}

# `gap` holds each category's mean less the overall one.
category_effects <- function(gap, counts, categories, variance, total, rule, design) {
  variables <- unique(categories$variable)
  owner <- match(categories$variable, variables)
  sizes <- tabulate(owner)
  share <- counts / total
  explained <- share * gap^2 / variance
  r2 <- pmin(c(sum_by_variable(explained, owner)), 1)
  log_p <- explained_test(r2, sizes - 1, total, design$whole)$log_p
  overall <- with_names(cbind(R2 = r2, p.value = exp(log_p)), variables)

  estimate <- gap - (c(sum_by_variable(gap, owner)) / sizes)[owner]
  own_log_p <- explained_test(divide(explained, 1 - share), 1, total, design$each)$log_p
  small <- which(!is.na(design$shuffled))
  own_log_p[small] <- log(2) + stats::pnorm(-abs(as.double(design$shuffled[small])), log.p = TRUE)
  effects <- with_names(cbind(Estimate = estimate, p.value = exp(own_log_p)), categories$name)
  list(
    quali = significant_rows(overall, log_p, rule, tested = sizes > 1),
    category = significant_rows(
      effects, sign(estimate) * (1 - own_log_p), rule, TRUE, sizes[owner] > 1
    )
  )
}
