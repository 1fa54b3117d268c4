#' Individuals with an ellipse for each category
#'
#' Draws the map of individuals, coloured by a categorical variable, with the confidence ellipse of
#' each category's mean point. Several variables get a panel each. See [correspond-plots] for how
#' the ellipses are computed, and for the weights they respect.
#'
#' @param model A result of [MCA()], [PCA()], [FAMD()] or [MFA()].
#' @param keepvar The variables: `"all"`, `"quali"` for the active ones, `"quali.sup"`, or names or
#'   numbers of columns. At most 36 can be drawn.
#' @param means Logical. `FALSE` draws the ellipses that hold `level` of the individuals instead.
#' @param level Number between 0 and 1. The probability that an ellipse covers.
#' @param magnify,cex Numbers. Half of `magnify` scales the labels, and `cex` scales the symbols
#'   too.
#' @param pch,pch.means Whole numbers from 0 to 25. The symbols of individuals and of mean points.
#' @param type Not used, and a warning says so.
#' @param keepnames Logical. `FALSE` leaves the variable's name out of a category's label.
#' @param namescat Character vector. Other labels for the categories, in order.
#' @param lwd Number. Scales the width of the ellipses' lines.
#' @param label String. What to label: `"all"`, `"none"`, `"ind"` or `"quali"`. Individuals are
#'   labelled only if there is one variable.
#' @param ... `title`, `palette`, `theme` and the other arguments that [correspond-plots] share.
#' @inheritParams correspond-plots
#' @inherit correspond-plots return
#' @examples
#' plotellipses(PCA(iris, quali.sup = 5, graph = FALSE), label = "quali")
#' plotellipses(MCA(dutch_farms, graph = FALSE), means = FALSE, level = 0.5)
#' @export
plotellipses <- function(model, keepvar = "all", axes = c(1, 2), means = TRUE, level = 0.95,
                         magnify = 2, cex = 1, pch = 20, pch.means = 15, type = c("g", "p"),
                         keepnames = TRUE, namescat = NULL, xlim = NULL, ylim = NULL, lwd = 1,
                         label = "all", autoLab = c("auto", "yes", "no"),
                         graph.type = c("ggplot", "classic"), ...) {
  check_required()
  if (is_factominer_result(model)) {
    return(hand_over("plotellipses"))
  }
  model <- check_fit(model, c("MCA", "PCA", "FAMD", "MFA"))
  if (!missing(type)) warn_idle("type", "a ggplot")
  style <- new_style(
    xlim = xlim, ylim = ylim, autoLab = autoLab, graph.type = graph.type, cex = cex, lwd = lwd, ...
  )
  style$label_scale <- check_number(magnify, 0.1, 20) / 2
  scene <- new_scene(model, axes, style, labelled = check_sets(label, c("ind", "quali")))
  ellipse <- check_ellipse(if (check_flag(means)) "confidence" else TRUE, level, scene$plane)
  variables <- ringed_variables(model, keepvar)
  panels <- lapply(variables, category_panel, scene, ellipse, check_flag(keepnames))
  panels <- with_category_labels(panels, namescat)
  shapes <- c(check_symbol(pch, "pch"), check_symbol(pch.means, "pch.means"))
  title <- paste(if (means) "Confidence" else "Concentration", "ellipses of the categories")
  if (length(panels) > 1) {
    return(draw_category_panels(panels, scene, shapes, title, ellipse$caption))
  }
  layers <- panels[[1]][c("rows", "centres")]
  if (!missing(pch)) layers$rows$symbol <- pch
  layers$centres$shape <- pch.means
  draw_map(layers, scene$plane, style, title, panels[[1]]$outlines, caption = ellipse$caption)
}

