# What HCPC() reads from a fit besides its coordinates, and its descriptions of the clusters.

most_copied_cells <- 1e6

fit_to_cluster <- function(res, as.is) {
  if (is_clusterable_fit(res)) {
    return(upgrade(res))
  }
  check_not_distances(res, "res")
  if (is_plain_vector(res)) {
    res <- vector_frame(res)
    as.is <- TRUE
  }
  frame <- read_frame(res, as.is, arg = "res", cases = FALSE)
  kinds <- column_kinds(frame$columns, "either", is_as_is(as.is, names(frame$columns)))
  categorical <- which(kinds %in% categorical_kinds)
  if (length(categorical) == length(frame$columns)) {
    fail("not_numeric", c(
      "{.arg res} has no numeric column.",
      i = "To cluster categories, give the result of {.fn MCA}."
    ))
  }
  described <- setdiff(categorical, label_column_of(frame, "either"))
  data <- inspect_data(
    frame, "numbers",
    quali.sup = described, missing = "centre", keep_constant = TRUE, arg = "res"
  )
  fit <- pca_of_rows(data, FALSE, Inf)
  fit$call$call <- call("PCA", quote(res), FALSE, Inf, quali.sup = described, graph = FALSE)
  fit
}

# The clusters of a PCA are described by the labels that its map gives the categories, so that "4"
# is "cyl_4". The other methods store their data under such labels already.
with_pca_labels <- function(fit) {
  if (inherits(fit, "correspond_pca") && is.data.frame(fit$call[["X"]])) {
    factors <- names(fit$call$X)[by_type(fit$call$X, is.factor)]
    labels <- pca_labels(lapply(stats::setNames(nm = factors), input_levels, fit = fit), fit)
    for (name in factors) levels(fit$call$X[[name]]) <- labels[[name]]
  }
  fit
}

pca_labels <- function(levels, fit) {
  index <- fit$model$categories
  prefixed <- index$variable[index$name == paste0(index$variable, "_", index$level)]
  for (name in intersect(names(levels), prefixed)) {
    levels[[name]] <- ifelse(is.na(levels[[name]]), NA, paste0(name, "_", levels[[name]]))
  }
  levels
}

# FactoMineR keeps the names of the axes, except those of a CA.
axis_columns <- function(fit, coord) {
  (if (!inherits(fit, "CA")) colnames(coord)) %||% axis_names(ncol(coord), ".")
}

coordinate_frame <- function(points, clust, axes, row_names = points$labels) {
  columns <- stats::setNames(matrix_columns(points$coord), axes)
  new_data_frame(c(columns, list(clust = clust)), length(clust), row_names)
}

# A column that is already called "clust" gives up its name.
clustered_data <- function(fit, points, clust, side) {
  data <- clustered_columns(fit, side)
  if (is.null(data) || data$size != length(clust)) data <- list(row_names = points$labels)
  columns <- as.list(data$columns)
  names(columns) <- make.unique(c("clust", names(columns)))[-1]
  new_data_frame(c(columns, list(clust = clust)), length(clust), data$row_names)
}

# The data on the clustered lines, as as_frame() gives them, or NULL if the fit keeps none.
clustered_columns <- function(fit, side) {
  table <- if (has_counts(fit)) fit_data(fit) else fit$call[["X"]]
  if (length(dim(table)) != 2 || (is_sparse(table) && prod(dim(table)) > most_copied_cells)) {
    return(NULL)
  }
  if (is_sparse(table)) table <- as.matrix(table)
  if (inherits(fit, "CA") && side == "columns") {
    return(as_frame(t(table[, rownames(fit$col$coord), drop = FALSE])))
  }
  drop_rows(as_frame(table), supplementary_rows(fit))
}

check_described_clusters <- function(count) {
  if (count > most_table_columns) {
    fail("too_large", c(
      "{big_number(most_table_columns)} clusters can be described, not {big_number(count)}.",
      i = "Lower {.arg nb.clust} or {.arg max}, or set {.code description = FALSE}."
    ))
  }
}

describe_by_variables <- function(fit, data, points, side, proba) {
  if (!has_counts(fit)) {
    labels <- fit_input(fit)["labels"]
    return(if (ncol(data) > 1) with_notes(describe_clusters(data, points, proba), labels))
  }
  frequency <- descfreq(clustered_counts(fit, side), data$clust, proba, as.is = TRUE)
  attr(frequency, "ranking") <- TRUE
  variables <- sort(c(fit$call[["quanti.sup"]], fit$call[["quali.sup"]]))
  if (side == "columns" || length(variables) == 0) {
    return(frequency)
  }
  tables <- describe_clusters(data[c(variables, ncol(data))], points, proba)
  c(list(frequency = frequency), unclass(tables))
}

# The weighted active counts of a CA, with the clustered lines as rows.
clustered_counts <- function(fit, side) {
  counts <- if (is_sparse(fit$call$X)) fit$call$X else as.matrix(fit$call$X)
  weighting <- fit_input(fit)$weighting
  scale <- if (is_sampled(weighting)) weighting$size / fit$call$N else 1
  counts <- counts * (fit$call$row.w * scale)
  if (side == "rows") counts else if (is_sparse(counts)) Matrix::t(counts) else t(counts)
}

describe_by_rows <- function(points, clust, centres, metric, most) {
  listed <- function(other) {
    distance <- centre_distances(points$coord, centres, clust, metric, other)
    at <- core_leading_rows(distance, points$weights, clust, nrow(centres), other, most, runtime())
    rows <- split(stats::setNames(distance[at], points$labels[at] %||% at), clust[at])
    structure(rows, dim = length(rows), dimnames = list(Cluster = names(rows)), class = "by")
  }
  list(para = listed(other = FALSE), dist = listed(other = TRUE))
}
