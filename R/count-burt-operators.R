# The arithmetic of Burt tables.

#' @export
Ops.correspond_burt <- function(e1, e2) {
  operator <- .Generic # nolint: object_usage_linter. Dispatch defines it.
  plain <- function(x) if (is_burt(x)) as.matrix(x) else x
  if (missing(e2)) {
    return(get(operator, baseenv())(plain(e1)))
  }
  if (operator == "+") {
    if (is_burt(e1) && is_burt(e2)) {
      return(add_burts(check_burt(e1), check_burt(e2)))
    }
    other <- if (is_burt(e1)) e2 else e1
    if (is.null(other) || (is_number(other) && other == 0)) {
      return(if (is_burt(e1)) e1 else e2)
    }
    if (!is.numeric(other) && !is.logical(other)) {
      fail("input_type", "A {.cls {class(other)[1]}} cannot be added to a Burt table.")
    }
  }
  get(operator, baseenv())(plain(e1), plain(e2))
}

#' @export
Math.correspond_burt <- function(x, ...) {
  x <- as.matrix(x)
  NextMethod()
}
