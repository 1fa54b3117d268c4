# The descriptions as titled tables, which print(), knit_print() and report() all show.

# A named list of tables. An entry of NULL is a group or an axis with nothing to report.
description_tables <- function(x) {
  check_format(x)
  UseMethod("description_tables")
}

overall_tables <- function(x) {
  without_empty(list(
    `Categorical variables linked to the groups (chi-square test)` = x[["test.chi2"]],
    `Numeric variables linked to the groups (F test)` = x[["quanti.var"]]
  ))
}

#' @export
description_tables.correspond_catdes <- function(x) {
  groups <- names(attr(x, "sizes"))
  c(overall_tables(x), do.call(c, lapply(seq_along(groups), function(g) {
    means <- x[["quanti"]][[g]]
    # With its full headings the table would not fit on 80 columns.
    if (!is.null(means)) colnames(means) <- sub(" in category", "", colnames(means), fixed = TRUE)
    tables <- list(categories = x[["category"]][[g]], `numeric variables` = means)
    prefixed_tables(tables, paste(attr(x, "subject"), "=", groups[g]))
  })))
}

prefixed_tables <- function(tables, prefix) {
  tables <- without_empty(tables)
  if (length(tables) == 0) {
    return(stats::setNames(list(NULL), prefix))
  }
  stats::setNames(tables, paste0(prefix, ": ", names(tables)))
}

axis_description_tables <- function(x, subject) {
  prefixed_tables(list(
    rows = x[["row"]], columns = x[["col"]], `numeric variables (correlation)` = x[["quanti"]],
    `categorical variables (F test)` = x[["quali"]], categories = x[["category"]]
  ), subject)
}

#' @export
description_tables.correspond_condes <- function(x) axis_description_tables(x, attr(x, "subject"))

described_axes <- function(x) unclass(x)[names(x) != "call"]

#' @export
description_tables.correspond_dimdesc <- function(x) {
  axes <- described_axes(x)
  do.call(c, unname(Map(axis_description_tables, axes, names(axes))))
}

#' @export
description_tables.correspond_descfreq <- function(x) unclass(x)[seq_along(x)]

threshold_sentence <- function(proba, p.adjust = "none", sign = "<=") {
  if (!is.null(proba)) {
    adjusted <- if (p.adjust != "none") paste0(", adjusted by the ", p.adjust, " method")
    paste0("Shown: p ", sign, " ", format(proba), adjusted, ".")
  }
}

#' @export
fit_heading.correspond_catdes <- function(fit) {
  c(
    paste(
      "Description of the", counted(length(attr(fit, "sizes")), "group"), "of", attr(fit, "subject")
    ),
    threshold_sentence(fit$call$proba, fit$call$p.adjust),
    if (!is.null(fit[["category"]])) {
      c(
        "Cla/Mod: % of the category that is in the group.",
        "Mod/Cla: % of the group that has the category. Global: % of all rows that have it."
      )
    }
  )
}

#' @export
fit_heading.correspond_condes <- function(fit) {
  c(paste("Description of", attr(fit, "subject")), threshold_sentence(fit[["call"]]$proba))
}

#' @export
fit_heading.correspond_dimdesc <- function(fit) {
  axes <- described_axes(fit)
  tested <- !all(unlist(lapply(axes, names)) %in% c("row", "col")) || !is.null(fit[["call"]])
  c(
    paste("Description of", counted(length(axes), "axis", "axes")),
    if (tested) threshold_sentence(attr(fit, "proba"))
  )
}

#' @export
fit_heading.correspond_descfreq <- function(fit) {
  c(
    paste("Description of", counted(length(fit), "row"), "of a table of counts"),
    threshold_sentence(attr(fit, "proba"), sign = "<"),
    "Intern: within the row. Glob: in the whole table."
  )
}

# At most `most` rows. A table sorted from over- to under-represented keeps both its ends.
table_ends <- function(table, most) {
  if (nrow(table) <= most) {
    return(table)
  }
  signed <- intersect(c("v.test", "correlation", "coord"), colnames(table))
  strength <- if (length(signed) > 0) -abs(table[, signed[1]]) else seq_len(nrow(table))
  if ("Estimate" %in% colnames(table)) strength <- table[, "p.value"]
  table[sort(utils::head(order(strength), most)), , drop = FALSE]
}

# A matrix of text, each column in the form that suits it.
format_columns <- function(table, digits = 3, decimals = NULL) {
  names <- colnames(table)
  cells <- lapply(seq_along(names), function(j) {
    x <- table[, j, drop = TRUE]
    replace(format_column(x, names[j], digits, decimals), is.na(x), "")
  })
  matrix(
    as.character(flatten(cells)), nrow(table), length(names),
    dimnames = list(rownames(table), names)
  )
}

format_column <- function(x, name, digits, decimals) {
  if (!is.numeric(x)) {
    return(as.character(x))
  }
  if (name %in% c("p.value", "P-value")) {
    return(ifelse(x < 1e-300, "<1e-300", formatC(x, digits = digits - 1, format = "g", width = 1)))
  }
  if (name %in% c("Cla/Mod", "Mod/Cla", "Global") || grepl("%", name, fixed = TRUE)) {
    decimals <- decimals %||% (digits - 2 + name %in% c("Intern %", "glob %"))
  }
  if (name == "v.test") decimals <- decimals %||% (digits - 1)
  if (name %in% c("cos2", "R2", "Eta2", "correlation")) decimals <- decimals %||% digits
  sizes <- abs(x[is.finite(x) & x != 0])
  if (is.null(decimals) && length(sizes) > 0 && !is_whole(x)) {
    # Means of different variables share a column but not a unit.
    if (grepl("mean|\\bsd\\b", name, ignore.case = TRUE) || max(sizes) < 1e-4) {
      return(significant_text(x, digits))
    }
    decimals <- max(0, digits - floor(log10(max(sizes))) - 1)
  }
  if (any(sizes >= 1e15)) {
    return(significant_text(x, digits))
  }
  formatC(round(x, decimals %||% 0) + 0, format = "f", digits = decimals %||% 0, big.mark = ",")
}

significant_text <- function(x, digits = 3) {
  text <- formatC(x, digits = digits, format = "fg", big.mark = ",", flag = "#", width = 1)
  extreme <- x != 0 & (abs(x) < 1e-4 | abs(x) >= 1e15)
  ifelse(extreme, formatC(x, digits = digits - 1, format = "e"), sub("\\.$", "", text))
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
  cat(fit_heading(x), sep = "\n")
  for (j in seq_along(tables)) {
    cat("\n", names(tables)[j], "\n", sep = "")
    if (is.null(tables[[j]])) {
      cat("Nothing stands out.\n")
      next
    }
    print(noquote(format_columns(table_ends(tables[[j]], nbelements), digits)), right = TRUE)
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
