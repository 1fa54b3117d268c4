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
#' @param x A result of [MCA()].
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
#'   categories. See [correspond-plots]. In `selectMod`, a variable's name picks all its categories.
#' @param map String. The scaling, as for [plot.correspond_ca()], with the individuals as rows and
#'   the categories as columns. With `"rowprincipal"` each individual is at the mean of its
#'   categories, and with `"colprincipal"` each category at the mean of its individuals.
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
                                max.labels = NULL, geometry = NULL, map = "symmetric",
                                arrows = FALSE) {
  x <- check_fit(x)
  sets <- c("ind", "var", "ind.sup", "quali.sup", "quanti.sup")
  colours <- list(
    ind = col.ind, var = col.var, ind.sup = col.ind.sup, quali.sup = col.quali.sup,
    quanti.sup = col.quanti.sup
  )
  # FactoMineR reads the colour "none" as "no label".
  unlabelled <- vapply(colours, identical, TRUE, "none")
  settings <- new_settings(
    as.list(environment()), formals(), list(...),
    hidden = check_sets(invisible, sets),
    labelled = setdiff(check_sets(label, sets), names(which(unlabelled))),
    colours = colours[!unlabelled]
  )
  of_variables <- c("col.var", "col.quali.sup", "invisible", "select", "label")
  views <- list(
    ind = map_view(draw_category_map, c(
      of_variables, row_arguments, "selectMod", "path", "map", "col.quanti.sup"
    )),
    var = map_view(draw_correlation_ratios, c(of_variables, "col.quanti.sup")),
    quanti.sup = extra_numbers_view(), scree = scree_view(), contrib = contributions_view(),
    geometry = regions_view()
  )
  draw_view(x, views, settings)
}

draw_category_map <- function(scene, settings) {
  colouring <- row_colouring(scene$fit, settings$habillage, c("quali", "ind"))
  ellipse <- check_ellipse(settings$ellipse, settings$ellipse.level, scene$plane)
  path <- check_path(settings$path, scene$fit)
  map <- check_choice(settings$map, names(ca_maps), "map")
  if (is_rotated(scene$fit) && !map %in% c("symmetric", "colprincipal")) {
    fail_argument("map", "\"symmetric\" or \"colprincipal\" for rotated axes", map)
  }
  if (!is.null(ellipse) && map != "symmetric") warn_idle("map", "a map with ellipses")
  scaling <- ca_maps[[if (is.null(ellipse)) map else "symmetric"]]
  scaled <- function(set) mca_stretch(scene, scaling, set)
  categories <- category_layers(scene, colouring, path, scaled, at_means = !is.null(ellipse))
  selection <- variables_to_points(scene$fit, settings$selectMod, categories)
  categories <- select_points(categories, selection, "selectMod")
  categories <- visible_layers(categories, scene$hidden)
  alone <- all(lengths(categories) == 0)
  rows <- if (!all(c("ind", "ind.sup") %in% scene$hidden) || !is.null(ellipse)) {
    individual_layers(scene, colouring, alone, scaled)
  }
  with_rows <- !"ind" %in% scene$hidden && !is.null(rows[["ind"]])
  title <- map_title("MCA", c(if (!alone) "categories", if (with_rows) "individuals"))
  note <- if (!is.null(ellipse) && !alone) "Each category is at the mean point of its individuals."
  caption <- c(note, in_mca_words(scaling$caption))
  draw_individuals(scene, rows, categories, title, ellipse, caption, scaled("ind.sup"))
}

# The individuals are the rows of the indicator matrix, and the categories its columns.
mca_stretch <- function(scene, scaling, set) {
  side <- if (startsWith(set, "ind")) "row" else "col"
  powers <- scaling[[side]]
  if (all(powers == 0)) {
    return(1)
  }
  mass <- table_side(scene$fit, side)$mass
  mass <- if (endsWith(set, ".sup") || powers[2] == 0) mean(mass[mass > 0]) else mass[mass > 0]
  # Burt's eigenvalues are those of the categories, and the squares of the individuals'.
  values <- if (side == "row") axis_variances(scene$fit)[scene$plane$axes]
  lapply(values %||% scene$plane$eigenvalues, function(value) {
    if (value > 0) value^powers[1] * mass^powers[2] else 0
  })
}

in_mca_words <- function(caption) {
  words <- c(
    "the columns" = "its categories", "the rows" = "its individuals", Columns = "Categories",
    Rows = "Individuals", column = "category", row = "individual", "A individual" = "An individual"
  )
  for (word in names(words)) caption <- sub(word, words[[word]], caption, fixed = TRUE)
  caption
}

draw_correlation_ratios <- function(scene, settings) {
  block <- function(set) fit_block(scene$fit, set)
  for (set in c("var", "quali.sup")) scene$colours[[set]] <- variable_colours(scene, set)
  layers <- list(
    var = set_layer(
      scene, "var", "active", block("var")$eta2,
      places = given_variables(scene$fit, rownames(block("var")$eta2))
    ),
    quali.sup = set_layer(scene, "quali.sup", "extra", block("quali.sup")$eta2),
    quanti.sup = set_layer(scene, "quanti.sup", "extra_numbers", block("quanti.sup")$coord^2)
  )
  draw_ratios(scene, layers)
}

# Colours may be given by category. A variable then has the colour that all its categories share.
variable_colours <- function(scene, set) {
  given <- scene$colours[[set]]
  if (length(given) < 2 || !has_block(scene$fit, set)) {
    return(given)
  }
  index <- block_categories(scene$fit, set)
  colours <- colours_of_points(given, index, block_places(scene$fit, set), "categories")
  shared <- Filter(function(own) length(own) == 1, lapply(split(colours, index$variable), unique))
  unlist(shared[!is.na(shared)])
}