ringed_variables <- function(fit, keepvar) {
  data <- row_variables(fit)$data
  index <- category_index(fit)
  roles <- list(all = index$role, quali = "active", quali.sup = "supplementary")
  variables <- if (is_name(keepvar) && keepvar %in% names(roles)) {
    intersect(names(data), index$variable[index$role %in% roles[[keepvar]]])
  } else {
    names(data)[select_given(keepvar, names(data), given_columns(fit, names(data)), "variable")]
  }
  numeric <- variables[!vapply(data[variables], is.factor, NA)]
  if (length(numeric) > 0) fail("argument", "{.arg keepvar} has numbers: {some(numeric)}.")
  if (length(variables) == 0 || !has_block(fit, "ind")) {
    fail("nothing_to_plot", c(
      "Ellipses need individuals and a categorical variable that groups them.",
      i = "Fit a data frame that has one, for example as {.arg quali.sup}."
    ))
  }
  if (length(variables) > 36) {
    fail("too_large", "Choose at most 36 of the {length(variables)} variables in {.arg keepvar}.")
  }
  stats::setNames(nm = variables)
}

# The layers of individuals and of mean points, and the outlines, for one variable.
category_panel <- function(variable, scene, ellipse, keepnames) {
  values <- row_variables(scene$fit)
  colouring <- split_colouring(values$data[[variable]], values$extra, variable)
  colouring$by <- groups <- droplevels(colouring$by)
  rows <- individual_layers(scene, colouring, TRUE)$ind
  coord <- group_centres(rows$block$coord, rows$weights, groups)$coord
  index <- category_index(scene$fit)
  index <- index[index$variable == variable, ]
  names <- index$name[match(levels(groups), index$level)]
  rownames(coord) <- ifelse(is.na(names), levels(groups), names)
  labels <- rownames(coord)
  if (!keepnames) {
    labels <- ifelse(
      startsWith(labels, paste0(variable, "_")), substring(labels, nchar(variable) + 2), labels
    )
  }
  centres <- centre_layer(coord, scene$plane, "Mean points", labels)
  centres[c("like", "labelled")] <- list(levels(groups), "quali" %in% scene$labelled)
  list(rows = rows, centres = centres, outlines = layer_ellipses(rows, ellipse))
}

with_category_labels <- function(panels, labels) {
  if (is.null(labels)) {
    return(panels)
  }
  sizes <- layer_sizes(lapply(panels, `[[`, "centres"))
  if (!is_text(labels) || length(labels) != sum(sizes)) {
    fail_argument("namescat", paste("one label for each of", sum(sizes), "categories"), labels)
  }
  Map(function(panel, labels) {
    panel$centres$labels <- labels
    panel
  }, panels, split(as.character(labels), rep(seq_along(sizes), sizes)))
}

# Each panel reuses the palette, and its labels are its legend.
draw_category_panels <- function(panels, scene, shapes, title, caption) {
  style <- scene$style
  size <- panels[[1]]$rows$size
  shown <- unique(round(seq(1, size, length.out = min(size, 2000))))
  gather <- function(part) {
    frames <- Map(function(panel, name) {
      frame <- part(panel, levels(panel$rows[["by"]]))
      colours <- group_colours(levels(panel$rows[["by"]]), style$palette)
      if (length(frame) > 0) {
        data.frame(frame, colour = colours[frame$level], panel = factor(name, names(panels)))
      }
    }, panels, names(panels))
    do.call(rbind, unname(frames))
  }
  rows <- gather(function(panel, levels) {
    list(x = panel$rows$x[shown], y = panel$rows$y[shown], level = as.integer(panel$rows$by[shown]))
  })
  centres <- gather(function(panel, levels) {
    c(
      panel$centres[c("x", "y")],
      list(level = seq_along(levels), label = style_label(panel$centres$labels, 22, style))
    )
  })
  outlines <- gather(function(panel, levels) {
    if (!is.null(panel$outlines)) cbind(panel$outlines, level = match(panel$outlines$group, levels))
  })
  scale <- style$scale * if (length(panels) > 4) 0.75 else 0.9
  coloured <- ggplot2::aes(colour = .data$colour, group = .data$level)
  plot <- ggplot2::ggplot(rows, ggplot2::aes(.data$x, .data$y)) +
    frame_layers(list(rows[c("x", "y")]), outlines, "plane", FALSE, style) +
    ggplot2::geom_point(
      coloured, shape = shapes[1], size = 1.2 * scale, alpha = if (size > 100) 0.25 else 0.6
    ) +
    (if (is.data.frame(outlines)) {
      ggplot2::geom_path(coloured, outlines, linewidth = style$options$segment.lwd)
    }) +
    ggplot2::geom_point(coloured, centres, shape = shapes[2], size = 1.6 * scale) +
    (if ("quali" %in% scene$labelled) {
      label_layer(
        cbind(centres, radius = 1, cost = Inf, worth = 20), coloured,
        3.1 * scale * style$label_scale, 0.8, family = style$family
      )
    }) +
    open_scale("colour", unique(centres$colour), unique(centres$colour)) +
    ggplot2::facet_wrap("panel", labeller = ggplot2::as_labeller(function(x) {
      style_label(question_texts(scene$fit, x, style$var_labels), 26, style)
    }))
  thinned <- if (length(shown) < size) "Of the individuals, 2,000 are drawn; the ellipses use all."
  titles <- scene$plane$titles
  finish_plot(plot, style, title, titles[1], titles[2], c(caption, thinned), is_map = TRUE)
}

