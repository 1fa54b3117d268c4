#' Bootstrap and permutation test of the axes
#'
#' Shows how far the categories, variables and eigenvalues of a fit would move in another sample,
#' and how many axes stand out from noise. The result follows [set.seed()], and is the same for any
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
#' @section The permutation test:
#' Each permutation shuffles every variable separately, or draws a table with the margins
#' of a CA's. An axis's p-value is the share of permutations, the data counted as one, whose *first*
#' eigenvalue is at least the axis's. Later axes thus face the same bar as the first, which makes
#' the test cautious but needs no correction for their number. A QHA has no such test: people stay
#' in their states, so its intervals are never independent.
#'
#' In an MFA the variables of a group are shuffled together, so the test asks whether an axis is
#' shared between groups. For a JCA it is the test of the MCA's axes, from which the joint fit
#' starts, and `noise` is `NA`.
#'
#' Imputed answers were made to agree with the others. For an MCA of a `tab.disj` the test is
#' therefore of the answers given, as with `na.method = "Average"`, and `noise` is `NA`.
#'
#' @section Weights and counts:
#' Frequencies are repeated rows. Under sampling weights, rows are drawn with equal chances and keep
#' their weights. A survey design uses its own replicate weights, whatever `replicates` says, or
#' else Rao and Wu's bootstrap of its clusters. Its test does not shuffle: it draws the associations
#' between variables from a normal law with mean 0 and the replicates' covariance. See
#' [correspond-weights]. The cells of a CA must count independent observations; its row weights are
#' held fixed.
#'
#' @section Size limits:
#' A CA can have 10 million cells, and other fits 5,000 categories and numbers, supplementary ones
#' included. The permutation test can take a sample of 50 million; with frequencies, also no more
#' than 250 million answers.
#'
#' @param fit A result of [CA()] or [QHA()], or of [MCA()], [JCA()], [PCA()], [FAMD()] or [MFA()]
#'   with individuals.
#' @param replicates A whole number, at least 20: how many bootstrap samples to draw.
#' @param type `"total"` or `"partial"`.
#' @param ncp A whole number: on how many of the fit's axes the points get ellipses. Eigenvalues get
#'   intervals on all of them.
#' @param level A number between 0 and 1: the confidence level. The test's is `1 - level`.
#' @param permutations A whole number; 0 leaves out the test.
#' @return A list of class `c("correspond_bootstrap_axes", "bootstrap_axes", "list")`:
#' * `intervals`: for each axis the `eigenvalue`, its `lower` and `upper` limits and its `p.value`.
#' * `significant`: how many of all the fit's eigenvalues exceed noise, and `noise`, the value that
#'   they must exceed.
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
                           level = 0.95, permutations = 199) {
  check_required()
  fit <- check_axes(fit)
  method <- fit_method(fit)
  refit <- method$refit
  if (!is.null(refit$refusal)) fail_unsupported("bootstrap_axes", refit$refusal)
  check_count(replicates, min = 20)
  type <- check_choice(type, c("total", "partial"))
  ncp <- min(check_count(ncp, infinite = TRUE), axis_count(fit))
  if (!is_number(level) || level <= 0 || level >= 1) {
    fail_argument("level", "a number between 0 and 1", level)
  }
  check_count(permutations, min = 0)
  check_cells(permutations, 1, "The permutations' eigenvalues")
  check_cells(replicates, axis_count(fit), "The replicates' eigenvalues")
  if (type == "partial" && (refit$draws == "histories" || refit$solver == "joint")) {
    fail_unsupported("bootstrap_axes", paste("A", method$name, "has only the total bootstrap."))
  }
  if (refit$draws == "histories") {
    if (!missing(permutations) && permutations > 0) {
      warn("unused_argument", "A {method$name} has no permutation test.")
    }
    permutations <- 0
  }
  new_sampler <- switch(refit$draws,
    rows = row_sampler, counts = table_sampler, histories = history_sampler
  )
  sampler <- new_sampler(fit, ncp, replicates)
  ceiling <- refit$ceiling
  check_cells(nrow(sampler$coord), ncp^2, "The covariances", "Ask for fewer axes with {.arg ncp}.")
  permuted <- permuted_eigenvalues(sampler, permutations)
  spread <- replicate_spread(sampler, type)
  test <- noise_test(sampler$tested %||% fit$eig[, 1], permuted, level, ceiling)
  if (!is.null(sampler$tested) && permutations > 0) test$noise <- NA_real_
  df <- fit_weighting(fit)$design$df
  axes <- seq_len(axis_count(fit))
  intervals <- cbind(
    eigenvalue_intervals(axis_criteria(fit), spread$values, sampler$shares, level, df, ceiling),
    p.value = test$p.value[axes]
  )
  blocks <- Map(function(name, at) {
    bootstrap_block(fit[[name]], spread$covariance[at, , drop = FALSE], ncp)
  }, names(sampler$sets), sampler$sets)
  new_fit(c(
    list(eig = fit$eig, intervals = with_names(intervals, rownames(fit$eig)[axes])),
    test[c("significant", "noise")], blocks,
    list(
      replicates = with_names(spread$values, NULL, axis_names(length(axes))), permuted = permuted,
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

permuted_eigenvalues <- function(sampler, permutations) {
  if (permutations == 0) {
    return(NULL)
  }
  if (sampler$size > most_permuted) {
    fail("too_large", c(
      "The permutation test can shuffle {big_number(most_permuted)} observations, and the weights or
       counts add up to {big_number(sampler$size)}.",
      i = "Set {.code permutations = 0}, or for survey weights {.code weight.type = \"sampling\"}."
    ))
  }
  shuffle <- sampler$shuffler()
  permuted <- numeric(permutations)
  cli::cli_progress_bar("Permutations", total = permutations)
  for (batch in batches(permutations, sampler$batch)) {
    permuted[batch] <- shuffle(length(batch))
    cli::cli_progress_update(length(batch))
  }
  permuted
}

most_permuted <- 5e7

noise_test <- function(values, permuted, level, ceiling = 1) {
  if (is.null(permuted)) {
    return(list(p.value = rep(NA_real_, length(values)), significant = NULL, noise = NULL))
  }
  # A small table gives exact ties, which rounding must not break.
  beaten_by <- vapply(values, function(value) sum(permuted >= value * (1 - 1e-9)), 0)
  allowed <- floor((1 - level) * (length(permuted) + 1) + 1e-9)
  if (allowed == 0) {
    warn(
      "few_permutations",
      c(
        "{counted(length(permuted), 'permutation')} cannot reach p = {1 - level}.",
        i = "No axis can then be found to exceed noise: raise {.arg permutations}."
      )
    )
  }
  list(
    p.value = (1 + beaten_by) / (1 + length(permuted)), significant = sum(beaten_by < allowed),
    noise = c(ceiling, sort(permuted, decreasing = TRUE))[min(allowed, length(permuted)) + 1]
  )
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
