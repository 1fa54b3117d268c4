#' Bootstrap of the axes
#'
#' Shows how far the categories, variables and eigenvalues of a fit would move in another sample,
#' and adds the test of [choose_axes()]. The result follows [set.seed()], and is the same for any
#' number of threads.
#'
#' @section Ellipses:
#' Each replicate draws the individuals, or the counts of a CA's table, with replacement.
#' The *total* bootstrap analyses it afresh, and turns its `ncp` axes by the rotation or reflection
#' that brings its active points closest to the fit's, weighted by their masses (Procrustes). The
#' ellipses then speak of the population's own map, turned in the same way. The *partial* bootstrap
#' places the replicate's categories on the fit's axes as supplementary points, so its ellipses take
#' those axes as given.
#'
#' With \eqn{C} the mean of \eqn{(z^* - z)(z^* - z)'} over the replicates \eqn{z^*} of a point
#' \eqn{z}, its ellipse is \eqn{(x - z)' C^{-1} (x - z) = q}, where \eqn{q} is the `level` quantile
#' of a chi-square with 2 degrees of freedom. A replicate that lacks a category does not count for
#' it. The total bootstrap covers close to `level` when the `ncp` axes exceed noise; aligning on
#' further axes makes the ellipses a little too small. The partial bootstrap's are clearly too small
#' in samples of a few hundred, because the axes were chosen to spread that very sample;
#' `vignette("survey")` has figures. Except in a CA and a QHA, supplementary categories get
#' ellipses too, and so do supplementary numbers if the method takes active ones.
#'
#' A replicate of an [MFA()] weighs each group again by its own first eigenvalue. A [JCA()] and a
#' [QHA()] have only the total bootstrap.
#'
#' @section Eigenvalues:
#' Sample eigenvalues are biased, because those that lie close push each other apart. On the scale
#' of \eqn{\sqrt{\lambda}}, an interval is the usual normal one, stretched on one side by twice the
#' bias that the replicates show. They come from fresh analyses for either `type`. An interval can
#' be a little wide for the first axis. It is too narrow, covering about 90%, for an eigenvalue
#' among several that are nearly tied, as those of noise are: no resampling can tell how close they
#' truly lie.
#'
#' @section Weights and counts:
#' Frequencies are repeated rows. Under sampling weights, rows are drawn with equal chances and keep
#' their weights. A survey design uses its own replicate weights, whatever `replicates` says, or
#' else Rao and Wu's bootstrap of its clusters. Each replicate is then post-stratified, raked or
#' calibrated as the design was, and a stratum of one cluster follows `survey.lonely.psu`. See
#' [correspond-weights]. A CA is redrawn with as many observations as its cells are worth, and the
#' weights of its table's rows are held fixed.
#'
#' @section Size limits:
#' A CA can have 10 million cells, and other fits 5,000 categories and numbers, supplementary ones
#' included.
#'
#' @param fit A result of [CA()] or [QHA()], or of [MCA()], [JCA()], [PCA()], [FAMD()] or [MFA()]
#'   with individuals.
#' @param replicates A whole number, at least 20: how many bootstrap samples to draw.
#' @param type `"total"` or `"partial"`.
#' @param ncp A whole number: on how many of the fit's axes the points get ellipses. Eigenvalues get
#'   intervals on all of them.
#' @param level A number between 0 and 1: the confidence level. The test's is `1 - level`.
#' @param permutations A whole number: as in [choose_axes()], but 0 leaves out the test.
#' @return A list of class `c("correspond_bootstrap_axes", "bootstrap_axes", "list")`:
#' * `intervals`: for each axis the `eigenvalue`, its `lower` and `upper` limits and its `p.value`.
#' * `choice`: the result of [choose_axes()]. `significant` is its `ncp`, and `noise` the chance
#'   level of the first axis that fails, or `NA` if other axes than the fit's were tested.
#' * The fit's blocks of categories and variables, such as `var`, or `row` and `col`: their
#'   `coord`, `contrib` and
#'   `cos2`, the standard errors `se`, and `covariance`, an array of points by axes by axes that
#'   holds \eqn{C}.
#' * `replicates`: the eigenvalues of each replicate. `permuted`: the first of each permutation.
#' * `eig`: as in the fit.
#'
#' `summary()` prints the intervals and the main points' standard errors, and returns those tables.
#' @seealso [plot.correspond_bootstrap_axes()].
#' @examples
#' set.seed(1)
#' fit <- CA(margin.table(HairEyeColor, 1:2), graph = FALSE)
#' stability <- bootstrap_axes(fit, replicates = 200)
#' stability
#' stability$row$se
#' @export
bootstrap_axes <- function(fit, replicates = 1000, type = c("total", "partial"), ncp = 2,
                           level = 0.95, permutations = NULL) {
  check_required()
  fit <- check_axes(fit)
  method <- fit_method(fit)
  refit <- method$refit
  if (!is.null(refit$refusal)) fail_unsupported("bootstrap_axes", refit$refusal)
  check_count(replicates, min = 20)
  type <- check_choice(type, c("total", "partial"))
  ncp <- min(check_count(ncp, infinite = TRUE), axis_count(fit))
  check_confidence(level)
  if (!is.null(permutations)) check_count(permutations, min = 0)
  check_cells(replicates, axis_count(fit), "The replicates' eigenvalues")
  if (type == "partial" && (refit$draws == "histories" || refit$solver == "joint")) {
    fail_unsupported("bootstrap_axes", paste("A", method$name, "has only the total bootstrap."))
  }
  new_sampler <- switch(refit$draws,
    rows = row_sampler, counts = table_sampler, histories = history_sampler
  )
  sampler <- new_sampler(fit, ncp, replicates)
  ceiling <- refit$ceiling
  check_cells(nrow(sampler$coord), ncp^2, "The covariances", "Ask for fewer axes with {.arg ncp}.")
  choice <- if (!isTRUE(permutations == 0)) choose_axes(fit, "auto", level, permutations)
  spread <- replicate_spread(sampler, type)
  df <- fit_weighting(fit)$design$df
  axes <- seq_len(axis_count(fit))
  intervals <- cbind(
    eigenvalue_intervals(axis_criteria(fit), spread$values, sampler$shares, level, df, ceiling),
    p.value = choice$axes$p.value[axes] %||% NA_real_
  )
  blocks <- Map(function(name, at) {
    bootstrap_block(fit[[name]], spread$covariance[at, , drop = FALSE], ncp)
  }, names(sampler$sets), sampler$sets)
  new_fit(c(
    list(eig = fit$eig, intervals = with_names(intervals, rownames(fit$eig)[axes])),
    list(significant = choice$ncp, noise = noise_level(choice), choice = choice), blocks,
    list(
      replicates = with_names(spread$values, NULL, axis_names(length(axes))),
      permuted = choice$permuted,
      call = list(
        method = method$name, type = type, level = level, ncp = ncp,
        scale.unit = length(refit$plain) == 0, size = sampler$size, df = df,
        row.sup = if (has_counts(fit)) supplementary_rows(fit),
        call = plain_call(match.call(), "bootstrap_axes")
      ),
      model = list(method = method, categories = fit$model[["categories"]], input = fit_input(fit))
    )
  ), "bootstrap_axes")
}

