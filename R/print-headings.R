# What a result is, in words. Print, summary and reports all open with its heading.

# A title, then sentences about the data.
fit_heading <- function(fit) UseMethod("fit_heading")

#' @export
fit_heading.default <- function(fit) paste("Result of", sub("^correspond_", "", class(fit)[1]))

#' @export
fit_heading.correspond_ca <- function(fit) {
  test <- fit$chisq
  c(
    "Correspondence analysis",
    paste0(
      counted(nrow(fit$row$coord), "row"), " and ", counted(nrow(fit$col$coord), "column"),
      ", with a total of ", format(fit$call$N, big.mark = ","), "."
    ),
    paste0(
      "Chi-square test of independence: ", format(unname(test$statistic), digits = 7), " on ",
      big_number(test$parameter), " df, ", format_p(test$p.value), "."
    )
  )
}

#' @export
fit_heading.correspond_mca <- function(fit) {
  model <- fit$model
  excluded <- length(fit$call[["excl"]])
  c(
    paste0("Multiple correspondence analysis", if (model$as_burt) " of the Burt table"),
    paste0(
      counted(model$rows, "individual"), " and ", counted(model$questions, "variable"), ", with ",
      counted(length(model$scale), "category", "categories"),
      if (excluded > 0) paste0(" (", excluded, " excluded)"), "."
    )
  )
}

#' @export
fit_heading.correspond_pca <- function(fit) {
  kind <- if (fit$call$scale.unit) "standardised variable" else "centred variable"
  c(
    "Principal component analysis",
    paste0(counted(fit$model$rows, "individual"), " and ", counted(nrow(fit$var$coord), kind), ".")
  )
}

#' @export
fit_heading.correspond_famd <- function(fit) {
  blueprint <- fit$model$blueprint
  c("Factor analysis of mixed data", paste0(
    counted(fit$model$rows, "individual"), ", ",
    counted(length(blueprint$numbers), "numeric variable"),
    " and ", counted(length(blueprint$levels), "categorical variable"), "."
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
