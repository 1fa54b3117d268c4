# Reports on descriptions of groups and of variables.

most_reported_groups <- 100

omitted_groups <- function(count) {
  if (count > most_reported_groups) {
    doc_text(
      paste("Only the first", most_reported_groups, "of", big_number(count), "are described.")
    )
  }
}

group_guide <- "A test value beyond 2 or -2 marks a difference that chance would seldom give."

# `features` are one group's rows of tidy_groups().
group_blocks <- function(fit, features, most) {
  if (nrow(features) == 0) {
    return(doc_text("Nothing sets it apart."))
  }
  features <- features[order(-abs(features$v.test)), ]
  is_mean <- features$type == "mean"
  labels <- feature_phrases(fit, features)
  shown <- function(x) ifelse(is_mean, significant_text(x), percent_text(x))
  notes <- paste(shown(features$estimate), "against", shown(features$overall))
  sentence <- function(opening, chosen) {
    chosen <- utils::head(which(chosen), 3)
    if (length(chosen) > 0) {
      paste0(opening, " than overall: ", listed(labels[chosen], notes[chosen]), ".")
    }
  }
  table <- function(chosen, caption, headings) {
    rows <- which(chosen)[order(-features$v.test[chosen])]
    values <- as.matrix(features[rows, c("estimate", "overall", "v.test", "p.value")])
    doc_table(with_names(values, labels[rows], c(headings, "v.test", "p.value")), caption, most)
  }
  above <- features$v.test > 0
  c(
    doc_text(
      sentence("More common here", !is_mean & above), sentence("Rarer here", !is_mean & !above)
    ),
    doc_text(sentence("Higher here", is_mean & above), sentence("Lower here", is_mean & !above)),
    table(!is_mean, "What is common or rare", c("% here", "% overall")),
    table(is_mean, "What is high or low", c("Mean here", "Mean overall"))
  )
}

# The first column of `features` gives the group. `closings` holds blocks to end each section.
group_sections <- function(fit, features, titles, options, closings = NULL) {
  groups <- utils::head(seq_along(titles), most_reported_groups)
  c(
    join_blocks(lapply(groups, function(g) {
      blocks <- group_blocks(fit, features[as.integer(features[[1]]) == g, ], options$most)
      doc_section(titles[g], blocks, if (length(closings) > 0) closings[[g]], level = 2)
    })),
    omitted_groups(length(titles))
  )
}

description_figure <- function(x, caption, ...) {
  tryCatch(doc_figure(plot(x, ...), caption), correspond_error_nothing_to_plot = function(e) NULL)
}

#' @export
report_blocks.correspond_catdes <- function(fit, options) {
  sizes <- attr(fit, "sizes")
  groups <- data.frame(
    Group = names(sizes), Weight = unname(sizes), `% of weight` = unname(100 * sizes / sum(sizes)),
    check.names = FALSE
  )
  c(
    doc_section("The groups", doc_table(groups, attr(fit, "subject"), most_reported_groups)),
    doc_section("Linked variables", doc_tables(overall_tables(fit), most = options$most)),
    marks_section(fit, "group", paste(attr(fit, "subject"), "=", names(sizes)), options)
  )
}

#' @export
report_blocks.correspond_descfreq <- function(fit, options) {
  marks_section(fit, "row", names(fit), options, sign = "<")
}

marks_section <- function(fit, noun, titles, options, ...) {
  doc_section(
    paste("What marks each", noun), doc_text(group_guide, threshold_sentence(fit, ...)),
    description_figure(fit, paste0("Test values by ", noun, "."), level = description_level(fit)),
    group_sections(fit, tidy(fit), titles, options)
  )
}

#' @export
report_blocks.correspond_condes <- function(fit, options) {
  c(
    heading_text(fit), link_blocks(fit, attr(fit, "subject"), options$most),
    description_figure(fit, "The strongest links.")
  )
}

#' @export
report_blocks.correspond_dimdesc <- function(fit, options) {
  axes <- described_axes(fit)
  sections <- Map(function(x, axis) {
    doc_section(axis, link_blocks(x, axis, options$most))
  }, axes, names(axes))
  c(
    heading_text(fit), description_figure(fit, "What goes with each axis."),
    join_blocks(sections)
  )
}

link_blocks <- function(x, subject, most) {
  sentence <- function(opening, table, sign = 1) {
    if (is.null(table)) {
      return(NULL)
    }
    rows <- if (sign > 0) seq_len(nrow(table)) else rev(seq_len(nrow(table)))
    rows <- utils::head(rows[sign * table[rows, 1] > 0], 3)
    if (length(rows) > 0) paste0(opening, " ", listed(rownames(table)[rows]), ".")
  }
  c(
    doc_text(
      sentence("It rises with", x[["quanti"]]), sentence("It falls with", x[["quanti"]], -1),
      sentence("It differs most clearly by", x[["quali"]]),
      sentence("It is high for", x[["category"]]), sentence("It is low for", x[["category"]], -1)
    ),
    doc_tables(axis_description_tables(x, subject), most = most)
  )
}
