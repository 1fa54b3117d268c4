# What a column is, by its type and its distinct values. A method only says what it `wanted`:
#   "categories", "numbers" or "counts"        what it can analyse
#   "either"                                   categories or numbers, by the column's type
#   "classes"                                  the same, but it will cut numbers into classes
#   "declared categories", "declared numbers"  what the user has said the column is
#   "declared groups"                          categories that are to be described

categorical_kinds <- c("categories", "codes", "partly_labelled")

needs_numbers <- function(wanted) wanted %in% c("numbers", "counts", "declared numbers")

# Per column, one of `categorical_kinds`, "numbers", "labelled_scale", "dates" or "uncountable".
# Codes are judged by the first `sampled` rows. `as.is` is one flag, or one for each column.
column_kinds <- function(columns, wanted = "either", as.is = FALSE, sampled = Inf,
                         size = length(columns[[1]])) {
  if (length(columns) == 0) {
    return(character())
  }
  wanted <- rep_len(wanted, length(columns))
  as.is <- rep_len(as.is, length(columns))
  kinds <- rep("numbers", length(columns))
  typed <- by_type(columns, is.factor) | by_type(columns, typeof, "") %in% c("character", "logical")
  numeric <- needs_numbers(wanted)
  kinds[typed & !numeric] <- "categories"
  classed <- by_type(columns, is.object)
  if (all(typed | (!classed & (numeric | wanted == "either")))) {
    return(kinds)
  }
  judge <- function(at, values) {
    as.character(Map(kind_of_values, values, wanted[at], as.is[at], size))
  }
  open <- which(!typed & !numeric & (classed | wanted != "either"))
  values <- distinct_values(columns[open], min(sampled, length(columns[[1]])))
  kinds[open] <- judge(open, values)
  # Value labels can make a column categories or numbers, and the first rows may not show which.
  settled <- kinds[open] %in% categorical_kinds & lengths(values) > 2
  doubtful <- open[!settled & by_type(columns[open], is_labelled)]
  if (sampled < size) kinds[doubtful] <- judge(doubtful, distinct_values(columns[doubtful]))
  timed <- which(classed & wanted == "numbers")
  kinds[timed[by_type(columns[timed], is_time) & !as.is[timed]]] <- "dates"
  kinds
}

# The kind of a column of `size` rows, from its distinct `values`.
kind_of_values <- function(values, wanted, as.is, size) {
  by_type <- is_text(values) || is.logical(values)
  if (by_type || startsWith(wanted, "declared") || (as.is && wanted == "categories")) {
    return("categories")
  }
  if (!is.numeric(values)) {
    dates <- is_time(values) && wanted == "either" && !as.is
    return(if (wanted == "categories") "uncountable" else if (dates) "dates" else "numbers")
  }
  kind_of_numbers(values, wanted, as.is, size)
}

kind_of_numbers <- function(values, wanted, as.is, size) {
  numbers <- plain_numbers(values)
  numbers <- numbers[!is.na(numbers)]
  named <- numbers %in% value_labels(values)
  if (is_labelled(values) && all(named)) {
    "categories"
  } else if (as.is) {
    "numbers"
  } else {
    kind <- guess_kind(numbers, named, wanted, size)
    # A column with value labels holds codes, whether or not these rows show a label.
    if (kind == "codes" && wanted == "categories" && is_labelled(values)) "categories" else kind
  }
}

# For distinct `numbers`, some of which may be `named` by value labels.
guess_kind <- function(numbers, named, wanted, size) {
  few <- length(numbers) <= most_codes
  codes <- few && all(is.finite(numbers)) && is_whole(numbers)
  some_named <- few && any(named)
  mostly_named <- 2 * sum(named) > length(named) && !names_only_the_ends(numbers, named)
  fits <- switch(wanted,
    categories = c(categories = some_named || mostly_named, codes = codes, uncountable = TRUE),
    classes = c(codes = some_named || (codes && 2 * length(numbers) <= size), numbers = TRUE),
    either = c(partly_labelled = few && mostly_named, labelled_scale = some_named, numbers = TRUE)
  )
  names(which(fits))[1]
}

# As a rating scale is labelled: at its ends, and perhaps in the middle.
names_only_the_ends <- function(numbers, named) {
  all(numbers[named] %in% c(range(numbers), mean(range(numbers))))
}

is_categorical <- function(x, as.is = FALSE) {
  column_kinds(list(x), "either", as.is) %in% categorical_kinds
}

# Whether a column can be read as a few categories.
is_coded <- function(x, as.is = FALSE) column_kinds(list(x), "categories", as.is) != "uncountable"

# The same for groups or states, of which there may be any number.
is_grouping <- function(x, as.is = FALSE, most = length(x) / 2) {
  if (is_coded(x, as.is)) {
    return(TRUE)
  }
  values <- distinct_values(list(x))[[1]]
  is.numeric(x) && is_whole(plain_numbers(values)) && length(values) <= most
}

number_advice <- function(wanted) {
  if ("counts" %in% wanted) {
    c(i = "List it in {.arg quali.sup}. For raw answers, use {.fn table} first or {.fn MCA}.")
  } else if ("numbers" %in% wanted) {
    c(i = "List it in {.arg quali.sup}, or use {.fn FAMD} or {.fn MCA}.")
  }
}
