# Where a fit with axes keeps its results. Print, plots and reports ask here, and get the fit's own
# matrices rather than long frames, as a block may have a million rows.

# The titles of the sets of points that a fit has, in reading order and named by their fields.
fit_blocks <- function(fit) vapply(point_sets(fit), function(field) set_of(fit, field)$title, "")

# A list of `coord` and other measures, each with a row for each point; NULL if the fit has none.
fit_block <- function(fit, name) fit[[name]]

# Where the input's rows, categories or variables lie in a block, if not all in their own places.
block_places <- function(fit, name) {
  if (name %in% c("ind", "row")) {
    given_active_rows(fit)
  } else if (name == "col") {
    given_included(fit)
  } else if (name == category_set(fit)) {
    given_included(fit, which(category_index(fit)$role == "excluded"))
  } else if (name == "var" && name %in% point_sets(fit, "number")) {
    given_variables(fit, rownames(fit$var$coord))
  }
}

# The `most` points of a block that matter most to its first `ncp` axes, axis by axis: each axis in
# turn takes the best that is left. All of them, in their own order, if there are no more.
main_points <- function(block, most, ncp) {
  count <- nrow(block$coord)
  if (count <= most) {
    return(seq_len(count))
  }
  measure <- block[["contrib"]] %||% abs(block[["v.test"]] %||% block[["cos2"]] %||% block$coord)
  measure <- as.matrix(measure)
  best <- vapply(seq_len(min(ncp, ncol(measure))), function(axis) {
    found <- if (most <= 100) core_greatest_rows(measure, axis, most)
    if (length(found) < most) found <- order(-axis_column(measure, axis))[seq_len(most)]
    found
  }, integer(most))
  turns <- t(matrix(best, most))
  chosen <- utils::head(which(!duplicated(c(turns))), most)
  turns[chosen[order(row(turns)[chosen])]]
}

block_size <- function(fit, name) NROW(fit_block(fit, name)$coord)

has_block <- function(fit, name) block_size(fit, name) > 0

# A row for each axis: its eigenvalue, percentage and cumulative percentage, then any further rates.
fit_eigenvalues <- function(fit) as.matrix(fit$eig)

# Only the principal axes of the MCA of a whole cloud have adjusted rates.
adjusted_rates <- function(fit) {
  if (class(fit)[1] == "correspond_mca") adjusted_inertia(fit)
}

# The blocks that hold categories or variables. Both sides of a table count as categories.
variable_blocks <- function(fit, role = NULL) {
  point_sets(fit, c("row", "column", "category", "number", "count"), role)
}

block_identity <- function(fit, name) {
  list(name = rownames(fit[[name]]$coord), role = set_of(fit, name)$role)
}

# The `variable` and `category` of each row of a block, and whether it `is_category`.
block_items <- function(fit, name) {
  labels <- rownames(fit[[name]]$coord)
  set <- set_of(fit, name)
  if (set$kind %in% c("row", "column")) {
    return(list(variable = set$kind, category = labels, is_category = TRUE))
  }
  index <- category_index(fit)
  index <- index[index$role == set$role, ]
  at <- if (identical(index$name, labels)) seq_along(labels) else match(labels, index$name)
  if (set$kind != "category") at[] <- NA
  list(
    variable = ifelse(is.na(at), labels, index$variable[at]), category = index$level[at],
    is_category = !is.na(at)
  )
}

# The rows of category_index() for the points of a block of categories.
block_categories <- function(fit, name) category_index(fit)[category_places(fit, name), ]

# The blocks whose contributions make the axes. Those of mixed data add up to 100 only together.
contributing_blocks <- function(fit) {
  fields <- variable_blocks(fit, "active")
  if (has_counts(fit) || "var" %in% fields) {
    return(unclass(fit)[intersect(c("row", "col", "var"), fields)])
  }
  list(var = joined_blocks(fit, fields, c("coord", "contrib")))
}

# These `fields` of those of the blocks that the fit has, one under another; NULL if it has none.
joined_blocks <- function(fit, names, fields) {
  blocks <- unname(unclass(fit)[intersect(names, names(fit))])
  joined <- lapply(stats::setNames(nm = fields), function(field) {
    parts <- lapply(blocks, `[[`, field)
    if (all(lengths(parts) > 0)) do.call(rbind, parts)
  })
  if (length(blocks) > 0) without_empty(joined)
}

