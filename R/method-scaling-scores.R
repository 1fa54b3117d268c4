# Finished transformations, and the scores that they give to any rows.
#
# A `rule` is plain data:
#   level, primary        the level of measurement, and whether ties were split
#   labels                of a factor's categories, NA standing for missing answers
#   clock                 of a column of dates or date-times; see R/method-qha-time.R
#   positions, scores     the categories or values, as numbers, and their scores
#   counts                their weights, unless the transformation is a smooth one of numbers
#   order                 of an ordinal variable that was given one; see partial_order()
#   lower, upper          under primary ties, the ends of each category's interval
#   centre, coefficients  of a smooth transformation's columns; `knots` and `degree` if a spline

# Gives `rules`, the `signs` that turned each variable, and the `answers`' own scores under primary
# ties. An ordered transformation rises; any other rises more than it falls, or follows `turn`.
finish_scaling <- function(plans, problem, run, turn = NULL) {
  finish <- function(j, sign) {
    finish_rule(plans[[j]], sign * run$coefficients[problem$places[[j]]])
  }
  signs <- run$signs[seq_along(plans)]
  finished <- Map(finish, seq_along(plans), signs)
  for (j in which(!is_bounded(problem)[seq_along(plans)])) {
    signs[j] <- if (isTRUE(turn[j] != 0)) turn[j] else rule_direction(finished[[j]]$rule)
    if (signs[j] < 0) finished[[j]] <- finish(j, -1)
  }
  names(finished) <- names(plans)
  list(
    rules = lapply(finished, `[[`, "rule"), signs = signs,
    answers = Filter(length, lapply(finished, `[[`, "answers"))
  )
}

turned_correlations <- function(run, scaling) {
  correlations <- run$correlations * tcrossprod(scaling$signs)
  diag(correlations) <- 1
  with_names(correlations, names(scaling$rules), names(scaling$rules))
}

finish_rule <- function(plan, coefficients) {
  rule <- plan$rule
  if (!is.null(plan$numbers)) {
    rule <- c(rule, list(centre = plan$centre, coefficients = coefficients))
    if (isTRUE(rule$has_missing)) rule$positions <- c(rule$positions, NA)
    rule$scores <- score_smoothly(rule, rule$positions)
    return(list(rule = rule))
  }
  scores <- coefficients - sum(plan$centre * coefficients)
  if (!rule$primary) {
    return(list(rule = c(rule, list(scores = scores))))
  }
  rule <- c(rule, core_tie_intervals(plan$category, length(rule$counts), plan$masses, scores))
  answers <- scores[as.integer(plan$factor)]
  list(rule = rule, answers = replace(answers, is.na(answers), 0))
}

rule_direction <- function(rule) {
  known <- !is.na(rule$positions)
  places <- rank(rule$positions[known])
  signs <- c(sum((places - mean(places)) * rule$scores[known]), -rule$scores)
  sign(c(signs[abs(signs) > 1e-6], 1)[1])
}

score_smoothly <- function(rule, x) core_score_smoothly(rule, as.double(x), runtime())

# Ordinal numbers are interpolated between the values that the fit saw; nominal ones cannot be.
score_numbers <- function(rule, x, name, unseen) {
  if (!is.null(rule$coefficients)) {
    return(score_smoothly(rule, x))
  }
  x <- rounded_values(x)
  scores <- rule$scores[match(x, rule$positions)]
  novel <- which(is.na(scores) & !is.na(x))
  if (length(novel) > 0 && rule$level == "ordinal" && is.null(rule[["order"]])) {
    scores[novel] <- interpolate(rule$positions, rule$scores, x[novel])
  } else if (length(novel) > 0 && unseen == "error") {
    fail("unseen_level", c(
      "Variable {.val {name}} is {x[novel[1]]} in row {novel[1]}, which the fit never saw.",
      i = "Recode it, or set {.code unseen = \"missing\"} to do without that answer."
    ), variable = name, level = x[novel[1]], rows = which(x == x[novel[1]]))
  }
  replace(scores, is.na(scores), 0)
}

interpolate <- function(from, to, x) {
  known <- !is.na(from)
  if (length(unique(from[known])) == 1) {
    return(rep(mean(to[known]), length(x)))
  }
  stats::approx(from[known], to[known], x, rule = 2, ties = mean)$y
}

# Rows whose numbers are replaced by their scores. `answers` replace whole variables.
scored_rows <- function(rows, rules, answers = list(), unseen = "missing") {
  rows$factors <- rows$factors[!names(rows$factors) %in% names(answers)]
  names <- setdiff(names(rows$numbers), names(answers))
  rows$numbers <- c(
    Map(score_numbers, rules[names], rows$numbers[names], names, MoreArgs = list(unseen)), answers
  )
  rows
}

category_scores <- function(rules) as.double(flatten(lapply(rules, `[[`, "scores")))

# The transformed variables of scored rows, as a matrix.
score_matrix <- function(rows, rules, labels) {
  check_cells(rows$size, length(rules), "The transformed variables")
  places <- match(c(names(rows$factors), names(rows$numbers)), names(rules)) - 1L
  scores <- category_scores(rules[names(rows$factors)])
  core_score_rows(rows, scores, places, list(labels, names(rules)), runtime())
}

# What project() needs to multiply the transformed variables of scored rows by `vectors`.
scored_model <- function(rows, rules, vectors, values = NULL) {
  owner <- match(
    rep(c(names(rows$factors), names(rows$numbers)), column_widths(rows)), names(rules)
  )
  list(
    centre = numeric(length(owner)), vectors = vectors[owner, , drop = FALSE], values = values,
    scale = c(category_scores(rules[names(rows$factors)]), rep(1, length(rows$numbers)))
  )
}

rule_labels <- function(rule) {
  if (!is.null(rule[["clock"]])) {
    return(format_times(rule$positions, rule$clock))
  }
  rule[["labels"]] %||% number_labels(rule$positions)
}

rule_names <- function(rule) {
  names <- rule_labels(rule)
  if (anyNA(names)) make.unique(replace(names, is.na(names), "NA")) else names
}

quantification_fields <- function(rules) {
  primary <- Filter(function(rule) rule$primary, rules)
  list(
    quantifications = lapply(rules, function(rule) stats::setNames(rule$scores, rule_names(rule))),
    intervals = if (length(primary) > 0) {
      lapply(primary, function(rule) {
        with_names(cbind(lower = rule$lower, upper = rule$upper), rule_names(rule))
      })
    },
    level = vapply(rules, `[[`, "", "level")
  )
}
