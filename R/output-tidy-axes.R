#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' Factor analyses as tidy data frames
#'
#' `tidy()` gives one row per point and axis, `glance()` one row for the whole fit, and `augment()`
#' the data with each row's coordinates.
#'
#' @param x A fit that has axes: see [correspond-axes].
#' @param matrix A string: what to list.
#' * `"variables"`: the categories and numeric variables. For a [CA()], its rows and columns, as the
#'   categories of the variables `"row"` and `"column"`.
#' * `"individuals"`, or `"rows"`: the rows of the data.
#' * `"eigenvalues"`: the axes.
#' * `"quality"`: how well the kept axes together show each row, category and variable, from 0 to 1.
#'   It is the sum of the point's `cos2`.
#' * `"eta2"`: the squared correlation ratio of each categorical variable with each axis.
#' * `"groups"`, `"partial"` and `"partial_axes"`, of an [MFA()]: its groups, the partial points of
#'   its individuals and categories, and the axes of its separate analyses.
#' * `"quantifications"`, of [PRINCALS()]: the `score` of each category or value, and under primary
#'   ties its `lower` and `upper` score.
#' @param data A data frame: the data that were analysed, with any other columns. Its rows are
#'   matched by name, or by position if it has no row names. Rows with other values than those
#'   analysed are refused, and so are rows with neither names nor an analysed column. By default,
#'   the data kept in the fit.
#' @param newdata A data frame of new rows, which `predict()` places.
#' @param ... `augment()` passes these to `predict()`. Otherwise not used.
#' @return A data frame.
#' * `tidy()` has `variable` and `category` (`NA` for a numeric variable, and for the category of
#'   missing answers), the `name` used in the fit's matrices, `role`, `axis`, `coord`, and those of
#'   `contrib`, `cos2` and `v.test` that apply. Individuals have no `variable` or `category`.
#'   Eigenvalues have `axis`, `eigenvalue`, `percent` and `cumulative`. An MFA adds the `group`.
#'   For a [QHA()] the `variable` is the interval, and the `category` is the state.
#' * `glance()` has the number of active rows `nobs`, the `axes` kept, the total `inertia` and the
#'   `percent` of it on those axes. A [CA()] adds its chi-square `statistic`, `df` and `p.value`.
#'   A [JCA()] adds its `iterations` and whether they `converged`, and `PRINCALS()` also its final
#'   `loss`. A QHA adds its numbers of `states` and `intervals`, and the `degree` of its basis.
#' * `augment()` adds `.dim1`, `.dim2` and so on, and keeps the class of a tibble. They are `NA` for
#'   a row that the analysis left out.
#' @seealso [tidy.correspond_hcpc()] for clusters and descriptions.
#' @examples
#' fit <- MCA(dutch_farms, ncp = 2, graph = FALSE)
#' head(tidy(fit))
#' tidy(fit, "eta2")
#' glance(fit)
#' head(augment(fit))
#' @aliases tidy.correspond_ca tidy.correspond_mca tidy.correspond_pca tidy.correspond_famd
#' @aliases tidy.correspond_mfa tidy.correspond_jca tidy.correspond_princals tidy.correspond_qha
#' @aliases tidy.correspond_spatial_axes
#' @export
tidy.correspond_axes <- function(x, matrix = "variables", ...) {
  x <- check_fit(x)
  tables <- list(
    variables = tidy_variables, individuals = tidy_individuals, eigenvalues = tidy_eigenvalues,
    eta2 = tidy_eta2, quality = tidy_quality
  )
  tables <- utils::modifyList(tables, own_tables(x))
  if (identical(matrix, "rows")) matrix <- "individuals"
  tables[[check_choice(matrix, names(tables))]](x)
}

#' @rdname tidy.correspond_axes
#' @export
glance.correspond_axes <- function(x, ...) {
  x <- check_fit(x)
  axes <- axis_count(x)
  common <- list(
    nobs = active_row_count(x), axes = axes,
    inertia = x[["svd"]][["sumvp"]] %||% (100 * x$eig[1, 1] / x$eig[1, 2]), percent = x$eig[axes, 3]
  )
  data.frame(c(common, own_statistics(x)), row.names = NULL)
}

