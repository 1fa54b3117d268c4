#' What was changed or left out in the data
#'
#' Lists every decision that was taken while the data were read. Each was announced once, by a
#' message; `summary()` and [report()] repeat them. The rules are in [correspond-input].
#'
#' @param fit A result of any function of this package that reads data, or one made from such a
#'   result, as those of [HCPC()] and [dimdesc()] are.
#' @return A data frame with one row per note, and none if the data were analysed just as they came:
#' * `action`: what was done, such as `"left out"`, `"merged"` or `"kept"`.
#' * `what`: what was found, such as `"total row"`.
#' * `where`: the name of the row or column, or `column=label` for a category.
#' * `position`: the number of that row or column in the input.
#' * `why`: the reason.
#'
#' Results stored in format 1 have no notes.
#' @examples
#' fit <- CA(addmargins(HairEyeColor[, , "Female"]), graph = FALSE)
#' input_notes(fit)
#' @export
input_notes <- function(fit) {
  check_required()
  known <- startsWith(class(fit)[1], "correspond_") || inherits(fit, "hclust") ||
    !is.null(attr(fit, "input", exact = TRUE))
  if (!known) fail_argument("fit", "a result of a correspond function", fit)
  fit <- upgrade(fit)
  notes <- fit_input(fit)$notes
  described <- note_kinds[as.character(notes$kind)]
  field <- function(name) vapply(described, `[[`, "", name, USE.NAMES = FALSE)
  new_data_frame(list(
    action = field("action"), what = field("what"), where = as.character(notes$where),
    position = as.integer(notes$position), why = field("why")
  ), length(described))
}
