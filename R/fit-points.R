# The axes of a fit and the sets of points on them, as its method declares them.

# The fields of the sets that the fit has, in reading order. `kind` and `role` can narrow them.
# Sets that are `copies` of others are left out, so that no point is shown twice.
point_sets <- function(fit, kind = NULL, role = NULL, copies = FALSE) {
  fields <- character()
  for (set in fit_method(fit)$sets) {
    wanted <- (is.null(kind) || set$kind %in% kind) && (is.null(role) || set$role %in% role) &&
      (copies || !isTRUE(set$copy))
    if (wanted && !is.null(.subset2(fit, set$field)[["coord"]])) fields <- c(fields, set$field)
  }
  fields
}

# The point_set() of a field, whether or not the fit has it.
set_of <- function(fit, field) fit_method(fit)$sets[[field]]

# The sets that stand for the rows of the data.
row_sets <- function(fit, role = NULL) point_sets(fit, c("individual", "row"), role)

# The field of the active categories.
category_set <- function(fit) c(point_sets(fit, "category", "active"), "quali.var")[1]

# Whether the fit is of a two-way table.
has_counts <- function(fit) !is.null(fit[["col"]])

# The block of a fit's active rows. A fit made from counts alone has none.
fit_rows <- function(fit) {
  fit[["ind"]] %||% fit[["row"]] %||% fail("no_rows", c(
    "This fit has no individuals: it was made from counts, or by {.fn slim}.",
    i = "Place rows on its axes with {.fn predict}, and cluster them with the {.arg data} of
         {.fn HCPC}."
  ))
}

# The labels of the axes that a fit keeps.
fit_axes <- function(fit) colnames(fit[[point_sets(fit)[1]]]$coord)

axis_count <- function(fit) NCOL(fit[[point_sets(fit)[1]]]$coord)

# The variances of the rows' coordinates. FactoMineR's fits have only their eigenvalues.
axis_variances <- function(fit) fit$model[["values"]] %||% axis_criteria(fit)

# What the method maximises on each axis. This is not the variance for a Burt table, a joint
# analysis or spatial axes.
axis_criteria <- function(fit) fit$eig[seq_len(axis_count(fit)), 1]

chosen_axes <- function(axes, count) {
  if (is.null(axes)) {
    return(seq_len(min(3, count)))
  }
  if (!is.numeric(axes) || length(axes) == 0 || !all(axes %in% seq_len(count))) {
    fail("axes", c(
      "{.arg axes} must be axis numbers from 1 to {count}.",
      i = "For later axes, fit again with a larger {.arg ncp}."
    ))
  }
  unique(as.integer(axes))
}

# The rows of category_index() that the points of a set of categories stand for.
category_places <- function(fit, field) {
  index <- category_index(fit)
  own <- which(index$role == set_of(fit, field)$role)
  own[match(make.unique(rownames(fit[[field]]$coord)), make.unique(index$name[own]))]
}

# The mean point of the rows of each category in a set.
category_mean_points <- function(fit, field) {
  coord <- fit[[field]]$coord
  set <- set_of(fit, field)
  switch(set$placed,
    mean = coord,
    standard = scale_columns(coord, sqrt(axis_variances(fit))),
    fitted = fit$model$means[(fit$model$scale > 0) == (set$role == "active"), , drop = FALSE]
  )
}
