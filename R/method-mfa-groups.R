# From MFA()'s arguments to its groups, and from the input to data in the order of those groups.

group_types <- c(
  s = "declared numbers", c = "declared numbers", n = "declared categories", m = "either",
  f = "declared numbers"
)

# Per group: its `names`, its `columns` in the input, its `type` (NA if its columns are to decide),
# whether it is `active`, and its entry of `excl`. If the sizes leave the first column over, it must
# label the rows, and `no_labels` raises the error if it does not.
read_column_groups <- function(frame, group, type, name.group, num.group.sup, excl) {
  all <- column_names(frame)
  technical <- technical_columns(frame)
  columns <- if (is.list(group)) {
    listed_groups(group, all)
  } else {
    consecutive_groups(group, length(all), technical, may_label = !frame$log$as.is)
  }
  skips_first <- !is.list(group) && !1 %in% c(technical, flatten(columns))
  count <- length(columns)
  names <- group_names(name.group %||% names(columns), count)
  extra <- check_selection(num.group.sup, names, "group")
  if (length(extra) == count) fail("no_data", "{.arg num.group.sup} leaves no active group.")
  type <- by_name(type, names) %||% type
  list(
    names = names, columns = unname(columns), type = check_group_types(type, count),
    active = !seq_len(count) %in% extra, excl = check_group_excl(excl, names),
    no_labels = if (skips_first) function() fail_group_sizes(group, length(all))
  )
}

# A list may name only the groups that have something to leave out.
check_group_excl <- function(excl, names) {
  if (is.null(excl) || is_by_name(excl)) {
    return(excl)
  }
  if (is.list(excl) && any(names(excl) %in% names)) {
    check_selection(names(excl), names, "group", arg = "excl")
    excl[setdiff(names, names(excl))] <- list(NULL)
    return(by_name(excl, names))
  }
  if (!is.list(excl) || length(excl) != length(names)) {
    each <- paste("a list with one entry for each of", counted(length(names), "group"))
    fail_argument("excl", paste("answers, or", each), excl)
  }
  excl
}

# Gives each group those of the names and answers in `excl` that it has.
excl_by_group <- function(data) {
  groups <- data$groups
  found <- lapply(seq_along(groups$names), function(g) {
    own <- data$group[data$is_factor] == g
    names <- display_names(data$labels[own])
    lengths(named_categories(groups$excl, names, flatten(data$levels[own]))) > 0
  })
  check_categories_found(groups$excl, Reduce(`|`, found))
  groups$excl <- lapply(found, function(has) groups$excl[has])
  check_excl_types(groups)
  groups$excl
}

check_excl_types <- function(groups) {
  misplaced <- lengths(groups$excl) > 0 & groups$type != "n"
  if (any(misplaced)) {
    fail(
      "selection",
      "{.arg excl} is for groups of type {.val n}, not {some(groups$names[misplaced])}."
    )
  }
}

listed_groups <- function(group, names) {
  columns <- lapply(group, check_selection, names, arg = "group")
  if (length(columns) == 0 || any(lengths(columns) == 0)) {
    fail("argument", "{.arg group} must list at least one column for every group.")
  }
  twice <- flatten(columns)[duplicated(flatten(columns))]
  if (length(twice) > 0) {
    fail("selection", c(
      "Column {some(names[unique(twice)])} is in more than one group.",
      i = "To use a column twice, copy it under another name."
    ))
  }
  columns
}

# The sizes may count the `technical` columns and that of row labels, or pass over them.
consecutive_groups <- function(sizes, count, technical, may_label) {
  whole <- is.numeric(sizes) && isTRUE(all(sizes >= 1 & sizes == round(sizes)))
  if (!whole || length(sizes) == 0) {
    fail_argument("group", "the sizes of the groups, or a list of their columns", sizes)
  }
  skipped <- list(NULL, technical, c(technical, if (may_label) 1))
  readings <- lapply(skipped, without, x = seq_len(count))
  columns <- Find(function(columns) length(columns) == sum(sizes), readings)
  if (is.null(columns)) fail_group_sizes(sizes, count)
  unname(split(columns, rep(seq_along(sizes), sizes)))
}

