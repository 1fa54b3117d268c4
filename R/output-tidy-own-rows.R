# Whether the `data` of augment() are the rows that were analysed. Their number proves nothing, nor
# do their names, since a second wave can have both. Other values may be new rows, or the same rows
# before a transformation. Each reading gives other results, so they are refused.

fail_other_rows <- function(reason, parent = NULL) {
  fail("row_mismatch", c(
    "{.arg data} must be the rows that were analysed. {reason}",
    i = "To place new rows, write {.code augment(fit, newdata = data)}.",
    i = "For the same rows in another form, join them to {.code augment(fit)}."
  ), parent = parent)
}

# Evaluates `code`, which reads the data as the fit's own. Its notes were given with the fit.
read_as_own <- function(code) {
  tryCatch(suppressWarnings(suppressMessages(code)), error = function(error) {
    fail_other_rows("These do not match them.", error)
  })
}

# For each row of `data`, its place among the fit's rows, supplementary ones included, or NA.
own_rows <- function(fit, data) {
  frame <- as_plain_frame(data, "data")
  places <- matched_rows(fit, frame)
  found <- which(!is.na(places))
  if (is_sparse(data)) {
    check_coordinates_of(fit, data[found, , drop = FALSE], places[found])
    return(places)
  }
  analysed <- analysed_columns(fit)
  given <- if (length(frame) > 0) as_frame(frame, "data", read = analysed)$columns
  given <- take_rows(given[names(given) %in% analysed], found)
  if (length(given) == 0) {
    if (!is_matched_by_name(fit, frame)) {
      fail_other_rows("It has none of their columns, and no row names to go by.")
    }
    return(places)
  }
  # The whole table of FactoMineR's MCA holds indicators.
  is_theirs <- is.null(fit[["model"]]) && inherits(fit, "MCA")
  kept <- unclass(if (is_theirs) fit$call$X else stored_data(fit, nrow(own_coordinates(fit))))
  kept <- take_rows(kept[names(kept) %in% analysed], places[found])
  if (!have_same_values(given, kept, fit[["model"]])) {
    kept[names(given)] <- given
    check_coordinates_of(fit, new_data_frame(kept, length(found)), places[found])
  }
  places
}

# The same places, by the rows' names or order alone.
matched_rows <- function(fit, frame) {
  fit_rows(fit)
  naming <- c(fit$model$blueprint$label_column, fit_input(fit)$key$column)
  key <- unclass(frame)[intersect(naming, names(frame))]
  key[[".row"]] <- seq_len(nrow(frame))
  row_names <- if (.row_names_info(frame) > 0) attr(frame, "row.names")
  keys <- as_frame(new_data_frame(key, nrow(frame), row_names), "data")
  match(key$.row, read_as_own(match_rows(fit, keys))$columns$.row)
}

is_matched_by_name <- function(fit, frame) {
  labels <- rownames(fit_rows(fit)$coord)
  has_names <- !identical(labels, as.character(seq_along(labels))) && .row_names_info(frame) > 0
  any(c(fit$model$blueprint$label_column, fit_input(fit)$key$column) %in% names(frame)) ||
    (has_names && all(labels %in% rownames(frame)))
}

# FactoMineR's fits, which HCPC() accepts, say only which columns they keep.
analysed_columns <- function(fit) {
  model <- fit[["model"]]
  c(names(model$blueprint$levels), model$blueprint$numbers, model[["columns"]]) %||%
    colnames(fit$call[["X"]])
}

# Whether the `given` columns are those that the fit `kept`, where it has put in no values of its
# own. It does so for the rare answers that it ventilates and, with a fuzzy table, for missing ones.
# FactoMineR always fills these in, and may put a variable's name before its labels.
have_same_values <- function(given, kept, model) {
  fills_gaps <- is.null(model) || !is.null(model[["fuzzy"]])
  same <- function(name) {
    x <- given[[name]]
    own <- kept[[name]]
    if (is.factor(own)) {
      x <- as.character(read_as_own(as_categories(x, is_as_is(model$blueprint$as.is, name))))
      own <- as.character(own)
      if (is.null(model)) own <- ifelse(endsWith(own, x), x, own)
    } else if (is.numeric(x) && is.numeric(own)) {
      x <- as.double(x)
      own <- as.double(own)
    }
    compared <- !x %in% c(model$blueprint$ignored[[name]], if (fills_gaps) NA)
    identical(x[compared], own[compared])
  }
  all(vapply(names(given), same, NA))
}

# Values can be spelt in other ways than the fit keeps them, but then still give its coordinates.
check_coordinates_of <- function(fit, rows, places) {
  found <- read_as_own(stats::predict(fit, rows, unseen = "missing"))
  slack <- if (!is.null(fit[["intervals"]])) {
    interval_widths(fit, found$transformed) %*% abs(fit$svd$V)
  }
  check_same_results(found$coord, own_coordinates(fit)[places, , drop = FALSE], slack %||% 0)
}

# Results agree if they differ by rounding, or by no more than `slack`. NA in `own` is not compared.
check_same_results <- function(found, own, slack = 0) {
  found <- unname(as.matrix(found))
  own <- unname(as.matrix(own))
  if (nrow(found) != nrow(own)) {
    fail_other_rows(paste0("It has ", counted(nrow(found), "row"), ", not ", nrow(own), "."))
  }
  close <- abs(found - own) <= slack + 1e-7 * max(abs(own), 0, na.rm = TRUE)
  differ <- sum(rowSums(!is.na(own) & (is.na(close) | !close)) > 0)
  if (differ > 0) fail_other_rows(paste0("Its values differ in ", counted(differ, "row"), "."))
}
