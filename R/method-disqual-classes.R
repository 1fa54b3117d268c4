# The classes of DISQUAL()'s numeric predictors.

# Supervised classes are made by joining neighbours among this many.
fine_class_count <- 20

# The new_classes() of each predictor that is a measurement, always open at both ends. NULL marks
# codes, which are neither cut nor left to the encoder; those named in `ordered` are cut. If the
# caller can `supervise`, the classes that it is to join have the attribute `supervised`.
choose_classes <- function(frame, design, breaks, weights, ordered = NULL, special = NULL,
                           supervise = FALSE) {
  log <- frame$log
  columns <- frame$columns[-1]
  as.is <- stats::setNames(is_as_is(log$exact, names(columns)), names(columns))
  numeric <- names(columns)[!column_kinds(columns, "either", as.is) %in% categorical_kinds]
  request <- read_breaks(breaks, columns[numeric], log)
  special <- special_by_column(special, numeric, log$exact)
  others <- setdiff(numeric, names(request$given))
  kinds <- column_kinds(
    columns[others], "classes", as.is[others], size = sum(weights %||% frame$size)
  )
  coded <- others[kinds %in% categorical_kinds]
  note(log, "codes", coded)
  steps <- lapply(stats::setNames(nm = coded), function(name) {
    if (name %in% ordered) value_classes(columns[[name]], name, weights, special[[name]])
  })
  crossed <- flatten(design$terms[lengths(design$terms) > 1])
  # These are left to the encoder, which notes them.
  serial <- Filter(function(name) {
    !as.is[[name]] && judge_serial(first_profiled(columns[[name]]), name) == "serial"
  }, setdiff(others, c(design$named, crossed)))

  cut <- stats::setNames(nm = setdiff(numeric, c(coded, serial)))
  breaks <- lapply(cut, function(name) request$given[[name]] %||% request$default)
  asked <- vapply(breaks, is.character, NA)
  supervised <- asked & supervise & !cut %in% crossed
  breaks[asked] <- ifelse(supervised[asked], fine_class_count, 5)
  classes <- lapply(cut, function(name) {
    x <- columns[[name]]
    plan_classes(x, name, breaks[[name]], weights = weights, special = special[[name]])
  })
  note_classes(log, classes, breaks, special[cut])
  classes <- lapply(classes, open_classes)
  classes[supervised] <- lapply(classes[supervised], structure, supervised = TRUE)
  c(classes, steps)
}

# The breaks that are `given` for some of the numeric `columns`, and the `default` of the others.
read_breaks <- function(breaks, columns, log) {
  breaks <- listed_breaks(breaks, names(columns))
  if (!is.list(breaks)) breaks <- list(breaks)
  for (word in Filter(is.character, breaks)) check_choice(word, "supervised", "breaks")
  unnamed <- which(!nzchar(rlang::names2(breaks)))
  if (length(unnamed) > 1) fail_argument("breaks", "named by column", breaks)
  default <- if (length(unnamed) == 1) breaks[[unnamed]] else 5
  if (!is.character(default)) check_count(default, min = 2, arg = "breaks")
  given <- check_by_column(breaks[!seq_along(breaks) %in% unnamed], names(columns), "breaks")
  list(given = read_cut_points(given, columns, log, "data"), default = default)
}

# A class for each value of ordered codes, so that a new value joins the nearest.
value_classes <- function(x, name, weights, special) {
  if (is.object(x) || !is.numeric(x)) {
    return(NULL)
  }
  distribution <- value_distribution(as.double(x), weights)
  special <- if (is.null(special)) find_special(distribution) else check_special(special, x, name)
  values <- without(distribution$values, special)
  if (length(values) > 0) {
    limits <- c(-Inf, values[-1] - diff(values) / 2, Inf)
    structure(new_classes(limits, number_labels(values), special), by_value = TRUE)
  }
}

categorise <- function(frame, classes) {
  for (name in names(classes)) {
    x <- frame$columns[[name]]
    frame$columns[[name]] <- if (is.null(classes[[name]])) {
      code_columns(frame$columns[name], frame$log)$factors[[1]]
    } else if (is_text(x)) {
      classes_of_text(x, name, classes[[name]])
    } else {
      apply_classes(x, name, classes[[name]])
    }
  }
  frame
}

# Text may name the classes themselves. Codes that have a class each may also come back as text.
classes_of_text <- function(x, name, classes) {
  text <- as_categories(x)
  if (all(levels(text) %in% levels(classes))) {
    return(`attributes<-`(match(levels(text), levels(classes))[text], attributes(classes)))
  }
  if (!is.null(attr(classes, "by_value")) && all(is_plain_number(levels(text)))) {
    x <- as.numeric(levels(text))[text]
  }
  apply_classes(x, name, classes)
}

supervised_names <- function(input) {
  names(Filter(function(classes) !is.null(attr(classes, "supervised")), input$reader$classes))
}

# By variable, whether each category is a step of a scale. Missing answers and codes are not.
scale_steps <- function(input) {
  data <- input$data
  Map(function(levels, name) {
    !is.na(data$ranks[[name]]) & !is.na(levels) & !levels %in% input$free[[name]]
  }, data$levels, names(data$levels))
}

# The `input` with the supervised classes that share a cell joined. `cells` is a list by predictor.
with_joined_classes <- function(input, cells) {
  on_scale <- scale_steps(input)
  for (name in supervised_names(input)) {
    fine <- input$reader$classes[[name]]
    levels <- input$data$levels[[name]]
    steps <- on_scale[[name]]
    ends <- match(levels[steps], levels(fine))[c(diff(cells[[name]][steps]) != 0, FALSE)]
    breaks <- attr(fine, "breaks")[c(1, ends + 1, range_count(fine) + 1)]
    joined <- new_classes(breaks, special = attr(fine, "special"))
    input$reader$classes[[name]] <- joined
    input$data$levels[[name]] <- c(range_labels(joined), levels[!steps])
  }
  input
}
