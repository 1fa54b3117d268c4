# The plot of choose_clusters(): its measures of each cut, side by side.

#' @rdname choose_clusters
#' @export
plot.correspond_choose_clusters <- function(x, ...) {
  draw_compared_cuts(check_fit(x), new_style(...))
}

draw_compared_cuts <- function(x, style) {
  table <- x$table
  measures <- list(
    "Share of inertia" = table$percent.between / 100, Silhouette = table$silhouette,
    Stability = table$stability, "Least gap" = table$gap
  )
  kinds <- c("Separated groups", "Convenient cut")
  values <- data.frame(
    clusters = table$clusters, value = flatten(measures),
    measure = factor(rep(names(measures), each = nrow(table)), names(measures)),
    kind = factor(kinds[2 - table$separated], kinds)
  )
  values <- values[!is.na(values$value), ]
  colour <- map_palette(1, style$palette)
  dots <- list(
    ggplot2::geom_vline(xintercept = x$nb.clust, colour = "grey55", linetype = "22"),
    ggplot2::geom_point(ggplot2::aes(shape = .data$kind), colour = colour, fill = "white", size = 2)
  )
  # Only a line of several points can be drawn.
  lines <- values[values$measure %in% values$measure[duplicated(values$measure)], ]
  plot <- new_chart(values, "clusters", "value", style) +
    ggplot2::geom_line(data = lines, colour = colour) +
    dots +
    ggplot2::scale_x_continuous(breaks = whole_breaks) +
    ggplot2::scale_shape_manual(NULL, values = stats::setNames(c(16, 21), kinds)) +
    ggplot2::expand_limits(y = 0:1) +
    ggplot2::facet_wrap("measure")
  heading <- method_heading(x)
  finish_plot(
    plot, style, heading[1], "Number of clusters", "Higher is better", heading[2],
    upright_look(legend.position = "bottom")
  )
}

#' @rdname choose_clusters
#' @exportS3Method ggplot2::autoplot correspond_choose_clusters
autoplot.correspond_choose_clusters <- function(object, ...) plot(object, ...)
