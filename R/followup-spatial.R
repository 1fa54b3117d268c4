#' Axes that show spatial structure
#'
#' Turns the axes of a factor analysis towards what varies smoothly over a map. An ordinary axis has
#' the greatest variance. A spatial axis has the greatest product of variance and Moran's \eqn{I},
#' which is near 1 if neighbours are alike, near 0 if place is irrelevant, and negative if
#' neighbours differ.
#'
#' Let \eqn{X} hold the fit's centred and scaled columns, \eqn{D} the rows' masses, and \eqn{L} the
#' neighbours' weights, scaled to 1 in each row. The axes are the eigenvectors of
#' \eqn{X'(DL + L'D)X / 2}. On an axis with coordinates \eqn{f}, the variance is \eqn{f'Df} and
#' \eqn{I = f'DLf / f'Df}. Rows on different axes may be correlated. A row without neighbours adds
#' to the variance alone. The analysis uses all the fit's columns, whatever its `ncp`; there can be
#' 5,000 of them.
#'
#' The test shuffles the rows over the places. Its statistic is the sum of all the eigenvalues over
#' the total inertia, which is Moran's \eqn{I} of the whole table. It follows [set.seed()].
#'
#' @param fit A result of [CA()], [MCA()], [PCA()] or [FAMD()] whose rows are places.
#' @param neighbours Which rows touch, in any form that [ward()] takes. Pairs and a triangular
#'   matrix hold both ways. Any other matrix, an `nb` or a `listw` gives each row its own
#'   neighbours. The values of a matrix or a `listw` are weights.
#' @param ncp A whole number, or `Inf`: how many axes to keep.
#' @param negative `TRUE` or `FALSE`: look instead for the axes on which neighbours differ most?
#' @param permutations A whole number; 0 leaves out the test.
#' @return A list of class
#'   `c("correspond_spatial_axes", "correspond_axes", "spatial_axes", "list")`:
#' * `eig`: for every axis the eigenvalue, the percentage of the fit's inertia that lies on it, the
#'   running total of that, its `variance` and `Moran's I`.
#' * `ind`, or `row` for a CA: `coord`, `contrib`, `cos2`, and `lag`, the mean coordinates of each
#'   row's neighbours.
#' * `quali.var`, `quanti.var`, or `col` for a CA: each column's `loading` on the axes, and its
#'   `contrib`, the squared loading in percent. The `coord` of a number is its correlation with the
#'   axis; that of a category is the mean of its rows, in standard deviations.
#' * `test`: an `htest`, with the `permuted` statistics.
#'
#' It can be used like any other fit: see [correspond-axes].
#' @references Dray, S., Saïd, S. and Débias, F. (2008). Spatial ordination of vegetation data using
#'   a generalization of Wartenberg's multivariate spatial correlation. *Journal of Vegetation
#'   Science*, 19, 45-56.
#' @seealso [plot.correspond_spatial_axes()].
#' @examples
#' # Two states are neighbours if their centres are within six degrees.
#' near <- as.matrix(dist(as.data.frame(state.center))) < 6
#' set.seed(1)
#' smooth <- spatial_axes(PCA(state.x77, graph = FALSE), near)
#' smooth
#' smooth$quanti.var$coord[, 1:2]
#' @export
spatial_axes <- function(fit, neighbours, ncp = 5, negative = FALSE, permutations = 199) {
  check_required()
  fit <- check_fit(fit, c("CA", "MCA", "PCA", "FAMD"))
  check_count(ncp, infinite = TRUE)
  negative <- check_flag(negative)
  check_cells(check_count(permutations, min = 0), 1, "The permutations")
  cloud <- spatial_cloud(fit, neighbours)
  axes <- check_converged(
    core_spatial_axes(cloud, min(ncp, length(cloud$scale)), negative, solver_runtime())
  )
  kept <- seq_len(ncol(axes$vectors))
  model <- utils::modifyList(fit$model, list(values = axes$variances[kept]))
  inertia <- sum(axes$variances)
  eig <- cbind(
    eigenvalue_table(axes$variances, inertia),
    variance = axes$variances, `Moran's I` = axes$values / axes$variances
  )
  eig[, 1] <- axes$values
  blocks <- if (has_counts(fit)) spatial_table else spatial_rows
  fields <- blocks(fit, model, axes, cloud)
  fields[[1]]$lag <- core_neighbour_means(cloud, fields[[1]]$coord, runtime())
  fields$model$input$weighting <- fit_weighting(fit)
  call <- utils::modifyList(fit$call, list(ncp = length(kept), negative = negative))
  name <- fit_method(fit)$name
  call[c("call", "method")] <- list(plain_call(match.call(), "spatial_axes"), name)
  new_axes(c(list(
    eig = eig, test = spatial_test(cloud, sum(axes$values), inertia, negative, permutations),
    svd = list(V = axes$vectors, sumvp = inertia), call = call
  ), fields), spatial_method(name))
}

