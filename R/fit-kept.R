# The variables that a fit keeps, read again to be tested.

# These `variables` on the active rows, as a list.
active_columns <- function(fit, variables) {
  table <- fit_data(fit)
  rows <- if (has_counts(fit)) {
    match(rownames(fit_rows(fit)$coord), rownames(table))
  } else {
    setdiff(seq_len(nrow(table)), supplementary_rows(fit))
  }
  lapply(stats::setNames(nm = variables), function(name) table[rows, name])
}

# Such `columns` as supplementary data, with the fit's weights.
encode_for_tests <- function(fit, columns) {
  frame <- read_frame(new_data_frame(columns, length(columns[[1]])), as.is = TRUE, cases = FALSE)
  data <- inspect_data(
    with_fit_weights(frame, fit), "either",
    missing = fit_method(fit)$layout$missing, keep_rows = TRUE, label_rows = FALSE,
    need_active = FALSE
  )
  data$active[] <- FALSE
  apply_levels(data)
}
