# What every result shares: its class, its format version and its call.

# R/compat-stored.R says how the earlier formats differ.
format_version <- 3L

# `method` is the public function's name. NULL fields are dropped.
new_fit <- function(fields, method) {
  fields <- c(fields[!vapply(fields, is.null, NA)], list(format_version = format_version))
  class(fields) <- c(paste0("correspond_", ascii_lower(method)), method, "list")
  fields
}

is_fit <- function(x) is.list(x) && startsWith(class(x)[1], "correspond_") && !is.data.frame(x)

# Gives the result in today's format. `classes` are public names, such as "MCA".
check_fit <- function(x, classes = NULL, arg = deparse(substitute(x))) {
  if (!is_fit(x) || !(is.null(classes) || inherits(x, classes))) {
    makers <- sub(", ([^,]*)$", " or \\1", toString(paste0(classes, "()")))
    if (is.null(classes)) makers <- "a correspond function"
    fail_argument(arg, paste("a result of", makers), x)
  }
  x <- upgrade(x)
}

# Results whose fields are all tables keep their version in an attribute.
stored_version <- function(x) attr(x, "format_version") %||% if (is.list(x)) x[["format_version"]]

# Turns a stored object of any format into today's. Every function that takes one starts here.
upgrade <- function(x) {
  version <- stored_version(x) %||% format_version
  if (isTRUE(version > format_version)) {
    fail("format", c(
      "This object has format version {version}, and this release reads up to {format_version}.",
      i = "Update the correspond package."
    ))
  }
  if (isTRUE(version < format_version)) from_earlier_format(x, version) else x
}

from_earlier_format <- function(x, version) UseMethod("from_earlier_format")

# Adds or replaces fields, then restores FactoMineR's `order` of them.
set_fields <- function(fit, fields, order = names(fit)) {
  class <- class(fit)
  fit <- unclass(fit)
  for (name in names(fields)) fit[[name]] <- fields[[name]]
  last <- c("model", "format_version")
  order <- c(without(unique(c(order, names(fit))), last), last)
  `class<-`(fit[order[order %in% names(fit)]], class)
}

# A call made through do.call() holds the data, and a formula with its environment.
plain_call <- function(call, method) {
  for (name in without(names(call), "")) {
    value <- call[[name]]
    if (inherits(value, "formula")) {
      call[[name]] <- as.call(as.list(unclass(value)))
    } else if (rlang::is_call(value, "function")) {
      call[[name]] <- str2lang(deparse1(value, "\n")) # Without the environment of its source.
    } else if (!is.language(value) && (is.recursive(value) || length(value) > 20)) {
      call[[name]] <- as.name(name)
    }
  }
  if (is.function(call[[1]])) call[[1]] <- as.name(method)
  call
}

# Records the `call` of the public function `name` that made the fit.
with_call <- function(fit, call, name) {
  fit$call$call <- plain_call(call, name)
  fit
}

# update() looks for the call in `$call`, which here is a list of settings.
#' @rawNamespace S3method(stats::getCall, correspond_disqual, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_morals, fit_call)
fit_call <- function(x, ...) check_fit(x)$call$call

#' @exportS3Method stats::getCall correspond_axes
getCall.correspond_axes <- fit_call

without_empty <- function(sections) sections[lengths(sections) > 0]
