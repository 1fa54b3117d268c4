# What a CA keeps of its input, and the supplementary variables that describe its rows.

as_stored_table <- function(x) {
  if (is_sparse(x)) x else new_data_frame(matrix_columns(x), nrow(x), rownames(x))
}

kept_rows <- function(table) in_order(table$rows, table$extra_rows$lines)

ca_call <- function(table, row_mass, column_mass, weights, included, ncp) {
  rows <- kept_rows(table)
  columns <- in_order(table$columns, table$extra_columns$lines)
  active <- as_stored_table(table$counts)
  all_active <- identical(dim(table$counts), c(length(rows), length(columns)))
  whole <- if (all_active) active else as_stored_table(sub_table(table$input$counts, rows, columns))
  optional <- list(
    row.sup = match(table$extra_rows$lines, rows),
    col.sup = match(table$extra_columns$lines, columns)
  )
  c(list(
    X = active, marge.col = stats::setNames(column_mass, colnames(table$counts)),
    marge.row = stats::setNames(row_mass, rownames(table$counts)), ncp = ncp, row.w = weights,
    excl = if (!all(included > 0)) which(included == 0), call = NA,
    Xtot = whole,
    N = sum(table$column_totals)
  ), Filter(length, optional))
}

add_ca_variables <- function(fit, table) {
  input <- table$input
  if (length(input$variables) == 0) {
    return(fit)
  }
  rows <- kept_rows(table)
  variables <- list(
    columns = take_rows(input$variables, rows), size = length(rows),
    row_names = rownames(fit$call$Xtot), input_rows = rows, log = table$log
  )
  data <- apply_levels(inspect_data(
    with_fit_weights(variables, fit),
    ind.sup = fit$call[["row.sup"]], quanti.sup = match(input$quanti.sup, input$apart),
    quali.sup = match(input$quali.sup, input$apart), keep_rows = TRUE, label_rows = FALSE,
    need_active = FALSE
  ))
  fit <- record_supplementary(add_supplementary(fit, data), data)
  if (is_sparse(table$counts)) {
    return(fit)
  }
  # The variables go back to their places among the counts.
  sorting <- order(match(names(fit$call$Xtot), input$names))
  fit$call$Xtot <- fit$call$Xtot[sorting]
  roles <- intersect(c("col.sup", "quanti.sup", "quali.sup"), names(fit$call))
  fit$call <- c(fit$call[setdiff(names(fit$call), roles)], lapply(fit$call[roles], match, sorting))
  fit
}

#' @export
supplementary_names.correspond_ca <- function(fit, levels, labels) {
  paste0(owners(levels), ".", flatten(levels))
}

# A category is the sum of its rows, placed as a supplementary row.
#' @export
category_block.correspond_ca <- function(fit, groups) {
  counts <- fit$call$X
  weights <- fit$call$row.w
  factors <- data_rows(groups$data, groups$chosen)$factors
  sums <- if (is_sparse(counts)) {
    members <- do.call(rbind, lapply(factors, function(x) {
      Matrix::sparseMatrix(
        as.integer(x), seq_along(x), x = weights, dims = c(nlevels(x), length(x))
      )
    }))
    members %*% counts
  } else {
    check_cells(length(groups$names), ncol(counts), "The table of category sums")
    rows <- new_rows(nrow(counts), factors, unclass(counts), weights)
    core_category_sums(rows, numeric(ncol(counts)), runtime())
  }
  rownames(sums) <- groups$names
  block <- place_rows(sums, fit$model)
  c(block, list(v.test = groups$v.test, eta2 = groups$eta2))
}

#' @export
number_block.correspond_ca <- function(fit, correlations, spreads) {
  colnames(correlations) <- axis_names(ncol(correlations), ".")
  list(coord = correlations, cos2 = correlations^2)
}

#' @export
fit_traits.correspond_ca <- function(fit) {
  fields <- c("eig", "call", "row", "col", "svd", "row.sup", "col.sup", "quanti.sup", "quali.sup")
  new_traits(fields, table = "Xtot")
}

# FactoMineR's own results are weighed in the same way.
#' @export
row_weights.CA <- function(fit) fit$call$marge.row * fit$call$N

# A variable of the rows has as many observations as there are rows, whatever they count.
#' @export
fit_weighting.CA <- function(fit) new_weighting("masses", fit$call$marge.row)
