# Axes that are about something else than the data as a whole: a few rows or columns, or parts that
# have nothing in common. Those that categories make are in R/fit-dominance-categories.R.

# Points that weigh at most `mass` dominate an axis if they make more than `part` of it. Those that
# act together can be this `few`. Only the first `axes` are looked at: later ones often are minor.
dominance <- list(mass = 0.02, part = 0.6, few = 10, axes = 2)

# What makes an axis, in a `sentence`, and what would remove it: making the `rows` or `columns` of
# these names supplementary, leaving these `answers` out of the distances, or counting only the rows
# that pass this `filter`.
new_cause <- function(sentence, rows = NULL, columns = NULL, answers = NULL, filter = NULL) {
  list(sentence = sentence, rows = rows, columns = columns, answers = answers, filter = filter)
}

# What an `axis` is called, the `sets` of makers to ask about it in turn, and the `fit` if it can be
# updated. A maker is a function of an axis's number and name, and gives NULL or a new_cause().
axis_makers <- function(fit) UseMethod("axis_makers")

#' @export
axis_makers.default <- function(fit) {
  rows <- fit[["ind"]] %||% fit[["row"]]
  noun <- if (inherits(fit, "QHA")) "individual" else "row"
  list(axis = "axis", fit = fit, sets = c(
    category_makers(fit), if (inherits(fit, "CA")) table_parts_maker(fit),
    point_maker(noun, rows[["contrib"]], function() row_weights(fit)),
    point_maker("column", fit[["col"]][["contrib"]], function() fit_table(fit)$col)
  ))
}

axis_causes <- function(makers) {
  if (is.null(makers)) {
    return(list())
  }
  causes <- lapply(seq_len(dominance$axes), function(axis) {
    name <- if (grepl(" ", makers$axis)) makers$axis else paste(makers$axis, axis)
    for (maker in makers$sets) {
      cause <- maker(axis, name)
      if (!is.null(cause)) {
        return(cause)
      }
    }
  })
  unique(without_empty(causes))
}

dominance_sentences <- function(makers) flatten(lapply(axis_causes(makers), `[[`, "sentence"))

few_labels <- function(labels) some_short(labels, 3, 30)

weight_text <- function(share) paste0(format(100 * share, digits = 2), "% of the weight")

point_maker <- function(noun, contrib, weights) {
  function(axis, name) {
    if (axis > NCOL(contrib) || length(contrib) == 0) {
      return(NULL)
    }
    top <- core_greatest_rows(contrib, axis, 5 * dominance$few)
    parts <- contrib[(axis - 1) * nrow(contrib) + top] / 100
    count <- match(TRUE, cumsum(parts) > dominance$part)
    if (!isTRUE(count <= dominance$few)) {
      return(NULL)
    }
    weights <- weights() %||% rep(1, nrow(contrib))
    masses <- weights[top] / sum(weights)
    if (sum(masses[seq_len(count)]) > dominance$mass) {
      return(NULL)
    }
    # Points that lie nearly as far out would take the axis over once the first were gone.
    chosen <- seq_along(top) <= count | parts > 10 * masses
    points_cause(noun, rownames(contrib)[top[chosen]], masses[chosen], parts[chosen], name)
  }
}

points_cause <- function(noun, names, masses, parts, axis, rows = if (noun != "column") names) {
  several <- length(names) > 1
  sentence <- sprintf(
    "%s %s, with %s, %s %s of %s.",
    if (several) paste("The", counted(length(names), noun)) else sentence_case(noun),
    few_labels(names), weight_text(sum(masses)), if (several) "make" else "makes",
    percent_text(100 * sum(parts)), axis
  )
  new_cause(sentence, rows, columns = if (noun == "column") names)
}

# An eigenvalue of 1 only says that the table falls into blocks.
table_parts_maker <- function(fit) {
  whole <- abs(axis_variances(fit) - 1) < 1e-8
  function(axis, name) {
    if (isTRUE(whole[axis])) {
      masses <- fit_table(fit)$row
      outside <- outside_largest_part(fit$row$coord[, whole, drop = FALSE], masses)
      rows <- rownames(fit$row$coord)[outside]
      new_cause(parts_sentence(whole, "column", rows, sum(masses[outside])), rows)
    }
  }
}

# The points of one part have the same `coord` on the axes that tell the parts apart.
outside_largest_part <- function(coord, masses) {
  place <- drop(coord %*% sqrt(seq_len(ncol(coord)) + pi))
  sorting <- order(place)
  part <- cumsum(c(TRUE, diff(place[sorting]) > 1e-5))[order(sorting)]
  sizes <- signif(c(rowsum(masses, part)), 10)
  part != part[which.max(sizes[part])]
}

