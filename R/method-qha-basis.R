# The functions of time that make up the states' scores, as src/core/histories/harmonic.h describes
# them.

# The user's `basis` as a list. It is named by state, and its first element serves all the others.
check_bases <- function(basis, as.is) {
  bases <- if (is.list(basis)) basis else list(basis)
  named <- nzchar(rlang::names2(bases))
  if (length(bases) == 0 || sum(!named) > 1 || anyDuplicated(names(bases)[named])) {
    fail_argument("basis", "one basis, or a list of them named by state", basis)
  }
  bases <- lapply(bases, function(x) {
    if (is.function(x)) x else check_choice(x, c("step", "spline"), arg = "basis")
  })
  states <- read_state_names(names(bases)[named], as.is, "basis")
  stats::setNames(c(if (all(named)) "step" else bases[!named], bases[named]), c("", states))
}

# `asked` has the `breaks` and `degree` if the user gave them, and `usual` has their defaults.
# `cuts(breaks, degree)` gives the times of the breaks.
choose_basis <- function(bases, excl, asked, usual, cuts, states, layout) {
  check_states(states, names(bases)[-1], "basis")
  by_state <- bases[match(states, names(bases), nomatch = 1)]
  # The state of unobserved time must not decide on the breaks.
  used <- if (length(states) > 1) by_state[states != unobserved_state] else by_state
  is_step <- vapply(used, identical, NA, "step")
  if (all(is_step) && isTRUE(asked$degree > 0)) {
    warn("unused_argument", "{.arg degree} needs {.code basis = \"spline\"}.")
  }
  shared <- length(bases) == 1
  if (shared && is.function(bases[[1]]) && length(excl) == 0) {
    return(own_basis(bases[[1]], asked, cuts, layout$clock))
  }
  by_period <- any(is_step) && length(layout[["periods"]]) %in% 1:100
  degree <- if (all(is_step)) 0 else asked$degree %||% usual$degree
  breaks <- asked$breaks %||% if (by_period) on_clock(layout$edges, layout$clock) else usual$breaks
  breaks <- cuts(breaks, degree)
  if (shared && length(excl) == 0) {
    return(time_basis(breaks, degree))
  }
  excluded <- excluded_cells(excl, states, breaks, layout)
  basis <- if (shared && all(is_step)) {
    c(time_basis(breaks, 0), list(combinations = rbind(as.double(!excluded)), block_width = 1))
  } else {
    basis_by_state(by_state, excluded, breaks, degree, layout$clock)
  }
  c(basis, list(excluded = excluded))
}

# B-splines, which are steps at degree 0.
time_basis <- function(breaks, degree) {
  pieces <- core_time_basis(breaks, degree, runtime())
  dim(pieces$polynomials) <- c(degree + 1, degree + 1, length(breaks) - 1)
  c(list(breaks = breaks, tolerance = time_tolerance(breaks), degree = degree), pieces)
}

# Polynomials that each live on one interval. Together they can follow a curve and a jump alike.
separate_pieces <- function(breaks, degree) {
  basis <- time_basis(breaks, degree)
  basis$polynomials[] <- time_basis(c(0, 1), degree)$polynomials
  c(basis, list(stride = degree + 1))
}

basis_size <- function(basis) {
  (length(basis$breaks) - 2) * (basis[["stride"]] %||% 1) + basis$degree + 1
}

# The interval in the middle of each of these `functions`.
function_intervals <- function(basis, functions) {
  if (!is.null(basis[["stride"]])) {
    return((functions - 1) %/% basis$stride + 1)
  }
  pmin(pmax(functions - basis$degree %/% 2, 1), length(basis$breaks) - 1)
}

# A row for each of the `times`, which lie in these intervals.
basis_values <- function(basis, times, interval) {
  if (is.null(basis[["stride"]])) {
    return(core_basis_values(basis$breaks, basis$degree, times, runtime()))
  }
  position <- pmax((times - basis$breaks[interval]) / diff(basis$breaks)[interval], 0)
  own <- core_basis_values(c(0, 1), basis$degree, position, runtime())
  values <- matrix(0, length(times), basis_size(basis))
  values[cbind(c(row(own)), (interval - 1) * basis$stride + c(col(own)))] <- own
  values
}

# An approximation of a user's function by this much counts as exact.
basis_precision <- 1e-4

# A time_basis() with the `combinations` of its functions that come closest to those of `values_at`,
# and to the constant. It has the `breaks` and `degree` that were `asked` for, and otherwise the
# fewest intervals that will do.
own_basis <- function(values_at, asked, cuts, clock) {
  counts <- list(10, 12, 20, 30, 60, 120)
  best <- NULL
  for (breaks in if (is.null(asked$breaks)) counts else list(asked$breaks)) {
    for (degree in asked$degree %||% c(0, 3, 1, 2)) {
      basis <- closest_splines(values_at, time_basis(cuts(breaks, degree), degree), clock)
      if (basis$error < (best$error %||% Inf)) best <- basis
      if (best$error < basis_precision) {
        return(best)
      }
    }
  }
  warn_if_rough(best$error)
  best
}

