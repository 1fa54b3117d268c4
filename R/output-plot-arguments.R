# Checks of the arguments that plots share. Each is honoured, or gets a warning.

warn_idle <- function(arguments, where) {
  if (length(arguments) > 0) {
    warn("idle_argument", "{.arg {arguments}} {?has/have} no effect on {where}.")
  }
}

# FactoMineR also takes the name of a theme, and has one of its own that ours stands for.
check_theme <- function(theme) {
  given <- theme
  if (is_name(theme)) {
    name <- sub("^\\w+::", "", sub("\\(\\)$", "", theme))
    if (name == "theme_factominer") {
      return(NULL)
    }
    if (startsWith(name, "theme_")) theme <- get0(name, asNamespace("ggplot2"), ifnotfound = name)
  }
  if (is.function(theme)) theme <- tryCatch(theme(), error = function(error) theme)
  if (!is.null(theme) && !inherits(theme, "theme")) fail_argument("theme", "a ggplot2 theme", given)
  theme
}

# The entries of a list of settings that are `known`. The others get a warning.
known_settings <- function(settings, known, prefix = "") {
  unused <- sprintf("%s%s", prefix, setdiff(rlang::names2(settings), known))
  if (length(unused) > 0) {
    warn("unused_argument", "This plot has no use for {some(unused)}, so it is ignored.")
  }
  Filter(Negate(is.null), settings[intersect(names(settings), known)])
}

check_ggoptions <- function(ggoptions) {
  if (!is.null(ggoptions) && !is.list(ggoptions)) fail_argument("ggoptions", "a list", ggoptions)
  checks <- list(
    size = function(x, arg) x, point.shape = check_symbol,
    line.color = check_colours, circle.color = check_colours,
    low.col.quanti = check_colours, high.col.quanti = check_colours,
    line.lwd = check_width, circle.lwd = check_width, segment.lwd = check_width,
    line.lty = check_line_type, circle.lty = check_line_type, segment.lty = check_line_type
  )
  checked_settings(as.list(ggoptions), checks, "ggoptions$")
}

checked_settings <- function(settings, checks, prefix = "") {
  settings <- known_settings(settings, names(checks), prefix)
  Map(function(x, name) checks[[name]](x, arg = paste0(prefix, name)), settings, names(settings))
}

check_width <- function(x, arg) check_number(x, 0, 100, arg)

check_line_type <- function(x, arg) {
  types <- "^([0-6]|blank|solid|dashed|dotted|dotdash|longdash|twodash|([1-9a-fA-F]{2}){1,4})$"
  if (!is.atomic(x) || !isTRUE(grepl(types, x))) fail_argument(arg, "a line type", x)
  x
}

check_symbol <- function(x, arg) {
  if (!is_number(x) || !x %in% 0:25) fail_argument(arg, "a whole number from 0 to 25", x)
  x
}

check_title <- function(x, arg = deparse(substitute(x))) {
  if (is.null(x) || is.language(x)) x else check_string(x, arg)
}

check_limits <- function(x, arg = deparse(substitute(x))) {
  if (!is.null(x) && !(is.numeric(x) && length(x) == 2 && all(is.finite(x)) && x[1] != x[2])) {
    fail_argument(arg, "two different numbers", x)
  }
  x
}

# Colours as strings. Numbers and factors pick from the current palette, as in base graphics.
check_colours <- function(x, arg = deparse(substitute(x))) {
  force(arg)
  if (is.null(x)) {
    return(NULL)
  }
  if (is.factor(x)) x <- as.integer(x)
  rgb <- if (is.atomic(x) && length(x) > 0) {
    tryCatch(grDevices::col2rgb(unique(x), alpha = TRUE), condition = function(condition) NULL)
  }
  if (is.null(rgb)) fail_argument(arg, "colour names or codes", x)
  if (is.character(x) && !anyNA(x)) {
    return(unname(x))
  }
  grDevices::rgb(t(rgb), alpha = rgb[4, ], maxColorValue = 255)[match(x, unique(x))]
}

# Legends stay outside the panel, where they hide nothing: "topleft" means "top".
legend_position <- function(legend) {
  if (is.list(legend)) {
    # FactoMineR's default asks for a box, which a legend outside the panel does not need.
    legend <- known_settings(legend, c("x", "plot", "bty"), "legend$")
    legend <- if (isFALSE(legend[["plot"]])) FALSE else Find(is.character, legend["x"])
  }
  if (is.null(legend) || isTRUE(legend)) {
    return(NULL)
  }
  if (isFALSE(legend)) legend <- "none"
  corners <- c("topleft", "topright", "bottomleft", "bottomright")
  side <- check_choice(legend, c("none", "top", "bottom", "left", "right", corners))
  sub("^(top|bottom).*", "\\1", side)
}

# Several of `choices`, as `invisible` and `label` take them.
check_sets <- function(x, choices, arg = deparse(substitute(x))) {
  force(arg)
  if (is.null(x) || isFALSE(x)) x <- "none"
  if (isTRUE(x)) x <- "all"
  x <- vapply(x, check_choice, "", choices = c("none", "all", choices), arg = arg)
  if (length(x) == 0 || x[1] == "none") character() else if ("all" %in% x) choices else unname(x)
}
