# Blocks to one HTML page that needs no other file and no network.

escape_html <- function(text) {
  text <- one_line(text)
  entities <- c(`&` = "&amp;", `<` = "&lt;", `>` = "&gt;", `"` = "&quot;")
  for (sign in names(entities)) text <- gsub(sign, entities[[sign]], text, fixed = TRUE)
  text
}

# `content` and `attributes` are HTML already.
html_tag <- function(name, content, attributes = "") {
  paste0("<", name, attributes, ">", content, "</", name, ">", recycle0 = TRUE)
}

html_page <- function(blocks, title) {
  is_section <- vapply(blocks, function(block) block$kind == "heading" && block$level == 1, NA)
  ids <- paste0("part-", seq_along(blocks))
  links <- html_tag(
    "a", escape_html(vapply(blocks[is_section], `[[`, "", "text")),
    paste0(" href=\"#", ids[is_section], "\"")
  )
  c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<head>", "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    html_tag("title", escape_html(title)),
    "<style>", readLines(system.file("report.css", package = "correspond")), "</style>",
    if (any(vapply(blocks, `[[`, "", "kind") == "explorer")) explorer_assets(),
    "</head>", "<body>", html_tag("h1", escape_html(title)),
    if (length(links) > 1) c("<nav>", links, "</nav>"),
    "<main>", flatten(Map(html_block, blocks, ids)), "</main>",
    html_tag(
      "footer", paste("Made with the R package correspond", getNamespaceVersion("correspond"))
    ),
    "</body>", "</html>"
  )
}

html_block <- function(block, id) {
  switch(block$kind,
    heading = html_tag(
      paste0("h", block$level + 1), escape_html(block$text), paste0(" id=\"", id, "\"")
    ),
    text = html_tag("p", escape_html(block$text)),
    code = html_tag("pre", paste(escape_html(strsplit(block$text, "\n")[[1]]), collapse = "\n")),
    table = html_table(block),
    figure = html_figure(block),
    explorer = c(
      paste0("<div class=\"explorer\" id=\"", id, "\"></div>"),
      html_tag("script", paste0(
        "correspondExplorer(document.getElementById(\"", id, "\"), ", script_json(block$data), ");"
      ))
    )
  )
}

explorer_assets <- function() {
  d3 <- d3r::d3_dep_v7()
  folder <- system.file("htmlwidgets", "explorer", package = "correspond")
  inline <- function(tag, path) {
    html_tag(tag, paste(readLines(path, encoding = "UTF-8", warn = FALSE), collapse = "\n"))
  }
  c(
    inline("style", file.path(folder, "explorer.css")),
    inline("script", file.path(d3$src$file, d3$script)),
    inline("script", file.path(folder, "explorer.js"))
  )
}

html_table <- function(block) {
  align <- ifelse(block$numeric, " class=\"number\"", "")
  size <- nrow(block$cells)
  cells <- matrix(html_tag("td", escape_html(block$cells), rep(align, each = size)), size)
  header <- html_tag("th", escape_html(block$header), paste0(" scope=\"col\"", align))
  c(
    "<div class=\"table\"><table>", html_tag("caption", escape_html(block$caption)),
    html_tag("thead", html_tag("tr", paste(header, collapse = ""))),
    "<tbody>", html_tag("tr", apply(cells, 1, paste, collapse = "")), "</tbody></table></div>"
  )
}

html_figure <- function(block) {
  caption <- escape_html(block$caption)
  image <- sprintf(
    "<img alt=\"%s\" width=\"%.0f\" height=\"%.0f\" src=\"data:image/png;base64,",
    caption, 96 * block$width, 96 * block$height
  )
  data <- base64(png_bytes(block$plot, block$width, block$height))
  c("<figure>", paste0(image, data, "\">"), html_tag("figcaption", caption), "</figure>")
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
