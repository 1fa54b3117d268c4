# The parameters of base graphics that every plot takes, in ggplot2's terms.

map_parameters <- c("pch", "font", "lwd", "lty", "asp")

# The elements of a theme that `cex.main`, `col.axis` and so on stand for, with their usual sizes.
text_parameters <- list(
  main = list(element = "plot.title", size = 1.05 / 1.2),
  sub = list(element = "plot.subtitle", size = 1),
  lab = list(element = "axis.title", size = 0.9),
  axis = list(element = "axis.text", size = 0.8)
)

base_parameters <- function(...) {
  size <- function(x, arg) check_number(x, 0, 20, arg)
  one_of <- function(values) {
    function(x, arg) {
      if (!isTRUE(x %in% values)) fail_argument(arg, paste("one of", some(values, Inf)), x)
      x
    }
  }
  text <- rep(list(size, check_colours, one_of(1:4)), length(text_parameters))
  names(text) <- outer(c("cex", "col", "font"), names(text_parameters), paste, sep = ".")
  checks <- c(text, list(
    pch = check_symbol, font = one_of(1:4), lwd = check_width, lty = check_line_type,
    asp = function(x, arg) check_number(x, 0.01, 100, arg), family = check_string,
    las = one_of(0:3), xaxt = one_of(c("s", "n")), yaxt = one_of(c("s", "n")),
    bty = one_of(c("o", "n"))
  ))
  # These have forms that only base graphics can draw, which should not stop a script.
  if (!is_number(list(...)[["pch"]])) checks$pch <- NULL
  if (!isTRUE(list(...)[["bty"]] %in% c("o", "n"))) checks$bty <- NULL
  checked_settings(list(...), checks)
}

# The parameters of maps, under the names that `ggoptions` has for them.
base_options <- function(base) {
  without_empty(list(
    point.shape = base[["pch"]], segment.lty = base[["lty"]], segment.lwd = 0.45 * base[["lwd"]],
    face = font_faces[base[["font"]]], ratio = base[["asp"]]
  ))
}

font_faces <- c("plain", "bold", "italic", "bold.italic")

base_look <- function(base) {
  if (length(base) == 0) {
    return(NULL)
  }
  text <- Map(function(part, target) {
    given <- function(what) base[[paste(what, part, sep = ".")]]
    do.call(ggplot2::element_text, without_empty(list(
      size = if (!is.null(given("cex"))) ggplot2::rel(target$size * given("cex")),
      colour = given("col")[1], face = font_faces[given("font")]
    )))
  }, names(text_parameters), text_parameters)
  names(text) <- vapply(text_parameters, `[[`, "", "element")
  blank <- ggplot2::element_blank()
  axis <- function(shown, upright, ...) {
    if (identical(shown, "n")) blank else if (upright) ggplot2::element_text(angle = 90, ...)
  }
  las <- base[["las"]] %||% 1
  do.call(ggplot2::theme, c(text, Filter(Negate(is.null), list(
    text = ggplot2::element_text(family = base[["family"]]),
    axis.text.x = axis(base[["xaxt"]], las %in% 2:3, hjust = 1, vjust = 0.5),
    axis.text.y = axis(base[["yaxt"]], las %in% c(0, 3), hjust = 0.5),
    panel.border = if (identical(base[["bty"]], "n")) blank
  ))))
}
