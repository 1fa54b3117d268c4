#' Class-specific analysis
#'
#' Finds the principal axes of a class of individuals, while keeping the distances that the [MCA()]
#' of all of them defines. A separate MCA of the class would change those distances, and give great
#' weight to the answers that happen to be rare in it. The method is Le Roux and Rouanet's.
#'
#' With \eqn{Q} variables and shares \eqn{F_k} in the whole cloud and \eqn{f_k} in the class, this
#' is the principal component analysis of \eqn{(z_{ik} - f_k) / \sqrt{Q F_k}} over the class. Its
#' inertia is \eqn{\sum_k f_k (1 - f_k) / (Q F_k)}. A category's coordinate is the mean of its
#' individuals' times \eqn{f_k / (F_k \sqrt{\lambda})}, so one that is absent from the class lies at
#' the centre. Test values and correlation ratios are those within the class.
#'
#' Weights, excluded categories, an imputed `tab.disj` and supplementary variables carry over from
#' the fit. The analysis is always that of the indicator matrix. Of the rates of
#' [adjusted_inertia()], Greenacre's has no meaning for a class and is `NA`.
#'
#' @param fit A result of [MCA()] that has individuals.
#' @param subset The class: a logical vector with one value for each row that the fit was given, or
#'   for each active row, in order or named, in which `NA` means `FALSE`; or names or numbers of
#'   those rows.
#' @param ncp A whole number, or `Inf`: how many axes to keep.
#' @inheritParams MCA
#' @return A list of class `c("correspond_csa", "correspond_mca", "correspond_axes", "MCA", "list")`
#'   with the fields of an [MCA()] for the rows of the class. It adds:
#' * `cosines`: the cosines of the angles between the axes of the class (rows) and those of the
#'   whole cloud (columns).
#' * `centre`: the mean point of the class on the axes of the whole cloud.
#' @seealso [plot.correspond_jca()].
#' @examples
#' whole <- MCA(dutch_farms, graph = FALSE)
#' dry <- class_specific(whole, dutch_farms$humidity %in% c("M1", "M2"), ncp = 2)
#' dry
#' round(dry$cosines, 2)
#' @export
class_specific <- function(fit, subset, ncp = 5, graph = FALSE, axes = c(1, 2), ...) {
  check_required()
  fit <- check_fit(fit, "MCA")
  check_whole_cloud(fit)
  refuse_rotated(fit, "class_specific")
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  data <- class_data(fit, class_members(fit, subset))
  result <- class_result(fit, data, ncp)
  result <- with_call(result, match.call(), "class_specific")
  # Row numbers now count through the class.
  input <- fit_input(fit)
  input[c("size", "rows")] <- NULL
  input$weighting <- data$weighting
  result <- add_class_variables(with_input(result, input), fit, data$members)
  finish_fit(with_input(result, input), graph, axes, ...)
}

class_specific_method <- function() {
  method <- mca_method(active = "fitted")
  method$title <- "Class-specific multiple correspondence analysis"
  method$subclass <- "correspond_csa"
  method$linked <- "cosines"
  method$refit <- new_refit(
    refusal = "A class takes its distances from the whole cloud. Resample the MCA of that instead."
  )
  method
}

check_whole_cloud <- function(fit) {
  if (inherits(fit, "correspond_csa")) {
    fail("argument", "{.arg fit} must be the MCA of a whole cloud, not a class-specific analysis.")
  }
  fit_rows(fit)
}

# Positions in call$X.
class_members <- function(fit, subset) {
  size <- nrow(fit$call$X)
  rows <- rownames(fit$call$X)
  if (!is.logical(subset)) {
    return(select_given(subset, rows, given_rows(fit), "row", size = size))
  }
  if (!is.null(by_name(subset, rownames(fit$ind$coord)))) {
    return(which(clean_labels(rows) %in% clean_labels(names(which(subset)))))
  }
  if (identical(length(subset), fit_input(fit)$size)) {
    subset <- subset[fit_input(fit)$rows %||% TRUE]
  }
  if (length(subset) == size) {
    return(unname(which(subset)))
  }
  subset <- on_active_rows(subset, fit)
  if (length(subset) != fit$model$rows) {
    fail("selection", "{.arg subset} has {length(subset)} value{?s}, and the fit has {size} rows.")
  }
  setdiff(seq_len(size), fit$call[["ind.sup"]])[which(subset)]
}

