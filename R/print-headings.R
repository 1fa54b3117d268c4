# What a result is, in words. Print, summary and reports all open with its heading.

# A title, then sentences about the data.
fit_heading <- function(fit) UseMethod("fit_heading")

#' @export
fit_heading.default <- function(fit) paste("Result of", sub("^correspond_", "", class(fit)[1]))

#' @export
fit_heading.correspond_ca <- function(fit) {
  test <- glance(fit)
  c(
    "Correspondence analysis",
    paste0(
      counted(block_size(fit, "row"), "row"), " and ", counted(block_size(fit, "col"), "column"),
      ", with a total of ", format(fit_sizes(fit)$total, big.mark = ","), "."
    ),
    paste0(
      "Chi-square test of independence: ", format(test$statistic, digits = 7), " on ",
      big_number(test$df), " df, ", format_p(test$p.value), "."
    )
  )
}

#' @export
fit_heading.correspond_mca <- function(fit) {
  size <- fit_sizes(fit)
  c(
    paste0("Multiple correspondence analysis", if (size$as_burt) " of the Burt table"),
    paste0(
      counted(size$rows, "individual"), " and ", counted(size$questions, "variable"), ", with ",
      counted(size$categories, "category", "categories"),
      if (size$excluded > 0) paste0(" (", size$excluded, " excluded)"), "."
    )
  )
}

#' @export
fit_heading.correspond_pca <- function(fit) {
  kind <- if (is_standardised(fit)) "standardised variable" else "centred variable"
  rows <- counted(fit_sizes(fit)$rows, "individual")
  variables <- counted(block_size(fit, "var"), kind)
  c("Principal component analysis", paste0(rows, " and ", variables, "."))
}

#' @export
fit_heading.correspond_famd <- function(fit) {
  size <- fit_sizes(fit)
  numbers <- length(active_numbers(fit))
  c("Factor analysis of mixed data", paste0(
    counted(size$rows, "individual"), ", ", counted(numbers, "numeric variable"), " and ",
    counted(size$factors, "categorical variable"), "."
  ))
}

#' @export
fit_heading.correspond_hcpc <- function(fit) {
  c("Hierarchical clustering on principal components", paste0(clustering_title(fit), "."))
}

#' @export
fit_heading.correspond_scorecard <- function(fit) {
  groups <- attr(fit, "model")$groups
  c("Scorecard", if (!is.null(groups)) card_rule(attr(fit, "threshold"), groups))
}
