# What `habillage`, `path` and the row blocks of MCA, PCA and FAMD have in common.

# Resolves `habillage` to `by` for the active rows, `extra_by` for the supplementary ones, a legend
# `title`, and the `variable` if it names one. `words` are the method's own keywords.
row_colouring <- function(fit, habillage, words = character()) {
  data <- fit$call[["X"]]
  active <- NROW(fit[["ind"]]$coord)
  extra <- fit$call[["ind.sup"]]
  # FactoMineR reads a second variable as the symbols, which here follow the colours.
  if (length(habillage) == 2 && active != 2) {
    habillage <- utils::type.convert(habillage[1], as.is = TRUE)
  }
  if (length(habillage) > 1) {
    if (!is.atomic(habillage) || !length(habillage) %in% (active + c(0, length(extra)))) {
      expected <- paste("a variable, or one value for each of", active, "rows")
      fail_argument("habillage", expected, habillage)
    }
    return(split_colouring(habillage, if (length(habillage) > active) extra, "Group"))
  }
  word <- if (is.null(habillage)) "none" else as.character(habillage)[1]
  if (word %in% c("cos2", "contrib")) {
    return(list(by = word, extra_by = word, measure = word))
  }
  if (word %in% c("none", words)) {
    return(list(word = word))
  }
  if (is.null(data)) {
    fail("argument", c(
      "{.arg habillage} cannot name a variable, as this fit keeps none row by row.",
      i = "Use one of {some(c(words, 'cos2', 'contrib'))}."
    ))
  }
  column <- check_selection(habillage, names(data), "variable")
  if (length(column) != 1) fail_argument("habillage", "one variable", habillage)
  c(split_colouring(data[[column]], extra, names(data)[column]), variable = names(data)[column])
}

split_colouring <- function(values, extra, title) {
  if (!is.numeric(values)) values <- as.factor(values)
  if (nlevels(values) > 1000) {
    fail("too_large", "{.arg habillage} has {nlevels(values)} categories; a map can show 1,000.")
  }
  if (length(extra) == 0) {
    return(list(by = values, title = title))
  }
  list(by = values[-extra], extra_by = values[extra], title = title)
}

# The layers of active and supplementary individuals, whether or not they are to be visible.
individual_layers <- function(fit, plane, colouring, labelled, colours = list(), alone = FALSE) {
  layers <- list(
    ind = map_layer(
      fit[["ind"]], plane, "Individuals", if (alone) "primary" else "rows", colours$ind,
      colouring[["by"]], colouring$title, "ind" %in% labelled,
      weights = fit_weights(fit)
    ),
    # Supplementary rows keep their own symbol, and take only the colour of their group.
    ind.sup = map_layer(
      fit[["ind.sup"]], plane, "Supplementary individuals", "extra_rows", colours$ind.sup,
      if (!is.factor(colouring$extra_by)) colouring$extra_by, colouring$title,
      "ind.sup" %in% labelled
    )
  )
  if (!is.null(layers$ind)) layers$ind$cloud <- TRUE
  if (identical(colouring$word, "ind") && !is.null(layers$ind)) {
    layers$ind$tint <- layers$ind$tint %||% map_palette(layers$ind$size)
  }
  if (is.factor(colouring$extra_by) && !is.null(layers[["ind.sup"]])) {
    layers$ind.sup$like <- as.character(colouring$extra_by)
  }
  layers
}

# A layer of categories, joined along `path` and coloured to suit the individuals.
category_layer <- function(fit, block, plane, name, role, colouring, path, colour = NULL,
                           ...) {
  if (NROW(block$coord) == 0) {
    return(NULL)
  }
  status <- if (startsWith(role, "extra")) "supplementary" else "active"
  index <- block_categories(fit, block, status)
  by_variable <- identical(colouring$word, "quali")
  layer <- map_layer(
    block, plane, name, role, colour,
    by = if (by_variable) factor(index$variable, unique(index$variable)) else colouring$measure,
    by_title = if (by_variable) "Variable", path = category_paths(index, path), ...
  )
  if (!is.null(colouring$variable)) {
    layer$like <- ifelse(index$variable == colouring$variable, index$level, NA)
  }
  layer
}

# TRUE joins the levels of every ordered factor; variable names join those variables' levels.
category_paths <- function(index, path) {
  if (is.null(path) || isFALSE(path)) {
    return(NULL)
  }
  ordered <- !is.na(index$rank)
  joined <- ordered
  if (!isTRUE(path)) {
    joined <- index$variable %in% path & (ordered | !index$variable %in% index$variable[ordered])
  }
  point <- which(joined)
  point <- point[order(match(index$variable, index$variable)[point], index$rank[point])]
  data.frame(point = point, line = index$variable[point])
}

# Paths of one colour cannot be followed where they cross, so each variable gets its own.
colour_paths <- function(fit, colouring, colours, path) {
  if (identical(colouring$word, "none") && is.null(unlist(colours))) {
    index <- category_index(fit)
    crossing <- length(unique(category_paths(index, path)$line)) > 2
    if (crossing && length(unique(index$variable)) <= 11) colouring$word <- "quali"
  }
  colouring
}

check_path <- function(path, fit) {
  if (is.null(path) || isTRUE(path) || isFALSE(path)) {
    return(path)
  }
  if (!is.character(path)) fail_argument("path", "TRUE, FALSE or variable names", path)
  variables <- unique(category_index(fit)$variable)
  variables[check_selection(path, variables, "categorical variable")]
}

# FactoMineR reads the colour "none" as "no label".
unlabelled_by_colour <- function(colours) names(colours)[vapply(colours, identical, TRUE, "none")]

visible_layers <- function(layers, hidden) layers[setdiff(names(layers), hidden)]

# Correlations of supplementary numbers with the axes.
supplementary_circle <- function(fit, plane, style, colour, labelled, select = NULL, by = NULL) {
  block <- fit[["quanti.sup"]]
  if (is.null(block)) {
    fail("nothing_to_plot", "This fit has no supplementary numeric variable ({.arg quanti.sup}).")
  }
  block$cos2 <- block$coord^2
  layers <- list(map_layer(
    block, plane, "Supplementary variables", "primary", colour, if (identical(by, "cos2")) by,
    labelled = labelled, arrows = TRUE
  ))
  layers <- select_points(layers, select)
  draw_map(layers, plane, style, "Supplementary numeric variables", frame = "circle")
}

# Where the palette stands for groups of individuals, other sets must not look like one of them.
in_neutral_colour <- function(layer) {
  if (!is.null(layer) && layer$colour == layer_roles[[layer$role]]$colour) {
    layer$colour <- "grey20"
    layer$shape <- if (startsWith(layer$role, "extra")) 6 else 8
  }
  layer
}

map_title <- function(method, subjects) {
  paste0(method, " map", if (length(subjects) > 0) " of ", paste(subjects, collapse = " and "))
}

# Hidden individuals still give their groups' colours and legend to ellipses.
visible_rows <- function(rows, hidden, outlines) {
  if ("ind" %in% hidden && !is.null(outlines) && is.factor(rows[["ind"]][["by"]])) {
    rows$ind <- legend_only(rows$ind)
    hidden <- setdiff(hidden, "ind")
  }
  visible_layers(rows, hidden)
}

legend_only <- function(layer) {
  at <- which(!duplicated(layer[["by"]]))
  layer$by <- layer[["by"]][at]
  layer$x <- layer$y <- rep(NA_real_, length(at))
  layer$block <- list(coord = matrix(0, length(at), max(layer$plane$axes)))
  layer$size <- length(at)
  layer$tint <- layer$selected <- NULL
  layer
}
