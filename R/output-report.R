#' Write a report on a result
#'
#' Writes one HTML page, in tables, figures and plain sentences. For a factor analysis it shows the
#' data, the inertia, the maps, what makes each axis and where the supplementary variables lie. For
#' [HCPC()] it adds the clusters and what marks each.
#'
#' The page holds its own images and has no scripts, so it can be mailed or opened offline. Neither
#' pandoc nor 'rmarkdown' is needed. To write your own text around the results, start from the
#' R Markdown template: see [correspond-knitr].
#'
#' @param fit A result of any analysis or description in this package.
#' @param file A path: the page to write. An existing file is replaced. By default a temporary file,
#'   whose name is given in a message.
#' @param title A string: the title of the page. By default the name of the method.
#' @param axes Whole numbers: the axes to map and describe. By default the first three, or all if
#'   there are fewer.
#' @param nbelements A whole number, or `Inf`: the most rows in each table of results.
#' @return The path of the file, invisibly.
#' @examples
#' page <- report(CA(languages, graph = FALSE), tempfile(fileext = ".html"), axes = 1:2)
#' if (interactive()) browseURL(page)
#' @export
report <- function(fit, file = NULL, title = NULL, axes = NULL, nbelements = 12) {
  check_required()
  if (!startsWith(class(fit)[1], "correspond_")) {
    fail_argument("fit", "a result of a correspond function", fit)
  }
  if (is_fit(fit)) check_fit(fit)
  path <- if (is.null(file)) tempfile("report", fileext = ".html") else check_path_to_write(file)
  title <- check_string(title %||% fit_heading(fit)[1], "title")
  options <- list(axes = axes, most = check_count(nbelements, infinite = TRUE))
  page <- html_page(c(report_blocks(fit, options), note_blocks(fit, options)), title)
  # As bytes, since a text connection would pass through the locale's encoding.
  close(open_for_writing(path))
  writeBin(charToRaw(paste0(enc2utf8(page), "\n", collapse = "")), path)
  if (is.null(file)) inform("report", "The report is in {.file {path}}.")
  invisible(path)
}

note_blocks <- function(fit, options) {
  notes <- input_notes(fit)
  if (nrow(notes) > 0) {
    doc_section("Notes on the data", doc_table(notes, "Notes", max(options$most, 100)))
  }
}

# The body of a report. `options` holds the `axes` asked for, or NULL, and the `most` rows a table.
report_blocks <- function(fit, options) UseMethod("report_blocks")

#' @export
report_blocks.default <- function(fit, options) {
  if (has_axes(fit)) axes_report(fit, options) else knit_blocks(fit, options)
}
