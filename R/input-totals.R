# Margins that came along with the data. The two signs of a total are its name and its values.

total_words <- c(
  sure = paste0(
    "tota(l|ls|le|li|les|ux|al)|sums?|summen?|sommes?|sumas?|(ins)?gesamt(summe|ergebnis)?|",
    "zwischensumme|zusammen"
  ),
  # These are also names of real things.
  likely = "ensemble|marg(e|in)|all|alle|overall|tou(s|t|tes)|tod[oa]s?|conjunto"
)

total_stems <- c(
  "tot", "sum", "somme", "gesamt", "zusammen", "ensemble", "marg", "all", "tou", "tod", "conjunto"
)

# `loosely`, the word may be only a part of the name, as in "Total sales".
is_total_name <- function(names, words = total_words, loosely = FALSE) {
  match_names(names, total_stems, {
    word <- paste0("((grand?|row|col|column|sub|sous)[ ._-]?)?(", paste(words, collapse = "|"), ")")
    if (loosely) {
      paste0("(^|[^a-z])", word, "($|[^a-z])")
    } else {
      paste0("^", word, "([ ._](g.n.rale?|total))?[ .:]*(\\.[0-9]+)?$")
    }
  })
}

# Whether `line` is `parts`, the sum of `count` lines, in more than a `share` of its cells. Each may
# have been rounded, but together they differ by little.
is_sum <- function(line, parts, count, share = 1, rounded = TRUE) {
  known <- is.finite(line + parts)
  line <- line[known]
  parts <- parts[known]
  gaps <- abs(line - parts)
  unit <- if (rounded) max(rounding_unit(line), rounding_unit(parts)) else 0
  # The errors of rounding add up to four standard deviations at most.
  close <- gaps <= 1e-9 * abs(line) + unit * min((count + 1) / 2, 4 * sqrt((count + 1) / 12))
  enough <- all(close) || (mean(close) > share && sum(close & line != 0) > 1)
  count > 1 && enough && any(line[close] != 0) && sum(gaps[close]) <= 0.025 * sum(abs(line[close]))
}

# The largest power of ten of which all the values are multiples, or 0.
rounding_unit <- function(x) {
  x <- utils::head(x, sampled_rows)
  Find(function(unit) all(abs(x / unit - round(x / unit)) < 1e-7), 10^(3:-4)) %||% 0
}

# Which `lines` are `totals`, which are only `named` like one, and which only `summed` like one.
#   sums     for each line, a figure in which a total is the sum of the others
#   names    function(at): the names of some lines
#   add      function(at): the sum of some lines
#   claimed  the lines that have another role, which a total may or may not count
find_totals <- function(lines, loosely = TRUE, share = 1) {
  count <- length(lines$sums)
  if (count < 3) {
    return(list())
  }
  looked <- if (count <= 1000) {
    seq_len(count)
  } else {
    unique(c(1:5, count - 4:0, which.max(lines$sums)))
  }
  names <- lines$names(looked)
  named <- looked[is_total_name(names, loosely = loosely)]
  suspects <- without(named, lines$claimed)
  if (length(suspects) == 0) {
    return(list(summed = summed_lines(lines, named)))
  }
  totals <- Filter(function(line) {
    values <- lines$add(line)
    adds_up <- function(at) is_sum(values, lines$add(at), length(at), share)
    !is.null(Find(adds_up, possible_parts(line, named, count, lines$claimed)))
  }, suspects)
  doubted <- setdiff(suspects, totals)
  if (length(doubted) > 0) {
    names <- names[match(doubted, looked)]
    sure <- count <= 100 & is_total_name(names, total_words["sure"])
    doubted <- doubted[sure | (is_total_name(names) & doubted %in% which.max(lines$sums))]
  }
  list(
    totals = totals, named = doubted, summed = if (length(totals) == 0) summed_lines(lines, named)
  )
}

# The sets of lines that a total, or a subtotal, may add up.
possible_parts <- function(line, named, count, claimed) {
  all <- seq_len(count)
  section <- findInterval(all, sort(named))
  own <- section[line]
  plain <- !all %in% named
  sets <- list(
    which(plain), all[-line], which(plain & section == own - 1), which(plain & section == own)
  )
  Filter(function(at) length(at) > 1, unique(c(sets, lapply(sets[1:2], setdiff, claimed))))
}

# Such a line holds half the grand total, which rules out nearly every table at a glance.
summed_lines <- function(lines, named) {
  sums <- replace(lines$sums, lines$claimed, 0)
  whole <- sum(sums, na.rm = TRUE)
  halves <- if (isTRUE(whole != 0)) which(abs(2 * sums - whole) <= 1e-9 * abs(whole))
  if (length(halves) == 0) {
    return(NULL)
  }
  Filter(function(line) {
    others <- without(seq_along(sums), c(line, lines$claimed))
    values <- lines$add(line)
    length(values) > 1 && is_sum(values, lines$add(others), length(others), rounded = FALSE)
  }, setdiff(halves, c(named, lines$claimed)))
}

