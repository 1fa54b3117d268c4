# What goes on a map: a plane, and one layer for each set of points.

# The axes to draw, with their titles. A result with one axis gets a plane with one.
map_plane <- function(fit, axes = c(1, 2), available = axis_count(fit), eig = fit_eigenvalues(fit),
                      most_axes = 2) {
  if (available == 1 && is.numeric(axes) && identical(as.numeric(axes), c(1, 2))) axes <- 1
  if (!is.numeric(axes) || !length(axes) %in% seq_len(most_axes) || anyDuplicated(axes) ||
    !all(axes %in% seq_len(available))) {
    fail("axes", c(
      "{.arg axes} must be at most {most_axes} different axis numbers from 1 to {available}.",
      i = "To draw later axes, fit again with a larger {.arg ncp}."
    ))
  }
  axes <- as.integer(axes)
  shares <- unname(eig[axes, 2])
  shares <- ifelse(is.na(shares), "", paste0(" (", fixed_decimals(shares, 2), "%)"))
  rotated <- axes %in% if (is_rotated(fit)) fit$model$rotated_axes
  titles <- paste0(ifelse(rotated, "Rotated dim ", "Dim "), axes, shares)
  list(axes = axes, eigenvalues = unname(eig[axes, 1]), titles = titles)
}

plane_columns <- function(x, plane) lapply(plane$axes, axis_column, x = x)

layer_roles <- list(
  primary = list(colour = "#0072B2", shape = 19, rank = 1),
  secondary = list(colour = "#D55E00", shape = 17, rank = 1),
  extra_primary = list(colour = "#332288", shape = 1, rank = 0.7),
  extra_secondary = list(colour = "#882255", shape = 2, rank = 0.7),
  extra_category = list(colour = "#D55E00", shape = 17, rank = 0.7),
  extra_group = list(colour = "#009E73", shape = 15, rank = 0.7),
  arrow = list(colour = "#882255", shape = 18, rank = 1),
  extra_arrow = list(colour = "#117733", shape = 5, rank = 1),
  partial = list(colour = "grey35", shape = 1, rank = 0.2),
  rows = list(colour = "grey55", shape = 19, rank = 0.3),
  extra_rows = list(colour = "#332288", shape = 1, rank = 0.4)
)

# A set of points. `block` is a coordinate matrix, or a list with `coord` and any of `contrib`,
# `cos2`, `v.test`, `dist` and `inertia`; an empty one gives NULL, which the builder skips.
# - `name` is the legend entry, and `role` picks the default colour, shape and label priority.
# - `colour` replaces the role's. A `tint`, added later, gives each point a colour of its own.
# - `by` colours by a factor, a number, "cos2" or "contrib", under the legend title `by_title`.
# - `path` is a data frame of `point` (position in the block) and `line`, in joining order.
# - `labels` replaces the row names; `stretch` multiplies the coordinates on each drawn axis.
# - `places` says where the numbers of a selection lie in the block; see select_given().
map_layer <- function(block, plane, name, role = "primary", colour = NULL, by = NULL,
                      by_title = NULL, labelled = TRUE, arrows = FALSE, weights = NULL,
                      path = NULL, labels = NULL, stretch = 1, places = NULL, weighting = NULL) {
  if (!is.list(block)) block <- list(coord = block)
  if (NROW(block$coord) == 0) {
    return(NULL)
  }
  coord <- Map(`*`, plane_columns(block$coord, plane), stretch)
  layer <- c(layer_roles[[role]], list(
    name = name, role = role, block = block, plane = plane, size = length(coord[[1]]),
    x = coord[[1]], y = if (length(coord) == 2) coord[[2]], names = rownames(block$coord),
    labels = labels, labelled = labelled, arrows = arrows, weights = weights, path = path,
    places = places, weighting = weighting
  ))
  layer$colour <- colour %||% layer$colour
  if (is.character(by)) {
    by_title <- c(cos2 = "cos2", contrib = "Contribution (%)")[[by]]
    by <- layer_measure(layer, by) %||% rep(NA_real_, layer$size)
  }
  c(layer, list(by = by, by_title = by_title))
}

