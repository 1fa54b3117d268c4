# What ties the groups of an MFA to its axes and to each other.

# `own` is the inertia of each active group's partial points.
group_block <- function(analysis, covariances, own) {
  groups <- analysis$groups
  values <- analysis$solved$model$values
  active <- groups$active
  squares <- rowsum((covariances * analysis$columns$scale)^2, analysis$columns$group)
  coord <- with_names(
    scale_columns(squares, reciprocal(values)), groups$names, analysis$solved$axes
  )
  links <- group_links(analysis)
  with_all <- rowSums(links[, active, drop = FALSE]) / values[1]
  links <- rbind(cbind(links, with_all), c(with_all, sum(with_all[active]) / values[1]))
  links <- with_names(links, c(groups$names, "MFA"), c(groups$names, "MFA"))
  distances <- diag(links)[seq_along(active)]
  part <- function(x, rows) x[rows, , drop = FALSE]
  c(
    list(
      Lg = links, RV = links / sqrt(tcrossprod(diag(links))), coord = part(coord, active),
      contrib = scale_columns(part(coord, active), 100 * reciprocal(values)),
      cos2 = part(coord^2 / distances, active), dist2 = distances[active],
      correlation = divide(sum(active) * part(coord, active), sqrt(scale_columns(own, values)))
    ),
    if (!all(active)) {
      list(
        coord.sup = part(coord, !active), cos2.sup = part(coord^2 / distances, !active),
        dist2.sup = distances[!active]
      )
    }
  )
}

# The sums of squared covariances between groups. They are also the products of the groups' tables
# of products between rows, which is the smaller side if there is no covariance table.
group_links <- function(analysis) {
  columns <- analysis$columns
  table <- analysis$data[["covariance"]]
  if (!is.null(table)) {
    squares <- scale_columns(table * columns$scale, columns$scale)^2
    return(rowsum(t(rowsum(squares, columns$group)), columns$group))
  }
  size <- analysis$rows$size
  check_cells(size^2, length(analysis$groups$names), "The products between rows in each group")
  crossprod(vapply(split(seq_along(columns$group), columns$group), function(at) {
    model <- list(centre = columns$mean[at], scale = columns$scale[at])
    core_row_products(rows_of_columns(analysis$rows, at), model, runtime("Linking groups"))
  }, numeric(size^2)))
}

partial_axes_block <- function(analysis, covariances) {
  columns <- analysis$columns
  models <- lapply(analysis$separate, `[[`, "model")
  values <- lapply(models, `[[`, "values")
  owner <- rep(seq_along(values), lengths(values))
  # These take the columns of a group to its separate axes, at unit variance.
  loadings <- lapply(models, function(model) {
    scale_columns(model$vectors * model$scale, reciprocal(sqrt(model$values)))
  })
  members <- split(seq_along(columns$group), columns$group)
  onto_axes <- function(covariances) {
    product <- function(at, loadings) crossprod(loadings, covariances[at, , drop = FALSE])
    do.call(rbind, Map(product, members, loadings))
  }
  cor <- with_names(
    scale_columns(onto_axes(covariances), reciprocal(sqrt(analysis$solved$model$values))),
    paste0("Dim", sequence(lengths(values)), ".", names(values)[owner]), analysis$solved$axes
  )
  inertia <- cor^2 * flatten(lapply(values, function(x) x / x[1])) * analysis$groups$active[owner]

  table <- analysis$data[["covariance"]]
  between <- if (is.null(table)) {
    standard <- do.call(cbind, lapply(analysis$separate, function(fit) fit$svd$U))
    crossprod(standard * sqrt((analysis$data$weights %||% 1) / analysis$data$total))
  } else {
    onto_axes(t(onto_axes(table)))
  }
  axes <- flatten(lapply(analysis$separate, fit_axes))
  axes <- paste0(axes, ".", names(values)[owner])
  list(
    coord = cor, cor = cor, contrib = scale_columns(inertia, 100 * reciprocal(colSums(inertia))),
    cor.between = with_names(between, axes, axes)
  )
}
