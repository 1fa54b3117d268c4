#' Plot a correspondence analysis
#'
#' Draws the map of rows and columns, the scree plot, the contributions or the table itself for a
#' [CA()]. The arguments up to `ggoptions` are those of FactoMineR.
#'
#' @section Kinds of map:
#' Principal coordinates have variance \eqn{\lambda_s} on axis \eqn{s} and show chi-square
#' distances; standard coordinates have variance 1. `map` chooses the scaling of each set:
#'
#' | `map` | Rows | Columns |
#' |---|---|---|
#' | `"symmetric"` | principal | principal |
#' | `"rowprincipal"` | principal | standard |
#' | `"rowgab"` | principal | standard, times the mass |
#' | `"rowgreen"` | principal | standard, times the root of the mass |
#' | `"symbiplot"` | variance \eqn{\sqrt{\lambda_s}} | variance \eqn{\sqrt{\lambda_s}} |
#'
#' `"colprincipal"`, `"colgab"` and `"colgreen"` swap the two sets. In a row-principal map each row
#' is at the weighted mean of the columns. In `"rowgreen"`, the contribution biplot, a column's
#' squared coordinate is its contribution. Supplementary points have no mass, so the `gab` and
#' `green` maps give them the mean mass of their set.
#'
#' @section Ellipses:
#' An ellipse is where the point lies in the population's own map, if the counts are independent
#' observations or the fit has their weights. It comes from a total bootstrap (see
#' [bootstrap_axes()]) of 200 tables, the same at every call. If an axis of the plane does not beat
#' chance (see [choose_axes()]), they are drawn from the table that the real axes give back, so the
#' ellipses are wide enough for a map of noise. Above 100,000 cells nothing is drawn: a point has
#' the ellipse of a mean profile, widened by how far the axes follow the noise.
#'
#' @section Balloon plot:
#' A balloon's area is the cell's count \eqn{n_{ij}} and its colour is the Pearson residual
#' \eqn{(n_{ij} - e_{ij}) / \sqrt{e_{ij}}}, where \eqn{e_{ij}} is the count expected under
#' independence. Rows and columns are in the order of the first of `axes`. Of more than 30 rows or
#' columns it shows the 20 with most inertia, or those in `selectRow` and `selectCol`.
#'
#' @inheritParams correspond-plots
#' @param x A result of [CA()].
#' @param invisible,label Character vectors. The sets to leave out, and the sets to label: `"none"`,
#'   `"all"`, or any of `"row"`, `"col"`, `"row.sup"`, `"col.sup"`, `"quali.sup"` and
#'   `"quanti.sup"`.
#' @param choix String. `"CA"` for the map, `"quanti.sup"` for the correlation circle of
#'   supplementary numbers, `"scree"` for the inertia of each axis, `"contrib"` for signed
#'   contributions, `"balloon"` for the table with its residuals.
#' @param col.row,col.col,col.row.sup,col.col.sup,col.quali.sup,col.quanti.sup Colours. One for the
#'   set, or one for each of its points; `NULL` takes the default.
#' @param selectRow,selectCol Selections of rows and of columns. See [correspond-plots].
#' @param habillage What the colours show: `"none"`; `"cos2"`; `"contrib"`; or, to colour the rows,
#'   the name or number of a supplementary variable or a vector with one value a row.
#' @param map String. The scaling of the map; see "Kinds of map".
#' @param ellipse Character vector. `"row"`, `"col"` or both (`TRUE`) draws a confidence ellipse
#'   round each active point of that set; see "Ellipses".
#' @param col.row.ell,col.col.ell Colours of the ellipses, if not those of their points. One for the
#'   set, or one for each of its points.
#' @param path Character vector. `"row"`, `"col"` or both joins those points in the table's order.
#' @inherit correspond-plots return
#' @seealso [correspond-plots] for labels, selections and large data.
#' @examples
#' fit <- CA(margin.table(HairEyeColor, 1:2), graph = FALSE)
#' plot(fit, ellipse = "row")
#' plot(fit, map = "rowprincipal", path = "row")
#' plot(fit, choix = "balloon")
#' @export
plot.correspond_ca <- function(x, axes = c(1, 2), xlim = NULL, ylim = NULL, invisible = "none",
                               choix = c("CA", "quanti.sup", "scree", "contrib", "balloon"),
                               col.row = NULL, col.col = NULL, col.row.sup = NULL,
                               col.col.sup = NULL, col.quali.sup = NULL, col.quanti.sup = NULL,
                               label = "all", title = NULL, palette = NULL,
                               autoLab = c("auto", "yes", "no"), new.plot = FALSE, selectRow = NULL,
                               selectCol = NULL, unselect = 0.7, shadowtext = FALSE,
                               habillage = "none", legend = NULL, theme = NULL,
                               graph.type = c("ggplot", "classic"), ggoptions = NULL, ...,
                               map = "symmetric", ellipse = NULL, ellipse.level = 0.95, path = NULL,
                               max.labels = NULL, col.row.ell = NULL, col.col.ell = NULL,
                               geometry = NULL, arrows = FALSE) {
  x <- check_fit(x)
  sets <- c("row", "col", "row.sup", "col.sup", "quali.sup", "quanti.sup")
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_sets(invisible, sets), labelled = check_sets(label, sets),
    colours = list(
      row = col.row, col = col.col, row.sup = col.row.sup, col.sup = col.col.sup,
      quali.sup = col.quali.sup, quanti.sup = col.quanti.sup
    )
  )
  views <- list(
    CA = map_view(draw_table_map, c(
      map_arguments, "selectRow", "selectCol", "map", "ellipse", "ellipse.level", "path", "arrows",
      paste0("col.", c(sets, "row.ell", "col.ell"))
    )),
    quanti.sup = extra_numbers_view(), scree = scree_view(),
    contrib = contributions_view(hiding = TRUE),
    balloon = map_view(draw_table_balloons, c("selectRow", "selectCol")), geometry = regions_view()
  )
  draw_view(x, views, settings)
}

