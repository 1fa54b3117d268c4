#' A correspondence map with confidence ellipses
#'
#' FactoMineR's name for `plot(x, ellipse = c("row", "col"))`; see [plot.correspond_ca()]. The
#' ellipses allow for the axes having been found in the same table, and do not depend on a seed.
#'
#' @inheritParams plot.correspond_ca
#' @param x A result of [CA()].
#' @param ellipse Character vector. `"row"`, `"col"` or both.
#' @param col.row,col.col Colours of the rows and of the columns.
#' @param method,nbsample Not used, as the draws are fixed; a warning says so.
#' @param ... The other arguments of [plot.correspond_ca()].
#' @inherit correspond-plots return
#' @examples
#' ellipseCA(CA(margin.table(HairEyeColor, 1:2), graph = FALSE), ellipse = "row")
#' @export
ellipseCA <- function(x, ellipse = c("col", "row"), method = "multinomial", nbsample = 100,
                      axes = c(1, 2), xlim = NULL, ylim = NULL, col.row = NULL, col.col = NULL,
                      col.row.ell = NULL, col.col.ell = NULL, ...) {
  check_required()
  if (is_factominer_result(x)) {
    return(hand_over("ellipseCA"))
  }
  warn_idle(
    given_arguments(c("method", "nbsample"), environment()), "ellipses whose draws are fixed"
  )
  plot(
    check_fit(x, "CA"), axes, xlim, ylim, ...,
    ellipse = ellipse, col.row = col.row, col.col = col.col, col.row.ell = col.row.ell,
    col.col.ell = col.col.ell
  )
}

#' The correlation circle of chosen variables
#'
#' Draws at once, as `graph.type = "classic"` does; see [correspond-plots].
#'
#' @inheritParams plot.correspond_pca
#' @param x A result of [PCA()], [FAMD()] or [MFA()].
#' @param col.var,col.sup Colours of the active and of the supplementary variables.
#' @param draw,label Character vectors. The variables to draw, and those to label: their names,
#'   `"var"` for the active ones, `"quanti.sup"`, `"all"` or `"none"`.
#' @param cex Number. Scales the labels.
#' @param ... The other arguments that [correspond-plots] share.
#' @return The ggplot, invisibly.
#' @examples
#' fit <- PCA(mtcars, quanti.sup = "mpg", graph = FALSE)
#' graph.var(fit, draw = c("var", "mpg"), label = c("mpg", "wt", "qsec"))
#' @export
graph.var <- function(x, axes = c(1, 2), xlim = NULL, ylim = NULL, col.sup = NULL, col.var = NULL,
                      draw = "all", label = draw, lim.cos2.var = 0.1, cex = 1, title = NULL,
                      new.plot = TRUE, ...) {
  check_required()
  if (is_factominer_result(x)) {
    return(hand_over("graph.var"))
  }
  x <- check_fit(x, c("PCA", "FAMD", "MFA"))
  style <- new_style(
    title = title, xlim = xlim, ylim = ylim, new.plot = new.plot, cex = cex, ...,
    graph.type = "classic"
  )
  colours <- list(var = col.var, quanti.sup = col.sup)
  scene <- new_scene(x, axes, style, labelled = names(colours), colours = colours)
  circle <- !inherits(x, "PCA") || is_standardised(x)
  layers <- without_empty(arrow_layers(scene, NULL, lim.cos2.var, circle))
  if (length(layers) == 0) fail("nothing_to_plot", "This fit has no numeric variable.")
  drawn <- points_among(layers, draw)
  labelled <- points_among(layers, label)
  for (set in names(layers)) {
    layers[[set]]$x[!drawn[[set]]] <- NA
    layers[[set]]$labels <- ifelse(labelled[[set]], layer_names(layers[[set]]), "")
  }
  draw_circle(scene, layers, circle)
}

# For each layer, which of its points are among `words`, by their own names or by that of their set.
points_among <- function(layers, words, arg = deparse(substitute(words))) {
  if (!is.character(words)) fail_argument(arg, "names of variables or of sets", words)
  names <- without(words, c("all", "none", "var", "quanti.sup"))
  picks <- pick_listed(layers, names, arg)
  Map(function(layer, set) {
    any(c("all", set) %in% words) | seq_len(layer$size) %in% picks[[match(set, names(layers))]]
  }, layers, names(layers))
}
