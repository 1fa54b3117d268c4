# A card that was made elsewhere: from its table to what reads new rows for it.

published_card <- function(table, scale) {
  columns <- check_card_table(table)
  blank <- is.na(columns$category)
  alone <- !columns$variable %in% columns$variable[duplicated(columns$variable)]
  constant <- columns$variable[blank & alone]
  columns$category[blank] <- ifelse(alone[blank], "", "(missing)")
  names <- setdiff(columns$variable, constant)
  if (length(names) == 0) fail("scorecard", "The card has no variable with categories.")
  variables <- lapply(stats::setNames(nm = names), function(name) {
    read_card_variable(columns$category[columns$variable == name], name)
  })
  part <- function(field) lapply(variables, `[[`, field)
  levels <- part("levels")
  reader <- list(
    design = list(
      terms = as.list(stats::setNames(nm = names)), code = list(), constants = list(),
      inputs = lapply(stats::setNames(nm = names), function(name) stats::setNames(nm = name))
    ),
    classes = part("classes"),
    blueprint = list(
      levels = levels, numbers = character(), missing_is_level = TRUE, ignored = list(),
      as.is = FALSE
    )
  )
  slope <- log(2) / scale$pdo
  new_scorecard(
    columns, NULL, reader, rep(1, sum(lengths(levels))), c("bad", "good"),
    new_factor(integer(), c("bad", "good")), "good",
    calibration = if (!is.null(scale)) rbind(log(scale$odds) - slope * scale$base, slope),
    scale = scale,
    published = list(
      rows = list(variable = owners(levels), category = flatten(part("typed"))), constant = constant
    )
  )
}

check_card_table <- function(table) {
  needed <- c("variable", "category", "points")
  if (!all(needed %in% names(table)) || "group" %in% names(table)) {
    fail("scorecard", c(
      "A published card needs the columns {.field variable}, {.field category} and {.field points},
       with one score for all groups.",
      i = "This table has {some(names(table))}."
    ))
  }
  variable <- clean_labels(as.character(table[["variable"]]))
  category <- table[["category"]]
  points <- as_numbers(table[["points"]], "points")
  lacking <- which(is.na(variable) | is.na(points))
  if (length(lacking) > 0) {
    fail("scorecard", "The card has no variable or no points in row {some(lacking)}.")
  }
  category <- if (is.numeric(category)) number_labels(category) else as.character(category)
  core_own(list(variable = variable, category = clean_labels(category), points = points))
}

# The `levels` of a variable whose categories were `typed` so, the one that each was `typed` as, and
# its `classes` if it is a number.
read_card_variable <- function(typed, name) {
  pieces <- strsplit(typed, "%,%", fixed = TRUE)
  typed <- rep(typed, lengths(pieces))
  labels <- clean_labels(flatten(pieces))
  # The word alone may be an answer, if the card has missing answers besides.
  missing <- labels %in% "(missing)"
  if (!any(missing)) missing <- ascii_lower(labels) %in% "missing"
  labels[missing] <- NA
  if (anyDuplicated(labels)) {
    fail("scorecard", "The card has {some(typed[duplicated(labels)])} twice for {.val {name}}.")
  }
  answers <- labels[!is.na(labels)]
  bounds <- lapply(answers, read_interval)
  known <- lengths(bounds) > 0
  wide <- vapply(bounds, function(x) !is.null(x) && x$low < x$high, NA)
  if (sum(wide) > 1 && sum(wide) >= sum(!known) && !all(known)) {
    inform("card_labels", c(
      "The categories of {.val {name}} are read as labels, since {some(answers[!known])} is no
       interval or number.",
      i = "If {.val {name}} holds numbers, write it as in {.help scorecard}."
    ))
  }
  classes <- if (all(known) && any(wide)) card_classes(bounds, answers, name)
  levels <- c(levels(classes) %||% answers, labels[is.na(labels)])
  at <- match(c(attr(classes, "typed") %||% answers, labels[is.na(labels)]), labels)
  if (!is.null(classes)) attr(classes, "typed") <- NULL
  list(levels = levels, typed = typed[at], classes = classes)
}