fail_group_sizes <- function(sizes, count) {
  fail("group_sizes", c(
    "The sizes in {.arg group} add up to {sum(sizes)}, and {.arg base} has {count} column{?s}.",
    i = "To use only some columns, give {.arg group} as a list of their names."
  ))
}

group_names <- function(names, count) {
  numbered <- paste0("Gr", seq_len(count))
  if (is.null(names)) {
    return(numbered)
  }
  if (!is.atomic(names) || length(names) != count) {
    fail_argument("name.group", paste("one name for each of", counted(count, "group")), names)
  }
  names <- as_utf8(as.character(names))
  names <- ifelse(is.na(names) | !nzchar(names), numbered, names)
  if (anyDuplicated(names)) {
    fail("argument", "Two groups have the name {some(unique(names[duplicated(names)]))}.")
  }
  names
}

check_group_types <- function(type, count) {
  if (is.null(type)) {
    return(rep(NA_character_, count))
  }
  if (!is.character(type) || !length(type) %in% c(1, count) || !all(type %in% names(group_types))) {
    expected <- paste("one of", some(names(group_types)), "for each of", counted(count, "group"))
    fail_argument("type", expected, type)
  }
  rep_len(unname(type), count)
}

# Encoded data in which every column is `active`, with the `groups`, each column's `group` and
# `column_weights`, and the `headcounts` of the categories.
grouped_data <- function(frame, groups, ind.sup, weight.col.mfa, tab.comp) {
  group_of <- rep(NA_integer_, length(column_names(frame)))
  group_of[flatten(groups$columns)] <- rep(seq_along(groups$columns), lengths(groups$columns))
  wanted <- unname(group_types[replace(groups$type, is.na(groups$type), "m")])
  imputed <- imputed_table(tab.comp, groups)
  data <- encode_source(
    frame, wanted[group_of], ind.sup,
    missing = if (is.null(imputed)) "level" else "centre", keep_constant = TRUE,
    keep_blank = identical(NROW(imputed), frame$size), label_rows = is.na(group_of[1]),
    no_labels = groups$no_labels, arg = "base",
    for_rows = list(tab.comp = tab.comp, `type = "f"` = if ("f" %in% groups$type) TRUE)
  )
  data <- select_columns(data, order(group_of[data$position]))
  data <- without_idle_columns(data, groups$type[group_of[data$position]] %in% "f")
  data$group <- group_of[data$position]
  data$groups <- with_group_types(data, groups[names(groups) != "no_labels"])
  data$column_weights <- group_column_weights(weight.col.mfa, data, group_of)
  data <- with_complete_numbers(data, quietly = !is.null(imputed))
  data <- if ("f" %in% data$groups$type) with_profile_gaps(data) else with_category_sizes(data)
  check_groups_vary(data)

  data <- label_mca_data(data)
  if (is.null(imputed)) {
    return(data)
  }
  data <- with_fuzzy_columns(data, imputed)
  data$columns[!data$is_factor] <- utils::tail(data$fuzzy, sum(!data$is_factor))
  data
}

imputed_table <- function(tab.comp, groups) {
  if (is.null(tab.comp)) {
    return(NULL)
  }
  if ("f" %in% groups$type) {
    fail("argument", "{.arg tab.comp} cannot be used with groups of counts: complete them first.")
  }
  table <- if (is.list(tab.comp) && !is.data.frame(tab.comp)) tab.comp[["tab.disj"]] else tab.comp
  table %||% fail_argument("tab.comp", "a list with an entry `tab.disj`", tab.comp)
}

# A constant number stays, as in a PCA. A constant factor goes, as in an MCA.
without_idle_columns <- function(data, counts) {
  constant <- value_counts(data) == 1
  empty <- constant & counts
  empty[!data$is_factor] <- empty[!data$is_factor] & data$moments$mean == 0
  idle <- constant & data$is_factor & !data$log$as.is & !is_as_is(data$log$exact, data$names)
  note(data$log, "empty_column", data$names[empty])
  note(data$log, "constant", data$names[idle])
  select_columns(data, !(empty | idle))
}

