# Encoded data to the rows that the core reads, and new data to the same rows through a blueprint.

new_rows <- function(size, factors = list(), numbers = list(), weights = NULL) {
  list(size = as.double(size), factors = factors, numbers = numbers, weights = weights)
}

# The chosen columns on the active rows, or with `extra` on the supplementary ones.
data_rows <- function(data, chosen = data$active, extra = FALSE) {
  columns <- data$columns[chosen]
  is_factor <- data$is_factor[chosen]
  size <- if (extra) length(data$extra) else data$size - length(data$extra)
  if (extra || length(data$extra) > 0) {
    columns <- take_rows(columns, if (extra) data$extra else active_rows(data))
  }
  new_rows(size, columns[is_factor], columns[!is_factor], if (!extra) data$weights)
}

active_rows <- function(data) if (length(data$extra) > 0) seq_len(data$size)[-data$extra]

# Recodes the factors to data$levels, shown as `labels`. This uses up the factors of `data`, which
# may be overwritten.
apply_levels <- function(data, labels = data$labels %||% data$levels) {
  chosen <- data$is_factor
  in_order <- vapply(data$ranks, function(rank) identical(rank, seq_along(rank)), NA)
  data$columns[chosen] <- recode_factors(
    data$columns[chosen], data$levels, labels, in_order, data$fresh[chosen], data$own
  )
  data$fresh[] <- FALSE
  data
}

# What predict() needs to read new data as the active columns were read. Answers in `ignored`, a
# list of levels by variable, count as missing.
new_blueprint <- function(data, ignored = list()) {
  list(
    levels = data$levels[data$active[data$is_factor]],
    numbers = names(data$columns)[data$active & !data$is_factor],
    missing_is_level = data$missing == "level", ignored = ignored, label_column = data$label_column,
    as.is = data$log$exact_labels %||% data$log$as.is
  )
}

# New data are read as the fit's own were, unless `as.is` says otherwise. Format 1 has no `as.is`,
# and its levels let codes with the same value label share a category.
blueprint_log <- function(blueprint, as.is = NULL) {
  log <- new_log(as.is %||% blueprint$as.is %||% FALSE)
  log$merges_labels <- is.null(blueprint$as.is)
  log
}

# Rows for the core, with their `labels`. Every row of `newdata` is kept.
encode_new <- function(blueprint, newdata, unseen = c("error", "missing"), as.is = NULL) {
  unseen <- check_choice(unseen, c("error", "missing"))
  frame <- new_frame(newdata, c(names(blueprint$levels), blueprint$numbers), blueprint$label_column)
  read <- code_columns(frame$columns[names(blueprint$levels)], blueprint_log(blueprint, as.is))
  if (unseen == "error") check_levels_seen(read$factors, blueprint, frame)
  factors <- recode_factors(read$factors, blueprint$levels, fresh = read$fresh)
  numbers <- read_numbers(frame$columns[blueprint$numbers], row_labels(frame))
  if (!is.null(blueprint[["tables"]])) {
    numbers <- as_profile_gaps(numbers, blueprint$tables, row_labels(frame))
  }
  c(new_rows(frame$size, factors, numbers), list(labels = row_labels(frame)))
}

# New data that must have the columns `needed`. A vector is one row.
new_frame <- function(newdata, needed, label_column = NULL) {
  if (is.atomic(newdata) && length(newdata) > 0 && is.null(dim(newdata))) {
    newdata <- matrix(as.vector(newdata), 1, dimnames = list(NULL, names(newdata)))
  }
  frame <- as_frame(newdata, "newdata", read = c(needed, label_column))
  check_has_columns(names(frame$columns), needed)
  if (isTRUE(label_column %in% names(frame$columns))) {
    frame$row_names <- usable_names(frame$columns[[label_column]], frame$size)
  }
  frame
}

check_has_columns <- function(names, needed, arg = "newdata") {
  absent <- setdiff(needed, names)
  if (length(absent) > 0) {
    fail("missing_column", "{.arg {arg}} lacks column {some(absent)}, which the fit uses.")
  }
}

check_levels_seen <- function(factors, blueprint, frame) {
  tallies <- core_tally(new_rows(frame$size, factors), runtime())
  for (j in seq_along(factors)) {
    name <- names(factors)[j]
    slots <- c(NA, levels(factors[[j]]))
    known <- c(
      blueprint$levels[[j]], blueprint$ignored[[name]], if (!blueprint$missing_is_level) NA
    )
    novel <- slots[tallies[[j]] > 0 & !slots %in% known]
    if (length(novel) > 0) {
      rows <- which(as.character(factors[[j]]) %in% novel[1])
      fail("unseen_level", c(
        "Variable {.val {name}} has {if (is.na(novel[1])) 'a missing answer' else some(novel[1])} in
         row {some(row_labels(frame, rows))}, which the fit never saw.",
        i = "Recode it, or set {.code unseen = \"missing\"} to do without that answer."
      ), variable = name, level = novel[1], rows = rows)
    }
  }
}
