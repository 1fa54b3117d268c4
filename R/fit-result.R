# The layout of the tables that every fit has, and the last steps of making one.

axis_names <- function(count, separator = " ") paste0("Dim", separator, seq_len(count))

eigenvalue_table <- function(values, total, prefix = "dim") {
  percent <- 100 * divide(values, total)
  matrix(c(values, percent, cumsum(percent)), ncol = 3, dimnames = list(
    paste(prefix, seq_along(values)),
    c("eigenvalue", "percentage of variance", "cumulative percentage of variance")
  ))
}

# The last checks, and the plots of `graph = TRUE`.
finish_fit <- function(fit, graph, axes, ...) {
  warn_dominated(axis_makers(fit))
  if (!graph) warn_stray_arguments(fit, ...)
  if (graph && axis_count(fit) > 1) draw_default_plots(fit, axes, ...)
  fit
}

# Without plots `...` has no use, and probably holds a misspelling.
warn_stray_arguments <- function(fit, ...) {
  if (...length() > 0) {
    methods <- lapply(class(fit), utils::getS3method, f = "plot", optional = TRUE)
    stray <- setdiff(...names(), names(formals(without_empty(methods)[[1]])))
    if (length(stray) > 0) warn("unused_argument", "Argument {.arg {stray}} {?is/are} not used.")
  }
}

# Prints what `graph = TRUE` shows.
draw_default_plots <- function(fit, axes = c(1, 2), ...) UseMethod("draw_default_plots")

has_axes <- function(x) is.list(x) && !is.null(x[["eig"]])
