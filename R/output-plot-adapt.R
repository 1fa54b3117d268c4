# A user may add a theme after a plot is made. So its text and colours are suited to the theme only
# when it is built.

#' @exportS3Method ggplot2::ggplot_build correspond_plot
ggplot_build.correspond_plot <- function(plot, ...) {
  look <- final_look(plot)
  plot <- with_wrapped_titles(plot, look)
  legend <- attr(plot, "legend")
  if (!is.null(legend)) {
    plot <- with_one_legend_title(plot, legend$title)
    plot$plot_env <- default_scales(legend, look, users_additions(plot))
  }
  built <- NextMethod()
  for (i in which(vapply(plot$layers, is_own_layer, NA))) {
    built$data[[i]] <- suited_to_theme(built$data[[i]], plot$layers[[i]], look)
  }
  class(built) <- c("correspond_built_plot", class(built))
  built
}

#' @exportS3Method ggplot2::ggplot_gtable correspond_built_plot
ggplot_gtable.correspond_built_plot <- function(data) {
  with_fitted_title(with_fitted_axes(NextMethod()))
}

# finish_plot() marks the layers that a plot was made with. Those that a user adds are left alone.
is_own_layer <- function(layer) isTRUE(layer$own)

final_look <- function(plot) {
  theme <- plot$theme
  if (!isTRUE(attr(theme, "complete"))) theme <- ggplot2::theme_get() + theme
  field <- function(element, name) {
    found <- tryCatch(ggplot2::calc_element(element, theme), error = function(error) NULL)
    if (!is.null(found) && !inherits(found, "element_blank")) found[[name]]
  }
  fills <- c(field("panel.background", "fill"), field("plot.background", "fill"), "white")
  do.call(new_look, without_empty(list(
    paper = fills[grDevices::col2rgb(fills, TRUE)["alpha", ] > 0 & !is.na(fills)][1],
    family = field("text", "family"), text_size = field("text", "size"),
    title_size = field("plot.title", "size"), caption_size = field("plot.caption", "size"),
    legend_size = field("legend.text", "size"), legend_position = theme[["legend.position"]],
    page = if (grDevices::dev.cur() > 1) grDevices::dev.size()
  )))
}

# Our title and caption are wrapped to the page, unless the user has replaced them.
with_wrapped_titles <- function(plot, look) {
  # The width of an average letter, in points.
  letter <- c(title = 0.58 * look$title_size, caption = 0.52 * look$caption_size)
  for (part in names(letter)) {
    sentences <- attr(plot, "sentences")[[part]]
    if (is.character(sentences) && identical(plot$labels[[part]], in_lines_of(sentences))) {
      # A title that starts at the panel has only part of the page.
      width <- min(110, 0.86 * 72 * look$page[1] / letter[[part]])
      wrapped <- stats::setNames(list(in_lines_of(sentences, width)), part)
      plot <- plot + do.call(ggplot2::labs, wrapped)
    }
  }
  plot
}

# Colours and symbols share a legend only while they share a title, so labs() on one renames both.
with_one_legend_title <- function(plot, original) {
  titles <- list(plot$labels[["colour"]], plot$labels[["shape"]])
  changed <- Filter(function(title) !identical(title, original), titles)
  if (length(changed) != 1 || attr(plot, "legend")$graded) {
    return(plot)
  }
  plot + ggplot2::labs(colour = changed[[1]], shape = changed[[1]])
}

users_additions <- function(plot) {
  layers <- Filter(Negate(is_own_layer), plot$layers)
  mapped <- c(names(plot$mapping), flatten(lapply(layers, function(layer) names(layer$mapping))))
  # Since ggplot2 3.5 the list of guides lies inside another object.
  guides <- plot$guides$guides %||% plot$guides
  new_additions(
    colour_scale = plot$scales$get_scales("colour"), shape_scale = plot$scales$get_scales("shape"),
    colour_guide = guides$colour, aesthetics = intersect(mapped, c("colour", "shape"))
  )
}

# The built `data` of a layer, with its fixed colours, sizes and font suited to the theme.
suited_to_theme <- function(data, layer, look) {
  if (nrow(data) == 0) {
    return(data)
  }
  fixed <- layer$aes_params
  # White and black are chosen to stand out on a fill, not on the paper.
  on_fill <- all(fixed[["colour"]] %in% c("white", "black"))
  unscaled <- rep_len(!on_fill | !is.na(data[["fixed_colour"]] %||% NA), nrow(data))
  if (any(unscaled)) {
    filled_alike <- identical(data[["fill"]], data$colour)
    data$colour[unscaled] <- legible(data$colour[unscaled], look$paper)
    if (filled_alike) data$fill <- data$colour
  }
  growth <- if (is.null(fixed[["size"]])) 1 else look$text_size / 11
  if (inherits(layer$geom, "GeomText")) {
    data$family[!nzchar(data$family)] <- look$family
    data$size <- data$size * growth^0.75
    data$paper <- look$paper
  } else if (inherits(layer$geom, "GeomPoint")) {
    data$size <- data$size * sqrt(growth)
  }
  data
}
