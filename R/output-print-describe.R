# The headings of descriptions, and their tables on the console.

threshold_sentence <- function(x, sign = "<=") {
  if (!is.null(description_level(x))) {
    method <- description_adjustment(x)
    adjusted <- if (method != "none") paste0(", adjusted by the ", method, " method")
    shown <- paste0("Shown: p ", sign, " ", format(description_level(x)), adjusted, ".")
    c(shown, if (isTRUE(attr(x, "ranking"))) ranking_sentence(x))
  }
}

ranking_sentence <- function(x) {
  made <- if (inherits(x, "dimdesc")) "axes" else "clusters"
  paste0("The active variables made the ", made, ", so their tests only rank them.")
}

#' @export
method_heading.correspond_catdes <- function(fit) {
  c(
    paste(
      "Description of the", counted(length(attr(fit, "sizes")), "group"), "of", attr(fit, "subject")
    ),
    threshold_sentence(fit),
    if (!is.null(fit[["category"]])) {
      c(
        "Cla/Mod: % of the category that is in the group.",
        "Mod/Cla: % of the group that has the category. Global: % of all rows that have it."
      )
    }
  )
}

#' @export
method_heading.correspond_condes <- function(fit) {
  c(paste("Description of", attr(fit, "subject")), threshold_sentence(fit))
}

#' @export
method_heading.correspond_dimdesc <- function(fit) {
  axes <- described_axes(fit)
  tested <- !all(unlist(lapply(axes, names)) %in% c("row", "col")) || !is.null(fit[["call"]])
  c(
    paste("Description of", counted(length(axes), "axis", "axes")),
    if (tested) threshold_sentence(fit)
  )
}

#' @export
method_heading.correspond_descfreq <- function(fit) {
  c(
    paste("Description of", counted(length(fit), "row"), "of a table of counts"),
    threshold_sentence(fit, sign = "<"), unit_sentence(fit),
    "Intern: within the row. Glob: in the whole table."
  )
}

unit_sentence <- function(fit) {
  held <- attr(fit, "held_by_row")
  found <- sum(vapply(description_tables(fit), NROW, 0))
  if (identical(attr(fit, "unit"), "row")) {
    "Each row of the input is one observation, so counts may come in clumps."
  } else if (isTRUE(held < found)) {
    paste0(
      "Each count is taken for an independent observation. If counts come in clumps, as species ",
      "and words do, ", big_number(held), " of these ", big_number(found),
      " results hold: unit = \"row\" gives that answer."
    )
  }
}

#' Print a description
#'
#' Shows the tables of a description group by group, or axis by axis, with rounded figures. The
#' object itself keeps every row and every digit.
#'
#' @param x A result of [catdes()], [condes()], [dimdesc()] or [descfreq()].
#' @param nbelements A whole number, or `Inf`: the most rows to show in each table. The strongest
#'   are kept.
#' @param digits A whole number: roughly how many significant digits to show.
#' @param ... Not used.
#' @return `x`, invisibly.
#' @examples
#' print(catdes(iris, "Species"), nbelements = 2)
#' @export
print.correspond_catdes <- function(x, nbelements = 30, digits = 3, ...) {
  check_count(nbelements, infinite = TRUE)
  digits <- min(max(check_count(digits), 2), 15)
  tables <- description_tables(x)
  writeLines(to_width(fit_heading(x)))
  for (j in seq_along(tables)) {
    writeLines(c("", to_width(names(tables)[j])))
    if (is.null(tables[[j]])) {
      cat("Nothing stands out.\n")
      next
    }
    writeLines(matrix_lines(format_columns(table_ends(tables[[j]], nbelements), digits)))
    hidden <- nrow(tables[[j]]) - nbelements
    if (hidden > 0) cat("... and ", counted(hidden, "weaker row"), "\n", sep = "")
  }
  invisible(x)
}

#' @rdname print.correspond_catdes
#' @export
print.correspond_condes <- print.correspond_catdes

#' @rdname print.correspond_catdes
#' @export
print.correspond_dimdesc <- print.correspond_catdes

#' @rdname print.correspond_catdes
#' @export
print.correspond_descfreq <- print.correspond_catdes
