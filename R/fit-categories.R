# How categories are named and ordered.

# Names the levels. A missing category sorts those of its whole block, active or supplementary.
name_mca_levels <- function(data, taken = character()) {
  data$labels <- stored_labels(data$levels, taken)
  active <- data$active[data$is_factor]
  has_missing <- vapply(data$levels, anyNA, NA)
  sort_levels(data, active %in% active[has_missing])
}

label_mca_data <- function(data) {
  data <- apply_levels(name_mca_levels(data))
  refuse_indicators(data)
  data
}

# Recodes the factors, the category of missing answers being named after its variable.
label_missing_levels <- function(data) {
  name_missing <- function(x, name) unique_labels(replace(x, is.na(x), paste0(name, ".NA")))
  data$labels <- Map(name_missing, data$levels, names(data$levels))
  apply_levels(data)
}

# Sorts the `chosen` factors' levels by their `labels`, as factor() would.
sort_levels <- function(data, chosen) {
  data$unsorted_levels <- data$unsorted_levels %||% data$levels
  for (j in which(chosen)) {
    sorting <- order(data$labels[[j]])
    for (field in c("levels", "labels", "counts", "ranks")) {
      data[[field]][[j]] <- data[[field]][[j]][sorting]
    }
  }
  data
}
