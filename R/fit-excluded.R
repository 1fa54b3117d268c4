# The categories that `excl` leaves out of the distances.

# For each entry of `excl`, the positions of the categories that it stands for, given their `names`
# and the `levels` behind them. An entry is a category's name, or else an answer to any question.
# The answer "NA" is also the missing one.
named_categories <- function(excl, names, levels) {
  answers <- clean_labels(levels)
  lapply(as.character(excl), function(entry) {
    named <- which(names == as_utf8(entry))
    entry <- clean_labels(entry)
    if (length(named) == 0) named <- which(clean_labels(names) == entry)
    if (length(named) > 0) named else which(answers %in% c(entry, if (entry %in% "NA") NA))
  })
}

is_by_name <- function(excl) is_text(excl) || identical(excl, NA)

# Data without missing answers have none to leave out, which is no mistake.
check_categories_found <- function(excl, found) {
  unknown <- as.character(excl)[!found & !as.character(excl) %in% c("NA", NA)]
  if (length(unknown) > 0) {
    fail("selection", c(
      "{.arg excl} asks for a category that does not exist: {some(unknown)}.",
      i = "Give names of active categories, answers, or {.val NA} for the missing answers."
    ))
  }
}

# Positions among the active categories of `data`, which have these `names`.
excluded_categories <- function(excl, names, data) {
  if (!is_by_name(excl)) {
    return(select_given(excl, names, data$given_categories, "category"))
  }
  found <- named_categories(excl, names, flatten(data$levels[data$active[data$is_factor]]))
  check_categories_found(excl, lengths(found) > 0)
  flatten(found)
}