#' Points along the ellipses of groups
#'
#' Computes, for each group, the ellipse that holds `level.conf` of a normal distribution with the
#' group's mean and covariance. Pass the result as `ellipse` to [plot.correspond_pca()].
#'
#' @param coord.simul A data frame: a factor, then the coordinates.
#' @param centre A numeric matrix or data frame with one row per group and one column per axis, to
#'   use as centres in place of the means.
#' @param axes Two whole numbers: the columns of coordinates to use.
#' @param level.conf Number between 0 and 1.
#' @param npoint Whole number. The points on each ellipse; the last repeats the first.
#' @param bary Logical. Whether to give the confidence ellipse of each mean, whose covariance is the
#'   group's divided by its size.
#' @return A list: `res`, a data frame of the group and two coordinates, and `call`, the value of
#'   `npoint`. The ellipse of a group of one is its point.
#' @examples
#' fit <- PCA(iris, quali.sup = 5, graph = FALSE)
#' rings <- coord.ellipse(data.frame(iris[5], fit$ind$coord), bary = TRUE)
#' plot(fit, habillage = 5, ellipse = rings, label = "quali")
#' @export
coord.ellipse <- function(coord.simul, centre = NULL, axes = c(1, 2), level.conf = 0.95,
                          npoint = 100, bary = FALSE) {
  check_required()
  if (!is.data.frame(coord.simul) || ncol(coord.simul) < 3) {
    fail_argument("coord.simul", "a data frame of a factor and coordinates", coord.simul)
  }
  if (length(axes) != 2 || !all(axes %in% seq_len(ncol(coord.simul) - 1))) {
    fail("axes", "{.arg axes} must be two numbers from 1 to {ncol(coord.simul) - 1}.")
  }
  radius <- sqrt(stats::qchisq(check_number(level.conf, 0, 1 - 1e-12), 2))
  angle <- seq(0, 2 * pi, length.out = check_count(npoint, 2))
  points <- number_matrix(coord.simul[axes + 1], "coord.simul")
  members <- split(seq_len(nrow(points)), as.factor(coord.simul[[1]]), drop = TRUE)
  if (!is.null(centre) && (NROW(centre) != length(members) || NCOL(centre) < max(axes))) {
    fail_argument("centre", "a table with a row for each group and a column for each axis", centre)
  }
  outlines <- Map(function(at, g) {
    group <- points[at, , drop = FALSE]
    middle <- colMeans(number_matrix(centre[g, axes, drop = FALSE] %||% group, "centre"))
    covariance <- crossprod(minus_means(group)) / max(length(at) - 1, 1)
    spread <- sqrt(diag(covariance))
    lag <- acos(min(1, max(-1, divide(covariance[2], prod(spread))))) / 2
    spread <- radius * spread / sqrt(if (check_flag(bary)) length(at) else 1)
    cbind(middle[1] + spread[1] * cos(angle + lag), middle[2] + spread[2] * cos(angle - lag))
  }, members, seq_along(members))
  res <- data.frame(
    factor(rep(names(members), each = npoint), names(members)), do.call(rbind, outlines)
  )
  list(res = stats::setNames(res, names(coord.simul)[c(1, axes + 1)]), call = npoint)
}
