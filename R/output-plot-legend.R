# The legend of a map, and the default scales that make it.
#
# A map holds no scale of colours. When a plot lacks one, ggplot2 calls the function
# scale_colour_discrete() that it finds from the plot's environment, and there it finds ours. So a
# scale that the user adds takes over, as on any ggplot.

# The legend has the `keys` of map_keys(), each with its `text`, a `title` and a `position`. If the
# colours are `graded`, `gradient` holds them.
new_legend <- function(layers, keys, style) {
  title <- unlist(lapply(layers, `[[`, "by_title"))[1]
  graded <- is_graded(layers)
  # Arrows have no symbol, so beside a gradient their keys would show nothing.
  if (graded && all(vapply(layers, `[[`, NA, "arrows"))) keys$listed <- FALSE
  # Among points they would be taken for points.
  arrows <- Filter(function(layer) endsWith(layer$role, "arrow"), layers)
  keys$listed[keys$key %in% vapply(arrows, function(layer) layer$keys$key[1], "")] <- FALSE
  texts <- unlist(lapply(unname(layers), `[[`, "key_texts"))
  keys$text <- ifelse(keys$key %in% names(texts), texts[keys$key], keys$key)
  beside <- graded || any(vapply(layers, is_dense, NA)) || !is.null(title) || sum(keys$listed) > 5
  list(
    keys = keys, title = if (!is.null(title)) style_label(title, 20, style, 3),
    position = style$legend %||% if (beside) "right" else "bottom", shorten = style$shorten,
    graded = graded, gradient = if (graded) gradient_colours(style)
  )
}

# Viridis without its lightest part; larger values are darker.
gradient_colours <- function(style) {
  colours <- c("#9FDA3A", "#2FB47C", "#25848E", "#3B528B", "#440154")
  ends <- style$options[c("low.col.quanti", "high.col.quanti")]
  if (any(lengths(ends) > 0)) colours <- c(ends[[1]] %||% colours[1], ends[[2]] %||% colours[5])
  palette <- if (is.function(style$palette)) style$palette(7) else style$palette
  check_colours(palette %||% colours, "palette")
}

# What a user has added to a map that bears on its legend. `aesthetics` says which of colour and
# shape the user's layers map.
new_additions <- function(colour_scale = NULL, shape_scale = NULL, colour_guide = NULL,
                          aesthetics = character()) {
  list(
    colour_scale = colour_scale, shape_scale = shape_scale, colour_guide = colour_guide,
    aesthetics = aesthetics
  )
}

# What a map needs for its legend: layers that draw nothing but the entries, and the title.
legend_parts <- function(legend) {
  keys <- legend$keys
  scaled <- keys$key[keys$scaled]
  sets <- keys$key[keys$listed & !keys$scaled]
  list(
    if (length(scaled) > 0) {
      entry_layer(scaled, ggplot2::aes(
        colour = if (legend$graded) NA_real_ else .data$key, shape = .data$key
      ))
    },
    if (length(sets) > 0) entry_layer(sets, ggplot2::aes(set = .data$key)),
    # Arrows in a gradient have no symbols to explain, whatever the user adds.
    if (legend$graded && !any(keys$listed)) {
      open_scale("shape", keys$key, keys$shape, new_entries(guide = "none"))
    },
    ggplot2::labs(colour = legend$title, shape = if (!legend$graded) legend$title)
  )
}

entry_layer <- function(keys, mapping) {
  geom <- ggplot2::ggproto(NULL, ggplot2::GeomBlank,
    default_aes = ggplot2::aes(
      colour = "black", shape = 19, size = 2, fill = NA, alpha = 1, stroke = 0.45, set = NA
    ),
    draw_key = ggplot2::draw_key_point
  )
  ggplot2::layer(
    geom = geom, stat = "identity", position = "identity", mapping = mapping,
    data = data.frame(key = factor(keys, keys)), inherit.aes = FALSE
  )
}

# The environment in which ggplot2 looks for the scales that a map lacks.
default_scales <- function(legend, look = new_look(legend_position = legend$position),
                           added = new_additions()) {
  keys <- legend$keys
  keys$colour <- if (legend$graded) "black" else legible(keys$colour, look$paper)
  keys$text[keys$listed] <- key_texts(keys$text[keys$listed], look, legend$shorten)
  extended <- length(added$aesthetics) > 0
  if (sum(keys$listed) < 2 && !extended) keys$listed <- FALSE
  sets <- keys[legend$keys$listed & !keys$scaled, ]
  shown <- keys[keys$listed & keys$scaled, ]
  # Below the panel, the title and the legend of the sets take some of the width.
  taken <- max(0, nchar(legend$title)) + max(0, nchar(sets$text) + 9)
  entries <- new_entries(shown$key, shown$text, key_guide(shown$text, look, taken, extended))
  scales <- key_scales(keys, entries, added, legend$graded)
  sets$listed <- sets$listed & !identical(added$colour_guide %||% added$colour_scale$guide, "none")
  rlang::new_environment(parent = globalenv(), list(
    scale_colour_discrete = function() scales$colour,
    scale_shape_discrete = function() scales$shape,
    # Without a scale of the user's our keys have no fill, and key_stat() gives them their colour.
    scale_fill_discrete = function() {
      open_scale("fill", keys$key, rep(NA_character_, nrow(keys)), missing = NA)
    },
    scale_set_discrete = function() set_scale(sets, look),
    scale_colour_continuous = function() {
      ggplot2::scale_colour_gradientn(
        colours = legend$gradient, na.value = "grey60", guide = ggplot2::guide_colourbar(order = 2)
      )
    }
  ))
}

