# What chance makes of a table of counts; see new_chance().

# One new_chance() for each `unit` that is to be tried.
table_chances <- function(fit, unit) {
  counts <- fit_table(fit)$counts
  if (!is_sparse(counts) || prod(dim(counts)) <= 1e5) counts <- unname(as.matrix(counts)) + 0
  if (unit == "auto") {
    # Where the fit's own test has a correction, the fit knows who was counted.
    is_known <- grepl("correction", fit$chisq$method)
    unit <- c(
      if (is_known || has_whole_counts(counts)) "count",
      if (!is_known && has_sample_of_rows(counts)) "row"
    )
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
  left <- counted_size(fit) * (fit$svd$sumvp - sum(fit$eig[seq_len(taken), 1]))
  stats::pchisq(left, prod(sides - taken), lower.tail = FALSE) < 0.05
}

# How many independent counts the table is worth, by the fit's own test of independence. Where that
# test has lost degrees of freedom, the size is lowered until the two agree at 5%.
counted_size <- function(fit) {
  test <- fit$chisq
  inertia <- sum(fit$col$inertia)
  if (!grepl("correction", test$method) || !all(fit$model$included > 0) || inertia <= 0) {
    return(fit_table(fit)$total)
  }
  df <- prod(dim(fit_table(fit)$counts) - 1)
  critical <- stats::qchisq(0.95, c(df, test$parameter[[1]]))
  test$statistic[[1]] * critical[1] / critical[2] / inertia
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
    table_drawer(sort(table$row), fit$model$centre[columns], counted_size(fit), is_sparse(counts))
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
  new_chance(
    values, function(count) vapply(redraw(count), first_table_value, 0, included),
    5e-4 + 1e-9 * cells * (200 + min(side, 500) / 2) + solving_seconds(min(side, 1000)), unit,
    later, alone = 1e-14, strength = 2 * sqrt(values), adjusted = fit$eig[, 2],
    complete = length(values) == min(sides), unit = unit
  )
}

# A function(count) that gives so many tables of `size` counts, whose rows and columns are unrelated
# and have these masses.
table_drawer <- function(rows, columns, size, sparse) {
  size <- max(2, round(size))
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

# The same for tables in which each column's counts are shuffled among the rows.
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
