# The tables of descriptions, as print, plots and reports show them.

# A named list of tables. An entry of NULL is a group or an axis with nothing to report.
description_tables <- function(x) {
  x <- upgrade(x)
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

# One row for each test that a description kept.
group_tests <- function(x, show) {
  tables <- if (inherits(x, "descfreq")) {
    description_tables(x)
  } else {
    c(if (show != "quanti") x[["category"]], if (show != "quali") x[["quanti"]])
  }
  groups <- as.character(names(tables))
  tests <- stack_tables(tables, c(v.test = "v.test", p.value = "p.value"), "test")
  data.frame(
    group = factor(groups[tests$table], unique(groups)), feature = tests$variable,
    tests[c("v.test", "p.value")]
  )
}

variable_links <- function(x, show) {
  table <- x[[show]]
  if (NROW(table) == 0) {
    return(data.frame(panel = "", name = "", value = 0, p.value = 0)[0, ])
  }
  chi2 <- show == "test.chi2"
  p <- table[, if (chi2) "p.value" else "P-value"]
  data.frame(
    panel = if (chi2) "Chi-square test: -log10(p), up to 300" else "Correlation ratio (eta2)",
    name = rownames(table), value = if (chi2) pmin(-log10(p), 300) else table[, "Eta2"], p.value = p
  )
}

#' @rdname associations
#' @export
tidy.correspond_associations <- function(x, ...) {
  x <- upgrade(x)
  new_data_frame(unclass(x)[names(x)], nrow(x))
}

#' @rdname associations
#' @export
print.correspond_associations <- function(x, ...) {
  links <- tidy(x)
  writeLines(c("Links between pairs of variables; cramer.v runs from 0 (none) to 1", ""))
  print(links, digits = 3, row.names = FALSE)
  invisible(x)
}

# The `values` between every two categories of different variables, their `names` and `variable`.
category_links <- function(table) {
  data <- encode_source(open_source(table, as.is = TRUE), "categories")
  variable <- rep(seq_along(data$levels), lengths(data$levels))
  list(
    values = replace(category_residuals(data), outer(variable, variable, "=="), NA),
    names = display_names(stored_labels(data$levels)), variable = variable
  )
}

association_grid <- function(associations) {
  values <- as.matrix(associations)
  list(values = values, names = rownames(values), variable = seq_len(nrow(values)))
}

# The limit on the p-values that a description kept.
description_level <- function(x) {
  if (inherits(x, c("catdes", "condes"))) x[["call"]]$proba else attr(x, "proba")
}

description_adjustment <- function(x) if (inherits(x, "catdes")) x$call$p.adjust else "none"