warn_if_rough <- function(error) {
  if (error > 0.01) {
    warn("rough_basis", c(
      "The splines miss the functions of {.arg basis} by up to {signif(100 * error, 2)}%.",
      i = "Give more {.arg breaks}, and put them where the functions jump or bend."
    ))
  }
}

# Eight of Gauss's points in each interval: their `times`, the `widths` of their intervals, and the
# `roots` of their weights. `rule` has those of the interval from 0 to 1.
gauss_points <- function(breaks) {
  rule <- core_time_basis(c(0, 1), 7, runtime())
  widths <- rep(diff(breaks), each = length(rule$nodes))
  times <- rep(utils::head(breaks, -1), each = length(rule$nodes)) + widths * rule$nodes
  list(times = times, widths = widths, roots = sqrt(widths * rule$node_weights), rule = rule)
}

# Orthonormal functions that span the constant and those of `values_at`, at the weighted `points`.
spanning_functions <- function(values_at, points, clock) {
  values <- guard_reading(values_at(on_clock(points$times, clock)), "argument", "`basis` failed.")
  values <- if (is.numeric(values) || is.logical(values) || is.data.frame(values)) as.matrix(values)
  if (NROW(values) != length(points$times) || !all(is.finite(values))) {
    fail("argument", "{.arg basis} must give a finite number, or a row of them, for each time.")
  }
  span <- qr(cbind(1, values) * points$roots, tol = 1e-10)
  qr.Q(span)[, seq_len(span$rank), drop = FALSE]
}

# By least squares. The `error` is that of the function that fares worst.
closest_splines <- function(values_at, basis, clock) {
  points <- gauss_points(basis$breaks)
  functions <- spanning_functions(values_at, points, clock)
  splines <- qr(basis_values(basis, points$times) * points$roots)
  combinations <- qr.coef(splines, functions)
  c(basis, list(
    combinations = combinations, functions = qr(combinations)$rank,
    error = sqrt(max(colSums(qr.resid(splines, functions)^2)))
  ))
}

# The same for separate_pieces(), in which each interval is a small problem of its own.
closest_pieces <- function(functions, points, degree) {
  rule <- points$rule
  pieces <- qr(core_basis_values(c(0, 1), degree, rule$nodes, runtime()) * sqrt(rule$node_weights))
  values <- matrix(functions / sqrt(points$widths), length(rule$nodes))
  by_function <- function(x) matrix(x, ncol = ncol(functions))
  list(
    combinations = by_function(qr.coef(pieces, values)),
    error = sqrt(max(colSums(by_function(qr.resid(pieces, values))^2 * points$widths)))
  )
}

# Separate pieces of the lowest degree that holds all the `bases`, with the combinations of each
# state side by side. These are 0 in the `excluded` cells.
basis_by_state <- function(bases, excluded, breaks, spline_degree, clock) {
  points <- gauss_points(breaks)
  distinct <- unique(bases)
  functions <- lapply(distinct, function(basis) {
    degree <- if (identical(basis, "step")) 0 else spline_degree
    splines <- function(times) core_basis_values(breaks, degree, as.double(times), runtime())
    spanning_functions(if (is.function(basis)) basis else splines, points, clock)
  })
  for (degree in (if ("spline" %in% distinct) spline_degree else 0):5) {
    closest <- lapply(functions, closest_pieces, points, degree)
    error <- max(vapply(closest, `[[`, 0, "error"))
    if (error < basis_precision) break
  }
  warn_if_rough(error)
  basis <- separate_pieces(breaks, degree)
  check_qha_columns(length(bases), basis_size(basis))
  width <- max(vapply(functions, ncol, 0L))
  combinations <- lapply(seq_along(bases), function(k) {
    own <- closest[[Position(function(x) identical(x, bases[[k]]), distinct)]]$combinations
    own[rep(excluded[, k], each = basis$stride), ] <- 0
    cbind(own, matrix(0, nrow(own), width - ncol(own)))
  })
  c(basis, list(combinations = do.call(cbind, combinations), block_width = width))
}

check_qha_columns <- function(states, functions) {
  if (states * functions > most_table_columns) {
    fail("too_large", c(
      "{big_number(states)} states by {functions} basis functions make
       {big_number(states * functions)} columns; the limit is {big_number(most_table_columns)}.",
      i = "Use fewer {.arg breaks}, or group rare states."
    ))
  }
}
