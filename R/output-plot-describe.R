#' Plot a description of groups
#'
#' Draws the test values of a [catdes()] or a [descfreq()] as a heat map, with a column for each
#' group and a row for each category, numeric variable or column of counts. The arguments up to
#' `cex.names` are those of FactoMineR.
#'
#' A cell is empty unless its p-value is at most `level` and the description kept it. Rows are
#' grouped under the group where they are highest. Of a long description the plot shows 30 rows, or
#' `max.labels`, taking each group's strongest in turn, and the 30 most distinctive groups.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [catdes()] or [descfreq()].
#' @param show String. `"quali"` for the categories, `"quanti"` for the numeric variables, `"all"`
#'   for both; `"test.chi2"` and `"quanti.var"` for bars of each variable's link with the grouping.
#' @param output String. `"figure"`, or `"dt"` for the plotted values as a data frame.
#' @param level Number from 0 to 1. The largest p-value to show.
#' @param sort The name or number of a group by whose test values to sort the rows.
#' @param col.upper,col.lower Colours of values above and below the average.
#' @param numchar Whole number. The most characters in a label; at least 10 are kept.
#' @param barplot Logical. Whether to draw a panel of bars for each group, of at most 12, instead.
#' @param cex.names Number. Scales the labels.
#' @return A ggplot, or a data frame for `output = "dt"`.
#' @examples
#' plot(catdes(iris, "Species"))
#' plot(descfreq(languages), barplot = TRUE)
#' @export
plot.correspond_catdes <- function(x, show = c("all", "quali", "quanti", "test.chi2", "quanti.var"),
                                   output = c("figure", "dt"), level = 0.01, sort = NULL,
                                   col.upper = NULL, col.lower = NULL, numchar = 36,
                                   barplot = FALSE, cex.names = 1, ..., title = NULL, legend = NULL,
                                   theme = NULL, max.labels = NULL) {
  x <- check_fit(x)
  show <- check_choice(show, c("all", "quali", "quanti", "test.chi2", "quanti.var"))
  output <- check_choice(output, c("figure", "dt"))
  style <- new_style(title = title, legend = legend, theme = theme, max.labels = max.labels, ...)
  style$palette <- c(
    check_colours(col.lower)[1] %||% map_palette(1),
    check_colours(col.upper)[1] %||% map_palette(2)[2]
  )
  style$scale <- style$scale * check_number(cex.names, 0.05, 20)
  width <- max(10, check_count(numchar))
  linked <- show %in% c("test.chi2", "quanti.var")
  values <- if (linked) variable_links(x, show) else group_tests(x, show)
  values <- values[which(values$p.value <= check_number(level, 0, 1)), , drop = FALSE]
  if (output == "dt") {
    return(`rownames<-`(values, NULL))
  }
  if (nrow(values) == 0) {
    fail("nothing_to_plot", c(
      "Nothing of this kind has a p-value of at most {level}.",
      i = "Raise {.arg level}, and {.arg proba} in the description, or change {.arg show}."
    ))
  }
  if (linked) {
    bars <- cbind(values, feature_wording(x, values$name, style$var_labels))
    return(draw_ranked_bars(bars, style, "Links with the groups", 1))
  }
  if (check_flag(barplot)) {
    values <- strongest_groups(values, 12)
    values <- structure(values[order(values$group), ], note = attr(values, "note"))
    subject <- description_subject(x)
    panel <- paste0(subject, if (!is.null(subject)) ": ", values$group)
    if (identical(subject, "Cluster")) panel <- cluster_labels(as.character(values$group))
    words <- feature_wording(x, values$feature, style$var_labels)
    bars <- data.frame(panel, name = values$feature, words, value = values$v.test)
    columns <- ceiling(sqrt(length(unique(bars$panel))))
    return(draw_ranked_bars(
      bars, style, "What sets each group apart", min(3, columns), "Test value", attr(values, "note")
    ))
  }
  draw_test_values(x, values, style, sort, level, width)
}

#' @rdname plot.correspond_catdes
#' @export
plot.correspond_descfreq <- function(x, ...) plot.correspond_catdes(x, ...)

#' @rdname plot.correspond_catdes
#' @exportS3Method ggplot2::autoplot correspond_catdes
autoplot.correspond_catdes <- function(object, ...) plot(object, ...)

