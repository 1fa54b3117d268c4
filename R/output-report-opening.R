# How a report on a fit opens: the findings, the data, and how many axes to keep.

finding_blocks <- function(fit, axes) {
  advice <- axis_advice(fit)
  each_axis <- lapply(utils::head(axes, 2), function(axis) {
    doc_text(axis_finding(fit, axis), extra_finding(fit, axis))
  })
  c(
    doc_text(method_heading(fit)[2], advice$verdict),
    join_blocks(each_axis),
    doc_text(dominance_sentences(axis_makers(fit)), tie_sentence(tied_axes(fit)))
  )
}

# The points that contribute more than their share, on either side.
axis_finding <- function(fit, axis) {
  eig <- fit_eigenvalues(fit)
  sets <- variable_blocks(fit, "active")
  sets <- if ("col" %in% sets) "col" else Filter(function(set) !is.null(fit[[set]]$contrib), sets)
  points <- joined_blocks(fit, sets, c("coord", "contrib"))
  if (eig[axis, 1] == 0 || is.null(points$contrib)) {
    return(NULL)
  }
  contrib <- axis_column(points$contrib, axis)
  top <- utils::head(order(-contrib), sum(contrib >= mean(contrib) * (1 - 1e-9)))
  labels <- flatten(lapply(sets, point_labels, fit = fit))[top]
  sides <- split(labels, axis_column(points$coord, axis)[top] > 0)
  sides <- vapply(sides, function(labels) listed(utils::head(labels, 3)), "")
  paste0(
    "Axis ", axis, " (", percent_text(eig[axis, 2]), " of the inertia) ",
    if (length(sides) == 2) "sets " else "is made by ",
    paste(sides, collapse = " against "),
    "."
  )
}

# The supplementary variable that goes best with an axis, if it explains 4% of it.
extra_finding <- function(fit, axis) {
  numbers <- extra_block(fit, "quanti")
  correlations <- numbers[["cor"]] %||% numbers$coord
  ratios <- rbind(extra_block(fit, "quali")[["eta2"]], if (!is.null(correlations)) correlations^2)
  best <- which.max(ratios[, axis])
  if (isTRUE(ratios[best, axis] >= 0.04)) {
    paste0(
      "Of the supplementary variables, ", listed(question_texts(fit, rownames(ratios)[best])),
      " goes best with it, and explains ", percent_text(100 * ratios[best, axis]), " of it."
    )
  }
}

# The `count` of axes to keep, as a `verdict`, with its `reason`.
axis_advice <- function(fit) {
  eig <- fit_eigenvalues(fit)
  rates <- adjusted_rates(fit)$benzecri
  if (!fit_method(fit)$nested) {
    count <- axis_count(fit)
    reason <- "This method fits its axes together, so all of those asked for belong to the result."
  } else if (inherits(fit, "spatial_axes")) {
    count <- sum(abs(eig[, 1]) > mean(abs(eig[, 1])) & eig[, 1] * eig[1, 1] > 0)
    reason <- "These axes show more spatial structure than the average axis."
  } else if (isTRUE(sum(rates) > 99)) {
    count <- match(TRUE, cumsum(rates) >= 80)
    reason <- paste0(
      "Benz\u00e9cri's rates count only what an axis shows beyond an average one. They add up to ",
      percent_text(sum(rates[seq_len(count)])), " at axis ", count, ", and 80% is a usual aim."
    )
  } else {
    dimensions <- fit$model[["rank"]] %||% if (has_counts(fit)) min(dim(active_table(fit))) - 1
    average <- 100 / (dimensions %||% nrow(eig))
    count <- sum(eig[, 2] > average * (1 + 1e-9))
    several <- paste0(if (count == nrow(eig)) "at least ", count, " axes hold")
    reason <- paste(
      "An average axis would hold", percent_text(average), "of the inertia, and",
      c("no axis holds", "only the first holds", several)[min(count, 2) + 1], "more."
    )
  }
  count <- max(1, count)
  verdict <- if (count == 1) "One axis is" else paste("The first", count, "axes are")
  list(count = count, verdict = paste(verdict, "worth keeping."), reason = reason)
}

