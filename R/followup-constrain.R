#' Axes that other variables explain
#'
#' Finds the axes of the part of a fit that some explanatory variables explain, after taking out
#' what others explain.
#'
#' | Call | Is known as |
#' |---|---|
#' | `constrain(ca, ~ a + b, data)` | canonical correspondence analysis |
#' | `constrain(pca, ~ a + b, data)` | redundancy analysis, or PCA on instrumental variables |
#' | `constrain(mca, ~ a + b, data)` | MCA on instrumental variables |
#' | `constrain(fit, ~ a, data, given = ~ b)` | the partial form of each |
#' | `constrain(fit, ~ group, data)` | between-class analysis |
#' | `constrain(fit, ~ 1, data, given = ~ group)` | within-class analysis |
#'
#' Each of the fit's centred and scaled columns is regressed on the explanatory variables, under
#' the rows' masses, whatever the fit's `ncp`. The axes are the principal axes of the fitted values.
#' With `~ 1` they are those of the residuals from `given`.
#'
#' A row has two places. Its *observed* score comes from its own answers or counts, less what
#' `given` predicts; 'vegan' calls it WA. Its *fitted* score comes from its explanatory values
#' alone (LC), and has the eigenvalue as its variance. Variances divide by the total weight, so the
#' eigenvalues of an unscaled PCA are \eqn{(n - 1) / n} times those of `vegan::rda()`.
#'
#' @section Explanatory variables:
#' Factors and text are categories, and numbers are numbers: make codes into factors. A missing
#' answer is a category, and a missing number counts as the mean, with a note. A formula may have
#' interactions, functions such as `log()` and `poly()`, and `.` for every column that the fit did
#' not analyse. A term that the terms before it determine is left out, with a note.
#'
#' @section Data that are not in memory:
#' For a fit of a lazy source or of a Burt table, `data` is that source again, with the explanatory
#' columns too. It is counted once more, under the fit's weights. The formulas can then only name
#' columns, and the result has no rows and no supplementary variables.
#'
#' @section Adjusted R-squared:
#' Any \eqn{q} columns explain a share \eqn{c} of the inertia by chance, and the adjusted value is
#' \eqn{1 - (1 - R^2) / (1 - c)}. Here \eqn{c = q / (n - 1)}, where \eqn{n} is the sample size of
#' [correspond-weights]. In a CA heavy rows are fitted more closely than light ones, so each row's
#' inertia counts by its expected leverage. That takes no permutations, and is close to the mean
#' share that shuffled variables explain. `vegan::RsquareAdj()` can be a few points higher.
#' With `given`, it is the adjusted value of all the terms
#' less that of the given ones.
#'
#' @param fit A result of [CA()], [MCA()], [PCA()] or [FAMD()].
#' @param formula A one-sided formula: the explanatory terms, or `~ 1` for none.
#' @param data A data frame of the variables. Its rows are matched to the fit's by an identifier
#'   that both have, by name, or else by position. By default, the data that the fit keeps, with
#'   its supplementary variables.
#' @param given A one-sided formula: the terms to take out first.
#' @param ncp A whole number, or `Inf`: how many axes to keep.
#' @inheritParams MCA
#' @return A list of class `c("correspond_constrain", "correspond_axes", "constrain", "list")`:
#' * `eig`: the eigenvalues, and their percentages of the inertia that `given` leaves.
#' * `inertia`: a data frame that splits the `total` into `given`, `explained` and `residual`, with
#'   the `percent` and the degrees of freedom `df` of each.
#' * `r.squared`, `adj.r.squared`: the explained share of the total.
#' * `ind`, or `row` for a CA: `coord`, `contrib` and `cos2` of the observed scores.
#' * `fitted`: `coord` and `contrib` of the fitted scores.
#' * `quali.var`, `quanti.var`, or `col` for a CA: `coord`, `contrib` and `cos2` of the fit's
#'   columns. A category or a column of counts lies at the mean of its rows' fitted scores, in
#'   standard deviations. A number lies where [PCA()] would put it, and has its correlations `cor`.
#' * `quali.expl`, `quanti.expl`: the `coord` of the formula's categories, which is the mean of
#'   their rows' fitted scores, and of its numbers, which is their correlation with those scores.
#' * The fit's supplementary rows, columns and variables, on the new axes.
#'
#' It can be used like any other fit: see [correspond-axes].
#' @references ter Braak, C. J. F. (1986). Canonical correspondence analysis: a new eigenvector
#'   technique for multivariate direct gradient analysis. *Ecology*, 67, 1167-1179.
#' @seealso [anova.correspond_constrain()] for the tests, [predict.correspond_constrain()] and
#'   [plot.correspond_constrain()].
#' @examples
#' cars <- PCA(mtcars[c("mpg", "qsec", "hp", "drat")], graph = FALSE)
#' built <- constrain(cars, ~ wt + factor(cyl), mtcars)
#' built
#' built$quanti.expl$coord
#'
#' # Within species, large flowers are large in every way.
#' flowers <- PCA(iris, quali.sup = "Species", graph = FALSE)
#' constrain(flowers, ~1, given = ~Species)$quanti.var$cor[, 1:2]
#' @export
constrain <- function(fit, formula, data = NULL, given = NULL, ncp = 5,
                      as.is = getOption("correspond.as.is", FALSE),
                      route = getOption("correspond.route", "auto")) {
  check_required()
  fit <- check_fit(fit, c("CA", "MCA", "PCA", "FAMD"))
  check_count(ncp, infinite = TRUE)
  route <- check_choice(route, routes)
  formulas <- check_formulas(formula, given)
  if (length(row_sets(fit)) > 0) {
    read <- read_explanatory(fit, formulas, data, as.is)
    cloud <- fit_cloud(fit)
    products <- row_cross_products(cloud, read$explanatory$rows)
  } else {
    read <- count_explanatory(fit, formulas, data, as.is, route)
    cloud <- NULL
    products <- read$products
  }
  regression <- new_regression(products, read$explanatory, cloud$scale %||% fit$model$scale)
  check_aliases(regression, read$explanatory, read$data$log)
  axes <- if (any(!regression$given)) {
    explained_axes(regression)
  } else {
    leftover_axes(regression, products, cloud, min(ncp, residual_rank(fit, regression)))
  }
  result <- constrained_result(fit, read, regression, axes, ncp, cloud, products$table)
  with_call(result, match.call(), "constrain")
}

