# What the analyses of numbers share.

# The moments stay true: a filled value adds nothing to the sum of squares.
fill_missing_numbers <- function(data, quietly = FALSE) {
  # The moments have seen every row, unless some are supplementary or have next to no weight.
  plain <- is.null(data$weights) && length(data$extra) == 0
  gaps <- if (plain || !has_rows(data)) {
    data$moments$weight < data$total
  } else {
    vapply(data$columns[!data$is_factor], anyNA, NA)
  }
  incomplete <- which(!data$is_factor)[gaps]
  if (has_rows(data)) {
    fill <- function(x, mean) replace(x, is.na(x), mean)
    data$columns[incomplete] <- Map(fill, data$columns[incomplete], data$moments$mean[gaps])
  }
  if (!quietly) note(data$log, "imputed", names(incomplete))
  data
}

# What a fit's `call` keeps of the rows. From counts, `X` has no rows and there are no weights.
rows_call <- function(data, ncp) {
  rows <- has_rows(data)
  weights <- if (rows) data$given_weights %||% rep(1, data$size - length(data$extra))
  Filter(Negate(is.null), list(
    row.w = if (rows) weights / sum(weights), ncp = ncp,
    X = stored_table(data),
    row.w.init = weights, call = NA, ind.sup = if (length(data$extra) > 0) data$extra
  ))
}

# The same with the settings of a PCA, in FactoMineR's order.
pca_call <- function(data, col.w, scale.unit, ncp, centre, unit) {
  call <- rows_call(data, ncp)
  settings <- list(
    col.w = col.w, scale.unit = scale.unit, ncp = ncp, centre = centre, ecart.type = unit
  )
  c(call[names(call) == "row.w"], settings, call[!names(call) %in% c("row.w", "ncp")])
}

# record_variables(), as FactoMineR does it for a PCA.
record_pca_variables <- function(fit, data, positions) {
  call <- fit$call
  active_part <- function(columns) {
    table <- call$X[columns]
    if (length(data$extra) > 0) table[-data$extra, , drop = FALSE] else table
  }
  numbers <- data$names[!data$active & !data$is_factor]
  if (length(numbers) > 0) call$quanti.sup <- active_part(c(names(call[["quanti.sup"]]), numbers))
  chosen <- !data$active & data$is_factor
  if (any(chosen)) {
    old <- call[["quali.sup"]]
    counts <- flatten(data$counts[chosen[data$is_factor]])
    numero <- c(old$numero, positions[chosen])
    call$quali.sup <- list(
      quali.sup = active_part(numero),
      modalite = c(old$modalite, unname(lengths(data$levels[chosen[data$is_factor]]))),
      nombre = c(old$nombre, counts * sum(call$row.w.init %||% given_total(data)) / data$total),
      barycentre = rbind(old$barycentre, number_means(fit, data, chosen, counts)),
      numero = numero
    )
  }
  fit$call <- call
  fit
}

# The means of the active numbers in each of the fit's last supplementary categories.
number_means <- function(fit, data, chosen, counts) {
  names <- fit$model$blueprint$numbers
  centre <- utils::tail(fit$model$centre, length(names))
  sums <- if (has_rows(data)) {
    groups <- data_rows(data, chosen)
    groups$numbers <- utils::tail(training_rows(fit)$numbers, length(names))
    core_category_sums(groups, centre, runtime())
  } else if (length(names) > 0) {
    category_terms(data, chosen, "d", names)
  }
  means <- t(t(matrix(as.double(sums), length(counts)) / counts) + centre)
  labels <- utils::tail(rownames(fit$quali.sup$coord), length(counts))
  new_data_frame(
    matrix_columns(with_names(means, NULL, names)), length(counts), make.unique(labels)
  )
}
