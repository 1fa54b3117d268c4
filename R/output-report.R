#' Write a report on a result
#'
#' Writes a web page, a Word file, a PDF or an Excel workbook, in plain sentences, figures and
#' tables. For a factor analysis it opens with the findings and the main map. Then come the data,
#' how many axes to keep and why, what makes each axis, and where the supplementary variables lie.
#' For [HCPC()] the clusters come first.
#'
#' A web page holds all that it needs, so it can be mailed or opened offline, and writing it needs
#' no other program. It includes the map of [explore()] if the packages for that are installed. Word
#' and PDF go through 'rmarkdown' and pandoc, and PDF also needs XeLaTeX, on the `PATH` or from
#' TinyTeX. A PDF has the Latin, Greek and Cyrillic alphabets, and warns of any character that its
#' font lacks. To write your own text around the results, start from the R Markdown template: see
#' [correspond-knitr].
#'
#' A workbook needs the 'openxlsx' package. Its first sheet has the sentences, and each table has a
#' sheet of its own, with numbers as numbers. It has no figures. [write.infile()] writes every field
#' of a result instead.
#'
#' A report is made to be sent. It names only the rows that its maps and tables show. In the
#' interactive map the others are points without a name, in no order that tells who they are, and no
#' row comes with its answers. Their coordinates are there, and those of an [MCA()] follow from the
#' answers; `interactive = FALSE` leaves these out too.
#'
#' @param fit A result of any analysis or description in this package.
#' @param file A path that ends in `.html`, `.docx`, `.pdf` or `.xlsx`; a name with no extension
#'   gets a web page. An existing file is replaced, but only by a whole report. By default a
#'   temporary web page, named in a message.
#' @param title A string: the title. By default, for a factor analysis, one about the data.
#' @param axes Whole numbers: the axes to map and describe. By default those that
#'   [choose_axes()] finds worth reading, but at least two and at most five.
#' @param nbelements A whole number, or `Inf`: the most rows in each table of results. For a
#'   workbook the default is `Inf`.
#' @param interactive `TRUE` or `FALSE`: may a web page include the interactive map? Without it the
#'   page has no scripts.
#' @param records `TRUE` or `FALSE`: name every row of the interactive map, with its answers to
#'   colour it by, and the rows nearest the centre of each cluster?
#' @return The path of the file, invisibly.
#' @examples
#' page <- report(CA(languages, graph = FALSE), tempfile(fileext = ".html"), axes = 1:2)
#' if (interactive()) browseURL(page)
#' @export
report <- function(fit, file = NULL, title = NULL, axes = NULL, nbelements = 12,
                   interactive = TRUE, records = FALSE) {
  check_required()
  if (!startsWith(class(fit)[1], "correspond_")) {
    fail_argument("fit", "a result of a correspond function", fit)
  }
  fit <- upgrade(fit)
  path <- if (is.null(file)) tempfile("report", fileext = ".html") else check_path_to_write(file)
  format <- report_format(path)
  title <- check_string(title %||% report_title(fit), "title")
  if (format == "xlsx" && missing(nbelements)) nbelements <- Inf
  options <- list(
    axes = axes, most = check_count(nbelements, infinite = TRUE),
    interactive = check_flag(interactive) && format == "html" && can_explore()
  )
  check_flag(records)
  if (format != "xlsx") check_png_device()
  blocks <- report_blocks(fit, options)
  if (!has_axes(fit) && !inherits(fit, "HCPC")) blocks <- c(blocks, note_blocks(fit, options, 1))
  if (format == "xlsx") blocks <- Filter(function(block) block$kind != "figure", blocks)
  blocks <- with_row_names(blocks, records)
  content <- switch(format,
    html = html_page(blocks, title),
    xlsx = report_workbook(blocks, title),
    rendered_bytes(blocks, title, format)
  )
  write_file(content, path)
  if (is.null(file)) inform("report", "The report is in {.file {path}}.")
  invisible(path)
}

report_format <- function(path) {
  formats <- c(html = "html", htm = "html", docx = "docx", pdf = "pdf", xlsx = "xlsx")
  name <- basename(path)
  format <- formats[if (grepl(".", name, fixed = TRUE)) ascii_lower(sub(".*[.]", "", name)) else 1]
  if (is.na(format)) {
    fail("file", "{.arg file} must end in .html, .docx, .pdf or .xlsx, unlike {.file {path}}.")
  }
  unname(format)
}

# Decides which rows the interactive map and the sentences may name: all of them with `records`, and
# otherwise those that the maps and tables show anyway.
with_row_names <- function(blocks, records) {
  named <- if (!records) as.character(flatten(lapply(blocks, shown_rows)))
  join_blocks(lapply(blocks, function(block) {
    if (block$kind == "explorer") {
      text <- c(
        "Point at the map or tap it for details. Zoom with its buttons, with Ctrl and the wheel,",
        "or with two fingers.",
        if (!records) "It names only the rows that the other maps and tables name."
      )
      data <- explored_data(block$fit, block$axes, 2000, named)
      return(doc_block("explorer", text = paste(text, collapse = " "), data = data))
    }
    if (records || all(block[["about"]] %in% named)) list(block)
  }))
}

shown_rows <- function(block) {
  if (block$kind == "table") {
    return(block$row_names)
  }
  points <- if (block$kind == "figure") block$plot$data
  if (is.data.frame(points) && all(c("name", "label", "set") %in% names(points))) {
    # A category, a column or a cluster can bear the number of a row.
    points$name[nzchar(points$label) & grepl("([Rr]ows|[Ii]ndividuals)$", points$set)]
  }
}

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
report_blocks.default <- function(fit, options) knit_blocks(fit, options)
