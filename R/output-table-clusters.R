#' The answers of each cluster, and their shares in a second wave
#'
#' Makes the table that describes a typology: one column for each cluster, one line for each answer,
#' in percentages, with a mark where a cluster differs from the other rows. Given a second wave of
#' the survey, it also tests whether the clusters' shares have changed.
#'
#' @section The answers:
#' A cell is the percentage of the cluster that gave the answer, or for a number its mean in the
#' cluster. For a [CA()] it is the percentage of the cluster's counts. Weights count, and the marks
#' come from the tests of [catdes()] or [descfreq()]. The active variables made the clusters, so
#' their marks only describe them. Those of the other variables are tests.
#'
#' @section A second wave:
#' Each row of `newdata` goes to its nearest centre, as in `predict()`. The shares are compared by
#' Pearson's chi-square, with Rao and Scott's second-order correction for sampling weights or a
#' design in either wave. Each cluster's own change is tested too, with Holm's adjustment.
#'
#' The waves must be independent samples. For the same people asked twice, cross their clusters and
#' use [stats::mcnemar.test()]. The rows of a [CA()] count as one each.
#'
#' @param clusters A result of [HCPC()], perhaps with [name_clusters()].
#' @param newdata The second wave, with the fit's active variables: a data frame, a survey design,
#'   or data that are not in memory (see [correspond-lazy]).
#' @param data A data frame of further variables on the clustered rows, as for [supplement()].
#' @param proba A number from 0 to 1: the greatest p-value that gets a mark.
#' @param p.adjust A string, one of [stats::p.adjust.methods]. All the cells are one family.
#' @param row.w The weights of `newdata`, or the name of their column. By default it is the column
#'   that the fit used. With `1`, all rows count alike.
#' @param weight.type A string: what those weights stand for; see [correspond-weights]. With
#'   `"auto"` they are of the same type as the fit's.
#' @param x A result of `cluster_table()`.
#' @param matrix A string: whether to list the `"answers"` or the `"shares"`.
#' @param ... Not used.
#' @return A list of class `correspond_cluster_table`, which prints as the table. [report()] and
#'   [write.infile()] write it to a file, and R Markdown shows it.
#' * `answers`: a data frame of the `question`, the `answer`, each cluster's figure and that of
#'   `All`.
#' * `marks`: the same lines and clusters, with `"+"` for more than the other rows, `"-"` for less.
#' * `shares`: each `cluster` with its `size` in rows and its `percent` of the weight. A second wave
#'   adds `size.new`, `percent.new`, their `change` in points and its `p.value`.
#' * `test`: for a second wave, the chi-square `statistic`, its `df` and `p.value`.
#'
#' `tidy()` gives a row for each cell, as [tidy.correspond_hcpc()] does and with its `mark`, or
#' the `shares`. `as.data.frame()` gives the table as text, as it is printed.
#' @references Rao, J. N. K. and Scott, A. J. (1984). On chi-squared tests for multiway contingency
#'   tables with cell proportions estimated from survey data. *Annals of Statistics*, 12, 46-60.
#' @examples
#' cars <- transform(mtcars[c(1, 3:7)], gearbox = ifelse(mtcars$am == 1, "manual", "automatic"))
#' groups <- HCPC(PCA(cars, quali.sup = "gearbox", graph = FALSE), 2, graph = FALSE)
#' cluster_table(name_clusters(groups, c("Small", "Large")))
#'
#' # Were long eruptions as common in the second half of the record?
#' groups <- HCPC(PCA(faithful[1:136, ], graph = FALSE), graph = FALSE)
#' cluster_table(groups, newdata = faithful[137:272, ])
#' @export
cluster_table <- function(clusters, newdata = NULL, data = NULL, proba = 0.05, p.adjust = "none",
                          row.w = NULL, weight.type = c("auto", "frequency", "sampling")) {
  check_required()
  x <- check_fit(clusters, "HCPC")
  rule <- reporting_rule(proba, p.adjust)
  weight.type <- check_choice(weight.type, weight_types)
  if (is.null(newdata) && (!is.null(row.w) || weight.type != "auto")) {
    fail("argument", c(
      "{.arg row.w} and {.arg weight.type} are about {.arg newdata}.",
      i = "The clustered rows keep the weights of their fit."
    ))
  }
  x <- fully_described(x, data)
  cells <- marked_cells(x, rule)
  names <- rownames(x$centres)
  shares <- data.frame(
    cluster = factor(names, names), size = x$clusters$size,
    percent = 100 * prop.table(x$clusters$weight)
  )
  compared <- NULL
  if (!is.null(newdata)) {
    first <- first_wave(x)
    second <- second_wave(x, newdata, row.w, weight.type)
    compared <- compare_waves(first, second)
    shares[c("size", "percent")] <- list(first$rows, 100 * prop.table(first$weights))
    shares[c("size.new", "percent.new")] <- list(second$rows, 100 * prop.table(second$weights))
    shares$change <- shares$percent.new - shares$percent
    shares$p.value <- compared$p.values
  }
  line <- line_numbers(cells)
  first_cells <- cells[match(seq_len(max(line, 0)), line), ]
  lines <- line_wording(x, first_cells)
  by_cluster <- function(values, empty) {
    table <- matrix(empty, nrow(lines), length(names), dimnames = list(NULL, names))
    table[cbind(line, as.integer(cells$cluster))] <- values
    table
  }
  new_fit(list(
    answers = data.frame(
      lines, by_cluster(cells$estimate, NA_real_), All = first_cells$overall, check.names = FALSE
    ),
    marks = data.frame(lines, by_cluster(cells$mark, ""), check.names = FALSE),
    shares = shares, test = compared$test,
    model = list(
      cells = cells, types = first_cells$type, rule = rule, noun = clustered_noun(x),
      kind = cluster_kind_sentence(x), weighted = !is_equal_weights(x),
      weights = weights_sentence(stated_weighting(x)),
      sizes = x$clusters$size, percents = 100 * prop.table(x$clusters$weight)
    )
  ), "cluster_table")
}

