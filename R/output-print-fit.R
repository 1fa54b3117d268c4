# print() of a fit: what was analysed, the first eigenvalues and where the results are.

#' @rdname summary.correspond_axes
#' @export
print.correspond_axes <- function(x, file = NULL, sep = ";", ...) {
  fit <- check_fit(x)
  cat(to_width(fit_heading(fit)), "", sep = "\n")
  eig <- fit_eigenvalues(fit)
  writeLines(eigenvalue_lines(eig[, !grepl("modified", colnames(eig)), drop = FALSE], 3, most = 5))
  fields <- vapply(point_sets(fit), function(name) toString(names(fit_block(fit, name))), "")
  writeLines(c(block_lines(fit, fields), own_fields_lines(fit)))
  if (!is.null(file)) export_fit(fit, check_string(file), check_string(sep))
  invisible(x)
}

# Lines that say where a method keeps the results that are not points.
own_fields_lines <- function(fit) UseMethod("own_fields_lines")

#' @export
own_fields_lines.correspond_axes <- function(fit) NULL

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

#' @export
print.correspond_burt <- function(x, ...) {
  x <- upgrade(x)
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
