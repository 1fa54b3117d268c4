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
  lines <- c(front, rbind("", flatten(body)))
  write_file(lines, source)
  output <- if (format == "docx") rmarkdown::word_document() else pdf_format(lines, folder)
  rlang::local_options(tinytex.clean = FALSE) # LaTeX's log names what it could not print.
  path <- guard_reading(
    rmarkdown::render(source, output, quiet = TRUE), "render", "The report could not be rendered."
  )
  if (format == "pdf") warn_lost_characters(file.path(folder, "report.log"))
  readBin(path, "raw", file.size(path))
}

# LaTeX's own fonts stop at the Latin alphabet, and lack even the sign for "at least".
pdf_format <- function(lines, folder) {
  codes <- flatten(lapply(enc2utf8(lines), utf8ToInt))
  latin <- all(codes < 0x180 | codes %in% 0x2013:0x201E)
  header <- file.path(folder, "fonts.tex")
  write_file(path = header, if (latin) "" else c(
    "\\IfFontExistsTF{DejaVu Serif}",
    "{\\setmainfont{DejaVu Serif}[Scale=0.87]\\setmonofont{DejaVu Sans Mono}[Scale=0.87]}",
    "{\\IfFontExistsTF{Times New Roman}{\\setmainfont{Times New Roman}}{}}"
  ))
  rmarkdown::pdf_document(
    latex_engine = "xelatex", fig_caption = FALSE, includes = list(in_header = header)
  )
}

warn_lost_characters <- function(log) {
  lines <- if (file.exists(log)) readLines(log, warn = FALSE, encoding = "UTF-8")
  lines <- lines[validUTF8(as.character(lines))]
  found <- regmatches(lines, regexec("^Missing character: There is no (\\S+)", lines))
  lost <- unique(flatten(lapply(found, `[`, -1)))
  if (length(lost) > 0) {
    warn("lost_characters", c(
      "The PDF's font lacks {some(lost)}, so its text has gaps.",
      i = "A {.file .docx} or {.file .html} report shows every character."
    ))
  }
}

check_renderer <- function(format) {
  if (!requireNamespace("rmarkdown", quietly = TRUE) || !rmarkdown::pandoc_available()) {
    fail("package", c(
      "A {.file .{format}} report needs {.pkg rmarkdown} and pandoc.",
      i = "Install them, or write a {.file .html} file, which needs neither."
    ))
  }
  if (format == "pdf" && !has_xelatex()) {
    fail("package", c(
      "A PDF report needs XeLaTeX.",
      i = "Install it with {.code tinytex::install_tinytex()}, or write a {.file .docx} file."
    ))
  }
}

# The tinytex package, through which rmarkdown runs LaTeX, finds its TinyTeX even off the PATH.
has_xelatex <- function() {
  if (nzchar(Sys.which("xelatex"))) {
    return(TRUE)
  }
  root <- tinytex::tinytex_root(error = FALSE)
  folders <- c(
    dirname(getOption("tinytex.tlmgr.path", character())),
    if (nzchar(root)) list.dirs(file.path(root, "bin"), recursive = FALSE)
  )
  length(list.files(folders, "^xelatex([.]exe)?$")) > 0
}

# A figure is saved as `image`. It stays in its place in the text, with its caption under it.
document_block <- function(block, image) {
  if (block$kind == "heading") {
    return(paste(strrep("#", block$level), escape_markdown(block$text)))
  }
  if (block$kind != "figure") {
    return(markdown_block(block))
  }
  write_file(png_bytes(block$plot, block$width, block$height), image)
  paste0("![](", basename(image), "){width=6.2in}\n\n", markdown_block(block))
}
