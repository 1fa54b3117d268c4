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
    c("<figcaption>", markdown_block(list(kind = "text", text = block$caption)), "</figcaption>")
  }
  paragraphs <- switch(block$kind,
    heading = paste(strrep("#", block$level + 1), escape_markdown(block$text)),
    table = c(
      "<figure class=\"table\">", caption, "<div>",
      markdown_table(block[names(block) != "caption"]), "</div></figure>"
    ),
    figure = c("<figure>", web_picture(block), caption, "</figure>"),
    explorer = c("<div class=\"explorer\"></div>", paste0(
      "<script>correspondExplorer(document.currentScript.previousElementSibling, ",
      script_json(block$data), ");</script>"
    )),
    markdown_block(block)
  )
  rbind(paragraphs, "")
}

web_picture <- function(block) {
  png <- base64(png_bytes(block$plot, block$width, block$height))
  paste0("![", escape_markdown(block$caption), "](data:image/png;base64,", png, ")")
}

# Each line such as {{title}} gives way to that part. What a part holds is never read as a template.
fill_page <- function(parts) {
  lines <- as.list(page_part("report.html"))
  lines[match(paste0("{{", names(parts), "}}"), lines)] <- parts
  flatten(lines)
}

page_part <- function(name, path = system.file(name, package = "correspond")) {
  readLines(path, encoding = "UTF-8", warn = FALSE)
}

explorer_assets <- function() {
  d3 <- d3r::d3_dep_v7()
  c(
    "<style>", page_part("htmlwidgets/explorer/explorer.css"), "</style>",
    "<script>", page_part(path = file.path(d3$src$file, d3$script)), "</script>",
    "<script>", page_part("htmlwidgets/explorer/explorer.js"), "</script>"
  )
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
