# What every result shares: its class, its format version and its call.

# Format 2 adds the record of the input (see input_record()), and `as.is` in blueprints. Whatever
# reads these takes their absence for format 1.
format_version <- 2L

# `method` is the public function's name. NULL fields are dropped.
new_fit <- function(fields, method) {
  fields <- c(fields[!vapply(fields, is.null, NA)], list(format_version = format_version))
  class(fields) <- c(paste0("correspond_", ascii_lower(method)), method, "list")
  fields
}

is_fit <- function(x) is.list(x) && startsWith(class(x)[1], "correspond_") && !is.data.frame(x)

# `classes` are public names, such as "MCA". Stored objects pass through here before they are used.
check_fit <- function(x, classes = NULL, arg = deparse(substitute(x))) {
  if (!is_fit(x) || !(is.null(classes) || inherits(x, classes))) {
    makers <- sub(", ([^,]*)$", " or \\1", toString(paste0(classes, "()")))
    if (is.null(classes)) makers <- "a correspond function"
    fail_argument(arg, paste("a result of", makers), x)
  }
  check_format(x)
  x
}

# Results whose fields are all tables keep their version in an attribute.
stored_version <- function(x) attr(x, "format_version") %||% if (is.list(x)) x[["format_version"]]

check_format <- function(x) {
  version <- stored_version(x)
  if (isTRUE(version > format_version)) {
    fail("format", c(
      "This object has format version {version}, and this release reads up to {format_version}.",
      i = "Update the correspond package."
    ))
  }
}

# Adds or replaces fields, then restores FactoMineR's `order` of them.
set_fields <- function(fit, fields, order = names(fit)) {
  class <- class(fit)
  fit <- unclass(fit)
  for (name in names(fields)) fit[[name]] <- fields[[name]]
  last <- c("model", "format_version")
  order <- c(setdiff(c(order, names(fit)), last), last)
  `class<-`(fit[order[order %in% names(fit)]], class)
}

# A call made through do.call() holds the data, and a formula with its environment.
plain_call <- function(call, method) {
  for (name in setdiff(names(call), "")) {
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

# update() looks for the call in `$call`, which here is a list of settings.
#' @rawNamespace S3method(stats::getCall, correspond_ca, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_disqual, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_famd, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_jca, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_mca, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_mfa, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_morals, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_pca, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_princals, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_qha, fit_call)
#' @rawNamespace S3method(stats::getCall, correspond_spatial_axes, fit_call)
fit_call <- function(x, ...) check_fit(x)$call$call

without_empty <- function(sections) sections[lengths(sections) > 0]
