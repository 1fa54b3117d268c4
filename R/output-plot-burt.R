#' Plot a Burt table
#'
#' Draws a heat map of the associations in a [burt()] table.
#'
#' Between two categories the measure is the Pearson residual \eqn{(n_{jk} - e) / \sqrt{e}}
#' with \eqn{e = n_j n_k / n}. Between two variables with \eqn{J} and \eqn{K} categories it is
#' Cramer's \eqn{V = \sqrt{\chi^2 / (n (\min(J, K) - 1))}}. A variable is not crossed with itself.
#' Of a large table the plot shows the 40 most associated, or `max.labels`.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [burt()].
#' @param choix String. `"categories"` or `"variables"`; by default the categories if there are at
#'   most 40.
#' @inherit correspond-plots return
#' @examples
#' plot(burt(dutch_farms))
#' plot(burt(expenditure), choix = "variables")
#' @export
plot.correspond_burt <- function(x, choix = NULL, ..., title = NULL, legend = NULL, theme = NULL,
                                 max.labels = NULL) {
  style <- new_style(title = title, legend = legend, theme = theme, max.labels = max.labels, ...)
  choix <- choix %||% if (nrow(x) <= 40) "categories" else "variables"
  by_variable <- check_choice(choix, c("categories", "variables")) == "variables"
  links <- category_links(x)
  if (max(links$variable) < 2) {
    fail("nothing_to_plot", "Associations need two variables that vary, and the table has one.")
  }
  if (by_variable) links <- association_grid(associations(x, as.is = TRUE))
  draw_heat_map(links, by_variable, style)
}

#' @rdname associations
#' @export
plot.correspond_associations <- function(x, ...) {
  draw_heat_map(association_grid(x), TRUE, new_style(...))
}

#' @rdname associations
#' @exportS3Method ggplot2::autoplot correspond_associations
autoplot.correspond_associations <- function(object, ...) plot(object, ...)

draw_heat_map <- function(links, by_variable, style) {
  most <- max(2, most_shown(style, 40))
  shown <- sort(largest(rowSums(links$values^2, na.rm = TRUE), most))
  names <- links$names[shown]
  cells <- grid_cells(names, names, value = as.vector(links$values[shown, shown]))
  borders <- which(diff(links$variable[shown]) != 0) + 0.5
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$value)) +
    ggplot2::geom_vline(xintercept = borders, colour = "white", linewidth = 0.8) +
    ggplot2::geom_hline(yintercept = borders, colour = "white", linewidth = 0.8) +
    (if (by_variable) {
      ggplot2::scale_fill_gradient(
        "Cram\u00e9r's V",
        low = "white", high = "#004C78", na.value = "grey90", limits = c(0, NA)
      )
    } else {
      diverging_scale("Pearson\nresidual", cells$value, missing = "grey90")
    }) +
    grid_axes(names, names, style, 24)
  what <- if (by_variable) "variables" else "categories"
  count <- length(links$names)
  caption <- sprintf("The %d most associated of %s %s.", most, big_number(count), what)
  finish_plot(
    plot, style, paste("Associations between", what),
    caption = if (count > most) caption, look = cells_look(style)
  )
}

#' @rdname plot.correspond_burt
#' @exportS3Method ggplot2::autoplot correspond_burt
autoplot.correspond_burt <- function(object, ...) plot(object, ...)