#' @rdname plot.correspond_catdes
#' @exportS3Method ggplot2::autoplot correspond_descfreq
autoplot.correspond_descfreq <- function(object, ...) plot(object, ...)

description_subject <- function(x) {
  subject <- attr(x, "subject")
  if (!is.null(subject)) if (subject == "clust") "Cluster" else short_label(subject)
}

# "question: answer" in about `width` characters, on two lines if they are few. The question gives
# way first.
feature_labels <- function(words, width, style) {
  asked <- !is.na(words$question)
  if (nrow(words) <= 16 && max(nchar(in_one_phrase(words))) > width) {
    answers <- style_label(words$answer, width, style, 2 - all(asked))
    questions <- style_label(words$question, width, style, 1)
    return(ifelse(asked, paste0(questions, "\n", answers), answers))
  }
  words$answer <- style_label(words$answer, width, style, 1)
  room <- max(width %/% 2, width - max(0, nchar(words$answer[asked])))
  words$question[asked] <- style_label(words$question[asked], room, style, 1)
  in_one_phrase(words)
}

strongest_groups <- function(tests, most) {
  count <- nlevels(tests$group)
  if (count <= most) {
    return(tests)
  }
  kept <- utils::head(unique(tests$group[order(-abs(tests$v.test))]), most)
  structure(
    droplevels(tests[tests$group %in% kept, ]),
    note = sprintf("The %d most distinctive of %s groups.", length(kept), big_number(count))
  )
}

# 1 for the largest value, of either sign, in each group.
rank_within <- function(values, groups) {
  stats::ave(-abs(values), groups, FUN = function(x) rank(x, ties.method = "first"))
}

