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

# Recodes the factors to data$levels, shown as `labels`. Factors that need no change are borrowed.
apply_levels <- function(data, labels = data$levels) {
  factors <- data$columns[data$is_factor]
  if (length(data$extra) > 0) inform_extra_levels(data)
  in_order <- vapply(data$ranks, function(rank) identical(rank, seq_along(rank)), NA)
  data$columns[data$is_factor] <- recode_factors(factors, data$levels, labels, in_order)
  data
}

# Answers outside `levels` become missing.
recode_factors <- function(factors, levels, labels = levels, ordered = FALSE) {
  ordered <- rep_len(ordered, length(factors))
  current <- lapply(factors, attr, "levels")
  changed <- !as.logical(mapply(identical, current, levels))
  for (j in which(!changed & !as.logical(mapply(identical, current, labels)))) {
    factors[[j]] <- new_factor(factors[[j]], labels[[j]], ordered[j])
  }
  if (any(changed)) {
    maps <- Map(function(from, to) match(c(NA, from), to), current[changed], levels[changed])
    factors[changed] <- core_recode(
      new_rows(length(factors[[1]]), factors[changed]), maps, labels[changed],
      lapply(ordered[changed], factor_class), runtime()
    )
  }
  factors
}

inform_extra_levels <- function(data) {
  active <- names(data$levels)[data$active[data$is_factor]]
  unseen <- unlist(lapply(active, function(name) {
    x <- data$columns[[name]]
    answers <- levels(x)[unique(.subset(x, data$extra))]
    if (data$missing != "level") answers <- answers[!is.na(answers)]
    paste0(name, "=", setdiff(answers, data$levels[[name]]), recycle0 = TRUE)
  }))
  if (length(unseen) > 0) {
    inform(
      "extra_level", "Only supplementary rows have {some(unseen)}: they are placed without it."
    )
  }
}

# What predict() needs to read new data as the active columns were read. Answers in `ignored`, a
# list of levels by variable, count as missing.
new_blueprint <- function(data, ignored = list()) {
  list(
    levels = data$levels[data$active[data$is_factor]],
    numbers = names(data$columns)[data$active & !data$is_factor],
    missing_is_level = data$missing == "level", ignored = ignored, label_column = data$label_column
  )
}

# Rows for the core, with their `labels`. Every row of `newdata` is kept.
encode_new <- function(blueprint, newdata, unseen = c("error", "missing")) {
  unseen <- check_choice(unseen, c("error", "missing"))
  frame <- new_frame(newdata, c(names(blueprint$levels), blueprint$numbers), blueprint$label_column)
  factors <- lapply(frame$columns[names(blueprint$levels)], as_categories)
  if (unseen == "error") check_levels_seen(factors, blueprint, frame)
  numbers <- lapply(stats::setNames(nm = blueprint$numbers), function(name) {
    as_numbers(frame$columns[[name]], name, row_labels(frame))
  })
  rows <- new_rows(frame$size, recode_factors(factors, blueprint$levels), numbers)
  c(rows, list(labels = row_labels(frame)))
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

check_has_columns <- function(names, needed) {
  absent <- setdiff(needed, names)
  if (length(absent) > 0) {
    fail("missing_column", "{.arg newdata} lacks column {some(absent)}, which the fit uses.")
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
