# Numeric variables as arrows on a map of rows. An arrow is the slope of its variable's regression
# on the rows' coordinates as they are drawn, so it points where the variable grows fastest.

# Draws the `layers` of a map of rows with the arrows that the `scene` asks for. `stretch` is what
# the rows' coordinates have been multiplied by on each axis.
draw_row_map <- function(scene, layers, title, outlines = NULL, caption = NULL, stretch = 1) {
  spreads <- sqrt(axis_variances(scene$fit)[scene$plane$axes]) * unlist(stretch)
  arrows <- scene$biplot %||% tested_arrows(scene, spreads)
  if (length(arrows) > 0) {
    if (any(vapply(layers, function(layer) is.factor(layer[["by"]]), NA))) {
      arrows <- lapply(arrows, in_neutral_colour)
    }
    layers <- c(layers, with_reach(arrows, without_empty(layers), spreads))
    caption <- c(caption, "An arrow points where its variable grows fastest.")
    if (is.null(scene$biplot)) {
      caption <- c(caption, "The longer it is, the more the variable is correlated with the plane.")
    } else {
      title <- paste(fit_method(scene$fit)$name, "biplot")
    }
  }
  draw_map(layers, scene$plane, scene$style, title, outlines, caption = caption)
}

# The rows and the variables of a PCA. A row's projection on an arrow, times the arrow's length, is
# in proportion to its centred value as the plane reconstructs it.
biplot_view <- function(fit) {
  draw <- function(scene, settings) {
    slopes <- reciprocal(sqrt(axis_variances(fit)[scene$plane$axes]))
    arrows <- function(set, kind) {
      layer <- set_layer(scene, set, kind, arrows = TRUE, stretch = slopes)
      without_poorly_shown(layer, check_number(settings$lim.cos2.var, 0, 1, "lim.cos2.var"))
    }
    layers <- list(var = arrows("var", "arrows"), quanti.sup = arrows("quanti.sup", "extra_arrows"))
    scene$biplot <- without_empty(visible_layers(layers, scene$hidden))
    draw_individuals_map(scene, settings, "PCA", "ind")
  }
  reads <- c("col.quali", "path", "col.var", "col.quanti.sup", "lim.cos2.var")
  map_view(draw, c(without(row_arguments, "arrows"), reads))
}

# The supplementary numbers in `scene$arrows`, each as long as its correlation with the plane, and
# labelled with its test where the fit has the rows for one.
tested_arrows <- function(scene, spreads) {
  if (is.null(scene$arrows) || isFALSE(scene$arrows) || "quanti.sup" %in% scene$hidden) {
    return(NULL)
  }
  correlations <- supplementary_correlations(scene$fit, "nothing_to_plot")
  if (!isTRUE(scene$arrows)) {
    if (!is.character(scene$arrows)) {
      fail_argument("arrows", "TRUE, FALSE or names of supplementary numbers", scene$arrows)
    }
    known <- rownames(correlations)
    at <- check_selection(scene$arrows, known, "supplementary number", arg = "arrows")
    correlations <- correlations[at, , drop = FALSE]
  }
  axes <- scene$plane$axes
  plane <- plane_regression(scene$fit, correlations[, axes, drop = FALSE], axes, spreads)
  block <- list(coord = correlations, cos2 = correlations^2)
  block$coord[, axes] <- plane$directions * sqrt(plane$explained)
  layer <- set_layer(scene, "quanti.sup", "extra_arrows", block, arrows = TRUE)
  if (keeps_numbers(scene$fit, plane$variables)) {
    p <- plane_p_values(scene$fit, plane)
    layer$labels <- sprintf(
      "%s (p %s %s)", layer$labels, ifelse(p < 0.001, "<", "="), fixed_decimals(pmax(p, 0.001), 3)
    )
  }
  list(quanti.sup = layer)
}

# Only the arrows' relative lengths have a meaning, so the longest is made to suit the points.
with_reach <- function(arrows, layers, spreads) {
  farthest <- function(layers) {
    max(0, vapply(layers, function(layer) max(0, abs(c(layer$x, layer$y)), na.rm = TRUE), 0))
  }
  reach <- min(3 * max(spreads), max(farthest(layers), max(spreads)))
  factor <- divide(0.9 * reach, farthest(arrows))
  lapply(arrows, function(layer) {
    layer$x <- layer$x * factor
    if (!is.null(layer$y)) layer$y <- layer$y * factor
    layer
  })
}
