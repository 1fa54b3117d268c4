# Names come before positions.

# The values of `x` for the `labels`, in their order, if its names are those of the labels. NULL if
# it has no names, or names of something else, and is to be taken by position.
by_name <- function(x, labels, arg = deparse(substitute(x))) {
  if (is.null(names(x)) || is.data.frame(x)) {
    return(NULL)
  }
  names <- clean_labels(names(x))
  at <- match(clean_labels(labels), names, incomparables = NA)
  repeated <- names[duplicated(names) & names %in% names[at[!is.na(at)]]]
  # A vector that was looked up by a code is named by that code, which is no row's number.
  looked_up <- length(repeated) > 0 && all(grepl("^[0-9]+$", names))
  if (all(is.na(at)) || looked_up) {
    return(NULL)
  }
  if (anyNA(at) || length(repeated) > 0) {
    fail("names", c(
      if (anyNA(at)) {
        "{.arg {arg}} has names, but no value for {some(labels[is.na(at)])}."
      } else {
        "{.arg {arg}} has several values named {some(unique(repeated))}."
      },
      i = "Name each value once, or match by position with {.fn unname}."
    ))
  }
  x[at]
}
