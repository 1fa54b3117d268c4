# The iteration of impute_mca() and its cross-validation. The answers given are counted once; each
# iteration then reads only the rows that have gaps, and the indicator matrix is never built.

# The missing answers, row after row: their `row`, `variable` and number of levels (`width`). `rows`
# holds the rows that have any, and `starts` where their memberships begin.
find_gaps <- function(rows) {
  missing <- lapply(rows$factors, function(x) which(is.na(unclass(x))))
  row <- flatten(missing)
  sorting <- order(row, method = "radix")
  row <- row[sorting]
  variable <- rep(seq_along(missing), lengths(missing))[sorting]
  widths <- unname(level_counts(rows))
  width <- widths[variable]
  last <- row != c(row[-1], 0L)
  list(
    row = row, variable = variable, width = width, size = rows$size,
    first = (cumsum(widths) - widths)[variable], starts = c(0, cumsum(as.double(width))[last]),
    rows = new_rows(
      sum(last), take_rows(rows$factors, row[last]), weights = rows$weights[row[last]]
    )
  )
}

# The memberships' places in the indicator matrix.
gap_cells <- function(gaps) {
  sequence(gaps$width, gaps$first) * gaps$size + rep(gaps$row, gaps$width)
}

# `vectors` are axes of the indicators times `scale`; see Reconstruction in src/core/resample/gaps.h.
gap_model <- function(centre, bounded, scale = 1, vectors = matrix(0, length(centre), 0),
                      shrinkage = numeric()) {
  list(
    centre = centre, scoring = t(vectors * scale), loadings = t(vectors / scale) * shrinkage,
    bounded = bounded
  )
}

# Starts the memberships at the model's centre and iterates. `refit` gives the next model from the
# memberships' cross-products, or NULL to give up.
settle_gaps <- function(gaps, model, control, refit) {
  settings <- runtime("Imputing")
  start <- gap_model(model$centre, FALSE)
  step <- core_fill_gaps(gaps, numeric(sum(gaps$width)), start, settings)
  cli::cli_progress_bar("Imputing", total = NA)
  for (iteration in seq_len(control$maxiter)) {
    model <- refit(step$products)
    if (is.null(model)) {
      return(NULL)
    }
    step <- core_fill_gaps(gaps, step$memberships, model, settings)
    if (step$change <= control$threshold) break
    cli::cli_progress_update()
  }
  list(
    gaps = gaps, memberships = step$memberships, model = model, iterations = iteration,
    converged = step$change <= control$threshold
  )
}

# `rows` is as imputation_rows() makes it.
impute_rows <- function(rows, ncp, control, gaps = find_gaps(rows)) {
  given <- core_cross_products(rows, numeric(), runtime("Counting"))
  counts <- relist_like(diag(given), lapply(rows$factors, attr, "levels"))
  start <- gap_model(flatten(lapply(counts, function(x) x / sum(x))), FALSE)
  settle <- function(bounded) {
    settle_gaps(gaps, start, control, function(products) {
      products <- (given + products) / rows$total
      if (ncp == 0) start else shrunk_axes(products, rows, ncp, control, bounded)
    })
  }
  filled <- settle(FALSE)
  filled %||% settle(TRUE)
}

# From the mean cross-products of the completed table. NULL if a category has lost all its weight.
shrunk_axes <- function(products, rows, ncp, control, bounded) {
  questions <- length(rows$factors)
  share <- rowSums(products) / questions
  if (!all(is.finite(share) & share > 0)) {
    return(NULL)
  }
  # Not tcrossprod(): a threaded BLAS would compete with the core's threads at every iteration.
  covariance <- products - share * rep(share, each = length(share))
  scale <- 1 / sqrt(questions * share)
  axes <- check_converged(
    core_covariance_axes(covariance, scale, solver_request(ncp + 1), runtime("Finding the axes"))
  )
  values <- axes$values[seq_len(ncp)]
  remaining <- max(0, sum(diag(covariance) * scale^2) - sum(values)) / (rows$rank - ncp)
  noise <- min(control$ridge * remaining, axes$values[ncp + 1])
  vectors <- axes$vectors[, seq_len(ncp), drop = FALSE]
  gap_model(share, bounded, scale, vectors, divide(values - noise, values))
}

# The mean squared error of hidden answers, for each of the `candidates` for ncp.
validate_imputation <- function(rows, candidates, folds, control) {
  weights <- rows$weights %||% rep(1, rows$size)
  groups <- lapply(rows$factors, answer_folds, weights > 0, folds)
  hidden_weight <- sum(vapply(groups, function(fold) sum(weights[fold > 0]), 0))
  if (hidden_weight == 0) fail("no_data", "Cross-validation needs a category with two answers.")
  control$threshold <- max(control$threshold, 1e-3)
  errors <- numeric(length(candidates))
  cli::cli_progress_bar("Cross-validating", total = NA)
  for (fold in setdiff(sort(unique(flatten(groups))), 0)) {
    masked <- rows
    masked$factors <- Map(function(x, group) replace(x, group == fold, NA), rows$factors, groups)
    gaps <- find_gaps(masked)
    truth <- hidden_truth(rows, gaps)
    weight <- rep(weights[gaps$row], gaps$width)
    errors <- errors + vapply(candidates, function(ncp) {
      sum(weight * (impute_rows(masked, ncp, control, gaps)$memberships - truth)^2, na.rm = TRUE)
    }, 0)
    cli::cli_progress_update()
  }
  stats::setNames(errors / hidden_weight, candidates)
}

# A fold for each answer; 0 for those never hidden, so that no fold empties a category.
answer_folds <- function(x, active, folds) {
  given <- which(active & !is.na(x))
  given <- given[sample.int(length(given))]
  given <- given[duplicated(.subset(x, given))]
  replace(integer(length(x)), given, (seq_along(given) + sample.int(folds, 1)) %% folds + 1)
}

# The indicators that the memberships of `gaps` should be; NA where the answer is really missing.
hidden_truth <- function(rows, gaps) {
  codes <- flatten(lapply(rows$factors, as.integer))[(gaps$variable - 1) * rows$size + gaps$row]
  sequence(gaps$width) == rep(codes, gaps$width)
}
