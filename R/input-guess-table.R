# Guesses about the lines of a two-way table of counts.

# The profile of a matrix of `counts`, dense or sparse, whose columns lie at `position` in the plan.
# The `rows` and the `columns` each have their `active` lines, the `sums` of these, and the `extra`
# ones.
profile_table <- function(counts, position, rows, columns) {
  profile <- new_profile(size = nrow(counts), row_names = rownames(counts))
  profile$table <- list(counts = counts, position = position, rows = rows, columns = columns)
  profile
}

# The lines of one `side` of a table that the plan has not left out.
planned_lines <- function(table, plan, side) {
  gone <- if (side == "rows") plan$rows else which(plan$role[table$position] == "total")
  without(table[[side]]$active, gone)
}

# Rows and columns that are the sums of others.
guess_table_totals <- function(profile, plan) {
  table <- profile$table
  kept <- lapply(c(rows = "rows", columns = "columns"), planned_lines, table = table, plan = plan)
  search <- function(side, across, fixed = integer()) {
    at <- in_order(kept[[side]], table[[side]]$extra)
    exempt <- which(at %in% c(table[[side]]$extra, fixed))
    lines <- lines_of_table(table, side, at, kept[[across]], exempt)
    at[lines_of(find_totals(lines))]
  }
  rows <- search("rows", "columns")
  columns <- search("columns", "rows", which(plan$as.is[table$position]))
  leave_out_lines(profile, plan, rows, columns, "total")
}

# `what` is the first word of the kinds of note.
leave_out_lines <- function(profile, plan, rows, columns, what) {
  plan$rows <- c(plan$rows, rows)
  plan <- note_plan_rows(plan, profile, paste0(what, "_row"), rows)
  set_aside(plan, profile$table$position[columns], "total", paste0(what, "_column"))
}

# The lines `at` of one `side`, over the cells `across`; see new_lines().
lines_of_table <- function(table, side, at, across, exempt) {
  counts <- table$counts
  by_row <- side == "rows"
  block <- function(lines, cells) {
    if (by_row) sub_table(counts, lines, cells) else sub_table(counts, cells, lines)
  }
  runs <- length(at) <= profiled_rows
  cells <- if (runs) {
    found <- as.matrix(block(at, across[some_cells(length(across))]))
    if (by_row) t(found) else found
  } else {
    rbind(table[[side]]$sums[match(at, table[[side]]$active)])
  }
  new_lines(
    replace(cells, is.na(cells), 0),
    names = function(lines) dimnames(counts)[[2 - by_row]][at[lines]],
    add = function(lines) (if (by_row) column_sums else row_sums)(block(at[lines], across)),
    exempt = exempt, runs = runs
  )
}

# Lines of percentages beside the counts that they were made from.
guess_percentages <- function(profile, plan) {
  table <- profile$table
  rows <- table$rows$active
  columns <- table$columns$active
  # Published tables are small.
  if (as.double(length(rows)) * length(columns) > 1e5) {
    return(plan)
  }
  x <- as.matrix(sub_table(table$counts, rows, columns))
  whole <- is_whole(x)
  columns <- columns[percentage_columns(x, whole)]
  rows <- if (length(columns) == 0) rows[percentage_columns(t(x), whole)]
  leave_out_lines(profile, plan, rows, columns[!plan$as.is[table$position[columns]]], "percent")
}

# The columns of `x` that are another column as a share of its own sum, or of each row's. A total
# among the counts doubles these sums.
percentage_columns <- function(x, whole) {
  suspect <- is_percent_name(colnames(x))
  if (!whole) suspect <- suspect | colSums(x != round(x)) > 0
  if (!any(suspect) || all(suspect) || nrow(x) < 2 || ncol(x) > 500) {
    return(integer())
  }
  counts <- x[, !suspect, drop = FALSE]
  shares <- cbind(counts / rowSums(counts), t(t(counts) / colSums(counts)), counts / sum(counts))
  shares[is.na(shares)] <- 0
  is_share <- function(values) {
    unit <- Find(function(unit) is_whole(round(values / unit, 6)), 10^(0:-4)) %||% 1e-4
    scales <- if (max(values) <= 1) c(1, 2, 4) else c(100, 200, 400)
    max(values) >= 10 * unit && any(vapply(scales, function(scale) {
      any(colSums(abs(scale * shares - values) > 0.51 * unit) == 0)
    }, NA))
  }
  at <- which(suspect)
  found <- at[vapply(at, function(j) is_share(x[, j]), NA)]
  # In a few cells one column may fit by chance.
  if (length(found) * nrow(x) >= 4) unname(found) else integer()
}
