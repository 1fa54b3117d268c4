# Guesses about the answers, which need the margins of all the rows.

# The margins of the columns whose labels are text that a guess may question, with their positions
# `at` in the plan. Spellings that the plan merges are merged.
text_margins <- function(profile, plan, open = TRUE) {
  margins <- profile$margins
  at <- match(names(margins$levels), plan$names)
  open <- rep_len(open, length(plan$names)) & !plan$as.is
  chosen <- which(margins$origin != "codes" & open[at])
  levels <- margins$levels[chosen]
  weights <- margins$weights[chosen]
  for (name in intersect(names(plan$spellings), names(levels))) {
    merged <- respell(levels[[name]], plan$spellings[[name]])
    levels[[name]] <- unique(merged)
    weights[[name]] <- c(rowsum(weights[[name]], match(merged, merged)))
  }
  list(at = at[chosen], levels = levels, weights = weights, origin = margins$origin[chosen])
}

# Rows without an answer are a spreadsheet's empty rows, unless the questions are tick boxes.
guess_blank_rows <- function(profile, plan) {
  margins <- profile$margins
  tallies <- without_empty(margins$blank)
  if (length(tallies) > 0) {
    answers <- vapply(margins$levels, function(levels) sum(!is.na(levels)), 0)
    questions <- answers[names(answers) %in% plan$names[plan$role == "active"]]
    # Whoever answered has a name, or an answer to a question that nobody else skipped.
    complete <- c(
      answers > 1 & answers == lengths(margins$levels),
      margins$moments$variance > 0 & margins$moments$weight > margins$total * (1 - 1e-12)
    )
    witnessed <- plan$has_names || length(naming_columns(plan)) > 0 || any(complete)
    if (sum(questions == 1) > sum(questions > 1)) {
      plan$blank_kept <- c("named", if (!witnessed) "blank")
    }
  }
  note_blank_rows(profile, plan, tallies)
}

# A few rows are named one by one. Of many, and of those of a chunk, only the number is told.
note_blank_rows <- function(profile, plan, tallies) {
  kept <- function(x) x[names(x) %in% plan$blank_kept]
  dropped <- function(x) x[!names(x) %in% plan$blank_kept]
  if (is_small(profile) && !plan$chunk) {
    rows <- planned_blank_rows(profile$columns, plan)
    plan <- note_plan_rows(plan, profile, "no_ticks", ascending(flatten(kept(rows))))
    return(note_plan_rows(plan, profile, "empty_row", ascending(flatten(dropped(rows)))))
  }
  tell <- function(kind, tallies, noun) {
    count <- sum(vapply(tallies, `[`, 0, 1))
    if (count > 0) new_notes(kind, counted(count, noun), NA)
  }
  with_plan_notes(plan, join_notes(
    tell("rows_of_no_ticks", kept(tallies), "blank row"),
    tell("empty_rows", dropped(tallies), "empty row")
  ))
}

# The rows of `columns` that have no answer under the plan; see unanswered_rows().
planned_blank_rows <- function(columns, plan) {
  if (plan$drops_blank_rows) {
    at <- function(positions) columns[intersect(plan$names[positions], names(columns))]
    unanswered_rows(at(planned_columns(plan)), at(naming_columns(plan)))
  }
}

# Spellings of one word are one category, and a spreadsheet's errors are missing.
guess_spellings <- function(profile, plan) {
  text <- text_margins(profile, plan)
  labels <- as.character(flatten(text$levels))
  if (length(labels) == 0) {
    return(plan)
  }
  variable <- rep(seq_along(text$levels), lengths(text$levels))
  twin <- may_have_twin(labels, variable)
  failed <- labels %in% spreadsheet_errors
  weights <- flatten(text$weights)
  spellings <- list()
  for (j in unique(variable[twin | failed])) {
    own <- variable == j & twin & !failed
    errors <- labels[variable == j & failed]
    spellings[[names(text$levels)[j]]] <- c(
      if (any(own)) find_spellings(labels[own], weights[own]),
      stats::setNames(rep(NA_character_, length(errors)), errors)
    )
  }
  plan$spellings <- spellings <- without_empty(spellings)
  plan <- note_plan_levels(plan, "spelling", lapply(spellings, function(x) names(x)[!is.na(x)]))
  note_plan_levels(plan, "failed_formula", lapply(spellings, function(x) names(x)[is.na(x)]))
}

