#' Plot a hierarchical clustering
#'
#' Draws the map of the clusters, the dendrogram with its cut, or the inertia gains of an [HCPC()].
#' The arguments up to `centers.plot` are those of FactoMineR, but the default is the flat map with
#' the clusters' centres and without the tree.
#'
#' A tree of more than 60 leaves is collapsed to its top 30 branches, each labelled with its number
#' of rows; `max.labels` sets another number. The dendrogram is coloured by the cut of the tree, and
#' the maps by the final clusters, which consolidation may have changed.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [HCPC()].
#' @param choice String. `"map"` for the clusters on the factor map, `"tree"` for the dendrogram,
#'   `"bar"` for the inertia gained by each further cluster, `"3D.map"` for the tree standing on the
#'   map.
#' @param rect Logical. Whether to shade each cluster of the dendrogram.
#' @param draw.tree Logical. Whether the flat map shows the tree from above, with each node at the
#'   mean point of its rows.
#' @param ind.names Logical. Whether to label the rows.
#' @param t.level How much of the tree the maps show: `"all"`, `"centers"` for the part above the
#'   cut, or a whole number of branches.
#' @param max.plot Whole number. The most bars of inertia gains.
#' @param tree.barplot Logical. Whether to draw the gains beside the dendrogram.
#' @param centers.plot Logical. Whether the maps mark each cluster's centre.
#' @param angle Number from 10 to 170. The angle in degrees between the axes of `"3D.map"`.
#' @param select A selection of rows on the maps. See [correspond-plots].
#' @param ellipse String. By default the flat map outlines each cluster: all of it, or of more than
#'   30 rows the central 90%. `"concentration"` or `"confidence"` draws that ellipse instead, and
#'   `"none"` nothing.
#' @inherit correspond-plots return
#' @seealso [plot.correspond_catdes()] for what sets each cluster apart.
#' @examples
#' clusters <- HCPC(CA(land_use, graph = FALSE), nb.clust = 4, graph = FALSE)
#' plot(clusters)
#' plot(clusters, choice = "tree")
#' @export
plot.correspond_hcpc <- function(x, axes = c(1, 2), choice = c("map", "tree", "bar", "3D.map"),
                                 rect = TRUE, draw.tree = FALSE, ind.names = TRUE, t.level = "all",
                                 title = NULL, new.plot = FALSE, max.plot = 15, tree.barplot = TRUE,
                                 centers.plot = TRUE, ..., angle = 40, select = NULL,
                                 ellipse = NULL, ellipse.level = 0.95, xlim = NULL, ylim = NULL,
                                 palette = NULL, legend = NULL, theme = NULL, max.labels = NULL,
                                 geometry = NULL) {
  choice <- check_choice(choice, c("map", "tree", "bar", "3D.map"))
  maps <- c("axes", "ind.names", "t.level", "centers.plot", "select", "draw.tree")
  warn_idle_arguments(if (is.null(geometry)) choice else "geometry", list(
    map = c(maps, "ellipse", "ellipse.level"), `3D.map` = c(maps, "angle"),
    tree = c("rect", "ind.names", "tree.barplot", "max.plot"), bar = "max.plot"
  ))
  style <- method_style(...)
  if (!is.null(geometry)) {
    return(draw_cluster_regions(check_fit(x), geometry, style))
  }
  tree <- cluster_tree(check_fit(x))
  gains <- utils::head(sort(tree$height, TRUE), check_count(max.plot, 1, TRUE))
  if (choice == "bar") {
    return(draw_gains(tree, gains, style))
  }
  if (choice == "tree") {
    beside <- if (check_flag(tree.barplot)) gains
    return(draw_dendrogram(tree, style, check_flag(rect), check_flag(ind.names), beside))
  }
  plane <- cluster_plane(x, axes)
  layers <- cluster_layers(x, plane, check_flag(ind.names), check_flag(centers.plot))
  layers$rows$places <- clustered_places(x)
  layers["rows"] <- select_points(layers["rows"], select)
  branches <- branches_on_map(tree, t.level)
  if (choice == "3D.map") {
    return(draw_standing_tree(tree, layers, branches, style, check_number(angle, 10, 170)))
  }
  hulls <- if (is.null(ellipse) && length(plane$axes) == 2) layer_hulls(layers$rows)
  ellipse <- check_ellipse(ellipse, ellipse.level, plane)
  draw_map(
    layers, plane, style, "Map of the clusters", hulls %||% layer_ellipses(layers$rows, ellipse),
    caption = ellipse$caption %||% attr(hulls, "caption"),
    beneath = if (check_flag(draw.tree) && length(plane$axes) == 2) {
      grey_segments(tree_steps(placed_nodes(tree, layers$rows, branches)), "grey70")
    }
  )
}

#' @rdname plot.correspond_hcpc
#' @exportS3Method ggplot2::autoplot correspond_hcpc
autoplot.correspond_hcpc <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_hcpc <- function(fit, axes = c(1, 2), ...) {
  draw_views(fit, axes, list(list(choice = "tree"), list(choice = "map")), ...)
}

cluster_plane <- function(fit, axes) {
  count <- ncol(cluster_centres(fit))
  eig <- if (has_axes(clustered_fit(fit))) fit_eigenvalues(clustered_fit(fit))
  if (NCOL(eig) < 2 || nrow(eig) < count) eig <- cbind(rep(1, count), NA_real_)
  map_plane(fit, axes, count, eig)
}

