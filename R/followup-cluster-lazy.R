# HCPC() of rows that are not in memory. One pass sums them into fine cells on the axes, which are
# clustered as weighted points. Another gives each row its nearest centre, and counts by cluster.

# The grid has about this many cells within three standard deviations. So many rows need no grid.
cluster_cells <- 3e4

# The rows of `data` that `fit` can place: their lazy `source`, the `variables` to read, the
# `weight` column, and how those weights are to be read.
rows_to_cluster <- function(fit, data, row.w, weight.type, route) {
  fit <- check_axes(fit, "res")
  if (fit_method(fit)$projector != "columns") {
    fail_unsupported("HCPC", "With `data`, it needs axes of columns, as in an MCA or a PCA.")
  }
  source <- open_lazy(data, route)
  if (isTRUE(source[["once"]])) {
    fail("input_type", c(
      "Clustering reads {.arg data} twice, and an Arrow reader can be read only once.",
      i = "Give the dataset itself, or write the reader's rows to one."
    ))
  }
  blueprint <- fit$model$blueprint
  active <- c(names(blueprint$levels), blueprint$numbers)
  check_has_columns(source$names, active, "data")
  input <- fit_input(fit)
  weight <- check_weight_column(row.w) %||% intersect(input$weighting$column, source$names)
  weight <- source$names[check_selection(weight, source$names, arg = "row.w")]
  if (length(weight) == 0 && !is.null(input$weighting)) {
    inform("unweighted", c(
      "The fit has weights, and the rows of {.arg data} are clustered without any.",
      i = "To weigh them, name their column in {.arg row.w}."
    ))
  }
  as.is <- blueprint$as.is
  kept_blanks <- isTRUE(as.is) || length(noted(input, c("no_ticks", "rows_of_no_ticks"))) > 0
  if (!kept_blanks) source$required <- active
  factors <- intersect(source$names, c(names(blueprint$levels), fit$model$categories$variable))
  numbers <- c(
    blueprint$numbers, rownames(fit[["quanti.sup"]]$coord), rownames(fit[["quanti.var.sup"]]$coord)
  )
  list(
    source = source, fit = fit, active = active, factors = factors, weight = weight, as.is = as.is,
    numbers = intersect(source$names, numbers),
    weight.type = c(
      without(weight.type, "auto"), intersect(input$weighting$type, weight_types), "auto"
    )[1]
  )
}

# The cells as points, with their numbers of `rows` and the inertia `within` them all.
cell_points <- function(rows) {
  width <- cell_width(axis_variances(rows$fit))
  add_up <- if (rows$source$route == "push") pushed_cell_sums else streamed_cell_sums
  sums <- add_up(rows, width)
  if (NROW(sums) < 2) {
    fail("too_few_rows", "There is nothing to cluster: all rows have the same coordinates.")
  }
  coord <- sums[, -(1:3), drop = FALSE] / sums[, 2]
  # The order in which cells come must not matter.
  sorted <- do.call(order, matrix_columns(coord))
  total <- sum(sums[, 2])
  list(
    coord = with_names(coord[sorted, , drop = FALSE], NULL, fit_axes(rows$fit)),
    weights = sums[sorted, 2] * frequency_scale(total, sum(sums[, 1])), rows = sums[sorted, 1],
    within = max(sum(sums[, 3]) - sum(sums[, 2] * coord^2), 0) / total
  )
}

# The sides of a cell, on at most ten axes. Any axis is cut at its origin.
cell_width <- function(variances) {
  spans <- 6 * sqrt(utils::head(variances, 10))
  excess <- function(width) sum(log(pmax(spans / exp(width), 2))) - log(cluster_cells)
  rep(exp(stats::uniroot(excess, log(spans[1]) + c(-15, 0))$root), length(spans))
}

# The same for cells so small that only identical rows share one.
finest_width <- function(rows) {
  variances <- axis_variances(rows$fit)
  rep(1e-9 * sqrt(variances[1]), length(variances))
}

most_cells_clustered <- 2e6

check_cell_count <- function(count) {
  if (count > most_cells_clustered) {
    fail("too_large", c(
      "The rows fill more than {big_number(most_cells_clustered)} cells of the grid on the axes.",
      i = "Keep fewer axes, or fit them on rows that are like those of {.arg data}."
    ))
  }
}

