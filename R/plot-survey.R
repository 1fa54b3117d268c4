#' Plot a joint or class-specific analysis
#'
#' Draws the plots of [plot.correspond_mca()] for a [JCA()] or a [class_specific()] analysis. The
#' scree plot has no adjusted rates. When ellipses are drawn, each category is put at the mean point
#' of its individuals.
#'
#' @inheritParams plot.correspond_mca
#' @param x,object A result of [JCA()] or [class_specific()].
#' @param choix String. `"ind"` for individuals and categories, `"var"` for variables,
#'   `"quanti.sup"` for supplementary numbers, `"scree"` or `"contrib"`.
#' @param ... The other arguments of [plot.correspond_mca()].
#' @inherit correspond-plots return
#' @examples
#' plot(JCA(expenditure, graph = FALSE), invisible = "ind")
#' @export
plot.correspond_jca <- function(x, axes = c(1, 2), choix = "ind", ..., title = NULL,
                                ellipse = NULL) {
  joint <- inherits(check_fit(x), "JCA")
  choix <- check_choice(choix, c("ind", "var", "quanti.sup", "scree", "contrib"))
  if (choix == "scree") {
    shared <- intersect(...names(), names(formals(map_style)))
    style <- do.call(map_style, c(list(title = title), list(...)[shared]), quote = TRUE)
    subject <- if (joint) "Inertia between different variables" else "Inertia of the axes"
    return(draw_scree(as.matrix(x$eig), style, title = subject))
  }
  if (choix == "ind" && !"main" %in% ...names()) {
    title <- title %||% if (joint) "Joint correspondence analysis map" else "Class-specific MCA map"
  }
  if (choix == "ind" && !is.null(ellipse) && !isFALSE(ellipse) && !identical(ellipse, "none")) {
    x <- with_mean_points(x)
  }
  plot.correspond_mca(x, axes, choix, ..., title = title, ellipse = ellipse)
}

#' @rdname plot.correspond_jca
#' @export
plot.correspond_csa <- plot.correspond_jca

#' @rdname plot.correspond_jca
#' @exportS3Method ggplot2::autoplot correspond_jca
autoplot.correspond_jca <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_jca <- function(fit, axes = c(1, 2), ...) {
  draw_default_plots.correspond_mca(fit, axes, ...)
}

# An MCA's map multiplies categories by the root of the eigenvalue to reach their mean points.
with_mean_points <- function(fit) {
  shrunk <- function(means) scale_columns(means, reciprocal(fit$svd$vs[seq_len(ncol(means))]))
  fit$var$coord <- shrunk(fit$model$means[fit$model$scale > 0, , drop = FALSE])
  if (inherits(fit, "JCA") && !is.null(fit[["quali.sup"]])) {
    fit$quali.sup$coord <- shrunk(fit$quali.sup$coord)
  }
  fit
}

