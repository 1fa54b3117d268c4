#' Take a published Burt table
#'
#' Turns a matrix into a table that [MCA()] analyses and `+` adds, after checking that it could
#' have come from data: it must be symmetric, without negative cells; no two categories of one
#' variable may meet; every cross-table must add up to the diagonal; and no eigenvalue may be
#' negative. An error names the cell or the category at fault, which usually finds the misprint.
#'
#' @param matrix A square numeric matrix or data frame with the categories of each variable side by
#'   side. A first column of text gives their names. One triangle may be `NA`.
#' @param variables What the rows stand for, in their order. Either a named list with each
#'   variable's levels, `NA` standing for missing answers; or a named vector with each variable's
#'   number of levels; or a character vector with the variable of each row. The last two take the
#'   levels from the row names. Levels must be spelt as in the data that `predict()` will get.
#' @param rows A whole number: how many individuals were counted. By default the table's total,
#'   which is wrong for weighted counts and for shares.
#' @param as.is `TRUE` or `FALSE`: keep the levels' outer spaces, and blank ones as levels?
#' @return A table of class `correspond_burt`; see [burt()].
#' @examples
#' # 193 fictitious employees by staff group and smoking
#' smoking <- read.csv(system.file("extdata", "smoking_burt.csv", package = "correspond"))
#' table <- as_burt(smoking, list(staff = 1:5, smoking = c("A", "B", "C")))
#' fit <- MCA(table, graph = FALSE)
#' fit$eig
#' predict(fit, data.frame(staff = 2, smoking = "C"))$coord
#' @export
as_burt <- function(matrix, variables, rows = NULL, as.is = getOption("correspond.as.is", FALSE)) {
  check_required(without = "variables")
  if (missing(variables)) {
    if (is_burt(matrix)) {
      return(burt(matrix))
    }
    fail("argument", "{.arg variables} is needed, to say which rows belong to which variable.")
  }
  check_table_size(c(matrix = NROW(matrix)))
  cells <- published_cells(matrix)
  variables <- published_variables(variables, rownames(cells), nrow(cells), check_as_is(as.is))
  table <- new_burt(cells, variables, logical(length(variables)), 0)
  check_consistent(table, variables)
  weights <- burt_diagonal(table)
  total <- sum(weights[seq_along(variables[[1]])])
  if (total == 0) fail("no_data", "Every cell of {.arg matrix} is 0.")
  check_weight_range(weights, total, "matrix")
  table <- select_variables(table)
  check_no_negative_axis(table)
  attr(table, "rows") <- published_rows(rows, total, max(lengths(attr(table, "variables"))))
  with_input(table, burt_input(NULL, check_as_is(as.is)))
}

published_cells <- function(x) {
  if (is.data.frame(x) && length(x) > 1) {
    frame <- as_frame(x, "matrix")
    if (is_text(x[[1]])) {
      frame$row_names <- as.character(x[[1]])
      frame$columns <- frame$columns[-1]
    }
    cells <- flatten(Map(as_numbers, frame$columns, names(frame$columns)))
    x <- array(
      cells, c(frame$size, length(frame$columns)), list(frame$row_names, names(frame$columns))
    )
  }
  if (!is.matrix(x) || !is.numeric(x)) fail_argument("matrix", "a numeric matrix or data frame", x)
  if (nrow(x) != ncol(x) || nrow(x) == 0) {
    fail("inconsistent", "A Burt table is square, and {.arg matrix} is {nrow(x)} by {ncol(x)}.")
  }
  cells <- array(as.double(x), dim(x), list(rownames(x) %||% colnames(x), NULL))
  cells[is.na(cells)] <- t(cells)[is.na(cells)]
  cells
}

