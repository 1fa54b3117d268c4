# The design effects of catdes(); see count-effects.R. Its `sums` are those of group_sums(), on the
# `kept` groups and `answers`.

group_effects <- function(data, sums, kept, answers, variable) {
  if (!is_sampled(data$weighting)) {
    return(list(cells = new_effect(data), numbers = no_effects(data)))
  }
  if (!is.null(data$weighting$design)) {
    return(design_group_effects(data, sums, kept, answers, variable))
  }
  squared <- kept_sums(group_sums(with_squared_weights(data)), kept, answers)
  list(
    cells = if (any(answers)) cell_effect(data, sums$cells, squared$cells, variable),
    numbers = if (length(sums$weight) > 0) mean_effects(data, sums, squared),
    independence = if (is_complex(data$weighting)) {
      function(at) {
        lines <- function(x) x$cells[at, , drop = FALSE]
        rao_scott(lines(sums), lines(squared), data$weighting$rows)
      }
    }
  )
}

kept_sums <- function(sums, kept, answers) {
  sums <- lapply(sums, function(x) x[, kept, drop = FALSE])
  sums$cells <- sums$cells[answers, , drop = FALSE]
  sums
}

cell_effect <- function(data, cells, squared, variable) {
  in_group <- variable_totals(cells, variable)
  total <- rowSums(in_group)
  by_group <- function(x) indicator_squares(x, rowSums(x), divide(in_group, total))
  weight_effects(
    data, by_group(cells), by_group(squared), divide(rowSums(cells), total), variable
  )$each
}

# For each category, the sums over its variable.
variable_totals <- function(cells, variable) {
  unname(sum_by_variable(cells, variable))[match(variable, unique(variable)), , drop = FALSE]
}

# Groups by numbers.
mean_effects <- function(data, sums, squared) {
  mean <- divide(rowSums(sums$weight * sums$offset), rowSums(sums$weight))
  squares <- function(x) t(x$weight * (x$variance + (x$offset - mean)^2))
  share <- colSums(sums$weight) / sum(sums$weight)
  weight_effects(data, squares(sums), squares(squared), share, rep(1L, length(share)))
}

design_group_effects <- function(data, sums, kept, answers, variable) {
  rows <- data_rows(data)
  subject <- !data$active[data$is_factor]
  only <- function(x, kept) recode_factors(list(x), list(levels(x)[kept]), own = TRUE)[[1]]
  group <- only(data_rows(data, !data$active)$factors[[1]], kept)
  factors <- Map(only, rows$factors, relist_like(answers, data$levels[!subject]))
  owners <- rep(seq_along(factors), vapply(factors, nlevels, 0L))
  by_group <- new_rows(rows$size, list(group))
  indicators <- matrix_columns(core_indicators(by_group, runtime()))
  effects <- if (any(answers)) {
    design_effects(data, new_rows(rows$size, factors[unique(owners)]), indicators)
  }
  list(
    cells = effects$each,
    numbers = if (length(rows$numbers) > 0) design_effects(data, by_group, rows$numbers),
    independence = function(at) {
      design_chi_square(data, factors[[owners[at[1]]]], group, sums$cells[at, , drop = FALSE])
    }
  )
}

# The log p-value of survey::svychisq(). That refuses sparse tables and crawls on large ones, which
# get the same correction from the contrasts' own variances.
design_chi_square <- function(data, answer, group, cells) {
  design <- data$weighting$design
  spread <- function(x) {
    codes <- replace(as.integer(x), is.na(answer) | is.na(group), NA)
    factor(replace(rep(NA, nrow(design$survey$variables)), design$places, codes))
  }
  survey <- design$survey
  survey$variables <- data.frame(a = spread(answer), b = spread(group))
  test <- if (length(cells) <= 1000) {
    tryCatch(suppressWarnings(survey::svychisq(~ a + b, survey)), error = function(error) NULL)
  }
  if (isTRUE(is.finite(test$p.value))) {
    return(f_test(unname(test$statistic), test$parameter[[1]], test$parameter[[2]])$log_p)
  }
  cells <- occupied_cells(cells)
  effect <- design_interaction(data, lapply(list(answer, group), droplevels))
  df <- prod(dim(cells) - 1)
  statistic <- sum(cells) * mean_square_contingency(cells)
  chi_square_test(statistic, df, new_effect(data, effect[1], effect[2]))$log_p
}

occupied_cells <- function(x, cells = x) x[rowSums(cells) > 0, colSums(cells) > 0, drop = FALSE]

mean_square_contingency <- function(cells) {
  expected <- outer(rowSums(cells), colSums(cells)) / sum(cells)
  sum((cells - expected)^2 / expected) / sum(cells)
}

# The log p-value that survey::svychisq() gives for `size` independent rows, from the table of their
# weights and that of their `squares`. Its matrix of design effects is, on the cells with weight,
# A = (I - bb') diag(d) (I - bb') off the span of the margins.
rao_scott <- function(cells, squares, size) {
  squares <- occupied_cells(squares, cells)
  cells <- occupied_cells(cells)
  filled <- cells > 0
  shares <- cells[filled] / sum(cells)
  d <- squares[filled] / (cells[filled] * sum(cells)) * size / (size - 1)
  b <- sqrt(shares)
  df <- prod(dim(cells) - 1)
  margins <- margin_basis(filled, b, df)
  centre <- function(x) x - b %*% crossprod(b, x)
  image <- centre(d * centre(margins))
  inner <- crossprod(margins, image)
  mean <- sum(d * shares)
  trace <- sum(d) - mean - sum(diag(inner))
  squared_trace <- sum(d^2 * (1 - 2 * shares)) + mean^2 - 2 * sum(image^2) + sum(inner^2)
  rank <- length(d) - ncol(margins)
  statistic <- mean_square_contingency(cells) / df * rank / trace
  f_test(statistic, df, df * (size - 1), trace^2 / (rank * squared_trace))$log_p
}

# An orthonormal basis of the row and column effects that vanish on the empty cells, times `b`. For
# a table that is too large, or too sparse to have `df` contrasts left, it is `b` alone.
margin_basis <- function(filled, b, df) {
  if (length(filled) * sum(dim(filled))^2 > 2e9) {
    return(cbind(b))
  }
  effects <- cbind(diag(nrow(filled))[c(row(filled)), ], diag(ncol(filled))[c(col(filled)), ])
  if (!all(filled)) {
    empty <- qr(t(effects[!filled, , drop = FALSE]))
    effects <- effects %*% qr.Q(empty, complete = TRUE)[, -seq_len(empty$rank), drop = FALSE]
  }
  parts <- svd(effects[filled, , drop = FALSE], nv = 0)
  span <- parts$u[, parts$d > 1e-8, drop = FALSE]
  if (length(b) - ncol(span) != df) cbind(b) else qr.Q(qr(b * span))
}
