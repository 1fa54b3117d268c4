# Counts that come in clumps, as species and words do. The observations are then the rows of the
# table, and a column's test allows for how much its share varies from one row to the next.

observation_units <- c("auto", "count", "row")

# Fewer rows or cells than these cannot show whether counts come in clumps.
has_sample_of_rows <- function(counts) {
  nrow(counts) >= 20 || (nrow(counts) >= 6 && prod(dim(counts)) >= 100)
}

has_whole_counts <- function(counts) is_nearly_whole(if (is_sparse(counts)) counts@x else counts)

sum_rows <- function(counts, groups) {
  sums <- if (is_sparse(counts)) {
    Matrix::sparseMatrix(as.integer(groups), seq_along(groups), x = 1) %*% counts
  } else {
    rowsum(counts, as.integer(groups))
  }
  with_names(sums, levels(groups), colnames(counts))
}

# How the rows vary about the shares of their `groups`, or of the whole table if those leave fewer
# than two degrees of freedom:
#   pearson, df  for each column, Pearson's statistic against the rest and its degrees of freedom
#   room         for each column, what that statistic gains from a unit of correlation in a clump
#   within       whether it is about the groups' own shares
#   totals       each group's total, and the sum of the `squares` of its rows' totals
#   floor        the variance of independent counts: 1, or 0 for amounts that are not counts
row_variation <- function(counts, groups) {
  totals <- row_sums(counts)
  groups <- groups %||% new_factor(seq_along(totals), as.character(seq_along(totals)))
  by_group <- unname(rowsum(cbind(totals, totals^2, 1), as.integer(groups)))
  within <- length(totals) - nlevels(groups) >= 2
  about <- if (within) groups else new_factor(rep(1L, length(totals)), "all")
  parts <- if (within) by_group else rbind(colSums(by_group))
  sums <- as.matrix(sum_rows(counts, about))
  share <- sums / parts[, 1]
  excess <- as.matrix(sum_rows(counts^2 / totals, about)) - sums * share
  # A group that lacks a column says nothing about its clumps.
  varies <- share > 0 & share < 1
  list(
    pearson = colSums(divide(pmax(excess, 0), share * (1 - share))),
    df = colSums(varies * (parts[, 3] - 1)),
    room = colSums(varies * (parts[, 1] - parts[, 2] / parts[, 1])), within = within,
    totals = by_group[, 1], squares = by_group[, 2], floor = as.double(has_whole_counts(counts))
  )
}

# Whether the rows of a group differ more than independent counts would.
shows_clumps <- function(variation) {
  variation$within &&
    stats::pchisq(sum(variation$pearson), sum(variation$df), lower.tail = FALSE) < 0.01
}

# Tests of the `cells` of these `groups`, which are its columns, laid out as by cell_tests(). Each
# is the likelihood ratio test of the cell's two-by-two table, divided by the design effect of the
# clumps and read as Student's t.
clumped_cell_tests <- function(cells, in_column, groups, variation) {
  total <- sum(in_column)
  in_group <- rep(variation$totals[groups], each = nrow(cells))
  observed <- cbind(c(cells), in_column - c(cells), in_group - c(cells))
  observed <- pmax(cbind(observed, total - rowSums(observed)), 0)
  share <- in_column / total
  others <- total - in_group
  expected <- cbind(share * in_group, share * others, (1 - share) * in_group, (1 - share) * others)
  deviance <- 2 * rowSums(observed * log(ifelse(observed > 0, observed / expected, 1)))
  pearson <- variation$pearson
  df <- variation$df
  room <- variation$room
  if (!variation$within) {
    # A row's own departure must not count as noise.
    pearson <- pmax(pearson - rowSums(divide((observed - expected)^2, expected)), 0)
    room <- room * divide(df - 1, df)
    df <- df - 1
  }
  correlation <- divide(pmax(pearson - variation$floor * df, 0), room)
  # The rows' totals, averaged as the contrast between the group and the rest weighs them.
  squares <- rep(variation$squares[groups], each = nrow(cells))
  rest <- sum(variation$squares) - squares
  size <- divide(squares * others / in_group + divide(rest * in_group, others), total)
  effect <- variation$floor + correlation * size
  deviate <- sqrt(pmax(deviance, 0) / pmax(effect, 1e-12 * size)) * (df >= 1)
  log_p <- stats::pt(-deviate, pmax(df, 1), log.p = TRUE)
  list(
    log_p = log(2) + log_p,
    v.test = -sign(observed[, 1] - expected[, 1]) * stats::qnorm(log_p, log.p = TRUE) + 0
  )
}
