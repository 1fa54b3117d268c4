# Excel workbooks, for write.infile() and report(). The openxlsx package writes the file.

# Every table of a result, each under the path of its field. Single values share a sheet.
result_workbook <- function(x, decimals, records) {
  entries <- result_entries(x, records)
  single <- vapply(entries, function(x) is.null(dim(x)) && length(x) == 1 && is.null(names(x)), NA)
  tables <- lapply(entries[!single], sheet_frame)
  if (any(single)) tables <- c(tables, list(`single values` = single_values(entries[single])))
  names(tables)[!nzchar(names(tables))] <- "Table"
  contents <- data.frame(Contents = as.character(names(tables)), table = seq_along(tables))
  workbook_bytes(tables, if (length(tables) != 1) contents, decimals)
}

# A flat list of tables and vectors.
result_entries <- function(x, records, path = "") {
  x <- sheet_content(x, records)
  if (inherits(x, "dist")) {
    check_sheet_size(attr(x, "Size"), attr(x, "Size"), path)
    x <- as.matrix(x)
  }
  if (!is.list(x) || length(dim(x)) == 2) {
    return(if (length(x) > 0) stats::setNames(list(x), path) else rlang::set_names(list()))
  }
  names <- ifelse(nzchar(rlang::names2(x)), rlang::names2(x), seq_along(x))
  entries <- Map(result_entries, unclass(x), records, trimws(paste(path, names, recycle0 = TRUE)))
  do.call(c, c(list(rlang::set_names(list())), unname(entries)))
}

single_values <- function(values) {
  is_number <- vapply(values, is.numeric, NA)
  number <- rep(NA_real_, length(values))
  number[is_number] <- vapply(values[is_number], as.double, 0)
  text <- replace(vapply(values, as.character, ""), is_number, NA)
  data.frame(field = names(values), number = number, text = text, row.names = NULL)
}

# The title, headings and sentences of a report go on the first sheet, which leads to its tables.
report_workbook <- function(blocks, title) {
  blocks <- Filter(function(block) block$kind %in% c("heading", "text", "table"), blocks)
  # A heading that had only figures under it goes too.
  levels <- vapply(blocks, function(block) block[["level"]] %||% Inf, 0)
  blocks <- blocks[is.infinite(levels) | levels < c(levels[-1], 0)]
  kinds <- vapply(blocks, `[[`, "", "kind")
  texts <- vapply(blocks, function(block) block[["text"]] %||% block$caption %||% "Table", "")
  tables <- lapply(blocks[kinds == "table"], function(block) {
    frame <- sheet_frame(block$values, !is.null(block$row_names))
    # The values may have more columns than a page shows.
    names(frame)[seq_along(block$header)] <- block$header
    frame
  })
  contents <- data.frame(texts, table = ifelse(kinds == "table", cumsum(kinds == "table"), NA))
  names(contents)[1] <- title
  # Tables with the same caption are told apart by the start of their heading, such as "Axis 2".
  captions <- texts[kinds == "table"]
  headings <- c("", sub(":.*", "", texts[kinds == "heading"]))[1 + cumsum(kinds == "heading")]
  repeated <- captions %in% captions[duplicated(captions)]
  names(tables) <- ifelse(repeated, paste0(headings[kinds == "table"], ", ", captions), captions)
  workbook_bytes(tables, contents, decimals = 3, headings = which(kinds == "heading"))
}

# A table or a vector as a data frame, whose first column holds the names of its rows if `named`.
sheet_frame <- function(x, named = NULL) {
  if (length(dim(x)) < 2) {
    return(new_data_frame(c(
      if (!is.null(names(x))) list(name = names(x)), list(value = unname(c(x)))
    ), length(x)))
  }
  columns <- if (is.data.frame(x)) as.list(x) else matrix_columns(unclass(x))
  names(columns) <- colnames(x) %||% seq_along(columns)
  # A column of a data frame can be a table itself.
  columns <- do.call(c, lapply(seq_along(columns), function(j) {
    if (length(dim(columns[[j]])) != 2) {
      return(columns[j])
    }
    inner <- as.list(sheet_frame(columns[[j]], named = FALSE))
    stats::setNames(inner, paste(names(columns)[j], names(inner)))
  }))
  named <- named %||% if (is.data.frame(x)) .row_names_info(x) > 0 else !is.null(rownames(x))
  new_data_frame(c(if (named) list(name = rownames(x)), columns), nrow(x))
}

# `tables` is a named list of data frames. `contents` is NULL or the first sheet: a column of text,
# of which the lines at `headings` are bold, and the number of the `table` that a line leads to.
workbook_bytes <- function(tables, contents, decimals, headings = NULL) {
  Map(check_sheet_size, lapply(tables, nrow), lengths(tables), names(tables))
  if (!requireNamespace("openxlsx", quietly = TRUE)) {
    fail("package", c(
      "A workbook needs the package {.pkg openxlsx}.",
      i = "Run {.code install.packages(\"openxlsx\")}."
    ))
  }
  # The library writes numbers by as.character(), and would name the user as the author.
  rlang::local_options(OutDec = ".")
  book <- openxlsx::createWorkbook(creator = "correspond")
  sheets <- sheet_names(names(tables))
  if (!is.null(contents)) add_contents(book, contents, sheets, headings)
  for (i in seq_along(tables)) add_sheet(book, sheets[i], tables[[i]], decimals)
  saved_workbook(book)
}

