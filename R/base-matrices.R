# Small operations on vectors, lists and matrices.

# A null axis, or a point at the centre, gets 0 rather than NaN.
divide <- function(x, by) x * reciprocal(by)

reciprocal <- function(x) replace(1 / x, !(x > 0), 0)

scale_columns <- function(x, by) x * rep.int(by, rep.int(nrow(x), length(by)))

with_names <- function(x, rows, columns = colnames(x)) `dimnames<-`(x, list(rows, columns))

# Sums of the rows of `x` by `variable`, in order of appearance.
sum_by_variable <- function(x, variable) rowsum(x, variable, reorder = FALSE)

# One column, without touching the row names, which may be a million and not yet made.
axis_column <- function(x, axis) x[seq.int((axis - 1) * NROW(x) + 1, length.out = NROW(x))]

batches <- function(count, size) {
  lapply(seq(1, count, by = size), function(first) first:min(count, first + size - 1))
}

# vapply() over columns, for a `test` of their type and class. A wide table has few kinds of them.
by_type <- function(columns, test, value = NA) {
  if (length(columns) < 4) {
    return(vapply(columns, test, value))
  }
  alike <- core_alike_columns(columns)
  if (max(alike) == 1) {
    return(`names<-`(rep(test(.subset2(columns, 1)), length(alike)), names(columns)))
  }
  tested <- which(alike == seq_along(alike))
  result <- rep(value, length(alike))
  result[tested] <- vapply(.subset(columns, tested), test, value)
  `names<-`(result[alike], names(columns))
}

flatten <- function(x) unlist(x, use.names = FALSE)

# setdiff() for an `x` without repeats, in a tenth of the time.
without <- function(x, y) x[match(x, y, 0L) == 0L]

# sort() for positions, which is slow to start even where there is nothing to do.
ascending <- function(x) if (is.unsorted(x)) sort(x) else x

relist_like <- function(flat, skeleton) {
  owner <- new_factor(
    rep(seq_along(skeleton), lengths(skeleton)), as.character(seq_along(skeleton))
  )
  stats::setNames(split(flat, owner), names(skeleton))
}

new_factor <- function(codes, levels, ordered = FALSE) {
  attributes(codes) <- list(levels = levels, class = factor_class(ordered))
  codes
}

factor_class <- function(ordered) if (ordered) c("ordered", "factor") else "factor"

minus_means <- function(X) {
  X <- X - rep(X[1, ], each = nrow(X))
  X - rep(colMeans(X), each = nrow(X))
}

take_points <- function(block, at) lapply(block, function(x) x[at, , drop = FALSE])
