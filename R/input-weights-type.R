# Whether weights are frequencies or sampling weights. Every source asks read_weight_type().

weight_types <- c("auto", "frequency", "sampling")

# Frequencies make a sample larger, so they need a sign that the data were counted. The weights are
# `whole` or not, and have a `mean`; `cells` is what cell_evidence() says of the rows, and is looked
# at last.
read_weight_type <- function(log, whole, mean, cells = "no") {
  asked <- log$weight.type %||% "auto"
  if (asked != "auto") {
    return(asked)
  }
  if (whole && (is_handful(mean) || is_count_name(log$weight_column) || cells == "yes")) {
    return("frequency")
  }
  note(log, if (whole) "uncounted_weights" else "sampling_weights", log$weight_arg %||% "row.w", NA)
  "sampling"
}

# Weights that gross a sample up to a population are larger than this.
is_handful <- function(mean) mean <= 5

is_count_name <- function(name) {
  words <- paste0(
    "nn?|nb|num|nobs|freqs?|frequency|frequencies|fr.quence|frecuencia|counts?|cnt|cases|times|",
    "effectifs?|eff|anzahl|h(.|ae)ufigkeit|fw|fweight|number"
  )
  spaced <- ascii_lower(gsub("([a-z])([A-Z])", "\\1 \\2", as.character(name)))
  # A survey's "wt_n" or "n_pop" counts a population, and not the people who answered.
  any(grepl(paste0("(^|[^a-z])(", words, ")($|[^a-z])"), spaced)) &&
    !grepl("(^|[^a-z])(w|wt|wgt|weights?|pop[a-z]*)($|[^a-z])", spaced)
}

# Whether so many `rows`, no two of them alike, are the cells of a table whose variables have these
# numbers of `levels`. People differ too when the questions are many, so "yes" needs a table so full
# that people would have repeated each other. With "maybe" they could be a part of such a table.
cell_evidence <- function(rows, levels) {
  filled <- rows / prod(levels)
  # A variable that seldom repeats tells any rows apart.
  repeats <- rows >= 1.5 * max(levels, 1)
  if (repeats && filled <= 1 && (filled >= 0.5 || filled * (rows - 1) / 2 >= 5)) {
    return("yes")
  }
  if (filled >= 0.1 && filled <= 1) "maybe" else "no"
}

# The same for the `columns` of some rows, of which those of positive `weights` count. Only the
# first rows are looked at, as they are for every guess.
row_cell_evidence <- function(columns, weights) {
  if (length(columns) == 0 || any(lengths(columns) != length(weights))) {
    return("no")
  }
  rows <- which(first_profiled(weights) > 0)
  codes <- lapply(columns, function(x) match(.subset(x, rows), unique(.subset(x, rows))))
  evidence <- cell_evidence(length(rows), vapply(codes, max, 0, 1))
  if (evidence == "no" || anyDuplicated(do.call(paste, unname(codes)))) "no" else evidence
}
