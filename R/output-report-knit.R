#' Results in R Markdown
#'
#' In an R Markdown or Quarto document, a result that is the value of a chunk appears as sentences
#' and tables, in HTML, PDF and Word alike. Call `print()` on it to get the console's text instead.
#' Labels are escaped, so `a|b`, `<b>` or `$x$` stay as they are.
#'
#' The package has a template that goes from a data frame to maps and clusters:
#' `rmarkdown::draft("survey.Rmd", "survey", package = "correspond")`, or in RStudio *New File*,
#' *R Markdown*, *From Template*.
#'
#' @param x A result of an analysis or description.
#' @param ... Passed on by 'knitr', and not used.
#' @param nbelements A whole number, or `Inf`: the most rows in each table.
#' @param ncp A whole number: how many axes to show.
#' @return Markdown, marked for 'knitr' to insert as it is.
#' @seealso [report()] writes a whole page in one call.
#' @examplesIf requireNamespace("knitr", quietly = TRUE)
#' cat(knitr::knit_print(CA(languages, graph = FALSE), ncp = 1))
#' @name correspond-knitr
#' @exportS3Method knitr::knit_print correspond_axes
knit_print.correspond_axes <- function(x, ..., nbelements = 10, ncp = 2) {
  knit_fit(x, nbelements = nbelements, ncp = ncp)
}

#' @exportS3Method knitr::knit_print correspond_hcpc
knit_print.correspond_hcpc <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_catdes
knit_print.correspond_catdes <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_condes
knit_print.correspond_condes <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_dimdesc
knit_print.correspond_dimdesc <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_descfreq
knit_print.correspond_descfreq <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_imputation
knit_print.correspond_imputation <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_bootstrap_axes
knit_print.correspond_bootstrap_axes <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_choose_axes
knit_print.correspond_choose_axes <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_morals
knit_print.correspond_morals <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_disqual
knit_print.correspond_disqual <- function(x, ...) knit_fit(x, ...)

#' @exportS3Method knitr::knit_print correspond_scorecard
knit_print.correspond_scorecard <- function(x, ..., nbelements = Inf) {
  knit_fit(x, nbelements = nbelements)
}

knit_fit <- function(x, ..., nbelements = 10, ncp = 2) {
  x <- upgrade(x)
  # Sweave-style and HTML sources cannot hold Markdown.
  if ((knitr::opts_knit$get("out.format") %||% "markdown") != "markdown") {
    return(invisible(print(x)))
  }
  options <- list(
    most = check_count(nbelements, infinite = TRUE), ncp = check_count(ncp, infinite = TRUE)
  )
  blocks <- c(doc_heading(fit_heading(x)[1]), knit_blocks(x, options))
  knitr::asis_output(
    paste0("\n\n", paste(lapply(blocks, markdown_block), collapse = "\n\n"), "\n\n")
  )
}

# What a result shows under its title: text and tables. `options` holds the `most` rows of a table
# and, from knit_print(), the number of axes `ncp`.
knit_blocks <- function(fit, options) UseMethod("knit_blocks")

#' @export
knit_blocks.default <- function(fit, options) doc_code(utils::capture.output(print(fit)))

#' @export
knit_blocks.correspond_axes <- function(fit, options) {
  tables <- summary_tables(fit, options$most, nbind = 0, ncp = options$ncp %||% 2)
  tables <- tables[!grepl("^(Eigenvalues|Adjusted inertia)", names(tables))]
  c(
    heading_text(fit),
    doc_table(inertia_table(fit), paste0(eigenvalue_word(fit), "s"), options$most),
    doc_tables(tables, most = options$most, decimals = 3)
  )
}

#' @export
knit_blocks.correspond_hcpc <- function(fit, options) {
  c(cluster_overview(fit), cluster_sections(fit, options))
}

#' @export
knit_blocks.correspond_catdes <- function(fit, options) {
  c(heading_text(fit), doc_tables(description_tables(fit), most = options$most))
}

#' @export
knit_blocks.correspond_condes <- knit_blocks.correspond_catdes

#' @export
knit_blocks.correspond_dimdesc <- knit_blocks.correspond_catdes

#' @export
knit_blocks.correspond_descfreq <- knit_blocks.correspond_catdes

# Character references mean the same in every dialect, where a backslash can start a formula.
escape_markdown <- function(text) {
  text <- one_line(text)
  special <- gregexpr(
    "[][\\\\`*_{}<>#|$&~^@!+]|-(?=-)|\\.(?=\\.)|:(?=\\S)|^[-:(]", text, perl = TRUE
  )
  regmatches(text, special) <- lapply(regmatches(text, special), function(found) {
    sprintf("&#%d;", vapply(found, utf8ToInt, 0L))
  })
  # Pandoc would curl a quote even if it came as a reference.
  gsub("([\"'])", "\\\\\\1", text)
}

# Headings are set in bold, which keeps them out of the document's own outline.
markdown_block <- function(block) {
  switch(block$kind,
    heading = paste0("**", trimws(escape_markdown(block$text)), "**"),
    text = sub("^(\\w+)([.)]) ", "\\1\\\\\\2 ", trimws(escape_markdown(block$text))),
    code = gsub("(^|\n)", "\\1    ", block$text),
    table = markdown_table(block),
    figure = paste0("*", escape_markdown(block$caption), "*")
  )
}

markdown_table <- function(block) {
  cells <- block$cells
  escaped <- !block$numeric[col(cells)] | startsWith(cells, "<")
  cells[escaped] <- escape_markdown(cells[escaped])
  # Pandoc shares out the width of a wide table by the lengths of the rules.
  widths <- apply(nchar(plain_cells(block), "width"), 2, max)
  rules <- strrep("-", pmin(pmax(widths, 3), 30) + 2)
  rules <- ifelse(block$numeric, paste0(rules, ":"), paste0(":", rules))
  rows <- apply(rbind(escape_markdown(block$header), rules, cells), 1, paste, collapse = "|")
  caption <- if (!is.null(block$caption)) c(paste("Table:", escape_markdown(block$caption)), "")
  paste(c(caption, paste0("|", rows, "|")), collapse = "\n")
}

plain_cells <- function(block) {
  matrix(one_line(rbind(block$header, block$cells)), ncol = length(block$header))
}
