# Labels are placed when the plot is drawn, once the panel's size and the font are known. Repelling
# them would only make overlaps rare; here a label gets a free place or is left out.

# A text layer. `data` has x, y, label ("" for a mark that labels should merely avoid), radius (mm),
# cost (of covering the mark; Inf forbids it) and worth (how far a label may go to find room), most
# important label first. With `announce`, the panel says how many labels found no room.
# `backdrop` is the opacity behind the text. With a shape in `mapping`, labelled points are redrawn.
label_layer <- function(data, mapping = NULL, size = 3.1, backdrop = 0.7, announce = TRUE, ...) {
  geom <- ggplot2::ggproto(NULL, ggplot2::GeomText,
    required_aes = c("x", "y", "label", "radius", "cost", "worth"), optional_aes = "shape",
    draw_panel = function(data, panel_params, coord, backdrop, announce) {
      grid::gTree(
        marks = coord$transform(data, panel_params), backdrop = backdrop, announce = announce,
        cl = "correspond_labels"
      )
    }
  )
  aesthetics <- ggplot2::aes(
    .data$x, .data$y,
    label = .data$label, radius = .data$radius, cost = .data$cost, worth = .data$worth
  )
  aesthetics[names(mapping)] <- mapping
  ggplot2::layer(
    geom = geom, stat = "identity", position = "identity", data = data, mapping = aesthetics,
    show.legend = FALSE, inherit.aes = FALSE,
    params = list(size = size, backdrop = backdrop, announce = announce, na.rm = TRUE, ...)
  )
}

#' @exportS3Method grid::makeContent correspond_labels
makeContent.correspond_labels <- function(x) {
  marks <- x$marks[x$marks$x >= 0 & x$marks$x <= 1 & x$marks$y >= 0 & x$marks$y <= 1, ]
  marks <- marks[order(!nzchar(marks$label)), ]
  if (!any(nzchar(marks$label))) {
    return(x)
  }
  panel <- c(
    grid::convertWidth(grid::unit(1, "npc"), "mm", TRUE),
    grid::convertHeight(grid::unit(1, "npc"), "mm", TRUE)
  )
  marks$x <- marks$x * panel[1]
  marks$y <- marks$y * panel[2]
  labels <- measure_labels(marks[nzchar(marks$label), ])
  placed <- place_labels(labels, marks, c(0, 0, panel))
  note <- NULL
  # Slightly smaller type is better than a missing label.
  for (step in seq_len(2 * x$announce)) {
    if (nrow(placed) == nrow(labels)) break
    labels$size <- 0.92 * labels$size
    labels <- measure_labels(labels)
    placed <- place_labels(labels, marks, c(0, 0, panel))
  }
  if (x$announce && nrow(placed) < nrow(labels)) {
    placed <- place_labels(labels, marks, c(0, 3, panel))
    note <- no_room_note(nrow(labels) - nrow(placed), panel[1])
  }
  grid::setChildren(x, do.call(grid::gList, c(label_grobs(placed, x$backdrop), list(note))))
}

label_font <- function(labels, ...) {
  grid::gpar(
    fontsize = labels$size * ggplot2::.pt, fontfamily = labels$family, fontface = labels$fontface,
    ...
  )
}

measure_labels <- function(labels) {
  labels$width <- 0.35 * labels$size
  for (at in split(seq_len(nrow(labels)), paste(labels$size, labels$family, labels$fontface))) {
    grid::pushViewport(grid::viewport(gp = label_font(labels[at[1], ])), recording = FALSE)
    widths <- grid::convertWidth(grid::stringWidth(labels$label[at]), "mm", TRUE)
    grid::popViewport(recording = FALSE)
    labels$width[at] <- labels$width[at] + widths
  }
  labels$height <- 1.12 * labels$size
  labels
}

# The labels that found room, with their centres and the ends of their leaders.
place_labels <- function(labels, marks, panel) {
  line <- labels$height[1]
  places <- line * core_place_labels(
    cbind(labels$width / line, labels$height / line, labels$worth),
    cbind(marks$x / line, marks$y / line, marks$radius / line, marks$cost),
    (panel + c(0.4, 0.4, -0.4, -0.4)) / line, runtime("Placing labels")
  )
  labels[c("centre_x", "centre_y", "end_x", "end_y")] <- as.data.frame(places)
  labels[!is.na(labels$centre_x), ]
}

label_grobs <- function(labels, backdrop) {
  if (nrow(labels) == 0) {
    return(list())
  }
  led <- labels[!is.na(labels$end_x), ]
  list(
    grid::rectGrob(
      labels$centre_x, labels$centre_y, labels$width - 0.5, labels$height - 0.3,
      default.units = "mm", gp = grid::gpar(col = NA, fill = "white", alpha = backdrop),
      name = "backdrops"
    ),
    if (is.numeric(labels$shape)) {
      grid::pointsGrob(
        labels$x, labels$y, labels$shape,
        default.units = "mm", name = "symbols",
        gp = grid::gpar(col = labels$colour, fontsize = 7 * labels$radius, lwd = 0.85)
      )
    },
    if (nrow(led) > 0) {
      grid::segmentsGrob(
        led$x, led$y, led$end_x, led$end_y, "mm",
        gp = grid::gpar(col = led$colour, lwd = 0.7, alpha = 0.75), name = "leaders"
      )
    },
    # Centring goes by the height of capitals, so the text is raised to make room for descenders.
    grid::textGrob(
      labels$label, labels$centre_x, labels$centre_y + 0.07 * labels$size,
      default.units = "mm", gp = label_font(labels, col = text_colour(labels$colour)),
      name = "labels"
    )
  )
}

no_room_note <- function(count, width) {
  if (count == 0) {
    return(NULL)
  }
  text <- cli::pluralize("No room for {count} label{?s}")
  grid::textGrob(
    as.character(text), width - 1, 1,
    default.units = "mm", just = c(1, 0), name = "note",
    gp = grid::gpar(fontsize = min(7, width / 5), col = "grey35")
  )
}

# Thin strokes need more contrast than symbols do, so light colours are darkened.
text_colour <- function(colour) {
  rgb <- grDevices::col2rgb(colour) / 255
  lightness <- colSums(rgb * c(0.299, 0.587, 0.114))
  grDevices::rgb(t(rgb) * pmin(1, 0.42 / lightness))
}
