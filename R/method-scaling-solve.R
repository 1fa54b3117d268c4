# From plans to the best transformations: the table, the starts and the runs of the core.

# What core_scale() reads. Variables with too many scores for a table are `long`; with any of them
# the iterations run on the rows, and `covariance` covers the others, which lie at `tabled`.
scaling_problem <- function(plans, data, covariance = NULL) {
  sizes <- vapply(plans, function(plan) length(plan$centre), 1L)
  is_factor <- vapply(plans, function(plan) is.null(plan$numbers), NA)
  in_core <- order(!is_factor)
  positions <- function(chosen) {
    ordered <- in_core[chosen[in_core]]
    relist_like(seq_len(sum(sizes[ordered])), lapply(sizes[ordered], seq_len))[names(plans)[chosen]]
  }
  all <- rep(TRUE, length(plans))
  stacked <- function(field, chosen = all) {
    as.double(flatten(lapply(plans[in_core[chosen[in_core]]], `[[`, field)))
  }
  size <- data$size - length(data$extra)
  rows_of <- function(chosen) {
    numbers <- unlist(lapply(plans[chosen], `[[`, "numbers"), FALSE, FALSE)
    new_rows(
      size, lapply(plans[chosen & is_factor], `[[`, "factor"), as.list(numbers), data$weights
    )
  }
  long <- is.null(covariance) & are_long(plans, sizes, size)
  check_table_size(sizes[!long])
  covariance <- covariance %||% if (!all(long)) {
    row_covariance(rows_of(!long), data$total, stacked("centre", !long & !is_factor))
  }
  places <- positions(all)
  tabled <- if (!all(long)) positions(!long)
  variables <- Map(function(plan, name) {
    at <- tabled[[name]]
    cone <- describe_cone(plan, covariance[at, at, drop = FALSE])
    c(cone, list(first = places[[name]][1] - 1L, size = length(places[[name]])))
  }, plans, names(plans))
  list(
    variables = variables, places = places, tabled = tabled, long = long, by_rows = any(long),
    covariance = covariance, rows = if (any(long)) rows_of(all), total = data$total,
    centre = stacked("centre"), linear = stacked("linear")
  )
}

are_long <- function(plans, sizes, rows) {
  rule <- function(field) flatten(lapply(plans, function(plan) plan$rule[[field]]))
  costly <- sum(sizes[!rule("primary")]) > 2000 | (rule("level") == "ordinal" & sizes^2 > rows)
  rule("primary") | (sizes > 200 & costly)
}

# Basis columns get variance 1, and those without any go.
describe_cone <- function(plan, covariance) {
  basis <- plan$basis
  if (is.null(basis)) {
    pairs <- lapply(plan$rule[["order"]][-1], `-`, 1L)
    return(c(plan[c("masses", "ranks")], pairs, if (has_free_order(plan)) list(free_order = TRUE)))
  }
  if (is.null(plan$numbers)) {
    basis <- basis - rep(colSums(basis * plan$centre), each = nrow(basis))
    gram <- crossprod(basis * sqrt(plan$masses))
  } else {
    gram <- crossprod(basis, covariance %*% basis)
  }
  kept <- diag(gram) > 1e-20 * max(diag(gram))
  unit <- 1 / sqrt(diag(gram)[kept])
  list(
    basis = scale_columns(basis[, kept, drop = FALSE], unit), ranks = plan$ranks[kept],
    gram = gram[kept, kept, drop = FALSE] * tcrossprod(unit)
  )
}

has_free_order <- function(plan) !is.null(plan[["tied"]])

# Whether each variable must keep an order.
is_bounded <- function(problem) {
  vapply(problem$variables, function(x) any(x$ranks > 0) && is.null(x[["free_order"]]), NA)
}

# The intervals of a nominal variable start as the points that it has under secondary ties, so they
# fit at least as well, whatever the order of its levels. `solve(problem, plans)` gives a run.
with_tied_start <- function(problem, plans, data, solve) {
  split <- vapply(plans, has_free_order, NA)
  if (!any(split)) {
    return(problem)
  }
  tied <- replace(plans, split, lapply(plans[split], `[[`, "tied"))
  simpler <- scaling_problem(tied, data)
  run <- suppressMessages(
    suppressWarnings(solve(simpler, tied), "correspond_warning_not_converged")
  )
  for (j in seq_along(plans)) {
    scores <- run$coefficients[simpler$places[[j]]]
    problem$linear[problem$places[[j]]] <- if (split[j]) scores[plans[[j]]$category] else scores
  }
  problem
}

