# The one place that decides what a column is. A method only says what it `wanted`:
#   "categories", "numbers" or "counts"        what it can analyse
#   "either"                                   categories or numbers, by the column's type
#   "classes"                                  the same, but it will cut numbers into classes
#   "declared categories", "declared numbers"  what the user has said the column is

# The columns at `position`, as factors or doubles, without the identifiers. `spared` columns are
# never taken for these. Unless they are `tallied`, the columns hold only the distinct values of the
# frame's rows. Gives the `columns`, with `values`, `fresh` and `untidy` as code_columns() does.
read_columns <- function(frame, position, wanted, spared = integer(), quietly = FALSE, own = TRUE,
                         tallied = TRUE) {
  wanted <- rep_len(wanted, length(frame$columns))
  open <- without(position[!startsWith(wanted[position], "declared")], spared)
  position <- without(position, find_identifiers(frame, open, wanted, quietly))
  columns <- frame$columns[position]
  wanted <- wanted[position]
  log <- frame$log

  kinds <- column_kinds(columns, wanted, log$as.is, sampled_rows)
  coded <- kinds %in% categorical_kinds
  read <- code_columns(columns[coded], log)
  # The first rows may not have shown every value.
  again <- which(coded)[lengths(read$values) > 0]
  kinds[again] <- vapply(again, function(j) {
    kind_of_values(read$values[[match(j, which(coded))]], wanted[j], log$as.is, frame$size)
  }, "")
  for (j in which(kinds == "uncountable")) fail_not_categorical(columns[j], row_labels(frame))
  for (kind in noted_kinds[noted_kinds %in% kinds]) note(log, kind, names(columns)[kinds == kind])
  check_number_text(read, columns[coded], wanted[coded], frame, tallied)

  numbers <- !kinds %in% categorical_kinds
  spread <- function(x) replace(vector(typeof(x), length(columns)), coded, x)
  result <- c(list(columns = replace(columns, coded, read$factors)), lapply(read[-1], spread))
  result$columns[numbers] <- read_numbers(
    columns[numbers], row_labels(frame), number_advice(wanted[numbers]), own && !isTRUE(frame$owned)
  )
  result
}

categorical_kinds <- c("categories", "codes", "partly_labelled")

noted_kinds <- c("codes", "partly_labelled", "labelled_scale", "dates")

# Per column, one of `categorical_kinds`, "numbers", "labelled_scale", "dates" or "uncountable". A
# verdict of categories rests on the first `sampled` rows only.
column_kinds <- function(columns, wanted = "either", as.is = FALSE, sampled = Inf,
                         size = length(columns[[1]])) {
  if (length(columns) == 0) {
    return(character())
  }
  wanted <- rep_len(wanted, length(columns))
  kinds <- rep("numbers", length(columns))
  typed <- by_type(columns, is.factor) | by_type(columns, typeof, "") %in% c("character", "logical")
  numeric <- wanted %in% c("numbers", "counts", "declared numbers")
  kinds[typed & !numeric] <- "categories"
  classed <- by_type(columns, is.object)
  if (all(typed | (!classed & (numeric | wanted == "either")))) {
    return(kinds)
  }
  judge <- function(chosen, rows) {
    values <- distinct_values(columns[chosen], min(rows, length(columns[[1]])))
    as.character(Map(kind_of_values, values, wanted[chosen], as.is, size))
  }
  open <- which(!typed & !numeric & (classed | wanted != "either"))
  kinds[open] <- judge(open, sampled)
  doubtful <- open[!kinds[open] %in% categorical_kinds & vapply(columns[open], is_labelled, NA)]
  if (sampled < size) kinds[doubtful] <- judge(doubtful, Inf)
  timed <- which(classed & wanted == "numbers")
  kinds[timed[by_type(columns[timed], is_time) & !as.is]] <- "dates"
  kinds
}

# The kind of a column of `size` rows, from its distinct `values`.
kind_of_values <- function(values, wanted, as.is, size) {
  by_type <- is_text(values) || is.logical(values)
  if (by_type || wanted == "declared categories" || (as.is && wanted == "categories")) {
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

fail_not_categorical <- function(column, labels) {
  read_numbers(column, labels) # An infinite value among codes is the likelier cause.
  fail("not_categorical", c(
    "Column {.val {names(column)}} holds
     {if (is.numeric(column[[1]])) 'measurements' else 'dates or times'}, not categories.",
    i = "Bin it with {.fn discretize} or leave it out. To map it, list it in the {.arg quanti.sup}
         of {.fn MCA}, or use {.fn FAMD}.",
    i = "If its values are codes, convert it with {.fn factor} or set {.code as.is = TRUE}."
  ), variable = names(column))
}

# A count starts at 0, thins out towards its top, and may be named like one. `values` are sorted
# whole numbers, with these `sizes`.
count_signs <- function(values, sizes, name) {
  if (length(values) < 3 || values[1] < 0) {
    return(0)
  }
  thins_out <- which.max(sizes) <= length(sizes) / 2 && sizes[length(sizes)] < max(sizes) / 4
  words <- "(^|[^a-z])(n|nb|nr|num|number|counts?|times|nombre|anzahl|numero)($|[^a-z])"
  (values[1] == 0) + thins_out + grepl(words, ascii_lower(gsub("([a-z])([A-Z])", "\\1 \\2", name)))
}
