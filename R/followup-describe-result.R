# What the four descriptions share: their input, and the list they return.

# Users loop over these lists, so all that is not FactoMineR's goes in attributes. `categories`
# ties each row name to its variable and level, and `subject` names what is described. `ranking`
# says that it was made from the variables that describe it.
new_description <- function(sections, method, ..., weighting = NULL) {
  weighting$design <- weighting$design["df"]
  structure(
    sections, ...,
    weighting = weighting,
    format_version = format_version, class = c(paste0("correspond_", method), method, "list")
  )
}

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
    name = unique_labels(paste0(variable, "=", shown, recycle0 = TRUE)), variable = variable,
    level = as.character(flatten(levels))
  )
}

check_one_column <- function(num.var, names, row.w = NULL) {
  if (length(num.var) != 1 || is.logical(num.var)) {
    fail_argument("num.var", "one column number or name", num.var)
  }
  column <- check_selection(num.var, names)
  if (is_name(row.w) && identical(clean_labels(row.w), names[column])) {
    fail("selection", "{.arg num.var} and the column of weights must differ.")
  }
  column
}

# Encodes the data to describe. The described column is the only one that is not `active`.
encode_described <- function(frame, ...) {
  data <- encode_source(
    frame, "either", ..., describing = TRUE, need_active = FALSE, arg = "donnee"
  )
  apply_levels(data, lapply(data$levels, shown_levels))
}

# The same for columns that a fit has stored, all of which stay.
encode_stored <- function(columns, extra = NULL, weights = NULL, weighting = NULL) {
  encode_described(
    stored_frame(columns, weights, if (!is.null(weights)) weighting),
    ind.sup = extra, keep = seq_along(columns), keep_rows = TRUE, own = FALSE
  )
}

# The rows that were described, with their weights as given. Counts give NULL.
described_rows <- function(data) {
  if (!has_rows(data)) {
    return(NULL)
  }
  frame <- drop_rows(data, data$extra)
  list(
    X = as_data_frame(frame),
    weights = data$given_weights %||% rep(1, frame$size)
  )
}