# The supplementary "quali" or "quanti" variables, whether or not they belong to a group.
extra_block <- function(fit, kind) {
  fields <- point_sets(fit, c(quali = "category", quanti = "number")[[kind]], "supplementary")
  if (length(fields) == 1) {
    return(fit[[fields]])
  }
  joined_blocks(fit, fields, c("coord", "cos2", "cor", "v.test"))
}

# The supplementary points that a block of groups or variables holds beside its own.
extras_within <- function(block) list(coord = block[["coord.sup"]], cos2 = block[["cos2.sup"]])

# The active numeric variables as `var`, and the others as `quanti.sup`.
number_blocks <- function(fit, correlations) {
  active <- point_sets(fit, "number", "active")[1]
  blocks <- list(var = fit[[active]], quanti.sup = extra_block(fit, "quanti"))
  lapply(blocks, function(block) {
    if (correlations && !is.null(block[["cor"]])) block$coord <- block$cor
    block
  })
}

is_standardised <- function(fit) identical(set_of(fit, "var")$placed, "correlation")

# What can colour the `count` active rows: the `data` kept row by row, or NULL, in which the rows at
# `extra` are supplementary.
row_variables <- function(fit) {
  data <- if (is.data.frame(fit_data(fit))) fit_data(fit)
  if (!has_counts(fit)) {
    return(list(data = data, count = block_size(fit, "ind"), extra = supplementary_rows(fit)))
  }
  # A CA keeps its supplementary variables in the whole input, which may have more rows.
  count <- block_size(fit, "row")
  if (!is.null(data) && nrow(data) != count) {
    data <- data[match(rownames(fit[["row"]]$coord), rownames(data)), , drop = FALSE]
  }
  list(data = data, count = count)
}

active_numbers <- function(fit) fit$model$blueprint$numbers

# The table of a CA, and NULL for other fits.
active_table <- function(fit) if (inherits(fit, "CA")) fit_table(fit)$counts

# The `mass` and the `standard` coordinates of a CA's active points on the `side` "row" or "col".
table_side <- function(fit, side) {
  list(
    mass = unname(fit_table(fit)[[side]]),
    standard = fit$svd[[if (side == "row") "U" else "V"]]
  )
}

weighted_table <- function(fit) fit_table(fit)$counts * fit_table(fit)$weights

# The p-values of the variables that supplement() added, on the first `ncp` axes, or NULL.
test_table <- function(fit, ncp) {
  tests <- fit[["tests"]]
  if (is.null(tests)) {
    return(NULL)
  }
  axes <- unique(tests$axis)
  p <- matrix(tests$p.value, ncol = length(axes), byrow = TRUE)
  p <- with_names(p, tests$variable[tests$axis == axes[1]], axis_names(length(axes), "."))
  p[, seq_len(min(ncp, ncol(p))), drop = FALSE]
}

# What the weights given to a result stand for.
stated_weighting <- function(fit) attr(fit, "weighting") %||% fit_input(fit)$weighting

# The sets of axes of equal inertia that hold a kept axis. Null axes have no direction to speak of.
tied_axes <- function(fit) {
  if (is.null(fit_method(fit)) || is.null(fit[["svd"]]) || is_rotated(fit)) {
    return(NULL)
  }
  values <- fit_eigenvalues(fit)[, 1]
  values <- values[values > 1e-12 * values[1]]
  sets <- split(seq_along(values), cumsum(abs(diff(c(Inf, values))) > 1e-9 * values))
  unname(Filter(function(axes) length(axes) > 1 && axes[1] <= axis_count(fit), sets))
}

# The method's views that this fit can show: for `use = "graph"` the arguments of each to plot(),
# and for a "report" the views themselves.
fit_views <- function(fit, use, axes = c(1, 2)) {
  sets <- point_sets(fit)
  can_show <- function(view) {
    demands <- if (is.list(view$needs)) view$needs else without_empty(list(view$needs))
    all(vapply(demands, function(fields) any(fields %in% sets), NA)) && !any(view$lacks %in% sets)
  }
  lapply(Filter(can_show, fit_method(fit)$views[[use]]), function(view) {
    if (identical(view$arguments[["partial"]], contested_partial)) {
      view$arguments$partial <- most_contested_rows(fit, axes[1])
    }
    if (use == "graph") view$arguments else view
  })
}