# Numbers that a stray word or a decimal comma has turned into text.
refuse_numbers_as_text <- function(profile, plan) {
  text <- text_margins(profile, plan, !startsWith(plan$wanted, "declared"))
  for (j in which(lengths(text$levels) > 2)) {
    answered <- utils::head(which(!is.na(text$levels[[j]])), sampled_rows)
    labels <- text$levels[[j]][answered]
    if (length(core_holding(labels, as.character(0:9))) < max(2, length(labels) / 2)) next
    at <- text$at[j]
    misread <- are_misread_numbers(
      labels, text$weights[[j]][answered], text$origin[[j]] == "factor", plan$wanted[at]
    )
    if (misread) fail_numbers_as_text(labels, plan$names[at], plan$arg)
  }
  plan
}

# A `declared` factor gets the benefit of the doubt, unless read.csv() may have made it.
are_misread_numbers <- function(labels, weights, declared, wanted) {
  numeric <- looks_like_number(labels)
  # "90+" and "<5" are classes that somebody meant.
  words <- !numeric & !grepl("^[-<>=\u2264\u2265 ]*[0-9]", labels)
  if (any(!numeric & !words) || are_plainly_codes(labels, numeric)) {
    return(FALSE)
  }
  if (sum(numeric) > most_codes) {
    formatted <- !all(is_plain_number(labels[numeric]))
    codes <- wanted == "categories" && look_like_postcodes(labels)
    return(mean(words) <= 0.25 && (any(words) || formatted || !(declared || codes)))
  }
  # Without its few words the column would have been analysed as numbers.
  stray <- any(words) && !declared && wanted == "either" && sum(numeric) > 1
  rare <- sum(numeric) >= 5 & sum(weights[words]) <= 0.1 * sum(weights)
  stray && (rare || all(means_missing(labels[words])))
}

# A leading zero shows that the `numeric` labels are codes. So does "c168" beside whole numbers.
are_plainly_codes <- function(labels, numeric) {
  any(grepl("^0[0-9]", labels[numeric])) ||
    (is_whole_text(labels[numeric]) && any(grepl("^[A-Za-z]{1,3}[0-9]+$", labels)))
}

look_like_postcodes <- function(labels) {
  all(grepl("^[0-9]{4,}$", labels)) && length(unique(nchar(labels))) == 1
}

# Several ticks in one cell, such as "Bus, Train", would each count as an unrelated answer.
refuse_several_ticks <- function(profile, plan) {
  text <- text_margins(profile, plan, plan$role == "active" & !plan$describing)
  listed <- core_holding(as.character(flatten(text$levels)), c(",", ";"))
  for (name in unique(owners(text$levels)[listed])) {
    labels <- text$levels[[name]]
    options <- tick_options(labels[!is.na(labels)])
    if (!is.null(options)) {
      quoted <- encodeString(name, quote = "\"")
      fail("several_ticks", c(
        "Column {.val {name}} holds several ticks in one cell, among {some_short(options, 4)}.",
        i = "Give each its own column: {.code {plan$arg} <- split_ticks({plan$arg}, {quoted})}.",
        i = "If each combination is one answer, set {.code {as_is_code(name)}}."
      ), variable = name)
    }
  }
  plan
}

# Empty and constant columns play no part in an analysis.
find_idle_columns <- function(profile, plan) {
  margins <- profile$margins
  levels <- margins$levels
  for (name in names(plan$spellings)) {
    levels[[name]] <- unique(respell(levels[[name]], plan$spellings[[name]]))
  }
  at <- match(c(names(levels), names(margins$moments$weight)), plan$names)
  missing <- vapply(levels, anyNA, NA)
  answers <- lengths(levels) - missing
  skipped <- missing | length(flatten(margins$blank[plan$blank_kept])) > 0
  values <- c(
    answers + (answers > 0 & skipped & missing_is_level(plan, at[seq_along(levels)])),
    (margins$moments$weight > 0) + (margins$moments$variance > 0)
  )
  idle <- !plan$kept[at] & !is.na(at)
  stays <- plan$constant_kept[at] & plan$role[at] == "active"
  plan <- set_aside(plan, ascending(at[idle & values == 0]), "idle", "empty_column")
  set_aside(plan, ascending(at[idle & values == 1 & !stays]), "idle", "constant")
}

# Whether the missing answers of the columns `at` form a category.
missing_is_level <- function(plan, at) {
  plan$missing == "level" | (plan$missing == "active centre" & plan$role[at] != "active")
}
