# How a database counts many small tables in few scans. A scan groups the rows by a block of
# columns, and then adds the groups up into the `sets` that were asked for: single columns or
# pairs. Only the sets are fetched.
#
# A scan has `sets`, a matrix of column numbers with one row per set, and whether it is `grouped`
# by the block first. Columns with too many levels for that to pay share a scan that is not.

# Sets are numbered by one bit per column, and SQLite joins at most 500 statements.
most_block_columns <- 30

new_scan <- function(sets, grouped = TRUE) list(sets = sets, grouped = grouped)

# Adding up the groups must cost less than the scan, and they must fit in the engine's memory.
block_fits <- function(cells, sets, rows) pmin(cells, rows) * sets <= min(max(rows / 2, 5e4), 5e6)

plan_margins <- function(widths, rows) {
  blocks <- list(integer())
  for (j in order(widths)) {
    block <- c(blocks[[1]], j)
    fits <- length(block) <= most_block_columns &&
      block_fits(prod(widths[block]), length(block), rows)
    blocks <- if (fits) c(list(block), blocks[-1]) else c(list(j), blocks)
  }
  pool_lone_sets(lapply(Filter(length, blocks), cbind), widths)
}

# Covers the pairs greedily: a block takes the column that brings the most pairs not yet counted.
plan_pairs <- function(widths, rows) {
  open <- diag(length(widths)) == 0
  left <- rowSums(open)
  blocks <- list()
  while (any(left > 0)) {
    block <- which.max(left)
    gain <- as.double(open[, block])
    pairs <- 0
    while (length(block) < most_block_columns) {
      fits <- length(block) == 1 | block_fits(prod(widths[block]) * widths, pairs + gain, rows)
      merit <- replace((gain + left / (length(widths) + 1)) * (fits & gain > 0), block, 0)
      if (max(merit) == 0) break
      best <- which.max(merit)
      pairs <- pairs + gain[best]
      gain <- gain + open[, best]
      block <- c(block, best)
    }
    inside <- open[block, block]
    blocks[[length(blocks) + 1]] <- matrix(block[which(inside & upper.tri(inside), TRUE)], ncol = 2)
    left[block] <- left[block] - rowSums(inside)
    open[block, block] <- FALSE
  }
  pool_lone_sets(blocks, widths)
}

pool_lone_sets <- function(blocks, widths) {
  lone <- vapply(blocks, nrow, 0) == 1
  scans <- lapply(blocks[!lone], new_scan)
  if (!any(lone)) {
    return(scans)
  }
  sets <- do.call(rbind, blocks[lone])
  columns <- sort(unique(c(sets)))
  size <- most_block_columns / if (length(columns) > most_block_columns) ncol(sets) else 1
  band <- matrix((match(sets, columns) - 1) %/% size, nrow(sets))
  bands <- paste(apply(band, 1, min), apply(band, 1, max))
  part <- stats::ave(set_cells(sets, widths), bands, FUN = cumsum) %/% 5e5
  pools <- unname(split(seq_len(nrow(sets)), paste(bands, part)))
  c(scans, lapply(pools, function(pool) new_scan(sets[pool, , drop = FALSE], grouped = FALSE)))
}

set_cells <- function(sets, widths) apply(matrix(widths[sets], nrow(sets)), 1, prod)

# One entry per set, with the `values` of its columns as fetched, and the `rows`, `weight` and
# `squares` of each combination. NULL if there are more than `most` combinations in all.
run_scan <- function(source, scan, most) {
  block <- sort(unique(c(scan$sets)))
  sets <- matrix(match(scan$sets, block), nrow(scan$sets))
  bits <- rowSums(2^(sets - 1))
  query <- scan_sql(source, source$columns[block], sets, whole_sql(bits), scan$grouped)
  result <- fetch_query(source, paste(query, "LIMIT", whole_sql(most + 1)))
  if (nrow(result) > most) {
    return(NULL)
  }
  lines <- split(
    seq_len(nrow(result)), factor(match(plain_numbers(result[[1]]), bits), seq_along(bits))
  )
  sums <- lapply(result[pmin(length(block) + 2:4, length(result))], plain_numbers)
  names(sums) <- c("rows", "weight", "squares")
  lapply(seq_along(bits), function(set) {
    at <- lines[[set]]
    c(list(values = lapply(result[1 + sets[set, ]], `[`, at)), lapply(sums, `[`, at))
  })
}

