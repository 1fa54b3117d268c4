# Axes that categories make: non-response, unconnected parts, or a rare category. All of it is found
# from the categories' mean points, so a fit that was made from counts is judged like any other.

# The `names` and `share` of a fit's categories that are active or excluded, and the `means` of
# their rows on the axes.
analysed_categories <- function(fit) UseMethod("analysed_categories")

#' @export
analysed_categories.default <- function(fit) {
  fields <- point_sets(fit, "category", c("active", "excluded"))
  if (!is_axes(fit) || length(fields) == 0) {
    return(NULL)
  }
  model <- fit$model
  is_active <- model$scale[seq_len(sum(lengths(model$blueprint$levels)))] > 0
  columns <- c(which(is_active), if (length(fields) > 1) which(!is_active))
  means <- do.call(rbind, lapply(fields, category_mean_points, fit = fit))
  new_mean_points(means[order(columns), , drop = FALSE], model$centre[ascending(columns)])
}

new_mean_points <- function(means, share) {
  if (NROW(means) > 0) list(names = rownames(means), share = unname(share), means = means)
}

# See axis_makers().
category_makers <- function(fit) UseMethod("category_makers")

#' @export
category_makers.default <- function(fit) {
  points <- analysed_categories(fit)
  if (is.null(points)) {
    return(NULL)
  }
  index <- fit$model$categories
  at <- match(points$names, index$name)
  points[c("variable", "level")] <- list(index$variable[at], index$level[at])
  points$excluded <- index$role[at] == "excluded"
  # The part of each axis's variance that lies in a category's mean, and in its gap from the rest.
  points$parts <- scale_columns(points$means^2 * points$share, reciprocal(axis_variances(fit)))
  points$gaps <- divide(points$parts, 1 - points$share)
  list(non_response_maker(fit, points), answer_parts_maker(fit, points), rare_maker(fit, points))
}

# The number of the rare category that makes an axis, if one does.
rare_category <- function(share, parts, axis) {
  if (axis <= ncol(parts)) {
    parts <- parts[, axis] * (share <= dominance$mass)
    if (isTRUE(max(parts) > dominance$part)) which.max(signif(parts, 10))
  }
}

rare_maker <- function(fit, points) {
  function(axis, name) {
    top <- rare_category(points$share, points$parts, axis)
    if (!is.null(top)) {
      categories_cause(gap_sentence(fit, points, top, axis, name), fit, points, top)
    }
  }
}

# For the scores of a model, which has only the `parts` of their variance in each category's mean.
category_maker <- function(names, share, parts) {
  function(axis, name) {
    top <- rare_category(share, parts, axis)
    if (!is.null(top)) {
      rows <- paste("the rows of", few_labels(names[top]))
      new_cause(gap_text(rows, share[top], parts[top, axis] / (1 - share[top]), name))
    }
  }
}

# Every variable tells the parts apart without fail. A lone variable always does.
answer_parts_maker <- function(fit, points) {
  links <- sum_by_variable(points$parts, points$variable)
  whole <- colSums(abs(links - 1) > 1e-8) == 0 & nrow(links) > 1 &
    length(fit$model$blueprint$numbers) == 0
  function(axis, name) {
    if (isTRUE(whole[axis])) {
      outside <- which(outside_largest_part(points$means[, whole, drop = FALSE], points$share))
      # Any one variable's categories hold all the rows.
      own <- split(outside, points$variable[outside])
      own <- own[[which.min(lengths(own))]]
      sentence <- parts_sentence(whole, "answer", points$names[outside], sum(points$share[own]))
      categories_cause(sentence, fit, points, own)
    }
  }
}

non_answer_pattern <- paste0(
  "^(n[./]? ?a[.]?|nan|null|dk|dk/na|nsp|nr|k[.] ?a[.]|[-.?]+|-[789]+|9[789]|99[789]|missing|",
  "unknown|skipped|refus(ed|al)|declined|no (answer|response|reply|opinion)|",
  "not (applicable|answered|asked|shown|stated|sure)|does not apply|(do not|don.?t) know|",
  "prefer not to (say|answer))$"
)

# For each category, the first one that has the same rows, as far as its mean point shows.
same_rows <- function(points) {
  place <- signif(points$share + drop(points$means %*% sqrt(seq_len(ncol(points$means)) + pi)), 9)
  match(place, place)
}

# Flags the categories that stand for no answer. A box that was not ticked is an answer, so their
# question must have two others.
non_answers <- function(points) {
  labels <- unique(points$level)
  worded <- is.na(labels) | grepl(non_answer_pattern, ascii_lower(labels), perl = TRUE)
  label <- match(points$level, labels)
  block <- label + length(labels) * as.double(same_rows(points))
  block <- match(block, block)
  found <- worded[label] | (tabulate(block)[block] >= 3 & points$share > dominance$mass)
  variable <- match(points$variable, points$variable)
  found & tabulate(variable[!found], length(variable))[variable] >= 2
}

