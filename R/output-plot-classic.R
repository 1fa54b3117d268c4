# What scripts written for base graphics expect: their parameters, and a plot that they can add to.

map_parameters <- c("pch", "font", "lwd", "lty", "asp")

# The elements of a theme that `cex.main`, `col.axis` and so on stand for, with their usual sizes.
text_parameters <- list(
  main = list(element = "plot.title", size = 1.05 / 1.2),
  sub = list(element = "plot.subtitle", size = 1),
  lab = list(element = "axis.title", size = 0.9),
  axis = list(element = "axis.text", size = 0.8)
)

base_parameters <- function(...) {
  size <- function(x, arg) check_number(x, 0, 20, arg)
  one_of <- function(values) {
    function(x, arg) {
      if (!isTRUE(x %in% values)) fail_argument(arg, paste("one of", some(values, Inf)), x)
      x
    }
  }
  text <- rep(list(size, check_colours, one_of(1:4)), length(text_parameters))
  names(text) <- outer(c("cex", "col", "font"), names(text_parameters), paste, sep = ".")
  checks <- c(text, list(
    pch = check_symbol, font = one_of(1:4), lwd = check_width, lty = check_line_type,
    asp = function(x, arg) check_number(x, 0.01, 100, arg), family = check_string,
    las = one_of(0:3), xaxt = one_of(c("s", "n")), yaxt = one_of(c("s", "n")),
    bty = one_of(c("o", "n"))
  ))
  # These have forms that only base graphics can draw, which should not stop a script.
  if (!is_number(list(...)[["pch"]])) checks$pch <- NULL
  if (!isTRUE(list(...)[["bty"]] %in% c("o", "n"))) checks$bty <- NULL
  checked_settings(list(...), checks)
}

# The parameters of maps, under the names that `ggoptions` has for them.
base_options <- function(base) {
  without_empty(list(
    point.shape = base[["pch"]], segment.lty = base[["lty"]], segment.lwd = 0.45 * base[["lwd"]],
    face = font_faces[base[["font"]]], ratio = base[["asp"]]
  ))
}

font_faces <- c("plain", "bold", "italic", "bold.italic")

base_look <- function(base) {
  if (length(base) == 0) {
    return(NULL)
  }
  text <- Map(function(part, target) {
    given <- function(what) base[[paste(what, part, sep = ".")]]
    do.call(ggplot2::element_text, without_empty(list(
      size = if (!is.null(given("cex"))) ggplot2::rel(target$size * given("cex")),
      colour = given("col")[1], face = font_faces[given("font")]
    )))
  }, names(text_parameters), text_parameters)
  names(text) <- vapply(text_parameters, `[[`, "", "element")
  blank <- ggplot2::element_blank()
  axis <- function(shown, upright, ...) {
    if (identical(shown, "n")) blank else if (upright) ggplot2::element_text(angle = 90, ...)
  }
  las <- base[["las"]] %||% 1
  do.call(ggplot2::theme, c(text, Filter(Negate(is.null), list(
    text = ggplot2::element_text(family = base[["family"]]),
    axis.text.x = axis(base[["xaxt"]], las %in% 2:3, hjust = 1, vjust = 0.5),
    axis.text.y = axis(base[["yaxt"]], las %in% c(0, 3), hjust = 0.5),
    panel.border = if (identical(base[["bty"]], "n")) blank
  ))))
}

# RStudio and files give each plot a page of its own anyway.
open_window <- function() {
  if (grDevices::dev.interactive() && names(grDevices::dev.cur()) != "RStudioGD") {
    grDevices::dev.new()
  }
}

# Draws a ggplot as the next figure of base graphics, whose plot region and coordinates become those
# of its first panel.
draw_classic <- function(plot) {
  graphics::plot.new()
  x <- graphics::grconvertX(0:1, "nfc", "ndc")
  y <- graphics::grconvertY(0:1, "nfc", "ndc")
  built <- ggplot2::ggplot_build(plot)
  grid::pushViewport(grid::viewport(mean(x), mean(y), diff(x), diff(y), clip = "on"))
  table <- pinned_table(ggplot2::ggplot_gtable(built))
  grid::grid.draw(table)
  grid::upViewport()

  panel <- table$layout[startsWith(table$layout$name, "panel"), ][1, ]
  edges <- function(sizes, at) {
    sizes <- as.numeric(sizes)
    (c(0, cumsum(sizes)) + (1 - sum(sizes)) / 2)[at]
  }
  ranges <- built$layout$panel_params[[1]]
  borrow_plot_region(
    c(
      edges(table$widths, c(panel$l, panel$r + 1)),
      1 - edges(table$heights, c(panel$b + 1, panel$t))
    ),
    c(ranges$x.range, ranges$y.range)
  )
  invisible(plot)
}

# Sizes become shares of the figure, so that the panel and later additions stretch together.
pinned_table <- function(table) {
  inches <- function() {
    c(grid::convertWidth(grid::unit(1, "npc"), "in", TRUE),
      grid::convertHeight(grid::unit(1, "npc"), "in", TRUE))
  }
  whole <- inches()
  share <- function(side, ...) {
    grid::pushViewport(grid::viewport(...), recording = FALSE)
    on.exit(grid::popViewport(recording = FALSE))
    inches()[side] / whole[side]
  }
  layout <- grid::grid.layout(
    nrow(table), ncol(table), table$widths, table$heights, respect = table$respect
  )
  grid::pushViewport(grid::viewport(layout = layout), recording = FALSE)
  on.exit(grid::popViewport(recording = FALSE))
  widths <- vapply(seq_len(ncol(table)), function(j) share(1, layout.pos.col = j), 0)
  heights <- vapply(seq_len(nrow(table)), function(i) share(2, layout.pos.row = i), 0)
  table$widths <- grid::unit(widths, "npc")
  table$heights <- grid::unit(heights, "npc")
  table$respect <- FALSE
  table
}

# The region would outlast our plot, so the next one on the device gets its margins back.
borrow_plot_region <- function(region, limits) {
  if (region[1] >= region[2] || region[3] >= region[4]) {
    return()
  }
  margins <- graphics::par("mar")
  device <- grDevices::dev.cur()
  graphics::par(plt = pmin(pmax(region, 0), 1), usr = limits)
  borrowed <- graphics::par("plt")
  graphics::clip(limits[1], limits[2], limits[3], limits[4])
  give_back <- function() {
    if (grDevices::dev.cur() == device) {
      if (identical(graphics::par("plt"), borrowed)) graphics::par(mar = margins)
    } else if (device %in% grDevices::dev.list()) {
      return()
    }
    others <- Filter(function(hook) !identical(hook, give_back), getHook("before.plot.new"))
    setHook("before.plot.new", others, "replace")
  }
  setHook("before.plot.new", give_back)
}