cluster_layers <- function(fit, plane, labelled, centred) {
  points <- clustered_points(fit)
  rows <- map_layer(
    points$block, plane, "Rows",
    by = points$cluster, by_title = "Cluster", labelled = labelled && is.null(points[["cells"]]),
    weights = points$weights,
    weighting = points$weighting
  )
  rows$cloud <- TRUE
  rows$rank <- 0.5
  centres <- cluster_centres(fit)
  stars <- if (centred) centre_layer(centres, plane, "Centre", paste("Cluster", rownames(centres)))
  without_empty(list(rows = rows, centres = stars))
}

branches_on_map <- function(tree, t.level) {
  if (is.numeric(t.level)) {
    return(min(check_count(t.level, 2), most_branches))
  }
  if (check_choice(t.level, c("all", "centers")) == "centers") length(tree$names)
}

# The top of the tree, with each node at the mean point of its rows.
placed_nodes <- function(tree, rows, branches) {
  top <- tree_top(tree, branches)
  weights <- rows$weights %||% rep(1, rows$size)
  sums <- rowsum(weights * cbind(1, rows$x, rows$y), top$branch)
  sums <- join_upwards(sums, top$children, `+`)
  top$nodes[c("x", "y")] <- as.data.frame(divide(sums[, 2:3], sums[, 1]))
  top$nodes
}

grey_segments <- function(segments, colour, linewidth = 0.3) {
  ggplot2::geom_segment(
    ggplot2::aes(xend = .data$xend, yend = .data$yend), segments,
    colour = colour, linewidth = linewidth, lineend = "round"
  )
}

# An oblique view: the map is the floor, and heights are upright.
draw_standing_tree <- function(tree, layers, branches, style, angle) {
  rows <- layers$rows
  if (is.null(rows$y)) fail("axes", "{.val 3D.map} needs two axes: use {.val map} or {.val tree}.")
  nodes <- placed_nodes(tree, rows, branches)
  size <- max(diff(range(rows$x)), diff(range(rows$y)), 1e-8)
  x <- widen(range(rows$x), max(0.6 * size, 1.15 * diff(range(rows$x))))
  y <- widen(range(rows$y), max(0.6 * size, 1.15 * diff(range(rows$y))))
  tallest <- max(nodes$height)
  view <- function(x, y, height = 0) {
    data.frame(
      x = x + 0.8 * y * cospi(angle / 180),
      y = 0.8 * y * sinpi(angle / 180) + 0.75 * size * height / tallest
    )
  }
  for (set in names(layers)) layers[[set]][c("x", "y")] <- view(layers[[set]]$x, layers[[set]]$y)
  steps <- tree_steps(nodes)
  corner <- view(steps$x, steps$y, steps$top)
  limbs <- rbind(
    segments_between(view(steps$x, steps$y, steps$height), corner),
    segments_between(corner, view(steps$xend, steps$yend, steps$top))
  )
  floor <- floor_layers(view, x, y, tallest, rows$plane$titles, angle, 0.03 * size)
  draw_map(
    layers, rows$plane, style, "The tree on the factor map",
    frame = "none", beneath = c(floor, grey_segments(limbs, "grey45"))
  )
}

segments_between <- function(from, to) data.frame(from, xend = to$x, yend = to$y)

# The grid, the upright scale and the titles of an oblique view. `gap` sets text off from lines.
floor_layers <- function(view, x, y, tallest, titles, angle, gap) {
  ticks <- lapply(list(x = x, y = y, z = c(0, tallest)), function(limits) {
    Filter(function(tick) within_limits(tick, limits), pretty(limits, 4))
  })
  side <- if (angle <= 90) 1 else -1
  near <- if (side == 1) x[2] else x[1]
  far <- sum(x) - near
  grid <- function(across, along) {
    rbind(
      segments_between(view(across, y[1]), view(across, y[2])),
      segments_between(view(x[1], along), view(x[2], along))
    )
  }
  text <- function(at, label, right, up, size = 2.8, ...) {
    ggplot2::annotate(
      "text", at$x + right * gap, at$y + up * gap,
      label = label, size = size, colour = "grey25", ...
    )
  }
  slant <- if (side == 1) angle else angle - 180
  away <- c(side * sinpi(angle / 180), -abs(cospi(angle / 180)))
  upright <- segments_between(view(far, y[1]), view(far, y[1], tallest))
  list(
    grey_segments(grid(ticks$x, ticks$y), "grey92"),
    grey_segments(rbind(grid(x, y), upright), "grey70"),
    text(view(ticks$x, y[1]), ticks$x, 0, -1),
    text(view(near, ticks$y), ticks$y, away[1], away[2], angle = slant),
    text(view(far, y[1], ticks$z), ticks$z, -side, 0, angle = 90),
    text(view(mean(x), y[1]), titles[1], 0, -3, 3.4),
    text(view(near, mean(y)), titles[2], 3 * away[1], 3 * away[2], 3.4, angle = slant),
    text(view(far, y[1], tallest / 2), "Height", -3 * side, 0, 3.4, angle = 90)
  )
}