# How the points fare on the plane, or NULL if the block does not hold that measure.
layer_measure <- function(layer, measure) {
  values <- layer$block[[measure]]
  if (is.null(values) || measure %in% c("dist", "inertia")) {
    return(unname(values))
  }
  columns <- plane_columns(values, layer$plane)
  shares <- layer$plane$eigenvalues / max(sum(layer$plane$eigenvalues), .Machine$double.xmin)
  switch(measure,
    contrib = Reduce(`+`, Map(`*`, columns, shares)),
    cos2 = Reduce(`+`, columns),
    coord = do.call(pmax, lapply(columns, `^`, 2)),
    v.test = do.call(pmax, lapply(columns, abs))
  )
}

layer_importance <- function(layer) {
  layer_measure(layer, "contrib") %||% layer_measure(layer, "v.test") %||%
    layer_measure(layer, "cos2") %||% layer_measure(layer, "coord")
}

# Positions of the `count` largest values, largest first.
largest <- function(x, count) {
  utils::head(order(x, decreasing = TRUE, na.last = NA, method = "radix"), min(count, length(x)))
}

# Marks the points that `select` picks in related layers, the active one first.
select_points <- function(layers, select, arg = deparse(substitute(select))) {
  force(arg)
  present <- which(lengths(layers) > 0)
  if (is.null(select) || length(present) == 0) {
    return(layers)
  }
  rule <- selection_rule(select)
  picks <- if (is.null(rule)) {
    pick_listed(layers[present], select, arg)
  } else {
    lapply(layers[present], pick_by_rule, rule)
  }
  if (all(vapply(picks, is.null, TRUE))) {
    fail("selection", "{.arg {arg}} cannot use {.val {rule$measure}}: these points have none.")
  }
  for (i in seq_along(present)) layers[[present[i]]]$selected <- as.integer(picks[[i]])
  layers
}

selection_rule <- function(select) {
  if (!is.character(select) || length(select) != 1) {
    return(NULL)
  }
  pattern <- "^ *(contrib|cos2|coord|dist|inertia|v\\.test) *([0-9]*[.,]?[0-9]+) *$"
  parts <- regmatches(select, regexec(pattern, select))[[1]]
  # paste() writes a decimal comma if that is the session's mark.
  if (length(parts) > 0) list(measure = parts[2], value = as.numeric(chartr(",", ".", parts[3])))
}

pick_by_rule <- function(layer, rule) {
  values <- layer_measure(layer, rule$measure)
  if (is.null(values)) {
    return(NULL)
  }
  if (rule$measure == "v.test" || rule$value < 1) {
    which(values > rule$value)
  } else {
    largest(values, rule$value)
  }
}

# Numbers count through the layers in turn. A name picks every point that bears it.
pick_listed <- function(layers, select, arg) {
  sizes <- layer_sizes(layers)
  places <- layers[[1]][["places"]]
  if (is.logical(select) && !anyNA(select)) {
    if (length(select) == sizes[1]) places <- NULL
    if (length(select) == length(places %||% seq_len(sizes[1]))) select <- which(select)
  }
  if (!is.null(places)) places <- c(places, sizes[1] + seq_len(sum(sizes[-1])))
  # The names are a promise, so a selection by number never makes them.
  delayedAssign("known", unlist(lapply(layers, layer_names), use.names = FALSE))
  if (is.character(select) || is.factor(select)) select <- known_names(select, known, arg)
  last <- if (is.null(places)) sum(sizes) else length(places)
  if (is.numeric(select)) select <- known_numbers(select, last, arg)
  found <- select_given(select, known, places, "point", arg, sum(sizes))
  if (is.character(select)) found <- which(known %in% known[found])
  Map(function(start, size) intersect(found - start, seq_len(size)), cumsum(sizes) - sizes, sizes)
}

# A list of names often outlives one of its points, which is no reason to draw nothing.
known_names <- function(names, known, arg) {
  names <- as.character(names)
  found <- as_utf8(names) %in% known
  if (!all(found)) found <- found | clean_labels(names) %in% clean_labels(known)
  if (!all(found)) {
    warn("selection", "{.arg {arg}} names what is not on this map: {some(names[!found])}.")
  }
  names[found]
}

# Nor is a number beyond the `last` point, as in `select = 1:20` for a dozen.
known_numbers <- function(numbers, last, arg) {
  beyond <- (numbers > last) %in% TRUE
  if (any(beyond)) {
    warn("selection", "{.arg {arg}} goes beyond the {counted(last, 'point')} that it can pick.")
  }
  numbers[!beyond]
}

