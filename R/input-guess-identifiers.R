# Guesses about columns that name or number the rows instead of describing them.

# A first column of text or dates with another value in every row.
guess_row_labels <- function(profile, plan) {
  at <- find_label_column(profile, plan)
  if (has_names_after_codes(profile, plan, at)) {
    # Numbers are set aside by the guess about serial numbers.
    if (!is.null(at)) plan <- set_aside(plan, at, "identifier", "identifier")
    at <- (at %||% 1L) + 1L
  }
  if (is.null(at)) {
    if (!is.null(plan$no_labels)) plan$no_labels()
    return(plan)
  }
  plan <- set_aside(plan, at, "labels", "row_labels")
  if (plan$chunk && !is_small(profile)) {
    return(plan)
  }
  log <- new_log()
  plan$row_names <- core_own(usable_names(profile$columns[[at]], profile$size, log = log))
  # The notes of a chunk are made to be sent, and must not name a person.
  with_plan_notes(plan, if (!plan$chunk) log$notes)
}

find_label_column <- function(profile, plan) {
  columns <- profile$columns
  at <- Position(Negate(says_nothing), columns, nomatch = 1L)
  free <- plan$role[at] %in% c("active", "unread") && !plan$kept[at] && !plan$as.is[at]
  if (!free || at == length(columns) || profile$cells || has_row_names(profile)) {
    return(NULL)
  }
  x <- columns[[at]]
  if (!can_label(x, plan$names[at], plan$wanted[at])) {
    return(NULL)
  }
  unlabelled <- blank_rows(list(first_profiled(x)))
  others <- length(unlabelled) - length(blank_rows(take_rows(columns, unlabelled)))
  if (others <= 1 && names_each_row(x, plan$names[at], plan$wanted[at])) at
}

# Whether the labels `at`, or else serial numbers in the first column, are codes that the next
# column spells out. Outside a table of counts that must be plain from the header, as the rows may
# be people whose names a fit should not keep.
has_names_after_codes <- function(profile, plan, at) {
  pair <- (at %||% 1L) + 0:1
  if (!all(pair %in% open_columns(plan)) || profile$cells || has_row_names(profile)) {
    return(FALSE)
  }
  header <- plan$names[pair[1]]
  wanted <- plan$wanted[pair[1]]
  of_things <- wanted == "counts" ||
    grepl("^(iso.?[23]?.?|insee|fips|code|codigo)$", ascii_lower(header))
  names <- profile$columns[[pair[2]]]
  if (!of_things || !is_text(names) || !can_label(names, "", wanted)) {
    return(FALSE)
  }
  codes <- first_profiled(profile$columns[[pair[1]]])
  coded <- if (is.null(at)) {
    judge_serial(codes, header, TRUE, wanted) == "serial"
  } else {
    is_text(codes) && all(looks_like_code(clean_labels(filled_values(codes))))
  }
  coded && are_names(first_profiled(names)) && names_each_row(names, plan$names[pair[2]], wanted)
}

looks_like_code <- function(x) grepl("^[A-Z]{1,4}$|^[A-Za-z._-]{0,5}[0-9][A-Za-z0-9._-]*$", x)

are_names <- function(x) {
  x <- clean_labels(x)
  !anyNA(x) && !anyDuplicated(x) && all(nchar(x) <= 80 & !grepl("@", x, fixed = TRUE)) &&
    mean(grepl("\\p{L}", x, perl = TRUE) & !looks_like_code(x)) >= 0.75
}

# An empty column, or text that is the same throughout the first rows, may stand before the labels.
says_nothing <- function(x) {
  first <- .subset(x, seq_len(min(length(x), 200)))
  if (is.logical(x)) all(is.na(first)) else is_text(x) && length(x) > 1 && all(first %in% first[1])
}

can_label <- function(x, name, wanted) {
  timed <- switch(wanted,
    counts = is_time(x) || (is_year_name(name) && holds_years(x)),
    categories = is_time(x),
    FALSE
  )
  if (!is_text(x) && !timed) {
    return(FALSE)
  }
  # A look at the first rows rules out nearly every column.
  first <- .subset(filled_values(first_values(x, 50)), TRUE)
  sum(duplicated(first)) <= length(first) / 4
}

# Where text could be analysed as categories, its being distinct counts only in enough rows. Where
# it could not, a few labels may come twice.
names_each_row <- function(x, name, wanted) {
  analysable <- is_text(x) && !needs_numbers(wanted)
  first <- filled_values(first_profiled(x))
  fewest <- if (!analysable) 2 else if (is_label_name(name)) 5 else telling_rows
  if (length(first) < fewest || (is_text(x) && spells_measurements(first))) {
    return(FALSE)
  }
  distinct <- !has_repeats(first) || (is_text(x) && !analysable && tells_rows_apart(first))
  distinct && holds_in_all_rows(x)
}

