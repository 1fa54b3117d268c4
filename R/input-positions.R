# Numbers that users give count the rows, columns and categories of the input as they gave it. Here
# they become positions among what was kept.

# The columns of a source as the user gave them: their `names`, which are `active`, which `ignored`
# and which `naming` the rows, and the `columns` themselves if all their rows are at hand. Counts
# add the `levels` that they found.
given_by_plan <- function(plan, profile) {
  list(
    names = plan$names, active = !plan$supplementary,
    ignored = which(plan$role %in% c("unread", "technical")),
    naming = plan$role %in% c("labels", "identifier"), columns = profile$columns,
    levels = if (!profile$complete || is.null(profile$columns)) profile$margins$levels,
    complete = profile$complete
  )
}

# For each active category of the input, in FactoMineR's order, its place among those of `data`: 0
# if it was left out, and NA if its column was taken for labels or an identifier. NULL if these
# places are just 1, 2, 3 and so on. With `sorted`, a missing answer sorts all levels, as in an MCA.
given_categories <- function(data, sorted = TRUE) {
  given <- data$given
  names <- given$names
  active <- names(data$levels)[data$active[data$is_factor]]
  kept <- names %in% data$names
  counted <- given$active & !seq_along(names) %in% given$ignored
  counted[kept] <- counted[kept] & names[kept] %in% names(data$levels)
  if (!sorted && !is.null(given$columns)) {
    counted[!kept] <- counted[!kept] & !vapply(given$columns[!kept], is.numeric, NA)
  }
  regular <- is.null(data$input_rows) && length(data$extra) == 0
  if (regular && !any(data$untidy) && sum(counted) == length(active)) {
    return(NULL)
  }
  listed <- !given$naming & (counted | names %in% names(data$levels))
  levels <- given_levels(data, names[listed], regular)
  if (sorted) levels <- in_mca_order(levels, counted[listed], data$ventilated)
  first <- cumsum(lengths(data$levels[active])) - lengths(data$levels[active])
  places <- lapply(which(counted), function(j) {
    if (given$naming[j]) {
      return(rep(NA, length(distinct_values(given$columns[j])[[1]])))
    }
    name <- names[j]
    labels <- read_labels(levels[[name]], is_as_is(data$log$exact, name))
    other <- !labels %in% data$levels[[name]]
    labels[other] <- respell(labels[other], data$replay$spellings[[name]])
    at <- if (name %in% active) first[[name]] + match(labels, data$levels[[name]]) else NA
    replace(rep_len(at, length(labels)), is.na(at), 0)
  })
  # Beyond an identifier of which only the first rows are known, numbers cannot be followed.
  unknown <- cumsum(given$naming[counted] & !given$complete) > 0
  as.integer(c(flatten(places[!unknown]), rep(NA, sum(lengths(places[unknown])))))
}

# The same for the active columns of a table of counts.
given_counts <- function(input, table) {
  if (identical(input$given, input$position[table$columns])) {
    return(NULL)
  }
  places <- match(input$given, input$position[table$columns], 0L)
  if (!all(places > 0)) replace(places, input$given %in% naming_columns(input$plan), NA)
}

# The levels that factor() would find in use, with NA last. Those of a tidy column are known.
given_levels <- function(data, names, regular) {
  known <- data$given$levels %||%
    data$levels[data$names[data$is_factor & !data$untidy & regular & data$missing == "level"]]
  levels <- stats::setNames(vector("list", length(names)), names)
  levels[intersect(names, names(known))] <- known[intersect(names, names(known))]
  unknown <- setdiff(names, names(known))
  levels[unknown] <- lapply(distinct_values(data$given$columns[unknown]), function(values) {
    x <- as_categories(values, as.is = TRUE)
    c(levels(x)[tabulate(x, nlevels(x)) > 0], if (anyNA(x) && data$missing == "level") NA)
  })
  levels
}