chosen_points <- function(layer) layer$selected %||% seq_len(layer$size)

layer_names <- function(layer, at = seq_len(layer$size)) {
  if (is.null(layer[["names"]])) as.character(at) else layer[["names"]][at]
}

# The points to draw one by one, and which of them to label. Larger sets appear as a density.
layer_points <- function(layer, quota, style) {
  chosen <- chosen_points(layer)
  wanted <- if (layer$labelled) chosen[is.finite(layer$x[chosen])] else integer()
  importance <- if (quota > 0) layer_importance(layer)[wanted] else numeric()
  named <- wanted[largest(replace(importance, is.na(importance), 0), quota)]
  at <- seq_len(layer$size)
  if (is_dense(layer)) at <- if (length(chosen) <= dense_size) chosen else named
  place <- match(at, named)
  text <- if (is.null(layer[["labels"]])) layer_names(layer, at) else layer[["labels"]][at]
  label <- short <- character(length(at))
  shown <- !is.na(place)
  label[shown] <- point_label(text[shown], layer[["questions"]][at[shown]], FALSE)
  short[shown] <- point_label(text[shown], layer[["questions"]][at[shown]], style$shorten)
  # Coloured by group, a supplementary set has lost its own colour and symbol.
  italic <- startsWith(layer$role, "extra") && is.factor(layer[["by"]])
  face <- layer[["face"]] %||% if (italic) "italic" else "plain"
  points <- list2DF(list(
    x = layer$x[at], y = layer$y[at], name = layer_names(layer, at),
    set = rep(layer$name, length(at)), group = point_keys(layer, at),
    value = if (is.numeric(layer[["by"]])) layer[["by"]][at] else rep(NA_real_, length(at)),
    selected = at %in% chosen, label = label, short = short, face = rep(face, length(at)),
    priority = label_priorities(layer, at, place, length(named))
  ))
  structure(points[is.finite(points$x + points$y), ], unlabelled = length(wanted) - length(named))
}

# Gives each layer of supplementary categories the test values of the active ones, as its `rivals`.
with_rivals <- function(layers) {
  active <- Filter(function(layer) layer$role == "primary", layers)
  rivals <- unlist(lapply(active, layer_measure, "v.test"))
  lapply(layers, function(layer) {
    if (startsWith(layer$role, "extra") && !is.null(layer$block[["v.test"]])) layer$rivals <- rivals
    layer
  })
}

# From 0 to 1: how hard the points `at` try for a label, given their `place` among the `count` that
# want one. A supplementary category ranks with the active one that has its test value.
label_priorities <- function(layer, at, place, count) {
  if (is.null(layer$rivals)) {
    return(layer$rank * (1 - (place - 1) / max(count, 15)))
  }
  rivals <- sort(layer$rivals)
  values <- layer_measure(layer, "v.test")[at]
  stronger <- length(rivals) - findInterval(replace(values, is.na(values), 0), rivals)
  replace(1 - stronger / max(length(rivals), 15), is.na(place), NA)
}

# A long label is wrapped, and an answer stands under its question if it has one. To `shorten` it,
# the question gives way first.
point_label <- function(texts, questions, shorten) {
  labels <- fit_label(texts, 26, 2, shorten)
  asked <- !is.na(questions)
  if (any(asked)) {
    heads <- fit_label(questions[asked], 26, 1, shorten)
    apart <- nchar(heads) + nchar(labels[asked]) > 24
    labels[asked] <- paste0(heads, ifelse(apart, ":\n", ": "), labels[asked])
  }
  labels
}

# Stars for the mean points of groups.
centre_layer <- function(centres, plane, name, labels = NULL) {
  layer <- map_layer(centres, plane, name, colour = "grey10", labels = labels)
  replace(layer, c("shape", "face"), list(8, "bold"))
}

layer_sizes <- function(layers) vapply(layers, `[[`, 1, "size")

# Whether the points are individuals, which give way to categories and variables.
is_cloud <- function(layer) layer$role %in% c("rows", "extra_rows") || isTRUE(layer$cloud)

# A set of more points than this is drawn as a density.
dense_size <- 5000

is_dense <- function(layer) layer$size > dense_size

point_keys <- function(layer, at) {
  codes <- if (is.null(layer$codes)) rep(NA_integer_, length(at)) else layer$codes[at]
  layer$keys$key[replace(codes, is.na(codes), 0L) + 1L]
}
