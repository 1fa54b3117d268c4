# What a plot really draws, read from the built plot and from the device.

# The built data of the layers drawn by `geom`, cut down to the `columns` asked for.
drawn <- function(plot, geom = "GeomPoint", columns = c("x", "y")) {
  wanted <- vapply(plot$layers, function(layer) class(layer$geom)[1] == geom, NA)
  do.call(rbind, lapply(ggplot2::ggplot_build(plot)$data[wanted], `[`, columns))
}

expect_drawn_at <- function(plot, coord) {
  points <- as.matrix(drawn(plot))
  sorted <- function(x) unname(x[order(round(x[, 1], 8), round(x[, 2], 8)), ])
  expect_equal(sorted(points), sorted(coord))
}

named_points <- function(plot) plot$data$name[nzchar(plot$data$label)]

local_page <- function(width = 7, height = 5, env = parent.frame()) {
  withr::local_pdf(NULL, width, height, .local_envir = env)
}

# The boxes of the labels on a page, in mm from the panel's corner, measured afresh.
label_boxes <- function(plot, width = 7, height = 5) {
  local_page(width, height)
  print(plot)
  grid::grid.force()
  path <- grid::grid.grep("^labels$", grep = TRUE, viewports = TRUE)
  text <- grid::grid.get(path)
  grid::downViewport(attr(path, "vpPath"))
  mm <- function(length) grid::convertWidth(length, "mm", TRUE)
  sizes <- rep_len(text$gp$fontsize, length(text$label))
  widths <- mapply(function(label, size) {
    mm(grid::grobWidth(grid::textGrob(label, gp = grid::gpar(fontsize = size))))
  }, text$label, sizes, USE.NAMES = FALSE)
  heights <- sizes * 25.4 / 72.27
  boxes <- data.frame(
    label = text$label, left = mm(text$x) - widths / 2, right = mm(text$x) + widths / 2,
    bottom = mm(text$y) - heights / 2, top = mm(text$y) + heights / 2
  )
  whole <- grid::unit(1, "npc")
  structure(
    boxes,
    panel = c(mm(whole), grid::convertHeight(whole, "mm", TRUE)),
    note = grid::grid.get("^note$", grep = TRUE)$label
  )
}

count_overlaps <- function(boxes) {
  across <- outer(boxes$left, boxes$right, "<")
  along <- outer(boxes$bottom, boxes$top, "<")
  sum((across & t(across) & along & t(along))[upper.tri(across)])
}

expect_legible <- function(boxes) {
  panel <- attr(boxes, "panel")
  expect_equal(count_overlaps(boxes), 0)
  expect_gte(min(boxes$left, boxes$bottom, panel[1] - boxes$right, panel[2] - boxes$top), 0)
}

# The pages that `code` draws.
count_pages <- function(code) {
  folder <- withr::local_tempdir()
  withr::with_pdf(file.path(folder, "%d.pdf"), force(code), onefile = FALSE)
  length(list.files(folder))
}

# Every text on a page, on one line, with its grob's name, its font size and place in points, its
# colour, and whether it may be `thinned` out.
page_text <- function(plot, width = 7, height = 5) {
  local_page(width, height)
  print(plot)
  grid::grid.force()
  named <- "text|^labels$|^rows$|^note$"
  paths <- grid::grid.grep(named, grep = TRUE, global = TRUE, viewports = TRUE)
  do.call(rbind, lapply(paths, function(path) {
    text <- grid::grid.get(path, strict = TRUE)
    if (!inherits(text, "text") || length(text$label) == 0) {
      return(NULL)
    }
    grid::upViewport(0)
    if (nzchar(attr(path, "vpPath"))) grid::downViewport(attr(path, "vpPath"))
    data.frame(
      label = gsub("\\s+", " ", as.character(text$label)), name = text$name,
      size = text$gp$fontsize %||% NA, colour = text$gp$col %||% NA,
      x = grid::convertX(text$x, "pt", TRUE), y = grid::convertY(text$y, "pt", TRUE),
      thinned = isTRUE(text$check.overlap), row.names = NULL
    )
  }))
}