with_group_types <- function(data, groups) {
  factors <- tabulate(data$group[data$is_factor], length(groups$names))
  numbers <- tabulate(data$group[!data$is_factor], length(groups$names))
  found <- ifelse(factors == 0, "s", ifelse(numbers == 0, "n", "m"))
  groups$type <- ifelse(is.na(groups$type), found, groups$type)
  if (is.list(groups$excl)) check_excl_types(groups)
  groups
}

check_groups_vary <- function(data) {
  flat <- tabulate(data$group[value_counts(data) > 1], length(data$groups$names)) == 0
  if (any(flat)) {
    fail("no_data", c(
      "Group {some(data$groups$names[flat])} does not vary, so it cannot be weighed.",
      i = "Leave it out: {.arg group} can be a list of the columns to use."
    ))
  }
}

group_column_weights <- function(weights, data, group_of) {
  if (is.null(weights)) {
    return(rep(1, length(data$names)))
  }
  counted <- if (length(weights) == length(group_of)) seq_along(group_of) else which(group_of > 0)
  named <- by_name(weights, data$names, "weight.col.mfa")
  if (!is.null(named)) counted <- data$position
  weights <- check_positive_weights(named %||% weights, length(counted), "weight.col.mfa", "column")
  weights <- weights[match(data$position, counted)]
  coded <- data$groups$type[data$group] %in% c("n", "m")
  uneven <- weights != weights[match(data$group, data$group)] & coded
  groups <- data$groups$names[unique(data$group[uneven])]
  if (length(groups) > 0) {
    warn("unused_argument", paste(
      "{.arg weight.col.mfa} is not used in group {some(groups)}:",
      "it applies to groups of type {.val s}, {.val c} and {.val f}."
    ))
  }
  replace(weights, coded, 1)
}

# So that the separate analyses find nothing missing.
with_complete_numbers <- function(data, quietly) {
  if (all(data$is_factor)) {
    return(data)
  }
  data <- fill_missing_numbers(data, quietly)
  data$moments$variance <- number_spreads(data, !data$is_factor)^2
  data$moments$weight[] <- data$total
  data
}

with_category_sizes <- function(data) {
  data$headcounts <- Map(stats::setNames, data$counts, data$levels)
  data
}

# Turns the counts into numbers, and if some are active gives the rows their masses.
with_profile_gaps <- function(data) {
  counted <- data$groups$type[data$group] == "f"
  names <- data$names
  margin <- names[counted & data$groups$active[data$group]]
  labels <- row_labels(data)
  check_not_negative(data$columns[counted], labels)
  means <- data$moments$mean[names[counted]]
  tables <- list(
    groups = unname(split(means * data$total, data$group[counted])), margin = margin,
    total = data$total * if (length(margin) > 0) sum(means[margin]) else 1, means = means
  )
  data <- with_category_sizes(data)
  if (length(margin) > 0) data <- with_masses(data, Reduce(`+`, data$columns[margin]))
  data$columns <- as_profile_gaps(data$columns, tables, labels)
  shares <- means / sum(means[if (length(margin) > 0) margin else TRUE])
  data$column_weights[counted] <- data$column_weights[counted] * shares
  tables$groups <- Filter(function(totals) names(totals)[1] %in% margin, tables$groups)
  tables$means <- means[margin]
  data$tables <- if (length(margin) > 0) tables
  measure_columns(data)
}

with_masses <- function(data, totals) {
  masses <- totals * (all_weights(data, data$given_weights) %||% 1)
  empty <- without(which(masses == 0), data$extra)
  note_rows(data, "no_counts", empty)
  data$extra <- sort(c(data$extra, empty))
  data$given_weights <- masses[masses > 0] / sum(masses)
  data$weights <- as_frequencies(data$given_weights)
  data$total <- sum(data$weights)
  data$weighting <- new_weighting("masses", data$weights)
  data
}

# For each column in the core's order, the column of `data` that it comes from.
core_owners <- function(data) in_core_order(data, seq_along(data$names))

# The `chosen` columns, with their block of the covariance. `owner` is from core_owners().
group_part <- function(data, chosen, owner) {
  if (all(chosen)) {
    return(data)
  }
  at <- which(chosen[owner])
  data$covariance <- data[["covariance"]][at, at, drop = FALSE]
  data$fuzzy <- data$fuzzy[at]
  data$column_weights <- data$column_weights[chosen]
  select_columns(data, chosen)
}
