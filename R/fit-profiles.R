# The rows and columns of a table of counts as profiles, and their places on the axes.

row_profiles <- function(counts, centre, totals = row_sums(counts)) {
  list(
    table = counts, by_row = TRUE, weight = rep(1, ncol(counts)), totals = totals, centre = centre
  )
}

column_profiles <- function(counts, centre, weights, totals = column_sums(counts, weights)) {
  list(table = counts, by_row = FALSE, weight = weights, totals = totals, centre = centre)
}

# An empty profile sits at the centre.
place_profiles <- function(profiles, standard, included, names) {
  empty <- profiles$totals == 0
  profiles$totals[empty] <- 1
  coord <- core_project_profiles(profiles, standard, runtime())
  coord[empty, ] <- 0
  dimnames(coord) <- list(names, axis_names(ncol(coord)))
  list(coord = coord, cos2 = divide(coord^2, core_profile_distances(profiles, included, runtime())))
}

place_rows <- function(counts, model) {
  place_profiles(
    row_profiles(counts, model$centre), model$standard, model$included, rownames(counts)
  )
}

place_columns <- function(counts, row_mass, weights, standard) {
  profiles <- column_profiles(counts, row_mass, weights)
  place_profiles(profiles, standard, rep(1, nrow(counts)), colnames(counts))
}

# A category of a table's rows has the profile of their sum. This gives its squared distance from
# the centre, for `groups` made by category_groups().
summed_profile_distances <- function(fit, groups) {
  table <- fit_table(fit)
  counts <- table$counts
  factors <- data_rows(groups$data, groups$chosen)$factors
  sums <- if (is_sparse(counts)) {
    members <- do.call(rbind, lapply(factors, function(x) {
      Matrix::sparseMatrix(
        as.integer(x), seq_along(x), x = table$weights, dims = c(nlevels(x), length(x))
      )
    }))
    members %*% counts
  } else {
    check_cells(length(groups$names), ncol(counts), "The table of category sums")
    rows <- new_rows(nrow(counts), factors, unclass(counts), table$weights)
    core_category_sums(rows, numeric(ncol(counts)), runtime())
  }
  core_profile_distances(row_profiles(sums, fit$model$centre), fit$model$included, runtime())
}
