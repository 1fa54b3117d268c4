# The design effects of catdes(); see count-effects.R. Its `sums` are those of group_sums(), on the
# `kept` groups and `answers`.

# Under unequal weights or a design, `independence` is a function of a variable's lines of the
# sums, which gives the log p-value of its chi-square test.
group_effects <- function(data, sums, kept, answers, variable) {
  if (!is_sampled(data$weighting)) {
    return(list(cells = new_effect(data), numbers = no_effects(data)))
  }
  squared <- kept_sums(group_sums(with_squared_weights(data)), kept, answers)
  lines <- function(x, at) x$cells[at, , drop = FALSE]
  effects <- if (!is.null(data$weighting$design)) {
    design_group_effects(data, sums, kept, answers, variable)
  } else {
    list(
      cells = if (any(answers)) cell_effect(data, sums$cells, squared$cells, variable),
      numbers = if (length(sums$weight) > 0) mean_effects(data, sums, squared),
      test = function(at) rao_scott(lines(sums, at), lines(squared, at), data$weighting$rows)
    )
  }
  independence <- function(at) {
    margins <- effective_margins(lines(sums, at), lines(squared, at))
    with_rare_answers(effects$test(at)$log_p, margins)
  }
  c(effects[c("cells", "numbers")], if (is_complex(data$weighting)) c(independence = independence))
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
    test = function(at) {
      design_chi_square(data, factors[[owners[at[1]]]], group, sums$cells[at, , drop = FALSE])
    }
  )
}
