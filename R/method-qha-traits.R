# Columns of a wide table that describe the individuals, and are no periods.

# `columns` names those that could hold states, and `measurements` those that cannot.
refuse_traits <- function(frame, columns, measurements) {
  values <- distinct_values(frame$columns[columns])
  states <- lapply(values, function(x) levels(droplevels(as_categories(x))))
  traits <- columns[are_traits(states, gsub("[0-9]+", "0", columns))]
  if (length(traits) == 0) {
    return(invisible())
  }
  measured <- by_type(frame$columns[traits], is.numeric) & lengths(states[traits]) > most_codes
  roles <- without_empty(list(
    quali.sup = traits[!measured], quanti.sup = c(traits[measured], measurements)
  ))
  code <- vapply(roles, function(names) {
    long <- sum(nchar(names)) > 40
    deparse1(if (long) match(names, names(frame$columns)) else names)
  }, "")
  fail("not_histories", c(
    "The data were read as one column per period, but {some(short_label(traits, 30))}
     {if (length(traits) > 1) 'do' else 'does'} not hold the states of the other columns.",
    i = "For traits of the individuals, add {.code {toString(paste(names(code), '=', code))}}.",
    i = if (length(measurements) > 0) "A column of weights goes in {.arg row.w} instead.",
    i = "If all are periods, add {.code as.is = TRUE}. For spells or events, name the columns in
         {.arg id}, {.arg start}, {.arg end} and {.arg state}."
  ), variable = traits)
}

# Flags the columns that are traits, from the `states` in each and the `patterns` of their names.
# The periods are the largest family of columns that share states and are named alike.
are_traits <- function(states, patterns) {
  family <- state_families(states)
  sizes <- tabulate(family)[family]
  kin <- paste(family, patterns)
  alike <- tabulate(match(kin, kin))[match(kin, kin)]
  if (max(sizes, 0) < 2) {
    return(logical(length(states)))
  }
  main <- order(-alike, -sizes)[1]
  if (alike[main] < 3) main <- which.max(sizes)
  named_apart <- !patterns %in% patterns[family == family[main]]
  alone <- sizes == 1 & lengths(states) > 1
  # A trait may share an answer such as "other" with a numbered series of periods.
  series <- flatten(states[patterns == patterns[main]])
  foreign <- vapply(states, function(x) mean(!x %in% series) > 0.5, NA) &
    alike[main] > length(states) / 2 & alike[main] >= 3
  named_apart | (alone & mean(alone) < 0.5) | foreign %in% TRUE
}

# For each column, the first of those that it is tied to by a chain of shared states.
state_families <- function(states) {
  family <- seq_along(states)
  for (holders in split(rep(family, lengths(states)), flatten(states))) {
    if (length(holders) > 1) family[family %in% family[holders]] <- min(family[holders])
  }
  family
}
