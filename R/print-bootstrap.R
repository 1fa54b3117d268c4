#' @export
fit_heading.correspond_bootstrap_axes <- function(fit) {
  call <- fit$call
  c(
    paste0(
      if (call$type == "total") "Total" else "Partial", " bootstrap of ",
      if (call$method == "CA") "a correspondence" else "a multiple correspondence", " analysis"
    ),
    paste0(
      counted(nrow(fit$replicates), "replicate"), " of a sample of ", big_number(call$size), "."
    ),
    if (!is.null(fit[["permuted"]])) {
      paste0(
        "Axes that exceed noise at the ", format(100 * (1 - call$level)), "% level: ",
        fit$significant, " (", counted(length(fit$permuted), "permutation"), ")."
      )
    }
  )
}

interval_title <- function(fit) {
  paste0("Eigenvalues with ", format(100 * fit$call$level), "% intervals")
}

#' @rdname bootstrap_axes
#' @param x,object A result of `bootstrap_axes()`.
#' @param nb.dec,nbelements Whole numbers: the decimals, and the points of each set, to show.
#' @param ... Not used.
#' @export
print.correspond_bootstrap_axes <- function(x, nb.dec = 4, ...) {
  print_intervals(check_fit(x), nb.dec)
  blocks <- fit_blocks(x)
  writeLines(
    c("", paste0(format(paste0("$", names(blocks))), "  ", blocks, ": coord, se, covariance"))
  )
  invisible(x)
}

print_intervals <- function(fit, nb.dec) {
  table <- fixed_decimals(interval_table(fit), min(check_count(nb.dec, min = 0), 15))
  writeLines(c(fit_heading(fit), "", interval_title(fit)))
  print(noquote(table), right = TRUE)
}

#' @rdname bootstrap_axes
#' @export
summary.correspond_bootstrap_axes <- function(object, nb.dec = 3, nbelements = 10, ncp = 3, ...) {
  tables <- bootstrap_tables(check_fit(object), nbelements, ncp)
  print_intervals(object, nb.dec)
  for (title in names(tables)[-1]) {
    writeLines(c("", title, table_lines(tables[[title]], min(nb.dec, 15))))
  }
  invisible(tables)
}

bootstrap_tables <- function(fit, nbelements = 10, ncp = 3) {
  check_count(nbelements, infinite = TRUE)
  axes <- seq_len(min(check_count(ncp, infinite = TRUE), fit$call$ncp))
  blocks <- fit_blocks(fit)
  tables <- lapply(unclass(fit)[names(blocks)], function(block) {
    both <- cbind(block$coord[, axes, drop = FALSE], block$se[, axes, drop = FALSE])
    colnames(both) <- c(axis_names(length(axes), "."), rep("se", length(axes)))
    both[seq_len(min(nbelements, nrow(both))), order(c(axes, axes)), drop = FALSE]
  })
  stats::setNames(c(list(interval_table(fit)), tables), c(interval_title(fit), blocks))
}
