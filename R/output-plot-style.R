# The look that all plots share, and the arguments that change it.

#' @importFrom rlang .data
NULL

# Okabe and Ito's colours without their yellow, which is too light for text, then four of Tol's.
map_palette <- function(n, palette = NULL) {
  if (is.function(palette)) palette <- palette(n)
  rep_len(check_colours(palette) %||% c(
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#56B4E9", "#882255",
    "#999933", "#222222", "#AA4499"
  ), n)
}

# Seven shapes against eleven colours keep 77 groups apart.
map_shapes <- function(n) rep_len(c(19, 17, 15, 18, 1, 2, 0), n)

map_theme <- function(base_size = 11) {
  ggplot2::theme_minimal(base_size) + ggplot2::theme(
    plot.background = ggplot2::element_rect(fill = "white", colour = NA),
    panel.border = ggplot2::element_rect(fill = NA, colour = "grey75", linewidth = 0.4),
    panel.grid.major = ggplot2::element_line(colour = "grey94", linewidth = 0.3),
    panel.grid.minor = ggplot2::element_blank(),
    axis.title = ggplot2::element_text(size = ggplot2::rel(0.9), colour = "grey15"),
    axis.title.x = ggplot2::element_text(margin = ggplot2::margin(t = 5)),
    axis.title.y = ggplot2::element_text(margin = ggplot2::margin(r = 5)),
    strip.text = ggplot2::element_text(size = ggplot2::rel(0.85), colour = "grey15"),
    strip.clip = "off",
    plot.title = ggplot2::element_text(size = ggplot2::rel(1.05), face = "bold"),
    plot.title.position = "plot",
    plot.caption = ggplot2::element_text(size = ggplot2::rel(0.7), colour = "grey35", hjust = 0),
    plot.caption.position = "plot",
    legend.title = ggplot2::element_text(
      size = ggplot2::rel(0.85), margin = ggplot2::margin(b = 4)
    ),
    legend.key.size = ggplot2::unit(0.9, "lines"),
    legend.margin = ggplot2::margin(),
    legend.box.spacing = ggplot2::unit(6, "pt")
  )
}

# The checked presentation arguments of a plot method. `...` takes base graphics' parameters, which
# FactoMineR scripts pass.
map_style <- function(title = NULL, xlim = NULL, ylim = NULL, palette = NULL, autoLab = "auto",
                      unselect = 0.7, shadowtext = FALSE, legend = NULL, theme = NULL,
                      ggoptions = NULL, max.labels = NULL, ..., cex = 1, main = NULL, xlab = NULL,
                      ylab = NULL) {
  warn_unused_plot_arguments(...)
  if (isTRUE(autoLab) || isFALSE(autoLab)) autoLab <- if (autoLab) "yes" else "no"
  if (is.function(theme)) theme <- tryCatch(theme(), error = function(error) theme)
  if (!is.null(theme) && !inherits(theme, "theme")) fail_argument("theme", "a ggplot2 theme", theme)
  check_ggoptions(ggoptions)
  # FactoMineR's label size is 4 by default.
  scale <- check_number(cex, 0.05, 20) *
    check_number(ggoptions[["size"]] %||% 4, 0.2, 80, "ggoptions$size") / 4
  list(
    title = check_title(title %||% main, "title"), xlab = check_title(xlab),
    ylab = check_title(ylab), xlim = check_limits(xlim), ylim = check_limits(ylim),
    palette = palette, avoid = check_choice(autoLab, c("auto", "yes", "no")) != "no",
    unselect = if (is.character(unselect)) {
      check_colours(check_string(unselect), "unselect")
    } else {
      check_number(unselect, 0, 1)
    },
    backdrop = check_flag(shadowtext), legend = legend_position(legend), theme = theme,
    options = ggoptions, scale = scale, family = theme[["text"]]$family %||% "",
    max_labels = if (!is.null(max.labels)) check_count(max.labels, 0, infinite = TRUE)
  )
}

# The style from the arguments of the plot method that calls this.
method_style <- function(..., .envir = parent.frame()) {
  shared <- setdiff(intersect(names(formals(map_style)), names(.envir)), "...")
  do.call(map_style, c(mget(shared, .envir), list(...)), quote = TRUE)
}

