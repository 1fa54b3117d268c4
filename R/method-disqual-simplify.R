# What DISQUAL() learns from a Burt table before its axes: which classes and cells to merge, and
# which predictors to keep. Each fold of a cross-validation learns its own.
#
# The table has the groups first, and `widths` gives each variable's size. A `rate` is as
# group_rate() gives it.

# A significance level, or NULL for FALSE.
check_level <- function(x, arg = deparse(substitute(x))) {
  if (isTRUE(x) || isFALSE(x)) {
    return(if (x) 0.01)
  }
  if (!is_number(x) || x <= 0 || x >= 1) fail_argument(arg, "TRUE, FALSE or a p-value", x)
  x
}

# The axes of ranked_axes() with a loading for every category of the `table`. They also have each
# predictor category's `cell` among its variable's, which predictors are `selected`, and the `steps`
# of that selection. `layout` has the `grids` of the crossed terms, the names of the `supervised`
# predictors, and by variable which categories are `on_scale`.
trained_axes <- function(table, widths, rule, layout, rate) {
  variable <- rep(seq_along(widths), widths)
  cell <- sequence(widths)
  for (name in c(if (!is.null(rule$merge)) names(layout$grids), layout$supervised)) {
    own <- variable == match(name, names(widths))
    counts <- table[own, variable == 1, drop = FALSE]
    cell[own] <- if (name %in% layout$supervised) {
      merge_neighbours(counts, layout$on_scale[[name]], rule$merge %||% 0.05, rate)
    } else {
      merge_cells(counts, layout$grids[[name]], rule$merge, rate)
    }
  }
  widths[] <- tapply(cell, variable, max)
  place <- cell + (cumsum(widths) - widths)[variable]
  if (anyDuplicated(place)) table <- unname(rowsum(t(rowsum(table, place)), place))
  choice <- if (!is.null(rule$stepwise)) select_predictors(table, widths, rule$stepwise, rate)
  kept <- c(TRUE, choice$selected %||% rep(TRUE, length(widths) - 1))
  columns <- rep(kept, widths)
  if (!all(kept)) table <- table[columns, columns, drop = FALSE]
  axes <- ranked_axes(table, widths[kept], rule$min.inertia, rate)
  if (rule$shrink) {
    on_scale <- flatten(layout$on_scale)[!duplicated(place)][columns][-seq_len(widths[1])]
    axes$shrinking <- shrinking_matrix(axes, table, widths[kept], on_scale, rate)
  }
  loadings <- matrix(0, length(columns), ncol(axes$loadings))
  loadings[which(columns)[-seq_len(widths[1])], ] <- axes$loadings
  axes$loadings <- loadings[place[variable > 1], , drop = FALSE]
  c(axes, list(cell = cell[variable > 1], selected = kept[-1], steps = choice$steps))
}

# Ward's method on the cells' profiles over the groups, among cells that touch, up to the first
# merge that loses a significant chi-square. An empty cell stays alone.
merge_cells <- function(counts, grid, level, rate) {
  counts <- counts[, colSums(counts) > 0, drop = FALSE]
  used <- which(rowSums(counts) > 0)
  cell <- seq_len(nrow(counts))
  if (length(used) < 2 || ncol(counts) < 2) {
    return(cell)
  }
  sizes <- rowSums(counts)[used]
  profiles <- scale_columns(counts[used, ] / sizes, sqrt(sum(sizes) / colSums(counts)))
  tree <- core_ward(profiles, sizes, touching_cells(grid, used), runtime("Merging cells"))
  most <- stats::qchisq(level, ncol(counts) - 1, lower.tail = FALSE) / (sum(sizes) * rate)
  count <- length(used) - sum(cummax(tree$height) <= most)
  cell[used] <- -core_cut_tree(tree$merge, count)
  match(cell, unique(cell))
}

# The same for the classes of a number that are `on_scale`. The others stay alone.
merge_neighbours <- function(counts, on_scale, level, rate) {
  steps <- list(seq_len(sum(on_scale)))
  cell <- -seq_along(on_scale)
  cell[on_scale] <- merge_cells(
    counts[on_scale, , drop = FALSE], list(parts = steps, ranks = steps), level, rate
  )
  match(cell, unique(cell))
}

# Two cells touch if they differ in one variable only and, if that is ordered, by one step.
touching_cells <- function(grid, used) {
  distances <- Map(function(labels, ranks) {
    codes <- match(labels[used], labels[used])
    ranks <- match(ranks[used], sort(unique(ranks[used])))
    pmax(outer(codes, codes, "!="), abs(outer(ranks, ranks, "-")), na.rm = TRUE)
  }, grid$parts, grid$ranks)
  unname(which(Reduce(`+`, distances) == 1, arr.ind = TRUE))
}

# The best predictor enters if it is significant given those already in. Any that then no longer is
# leaves.
select_predictors <- function(table, widths, level, rate) {
  selected <- logical(length(widths) - 1)
  steps <- list()
  visited <- list()
  while (!list(selected) %in% visited) {
    visited <- c(visited, list(selected))
    tests <- wilks_tests(table, widths, selected, rate)
    weak <- which(selected & tests$log_p > log(level))
    strong <- which(!selected & tests$log_p < log(level))
    chosen <- c(weak[which.max(tests$log_p[weak])], strong[which.min(tests$log_p[strong])])[1]
    if (is.na(chosen)) break
    selected[chosen] <- !selected[chosen]
    steps <- c(steps, list(data.frame(
      action = if (selected[chosen]) "entered" else "removed", variable = names(widths)[chosen + 1],
      df = tests$df[chosen], wilks = tests$wilks[chosen], p.value = exp(tests$log_p[chosen])
    )))
  }
  list(selected = selected, steps = do.call(rbind, steps))
}

# Rao's F approximation to each predictor's partial lambda, which is exact up to three groups.
wilks_tests <- function(table, widths, selected, rate) {
  found <- core_partial_wilks(table, widths, selected, runtime("Selecting predictors"))
  sizes <- diag(table)[seq_len(widths[1])]
  p <- sum(sizes > 0) - 1
  q <- found$df
  error_df <- sum(sizes) * rate - 1 - found$rank - q * !selected
  power <- ifelse(p * q > 2, sqrt(pmax((p^2 * q^2 - 4) / (p^2 + q^2 - 5), 0)), 1)
  df2 <- (error_df - (p - q + 1) / 2) * power - (p * q - 2) / 2
  testable <- p * q > 0 & df2 > 0
  log_p <- numeric(length(q))
  log_p[testable] <- stats::pf(
    (expm1(-found$log / power) * df2 / (p * q))[testable], (p * q)[testable], df2[testable],
    lower.tail = FALSE, log.p = TRUE
  )
  list(log_p = log_p, df = q, wilks = exp(found$log))
}

# The `cell` of each category of the merged terms.
merged_cells <- function(levels, cell, terms) {
  table <- data.frame(category_columns(levels), cell = cell)
  `rownames<-`(table[table$variable %in% terms, ], NULL)
}
