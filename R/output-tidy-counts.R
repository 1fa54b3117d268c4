# How many observations stand behind the points of a fit.

# The count of each point of a block, or NULL if it has none. Sampling weights count no one twice.
point_counts <- function(fit, name) {
  if (inherits(fit, "correspond_slim")) {
    return(fit$model$slim$counts[[name]])
  }
  call <- fit$call
  if (name %in% c("row", "col")) {
    mass <- if (name == "row") call$marge.row else fit$model$centre
    return(if (length(mass) == block_size(fit, name)) unname(mass) * call$N)
  }
  weighted <- !is.null(fit_weights(fit)) && !is_sampled(stated_weighting(fit))
  if (name == "ind") {
    return(if (weighted) unname(row_weights(fit)))
  }
  if (name %in% c(category_set(fit), "quali.sup", "quali.var.sup") && !inherits(fit, "QHA")) {
    category_counts_of(fit, weighted)[category_places(fit, name)]
  }
}

# For each row of category_index(). From counts, only an MCA's active categories have one.
category_counts_of <- function(fit, weighted = !is.null(fit_weights(fit))) {
  index <- category_index(fit)
  data <- fit_data(fit)
  counts <- rep(NA_real_, nrow(index))
  if (!is.data.frame(data) || nrow(data) == 0) {
    questions <- fit$model[["questions"]]
    shares <- fit$model$centre
    if (!is.null(questions)) counts[seq_along(shares)] <- shares * fit$call$N / questions
    return(counts)
  }
  factors <- Filter(is.factor, unclass(data)[intersect(index$variable, names(data))])
  extra <- supplementary_rows(fit)
  if (length(extra) > 0) factors <- take_rows(factors, -extra)
  weights <- if (weighted) as.double(row_weights(fit))
  tallies <- core_tally(new_rows(nrow(data) - length(extra), factors, weights = weights), runtime())
  for (j in seq_along(factors)) {
    own <- index$variable == names(factors)[j]
    if (sum(own) == nlevels(factors[[j]])) counts[own] <- tallies[[j]][-1]
  }
  counts
}
