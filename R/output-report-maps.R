# The maps that a report shows of each method.

# The figures of one plane, or of one axis if the fit has no other.
report_maps <- function(fit, axes) UseMethod("report_maps")

#' @export
report_maps.default <- function(fit, axes) map_figure(fit, axes, "The map")

map_figure <- function(fit, axes, subject, ..., note = NULL) {
  place <- paste(if (length(axes) == 1) "axis" else "axes", paste(axes, collapse = " and "))
  caption <- paste(c(paste0(subject, " on ", place, "."), note), collapse = " ")
  doc_figure(plot(fit, axes = axes, ...), caption, height = 6.2)
}

circle_of_extras <- function(fit, axes) {
  if (has_block(fit, "quanti.sup")) {
    map_figure(fit, axes, "Supplementary numeric variables", choix = "quanti.sup")
  }
}

#' @export
report_maps.correspond_ca <- function(fit, axes) {
  c(
    map_figure(
      fit, axes, "Rows and columns",
      note = "Two rows, or two columns, that lie close together have similar profiles."
    ),
    circle_of_extras(fit, axes)
  )
}

#' @export
report_maps.correspond_mca <- function(fit, axes) {
  note <- "Categories that lie close together tend to be chosen by the same individuals."
  c(
    map_figure(fit, axes, "Categories", invisible = c("ind", "ind.sup", "quali.sup"), note = note),
    if (has_block(fit, "quali.sup")) {
      map_figure(fit, axes, "Supplementary categories", invisible = c("ind", "ind.sup", "var"))
    },
    if (has_block(fit, "ind")) {
      map_figure(fit, axes, "Individuals", invisible = c("var", "quali.sup"))
    }
  )
}

#' @export
report_maps.correspond_jca <- report_maps.correspond_mca

#' @export
report_maps.correspond_pca <- function(fit, axes) {
  note <- "Long arrows that point the same way are correlated variables."
  c(
    map_figure(fit, axes, "Variables", choix = "var", note = note),
    if (has_block(fit, "ind")) {
      map_figure(fit, axes, "Individuals")
    } else if (has_block(fit, "quali.sup")) {
      map_figure(fit, axes, "Supplementary categories", choix = "ind")
    }
  )
}

#' @export
report_maps.correspond_famd <- function(fit, axes) {
  c(
    if (has_block(fit, "quanti.var")) map_figure(fit, axes, "Numeric variables", choix = "quanti"),
    if (has_block(fit, "quali.var")) map_figure(fit, axes, "Categories", choix = "quali"),
    if (has_block(fit, "ind")) {
      map_figure(fit, axes, "Individuals", invisible = c("quali", "quali.sup"))
    }
  )
}

#' @export
report_maps.correspond_mfa <- function(fit, axes) {
  has <- function(name) has_grouped(fit, name)
  c(
    map_figure(
      fit, axes, "Groups",
      choix = "group", note = "A coordinate of 1 means that the axis is the group's own first axis."
    ),
    if (has("quanti.var")) map_figure(fit, axes, "Numeric variables", choix = "var"),
    if (has("quali.var")) map_figure(fit, axes, "Categories", invisible = c("ind", "ind.sup")),
    if (has("freq")) map_figure(fit, axes, "Columns of counts", choix = "freq", invisible = "row"),
    if (has_block(fit, "ind")) {
      map_figure(
        fit, axes, "Individuals",
        invisible = c("quali", "quali.sup"), partial = contested_rows(fit, axes[1]),
        note = "Lines lead to where each group alone would put those on whom they differ most."
      )
    },
    map_figure(fit, axes, "Axes of the separate analyses", choix = "axes")
  )
}

#' @export
report_maps.correspond_princals <- function(fit, axes) {
  c(
    map_figure(fit, axes, "Transformed variables", choix = "var"),
    if (has_block(fit, "quali.var")) map_figure(fit, axes, "Categories", choix = "quali"),
    if (has_block(fit, "ind")) map_figure(fit, axes, "Individuals", invisible = "quali")
  )
}

#' @export
report_maps.correspond_qha <- function(fit, axes) {
  c(
    map_figure(fit, axes, "States", note = "A line follows one state through time."),
    map_figure(
      fit, axes, "Score functions",
      choix = "scores",
      note = "An individual's coordinate is proportional to the mean score along their history."
    ),
    map_figure(fit, axes, "Individuals", choix = "ind"),
    circle_of_extras(fit, axes)
  )
}

#' @export
report_maps.correspond_spatial_axes <- function(fit, axes) {
  c(
    map_figure(fit, axes, "Rows"),
    if (has_block(fit, "quanti.var")) map_figure(fit, axes, "Numeric variables", choix = "circle"),
    map_figure(fit, axes, "Rows against their neighbours", choix = "moran")
  )
}
