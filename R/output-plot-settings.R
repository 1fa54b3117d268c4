# What a call of plot() asks for, as plain lists.

# The settings of a plot: the `arguments` of its method under their own names, and
#   defaults           the default of each argument, from the method's `signature`
#   style              see new_style(), which also takes the `others` that came in `...`
#   hidden, labelled   the sets of points to leave out, and those to label
#   colours            the colours asked for, by set
new_settings <- function(arguments, signature, others, hidden = NULL, labelled = NULL,
                         colours = list()) {
  signature <- signature[without(names(signature), c("x", "..."))]
  # A method that lacks one of these arguments behaves as if it had this value.
  settings <- list(
    habillage = "none", select = NULL, ellipse = NULL, ellipse.level = 0.95, path = NULL,
    lim.cos2.var = 0, geometry = NULL, col.hab = NULL, arrows = FALSE, map = "symmetric"
  )
  settings[names(signature)] <- arguments[names(signature)]
  for_style <- settings[intersect(names(settings), names(formals(new_style)))]
  if (!is.null(check_colours(settings$col.hab, "col.hab"))) for_style$palette <- settings$col.hab
  c(settings, list(
    defaults = lapply(signature, eval),
    style = do.call(new_style, c(for_style, others), quote = TRUE),
    hidden = hidden, labelled = labelled, colours = colours
  ))
}

is_default <- function(argument, settings) {
  isTRUE(all.equal(settings$defaults[[argument]], settings[[argument]]))
}

# How a plot is to look, from the checked arguments of a plot method. `...` takes base graphics'
# parameters, which FactoMineR scripts pass.
new_style <- function(title = NULL, xlim = NULL, ylim = NULL, palette = NULL, autoLab = "auto",
                      unselect = 0.7, shadowtext = FALSE, legend = NULL, theme = NULL,
                      ggoptions = NULL, max.labels = NULL, ..., graph.type = "ggplot",
                      new.plot = FALSE, cex = 1, main = NULL, sub = NULL, xlab = NULL,
                      ylab = NULL, shorten = TRUE, var.labels = TRUE) {
  base <- base_parameters(...)
  if (isTRUE(autoLab) || isFALSE(autoLab)) autoLab <- if (autoLab) "yes" else "no"
  theme <- check_theme(theme)
  options <- check_ggoptions(ggoptions)
  # FactoMineR's label size is 4 by default.
  scale <- check_number(cex, 0.05, 20) *
    check_number(options[["size"]] %||% 4, 0.2, 80, "ggoptions$size") / 4
  style <- list(
    title = check_title(title %||% main, "title"), subtitle = check_title(sub),
    xlab = check_title(xlab), ylab = check_title(ylab), xlim = check_limits(xlim),
    ylim = check_limits(ylim), palette = palette,
    place_labels = check_choice(autoLab, c("auto", "yes", "no")) != "no",
    unselect = if (is.character(unselect)) {
      check_colours(check_string(unselect), "unselect")
    } else {
      check_number(unselect, 0, 1)
    },
    backdrop = check_flag(shadowtext), legend = legend_position(legend), theme = theme,
    options = utils::modifyList(base_options(base), options), base_look = base_look(base),
    scale = scale, family = theme[["text"]]$family %||% base[["family"]] %||% "",
    max_labels = if (!is.null(max.labels)) check_count(max.labels, 0, infinite = TRUE),
    classic = check_choice(graph.type, c("ggplot", "classic")) == "classic",
    new_window = check_flag(new.plot), shorten = check_flag(shorten),
    var_labels = check_flag(var.labels)
  )
  # The arguments given that only a map can honour.
  style$for_maps <- c(
    if (!style$place_labels) "autoLab", if (!identical(unselect, 0.7)) "unselect",
    if (style$backdrop) "shadowtext", sprintf("ggoptions$%s", without(names(options), "size")),
    intersect(names(base), map_parameters)
  )
  style
}
