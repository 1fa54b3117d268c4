# Axes that a few rows or a rare category make, and which therefore say little about the rest.

# Points that weigh at most `mass` dominate an axis if they make more than `part` of it. Those that
# act together can be this `few`. Only the first `axes` are looked at: later ones often are minor.
dominance <- list(mass = 0.02, part = 0.6, few = 5, axes = 2)

# What an `axis` is called, and the `sets` of points that may make one; see point_maker().
axis_makers <- function(fit) UseMethod("axis_makers")

#' @export
axis_makers.default <- function(fit) {
  categories <- active_category_parts(fit)
  rows <- fit[["ind"]] %||% fit[["row"]]
  noun <- if (inherits(fit, "QHA")) "individual" else "row"
  list(axis = "axis", sets = list(
    if (!is.null(categories)) do.call(category_maker, categories),
    point_maker(noun, rows[["contrib"]], function() row_weights(fit)),
    point_maker("column", fit[["col"]][["contrib"]], function() fit$call$marge.col)
  ))
}

# The `names` and `share` of a fit's active categories, and the `parts` of each axis's variance that
# lie in the means of their rows.
active_category_parts <- function(fit) UseMethod("active_category_parts")

#' @export
active_category_parts.default <- function(fit) NULL

# For categories at the mean points of their rows.
mean_point_parts <- function(means, share, fit) {
  if (NROW(means) > 0) {
    parts <- scale_columns(means^2 * share, reciprocal(axis_variances(fit)))
    list(names = rownames(means), share = share, parts = parts)
  }
}

# A maker is a function of an axis's number. It gives NULL, or the `noun` and `names` of the points
# that dominate it, with their `mass` and their `part` of it.
point_maker <- function(noun, contrib, weights) {
  function(axis) {
    if (axis > NCOL(contrib) || length(contrib) == 0) {
      return(NULL)
    }
    top <- core_greatest_rows(contrib, axis, dominance$few)
    parts <- cumsum(contrib[(axis - 1) * nrow(contrib) + top]) / 100
    count <- match(TRUE, parts > dominance$part)
    if (is.na(count)) {
      return(NULL)
    }
    top <- top[seq_len(count)]
    weights <- weights() %||% rep(1, nrow(contrib))
    mass <- sum(weights[top]) / sum(weights)
    list(noun = noun, names = rownames(contrib)[top], mass = mass, part = parts[count])
  }
}

# Categories share their rows, so each is judged alone.
category_maker <- function(names, share, parts) {
  function(axis) {
    if (axis <= ncol(parts)) {
      top <- which.max(parts[, axis] * (share <= dominance$mass))
      list(noun = "category", names = names[top], mass = share[top], part = parts[top, axis])
    }
  }
}

# A sentence for each of the first axes that is dominated.
dominance_sentences <- function(makers) {
  flatten(lapply(seq_len(dominance$axes), function(axis) {
    for (maker in makers$sets) {
      found <- if (!is.null(maker)) maker(axis)
      if (isTRUE(found$mass <= dominance$mass && found$part > dominance$part)) {
        several <- length(found$names) > 1
        return(sprintf(
          "%s%s %s, with %s%% of the weight, make%s %.1f%% of %s.",
          sentence_case(found$noun), if (several) "s" else "", some(found$names),
          format(100 * found$mass, digits = 2), if (several) "" else "s", 100 * found$part,
          if (grepl(" ", makers$axis)) makers$axis else paste(makers$axis, axis)
        ))
      }
    }
  }))
}

warn_dominated <- function(makers) {
  sentences <- dominance_sentences(makers)
  if (length(sentences) > 0) {
    signal_text("warning", "dominated", sentences, c(
      "The result then says little about the rest. Merge rare categories, impute rare missing",
      "answers, or make such points supplementary or leave them out."
    ))
  }
}
