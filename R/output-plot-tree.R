# The dendrogram of an HCPC() and its bars of gains. Only the top of a large tree is ever laid out.

most_branches <- 1000

# Each node but the root, with the place and height of its parent.
tree_steps <- function(nodes) {
  steps <- nodes[-nrow(nodes), ]
  steps$xend <- nodes$x[steps$parent]
  steps$yend <- nodes$y[steps$parent]
  steps$top <- nodes$height[steps$parent]
  steps
}

largest_gains <- function(tree, max.plot) {
  utils::head(sort(tree$height, TRUE), check_count(max.plot, 1, TRUE))
}

draw_dendrogram <- function(fit, settings) {
  style <- settings$style
  tree <- cluster_tree(fit)
  shaded <- check_flag(settings$rect, "rect")
  named <- check_flag(settings$ind.names, "ind.names")
  with_gains <- check_flag(settings$tree.barplot, "tree.barplot")
  gains <- if (with_gains) largest_gains(tree, settings$max.plot)
  top <- tree_top(tree, if (!is.null(style$max_labels)) min(style$max_labels, most_branches))
  nodes <- top$nodes
  nodes$x <- drop(join_upwards(seq_len(top$count), top$children, function(a, b) (a + b) / 2))
  nodes$y <- nodes$height
  names <- tree$names
  cut <- cut_height(tree)
  steps <- tree_steps(nodes)
  # A cluster's stem keeps its colour up to the cut.
  stem <- !is.na(steps$cluster) & is.na(nodes$cluster[steps$parent])
  change <- ifelse(stem, pmin(cut, steps$top), steps$top)
  line <- function(x, y, xend, yend, cluster) {
    data.frame(x, y, xend, yend, cluster = factor(names[cluster], names))
  }
  lines <- rbind(
    line(steps$x, steps$y, steps$x, change, steps$cluster),
    line(steps$x, change, steps$x, steps$top, NA_integer_)[stem, ],
    line(steps$x, steps$top, steps$xend, steps$top, nodes$cluster[steps$parent])
  )
  branches <- nodes[seq_len(top$count), ]
  labels <- branch_labels(tree, top, named, style)
  plot <- new_chart(lines, "x", "y", style) +
    (if (shaded) cluster_boxes(branches, names, cut)) +
    (if (length(gains) > 0) side_gains(gains, top$count, length(names), style)) +
    ggplot2::geom_hline(yintercept = cut, linetype = "42", colour = "grey35", linewidth = 0.35) +
    ggplot2::geom_segment(
      ggplot2::aes(xend = .data$xend, yend = .data$yend, colour = .data$cluster),
      linewidth = 0.5, lineend = "square"
    ) +
    group_scale(
      c("colour", "fill"), "Cluster", names, style,
      guide = if (length(names) > 20) "none" else "legend", missing = "grey25"
    ) +
    ggplot2::scale_x_continuous(
      breaks = if (!is.null(labels)) branches$x, labels = labels %||% ggplot2::waiver(),
      expand = ggplot2::expansion(0.01), guide = naming_axis(90)
    ) +
    height_scale(tree)
  sizes <- sprintf("Number of %ss in each branch", tree$noun)
  finish_plot(
    plot, style, "Dendrogram", if (!top$whole && named) sizes, height_title(tree),
    c(cluster_kind_sentence(fit), tree_caption(tree, top)),
    upright_look(axis.text.x = ggplot2::element_text(size = 7.5 * style$scale))
  )
}

# Midway between the last merge within a cluster and the first between clusters.
cut_height <- function(tree) {
  height <- c(0, tree$height)
  mean(height[length(height) - length(tree$names) + 1:2])
}

branch_labels <- function(tree, top, named, style) {
  if (named && top$whole) {
    style_label(tree$labels[tree$order] %||% tree$order, 26, style, 1 + (top$count <= 15))
  } else if (named) {
    big_number(top$nodes$size[seq_len(top$count)])
  }
}

cluster_boxes <- function(branches, names, cut) {
  ends <- vapply(split(branches$x, branches$cluster), range, numeric(2))
  ggplot2::geom_rect(
    ggplot2::aes(
      xmin = .data$left, xmax = .data$right, ymin = 0, ymax = .data$top, fill = .data$cluster
    ),
    data.frame(left = ends[1, ] - 0.42, right = ends[2, ] + 0.42, top = cut, cluster = names),
    inherit.aes = FALSE, alpha = 0.1
  )
}

# Gains are the heights of the merges, so they share the tree's scale and its cut.
side_gains <- function(gains, branches, clusters, style) {
  step <- 0.2 * branches / max(length(gains), 8)
  left <- 1.04 * branches + 0.5 + step * (seq_along(gains) - 1)
  list(
    ggplot2::annotate(
      "rect",
      xmin = left, xmax = left + 0.8 * step, ymin = 0, ymax = gains,
      fill = ifelse(seq_along(gains) < clusters, "grey35", "grey78")
    ),
    ggplot2::annotate(
      "text", left[1] + 0.2 * branches, gains[1],
      label = "Largest\ngains", hjust = 1, vjust = 1, size = 2.8 * style$scale, colour = "grey35",
      lineheight = 0.9
    )
  )
}

height_scale <- function(tree) {
  standing_scale(0.04, if (tree$rooted) ggplot2::scale_y_sqrt else ggplot2::scale_y_continuous)
}

height_title <- function(tree) {
  if (tree$method == "ward" && tree$dist.method == "euclidean") "Inertia gain" else "Height"
}

tree_caption <- function(tree, top) {
  lines <- function(count) counted(count, tree$noun)
  rows <- tree[["rows"]] %||% rep(1L, length(tree$cut))
  moved <- sum(rows[unclass(tree$cut) != unclass(tree$final)])
  c(
    if (!top$whole) {
      sprintf("The top %d branches of a tree of %s.", top$count, lines(sum(rows)))
    },
    sprintf("The dashed line cuts the tree into %d clusters.", length(tree$names)),
    if (moved > 0) sprintf("Consolidation then moves %s to another cluster.", lines(moved))
  )
}

draw_gains <- function(fit, settings) {
  style <- settings$style
  tree <- cluster_tree(fit)
  gains <- largest_gains(tree, settings$max.plot)
  count <- length(tree$names)
  bars <- data.frame(clusters = seq_along(gains) + 1, gain = gains)
  plot <- new_chart(bars, "clusters", "gain", style) +
    ggplot2::geom_col(
      fill = ifelse(bars$clusters <= count, map_palette(1, style$palette), "grey75"), width = 0.75
    ) +
    ggplot2::scale_x_continuous(breaks = utils::head(bars$clusters, 200), guide = sparing_axis()) +
    height_scale(tree)
  finish_plot(
    plot, style, "What each further cluster gains", "Number of clusters", height_title(tree),
    c(cluster_kind_sentence(fit), sprintf("The splits in colour make the %d clusters.", count)),
    upright_look()
  )
}
