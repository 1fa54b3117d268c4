# The best run of PRINCALS(), laid out as a PCA of the transformed variables.

princals_result <- function(data, problem, run, scaling, ncp) {
  rules <- scaling$rules
  count <- length(rules)
  correlations <- turned_correlations(run, scaling)
  size <- data$size - length(data$extra)
  columns <- list(scale = rep(1, count), rank = count, rows = max(2, size))
  active <- data$active[data$is_factor]
  axes <- principal_axes(columns, ncp, correlations, if (has_rows(data)) list(size = size))
  model <- c(axes, list(
    rules = rules, blueprint = new_blueprint(data), rows = size,
    categories = new_category_index(data, active, category_names(data, active), "active")
  ))
  solved <- list(model = model, axes = axis_names(ncp, "."))
  coord <- column_coordinates(solved, names(rules))
  fit <- new_axes(c(
    list(eig = eigenvalue_table(model$spectrum, count, "comp")), quantification_fields(rules),
    list(cor = correlations, var = list(
      coord = coord, cor = coord, cos2 = coord^2,
      contrib = column_contributions(solved, names(rules))
    )),
    iteration_fields(run),
    list(
      svd = list(vs = sqrt(model$spectrum), V = model$vectors, sumvp = count),
      call = list(scale.unit = TRUE, ncp = ncp), model = model
    )
  ), princals_method())
  if (has_rows(data)) fit <- add_individuals(fit, data, scaling$answers)
  fit$quali.var <- active_categories(fit, data, problem, scaling, run)
  add_supplementary(fit, data, category_loadings(fit))
}

category_loadings <- function(fit) block_diagonal(fit$quantifications) %*% fit$model$vectors

category_names <- function(data, chosen) display_names(stored_labels(data$levels[chosen]))

add_individuals <- function(fit, data, answers) {
  rules <- fit$model$rules
  labels <- row_labels(data, active_rows(data))
  rows <- scored_rows(data_rows(data), rules, answers)
  ind <- place_scored(fit, rows, labels, data$total)
  extra <- if (length(data$extra) > 0) {
    place_scored(
      fit, scored_rows(data_rows(data, extra = TRUE), rules), row_labels(data, data$extra)
    )
  }
  ones <- rep(1, length(rules))
  call <- pca_call(data, ones, TRUE, axis_count(fit), 0 * ones, ones)
  fit <- record_variables(set_fields(fit, list(call = call)), data, seq_along(data$names))
  set_fields(fit, list(
    transformed = score_matrix(rows, rules, labels),
    ind = ind[c("coord", "cos2", "contrib", "dist")],
    ind.sup = extra, svd = append(fit$svd, list(U = ind$standard), 1)
  ))
}

place_scored <- function(fit, rows, labels, total = 0) {
  model <- scored_model(rows, fit$model$rules, fit$model$vectors, fit$model$values)
  project(rows, model, labels, colnames(fit$var$coord), total, distance = TRUE)
}

transformed_means <- function(fit, data, chosen) {
  category_means(data, chosen, fit$transformed, block_diagonal(fit$quantifications))
}

# A matrix with one column for each vector of `blocks`, which fill its rows at `places`.
block_diagonal <- function(blocks, places = seq_len(sum(lengths(blocks)))) {
  result <- matrix(0, length(places), length(blocks))
  result[cbind(places, rep(seq_along(blocks), lengths(blocks)))] <- flatten(blocks)
  result
}

active_categories <- function(fit, data, problem, scaling, run) {
  factors <- names(fit$model$blueprint$levels)
  if (length(factors) == 0) {
    return(NULL)
  }
  share <- flatten(data$counts[factors]) / data$total
  means <- if (problem$by_rows) {
    transformed_means(fit, data, data$active & data$is_factor)
  } else {
    coefficients <- Map(
      function(at, sign) sign * run$coefficients[at], problem$places, scaling$signs
    )
    covariance <- problem$covariance[flatten(problem$places[factors]), , drop = FALSE]
    covariance %*% block_diagonal(coefficients, flatten(problem$places)) / share
  }
  names <- fit$model$categories$name[seq_along(share)]
  coord <- with_names(means %*% fit$model$vectors, names, colnames(fit$var$coord))
  standard <- scale_columns(coord, reciprocal(sqrt(fit$model$values)))
  list(
    coord = coord, cos2 = divide(coord^2, rowSums(means^2)),
    v.test = category_test_values(
      standard, data, data$active & data$is_factor, fit$ind$coord, category_loadings(fit)
    )
  )
}
