#' Plot a multiple correspondence analysis
#'
#' Draws the map of categories and individuals, the map of variables, the scree plot or the
#' contributions of an [MCA()]. The arguments up to `ggoptions` are those of FactoMineR.
#'
#' The map of variables shows each variable's correlation ratio \eqn{\eta^2} with the two axes. When
#' ellipses are drawn, each category is put at the mean point of its individuals,
#' \eqn{\sqrt{\lambda_s}} times its usual coordinate on axis \eqn{s}, so that it is at the centre of
#' its ellipse.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [MCA()].
#' @param choix String. `"ind"` for individuals and categories, `"var"` for variables,
#'   `"quanti.sup"` for the correlation circle of supplementary numbers, `"scree"` for the inertia
#'   of each axis with its [adjusted rates][adjusted_inertia()], `"contrib"` for the signed
#'   contributions of the categories.
#' @param invisible,label Character vectors. The sets to leave out, and the sets to label: `"none"`,
#'   `"all"`, or any of `"ind"`, `"var"`, `"ind.sup"`, `"quali.sup"` and `"quanti.sup"`.
#' @param col.ind,col.var,col.quali.sup,col.ind.sup,col.quanti.sup Colours. One for the set, or one
#'   for each of its points; `NULL` takes the default and `"none"` leaves the set unlabelled.
#' @param habillage What the colours show: `"none"`; `"quali"` for one colour a variable; `"cos2"`;
#'   `"contrib"`; or, to colour the individuals, the name or number of a column of the data or a
#'   vector with one value a row.
#' @param select,selectMod Selections of individuals (of variables, on their maps) and of
#'   categories. See [correspond-plots].
#' @inherit correspond-plots return
#' @seealso [correspond-plots] for labels, selections, ellipses and large data.
#' @examples
#' passengers <- as.data.frame(Titanic)
#' passengers <- passengers[rep(seq_len(nrow(passengers)), passengers$Freq), 1:4]
#' fit <- MCA(passengers, quali.sup = "Survived", graph = FALSE)
#' plot(fit, invisible = "ind", path = "Class")
#' plot(fit, habillage = "Survived", ellipse = "concentration")
#' plot(fit, choix = "contrib")
#' @export
plot.correspond_mca <- function(x, axes = c(1, 2),
                                choix = c("ind", "var", "quanti.sup", "scree", "contrib"),
                                xlim = NULL, ylim = NULL, invisible = "none", col.ind = NULL,
                                col.var = NULL, col.quali.sup = NULL, col.ind.sup = NULL,
                                col.quanti.sup = NULL, label = "all", title = NULL,
                                habillage = "none", palette = NULL,
                                autoLab = c("auto", "yes", "no"), new.plot = FALSE, select = NULL,
                                selectMod = NULL, unselect = 0.7, shadowtext = FALSE, legend = NULL,
                                theme = NULL, graph.type = c("ggplot", "classic"), ggoptions = NULL,
                                ..., ellipse = NULL, ellipse.level = 0.95, path = TRUE,
                                max.labels = NULL) {
  check_fit(x)
  choix <- check_choice(choix, c("ind", "var", "quanti.sup", "scree", "contrib"))
  style <- method_style(...)
  if (choix == "scree") {
    return(draw_scree(x$eig, style, scree_adjustments(x)))
  }
  if (choix == "contrib") {
    return(draw_contributions(x, list(Categories = x[["var"]]), axes, style))
  }
  plane <- map_plane(x, axes)
  sets <- c("ind", "var", "ind.sup", "quali.sup", "quanti.sup")
  hidden <- check_sets(invisible, sets)
  colours <- list(
    ind = col.ind, var = col.var, ind.sup = col.ind.sup, quali.sup = col.quali.sup,
    quanti.sup = col.quanti.sup
  )
  labelled <- setdiff(check_sets(label, sets), unlabelled_by_colour(colours))
  colours[unlabelled_by_colour(colours)] <- list(NULL)
  switch(choix,
    quanti.sup = supplementary_circle(
      x, plane, style, colours$quanti.sup, "quanti.sup" %in% labelled, select, habillage
    ),
    var = draw_eta2_map(x, plane, style, hidden, labelled, colours, select),
    ind = draw_category_map(
      x, plane, style, hidden, labelled, colours, row_colouring(x, habillage, c("quali", "ind")),
      select, selectMod, check_ellipse(ellipse, ellipse.level, plane), ellipse.level,
      check_path(path, x)
    )
  )
}

#' @rdname plot.correspond_mca
#' @exportS3Method ggplot2::autoplot correspond_mca
autoplot.correspond_mca <- function(object, ...) plot(object, ...)

#' @export
draw_default_plots.correspond_mca <- function(fit, axes = c(1, 2), ...) {
  draw_views(fit, axes, list(
    list(invisible = c("ind", "ind.sup")),
    if (!is.null(fit[["ind"]])) list(invisible = c("var", "quali.sup")),
    list(choix = "var"),
    if (!is.null(fit[["quanti.sup"]])) list(choix = "quanti.sup")
  ), ...)
}

draw_category_map <- function(fit, plane, style, hidden, labelled, colours, colouring, select,
                              selectMod, ellipse, level, path) {
  alone <- all(intersect(c("var", "quali.sup"), names(fit)) %in% hidden)
  rows <- if (!all(c("ind", "ind.sup") %in% hidden) || !is.null(ellipse)) {
    select_points(individual_layers(fit, plane, colouring, labelled, colours, alone), select)
  }
  # Burt's eigenvalues are squares, and its coordinates are mean points already.
  to_means <- fit$svd$vs[plane$axes]^2 / sqrt(pmax(plane$eigenvalues, .Machine$double.xmin))
  colouring <- colour_paths(fit, colouring, colours[c("var", "quali.sup")], path)
  categories <- function(set, name, role) {
    category_layer(
      fit, fit[[set]], plane, name, role, colouring, path,
      colour = colours[[set]], labelled = set %in% labelled,
      stretch = if (is.null(ellipse)) 1 else to_means
    )
  }
  columns <- select_points(list(
    var = categories("var", "Categories", "primary"),
    quali.sup = categories("quali.sup", "Supplementary categories", "extra_category")
  ), selectMod)
  if (is.factor(colouring[["by"]])) columns <- lapply(columns, in_neutral_colour)
  outlines <- layer_ellipses(rows[["ind"]], ellipse, level)
  with_rows <- !"ind" %in% hidden && !is.null(rows[["ind"]])
  subject <- c(if (!alone) "categories", if (with_rows) "individuals")
  draw_map(
    c(visible_rows(rows, hidden, outlines), visible_layers(columns, hidden)), plane, style,
    map_title("MCA", subject), outlines,
    caption = c(
      ellipse_caption(ellipse, level),
      if (!is.null(ellipse) && !alone) "Each category is at the mean point of its individuals."
    )
  )
}

draw_eta2_map <- function(fit, plane, style, hidden, labelled, colours, select) {
  variables <- function(set, ratios, name, role) {
    map_layer(ratios, plane, name, role, colours[[set]], labelled = set %in% labelled)
  }
  layers <- select_points(list(
    var = variables("var", fit[["var"]]$eta2, "Active", "primary"),
    quali.sup = variables("quali.sup", fit[["quali.sup"]]$eta2, "Supplementary", "extra_category"),
    quanti.sup = variables(
      "quanti.sup", fit[["quanti.sup"]]$coord^2, "Supplementary, numeric", "extra_group"
    )
  ), select)
  draw_map(
    visible_layers(layers, hidden), plane, style, "Variables: squared correlation with the axes",
    frame = "square"
  )
}
