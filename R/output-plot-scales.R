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
    if (is_dense(layer) && layer$colour == layer_roles$rows$colour) layer$colour <- "grey35"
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

# What a map's legend is made from: its `keys`, each with its `text`; its `title`; whether the
# colours are `graded`; and its `position`.
legend_plan <- function(layers, keys, style) {
  title <- unlist(lapply(layers, `[[`, "by_title"))[1]
  graded <- is_graded(layers)
  # Arrows have no symbol, so beside a gradient their keys would show nothing.
  if (graded && all(vapply(layers, `[[`, NA, "arrows"))) keys$listed <- FALSE
  texts <- unlist(lapply(unname(layers), `[[`, "key_texts"))
  keys$text <- ifelse(keys$key %in% names(texts), texts[keys$key], keys$key)
  dense <- any(vapply(layers, is_dense, TRUE))
  beside <- graded || dense || !is.null(title) || sum(keys$listed) > 5
  list(
    keys = keys, title = if (!is.null(title)) style_label(title, 20, style, 3), graded = graded,
    position = style$legend %||% if (beside) "right" else "bottom", shorten = style$shorten
  )
}

map_scales <- function(plan, style) {
  c(key_scales(plan), if (plan$graded) gradient_scale(plan$title, style))
}

# `look` is as final_look() gives it.
key_scales <- function(plan, look = list(legend = plan$position, page = c(7, 5), entries = 9)) {
  keys <- plan$keys
  listed <- keys$key[keys$listed]
  below <- isTRUE(look$legend[1] %in% c("top", "bottom"))
  page <- 72 * look$page / (c(0.55, 1.25) * look$entries)
  texts <- key_texts(keys$text[keys$listed], below, page, plan$shorten)
  discrete <- function(aesthetics, values, guide) {
    scale <- ggplot2::scale_discrete_manual(
      aesthetics,
      name = if (!plan$graded) plan$title, values = stats::setNames(values, keys$key),
      breaks = listed, limits = keys$key, labels = texts, guide = guide
    )
    scale$own <- TRUE
    scale
  }
  width <- if (below) page[1] - max(0, nchar(plan$title))
  guide <- function(...) key_guide(texts, width, look$entries, ...)
  c(
    discrete("shape", keys$shape, guide(list(size = 2, alpha = 1))),
    if (!plan$graded) {
      list(discrete("colour", keys$colour, guide()), discrete("fill", keys$colour, "none"))
    }
  )
}

# Beside the panel a legend takes about a quarter of a `page` of so many characters and lines.
key_texts <- function(texts, below, page, shorten) {
  if (below) {
    return(fit_label(texts, max(20, page[1] %/% 2 - 6), 2, shorten))
  }
  lines <- max(1, min(4, (0.7 * page[2]) %/% max(1, length(texts))))
  texts <- fit_label(texts, min(30, max(19, page[1] %/% 4)), lines, shorten)
  sub("^(Supplementary) (?=[a-z]+$)", "\\1\n", texts, perl = TRUE)
}

# Entries stand in one column, or in as many as fit across a `width` of characters.
key_guide <- function(texts, width = NULL, font = 9, look = list()) {
  if (length(texts) < 2) {
    return("none")
  }
  sizes <- widest_line(texts) + 6
  columns <- if (is.null(width)) {
    ceiling(length(texts) / 20)
  } else if (sum(sizes) <= 0.85 * width) {
    length(texts)
  } else {
    max(1, (0.85 * width) %/% max(sizes))
  }
  lines <- count_lines(texts)
  heights <- if (is.null(width) && max(lines) > 1) grid::unit(font * (0.6 + 1.1 * lines), "pt")
  do.call(ggplot2::guide_legend, c(
    list(ncol = columns, order = 1, override.aes = look), key_heights(heights)
  ))
}

# ggplot2 3.5 moved them into a guide's own theme.
key_heights <- function(heights) {
  if (is.null(heights) || !"theme" %in% names(formals(ggplot2::guide_legend))) {
    return(list(keyheight = heights)[!is.null(heights)])
  }
  list(theme = ggplot2::theme(legend.key.height = heights))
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
