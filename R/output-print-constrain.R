# What print() and summary() say of constrained axes.

#' @export
method_heading.correspond_constrain <- function(fit) {
  c(
    fit_method(fit)$title,
    paste0(
      counted(active_row_count(fit), "row"), " and ",
      counted(length(response_names(fit)), if (has_counts(fit)) "column" else "variable"), "."
    ),
    explained_sentences(fit)
  )
}

#' @export
own_fields_lines.correspond_constrain <- function(fit) {
  c("", to_width(paste(
    "$inertia splits the inertia.", if (is_explained(fit)) "anova() tests the terms and the axes."
  )))
}

#' @export
own_summary.correspond_constrain <- function(fit, decimals, most, ncp) {
  table <- inertia_parts(fit)
  shown <- cbind(fixed_decimals(table[, 1:2], decimals), df = big_number(table[, "df"]))
  title <- "Parts of the inertia"
  list(
    tables = stats::setNames(list(table), title),
    lines = c("", title, utils::capture.output(print(noquote(shown), right = TRUE)))
  )
}
