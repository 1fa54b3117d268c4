#' Multiple factor analysis
#'
#' Maps individuals described by several groups of variables, so that no group dominates for its
#' size or its units, and shows where the groups agree.
#'
#' Each group first has its separate analysis, and its columns are then weighed by
#' \eqn{1 / \lambda_1}, the first eigenvalue of that analysis. The axes are those of the PCA of all
#' active groups together (Escofier and Pages, 1994). With \eqn{H} active groups, an individual's
#' partial point for a group is \eqn{H} times the part of its coordinate that comes from that group,
#' so the individual lies at the mean of its partial points.
#'
#' | `type` | The group holds | Its separate analysis |
#' |---|---|---|
#' | `"s"` | numbers, to be scaled | [PCA()] |
#' | `"c"` | numbers, only centred | [PCA()] with `scale.unit = FALSE` |
#' | `"n"` | categories | [MCA()] |
#' | `"m"` | both | [FAMD()] |
#' | `"f"` | counts | a PCA that is a CA of the table, with the margins of all `"f"` groups |
#'
#' A count becomes \eqn{(n_{ij} / n_{\cdot j} - n_{ig} / n_{\cdot g}) / r_i}, where \eqn{n_{ig}} is
#' the row's sum in the group and \eqn{r_i} its share of all active counts; `call$X` holds these
#' values. If there are active counts, \eqn{r_i} is the row's mass in every group, `row.w`
#' multiplies the counts, and tests take each row for one observation. Missing answers form a
#' category. A missing number takes its weighted mean, with a note.
#'
#' @param base A data frame with one row per individual; see [correspond-input]. Data that are not
#'   in memory (see [correspond-lazy]) give everything but the individuals.
#' @param group Whole numbers, the sizes of consecutive groups of columns; or a list that gives each
#'   group's columns by name or number. A list's names name the groups, and columns that it does not
#'   mention are left out.
#' @param type A character vector with one type per group, in order or named, or one for all. If it
#'   is not given, groups of numbers are `"s"`, groups of categories `"n"` and others `"m"`.
#' @param excl A list with one entry per group: `NULL`, or for a group of type `"n"` the categories
#'   to leave out of the distances, as in [MCA()], with positions counted within the group. Or a
#'   character vector of names and answers for all groups, such as `"NA"`.
#' @param name.group A character vector: the names of the groups. By default `Gr1`, `Gr2` and so on.
#' @param num.group.sup Group numbers or names: the supplementary groups.
#' @param weight.col.mfa Positive numeric weights, one per column, in order or named. They apply
#'   within groups of type `"s"`, `"c"` and `"f"`.
#' @param tab.comp A list, such as `missMDA::imputeMFA()` makes, whose `tab.disj` replaces the data.
#' @inheritParams MCA
#' @return A list of class `c("correspond_mfa", "correspond_axes", "MFA", "list")`:
#' * `eig`: eigenvalues and percentages of inertia, as for [PCA()].
#' * `separate.analyses`: the fit of each group on its own.
#' * `group`: the links `Lg` between groups (the sum of the squared covariances of their weighted
#'   columns) and the same scaled to `RV` coefficients; each group's `coord` (its inertia on the
#'   axis, at most 1), `contrib`, `cos2`, `dist2`, and the `correlation` of its partial points with
#'   the axis; `coord.sup`, `cos2.sup` and `dist2.sup`.
#' * `inertia.ratio`: per axis, the share of the partial points' inertia that lies between
#'   individuals. It is 1 where the groups agree.
#' * `ind`, `ind.sup`: `coord`, `contrib` and `cos2`; the partial points `coord.partiel`, named
#'   `row.group`; and the percentage of the groups' disagreement that is due to each individual
#'   (`within.inertia`) and each partial point (`within.partial.inertia`).
#' * `quali.var`, `quali.var.sup`: the same for the mean point of each category, with `v.test`.
#' * `quanti.var`, `quanti.var.sup`, `freq`, `freq.sup`: `coord`, `contrib`, `cos2` and `cor` of the
#'   numbers, and the first three for the columns of counts.
#' * `partial.axes`: the correlations of the separate axes with these (`coord`, `cor`) and with each
#'   other (`cor.between`), and their `contrib`.
#' * `summary.quanti`, `summary.quali`: data frames that describe the variables.
#' * `global.pca`: the analysis laid out as a [PCA()] of the coded columns.
#' * `call`: the data `X`, in the order of the groups, with the weights and the settings. The coded
#'   table `XTDC` is kept up to a million cells; [as_factominer()] always gives it.
#' @references Escofier, B. and Pages, J. (1994). Multiple factor analysis (AFMULT package).
#'   *Computational Statistics and Data Analysis*, 18, 121-140.
#'
#'   Becue-Bertaut, M. and Pages, J. (2008). Multiple factor analysis and clustering of a mixture of
#'   quantitative, categorical and frequency data. *Computational Statistics and Data Analysis*, 52,
#'   3255-3268.
#' @seealso [plot.correspond_mfa()], [summary.correspond_axes()], [predict.correspond_axes()].
#' @examples
#' cars <- transform(mtcars, am = ifelse(am == 1, "manual", "automatic"), gear = factor(gear))
#' fit <- MFA(cars, list(
#'   engine = c("cyl", "disp", "hp"), drive = c("am", "gear", "drat"), use = c("mpg", "qsec")
#' ), graph = FALSE)
#' fit
#' fit$group$RV
#' @export
MFA <- function(base, group, type = rep("s", length(group)), excl = NULL, ind.sup = NULL, ncp = 5,
                name.group = NULL, num.group.sup = NULL, graph = TRUE, weight.col.mfa = NULL,
                row.w = NULL, axes = c(1, 2), tab.comp = NULL, ...,
                as.is = getOption("correspond.as.is", FALSE),
                weight.type = c("auto", "frequency", "sampling"),
                route = getOption("correspond.route", "auto")) {
  check_required()
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  frame <- open_source(
    base, as.is, row.w, weight.type, "base", cases = FALSE, route = route
  )
  groups <- read_column_groups(
    frame, group, if (!missing(type)) type, name.group, num.group.sup, excl
  )
  data <- grouped_data(frame, groups, ind.sup, weight.col.mfa, tab.comp)
  fit <- mfa_of_rows(data, ncp)
  fit <- with_call(fit, match.call(), "MFA")
  finish_fit(fit, graph, axes, ...)
}