draw_table_map <- function(scene, settings) {
  scaling <- ca_maps[[check_choice(settings$map, names(ca_maps), "map")]]
  colouring <- row_colouring(scene$fit, settings$habillage)
  layers <- ca_layers(scene, scaling, colouring, check_sets(settings$path, c("row", "col"), "path"))
  layers <- select_rows_and_columns(layers, settings)
  asked <- if (identical(settings$ellipse, "confidence")) TRUE else settings$ellipse
  ringed <- setdiff(check_sets(asked, c("row", "col"), "ellipse"), scene$hidden)
  ellipse <- check_ellipse(length(ringed) > 0, settings$ellipse.level, scene$plane, "confidence")
  spread <- if (!is.null(ellipse)) ringed_covariances(scene, layers[ringed])
  outlines <- lapply(ringed, function(set) {
    colours <- settings[[paste0("col.", set, ".ell")]]
    profile_ellipses(scene, set, layers[[set]], scaling, spread[[set]], ellipse$level, colours)
  })
  layers <- visible_layers(select_points(layers, scene$select, "select"), scene$hidden)
  draw_row_map(
    scene, layers, paste(fit_method(scene$fit)$title, "map"), do.call(rbind, outlines),
    c(scaling$caption, ellipse$caption), ca_stretch(scene, scaling, "row", active = FALSE)
  )
}

draw_table_balloons <- function(scene, settings) {
  layers <- select_rows_and_columns(ca_layers(scene, ca_maps$symmetric, list(), NULL), settings)
  draw_balloons(scene$fit, layers[["row"]], layers[["col"]], scene$style)
}

select_rows_and_columns <- function(layers, settings) {
  c(
    select_points(layers[c("row", "row.sup")], settings$selectRow, "selectRow"),
    select_points(layers[c("col", "col.sup")], settings$selectCol, "selectCol"), layers["quali.sup"]
  )[names(layers)]
}

