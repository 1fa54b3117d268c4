#' Explore a map
#'
#' Opens a map that can be questioned. Point at a category or a row for its full label, its count,
#' and its coordinate, contribution and cos2 on each axis. Choose the axes, search (accents and case
#' do not matter), keep one variable, and colour the rows by a group. The table lists the same
#' points: click a heading to sort, and a line to pin its point and bring it into view. *Save SVG*
#' and *Save PNG* download the map as it stands, with its legend.
#'
#' The table gives contributions to the two axes together, in percent and as a multiple of the mean
#' contribution. The filter uses that multiple, so 1 keeps the points that contribute more than
#' average. It hides supplementary points, which contribute nothing.
#'
#' | | Mouse | Touch | Keyboard, on the map |
#' |---|---|---|---|
#' | Zoom | Wheel; with Ctrl in a page that scrolls | Pinch | `+`, `-`, and `0` to reset |
#' | Move | Drag | Drag; with two fingers in a page that scrolls | Arrows |
#' | Pin | Click | Tap | Enter, for the point nearest the centre |
#'
#' The table is one tab stop: the arrows move through its lines and headings, and Enter pins or
#' sorts.
#'
#' A count is the number of rows, or the sum of their weights if these are frequencies.
#'
#' The map is a widget drawn with D3, and needs the packages 'htmlwidgets' and 'd3r'. It
#' works in the RStudio viewer and in R Markdown, offline and without a server. Save it with
#' [htmlwidgets::saveWidget()]. It holds the rows' names and answers; the map in a [report()] does
#' not, and is the one to send.
#'
#' The first ten axes are offered. Of a set of more than `max.points`, the map has those that
#' contribute most to each axis and an even sample of the rest, and says so. A million rows
#' therefore give a file of under two megabytes.
#'
#' @param fit A result of [CA()], [MCA()], [PCA()] or any other method that has axes, or of
#'   [HCPC()].
#' @param axes Two whole numbers: the axes to show first.
#' @param max.points A whole number: the most points of each set.
#' @param width,height A CSS length, such as `"100%"`, or a number of pixels.
#' @return A widget, which is drawn when it is printed.
#' @seealso [report()] includes it in a web page.
#' @examplesIf rlang::is_installed(c("htmlwidgets", "d3r"))
#' map <- explore(MCA(expenditure, graph = FALSE))
#' if (interactive()) map
#' @export
explore <- function(fit, axes = c(1, 2), max.points = 5000, width = NULL, height = NULL) {
  check_required()
  data <- explored_data(fit, axes, check_count(max.points, min = 20))
  if (!can_explore()) {
    fail("package", c(
      "{.fn explore} needs the packages {.pkg htmlwidgets} and {.pkg d3r}.",
      i = "Run {.code install.packages(c(\"htmlwidgets\", \"d3r\"))}."
    ))
  }
  htmlwidgets::createWidget(
    "explore", structure(data, TOJSON_FUNC = script_json), width, height,
    sizingPolicy = htmlwidgets::sizingPolicy(
      defaultWidth = "100%", defaultHeight = 780, padding = 0, browser.fill = TRUE,
      knitr.figure = FALSE
    ),
    package = "correspond", dependencies = list(d3r::d3_dep_v7())
  )
}

can_explore <- function() {
  all(vapply(c("htmlwidgets", "d3r", "jsonlite"), requireNamespace, NA, quietly = TRUE))
}

# JSON without a "<", which no label can therefore use to end or to open a script.
script_json <- function(x, ...) {
  json <- jsonlite::toJSON(
    x, auto_unbox = TRUE, digits = NA, na = "null", null = "null", force = TRUE
  )
  structure(gsub("<", "\\u003c", json, fixed = TRUE), class = "json")
}

# What the scripts of inst/htmlwidgets/explorer draw. Vectors are marked with I(), so that they stay
# arrays however short. Given the rows that may be `named`, the others are anonymous, and no row
# has its answers.
explored_data <- function(fit, axes = c(1, 2), most = 5000, named = NULL) {
  fit <- check_fit(fit)
  clusters <- if (inherits(fit, "HCPC")) fit
  if (!is.null(clusters)) fit <- clustered_fit(clusters)
  if (length(point_sets(fit)) == 0) {
    fail_argument("fit", "a fit that has points on axes", fit)
  }
  count <- min(axis_count(fit), max(10, map_plane(fit, axes)$axes))
  names <- c(point_sets(fit, "individual"), variable_blocks(fit, c("active", "supplementary")))
  list(
    titles = I(map_plane(fit, seq_len(count), most_axes = count)$titles),
    eigenvalues = I(abs(unname(fit_eigenvalues(fit)[seq_len(count), 1]))),
    axes = I(rep_len(map_plane(fit, axes)$axes, 2) - 1), palette = I(map_palette(11)),
    sets = lapply(names, explored_set, fit, count, most, clusters, named),
    groups = I(one_line(levels(variable_groups(fit, character())))),
    start = if (!is.null(clusters)) "Cluster"
  )
}

