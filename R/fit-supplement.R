#' Add supplementary variables to a finished fit
#'
#' Places further variables on the axes without changing them, and tests each against each axis: a
#' factor by one-way analysis of variance, a number by its correlation.
#'
#' With total weight \eqn{W} and \eqn{m} categories, the statistic is
#' \eqn{F = (W - m) \eta^2 / ((m - 1)(1 - \eta^2))} on \eqn{m - 1} and \eqn{W - m} degrees of
#' freedom. For a number it is \eqn{t = r \sqrt{(W - 2) / (1 - r^2)}}. Missing answers form a
#' group. A number is correlated over the rows that have it, as in [dimdesc()]; the `quanti.sup` of
#' a fitting function counts a missing one as the mean. In a [CA()] a row weighs its total count.
#'
#' @param fit A fit that has axes and individuals: see [correspond-axes].
#' @param data A data frame of the new variables. Its rows are matched to the fit's by an identifier
#'   that both have, by name, or else by position. Numeric columns are numbers; make codes into
#'   factors.
#' @param ... Passed to methods, which take `as.is` as [MCA()] does.
#' @return The fit, with the variables added to `quali.sup`, `quanti.sup` and `call$X` (`call$Xtot`
#'   for a dense CA), and with a data frame `tests`: `variable`, `axis`, `test` (`"anova"` or
#'   `"correlation"`), `effect` (\eqn{\eta^2} or \eqn{r}), `statistic`, `df1`, `df2` and `p.value`.
#' @examples
#' fit <- MCA(dutch_farms[1:3], graph = FALSE)
#' fit <- supplement(fit, dutch_farms[4])
#' fit$quali.sup$coord
#' fit$tests
#' @export
supplement <- function(fit, data, ...) {
  check_required()
  UseMethod("supplement", check_axes(fit))
}

#' @export
supplement.correspond_axes <- function(fit, data, ...,
                                       as.is = getOption("correspond.as.is", FALSE)) {
  fit <- check_fit(fit)
  warn_unused_arguments(...)
  fit_rows(fit)
  if (is_design(data)) data <- design_variables(data, "data")
  add_variables(fit, match_rows(fit, read_frame(data, as.is, arg = "data", cases = FALSE)))
}

# `frame` has the fit's rows.
add_variables <- function(fit, frame, quanti.sup = NULL, quali.sup = NULL) {
  frame <- with_fit_weights(frame, fit)
  layout <- fit_method(fit)$layout
  data <- inspect_data(
    frame, "either", supplementary_rows(fit), quanti.sup, quali.sup,
    missing = layout$missing, keep_rows = TRUE, label_rows = FALSE, need_active = FALSE,
    arg = "data"
  )
  if (length(data$columns) == 0) fail("no_data", "{.arg data} has no column that varies.")
  taken <- intersect(data$names, colnames(fit_data(fit)))
  if (length(taken) > 0) fail("duplicate_variable", "The fit already has a variable {some(taken)}.")
  data$active[] <- FALSE
  if (layout$naming == "mca") data <- name_mca_levels(data, fit$model$categories$level)
  data <- apply_levels(data)
  correlations <- if (!all(data$is_factor)) complete_correlations(fit, data)
  fit <- record_supplementary(add_supplementary(fit, data, correlations = correlations), data)
  tests <- axis_tests(fit, data, correlations)
  fit <- set_fields(fit, list(tests = rbind(fit[["tests"]], tests)))
  with_input(fit, with_more_columns(fit_input(fit), input_record(data), data$names))
}

with_fit_weights <- function(frame, fit) {
  frame$row.w <- fit_weights(fit)
  frame$weighting <- if (!is.null(frame$row.w)) fit_weighting(fit)
  frame
}

record_supplementary <- function(fit, data) {
  field <- if (has_counts(fit)) "Xtot" else "X"
  table <- fit$call[[field]]
  if (!is.data.frame(table) || nrow(table) != data$size) {
    return(fit)
  }
  fit$call[[field]][data$names] <- data$columns
  record_variables(fit, data, ncol(table) + seq_along(data$columns))
}

# The correlations of the numbers with the axes, each over the rows that have it.
complete_correlations <- function(fit, data) {
  data$active <- !data$is_factor
  links <- pairwise_correlations(data, target_sums(data, matrix_columns(fit_rows(fit)$coord)))
  with_names(scale_columns(links$correlation, axis_variances(fit) > 0), links$names, fit_axes(fit))
}

axis_tests <- function(fit, data, r) {
  axes <- fit_axes(fit)
  effects <- link_effects(data, !data$active, matrix_columns(fit_rows(fit)$coord))
  tests <- function(effect, name, test) {
    ratio <- test$statistic
    data.frame(
      variable = rownames(effect), axis = rep(axes, each = nrow(effect)), test = name,
      effect = c(effect), statistic = if (name == "anova") ratio else sign(c(effect)) * sqrt(ratio),
      df1 = test$df1, df2 = test$df2, p.value = exp(test$log_p)
    )
  }
  anova <- if (any(data$is_factor)) {
    eta2 <- fit$quali.sup$eta2[names(data$levels), , drop = FALSE]
    unanswered <- vapply(data$counts, sum, 0) < data$total * (1 - 1e-12)
    groups <- lengths(data$levels) + unanswered
    tests(eta2, "anova", explained_test(eta2, groups - 1, data$total, effects$whole))
  }
  correlation <- if (!all(data$is_factor)) {
    tests(r, "correlation", explained_test(r^2, 1, data$moments$weight, effects$numbers))
  }
  result <- rbind(anova, correlation)
  `rownames<-`(result[order(match(result$variable, data$names)), ], NULL)
}
