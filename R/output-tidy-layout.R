# Where a fit with axes keeps its results. Print, plots and reports ask here, and get the fit's own
# matrices rather than long frames, as a block may have a million rows.

# The blocks of results that a fit has, in reading order, with their titles.
fit_blocks <- function(fit) {
  titles <- c(
    group = "Groups", row = "Rows", row.sup = "Supplementary rows", col = "Columns",
    col.sup = "Supplementary columns", ind = "Individuals", ind.sup = "Supplementary individuals",
    var = if (category_set(fit) == "var") "Categories" else "Variables",
    excl = "Excluded categories", quanti.var = "Numeric variables", quali.var = "Categories",
    freq = "Columns of counts", quanti.var.sup = "Numeric variables of supplementary groups",
    quali.var.sup = "Categories of supplementary groups",
    freq.sup = "Columns of counts of supplementary groups",
    quali.sup = "Supplementary categories", quanti.sup = "Supplementary numeric variables",
    partial.axes = "Axes of the separate analyses"
  )
  titles[names(titles) %in% names(fit)]
}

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
  } else if (name == "var" && !inherits(fit, "FAMD")) {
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

# The fits that keep their numbers in `quanti.var` and their categories in `quali.var`.
mixed_layouts <- c("FAMD", "MFA", "spatial_axes")

# The name of the block of active categories.
category_set <- function(fit) {
  layout <- c(class(fit), if (inherits(fit, "bootstrap_axes")) fit$call$method)
  if (any(layout %in% c("PCA", "PRINCALS", mixed_layouts))) "quali.var" else "var"
}

# A row for each axis: its eigenvalue, percentage and cumulative percentage, then any further rates.
fit_eigenvalues <- function(fit) as.matrix(fit$eig)

# Only the MCA of a whole cloud has adjusted rates.
adjusted_rates <- function(fit) {
  if (inherits(fit, "correspond_mca") && !inherits(fit, "correspond_csa")) adjusted_inertia(fit)
}

axis_count <- function(fit) {
  max(vapply(names(fit_blocks(fit)), function(name) NCOL(fit[[name]][["coord"]]), 0))
}

# The blocks that hold categories or variables. FAMD's `var` only sums up two of the others.
variable_blocks <- function(fit) {
  others <- c("ind", "ind.sup", "group", "partial.axes", if (inherits(fit, "FAMD")) "var")
  setdiff(names(fit_blocks(fit)), others)
}

block_identity <- function(fit, name) {
  role <- if (endsWith(name, ".sup")) "supplementary" else "active"
  if (name == "excl") role <- "excluded"
  list(name = rownames(fit[[name]]$coord), role = role)
}

# The `variable` and `category` of each row of a block, and whether it `is_category`.
block_items <- function(fit, name) {
  labels <- rownames(fit[[name]]$coord)
  side <- c(row = "row", row.sup = "row", col = "column", col.sup = "column")[name]
  if (!is.na(side)) {
    return(list(variable = unname(side), category = labels, is_category = TRUE))
  }
  index <- category_index(fit)
  index <- index[index$role == block_identity(fit, name)$role, ]
  holds_variables <- grepl("^(quanti|freq)", name) || (name == "var" && category_set(fit) != "var")
  at <- if (identical(index$name, labels)) seq_along(labels) else match(labels, index$name)
  if (holds_variables) at[] <- NA
  list(
    variable = ifelse(is.na(at), labels, index$variable[at]), category = index$level[at],
    is_category = !is.na(at)
  )
}

# The rows of category_index() for the points of a block of categories.
block_categories <- function(fit, name) category_index(fit)[category_places(fit, name), ]

category_places <- function(fit, name) {
  index <- category_index(fit)
  own <- which(index$role == block_identity(fit, name)$role)
  own[match(make.unique(rownames(fit[[name]]$coord)), make.unique(index$name[own]))]
}

# The blocks whose contributions make the axes. Those of mixed data add up to 100 only together.
contributing_blocks <- function(fit) {
  if (!inherits(fit, mixed_layouts) || has_counts(fit)) {
    return(unclass(fit)[intersect(c("row", "col", "var"), names(fit))])
  }
  list(var = joined_blocks(fit, c("quanti.var", "quali.var", "freq"), c("coord", "contrib")))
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
  if (!inherits(fit, "MFA")) {
    return(fit[[paste0(kind, ".sup")]])
  }
  joined_blocks(fit, paste0(kind, c(".var.sup", ".sup")), c("coord", "cos2", "cor", "v.test"))
}

# The supplementary points that a block of groups or variables holds beside its own.
extras_within <- function(block) list(coord = block[["coord.sup"]], cos2 = block[["cos2.sup"]])

# The active numeric variables as `var`, and the others as `quanti.sup`.
number_blocks <- function(fit, correlations) {
  active <- if (inherits(fit, mixed_layouts)) "quanti.var" else "var"
  blocks <- list(var = fit[[active]], quanti.sup = extra_block(fit, "quanti"))
  if (!correlations || !inherits(fit, c("PCA", "MFA"))) {
    return(blocks)
  }
  lapply(blocks, function(block) replace(block, "coord", list(block$cor)))
}

# A row for each group of an MFA: its `name`, `type`, number of `variables` and `role`.
column_groups <- function(fit) {
  coding <- fit$model$coding
  data.frame(
    name = fit$call$name.group, type = coding$type[match(seq_along(fit$call$group), coding$group)],
    variables = as.integer(fit$call$group),
    role = ifelse(seq_along(fit$call$group) %in% fit$call$num.group.sup, "supplementary", "active")
  )
}

# The group of each of these `variables`, as a factor; NULL if the fit has no groups.
variable_groups <- function(fit, variables) {
  names <- if (inherits(fit, "MFA")) fit$call$name.group
  if (!is.null(names)) {
    group <- rep(seq_along(names), fit$call$group)
    new_factor(group[match(variables, names(fit$call$X))], names)
  }
}

# The `group` and the separate `axis` of each row of an MFA's partial axes.
separate_axes <- function(fit) {
  counts <- vapply(fit$separate.analyses, axis_count, 0)
  list(group = new_factor(rep(seq_along(counts), counts), names(counts)), axis = sequence(counts))
}

is_standardised <- function(fit) isTRUE(fit$call[["scale.unit"]])

# What can colour the `count` active rows: the `data` kept row by row, or NULL, in which the rows at
# `extra` are supplementary.
row_variables <- function(fit) {
  if (!has_counts(fit)) {
    return(list(
      data = fit$call[["X"]], count = block_size(fit, "ind"), extra = fit$call[["ind.sup"]]
    ))
  }
  # A CA keeps its supplementary variables in the whole input, which may have more rows.
  data <- if (is.data.frame(fit$call[["Xtot"]])) fit$call$Xtot
  count <- block_size(fit, "row")
  if (!is.null(data) && nrow(data) != count) {
    data <- data[match(rownames(fit[["row"]]$coord), rownames(data)), , drop = FALSE]
  }
  list(data = data, count = count)
}

active_numbers <- function(fit) fit$model$blueprint$numbers

# The table of a CA, and NULL for other fits.
active_table <- function(fit) if (inherits(fit, "CA")) fit$call[["X"]]

# The `mass` and the `standard` coordinates of a CA's active points on the `side` "row" or "col".
table_side <- function(fit, side) {
  list(
    mass = unname(fit$call[[paste0("marge.", side)]]),
    standard = fit$svd[[if (side == "row") "U" else "V"]]
  )
}

# What takes an MCA's categories to the mean points of their individuals, on each of `axes`. Burt's
# eigenvalues are squares, and its coordinates are mean points already.
mean_point_scale <- function(fit, axes) {
  fit$svd$vs[axes]^2 / sqrt(pmax(unname(fit$eig[axes, 1]), .Machine$double.xmin))
}

weighted_table <- function(fit) fit$call[["X"]] * (fit$call[["row.w"]] %||% 1)

# The counts of the rows or columns `at`, one line each, adding up to its effective sample size.
profile_counts <- function(fit, set, at) {
  lines <- function(x) {
    if (set == "row") as.matrix(x[at, , drop = FALSE]) else t(as.matrix(x[, at, drop = FALSE]))
  }
  counts <- lines(weighted_table(fit))
  if (!is_sampled(stated_weighting(fit))) {
    return(counts)
  }
  counts * rowSums(counts) / rowSums(lines(weighted_table(fit) * fit$call$row.w))
}

# A joint or class-specific fit whose categories mean_point_scale() takes to their mean points.
with_mean_points <- function(fit) {
  shrunk <- function(means) scale_columns(means, reciprocal(fit$svd$vs[seq_len(ncol(means))]))
  fit$var$coord <- shrunk(fit$model$means[fit$model$scale > 0, , drop = FALSE])
  if (inherits(fit, "JCA") && !is.null(fit[["quali.sup"]])) {
    fit$quali.sup$coord <- shrunk(fit$quali.sup$coord)
  }
  fit
}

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

# The sizes and settings that a heading quotes. Each method has only some of them.
fit_sizes <- function(fit) {
  model <- fit$model
  list(
    rows = model[["rows"]], total = fit$call[["N"]], questions = model[["questions"]],
    categories = length(model[["scale"]]), excluded = length(fit$call[["excl"]]),
    factors = length(model$blueprint$levels), as_burt = model[["as_burt"]]
  )
}

# What the weights given to a result stand for.
stated_weighting <- function(fit) attr(fit, "weighting") %||% fit_input(fit)$weighting

# The sets of axes of equal inertia that hold a kept axis. Null axes have no direction to speak of.
tied_axes <- function(fit) {
  if (!has_axes(fit) || is.null(fit[["svd"]])) {
    return(NULL)
  }
  values <- fit_eigenvalues(fit)[, 1]
  values <- values[values > 1e-12 * values[1]]
  sets <- split(seq_along(values), cumsum(abs(diff(c(Inf, values))) > 1e-9 * values))
  unname(Filter(function(axes) length(axes) > 1 && axes[1] <= fit$call$ncp, sets))
}
