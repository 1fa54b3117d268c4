# Spatial axes as data frames.

#' @export
own_tables.correspond_spatial_axes <- function(fit) {
  list(eigenvalues = function(fit) {
    cbind(tidy_eigenvalues(fit), variance = unname(fit$eig[, 4]), moran = unname(fit$eig[, 5]))
  })
}

#' @export
own_statistics.correspond_spatial_axes <- function(fit) {
  list(
    moran = sum(fit$eig[, 1]) / sum(fit$eig[, 4]), permutations = length(fit[["test"]]$permuted),
    p.value = fit[["test"]]$p.value %||% NA_real_
  )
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