# A named list of levels, from any of the forms that `variables` may take.
published_variables <- function(variables, labels, size, as.is) {
  if (is_text(variables) && length(variables) == size && !anyNA(variables)) {
    runs <- rle(as.character(variables))
    variables <- stats::setNames(runs$lengths, runs$values)
  }
  widths <- published_widths(variables)
  if (sum(widths) != size) {
    fail("variables", "{.arg variables} has {sum(widths)} level{?s}, and {.arg matrix} has {size}.")
  }
  if (!is.list(variables)) {
    variables <- lapply(widths, seq_len)
    if (!is.null(labels)) variables <- relist_like(labels, variables)
  }
  names(variables) <- clean_labels(names(variables))
  variables <- Map(function(x, as.is) {
    read_labels(if (is.numeric(x)) number_labels(x) else x, as.is)
  }, variables, is_as_is(as.is, names(variables)))
  repeated <- names(variables)[vapply(variables, anyDuplicated, 0) > 0]
  if (length(repeated) > 0) fail("variables", "Variable {some(repeated)} has a level twice.")
  listed <- flatten(variables)
  if (setequal(listed, labels) && !anyDuplicated(listed) && !identical(listed, labels)) {
    fail(
      "variables",
      "{.arg variables} must list the levels in the order of the rows of {.arg matrix}."
    )
  }
  variables
}

published_widths <- function(variables) {
  has_levels <- is.list(variables) && all(vapply(variables, is.atomic, NA))
  widths <- if (has_levels) lengths(variables) else variables
  names <- clean_labels(names(variables))
  valid <- is.numeric(widths) && all(is.finite(widths)) && all(widths >= 1) && is_whole(widths)
  if (!valid || length(names) == 0 || anyNA(names) || anyDuplicated(names)) {
    fail("variables", c(
      "{.arg variables} must name each variable once, with its levels or their number.",
      i = 'For example {.code list(sex = c("f", "m"), age = 1:3)} or {.code c(sex = 2, age = 3)}.'
    ))
  }
  widths
}

published_rows <- function(rows, total, widest) {
  if (!is.null(rows)) {
    return(as.double(min(check_count(rows, widest, infinite = TRUE), 2^53)))
  }
  if (round(total) < widest) {
    fail("argument", c(
      "{.arg matrix} adds up to {format(total)}, so it holds shares rather than counts.",
      i = "Give the number of individuals as {.arg rows}."
    ))
  }
  round(total)
}

check_consistent <- function(table, variables) {
  cells <- as.matrix(table)
  if (length(cells) == 0) {
    return(invisible())
  }
  check_counts(cells)
  names <- rownames(cells)
  variable <- owners(variables)
  weights <- burt_diagonal(cells)
  differs <- function(x, y) which(abs(x - y) > 1e-8 * (x + y), arr.ind = TRUE)
  at <- differs(cells, t(cells))
  if (nrow(at) > 0) {
    at <- at[1, ]
    fail("inconsistent", "The table is not symmetric: {.val {names[at[1]]}} by
      {.val {names[at[2]]}} is {cells[at[1], at[2]]}, but the reverse is {cells[at[2], at[1]]}.")
  }
  for (block in split(seq_along(variable), variable)) {
    met <- cells[block, block, drop = FALSE]
    at <- which(met != 0 & upper.tri(met), arr.ind = TRUE)
    if (nrow(at) > 0) {
      at <- block[at[1, ]]
      fail("inconsistent", c(
        "{.val {names[at]}} are both levels of {.val {variable[at[1]]}}, yet their cell is
         {cells[at[1], at[2]]}.",
        i = "Check that {.arg variables} follows the rows of the table."
      ))
    }
  }
  margins <- t(sum_by_variable(cells, variable))
  at <- differs(margins, weights)
  if (nrow(at) > 0) {
    at <- at[1, ]
    fail("inconsistent", "Category {.val {names[at[1]]}} counts {weights[at[1]]}, but its cells with
      {.val {colnames(margins)[at[2]]}} add up to {margins[at[1], at[2]]}.")
  }
}

# Cross-tables may agree on their margins and still be impossible together.
check_no_negative_axis <- function(table) {
  scale <- 1 / sqrt(burt_diagonal(table))
  scaled <- scale_columns(as.matrix(table) * scale, scale)
  diag(scaled) <- diag(scaled) + 1e-7 * length(attr(table, "variables"))
  tryCatch(chol(scaled), error = function(error) {
    fail(
      "inconsistent",
      "No data give these cross-tables together: the table has a negative eigenvalue."
    )
  })
}
