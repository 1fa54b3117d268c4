#' Plot constrained axes
#'
#' Draws the rows and columns of a [constrain()] result together with its explanatory variables: an
#' arrow for each number, and a square at the mean point of each category.
#'
#' An arrow points where its variable grows fastest, and its length is in proportion to the
#' variable's correlation with the plane. The fit's own numbers are arrows too, on the same scale.
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_pca
#' @param x A result of [constrain()].
#' @param choix String. `"map"` for all the sets of points; `"quali"` for the fit's categories
#'   alone; `"quanti"` for the correlation circle; `"scree"` for the inertia of each axis;
#'   `"contrib"` for signed contributions.
#' @param scores String. Whether rows are at their `"observed"` or their `"fitted"` scores.
#' @param invisible,label Character vectors. The sets to leave out, and the sets to label: `"none"`,
#'   `"all"`, or the fit's fields that hold points, such as `"row"`, `"col"` and `"quali.expl"`.
#' @param select A selection of the fit's columns, categories or numbers, such as `"cos2 10"`. See
#'   [correspond-plots].
#' @inherit correspond-plots return
#' @examples
#' cars <- PCA(mtcars[c("mpg", "qsec", "hp", "drat")], graph = FALSE)
#' built <- constrain(cars, ~ wt + factor(cyl) + gear, mtcars)
#' plot(built, label = c("quanti.var", "quali.expl", "quanti.expl"))
#' @export
plot.correspond_constrain <- function(x, axes = c(1, 2),
                                      choix = c("map", "quali", "quanti", "scree", "contrib"), ...,
                                      scores = c("observed", "fitted"), habillage = "none",
                                      invisible = "none", label = "all", select = NULL,
                                      ellipse = NULL, ellipse.level = 0.95, xlim = NULL,
                                      ylim = NULL, title = NULL, palette = NULL, legend = NULL,
                                      theme = NULL, max.labels = NULL, geometry = NULL) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_fit_sets(invisible, x), labelled = check_fit_sets(label, x)
  )
  settings$scores <- check_choice(scores, c("observed", "fitted"))
  if (settings$scores == "fitted") x <- with_fitted_rows(x)
  views <- axes_views(x)
  views$ind <- NULL
  views$quanti <- map_view(draw_constrained_circle, c("invisible", "label", "select"))
  map <- map_view(draw_constrained_map, c(map_arguments, "ellipse", "ellipse.level"))
  draw_view(x, c(list(map = map), views), settings)
}

# The fit with its active rows at their fitted scores. The supplementary ones have none.
with_fitted_rows <- function(fit) {
  check_fitted_scores(fit, "plot")
  for (set in row_sets(fit, "active")) fit[[set]] <- fit$fitted
  for (set in row_sets(fit, "supplementary")) fit[[set]] <- NULL
  fit
}

draw_constrained_map <- function(scene, settings) {
  fit <- scene$fit
  colouring <- row_colouring(fit, settings$habillage)
  points <- c(constrained_row_layers(scene, colouring), constrained_point_layers(scene, colouring))
  spreads <- sqrt(scene$plane$eigenvalues)
  arrows <- lapply(constrained_arrows(scene), steepest_arrows, spreads)
  layers <- c(points, arrows)
  columns <- intersect(point_sets(fit, c("column", "category", "number"), "active"), names(layers))
  layers[columns] <- select_points(layers[columns], scene$select, "select")
  rows <- row_sets(fit, "active")
  ellipse <- any_ellipses(settings$ellipse, settings$ellipse.level, scene$plane)
  outlines <- if (length(rows) > 0) ellipse$outlines %||% layer_ellipses(layers[[rows]], ellipse)
  layers <- visible_layers(layers, scene$hidden)
  is_arrow <- names(layers) %in% names(arrows)
  layers[is_arrow] <- with_reach(layers[is_arrow], layers[!is_arrow], spreads)
  caption <- c(
    if (any(is_arrow)) "An arrow points where its variable grows fastest.",
    if (settings$scores == "fitted") "Rows are at their fitted scores.",
    ellipse$caption
  )
  draw_map(layers, scene$plane, scene$style, fit_method(fit)$title, outlines, caption = caption)
}

# The rows stay in the background, as individuals do.
constrained_row_layers <- function(scene, colouring) {
  fit <- scene$fit
  if (!has_counts(fit)) {
    return(without_empty(individual_layers(replace(scene, "select", list(NULL)), colouring, FALSE)))
  }
  without_empty(list(
    row = set_layer(
      scene, "row",
      role = "rows", by = colouring[["by"]], by_title = colouring$title, weights = fit_weights(fit),
      weighting = fit_weighting(fit)
    ),
    row.sup = set_layer(scene, "row.sup", role = "extra_rows")
  ))
}

constrained_point_layers <- function(scene, colouring) {
  fit <- scene$fit
  layers <- list(
    col = set_layer(scene, "col", role = "primary"), col.sup = set_layer(scene, "col.sup"),
    quali.var = category_layer("quali.var", scene, list(), NULL),
    quali.sup = category_layer("quali.sup", scene, list(), NULL)
  )
  if (has_block(fit, "quali.expl")) {
    index <- block_categories(fit, "quali.expl")
    layers$quali.expl <- explanatory_layer(
      scene, "quali.expl",
      labels = category_phrases(fit, index$variable, replace(index$level, is.na(index$level), "NA"))
    )
    layers$quali.expl$like <- ifelse(index$variable %in% colouring$variable, index$level, NA)
  }
  layers <- without_empty(layers)
  if (is.factor(colouring[["by"]])) lapply(layers, in_neutral_colour) else layers
}

explanatory_layer <- function(scene, set, ...) {
  layer <- map_layer(
    fit_block(scene$fit, set), scene$plane, "Explanatory variables", "secondary",
    labelled = set %in% scene$labelled, ...
  )
  if (!is.null(layer)) replace(layer, c("shape", "face"), list(15, "bold"))
}

# The fit's numbers, the supplementary ones and the explanatory ones, at their correlations.
constrained_arrows <- function(scene) {
  blocks <- number_blocks(scene$fit, correlations = TRUE)
  without_empty(list(
    quanti.var = set_layer(scene, "quanti.var", "arrows", blocks$var, "primary", arrows = TRUE),
    quanti.sup = set_layer(scene, "quanti.sup", "extra_arrows", arrows = TRUE),
    quanti.expl = explanatory_layer(scene, "quanti.expl", arrows = TRUE)
  ))
}

# Turns arrows of correlations to suit points that have these `spreads`, and keeps their lengths.
steepest_arrows <- function(layer, spreads) {
  correlations <- cbind(layer$x, layer$y)
  slopes <- scale_columns(correlations, 1 / spreads)
  tips <- slopes * sqrt(divide(rowSums(correlations^2), rowSums(slopes^2)))
  layer$x <- tips[, 1]
  if (ncol(tips) > 1) layer$y <- tips[, 2]
  layer
}

draw_constrained_circle <- function(scene, settings) {
  draw_circle(scene, constrained_arrows(scene), circle = TRUE)
}
