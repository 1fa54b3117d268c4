# Sums and parts of a table of counts, whether it is dense or sparse.

is_sparse <- function(x) inherits(x, "sparseMatrix")

# Sorted positions, with `more` among them.
in_order <- function(sorted, more) if (length(more) > 0) sort(c(sorted, more)) else sorted

row_sums <- function(x) unname(if (is_sparse(x)) Matrix::rowSums(x) else rowSums(x))

column_sums <- function(x, weights = NULL) {
  if (!is.null(weights)) {
    return(as.vector(weights %*% x))
  }
  unname(if (is_sparse(x)) Matrix::colSums(x) else colSums(x))
}

sub_table <- function(x, rows = seq_len(nrow(x)), columns = seq_len(ncol(x))) {
  whole <- identical(rows, seq_len(nrow(x))) && identical(columns, seq_len(ncol(x)))
  if (whole) x else x[rows, columns, drop = FALSE]
}
