# The axes of histories, laid out as the other fits are.

# Supplementary categories are scaled as the states are, so that both read alike on one map.
qha_method <- function() {
  new_method(
    "QHA", "Qualitative harmonic analysis",
    sets = c(individual_sets(), list(
      point_set("var", "category", placed = "standard", masses = "time"),
      supplementary_categories(c("coord", "cos2", "v.test", "eta2"), "standard"),
      supplementary_numbers(c("coord", "cos2"))
    )),
    views = list(
      graph = list(new_view(choix = "var"), new_view(choix = "scores")),
      report = list(
        new_view(subject = "States", note = "A line follows one state through time."),
        new_view(
          choix = "scores", subject = "Score functions",
          note = "An individual's coordinate is proportional to the mean score along their history."
        ),
        new_view(choix = "ind", subject = "Individuals", needs = "ind"), supplementary_circle_view()
      )
    ),
    projector = "history", refit = new_refit("histories", ceiling = 1),
    layout = new_result_layout(
      c("eig", "call", "ind", "var", "svd", "ind.sup", "quali.sup", "quanti.sup"),
      naming = "labels", indexed = FALSE
    )
  )
}

qha_of_histories <- function(histories, basis, layout, ncp, observed_only) {
  size <- length(histories$ids)
  intervals <- qha_intervals(basis$breaks, layout)
  functions <- basis_size(basis)
  check_qha_size(histories, functions, ncp)
  weights <- histories$weights
  if (basis$degree > 0 && !is.null(weights)) check_spline_weights(weights)
  extra <- if (!is.null(weights)) which(weights == 0)
  axes <- core_harmonic_axes(
    histories, basis, observed_only, solver_request(min(ncp, size, most_table_columns)),
    solver_runtime()
  )
  if (axes$dimension == 0) fail("no_data", "No state that can have a score occurs in the window.")
  check_converged(axes)
  check_linked(intervals[function_intervals(basis, axes$unlinked)])
  rank <- min(size - length(extra) - 1, harmonic_rank(axes, basis))
  if (rank < 1 || axes$inertia < 1e-10) {
    fail("no_data", "The active individuals' histories do not differ inside the window.")
  }
  kept <- seq_len(min(ncp, rank))
  model <- list(
    values = axes$values[kept], coefficients = axes$coefficients[, kept, drop = FALSE],
    inverse = axes$inverse, constant = axes$constant, basis = basis, layout = layout,
    histories = histories, rows = size - length(extra),
    blueprint = list(label_column = layout[["id"]])
  )
  if (length(axes$centre) > 0) {
    model[c("centre", "centre_distance2")] <- list(axes$centre[kept], axes$centre_distance2)
  }
  if (observed_only) model$observed_shares <- axes$observed_shares
  cells <- qha_cells(axes$mass, histories$states, intervals, basis$breaks, layout$clock)
  model$categories <- list(
    name = rownames(cells), variable = as.character(cells$interval),
    level = as.character(cells$state), rank = rep(NA_integer_, nrow(cells)),
    role = rep("active", nrow(cells))
  )
  occupied <- function(x) {
    with_names(x[axes$mass > 0, kept, drop = FALSE], rownames(cells), axis_names(length(kept)))
  }
  standard <- occupied(axes$mean)
  placed <- place_histories(histories, model, sum(weights %||% size))
  if (observed_only) {
    # Unobserved time draws people to the centre, so they vary less than the eigenvalues say.
    shrinkage <- unname(colSums(placed$contrib)) / 100
    model$values <- model$values * shrinkage
    placed$contrib <- scale_columns(placed$contrib, reciprocal(shrinkage))
    placed$standard <- scale_columns(placed$standard, reciprocal(sqrt(shrinkage)))
    axes$inertia <- max(axes$inertia, sum(axes$values))
  }
  part <- function(fields, rows) lapply(placed[fields], function(x) x[rows, , drop = FALSE])
  if (length(extra) > 0) {
    supplementary <- part(c("coord", "cos2"), extra)
    placed <- part(names(placed), -extra)
  }
  spectrum <- utils::head(axes$values, rank)
  fit <- new_axes(list(
    eig = eigenvalue_table(spectrum, axes$inertia), call = qha_call(model, cells, intervals, extra),
    ind = placed[c("coord", "contrib", "cos2")],
    var = cell_block(
      standard, 100 * occupied(axes$share), axes$distance2[axes$mass > 0], cells, spectrum[kept]
    ),
    svd = list(
      vs = sqrt(spectrum), U = placed$standard, V = unname(standard), sumvp = axes$inertia
    ),
    ind.sup = if (length(extra) > 0) supplementary, model = model
  ), qha_method())
  tell_of_unobserved(fit)
  fit
}

# Scores that are the same for every state tell nobody apart. Where the states have functions of
# their own, only the eigenvalues show how many such scores there are.
harmonic_rank <- function(axes, basis) {
  if (!is.null(basis[["block_width"]])) {
    return(sum(axes$values > 1e-10))
  }
  axes$dimension - (basis[["functions"]] %||% basis_size(basis))
}

# Everyone's spells, which are there as long as the individuals are.
fit_histories <- function(fit) {
  fit_rows(fit)
  fit$model$histories
}

# For each point of `var`: its `state` and `interval`, when that starts and ends, and its `mass`.
history_cells <- function(fit) fit$call$cells

ignores_unobserved <- function(fit) !is.null(fit$model[["observed_shares"]])

# Whether there is any unobserved time to ignore.
skips_time <- function(fit) {
  ignores_unobserved(fit) && paste0("time.", unobserved_state) %in% names(fit$call$X)
}

