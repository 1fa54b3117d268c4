# print() and summary() of PRINCALS() and MORALS().

#' @export
own_summary.correspond_princals <- function(fit, decimals, most, ncp) {
  list(
    tables = list(Quantifications = fit$quantifications),
    lines = if (most > 0) c("", "Quantifications", quantification_lines(fit, decimals, most))
  )
}

#' @export
own_fields_lines.correspond_princals <- function(fit) {
  fields <- intersect(c("quantifications", "transformed"), names(fit))
  c("", paste0("The scores are in ", paste0("$", fields, collapse = " and "), "."))
}

#' @export
method_heading.correspond_princals <- function(fit) {
  c(
    fit_method(fit)$title,
    paste0(
      counted(fit$model$rows, "individual"), " and ", counted(length(fit$level), "variable"), " (",
      level_sentence(fit$level), "), scaled for ", counted(axis_count(fit), "axis", "axes"), "."
    ),
    iteration_sentence(fit)
  )
}

#' @export
method_heading.correspond_morals <- function(fit) {
  c(
    "Regression with optimal scaling",
    paste0(
      counted(fit$model$rows, "individual"), "; response ", names(fit$level)[1], " (",
      fit$level[[1]], ") and ", counted(length(fit$beta), "predictor"),
      " (", level_sentence(fit$level[-1]), ")",
      if (!is.null(fit[["axes"]])) paste(", through", counted(nrow(fit$axes), "axis", "axes")), "."
    ),
    iteration_sentence(fit),
    paste("R-squared:", format(fit$r.squared, digits = 4))
  )
}

#' @rdname coef.correspond_morals
#' @export
print.correspond_morals <- function(x, ...) {
  writeLines(c(to_width(fit_heading(check_fit(x))), "", predictor_lines(predictor_table(x), 3)))
  invisible(x)
}

#' @rdname coef.correspond_morals
#' @export
summary.correspond_morals <- function(object, nb.dec = 3, nbelements = 10, ...) {
  object <- check_fit(object)
  nb.dec <- min(check_count(nb.dec, min = 0), 15)
  check_count(nbelements, min = 0, infinite = TRUE)
  tables <- list(
    Predictors = predictor_table(object), Axes = object[["axes"]],
    Quantifications = object$quantifications
  )
  writeLines(c(
    to_width(fit_heading(object)), "", "Call:", call_lines(fit_call(object)),
    notes_section(object),
    "", "Predictors",
    predictor_lines(tables$Predictors, nb.dec),
    if (!is.null(tables$Axes)) c("", "Axes", table_lines(tables$Axes, nb.dec)),
    if (nbelements > 0) c("", "Quantifications", quantification_lines(object, nb.dec, nbelements))
  ))
  invisible(Filter(length, tables))
}

predictor_lines <- function(table, decimals) {
  cells <- cbind(level = table$level, fixed_decimals(as.matrix(table[-1]), decimals))
  cells[, "coefficient"] <- formatC(table$coefficient, digits = decimals + 1, format = "g")
  matrix_lines(with_names(cells, rownames(table)))
}

# The quantifications of summary(), a line or two for each variable.
quantification_lines <- function(fit, decimals, most) {
  flatten(Map(function(scores, name) {
    heading <- paste0(name, " (", fit$level[[name]], ")")
    shown <- unique(round(seq(1, length(scores), length.out = min(most, length(scores)))))
    if (length(shown) < length(scores)) {
      heading <- paste0(heading, ", ", length(shown), " of ", big_number(length(scores)), " values")
    }
    table <- cbind(score = scores, fit$intervals[[name]])[shown, , drop = FALSE]
    if (all(nchar(rownames(table), "width") <= 20)) table <- t(table)
    c(to_width(heading), matrix_lines(fixed_decimals(table, decimals)))
  }, fit$quantifications, names(fit$quantifications)))
}

iteration_sentence <- function(fit) {
  paste0(
    "Loss ", format(last_loss(fit), digits = 6), " after ", counted(fit$iterations, "iteration"),
    if (length(fit$starts) > 1) paste(", the best of", length(fit$starts), "starts"),
    if (fit$converged) "." else "; not converged."
  )
}

level_sentence <- function(level) {
  counts <- table(factor(level, scaling_levels))
  toString(paste(counts, names(counts))[counts > 0])
}
