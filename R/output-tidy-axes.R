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
#' @param x A result of [CA()], [MCA()], [PCA()], [FAMD()] or [MFA()].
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
#' * `glance()` has the number of active rows `nobs`, the `axes` kept, the total `inertia` and the
#'   `percent` of it on those axes. A [CA()] adds its chi-square `statistic`, `df` and `p.value`.
#' * `augment()` adds `.dim1`, `.dim2` and so on, and keeps the class of a tibble. They are `NA` for
#'   a row that the analysis left out.
#' @seealso [tidy.correspond_hcpc()] for clusters and descriptions.
#' @examples
#' fit <- MCA(dutch_farms, ncp = 2, graph = FALSE)
#' head(tidy(fit))
#' tidy(fit, "eta2")
#' glance(fit)
#' head(augment(fit))
#' @export
tidy.correspond_mca <- function(x, matrix = "variables", ...) {
  tidy_axes(x, matrix)
}

#' @rdname tidy.correspond_mca
#' @export
glance.correspond_mca <- function(x, ...) glance_axes(x)

#' @rdname tidy.correspond_mca
#' @export
augment.correspond_mca <- function(x, data = NULL, newdata = NULL, ...) {
  augment_axes(x, data, newdata, ...)
}

#' @export
tidy.correspond_ca <- tidy.correspond_mca

#' @export
tidy.correspond_pca <- tidy.correspond_mca

#' @export
tidy.correspond_famd <- tidy.correspond_mca

#' @rdname tidy.correspond_mca
#' @export
tidy.correspond_mfa <- function(x, matrix = c(
                                  "variables", "individuals", "eigenvalues", "eta2", "groups",
                                  "partial", "partial_axes", "quality"
                                ), ...) {
  check_fit(x)
  if (identical(matrix, "rows")) matrix <- "individuals"
  matrix <- check_choice(matrix, eval(formals()$matrix))
  switch(matrix,
    groups = tidy_column_groups(x), partial = tidy_partial_points(x),
    partial_axes = tidy_partial_axes(x),
    tidy_axes(x, matrix)
  )
}

#' @export
glance.correspond_mfa <- function(x, ...) glance_axes(x, groups = length(check_fit(x)$group$dist2))

#' @export
augment.correspond_mfa <- augment.correspond_mca

#' @export
glance.correspond_ca <- function(x, ...) {
  test <- check_fit(x)$chisq
  glance_axes(
    x, statistic = unname(test$statistic), df = unname(test$parameter), p.value = test$p.value
  )
}

#' @export
glance.correspond_pca <- glance.correspond_mca

#' @export
glance.correspond_famd <- glance.correspond_mca

#' @export
augment.correspond_ca <- augment.correspond_mca

#' @export
augment.correspond_pca <- augment.correspond_mca

#' @export
augment.correspond_famd <- augment.correspond_mca

tidy_axes <- function(x, matrix = "variables") {
  check_fit(x)
  choices <- c("variables", "individuals", "eigenvalues", "eta2", "quality")
  if (identical(matrix, "rows")) matrix <- "individuals"
  switch(check_choice(matrix, choices),
    variables = stack_frames(lapply(variable_blocks(x), function(name) {
      items <- block_items(x, name)
      group <- variable_groups(x, items$variable)
      long_block(x[[name]], c(
        if (!is.null(group)) list(group = as.character(group)), items[c("variable", "category")],
        block_identity(x, name)
      ))
    })),
    individuals = {
      fit_rows(x)
      blocks <- intersect(c("ind", "row", "ind.sup", "row.sup"), names(x))
      stack_frames(lapply(blocks, function(name) long_block(x[[name]], block_identity(x, name))))
    },
    eigenvalues = data.frame(
      axis = seq_len(nrow(x$eig)), eigenvalue = x$eig[, 1], percent = x$eig[, 2],
      cumulative = x$eig[, 3], row.names = NULL
    ),
    eta2 = tidy_eta2(x),
    quality = tidy_quality(x)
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
  blocks <- union(intersect(c("ind", "ind.sup"), names(fit)), variable_blocks(fit))
  stack_frames(lapply(blocks, function(name) {
    cos2 <- fit[[name]][["cos2"]]
    if (!is.null(cos2)) {
      data.frame(set = name, block_identity(fit, name), quality = unname(rowSums(cos2)))
    }
  }))
}

tidy_eta2 <- function(fit) {
  active <- fit[["var"]][["eta2"]]
  if (inherits(fit, "FAMD")) {
    active <- fit$var$coord[names(fit$model$blueprint$levels), , drop = FALSE]
  }
  extra <- fit[["quali.sup"]][["eta2"]]
  grouped <- fit[["global.pca"]]$quali.sup$eta2
  if (!is.null(grouped)) {
    is_active <- rownames(grouped) %in% names(fit$model$blueprint$levels)
    active <- grouped[is_active, , drop = FALSE]
    extra <- rbind(grouped[!is_active, , drop = FALSE], extra)
  }
  ratios <- Filter(length, list(active = active, supplementary = extra))
  if (length(ratios) == 0) fail("argument", "This fit has no categorical variables, so no eta2.")
  stack_frames(Map(function(eta2, role) {
    long_block(list(eta2 = eta2), list(variable = rownames(eta2), role = role), "eta2")
  }, ratios, names(ratios)))
}

# `...` are further columns.
glance_axes <- function(fit, ...) {
  axes <- axis_count(check_fit(fit))
  rows <- fit$model[["rows"]] %||% nrow((fit[["ind"]] %||% fit[["row"]])$coord) %||% NA
  data.frame(
    nobs = rows, axes = as.integer(axes),
    inertia = fit$svd[["sumvp"]] %||% (100 * fit$eig[1, 1] / fit$eig[1, 2]),
    percent = fit$eig[min(axes, nrow(fit$eig)), 3], ..., row.names = NULL
  )
}
