# The weights of rows that are given to HCPC() or cluster_table() beside a fit.

# `row.w = 1` says that all rows count alike, although those of the fit did not.
is_unweighted <- function(row.w) is_number(row.w) && row.w == 1

kept_weight_type <- function(fit, weight.type) {
  stated <- intersect(fit_input(fit)$weighting$type, weight_types)
  c(without(weight.type, "auto"), stated, "auto")[1]
}

# rows_to_cluster(), where a data frame of the fit's own rows gets the fit's weights.
weighted_rows_to_cluster <- function(fit, data, row.w, weight.type, route) {
  rows <- rows_to_cluster(fit, data, row.w, weight.type, route)
  own <- if (rows$lacks_weights && is.data.frame(data)) own_weights(rows$fit, data)
  if (is.null(own)) {
    return(rows)
  }
  column <- utils::tail(make.unique(c(names(data), "weight")), 1)
  rows_to_cluster(fit, with_columns(data, list(own), column), column, weight.type, route)
}

# The fit's weight for each row of `data`, and 0 if it is not active. NULL if these are other rows.
own_weights <- function(fit, data) {
  if (!has_fit_size(fit, nrow(data)) || is.null(fit[["ind"]])) {
    return(NULL)
  }
  frame <- as_frame(data, "data")
  frame$columns$.row <- seq_len(frame$size)
  at <- tryCatch(match_rows(fit, frame)$columns$.row, correspond_error = function(error) NULL)
  at <- at[!seq_along(at) %in% supplementary_rows(fit)]
  if (length(at) == 0) {
    return(NULL)
  }
  coord <- batch_coordinates(fit, data[at, , drop = FALSE])
  if (max(abs(coord - fit$ind$coord)) <= 1e-7 * max(abs(coord))) {
    replace(numeric(nrow(data)), at, row_weights(fit))
  }
}

has_fit_size <- function(fit, size) {
  input <- fit_input(fit)
  active <- input$weighting$rows
  size %in% c(input$size, active, active + length(supplementary_rows(fit)))
}

# As many rows as the fit had may well be the same ones, which must not lose their weights.
check_unweighted_rows <- function(fit, size) {
  if (has_fit_size(fit, size)) fail_lacking_weights("data")
  inform("unweighted", c(
    "The fit has weights, and the rows of {.arg data} are clustered without any.",
    i = "To weigh them, name their column in {.arg row.w}."
  ))
}

fail_lacking_weights <- function(arg) {
  fail("weights", c(
    "The fit has weights, and none were found for the rows of {.arg {arg}}.",
    i = "Name their column, as in {.code row.w = \"weight\"}.",
    i = "If these rows all count alike, write {.code row.w = 1}."
  ))
}
