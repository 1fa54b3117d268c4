# Themes and scales are added to a plot after it is made. So only when it is built does it adapt its
# text, colours and legends to them.

#' @exportS3Method ggplot2::ggplot_build correspond_plot
ggplot_build.correspond_plot <- function(plot, ...) {
  look <- final_look(plot)
  plot$layers <- lapply(plot$layers, adapted_layer, look)
  plot <- with_adapted_scales(plot, look)
  for (part in c("title", "caption")) {
    text <- plot$labels[[part]]
    if (identical(text, attr(plot, part)) && is.character(text)) {
      plot$labels[[part]] <- wrapped_to_page(attr(plot, paste0(part, "s")), look, part)
    }
  }
  class(plot) <- without(class(plot), "correspond_plot")
  built <- ggplot2::ggplot_build(plot, ...)
  for (i in which(vapply(plot$layers, is_fitted_text, NA))) {
    built$data[[i]]$paper <- rep(look$paper, nrow(built$data[[i]]))
  }
  `class<-`(built, c("correspond_built_plot", class(built)))
}

#' @exportS3Method ggplot2::ggplot_gtable correspond_built_plot
ggplot_gtable.correspond_built_plot <- function(data) {
  with_fitted_title(with_fitted_axes(NextMethod()))
}

is_fitted_text <- function(layer) any(c("worth", "side") %in% layer$geom$required_aes)

# What matters of the plot's theme: the colour of the `paper` under the panel, the font's `family`,
# its `size` against the usual 11 points, the `legend`'s position, and the `page`'s size in inches.
final_look <- function(plot) {
  theme <- plot$theme
  if (!isTRUE(attr(theme, "complete"))) theme <- ggplot2::theme_get() + theme
  field <- function(element, name) {
    found <- tryCatch(ggplot2::calc_element(element, theme), error = function(error) NULL)
    if (!is.null(found) && !inherits(found, "element_blank")) found[[name]]
  }
  fills <- c(field("panel.background", "fill"), field("plot.background", "fill"), "white")
  list(
    paper = fills[grDevices::col2rgb(fills, TRUE)["alpha", ] > 0 & !is.na(fills)][1],
    size = (field("text", "size") %||% 11) / 11, family = field("text", "family") %||% "",
    legend = theme[["legend.position"]], caption = field("plot.caption", "size") %||% 8,
    title = field("plot.title", "size") %||% 12, entries = field("legend.text", "size") %||% 9,
    page = if (grDevices::dev.cur() > 1) grDevices::dev.size() else c(7, 5)
  )
}

# Titles that start at the panel have less of the page.
wrapped_to_page <- function(sentences, look, part) {
  letters <- 0.86 * 72 * look$page[1] / (look[[part]] * if (part == "title") 0.58 else 0.52)
  paste(flatten(lapply(sentences, strwrap, min(110, letters))), collapse = "\n")
}

lightness <- function(colour) colSums(grDevices::col2rgb(colour) / 255 * c(0.299, 0.587, 0.114))

towards <- function(colour, other, share) {
  mixed <- t(grDevices::col2rgb(colour)) * (1 - share) + outer(
    rep_len(share, length(colour)), c(grDevices::col2rgb(other))
  )
  grDevices::rgb(mixed, maxColorValue = 255)
}

# Our colours are made for white paper. On dark paper those that would vanish are lightened, and
# greys change ends.
legible <- function(colour, paper) {
  if (lightness(paper) > 0.6 || !is.character(colour) || length(colour) == 0) {
    return(colour)
  }
  rgb <- grDevices::col2rgb(colour)
  own <- lightness(colour)
  least <- lightness(paper) + ifelse(apply(rgb, 2, stats::sd) == 0, (1 - own) * 0.9, 0.28)
  dim <- !is.na(colour) & own < least
  share <- pmin(1, (least - own) / (1 - own))
  replace(colour, dim, towards(colour, "white", replace(share, !dim, 0))[dim])
}

# Only the layers that the plot was made with are marked as its `own`.
adapted_layer <- function(layer, look) {
  if (!isTRUE(layer$own)) {
    return(layer)
  }
  params <- layer$aes_params
  if (!identical(params$colour, "white") && !identical(params$colour, "black")) {
    params$colour <- legible(params$colour, look$paper)
  }
  if (inherits(layer$geom, "GeomText")) {
    if (!nzchar(params$family %||% "")) params$family <- look$family
    if (!is.null(params$size)) params$size <- params$size * look$size^0.75
  } else if (inherits(layer$geom, "GeomPoint") && !is.null(params$size)) {
    params$size <- params$size * sqrt(look$size)
  }
  ggplot2::ggproto(NULL, layer, aes_params = params)
}

# A user who adds a scale never saw ours, so ggplot2 need not say that it replaces one.
replaceable_scales <- function(scales) {
  ggplot2::ggproto(NULL, scales, add = function(self, scale) {
    if (is.null(scale)) {
      return(invisible())
    }
    self$scales <- c(self$scales[!self$find(scale$aesthetics)], list(scale))
  })
}

# A map's scales are made again, for where its legend now is and from any colours of the user's.
with_adapted_scales <- function(plot, look) {
  plan <- attr(plot, "legend")
  if (is.null(plan) || plan$graded) {
    return(plot)
  }
  plot$scales <- plot$scales$clone()
  theirs <- function(aesthetic) {
    scale <- plot$scales$get_scales(aesthetic)
    if (!isTRUE(scale$own)) scale
  }
  colour <- theirs("colour")
  if (!is.null(colour) && !colour$is_discrete()) {
    return(plot)
  }
  plan$keys$colour <- legible(plan$keys$colour, look$paper)
  title <- plot$labels$colour
  if (is.character(title) && !title %in% c("group", "colour")) plan$title <- title
  plan <- with_users_scale(with_users_scale(plan, colour, "colour"), theirs("shape"), "shape")
  for (scale in key_scales(plan, look)) {
    if (scale$aesthetics[1] != "fill" || is.null(theirs("fill"))) {
      taken <- plot$scales$find(scale$aesthetics)
      plot$scales$scales <- c(plot$scales$scales[!taken], scale)
    }
  }
  plot
}

# A user's scale serves the groups in the legend, and any other set that it names.
with_users_scale <- function(plan, scale, aesthetic) {
  if (is.null(scale)) {
    return(plan)
  }
  keys <- plan$keys
  groups <- keys$key[keys$listed & (!keys$own | !any(keys$listed & !keys$own))]
  scale <- scale$clone()
  scale$train(factor(groups, groups))
  values <- scale$map(keys$key)
  given <- !is.na(values) & (keys$key %in% groups | !values %in% scale$na.value)
  plan$keys[[aesthetic]][given] <- values[given]
  is_given <- function(x) !inherits(x, "waiver")
  if (is_given(scale$name)) plan["title"] <- list(scale$name)
  if (is_given(scale$labels) || is_given(scale$breaks)) {
    shown <- as.character(scale$get_breaks())
    plan$keys$listed <- keys$listed & (keys$key %in% shown | !keys$key %in% groups)
    plan$keys$text[match(shown, keys$key)] <- as.character(scale$get_labels())
  }
  if (identical(scale$guide, "none")) plan$keys$listed <- FALSE
  plan
}
