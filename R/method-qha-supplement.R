#' Add variables about individuals to a qualitative harmonic analysis
#'
#' Places and tests variables as [supplement()] does for any fit, matching individuals by id. They
#' then also take part in [dimdesc()] and in the descriptions of [HCPC()].
#'
#' @param fit A result of [QHA()].
#' @param data A data frame with a row for each active individual, in any order; other individuals
#'   are ignored. An individual can have several rows if they agree.
#' @param id A column name or number: where `data` has the ids. The default is the column named as
#'   in the fit's data, and otherwise the row names.
#' @param ... Not used.
#' @inheritParams MCA
#' @inherit supplement return
#' @examples
#' events <- data.frame(
#'   id = rep(1:5, each = 2), start = c(0, 1, 0, 3, 0, 4, 0, 6, 0, 9),
#'   state = c("single", "married")
#' )
#' fit <- QHA(events, until = 10, breaks = 2, graph = FALSE)
#' people <- data.frame(id = 5:1, area = c("town", "town", "country", "town", "country"))
#' supplement(fit, people)$quali.sup$v.test
#' @export
supplement.correspond_qha <- function(fit, data, id = NULL, ...,
                                      as.is = getOption("correspond.as.is", FALSE)) {
  fit <- check_fit(fit)
  model <- fit$model
  warn_unused_arguments(...)
  frame <- read_frame(data, as.is, arg = "data", cases = FALSE)
  ids <- model$histories$ids
  individuals <- identify_rows(frame, model$layout, id)
  if (is.null(individuals)) {
    return(add_variables(fit, match_rows(fit, frame)))
  }
  rows <- match(ids, individuals$ids)
  absent <- setdiff(which(is.na(rows)), supplementary_rows(fit))
  if (length(absent) > 0) {
    fail("row_mismatch", "{.arg data} has no row for individual {some(ids[absent])}.")
  }
  variables <- setdiff(names(frame$columns), c(individuals$column, model$layout[["id"]]))
  columns <- lapply(stats::setNames(nm = variables), function(name) {
    per_individual(frame$columns[[name]], individuals, name)
  })
  add_variables(fit, list(columns = take_rows(columns, rows), size = length(ids), log = frame$log))
}

# The individuals of a table about a fit's, with the `column` that names them if the row names do
# not. NULL means by position, which is safe only if the fit's own data had no ids.
identify_rows <- function(frame, layout, id = NULL) {
  if (length(id) > 1) fail_argument("id", "one column's name or number", id)
  names <- names(frame$columns)
  usual <- layout[["id"]] %||% "id"
  column <- if (is.null(id)) intersect(usual, names) else names[check_selection(id, names)]
  if (length(column) > 0) {
    return(c(find_individuals(frame, column), column = column))
  }
  if (!is.null(frame$row_names)) {
    return(wide_individuals(frame, list()))
  }
  if (!isTRUE(layout$positional)) {
    fail("row_mismatch", c(
      "{.arg data} has neither a column {.val {usual}} nor row names to match with the ids.",
      i = "Name its column of ids in {.arg id}."
    ))
  }
}
