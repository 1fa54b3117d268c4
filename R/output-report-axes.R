# The sections of a report on any fit that has axes.

#' @export
report_blocks.correspond_axes <- function(fit, options) {
  plan <- report_plan(fit, options)
  maps <- join_blocks(lapply(axis_pairs(plan$axes), report_maps, fit = fit))
  c(
    doc_section("Findings", finding_blocks(fit, plan), maps[1]),
    doc_section("The data", data_blocks(fit, options)),
    axis_sections(fit, plan, options, maps[-1], fit)
  )
}

# All that follows the data. `plan` is a report_plan(), `maps` are those not shown yet, and
# `explored` is what to explore.
axis_sections <- function(fit, plan, options, maps, explored) {
  axes <- plan$axes
  shares <- fit_eigenvalues(fit)[, 2]
  each_axis <- lapply(axes, function(axis) {
    title <- paste0("Axis ", axis, ": ", percent_text(shares[axis]), " of the inertia")
    doc_section(title, axis_blocks(fit, plan, axis, options$most), level = 2)
  })
  c(
    doc_section("How many axes to keep", inertia_blocks(fit, plan$choice)),
    doc_section("Groups", column_group_blocks(fit, axes, options$most)),
    doc_section("Explanatory variables", explanatory_blocks(fit, plan, options$most)),
    doc_section("What makes each axis", doc_text(reading_guide), join_blocks(each_axis)),
    doc_section("Supplementary variables", supplementary_blocks(fit, plan, options$most)),
    doc_section("More maps", doc_explorer(explored, axes, options), maps)
  )
}

reading_guide <- c(
  "A point's contribution is its share of the inertia of an axis, and stands under its side.",
  "Its cos2 says how well the axis shows it, from 0 to 1.",
  "Each axis is told from its negative end to its positive one; which is which has no meaning."
)

# An odd last axis is mapped against the first.
axis_pairs <- function(axes) {
  if (length(axes) == 1) {
    return(list(axes))
  }
  pairs <- unname(split(axes, (seq_along(axes) + 1) %/% 2))
  lapply(pairs, function(pair) if (length(pair) == 1) c(axes[1], pair) else pair)
}

call_block <- function(fit) if (is.call(fit_call(fit))) doc_code(call_lines(fit_call(fit)))

column_group_blocks <- function(fit, axes, most) {
  if (length(point_sets(fit, "group")) == 0) {
    return(NULL)
  }
  groups <- fit_block(fit, point_sets(fit, "group"))
  c(
    doc_text(
      "Each group is weighed so that its own first axis has an inertia of 1.",
      "An RV coefficient runs from 0, for unrelated groups, to 1, for groups with the same map."
    ),
    doc_table(
      on_axes(rbind(groups$coord, groups[["coord.sup"]]), axes),
      "Inertia of each group on the axes",
      most, decimals = 3
    ),
    if (nrow(groups$RV) <= 13) doc_table(groups$RV, "RV coefficients", 13, decimals = 2)
  )
}

axis_blocks <- function(fit, plan, axis, most) {
  if (fit_eigenvalues(fit)[axis, 1] == 0) {
    return(doc_text("This axis has no inertia."))
  }
  tables <- lapply(variable_blocks(fit, "active"), leading_table, fit, axis, most)
  c(
    doc_findings(findings_of(axis_finding(fit, axis, plan$choice, plan$links))),
    doc_findings(findings_of(extremes_finding(fit, axis))), join_blocks(tables)
  )
}

# The points of main_contributions(), or the `most` that contribute most.
leading_table <- function(field, fit, axis, most) {
  points <- points_above_mean(fit, field, axis)
  shown <- by_question(utils::head(points[order(-points$weight), ], most))
  contributes <- has_contributions(fit, field)
  sides <- stats::setNames(by_side(shown), c("Negative side %", "Positive side %"))
  table <- cbind(
    Coordinate = shown$coord, if (contributes) as.matrix(sides),
    cos2 = if (!anyNA(shown$cos2)) shown$cos2
  )
  verb <- if (contributes) "contribute more" else "lie further out"
  caption <- paste(set_of(fit, field)$title, "that", verb, "than average")
  if (nrow(points) > most) {
    caption <- paste0(caption, " (", most, " of ", big_number(nrow(points)), ")")
  }
  doc_table(with_names(table, point_labels(fit, field)[shown$place]), caption, most)
}

on_axes <- function(x, axes, labels = rownames(x)) {
  with_names(x[, axes, drop = FALSE], labels, paste("Axis", axes))
}

supplementary_blocks <- function(fit, plan, most) {
  axes <- plan$axes
  categories <- extra_block(fit, "quali")
  numbers <- extra_block(fit, "quanti")
  if (is.null(categories) && is.null(numbers)) {
    return(NULL)
  }
  ranked <- function(x, ...) {
    if (!is.null(x)) {
      x <- on_axes(x, axes, ...)
      x[order(-apply(abs(x), 1, max)), , drop = FALSE]
    }
  }
  sets <- point_sets(fit, "category", "supplementary")
  tests <- ranked(categories[["v.test"]], flatten(lapply(sets, point_labels, fit = fit)))
  named <- function(x) ranked(x, question_texts(fit, rownames(x)))
  eta2 <- named(categories[["eta2"]])
  correlations <- named(extra_correlations(fit))
  c(
    doc_text(
      "These variables did not shape the axes.",
      if (!is.null(tests)) {
        "Chance puts one category in twenty beyond a test value of 2 or -2."
      }
    ),
    join_blocks(lapply(if (!is.null(plan$links)) axes, function(axis) {
      findings <- link_findings(fit, axis, plan$links)
      doc_findings(utils::head(findings, 3)) %||%
        doc_text(paste0("None of them is clearly linked to axis ", axis, "."))
    })),
    doc_table(tests, "Test values of the categories", most, decimals = 2),
    doc_table(eta2, "Share of each axis explained by a variable (eta2)", most, decimals = 3),
    doc_table(correlations, "Correlations with the axes", most, decimals = 3)
  )
}
