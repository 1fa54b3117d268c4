# From a fit to its maps: the sets of points that the methods share.

# What one map is to show of a fit: its plane, the sets that are `hidden` or `labelled`, the
# `colours` by set, the points to `select`, and the supplementary numbers to draw as `arrows`. A
# `biplot` has the layers of its variables.
new_scene <- function(fit, axes, style, hidden = NULL, labelled = NULL, colours = list(),
                      select = NULL, arrows = FALSE) {
  list(
    fit = fit, plane = map_plane(fit, axes), style = style, hidden = hidden, labelled = labelled,
    colours = colours, select = select, arrows = arrows, biplot = NULL
  )
}

# Each kind of set has an entry in the legend, a noun for messages, and one of `layer_roles`.
set_kinds <- local({
  kind <- function(name, noun, role) list(name = name, noun = noun, role = role)
  list(
    row = kind("Rows", "rows", "primary"),
    col = kind("Columns", "columns", "secondary"),
    row.sup = kind("Supplementary rows", "supplementary rows", "extra_primary"),
    col.sup = kind("Supplementary columns", "supplementary columns", "extra_secondary"),
    ind = kind("Individuals", "individuals", "rows"),
    ind.sup = kind("Supplementary individuals", "supplementary individuals", "extra_rows"),
    categories = kind("Categories", "categories", "primary"),
    states = kind("States", "states", "primary"),
    quali.sup = kind("Supplementary categories", "supplementary categories", "extra_category"),
    quanti.sup = kind("Supplementary variables", "supplementary variables", "primary"),
    arrows = kind("Variables", "variables", "arrow"),
    extra_arrows = kind("Supplementary variables", "supplementary variables", "extra_arrow"),
    active = kind("Active", "active", "primary"),
    extra = kind("Supplementary", "supplementary", "extra_category"),
    extra_numbers = kind("Supplementary, numeric", "supplementary, numeric", "extra_group")
  )
})

# The kinds whose points may be variables, which go by their SPSS or Stata labels.
kinds_of_variables <- c(
  "active", "extra", "extra_numbers", "quanti.sup", "col", "arrows", "extra_arrows"
)

# The layer of one set, in the colours and with the labels asked for. Categories have
# `variables`, one for each. `...` goes to map_layer().
set_layer <- function(scene, set, kind = set, block = fit_block(scene$fit, set),
                      role = set_kinds[[kind]]$role, places = block_places(scene$fit, set),
                      variables = NULL, ...) {
  layer <- map_layer(
    block, scene$plane, set_kinds[[kind]]$name, role,
    labelled = set %in% scene$labelled, places = places, ...
  )
  if (is.null(layer)) {
    return(NULL)
  }
  if (!is.null(scene$colours[[set]])) {
    points <- list(name = layer_names(layer), variable = variables)
    colours <- colours_of_points(scene$colours[[set]], points, places, set_kinds[[kind]]$noun)
    layer[[if (length(colours) == 1) "colour" else "tint"]] <- colours
  }
  if (kind %in% kinds_of_variables) {
    layer$labels <- layer[["labels"]] %||%
      question_texts(scene$fit, layer_names(layer), scene$style$var_labels)
  }
  layer
}

visible_layers <- function(layers, hidden) layers[setdiff(names(layers), hidden)]

# A map whose `layers`, named by set, share one selection.
draw_sets <- function(scene, layers, title, ..., hidden = scene$hidden) {
  layers <- visible_layers(select_points(layers, scene$select, "select"), hidden)
  draw_map(layers, scene$plane, scene$style, title, ...)
}

# The layers of active and supplementary individuals, whether or not they are to be visible.
individual_layers <- function(scene, colouring, alone, stretch = function(set) 1) {
  grouped <- is.factor(colouring$extra_by)
  layers <- list(
    ind = set_layer(
      scene, "ind",
      role = if (alone) "primary" else "rows", by = colouring[["by"]], by_title = colouring$title,
      weights = fit_weights(scene$fit), weighting = fit_weighting(scene$fit),
      stretch = stretch("ind")
    ),
    # Supplementary rows keep their own symbol, and take only the colour of their group.
    ind.sup = set_layer(
      scene, "ind.sup",
      by = if (!grouped) colouring$extra_by, by_title = colouring$title,
      stretch = stretch("ind.sup")
    )
  )
  if (!is.null(layers$ind)) layers$ind$cloud <- TRUE
  if (identical(colouring$word, "ind") && !is.null(layers$ind)) {
    layers$ind$tint <- layers$ind$tint %||% map_palette(layers$ind$size)
  }
  if (grouped && !is.null(layers$ind.sup)) layers$ind.sup$like <- as.character(colouring$extra_by)
  select_points(layers, scene$select, "select")
}

