# The layout of a constrained analysis.

# `read` has the explanatory variables. A fit of counts has the `table` of its columns' covariances,
# and no `cloud`.
constrained_result <- function(fit, read, regression, axes, ncp, cloud, table) {
  kept <- seq_len(min(ncp, ncol(axes$vectors)))
  values <- axes$spectrum[kept]
  names <- axis_names(length(kept))
  model <- constrained_model(fit, read, regression, axes$vectors[, kept, drop = FALSE])
  if (is.null(cloud)) {
    model$regression$dimensions <- residual_dimensions(table, regression)
    points <- list()
  } else {
    points <- constrained_rows(fit, model, cloud, values, names)
  }
  observed <- observed_covariances(model, table, cloud, points[[1]]$coord)
  model$values <- colSums(observed * model$vectors * regression$scale)
  if (!is.null(cloud)) {
    points[[1]]$contrib <- scale_columns(points[[1]]$coord^2 * cloud$masses, 100 / model$values)
    points[[1]] <- points[[1]][c("coord", "contrib", "cos2")]
  }
  explained <- any(!regression$given)
  covariances <- if (explained) fitted_covariances(model) else observed
  columns <- constrained_columns(fit, model, scale_columns(covariances, 1 / sqrt(values)), names)
  shares <- explained_shares(fit, regression, cloud)
  left <- sum(shares$inertia[c("explained", "residual"), "inertia"])
  result <- new_axes(c(
    list(eig = eigenvalue_table(axes$spectrum, left)), shares, points, columns,
    if (explained) explanatory_points(model, values, names),
    list(
      svd = list(vs = sqrt(axes$spectrum), V = model$vectors, sumvp = left),
      call = constrained_call(fit, length(kept)), model = model
    )
  ), constrained_method(fit, explained, any(regression$given)))
  if (is.null(cloud)) result else with_supplements(result, fit, read)
}

constrained_model <- function(fit, read, regression, vectors) {
  carried <- c("centre", "scale", "included", "columns", "blueprint", "fuzzy", "rows", "questions")
  model <- fit$model[intersect(carried, names(fit$model))]
  model[c("vectors", "regression", "explanatory")] <- list(vectors, regression, read$explanatory)
  if (has_counts(fit)) model$standard <- vectors * regression$scale
  index <- fit$model$categories
  index <- if (any(index$role != "supplementary")) lapply(index, `[`, index$role != "supplementary")
  model$categories <- stack_blocks(index, explanatory_index(model, read$data))
  model$input <- with_more_columns(fit_input(fit), input_record(read$data), read$data$names)
  model$input$weighting <- if (has_counts(fit)) fit_input(fit)$weighting else fit_weighting(fit)
  model
}

# The terms whose points the map shows: those of the formula that explain anything.
shown_terms <- function(regression) unique(regression$owner[!regression$given])

explanatory_index <- function(model, data) {
  factors <- model$explanatory$rows$factors
  levels <- lapply(factors[names(factors) %in% shown_terms(model$regression)], levels)
  ranks <- lapply(levels, level_ranks, ordered = FALSE)
  plain <- intersect(names(levels), names(data$levels))
  levels[plain] <- data$levels[plain]
  ranks[plain] <- data$ranks[match(plain, names(data$levels))]
  names <- paste(owners(levels), flatten(levels), sep = ".")
  new_category_index(list(levels = levels, ranks = ranks), seq_along(levels), names, "explanatory")
}

# The observed scores, and the fitted ones if there are any.
constrained_rows <- function(fit, model, cloud, values, axes) {
  terms <- model$explanatory$rows
  dimnames <- list(rownames(fit_rows(fit)$coord), axes)
  points <- list(observed_points(model, cloud, terms, dimnames))
  names(points) <- row_sets(fit, "active")
  if (any(!model$regression$given)) {
    coord <- term_scores(terms, model$regression, fitted_coefficients(model))
    dimnames(coord) <- dimnames
    contrib <- scale_columns(coord^2 * cloud$masses, 100 / values)
    points$fitted <- list(coord = coord, contrib = contrib)
  }
  points
}

# The covariances of the fit's unscaled columns with the observed scores, which are `coord`.
observed_covariances <- function(model, table, cloud, coord) {
  if (!is.null(cloud)) {
    return(cloud_covariances(cloud, coord))
  }
  regression <- model$regression
  loadings <- model$vectors * regression$scale
  removed <- regression$effects[regression$given, , drop = FALSE]
  table %*% loadings - crossprod(removed, removed %*% loadings)
}

# The same with the fitted scores.
fitted_covariances <- function(model) {
  free <- !model$regression$given
  along <- scaled_effects(model$regression, free) %*% model$vectors
  crossprod(model$regression$effects[free, , drop = FALSE], along)
}