# The active variables on the rows of the class, laid out as by inspect_data().
class_data <- function(fit, members) {
  levels <- fit$model$blueprint$levels
  is_extra <- seq_len(nrow(fit$call$X)) %in% fit$call[["ind.sup"]]
  active <- cumsum(!is_extra)[members[!is_extra[members]]]
  if (length(active) < 2) {
    fail("no_data", "The class has {length(active)} active individual{?s}; it needs at least 2.")
  }
  given <- fit$call$row.w.init[active]
  weighting <- class_weighting(fit_weighting(fit), given, active)
  weights <- if (!is.null(weighting)) as_frequencies(given)
  each <- stats::setNames(rep(TRUE, length(levels)), names(levels))
  data <- list(
    members = members, size = length(members),
    columns = take_rows(unclass(fit$call$X)[names(levels)], members),
    row_names = attr(fit$call$X, "row.names")[members], is_factor = each, active = each,
    levels = levels, extra = which(is_extra[members]), given_weights = given, weights = weights,
    weighting = weighting, total = sum(weights %||% length(active)),
    blueprint = fit$model$blueprint,
    fuzzy = if (!is.null(fit$model$fuzzy)) take_rows(fit$model$fuzzy, members)
  )
  tallies <- core_tally(data_rows(data), runtime())
  c(data, list(counts = stats::setNames(lapply(tallies, `[`, -1), names(levels))))
}

# A class is a domain of the whole cloud's design.
class_weighting <- function(whole, weights, active) {
  if (is.null(whole)) {
    return(NULL)
  }
  weighting <- new_weighting(whole$type, weights)
  weighting$design <- whole$design
  weighting$design$places <- whole$design$places[active]
  weighting
}

class_result <- function(fit, data, ncp) {
  whole <- fit$model
  space <- column_space(data)
  if (sum(whole$scale^2 * space$variance) < 1e-14) {
    fail("no_data", "The individuals of the class all gave the same answers.")
  }
  size <- data$size - length(data$extra)
  space$rank <- max(1, min(size - 1, sum(space$mean != 0) - whole$questions))
  solved <- fit_columns(data, space, whole$scale, ncp, conventions$categories)
  index <- lapply(whole$categories, `[`, whole$categories$role != "supplementary")
  space[c("names", "included")] <- list(index$name, whole$scale > 0)
  solved$model <- c(solved$model, list(
    questions = whole$questions, as_burt = FALSE, categories = index, off_diagonal = NA_real_,
    whole_rows = whole$rows,
    means = with_names(divide(axis_covariances(solved), space$mean), index$name, solved$axes)
  ))
  whole_axes <- colnames(fit$ind$coord)
  centre <- crossprod((space$mean - whole$centre) * whole$scale, whole$vectors)
  fields <- c(class_categories(data, space, solved, whole$centre), list(
    cosines = with_names(crossprod(solved$model$vectors, whole$vectors), solved$axes, whole_axes),
    centre = stats::setNames(c(centre), whole_axes)
  ))
  complete_fit(class_specific_method(), fields, solved, data, record = NULL)
}

# An MCA's layout with the whole cloud's masses, but the tests of the class.
class_categories <- function(data, space, solved, whole_shares) {
  result <- mca_result(data, space, solved, whole_shares)
  result$eig <- solved$eig
  standard <- scale_columns(solved$model$means, reciprocal(sqrt(solved$model$values)))
  # Imputed memberships can take a small class's share out of range.
  share <- pmin(pmax(space$mean, 0), 1)
  tests <- active_test_values(standard, data, solved, share)
  result$var$v.test <- tests[space$included, , drop = FALSE]
  if (!all(space$included)) result$excl$v.test <- tests[!space$included, , drop = FALSE]
  result$var$eta2 <- sum_by_variable(share * standard^2, owners(data$levels))
  result
}

# Adds those supplementary variables of `fit` that vary in the class.
add_class_variables <- function(result, fit, members) {
  table <- fit$call$X[members, setdiff(names(fit$call$X), names(result$call$X)), drop = FALSE]
  active <- !seq_len(nrow(table)) %in% result$call[["ind.sup"]]
  varies <- vapply(table, function(x) length(unique(x[active & !is.na(x)])) > 1, NA)
  if (!any(varies)) {
    return(result)
  }
  result <- add_variables(result, stored_frame(with_input_levels(table[varies], fit)))
  set_fields(result, list(tests = NULL))
}