# `fit` is the fit that was constrained. The flags say whether there are terms of each kind.
constrained_method <- function(fit, explained, given) {
  parent <- fit_method(fit)
  own_sets <- if (has_counts(fit)) {
    parent$sets[c("row", "row.sup", "col", "col.sup")]
  } else {
    placed <- if (identical(parent$sets$var$placed, "covariance")) "covariance" else "correlation"
    c(individual_sets(), list(
      point_set("quanti.var", "number", placed = placed),
      point_set("quali.var", "category", placed = "standard")
    ))
  }
  views <- list(new_view(
    subject = if (explained) "The fit and its explanatory variables" else "What is left",
    note = if (explained) "An arrow points to where its variable is high."
  ))
  new_method(
    "constrain", constrained_title(parent$name, explained, given),
    sets = c(unname(own_sets), list(
      point_set("fitted", "fitted", "explanatory", "Fitted scores of the rows"),
      point_set("quali.expl", "category", "explanatory"),
      point_set("quanti.expl", "number", "explanatory"),
      supplementary_categories(c("coord", "v.test", "eta2")),
      supplementary_numbers(c("coord", "cos2"))
    )),
    views = list(graph = views, report = views),
    projector = if (given) "residual" else parent$projector,
    refit = new_refit(refusal = paste(
      "A resample would need its own regression on the explanatory variables.",
      if (explained) "Test the axes with anova(fit, by = \"axis\")."
    )),
    layout = new_result_layout(naming = if (has_counts(fit)) "ca" else "labels", distances = FALSE)
  )
}

constrained_title <- function(name, explained, given) {
  if (!explained) {
    return(paste("Residual axes of", if (name == "MCA") "an" else "a", name))
  }
  known <- c(CA = "canonical correspondence analysis", PCA = "redundancy analysis")
  title <- if (name %in% names(known)) known[[name]] else paste("constrained", name)
  if (given) paste("Partial", title) else sentence_case(title)
}

# Whether the axes are those of the explained part, and not of the residuals.
is_explained <- function(fit) any(!fit$model$regression$given)

# The categories lie on the fitted scores, so they do not tell what makes the observed ones.
#' @export
analysed_categories.correspond_constrain <- function(fit) if (!is_explained(fit)) NextMethod()