# For each cell: its rows, their weight, and the weighted sums of their squared distances from the
# centre and of their coordinates.
streamed_cell_sums <- function(rows, width) {
  source <- rows$source
  fold_batches(source, c(rows$active, rows$weight), function(sums, batch) {
    batch <- counted_rows(batch, rows)
    if (nrow(batch) == 0) {
      return(sums)
    }
    coord <- batch_coordinates(rows$fit, batch)
    weights <- if (length(rows$weight) > 0) plain_numbers(batch[[rows$weight]]) else 1
    sums <- rbind(
      sums, cbind(1, weights, weights * rowSums(coord^2), weights * coord, deparse.level = 0)
    )
    sides <- if (sum(sums[, 1]) <= cluster_cells) finest_width(rows) else width
    places <- floor(sums[, 3 + seq_along(sides), drop = FALSE] / (sums[, 2] * sides[1]))
    sums <- unname(rowsum(sums, core_distinct_points(places, NULL, runtime())$group))
    check_cell_count(nrow(sums))
    sums
  })
}

# Without the rows that are blank or have no weight.
counted_rows <- function(batch, rows) {
  batch <- without_rows(batch, blank_rows(batch[rows$source[["required"]]]))
  without_rows(batch, which(batch_weights(batch, rows$weight) == 0))
}

batch_coordinates <- function(fit, batch) {
  points <- encode_new(fit$model$blueprint, batch)
  core_project_rows(points, fit$model, FALSE, FALSE, 0, NULL, runtime())$coord
}

pushed_cell_sums <- function(rows, width) {
  source <- with_weighted_rows(with_answered_rows(rows$source), rows$weight)
  # ClickHouse's shards fail on a query that selects no column.
  head <- select_sql(
    source$columns[rows$active[1]], alias_names(source, "in", 1), source$from, where_sql(source),
    "LIMIT", whole_sql(cluster_cells + 1)
  )
  if (fetch_numbers(source, "COUNT(*)", subquery_sql(head, "first")) <= cluster_cells) {
    width <- finest_width(rows)
  }
  axes <- coordinates_sql(source, rows)
  weight <- paste0(source$prefix, "weight")
  terms <- c(axes, stats::setNames(source[["weight"]] %||% "1", weight))
  sums <- c("COUNT(*)", paste0("SUM(", c(
    weight, paste(weight, "*", c(sql_sum(paste(names(axes), "*", names(axes))), names(axes)))
  ), ")"), paste0("COUNT(", names(axes)[1], ")"))
  places <- paste0("FLOOR(", names(axes)[seq_along(width)], " / ", sql_number(width), ")")
  outputs <- alias_names(source, "out", sums)
  query <- select_sql(
    sums, outputs, terms_sql(source, terms), "GROUP BY", toString(places), "LIMIT",
    whole_sql(most_cells_clustered + 1)
  )
  found <- fetch_sums(source, query, outputs)
  check_cell_count(nrow(found))
  if (any(found[, 1] > found[, length(sums)])) {
    fail("unseen_level", c(
      "Some rows of {.arg data} have an answer that the fit never saw.",
      i = "Find them by the {.code NULL} that {.fn predict} gives, or fit the axes on {.arg data}."
    ))
  }
  found[, -length(sums), drop = FALSE]
}

coordinates_sql <- function(source, rows) {
  target <- new_sql_target(source$con, source)
  axes <- sql_projections(rows$fit, target, diag(length(fit_axes(rows$fit))), "null")
  stats::setNames(axes, alias_names(source, "axis", axes))
}

# Encoded counts of the rows: `variables` if they are to be `described`, and `axes`. In each, the
# last column is the cluster with the nearest of the `centres`.
count_by_cluster <- function(rows, centres, described) {
  variables <- if (described) intersect(rows$source$names, c(rows$factors, rows$numbers))
  added <- utils::tail(
    make.unique(c(rows$source$names, colnames(centres), "clust")), ncol(centres) + 1
  )
  derive <- if (rows$source$route == "push") with_pushed_clusters else with_streamed_clusters
  source <- derive(rows, union(variables, rows$weight), added, centres)
  names <- c(union(variables, rows$weight), added)
  data <- count_described(source, names, rows, added[length(added)])
  # As in memory, where these fits keep their data with the gaps filled.
  if (!inherits(rows$fit, c("MCA", "JCA"))) {
    data$border <- with_gaps_filled(data$border, complete = added[1])
    data$moments <- border_moments(data$border, data$total)
  }
  if (!is.null(data$weighting)) data$weighting$column <- rows$weight
  is_added <- data$names %in% added
  list(
    variables = if (described) select_columns(data, !is_added | !data$active),
    axes = select_columns(data, is_added)
  )
}

