# FactoMineR's `graph.type = "classic"`: a plot that scripts can add to with base graphics.

# Draws a ggplot as the next figure of base graphics, whose plot region and coordinates become those
# of its first panel.
#' @export
draw_classic.correspond_plot <- function(plot) {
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
  # A reversed scale holds its values negated.
  ends <- function(axis) {
    range <- ranges[[paste0(axis, ".range")]]
    if (identical(ranges[[axis]]$scale$trans$name, "reverse")) -range else range
  }
  borrow_plot_region(
    c(
      edges(table$widths, c(panel$l, panel$r + 1)),
      1 - edges(table$heights, c(panel$b + 1, panel$t))
    ),
    c(ends("x"), ends("y"))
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
