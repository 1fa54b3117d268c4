# What the analyses of numbers share.

# The moments stay true: a filled value adds nothing to the sum of squares.
fill_missing_numbers <- function(data, quietly = FALSE) {
  names <- names(data$columns)[!data$is_factor]
  incomplete <- names[vapply(data$columns[names], anyNA, NA)]
  for (name in incomplete) {
    data$columns[[name]][is.na(data$columns[[name]])] <- data$moments$mean[[name]]
  }
  if (!quietly) note(data$log, "imputed", incomplete)
  data
}

# What PCA() and FAMD() share: the model, the eigenvalues and the individuals.
solve_numbers <- function(data, centre, scale, inertia, dimensions, ncp, fuzzy = NULL) {
  rows <- model_rows(data, list(fuzzy = fuzzy))
  rank <- min(rows$size - 1, dimensions)
  means <- utils::tail(centre, length(rows$numbers))
  covariance <- if (fits_in_table(rows)) row_covariance(rows, data$total, means)
  model <- principal_model(rows, centre, scale, inertia, rank, ncp, covariance)
  model <- c(model, list(blueprint = new_blueprint(data), rows = rows$size))
  model$fuzzy <- fuzzy
  axes <- axis_names(length(model$values), ".")
  ind <- project(
    rows, model, row_labels(data, active_rows(data)), axes, data$total, distance = TRUE
  )
  list(
    model = model, eig = eigenvalue_table(utils::head(model$spectrum, rank), inertia, "comp"),
    ind = ind[c("coord", "cos2", "contrib", "dist")],
    ind.sup = project_extra(data, model, axes, distance = TRUE),
    svd = list(vs = sqrt(model$spectrum), U = ind$standard, sumvp = inertia)
  )
}

variable_coordinates <- function(V, model, names) {
  with_names(scale_columns(V, sqrt(model$values)), names, axis_names(ncol(V), "."))
}

pca_call <- function(data, col.w, scale.unit, ncp, centre, unit) {
  weights <- data$given_weights %||% rep(1, data$size - length(data$extra))
  c(list(
    row.w = weights / sum(weights), col.w = col.w, scale.unit = scale.unit, ncp = ncp,
    centre = centre, ecart.type = unit,
    X = new_data_frame(data$columns, data$size, data$row_names), row.w.init = weights, call = NA
  ), if (length(data$extra) > 0) list(ind.sup = data$extra))
}

# Describes the supplementary columns of `data`, which lie at `positions` of call$X, in the call.
record_pca_variables <- function(fit, data, positions) {
  call <- fit$call
  active_part <- function(columns) {
    table <- call$X[columns]
    if (length(data$extra) > 0) table[-data$extra, , drop = FALSE] else table
  }
  numbers <- names(data$columns)[!data$active & !data$is_factor]
  if (length(numbers) > 0) call$quanti.sup <- active_part(c(names(call[["quanti.sup"]]), numbers))
  chosen <- !data$active & data$is_factor
  if (any(chosen)) {
    old <- call[["quali.sup"]]
    counts <- flatten(data$counts[chosen[data$is_factor]])
    numero <- c(old$numero, positions[chosen])
    call$quali.sup <- list(
      quali.sup = active_part(numero),
      modalite = c(old$modalite, unname(lengths(data$levels[chosen[data$is_factor]]))),
      nombre = c(old$nombre, counts * sum(call$row.w.init) / data$total),
      barycentre = rbind(old$barycentre, category_means(fit, data_rows(data, chosen), counts)),
      numero = numero
    )
  }
  fit$call <- call
  if (inherits(fit, "FAMD")) record_famd_variables(fit) else fit
}

# The means of the active numbers in each of the fit's last supplementary categories.
category_means <- function(fit, groups, counts) {
  names <- fit$model$blueprint$numbers
  groups$numbers <- utils::tail(training_rows(fit)$numbers, length(names))
  centre <- utils::tail(fit$model$centre, length(names))
  means <- t(t(core_category_sums(groups, centre, runtime()) / counts) + centre)
  labels <- utils::tail(rownames(fit$quali.sup$coord), length(counts))
  new_data_frame(
    matrix_columns(with_names(means, NULL, names)), length(counts), make.unique(labels)
  )
}

# Brings the tables that list every variable up to date with call$X.
record_famd_variables <- function(fit) {
  call <- fit$call
  is_factor <- unname(vapply(call$X, is.factor, NA))
  blueprint <- fit$model$blueprint
  extra <- !names(call$X) %in% c(names(blueprint$levels), blueprint$numbers)
  call$quali.sup$quali.sup <- call$X[is_factor]
  call$type <- ifelse(is_factor, "n", "s")
  call$nature.var <- paste0(ifelse(is_factor, "quali", "quanti"), ifelse(extra, ".sup", ""))
  if (any(extra)) {
    call$sup.var <- which(extra)
    links <- rbind(fit[["quanti.sup"]]$cos2, fit[["quali.sup"]]$eta2)
    fit$var$coord.sup <- links
    fit$var$cos2.sup <- links^2 / c(rep(1, sum(extra & !is_factor)), call$quali.sup$modalite - 1)
  }
  last <- intersect(c("type", "nature.var", "prop", "sup.var"), names(call))
  fit$call <- call[c(setdiff(names(call), last), last)]
  fit
}
