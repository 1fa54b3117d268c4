#' Plot a multiple factor analysis
#'
#' Draws the maps, the scree plot or the contributions of an [MFA()]. The arguments up to
#' `ggoptions` are those of FactoMineR.
#'
#' A partial point is where one group alone would put an individual or a category. It is joined to
#' their point on the map, which is the mean of the partial ones.
#'
#' @inheritParams correspond-plots
#' @inheritParams plot.correspond_pca
#' @param x A result of [MFA()].
#' @param choix String. `"ind"` for individuals and categories; `"var"` for the correlation circle;
#'   `"group"` for the groups; `"axes"` for the correlations of the separate analyses' axes with
#'   these; `"freq"` for the rows and columns of counts; `"scree"` for the inertia of each axis;
#'   `"contrib"` for signed contributions.
#' @param ellipse.par A result of [coord.ellipse()]: ellipses for partial points.
#' @param lab.grpe,lab.var,lab.ind,lab.par,lab.col Logical. Whether to label groups; variables,
#'   categories and separate axes; individuals; partial points; and columns of counts.
#' @param ncp Whole number. How many axes of each separate analysis `"axes"` shows.
#' @param habillage What the colours show: `"group"`; `"none"`; `"ind"` for one colour an
#'   individual; `"cos2"`; `"contrib"`; or the name or number of a column of the data, or a vector
#'   with one value a row. Unless colours show the groups, symbols tell partial points apart.
#' @param invisible Character vector. The sets to leave out: any of `"ind"`, `"quali"`, `"quanti"`,
#'   `"row"` and `"col"`, and the same with `".sup"`.
#' @param partial The individuals and categories whose partial points to draw: `"all"`, their names,
#'   or numbers of individuals. At most 1,000 can be drawn.
#' @param chrono Logical. Whether to join the partial points in the order of the groups instead, as
#'   suits groups that are dates.
#' @param select A selection of individuals, or of the points of the other maps. See
#'   [correspond-plots].
#' @inherit correspond-plots return
#' @seealso [correspond-plots] for labels, selections, ellipses and large data.
#' @examples
#' fit <- MFA(mtcars, list(
#'   engine = c("cyl", "disp", "hp", "carb"), body = c("wt", "drat"), use = c("mpg", "qsec")
#' ), graph = FALSE)
#' plot(fit, partial = c("Maserati Bora", "Fiat 128", "Cadillac Fleetwood"))
#' plot(fit, choix = "var")
#' plot(fit, choix = "group")
#' @export
plot.correspond_mfa <- function(x, axes = c(1, 2),
                                choix = c(
                                  "ind", "var", "group", "axes", "freq", "scree", "contrib"
                                ),
                                ellipse = NULL, ellipse.par = NULL, lab.grpe = TRUE, lab.var = TRUE,
                                lab.ind = TRUE, lab.par = FALSE, lab.col = TRUE, ncp = 2,
                                habillage = "group", col.hab = NULL, invisible = "none",
                                partial = NULL, lim.cos2.var = 0, chrono = FALSE, xlim = NULL,
                                ylim = NULL, title = NULL, palette = NULL,
                                autoLab = c("auto", "yes", "no"), new.plot = FALSE, select = NULL,
                                unselect = 0.7, shadowtext = FALSE, legend = NULL, theme = NULL,
                                graph.type = c("ggplot", "classic"), ggoptions = NULL, ...,
                                ellipse.level = 0.95, path = TRUE, max.labels = NULL,
                                arrows = FALSE) {
  x <- check_fit(x)
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = flatten(mfa_sets[check_sets(invisible, names(mfa_sets))]),
    labelled = c(
      if (check_flag(lab.grpe)) "group", if (check_flag(lab.ind)) c("ind", "ind.sup"),
      if (check_flag(lab.var)) c("var", "quanti.sup", "quali.var", mfa_sets$quali.sup),
      if (lab.var) "partial.axes", if (check_flag(lab.par)) "partial",
      if (check_flag(lab.col)) c("freq", "freq.sup")
    )
  )
  views <- list(
    ind = map_view(
      draw_partial_map,
      c(row_arguments, "ellipse.par", "lab.var", "lab.par", "partial", "chrono", "path"),
      empty = !has_block(x, "ind") && !has_grouped(x, "quali.var")
    ),
    var = arrows_view(), group = map_view(draw_groups, c("habillage", "select", "lab.grpe")),
    axes = map_view(draw_separate_axes, c("habillage", "select", "lab.var", "ncp")),
    freq = map_view(draw_counts_map, c(map_arguments, "lab.ind", "lab.col")),
    scree = scree_view(), contrib = contributions_view()
  )
  draw_view(x, views, settings)
}

# The layers that each word of `invisible` stands for.
mfa_sets <- list(
  ind = "ind", ind.sup = "ind.sup", quanti = "var", quanti.sup = "quanti.sup", quali = "quali.var",
  quali.sup = c("quali.var.sup", "quali.sup"), row = "ind", row.sup = "ind.sup", col = "freq",
  col.sup = "freq.sup"
)

has_grouped <- function(fit, name) has_block(fit, name) || has_block(fit, paste0(name, ".sup"))

draw_groups <- function(scene, settings) {
  word <- variable_colouring(settings$habillage, "group")
  block <- fit_block(scene$fit, "group")
  measure <- if (!identical(word, "group")) word
  layers <- list(
    group = set_layer(scene, "group", "active", by = measure),
    extra = set_layer(scene, "group", "extra", extras_within(block), by = measure)
  )
  # Labels name the groups already, so they get colours of their own only on request.
  if (is.null(measure) && !is.null(scene$style$palette)) {
    groups <- column_groups(scene$fit)
    colours <- split(group_colours(groups$name, scene$style$palette), groups$role)
    layers <- Map(replace, without_empty(layers), "tint", lapply(colours, list))
  }
  draw_sets(scene, layers, "Groups: their inertia on the axes", frame = "square")
}

