# A report as one web page that needs no other file and no network. The commonmark package writes
# its HTML from Markdown, and inst/report.html is the page around it.

html_page <- function(blocks, title) {
  body <- as_html(flatten(lapply(blocks, web_markdown)))
  sections <- Filter(function(block) block$kind == "heading" && block$level == 1, blocks)
  ids <- sprintf("part-%d", seq_along(sections))
  at <- startsWith(body, "<h2>")
  body[at] <- sprintf("<h2 id=\"%s\">%s", ids, sub("<h2>", "", body[at], fixed = TRUE))
  links <- sprintf("[%s](#%s)", escape_markdown(vapply(sections, `[[`, "", "text")), ids)
  heading <- as_html(paste("#", escape_markdown(title)))
  has_map <- any(vapply(blocks, `[[`, "", "kind") == "explorer")
  fill_page(list(
    title = gsub("</?h1>", "", heading), heading = heading, body = body,
    links = if (length(links) > 1) as_html(links),
    style = page_part("report.css"), explorer = if (has_map) explorer_assets(),
    footer = paste("Made with the R package correspond", getNamespaceVersion("correspond"))
  ))
}

as_html <- function(markdown) {
  strsplit(commonmark::markdown_html(markdown, extensions = "table"), "\n", fixed = TRUE)[[1]]
}

# Users' text is always in a paragraph of Markdown, and never inside one of these tags. The title is
# the page's only heading of level 1.
web_markdown <- function(block) {
  caption <- if (!is.null(block$caption)) {
    c("<figcaption>", web_text(block$caption), "</figcaption>")
  }
  paragraphs <- switch(block$kind,
    heading = paste(strrep("#", block$level + 1), escape_markdown(block$text)),
    table = c(
      "<figure class=\"table\">", caption, "<div>",
      markdown_table(block[names(block) != "caption"]), "</div></figure>"
    ),
    figure = c("<figure>", web_picture(block), caption, "</figure>"),
    explorer = c(
      "<section class=\"interactive\">", web_text(block$text), "<div class=\"explorer\"></div>",
      paste0(
        "<script>correspondExplorer(document.currentScript.previousElementSibling, ",
        script_json(block$data), ");</script>"
      ),
      "</section>"
    ),
    markdown_block(block)
  )
  rbind(paragraphs, "")
}

web_text <- function(text) markdown_block(list(kind = "text", text = text))

# A figure that is shrunk to a phone cannot be read, so it is drawn again at that width.
web_picture <- function(block) {
  address <- function(...) paste0("data:image/png;base64,", base64(png_bytes(block$plot, ...)))
  # A map has the same unit on both axes, so a narrower one is also less high.
  is_map <- !is.null(block$plot$coordinates$ratio)
  narrow <- address(phone_width, if (is_map) min(block$height, 4.7) else block$height)
  paste0(
    "<picture><source media=\"screen and (max-width: 560px)\" srcset=\"", narrow, "\">",
    "![", escape_markdown(block$caption), "](", address(block$width, block$height), ")</picture>"
  )
}

# In inches.
phone_width <- 4.4

# Each line such as {{title}} gives way to that part. What a part holds is never read as a template.
fill_page <- function(parts) {
  lines <- as.list(page_part("report.html"))
  lines[match(paste0("{{", names(parts), "}}"), lines)] <- parts
  flatten(lines)
}

page_part <- function(name) read_utf8(system.file(name, package = "correspond"))

read_utf8 <- function(path) readLines(path, encoding = "UTF-8", warn = FALSE)

# The files that the widget of explore() loads, inside the page.
explorer_assets <- function() {
  wanted <- htmlwidgets::getDependency("explore", "correspond")
  own <- Find(function(dependency) dependency$name == "correspond-explorer", wanted)
  d3 <- d3r::d3_dep_v7()
  inline <- function(path, tag) c(sprintf("<%s>", tag), read_utf8(path), sprintf("</%s>", tag))
  folder <- system.file("htmlwidgets", "explorer", package = "correspond")
  scripts <- c(file.path(d3$src$file, d3$script), file.path(folder, own$script))
  c(inline(file.path(folder, own$stylesheet), "style"), flatten(lapply(scripts, inline, "script")))
}

base64 <- function(bytes) {
  padding <- -length(bytes) %% 3
  triples <- matrix(c(as.integer(bytes), integer(padding)), 3)
  words <- rep(colSums(triples * 256^(2:0)), each = 4)
  alphabet <- charToRaw(paste(c(LETTERS, letters, 0:9, "+", "/"), collapse = ""))
  text <- alphabet[words %/% 64^(3:0) %% 64 + 1]
  text[length(text) + 1 - seq_len(padding)] <- charToRaw("=")
  rawToChar(text)
}
