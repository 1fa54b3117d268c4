# The sections of a report on any fit that has axes.

#' @export
report_blocks.correspond_axes <- function(fit, options) {
  axes <- reported_axes(fit, options)
  maps <- join_blocks(lapply(axis_pairs(axes), report_maps, fit = fit))
  c(
    doc_section("Findings", finding_blocks(fit, axes), maps[1]),
    doc_section("The data", data_blocks(fit, options)),
    axis_sections(fit, options, maps[-1], fit)
  )
}

reported_axes <- function(fit, options) {
  advised <- seq_len(min(axis_count(fit), max(2, min(5, axis_advice(fit)$count))))
  chosen_axes(options$axes %||% advised, axis_count(fit))
}

# All that follows the data. `maps` are those not shown yet, and `explored` is what to explore.
axis_sections <- function(fit, options, maps, explored) {
  axes <- reported_axes(fit, options)
  shares <- fit_eigenvalues(fit)[, 2]
  each_axis <- lapply(axes, function(axis) {
    title <- paste0("Axis ", axis, ": ", percent_text(shares[axis]), " of the inertia")
    doc_section(title, axis_blocks(fit, axis, options$most), level = 2)
  })
  c(
    doc_section("How many axes to keep", inertia_blocks(fit)),
    doc_section("Groups", column_group_blocks(fit, axes, options$most)),
    doc_section("What makes each axis", doc_text(reading_guide), join_blocks(each_axis)),
    doc_section("Supplementary variables", supplementary_blocks(fit, axes, options$most)),
    doc_section("More maps", doc_explorer(explored, axes, options), maps)
  )
}

reading_guide <- c(
  "A point's contribution is its share of the inertia of an axis.",
  "Its cos2 says how well the axis shows it, from 0 to 1.",
  "Which end of an axis is positive has no meaning."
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

# Categories are named "variable = level", which a bare "yes" needs in a sentence.
point_labels <- function(fit, block) {
  items <- block_items(fit, block)
  if (block %in% c("row", "col")) {
    return(items$category)
  }
  unanswered <- is.na(items$category) & items$is_category
  category_phrases(fit, items$variable, replace(items$category, unanswered, "(missing)"))
}

# Without a category, the variable alone.
category_phrases <- function(fit, variables, categories) {
  questions <- question_texts(fit, variables)
  joint <- ifelse(questions == variables, " = ", ifelse(grepl("[?:]$", questions), " ", ": "))
  ifelse(is.na(categories), questions, paste0(questions, joint, categories))
}

axis_blocks <- function(fit, axis, most) {
  if (fit_eigenvalues(fit)[axis, 1] == 0) {
    return(doc_text("This axis has no inertia."))
  }
  titles <- fit_blocks(fit)
  join_blocks(lapply(variable_blocks(fit, "active"), function(name) {
    block <- fit_block(fit, name)
    measures <- c(coord = "Coordinate", contrib = "Contribution %", cos2 = "cos2")
    measures <- measures[names(measures) %in% names(block)]
    table <- do.call(cbind, lapply(block[names(measures)], axis_column, axis))
    colnames(table) <- unname(measures)
    weight <- if ("contrib" %in% names(measures)) table[, "Contribution %"] else table[, 1]^2
    above <- sum(weight >= mean(weight) * (1 - 1e-9))
    top <- utils::head(order(-weight), min(most, above))
    table <- with_names(table[top, , drop = FALSE], point_labels(fit, name)[top])
    verb <- if ("contrib" %in% names(measures)) "contribute more" else "lie further out"
    caption <- paste(titles[[name]], "that", verb, "than average")
    if (above > length(top)) {
      caption <- paste0(caption, " (", length(top), " of ", big_number(above), ")")
    }
    c(
      doc_text(opposition_sentence(titles[[name]], rownames(table), table[, 1])),
      doc_table(table[order(table[, 1] > 0), , drop = FALSE], caption, most)
    )
  }))
}

# `labels` come strongest first.
opposition_sentence <- function(title, labels, coord) {
  side <- function(chosen) if (any(chosen)) listed(utils::head(labels[chosen], 3))
  negative <- side(coord < 0)
  positive <- side(coord > 0)
  opening <- paste0("Among the ", ascii_lower(title), ", this axis ")
  if (!is.null(negative) && !is.null(positive)) {
    paste0(
      opening, "sets ", negative, " on its negative side against ", positive,
      " on its positive side."
    )
  } else if (!is.null(c(negative, positive))) {
    end <- if (is.null(negative)) "positive" else "negative"
    paste0(opening, "owes most to ", negative, positive, ", on its ", end, " side.")
  }
}

on_axes <- function(x, axes, labels = rownames(x)) {
  with_names(x[, axes, drop = FALSE], labels, paste("Axis", axes))
}

supplementary_blocks <- function(fit, axes, most) {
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
  correlations <- named(numbers[["cor"]] %||% numbers$coord)
  c(
    doc_text(
      "These variables did not shape the axes.",
      if (!is.null(tests)) {
        "A test value beyond 2 or -2 puts a category further out than chance would."
      }
    ),
    join_blocks(lapply(seq_along(axes), function(j) {
      doc_text(
        if (!is.null(tests)) test_value_sentence(tests[, j, drop = FALSE], axes[j]),
        if (!is.null(correlations)) correlation_sentence(correlations[, j, drop = FALSE], axes[j])
      )
    })),
    doc_table(tests, "Test values of the categories", most, decimals = 2),
    doc_table(eta2, "Share of each axis explained by a variable (eta2)", most, decimals = 3),
    doc_table(correlations, "Correlations with the axes", most, decimals = 3)
  )
}

test_value_sentence <- function(tests, axis) {
  side <- function(sign, end) {
    chosen <- utils::head(intersect(order(-sign * tests), which(sign * tests > 2)), 3)
    if (length(chosen) > 0) paste(listed(rownames(tests)[chosen]), "on the", end, "side")
  }
  sides <- c(side(-1, "negative"), side(1, "positive"))
  if (!is.null(sides)) paste0("Axis ", axis, " has ", paste(sides, collapse = ", and "), ".")
}

# A correlation below 0.2 explains under 4% of an axis, and is not worth a sentence.
correlation_sentence <- function(correlations, axis) {
  best <- which.max(abs(correlations))
  if (isTRUE(abs(correlations[best]) >= 0.2)) {
    sprintf(
      "Axis %d %s with %s (correlation %.2f).", axis,
      if (correlations[best] > 0) "rises" else "falls", listed(rownames(correlations)[best]),
      correlations[best]
    )
  }
}