draw_separate_axes <- function(scene, settings) {
  word <- variable_colouring(settings$habillage, "group", "contrib")
  axes <- separate_axes(scene$fit)
  role <- column_groups(scene$fit)$role[axes$group]
  arrows <- function(kind, wanted) {
    at <- axes$axis <= check_count(settings$ncp, arg = "ncp") & role == wanted
    block <- take_points(fit_block(scene$fit, "partial.axes")[c("coord", "contrib")], at)
    grouped_layer(scene, "partial.axes", kind, block, word, axes$group[at], arrows = TRUE)
  }
  layers <- list(active = arrows("active", "active"), extra = arrows("extra", "supplementary"))
  draw_sets(scene, layers, "Axes of the separate analyses", frame = "circle")
}

draw_counts_map <- function(scene, settings) {
  word <- variable_colouring(settings$habillage, "group")
  if (!has_grouped(scene$fit, "freq")) fail("nothing_to_plot", "This fit has no group of counts.")
  measure <- if (!identical(word, "group")) word
  columns <- function(set, kind) {
    block <- fit_block(scene$fit, set)
    grouped_layer(scene, set, kind, block, word, variable_groups(scene$fit, rownames(block$coord)))
  }
  layers <- list(
    ind = set_layer(scene, "ind", "row", role = "rows", by = measure),
    ind.sup = set_layer(scene, "ind.sup", "row.sup", by = measure),
    freq = columns("freq", "col"), freq.sup = columns("freq.sup", "col.sup")
  )
  # The rows of a table have names that matter, unlike a crowd of individuals.
  layers$ind$role <- "primary"
  draw_sets(scene, layers, "MFA map of rows and columns of counts")
}

draw_partial_map <- function(scene, settings) {
  colouring <- row_colouring(scene$fit, settings$habillage, c("group", "ind", "quali"))
  path <- check_path(settings$path, scene$fit)
  ellipse <- any_ellipses(settings$ellipse, settings$ellipse.level, scene$plane)
  partial <- settings$partial
  chrono <- check_flag(settings$chrono, "chrono")
  categories <- visible_layers(category_layers(scene, colouring, path), scene$hidden)
  alone <- all(lengths(categories) == 0)
  rows <- individual_layers(scene, colouring, alone && length(partial) == 0)
  owners <- without_empty(c(visible_layers(rows, scene$hidden), categories))
  partials <- partial_layers(scene, owners, partial, chrono, identical(colouring$word, "group"))
  if (!is.null(settings$ellipse.par)) {
    ellipse$outlines <- rbind(
      ellipse$outlines %||% layer_ellipses(rows[["ind"]], ellipse),
      given_ellipses(settings$ellipse.par, "ellipse.par")$outlines
    )
  }
  with_rows <- has_block(scene$fit, "ind") && !"ind" %in% scene$hidden
  subjects <- c(if (with_rows) "individuals", if (!alone) "categories")
  draw_individuals(
    scene, rows, c(partials, categories), map_title("MFA", subjects), ellipse,
    if (length(partials) > 0) {
      "Lines lead to the partial points: where each group alone puts a point."
    }
  )
}

# For each active group, a layer with its view of those points of `owners` that `partial` picks.
partial_layers <- function(scene, owners, partial, chrono, by_group) {
  owners <- Filter(function(layer) !is.null(layer$block[["coord.partiel"]]), owners)
  if (length(partial) == 0 || length(owners) == 0) {
    return(NULL)
  }
  picks <- if (identical(partial, "all")) {
    lapply(owners, chosen_points)
  } else {
    pick_listed(owners, partial, "partial")
  }
  if (sum(lengths(picks)) == 0) {
    return(NULL)
  }
  if (sum(lengths(picks)) > 1000) {
    fail("too_large", "Partial points can be drawn for 1,000 points: name some in {.arg partial}.")
  }
  of_owners <- function(value) flatten(Map(value, owners, picks))
  inherited <- function(field) {
    of_owners(function(layer, at) as.character(layer[[field]][at] %||% NA)[seq_along(at)])
  }
  groups <- rownames(fit_block(scene$fit, "group")$coord)
  layers <- lapply(seq_along(groups), function(g) {
    coord <- do.call(rbind, unname(Map(function(layer, at) {
      layer$block$coord.partiel[(at - 1) * length(groups) + g, , drop = FALSE]
    }, owners, picks)))
    layer <- map_layer(
      coord, scene$plane, groups[g], "partial", by_title = if (by_group) "Group",
      by = if (by_group) factor(rep(groups[g], nrow(coord)), column_groups(scene$fit)$name),
      labelled = "partial" %in% scene$labelled
    )
    if (by_group) {
      return(replace(layer, "name", "Partial points"))
    }
    like <- ifelse(is.na(inherited("like")), inherited("by"), inherited("like"))
    tint <- if (!all(is.na(inherited("tint")))) inherited("tint")
    shape <- rep_len(c(0, 2, 5, 3, 4, 7:14), g)[g]
    utils::modifyList(layer, list(shape = shape, like = like, tint = tint, in_legend = TRUE))
  })
  means <- lapply(
    c(x = "x", y = "y"), function(axis) of_owners(function(layer, at) layer[[axis]][at])
  )
  starts <- if (chrono) c(list(NULL), lapply(layers, `[`, c("x", "y"))) else list(means)
  starts <- rep_len(starts, length(layers))
  Map(function(layer, from) c(layer, list(from = from, owner_x = means$x)), layers, starts)
}
