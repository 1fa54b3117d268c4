# print() of a fit: what was analysed, the first eigenvalues and where the results are.

print_fit <- function(x, file = NULL, sep = ";") {
  check_fit(x)
  cat(to_width(fit_heading(x)), "", sep = "\n")
  eig <- fit_eigenvalues(x)
  writeLines(eigenvalue_lines(eig[, !grepl("modified", colnames(eig)), drop = FALSE], 3, most = 5))
  fields <- vapply(names(fit_blocks(x)), function(name) toString(names(fit_block(x, name))), "")
  writeLines(block_lines(x, fields))
  if (!is.null(file)) export_fit(x, check_string(file), check_string(sep))
  invisible(x)
}

block_lines <- function(fit, fields) {
  blocks <- fit_blocks(fit)
  names <- format(paste0("$", names(blocks), "  "))
  wrap <- function(text, name) {
    strwrap(
      text, getOption("width") - nchar(name), initial = name, prefix = strrep(" ", nchar(name))
    )
  }
  c("", flatten(Map(wrap, paste0(blocks, ": ", fields), names)))
}

export_fit <- function(fit, file, sep) {
  connection <- rawConnection(raw(), "w")
  on.exit(close(connection))
  blocks <- lapply(stats::setNames(nm = names(fit_blocks(fit))), fit_block, fit = fit)
  tables <- c(list(eig = fit_eigenvalues(fit)), unlist(blocks, recursive = FALSE))
  for (name in names(tables)) {
    writeLines(name, connection)
    table <- as.matrix(tables[[name]])
    dimnames(table) <- lapply(dimnames(table), function(x) if (!is.null(x)) as_sheet_text(x))
    utils::write.table(table, connection, sep = sep, col.names = NA, qmethod = "double")
    writeLines("", connection)
  }
  write_file(charToRaw(enc2utf8(rawToChar(rawConnectionValue(connection)))), file)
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

#' @rdname summary.correspond_ca
#' @export
print.correspond_mfa <- print.correspond_ca

#' @rdname summary.correspond_ca
#' @export
print.correspond_jca <- function(x, file = NULL, sep = ";", ...) print_fit(x, file, sep)

#' @export
print.correspond_spatial_axes <- print.correspond_ca

#' @rdname summary.correspond_qha
#' @export
print.correspond_qha <- function(x, file = NULL, sep = ";", ...) print_fit(x, file, sep)

#' @export
print.correspond_burt <- function(x, ...) {
  check_format(x)
  variables <- attr(x, "variables")
  rows <- attr(x, "rows")
  weight <- burt_total(x)
  cat(
    "Burt table of ", counted(rows, "row"), " and ", counted(length(variables), "variable"),
    if (weight != rows) paste(", with a total weight of", big_number(weight)), "\n",
    sep = ""
  )
  if (nrow(x) > 0) {
    writeLines(as.character(weights_sentence(burt_weighting(x))))
    cat("\n")
    print(as.matrix(x), ...)
  }
  invisible(x)
}

#' @rdname transitions
#' @export
print.correspond_transitions <- function(x, ...) {
  cells <- tidy(x)
  totals <- rowSums(unclass(x))
  percent <- fixed_decimals(matrix(100 * cells$share, nrow(x), dimnames = dimnames(x)), 1)
  cat(transitions_title(x), ", in percent of each row\n\n", sep = "")
  print(noquote(cbind(percent, n = big_number(round(totals, 1)))[totals > 0, , drop = FALSE]),
        right = TRUE)
  invisible(x)
}

# Arithmetic makes a table that no longer holds counts.
#' @export
Ops.correspond_transitions <- function(e1, e2) {
  plain <- function(x) {
    if (inherits(x, "correspond_transitions")) as.table(array(x, dim(x), dimnames(x))) else x
  }
  operator <- get(.Generic) # nolint: object_usage_linter.
  if (missing(e2)) operator(plain(e1)) else operator(plain(e1), plain(e2))
}
