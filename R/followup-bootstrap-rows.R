# The sampler of a fit whose rows are drawn, laid out as in followup-bootstrap-samplers.R.

row_sampler <- function(fit, ncp, replicates = 1) {
  fit_rows(fit)
  if (!is.null(fit$model$fuzzy)) {
    warn(
      "imputed", "Imputed answers are resampled as if they were observed: precision is overstated."
    )
  }
  active <- training_rows(fit)
  weighting <- fit_weighting(fit)
  repeated <- is_repeated(active$weights, weighting)
  design <- if (!is.null(weighting$design)) design_replicates(weighting$design, replicates)
  rows <- with_supplementary_columns(active, fit)
  check_table_size(column_widths(rows))
  weights <- column_weights(fit, active)
  model <- resampled_model(fit, weights, active, rows)
  points <- resampled_points(fit, model, rows)
  is_joint <- fit_method(fit)$refit$solver == "joint"
  analyse <- if (is_joint) joint_replicates else row_replicates
  draw <- function(batch, partial) {
    tables <- if (is.null(design)) {
      redrawn_tables(rows, repeated, length(batch))
    } else {
      replicate_tables(rows, design$factors[, batch, drop = FALSE])
    }
    analyse(tables, model, axis_count(fit), flatten(points), ncp, partial)
  }
  columns <- length(model$kinds)
  size <- if (repeated) sum(active$weights) else active$size
  steps <- replicate_steps(size, length(column_widths(rows)), columns, axis_count(fit))
  coord <- do.call(rbind, lapply(unclass(fit)[names(points)], `[[`, "coord"))
  list(
    coord = unname(coord[, seq_len(ncp), drop = FALSE]),
    mass = alignment_masses(model, flatten(points), ncp),
    sets = relist_like(seq_len(nrow(coord)), points),
    size = size, batch = batch_size(columns^2, steps), draw = draw,
    shares = design$shares %||% rep(1 / replicates, replicates)
  )
}

# Which categories of a fit's index are those of active variables.
is_analysed_category <- function(fit) {
  category_index(fit)$variable %in% names(fit$model$blueprint$levels)
}

# The supplementary numbers that get ellipses. A method for categories alone gives them none.
resampled_extra_numbers <- function(fit) {
  is_active_number <- function(set) set$kind == "number" && set$role == "active"
  if (any(vapply(fit_method(fit)$sets, is_active_number, NA))) {
    flatten(lapply(point_sets(fit, "number", "supplementary"), function(field) {
      rownames(fit[[field]]$coord)
    }))
  }
}

with_supplementary_columns <- function(rows, fit) {
  columns <- function(names) {
    extra <- supplementary_rows(fit)
    columns <- unclass(fit_data(fit))[names]
    if (length(extra) > 0) take_rows(columns, -extra) else columns
  }
  factors <- unique(category_index(fit)$variable[!is_analysed_category(fit)])
  rows$factors <- c(rows$factors, columns(factors))
  rows$numbers <- c(rows$numbers, columns(resampled_extra_numbers(fit)))
  rows
}

# The values of ColumnKind in src/core/resample/replicates.h, counted from 1.
resampled_kinds <- c(category = 1L, standardised = 2L, plain = 3L)

number_kinds <- function(fit, names) {
  plain <- fit_method(fit)$refit$plain
  is_plain <- isTRUE(plain) | as.character(names) %in% plain
  unname(resampled_kinds[ifelse(is_plain, "plain", "standardised")])
}

# What the fit multiplies each of the `active` columns by, once that is standardised. A replicate
# standardises its own columns, and keeps these weights.
column_weights <- function(fit, active) {
  model <- fit$model
  numbers <- model$blueprint$numbers
  spreads <- if (length(numbers) > 0) {
    moments <- core_moments(active, runtime())
    total <- sum(active$weights %||% active$size)
    utils::tail(sqrt(moments$variance * moments$weight / total), length(numbers))
  }
  spreads[number_kinds(fit, numbers) == resampled_kinds[["plain"]]] <- 1
  shares <- model$centre[seq_len(length(model$centre) - length(numbers))]
  unname(model$scale * c(sqrt(shares), spreads))
}

# How to analyse again the `active` columns among those of `rows`; see RowFit in
# src/core/resample/replicates.h. The core puts factors before numbers, and an imputed category is
# held as a number.
resampled_model <- function(fit, weights, active, rows = active) {
  model <- fit$model
  refit <- fit_method(fit)$refit
  categories <- sum(level_counts(rows))
  own <- c(seq_len(sum(level_counts(active))), categories + seq_along(active$numbers))
  extra <- utils::tail(names(rows$numbers), length(rows$numbers) - length(active$numbers))
  numbers <- number_kinds(fit, c(model$blueprint$numbers, extra))
  columns <- categories + length(rows$numbers)
  c(model[c("centre", "scale", "vectors", "values")], list(
    active = as.integer(own), weights = weights,
    kinds = c(rep(resampled_kinds[["category"]], columns - length(numbers)), numbers),
    mean_points = set_of(fit, "quali.sup")$placed == "mean", squared = refit$squared,
    groups = if (refit$solver == "grouped") model$groups, levels = model$blueprint$levels
  ))
}

# The columns of `rows` that get ellipses, by the field of the fit that shows them.
resampled_points <- function(fit, model, rows) {
  is_analysed <- is_analysed_category(fit)
  categories <- integer(length(is_analysed))
  categories[is_analysed] <- model$active[seq_len(sum(is_analysed))]
  categories[!is_analysed] <- without(seq_len(sum(level_counts(rows))), model$active)
  numbers <- which(model$kinds != resampled_kinds[["category"]])
  names(numbers) <- c(fit$model$blueprint$numbers, resampled_extra_numbers(fit))
  fields <- point_sets(fit, c("category", "number"), c("active", "supplementary"))
  without_empty(lapply(stats::setNames(nm = fields), function(field) {
    if (set_of(fit, field)$kind == "category") {
      return(categories[category_places(fit, field)])
    }
    unname(numbers[intersect(rownames(fit[[field]]$coord), names(numbers))])
  }))
}

# Only active points take part in the alignment. Mean points are stretched by the axes' spread, and
# must not outweigh correlations for that.
alignment_masses <- function(model, points, ncp) {
  at <- match(points, model$active)
  is_category <- model$kinds == resampled_kinds[["category"]]
  stretch <- if (all(is_category[model$active])) 1 else mean(model$values[seq_len(ncp)])
  masses <- model$weights[at]^2 * ifelse(is_category[points], model$centre[at] / stretch, 1)
  replace(masses, is.na(at), 0)
}