# What a `label` says of a number, or NULL: its `low` and `high` ends, whether each is `closed`,
# the `step` to the next number that has as many decimals as `high`, and whether these are `dates`.
read_interval <- function(label) {
  label <- gsub("\u2264", "<=", gsub("\u2265", ">=", label, fixed = TRUE), fixed = TRUE)
  label <- gsub("\u221e", "inf", gsub("\u2013|\u2212", "-", label), fixed = TRUE)
  text <- gsub(" ", "", ascii_lower(label), fixed = TRUE)
  # Commas part thousands, except between brackets.
  if (!grepl("^[[(]", text)) text <- gsub("(?<=\\d),(?=\\d{3}(\\D|$))", "", text, perl = TRUE)
  number <- "(\\d{4}-\\d\\d-\\d\\d|[-+]?(?:inf|(?:\\d+[.]?\\d*|[.]\\d+)(?:e[-+]?\\d+)?))"
  for (form in interval_forms) {
    pattern <- paste0("^", gsub("N", number, form$pattern, fixed = TRUE), "$")
    found <- regmatches(text, regexec(pattern, text, perl = TRUE))[[1]][-1]
    if (length(found) == 0) next
    parts <- form$parts(found)
    ends <- parts[c(2, 3)]
    dates <- grepl("^\\d{4}-\\d\\d-", ends)
    values <- ifelse(dates, as.Date(ends, "%Y-%m-%d"), suppressWarnings(as.numeric(ends)))
    if (anyNA(values) || values[1] > values[2]) {
      return(NULL)
    }
    return(list(
      low = values[1], high = values[2], closed = parts[c(1, 4)] %in% c("[", "]", "<=", ">="),
      step = 10^-nchar(sub("^[^.]*[.]?", "", ends[2])), dates = any(dates)
    ))
  }
  NULL
}

# N stands for a number. `parts` gives the lower sign, the two ends and the upper sign.
interval_form <- function(pattern, parts) list(pattern = pattern, parts = parts)

interval_forms <- list(
  interval_form("N", function(x) c("[", x, x, "]")),
  interval_form("([[(])N[,;]N([])])", identity),
  interval_form("N(?:-|to)N", function(x) c("[", x, "]")),
  interval_form("N(?:-|to)(?:<|under)N", function(x) c("[", x, ")")),
  interval_form("N(<=?)[a-z_][a-z0-9_.]*(<=?)N", function(x) x[c(2, 1, 4, 3)]),
  interval_form("(?:[a-z_][a-z0-9_.]*)?(<=?)N", function(x) c("(", "-inf", x[2], x[1])),
  interval_form("(?:[a-z_][a-z0-9_.]*)?(>=?)N", function(x) c(x, "inf", ")")),
  interval_form("(?:under|below|lessthan)N", function(x) c("(", "-inf", x, ")")),
  interval_form("(?:over|above|morethan)N", function(x) c("(", x, "inf", ")")),
  interval_form("uptoN", function(x) c("(", "-inf", x, "]")),
  interval_form("N(?:or|and)(?:less|under)", function(x) c("(", "-inf", x, "]")),
  interval_form("N(?:[+]|(?:or|and)(?:more|over))", function(x) c("[", x, "inf", ")"))
)

# The new_classes() of these `bounds`, with the `labels` that were `typed` for their levels.
card_classes <- function(bounds, labels, name) {
  field <- function(name, k = 1) vapply(bounds, function(x) as.double(x[[name]][k]), 0)
  low <- field("low")
  high <- field("high")
  has_low <- field("closed", 1) == 1
  has_high <- field("closed", 2) == 1
  # Whether class `b` starts where class `a` ends, or at the next number that `a` could have named.
  follows <- function(a, b) {
    gap <- low[b] - high[a]
    in_step <- has_high[a] & has_low[b] & gap > 0 & gap <= field("step")[a] * (1 + 1e-9)
    (gap == 0 & has_high[a] != has_low[b]) | in_step
  }
  # A single number is a class if it joins on to the intervals, and otherwise a special code.
  chain <- which(low < high)
  repeat {
    joins <- Filter(function(k) {
      inside <- any(low[chain] < low[k] & low[k] < high[chain])
      !inside && low[k] >= 0 && any(follows(k, chain) | follows(chain, k))
    }, setdiff(seq_along(low), chain))
    if (length(joins) == 0) break
    chain <- c(chain, joins)
  }
  chain <- chain[order(low[chain], high[chain])]
  before <- chain[-length(chain)]
  after <- chain[-1]
  broken <- match(FALSE, follows(before, after))
  if (!is.na(broken)) {
    fail("scorecard", c(
      "The classes {some(labels[before[broken]])} and {some(labels[after[broken]])} of
       {.val {name}} overlap, or leave a gap.",
      i = "Write each limit once, as in {.val [25,35)} and {.val [35,50)}."
    ))
  }
  special <- setdiff(seq_along(low), chain)
  as_given <- if (any(field("dates") == 1)) .Date else identity
  classes <- new_classes(
    as_given(c(-Inf, low[after], Inf)), labels[chain], as_given(low[special]), has_low[after]
  )
  structure(classes, typed = labels[c(chain, special)])
}