# `covariances` are those of the columns with the standardised axes.
constrained_columns <- function(fit, model, covariances, axes) {
  regression <- model$regression
  block <- function(chosen, names, unit) {
    part <- function(x) with_names(x[chosen, , drop = FALSE], names[chosen], axes)
    if (any(chosen)) {
      list(
        coord = part(divide(covariances, unit)), contrib = part(100 * model$vectors^2),
        cos2 = part(divide(covariances^2, regression$left))
      )
    }
  }
  if (has_counts(fit)) {
    return(list(col = block(rep(TRUE, length(model$columns)), model$columns, model$centre)))
  }
  names <- c(model$categories$name[model$categories$role != "explanatory"], model$blueprint$numbers)
  is_number <- seq_along(names) > length(names) - length(model$blueprint$numbers)
  spreads <- sqrt(regression$variances)
  numbers <- block(is_number, names, if (is_unscaled(fit)) 1 else spreads)
  numbers$cor <- block(is_number, names, spreads)$coord
  list(
    quanti.var = numbers, quali.var = block(!is_number & model$scale > 0, names, model$centre)
  )
}

is_unscaled <- function(fit) identical(set_of(fit, "var")$placed, "covariance")

# The formula's categories at their mean fitted scores, and its numbers at their correlations.
explanatory_points <- function(model, values, axes) {
  regression <- model$regression
  rows <- model$explanatory$rows
  covariances <- regression$covariance %*% fitted_coefficients(model)
  is_number <- seq_along(rows$term) > sum(level_counts(rows))
  shown <- rows$term %in% shown_terms(regression)
  means <- divide(covariances, regression$centre)[shown & !is_number, , drop = FALSE]
  correlations <- divide(covariances, sqrt(diag(regression$covariance)))
  correlations <- scale_columns(correlations[shown & is_number, , drop = FALSE], 1 / sqrt(values))
  block <- function(coord, names) if (nrow(coord) > 0) list(coord = with_names(coord, names, axes))
  list(
    quali.expl = block(means, model$categories$name[model$categories$role == "explanatory"]),
    quanti.expl = block(correlations, names(rows$numbers)[shown[is_number]])
  )
}

# The fields `inertia`, `r.squared` and `adj.r.squared`.
explained_shares <- function(fit, regression, cloud) {
  rows <- fit$model[["rows"]] %||% length(cloud$masses)
  weighting <- fit_weighting(fit)
  size <- weighting$size %||% rows
  split <- inertia_split(regression, if (is_sampled(weighting)) rows else size)
  chance <- function(df) df / (size - 1)
  if (has_counts(fit)) {
    inertias <- fit$row$inertia
    chance <- function(df) chance_by_leverage(cloud$masses, inertias, df)
  }
  list(
    inertia = split, r.squared = split["explained", "percent"] / 100,
    adj.r.squared = adjusted_r_squared(split, chance)
  )
}

# Box's number of equal axes that would vary as much as the residuals do, from sample to sample.
residual_dimensions <- function(table, regression) {
  scale <- regression$scale
  residual <- scale_columns(table * scale, scale) - crossprod(scaled_effects(regression))
  divide(sum(diag(residual))^2, sum(residual^2))
}

# The fit's settings, and its table without the supplementary variables.
constrained_call <- function(fit, ncp) {
  carried <- c(
    "X", "Xtot", "row.w", "row.w.init", "marge.row", "marge.col", "N", "excl", "ind.sup", "row.sup"
  )
  call <- c(fit$call[intersect(carried, names(fit$call))], list(ncp = ncp, call = NA))
  table <- fit_data(fit)
  extra <- colnames(table)[if (has_counts(fit)) fit$call[["col.sup"]]]
  if (is.data.frame(table)) {
    table <- table[names(table) %in% c(response_names(fit), extra)]
    call[[if (has_counts(fit)) "Xtot" else "X"]] <- table
  }
  if (length(extra) > 0) call$col.sup <- match(extra, colnames(table))
  call
}

# Keeps the explanatory variables in the `result`'s table, and places all that was supplementary in
# the `fit` and is not explanatory now.
with_supplements <- function(result, fit, read) {
  data <- read$data
  added <- select_columns(data, !data$names %in% colnames(fit_data(result)))
  added$active[] <- FALSE
  if (length(added$names) > 0) result <- record_supplementary(result, added)
  table <- with_input_levels(fit_data(fit), fit)
  extra <- supplementary_rows(fit)
  placed <- list()
  if (length(extra) > 0) {
    cloud <- new_cloud(result, table[extra, , drop = FALSE], "missing", TRUE)
    terms <- term_rows(read$explanatory, data_rows(data, extra = TRUE))
    dimnames <- list(rownames(table)[extra], fit_axes(result))
    set <- row_sets(fit, "supplementary")
    placed[[set]] <- observed_points(result$model, cloud, terms, dimnames)
  }
  if (!is.null(result$call[["col.sup"]])) placed$col.sup <- constrained_extra_columns(result)
  result <- set_fields(result, placed)
  others <- setdiff(colnames(table), colnames(fit_data(result)))
  others <- Filter(function(name) length(unique(table[[name]])) > 1, others)
  if (length(others) == 0) {
    return(result)
  }
  add_variables(result, list(columns = as.list(table[others]), size = nrow(table), log = new_log()))
}

constrained_extra_columns <- function(fit) {
  table <- fit_table(fit)
  whole <- fit_data(fit)
  active <- without(seq_len(nrow(whole)), supplementary_rows(fit))
  counts <- whole[active, fit$call$col.sup, drop = FALSE]
  scores <- (fit[["fitted"]] %||% fit$row)$coord
  place_columns(
    if (is_sparse(counts)) counts else as.matrix(counts) + 0, table$row, table$weights,
    scale_columns(scores, 1 / sqrt(axis_criteria(fit)))
  )
}
