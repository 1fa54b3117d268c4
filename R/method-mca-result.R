# The geometry of an MCA and the layout of its result.

# The analysis of the Burt table puts categories at the mean points of their rows. `active` says how
# the active ones are placed, if not as the others are.
mca_method <- function(as_burt = FALSE, active = placed) {
  placed <- if (as_burt) "mean" else "standard"
  new_method(
    "MCA", paste0("Multiple correspondence analysis", if (as_burt) " of the Burt table"),
    sets = c(individual_sets(), list(
      point_set("var", "category", placed = active),
      point_set("excl", "category", "excluded", placed = active),
      supplementary_categories(c("coord", "cos2", "v.test", "eta2"), placed),
      supplementary_numbers("coord")
    )),
    views = category_map_views(), refit = new_refit(squared = as_burt, ceiling = 1),
    layout = new_result_layout(
      c("eig", "call", "ind", "var", "svd", "ind.sup", "quali.sup", "quanti.sup", "excl"),
      naming = "mca", distances = FALSE
    )
  )
}

category_map_views <- function() {
  rows <- c("ind", "ind.sup")
  individuals <- new_view(invisible = c("var", "quali.sup"), subject = "Individuals", needs = "ind")
  list(
    graph = list(
      new_view(invisible = rows), individuals, new_view(choix = "var"), supplementary_circle_view()
    ),
    report = list(
      new_view(
        invisible = c(rows, "quali.sup"), subject = "Categories",
        note = "Categories that lie close together tend to be chosen by the same individuals."
      ),
      new_view(
        invisible = c(rows, "var"), subject = "Supplementary categories", needs = "quali.sup"
      ),
      individuals
    )
  )
}

# The column_space() of the active categories, with their `names`, their `scale`, whether `excl`
# leaves them `included`, and what a `model` keeps of this.
mca_space <- function(data, excl = NULL) {
  space <- column_space(data)
  active <- data$active[data$is_factor]
  names <- display_names(data$labels[active])
  included <- !seq_along(names) %in% excluded_categories(excl, names, data)
  if (!any(included)) fail("no_data", "{.arg excl} leaves no category in the analysis.")
  index <- new_category_index(data, active, names, ifelse(included, "active", "excluded"))
  c(space, list(
    names = names, included = included, scale = included / sqrt(sum(active) * space$mean),
    model = list(questions = sum(active), categories = index)
  ))
}

# The inertia of the Burt table, and the part of it that lies off the diagonal blocks.
burt_inertias <- function(space, solved) {
  model <- solved$model
  covariance <- solved$covariance
  variable <- owners(space$levels)
  if (!is.null(covariance)) {
    squares <- scale_columns(covariance * model$scale, model$scale)^2
    blocks <- sum_by_variable(t(sum_by_variable(squares, variable)), variable)
    return(list(burt_inertia = sum(blocks), off_diagonal = sum(blocks[row(blocks) != col(blocks)])))
  }
  whole <- if (length(model$spectrum) >= model$rank) sum(model$spectrum^2) else NA
  kept <- sum_by_variable(cbind(1, space$mean) * space$included, variable)
  answered <- rep_len(space$answered, length(variable))[!duplicated(variable)]
  within <- sum(answered^2 * (kept[, 1] - 2 * kept[, 2] + kept[, 2]^2)) / length(space$levels)^2
  list(burt_inertia = whole, off_diagonal = whole - within)
}

# The method's own fields. `share` gives the categories' masses.
mca_result <- function(data, space, solved, share = space$mean) {
  model <- solved$model
  included <- space$included
  mass <- share / model$questions
  standard <- model$vectors / sqrt(mass)
  if (!all(included)) {
    placed <- scale_columns(axis_covariances(solved) / share, reciprocal(model$values))
    standard[!included, ] <- placed[!included, ]
  }
  coord <- column_coordinates(solved, space$names, standard)
  categories <- list(
    coord = coord, contrib = column_contributions(solved, space$names),
    cos2 = divide(coord^2, space$variance / share^2),
    v.test = active_test_values(coord, data, solved, share)
  )
  if (model$as_burt) {
    categories$coord <- scale_columns(coord, sqrt(model$values))
    distances <- rowSums(scale_columns(solved$covariance, model$scale)^2) / share^2
    categories$cos2 <- divide(categories$coord^2, distances)
  }
  part <- function(rows) lapply(categories, function(x) x[rows, , drop = FALSE])
  total <- if (model$as_burt) model$burt_inertia else model$inertia
  list(
    eig = mca_eigenvalues(model, total, specific = !all(included)),
    call = mca_call(data, space, mass, ncol(coord)),
    var = c(part(included), list(eta2 = sum_by_variable(share * coord^2, owners(space$levels)))),
    svd = list(V = standard, sumvp = total),
    excl = if (!all(included)) part(!included)[c("coord", "cos2", "v.test")]
  )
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

mca_call <- function(data, space, mass, ncp) {
  call <- list(
    marge.col = stats::setNames(mass * space$included, space$names), ncp = ncp,
    excl = if (!all(space$included)) which(!space$included), call = NA,
    N = length(space$levels) * given_total(data)
  )
  if (!has_rows(data)) {
    return(call)
  }
  size <- data$size - length(data$extra)
  weights <- data$given_weights %||% rep(1, size)
  masses <- if (is.null(data$weights)) rep(1 / size, size) else data$weights / data$total
  names(masses) <- row_labels(data, active_rows(data))
  extra <- unname(!data$active)
  optional <- list(
    row.sup = data$extra, col.sup = length(mass) + seq_along(category_counts(data, extra)),
    ind.sup = data$extra, quali = which(!extra), quali.sup = which(extra & unname(data$is_factor)),
    quanti.sup = which(extra & !unname(data$is_factor)), row.w.init = weights
  )
  c(
    list(X = as_data_frame(data)), call["marge.col"], list(marge.row = masses), call["ncp"],
    list(row.w = weights), call[c("excl", "call", "N")], Filter(length, optional)
  )
}

#' @export
record_variables.correspond_mca <- function(fit, data, positions) {
  fit <- NextMethod()
  if (any(data$is_factor)) fit$call$col.sup <- which(fit$model$categories$role == "supplementary")
  fit
}
