#' @export
method_heading.correspond_bootstrap_axes <- function(fit) {
  run <- glance(fit)
  type <- if (run$type == "total") "Total" else "Partial"
  method <- fit_method(fit)
  title <- paste0(ascii_lower(substr(method$title, 1, 1)), substring(method$title, 2))
  c(
    paste(type, "bootstrap of a", title),
    paste0(counted(run$replicates, "replicate"), " of a sample of ", big_number(run$nobs), "."),
    bootstrap_verdict(fit),
    if (run$type == "partial") partial_caveat,
    "Intervals are approximate, and can be too narrow for eigenvalues that lie close together."
  )
}

partial_caveat <-
  "Partial ellipses take the axes as given, and are smaller than confidence regions."

# A result that was stored before choose_axes() existed has only the count.
bootstrap_verdict <- function(fit) {
  choice <- fit[["choice"]]
  if (!is.null(choice)) {
    c(sentences_of(choice_findings(choice)), chance_sentences(choice))
  } else if (!is.na(glance(fit)$significant)) {
    paste0(sentence_case(count_clause(glance(fit)$significant)), ".")
  }
}

interval_title <- function(fit) {
  paste0("Eigenvalues with ", format(100 * glance(fit)$level), "% intervals")
}

#' @rdname bootstrap_axes
#' @param x,object A result of `bootstrap_axes()`.
#' @param nb.dec,nbelements Whole numbers: the decimals, and the points of each set, to show.
#' @param ... Not used.
#' @export
print.correspond_bootstrap_axes <- function(x, nb.dec = 4, ...) {
  fit <- check_fit(x)
  print_intervals(fit, nb.dec)
  writeLines(block_lines(fit, "coord, se, covariance"))
  invisible(x)
}

print_intervals <- function(fit, nb.dec) {
  table <- fixed_decimals(interval_table(fit), min(check_count(nb.dec, min = 0), 15))
  writeLines(c(to_width(fit_heading(fit)), "", interval_title(fit)))
  print(noquote(table), right = TRUE)
}

#' @rdname bootstrap_axes
#' @export
summary.correspond_bootstrap_axes <- function(object, nb.dec = 3, nbelements = 10, ncp = 3, ...) {
  object <- check_fit(object)
  tables <- bootstrap_tables(object, nbelements, ncp)
  print_intervals(object, nb.dec)
  writeLines(section_lines(tables[-1], min(nb.dec, 15)))
  writeLines(as.character(notes_section(object)))
  invisible(tables)
}

bootstrap_tables <- function(fit, nbelements = 10, ncp = 3) {
  check_count(nbelements, infinite = TRUE)
  check_count(ncp, infinite = TRUE)
  blocks <- fit_blocks(fit)
  tables <- lapply(names(blocks), function(name) {
    block <- fit_block(fit, name)
    block_table(block[c("coord", "se")], main_points(block, nbelements, ncp), ncp, signed = FALSE)
  })
  stats::setNames(c(list(interval_table(fit)), tables), c(interval_title(fit), blocks))
}
