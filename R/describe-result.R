# What the four descriptions share: their input, and the list they return.

# Users loop over these lists, so all that is not FactoMineR's goes in attributes. `categories`
# ties each row name to its variable and level, and `subject` names what is described.
new_description <- function(sections, method, ...) {
  structure(
    sections, ...,
    format_version = format_version, class = c(paste0("correspond_", method), method, "list")
  )
}

without_empty <- function(sections) sections[lengths(sections) > 0]

# A list with one entry per group, or NULL if no group has anything to report.
by_group <- function(names, describe) {
  tables <- stats::setNames(lapply(seq_along(names), describe), names)
  if (any(lengths(tables) > 0)) tables
}

# Missing answers show as "NA", or as "NA.1" beside a real answer of that name.
shown_levels <- function(levels) {
  if (!anyNA(levels)) {
    return(levels)
  }
  replace(levels, is.na(levels), utils::tail(make.unique(c(levels[!is.na(levels)], "NA")), 1))
}

described_categories <- function(levels) {
  variable <- owners(levels)
  shown <- flatten(lapply(levels, shown_levels))
  list(
    name = make.unique(paste0(variable, "=", shown, recycle0 = TRUE)), variable = variable,
    level = as.character(flatten(levels))
  )
}

check_one_column <- function(num.var, names) {
  if (missing(num.var)) fail("argument", "{.arg num.var} is needed: the column to describe.")
  if (length(num.var) != 1 || is.logical(num.var)) {
    fail_argument("num.var", "one column number or name", num.var)
  }
  check_selection(num.var, names)
}

# Encodes the data to describe. The described column is the only one that is not `active`.
encode_described <- function(donnee, ...) {
  data <- inspect_data(donnee, ..., skip_identifiers = TRUE, need_active = FALSE, arg = "donnee")
  with_shown_levels(data)
}

# The same for columns that a fit has stored: they were checked then, and all of them stay.
encode_stored <- function(columns, extra = NULL, weights = NULL) {
  data <- suppressWarnings(classes = "correspond_warning", inspect_data(
    columns,
    ind.sup = extra, row.w = weights, quali.sup = which(vapply(columns, is.factor, NA)),
    keep = seq_along(columns), keep_rows = TRUE, need_active = FALSE
  ))
  data$active[] <- TRUE
  with_shown_levels(data)
}

with_shown_levels <- function(data) {
  factors <- data$columns[data$is_factor]
  labels <- lapply(data$levels, shown_levels)
  data$columns[data$is_factor] <- recode_factors(factors, data$levels, labels)
  data
}

# The rows that were described, with their weights as given.
described_rows <- function(data) {
  frame <- drop_rows(data, data$extra)
  list(
    X = new_data_frame(frame$columns, frame$size, frame$row_names),
    weights = data$given_weights %||% rep(1, frame$size)
  )
}
