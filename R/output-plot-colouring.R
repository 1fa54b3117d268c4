# What `habillage` and `path` ask for.

# Resolves `habillage` to `by` for the active rows, `extra_by` for the supplementary ones, a legend
# `title`, and the `variable` if it names one. `words` are the method's own keywords.
row_colouring <- function(fit, habillage, words = character()) {
  rows <- row_variables(fit)
  data <- rows$data
  active <- rows$count
  extra <- rows$extra
  # FactoMineR reads a second variable as the symbols, which here follow the colours.
  if (length(habillage) == 2 && active != 2) {
    warn_idle("habillage[2]", "a map, whose symbols follow its colours")
    habillage <- utils::type.convert(habillage[1], as.is = TRUE)
  }
  if (length(habillage) > 1) {
    return(colouring_by_name(fit, habillage) %||% colouring_in_order(fit, habillage, active, extra))
  }
  word <- if (is.null(habillage)) "none" else as.character(habillage)[1]
  if (word %in% c("cos2", "contrib")) {
    return(list(by = word, extra_by = word, measure = word))
  }
  if (word %in% c("none", words)) {
    return(list(word = word))
  }
  if (is.null(data)) {
    fail("argument", c(
      "{.arg habillage} cannot name a variable, as this fit keeps none row by row.",
      i = "Use one of {some(c(words, 'cos2', 'contrib'))}."
    ))
  }
  column <- select_given(habillage, names(data), given_columns(fit, names(data)), "variable")
  if (length(column) != 1) fail_argument("habillage", "one variable that the fit kept", habillage)
  name <- names(data)[column]
  c(split_colouring(data[[column]], extra, name), variable = name)
}

# For `values` whose names are those of the rows; otherwise NULL.
colouring_by_name <- function(fit, values) {
  if (!is.atomic(values) || is.null(names(values))) {
    return(NULL)
  }
  names_of <- function(set) rownames(fit_block(fit, set)$coord)
  active <- names_of(if (has_counts(fit)) "row" else "ind")
  at <- places_by_name(values, active, "`habillage`")
  if (is.null(at)) {
    return(NULL)
  }
  if (anyNA(at)) {
    fail("argument", "{.arg habillage} has no value for the row named {some(active[is.na(at)])}.")
  }
  extra <- match(names_of("ind.sup"), names(values))
  if (all(is.na(extra))) extra <- NULL
  split_colouring(unname(values[c(at, extra)]), length(at) + seq_along(extra), "Group")
}

# For `values` in the order of the `active` rows, or of these and the `extra` ones.
colouring_in_order <- function(fit, values, active, extra) {
  sizes <- active + c(0, length(extra))
  if (!length(values) %in% sizes) values <- on_kept_rows(values, fit, extra)
  if (!is.atomic(values) || !length(values) %in% sizes) {
    expected <- paste("a variable, or one value for each of", active, "rows")
    fail_argument("habillage", expected, values)
  }
  split_colouring(values, if (length(values) > active) extra, "Group")
}

# The word in `habillage` for a map without individuals, or NULL.
variable_colouring <- function(habillage, words = NULL, measures = c("cos2", "contrib")) {
  if (is_name(habillage) && habillage %in% c(words, measures)) {
    return(habillage)
  }
  if (!is.null(habillage) && !identical(habillage, "none")) {
    warn_idle("habillage", paste("this map, except as", some(c(words, measures))))
  }
  NULL
}

split_colouring <- function(values, extra, title) {
  if (!is.numeric(values)) values <- as.factor(values)
  if (nlevels(values) > 1000) {
    fail("too_large", "{.arg habillage} has {nlevels(values)} categories; a map can show 1,000.")
  }
  if (length(extra) == 0) {
    return(list(by = values, title = title))
  }
  list(by = values[-extra], extra_by = values[extra], title = title)
}

# TRUE joins the levels of every ordered factor; variable names join those variables' levels.
category_paths <- function(index, path) {
  if (is.null(path) || isFALSE(path)) {
    return(NULL)
  }
  # Missing answers, and the other codes that stand outside an ordered scale, are not on the way.
  ordered <- index$variable %in% index$variable[!is.na(index$rank)]
  step <- ifelse(ordered, index$rank, replace(index$place, is.na(index$level), NA))
  point <- which(!is.na(step) & if (isTRUE(path)) ordered else index$variable %in% path)
  point <- point[order(match(index$variable, index$variable)[point], step[point])]
  data.frame(point = point, line = index$variable[point])
}

# Each question gets its own colour if they share a scale of answers, or if their paths, which
# cross, could not be followed otherwise.
colour_questions <- function(fit, colouring, colours, path) {
  if (identical(colouring$word, "none") && is.null(unlist(colours)) && has_few_questions(fit)) {
    index <- category_index(fit)
    crossing <- length(unique(category_paths(index, path)$line)) > 2
    words <- category_wording(fit, index[index$role == "active", ])
    if (crossing || isTRUE(mean(words$shared & words$on_scale) > 0.5)) colouring$word <- "quali"
  }
  colouring
}

# No more than there are colours.
has_few_questions <- function(fit) length(unique(category_index(fit)$variable)) <= 11

# Names of variables stand for all their categories.
variables_to_points <- function(fit, select, layers) {
  index <- category_index(fit)
  # A category that bears its variable's name goes first.
  variables <- if (is.character(select)) intersect(select, setdiff(index$variable, index$name))
  if (length(variables) == 0) {
    return(select)
  }
  named <- c(setdiff(select, variables), index$name[index$variable %in% variables])
  c(intersect(named, flatten(lapply(layers, layer_names))), setdiff(named, index$name))
}

check_path <- function(path, fit) {
  if (is.null(path) || isTRUE(path) || isFALSE(path)) {
    return(path)
  }
  if (!is.character(path)) fail_argument("path", "TRUE, FALSE or variable names", path)
  variables <- unique(category_index(fit)$variable)
  variables[check_selection(path, variables, "categorical variable")]
}

# Where the palette stands for groups of individuals, other sets must not look like one of them.
in_neutral_colour <- function(layer) {
  if (!is.null(layer) && layer$colour == layer_roles[[layer$role]]$colour) {
    layer$colour <- "grey20"
    layer$shape <- if (startsWith(layer$role, "extra")) 6 else 8
  }
  layer
}
