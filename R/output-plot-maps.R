# The maps that several methods offer.

# The arguments that most maps read, and those of a map of individuals.
map_arguments <- c("habillage", "invisible", "select", "label")
row_arguments <- c(
  map_arguments, "ellipse", "ellipse.level", "lab.ind", "col.ind", "col.ind.sup", "arrows"
)

# Individuals, with each category at the mean point of its own. `method` opens the title, and
# `words` are those that `habillage` may hold.
individuals_view <- function(fit, method, words = c("ind", "quali")) {
  draw <- function(scene, settings) draw_individuals_map(scene, settings, method, words)
  empty <- !has_block(fit, "ind") && !has_block(fit, "quali.var")
  map_view(draw, c(row_arguments, "lab.var", "col.quali", "col.quanti.sup", "path"), empty)
}

draw_individuals_map <- function(scene, settings, method, words) {
  colouring <- row_colouring(scene$fit, settings$habillage, words)
  path <- check_path(settings$path, scene$fit)
  if (!has_block(scene$fit, "ind")) {
    return(draw_categories(scene, method, colouring, path))
  }
  ellipse <- any_ellipses(settings$ellipse, settings$ellipse.level, scene$plane)
  draw_mean_points(scene, method, colouring, path, ellipse)
}

categories_view <- function(fit, method) {
  draw <- function(scene, settings) {
    colouring <- row_colouring(scene$fit, settings$habillage, c("ind", "quali"))
    draw_categories(scene, method, colouring, check_path(settings$path, scene$fit))
  }
  empty <- length(point_sets(fit, "category")) == 0
  map_view(draw, c(map_arguments, "lab.var", "col.quali", "path", "arrows"), empty)
}

draw_categories <- function(scene, method, colouring, path) {
  colouring[c("by", "variable")] <- NULL
  layers <- category_layers(scene, colouring, path)
  layers <- select_points(layers, variables_to_points(scene$fit, scene$select, layers), "select")
  draw_row_map(scene, visible_layers(layers, scene$hidden), map_title(method, "categories"))
}

draw_mean_points <- function(scene, method, colouring, path, ellipse) {
  categories <- visible_layers(category_layers(scene, colouring, path), scene$hidden)
  alone <- all(lengths(categories) == 0)
  # The selection is of individuals, but one by name may pick categories too.
  names <- flatten(lapply(without_empty(categories), layer_names))
  if (is.character(scene$select) && any(scene$select %in% names)) {
    rows <- individual_layers(replace(scene, "select", list(NULL)), colouring, alone)
    layers <- select_points(c(rows, categories), scene$select, "select")
    rows <- layers[names(rows)]
    categories <- layers[names(categories)]
  } else {
    rows <- individual_layers(scene, colouring, alone)
  }
  subjects <- c(if (!"ind" %in% scene$hidden) "individuals", if (!alone) "categories")
  draw_individuals(scene, rows, categories, map_title(method, subjects), ellipse)
}

# Numeric variables as arrows, in the correlation `circle` or at their own coordinates.
arrows_view <- function(circle = TRUE) {
  draw <- function(scene, settings) {
    word <- variable_colouring(settings$habillage, if (has_block(scene$fit, "group")) "group")
    draw_circle(scene, arrow_layers(scene, word, settings$lim.cos2.var, circle), circle)
  }
  map_view(draw, c(map_arguments, "lab.var", "col.var", "col.quanti.sup", "lim.cos2.var"))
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
extra_numbers_view <- function() {
  map_view(draw_supplementary_circle, c("habillage", "select", "label", "col.quanti.sup"))
}

draw_supplementary_circle <- function(scene, settings) {
  block <- fit_block(scene$fit, "quanti.sup")
  if (is.null(block)) {
    fail("nothing_to_plot", "This fit has no supplementary numeric variable ({.arg quanti.sup}).")
  }
  block$cos2 <- block$coord^2
  by <- variable_colouring(settings$habillage, measures = "cos2")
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
