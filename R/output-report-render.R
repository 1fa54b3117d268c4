# Blocks to Word or PDF. They go through Markdown that holds no code, so nothing in a label can run.

rendered_bytes <- function(blocks, title, format) {
  check_renderer(format)
  folder <- tempfile("report")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  source <- file.path(folder, "report.md")
  heading <- gsub("'", "''", escape_markdown(title), fixed = TRUE)
  body <- Map(document_block, blocks, file.path(folder, paste0(seq_along(blocks), ".png")))
  front <- c("---", paste0("title: '", heading, "'"), "---")
  writeBin(utf8_bytes(c(front, rbind("", flatten(body)))), source)
  output <- if (format == "docx") {
    rmarkdown::word_document()
  } else {
    rmarkdown::pdf_document(latex_engine = "xelatex", fig_caption = FALSE)
  }
  path <- guard_reading(
    rmarkdown::render(source, output, quiet = TRUE), "render", "The report could not be rendered."
  )
  readBin(path, "raw", file.size(path))
}

check_renderer <- function(format) {
  if (!requireNamespace("rmarkdown", quietly = TRUE) || !rmarkdown::pandoc_available()) {
    fail("package", c(
      "A {.file .{format}} report needs {.pkg rmarkdown} and pandoc.",
      i = "Install them, or write a {.file .html} file, which needs neither."
    ))
  }
  if (format == "pdf" && !nzchar(Sys.which("xelatex"))) {
    fail("package", c(
      "A PDF report needs XeLaTeX.",
      i = "Install it with {.code tinytex::install_tinytex()}, or write a {.file .docx} file."
    ))
  }
}

# A figure is saved as `image`. It stays in its place in the text, with its caption under it.
document_block <- function(block, image) {
  if (block$kind == "heading") {
    return(paste(strrep("#", block$level), escape_markdown(block$text)))
  }
  if (block$kind != "figure") {
    return(markdown_block(block))
  }
  writeBin(png_bytes(block$plot, block$width, block$height), image)
  paste0("![](", basename(image), "){width=6.2in}\n\n", markdown_block(block))
}
