# What chance makes of a table of counts; see new_chance().

# One new_chance() for each `unit` that is to be tried.
table_chances <- function(fit, unit) {
  counts <- fit_table(fit)$counts
  if (!is_sparse(counts) || prod(dim(counts)) <= 1e5) counts <- unname(as.matrix(counts)) + 0
  if (unit == "auto") {
    is_counted <- !is.na(fit$chisq$p.value)
    unit <- c(if (is_counted) "count", if (!counts_people(fit) && has_sample_of_rows(counts)) "row")
    # Counts that are as even as chance makes them come in no clumps.
    if (length(unit) == 2 && !may_be_clumped(fit, 0)) unit <- "count"
  }
  if (length(unit) == 0) {
    return(list(no_chance(paste(
      "The cells are not whole counts and the rows are few, so the axes are not tested.",
      "If the cells add up to the size of the sample, use choose_axes(fit, unit = \"count\")."
    ))))
  }
  lapply(stats::setNames(nm = unit), table_chance, fit = fit, counts = counts)
}

# Whether the table is more uneven than independent counts would be, once the first of the `found`
# axes are taken out. Clumps raise every eigenvalue, and a structure only the first few.
may_be_clumped <- function(fit, found) {
  sides <- dim(fit_table(fit)$counts) - 1
  taken <- min(found, min(sides) %/% 3)
  left <- sum(independent_counts(fit)$row) * (fit$svd$sumvp - sum(fit$eig[seq_len(taken), 1]))
  stats::pchisq(left, prod(sides - taken), lower.tail = FALSE) < 0.05
}

# Whether the table was made from one row per person, whose counts come in no clumps.
counts_people <- function(fit) {
  length(fit$model[["units"]]$col) > 1 || length(noted(fit_input(fit), "tick_table")) > 0
}

# The table as independent counts: their totals by `row` and by `col`, and the `weights` that one of
# them has in each. The fit's own test says whether its cells are anything else than that.
independent_counts <- function(fit) {
  table <- fit_table(fit)
  if (!grepl("correction", fit$chisq$method, fixed = TRUE)) {
    totals <- list(row = table$row * table$total, col = fit$model$centre * table$total)
    return(c(totals, list(weights = lapply(totals, function(x) rep(1, length(x))))))
  }
  counts <- observed_counts(fit)
  list(row = row_sums(counts), col = column_sums(counts), weights = observation_weights(fit))
}

table_chance <- function(unit, fit, counts) {
  table <- fit_table(fit)
  values <- fit$eig[, 1]
  inertia <- fit$svd$sumvp
  sides <- dim(counts) - 1
  # The draws start from sorted lines, so that they do not depend on how the table was arranged.
  columns <- order(signif(fit$model$centre, 8), column_sums(counts^2))
  redraw <- if (unit == "row") {
    column_shuffler(counts[, columns], sort(table$weights))
  } else {
    weighted_drawer(independent_counts(fit), columns, is_sparse(counts))
  }
  included <- fit$model$included[columns]
  # After some axes, what is left is a table with as many rows and columns fewer.
  reach <- function(taken) sum(sqrt(sides - taken))^2
  later <- function(first, axis) {
    room <- reach(axis - 1) / reach(0)
    if (unit == "count") {
      return(first * room)
    }
    # Shuffled columns turn the inertia of the earlier axes into noise, so that is taken out too.
    left <- max(0, 1 - sum(values[seq_len(axis - 1)]) / inertia)
    first * room * min(left * prod(sides) / prod(sides - axis + 1), 1 / room)
  }
  cells <- if (is_sparse(counts)) length(counts@x) else length(counts)
  side <- min(dim(counts))
  # The draws allow for a design's mean effect only, so the table's own test must pass too.
  has_design <- unit == "count" && !is.null(fit_input(fit)$weighting$design)
  new_chance(
    values, function(count) vapply(redraw(count), first_table_value, 0, included),
    5e-4 + 1e-9 * cells * (200 + min(side, 2000) / 2) + solving_seconds(min(side, 1000)), unit,
    later, alone = 1e-14, strength = 2 * sqrt(values), adjusted = fit$eig[, 2],
    least_p = if (has_design) fit$chisq$p.value else 0, complete = length(values) == min(sides),
    unit = unit
  )
}