# The separate analyses and the global one are all blocks of one covariance table, if the columns
# are few enough for one.
mfa_of_rows <- function(data, ncp) {
  if (is_by_name(data$groups$excl)) data$groups$excl <- excl_by_group(data)
  groups <- data$groups
  space <- column_space(data)
  rows <- if (has_rows(data)) analysed_rows(data)
  size <- data$size - length(data$extra)
  if (is.null(rows)) {
    data$covariance <- column_covariance(data)
  } else if (length(space$mean) <= min(
    max(size, 200), most_table_columns
  ) || !is.null(data$fuzzy)) {
    data$covariance <- row_covariance(
      rows, data$total, utils::tail(space$mean, length(rows$numbers))
    )
  }
  owner <- core_owners(data)
  separate <- lapply(seq_along(groups$names), function(g) {
    separate_analysis(group_part(data, data$group == g, owner), g, ncp)
  })
  columns <- coded_columns(data, space, separate)

  active <- group_part(data, groups$active[data$group], owner)
  active_space <- column_space(active)
  active_space$rank <- min(size - 1, sum(columns$active) - sum(
    data$is_factor & (groups$active & groups$type == "n")[data$group]
  ))
  solved <- fit_columns(active, active_space, columns$scale[columns$active], ncp)
  mfa_result(list(
    data = data, groups = groups, columns = columns, rows = rows,
    separate = stats::setNames(separate, groups$names), solved = solved
  ))
}

separate_analysis <- function(data, g, ncp) {
  type <- data$groups$type[g]
  data$given$active <- seq_along(data$given$active) %in% data$groups$columns[[g]]
  fit <- switch(type,
    n = mca_of_data(data, ncp, data$groups$excl[[g]], as_burt = FALSE),
    m = famd_of_rows(data, ncp),
    pca_of_rows(data, type == "s", ncp, data$column_weights)
  )
  if (type == "n") fit <- with_first_category_negative(fit)
  name <- fit_method(fit)$name
  with_call(fit, call(name, as.name(data$groups$names[g])), name)
}

# An axis points the way that makes its loadings add up to more than 0. Where categories of equal
# size make that sum 0, FactoMineR's choice rests on the order of the rows, and mostly puts the
# first category on the negative side. Ours always does.
with_first_category_negative <- function(fit) {
  balanced <- which(abs(colSums(fit$model$vectors)) < 1e-8 & axis_variances(fit) > 0)
  if (length(balanced) > 0) flip_axes(fit, balanced) else fit
}

#' @export
place_new_rows.correspond_mfa <- function(fit, newdata, unseen, as.is) {
  model <- fit$model
  axes <- fit_axes(fit)
  rows <- read_new_points(fit, newdata, unseen, as.is, length(axes) * length(model$groups))
  c(
    project(rows, model, rows$labels, axes, distance = TRUE),
    partial_points(group_views(rows, model), rows$labels, axes)
  )
}
