# Checks of scalar arguments. Each returns the value to use.

fail_argument <- function(arg, expected, x) {
  got <- if (is.atomic(x) && length(x) %in% 1:5) some(x) else paste0("a <", class(x)[1], ">")
  fail("argument", "{.arg {arg}} must be {expected}, not {got}.")
}

is_number <- function(x) is.numeric(x) && length(x) == 1 && !is.na(x)

check_flag <- function(x, arg = deparse(substitute(x))) {
  if (!(is.logical(x) || is.numeric(x)) || length(x) != 1 || !x %in% 0:1) {
    fail_argument(arg, "TRUE or FALSE", x)
  }
  as.logical(x)
}

check_number <- function(x, min = -Inf, max = Inf, arg = deparse(substitute(x))) {
  if (!is_number(x) || x < min || x > max) {
    fail_argument(arg, paste("a number from", min, "to", max), x)
  }
  x
}

check_count <- function(x, min = 1, infinite = FALSE, arg = deparse(substitute(x))) {
  if (!is_number(x) || x < min || x != round(x)) {
    fail_argument(arg, paste("a whole number of at least", min), x)
  }
  if (!infinite && x > .Machine$integer.max) {
    fail_argument(arg, paste("at most", big_number(.Machine$integer.max)), x)
  }
  x
}

check_string <- function(x, arg = deparse(substitute(x))) {
  if (!is.character(x) || length(x) != 1 || is.na(x)) fail_argument(arg, "one string", x)
  x
}

# Like match.arg(), but blind to letter case and with a classed error.
check_choice <- function(x, choices, arg = deparse(substitute(x))) {
  if (identical(x, choices)) {
    return(choices[1])
  }
  found <- if (is_name(x)) pmatch(ascii_lower(x), ascii_lower(choices)) else NA
  if (is.na(found)) fail_argument(arg, paste("one of", some(choices, Inf)), x)
  choices[found]
}

# Positions for a selection given by number, by name or as a logical vector, in data order.
check_selection <- function(x, names, what = "column", size = length(names),
                            arg = deparse(substitute(x))) {
  if (length(x) == 0) {
    return(integer())
  }
  if (is.logical(x) && length(x) == size && !anyNA(x)) {
    return(unname(which(x)))
  }
  if (is.character(x) || is.factor(x)) {
    found <- match(as_utf8(as.character(x)), names, incomparables = NA)
    loose <- is.na(found)
    if (any(loose)) {
      found[loose] <- match(clean_labels(x[loose]), clean_labels(names), incomparables = NA)
    }
  } else if (is.numeric(x)) {
    found <- ifelse(x >= 1 & x <= size & x == round(x), x, NA)
  } else {
    fail_argument(arg, paste(what, "numbers or names"), x)
  }
  if (anyNA(found)) {
    fail("selection", c(
      "{.arg {arg}} asks for a {what} that does not exist: {some(x[is.na(found)])}.",
      i = "Give {what} names, or numbers from 1 to {size}."
    ))
  }
  ascending(unique(as.integer(found)))
}

# The arguments of the calling function that have no default, but for those that it can do
# `without`.
check_required <- function(without = NULL, env = parent.frame()) {
  formals <- formals(sys.function(sys.parent()))
  required <- names(formals)[vapply(formals, rlang::is_missing, NA)]
  absent <- required[!required %in% c("...", without, given_arguments(required, env))]
  if (length(absent) > 0) fail("argument", "{.arg {absent}} {?is/are} needed.")
}

warn_unused_arguments <- function(...) {
  if (...length() > 0) {
    warn("unused_argument", "Argument {some(rlang::names2(list(...)))} is not used.")
  }
}

# Those of these `formals` that the function whose frame is `env` was given.
given_arguments <- function(formals, env) {
  Filter(function(name) !eval(call("missing", as.name(name)), env), without(formals, "..."))
}
