# Colours, shapes and legends of a map. Every point has a key, which fixes its colour and shape.

# Adds `keys` to each layer: a row for the layer itself, then one for each group or tint.
assign_keys <- function(layers, style) {
  groups <- unique(unlist(lapply(layers, function(layer) levels(layer[["by"]]))))
  colours <- map_palette(length(groups), style$palette)
  shapes <- rep_len(style$options[["point.shape"]] %||% map_shapes(length(groups)), length(groups))
  dense <- any(vapply(layers, is_dense, NA))
  if (is_graded(layers)) layers <- with_distinct_shapes(layers)
  lapply(layers, function(layer) {
    # A group's mean point would vanish in a density of its own colour.
    if (dense && !is_cloud(layer)) layer$like <- NULL
    shape <- style$options[["point.shape"]] %||% layer$shape
    # A group may bear the name of a set.
    key <- if (layer$name %in% groups) paste(layer$name, "(set)") else layer$name
    own <- data.frame(key = key, colour = layer$colour, shape = shape, listed = TRUE)
    if (is.factor(layer[["by"]])) {
      at <- match(levels(layer[["by"]]), groups)
      more <- list(key = groups[at], colour = colours[at], shape = shapes[at])
      more$shape[] <- layer[["symbol"]] %||% more$shape
      layer$codes <- as.integer(layer[["by"]])
    } else {
      tint <- layer$tint %||% if (!is.null(layer$like)) colours[match(layer$like, groups)]
      tints <- unique(tint[!is.na(tint)])
      more <- list(
        key = sprintf("%s %s", layer$name, tints), colour = as.character(tints),
        shape = rep(shape, length(tints))
      )
      if (length(tints) > 0) layer$codes <- match(tint, tints)
    }
    more$listed <- rep(is.factor(layer[["by"]]), length(more$key))
    layer$keys <- rbind(own, list2DF(more))
    layer
  })
}

# A gradient takes the colours, which leaves only symbols to tell the sets apart.
with_distinct_shapes <- function(layers) {
  shapes <- vapply(layers, `[[`, 1, "shape")
  repeated <- duplicated(shapes)
  shapes[repeated] <- rep_len(setdiff(c(15, 18, 0, 5, 6, 8), shapes), sum(repeated))
  Map(replace, layers, "shape", shapes)
}

point_keys <- function(layer, at) {
  codes <- if (is.null(layer$codes)) rep(NA_integer_, length(at)) else layer$codes[at]
  layer$keys$key[replace(codes, is.na(codes), 0L) + 1L]
}

# The keys in use, in legend order: groups, then the sets drawn in one colour.
map_keys <- function(layers, also = NULL) {
  keys <- do.call(rbind, lapply(layers, function(layer) {
    own <- is.null(layer$codes) || anyNA(layer$codes) || isTRUE(layer[["in_legend"]])
    used <- c(own, tabulate(layer$codes %||% 0L, nrow(layer$keys) - 1) > 0)
    cbind(layer$keys, own = seq_along(used) == 1)[used | layer$keys$key %in% also, ]
  }))
  keys <- keys[order(keys$own), ]
  keys <- keys[!duplicated(keys$key), ]
  # A legend this long would run off the page.
  if (sum(keys$listed) > 40) keys$listed <- keys$listed & keys$own
  keys
}

is_graded <- function(layers) any(vapply(layers, function(layer) is.numeric(layer[["by"]]), TRUE))

map_scales <- function(layers, keys, style) {
  title <- unlist(lapply(layers, `[[`, "by_title"))[1]
  if (!is.null(title)) title <- short_label(title, 24)
  listed <- keys$key[keys$listed]
  graded <- is_graded(layers)
  # Arrows have no symbol, so beside a gradient their keys would show nothing.
  if (graded && all(vapply(layers, `[[`, NA, "arrows"))) listed <- character()
  dense <- any(vapply(layers, is_dense, TRUE))
  beside <- graded || dense || !is.null(title) || length(listed) > 5
  position <- style$legend %||% if (beside) "right" else "bottom"
  discrete <- function(aesthetics, values, guide) {
    ggplot2::scale_discrete_manual(
      aesthetics,
      name = if (!graded) title, values = stats::setNames(values, keys$key), breaks = listed,
      limits = keys$key, labels = key_labels(position), guide = guide
    )
  }
  colours <- if (graded) {
    gradient_scale(title, style)
  } else {
    list(
      discrete("colour", keys$colour, key_guide(listed, position)),
      discrete("fill", keys$colour, "none")
    )
  }
  shapes <- discrete("shape", keys$shape, key_guide(listed, position, list(size = 2, alpha = 1)))
  list(scales = c(shapes, colours), position = position)
}

# Beside the panel, a long entry would take its width from the map.
key_labels <- function(position) {
  beside <- position %in% c("left", "right")
  function(x) sub("^(Supplementary) ", if (beside) "\\1\n" else "\\1 ", short_label(x, 28))
}

key_guide <- function(listed, position, look = list()) {
  if (length(listed) < 2) {
    return("none")
  }
  columns <- if (position %in% c("top", "bottom")) {
    widths <- pmin(nchar(listed), 28) + 6
    if (sum(widths) <= 66) length(listed) else max(1, 66 %/% max(widths))
  } else {
    ceiling(length(listed) / 20)
  }
  ggplot2::guide_legend(ncol = columns, order = 1, override.aes = look)
}

# Viridis without its lightest part; larger values are darker.
gradient_scale <- function(title, style) {
  colours <- c("#9FDA3A", "#2FB47C", "#25848E", "#3B528B", "#440154")
  ends <- style$options[c("low.col.quanti", "high.col.quanti")]
  if (any(lengths(ends) > 0)) colours <- c(ends[[1]] %||% colours[1], ends[[2]] %||% colours[5])
  if (!is.null(style$palette)) {
    colours <- if (is.function(style$palette)) style$palette(7) else style$palette
  }
  ggplot2::scale_colour_gradientn(
    name = title, colours = check_colours(colours, "palette"), na.value = "grey60",
    aesthetics = c("colour", "fill"), guide = ggplot2::guide_colourbar(order = 2)
  )
}
