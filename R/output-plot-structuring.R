# The mean points of structuring factors.

#' @rdname structuring_factors
#' @param axes Two axis numbers: the plane to draw.
#' @param ... For `plot()`, the arguments on appearance of [correspond-plots].
#' @export
plot.correspond_structuring_factors <- function(x, axes = c(1, 2), ...) {
  x <- check_fit(x)
  plane <- map_plane(x, axes, nrow(x$eig), x$eig)
  cells <- x$groups[x$groups$axis == 1, ]
  factors <- x$call$factors
  crossed <- length(factors) == 2
  labels <- as.character(if (crossed) cells$crossed_with else cells$group)
  line <- if (crossed) as.integer(cells$group) else if (x$call$ordered[[1]]) 1
  layer <- map_layer(
    with_names(matrix(x$groups$coord, nrow(cells)), labels), plane, factors[1],
    by = if (crossed) factor(cells$group, ordered = FALSE), by_title = if (crossed) factors[1],
    path = if (!is.null(line)) data.frame(point = seq_along(labels), line), labels = labels
  )
  draw_map(
    list(layer), plane, new_style(...), paste("Mean points by", paste(factors, collapse = " and ")),
    caption = if (crossed) {
      paste0("Each line joins the groups of ", factors[2], ". Parallel lines mean no interaction.")
    }
  )
}

#' @exportS3Method ggplot2::autoplot correspond_structuring_factors
autoplot.correspond_structuring_factors <- function(object, ...) plot(object, ...)