#' Plot the stability of the axes
#'
#' Draws the map with a confidence ellipse round each category, or the eigenvalues with their
#' intervals and the level that noise reaches.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [bootstrap_axes()].
#' @param choix String. `"map"` or `"scree"`.
#' @param invisible Character vector. The sets to leave out: `"var"` or `"quali.sup"` of an MCA,
#'   `"row"` or `"col"` of a CA.
#' @param select A selection of the points that get ellipses and labels (see [correspond-plots]), or
#'   names of variables of an MCA. By default all, but of more than 30 active points the 12
#'   that contribute most. At most 200 ellipses are drawn.
#' @param habillage String. `"quali"` gives each variable of an MCA its colour, and `"none"` each
#'   set. By default, variables have colours if there are at most 11.
#' @inherit correspond-plots return
#' @examples
#' set.seed(1)
#' fit <- CA(margin.table(HairEyeColor, 1:2), graph = FALSE)
#' stability <- bootstrap_axes(fit, replicates = 200)
#' plot(stability)
#' plot(stability, choix = "scree")
#' @export
plot.correspond_bootstrap_axes <- function(x, axes = c(1, 2), choix = c("map", "scree"),
                                           invisible = "none", select = NULL, habillage = NULL,
                                           ellipse.level = x$call$level, path = FALSE, xlim = NULL,
                                           ylim = NULL, title = NULL, palette = NULL,
                                           unselect = 0.7, legend = NULL, theme = NULL,
                                           max.labels = NULL, ...) {
  check_fit(x)
  style <- method_style(...)
  if (check_choice(choix, c("map", "scree")) == "scree") {
    return(draw_intervals(x, style))
  }
  plane <- map_plane(x, axes, available = x$call$ncp)
  check_ellipse(TRUE, ellipse.level, list(axes = 1:2))
  hidden <- check_sets(invisible, c("var", "quali.sup", "row", "col"))
  layers <- visible_layers(bootstrap_layers(x, plane, habillage, check_path(path, x)), hidden)
  active <- layers[names(layers) != "quali.sup"]
  crowded <- is.null(select) && sum(vapply(active, `[[`, 0, "size")) > 30
  if (crowded) select <- paste("contrib", 12 / length(active))
  layers <- select_points(layers, variables_to_points(x, select, layers), "select")
  flat <- length(plane$axes) == 1
  draw_map(
    layers, plane, style, "Stability of the map",
    if (!flat) bootstrap_ellipses(layers, ellipse.level),
    caption = if (flat) {
      "Ellipses need two axes; the standard errors are in the result."
    } else {
      c(sprintf(
        "%s%% confidence ellipses from a %s bootstrap of %s.", format(100 * ellipse.level),
        x$call$type, counted(nrow(x$replicates), "replicate")
      ), if (crowded) "They are drawn for the points that contribute most to the plane.")
    }
  )
}

#' @rdname plot.correspond_bootstrap_axes
#' @exportS3Method ggplot2::autoplot correspond_bootstrap_axes
autoplot.correspond_bootstrap_axes <- function(object, ...) plot(object, ...)

bootstrap_layers <- function(fit, plane, habillage, path) {
  few <- length(unique(category_index(fit)$variable)) <= 11
  word <- check_choice(habillage %||% if (few) "quali" else "none", c("none", "quali"), "habillage")
  categories <- function(set, name, role) {
    category_layer(fit, fit[[set]], plane, name, role, list(word = word), path)
  }
  Filter(length, list(
    row = map_layer(fit[["row"]], plane, "Rows", "primary"),
    col = map_layer(fit[["col"]], plane, "Columns", "secondary"),
    var = categories("var", "Categories", "primary"),
    quali.sup = categories("quali.sup", "Supplementary categories", "extra_category")
  ))
}

# Names of variables stand for all their categories.
variables_to_points <- function(fit, select, layers) {
  index <- category_index(fit)
  if (!is.character(select) || !any(select %in% index$variable)) {
    return(select)
  }
  named <- c(setdiff(select, index$variable), index$name[index$variable %in% select])
  c(intersect(named, flatten(lapply(layers, layer_names))), setdiff(named, index$name))
}

bootstrap_ellipses <- function(layers, level) {
  chosen <- lapply(layers, function(layer) layer$selected %||% seq_len(layer$size))
  if (sum(lengths(chosen)) > 200) {
    fail("too_large", c(
      "Ellipses can be drawn for 200 points, not {big_number(sum(lengths(chosen)))}.",
      i = "Choose some with {.arg select}, such as {.code select = \"contrib 20\"}."
    ))
  }
  outlines <- Map(function(layer, at) {
    axes <- layer$plane$axes
    groups <- rep_len(as.character(layer[["by"]] %||% layer$name), layer$size)
    lapply(at, function(i) {
      centre <- c(layer$x[i], layer$y[i])
      covariance <- layer$block$covariance[i, axes, axes]
      ellipse_outline(centre, covariance, level, groups[i], paste(layer$name, i))
    })
  }, layers, chosen)
  do.call(rbind, unname(unlist(outlines, recursive = FALSE)))
}

