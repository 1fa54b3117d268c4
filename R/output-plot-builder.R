# The map builder, on which every factor map is drawn.

# `layers` come from map_layer(), bottom first. `outlines` are ellipses or other closed shapes.
# `frame` is "plane", "circle" (correlations), "square" (ratios from 0 to 1) or "none". `beneath`
# holds ggplot2 layers to draw under the points.
draw_map <- function(layers, plane, style = new_style(), title = NULL, outlines = NULL,
                     frame = "plane", caption = NULL, beneath = NULL) {
  layers <- unname(layers[lengths(layers) > 0])
  if (!any(vapply(layers, function(layer) any(is.finite(layer$x)), NA)) && is.null(outlines)) {
    fail("nothing_to_plot", "No points are left to draw: check the arguments that hide some.")
  }
  flat <- length(plane$axes) == 1
  if (flat) layers <- spread_by_rank(layers)
  if (is.null(style$max_labels) && style$place_labels) layers <- without_row_numbers(layers)
  layers <- assign_keys(layers, style)
  legend <- new_legend(layers, map_keys(layers, outlines$group), style)
  layers <- with_rivals(layers)
  parts <- Map(layer_points, layers, label_quotas(layers, style), list(style))
  points <- do.call(rbind, Map(size_points, parts, layers, style$scale, among_categories(layers)))
  rownames(points) <- NULL
  italics <- "italic" %in% points$face[nzchar(points$label)]
  points$face[points$face == "plain"] <- style$options[["face"]] %||% "plain"
  lines <- do.call(rbind, lapply(seq_along(layers), function(i) layer_lines(layers[[i]], i, flat)))
  # In a crowd only the points whose labels find room stand out, so no label is misread.
  crowded <- style$place_labels && sum(nzchar(points$label)) > 60 && all(points$alpha > 0)
  unlabelled <- sum(vapply(parts, attr, 1, "unlabelled")[counts_labels(layers, parts)])

  scales <- default_scales(legend)
  plot <- ggplot2::ggplot(points, ggplot2::aes(.data$x, .data$y), environment = scales) +
    legend_parts(legend) +
    density_layers(layers, style, legend, !flat) +
    frame_layers(layers, outlines, frame, flat, style) +
    beneath +
    outline_layers(outlines, legend, style) +
    line_layers(lines, legend, style) +
    point_layers(points, legend, style, crowded) +
    map_labels(points, lines, outlines, legend, style, unlabelled, crowded)
  caption <- c(
    caption,
    density_caption(layers),
    if (italics) "Supplementary points are in italics.",
    if (length(unique(lines$dashed[lines$arrow])) == 2) "Supplementary variables are dashed."
  )
  look <- ggplot2::theme(legend.position = legend$position)
  titles <- if (frame != "none") c(plane$titles, "In order of coordinate")
  if (frame == "none") look <- look + bare_look()
  finish_plot(plot, style, title, titles[1], titles[2], caption, look, TRUE, legend)
}

# With one axis, height is free to keep points and labels apart.
spread_by_rank <- function(layers) {
  # Partial points stay level with the points that they belong to.
  partial <- vapply(layers, function(layer) !is.null(layer[["owner_x"]]), NA)
  if (any(partial)) {
    layers[!partial] <- spread_by_rank(layers[!partial])
    owners <- function(axis) flatten(lapply(layers[!partial], `[[`, axis))
    for (i in which(partial)) layers[[i]]$y <- owners("y")[match(layers[[i]]$owner_x, owners("x"))]
    return(layers)
  }
  few <- vapply(layers, function(layer) layer$size <= 100, TRUE)
  height <- function(x) (order(order(x)) - 0.5) / length(x)
  sizes <- layer_sizes(layers[few])
  joint <- height(as.numeric(unlist(lapply(layers[few], `[[`, "x"))))
  joint <- split(joint, rep(seq_along(sizes), sizes))
  for (i in seq_along(layers)) {
    layers[[i]]$y <- if (few[i]) joint[[sum(few[seq_len(i)])]] else height(layers[[i]]$x)
  }
  layers
}

