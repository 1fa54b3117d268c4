# The rows of a finished fit as a cloud of points, whether they are profiles or scaled columns.

# A cloud has either `rows` for the core or a `table` of counts, with the `centre` and `scale` of
# its columns. That of a fit's active rows also has their `masses`, which add up to 1.
fit_cloud <- function(fit) {
  model <- fit$model
  if (has_counts(fit)) {
    table <- fit_table(fit)
    counts <- if (is_sparse(table$counts)) table$counts else as.matrix(table$counts) + 0
    return(c(table_cloud(counts, model), list(masses = unname(table$row))))
  }
  rows <- training_rows(fit)
  weights <- rows$weights %||% rep(1, rows$size)
  c(row_cloud(rows, model), list(masses = weights / sum(weights)))
}

table_cloud <- function(counts, model) {
  list(table = counts, centre = model$centre, scale = model$included / sqrt(model$centre))
}

row_cloud <- function(rows, model) list(rows = rows, centre = model$centre, scale = model$scale)

# The `coord` of the points along some `vectors`, and their squared `distances` from the centre.
cloud_points <- function(cloud, vectors) {
  if (is.null(cloud[["table"]])) {
    model <- c(cloud[c("centre", "scale")], list(vectors = vectors))
    placed <- core_project_rows(cloud$rows, model, TRUE, TRUE, 0, NULL, runtime("Projecting"))
    return(list(coord = placed$coord, distances = placed$dist^2))
  }
  profiles <- row_profiles(cloud$table, cloud$centre)
  # An empty profile sits at the centre.
  filled <- unname(profiles$totals > 0)
  profiles$totals[!filled] <- 1
  list(
    coord = filled * core_project_profiles(profiles, vectors * cloud$scale, runtime()),
    distances = filled * core_profile_distances(profiles, as.double(cloud$scale > 0), runtime())
  )
}

# The covariances of the unscaled columns with `scores`, which have a row for each active row.
cloud_covariances <- function(cloud, scores) {
  if (is.null(cloud[["table"]])) {
    rows <- cloud$rows
    rows$weights <- cloud$masses
    return(core_centred_sums(rows, cloud$centre, scores, runtime()))
  }
  weights <- cloud$masses / row_sums(cloud$table)
  columns <- column_profiles(cloud$table, cloud$masses, weights, cloud$centre)
  cloud$centre * core_project_profiles(columns, scores, runtime())
}

# The variances of the unscaled columns.
cloud_variances <- function(cloud) {
  if (is.null(cloud[["table"]])) {
    return(column_moments(cloud$rows)$variance)
  }
  totals <- row_sums(cloud$table)
  columns <- column_profiles(cloud$table, cloud$masses, cloud$masses / totals, cloud$centre)
  unname(cloud$centre^2 * core_profile_distances(columns, rep(1, length(totals)), runtime()))
}

# The `mean` and `variance` of each category and then each number. A missing value is at the mean.
column_moments <- function(rows) {
  total <- sum(rows$weights %||% rows$size)
  counts <- lapply(core_tally(rows, runtime()), `[`, -1)
  shares <- flatten(lapply(counts, proportions))
  numbers <- core_moments(rows, runtime())
  list(
    mean = c(shares, numbers$mean),
    variance = c(flatten(counts) * (1 - shares), numbers$variance * numbers$weight) / total
  )
}