explored_set <- function(name, fit, count, most, clusters, named) {
  block <- fit_block(fit, name)
  size <- block_size(fit, name)
  at <- seq_len(size)
  if (size > most) {
    even <- round(seq(1, size, length.out = most - most %/% 20))
    at <- sort(union(main_points(block, most %/% 20, count), even))
  }
  by_axis <- function(x) {
    if (!is.null(x)) lapply(seq_len(count), function(axis) I(signif(x[(axis - 1) * size + at], 6)))
  }
  are_rows <- name %in% c("ind", "ind.sup", "row", "row.sup")
  codes <- rownames(block$coord)[at] %||% as.character(at)
  items <- if (!are_rows) lapply(block_items(fit, name), function(x) rep_len(x, size)[at])
  are_categories <- any(items$is_category) && !startsWith(name, "col")
  index <- if (are_categories) block_categories(fit, name)[at, ]
  words <- if (are_categories) category_wording(fit, index)
  names <- if (are_rows || are_categories) codes else question_texts(fit, codes)
  is_number <- !are_rows && !any(items$is_category) && !startsWith(name, "freq")
  text <- function(x) if (!is.null(x)) I(one_line(x))
  set <- without_empty(list(
    name = fit_blocks(fit)[[name]], size = size, arrows = is_number, rows = startsWith(name, "ind"),
    extra = endsWith(name, ".sup"), label = text(words$answer %||% names),
    shared = if (are_categories) I(words$shared), code = text(if (!are_rows) codes),
    group = text(if (!are_rows) variable_groups(fit, items$variable)),
    question = text(words$question), count = if (!is_number) I(point_counts(fit, name)[at] %||% NA),
    coord = by_axis(if (is_number) block[["cor"]] %||% block$coord else block$coord),
    contrib = by_axis(block[["contrib"]]), mean = mean_contribution(fit, name),
    cos2 = by_axis(block[["cos2"]]),
    groups = explored_groups(fit, name, at, clusters, answers = is.null(named))
  ))
  if (are_rows && !is.null(named)) anonymous_set(set, names %in% named) else set
}

# In percent. The categories and the numbers of mixed data add up to 100 only together.
mean_contribution <- function(fit, name) {
  columns <- point_sets(fit, c("category", "number", "count"), "active")
  columns <- Filter(function(field) !is.null(fit[[field]][["contrib"]]), columns)
  sharing <- if (name %in% columns) columns else name
  100 / sum(vapply(sharing, block_size, 0, fit = fit))
}

# Takes away the labels of the points that are not `is_named`. Their order in the data would tell
# who they are, so the points are sorted by what the page shows of them.
anonymous_set <- function(set, is_named) {
  set$label[!is_named] <- ""
  shown <- c(set$coord, set$contrib, set$cos2, lapply(set$groups, `[[`, "codes"), list(set$label))
  sorted <- do.call(order, c(lapply(shown, unclass), method = "radix"))
  for (field in intersect(c("coord", "contrib", "cos2"), names(set))) {
    set[[field]] <- lapply(set[[field]], `[`, sorted)
  }
  for (i in seq_along(set$groups)) set$groups[[i]]$codes <- set$groups[[i]]$codes[sorted]
  set$label <- set$label[sorted]
  set$count <- set$count[sorted]
  set
}

# What can colour the points `at` of a set: for each grouping its `name`, `levels` and `codes`.
explored_groups <- function(fit, name, at, clusters, answers) {
  groups <- list()
  if (answers && name %in% c("ind", "row")) {
    rows <- row_variables(fit)
    kept <- without(seq_len(NROW(rows$data)), rows$extra)
    is_grouping <- function(x) is.factor(x) && nlevels(x) <= 30 && length(kept) == rows$count
    groups <- utils::head(Filter(is_grouping, as.list(rows$data)), 60)
    groups <- with_input_levels(lapply(groups, `[`, kept[at]), fit)
    names(groups) <- question_texts(fit, as.character(names(groups)))
  }
  side <- if (!is.null(clusters)) {
    if (clustered_noun(clusters) == "column") "col" else c("ind", "row")
  }
  if (name %in% side && is.null(clustered_points(clusters)[["cells"]])) {
    groups <- c(list(Cluster = clustered_points(clusters)$cluster[at]), groups)
  }
  unname(Map(function(x, title) {
    list(name = one_line(title), levels = I(one_line(levels(x))), codes = I(as.integer(x) - 1L))
  }, groups, names(groups)))
}
