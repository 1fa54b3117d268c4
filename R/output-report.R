#' Write a report on a result
#'
#' Writes a web page, a Word file or a PDF, in plain sentences, figures and tables. For a factor
#' analysis it opens with the findings and the main map. Then come the data, how many axes to keep
#' and why, what makes each axis, and where the supplementary variables lie. For [HCPC()] the
#' clusters come first.
#'
#' A web page holds all that it needs, so it can be mailed or opened offline, and writing it needs
#' no other program. It includes the map of [explore()] if the packages for that are installed. Word
#' and PDF go through 'rmarkdown' and pandoc, and PDF also needs XeLaTeX. A PDF has the Latin, Greek
#' and Cyrillic alphabets, and warns of any character that its font lacks. To write your own text
#' around the results, start from the R Markdown template: see [correspond-knitr].
#'
#' @param fit A result of any analysis or description in this package.
#' @param file A path that ends in `.html`, `.docx` or `.pdf`; a name with no extension gets a web
#'   page. An existing file is replaced. By default a temporary web page, named in a message.
#' @param title A string: the title. By default the name of the method.
#' @param axes Whole numbers: the axes to map and describe. By default those that the report advises
#'   keeping, but at least two and at most five.
#' @param nbelements A whole number, or `Inf`: the most rows in each table of results.
#' @param interactive `TRUE` or `FALSE`: may a web page include the interactive map? Without it the
#'   page has no scripts.
#' @return The path of the file, invisibly.
#' @examples
#' page <- report(CA(languages, graph = FALSE), tempfile(fileext = ".html"), axes = 1:2)
#' if (interactive()) browseURL(page)
#' @export
report <- function(fit, file = NULL, title = NULL, axes = NULL, nbelements = 12,
                   interactive = TRUE) {
  check_required()
  if (!startsWith(class(fit)[1], "correspond_")) {
    fail_argument("fit", "a result of a correspond function", fit)
  }
  if (is_fit(fit)) check_fit(fit)
  path <- if (is.null(file)) tempfile("report", fileext = ".html") else check_path_to_write(file)
  format <- report_format(path)
  title <- check_string(title %||% fit_heading(fit)[1], "title")
  options <- list(
    axes = axes, most = check_count(nbelements, infinite = TRUE),
    interactive = check_flag(interactive) && format == "html" && can_explore()
  )
  blocks <- report_blocks(fit, options)
  if (!has_axes(fit) && !inherits(fit, "HCPC")) blocks <- c(blocks, note_blocks(fit, options, 1))
  bytes <- if (format == "html") {
    utf8_bytes(html_page(blocks, title))
  } else {
    rendered_bytes(blocks, title, format)
  }
  close(open_for_writing(path))
  writeBin(bytes, path)
  if (is.null(file)) inform("report", "The report is in {.file {path}}.")
  invisible(path)
}

report_format <- function(path) {
  formats <- c(html = "html", htm = "html", docx = "docx", pdf = "pdf")
  name <- basename(path)
  format <- formats[if (grepl(".", name, fixed = TRUE)) ascii_lower(sub(".*[.]", "", name)) else 1]
  if (is.na(format)) {
    fail("file", "{.arg file} must end in .html, .docx or .pdf, and {.file {path}} does not.")
  }
  unname(format)
}

# A text connection would pass through the locale's encoding.
utf8_bytes <- function(lines) charToRaw(paste0(enc2utf8(lines), "\n", collapse = ""))

note_blocks <- function(fit, options, level = 2) {
  notes <- input_notes(fit)
  if (nrow(notes) > 0) {
    table <- doc_table(notes, "Notes", max(options$most, 100))
    doc_section("Notes on the data", table, level = level)
  }
}

# The body of a report. `options` holds the `axes` asked for, or NULL, the `most` rows of a table,
# and whether maps may be `interactive`.
report_blocks <- function(fit, options) UseMethod("report_blocks")

#' @export
report_blocks.default <- function(fit, options) {
  if (has_axes(fit)) axes_report(fit, options) else knit_blocks(fit, options)
}
