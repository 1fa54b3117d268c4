# A cluster_table() as text, for the console and for documents.

#' @rdname cluster_table
#' @export
print.correspond_cluster_table <- function(x, ...) {
  x <- check_fit(x)
  writeLines(c(
    to_width(method_heading(x)), "", matrix_lines(indented_answers(x)), "", to_width(marks_note(x))
  ))
  if (!is.null(x[["test"]])) {
    writeLines(c("", to_width(waves_sentence(x)), "", matrix_lines(format_columns(waves_table(x)))))
  }
  invisible(x)
}

# The cells of the table, with each question on a line above its answers.
indented_answers <- function(x) {
  table <- as.data.frame(x)
  # Each figure keeps the place of a mark, so that the digits line up.
  cells <- sub("([^+-])$", "\\1  ", as.matrix(table[-(1:2)]))
  is_first <- !repeats_question(table[[1]])
  is_alone <- is_first & c(is_first[-1], TRUE)
  headed <- is_first & !is_alone
  at <- seq_along(headed) + cumsum(headed)
  lines <- matrix("", max(at), ncol(cells))
  lines[at, ] <- cells
  labels <- character(max(at))
  labels[at] <- ifelse(is_alone, paste(table[[1]], table[[2]]), paste0("  ", table[[2]]))
  labels[at[headed] - 1] <- table[[1]][headed]
  with_names(lines, labels, colnames(cells))
}

#' @rdname cluster_table
#' @param row.names,optional Not used.
#' @export
as.data.frame.correspond_cluster_table <- function(x, row.names = NULL, optional = FALSE, ...) {
  model <- check_fit(x)$model
  values <- cluster_figures(x)
  types <- c("size", "size", model$types)
  text <- fixed_decimals(values, 0)
  text[1, ] <- big_number(values[1, ])
  # Few of a table's many columns hold a whole per cent of its counts.
  text[types == "frequency", ] <- fixed_decimals(values[types == "frequency", , drop = FALSE], 1)
  text[types == "mean", ] <- significant_text(values[types == "mean", , drop = FALSE])
  text[is.na(values)] <- ""
  text[] <- trimws(paste(text, rbind("", "", cbind(as.matrix(x$marks[-(1:2)]), ""))))
  table <- data.frame(
    c("Size", "Size", x$answers[[1]]),
    c(paste0(model$noun, "s"), if (model$weighted) "% of weight" else "%", x$answers[[2]]),
    text
  )
  stats::setNames(table, c("Question", "Answer", cluster_labels(levels(x$shares$cluster)), "All"))
}

# The numbers of the table: the clusters' sizes and shares, and then their answers.
cluster_figures <- function(x) {
  sizes <- x$model$sizes
  unname(rbind(c(sizes, sum(sizes)), c(x$model$percents, 100), as.matrix(x$answers[-(1:2)])))
}

repeats_question <- function(questions) c(FALSE, questions[-1] == questions[-length(questions)])

#' @export
method_heading.correspond_cluster_table <- function(fit) {
  c("Answers by cluster", fit$model$kind, fit$model$weights)
}

marks_note <- function(x) {
  rule <- x$model$rule
  c(
    if (any(x$model$types == "category")) "Answers are in % of each cluster.",
    paste0(
      "+ and - mark more and less than in the other clusters (p < ", format(rule$proba),
      if (rule$p.adjust != "none") paste0(", adjusted by ", rule$p.adjust), ")."
    ),
    "For the variables that made the clusters, a mark describes and proves nothing."
  )
}

waves_sentence <- function(x) {
  test <- x$test
  paste0(
    if (test$p.value <= x$model$rule$proba) {
      "The clusters' shares differ between the waves"
    } else {
      "The clusters' shares differ between the waves by no more than chance explains"
    },
    " (chi-square ", significant_text(test$statistic), " on ", format(round(test$df, 1)), " df, ",
    format_p(test$p.value), ")."
  )
}

waves_table <- function(x) {
  shares <- x$shares
  data.frame(
    `First wave` = shares$size, `First %` = shares$percent, `Second wave` = shares$size.new,
    `Second %` = shares$percent.new, `Change in %` = shares$change, p.value = shares$p.value,
    row.names = make.unique(cluster_labels(levels(shares$cluster))), check.names = FALSE
  )
}
