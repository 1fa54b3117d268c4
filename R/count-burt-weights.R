# The weights of a Burt table. Tests under sampling weights need the table of the squared weights
# too, which adds up over chunks in the same way. A small chunk keeps it in any case, since its
# weights may be whole by chance.

burt_total <- function(table) sum(burt_diagonal(table)[seq_along(attr(table, "variables")[[1]])])

# Weights that were not squared are taken to be equal.
burt_squares <- function(table) {
  attr(table, "squares") %||%
    (unname(as.matrix(table)) * divide(burt_total(table), attr(table, "rows")))
}

# Up to this many rows, weights may all be whole by chance.
most_spare_rows <- 500

may_need_squares <- function(frame) {
  asked <- frame$log$weight.type
  weights <- frame$weights
  !is.null(weights) && !frame$log$from_counts && asked != "frequency" &&
    (asked == "sampling" || sum(weights > 0) <= most_spare_rows || !is_whole(weights))
}

# Puts the type of the weights of new `counts` in the `log`, unless they are whole frequencies.
with_weight_type_of <- function(counts, log) {
  if (is.finite(counts$least) && !isTRUE(log$from_counts)) {
    type <- settle_weight_type(log, counts$whole, counts$least, attr(counts$table, "rows"))
    log$counted_type <- if (type == "sampling" || !counts$whole) type
    if (log$weight.type == "frequency") attr(counts$table, "squares") <- NULL
  }
  counts
}

without_spare_squares <- function(table, type) {
  if (!identical(type, "sampling") && attr(table, "rows") > most_spare_rows) {
    attr(table, "squares") <- NULL
  }
  table
}

with_weight_type <- function(table, weight.type) {
  if (weight.type == "auto") {
    return(table)
  }
  if (weight.type == "sampling" && is.null(attr(table, "squares"))) {
    if (burt_total(table) == attr(table, "rows")) {
      return(table)
    }
    fail("weights", c(
      "This Burt table was counted with frequencies, and lacks what sampling weights need.",
      i = "Count it again with {.code weight.type = \"sampling\"}."
    ))
  }
  attr(table, "input")$weight.type <- weight.type
  table
}

burt_weighting <- function(table, type = attr(table, "input")$weight.type) {
  total <- burt_total(table)
  rows <- attr(table, "rows")
  type <- type %||% if (total != rows) {
    if (is_whole(burt_diagonal(table))) "frequency" else "counts"
  }
  if (is.null(type)) {
    return(NULL)
  }
  weighting <- new_weighting(type, if (type == "counts") max(total, rows) else total, rows)
  if (is_sampled(weighting)) {
    first <- seq_along(attr(table, "variables")[[1]])
    weighting$size <- total^2 / sum(burt_diagonal(burt_squares(table))[first])
  }
  weighting
}