# The principal axes of the `chosen` tabled variables with every order lifted: on nominal ones,
# those of MCA. Gives their `values`, and `axes` of variance 1 on the columns `at` of the table.
relaxed_axes <- function(problem, chosen, first_only = FALSE) {
  at <- flatten(problem$tabled[chosen])
  units <- lapply(problem$variables[chosen], function(cone) {
    if (is.null(cone$basis)) {
      return(1 / sqrt(cone$masses))
    }
    pairs <- eigen(cone$gram, symmetric = TRUE)
    kept <- pairs$values > 1e-12 * pairs$values[1]
    cone$basis %*% scale_columns(pairs$vectors[, kept, drop = FALSE], pairs$values[kept]^-0.5)
  })
  # `units` are the blocks of a block-diagonal matrix.
  times <- function(x, transposed) core_multiply_blocks(units, x, transposed, runtime("Scaling"))
  half <- times(problem$covariance[at, at, drop = FALSE], transposed = TRUE)
  inner <- times(t(half), transposed = TRUE)
  # LAPACK finds all the vectors sooner than the core does, but cannot be interrupted.
  pairs <- if (first_only || nrow(inner) > 1200) {
    request <- solver_request(if (first_only) 1 else nrow(inner))
    check_converged(core_covariance_axes(inner, rep(1, nrow(inner)), request, runtime("Scaling")))
  } else {
    eigen(inner, symmetric = TRUE)
  }
  kept <- seq_len(min(ncol(pairs$vectors), sum(pairs$values > 1e-11 * pairs$values[1])))
  vectors <- scale_columns(pairs$vectors[, kept, drop = FALSE], pairs$values[kept]^-0.5)
  list(values = pairs$values[kept], axes = times(vectors, transposed = FALSE), at = at)
}

# The linear start, with `coefficients` for the variables `chosen`.
start_with <- function(problem, chosen, coefficients) {
  replace(problem$linear, flatten(problem$places[chosen]), coefficients)
}

# Starts that depend on neither the random seed nor the order of the rows.
scattered_start <- function(problem, plans, seed) {
  start <- problem$linear
  for (j in seq_along(plans)) {
    plan <- plans[[j]]
    noise <- core_noise(max(plan$category %||% length(plan$centre)), (seed * 1009 + j) %% 2^31)
    if (!is.null(plan$category)) noise <- noise[plan$category]
    if (plan$rule$level != "numeric") start[problem$places[[j]]] <- noise
  }
  start
}

# The best run: from the `relaxed` solution, from the variables as they came, then from noise.
best_scaling <- function(problem, plans, goal, relaxed, control) {
  fixed <- unique(list(relaxed, problem$linear))
  best <- NULL
  losses <- numeric()
  slow <- problem$by_rows && problem$rows$size > 2000
  for (number in seq_len(control$starts %||% if (slow) 2 else 10)) {
    start <- if (number <= length(fixed)) fixed[[number]]
    start <- start %||% scattered_start(problem, plans, number)
    run <- core_scale(problem, start, goal, control$tol, control$maxit, runtime("Scaling"))
    losses[number] <- last_loss(run)
    # Starts that reach the same optimum differ in their last digits: the first of them stands.
    if (is.null(best) || losses[number] < last_loss(best) - 1e-10) best <- run
  }
  if (!best$converged) {
    warn("not_converged", c(
      "The loss had not settled after {counted(length(best$loss), 'iteration')}.",
      i = "Raise {.arg maxit} or {.arg tol}."
    ))
  }
  c(best, list(start_losses = losses))
}

inform_perfect_fit <- function() {
  inform("perfect_fit", c(
    "The fit is perfect, which often means that the scores were free to single out a few rows.",
    i = "Look at the quantifications, and try a stricter {.arg level} or secondary {.arg ties}."
  ))
}

last_loss <- function(run) run$loss[length(run$loss)]

# The fields that tell how the iterations went.
iteration_fields <- function(run) {
  list(
    loss = run$loss, iterations = length(run$loss), converged = run$converged,
    starts = run$start_losses
  )
}
