# The variables of a formula to its terms: main effects as they are, and interactions crossed.

# The frame of the response, if `frame` has it, and then the terms.
term_frame <- function(design, frame) {
  terms <- Map(function(variables, name) {
    parts <- frame$columns[variables]
    if (length(parts) == 1) parts[[1]] else cross_columns(parts, name, frame$log)
  }, design$terms, names(design$terms))
  frame$columns <- c(frame$columns[intersect(design$response, names(frame$columns))], terms)
  frame
}

# Numbers multiply, as in lm(); categories combine.
cross_columns <- function(parts, name, log) {
  # A column of bare NA is logical, whatever it stands for.
  typeless <- vapply(parts, function(x) is.logical(x) && all(is.na(x)), NA)
  categorical <- column_kinds(parts, "either", is_as_is(log$exact, names(parts))) %in%
    categorical_kinds
  if (!all(categorical) && all(typeless | !categorical)) {
    return(Reduce(`*`, lapply(parts, plain_numbers)))
  }
  if (!all(categorical)) {
    fail("formula", c(
      "{.code {name}} crosses categories with the numbers of {some(names(parts)[!categorical])}.",
      i = "Turn these into categories with {.fn discretize} or {.fn factor}."
    ))
  }
  cross_factors(read_categories(parts, log))
}

# The attribute `parts` gives, per factor, each combination's level, and `ranks` its code if the
# factor is ordered.
cross_factors <- function(factors) {
  codes <- cross_codes(factors)
  example <- integer(max(codes))
  example[codes] <- seq_along(codes)
  parts <- lapply(factors, function(x) levels(x)[.subset(x, example)])
  ranks <- lapply(factors, function(x) replace(.subset(x, example), !is.ordered(x), NA))
  structure(new_factor(codes, crossed_labels(parts)), parts = parts, ranks = ranks)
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