# The scales of colour and of shape. ggplot2 merges their legends if title, entries and guide are
# the same, so each copies these from the other if the user has set them there.
key_scales <- function(keys, entries, added, graded) {
  for_colour <- for_shape <- entries
  if (!graded) {
    if (!identical(added$shape_scale$guide, "none")) {
      for_colour <- entries_of(added$shape_scale, keys$key[keys$scaled]) %||% entries
    }
    for_shape <- entries_of(added$colour_scale, keys$key[keys$scaled]) %||% entries
    for_shape$guide <- without_overrides(added$colour_guide %||% for_shape$guide)
  }
  colour <- open_scale("colour", keys$key, keys$colour, for_colour)
  # The colours of a user's layer get entries without a symbol of ours.
  symbols <- if ("shape" %in% added$aesthetics) other_shapes(keys$shape) else NA
  shape <- open_scale("shape", keys$key, keys$shape, for_shape, symbols, colour$get_limits)
  list(colour = colour, shape = shape)
}

# The entries that a user's discrete scale would give these `keys`, or NULL.
entries_of <- function(scale, keys) {
  if (is.null(scale) || !scale$is_discrete()) {
    return(NULL)
  }
  scale <- scale$clone()
  scale$train(factor(keys, keys))
  shown <- scale$get_breaks()
  new_entries(as.character(shown), scale$get_labels(shown), scale$guide, scale$name)
}

# ggplot2 warns if two legends that it merges both override the look of their entries.
without_overrides <- function(guide) {
  if (inherits(guide, "GuideLegend")) {
    params <- replace(guide$params, "override.aes", list(list()))
    return(ggplot2::ggproto(NULL, guide, params = params))
  }
  if (inherits(guide, "legend")) guide$override.aes <- list()
  guide
}

# Beside groups, the sets have a legend of their own that shows their fixed colours and symbols.
set_scale <- function(sets, look) {
  guide <- if (any(sets$listed)) {
    overrides <- list(colour = sets$colour, shape = sets$shape)
    column_guide(sets$text, look, order = 2, override.aes = overrides)
  }
  ggplot2::scale_discrete_manual(
    "set",
    name = NULL, values = sets$key, labels = sets$text, guide = guide %||% "none"
  )
}

is_legend_below <- function(look) isTRUE(look$legend_position[1] %in% c("top", "bottom"))

# How many of the legend's characters fit across the page, and how many of its lines down it.
legend_room <- function(look) 72 * look$page / (c(0.55, 1.25) * look$legend_size)

# Beside the panel a legend takes about a quarter of the page.
key_texts <- function(texts, look, shorten) {
  room <- legend_room(look)
  if (is_legend_below(look)) {
    return(fit_label(texts, max(20, room[1] %/% 2 - 6), 2, shorten))
  }
  lines <- max(1, min(4, (0.7 * room[2]) %/% max(1, length(texts))))
  texts <- fit_label(texts, min(30, max(19, room[1] %/% 4)), lines, shorten)
  sub("^(Supplementary) (?=[a-z]+$)", "\\1\n", texts, perl = TRUE)
}

# Below the panel, entries fill the width of the page less the characters that are `taken`. If a
# user's layer has `extended` the legend, not all its texts are known.
key_guide <- function(texts, look, taken, extended) {
  if (length(texts) == 0 || (extended && !is_legend_below(look))) {
    return(ggplot2::guide_legend(order = 1))
  }
  if (!is_legend_below(look)) {
    return(column_guide(texts, look, order = 1))
  }
  width <- 0.85 * (legend_room(look)[1] - taken)
  sizes <- widest_line(texts) + 6
  columns <- if (sum(sizes) <= width) length(texts) else width %/% max(sizes)
  ggplot2::guide_legend(ncol = max(1, columns), order = 1)
}

# Entries one above another, each as tall as its text. `...` goes to guide_legend().
column_guide <- function(texts, look, ...) {
  lines <- count_lines(texts)
  heights <- if (any(lines > 1)) grid::unit(look$legend_size * (0.6 + 1.1 * lines), "pt")
  do.call(
    ggplot2::guide_legend, c(list(ncol = ceiling(length(texts) / 20), ...), key_heights(heights))
  )
}

# ggplot2 3.5 moved them into a guide's own theme.
key_heights <- function(heights) {
  if (is.null(heights) || !"theme" %in% names(formals(ggplot2::guide_legend))) {
    return(list(keyheight = heights)[!is.null(heights)])
  }
  list(theme = ggplot2::theme(legend.key.height = heights))
}
