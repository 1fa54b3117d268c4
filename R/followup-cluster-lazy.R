# HCPC() of rows that are not in memory. One pass sums them into fine cells on the axes, which are
# clustered as weighted points. Another gives each row its nearest centre, and counts by cluster.

# The grid has about this many cells within three standard deviations. So many rows need no grid.
cluster_cells <- 3e4

# The rows of `data` that `fit` can place:
#   source                    where they lie
#   active, factors, numbers  the columns that place them, and those that describe them
#   weight, weight.type       the column of weights, and how these are to be read
#   lacks_weights             whether the fit has weights, and nothing was said of those of the rows
#   required, totals          which rows count; see required_columns() and total_filters()
rows_to_cluster <- function(fit, data, row.w, weight.type, route) {
  fit <- check_axes(fit, "res")
  if (fit_method(fit)$projector != "columns") {
    fail_unsupported("HCPC", "With `data`, it needs axes of columns, as in an MCA or a PCA.")
  }
  input <- fit_input(fit)
  lacks_weights <- is.null(row.w) && any(input$weighting$type == weight_types)
  if (is_unweighted(row.w)) row.w <- character()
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
  if (length(row.w) > 0) check_weight_column(row.w)
  weight <- row.w %||% intersect(input$weighting$column, source$names)
  weight <- source$names[check_selection(weight, source$names, arg = "row.w")]
  factors <- intersect(source$names, c(names(blueprint$levels), fit$model$categories$variable))
  numbers <- intersect(source$names, c(
    blueprint$numbers, rownames(fit[["quanti.sup"]]$coord), rownames(fit[["quanti.var.sup"]]$coord)
  ))
  rows <- list(
    source = source, fit = fit, active = active, factors = factors, numbers = numbers,
    weight = weight, as.is = blueprint$as.is, weight.type = kept_weight_type(fit, weight.type),
    lacks_weights = lacks_weights && length(weight) == 0,
    required = intersect(source$names, required_columns(input, c(factors, numbers))),
    totals = total_filters(blueprint, source$names)
  )
  if (source$route == "push") with_sql_axes(rows) else rows
}

# A row counts if it has a value in one of these. There are none if the fit kept every blank row.
required_columns <- function(input, variables) {
  if (!isTRUE(input$as.is) && length(noted(input, c("no_ticks", "rows_of_no_ticks"))) == 0) {
    variables
  } else if (length(noted(input, c("empty_row", "empty_rows"))) > 0) {
    c(variables, noted(input, c("row_labels", "identifier", "time_column")))
  }
}

# The filters for the totals that the fit left out, as far as the columns `names` can tell them.
total_filters <- function(blueprint, names) {
  without_empty(lapply(blueprint[["totals"]], function(filter) filter[names(filter) %in% names]))
}

# The source keeps only the rows that count. Once they are checked, `axes` has their coordinates.
with_sql_axes <- function(rows) {
  source <- with_plan_filters(rows$source, rows$totals)
  if (length(rows$required) > 0) {
    source$filters <- c(source$filters, sql_answered(source, rows$required))
  }
  rows$source <- source <- with_weighted_rows(source, rows$weight)
  target <- new_sql_target(source$con, source, checked = TRUE)
  axes <- sql_projections(rows$fit, target, diag(length(fit_axes(rows$fit))), "null")
  rows$axes <- stats::setNames(axes, alias_names(source, "axis", axes))
  rows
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
    within = max(sum(sums[, 3]) - sum(sums[, 2] * coord^2), 0) / total,
    weighting = if (length(rows$weight) > 0 && rows$weight.type != "frequency") {
      list(type = "sampling")
    }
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
  fold_batches(rows$source, placing_columns(rows), function(sums, batch) {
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

# The columns that say whether a row counts, and where it lies.
placing_columns <- function(rows) {
  unique(c(rows$active, rows$weight, rows$required, flatten(lapply(rows$totals, names))))
}

# Without the rows that are blank, are totals or have no weight.
counted_rows <- function(batch, rows) {
  unused <- union(blank_rows(batch[rows$required]), filtered_rows(batch, rows$totals))
  batch <- without_rows(batch, unused)
  without_rows(batch, which(batch_weights(batch, rows$weight) == 0))
}

batch_coordinates <- function(fit, batch) {
  points <- encode_new(fit$model$blueprint, batch)
  core_project_rows(points, fit$model, FALSE, FALSE, 0, NULL, runtime())$coord
}

pushed_cell_sums <- function(rows, width) {
  source <- rows$source
  # ClickHouse's shards fail on a query that selects no column.
  head <- select_sql(
    source$columns[rows$active[1]], alias_names(source, "in", 1), source$from, where_sql(source),
    "LIMIT", whole_sql(cluster_cells + 1)
  )
  if (fetch_numbers(source, "COUNT(*)", subquery_sql(head, "first")) <= cluster_cells) {
    width <- finest_width(rows)
  }
  axes <- rows$axes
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
  if (any(found[, 1] > found[, length(sums)])) fail_changed("The list of answers")
  found[, -length(sums), drop = FALSE]
}
