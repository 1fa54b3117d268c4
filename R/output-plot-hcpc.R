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
  x <- check_fit(x)
  settings <- new_settings(as.list(environment()), formals(), list(...))
  of_maps <- c("axes", "ind.names", "t.level", "centers.plot", "select", "draw.tree")
  views <- list(
    map = plot_view(draw_cluster_map, c(of_maps, "ellipse", "ellipse.level")),
    tree = plot_view(draw_dendrogram, c("rect", "ind.names", "tree.barplot", "max.plot")),
    bar = plot_view(draw_gains, "max.plot"),
    `3D.map` = plot_view(draw_standing_tree, c(of_maps, "angle")),
    geometry = plot_view(draw_cluster_regions)
  )
  draw_view(x, views, settings, "choice")
}

#' @rdname plot.correspond_hcpc
#' @exportS3Method ggplot2::autoplot correspond_hcpc
autoplot.correspond_hcpc <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_hcpc <- function(fit, axes = c(1, 2), ...) {
  print_plots(fit, axes, list(list(choice = "tree"), list(choice = "map")), ...)
}

draw_cluster_map <- function(fit, settings) {
  layers <- cluster_layers(fit, settings)
  rows <- layers$rows
  tree <- cluster_tree(fit)
  branches <- branches_on_map(tree, settings$t.level)
  on_plane <- length(rows$plane$axes) == 2
  hulls <- if (is.null(settings$ellipse) && on_plane) layer_hulls(rows)
  ellipse <- check_ellipse(settings$ellipse, settings$ellipse.level, rows$plane)
  draw_map(
    layers, rows$plane, settings$style, "Map of the clusters",
    outlines = hulls %||% layer_ellipses(rows, ellipse),
    caption = c(cluster_kind_sentence(fit), ellipse$caption %||% attr(hulls, "caption")),
    beneath = if (check_flag(settings$draw.tree, "draw.tree") && on_plane) {
      grey_segments(tree_steps(placed_nodes(tree, rows, branches)), "grey70")
    }
  )
}

cluster_plane <- function(fit, axes) {
  count <- ncol(cluster_centres(fit))
  eig <- if (has_axes(clustered_fit(fit))) fit_eigenvalues(clustered_fit(fit))
  if (NCOL(eig) < 2 || nrow(eig) < count) eig <- cbind(rep(1, count), NA_real_)
  map_plane(fit, axes, count, eig)
}

cluster_layers <- function(fit, settings) {
  plane <- cluster_plane(fit, settings$axes)
  labelled <- check_flag(settings$ind.names, "ind.names")
  centred <- check_flag(settings$centers.plot, "centers.plot")
  points <- clustered_points(fit)
  rows <- map_layer(
    points$block, plane, "Rows",
    by = points$cluster, by_title = "Cluster", labelled = labelled && is.null(points[["cells"]]),
    weights = points$weights, weighting = points$weighting, places = clustered_places(fit)
  )
  rows$cloud <- TRUE
  rows$rank <- 0.5
  centres <- cluster_centres(fit)
  stars <- if (centred) centre_layer(centres, plane, "Centre", cluster_labels(rownames(centres)))
  layers <- select_points(list(rows = rows), settings$select, "select")
  layers$centres <- stars
  layers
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
draw_standing_tree <- function(fit, settings) {
  angle <- check_number(settings$angle, 10, 170, "angle")
  tree <- cluster_tree(fit)
  layers <- cluster_layers(fit, settings)
  rows <- layers$rows
  if (is.null(rows$y)) fail("axes", "{.val 3D.map} needs two axes: use {.val map} or {.val tree}.")
  nodes <- placed_nodes(tree, rows, branches_on_map(tree, settings$t.level))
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
    layers, rows$plane, settings$style, "The tree on the factor map",
    frame = "none", caption = cluster_kind_sentence(fit),
    beneath = c(floor, grey_segments(limbs, "grey45"))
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
