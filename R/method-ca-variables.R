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