warn_unused_plot_arguments <- function(...) {
  graphical <- "^((cex|col|font)(\\..*)?|lwd|lty|pch|las|bty|asp|sub|mar|mgp|xpd|[xy]axt|family)$"
  unused <- grep(graphical, rlang::names2(list(...)), value = TRUE, invert = TRUE)
  if (length(unused) > 0) {
    warn("unused_argument", "This plot has no argument {some(unused)}, so it is ignored.")
  }
}

check_ggoptions <- function(ggoptions) {
  if (!is.null(ggoptions) && !is.list(ggoptions)) fail_argument("ggoptions", "a list", ggoptions)
  for (name in c("line.color", "circle.color")) {
    check_colours(ggoptions[[name]], paste0("ggoptions$", name))
  }
  for (name in c("line.lwd", "circle.lwd")) {
    check_number(ggoptions[[name]] %||% 1, 0, 100, paste0("ggoptions$", name))
  }
  types <- "^([0-6]|blank|solid|dashed|dotted|dotdash|longdash|twodash|([1-9a-fA-F]{2}){1,4})$"
  for (name in c("line.lty", "circle.lty")) {
    type <- ggoptions[[name]] %||% 1
    if (!is.atomic(type) || !isTRUE(grepl(types, type))) {
      fail_argument(paste0("ggoptions$", name), "a line type", type)
    }
  }
  shape <- ggoptions[["point.shape"]] %||% 1
  if (!is_number(shape) || !shape %in% 0:25) {
    fail_argument("ggoptions$point.shape", "a whole number from 0 to 25", shape)
  }
}

check_title <- function(x, arg = deparse(substitute(x))) {
  if (is.null(x) || is.language(x)) x else check_string(x, arg)
}

check_limits <- function(x, arg = deparse(substitute(x))) {
  if (!is.null(x) && !(is.numeric(x) && length(x) == 2 && all(is.finite(x)) && x[1] != x[2])) {
    fail_argument(arg, "two different numbers", x)
  }
  x
}

# Colours as strings. Numbers and factors pick from the current palette, as in base graphics.
check_colours <- function(x, arg = deparse(substitute(x))) {
  force(arg)
  if (is.null(x)) {
    return(NULL)
  }
  if (is.factor(x)) x <- as.integer(x)
  rgb <- if (is.atomic(x) && length(x) > 0) {
    tryCatch(grDevices::col2rgb(unique(x), alpha = TRUE), condition = function(condition) NULL)
  }
  if (is.null(rgb)) fail_argument(arg, "colour names or codes", x)
  if (is.character(x) && !anyNA(x)) {
    return(unname(x))
  }
  grDevices::rgb(t(rgb), alpha = rgb[4, ], maxColorValue = 255)[match(x, unique(x))]
}

# Legends stay outside the panel, where they hide nothing: "topleft" means "top".
legend_position <- function(legend) {
  if (is.list(legend)) {
    legend <- if (isFALSE(legend[["plot"]])) FALSE else Find(is.character, legend["x"])
  }
  if (is.null(legend) || isTRUE(legend)) {
    return(NULL)
  }
  if (isFALSE(legend)) legend <- "none"
  corners <- c("topleft", "topright", "bottomleft", "bottomright")
  side <- check_choice(legend, c("none", "top", "bottom", "left", "right", corners))
  sub("^(top|bottom).*", "\\1", side)
}

# Several of `choices`, as `invisible` and `label` take them.
check_sets <- function(x, choices, arg = deparse(substitute(x))) {
  force(arg)
  if (is.null(x) || isFALSE(x)) x <- "none"
  if (isTRUE(x)) x <- "all"
  x <- vapply(x, check_choice, "", choices = c("none", "all", choices), arg = arg)
  if (length(x) == 0 || x[1] == "none") character() else if ("all" %in% x) choices else unname(x)
}

# Titles, theme and legend position: the last step of every plot. `look` holds the plot's own
# changes to the theme; the user's come after it.
finish_plot <- function(plot, style, title, x = NULL, y = NULL, caption = NULL, look = NULL) {
  title <- style$title %||% title
  caption <- unlist(lapply(unique(caption), strwrap, width = 76))
  plot + map_theme() + look + style$theme +
    (if (!is.null(style$legend)) ggplot2::theme(legend.position = style$legend)) +
    ggplot2::labs(
      title = if (!identical(title, "")) title, x = style$xlab %||% x, y = style$ylab %||% y,
      caption = if (length(caption) > 0) paste(caption, collapse = "\n")
    )
}
