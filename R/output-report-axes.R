# The sections of a report on any fit that has `eig` and blocks of coordinates.

axes_report <- function(fit, options) {
  axes <- chosen_axes(options$axes, axis_count(fit))
  shares <- fit_eigenvalues(fit)[, 2]
  each_axis <- lapply(axes, function(axis) {
    title <- paste0("Axis ", axis, ": ", percent_text(shares[axis]), " of the inertia")
    doc_section(title, axis_blocks(fit, axis, options$most), level = 2)
  })
  c(
    doc_section("The data", data_blocks(fit)),
    doc_section("Inertia", inertia_blocks(fit)),
    doc_section("Groups", column_group_blocks(fit, axes, options$most)),
    doc_section("Maps", join_blocks(lapply(axis_pairs(axes), report_maps, fit = fit))),
    doc_section("What makes each axis", doc_text(reading_guide), join_blocks(each_axis)),
    doc_section("Supplementary variables", supplementary_blocks(fit, axes, options$most))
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

data_blocks <- function(fit) {
  nouns <- c(ind.sup = "individual", row.sup = "row", col.sup = "column")
  sizes <- vapply(names(nouns), block_size, 0, fit = fit)
  placed <- flatten(Map(counted, sizes, paste("supplementary", nouns))[sizes > 0])
  table <- active_table(fit)
  c(
    heading_text(
      fit, if (length(placed) > 0) paste0("Also placed: ", paste(placed, collapse = " and "), "."),
      if (is.null(table) && !is.null(fit_weights(fit))) "The individuals are weighted."
    ),
    call_block(fit),
    if (isTRUE(ncol(table) <= 10)) doc_table(as.matrix(table), "The active table", most = 25),
    doc_table(variable_table(fit), "Variables", most = 60)
  )
}

call_block <- function(fit) if (is.call(fit_call(fit))) doc_code(call_lines(fit_call(fit)))

variable_table <- function(fit) {
  index <- category_index(fit)
  levels <- split(index$level, factor(index$variable, unique(index$variable)))
  shown <- vapply(levels, function(x) {
    x <- replace(x, is.na(x), "(missing)")
    paste0(
      paste(utils::head(x, 8), collapse = "; "),
      if (length(x) > 8) paste(" and", length(x) - 8, "more")
    )
  }, "", USE.NAMES = FALSE)
  numbers <- list(active_numbers(fit), rownames(joined_blocks(
    fit, c("quanti.var.sup", "freq.sup", "quanti.sup"), "coord"
  )$coord))
  extra <- c(
    index$role[!duplicated(index$variable)] == "supplementary",
    rep(c(FALSE, TRUE), lengths(numbers))
  )
  table <- data.frame(
    Variable = as.character(c(names(levels), flatten(numbers))),
    Role = c("active", "supplementary")[extra + 1],
    Values = c(shown, rep("numbers", sum(lengths(numbers))))
  )
  table$Group <- variable_groups(fit, table$Variable)
  labels <- fit_input(fit)$labels[table$Variable]
  if (!all(is.na(labels))) table$Label <- unname(replace(labels, is.na(labels), ""))
  `rownames<-`(table[order(extra), ], NULL)
}

inertia_table <- function(fit) {
  table <- tidy_axes(fit, "eigenvalues")
  names(table) <- c("Axis", "Eigenvalue", "% of inertia", "Cumulative %")
  rates <- adjusted_rates(fit)[table$Axis, ]
  table[["Benz\u00e9cri %"]] <- rates$benzecri
  table[["Greenacre %"]] <- rates$greenacre
  table
}

inertia_blocks <- function(fit) {
  table <- inertia_table(fit)
  first <- seq_len(min(2, nrow(table)))
  opening <- if (length(first) == 1) "first axis holds" else "first two axes hold"
  half <- which(table[["Cumulative %"]] >= 50)[1]
  adjusted <- sum(table[["Greenacre %"]][first], na.rm = TRUE)
  height <- if (is.null(adjusted_rates(fit))) 3.2 else 5
  c(
    doc_text(
      "Inertia is the spread of the points; each axis shows as much as it can of what is left.",
      paste("The", opening, percent_text(table[["Cumulative %"]][max(first)]), "of it."),
      if (isTRUE(half > 2)) paste("It takes", half, "axes to reach half."),
      if (adjusted > 0) {
        paste0(
          "Low rates are usual here, since each variable is also crossed with itself. Of the",
          " association between different variables, the ", opening, " ",
          percent_text(adjusted), " (Greenacre's rate)."
        )
      }
    ),
    doc_figure(draw_scree(fit), "The share of the inertia on each axis.", height = height),
    doc_table(table, "Eigenvalues", most = 10)
  )
}

column_group_blocks <- function(fit, axes, most) {
  groups <- fit_block(fit, "group")
  if (is.null(groups)) {
    return(NULL)
  }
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
  is_category <- items$is_category
  replace(items$variable, is_category, paste(items$variable, "=", items$category)[is_category])
}

axis_blocks <- function(fit, axis, most) {
  if (fit_eigenvalues(fit)[axis, 1] == 0) {
    return(doc_text("This axis has no inertia."))
  }
  titles <- fit_blocks(fit)
  blocks <- intersect(
    variable_blocks(fit), c("col", "row", "var", "quanti.var", "quali.var", "freq")
  )
  join_blocks(lapply(blocks, function(name) {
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
  nouns <- c(
    Rows = "rows", Columns = "columns", Variables = "variables", Categories = "categories",
    `Numeric variables` = "numeric variables", `Columns of counts` = "columns of counts"
  )
  opening <- paste0("Among the ", nouns[[title]], ", this axis ")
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
  sets <- intersect(c("quali.var.sup", "quali.sup"), variable_blocks(fit))
  tests <- ranked(categories[["v.test"]], flatten(lapply(sets, point_labels, fit = fit)))
  eta2 <- ranked(categories[["eta2"]])
  correlations <- ranked(numbers[["cor"]] %||% numbers$coord)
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
  if (is.null(sides)) {
    return(paste0("No category stands out on axis ", axis, "."))
  }
  paste0("Axis ", axis, " has ", paste(sides, collapse = ", and "), ".")
}

correlation_sentence <- function(correlations, axis) {
  best <- which.max(abs(correlations))
  opening <- if (nrow(correlations) > 1) "The strongest correlation" else "The correlation"
  sprintf(
    "%s of axis %d with a numeric variable is %.2f, for %s.",
    opening, axis, correlations[best], listed(rownames(correlations)[best])
  )
}
