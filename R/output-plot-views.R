# The maps that several methods offer.

# The sets of a method that takes numbers and categories, in which "quali" covers all categories.
check_mixed_sets <- function(x, arg = deparse(substitute(x))) {
  sets <- check_sets(x, c("ind", "ind.sup", "quali", "quali.sup", "var", "quanti.sup"), arg)
  c(sets, if ("quali" %in% sets) c("quali.var", "quali.sup"))
}

# Individuals, unless there are `no_rows`, with each category at the mean point of its own.
draw_mean_points <- function(scene, method, colouring, path, ellipse, level, no_rows = FALSE) {
  if (no_rows || !has_block(scene$fit, "ind")) {
    colouring[c("by", "variable")] <- NULL
    layers <- category_layers(scene, colouring, path)
    scene$select <- variables_to_points(scene$fit, scene$select, layers)
    return(draw_sets(scene, layers, map_title(method, "categories")))
  }
  categories <- visible_layers(category_layers(scene, colouring, path), scene$hidden)
  alone <- all(lengths(categories) == 0)
  rows <- individual_layers(scene, colouring, alone)
  subjects <- c(if (!"ind" %in% scene$hidden) "individuals", if (!alone) "categories")
  draw_individuals(
    scene, rows, categories, map_title(method, subjects),
    any_ellipses(ellipse, level, scene$plane)
  )
}

# Numeric variables as arrows.
draw_arrows <- function(scene, habillage, lim.cos2.var, circle = TRUE) {
  word <- variable_colouring(habillage, if (inherits(scene$fit, "MFA")) "group")
  draw_circle(scene, arrow_layers(scene, word, lim.cos2.var, circle), circle)
}

arrow_layers <- function(scene, word, lim.cos2.var, circle) {
  check_number(lim.cos2.var, 0, 1)
  blocks <- number_blocks(scene$fit, correlations = circle)
  arrows <- function(set, kind) {
    groups <- variable_groups(scene$fit, rownames(blocks[[set]]$coord))
    layer <- grouped_layer(scene, set, kind, blocks[[set]], word, groups, arrows = TRUE)
    without_poorly_shown(layer, lim.cos2.var)
  }
  list(var = arrows("var", "active"), quanti.sup = arrows("quanti.sup", "extra"))
}

draw_circle <- function(scene, layers, circle) {
  title <- if (circle) "Correlations with the axes" else "Variables"
  draw_sets(scene, layers, title, frame = if (circle) "circle" else "plane")
}

# A layer coloured by its points' `groups` if that is the `word`, and otherwise by that measure.
grouped_layer <- function(scene, set, kind, block, word, groups, ...) {
  by <- if (identical(word, "group")) groups else word
  set_layer(scene, set, kind, block, by = by, by_title = if (is.factor(by)) "Group", ...)
}

# Correlations of supplementary numbers with the axes.
draw_supplementary_circle <- function(scene, habillage = NULL) {
  block <- fit_block(scene$fit, "quanti.sup")
  if (is.null(block)) {
    fail("nothing_to_plot", "This fit has no supplementary numeric variable ({.arg quanti.sup}).")
  }
  block$cos2 <- block$coord^2
  by <- variable_colouring(habillage, measures = "cos2")
  layers <- list(quanti.sup = set_layer(scene, "quanti.sup", block = block, by = by, arrows = TRUE))
  draw_sets(scene, layers, "Supplementary numeric variables", frame = "circle", hidden = NULL)
}

draw_ratios <- function(scene, layers, ...) {
  draw_sets(scene, layers, "Variables: squared correlation with the axes", frame = "square", ...)
}

without_poorly_shown <- function(layer, least) {
  if (!is.null(layer) && least > 0) layer$x[which(layer_measure(layer, "cos2") < least)] <- NA
  layer
}

map_title <- function(method, subjects) {
  paste0(method, " map", if (length(subjects) > 0) " of ", paste(subjects, collapse = " and "))
}

# Prints one plot for each list of arguments in `views`; the user's own arguments take precedence.
draw_views <- function(fit, axes, views, ...) {
  views <- lapply(views[lengths(views) > 0], utils::modifyList, list(axes = axes, ...))
  for (view in unique(views)) {
    # An argument is meant for whichever of the plots can use it.
    drawn <- suppressWarnings(
      withVisible(do.call(function(...) plot(fit, ...), view, quote = TRUE)),
      classes = "correspond_warning_idle_argument"
    )
    if (drawn$visible) print(drawn$value)
  }
  invisible(fit)
}
