# A result of choose_axes() as data frames.

#' @rdname choose_axes
#' @param x,object A result of `choose_axes()`.
#' @export
tidy.correspond_choose_axes <- function(x, ...) check_fit(x)$axes

#' @rdname choose_axes
#' @export
glance.correspond_choose_axes <- function(x, ...) {
  run <- choice_settings(check_fit(x))
  data.frame(
    ncp = run$ncp, readable = if (is.na(run$ncp)) NA_integer_ else length(x$readable),
    level = run$level, permutations = run$permutations, unit = x[["unit"]] %||% "row"
  )
}

# The answer and how it was reached. `ncp` `is_least` if the fit lacks the next eigenvalue.
choice_settings <- function(choice) {
  call <- choice$call
  list(
    ncp = choice$ncp, is_least = isFALSE(call$complete) && choice$ncp == nrow(choice$axes),
    by_unit = choice[["by_unit"]], reason = call$reason, level = call$level, title = call$title,
    permutations = length(choice[["permuted"]]), source = call$source, tested = call$tested,
    kept = call$kept
  )
}

# The axes that beat chance and a few more, under headings for a reader.
choice_table <- function(choice) {
  axes <- utils::head(tidy(choice), max(3, choice$ncp + 2, na.rm = TRUE))
  if (is.na(choice$ncp)) {
    return(NULL)
  }
  verdict <- ifelse(is.na(axes$horseshoe), axes$verdict, paste("horseshoe of", axes$horseshoe))
  data.frame(
    Axis = axes$axis, Eigenvalue = axes$eigenvalue, Chance = axes$chance, p.value = axes$p.value,
    `Adjusted %` = axes$adjusted, Verdict = verdict, check.names = FALSE
  )
}
