# A method describes itself in plain data, which every fit keeps in `model$method`. The verbs read
# that description, so a method needs code of its own only for what no other has.

# The defaults describe an analysis of weighted columns, which may be categories or numbers.
#   name       the name of the public function, which also gives the classes of its fits
#   title      what headings call it
#   sets       its sets of points in reading order, each made by point_set()
#   views      the plots that `graph = TRUE` draws, as `graph`, and those of a `report`; each is
#              made by new_view()
#   projector  what places a row on the axes: its centred "columns", its "profile" in a table of
#              counts, the "residual" of either from a regression, the "scores" of its categories,
#              or its "history"
#   refit      how to analyse a resample; see new_refit()
#   layout     where its result follows FactoMineR; see new_result_layout()
#   nested     whether the first axes stay the same when more are asked for
#   linked     further fields that must follow when an axis is reversed. Each is another fit on the
#              same axes, or a matrix with one row for each axis.
#   subclass   a class that goes before the others
new_method <- function(name, title = paste(name, "analysis"), sets = mixed_point_sets(),
                       views = mixed_views(), projector = "columns", refit = new_refit(),
                       layout = new_result_layout(), nested = TRUE, linked = NULL,
                       subclass = NULL) {
  names(sets) <- vapply(sets, `[[`, "", "field")
  list(
    name = name, title = title, sets = sets, views = views, projector = projector, refit = refit,
    layout = layout, nested = nested, linked = linked, subclass = subclass
  )
}

# A set of points. A fit may lack any of the sets that its method lists.
#   field     the field of the fit that shows it: a list of `coord` and other measures, each with
#             one row for each point
#   kind      one of the rows of `point_kinds`
#   role      "active", "supplementary", "excluded" or "explanatory"
#   title     what tables call it
#   placed    what a coordinate is. It can be the "projection" of a row or column, the "mean" point
#             of a category's rows, that mean in "standard" deviations of the axis, a "correlation"
#             or a "covariance" with the axis, or a "square" of one, which has no sign. Categories
#             that are "fitted" in any other way keep their mean points in `model$means`.
#   masses    what the points weigh: the rows' "weights", a table's "margin", the categories'
#             "shares" of the rows, the "time" spent in them, or "none"
#   measures  for supplementary variables, the measures that the field shows
#   copy      whether its points are all in another set too
point_set <- function(field, kind, role = "active", title = point_title(kind, role),
                      placed = point_kinds[kind, "placed"],
                      masses = if (role == "active") point_kinds[kind, "masses"] else "none",
                      measures = NULL, copy = FALSE) {
  list(
    field = field, kind = kind, role = role, title = title, placed = placed, masses = masses,
    measures = measures, copy = copy
  )
}

point_kinds <- rbind(
  individual = c(title = "Individuals", placed = "projection", masses = "weights"),
  row = c("Rows", "projection", "margin"),
  fitted = c("Fitted scores of the rows", "projection", "none"),
  column = c("Columns", "projection", "margin"),
  category = c("Categories", "mean", "shares"),
  number = c("Numeric variables", "correlation", "none"),
  count = c("Columns of counts", "covariance", "none"),
  variable = c("Variables", "square", "none"),
  group = c("Groups", "square", "none"),
  axis = c("Axes of the separate analyses", "correlation", "none")
)

point_title <- function(kind, role) {
  title <- point_kinds[kind, "title"]
  if (role == "active") title else paste(sentence_case(role), ascii_lower(title))
}

individual_sets <- function() {
  list(point_set("ind", "individual"), point_set("ind.sup", "individual", "supplementary"))
}

supplementary_categories <- function(measures = c("coord", "cos2", "v.test", "dist", "eta2"),
                                     placed = "mean") {
  point_set("quali.sup", "category", "supplementary", placed = placed, measures = measures)
}

supplementary_numbers <- function(measures = c("coord", "cor", "cos2"), placed = "correlation") {
  point_set("quanti.sup", "number", "supplementary", placed = placed, measures = measures)
}

# `...` are any sets that come between the individuals and the active columns.
mixed_point_sets <- function(...) {
  c(individual_sets(), list(
    ..., point_set("quanti.var", "number"), point_set("quali.var", "category"),
    supplementary_categories(), supplementary_numbers()
  ))
}

# A plot of a fit. `...` are its arguments to plot().
#   subject  what a report's caption says that it shows, and `note` what the caption adds
#   needs    the sets of points of which the fit must have one; a list gives several such demands
#   lacks    a set of points that the fit must not have
new_view <- function(..., subject = NULL, note = NULL, needs = NULL, lacks = NULL) {
  list(arguments = list(...), subject = subject, note = note, needs = needs, lacks = lacks)
}

mixed_views <- function() {
  views <- list(
    new_view(choix = "quanti", subject = "Numeric variables", needs = "quanti.var"),
    new_view(choix = "quali", subject = "Categories", needs = "quali.var"),
    new_view(invisible = c("quali", "quali.sup"), subject = "Individuals", needs = "ind")
  )
  list(graph = views, report = views)
}

supplementary_circle_view <- function() {
  new_view(choix = "quanti.sup", subject = "Supplementary numeric variables", needs = "quanti.sup")
}

# How bootstrap_axes() analyses a resample.
#   draws    what is drawn again: "rows", the "counts" of a table, or whole "histories"
#   solver   how the axes of rows are found. They are "principal" axes, with each column weighted as
#            in the fit once it is standardised. "grouped" weighs each of `model$groups` again by
#            its first eigenvalue, and "joint" is the fit of JCA().
#   plain    the names of the numbers that are centred but not standardised, or TRUE for all
#   squared  whether the fit's eigenvalues are the squares of the axes' variances
#   ceiling  the greatest eigenvalue that there can be
#   refusal  a sentence that says why there is no bootstrap, if there is none
new_refit <- function(draws = "rows", solver = "principal", plain = NULL, squared = FALSE,
                      ceiling = Inf, refusal = NULL) {
  list(
    draws = draws, solver = solver, plain = plain, squared = squared, ceiling = ceiling,
    refusal = refusal
  )
}

# The details in which FactoMineR's results differ from one method to another.
#   fields     the order of the result's fields; any others follow
#   naming     the rule that names supplementary categories; see supplementary_names()
#   missing    what becomes of missing answers to supplementary variables: a "level", or "centre"
#   indexed    whether the index of categories gives the levels behind the labels in the stored data
#   distances  whether predict() gives each row's distance from the centre
new_result_layout <- function(fields = NULL, naming = "pca", missing = "level", indexed = TRUE,
                              distances = TRUE) {
  list(
    fields = fields, naming = naming, missing = missing, indexed = indexed, distances = distances
  )
}

# NULL for a result that has no points on axes.
fit_method <- function(fit) if (is.list(fit)) fit[["model"]][["method"]] %||% method_by_class(fit)

# HCPC() takes FactoMineR's own fits too, and they carry no description.
method_by_class <- function(fit) UseMethod("method_by_class")
