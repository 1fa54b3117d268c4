# A document is a flat list of blocks, which report() and knit_print() write as HTML or Markdown.
# Each doc_*() gives a list of blocks, so documents join with c(). All text is plain: the writers
# escape it.

doc_block <- function(kind, ...) list(list(kind = kind, ...))

doc_heading <- function(text, level = 1) doc_block("heading", text = text, level = level)

# One paragraph, made of the sentences given. `about` holds the names of any rows that it is about.
doc_text <- function(..., about = NULL) {
  sentences <- c(...)
  if (length(sentences) > 0) {
    doc_block("text", text = paste(sentences, collapse = " "), about = about)
  }
}

doc_code <- function(lines) doc_block("code", text = paste(lines, collapse = "\n"))

# `table` is a matrix or a data frame. Its row names become a first column, headed `corner`, unless
# they are automatic. Numbers get `decimals`, or else a form that suits each column.
doc_table <- function(table, caption = NULL, most = 30, decimals = NULL, corner = "") {
  if (NROW(table) == 0) {
    return(NULL)
  }
  if (nrow(table) > most) {
    caption <- paste0(caption, " (", most, " of ", counted(nrow(table), "row"), ")")
  }
  named <- if (is.data.frame(table)) .row_names_info(table) > 0 else !is.null(rownames(table))
  shown <- table[seq_len(min(most, nrow(table))), , drop = FALSE]
  if (named && any(c("p.value", "coord") %in% colnames(table))) shown <- table_ends(table, most)
  cells <- format_columns(shown, decimals = decimals)
  numeric <- vapply(seq_len(ncol(shown)), function(j) is.numeric(shown[, j, drop = TRUE]), NA)
  doc_block(
    "table",
    cells = unname(cbind(if (named) rownames(shown), cells)), caption = caption,
    header = c(if (named) corner, colnames(shown)), numeric = c(if (named) FALSE, numeric),
    row_names = if (named) rownames(shown), values = shown
  )
}

# A named list of tables, the names being their captions.
doc_tables <- function(tables, ...) {
  join_blocks(Map(function(table, caption) {
    if (is.null(table)) {
      return(doc_text(paste0(caption, ": nothing stands out.")))
    }
    doc_table(table, caption, ...)
  }, tables, names(tables)))
}

# `plot` is a ggplot, and its size is in inches.
doc_figure <- function(plot, caption, width = 8, height = 6.5) {
  doc_block("figure", plot = plot, caption = caption, width = width, height = height)
}

# The map of explore(), for a web page that may have one. with_row_names() gives it its data.
doc_explorer <- function(fit, axes, options) {
  if (isTRUE(options$interactive)) doc_block("explorer", fit = fit, axes = utils::head(axes, 2))
}

# A heading over its blocks, or nothing if there are none.
doc_section <- function(title, ..., level = 1) {
  blocks <- c(...)
  if (length(blocks) > 0) c(doc_heading(title, level), blocks)
}

join_blocks <- function(documents) do.call(c, unname(documents))

# A paragraph of the sentences of some findings; see new_finding().
doc_findings <- function(findings) {
  doc_text(sentences_of(findings), about = flatten(lapply(findings, `[[`, "rows")))
}

# The sentences under a result's title, and any others.
heading_text <- function(fit, ...) doc_text(fit_heading(fit)[-1], ...)
