# print() of a fit: what was analysed, the first eigenvalues and where the results are.

counted <- function(count, noun, plural = paste0(noun, "s")) {
  paste(big_number(count), if (count == 1) noun else plural)
}

format_p <- function(p) if (p < 2.2e-16) "p < 2.2e-16" else paste("p =", format(p, digits = 3))

# A title, then sentences about the data.
fit_heading <- function(fit) UseMethod("fit_heading")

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

# The blocks of results that a fit has, in reading order, with their titles.
fit_blocks <- function(fit) {
  titles <- c(
    row = "Rows", row.sup = "Supplementary rows", col = "Columns",
    col.sup = "Supplementary columns", ind = "Individuals", ind.sup = "Supplementary individuals",
    var = if (inherits(fit, c("PCA", "FAMD", "PRINCALS"))) "Variables" else "Categories",
    excl = "Excluded categories", quanti.var = "Numeric variables", quali.var = "Categories",
    quali.sup = "Supplementary categories", quanti.sup = "Supplementary numeric variables"
  )
  titles[names(titles) %in% names(fit)]
}

print_fit <- function(x, file = NULL, sep = ";") {
  check_fit(x)
  cat(fit_heading(x), "", sep = "\n")
  writeLines(eigenvalue_lines(x$eig[, 1:3, drop = FALSE], 3, most = 5))
  blocks <- fit_blocks(x)
  fields <- vapply(names(blocks), function(name) toString(names(x[[name]])), "")
  cat("", paste0(format(paste0("$", names(blocks))), "  ", blocks, ": ", fields), sep = "\n")
  if (!is.null(file)) export_fit(x, check_string(file), check_string(sep))
  invisible(x)
}

export_fit <- function(fit, file, sep) {
  connection <- open_for_writing(file)
  on.exit(close(connection))
  tables <- c(list(eig = fit$eig), unlist(unclass(fit)[names(fit_blocks(fit))], recursive = FALSE))
  for (name in names(tables)) {
    writeLines(name, connection)
    utils::write.table(
      as.matrix(tables[[name]]), connection,
      sep = sep, col.names = NA, qmethod = "double"
    )
    writeLines("", connection)
  }
}

open_for_writing <- function(path) {
  tryCatch(suppressWarnings(file(path, "w", encoding = "UTF-8")), error = function(error) {
    fail("file", "Cannot write to {.file {path}}.")
  })
}

#' @rdname summary.correspond_ca
#' @export
print.correspond_ca <- function(x, file = NULL, sep = ";", ...) print_fit(x, file, sep)

#' @rdname summary.correspond_ca
#' @export
print.correspond_mca <- print.correspond_ca

#' @rdname summary.correspond_ca
#' @export
print.correspond_pca <- print.correspond_ca

#' @rdname summary.correspond_ca
#' @export
print.correspond_famd <- print.correspond_ca
