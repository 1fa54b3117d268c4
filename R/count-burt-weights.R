# The weights of a Burt table. Tests under sampling weights need the table of the squared weights
# too, which adds up over chunks in the same way. A small chunk keeps it in any case, since its
# weights may be whole by chance.

burt_total <- function(table) sum(burt_diagonal(table)[seq_along(attr(table, "variables")[[1]])])

# Weights that were not squared are taken to be equal.
burt_squares <- function(table) {
  attr(table, "squares") %||%
    (unname(as.matrix(table)) * divide(burt_total(table), attr(table, "rows")))
}

# Settles the type of a counting's weights in its `log`, and says whether to square them too.
needs_squares <- function(log, whole, least, rows) {
  asked <- log$weight.type
  type <- settle_weight_type(log, whole, least, rows)
  log$counted_type <- if (type == "sampling" || !whole) type
  type == "sampling" || (asked == "auto" && rows <= most_spare_rows)
}

without_spare_squares <- function(table) {
  sampled <- identical(attr(table, "input")$weight.type, "sampling")
  if (!sampled && attr(table, "rows") > most_spare_rows) attr(table, "squares") <- NULL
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

burt_weighting <- function(table) {
  total <- burt_total(table)
  rows <- attr(table, "rows")
  type <- attr(table, "input")$weight.type %||% if (total != rows) {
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
