# The weights of a Burt table. Tests under sampling weights need the table of the squared weights
# too, which adds up over chunks in the same way. Only the sum of all the chunks settles what the
# weights are, so each keeps its squares unless it is told that they are frequencies.

burt_total <- function(table) sum(burt_diagonal(table)[seq_along(attr(table, "variables")[[1]])])

# Weights that were not squared are taken to be equal.
burt_squares <- function(table) {
  attr(table, "squares") %||% (unname(as.matrix(table)) * mean_weight(table))
}

mean_weight <- function(table) divide(burt_total(table), attr(table, "rows"))

may_need_squares <- function(frame) {
  !is.null(frame$weights) && !frame$log$from_counts && frame$log$weight.type != "frequency"
}

# Reads the weights of new `counts`, and puts their type in the `log` unless they are whole
# frequencies. If it rests on whether the rows are cells, the counts keep that evidence as `cells`.
read_counted_weights <- function(counts, profile, plan, log) {
  if (is.null(counts$whole) || isTRUE(log$from_counts)) {
    return(counts)
  }
  evidence <- function() {
    counts$cells <<- row_cell_evidence(profile$columns[planned_columns(plan)], profile$weights)
    counts$cells
  }
  type <- read_weight_type(log, counts$whole, mean_weight(counts$table), evidence())
  log$counted_type <- if (type == "sampling" || !counts$whole) type
  if (log$weight.type == "frequency") attr(counts$table, "squares") <- NULL
  counts
}

# The `type`, the evidence of `cells` and the `notes` of the weights of a `table` that is the sum of
# these `parts`; see add_burts().
read_summed_weights <- function(parts, table) {
  parts <- Filter(function(part) !is.null(part$counts$table), parts)
  is_open <- vapply(parts, function(part) !is.null(part$pending[["cells"]]), NA)
  settled <- flatten(lapply(parts[!is_open], function(part) part$input$weight.type))
  type <- utils::head(intersect(c("sampling", "frequency"), settled), 1)
  if (!any(is_open) || identical(type, "sampling") || is_handful(mean_weight(table))) {
    return(list(type = type))
  }
  own <- vapply(parts, function(part) {
    part$pending[["cells"]] %||% if (is_handful(mean_weight(part$counts$table))) "maybe" else "yes"
  }, "")
  # No table can tell whether a row of one chunk is in the other too, unless they overfill it.
  together <- cell_evidence(attr(table, "rows"), lengths(attr(table, "variables")))
  cells <- if (any(own == "no")) "no" else if (all(own == "yes")) "yes" else together
  log <- new_log()
  if (read_weight_type(log, TRUE, mean_weight(table), cells) == "sampling") type <- "sampling"
  list(type = type, cells = cells, notes = log$notes)
}

without_weight_notes <- function(notes, kinds = c("sampling_weights", "uncounted_weights")) {
  take_notes(notes, !notes$kind %in% kinds)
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
  input <- attr(table, "input")
  pending <- attr(table, "pending")
  pending <- pending[names(pending) != "cells"]
  attr(table, "pending") <- if (length(pending) > 0) pending
  with_input(
    table, burt_input(without_weight_notes(input$notes), input$as.is, input$labels, weight.type)
  )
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
