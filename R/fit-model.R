# The class `correspond_axes`, which every factorial fit inherits. A fit is a list of FactoMineR's
# fields, and of a `model` that holds:
#   method      its title, its sets of points and how to refit it; see new_method()
#   values      the variance of the rows on each axis. What the method maximises on each axis is
#               the first column of the field `eig`, and fit_axes() gives the axes' labels.
#   blueprint   how to read new rows
#   centre      for the projector "columns", the columns' means, with their `scale` and the axes'
#               `vectors`; for "profile", the mean profile, with the columns' `standard` coordinates
#   categories  the index of the categories; see category_index()
#   input       the record of how the data were read; see input_record()

# NULL fields are dropped.
new_axes <- function(fields, method) {
  fields$model$method <- method
  fit <- new_fit(fields, method$name)
  class(fit) <- axes_classes(method)
  validate_axes(set_fields(fit, list(), method$layout$fields))
}

# The parent comes before FactoMineR's class. Our methods are then found first, and factoextra and
# explor still find the class that they look for.
axes_classes <- function(method) {
  own <- paste0("correspond_", ascii_lower(method$name))
  c(method$subclass, own, "correspond_axes", method$name, "list")
}

is_axes <- function(x) inherits(x, "correspond_axes")

# Gives the fit in today's format.
check_axes <- function(x, arg = deparse(substitute(x))) {
  fit <- check_fit(x, arg = arg)
  if (!is_axes(fit)) fail_argument(arg, "a fit that has axes", x)
  fit
}

# Stops a method that makes a fit on which the verbs could not work.
validate_axes <- function(fit) {
  parts <- unclass(fit)
  model <- parts$model
  count <- length(model$values)
  sets <- point_sets(fit)
  holds <- c(
    "at least one axis, with its variance in `model$values`" = count > 0,
    "a row of `eig` for each axis" = NROW(parts[["eig"]]) >= count && NCOL(parts[["eig"]]) >= 3,
    "a list of settings in `call`" = is.list(parts[["call"]]),
    "an active set of points" = length(point_sets(fit, role = "active")) > 0,
    "a projector with one row for each column and one column for each axis" = has_projector(model)
  )
  shaped <- vapply(parts[sets], is_point_block, NA, count)
  if (!all(holds, shaped)) {
    lacking <- c(
      names(holds)[!holds], sprintf("a value for each point and axis in `%s`", sets[!shaped])
    )
    fail("invalid_fit", "A fit of {model$method$name} must have {lacking}.")
  }
  fit
}

is_point_block <- function(block, axes) {
  shape <- c(NROW(block$coord), axes)
  for (measure in block[names(block) %in% c("coord", "contrib", "cos2", "cor", "v.test")]) {
    if (!identical(dim(measure), shape)) {
      return(FALSE)
    }
  }
  TRUE
}

has_projector <- function(model) {
  shape <- c(length(model$centre), length(model$values))
  switch(model$method$projector,
    columns = identical(dim(model$vectors), shape) && length(model$scale) == shape[1],
    residual = identical(dim(model$vectors), shape),
    profile = identical(dim(model$standard), shape),
    scores = ,
    history = TRUE,
    FALSE
  )
}

# Refuses a verb that makes no sense for this fit. The `reason` is a sentence, not a template.
fail_unsupported <- function(verb, reason, kind = "argument") {
  fail(c("unsupported", kind), c("{.fn {verb}} does not apply to this fit.", i = "{reason}"))
}
