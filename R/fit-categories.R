# How categories are named and ordered.

# Names the levels. A missing category sorts those of its whole block, active or supplementary.
name_mca_levels <- function(data, taken = character()) {
  data$labels <- stored_labels(data$levels, taken)
  active <- data$active[data$is_factor]
  has_missing <- vapply(data$levels, anyNA, NA)
  sort_levels(data, active %in% active[has_missing])
}

label_mca_data <- function(data, taken = character()) {
  data <- name_mca_levels(data, taken)
  apply_levels(data, data$labels)
}

name_missing_levels <- function(levels) {
  Map(
    function(x, name) unique_labels(replace(x, is.na(x), paste0(name, ".NA"))), levels, names(levels)
  )
}