# The `rows` and `columns` to leave out, from what find_totals() found for each. A row and a column
# that are both sums confirm each other, and a row's blank label is a sign too.
settle_totals <- function(rows, columns, row_names, note_row, note_column) {
  if (length(unlist(c(rows, columns))) == 0) {
    return(list())
  }
  crossed <- length(c(rows$totals, rows$summed)) > 0 &&
    length(c(columns$totals, columns$summed)) > 0
  unlabelled <- function(row) identical(row_names(row + -1:0) == row + -1:0, c(FALSE, TRUE))
  found <- list(
    rows = c(
      rows$totals, if (crossed) rows$summed else Filter(unlabelled, setdiff(rows$summed, 1))
    ),
    columns = c(columns$totals, if (crossed) columns$summed)
  )
  note_row("total_row", found$rows)
  note_column("total_column", found$columns)
  note_row("total_name", rows$named)
  note_column("total_name", columns$named)
  note_row("total_values", setdiff(rows$summed, found$rows))
  note_column("total_values", setdiff(columns$summed, found$columns))
  lapply(found, as.integer)
}

# The total `rows` and `columns` of a table of individuals. Only `active` columns can be totals, and
# no `extra` row. Codes of categories are added up only if a name asks for it.
frame_totals <- function(frame, active, extra = integer(), coded = FALSE, by_row = TRUE,
                         by_column = TRUE) {
  numeric <- by_type(frame$columns, is.numeric)
  numeric[c(frame$label_column, frame$weight_column)] <- FALSE
  at <- which(numeric)
  if (frame$log$as.is || !any(at %in% active)) {
    return(list())
  }
  rows <- if (by_row) total_rows(frame, frame$columns[at[at %in% active]], extra, coded)
  columns <- if (by_column) total_columns(frame$columns[at], which(!at %in% active), coded)
  found <- settle_totals(
    rows, columns, function(rows) row_labels(frame, rows),
    function(kind, rows) note_rows(frame, kind, rows),
    function(kind, columns) note(frame$log, kind, names(frame$columns)[at[columns]])
  )
  list(rows = found$rows, columns = unname(at[found$columns]))
}

# A total is unlikely below so many rows that have no names, and looking for it would take time.
most_unnamed_rows <- 1e5

total_rows <- function(frame, numbers, extra, coded) {
  labelled <- is.character(frame$row_names)
  if (!labelled && (coded || frame$size > most_unnamed_rows)) {
    return(list())
  }
  # Without row names, a total's name may be in a column of groups.
  text <- if (labelled) frame$row_names else frame$columns[by_type(frame$columns, is_text)][1][[1]]
  found <- find_totals(share = 0.5, list(
    sums = plain_numbers(numbers[[length(numbers)]]), claimed = extra,
    names = function(at) if (is.null(text)) character(length(at)) else clean_labels(text[at]),
    add = function(at) {
      vapply(take_rows(numbers, at), function(x) sum(plain_numbers(x), na.rm = length(at) > 1), 0)
    }
  ))
  if (!labelled) found$named <- NULL
  found
}

total_columns <- function(numbers, claimed, coded) {
  if (coded && !any(is_total_name(names(numbers)))) {
    return(list())
  }
  find_totals(loosely = FALSE, list(
    sums = core_column_heads(numbers)$sum,
    names = function(at) names(numbers)[at], claimed = claimed,
    add = function(at) Reduce(function(sum, x) sum + plain_numbers(x), numbers[at], 0)
  ))
}

# By column, the levels that are margins of a table laid out with one weighted row per cell.
total_levels <- function(frame, weights) {
  if (frame$log$as.is || is.null(weights)) {
    return(list())
  }
  texts <- Filter(is_text, frame$columns[without(seq_along(frame$columns), frame$label_column)])
  labels <- lapply(texts, attr, "levels")
  plain <- !by_type(texts, is.factor)
  labels[plain] <- distinct_values(texts[plain])
  suspect <- is_total_name(clean_labels(flatten(labels)))
  if (!any(suspect)) {
    return(list())
  }
  factors <- lapply(texts, as_categories)
  lapply(stats::setNames(nm = unique(owners(labels)[suspect])), function(name) {
    x <- factors[[name]]
    cell <- if (length(factors) > 1) {
      cross_codes(factors[names(factors) != name])
    } else {
      0L * seq_along(x)
    }
    Filter(function(level) {
      own <- x %in% level
      sums <- rowsum(cbind(weights * own, weights * !own), cell)
      found <- is_sum(sums[, 1], sums[, 2], nlevels(x) - 1)
      if (!found && any(own) && is_total_name(level, total_words["sure"])) {
        note_levels(frame$log, "total_name", stats::setNames(list(level), name))
      }
      found
    }, levels(x)[is_total_name(levels(x))])
  })
}

# Notes those levels, and gives their rows.
total_level_rows <- function(frame, weights) {
  levels <- total_levels(frame, weights)
  note_levels(frame$log, "total_level", levels)
  marked <- Map(
    function(x, levels) as_categories(x) %in% levels, frame$columns[names(levels)], levels
  )
  which(Reduce(`|`, marked, FALSE))
}
