#' A fit without its rows
#'
#' Drops all that a fit holds for each row: the data, the weights, the survey design, the rows'
#' names and their coordinates. What is left does not grow with the data, so it suits a fit that is
#' stored, shipped with an application or sent to someone else.
#'
#' The result still predicts, prints, maps its categories and variables, and gives their tables and
#' SQL. What needs the rows, such as [HCPC()], [augment()] or [bootstrap_axes()], is refused or asks
#' for the data. The rows of a [CA()] go too, and its columns stay.
#'
#' A category that only one person chose still has that person's coordinates, so merge rare
#' categories before you publish a fit. [PRINCALS()] also keeps the values that it has scored.
#'
#' @param fit A fit that has axes: see [correspond-axes].
#' @return The fit, with the further class `correspond_slim`.
#' @examples
#' fit <- slim(MCA(dutch_farms, graph = FALSE))
#' fit
#' predict(fit, dutch_farms[1:2, ])$coord
#' @export
slim <- function(fit) {
  check_required()
  fit <- check_axes(fit)
  if (inherits(fit, "correspond_slim")) {
    return(fit)
  }
  small <- fields_without_rows(fit)
  # These are worked out from the rows whenever they are asked for.
  small$model$rows <- active_row_count(fit)
  small$model$slim <- list(
    heading = method_heading(fit), causes = lapply(axis_causes(axis_makers(fit)), nameless_cause),
    counts = lapply(stats::setNames(nm = point_sets(small)), point_counts, fit = fit)
  )
  class(small) <- c("correspond_slim", class(fit))
  small
}

fields_without_rows <- function(fit) {
  fit[c(row_sets(fit), point_sets(fit, "fitted"), "transformed")] <- NULL
  fit$svd$U <- NULL
  fit$call <- call_without_rows(fit$call)
  fit$model <- model_without_rows(fit$model)
  # An MFA holds the analyses of its groups, and that of all of them together.
  slim_part <- function(part) if (is_axes(part)) slim(part) else part
  if (!is.null(fit[["separate.analyses"]])) {
    fit$separate.analyses <- lapply(fit$separate.analyses, slim_part)
  }
  fit$global.pca <- slim_part(fit[["global.pca"]])
  fit
}

# A table keeps its columns, whose names and levels say what was analysed.
call_without_rows <- function(call) {
  call[c("row.w", "row.w.init", "marge.row", "row.sup", "ind.sup", "XTDC")] <- NULL
  # Some methods give the places of the supplementary variables here, and others their values.
  if (!is.null(dim(call[["quanti.sup"]]))) call$quanti.sup <- NULL
  if (is.list(call[["quali.sup"]])) call$quali.sup$quali.sup <- NULL
  for (field in intersect(c("X", "Xtot"), names(call))) {
    table <- call[[field]]
    call[[field]] <- if (is.data.frame(table)) {
      new_data_frame(take_rows(as.list(table), integer()), 0)
    } else if (!is.null(table)) {
      matrix(0, 0, ncol(table), dimnames = list(NULL, colnames(table)))
    }
  }
  call
}

model_without_rows <- function(model) {
  model$method$refit$refusal <- "Its rows were dropped by slim(), so none can be drawn again."
  model$fuzzy <- NULL
  if (!is.null(model$explanatory)) {
    terms <- model$explanatory$rows
    terms[c("factors", "numbers")] <- lapply(terms[c("factors", "numbers")], take_rows, integer())
    terms$weights <- NULL
    model$explanatory$rows <- terms
  }
  model$histories[c("ids", "offsets", "start", "end", "state")] <- NULL
  model$input[c("rows", "key")] <- NULL
  model$input$notes <- notes_without_rows(model$input$notes)
  if (!is.null(model$input$weighting$design)) {
    model$input$weighting$design <- model$input$weighting$design["df"]
  }
  model
}

# The notes on single rows give way to one of each kind, which counts them.
notes_without_rows <- function(notes) {
  names_rows <- function(kind) !kind$tally && grepl("\\b(row|name|individual)s?$", kind$what)
  on_rows <- vapply(note_kinds[as.character(notes$kind)], names_rows, NA)
  counts <- table(notes$kind[on_rows])
  join_notes(take_notes(notes, !on_rows), if (any(on_rows)) {
    where <- unname(vapply(counts, counted, "", "row"))
    list(kind = names(counts), where = where, position = rep(NA_integer_, length(counts)))
  })
}

# That an axis is about a few rows is still worth saying, but not who they are.
nameless_cause <- function(cause) {
  if (length(cause$rows) == 0) {
    return(cause)
  }
  rows <- counted(length(cause$rows), "row")
  new_cause(paste0("One of the first axes only sets ", rows, " apart from the rest."))
}

#' @export
axis_makers.correspond_slim <- function(fit) {
  causes <- fit$model$slim$causes
  list(axis = "axis", sets = list(function(axis, name) if (axis <= length(causes)) causes[[axis]]))
}

#' @export
method_heading.correspond_slim <- function(fit) {
  c(fit$model$slim$heading, "The rows have been dropped by slim().")
}

#' @export
chance_readings.correspond_slim <- function(fit, unit) {
  list(no_chance("The axes are not tested, since slim() has dropped the rows."))
}

# Without rows these would answer as they do for a fit of counts, which is another answer.
#' @exportS3Method stats::anova correspond_slim
anova.correspond_slim <- function(object, ...) fit_rows(object)

#' @exportS3Method stats::fitted correspond_slim
fitted.correspond_slim <- anova.correspond_slim
