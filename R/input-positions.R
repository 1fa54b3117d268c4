# Numbers that users give count the rows, columns and categories of the input as they gave it. Here
# they become positions among what was kept.

# For each active category of the input, in FactoMineR's order, its place among those of `data`: 0
# if it was left out, and NA if its column was taken for labels or an identifier. NULL if these
# places are just 1, 2, 3 and so on. With `sorted`, a missing answer sorts all levels, as in an MCA.
given_categories <- function(data, sorted = TRUE) {
  given <- data$given
  names <- names(given$columns)
  active <- names(data$levels)[data$active[data$is_factor]]
  kept <- names %in% names(data$columns)
  counted <- given$active & !seq_along(names) %in% given$ignored
  counted[kept] <- counted[kept] & data$is_factor
  if (!sorted) counted[!kept] <- counted[!kept] & !vapply(given$columns[!kept], is.numeric, NA)
  regular <- is.null(data$input_rows) && length(data$extra) == 0
  if (regular && !any(data$untidy) && sum(counted) == length(active)) {
    return(NULL)
  }
  naming <- names %in% c(data$label_column, noted(data$log, c("identifier", "idle_identifier")))
  listed <- !naming & (counted | names %in% names(data$levels))
  levels <- given_levels(data, names[listed], regular)
  if (sorted) levels <- in_mca_order(levels, counted[listed], data$ventilated)
  first <- cumsum(lengths(data$levels[active])) - lengths(data$levels[active])
  places <- lapply(which(counted), function(j) {
    if (naming[j]) {
      return(rep(NA, length(distinct_values(given$columns[j])[[1]])))
    }
    name <- names[j]
    labels <- read_labels(levels[[name]], data$log$exact_labels %||% data$log$as.is)
    at <- if (name %in% active) first[[name]] + match(labels, data$levels[[name]]) else NA
    replace(rep_len(at, length(labels)), is.na(at), 0)
  })
  as.integer(flatten(places))
}

# The same for the active columns of a table of counts.
given_counts <- function(input, table) {
  places <- match(input$given, input$position[table$columns], 0L)
  naming <- c(input$label_column, noted(input$log, c("identifier", "time_column")))
  if (!all(places > 0)) replace(places, input$names[input$given] %in% naming, NA)
}

noted <- function(log, kinds) log$notes$where[log$notes$kind %in% kinds]

# The levels that factor() would find in use, with NA last. Those of a tidy column are known.
given_levels <- function(data, names, regular) {
  if (!is.null(data$given$levels)) {
    return(data$given$levels[names])
  }
  known <- names(data$columns)[!data$untidy & regular & data$missing == "level"]
  levels <- stats::setNames(vector("list", length(names)), names)
  levels[intersect(names, known)] <- data$levels[intersect(names, known)]
  unknown <- setdiff(names, known)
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

# The `places` of the `count` rows that a fit kept, for all the input's rows but those that are at
# `extra` among them. NULL if it kept all.
given_rows <- function(fit, extra = NULL) {
  input <- fit_input(fit)
  if (is.null(input$rows)) {
    return(NULL)
  }
  counted <- setdiff(seq_len(input$size), input$rows[extra])
  match(counted, setdiff(input$rows, input$rows[extra]), nomatch = 0L)
}

given_active_rows <- function(fit) given_rows(fit, fit$call[["ind.sup"]] %||% fit$call[["row.sup"]])

# The `places` among `names` of the columns that a fit was given, but for those in `apart`.
given_columns <- function(fit, names, apart = NULL) {
  columns <- fit_input(fit)$columns
  if (all(names %in% columns) && !is.null(columns)) match(setdiff(columns, apart), names, 0L)
}

# `x` has one value per row that the fit was given, or per active row; this keeps those of its
# active rows. Any other length is left for the caller to refuse.
on_active_rows <- function(x, fit) {
  input <- fit_input(fit)
  extra <- fit$call[["ind.sup"]] %||% fit$call[["row.sup"]]
  kept <- input$rows %||% seq_len(input$size %||% 0)
  if (length(kept) > 0 && length(x) == input$size) {
    return(x[setdiff(kept, kept[extra])])
  }
  places <- given_active_rows(fit)
  if (!is.null(places) && length(x) == length(places)) x[places > 0] else x
}

# The same for one value per active column of the input to `data`, with or without its row labels.
on_active_columns <- function(x, data) {
  given <- setdiff(which(data$given$active), data$given$ignored)
  if (length(x) != length(given)) given <- setdiff(given, match(data$label_column, data$log$columns))
  if (length(x) == length(given)) x[given %in% data$position[data$active]] else x
}
