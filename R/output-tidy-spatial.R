# Spatial axes as data frames.

#' @rdname tidy.correspond_mca
#' @export
tidy.correspond_spatial_axes <- function(x, matrix = "variables", ...) {
  table <- tidy_axes(x, matrix)
  if ("eigenvalue" %in% names(table)) {
    table[c("variance", "moran")] <- matrix_columns(unname(x$eig[, 4:5, drop = FALSE]))
  }
  table
}

#' @export
glance.correspond_spatial_axes <- function(x, ...) {
  eig <- check_fit(x)$eig
  glance_axes(
    x,
    moran = sum(eig[, 1]) / sum(eig[, 4]), permutations = length(x[["test"]]$permuted),
    p.value = x[["test"]]$p.value %||% NA_real_
  )
}

#' @export
augment.correspond_spatial_axes <- function(x, data = NULL, newdata = NULL, ...) {
  if (is.null(newdata) && length(supplementary_rows(x)) > 0) {
    unplaced <- matrix(NA_real_, length(supplementary_rows(x)), x$call$ncp)
    x$ind.sup <- list(coord = unplaced)
  }
  augment_axes(x, data, newdata, ...)
}

# For each of `count` shapes with these `names`, its place among the `points`, or NA. See
# given_pairs() for what `points` has.
shape_places <- function(count, names, points) {
  size <- nrow(points$coord)
  if (is.character(names) && all(points$labels %in% names)) {
    return(match(names, points$labels))
  }
  choices <- list(seq_len(size), points[["lines"]]$places, points[["places"]])
  places <- Find(function(places) length(places) == count, choices) %||% fail("row_mismatch", c(
    "{.arg geometry} has {count} shape{?s} for {size} rows.",
    i = "Give it the rows of the data in the same order, or their row names."
  ))
  replace(places, places == 0, NA)
}
