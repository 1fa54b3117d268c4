# The shares of the clusters in two waves of a survey, and the test that they are the same.

# One wave, by cluster:
#   rows, weights  the number of rows and their total weight
#   size           the effective sample size, from the weights alone
#   excess         how much more the shares vary than in a simple random sample of that size
#   df             the degrees of freedom of a design's variances
# `squares` are the sums of the squared weights if these are no frequencies, and `covariance` is
# that of the shares under a design.
new_wave <- function(rows, weights, squares = NULL, covariance = NULL, df = Inf) {
  total <- sum(weights)
  shares <- weights / total
  size <- if (is.null(squares)) total else total^2 / sum(squares)
  if (is.null(covariance) && !is.null(squares)) {
    offsets <- diag(length(shares)) - shares
    covariance <- offsets %*% (squares * t(offsets)) / total^2
  }
  list(
    rows = rows, weights = weights, size = size, df = df,
    excess = if (is.null(covariance)) 0 else covariance - multinomial_covariance(shares) / size
  )
}

multinomial_covariance <- function(shares) diag(shares, length(shares)) - tcrossprod(shares)

# The wave of rows that are in memory. `cluster` is a factor.
wave_of_rows <- function(cluster, weights = NULL, weighting = NULL) {
  weights <- weights %||% rep(1, length(cluster))
  by_cluster <- function(x) vapply(split(x, cluster), sum, 0, USE.NAMES = FALSE)
  design <- weighting[["design"]]
  covariance <- if (!is.null(design)) {
    members <- outer(as.integer(cluster), seq_len(nlevels(cluster)), "==")
    shares <- by_cluster(weights) / sum(weights)
    design_covariance(design, members - rep(shares, each = nrow(members)))
  }
  new_wave(
    tabulate(cluster, nlevels(cluster)), by_cluster(weights),
    if (is_sampled(weighting)) by_cluster(weights^2), covariance, design$df %||% Inf
  )
}

# The rows that were clustered. They go to their nearest centre as the second wave's will, or a
# cut that was not consolidated would differ from itself.
first_wave <- function(x) {
  cells <- x$call$t[["cells"]]
  if (!is.null(cells)) {
    return(new_wave(x$clusters$size, x$clusters$weight, cells[["squares"]]))
  }
  fit <- x$call$t$res
  points <- fit_points(fit, x$call$cluster.CA)
  nearest <- core_nearest(points$coord, x$centres, runtime())$nearest
  # The lines of a table are observations, whatever their totals.
  if (has_counts(fit)) points[c("weights", "weighting")] <- NULL
  wave_of_rows(new_factor(nearest, rownames(x$centres)), points[["weights"]], points[["weighting"]])
}

second_wave <- function(x, newdata, row.w, weight.type) {
  fit <- x$call$t$res
  if (is_lazy(newdata)) {
    return(lazy_wave(x, newdata, row.w, weight.type))
  }
  design <- if (is_design(newdata)) newdata
  if (!is.null(design)) {
    row.w <- design_weights(design, row.w, weight.type)
    newdata <- design_variables(design, "newdata")
  }
  cluster <- stats::predict(x, newdata)$cluster
  weights <- wave_weights(fit, newdata, row.w, length(cluster))
  counted <- (weights %||% 1) > 0 & !seq_along(cluster) %in% uncounted_rows(fit, newdata)
  if (!any(counted)) fail("no_data", "{.arg newdata} has no row with answers and a weight.")
  weights <- weights[counted]
  weighting <- if (!is.null(design)) {
    c(new_weighting("sampling", weights), list(design = kept_design(design, which(counted))))
  } else if (!is.null(weights)) {
    log <- new_log()
    log$weight.type <- kept_weight_type(fit, weight.type)
    on.exit(announce(log))
    frame_weighting(list(log = log), weights)
  }
  wave_of_rows(cluster[counted], weights, weighting)
}

# The weights of the `size` rows of `newdata`, or NULL if they have none.
wave_weights <- function(fit, newdata, row.w, size) {
  columns <- as_utf8(as.character(colnames(newdata)))
  row.w <- row.w %||% if (any(columns %in% fit_input(fit)$weighting$column)) {
    fit_input(fit)$weighting$column
  }
  # Weighted shares would differ from unweighted ones even if nothing had changed.
  if (is.null(row.w) && any(fit_input(fit)$weighting$type == weight_types)) {
    fail_lacking_weights("newdata")
  }
  if (is_name(row.w)) row.w <- newdata[, check_selection(row.w, columns), drop = TRUE]
  if (!is_unweighted(row.w)) check_weights(row.w, size)
}

# The rows of `newdata` that the fit would have left out: blank ones and totals.
uncounted_rows <- function(fit, newdata) {
  blueprint <- fit[["model"]][["blueprint"]]
  if (!is.data.frame(newdata) || is.null(blueprint)) {
    return(NULL)
  }
  variables <- c(names(blueprint$levels), blueprint$numbers, fit$model$categories$variable)
  required <- intersect(names(newdata), required_columns(fit_input(fit), variables))
  union(
    blank_rows(unclass(newdata)[required]),
    filtered_rows(newdata, total_filters(blueprint, names(newdata)))
  )
}

lazy_wave <- function(x, newdata, row.w, weight.type) {
  route <- getOption("correspond.route", "auto")
  rows <- rows_to_cluster(x$call$t$res, newdata, row.w, weight.type, route)
  if (rows$lacks_weights) fail_lacking_weights("newdata")
  centres <- with_names(x$centres, seq_len(nrow(x$centres)))
  totals <- cluster_totals(count_by_cluster(rows, centres, FALSE)$axes, rownames(centres))
  new_wave(totals$size, totals$weight, totals$squares)
}

# Tests that two independent waves have the same shares: Pearson's chi-square at their effective
# sizes, with Rao and Scott's second-order correction. Gives that `test`, and for each cluster the
# `p.values` of its own change, adjusted by Holm's method.
compare_waves <- function(first, second) {
  shares <- cbind(prop.table(first$weights), prop.table(second$weights))
  sizes <- c(first$size, second$size)
  pooled <- drop(shares %*% sizes) / sum(sizes)
  change <- shares[, 2] - shares[, 1]
  parts <- lapply(list(first, second), function(wave) {
    multinomial_covariance(pooled) / wave$size + wave$excess
  })
  covariance <- parts[[1]] + parts[[2]]

  used <- pooled > 0
  df <- sum(used) - 1
  effects <- covariance[used, used] / sqrt(tcrossprod(pooled[used]))
  statistic <- df * sum(change[used]^2 / pooled[used]) / sum(diag(effects))
  spread <- sum(diag(effects))^2 / sum(effects^2) / df
  # The waves' degrees of freedom combine as in Welch's test.
  variances <- vapply(parts, function(part) sum(diag(part)), 0)
  design_df <- sum(variances)^2 / sum(variances^2 / c(first$df, second$df))
  log_p <- f_test(statistic / df, df, df * design_df, spread)$log_p
  each <- f_test(divide(change^2, diag(covariance)), 1, design_df)$log_p
  list(
    test = data.frame(statistic = statistic * spread, df = df * spread, p.value = exp(log_p)),
    # Two clusters change by the same amount, which is one test.
    p.values = if (df == 1) exp(each) else stats::p.adjust(exp(each), "holm")
  )
}
