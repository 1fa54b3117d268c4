# Where a fit with axes keeps its results. Print, plots and reports ask here, and get the fit's own
# matrices rather than long frames, as a block may have a million rows.

has_axes <- function(x) is.list(x) && !is.null(x[["eig"]])

# The blocks of results that a fit has, in reading order, with their titles.
fit_blocks <- function(fit) {
  titles <- c(
    row = "Rows", row.sup = "Supplementary rows", col = "Columns",
    col.sup = "Supplementary columns", ind = "Individuals", ind.sup = "Supplementary individuals",
    var = if (inherits(fit, c("PCA", "FAMD", "PRINCALS"))) "Variables" else "Categories",
    excl = "Excluded categories", quanti.var = "Numeric variables", quali.var = "Categories",
    quali.sup = "Supplementary categories", quanti.sup = "Supplementary numeric variables"
  )
  titles[names(titles) %in% names(fit)]
}

axis_count <- function(fit) {
  max(vapply(names(fit_blocks(fit)), function(name) NCOL(fit[[name]][["coord"]]), 0))
}

# One column, without touching the row names, which may be a million and not yet made.
axis_column <- function(x, axis) x[seq.int((axis - 1) * NROW(x) + 1, length.out = NROW(x))]

# The blocks that hold categories or variables. FAMD's `var` only sums up two of the others.
variable_blocks <- function(fit) {
  setdiff(names(fit_blocks(fit)), c("ind", "ind.sup", if (inherits(fit, "FAMD")) "var"))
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
  holds_variables <- startsWith(name, "quanti") ||
    (name == "var" && fit_blocks(fit)[["var"]] == "Variables")
  at <- if (identical(index$name, labels)) seq_along(labels) else match(labels, index$name)
  if (holds_variables) at[] <- NA
  list(
    variable = ifelse(is.na(at), labels, index$variable[at]), category = index$level[at],
    is_category = !is.na(at)
  )
}

# The rows of category_index() for the rows of a block.
block_categories <- function(fit, block, role) {
  index <- category_index(fit)
  index <- index[index$role %in% role, ]
  index[match(make.unique(rownames(block$coord)), make.unique(index$name)), ]
}

weighted_table <- function(fit) fit$call[["X"]] * (fit$call[["row.w"]] %||% 1)

# An MCA's map multiplies categories by the root of the eigenvalue to reach their mean points.
with_mean_points <- function(fit) {
  shrunk <- function(means) scale_columns(means, reciprocal(fit$svd$vs[seq_len(ncol(means))]))
  fit$var$coord <- shrunk(fit$model$means[fit$model$scale > 0, , drop = FALSE])
  if (inherits(fit, "JCA") && !is.null(fit[["quali.sup"]])) {
    fit$quali.sup$coord <- shrunk(fit$quali.sup$coord)
  }
  fit
}