# A layer of categories, joined along `path` and coloured to suit the individuals. With
# `at_means` each is at the mean point of its own, wherever the method puts it.
category_layer <- function(set, scene, colouring, path, stretch = 1, at_means = FALSE) {
  if (is.function(stretch)) stretch <- stretch(set)
  if (!has_block(scene$fit, set)) {
    return(NULL)
  }
  block <- fit_block(scene$fit, set)
  if (at_means) block$coord[] <- category_mean_points(scene$fit, set)
  active <- set_of(scene$fit, set)$role == "active"
  index <- block_categories(scene$fit, set)
  word <- colouring$word %||% "none"
  by <- switch(word,
    quali = factor(index$variable, unique(index$variable)),
    group = variable_groups(scene$fit, index$variable),
    colouring$measure
  )
  layer <- set_layer(
    scene, set, if (active) "categories" else "quali.sup", block,
    by = by, by_title = switch(word, quali = "Variable", group = "Group"),
    path = category_paths(index, path), stretch = stretch, variables = index$variable
  )
  layer <- with_wording(layer, index, scene, by_question = word == "quali")
  if (!is.null(colouring$variable)) {
    layer$like <- ifelse(index$variable == colouring$variable, index$level, NA)
  }
  if (is.factor(colouring[["by"]])) in_neutral_colour(layer) else layer
}

# An answer that several questions share needs its question: from its colour if that tells them
# apart, and otherwise in words, unless its own name is short and says as much.
with_wording <- function(layer, index, scene, by_question) {
  words <- category_wording(scene$fit, index, scene$style$var_labels)
  names <- layer_names(layer)
  if (by_question) layer$key_texts <- stats::setNames(words$question, index$variable)
  by_colour <- words$on_scale & by_question & has_few_questions(scene$fit)
  unclear <- words$question != index$variable | nchar(names) > 24 | words$unticked
  spelled <- (words$shared & unclear) %in% TRUE
  in_words <- spelled | words$unticked | (by_colour & words$shared) %in% TRUE
  layer$labels <- ifelse(in_words, words$answer, names)
  layer$questions <- replace(words$question, !spelled | by_colour, NA)
  layer
}

# The layers of active and supplementary categories. `...` goes to category_layer().
category_layers <- function(scene, colouring, path, ...) {
  sets <- point_sets(scene$fit, "category", c("active", "supplementary"))
  if (length(sets) == 0) {
    return(list())
  }
  colouring <- colour_questions(scene$fit, colouring, scene$colours[sets], path)
  lapply(stats::setNames(nm = sets), category_layer, scene, colouring, path, ...)
}

# The individuals' `rows` with their ellipses, under the visible layers of `categories`. `stretch`
# is as for draw_row_map().
draw_individuals <- function(scene, rows, categories, title, ellipse, caption = NULL, stretch = 1) {
  outlines <- ellipse$outlines %||% layer_ellipses(rows[["ind"]], ellipse)
  hidden <- scene$hidden
  # Hidden individuals still give their groups' colours and legend to ellipses and categories.
  heirs <- !is.null(outlines) || !all(is.na(flatten(lapply(categories, `[[`, "like"))))
  if ("ind" %in% hidden && heirs && is.factor(rows[["ind"]][["by"]])) {
    rows$ind <- legend_only(rows$ind)
    hidden <- setdiff(hidden, "ind")
  }
  layers <- c(visible_layers(rows, hidden), categories)
  draw_row_map(scene, layers, title, outlines, c(ellipse$caption, caption), stretch)
}

legend_only <- function(layer) {
  at <- which(!duplicated(layer[["by"]]))
  layer$by <- layer[["by"]][at]
  layer$x <- layer$y <- rep(NA_real_, length(at))
  layer$block <- list(coord = matrix(0, length(at), max(layer$plane$axes)))
  layer$size <- length(at)
  layer$tint <- layer$selected <- NULL
  layer
}