# `whole` flags the axes that only tell parts apart. If all do, there may be more of them.
parts_sentence <- function(whole, link, outside, mass) {
  sprintf(
    "The rows fall into %s%d parts that share no %s, and %s. Outside the largest: %s, with %s.",
    if (all(whole)) "at least " else "", sum(whole) + 1L, link,
    if (sum(whole) > 1) {
      paste(sum(whole), "axes only tell them apart")
    } else {
      paste("axis", which(whole), "only tells them apart")
    },
    few_labels(outside), weight_text(mass)
  )
}

warn_dominated <- function(makers) {
  causes <- axis_causes(makers)
  if (length(causes) > 0) {
    sentences <- flatten(lapply(causes, `[[`, "sentence"))
    signal_text("warning", "dominated", sentences, dominance_advice(causes, makers$fit))
  }
}

dominance_advice <- function(causes, fit) {
  each <- function(field) lapply(causes, `[[`, field)
  has <- function(field) lengths(each(field)) > 0
  # What the fit has set aside already must stay so.
  argument <- function(name, values) {
    values <- deparse1(unique(flatten(values)))
    if (!is.null(fit[[name]])) values <- sprintf("c(rownames(fit$%s$coord), %s)", name, values)
    paste(name, "=", values)
  }
  update <- function(aim, arguments) sprintf("To %s: `update(fit, %s)`", aim, toString(arguments))
  if (all(has("answers"))) {
    update("leave these answers out of the distances", argument("excl", each("answers")))
  } else if (all(has("rows") | has("columns")) && !inherits(fit, "correspond_csa")) {
    role <- if (has_counts(fit)) "row.sup" else "ind.sup"
    update("analyse the rest", c(
      if (any(has("rows"))) paste(role, "= rows_set_apart(fit)"),
      if (any(has("columns"))) argument("col.sup", each("columns"))
    ))
  } else if (all(has("filter")) && sum(nchar(flatten(each("filter")))) <= 200) {
    filters <- toString(unique(flatten(each("filter"))))
    sprintf("To analyse the rest, count only `dplyr::filter(data, %s)`", filters)
  } else {
    "To analyse the rest, leave these rows out, or merge their categories with others."
  }
}

#' The rows that take an axis over
#'
#' A table that is rightly read can still give an axis about something else. The numbers then stay
#' as they are, and a warning of class `correspond_warning_dominated` says what makes the axis and
#' gives the line that removes it. `print()` and [report()] repeat the finding.
#'
#' The first two axes are checked for three causes.
#' * **Non-response.** Missing answers, or answers such as `"N/A"` and `"Don't know"`, make more
#'   than 60% of the axis, and go together more than chance explains. Any answer counts if exactly
#'   the same rows give it to three questions. An unticked box does not count.
#' * **Unconnected parts.** The rows fall into parts that share no answer, or no column of a
#'   [CA()]. The eigenvalue is then 1.
#' * **A few rows.** More than 60% of the axis comes from a rare category, or from at most ten rows
#'   or columns. Rare means at most 2% of the weight.
#'
#' The gap between some rows and the rest is measured by its correlation ratio \eqn{\eta^2}. Other
#' percentages of an axis are sums of contributions.
#'
#' `excl` keeps every row, so the warning proposes it where it is enough. Where many people skipped
#' many questions, they would still make an axis, and it proposes to make them supplementary.
#'
#' @param fit A fit that has individuals, or the result of [CA()].
#' @return A character vector for `ind.sup` or `row.sup`: the names of the rows that make these
#'   axes, after those that are supplementary already. Of unconnected parts, the largest is kept.
#' @examples
#' cars <- mtcars[rep(1:32, 4), c("mpg", "disp", "hp", "wt")]
#' cars$wt[5] <- 3440 # In pounds, where the others are in thousands.
#' fit <- PCA(cars, graph = FALSE)
#' rows_set_apart(fit)
#' update(fit, ind.sup = rows_set_apart(fit))$eig
#' @export
rows_set_apart <- function(fit) {
  check_required()
  fit <- check_fit(fit)
  fit_rows(fit)
  rows <- flatten(lapply(axis_causes(axis_makers(fit)), `[[`, "rows"))
  as.character(unique(c(rownames((fit[["ind.sup"]] %||% fit[["row.sup"]])$coord), rows)))
}