inertia_table <- function(fit) {
  table <- tidy_eigenvalues(fit)
  names(table) <- c("Axis", "Eigenvalue", "% of inertia", "Cumulative %")
  rates <- adjusted_rates(fit)[table$Axis, ]
  table[["Benz\u00e9cri %"]] <- rates$benzecri
  table[["Greenacre %"]] <- rates$greenacre
  table
}

inertia_blocks <- function(fit) {
  table <- inertia_table(fit)
  advice <- axis_advice(fit)
  kept <- seq_len(min(advice$count, nrow(table)))
  adjusted <- sum(table[["Greenacre %"]][kept], na.rm = TRUE)
  holding <- if (length(kept) == 1) "It holds" else "Together they hold"
  c(
    doc_text(
      "Inertia is the spread of the points; each axis shows as much as it can of what is left.",
      advice$verdict, advice$reason
    ),
    doc_text(
      paste(holding, percent_text(table[["Cumulative %"]][max(kept)]), "of the inertia."),
      if (adjusted > 0) {
        paste(
          "Low rates are usual here, since each variable is also crossed with itself. Of the",
          "association between different variables, the share is", percent_text(adjusted),
          "(Greenacre's rate)."
        )
      },
      if (advice$count > axis_count(fit)) "To see the later ones, fit again with a larger ncp."
    ),
    doc_figure(
      draw_scree(fit), "The share of the inertia on each axis.",
      height = if (is.null(adjusted_rates(fit))) 3.2 else 5
    ),
    doc_table(table, "Eigenvalues", most = 10)
  )
}

data_blocks <- function(fit, options) {
  nouns <- c(ind.sup = "individual", row.sup = "row", col.sup = "column")
  sizes <- vapply(names(nouns), block_size, 0, fit = fit)
  placed <- flatten(Map(counted, sizes, paste("supplementary", nouns))[sizes > 0])
  table <- active_table(fit)
  c(
    heading_text(
      fit, if (length(placed) > 0) paste0("Also placed: ", paste(placed, collapse = " and "), "."),
      if (is.null(table) && !is.null(fit_weights(fit))) "The figures below are weighted."
    ),
    call_block(fit),
    if (isTRUE(ncol(table) <= 10)) doc_table(as.matrix(table), "The active table", most = 25),
    doc_table(variable_table(fit), "Variables", most = 60), note_blocks(fit, options)
  )
}

variable_table <- function(fit) {
  index <- category_index(fit)
  counts <- category_counts_of(fit)
  answers <- category_wording(fit, index)$answer
  if (is_sampled(stated_weighting(fit))) {
    sizes <- percent_text(100 * counts / stats::ave(counts, index$variable, FUN = sum))
  } else {
    sizes <- vapply(round(counts, 1), big_number, "")
  }
  answers <- ifelse(is.na(counts), answers, paste0(answers, " (", sizes, ")"))
  levels <- split(answers, factor(index$variable, unique(index$variable)))
  shown <- vapply(levels, function(x) {
    paste0(
      paste(utils::head(x, 8), collapse = "; "),
      if (length(x) > 8) paste(" and", length(x) - 8, "more")
    )
  }, "", USE.NAMES = FALSE)
  others <- joined_blocks(fit, point_sets(fit, c("number", "count"), "supplementary"), "coord")
  numbers <- list(active_numbers(fit), rownames(others$coord))
  extra <- c(
    index$role[!duplicated(index$variable)] == "supplementary",
    rep(c(FALSE, TRUE), lengths(numbers))
  )
  table <- data.frame(Variable = as.character(c(names(levels), flatten(numbers))))
  labels <- fit_input(fit)$labels[table$Variable]
  if (!all(is.na(labels))) table$Label <- unname(replace(labels, is.na(labels), ""))
  table$Role <- c("active", "supplementary")[extra + 1]
  table$Values <- c(shown, rep("numbers", sum(lengths(numbers))))
  table$Group <- variable_groups(fit, table$Variable)
  `rownames<-`(table[order(extra), ], NULL)
}