draw_test_values <- function(x, tests, style, sort, level, width) {
  lead <- levels(tests$group)[check_selection(sort, levels(tests$group), "group")]
  tests <- strongest_groups(tests, 30)
  note <- attr(tests, "note")
  groups <- levels(tests$group)
  turns <- order(rank_within(tests$v.test, tests$group), -abs(tests$v.test))
  known <- unique(tests$feature[turns])
  features <- utils::head(known, most_shown(style, 30))
  cells <- tests[tests$feature %in% features, ]
  leading <- cells[cells$group %in% lead, ]
  features <- unique(c(leading$feature[order(-leading$v.test)], features_by_group(cells)))
  cells$x <- as.integer(cells$group)
  cells$y <- match(cells$feature, features)
  # A few huge values would leave every other cell white.
  top <- min(max(abs(cells$v.test)), 3 * stats::median(abs(cells$v.test)))
  digits <- if (length(groups) > 10 || top >= 100) 0 else 1
  labels <- feature_labels(feature_wording(x, features, style$var_labels), width, style)
  plot <- ggplot2::ggplot(cells, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_tile(ggplot2::aes(fill = .data$v.test), width = 0.97, height = 0.94) +
    (if (length(groups) <= 16 && length(features) <= 45) {
      ggplot2::geom_text(
        ggplot2::aes(label = formatC(.data$v.test, digits = digits, format = "f")),
        colour = ifelse(cells$v.test < -0.8 * top, "white", "black"), size = 2.7 * style$scale
      )
    }) +
    diverging_scale("Test\nvalue", cells$v.test, style$palette[1], style$palette[2], top) +
    grid_axes(groups, I(labels), style, width)
  caption <- c(
    sprintf("Above 0: more than on average. Cells with p above %s are empty.", format(level)),
    if (length(known) > length(features)) {
      sprintf("The %d strongest of %s features.", length(features), big_number(length(known)))
    },
    note
  )
  finish_plot(
    plot, style, "What sets each group apart", description_subject(x), NULL, caption,
    cells_look(style)
  )
}

# Each feature goes with the group where it is highest, which lines the warm cells up diagonally.
features_by_group <- function(cells) {
  cells <- cells[order(-cells$v.test), ]
  cells <- cells[!duplicated(cells$feature), ]
  cells$feature[order(cells$v.test < 0, cells$group)]
}

# The longest of `bars` in each panel; see bar_chart(). Without an `axis` title, the panels measure
# different things.
draw_ranked_bars <- function(bars, style, title, columns, axis = NULL, note = NULL) {
  panels <- split(bars, factor(bars$panel, unique(bars$panel)))
  lines <- max(4, 22 %/% ceiling(length(panels) / columns))
  shown <- do.call(rbind, lapply(unname(panels), longest_bars, style, lines))
  finish_plot(
    bar_chart(shown, style, columns, free = is.null(axis), aligned = !is.null(axis)),
    style, title, axis, NULL,
    c(if (nrow(shown) < nrow(bars)) "The largest in each panel.", note), bars_look()
  )
}

#' Plot a description of a number or of axes
#'
#' Draws the tables of a [condes()] or a [dimdesc()] as sorted bars: the correlations of numeric
#' variables, the \eqn{R^2} of categorical ones, the estimates of their categories and, for a
#' correspondence analysis, the coordinates of rows and columns.
#'
#' @inheritParams correspond-plots
#' @param x,object A result of [condes()] or [dimdesc()].
#' @param show Character vector. `"all"`, or any of the tables `"quanti"`, `"quali"`, `"category"`,
#'   `"row"` and `"col"`.
#' @param axes Whole numbers. Which of the described axes to draw; by default the first two.
#' @inherit correspond-plots return
#' @examples
#' plot(condes(iris, "Petal.Length"))
#' plot(dimdesc(MCA(dutch_farms, graph = FALSE)), show = "category")
#' @export
plot.correspond_condes <- function(x, show = "all", ..., title = NULL, palette = NULL, theme = NULL,
                                   max.labels = NULL) {
  x <- check_fit(x)
  style <- new_style(title = title, palette = palette, theme = theme, max.labels = max.labels, ...)
  draw_links(x, list(x), NULL, show, style, paste("What goes with", description_subject(x)))
}

#' @rdname plot.correspond_condes
#' @export
plot.correspond_dimdesc <- function(x, axes = NULL, show = "all", ..., title = NULL, palette = NULL,
                                    theme = NULL, max.labels = NULL) {
  x <- check_fit(x)
  style <- new_style(title = title, palette = palette, theme = theme, max.labels = max.labels, ...)
  described <- described_axes(x)
  numbers <- as.integer(sub(".*[^0-9]", "", names(described)))
  axes <- axes %||% utils::head(numbers, 2)
  if (!is.numeric(axes) || !length(axes) %in% 1:4 || !all(axes %in% numbers)) {
    fail("axes", "{.arg axes} must be at most 4 of the axes described: {some(numbers, 10)}.")
  }
  axes <- unique(axes)
  tables <- described[match(axes, numbers)]
  draw_links(x, tables, paste0("Dim ", axes, ", "), show, style, "What goes with the axes")
}

#' @rdname plot.correspond_condes
#' @exportS3Method ggplot2::autoplot correspond_condes
autoplot.correspond_condes <- function(object, ...) plot(object, ...)

#' @rdname plot.correspond_condes
#' @exportS3Method ggplot2::autoplot correspond_dimdesc
autoplot.correspond_dimdesc <- function(object, ...) plot(object, ...)

# The first column of each table of each of `descriptions` makes a panel.
draw_links <- function(x, descriptions, prefixes, show, style, title) {
  measures <- c(
    row = "rows", col = "columns", quanti = "correlation", quali = "R2", category = "estimate"
  )
  # Only a condes() has no prefix to open its titles.
  if (is.null(prefixes)) measures[c("quanti", "category")] <- c("Correlation", "Estimate")
  held <- unlist(lapply(descriptions, function(tables) names(Filter(NROW, unclass(tables)))))
  tables <- intersect(check_sets(show, names(measures)), held)
  if (length(tables) == 0) {
    fail("nothing_to_plot", c(
      "The description holds no such table.",
      i = "Raise {.arg proba} in the description, or change {.arg show}."
    ))
  }
  panels <- expand.grid(item = seq_along(descriptions), table = tables, stringsAsFactors = FALSE)
  bars <- do.call(rbind, Map(function(item, name) {
    table <- descriptions[[item]][[name]]
    panel <- paste0(prefixes[item], measures[[name]])
    # An empty panel keeps each axis in its own column.
    if (NROW(table) == 0) table <- rbind("(none)" = 0)
    attr(x, "categories") <- attr(descriptions[[item]], "categories")
    words <- feature_wording(x, rownames(table), style$var_labels)
    data.frame(panel, name = rownames(table), words, value = unname(table[, 1]))
  }, panels$item, panels$table))
  draw_ranked_bars(bars, style, title, length(descriptions))
}
