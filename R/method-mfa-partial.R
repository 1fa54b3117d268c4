# Partial points: rows and categories as each active group sees them.

# The factors and numbers of `rows` that hold the columns `at`, counted in the core's order.
rows_of_columns <- function(rows, at) {
  widths <- column_widths(rows)
  chosen <- unique(rep(seq_along(widths), widths)[at])
  factors <- length(rows$factors)
  new_rows(
    rows$size, rows$factors[chosen[chosen <= factors]],
    rows$numbers[chosen[chosen > factors] - factors], rows$weights
  )
}

# The part of a model that gives the partial points of the columns `at`.
group_model <- function(model, at) {
  list(
    centre = model$centre[at], scale = model$scale[at],
    vectors = length(model$groups) * model$vectors[at, , drop = FALSE]
  )
}

# For each group, the coordinates of the `rows` that it alone would give.
group_views <- function(rows, model) {
  settings <- runtime("Projecting")
  lapply(model$groups, function(at) {
    core_project_rows(
      rows_of_columns(rows, at), group_model(model, at), FALSE, FALSE, 0, NULL, settings
    )$coord
  })
}

# Per axis, the inertia of each group's `own` view, and the `disagreement` between the views.
view_inertias <- function(analysis, views) {
  if (!is.null(views)) {
    return(core_view_inertias(views, analysis$data$weights, analysis$data$total, runtime()))
  }
  model <- analysis$solved$model
  own <- unname(do.call(rbind, lapply(model$groups, function(at) {
    part <- group_model(model, at)
    loadings <- part$vectors * part$scale
    colSums(loadings * analysis$solved$covariance[at, at, drop = FALSE] %*% loadings)
  })))
  excess <- colSums(own) - nrow(own) * model$values
  list(own = own, disagreement = excess * (excess > 1e-12 * colSums(own)))
}

# `coord.partiel`, and given the `disagreement` of the rows' views, each point's percentage of it.
partial_points <- function(views, labels, axes, disagreement = NULL, weights = NULL, total = 1) {
  check_cells(length(labels) * length(views), length(axes), "The partial points")
  dimnames <- list(list(labels, axes), list(core_crossed_names(labels, names(views)), axes))
  core_partial_points(views, weights, total, disagreement, dimnames, runtime())
}

# The covariances of the `columns` of the analysis with `scores`, which are the columns `at` times
# `loadings`. The table is used if there is one, and otherwise the scores.
score_covariances <- function(analysis, columns, at, loadings, scores) {
  table <- analysis$data[["covariance"]]
  if (!is.null(table)) {
    return(table[columns, at, drop = FALSE] %*% loadings)
  }
  rows <- rows_of_columns(analysis$rows, columns)
  core_centred_sums(rows, analysis$columns$mean[columns], scores, runtime()) / analysis$data$total
}

# The views of every category's mean point.
category_views <- function(analysis, views) {
  model <- analysis$solved$model
  categories <- which(analysis$columns$is_category)
  active <- which(analysis$columns$active)
  Map(function(at, view) {
    part <- group_model(model, at)
    score_covariances(analysis, categories, active[at], part$vectors * part$scale, view) /
      analysis$columns$mean[categories]
  }, model$groups, views %||% list(NULL))
}
