# The names of categories in results, by FactoMineR's rules, and the index that ties each name back
# to its variable and level. Arguments called `levels` are named lists of labels.

owners <- function(levels) rep(as.character(names(levels)), lengths(levels))

# A variable that shares a label with another, or with `taken`, gets its name before all its
# labels. The category of missing answers always does.
stored_labels <- function(levels, taken = character()) {
  labels <- as.character(flatten(levels))
  variable <- owners(levels)
  shared <- !is.na(labels) & labels %in% c(labels[duplicated(labels)], taken)
  prefixed <- variable %in% variable[shared]
  stored <- labels
  stored[prefixed] <- paste0(variable[prefixed], "_", labels[prefixed])
  stored[is.na(labels)] <- paste0(variable[is.na(labels)], ".NA")
  relist_like(unique_labels(stored), levels)
}

yes_no <- c("y", "n", "Y", "N")

# A bare y or n says nothing where there are several variables, and a blank label never does.
display_names <- function(labels, several = length(labels) > 1) {
  names <- as.character(flatten(labels))
  terse <- several & names %in% yes_no
  names[terse] <- paste0(owners(labels)[terse], ".", names[terse])
  blank <- !nzchar(names)
  names[blank] <- paste0(owners(labels)[blank], "_")
  names
}

# display_names(), with the variable's name wherever they would repeat one another or the `taken`.
distinct_names <- function(labels, taken = character()) {
  as.character(flatten(stored_labels(relist_like(display_names(labels), labels), taken)))
}

new_category_index <- function(data, chosen, names, role) {
  given <- data$unsorted_levels %||% data$levels
  list(
    name = names, variable = owners(data$levels[chosen]),
    level = as.character(flatten(data$levels[chosen])),
    place = as.integer(flatten(Map(match, data$levels[chosen], given[names(data$levels[chosen])]))),
    rank = as.integer(flatten(data$ranks[chosen])), role = rep_len(role, length(names))
  )
}

# One row per category of a fit: `name`, `variable`, `level`, `place` (among the levels as they were
# given), `rank` (its place in an ordered factor) and `role` ("active", "excluded" or
# "supplementary").
category_index <- function(fit) {
  index <- fit$model$categories %||% new_category_index(list(), NULL, character(), character())
  new_data_frame(index, length(index$name))
}
