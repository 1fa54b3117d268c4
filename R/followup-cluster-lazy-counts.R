# The second pass of HCPC() over rows that are not in memory: their counts by cluster.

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

# The columns whose values the fit read otherwise than they are stored.
recoded_columns <- function(blueprint) {
  unique(flatten(lapply(blueprint[c("spellings", "missing_codes", "units")], names)))
}

# The columns `names` of a `batch`, as the fit read them.
replay_columns <- function(batch, names, blueprint) {
  frame <- new_frame(batch, blueprint$numbers)
  factors <- replay_categories(as.list(batch)[without(names, blueprint$numbers)], blueprint)$factors
  c(factors, replay_numbers(frame, blueprint))[names]
}

# The same for all such columns of a `source` in a database.
with_replayed_columns <- function(source, blueprint) {
  con <- source$con
  names <- stats::setNames(nm = recoded_columns(blueprint))
  for (input in sql_inputs(new_sql_target(con, source), names, blueprint, NULL)) {
    if (input$name %in% blueprint$numbers) {
      column <- sql_when(input_missing(con, input), "NULL", input_value(con, input))
      source$prototype[[input$name]] <- numeric()
    } else {
      levels <- unique(input$spellings)
      labels <- sql_string(con, replace(levels, is.na(levels), ""))
      column <- sql_case(con, input, levels, labels)
      column <- sprintf("COALESCE(%s, %s)", column, sql_label(con, input$column))
      source$prototype[[input$name]] <- character()
    }
    source$columns[[input$name]] <- column
  }
  source
}

with_streamed_clusters <- function(rows, kept, added, centres) {
  source <- rows$source
  source$inputs <- union(placing_columns(rows), kept)
  blueprint <- rows$fit$model$blueprint
  recoded <- intersect(recoded_columns(blueprint), kept)
  source$derive <- function(batch) {
    batch <- counted_rows(batch, rows)
    if (nrow(batch) == 0) {
      return(batch)
    }
    coord <- batch_coordinates(rows$fit, batch)
    clust <- new_factor(core_nearest(coord, centres, runtime())$nearest, rownames(centres))
    columns <- unclass(batch)[kept]
    columns[recoded] <- replay_columns(batch, recoded, blueprint)
    columns[added] <- c(matrix_columns(coord), list(clust))
    new_data_frame(columns, nrow(batch))
  }
  source
}

with_pushed_clusters <- function(rows, kept, added, centres) {
  source <- with_replayed_columns(rows$source, rows$fit$model$blueprint)
  inputs <- stats::setNames(source$columns[kept], alias_names(source, "kept", kept))
  terms <- c(inputs, rows$axes)
  axes <- utils::tail(names(terms), ncol(centres))
  products <- apply(centres, 1, function(centre) sql_sum(paste(axes, "*", sql_number(centre))))
  columns <- c(names(terms), sql_nearest(source$con, products, centres))
  aliases <- alias_names(source, "placed", columns)
  source$from <- subquery_sql(select_sql(columns, aliases, terms_sql(source, terms)), "placed")
  source$columns <- stats::setNames(aliases, c(kept, added))
  types <- c(rep(list(numeric()), ncol(centres)), list(factor(NULL, rownames(centres))))
  source$prototype <- c(source$prototype[kept], stats::setNames(types, added))
  source[c("filters", "weight", "whole", "least")] <- NULL
  source$prefix <- paste0(source$prefix, "by_")
  source
}

# The sizes of the `clusters` and, given a `proba`, how they are `described`. The rows are not read
# again, so `whole` has what cluster_table() will need: the `squares` of any sampling weights by
# cluster, and the variables `described` with nothing left out.
counted_clusters <- function(rows, cells, centres, proba = NULL) {
  data <- count_by_cluster(rows, centres, !is.null(proba))
  totals <- cluster_totals(data$axes, rownames(centres))
  if (sum(totals$size) != sum(cells$rows)) fail_changed("The number of rows")
  variables <- if (!is.null(proba)) with_stored_labels(data$variables, rows$fit)
  list(
    described = if (!is.null(proba)) {
      lapply(list(desc.var = variables, desc.axes = data$axes), ranked_description, proba)
    },
    clusters = data.frame(totals[c("size", "weight", "within")], row.names = rownames(centres)),
    whole = without_empty(list(
      squares = totals$squares, described = if (!is.null(proba)) ranked_description(variables, 1)
    ))
  )
}

# From the counts of the `axes`: each cluster's `size`, `weight` and inertia `within`, and the sum
# of its `squares` if the weights are no frequencies.
cluster_totals <- function(axes, names) {
  sums <- group_sums(axes)
  at <- match(names, axes$levels[[1]])
  by_cluster <- function(x) replace(unname(x[at]), is.na(at), 0)
  list(
    size = by_cluster(sums$count[1, ]), weight = by_cluster(sums$weight[1, ]),
    within = by_cluster(colSums(sums$weight * sums$variance)) / axes$total,
    squares = if (is_sampled(axes$weighting)) by_cluster(squared_counts(axes, axes$is_factor))
  )
}

# The levels get the labels that they would have in the data of a fit in memory.
with_stored_labels <- function(data, fit) {
  levels <- data$levels[-length(data$levels)]
  labels <- if (inherits(fit, "PCA")) pca_labels(levels, fit) else stored_labels(levels)
  labels <- c(labels, utils::tail(data$levels, 1))
  attr(data$table, "variables")[names(labels)] <- data$levels <- labels
  if (!is.null(data[["squares"]])) attr(data$squares, "variables")[names(labels)] <- labels
  data
}
