# Labels are placed when the plot is drawn, once the panel's size and the font are known. Repelling
# them would only make overlaps rare; here a label gets a free place or is left out.

# A text layer. `data` has x, y, label ("" for a mark that labels should merely avoid), radius (mm),
# cost (of covering the mark; Inf forbids it) and worth (how far a label may go to find room), most
# important label first. The panel says how many found no room, counting those already `unlabelled`.
# `backdrop` is the opacity behind the text. `mapping` may add a `short` form of each label, whether
# its point is `behind` the others, and a `shape` with which to redraw labelled points.
label_layer <- function(data, mapping = NULL, size = 3.1, backdrop = 0.7, unlabelled = 0,
                        stat = "identity", ...) {
  geom <- ggplot2::ggproto(NULL, ggplot2::GeomText,
    required_aes = c("x", "y", "label", "radius", "cost", "worth"),
    optional_aes = c("shape", "short", "behind"),
    draw_panel = function(data, panel_params, coord, backdrop, unlabelled) {
      grid::gTree(
        marks = coord$transform(data, panel_params), backdrop = backdrop, unlabelled = unlabelled,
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
    geom = geom, stat = stat, position = "identity", data = data, mapping = aesthetics,
    show.legend = FALSE, inherit.aes = FALSE,
    params = list(size = size, backdrop = backdrop, unlabelled = unlabelled, na.rm = TRUE, ...)
  )
}

#' @exportS3Method grid::makeContent correspond_labels
makeContent.correspond_labels <- function(x) {
  marks <- x$marks[x$marks$x >= 0 & x$marks$x <= 1 & x$marks$y >= 0 & x$marks$y <= 1, ]
  marks <- marks[order(!nzchar(marks$label)), ]
  if (!any(nzchar(marks$label))) {
    return(x)
  }
  panel <- panel_size()
  marks$x <- marks$x * panel[1]
  marks$y <- marks$y * panel[2]
  wanted <- sum(nzchar(marks$label))
  placed <- best_placement(marks, c(0, 3 * (x$unlabelled > 0), panel))
  if (nrow(placed) < wanted) {
    placed <- place_strongest(attr(placed, "labels"), marks, c(0, 3, panel))
  }
  paper <- marks[["paper"]][1] %||% "white"
  note <- no_room_note(x$unlabelled + wanted - nrow(placed), panel[1], paper)
  grid::setChildren(x, do.call(grid::gList, c(label_grobs(placed, x$backdrop, paper), list(note))))
}

# Slightly smaller type is better than a shortened label, and that is better than a missing one.
# Rows give up their labels before any point in front of them does.
best_placement <- function(marks, panel) {
  labels <- marks[nzchar(marks$label), ]
  smaller <- function(labels) replace(labels, "size", list(0.92 * labels$size))
  shorter <- function(labels) replace(labels, "label", list(labels[["short"]] %||% labels$label))
  in_front <- function(labels) {
    front <- !(labels[["behind"]] %||% FALSE)
    if (sum(!(placed[["behind"]] %||% FALSE)) < sum(front)) labels[front, ] else labels
  }
  placed <- place_labels(measure_labels(labels), marks, panel)
  for (change in list(smaller, smaller, shorter, in_front)) {
    if (nrow(placed) == nrow(labels)) break
    before <- labels
    labels <- change(labels)
    if (!identical(labels, before)) placed <- place_labels(measure_labels(labels), marks, panel)
  }
  structure(placed, labels = measure_labels(labels))
}

# Not all the `labels` have room. One that is left out while weaker ones are shown tries again, and
# may go the farther for a place the more of them there are. The attempt that shows most of the
# strong labels is kept.
place_strongest <- function(labels, marks, panel) {
  front <- !(labels[["behind"]] %||% logical(nrow(labels)))
  from_here_on <- function(x, running) rev(running(rev(x)))
  attempts <- list()
  for (attempt in seq_len(if (nrow(labels) <= 150) 4 else 1)) {
    placed <- place_labels(labels, marks, panel)
    shown <- front & rownames(labels) %in% rownames(placed)
    merit <- sum(from_here_on(front, cumsum)[shown])
    attempts[[attempt]] <- list(placed = placed, merit = merit)
    weaker <- divide(from_here_on(shown, cumsum), sum(shown))
    passed_over <- front & !shown & weaker > 0.1
    if (!any(passed_over)) break
    # No label may come to be worth more than a stronger one, which it could then push out.
    labels$worth <- from_here_on(labels$worth + passed_over * (3 + 20 * weaker), cummax)
  }
  attempts[[which.max(vapply(attempts, `[[`, 0, "merit"))]]$placed
}

label_font <- function(labels, ...) {
  grid::gpar(
    fontsize = labels$size * ggplot2::.pt, fontfamily = labels$family, fontface = labels$fontface,
    lineheight = 0.82, ...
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
  labels$height <- (0.12 + count_lines(labels$label)) * labels$size
  labels
}

# The labels that found room, with their centres and the ends of their leaders.
place_labels <- function(labels, marks, panel) {
  line <- 1.12 * labels$size[1]
  places <- line * core_place_labels(
    cbind(labels$width / line, labels$height / line, labels$worth),
    cbind(marks$x / line, marks$y / line, marks$radius / line, marks$cost),
    (panel + c(0.4, 0.4, -0.4, -0.4)) / line, runtime("Placing labels")
  )
  labels[c("centre_x", "centre_y", "end_x", "end_y")] <- as.data.frame(places)
  labels[!is.na(labels$centre_x), ]
}

label_grobs <- function(labels, backdrop, paper) {
  if (nrow(labels) == 0) {
    return(list())
  }
  # No text stands out on mid grey.
  if (abs(lightness(paper) - 0.55) < 0.2) {
    paper <- "white"
    labels$colour <- saturated(labels$colour)
    backdrop <- max(backdrop, 0.9)
  }
  led <- labels[!is.na(labels$end_x), ]
  list(
    grid::rectGrob(
      labels$centre_x, labels$centre_y, labels$width - 0.5, labels$height - 0.3,
      default.units = "mm", gp = grid::gpar(col = NA, fill = paper, alpha = backdrop),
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
      default.units = "mm", gp = label_font(labels, col = text_colour(labels$colour, paper)),
      name = "labels"
    )
  )
}

no_room_note <- function(count, width, paper) {
  if (count == 0) {
    return(NULL)
  }
  grid::textGrob(
    paste("No room for", counted(count, "label")), width - 1, 1,
    default.units = "mm", just = c(1, 0), name = "note",
    gp = grid::gpar(fontsize = min(7, width / 5), col = legible("grey25", paper))
  )
}

panel_size <- function() {
  whole <- grid::unit(1, "npc")
  c(grid::convertWidth(whole, "mm", TRUE), grid::convertHeight(whole, "mm", TRUE))
}
