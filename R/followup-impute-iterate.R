# The iteration of impute_mca() and its cross-validation. The answers given are counted once; each
# iteration then reads only the rows that have gaps, and the indicator matrix is never built.

# The `rows` that have missing answers, and the `starts` of their memberships.
find_gaps <- function(rows) {
  found <- core_find_gaps(rows, runtime())
  at <- found$row
  list(
    starts = found$starts,
    rows = new_rows(length(at), take_rows(rows$factors, at), weights = rows$weights[at])
  )
}

# Without axes, every gap gets the `centre`. See Reconstruction in src/core/resample/gaps.h.
centre_model <- function(centre) {
  no_axes <- matrix(0, 0, length(centre))
  list(centre = centre, scoring = no_axes, loadings = no_axes, bounded = FALSE)
}

# Starts the memberships at the model's centre and iterates. `refit` gives the next model from the
# memberships' cross-products, or NULL to give up.
iterate_gaps <- function(gaps, model, control, refit) {
  settings <- runtime("Imputing")
  step <- core_fill_gaps(gaps, numeric(max(gaps$starts)), centre_model(model$centre), settings)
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
    memberships = step$memberships, model = model, iterations = iteration,
    converged = step$change <= control$threshold
  )
}

# `rows` is as imputation_rows() makes it.
impute_rows <- function(rows, ncp, control, gaps = find_gaps(rows)) {
  given <- core_cross_products(rows, numeric(), runtime("Counting"))
  counts <- relist_like(diag(given), lapply(rows$factors, attr, "levels"))
  start <- centre_model(flatten(lapply(counts, function(x) x / sum(x))))
  iterate <- function(bounded) {
    iterate_gaps(gaps, start, control, function(products) {
      if (ncp == 0) {
        return(start)
      }
      request <- solver_request(ncp + 1)
      axes <- core_shrunk_axes(given, products, rows, control$ridge, request, runtime("Imputing"))
      if (!is.null(axes)) c(check_converged(axes)[1:3], bounded = bounded)
    })
  }
  filled <- iterate(FALSE)
  filled %||% iterate(TRUE)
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
    errors <- errors + vapply(candidates, function(ncp) {
      memberships <- impute_rows(masked, ncp, control, gaps)$memberships
      core_hidden_error(masked, rows, memberships, runtime())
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