non_response_maker <- function(fit, points) {
  silent <- which(non_answers(points))
  function(axis, name) {
    if (length(silent) == 0 || axis > ncol(points$gaps)) {
      return(NULL)
    }
    gaps <- points$gaps[silent, axis]
    top <- silent[which.max(signif(gaps, 10))]
    contrib <- category_contributions(fit, points, axis)[silent]
    # The other answers to a question balance its missing ones, and that is their doing too.
    made <- contrib / (1 - points$share[silent])
    # Unrelated categories have squared correlations with any axis that add up to about this.
    by_chance <- (1 + sqrt(length(silent) / fit$model$rows))^2
    together <- sum(gaps) > 1.2 * by_chance && (sum(made) > dominance$part || max(gaps) > 0.8)
    if (!together && !isTRUE(rare_category(points$share, points$parts, axis) %in% silent)) {
      return(NULL)
    }
    chosen <- silent[gaps >= max(gaps) / 4]
    answers <- unique(points$level[chosen])
    sentence <- if (max(gaps) > dominance$part) {
      gap_sentence(fit, points, top, axis, name)
    } else {
      alike <- points$level[silent] %in% answers
      scattered_sentence(answers, sum(contrib[alike]), points$variable[silent[alike]], name)
    }
    # Rows without any answer still lie away from the centre once their categories are excluded.
    enough <- can_exclude(fit, points, answers, axis, sum(made * points$share[silent]))
    answers[is.na(answers)] <- "NA"
    categories_cause(sentence, fit, points, chosen, if (enough) answers)
  }
}

# Fractions of the axis, and 0 for categories that have no contribution.
category_contributions <- function(fit, points, axis) {
  contrib <- (fit[["quali.var"]] %||% fit[["var"]])$contrib
  at <- match(points$names, rownames(contrib))
  found <- if (is.null(contrib)) at else contrib[at, axis] / 100
  replace(found, is.na(found), 0)
}

# Whether `excl` can take these `answers`, and would leave so small a `part` of the axis that it is
# no longer among the first.
can_exclude <- function(fit, points, answers, axis, part) {
  chosen <- points$level %in% answers
  takes <- if (inherits(fit, "MFA")) {
    !any(points$excluded) && !"m" %in% fit$call$type
  } else {
    identical(class(fit)[1], "correspond_mca") && !any(points$excluded[chosen])
  }
  values <- fit$model$spectrum
  takes && !"NA" %in% points$names &&
    part * values[axis] < 0.9 * values[min(dominance$axes + 1, length(values))]
}

scattered_sentence <- function(answers, part, variables, axis) {
  words <- answers[!is.na(answers)]
  what <- c(if (anyNA(answers)) "missing answers", if (length(words) > 0) {
    paste("the answers", few_labels(words))
  })
  sprintf(
    "%s to %s make %s of %s.", sentence_case(paste(what, collapse = " and ")),
    counted(length(unique(variables)), "question"), percent_text(100 * part), axis
  )
}

# About the rows of the category `top`. They are measured themselves where the fit has them, since
# the mean point of an imputed category is not quite theirs.
gap_sentence <- function(fit, points, top, axis, name) {
  share <- points$share[top]
  gap <- points$gaps[top, axis]
  count <- if (is.null(fit_input(fit)$weighting)) round(share * fit$model$rows)
  members <- category_members(fit, points, top)
  if (any(members)) {
    weights <- row_weights(fit) %||% rep(1, length(members))
    masses <- weights[members] / sum(weights)
    count <- sum(members)
    share <- sum(masses)
    gap <- sum(masses * fit$ind$coord[members, axis])^2 /
      (share * (1 - share) * axis_variances(fit)[axis])
  }
  level <- points$level[top]
  twins <- same_rows(points)
  rows <- sprintf(
    "the %s with %s to %s", if (is.null(count)) "rows" else counted(count, "row"),
    if (is.na(level)) "no answer" else paste("the answer", few_labels(level)),
    few_labels(points$variable[twins == twins[top] & points$level %in% level])
  )
  gap_text(rows, share, gap, name)
}

gap_text <- function(rows, share, gap, axis) {
  sprintf(
    "%s sets apart %s (%s): the gap from the rest is %s of its variance.",
    sentence_case(axis), rows, weight_text(share), percent_text(100 * gap)
  )
}

# Flags the active rows that have one of the `chosen` categories. NULL for a fit without rows.
category_members <- function(fit, points, chosen) {
  if (is.null(fit[["ind"]])) {
    return(NULL)
  }
  members <- Reduce(`|`, lapply(chosen, function(k) {
    variable <- points$variable[k]
    level <- points$level[k]
    if (is.na(level) && !fit_method(fit)$layout$indexed) level <- paste0(variable, ".NA")
    input_levels(fit, variable)[as.integer(fit_data(fit)[[variable]])] %in% level
  }))
  members[without(seq_along(members), supplementary_rows(fit))]
}

categories_cause <- function(sentence, fit, points, chosen, answers = NULL) {
  chosen <- chosen[!duplicated(same_rows(points)[chosen])]
  members <- category_members(fit, points, chosen)
  if (!is.null(members)) {
    return(new_cause(sentence, rownames(fit$ind$coord)[members], answers = answers))
  }
  levels <- split(points$level[chosen], points$variable[chosen])
  new_cause(sentence, answers = answers, filter = flatten(Map(filter_code, names(levels), levels)))
}

# R code that is true of the rows with none of these `levels`. It must also hold as SQL, in which a
# missing value is never outside a set.
filter_code <- function(variable, levels) {
  column <- as.name(as_native(variable))
  words <- levels[!is.na(levels)]
  other <- bquote(!.(column) %in% .(words))
  code <- if (anyNA(levels)) {
    c(bquote(!is.na(.(column))), if (length(words) > 0) other)
  } else {
    c(bquote(is.na(.(column)) | .(other)))
  }
  vapply(code, deparse1, "")
}