# `name` is that of the method whose axes were turned.
spatial_method <- function(name) {
  views <- list(
    new_view(subject = "Rows", needs = c("ind", "row")),
    new_view(choix = "circle", subject = "Numeric variables", needs = "quanti.var"),
    new_view(choix = "moran", subject = "Rows against their neighbours", needs = c("ind", "row"))
  )
  method <- new_method(
    "spatial_axes", paste("Spatial axes of", if (name == "MCA") "an" else "a", name),
    views = list(graph = views, report = views),
    refit = new_refit(refusal = paste(
      "Neighbouring places are not independent draws, and a resample would have no map.",
      "The fit's own permutation test is in its field `test`."
    )),
    layout = new_result_layout(distances = FALSE)
  )
  method$sets$quali.var$placed <- "standard"
  if (name == "CA") {
    method[c("sets", "projector")] <- ca_method()[c("sets", "projector")]
    method$layout$naming <- "ca"
  }
  method
}

# The fit_cloud() with the `pairs` of neighbours, which may be `mutual`.
spatial_cloud <- function(fit, neighbours) {
  coord <- fit_rows(fit)$coord
  check_table_size(c(table = length(fit$model$centre)), what = "A spatial analysis")
  pairs <- given_pairs(
    neighbours, c(list(coord = coord, labels = rownames(coord)), given_lines(fit))
  )
  c(fit_cloud(fit), list(pairs = check_links(pairs, coord), mutual = !attr(pairs, "directed")))
}

check_links <- function(pairs, coord) {
  weights <- attr(pairs, "weights")
  if (!is.null(weights) && !all(is.finite(weights) & weights > 0)) {
    fail("neighbours", "The weights of {.arg neighbours} must be positive and finite.")
  }
  linked <- pairs[pairs[, 1] != pairs[, 2], if (attr(pairs, "directed")) 1 else 1:2]
  if (length(linked) == 0) fail("neighbours", "{.arg neighbours} links no two active rows.")
  alone <- which(tabulate(linked, nrow(coord)) == 0)
  if (length(alone) > 0) {
    inform("islands", "Row {some(rownames(coord)[alone])} has no neighbour.")
  }
  pairs
}

# The `chosen` columns. `unit` is what their covariances with a standardised axis are divided by.
spatial_columns <- function(axes, chosen, names, unit) {
  if (!any(chosen)) {
    return(NULL)
  }
  count <- ncol(axes$vectors)
  part <- function(x) with_names(x[chosen, , drop = FALSE], names[chosen], axis_names(count))
  standard <- scale_columns(axes$covariances, 1 / sqrt(axes$variances[seq_len(count)]))
  list(
    coord = part(divide(standard, unit)), contrib = part(100 * axes$vectors^2),
    loading = part(axes$vectors)
  )
}

spatial_rows <- function(fit, model, axes, cloud) {
  model$vectors <- axes$vectors
  own <- model$categories$role != "supplementary"
  model$categories <- if (any(own)) lapply(model$categories, `[`, own)
  names <- c(model$categories$name, model$blueprint$numbers)
  is_category <- seq_along(names) <= length(model$categories$name)
  ind <- project(
    cloud$rows, model, rownames(fit$ind$coord), axis_names(length(model$values)),
    sum(cloud$rows$weights %||% cloud$rows$size)
  )
  numbers <- spatial_columns(axes, !is_category, names, sqrt(axes$column_variances))
  list(
    ind = ind[c("coord", "contrib", "cos2")],
    quali.var = spatial_columns(
      axes, is_category & cloud$scale > 0, names, cloud$scale * cloud$centre
    ),
    quanti.var = if (!is.null(numbers)) c(numbers, list(cos2 = numbers$coord^2)), model = model
  )
}

spatial_table <- function(fit, model, axes, cloud) {
  model$standard <- axes$vectors * cloud$scale
  row <- place_rows(cloud$table, model)
  dimnames(row$coord)[1] <- dimnames(row$cos2)[1] <- list(rownames(fit$row$coord))
  row$contrib <- scale_columns(row$coord^2 * cloud$masses, 100 / model$values)
  model$categories <- NULL
  list(
    row = row[c("coord", "contrib", "cos2")], model = model,
    col = spatial_columns(axes, cloud$scale > 0, model$columns, cloud$scale * cloud$centre)
  )
}

spatial_test <- function(cloud, observed, inertia, negative, permutations) {
  if (permutations == 0) {
    return(NULL)
  }
  size <- length(cloud$masses)
  permuted <- numeric(permutations)
  cli::cli_progress_bar("Permutations", total = permutations)
  for (batch in batches(permutations, max(1, 2e7 %/% size))) {
    orders <- lapply(batch, function(i) sample.int(size))
    permuted[batch] <- core_spatial_inertias(cloud, orders, runtime("Permuting")) / inertia
    cli::cli_progress_update(length(batch))
  }
  statistic <- observed / inertia
  beyond <- (permuted - statistic) * if (negative) -1 else 1
  structure(class = "htest", list(
    statistic = c(`Moran's I` = statistic), parameter = c(permutations = permutations),
    p.value = (1 + sum(beyond > -1e-10)) / (1 + permutations),
    alternative = if (negative) "neighbours differ" else "neighbours are alike",
    method = "Permutation test of spatial structure", data.name = "the active rows",
    permuted = permuted
  ))
}