# The replicates' eigenvalues, and the points' mean products of deviations: one column per two axes.
replicate_spread <- function(sampler, type) {
  replicates <- length(sampler$shares)
  target <- sampler$coord
  values <- vector("list", replicates)
  products <- seen <- 0
  cli::cli_progress_bar("Bootstrap", total = replicates)
  for (batch in batches(replicates, sampler$batch)) {
    drawn <- sampler$draw(batch, type == "partial")
    values[batch] <- lapply(drawn, `[[`, "values")
    for (i in seq_along(batch)) {
      coord <- drawn[[i]]$coord
      present <- drawn[[i]]$present
      share <- sampler$shares[batch[i]]
      if (type == "total") coord <- procrustes(coord, target, sampler$mass * present)
      products <- products + share * core_deviation_products(coord, target, present, runtime())
      seen <- seen + share * present
    }
    cli::cli_progress_update(length(batch))
  }
  list(values = do.call(rbind, values), covariance = divide(products, seen / sum(sampler$shares)))
}

# `x`, rotated or reflected to lie closest to `target`.
procrustes <- function(x, target, weights) {
  parts <- La.svd(crossprod(x, target * weights))
  x %*% (parts$u %*% parts$vt)
}

bootstrap_block <- function(block, products, ncp) {
  block <- block[intersect(c("coord", "contrib", "cos2"), names(block))]
  block <- lapply(block, function(x) x[, seq_len(ncp), drop = FALSE])
  names <- dimnames(block$coord)
  variances <- products[, seq(1, ncp^2, by = ncp + 1), drop = FALSE]
  c(block, list(
    se = `dimnames<-`(sqrt(variances), names),
    covariance = array(products, c(nrow(products), ncp, ncp), names[c(1, 2, 2)])
  ))
}

# Eigenvalues that lie close push each other apart, and replicates show only about half of that
# bias, since they start from values that are apart already.
eigenvalue_intervals <- function(values, replicates, shares, level, df = NULL, ceiling = 1) {
  deviations <- t(sqrt(replicates)) - sqrt(values)
  bias <- c(deviations %*% shares)
  errors <- sqrt(c((deviations - rowMeans(deviations))^2 %*% shares))
  margin <- errors * stats::qt((1 + level) / 2, min(df, length(shares) - 1))
  limit <- function(shift) pmin(pmax(sqrt(values) + shift, 0), ceiling)^2
  cbind(
    eigenvalue = values, lower = limit(-2 * pmax(bias, 0) - margin),
    upper = limit(-2 * pmin(bias, 0) + margin)
  )
}

# The one level that parts the axes that beat chance from the others.
noise_level <- function(choice) {
  if (is.null(choice)) {
    return(NULL)
  }
  if (!identical(choice$call$tested, "fit")) {
    return(NA_real_)
  }
  choice$axes$chance[min(choice$ncp + 1, nrow(choice$axes))]
}

# How a result of bootstrap_axes() was made: its `type`, `level` and sample `size`, the `df` of a
# survey design or else Inf, and whether its numbers are `standardised`.
bootstrap_settings <- function(x) {
  call <- x$call
  list(
    type = call$type, level = call$level, size = call$size, df = call[["df"]] %||% Inf,
    standardised = !isFALSE(call[["scale.unit"]])
  )
}