# The clusters with a description that omits nothing, of the variables of `data` too.
fully_described <- function(x, data) {
  cells <- x$call$t[["cells"]]
  if (!is.null(cells)) {
    if (!is.null(data) || is.null(cells[["described"]])) {
      fail("no_rows", c(
        "These clusters were made from rows that they do not keep, so nothing can be added.",
        i = "Give the variables to the fit as supplementary, and keep {.code description = TRUE}."
      ))
    }
    x$desc.var <- cells$described
    return(x)
  }
  side <- x$call[["cluster.CA"]] %||% "rows"
  if (!is.null(data)) {
    if (side == "columns") fail("argument", "{.arg data} is for clusters of rows, not columns.")
    x$call$t$res <- with_further_variables(x$call$t$res, data)
  }
  fit <- x$call$t$res
  points <- fit_points(fit, side)
  x$data.clust <- clustered_data(fit, points, x$partitions$consolidated, side)
  x$desc.var <- describe_by_variables(fit, x$data.clust, points, side, proba = 1)
  if (is.null(x$desc.var)) fail("no_data", "This fit keeps no variables to describe its clusters.")
  x
}

# The whole file is often given, of which the fit has some columns already.
with_further_variables <- function(fit, data) {
  if (is_design(data)) data <- design_variables(data, "data")
  data <- as_plain_frame(data, "data")
  known <- names(data) %in% c(colnames(fit_data(fit)), fit_input(fit)$weighting$column)
  if (all(known)) fit else supplement(fit, as.data.frame(data)[!known])
}

# A row for each cluster and answer, in the order of the data.
marked_cells <- function(x, rule) {
  cells <- cluster_features(x)
  cells$p.value <- stats::p.adjust(cells$p.value, rule$p.adjust)
  cells$mark <- ifelse(cells$p.value > rule$proba, "", ifelse(cells$v.test > 0, "+", "-"))
  fit <- clustered_fit(x)
  categories <- described_answers(x)
  variables <- c(names(x[["data.clust"]]), fit_input(fit)$columns, categories$variable)
  # The input's own order of levels is the one that a reader expects.
  index <- fit[["model"]][["categories"]]
  answers <- paste(c(index$variable, categories$variable), c(index$level, categories$level))
  cells <- cells[order(
    match(cells$variable, c(variables, unique(cells$variable))), is.na(cells$category),
    match(paste(cells$variable, cells$category), answers), cells$cluster
  ), ]
  `rownames<-`(cells, NULL)
}

# The cells of one line stand together, in the order of the clusters.
line_numbers <- function(cells) cumsum(!duplicated(cells[c("variable", "category", "type")]))

line_wording <- function(x, cells) {
  answers <- replace(cells$category, is.na(cells$category), "(missing)")
  answers[cells$type == "mean"] <- "(mean)"
  answers[cells$type == "frequency"] <- "(% of counts)"
  data.frame(question = unname(question_texts(x, cells$variable)), answer = answers)
}

is_equal_weights <- function(x) all(x$clusters$weight == x$clusters$size)

#' @rdname cluster_table
#' @export
tidy.correspond_cluster_table <- function(x, matrix = c("answers", "shares"), ...) {
  x <- check_fit(x)
  if (check_choice(matrix, c("answers", "shares")) == "answers") x$model$cells else x$shares
}