#' @rdname tidy.correspond_axes
#' @export
augment.correspond_axes <- function(x, data = NULL, newdata = NULL, ...) {
  augment_axes(check_fit(x), data, newdata, ...)
}

# The tables that a method adds to those of tidy(), or puts in their place: a named list of
# functions of the fit.
own_tables <- function(fit) UseMethod("own_tables")

#' @export
own_tables.correspond_axes <- function(fit) list()

# The columns that a method adds to those of glance().
own_statistics <- function(fit) UseMethod("own_statistics")

# Methods that iterate say how that ended.
#' @export
own_statistics.correspond_axes <- function(fit) {
  unclass(fit)[intersect(c("iterations", "converged"), names(fit))]
}

#' @export
own_statistics.correspond_ca <- function(fit) {
  test <- fit$chisq
  list(statistic = unname(test$statistic), df = unname(test$parameter), p.value = test$p.value)
}

active_row_count <- function(fit) fit$model[["rows"]] %||% nrow(fit_rows(fit)$coord)

tidy_variables <- function(fit) {
  stack_frames(lapply(variable_blocks(fit), function(name) {
    items <- block_items(fit, name)
    group <- variable_groups(fit, items$variable)
    long_block(fit[[name]], c(
      if (!is.null(group)) list(group = as.character(group)), items[c("variable", "category")],
      block_identity(fit, name)
    ))
  }))
}

tidy_individuals <- function(fit) {
  fit_rows(fit)
  stack_frames(lapply(row_sets(fit), function(name) {
    long_block(fit[[name]], block_identity(fit, name))
  }))
}

tidy_eigenvalues <- function(fit) {
  eig <- fit$eig
  data.frame(
    axis = seq_len(nrow(eig)), eigenvalue = eig[, 1], percent = eig[, 2], cumulative = eig[, 3],
    row.names = NULL
  )
}

# One row per point and axis. `identity` holds the columns that name the points.
long_block <- function(block, identity, measures = c("coord", "contrib", "cos2", "v.test")) {
  values <- block[intersect(measures, names(block))]
  shape <- dim(values[[1]])
  new_data_frame(c(
    lapply(identity, rep_len, prod(shape)), list(axis = rep(seq_len(shape[2]), each = shape[1])),
    lapply(values, function(x) as.vector(as.matrix(x)))
  ), prod(shape))
}

# Binds frames by rows. A column that some of them lack is NA there.
stack_frames <- function(frames) {
  frames <- unname(without_empty(frames))
  names <- unique(flatten(lapply(frames, names)))
  columns <- lapply(stats::setNames(nm = names), function(name) {
    flatten(lapply(frames, function(frame) frame[[name]] %||% rep(NA, nrow(frame))))
  })
  new_data_frame(columns, sum(vapply(frames, nrow, 0L)))
}

tidy_quality <- function(fit) {
  blocks <- c(point_sets(fit, "individual"), variable_blocks(fit))
  stack_frames(lapply(blocks, function(name) {
    cos2 <- fit[[name]][["cos2"]]
    if (!is.null(cos2)) {
      data.frame(set = name, block_identity(fit, name), quality = unname(rowSums(cos2)))
    }
  }))
}

tidy_eta2 <- function(fit, active = active_ratios(fit), extra = fit[["quali.sup"]][["eta2"]]) {
  ratios <- Filter(length, list(active = active, supplementary = extra))
  if (length(ratios) == 0) fail("argument", "This fit has no categorical variables, so no eta2.")
  stack_frames(Map(function(eta2, role) {
    long_block(list(eta2 = eta2), list(variable = rownames(eta2), role = role), "eta2")
  }, ratios, names(ratios)))
}

# The correlation ratios of the active factors lie with their categories, or in a set of variables.
active_ratios <- function(fit) {
  variables <- point_sets(fit, "variable")
  if (length(variables) == 0) {
    return(fit[[category_set(fit)]][["eta2"]])
  }
  fit[[variables]]$coord[names(fit$model$blueprint$levels), , drop = FALSE]
}