# A lazy source cannot count a column with so many values, and judges it by its first rows. Rows in
# memory can, so there it must not prove to be a variable.
holds_in_all_rows <- function(x) {
  length(x) <= profiled_rows ||
    length(distinct_values(list(x), profiled_rows)[[1]]) <= most_table_columns ||
    tells_rows_apart(filled_values(x))
}

# Whether values are nearly all distinct, as names and times are, or nearly all occur only once, as
# free text does beside a few stock replies.
tells_rows_apart <- function(x) {
  x <- .subset(x, TRUE)
  counts <- tabulate(match(x, x))
  distinct <- sum(counts > 0)
  is_nearly_distinct(distinct, length(x)) || sum(counts == 1) >= max(20, 0.9 * distinct)
}

is_nearly_distinct <- function(distinct, rows) {
  rows >= telling_rows & rows - distinct <= (rows - telling_rows) / 4
}

# Among labels, plain digits are codes.
spells_measurements <- function(x, measurement = "[^0-9]") {
  first <- clean_labels(first_values(x, 200))
  mean(looks_like_number(first) & grepl(measurement, first)) >= 0.5
}

# Text that never varies cannot be the numbers that are wanted, but it is no reason to refuse.
guess_constant_text <- function(profile, plan) {
  at <- open_columns(plan)
  at <- at[needs_numbers(plan$wanted[at]) & by_type(profile$columns[at], is_text)]
  labels <- lapply(distinct_values(profile$columns[at]), function(x) levels_of(filled_values(x)))
  constant <- lengths(labels) == 1
  plan$checks <- c(plan$checks, lapply(plan$names[at[constant]], new_check, kind = "values"))
  set_aside(plan, at[constant], "idle", "constant")
}

levels_of <- function(x) unique(clean_labels(x))

# Text that is nearly all distinct is no variable.
guess_text_identifiers <- function(profile, plan) {
  at <- open_columns(plan)
  at <- at[by_type(profile$columns[at], is_text)]
  if (length(at) == 0 || profile$cells) {
    return(plan)
  }
  # Few values rule out nearly every column.
  columns <- profile$columns[at]
  sizes <- lengths(lapply(columns, attr, "levels"))
  plain <- !by_type(columns, is.factor)
  sizes[plain] <- lengths(core_first_rows(columns[plain], profiled_rows, runtime()))
  at <- at[sizes >= ifelse(needs_numbers(plan$wanted[at]), 3, telling_rows)]
  found <- vapply(at, function(j) is_text_identifier(profile$columns[[j]], plan, j), NA)
  set_aside(plan, at[found], "identifier", "identifier")
}

is_text_identifier <- function(x, plan, at) {
  first <- filled_values(first_profiled(x))
  if (needs_numbers(plan$wanted[at])) {
    named <- length(first) >= 3 && (!has_repeats(first) || tells_rows_apart(first))
    return(named && !spells_measurements(first, ""))
  }
  if (!tells_rows_apart(first) || !holds_in_all_rows(x)) {
    return(FALSE)
  }
  labels <- levels_of(first)
  if (!are_digit_codes(labels, plan, at) && !is_labelled(x) && spells_measurements(first, "")) {
    # Whoever declared numbers to be categories meant it.
    if (startsWith(plan$wanted[at], "declared") || (is.factor(x) && is_whole_text(labels))) {
      return(FALSE)
    }
    fail_numbers_as_text(labels, plan$names[at], plan$arg)
  }
  TRUE
}

are_digit_codes <- function(labels, plan, at) {
  all(grepl("^[0-9]+$", labels)) &&
    (at == 1 || is_identifier_name(plan$names[at]) || any(grepl("^0[0-9]|^[0-9]{7}", labels)))
}

is_whole_text <- function(labels) all(grepl("^-?[0-9]+$", labels))

# Dates and years are not counts.
guess_years <- function(profile, plan) {
  at <- open_columns(plan)
  at <- at[plan$wanted[at] == "counts"]
  dated <- by_type(profile$columns[at], is_time)
  named <- which(is_year_name(plan$names[at]))
  dated[named] <- dated[named] | vapply(profile$columns[at[named]], holds_years, NA)
  plan <- set_aside(plan, at[dated], "identifier", "time_column")
  if (1 %in% at[!dated] && !is_identifier_name(plan$names[1]) && are_ordered_years(profile)) {
    fail_maybe_identifier(plan, 1, "runs through what look like years")
  }
  plan
}