# For rows and for columns, the powers of the eigenvalue and of the mass that multiply the principal
# coordinates.
ca_maps <- local({
  kind <- function(row, col, caption = NULL) list(row = row, col = col, caption = caption)
  principal <- c(0, 0)
  list(
    symmetric = kind(principal, principal),
    rowprincipal = kind(principal, c(-0.5, 0), "Each row is at the weighted mean of the columns."),
    colprincipal = kind(c(-0.5, 0), principal, "Each column is at the weighted mean of the rows."),
    symbiplot = kind(c(-0.25, 0), c(-0.25, 0), "Symmetric biplot."),
    rowgab = kind(principal, c(-0.5, 1), "Columns in standard coordinates times their mass."),
    colgab = kind(c(-0.5, 1), principal, "Rows in standard coordinates times their mass."),
    rowgreen = kind(principal, c(-0.5, 0.5), "A column's squared coordinate is its contribution."),
    colgreen = kind(c(-0.5, 0.5), principal, "A row's squared coordinate is its contribution.")
  )
})

ca_stretch <- function(scene, scaling, side, active = TRUE) {
  powers <- scaling[[side]]
  mass <- table_side(scene$fit, side)$mass
  if (!active || powers[2] == 0) mass <- mean(mass)
  stretch <- function(value) if (value > 0) value^powers[1] * mass^powers[2] else 0
  lapply(scene$plane$eigenvalues, stretch)
}

ca_layers <- function(scene, scaling, colouring, path) {
  layer <- function(set, side, by = colouring$measure, ...) {
    joined <- if (set %in% path) data.frame(point = seq_len(block_size(scene$fit, set)), line = set)
    set_layer(
      scene, set, ...,
      by = by, by_title = colouring$title, path = joined,
      stretch = ca_stretch(scene, scaling, side, set == side)
    )
  }
  layers <- list(
    row = layer("row", "row", colouring[["by"]]), col = layer("col", "col"),
    row.sup = layer("row.sup", "row"), col.sup = layer("col.sup", "col"),
    quali.sup = layer("quali.sup", "row", role = "extra_group")
  )
  if (is.factor(colouring[["by"]])) {
    layers[-1] <- lapply(layers[-1], in_neutral_colour)
    if (!is.null(layers$quali.sup)) {
      levels <- levels(colouring[["by"]])
      own <- paste(colouring$variable, levels, sep = ".")
      layers$quali.sup$like <- levels[match(layer_names(layers$quali.sup), own)]
    }
  }
  layers
}

ringed_covariances <- function(scene, layers) {
  count <- max(lengths(lapply(layers, function(layer) unique(chosen_points(layer)))))
  check_ellipse_count(count, "Choose some with {.arg selectRow} or {.arg selectCol}.")
  point_covariances(scene$fit, scene$plane$axes)
}

# `spread` is this set's part of point_covariances().
profile_ellipses <- function(scene, set, layer, scaling, spread, level, colours = NULL) {
  at <- unique(chosen_points(layer))
  stretch <- vapply(ca_stretch(scene, scaling, set), rep_len, numeric(layer$size), layer$size)
  groups <- if (is.factor(layer[["by"]])) as.character(layer$by) else rep(layer$name, layer$size)
  outlines <- do.call(rbind, lapply(at, function(i) {
    covariance <- matrix(spread[i, c(1, 3, 3, 2)], 2) * tcrossprod(stretch[i, ])
    ellipse_outline(c(layer$x[i], layer$y[i]), covariance, level, groups[i], paste(set, i))
  }))
  if (!is.null(outlines)) {
    points <- list(name = layer_names(layer))
    colours <- colours_of_points(colours, points, layer[["places"]], "ellipses")
    colours <- rep_len(colours %||% NA_character_, layer$size)
    cbind(outlines, colour = colours[at[match(outlines$id, paste(set, at))]])
  }
}
