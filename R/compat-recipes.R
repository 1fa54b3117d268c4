#' MCA and FAMD as steps of a recipe
#'
#' These steps of the recipes package replace the selected columns by their coordinates on the first
#' axes of an [MCA()], or of a [FAMD()] if some are numbers. The axes are fitted on the training
#' rows alone, under any frequency weights of the recipe.
#'
#' The columns are taken as they are (see `as.is` in [correspond-input]), and missing answers form a
#' category. In new data, an answer that the training rows never gave counts as the average answer
#' to its question. `num_comp` can be tuned.
#'
#' @param recipe A recipe.
#' @param ... Selectors, as for [recipes::selections].
#' @param role A string: the role of the new columns.
#' @param trained,skip,id As for [recipes::step_pca()].
#' @param num_comp A whole number: how many axes to keep. With 0 the columns stay as they are.
#' @param prefix A string that starts the names of the new columns.
#' @param keep_original_cols `TRUE` or `FALSE`: keep the selected columns too?
#' @return The recipe, with one more step. Once it is prepared, `tidy()` of that step gives the
#'   coordinate (`value`) of each category or number (`terms`) on each axis (`component`).
#' @examplesIf requireNamespace("recipes", quietly = TRUE)
#' plan <- recipes::recipe(~., dutch_farms) |> step_mca(recipes::all_predictors(), num_comp = 2)
#' recipes::bake(recipes::prep(plan), dutch_farms[1:3, ])
#' @export
step_mca <- function(recipe, ..., role = "predictor", trained = FALSE, num_comp = 5, prefix = "MCA",
                     keep_original_cols = FALSE, skip = FALSE, id = recipes::rand_id("mca")) {
  check_required()
  add_axes_step(recipe, "mca", rlang::enquos(...), environment())
}

#' @rdname step_mca
#' @export
step_famd <- function(recipe, ..., role = "predictor", trained = FALSE, num_comp = 5,
                      prefix = "FAMD", keep_original_cols = FALSE, skip = FALSE,
                      id = recipes::rand_id("famd")) {
  check_required()
  add_axes_step(recipe, "famd", rlang::enquos(...), environment())
}

# recipes allows a step no parent class of ours, so each method is registered for both steps.
# A step holds its `terms`, the `settings` below, and once it is trained its `columns` and `fit`.
add_axes_step <- function(recipe, method, terms, arguments) {
  rlang::check_installed("recipes")
  if (!inherits(recipe, "recipe")) fail_argument("recipe", "a recipe", recipe)
  names <- c("role", "trained", "num_comp", "prefix", "keep_original_cols", "skip", "id")
  settings <- lapply(stats::setNames(nm = names), get, envir = arguments)
  step <- c(list(terms = terms), settings, list(columns = NULL, fit = NULL))
  class(step) <- c(paste0("step_", method), "step")
  recipes::add_step(recipe, step)
}

#' @rawNamespace S3method(recipes::prep, step_mca, prep_axes_step)
#' @rawNamespace S3method(recipes::prep, step_famd, prep_axes_step)
prep_axes_step <- function(x, training, info = NULL, ...) {
  x$columns <- unname(recipes::recipes_eval_select(x$terms, training, info))
  if (check_count(x$num_comp, 0, arg = "num_comp") > 0 && length(x$columns) > 0) {
    weights <- recipes::get_case_weights(info, training)
    weights <- if (isTRUE(recipes::are_weights_used(weights, unsupervised = TRUE))) weights
    method <- if (inherits(x, "step_mca")) MCA else FAMD
    fit <- suppressMessages(method(
      training[x$columns], x$num_comp,
      graph = FALSE, row.w = if (!is.null(weights)) as.double(weights), as.is = TRUE,
      weight.type = "frequency"
    ))
    # A trained recipe is stored and shipped, and needs none of the training rows.
    x$fit <- slim(fit)
  }
  x$trained <- TRUE
  x
}

#' @rawNamespace S3method(recipes::bake, step_mca, bake_axes_step)
#' @rawNamespace S3method(recipes::bake, step_famd, bake_axes_step)
bake_axes_step <- function(object, new_data, ...) {
  if (is.null(object[["fit"]])) {
    return(new_data)
  }
  names <- recipes::names0(axis_count(object$fit), object$prefix)
  coord <- matrix(0, 0, length(names))
  if (nrow(new_data) > 0) {
    coord <- suppressMessages(stats::predict(object$fit, new_data, unseen = "missing"))$coord
  }
  if (!object$keep_original_cols) new_data <- new_data[!names(new_data) %in% object$columns]
  taken <- intersect(names, names(new_data))
  if (length(taken) > 0) {
    fail("duplicate_variable", "The data have a column {some(taken)}: set another {.arg prefix}.")
  }
  new_data[names] <- matrix_columns(unname(coord))
  new_data
}

#' @rawNamespace S3method(print, step_mca, print_axes_step)
#' @rawNamespace S3method(print, step_famd, print_axes_step)
print_axes_step <- function(x, width = max(20, getOption("width") - 30), ...) {
  title <- if (inherits(x, "step_mca")) "MCA axes of " else "FAMD axes of "
  recipes::print_step(x$columns, x$terms, x$trained, title, width)
  invisible(x)
}

#' @rawNamespace S3method(tidy, step_mca, tidy_axes_step)
#' @rawNamespace S3method(tidy, step_famd, tidy_axes_step)
tidy_axes_step <- function(x, ...) {
  fit <- x[["fit"]]
  if (is.null(fit)) {
    terms <- x[["columns"]] %||% recipes::sel2char(x$terms)
    points <- list(terms = terms, value = NA_real_, component = NA_character_)
  } else {
    fields <- variable_blocks(fit, "active")
    coord <- joined_blocks(fit, fields, "coord")$coord
    points <- list(
      terms = rep(flatten(lapply(fields, point_labels, fit = fit)), ncol(coord)), value = c(coord),
      component = recipes::names0(ncol(coord), x$prefix)[col(coord)]
    )
  }
  tibble::tibble(!!!points, id = x$id)
}

#' @rawNamespace S3method(generics::tunable, step_mca, tunable_of_step)
#' @rawNamespace S3method(generics::tunable, step_famd, tunable_of_step)
tunable_of_step <- function(x, ...) {
  tibble::tibble(
    name = "num_comp", call_info = list(list(pkg = "dials", fun = "num_comp", range = c(1L, 10L))),
    source = "recipe", component = class(x)[1], component_id = x$id
  )
}

#' @rawNamespace S3method(generics::required_pkgs, step_mca, packages_of_step)
#' @rawNamespace S3method(generics::required_pkgs, step_famd, packages_of_step)
packages_of_step <- function(x, ...) "correspond"