holds_years <- function(x) {
  x <- if (is.numeric(x)) plain_numbers(x)
  x <- x[!is.na(x)]
  length(x) > 1 && all(x >= 1800 & x <= 2100) && is_whole(x)
}

are_ordered_years <- function(profile) {
  x <- profile$columns[[1]]
  steps <- if (holds_years(x)) diff(plain_numbers(filled_values(x)))
  length(steps) > 1 && (all(steps > 0) || all(steps < 0))
}

# Distinct whole numbers that only number the rows.
guess_serial_numbers <- function(profile, plan) {
  at <- open_columns(plan)
  at <- at[at == 1 | is_serial_name(plan$names[at])]
  verdicts <- vapply(at, function(j) {
    judge_serial(first_profiled(profile$columns[[j]]), plan$names[j], j == 1, plan$wanted[j])
  }, "")
  for (j in at[verdicts == "unsure" & !plan$describing]) {
    fail_maybe_identifier(plan, j, "seems only to number the rows")
  }
  set_aside(plan, at[verdicts == "serial"], "identifier", "identifier")
}

# "serial", "unsure" or "variable". A name never decides alone.
judge_serial <- function(x, name, first = FALSE, wanted = "either") {
  numbers <- number_pattern(x)
  if (is.null(numbers)) {
    return("variable")
  }
  # So many distinct numbers could not be analysed as categories in any case.
  uncountable <- numbers$many && wanted == "categories"
  if (uncountable || has_serial_name_and_values(name, numbers, first)) {
    return("serial")
  }
  row_numbers <- numbers$counting && numbers$from_one && numbers$count >= 20 &&
    !is_quantity_name(name)
  place_codes <- wanted == "counts" && numbers$many && numbers$rising && numbers$crowded
  if (first && (row_numbers || place_codes)) "unsure" else "variable"
}

# The surer the name, the less the values need to show.
has_serial_name_and_values <- function(name, numbers, first) {
  long_rise <- numbers$many && numbers$rising
  if (is_identifier_name(name, surely = TRUE)) {
    TRUE
  } else if (name == "X") {
    numbers$counting || long_rise
  } else if (is_identifier_name(name) || is_code_name(name)) {
    numbers$counting || long_rise || (numbers$many && numbers$gapless) ||
      (numbers$same_length && (numbers$rising || numbers$count >= 20))
  } else {
    is_serial_name(name) && numbers$counting && (numbers$many || (first && numbers$from_one))
  }
}

# What `x` looks like as a whole, if it holds a few distinct whole numbers and nothing else.
number_pattern <- function(x) {
  x <- distinct_whole_numbers(x)
  if (is.null(x)) {
    return(NULL)
  }
  ends <- range(x)
  rising <- !is.unsorted(x)
  gapless <- diff(ends) == length(x) - 1
  list(
    count = length(x), many = length(x) >= telling_rows, rising = rising, gapless = gapless,
    counting = rising && gapless, from_one = ends[1] %in% 0:1,
    same_length = ends[1] >= 100 && diff(floor(log10(ends))) == 0,
    crowded = ends[1] >= 100 && diff(ends) < 3 * length(x)
  )
}

# The filled values of `x` if they are such, and otherwise NULL.
distinct_whole_numbers <- function(x) {
  if (!is.numeric(x) || length(x) < 4 || !is.null(value_labels(x))) {
    return(NULL)
  }
  first <- plain_numbers(first_values(x, 20))
  if (!is_whole(first) || anyDuplicated(first, incomparables = NA)) {
    return(NULL)
  }
  filled <- filled_values(x)
  x <- plain_numbers(filled)
  if (length(x) >= 3 && all(is.finite(x)) && is_whole(x) && !has_repeats(filled)) x
}

fail_maybe_identifier <- function(plan, at, reason) {
  name <- plan$names[at]
  fail("identifier", c(
    "Column {.val {name}} {reason}, like an identifier or a code.",
    i = "If it is one, leave it out: {.code {column_code(plan$arg, name)} <- NULL}.",
    i = "If it is a variable, set {.code {as_is_code(name)}}."
  ), variable = name)
}

# A replicate design does not say which column made its clusters.
refuse_cluster_columns <- function(profile, plan) {
  for (at in intersect(profile$clusters, if (!plan$describing) open_columns(plan))) {
    fail_maybe_identifier(plan, at, "has one value for each cluster of the design")
  }
  plan
}

# Rows are named by their labels, so this waits until those are known.
find_supplementary_rows <- function(profile, plan) {
  ind.sup <- plan$ind.sup
  plan$extra <- check_selection(ind.sup, planned_row_labels(profile, plan), "row", profile$size)
  plan
}
