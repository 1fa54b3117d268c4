# What an MFA declares to the verbs.

# `coding` has the `name`, the `type` and the `active` flag of every column; see coded_columns().
mfa_method <- function(coding) {
  of_extra_groups <- function(field, kind, ...) {
    title <- paste(point_title(kind, "active"), "of supplementary groups")
    point_set(field, kind, "supplementary", title, ...)
  }
  as_copy <- function(set) replace(set, "copy", TRUE)
  new_method(
    "MFA", "Multiple factor analysis",
    sets = c(list(point_set("group", "group")), individual_sets(), list(
      point_set("quanti.var", "number", placed = "covariance"), point_set("quali.var", "category"),
      point_set("freq", "count"),
      of_extra_groups("quanti.var.sup", "number", placed = "covariance"),
      of_extra_groups("quali.var.sup", "category"), of_extra_groups("freq.sup", "count"),
      as_copy(supplementary_categories()), as_copy(supplementary_numbers()),
      point_set("partial.axes", "axis")
    )),
    refit = new_refit(
      solver = "grouped", plain = coding$name[coding$type == "c"],
      refusal = if (any(coding$type[coding$active] == "f")) {
        "The rows of a group of counts are totals, and not a sample. Resample the CA of that group."
      }
    ),
    views = mfa_views(), linked = "global.pca",
    layout = new_result_layout(c(
      "separate.analyses", "eig", "group", "inertia.ratio", "ind", "ind.sup", "summary.quanti",
      "summary.quali", "quanti.var", "quanti.var.sup", "freq", "freq.sup", "quali.var",
      "quali.var.sup", "partial.axes", "quanti.sup", "quali.sup", "call", "global.pca"
    ))
  )
}

# fit_views() puts the rows on which the groups differ most in the place of `contested_partial`.
contested_partial <- "the most contested rows"

mfa_views <- function() {
  in_any_group <- function(field) c(field, paste0(field, ".sup"))
  groups <- new_view(
    choix = "group", subject = "Groups",
    note = "A coordinate of 1 means that the axis is the group's own first axis."
  )
  axes <- new_view(choix = "axes", subject = "Axes of the separate analyses")
  numbers <- new_view(
    choix = "var", subject = "Numeric variables", needs = in_any_group("quanti.var")
  )
  categories <- new_view(
    invisible = c("ind", "ind.sup"), subject = "Categories", needs = in_any_group("quali.var")
  )
  counts <- function(...) {
    new_view(choix = "freq", ..., subject = "Columns of counts", needs = in_any_group("freq"))
  }
  individuals <- new_view(
    invisible = c("quali", "quali.sup"), partial = contested_partial, subject = "Individuals",
    note = "Lines lead to where each group alone would put those on whom they differ most.",
    needs = "ind"
  )
  list(
    graph = list(groups, axes, numbers, counts(), categories, individuals),
    report = list(groups, numbers, categories, counts(invisible = "row"), individuals, axes)
  )
}

global_pca_method <- function() {
  method <- pca_method(scale.unit = FALSE)
  method$refit <- new_refit(refusal = "This PCA is a part of an MFA. Resample the MFA instead.")
  method
}