draw_intervals <- function(fit, style) {
  data <- data.frame(axis = seq_len(nrow(fit$intervals)), fit$intervals)
  colours <- map_palette(2, style$palette)
  tested <- !is.null(fit[["noise"]])
  noise <- if (tested) {
    ggplot2::geom_hline(yintercept = fit$noise, colour = colours[2], linetype = "42")
  }
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$axis, .data$eigenvalue)) +
    noise +
    ggplot2::geom_errorbar(
      ggplot2::aes(ymin = .data$lower, ymax = .data$upper),
      width = 0.15, colour = colours[1]
    ) +
    ggplot2::geom_point(colour = colours[1], size = 2 * style$scale) +
    ggplot2::expand_limits(y = 0) +
    ggplot2::scale_x_continuous(breaks = data$axis, guide = sparing_axis()) +
    ggplot2::coord_cartesian(xlim = style$xlim, ylim = style$ylim)
  caption <- c(
    "The intervals allow for the upward bias of sample eigenvalues.",
    if (tested) "Axes above the dashes exceed noise, by the permutation test."
  )
  finish_plot(
    plot, style, interval_title(fit), "Axis", "Eigenvalue", caption,
    ggplot2::theme(panel.grid.major.x = ggplot2::element_blank())
  )
}

#' Plot an imputation
#'
#' Compares each category's share of the imputed answers with its share of the answers given, or
#' draws the error of cross-validation. A category far from the diagonal is one that the people who
#' skipped the question, judged by their other answers, would have chosen more or less often.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [impute_mca()].
#' @param choix String. `"shares"`, or `"cv"` after `ncp = "cv"`.
#' @inherit correspond-plots return
#' @examples
#' answers <- expenditure
#' answers$food[c(2, 9)] <- NA
#' plot(impute_mca(answers))
#' @export
plot.correspond_imputation <- function(x, choix = c("shares", "cv"), xlim = NULL, ylim = NULL,
                                       title = NULL, palette = NULL, legend = NULL, theme = NULL,
                                       max.labels = NULL, ...) {
  check_fit(x)
  style <- method_style(...)
  if (check_choice(choix, c("shares", "cv")) == "cv") {
    return(draw_criterion(x, style))
  }
  shares <- x$model$shares
  shares <- shares[!is.na(shares[, "imputed"]), , drop = FALSE]
  if (nrow(shares) == 0) fail("nothing_to_plot", "No answer of an active row was imputed.")
  plane <- list(
    axes = 1:2, eigenvalues = c(1, 1),
    titles = c("Share of the answers given", "Share of the imputed answers")
  )
  # Labels go first to the categories whose shares differ most.
  block <- list(coord = shares, cos2 = abs(shares - shares[, 2:1, drop = FALSE]))
  draw_map(
    list(map_layer(block, plane, "Categories")), plane, style, "Imputed and given answers",
    beneath = ggplot2::geom_abline(colour = "grey55", linewidth = 0.3),
    caption = "On the line, a category is as common in imputed as in given answers."
  )
}

#' @rdname plot.correspond_imputation
#' @exportS3Method ggplot2::autoplot correspond_imputation
autoplot.correspond_imputation <- function(object, ...) plot(object, ...)

draw_criterion <- function(fit, style) {
  if (is.null(fit[["criterion"]])) {
    fail("nothing_to_plot", "This imputation was not cross-validated: use {.code ncp = \"cv\"}.")
  }
  data <- data.frame(ncp = seq_along(fit$criterion) - 1, error = unname(fit$criterion))
  colours <- map_palette(2, style$palette)
  plot <- ggplot2::ggplot(data, ggplot2::aes(.data$ncp, .data$error)) +
    (if (nrow(data) > 1) ggplot2::geom_line(colour = colours[1])) +
    ggplot2::geom_point(colour = colours[1 + (data$ncp == fit$ncp)], size = 2.2 * style$scale) +
    ggplot2::scale_x_continuous(breaks = data$ncp, guide = sparing_axis()) +
    ggplot2::coord_cartesian(xlim = style$xlim, ylim = style$ylim)
  finish_plot(
    plot, style, "Cross-validation of the imputation", "Number of axes",
    "Mean squared error of a hidden answer",
    paste0("The error is least with ", counted(fit$ncp, "axis", "axes"), ".")
  )
}
