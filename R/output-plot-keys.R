# Every point of a map has a key, which gives it its colour and its symbol.
#
# The keys of the groups go through ggplot2's scales of colour and shape, so a user's scale needs
# one value for each group. On a map without groups the keys of the sets do. All other keys have a
# fixed colour and symbol.

# `kind` is "set" for a whole set of points, "group" for a level of `habillage`, or "tint" for
# points with a colour of their own. A tint that is `like` a group follows that group's colour.
new_keys <- function(key, kind, colour, shape, like = NA_character_) {
  fields <- list(key = key, kind = kind, colour = colour, shape = shape, like = like)
  list2DF(lapply(fields, rep_len, length(key)))
}

# Adds `keys` to each layer, that of the set first, and the `codes` that pick one of the others for
# each point.
assign_keys <- function(layers, style) {
  names <- as.character(unique(unlist(lapply(layers, function(layer) levels(layer[["by"]])))))
  symbol <- style$options[["point.shape"]]
  groups <- new_keys(
    names, "group", group_colours(names, style$palette), symbol %||% map_shapes(length(names))
  )
  graded <- is_graded(layers)
  dense <- any(vapply(layers, is_dense, NA))
  if (graded) layers <- with_distinct_shapes(layers)
  lapply(layers, function(layer) {
    # A group's mean point would vanish in a density of its own colour.
    if (dense && !is_cloud(layer)) layer$like <- NULL
    if (graded) layer[c("tint", "like")] <- NULL
    if (is_dense(layer) && layer$colour == layer_roles$rows$colour) layer$colour <- "grey35"
    with_keys(layer, groups, symbol %||% layer$shape)
  })
}

with_keys <- function(layer, groups, shape) {
  if (is.factor(layer[["by"]])) {
    keys <- groups[match(levels(layer[["by"]]), groups$key), ]
    keys$shape[] <- layer[["symbol"]] %||% keys$shape
    layer$codes <- as.integer(layer[["by"]])
  } else if (!is.null(layer[["tint"]])) {
    tints <- unique(layer$tint[!is.na(layer$tint)])
    keys <- new_keys(sprintf("%s %s", layer$name, tints), "tint", as.character(tints), shape)
    layer$codes <- match(layer$tint, tints)
  } else {
    liked <- groups[groups$key %in% layer[["like"]], ]
    names <- sprintf("%s %s", layer$name, liked$key)
    keys <- new_keys(names, "tint", liked$colour, shape, like = liked$key)
    if (nrow(keys) > 0) layer$codes <- match(layer$like, liked$key)
  }
  # A group may bear the name of a set.
  name <- if (layer$name %in% groups$key) paste(layer$name, "(set)") else layer$name
  layer$keys <- rbind(new_keys(name, "set", layer$colour, shape), keys)
  layer
}

# A gradient takes the colours, which leaves only symbols to tell the sets apart.
with_distinct_shapes <- function(layers) {
  shapes <- vapply(layers, `[[`, 1, "shape")
  repeated <- duplicated(shapes)
  shapes[repeated] <- rep_len(setdiff(c(15, 18, 0, 5, 6, 8), shapes), sum(repeated))
  Map(replace, layers, "shape", shapes)
}

# Whether the colours show a number.
is_graded <- function(layers) any(vapply(layers, function(layer) is.numeric(layer[["by"]]), TRUE))

# The keys that some point or one of the `outlined` groups uses, groups first. Each says whether it
# is `scaled`, and whether it is `listed` in the legend.
map_keys <- function(layers, outlined = NULL) {
  keys <- do.call(rbind, lapply(layers, function(layer) {
    as_set <- is.null(layer$codes) || anyNA(layer$codes) || isTRUE(layer[["in_legend"]])
    used <- c(as_set, tabulate(layer$codes %||% 0L, nrow(layer$keys) - 1) > 0)
    layer$keys[used | layer$keys$key %in% outlined, ]
  }))
  keys <- keys[order(keys$kind == "set"), ]
  keys <- keys[!duplicated(keys$key), ]
  keys$scaled <- keys$kind == if (any(keys$kind == "group")) "group" else "set"
  keys$listed <- keys$kind != "tint"
  # A legend this long would run off the page.
  if (sum(keys$listed) > 40) keys$listed <- keys$kind == "set"
  keys
}

# The aesthetics in `...`, with the colour of each row's key (its column `group`) and, with
# `symbols`, its shape too. Rows whose key is not scaled borrow the first that is, so that the
# scales never see them, and key_stat() then gives them their fixed values.
key_mapping <- function(legend, ..., symbols = FALSE) {
  keys <- legend$keys
  scaled <- keys$key[keys$scaled]
  of_key <- function(values, group) values[match(group, keys$key, nomatch = 1L)]
  as_level <- function(key) factor(replace(key, !key %in% scaled, scaled[1]), scaled)
  colour_keys <- ifelse(keys$scaled, keys$key, keys$like)
  colours <- replace(keys$colour, colour_keys %in% scaled, NA)
  shapes <- replace(keys$shape, keys$scaled, NA)
  mapping <- ggplot2::aes(
    ...,
    colour = if (legend$graded) .data$value else of_key(as_level(colour_keys), .data$group),
    shape = of_key(as_level(keys$key), .data$group),
    fixed_colour = of_key(colours, .data$group), fixed_shape = of_key(shapes, .data$group)
  )
  if (!symbols) mapping[c("shape", "fixed_shape")] <- NULL
  if (legend$graded) mapping$fixed_colour <- NULL
  if (length(scaled) == 0) mapping[c("colour", "shape")] <- NULL
  mapping
}

# Puts the fixed colours, shapes and opacities in place once the scales have done their work. A
# layer that is `filled` is filled with its colour, unless a user's scale gives it a fill.
key_stat <- function(filled = FALSE) {
  ggplot2::ggproto(NULL, ggplot2::StatIdentity,
    optional_aes = c("colour", "fixed_colour", "fixed_shape", "fixed_alpha"),
    finish_layer = function(data, params) {
      for (aesthetic in c("colour", "shape", "alpha")) {
        fixed <- data[[paste0("fixed_", aesthetic)]]
        if (!is.null(fixed)) data[[aesthetic]] <- ifelse(is.na(fixed), data[[aesthetic]], fixed)
      }
      if (filled) {
        # Rows with a fixed colour were only given another key's fill.
        from_scale <- is.na(data[["fixed_colour"]] %||% "") & !is.na(data$fill)
        data$fill <- ifelse(from_scale, data$fill, data$colour)
      }
      data
    }
  )
}

# A layer of the function `geom` whose `mapping` comes from key_mapping(). `fixed` holds its further
# arguments; a colour among them is for all its rows.
keyed_layer <- function(geom, mapping, data, fixed, filled = FALSE) {
  if (!is.null(fixed[["colour"]])) mapping$fixed_colour <- NULL
  if (filled && !is.null(mapping$fixed_colour)) mapping$fill <- mapping$colour
  fixed$show.legend <- fixed[["show.legend"]] %||% FALSE
  do.call(geom, c(list(mapping, data, stat = key_stat(filled)), fixed))
}
