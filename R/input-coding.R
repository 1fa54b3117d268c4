# Columns of any type to factors. The core looks each row's value up by its bits, so R sees only the
# distinct values, and names each of them once.

# Gives the `factors`; the distinct `values` of each column that was not one; which are `fresh`, and
# so held by nothing else; and which are `untidy`, in that their labels are not the input's.
code_columns <- function(columns, log) {
  is_factor <- by_type(columns, is.factor)
  fresh <- !is_factor
  fresh[is_factor] <- !have_tidy_levels(columns[is_factor])
  result <- list(
    factors = columns, values = vector("list", length(columns)), fresh = fresh,
    untidy = logical(length(columns))
  )
  if (!any(fresh)) {
    return(result)
  }
  coded <- code_values(columns[fresh], log)
  result$factors[fresh] <- coded$factors
  result$values[fresh] <- lapply(coded$plans, `[[`, "values")
  result$untidy[fresh] <- vapply(coded$plans, `[[`, NA, "untidy")
  note_coding(log, coded$plans)
  result
}

# `plans` are results of plan_codes(), by column.
note_coding <- function(log, plans) {
  for (kind in c("merged", "relabelled")) note_levels(log, kind, lapply(plans, `[[`, kind))
  blanks <- names(Filter(function(plan) plan$merged_blanks, plans))
  add_notes(log, new_notes("merged_blanks", blanks, match(blanks, log$columns)))
}

as_categories <- function(x, as.is = FALSE) code_columns(list(x = x), new_log(as.is))$factors[[1]]

# Per column: whether it is a "factor", plain "text", or "codes" of any type.
text_origins <- function(columns) {
  by_type(columns, value = "", function(x) {
    if (is_labelled(x) || !is_text(x)) "codes" else if (is_plain_text(x)) "text" else "factor"
  })
}

# The code behind each level of a `factor`, named by level. `values` are its column's distinct ones.
codes_of_levels <- function(factor, values, as.is = FALSE) {
  codes <- if (is_labelled(values)) without_user_missing(values) else values
  if (is.numeric(codes)) codes <- plain_numbers(codes)
  labels <- as.character(as_categories(values, as.is))
  stats::setNames(codes[match(levels(factor), labels)], levels(factor))
}

# One look at all the labels spares the usual factors a look at each.
have_tidy_levels <- function(factors) {
  levels <- lapply(factors, attr, "levels")
  labels <- as.character(flatten(levels))
  owner <- rep(seq_along(levels), lengths(levels))
  repeated <- duplicated(owner + length(levels) * as.double(match(labels, labels)))
  !seq_along(levels) %in% owner[c(core_untidy_labels(labels), which(is.na(labels) | repeated))]
}

# Codes are planned from the first rows. If more values come late, all are renumbered in place.
code_values <- function(columns, log) {
  plan_all <- function(columns, rows) {
    as.is <- is_as_is(log$exact, rlang::names2(columns))
    Map(plan_codes, columns, rows, as.is, isTRUE(log$merges_labels))
  }
  plans <- plan_all(columns, core_first_rows(columns, sampled_rows, runtime()))
  coded <- core_code(columns, plans, runtime())
  late <- lengths(coded$late) > 0
  early <- plans[late]
  plans[late] <- plan_all(columns[late], Map(c, lapply(early, `[[`, "rows"), coded$late[late]))
  maps <- lapply(plans, function(plan) c(NA, seq_along(plan$levels)))
  maps[late] <- Map(function(early, plan) {
    examples <- c(match(seq_along(early$levels), early$codes), which(!plan$rows %in% early$rows))
    c(NA, plan$codes[examples])
  }, early, plans[late])
  factors <- core_recode(
    coded$factors, maps, lapply(plans, `[[`, "levels"),
    lapply(columns, function(x) factor_class(is.ordered(x))), rep(TRUE, length(maps)), runtime()
  )
  list(factors = factors, plans = plans)
}

