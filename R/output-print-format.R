# Counts, numbers and tables as text.

format_p <- function(p) {
  if (p < 2.2e-16) paste("p <", format(2.2e-16)) else paste("p =", format(p, digits = 3))
}

fixed_decimals <- function(x, decimals) {
  x[] <- formatC(round(x, decimals) + 0, format = "f", digits = decimals)
  x
}

significant_text <- function(x, digits = 3) {
  mark <- thousands_mark()
  text <- formatC(x, digits = digits, format = "fg", big.mark = mark, flag = "#", width = 1)
  extreme <- x != 0 & (abs(x) < 1e-4 | abs(x) >= 1e15)
  ifelse(extreme, formatC(x, digits = digits - 1, format = "e"), sub("[.,]$", "", text))
}

# A matrix of text, each column in the form that suits it.
format_columns <- function(table, digits = 3, decimals = NULL) {
  names <- colnames(table)
  cells <- lapply(seq_along(names), function(j) {
    x <- table[, j, drop = TRUE]
    replace(format_column(x, names[j], digits, decimals), is.na(x), "")
  })
  matrix(
    as.character(flatten(cells)), nrow(table), length(names),
    dimnames = list(rownames(table), names)
  )
}

format_column <- function(x, name, digits, decimals) {
  if (!is.numeric(x)) {
    return(as.character(x))
  }
  if (name %in% c("p.value", "P-value")) {
    return(ifelse(x < 1e-300, "<1e-300", formatC(x, digits = digits - 1, format = "g", width = 1)))
  }
  if (name %in% c("Cla/Mod", "Mod/Cla", "Global") || grepl("%", name, fixed = TRUE)) {
    decimals <- decimals %||% (digits - 2 + name %in% c("Intern %", "glob %"))
  }
  if (name == "v.test") decimals <- decimals %||% (digits - 1)
  if (name %in% c("cos2", "R2", "Eta2", "correlation")) decimals <- decimals %||% digits
  sizes <- abs(x[is.finite(x) & x != 0])
  if (is.null(decimals) && length(sizes) > 0 && !is_whole(x)) {
    # Means of different variables share a column but not a unit.
    if (grepl("[Mm][Ee][Aa][Nn]|\\b[Ss][Dd]\\b", name) || max(sizes) < 1e-4) {
      return(significant_text(x, digits))
    }
    decimals <- max(0, digits - floor(log10(max(sizes))) - 1)
  }
  if (any(sizes >= 1e15)) {
    return(significant_text(x, digits))
  }
  decimals <- decimals %||% 0
  formatC(round(x, decimals) + 0, format = "f", digits = decimals, big.mark = thousands_mark())
}

# At most `most` rows. A table sorted from over- to under-represented keeps both its ends.
table_ends <- function(table, most) {
  if (nrow(table) <= most) {
    return(table)
  }
  signed <- intersect(c("v.test", "correlation", "coord"), colnames(table))
  strength <- if (length(signed) > 0) -abs(table[, signed[1]]) else seq_len(nrow(table))
  if ("Estimate" %in% colnames(table)) strength <- table[, "p.value"]
  table[sort(utils::head(order(strength), most)), , drop = FALSE]
}

to_width <- function(lines) {
  long <- nchar(lines, "width") >= getOption("width")
  wrapped <- lapply(lines[long], strwrap, getOption("width"), exdent = 2)
  as.character(flatten(replace(as.list(lines), long, wrapped)))
}

# A table as text, with a bar before each axis, wrapped between axes to the console's width. A long
# name runs on over several lines.
table_lines <- function(table, decimals, name_width = 0) {
  cells <- rbind(colnames(table), fixed_decimals(table, decimals))
  columns <- lapply(seq_len(ncol(cells)), function(j) format(cells[, j], justify = "right"))
  group <- cumsum(startsWith(colnames(table), "Dim."))
  groups <- lapply(split(columns, group), function(columns) do.call(paste, c("|", columns)))
  widest <- max(vapply(groups, function(text) nchar(text[1]), 0))
  room <- max(12, min(44, getOption("width") - widest - 2))
  names <- c(list(""), label_lines(rownames(table), room))
  last <- cumsum(lengths(names))
  names <- format(flatten(names), width = min(name_width, room))
  pages <- list()
  page <- names
  for (text in groups) {
    full <- nchar(page[1], "width") + nchar(text[1]) >= getOption("width")
    if (full && !identical(page, names)) {
      pages <- c(pages, list(page))
      page <- names
    }
    page[last] <- paste(page[last], text)
  }
  sub(" +$", "", c(flatten(pages), page))
}

# A matrix of text as lines. Its row names and its `left` columns are aligned left, and run on over
# several lines where they would pass the console's width.
matrix_lines <- function(cells, left = integer()) {
  cells <- cbind(rownames(cells) %||% character(nrow(cells)), cells)
  left <- c(1, left + 1)
  widths <- apply(nchar(rbind(colnames(cells), cells), "width"), 2, max)
  rooms <- share_room(widths[left], getOption("width") - ncol(cells) - sum(widths[-left]))
  texts <- Map(function(j, room) {
    if (widths[j] <= room) as.list(cells[, j]) else label_lines(cells[, j], room)
  }, left, rooms)
  heights <- do.call(pmax, lapply(texts, lengths))
  lines <- matrix("", sum(heights), ncol(cells), dimnames = list(NULL, colnames(cells)))
  lines[cumsum(heights), -left] <- cells[, -left]
  for (k in seq_along(left)) {
    padded <- Map(c, texts[[k]], lapply(heights - lengths(texts[[k]]), character))
    text <- format(c(colnames(cells)[left[k]], flatten(padded)))
    colnames(lines)[left[k]] <- text[1]
    lines[, left[k]] <- text[-1]
  }
  shown <- with_names(lines[, -1, drop = FALSE], lines[, 1], colnames(lines)[-1])
  sub(" +$", "", utils::capture.output(print(noquote(shown), right = TRUE)))
}

# Narrow columns keep their `widths`, and wide ones get equal shares of the rest of the `room`.
share_room <- function(widths, room) {
  most <- max(widths)
  while (most > 16 && sum(pmin(widths, most)) > room) most <- most - 1
  pmin(widths, most)
}

# The lines of each label, in a column of so much `room`.
label_lines <- function(labels, room) {
  lapply(strsplit(wrap_label(labels, room - 2), "\n"), name_lines, room)
}

# Later lines are indented, and a word that is too long for any is broken.
name_lines <- function(lines, room) {
  lines <- flatten(lapply(lines, function(line) {
    width <- nchar(line, "width")
    starts <- if (width > room - 2) seq(1, nchar(line), by = ((room - 2) * nchar(line)) %/% width)
    starts <- starts %||% 1
    substring(line, starts, c(starts[-1] - 1, nchar(line)))
  }))
  paste0(c("", rep("  ", max(0, length(lines) - 1))), lines)
}

# A call made through do.call() holds the data themselves.
call_lines <- function(call) {
  lines <- deparse(call, width.cutoff = 60, nlines = 5)
  to_width(if (length(lines) == 5) c(lines[1:4], "    ...") else lines)
}

# A named list of tables, each under its title.
section_lines <- function(tables, ...) {
  flatten(Map(function(title, table) c("", title, table_lines(table, ...)), names(tables), tables))
}

# What summary() repeats of the reading of the data.
notes_section <- function(fit) {
  lines <- note_lines(fit_input(fit)$notes)
  if (length(lines) > 0) c("", "Notes on the data", strwrap(lines, exdent = 2))
}
