# print() of a result of choose_axes().

#' @export
method_heading.correspond_choose_axes <- function(fit) {
  c(
    paste0(choice_settings(fit)$title, ": how many axes"), sentences_of(choice_findings(fit)),
    chance_sentences(fit), unit_advice(fit)
  )
}

unit_advice <- function(choice) {
  by_unit <- choice_settings(choice)$by_unit
  if (length(unique(by_unit)) > 1) {
    "Say which with unit = \"row\" or unit = \"count\" in choose_axes()."
  } else if (identical(names(by_unit), "count") && choice$ncp > 0) {
    "For counts that come in clumps, as species and words do, set unit = \"row\" in choose_axes()."
  }
}

#' @rdname choose_axes
#' @export
print.correspond_choose_axes <- function(x, ...) {
  choice <- check_fit(x)
  writeLines(to_width(method_heading(choice)))
  table <- choice_table(choice)
  if (!is.null(table)) {
    writeLines("")
    cells <- format_columns(utils::head(table, 20))
    print(noquote(with_names(cells, rep("", nrow(cells)))), right = TRUE)
    if (nrow(table) > 20) writeLines("... and later axes in $axes")
  }
  invisible(x)
}