# The `levels` of column `x`, and the `codes` of the distinct values that lie in its `rows`.
plan_codes <- function(x, rows, as.is, merges_labels = FALSE) {
  values <- take_values(x, rows)
  named <- name_values(values, as.is, merges_labels)
  labels <- named$labels
  in_order <- if (is.factor(x)) read_labels(levels(x), as.is) else labels[named$order]
  levels <- unique(in_order[!is.na(in_order)])
  spelled <- !as.is && is_text(x) && !is_labelled(x)
  twins <- if (spelled) labels[duplicated(labels)]
  list(
    rows = rows, values = values, levels = levels, codes = match(labels, levels),
    merged = intersect(levels, twins), merged_blanks = anyNA(twins),
    relabelled = intersect(levels, named$relabelled),
    untidy = spelled && !identical(labels, as.character(values))
  )
}

# The `labels` of distinct values, and the `order` in which they come as levels.
name_values <- function(values, as.is, merges_labels = FALSE) {
  if (is_labelled(values)) {
    return(name_labelled_values(values, as.is, merges_labels))
  }
  if (is_text(values)) {
    labels <- read_labels(values, as.is)
    return(list(labels = labels, order = if (!is.factor(values)) order(labels)))
  }
  if (inherits(values, "integer64")) {
    return(list(labels = number_labels(values), order = bit64::order(values)))
  }
  bare <- as.vector(unclass(values))
  labels <- if (is.numeric(values)) number_labels(bare) else clean_labels(values)
  # Values that differ beyond the digits of their label show the rest.
  alike <- labels %in% labels[duplicated(labels) & !duplicated(bare) & !is.na(labels)]
  labels[alike] <- paste0(labels[alike], " (", sprintf("%.17g", bare[alike] + 0), ")")
  list(labels = labels, order = order(bare))
}

# A code goes by its value label. If that is blank, or would not tell it from another, the code
# shows. This depends on the labels alone, so that every chunk and all new data are named alike.
name_labelled_values <- function(values, as.is, merges_labels) {
  codes <- without_user_missing(values)
  named <- name_values(codes, as.is)
  dictionary <- value_labels(values)
  dictionary <- dictionary[!is.na(without_user_missing(with_attributes_of(dictionary, values)))]
  texts <- clean_labels(names(dictionary))
  at <- match(codes, dictionary, incomparables = NA)
  labels <- ifelse(is.na(at), named$labels, texts[at])
  if (merges_labels) {
    return(list(labels = labels, order = named$order))
  }
  blank <- !is.na(at) & is.na(labels)
  labels[blank] <- named$labels[blank]
  unlabelled <- (is.na(at) | blank) & !is.na(labels)
  shared <- !is.na(labels) & labels %in% c(texts[duplicated(texts)]) & !unlabelled
  taken <- unlabelled & labels %in% texts
  labels[shared] <- paste0(labels[shared], " (", named$labels[shared], ")")
  labels[taken] <- paste0("(", labels[taken], ")")
  list(labels = labels, order = named$order, relabelled = labels[blank | shared | taken])
}

merge_labels <- function(codes, labels, in_order, ordered = FALSE) {
  levels <- unique(in_order[!is.na(in_order)])
  new_factor(match(labels, levels)[codes], levels, ordered)
}

# Factors with the codes of `levels`, shown as `labels`. Answers outside `levels` become missing.
# `fresh` factors are overwritten. Others are copied if they change, or if the result must `own`
# them.
recode_factors <- function(factors, levels, labels = levels, ordered = FALSE, fresh = FALSE,
                           own = FALSE) {
  count <- length(factors)
  current <- lapply(factors, attr, "levels")
  same <- as.logical(mapply(identical, current, levels))
  changed <- own | !same | !as.logical(mapply(identical, current, labels))
  if (any(changed)) {
    maps <- Map(function(from, to) match(c(NA, from), to), current[changed], levels[changed])
    factors[changed] <- core_recode(
      factors[changed], maps, labels[changed],
      lapply(rep_len(ordered, count)[changed], factor_class), rep_len(fresh, count)[changed],
      runtime()
    )
  }
  factors
}

# One code per combination that occurs, in order, a missing answer counting as an answer.
cross_codes <- function(factors) {
  codes <- 1L
  for (x in factors) {
    slots <- nlevels(x) + 1
    own <- as.integer(x)
    codes <- as.integer(as_categories((codes - 1) * slots + replace(own, is.na(own), slots)))
  }
  codes
}
