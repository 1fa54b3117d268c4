# A user's data frame, handed back with columns of ours.

# `at` holds names or positions. Since data.table sorts and edits columns in place, the result
# shares no memory with `data`, nor with the fit that `columns` came from.
with_columns <- function(data, columns, at = names(columns)) {
  data <- core_own(data)
  # A data.table's record of its own order need not hold for the new columns.
  if (inherits(data, "data.table")) data <- structure(data, sorted = NULL, index = NULL)
  data[at] <- core_own(unname(columns))
  data
}