# How many labels each layer may ask for. A crowd of individuals yields to categories.
label_quotas <- function(layers, style) {
  wanted <- vapply(layers, function(layer) {
    layer$labelled * if (is.null(layer$selected)) layer$size else length(layer$selected)
  }, 1)
  if (!is.null(style$max_labels) || !style$place_labels) {
    return(pmin(wanted, style$max_labels %||% Inf, 1000))
  }
  cloud <- vapply(layers, is_cloud, TRUE)
  selected <- vapply(layers, function(layer) !is.null(layer$selected), TRUE)
  quotas <- ifelse(wanted > 100, 60, wanted)
  terse <- vapply(layers, function(layer) is_dense(layer) || is_numbered(layer), NA)
  crowd <- cloud & wanted > 60
  if (sum(wanted[!cloud]) > 15) quotas[crowd] <- 0 else quotas[crowd & terse] <- 15
  ifelse(selected, pmin(wanted, 200), quotas)
}

# The layers whose points are missed if they have no label. Nobody expects those of a crowd.
counts_labels <- function(layers, parts) {
  vapply(parts, function(points) any(nzchar(points$label)), NA) | !vapply(layers, is_cloud, NA)
}

among_categories <- function(layers) !all(vapply(layers, is_cloud, NA))

# Row numbers tell a reader nothing among thousands of points, and next to named ones they are in
# the way unless they are few.
without_row_numbers <- function(layers) {
  named <- any(vapply(layers, function(layer) !is_cloud(layer) && layer$labelled, NA))
  lapply(layers, function(layer) {
    many <- is_dense(layer) || (named && is_cloud(layer) && layer$size > 20)
    if (many && is.null(layer$selected) && is_numbered(layer)) layer$labelled <- FALSE
    layer
  })
}

is_numbered <- function(layer) {
  all(grepl("^[0-9]+$", layer_names(layer, seq_len(min(20, layer$size)))))
}

# Symbols shrink and fade as they grow in number, and rows do so sooner `behind` other points.
size_points <- function(points, layer, scale, behind) {
  cloud <- is_cloud(layer)
  many <- layer$size > if (!cloud) 300 else if (behind) 20 else 100
  plain <- many & !nzchar(points$label)
  # Rows with the same answers share a point.
  places <- if (is_dense(layer)) Inf else length(unique(signif(layer$x, 8)))
  size <- if (places > 1000) 0.8 else if (behind || places > 300) 1.3 else 1.6
  points$size <- ifelse(plain, size, if (layer$role == "rows") 1.5 else 1.9) * sqrt(scale)
  points$alpha <- ifelse(plain, if (is.null(layer[["by"]])) 0.5 else 0.7, 1)
  points$firm <- !plain & points$selected
  points$behind <- rep(cloud && behind, nrow(points))
  if (layer$arrows) points$alpha[] <- 0
  points
}

point_layers <- function(points, legend, style, crowded) {
  if (crowded) {
    points$size[points$firm] <- 1.5 * sqrt(style$scale)
    points$alpha[points$firm] <- 0.8
  }
  draw <- function(data, alpha, colour = NULL) {
    fixed <- list(
      size = data$size[1], alpha = alpha, stroke = if (alpha < 1) 0.25 else 0.45, na.rm = TRUE
    )
    fixed$colour <- colour
    keyed_layer(ggplot2::geom_point, key_mapping(legend, symbols = TRUE), data, fixed)
  }
  # Sizes and opacities are fixed for each ggplot2 layer, which leaves their scales to the user.
  points <- points[order(!points$behind, points$selected, points$firm), ]
  batch <- paste(points$behind, points$selected, points$size, points$alpha)
  batches <- split(points, factor(batch, unique(batch)))
  lapply(unname(batches), function(data) {
    if (data$selected[1]) {
      draw(data, data$alpha[1])
    } else if (is.character(style$unselect)) {
      draw(data, data$alpha[1], style$unselect)
    } else {
      draw(data, data$alpha[1] * (1 - style$unselect))
    }
  })
}

# A layer's arrows, the lines `from` other points to its own, or the steps of its paths.
layer_lines <- function(layer, index, flat) {
  if (layer$arrows) {
    to <- largest(layer_importance(layer), dense_size)
    start <- list(x = 0, y = if (flat) layer$y[to] else 0)
  } else if (!is.null(layer[["from"]])) {
    to <- which(is.finite(layer$from$x + layer$x))
    start <- list(x = layer$from$x[to], y = (if (flat) layer else layer$from)$y[to])
  } else {
    path <- layer$path[is.finite(layer$x[layer$path$point]), ]
    step <- which(path$line[-1] == path$line[-length(path$line)])
    to <- path$point[step + 1]
    start <- list(x = layer$x[path$point[step]], y = layer$y[path$point[step]])
  }
  if (length(to) > 0) {
    data.frame(
      start,
      xend = layer$x[to], yend = layer$y[to], group = point_keys(layer, to),
      value = if (is.numeric(layer[["by"]])) layer[["by"]][to] else NA_real_,
      arrow = layer$arrows, dashed = layer$arrows && startsWith(layer$role, "extra"),
      selected = to %in% (layer$selected %||% to)
    )
  }
}

