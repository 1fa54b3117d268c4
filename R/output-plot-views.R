# The maps that several methods offer.

# The sets of a method that takes numbers and categories, in which "quali" covers all categories.
check_mixed_sets <- function(x, arg = deparse(substitute(x))) {
  sets <- check_sets(x, c("ind", "ind.sup", "quali", "quali.sup", "var", "quanti.sup"), arg)
  c(sets, if ("quali" %in% sets) c("quali.var", "quali.sup"))
}

# Individuals, unless there are `no_rows`, with each category at the mean point of its own.
draw_mean_points <- function(scene, method, colouring, path, ellipse, level, no_rows = FALSE) {
  if (no_rows) {
    colouring[c("by", "variable")] <- NULL
    layers <- category_layers(scene, colouring, path)
    return(draw_sets(scene, layers, map_title(method, "categories")))
  }
  categories <- visible_layers(category_layers(scene, colouring, path), scene$hidden)
  alone <- all(lengths(categories) == 0)
  rows <- individual_layers(scene, colouring, alone)
  subjects <- c(if (!"ind" %in% scene$hidden) "individuals", if (!alone) "categories")
  draw_individuals(
    scene, rows, categories, map_title(method, subjects),
    if (is.list(ellipse)) given_ellipses(ellipse) else check_ellipse(ellipse, level, scene$plane)
  )
}

# Numeric variables as arrows.
draw_arrows <- function(scene, habillage, lim.cos2.var, circle = TRUE) {
  check_number(lim.cos2.var, 0, 1)
  measure <- Find(function(word) identical(habillage, word), c("cos2", "contrib"))
  blocks <- number_blocks(scene$fit, correlations = circle)
  arrows <- function(set, kind) {
    layer <- set_layer(scene, set, kind, blocks[[set]], by = measure, arrows = TRUE)
    without_poorly_shown(layer, lim.cos2.var)
  }
  draw_sets(
    scene, list(var = arrows("var", "active"), quanti.sup = arrows("quanti.sup", "extra")),
    if (circle) "Correlations with the axes" else "Variables",
    frame = if (circle) "circle" else "plane"
  )
}

# Correlations of supplementary numbers with the axes.
draw_supplementary_circle <- function(scene, habillage = NULL) {
  block <- fit_block(scene$fit, "quanti.sup")
  if (is.null(block)) {
    fail("nothing_to_plot", "This fit has no supplementary numeric variable ({.arg quanti.sup}).")
  }
  block$cos2 <- block$coord^2
  by <- if (identical(habillage, "cos2")) "cos2"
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
  for (view in unique(views)) print(do.call(function(...) plot(fit, ...), view, quote = TRUE))
  invisible(fit)
}
