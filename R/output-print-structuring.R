# Structuring factors as data frames and as text.

#' @rdname structuring_factors
#' @param x A result of `structuring_factors()`.
#' @param matrix A string: the table to give.
#' @export
tidy.correspond_structuring_factors <- function(x, matrix = c("terms", "groups", "pairs"), ...) {
  check_fit(x)[[check_choice(matrix, c("terms", "groups", "pairs"))]]
}

#' @export
print.correspond_structuring_factors <- function(x, ...) {
  x <- check_fit(x)
  writeLines(to_width(paste("The axes, by", paste(x$call$factors, collapse = " and "))))
  for (axis in unique(x$terms$axis)) {
    terms <- x$terms[x$terms$axis == axis, ]
    cells <- cbind(
      variance = format(terms$variance, digits = 2), `%` = fixed_decimals(100 * terms$share, 1),
      p.value = ifelse(terms$p.value < 0.001, "< 0.001", fixed_decimals(terms$p.value, 3))
    )
    cells[is.na(cells)] <- ""
    writeLines(c(
      "", paste("Axis", axis), matrix_lines(with_names(cells, terms$term)),
      to_width(notable_pairs(x$pairs[x$pairs$axis == axis, ]))
    ))
  }
  invisible(x)
}

notable_pairs <- function(pairs, most = 5) {
  notable <- pairs[abs(pairs$deviation) > 0.5 & pairs$p.adjusted < 0.05, ]
  if (nrow(notable) == 0) {
    return("No two groups are both half a standard deviation apart and further than chance.")
  }
  shown <- utils::head(notable[order(-abs(notable$deviation)), ], most)
  c(
    "Groups that lie apart beyond chance, in standard deviations:",
    sprintf(
      "  %s %s against %s: %s", shown$factor, shown$group1, shown$group2,
      fixed_decimals(shown$deviation, 2)
    ),
    if (nrow(notable) > most) sprintf("  and %d more in `$pairs`", nrow(notable) - most)
  )
}
