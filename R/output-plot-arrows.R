# Numeric variables as arrows on a map of rows. An arrow is the slope of its variable's regression
# on the rows' coordinates as they are drawn, so it points where the variable grows fastest.

# Draws the `layers` of a map of rows with the arrows that the `scene` asks for. `stretch` is what
# the rows' coordinates have been multiplied by on each axis.
draw_row_map <- function(scene, layers, title, outlines = NULL, caption = NULL, stretch = 1) {
  arrows <- scene$biplot %||% tested_arrows(scene, unlist(stretch))
  if (length(arrows) > 0) {
    if (any(vapply(layers, function(layer) is.factor(layer[["by"]]), NA))) {
      arrows <- lapply(arrows, in_neutral_colour)
    }
    spreads <- sqrt(axis_variances(scene$fit)[scene$plane$axes]) * unlist(stretch)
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
tested_arrows <- function(scene, stretch) {
  if (is.null(scene$arrows) || isFALSE(scene$arrows) || "quanti.sup" %in% scene$hidden) {
    return(NULL)
  }
  fit <- scene$fit
  axes <- scene$plane$axes
  variables <- chosen_arrows(scene$arrows, supplementary_number_names(fit, "nothing_to_plot"))
  plane <- if (keeps_numbers(fit, variables)) {
    plane_regressions(fit, variables, axes)
  } else {
    # Without rows there are only the correlations, with axes that are uncorrelated.
    correlations <- extra_correlations(fit)[variables, axes, drop = FALSE]
    slopes <- scale_columns(correlations, reciprocal(sqrt(axis_variances(fit)[axes])))
    new_regressions(slopes, rowSums(correlations^2))
  }
  directions <- unit_rows(scale_columns(plane$slopes, reciprocal(rep_len(stretch, length(axes)))))
  tips <- matrix(0, length(variables), max(axes), dimnames = list(variables, NULL))
  tips[, axes] <- directions * sqrt(plane$explained)
  block <- list(coord = tips, cos2 = tips^2)
  layer <- set_layer(scene, "quanti.sup", "extra_arrows", block, arrows = TRUE)
  p <- plane$p.value
  if (!is.null(p)) {
    layer$labels <- sprintf(
      "%s (p %s %s)", layer$labels, ifelse(p < 0.001, "<", "="), fixed_decimals(pmax(p, 0.001), 3)
    )
  }
  list(quanti.sup = layer)
}

chosen_arrows <- function(arrows, variables) {
  if (isTRUE(arrows)) {
    return(variables)
  }
  if (!is.character(arrows) || length(arrows) == 0) {
    fail_argument("arrows", "TRUE, FALSE or names of supplementary numbers", arrows)
  }
  variables[check_selection(arrows, variables, "supplementary number")]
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