line_layers <- function(lines, legend, style) {
  if (is.null(lines)) {
    return(NULL)
  }
  batches <- split(lines, lines[c("arrow", "dashed", "selected")], drop = TRUE)
  lapply(unname(batches), function(data) {
    fixed <- list(
      linewidth = style$options[["segment.lwd"]] %||% 0.45,
      linetype = if (data$dashed[1]) "42" else style$options[["segment.lty"]] %||% "solid",
      alpha = if (nrow(data) > 100) 0.3 else if (data$arrow[1]) 1 else 0.45,
      arrow = if (data$arrow[1]) grid::arrow(20, grid::unit(2, "mm"), type = "closed"), na.rm = TRUE
    )
    if (!data$selected[1] && is.character(style$unselect)) fixed$colour <- style$unselect
    if (!data$selected[1] && is.numeric(style$unselect)) {
      fixed$alpha <- fixed$alpha * (1 - style$unselect)
    }
    mapping <- key_mapping(legend, xend = .data$xend, yend = .data$yend)
    keyed_layer(ggplot2::geom_segment, mapping, data, fixed)
  })
}

outline_layers <- function(outlines, legend, style) {
  if (is.null(outlines)) {
    return(NULL)
  }
  colours <- outlines[["colour"]] %||% rep(NA_character_, nrow(outlines))
  colours[is.na(colours) & (legend$graded | !outlines$group %in% legend$keys$key)] <- "grey40"
  lapply(unique(colours), function(colour) {
    fixed <- list(linewidth = style$options[["segment.lwd"]] %||% 0.4, alpha = 0.07)
    mapping <- ggplot2::aes(group = .data$id)
    if (is.na(colour)) mapping <- key_mapping(legend, group = .data$id) else fixed$colour <- colour
    keyed_layer(ggplot2::geom_polygon, mapping, outlines[colours %in% colour, ], fixed, TRUE)
  })
}

map_labels <- function(points, lines, outlines, legend, style, unlabelled, crowded) {
  named <- nzchar(points$label)
  if (!any(named)) {
    return(NULL)
  }
  size <- 3.1 * style$scale * (style[["label_scale"]] %||% 1)
  if (!style$place_labels) {
    mapping <- key_mapping(legend, label = .data$label, fontface = .data$face)
    fixed <- list(size = size, vjust = -0.7, family = style$family)
    return(keyed_layer(ggplot2::geom_text, mapping, points[named, ], fixed))
  }
  marks <- points[c("x", "y", "label", "group", "value", "set", "face", "short", "behind")]
  marks$radius <- 0.45 * points$size + 0.1
  marks$cost <- ifelse(points$firm, Inf, 0.08)
  # A few labels may go far to find room; in a crowd only the important ones may.
  marks$worth <- ifelse(named, 5 + 22 * points$priority^3 + 12 * (sum(named) <= 40), 0)
  others <- rbind(line_marks(lines), outline_marks(outlines, marks))
  if (!is.null(others)) others <- cbind(others, short = "", behind = FALSE)
  marks <- rbind(marks[order(points$behind, -points$priority), ], others)
  mapping <- key_mapping(
    legend,
    fontface = .data$face, short = .data$short, behind = .data$behind, symbols = crowded
  )
  backdrop <- if (style$backdrop) 1 else 0.7
  label_layer(marks, mapping, size, backdrop, unlabelled, key_stat(), family = style$family)
}

# Dots along the lines, for labels to keep clear of.
line_marks <- function(lines) {
  if (is.null(lines) || !any(lines$selected) || nrow(lines) > 300) {
    return(NULL)
  }
  lines <- lines[rep(which(lines$selected), each = 30), ]
  along <- seq(0.02, 0.95, length.out = 30)
  data.frame(
    x = lines$x + along * (lines$xend - lines$x), y = lines$y + along * (lines$yend - lines$y),
    label = "", group = lines$group, value = lines$value, set = "", face = "plain", radius = 0.4,
    cost = ifelse(lines$arrow, 0.8, 0.25), worth = 0
  )
}

outline_marks <- function(outlines, marks) {
  if (NROW(outlines) %in% 1:5000) {
    data.frame(
      x = outlines$x, y = outlines$y, label = "", group = marks$group[1], value = marks$value[1],
      set = "", face = "plain", radius = 0.2, cost = 0.12, worth = 0
    )
  }
}