check_sheet_size <- function(rows, columns, name) {
  if (rows >= 2^20 || columns > 2^14) {
    fail("too_large", c(
      "The table {.val {name}} is {big_number(rows)} by {big_number(columns)}, and a sheet of Excel
       holds 1,048,575 rows and 16,384 columns.",
      i = "Give {.fn write.infile} a smaller part of the result, or a {.file .csv} file."
    ))
  }
}

# Excel allows 31 characters, forbids some signs, ignores case, and keeps "History" for itself.
sheet_names <- function(titles) {
  titles <- trimws(gsub("[][*:?/\\\\'\"&<> ]+", " ", one_line(titles)))
  titles[!nzchar(titles)] <- "Table"
  # Excel counts some characters as two.
  shorten <- function(title, most) {
    sizes <- 1 + (utf8ToInt(title) > 0xFFFF)
    trimws(substr(title, 1, sum(cumsum(sizes) <= most)))
  }
  taken <- c("Contents", "History")
  for (title in titles) {
    name <- shorten(title, 31)
    count <- 1
    while (folded_case(name) %in% folded_case(taken)) {
      count <- count + 1
      name <- paste0(shorten(title, 24), " (", count, ")")
    }
    taken <- c(taken, name)
  }
  taken[-(1:2)]
}

folded_case <- function(text) utf8::utf8_normalize(text, map_case = TRUE)

add_contents <- function(book, contents, sheets, headings) {
  openxlsx::addWorksheet(book, "Contents")
  lines <- stats::setNames(contents[1], cell_text(names(contents)[1]))
  lines <- cbind(replace(lines, 1, list(cell_text(lines[[1]]))), Sheet = sheets[contents[[2]]])
  openxlsx::writeData(book, "Contents", lines)
  style <- function(rows, ...) {
    style <- openxlsx::createStyle(wrapText = TRUE, valign = "top", ...)
    openxlsx::addStyle(book, "Contents", style, rows, 1:2, gridExpand = TRUE)
  }
  style(seq_len(nrow(lines) + 1))
  style(c(1, headings + 1), textDecoration = "bold")
  openxlsx::setColWidths(book, "Contents", 1:2, c(100, 33))
}

add_sheet <- function(book, name, table, decimals) {
  openxlsx::addWorksheet(book, name)
  table <- new_data_frame(lapply(table, cell_values), nrow(table))
  names(table) <- cell_text(names(table))
  header <- openxlsx::createStyle(textDecoration = "bold", border = "bottom")
  openxlsx::writeData(book, name, table, headerStyle = header)
  openxlsx::freezePane(book, name, firstRow = TRUE, firstCol = is.character(table[[1]]))
  widths <- mapply(sheet_column_width, table, names(table))
  openxlsx::setColWidths(book, name, seq_along(table), widths)
  # Excel's general format suits whole numbers, and those that would show as 0, such as p-values.
  rounded <- which(vapply(table, function(x) {
    sizes <- if (is.numeric(x)) abs(x[is.finite(x) & x != 0])
    length(sizes) > 0 && !is_whole(sizes) && stats::median(sizes) >= 10^-decimals
  }, NA) & !names(table) %in% c("p.value", "P-value"))
  format <- if (decimals == 0) "0" else paste0("0.", strrep("0", min(decimals, 15)))
  if (length(rounded) > 0) {
    style <- openxlsx::createStyle(numFmt = format)
    openxlsx::addStyle(book, name, style, seq_len(nrow(table)) + 1, rounded, gridExpand = TRUE)
  }
}

# In characters.
sheet_column_width <- function(x, name) {
  texts <- c(name, if (is.character(x)) utils::head(x[!is.na(x)], 1000))
  min(60, max(if (is_time(x)) 18 else 9, nchar(texts, "width")) + 2)
}

# A column loses its class, by which the library would take it for formulas or links.
cell_values <- function(x) {
  if (inherits(x, c("Date", "POSIXct"))) {
    x
  } else if (is.logical(x) || (is.numeric(x) && !inherits(x, "integer64"))) {
    as.vector(unclass(x))
  } else {
    cell_text(as.character(x))
  }
}

# XML cannot hold control characters, and Excel reads "_x0041_" as the code of a character.
cell_text <- function(text) {
  replace(gsub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", one_line(text), perl = TRUE), is.na(text), NA)
}

saved_workbook <- function(book) {
  path <- tempfile(fileext = ".xlsx")
  on.exit(unlink(path))
  problem <- rlang::catch_cnd(openxlsx::saveWorkbook(book, path), c("warning", "error"))
  if (!is.null(problem) || !is_whole_workbook(path)) {
    message <- "Cannot write the workbook in {.file {tempdir()}}. Is the disk full?"
    fail("file", message, parent = problem)
  }
  readBin(path, "raw", file.size(path))
}

# The library writes each part to a file, and does not notice a full disk. A whole part of XML ends
# by closing its first element.
is_whole_workbook <- function(path) {
  parts <- tryCatch(utils::unzip(path, list = TRUE), error = function(error) NULL)
  is_closed <- function(name, size) {
    connection <- unz(path, name, "rb")
    on.exit(close(connection))
    bytes <- readBin(connection, "raw", size)
    first <- rawToChar(grepRaw("<[A-Za-z][A-Za-z:]*", bytes, value = TRUE))
    ending <- paste0("</", substring(first, 2), ">")
    length(grepRaw(ending, utils::tail(bytes, 100), fixed = TRUE)) > 0
  }
  written <- grepl("^xl/(worksheets/[^/]*|sharedStrings|workbook|styles)[.]xml$", parts$Name)
  any(written) && all(unlist(Map(is_closed, parts$Name[written], parts$Length[written])))
}