# `ventilated` lists by variable the levels that were dissolved, which sorts the others.
in_mca_order <- function(levels, active, ventilated) {
  labels <- stored_labels(levels)
  sort_all <- anyNA(levels[active], recursive = TRUE)
  Map(function(levels, labels, name) {
    if (sort_all || name %in% names(ventilated)) levels <- levels[order(labels)]
    levels[!clean_labels(levels) %in% ventilated[[name]]]
  }, levels, labels, names(levels))
}

# Like check_selection(), for items of which `places` gives each one's position among `names`. An
# item that was left out is passed over. Without `places` none was.
select_given <- function(x, names, places, what, arg = deparse(substitute(x)),
                         size = length(names)) {
  by_number <- is.numeric(x) || (is.logical(x) && length(x) == length(places))
  if (is.null(places) || !by_number) {
    return(check_selection(x, names, what, size, arg))
  }
  found <- places[check_selection(x, NULL, what, length(places), arg)]
  if (anyNA(found)) {
    fail("selection", c(
      "{.arg {arg}} asks for a {what} of a column that was taken for labels or an identifier.",
      i = "Numbers count through the input as it was given. Give names instead."
    ))
  }
  sort(unique(found[found > 0]))
}

# The `places` of the input's rows among those that a fit kept, the kept rows at `extra` counting on
# neither side. NULL if it kept all.
given_rows <- function(fit, extra = NULL) {
  input <- fit_input(fit)
  if (is.null(input$rows)) {
    return(NULL)
  }
  counted <- setdiff(seq_len(input$size), input$rows[extra])
  match(counted, setdiff(input$rows, input$rows[extra]), nomatch = 0L)
}

given_active_rows <- function(fit) given_rows(fit, supplementary_rows(fit))

# Positions among the rows that the fit kept.
supplementary_rows <- function(fit) fit$call[["ind.sup"]] %||% fit$call[["row.sup"]]

# The `places` among `names` of all the columns that a fit was given.
given_columns <- function(fit, names) {
  columns <- fit_input(fit)$columns
  if (!is.null(columns) && all(names %in% columns)) match(columns, names, 0L)
}

# The same for its active variables, which are `names` and those that were left out.
given_variables <- function(fit, names) {
  input <- fit_input(fit)
  gone <- noted(input, c(
    "row_labels", "identifier", "idle_identifier", "total_column", "empty_column", "constant",
    "shapes"
  ))
  columns <- input$columns[input$columns %in% c(names, gone)]
  if (identical(intersect(columns, names), names)) match(columns, names, 0L)
}

# The same for the active categories, or a table's columns, without those that were `excluded`.
given_included <- function(fit, excluded = NULL) {
  places <- fit_input(fit)$categories
  if (length(excluded) == 0 || is.null(places)) {
    return(places)
  }
  places <- places[!places %in% excluded]
  places - findInterval(places, sort(excluded))
}

# `x` has one value per row that the fit was given, or per active row; this keeps those of its
# active rows. Any other length is left for the caller to refuse.
on_active_rows <- function(x, fit) {
  input <- fit_input(fit)
  if (identical(length(x), input$size)) {
    kept <- input$rows %||% seq_along(x)
    return(x[setdiff(kept, kept[supplementary_rows(fit)])])
  }
  places <- given_active_rows(fit)
  if (!is.null(places) && length(x) == length(places)) x[places > 0] else x
}

# The same, but with the supplementary rows too if `x` has them and they are wanted as `extra`.
on_kept_rows <- function(x, fit, extra) {
  input <- fit_input(fit)
  whole <- length(extra) > 0 && identical(length(x), input$size)
  if (whole) x[input$rows %||% TRUE] else on_active_rows(x, fit)
}

# The same for one value per active column of the input to `data`, with or without its row labels.
on_active_columns <- function(x, data) {
  given <- setdiff(which(data$given$active), data$given$ignored)
  if (length(x) != length(given)) {
    given <- setdiff(given, match(data$label_column, data$given$names))
  }
  if (length(x) == length(given)) x[given %in% data$position[data$active]] else x
}