whole_sql <- function(x) sprintf("%.0f", x)

where_sql <- function(source) {
  if (length(source$filters) > 0) paste("WHERE", paste(source$filters, collapse = " AND "))
}

select_sql <- function(expressions, aliases, from, ...) {
  paste(c("SELECT", toString(paste(expressions, "AS", aliases)), "FROM", from, ...), collapse = " ")
}

# The number of rows and, if there are weights, their sum and that of their squares if needed.
tally_sql <- function(source, squared = isTRUE(source$squared)) {
  weight <- source$weight
  terms <- c(weight, if (squared) sprintf("%s * %s", weight, weight))
  c("COUNT(*)", sprintf("SUM(%s)", terms))
}

# The result has the set's number; one column for each of `columns`, NULL outside the set; and the
# sums of tally_sql().
scan_sql <- function(source, columns, sets, numbers, grouped) {
  if (source$engine == "sqlite") columns <- paste(columns, "COLLATE BINARY")
  sums <- tally_sql(source)
  input <- list(columns = columns, sums = sums, from = source$from, where = where_sql(source))
  if (grouped) {
    aliases <- paste0(source$prefix, "in", seq_along(c(columns, sums)))
    block <- select_sql(
      c(columns, sums), aliases, input$from, input$where, "GROUP BY", toString(columns)
    )
    input <- list(
      columns = aliases[seq_along(columns)],
      sums = paste0("SUM(", aliases[-seq_along(columns)], ")"),
      from = paste0("(", block, ") AS correspond_block"), block = block
    )
  }
  input$sums <- double_sql(source, input$sums)
  input$aliases <- paste0(source$prefix, "out", 0:length(c(columns, sums)))
  write_sets <- switch(source$engine,
    sqlite = union_sets_sql,
    clickhouse = array_sets_sql,
    grouping_sets_sql
  )
  write_sets(source, input, sets, numbers)
}

grouping_sets_sql <- function(source, input, sets, numbers) {
  columns <- input$columns
  bits <- paste0(whole_sql(2^(seq_along(columns) - 1)), " * (1 - GROUPING(", columns, "))")
  groups <- apply(sets, 1, function(set) paste0("(", toString(columns[set]), ")"))
  select_sql(
    c(paste(bits, collapse = " + "), columns, input$sums), input$aliases, input$from, input$where,
    "GROUP BY GROUPING SETS (", toString(groups), ")"
  )
}

# SQLite computes a common table once, however often it is used.
union_sets_sql <- function(source, input, sets, numbers) {
  from <- if (is.null(input$block)) input$from else "correspond_block"
  parts <- vapply(seq_along(numbers), function(k) {
    keys <- input$columns[sets[k, ]]
    values <- replace(rep("NULL", length(input$columns)), sets[k, ], value_sql(source, keys))
    select_sql(
      c(numbers[k], values, input$sums), input$aliases, from, input$where, "GROUP BY",
      toString(keys)
    )
  }, "")
  common <- if (!is.null(input$block)) paste0("WITH correspond_block AS (", input$block, ") ")
  paste0(common, paste(parts, collapse = " UNION ALL "))
}

# ARRAY JOIN repeats each line once per set, and works in releases that lack grouping sets.
array_sets_sql <- function(source, input, sets, numbers) {
  set <- paste0(source$prefix, "set")
  values <- vapply(seq_along(input$columns), function(j) {
    wanted <- toString(numbers[rowSums(sets == j) > 0])
    sprintf("if(%s IN (%s), %s, NULL)", set, wanted, input$columns[j])
  }, "")
  select_sql(
    c(set, values, input$sums), input$aliases, input$from,
    paste0("ARRAY JOIN [", toString(numbers), "] AS ", set), input$where,
    "GROUP BY", toString(input$aliases[seq_len(length(values) + 1)])
  )
}
