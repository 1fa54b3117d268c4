# What a result is, in words. Print, summary and reports all open with its heading.

# A title, then sentences about the data.
fit_heading <- function(fit) {
  c(
    method_heading(fit), weights_sentence(stated_weighting(fit)), tie_sentence(tied_axes(fit)),
    if (is_fit(fit) && is.null(fit[["replicates"]])) dominance_sentences(axis_makers(fit))
  )
}

weights_sentence <- function(weighting) {
  if (!any(weighting$type == c("frequency", "sampling"))) {
    return(NULL)
  }
  size <- big_number(round(weighting$size, 1))
  if (weighting$type == "frequency") {
    paste0("Frequency weights: the sample size is ", size, ".")
  } else if (is.null(weighting$design)) {
    paste0("Sampling weights: the effective sample size is ", size, ".")
  } else {
    paste0(
      "Survey design on ", big_number(weighting$design$df), " df. Its sampling weights alone give ",
      "an effective sample size of ", size, "."
    )
  }
}

tie_sentence <- function(ties) {
  if (length(ties) > 0) {
    sets <- vapply(ties, function(axes) {
      paste(min(axes), if (length(axes) == 2) "and" else "to", max(axes))
    }, "")
    paste0("Axes ", paste(sets, collapse = ", and "), " are tied: their directions are arbitrary.")
  }
}

method_heading <- function(fit) UseMethod("method_heading")

#' @export
method_heading.default <- function(fit) paste("Result of", sub("^correspond_", "", class(fit)[1]))

#' @export
method_heading.correspond_axes <- function(fit) {
  blueprint <- fit$model$blueprint
  c(fit_method(fit)$title, paste0(
    counted(fit$model$rows, "individual"), ", ",
    counted(length(blueprint$numbers), "numeric variable"), " and ",
    counted(length(blueprint$levels), "categorical variable"), "."
  ))
}

#' @export
method_heading.correspond_ca <- function(fit) {
  test <- glance(fit)
  verdict <- "but no p-value, as the cells are not whole counts"
  if (!is.na(test$p.value)) verdict <- format_p(test$p.value)
  c(
    fit_method(fit)$title,
    paste0(
      counted(block_size(fit, "row"), "row"), " and ", counted(block_size(fit, "col"), "column"),
      ", with a total of ", format(fit_table(fit)$total, big.mark = thousands_mark()), "."
    ),
    paste0(
      "Chi-square test of independence: ", format(test$statistic, digits = 7), " on ",
      big_number(round(test$df, 1)), " df, ", verdict, "."
    )
  )
}

#' @export
method_heading.correspond_mca <- function(fit) {
  c(fit_method(fit)$title, categorical_size(fit$model, block_size(fit, "excl")))
}

#' @export
method_heading.correspond_pca <- function(fit) {
  kind <- if (is_standardised(fit)) "standardised variable" else "centred variable"
  rows <- counted(fit$model$rows, "individual")
  variables <- counted(block_size(fit, "var"), kind)
  c(fit_method(fit)$title, paste0(rows, " and ", variables, "."))
}

#' @export
method_heading.correspond_mfa <- function(fit) {
  groups <- column_groups(fit)
  kinds <- c(s = "standardised", c = "centred", n = "categorical", m = "mixed", f = "of counts")
  described <- paste0(
    short_label(groups$name), " (", groups$variables, " ", kinds[groups$type], ")"
  )
  sentence <- function(role) {
    chosen <- described[groups$role == role]
    more <- if (length(chosen) > 8) paste(" and", length(chosen) - 8, "more")
    if (length(chosen) > 0) {
      paste0(
        counted(length(chosen), paste(role, "group")), ": ", toString(utils::head(chosen, 8)), more,
        "."
      )
    }
  }
  c(
    fit_method(fit)$title,
    paste0(
      counted(fit$model$rows, "individual"), " and ",
      counted(sum(groups$variables), "variable"), "."
    ),
    sentence("active"), sentence("supplementary")
  )
}

#' @export
method_heading.correspond_hcpc <- function(fit) {
  c("Hierarchical clustering on principal components", clustering_title(fit))
}

#' @export
method_heading.correspond_scorecard <- function(fit) c("Scorecard", card_sentences(fit))

#' @export
method_heading.correspond_jca <- function(fit) {
  c(
    fit_method(fit)$title, categorical_size(fit$model),
    sprintf(
      "The fit explains %s of the inertia between different variables.",
      percent_text(fit$eig[axis_count(fit), 3])
    ),
    convergence_note(fit)
  )
}

categorical_size <- function(model, excluded = 0) {
  paste0(
    counted(model$rows, "individual"), " and ", counted(model$questions, "variable"), ", with ",
    counted(length(model$centre), "category", "categories"),
    if (excluded > 0) paste0(" (", excluded, " excluded)"), "."
  )
}

convergence_note <- function(fit) {
  paste0(
    if (fit$converged) "Converged in " else "Not converged after ",
    counted(fit$iterations, "iteration"), "."
  )
}

#' @export
method_heading.correspond_csa <- function(fit) {
  c(
    NextMethod(),
    paste0("Distances are those of the whole cloud of ", big_number(fit$model$whole_rows), ".")
  )
}

#' @export
method_heading.correspond_imputation <- function(fit) {
  model <- fit$model
  gaps <- nrow(fit$imputed)
  c(
    paste0("Imputation by ", if (model$control$ridge > 0) "regularised ", "iterative MCA"),
    categorical_size(model),
    paste0(
      counted(gaps, "missing answer"),
      " (", percent_text(100 * gaps / model$rows / model$questions), ")",
      " imputed from ", counted(fit$ncp, "axis", "axes"),
      if (!is.null(fit[["criterion"]])) ", chosen by cross-validation", "."
    ),
    convergence_note(fit)
  )
}

#' @export
method_heading.correspond_qha <- function(fit) {
  timeline <- qha_timeline(fit)
  limits <- format_times(timeline$breaks, timeline$clock)[c(1, length(timeline$breaks))]
  c(
    fit_method(fit)$title,
    paste0(
      counted(fit$model$rows, "individual"), " and ",
      counted(length(timeline$states), "state"),
      ", from ", limits[1], " to ", limits[2], "."
    ),
    basis_wording(fit)
  )
}

#' @export
method_heading.correspond_spatial_axes <- function(fit) {
  run <- glance(fit)
  c(
    fit_method(fit)$title,
    paste0(
      counted(run$nobs, "row"), ". Moran's I of the whole table is ",
      fixed_decimals(run$moran, 3),
      if (run$permutations > 0) {
        paste0(" (", format_p(run$p.value), ", ", counted(run$permutations, "permutation"), ")")
      }, "."
    ),
    "An eigenvalue is the axis's variance times its Moran's I."
  )
}
