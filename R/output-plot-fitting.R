# Text that is fitted to its room when the plot is drawn, so that none is overprinted or dropped.

# A layer of one text to a row of a chart, whose rows are 1 apart. `data` has `y`, `label`, and
# `side`: -1 or 1 to stand beside x = 0, or 0 to head the row.
row_text_layer <- function(data, style) {
  geom <- ggplot2::ggproto(NULL, ggplot2::GeomText,
    required_aes = c("x", "y", "label", "side"),
    draw_panel = function(data, panel_params, coord, shorten) {
      pitch <- abs(diff(coord$transform(data.frame(x = 0, y = 0:1), panel_params)$y))
      grid::gTree(
        rows = coord$transform(data, panel_params), pitch = pitch, shorten = shorten,
        cl = "correspond_row_text"
      )
    }
  )
  ggplot2::layer(
    geom = geom, stat = "identity", position = "identity", data = data, show.legend = FALSE,
    mapping = ggplot2::aes(
      0, .data$y,
      label = .data$label, side = .data$side, fontface = ifelse(.data$side == 0, "bold", "plain")
    ),
    inherit.aes = FALSE,
    params = list(
      size = 3 * style$scale, colour = "grey10", family = style$family, shorten = style$shorten
    )
  )
}

#' @exportS3Method grid::makeContent correspond_row_text
makeContent.correspond_row_text <- function(x) {
  panel <- panel_size()
  rows <- x$rows[x$rows$y >= 0 & x$rows$y <= 1, ]
  if (nrow(rows) == 0) {
    return(x)
  }
  pitch <- x$pitch * panel[2]
  rows$size <- pmin(rows$size, 0.9 * pitch)
  kinds <- split(rows, rows$side == 0)
  rows <- do.call(rbind, lapply(kinds, fit_rows_text, panel[1] - 1, pitch, x$shorten))
  # A text that has no room beside the axis runs on over its bar.
  left <- ifelse(rows$side < 0, rows$x * panel[1] - rows$width, rows$x * panel[1]) + 0.5 * rows$side
  left <- pmax(0.5, pmin(left * (rows$side != 0), panel[1] - 0.5 - rows$width))
  heads <- rows[rows$side == 0, ]
  grid::setChildren(x, grid::gList(
    if (nrow(heads) > 0) {
      grid::rectGrob(
        0.5, heads$y, 1, 0.94 * x$pitch,
        gp = grid::gpar(col = NA, fill = towards(heads[["paper"]] %||% "white", "grey50", 0.16))
      )
    },
    grid::textGrob(
      rows$label, grid::unit(left + 0.17 * rows$size, "mm"), rows$y,
      hjust = 0, gp = label_font(rows, col = rows$colour), name = "rows"
    )
  ))
}

# A text too wide for the `room` is wrapped if the `pitch` of the rows allows, and else shrunk a
# little. Only then is it shortened.
fit_rows_text <- function(rows, room, pitch, shorten) {
  rows <- measure_labels(rows)
  whole <- rows$label
  fitting <- floor(nchar(whole, "width") * room / rows$width)
  two_lines <- pmin(rows$size, pitch / 2.05)
  wrapped <- rows$width > room & two_lines >= 0.68 * rows$size & two_lines > 1.6
  least <- ifelse(wrapped, two_lines, pmax(0.8 * rows$size, pmin(rows$size, 2.1)))
  for (i in which(rows$width > room)) {
    width <- max(6, floor(0.97 * fitting[i] * rows$size[i] / least[i]))
    rows$label[i] <- fit_label(whole, width, 1 + wrapped[i], shorten)[i]
  }
  rows$size[wrapped] <- two_lines[wrapped]
  rows <- measure_labels(rows)
  rows$size <- rows$size * pmin(1, room / rows$width, 1.1 * pitch / rows$height)
  measure_labels(rows)
}

# `grob` with `change()` applied to each text in it.
with_texts <- function(grob, change) {
  if (inherits(grob, "text") && is.character(grob$label)) grob <- change(grob)
  for (field in intersect(c("grobs", "children"), names(unclass(grob)))) {
    for (i in seq_along(grob[[field]])) grob[[field]][[i]] <- with_texts(grob[[field]][[i]], change)
  }
  grob
}

text_width <- function(label, font) {
  grid::convertWidth(grid::grobWidth(grid::textGrob(label, gp = font)), "pt", TRUE)
}

# Lets the title shrink where it would run into a tall legend, or into the next plot of a patchwork.
with_fitted_title <- function(table) {
  title <- match("title", table$layout$name)
  panels <- grep("^panel", table$layout$name)
  if (is.na(title) || length(panels) == 0) {
    return(table)
  }
  edge <- max(table$layout$r[panels])
  legends <- table$grobs[startsWith(table$layout$name, "guide-box") & table$layout$l > edge]
  lines <- 0
  for (legend in legends) {
    with_texts(legend, function(text) {
      lines <<- lines + sum(count_lines(text$label), na.rm = TRUE)
      text
    })
  }
  if (lines > 12) table$layout$r[title] <- edge
  table$grobs[[title]] <- with_texts(table$grobs[[title]], function(text) {
    `class<-`(text, c("correspond_title_text", class(text)))
  })
  table
}

#' @exportS3Method grid::makeContext correspond_title_text
makeContext.correspond_title_text <- function(x) {
  room <- grid::convertWidth(grid::unit(1, "npc"), "pt", TRUE)
  if (!is.null(x$gp$fontsize)) {
    x$gp$fontsize <- x$gp$fontsize * max(0.5, min(1, room / max(1, text_width(x$label, x$gp))))
  }
  x
}

# Lets the labels of a plot's axes shrink where they would touch. Those of numbers thin out instead.
with_fitted_axes <- function(table) {
  for (i in grep("^axis-[lb]", table$layout$name)) {
    table$grobs[[i]] <- with_texts(table$grobs[[i]], function(text) {
      if (!isTRUE(text$check.overlap)) {
        text$upright <- startsWith(table$layout$name[i], "axis-l")
        class(text) <- c("correspond_axis_text", class(text))
      }
      text
    })
  }
  table
}

#' @exportS3Method grid::makeContext correspond_axis_text
makeContext.correspond_axis_text <- function(x) {
  at <- if (x$upright) grid::convertY(x$y, "pt", TRUE) else grid::convertX(x$x, "pt", TRUE)
  size <- x$gp$fontsize[1]
  if (length(at) < 2 || length(at) != length(x$label) || is.null(size)) {
    return(x)
  }
  heights <- size * (1.08 * count_lines(x$label) - 0.03)
  needs <- if (x$upright) {
    heights
  } else if (x$rot[1] == 0) {
    vapply(x$label, text_width, 0, x$gp) + 3
  } else {
    heights / abs(sinpi(x$rot[1] / 180))
  }
  needs <- needs[order(at)]
  room <- diff(sort(at)) / ((needs[-1] + needs[-length(needs)]) / 2)
  x$gp$fontsize <- size * max(0.1, min(1, room))
  x
}
