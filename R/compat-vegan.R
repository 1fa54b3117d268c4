#' Use a fit with the 'vegan' package
#'
#' `vegan::scores()` reads any fit that has axes. So `envfit()`, `ordihull()`, `ordiellipse()`,
#' `ordisurf()`, `ordiplot()` and `procrustes()` take it as they take one of their own. Those that
#' weigh rows get their weights from `weights()`.
#'
#' The scores are the fit's own coordinates, as its maps show them. They differ from those of
#' 'vegan' by a factor on each axis.
#'
#' @param x,object A fit that has axes: see [correspond-axes].
#' @param choices Whole numbers: the axes. Those that the fit lacks are passed over.
#' @param display A character vector: which points, by the names that 'vegan' has for them.
#' * `"sites"` or `"wa"`: the active rows.
#' * `"species"`: the active columns, categories and numbers.
#' * `"lc"`, `"bp"` and `"cn"`, of [constrain()]: the fitted scores of the rows, the explanatory
#'   numbers and the explanatory categories.
#' @param tidy `TRUE` or `FALSE`: give one data frame, with each point's `score` and `label`?
#' @param scaling Must be `NULL`.
#' @param ... Not used.
#' @return `scores()` gives a matrix for one kind of point, and a named list of them for several.
#'   `weights()` gives the masses of a table's rows or columns, the weights of any other fit's rows,
#'   or `NULL` if there are none.
#' @examplesIf requireNamespace("vegan", quietly = TRUE)
#' fit <- PCA(USArrests, graph = FALSE)
#' head(vegan::scores(fit, display = "sites"))
#' vegan::envfit(fit, data.frame(state.x77[, c("Income", "Frost")]), permutations = 99)
#' @name correspond-vegan
#' @exportS3Method vegan::scores
scores.correspond_axes <- function(x, choices = c(1, 2), display = c("sites", "species"),
                                   tidy = FALSE, scaling = NULL, ...) {
  fit <- check_fit(x)
  if (!is.null(scaling)) {
    fail("argument", "The scores are the fit's own coordinates, so leave out {.arg scaling}.")
  }
  count <- axis_count(fit)
  axes <- chosen_axes(if (is.numeric(choices)) choices[choices <= count] else choices, count)
  kinds <- unique(vapply(as.list(display), vegan_display, ""))
  scores <- lapply(stats::setNames(nm = kinds), function(kind) vegan_points(fit, kind)$coord)
  scores <- lapply(without_empty(scores), function(coord) coord[, axes, drop = FALSE])
  if (length(scores) == 0) {
    if ("sites" %in% kinds) fit_rows(fit)
    fail("argument", "This fit has no points for {.code display = {some(display)}}.")
  }
  if (check_flag(tidy)) {
    coord <- do.call(rbind, scores)
    return(data.frame(
      with_names(coord, NULL), score = rep(names(scores), vapply(scores, nrow, 0L)),
      label = rownames(coord)
    ))
  }
  if (length(scores) == 1) scores[[1]] else scores
}

#' @rdname correspond-vegan
#' @exportS3Method stats::weights correspond_axes
weights.correspond_axes <- function(object, display = "sites", ...) {
  fit <- check_fit(object)
  kind <- vegan_display(display)
  of_rows <- kind %in% c("sites", "constraints")
  if (has_counts(fit)) {
    if (of_rows) fit_table(fit)$row else if (kind == "species") fit_table(fit)$col
  } else if (of_rows && !is.null(fit_weights(fit))) {
    as.double(row_weights(fit))
  }
}

# The name under which 'vegan' lists the points that `display` asks for.
vegan_display <- function(display) {
  kinds <- c(
    sites = "sites", wa = "sites", species = "species", lc = "constraints", bp = "biplot",
    cn = "centroids"
  )
  kinds[[check_choice(display, names(kinds))]]
}

vegan_points <- function(fit, kind) {
  fields <- switch(kind,
    sites = row_sets(fit, "active"),
    species = point_sets(fit, c("column", "category", "number", "count"), "active"),
    constraints = point_sets(fit, "fitted"),
    biplot = point_sets(fit, "number", "explanatory"),
    centroids = point_sets(fit, "category", "explanatory")
  )
  joined_blocks(fit, fields, "coord")
}