# A function(count) that gives so many tables like the `sample` of independent_counts(), with rows
# and columns that are unrelated. The `columns` come in the order given.
weighted_drawer <- function(sample, columns, sparse) {
  rows <- order(signif(sample$row, 8), sample$weights$row)
  draw <- table_drawer(sample$row[rows], sample$col[columns], sparse)
  if (all(flatten(sample$weights) == 1)) {
    return(draw)
  }
  weigh <- function(x) t_any(t_any(x * sample$weights$row[rows]) * sample$weights$col[columns])
  function(count) lapply(draw(count), weigh)
}

# The same for plain counts with these totals, which need not be whole.
table_drawer <- function(rows, columns, sparse) {
  size <- max(2, round(sum(rows)))
  rows <- rows / sum(rows)
  columns <- columns / sum(columns)
  totals <- lapply(list(rows, columns), function(mass) diff(c(0, round(cumsum(mass) * size))))
  cells <- as.double(length(rows)) * length(columns)
  function(count) {
    if (sparse && size < cells) {
      tokens <- lapply(totals, function(total) rep(seq_along(total), total))
      lapply(seq_len(count), function(i) {
        shuffled <- tokens[[1]][sample.int(size)]
        Matrix::sparseMatrix(shuffled, tokens[[2]], x = 1, dims = lengths(totals))
      })
    } else if (size <= 1e6) {
      stats::r2dtable(count, totals[[1]], totals[[2]])
    } else {
      # At this size it makes no difference that the margins vary.
      expected <- outer(rows, columns) * size
      lapply(seq_len(count), function(i) array(stats::rpois(cells, expected), dim(expected)))
    }
  }
}

# A function(count) that gives so many tables, each column shuffled among the rows.
column_shuffler <- function(counts, weights) {
  size <- nrow(counts)
  if (is_sparse(counts)) {
    counts@x <- counts@x[order(rep(seq_len(ncol(counts)), diff(counts@p)), counts@x)]
  } else {
    counts[] <- counts[order(col(counts), counts)]
  }
  shuffled <- function(i) {
    if (!is_sparse(counts)) {
      return(array(counts[order(col(counts), stats::runif(length(counts)))], dim(counts)) * weights)
    }
    rows <- flatten(lapply(diff(counts@p), function(filled) {
      sample.int(size, filled, useHash = 2 * filled <= size)
    }))
    Matrix::sparseMatrix(rows, p = counts@p, x = counts@x, dims = dim(counts)) * weights
  }
  function(count) lapply(seq_len(count), shuffled)
}

# The first eigenvalue of the CA of `counts`, which may have empty lines.
first_table_value <- function(counts, included) {
  if (!is_sparse(counts)) {
    # No point is placed, so the model needs no axes.
    model <- list(
      U = matrix(0, nrow(counts), 0), V = matrix(0, ncol(counts), 0), centre = 0 * included,
      included = included
    )
    return(table_replicate(counts + 0, model, 1)$values)
  }
  filled <- column_sums(counts) > 0
  counts <- counts[row_sums(counts) > 0, filled, drop = FALSE]
  if (min(dim(counts)) < 2) {
    return(0)
  }
  totals <- row_sums(counts)
  mass <- totals / sum(totals)
  centre <- column_sums(counts) / sum(totals)
  distances <- core_profile_distances(row_profiles(counts, centre), included[filled], runtime())
  check_converged(core_table_axes(counts, list(
    row_centre = totals, row_scale = sqrt(mass) / totals, column_centre = centre,
    column_scale = included[filled] / sqrt(centre)
  ), sum(mass * distances), solver_request(1), solver_runtime()))$values[1]
}
