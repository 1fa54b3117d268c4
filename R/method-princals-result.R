# The best run of PRINCALS(), laid out as a PCA of the transformed variables.

princals_result <- function(data, problem, run, scaling, ncp, input) {
  rules <- scaling$rules
  count <- length(rules)
  correlations <- turned_correlations(run, scaling)
  size <- data$size - length(data$extra)
  model <- principal_model(
    list(size = max(2, size)), numeric(count), rep(1, count), count, count, ncp, correlations,
    projected = is.null(input$covariance)
  )
  active <- data$active[data$is_factor]
  model <- c(model[c("vectors", "values", "spectrum")], list(
    rules = rules, blueprint = new_blueprint(data), rows = size,
    categories = new_category_index(data, active, category_names(data, active), "active")
  ))
  coord <- variable_coordinates(model$vectors, model, names(rules))
  fit <- new_fit(c(
    list(eig = eigenvalue_table(model$spectrum, count, "comp")), quantification_fields(rules),
    list(cor = correlations, var = list(
      coord = coord, cor = coord, cos2 = coord^2,
      contrib = with_names(100 * model$vectors^2, names(rules), colnames(coord))
    )),
    iteration_fields(run),
    list(
      svd = list(vs = sqrt(model$spectrum), V = model$vectors, sumvp = count),
      call = list(scale.unit = TRUE, ncp = ncp), model = model
    )
  ), "PRINCALS")
  if (is.null(input$covariance)) {
    fit <- add_supplementary(add_individuals(fit, data, scaling$answers), data)
  } else if (!all(data$active)) {
    fit <- add_counted_categories(fit, data, input$covariance)
  }
  set_fields(
    fit, list(quali.var = active_categories(fit, data, problem, scaling, run)), field_order(fit)
  )
}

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
  call <- pca_call(data, ones, TRUE, fit$call$ncp, 0 * ones, ones)
  set_fields(record_columns(set_fields(fit, list(call = call)), data), list(
    transformed = score_matrix(rows, rules, labels),
    ind = ind[c("coord", "cos2", "contrib", "dist")],
    ind.sup = extra, svd = append(fit$svd, list(U = ind$standard), 1)
  ))
}

record_columns <- function(fit, data) {
  fit$call$quali.sup <- supplementary_columns(data, TRUE)
  fit$call$quanti.sup <- supplementary_columns(data, FALSE)
  fit
}

place_scored <- function(fit, rows, labels, total = 0) {
  model <- scored_model(rows, fit$model$rules, fit$model$vectors, fit$model$values)
  project(rows, model, labels, colnames(fit$var$coord), total, distance = TRUE)
}

# The means of the transformed variables in categories, given the `covariance` of these with the
# columns of the table, whose `coefficients` lie at `places`.
tabled_means <- function(covariance, places, coefficients, share) {
  means <- vapply(seq_along(places), function(j) {
    drop(covariance[, places[[j]], drop = FALSE] %*% coefficients[[j]])
  }, share)
  matrix(means, length(share)) / share
}

transformed_means <- function(fit, rows, counts) {
  core_centred_sums(rows, numeric(length(counts)), fit$transformed, runtime()) / counts
}

active_categories <- function(fit, data, problem, scaling, run) {
  factors <- names(fit$model$blueprint$levels)
  if (length(factors) == 0) {
    return(NULL)
  }
  counts <- flatten(data$counts[factors])
  share <- counts / data$total
  means <- if (problem$by_rows) {
    transformed_means(fit, data_rows(data, data$active & data$is_factor), counts)
  } else {
    coefficients <- Map(
      function(at, sign) sign * run$coefficients[at], problem$places, scaling$signs
    )
    covariance <- problem$covariance[flatten(problem$places[factors]), , drop = FALSE]
    tabled_means(covariance, problem$places, coefficients, share)
  }
  names <- fit$model$categories$name[seq_along(share)]
  coord <- with_names(means %*% fit$model$vectors, names, colnames(fit$var$coord))
  standard <- scale_columns(coord, reciprocal(sqrt(fit$model$values)))
  list(
    coord = coord, cos2 = divide(coord^2, rowSums(means^2)),
    v.test = standard * test_factor(share, data$total)
  )
}

add_counted_categories <- function(fit, data, covariance) {
  places <- relist_like(seq_len(nrow(covariance)), data$levels)
  share <- flatten(data$counts[!data$active]) / data$total
  means <- tabled_means(
    covariance[flatten(places[!data$active]), , drop = FALSE], places[data$active],
    fit$quantifications, share
  )
  coord <- with_names(means %*% fit$model$vectors, NULL, colnames(fit$var$coord))
  groups <- c(new_groups(fit, data, coord), list(distances = rowSums(means^2)))
  fit <- index_supplementary(fit, data, groups$names)
  set_fields(fit, list(quali.sup = category_block(fit, groups)))
}
