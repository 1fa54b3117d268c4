#' Principal component analysis
#'
#' Maps individuals described by numbers, and the correlations between those numbers.
#'
#' The columns are centred on their weighted means and, with `scale.unit`, divided by their standard
#' deviations (with divisor \eqn{W}, the total weight). The axes are the eigenvectors of their
#' covariance matrix, each column counting `col.w` times. A missing value takes its column's
#' weighted mean over the active rows, with a note. A constant column plays no part, but keeps
#' its row of zeros in `var` and its null eigenvalue.
#'
#' @param X A data frame or matrix with one row per individual; see [correspond-input]. Data that
#'   are not in memory (see [correspond-lazy]) give everything but the individuals.
#' @param scale.unit `TRUE` or `FALSE`: give every column unit variance?
#' @param col.w Positive numeric weights, one per active column, in order or named.
#' @inheritParams MCA
#' @return A list of class `c("correspond_pca", "correspond_axes", "PCA", "list")`:
#' * `eig`: eigenvalues and percentages of variance; all of them if there are at most 1,000 rows or
#'   columns, else `ncp`.
#' * `var`: `coord`, `cor` (correlations with the axes), `cos2` and `contrib` of the variables.
#' * `ind`: `coord`, `cos2`, `contrib` and `dist` (from the centre) of the individuals.
#' * `ind.sup`, `quanti.sup`, `quali.sup`: for the items asked for. A category lies at the mean of
#'   its individuals.
#' * `svd`: singular values `vs`, standard coordinates `U` and `V`, and the total inertia `sumvp`.
#' * `call`: the data `X`, the weights, the means `centre` and the deviations `ecart.type`.
#' @seealso [plot.correspond_pca()], [summary.correspond_axes()], [predict.correspond_axes()],
#'   [reconst()].
#' @examples
#' fit <- PCA(iris, quali.sup = "Species", graph = FALSE)
#' fit
#' fit$var$cor
#' @export
PCA <- function(X, scale.unit = TRUE, ncp = 5, ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                row.w = NULL, col.w = NULL, graph = TRUE, axes = c(1, 2), ...,
                as.is = getOption("correspond.as.is", FALSE),
                weight.type = c("auto", "frequency", "sampling"),
                route = getOption("correspond.route", "auto")) {
  check_required()
  graph <- check_flag(graph)
  scale.unit <- check_flag(scale.unit)
  check_count(ncp, infinite = TRUE)
  data <- encode_source(
    open_source(X, as.is, row.w, weight.type, cases = FALSE, route = route), "numbers", ind.sup,
    quanti.sup, quali.sup,
    missing = "centre", keep_constant = TRUE
  )
  if (!is.null(col.w)) {
    col.w <- by_name(col.w, data$names[data$active]) %||% on_active_columns(col.w, data)
    col.w <- check_positive_weights(col.w, sum(data$active), "col.w")
  }
  fit <- pca_of_rows(data, scale.unit, ncp, col.w)
  fit <- with_call(fit, match.call(), "PCA")
  finish_fit(fit, graph, axes, ...)
}

pca_method <- function(scale.unit) {
  placed <- if (scale.unit) "correlation" else "covariance"
  new_method(
    "PCA", "Principal component analysis",
    sets = c(individual_sets(), list(
      point_set("var", "number", title = "Variables", placed = placed),
      supplementary_categories(), supplementary_numbers(placed = placed)
    )),
    views = list(
      graph = list(new_view(choix = "ind", needs = c("ind", "quali.sup")), new_view(choix = "var")),
      report = list(
        new_view(
          choix = "var", subject = "Variables",
          note = "Long arrows that point the same way are correlated variables."
        ),
        new_view(subject = "Individuals", needs = "ind"),
        new_view(
          choix = "ind", subject = "Supplementary categories", needs = "quali.sup", lacks = "ind"
        )
      )
    ),
    refit = new_refit(plain = if (!scale.unit) TRUE),
    layout = new_result_layout(
      c("eig", "var", "ind", "svd", "ind.sup", "quanti.sup", "quali.sup", "call"),
      missing = "centre"
    )
  )
}

pca_of_rows <- function(data, scale.unit, ncp, col.w = NULL) {
  data <- fill_missing_numbers(apply_levels(data))
  space <- column_space(data)
  names <- data$names[data$active]
  spreads <- sqrt(space$variance)
  note(data$log, "constant", names[spreads == 0])
  col.w <- col.w %||% rep(1, length(names))
  unit <- if (scale.unit) replace(spreads, spreads == 0, 1) else rep(1, length(names))
  solved <- fit_columns(data, space, (spreads > 0) * sqrt(col.w) / unit, ncp)

  V <- solved$model$vectors / sqrt(col.w)
  coord <- column_coordinates(solved, names, V)
  cor <- divide(coord, spreads / unit)
  fit <- complete_fit(pca_method(scale.unit), list(
    var = list(
      coord = coord, cor = cor, cos2 = cor^2, contrib = column_contributions(solved, names)
    ),
    svd = list(V = V), call = pca_call(data, col.w, scale.unit, ncol(V), space$mean, unit)
  ), solved, data)
  record_variables(fit, data, seq_along(data$names))
}

#' @export
record_variables.correspond_pca <- record_pca_variables
