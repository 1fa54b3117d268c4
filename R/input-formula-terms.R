# The variables of a formula to its terms: main effects as they are, and interactions crossed.

# A data frame for encode() or encode_new(): the response if the frame has it, then the terms.
term_frame <- function(design, frame) {
  terms <- Map(function(variables, name) {
    parts <- frame$columns[variables]
    if (length(parts) == 1) parts[[1]] else cross_columns(parts, name)
  }, design$terms, names(design$terms))
  response <- frame$columns[intersect(design$response, names(frame$columns))]
  new_data_frame(c(response, terms), frame$size, frame$row_names)
}

# Numbers multiply, as in lm(); categories combine.
cross_columns <- function(parts, name) {
  # A column of bare NA is logical, whatever it stands for.
  typeless <- vapply(parts, function(x) is.logical(x) && all(is.na(x)), NA)
  categorical <- vapply(parts, is_categorical, NA)
  if (!all(categorical) && all(typeless | !categorical)) {
    return(Reduce(`*`, lapply(parts, plain_numbers)))
  }
  if (!all(categorical)) {
    fail("formula", c(
      "{.code {name}} crosses categories with the numbers of {some(names(parts)[!categorical])}.",
      i = "Turn these into categories with {.fn discretize} or {.fn factor}."
    ))
  }
  cross_factors(lapply(parts, as_categories))
}

# One level per combination that occurs, a missing answer counting as an answer. The attribute
# `parts` gives, per factor, each combination's level.
cross_factors <- function(factors) {
  codes <- 1L
  for (x in factors) {
    slots <- nlevels(x) + 1
    own <- as.integer(x)
    found <- distinct_values((codes - 1) * slots + replace(own, is.na(own), slots))
    codes <- as.integer(rank(found$values))[found$codes]
  }
  example <- integer(max(codes))
  example[codes] <- seq_along(codes)
  parts <- lapply(factors, function(x) levels(x)[.subset(x, example)])
  structure(new_factor(codes, crossed_labels(parts)), parts = parts)
}

# Quotes keep "a:b" with "c" apart from "a" with "b:c", and the label "NA" from a missing answer.
crossed_labels <- function(parts) {
  quoted <- lapply(unname(parts), function(labels) {
    ambiguous <- grepl("[:\"]|^NA$", labels)
    labels[ambiguous] <- paste0("\"", gsub("\"", "\"\"", labels[ambiguous], fixed = TRUE), "\"")
    labels
  })
  do.call(paste, c(quoted, sep = ":"))
}