check_linked <- function(intervals) {
  if (length(intervals) > 0) {
    fail("unlinked", c(
      "Nobody is observed {if (anyDuplicated(intervals)) 'in' else 'in both of'}
       {some(unique(intervals))}, so unobserved time cannot be ignored.",
      i = "Narrow the {.arg window}, or use fewer {.arg breaks}.",
      i = "To count that time as a state, add {.code unobserved = \"state\"}."
    ))
  }
}

check_qha_size <- function(histories, functions, ncp) {
  states <- length(histories$states)
  check_qha_columns(states, functions)
  size <- length(histories$ids)
  check_cells(size, states + functions, "The table of individuals", "Use fewer {.arg breaks}.")
  check_axis_count(min(ncp, size, states * functions), size, states * functions)
}

# Splines share one metric per state, in which rounding would hide the lightest individuals.
check_spline_weights <- function(weights) {
  limits <- range(weights[weights > 0])
  if (limits[2] > 1e8 * limits[1]) {
    fail("weights", c(
      "The weights run from {format(limits[1])} to {format(limits[2])}; splines allow a ratio of
       1e8.",
      i = "Set negligible weights to 0, or use {.code basis = \"step\"}."
    ))
  }
}

qha_cells <- function(mass, states, intervals, breaks, clock) {
  occupied <- which(mass > 0)
  state <- (occupied - 1L) %/% length(intervals) + 1L
  interval <- (occupied - 1L) %% length(intervals) + 1L
  new_data_frame(list(
    state = without_unused_levels(new_factor(state, states)),
    interval = new_factor(interval, intervals),
    start = on_clock(breaks[interval], clock), end = on_clock(breaks[interval + 1], clock),
    mass = mass[occupied]
  ), length(occupied), make.unique(paste(states[state], intervals[interval])))
}

tell_of_unobserved <- function(fit) {
  time <- fit$call$X[[paste0("time.", unobserved_state)]]
  if (is.null(time)) {
    return(invisible())
  }
  if (length(fit$call[["ind.sup"]]) > 0) time <- time[-fit$call$ind.sup]
  rows <- new_rows(length(time), numbers = list(time), weights = fit$call$row.w)
  moments <- core_moments(rows, runtime())
  if (moments$mean == 0) {
    return(invisible())
  }
  span <- diff(range(fit$model$basis$breaks))
  rule <- if (ignores_unobserved(fit)) "is ignored" else "counts as the state \"unobserved\""
  inform("unobserved", c(
    "{format(100 * moments$mean / span, digits = 2)}% of the time in the window is not observed,
     and {rule}.",
    i = "See {.arg unobserved}, {.arg window} and {.arg absorbing} for other rules."
  ))
  sums <- core_centred_sums(rows, moments$mean, fit$svd$U, runtime())
  links <- abs(sums) / moments$weight / sqrt(max(moments$variance, (1e-6 * span)^2))
  axis <- match(TRUE, links > 0.7)
  if (!is.na(axis)) {
    warn("follow_up", c(
      "Axis {axis} mostly shows how long people were observed (correlation
       {format(links[axis], digits = 2)}).",
      i = if (ignores_unobserved(fit)) {
        "Being observed may depend on the states. See {.arg absorbing} and {.arg window}."
      } else {
        "If that is not of interest, leave {.code unobserved = \"state\"} out."
      }
    ))
  }
}

# Active individuals, for whom the `total` weight is given, also get `contrib` and `standard`.
place_histories <- function(histories, model, total = 0) {
  dimnames <- list(as.character(histories$ids), axis_names(length(model$values)))
  core_project_histories(histories, model, total, dimnames, runtime("Projecting"))
}

cell_block <- function(standard, contrib, distances, cells, values) {
  coord <- scale_columns(standard, sqrt(values))
  distances <- pmax(distances, rowSums(coord^2))
  # A state that holds everybody throughout an interval is at the centre.
  distances[distances < 1e-11] <- 0
  list(
    coord = coord, contrib = contrib, cos2 = divide(coord^2, distances),
    contrib.state = rowsum(contrib, cells$state), contrib.interval = rowsum(contrib, cells$interval)
  )
}

qha_call <- function(model, cells, intervals, extra) {
  histories <- model$histories
  summary <- core_summarise_histories(histories, model$basis, TRUE, runtime("Summarising"))
  visited <- vapply(summary$time, max, 0) > 0
  # Most data leave only the last state, "unobserved", unused, and their codes then stand.
  if (identical(which(!visited), length(visited))) {
    # A loop, because lapply() would copy every column.
    for (l in seq_along(intervals)) attr(summary$main[[l]], "levels") <- histories$states[visited]
  }
  columns <- c(summary$main, summary$time[visited])
  names(columns) <- make.unique(c(intervals, paste0("time.", histories$states[visited])))
  weights <- histories$weights %||% rep(1, model$rows)
  if (length(extra) > 0) weights <- weights[-extra]
  call <- list(
    X = new_data_frame(columns, length(histories$ids), histories$ids),
    marge.col = stats::setNames(cells$mass, rownames(cells)), ncp = length(model$values),
    row.w = weights, breaks = on_clock(model$basis$breaks, model$layout$clock),
    degree = model$basis$degree, cells = cells
  )
  if (length(extra) > 0) call$ind.sup <- extra
  call
}

#' @export
category_makers.correspond_qha <- function(fit) {
  parts <- fit$var$contrib.state / 100
  share <- drop(rowsum(fit$call$cells$mass, fit$call$cells$state))
  list(function(axis, name) {
    top <- rare_category(share, parts, axis)
    if (!is.null(top)) {
      state <- rownames(parts)[top]
      visitors <- rownames(fit$call$X)[fit$call$X[[paste0("time.", state)]] > 0]
      points_cause("state", state, share[top], parts[top, axis], name, visitors)
    }
  })
}