# Encoded counts of the columns `names` of a lazy `source`, which describe its column `cluster`.
count_described <- function(source, names, rows, cluster) {
  as.is <- if (is.character(rows$as.is)) intersect(rows$as.is, names) else rows$as.is
  weight <- if (length(rows$weight) > 0) rows$weight
  source <- new_count_source(source, names, as.is, weight, rows$weight.type)
  # The fit has said all there is to say of these rows.
  source$log$announced <- Inf
  source$checked <- TRUE
  encode_source(
    source, ifelse(names %in% rows$factors, "declared categories", "declared numbers"),
    quali.sup = cluster, keep = setdiff(names, weight), keep_rows = TRUE, label_rows = FALSE,
    describing = TRUE, need_active = FALSE
  )
}

with_streamed_clusters <- function(rows, kept, added, centres) {
  source <- rows$source
  source$required <- NULL
  source$inputs <- union(rows$active, kept)
  source$derive <- function(batch) {
    batch <- counted_rows(batch, rows)
    if (nrow(batch) == 0) {
      return(batch)
    }
    coord <- batch_coordinates(rows$fit, batch)
    clust <- new_factor(core_nearest(coord, centres, runtime())$nearest, rownames(centres))
    columns <- c(
      unclass(batch)[kept], stats::setNames(c(matrix_columns(coord), list(clust)), added)
    )
    new_data_frame(columns, nrow(batch))
  }
  source
}

with_pushed_clusters <- function(rows, kept, added, centres) {
  source <- rows$source
  if (!is.null(source[["required"]])) source$filters <- sql_answered(source, source$required)
  inputs <- stats::setNames(source$columns[kept], alias_names(source, "kept", kept))
  terms <- c(inputs, coordinates_sql(source, rows))
  axes <- utils::tail(names(terms), ncol(centres))
  products <- apply(centres, 1, function(centre) sql_sum(paste(axes, "*", sql_number(centre))))
  columns <- c(names(terms), sql_nearest(source$con, products, centres))
  aliases <- alias_names(source, "placed", columns)
  source$from <- subquery_sql(select_sql(columns, aliases, terms_sql(source, terms)), "placed")
  source$columns <- stats::setNames(aliases, c(kept, added))
  types <- c(rep(list(numeric()), ncol(centres)), list(factor(NULL, rownames(centres))))
  source$prototype <- c(source$prototype[kept], stats::setNames(types, added))
  source[c("required", "filters")] <- NULL
  source$prefix <- paste0(source$prefix, "by_")
  source
}

# The sizes of the `clusters`, and given a `proba` their descriptions.
counted_clusters <- function(rows, cells, centres, proba = NULL) {
  data <- count_by_cluster(rows, centres, !is.null(proba))
  sums <- group_sums(data$axes)
  if (sum(sums$count[1, ]) != sum(cells$rows)) fail_changed("The number of rows")
  at <- match(rownames(centres), data$axes$levels[[1]])
  by_cluster <- function(x) replace(unname(x[at]), is.na(at), 0)
  describe <- function(data) {
    if (inherits(rows$fit, "PCA")) {
      return(ranked_description(data, proba))
    }
    # The other fits keep their rows with a name for each missing answer.
    labels <- c(stored_labels(data$levels[-length(data$levels)]), utils::tail(data$levels, 1))
    attr(data$table, "variables")[names(labels)] <- data$levels <- labels
    if (!is.null(data[["squares"]])) attr(data$squares, "variables")[names(labels)] <- labels
    ranked_description(data, proba)
  }
  list(
    described = if (!is.null(proba)) {
      list(desc.var = describe(data$variables), desc.axes = describe(data$axes))
    },
    clusters = data.frame(
      size = by_cluster(sums$count[1, ]), weight = by_cluster(sums$weight[1, ]),
      within = by_cluster(colSums(sums$weight * sums$variance)) / data$axes$total,
      row.names = rownames(centres)
    )
  )
}
