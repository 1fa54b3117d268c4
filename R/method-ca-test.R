# Who was counted in the table of a CA, and its test of independence.

# What the cells of a `table` are worth. The `people` behind it, if any, are a new_people(), and
# otherwise each individual in a row has that row's weight. The result holds:
#   weighting  see R/input-weighting.R
#   squares    under sampling weights, the sums of their squares by `row` and by `col`
#   people     those who are in the active cells
#   testable   whether the cells count observations, unlike shares and other amounts
table_observations <- function(table, people, weight.type) {
  weights <- table$weights
  log <- table$log
  log$weight.type <- weight.type
  type <- if (!is.null(weights)) read_weight_type(log, is_whole(weights), mean(weights))
  total <- sum(table$column_totals)
  weighting <- people$weighting
  squares <- NULL
  if (!is.null(people$squares)) {
    people$squares <- sub_table(people$squares, table$rows, table$columns) * (weights %||% 1)^2
    squares <- list(row = row_sums(people$squares), col = column_sums(people$squares))
    weighting$rows <- sum(sub_table(people$lines, table$rows, table$columns))
  } else if (!is.null(type)) {
    weighting <- new_weighting(type, total, sum(table$row_totals))
    squares <- if (type == "sampling") {
      list(row = table$row_totals * weights^2, col = column_sums(table$counts, weights^2))
    }
  }
  if (!is.null(squares)) weighting$size <- total^2 / sum(squares$row)
  list(
    weighting = weighting, squares = squares, people = people,
    testable = !is.null(people) || weight.type == "frequency" || has_whole_cells(table)
  )
}

# The totals and the first cells tell, without a pass over a large table.
has_whole_cells <- function(table) {
  cells <- if (is_sparse(table$counts)) table$counts@x else table$counts
  is_nearly_whole(c(table$row_totals, .subset(cells, seq_len(min(length(cells), 1e4)))))
}

# The `htest` of a table whose weighted cells have this Pearson's `statistic`, and the `units` of
# observation_weights().
independence_test <- function(statistic, table, observed) {
  df <- prod(dim(table$counts) - 1)
  sums <- list(row = table$row_totals * (table$weights %||% 1), col = table$column_totals)
  corrected <- corrected_test(statistic, df, table, sums, observed)
  test <- corrected %||% f_test(statistic / df, df, Inf)
  margins <- if (is.null(observed$squares)) {
    lapply(sums, `/`, corrected$units$row %||% 1)
  } else {
    Map(function(sums, squares) sums^2 / squares, sums, observed$squares)
  }
  if (!is.null(corrected)) statistic <- test$statistic * test$df1
  exact <- if (is.null(corrected) || isTRUE(corrected$plain)) statistic
  log_p <- if (observed$testable) with_rare_answers(test$log_p, margins, exact) else NA_real_
  list(units = corrected$units, htest = structure(class = "htest", list(
    statistic = c(`X-squared` = statistic), parameter = c(df = test$df1), p.value = exp(log_p),
    method = paste(c("Pearson's chi-square test of independence", corrected$how), collapse = " "),
    data.name = "the active table"
  )))
}

# An f_test() with `how` it was corrected, the `units`, and whether it is only rescaled and so still
# `plain`. It is NULL if the cells are counts. `sums` are the weighted margins.
corrected_test <- function(statistic, df, table, sums, observed) {
  people <- observed$people
  how <- "with Rao and Scott's correction"
  if (!is.null(people$tick_effect)) {
    effect <- people$tick_effect(colnames(table$counts))
    test <- f_test(divide(statistic, effect * df), df, df * (people$weighting$design$df %||% Inf))
    units <- if (effect > 0) list(row = effect, col = 1)
    return(c(test, list(how = paste(how, "for several ticks"), units = units)))
  }
  if (is.null(observed$squares)) {
    return(NULL)
  }
  data <- list(weighting = observed$weighting, total = sum(sums$row))
  # The weights of a table's rows are alike along them, so only people's can vary by column.
  sides <- if (is.null(people)) "row" else c("row", "col")
  effect <- margin_effect(data, sums[sides], observed$squares[sides])
  test <- if (!is.null(people)) people_test(table, people, data)
  test <- test %||% chi_square_test(statistic, df, effect)
  units <- Map(`/`, observed$squares, sums)
  units$col <- if (is.null(people)) 1 else units$col * effect$base
  if (!is.null(data$weighting$design) && test$statistic > 0) {
    units$row <- units$row * effect$rate * statistic / (test$statistic * df)
  }
  c(test, list(how = how, units = units, plain = !is_complex(data$weighting)))
}

# The product of the effects of the weights on these margins, as it is for raked weights.
margin_effect <- function(data, sums, squares) {
  base <- new_effect(data)$base
  own <- Map(function(sums, squares) {
    variable <- rep(1L, length(sums))
    weight_effects(data, cbind(sums), cbind(squares), sums / data$total, variable)$whole
  }, sums, squares)
  product <- function(field, unit) unit * prod(vapply(own, `[[`, 0, field) / unit)
  new_effect(data, product("rate", base), product("spread", 1))
}

# The test that catdes() gives for the two answers, or NULL where the margins serve.
people_test <- function(table, people, data) {
  if (!is_complex(data$weighting) || is_sparse(table$counts)) {
    return(NULL)
  }
  cells <- table$counts * (table$weights %||% 1)
  if (is.null(data$weighting$design)) {
    return(rao_scott(cells, people$squares, data$weighting$rows))
  }
  active <- function(x, at) new_factor(match(as.integer(x), at), levels(x)[at])
  sides <- Map(active, people$sides, list(table$rows, table$columns))
  data[c("weights", "total")] <- list(people$weights, sum(people$weights))
  design_chi_square(data, sides[[1]], sides[[2]], cells)
}
