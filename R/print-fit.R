# print() of a fit: what was analysed, the first eigenvalues and where the results are.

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
