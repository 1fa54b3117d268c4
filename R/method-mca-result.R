# The geometry of an MCA and the layout of its result, whether it was fitted on rows or on counts.

# The active categories: their names, shares and variances, and whether `excl` leaves them in.
mca_space <- function(data, excl) {
  active <- data$active[data$is_factor]
  levels <- data$levels[active]
  names <- display_names(data$labels[active])
  counts <- flatten(data$counts[active])
  answered <- rep(vapply(data$counts[active], sum, 0), lengths(levels))
  share <- counts / unname(answered)
  included <- !seq_along(names) %in% select_given(excl, names, data$given_categories, "category")
  if (!any(included)) fail("no_data", "{.arg excl} leaves no category in the analysis.")
  list(
    levels = levels, names = names, included = included, share = share,
    answered = unname(answered) / data$total, variance = counts / data$total * (1 - share)
  )
}

mca_model <- function(data, space, rows, ncp, covariance, as_burt, projected = TRUE) {
  questions <- length(space$levels)
  scale <- space$included / sqrt(questions * space$share)
  inertia <- sum(scale^2 * space$variance)
  rank <- min(rows$size - 1, length(scale) - questions)
  if (rank < 1) fail("no_data", "The active variables do not vary.")
  model <- principal_model(rows, space$share, scale, inertia, rank, ncp, covariance, projected)
  model <- c(model, list(
    inertia = inertia, rank = rank, questions = questions, as_burt = as_burt,
    blueprint = new_blueprint(data, data$ventilated),
    categories = new_category_index(
      data, data$active[data$is_factor], space$names, ifelse(space$included, "active", "excluded")
    )
  ))
  c(model, burt_inertias(space, model, covariance))
}

# The inertia of the Burt table, and the part of it that lies off the diagonal blocks.
burt_inertias <- function(space, model, covariance) {
  variable <- owners(space$levels)
  if (!is.null(covariance)) {
    squares <- scale_columns(covariance * model$scale, model$scale)^2
    blocks <- sum_by_variable(t(sum_by_variable(squares, variable)), variable)
    return(list(burt_inertia = sum(blocks), off_diagonal = sum(blocks[row(blocks) != col(blocks)])))
  }
  whole <- if (length(model$spectrum) >= model$rank) sum(model$spectrum^2) else NA
  kept <- sum_by_variable(cbind(1, space$share) * space$included, variable)
  answered <- rep_len(space$answered, length(variable))[!duplicated(variable)]
  within <- sum(answered^2 * (kept[, 1] - 2 * kept[, 2] + kept[, 2]^2)) / model$questions^2
  list(burt_inertia = whole, off_diagonal = whole - within)
}

# `covariances`, of the indicators with the axes, place the excluded categories.
mca_result <- function(data, space, model, covariance, covariances) {
  root <- sqrt(model$values)
  included <- space$included
  mass <- space$share / model$questions
  standard <- model$vectors / sqrt(mass)
  if (!all(included)) {
    placed <- scale_columns(covariances / space$share, reciprocal(model$values))
    standard[!included, ] <- placed[!included, ]
  }
  coord <- with_names(scale_columns(standard, root), space$names, axis_names(length(root)))
  categories <- list(
    coord = coord, contrib = with_names(100 * model$vectors^2, space$names, colnames(coord)),
    cos2 = divide(coord^2, space$variance / space$share^2),
    v.test = coord * test_factor(space$share, data$total)
  )
  if (model$as_burt) {
    categories$coord <- scale_columns(coord, root)
    distances <- rowSums(scale_columns(covariance, model$scale)^2) / space$share^2
    categories$cos2 <- divide(categories$coord^2, distances)
  }
  part <- function(rows) lapply(categories, function(x) x[rows, , drop = FALSE])
  eta2 <- sum_by_variable(space$share * coord^2, owners(space$levels))
  total <- if (model$as_burt) model$burt_inertia else model$inertia
  new_fit(list(
    eig = mca_eigenvalues(model, total, specific = !all(included)),
    call = list(
      marge.col = stats::setNames(mass * included, space$names), ncp = length(root),
      excl = if (!all(included)) which(!included), call = NA,
      N = model$questions * (data$given_total %||% sum(data$given_weights %||% data$total))
    ),
    var = c(part(included), list(eta2 = eta2)),
    svd = list(vs = sqrt(model$spectrum), V = standard, sumvp = total),
    excl = if (!all(included)) part(!included)[c("coord", "cos2", "v.test")],
    model = c(model, list(rows = data$size - length(data$extra)))
  ), "MCA")
}

mca_eigenvalues <- function(model, total, specific) {
  values <- utils::head(model$spectrum, model$rank)
  table <- eigenvalue_table(if (model$as_burt) values^2 else values, total)
  if (!specific) {
    return(table)
  }
  rates <- round(benzecri_rates(model), 2)
  data.frame(
    table,
    `modified rates` = rates, `cumulative modified rates` = cumsum(rates), check.names = FALSE
  )
}

mca_call <- function(fit, data) {
  size <- fit$model$rows
  weights <- data$given_weights %||% rep(1, size)
  masses <- if (is.null(data$weights)) rep(1 / size, size) else data$weights / data$total
  names(masses) <- row_labels(data, active_rows(data))
  extra <- if (length(data$extra) > 0) data$extra
  extra_levels <- sum(lengths(data$levels[!data$active[data$is_factor]]))
  optional <- list(
    row.sup = extra, col.sup = length(fit$model$scale) + seq_len(extra_levels), ind.sup = extra,
    quali = unname(which(data$active)), quali.sup = supplementary_columns(data, TRUE),
    quanti.sup = supplementary_columns(data, FALSE), row.w.init = weights
  )
  c(
    list(X = new_data_frame(data$columns, data$size, data$row_names)), fit$call["marge.col"],
    list(marge.row = masses), fit$call["ncp"], list(row.w = weights),
    fit$call[c("excl", "call", "N")], Filter(length, optional)
  )
}

#' @export
field_order.correspond_mca <- function(fit) {
  c("eig", "call", "ind", "var", "svd", "ind.sup", "quali.sup", "quanti.sup", "excl")
}

#' @export
supplementary_names.correspond_mca <- function(fit, levels, labels) {
  display_names(labels, several = length(labels) + NROW(fit[["quali.sup"]]$eta2) > 1)
}

#' @export
category_block.correspond_mca <- function(fit, groups) {
  coord <- groups$standard
  distances <- 1 / groups$share - 1
  if (fit$model$as_burt) {
    coord <- groups$means
    distances <- groups$distances %||%
      barycentre_distances(groups$rows, groups$counts, training_rows(fit), fit$model, groups$total)
  }
  list(
    coord = coord, cos2 = divide(coord^2, distances),
    v.test = groups$standard * groups$test_factor, eta2 = groups$eta2
  )
}

#' @export
number_block.correspond_mca <- function(fit, correlations, spreads) list(coord = correlations)
