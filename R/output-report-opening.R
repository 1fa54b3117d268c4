# How a report on a fit opens: the findings, the data, and how many axes to keep.

# A title about the data, which names the method only if there is nothing better to say.
report_title <- function(fit) UseMethod("report_title")

#' @export
report_title.default <- function(fit) fit_heading(fit)[1]

#' @export
report_title.correspond_axes <- function(fit) {
  topic <- if (has_counts(fit)) {
    columns <- first_few(rownames(fit$col$coord), "column")
    paste("how", counted(block_size(fit, "row"), "row"), "differ in", columns)
  } else if (inherits(fit, "QHA")) {
    states <- first_few(levels(history_cells(fit)$state), "state")
    paste("how", counted(fit$model$rows, "individual"), "move between", states)
  } else {
    names <- active_variables(fit)
    labels <- question_texts(fit, names)
    names <- ifelse(nchar(labels) <= 30, labels, names)
    paste("how", first_few(names, "variable"), if (length(names) > 1) "go together" else "varies")
  }
  name <- data_name(fit)
  if (is.null(name)) sentence_case(topic) else paste0(name, ": ", topic)
}

# At most three `names`, or two and the number of other things of that kind, the `noun`.
first_few <- function(names, noun) {
  shown <- short_label(utils::head(names, if (length(names) > 3) 2 else 3), 30)
  shown <- ifelse(grepl(" ", shown, fixed = TRUE), vapply(shown, listed, ""), shown)
  others <- length(names) - length(shown)
  joined_by_and(c(shown, if (others > 0) counted(others, paste("other", noun))))
}

# The name under which the data were given, if it says anything about them.
data_name <- function(fit) {
  given <- as.list(fit_call(fit))[c("X", "base")]
  given <- Find(Negate(is.null), given)
  while (rlang::is_call(given, "[")) given <- given[[2]]
  name <- if (is.name(given)) as.character(given)
  if (isTRUE(nchar(name) > 2) && !ascii_lower(name) %in% empty_data_names) name
}

empty_data_names <- c("base", "counts", "dat", "data", "design", "mat", "tab", "table", "tbl")

# What a report says about the axes of a `fit`, worked out once: the `choice` of axes, the `axes`
# that it maps and describes, and the `links` of the variables with those.
report_plan <- function(fit, options) {
  choice <- axis_choice(fit)
  # A fit whose axes were found together is shown whole.
  last <- if (fit_method(fit)$nested) max(2, choice$readable) else Inf
  axes <- chosen_axes(options$axes %||% seq_len(min(last, 5, axis_count(fit))), axis_count(fit))
  list(choice = choice, axes = axes, links = axis_links(fit, axes))
}

# The first screen. An axis that is about something else than the data as a whole comes first.
finding_blocks <- function(fit, plan) {
  findings <- opening_findings(fit, plan$choice, plan$axes, plan$links)
  c(
    doc_findings(findings_of(sample_finding(fit))), doc_text(dominance_sentences(axis_makers(fit))),
    join_blocks(lapply(findings, doc_findings)), doc_text(tie_sentence(tied_axes(fit)))
  )
}

inertia_table <- function(fit) {
  table <- tidy_eigenvalues(fit)
  names(table) <- c("Axis", eigenvalue_word(fit), "% of inertia", "Cumulative %")
  rates <- adjusted_rates(fit)[table$Axis, ]
  table[["Benz\u00e9cri %"]] <- rates$benzecri
  table[["Greenacre %"]] <- rates$greenacre
  table
}

inertia_blocks <- function(fit, choice) {
  table <- inertia_table(fit)
  real <- seq_len(min(max(0, choice$ncp, na.rm = TRUE), nrow(table)))
  adjusted <- sum(table[["Greenacre %"]][real], na.rm = TRUE)
  holding <- if (length(real) == 1) "holds" else "hold"
  c(
    doc_text(sentences_of(choice_findings(choice)), chance_sentences(choice)),
    doc_text(
      if (length(real) > 0) {
        share <- percent_text(table[["Cumulative %"]][max(real)])
        paste(sentence_case(axes_phrase(real)), holding, share, "of the inertia.")
      },
      if (adjusted > 0) {
        paste(
          "Low rates are usual here, since each variable is also crossed with itself. Of the",
          "association between different variables, the share is", percent_text(adjusted),
          "(Greenacre's rate)."
        )
      },
      if (any(choice$readable > axis_count(fit))) "For the later ones, fit with a larger ncp."
    ),
    doc_figure(
      draw_scree(fit, choice = choice), "The share of the inertia on each axis.",
      height = if (is.null(adjusted_rates(fit))) 3.2 else 5
    ),
    doc_table(table, paste0(eigenvalue_word(fit), "s"), most = 10),
    doc_table(choice_table(choice), "The axes against chance", most = 10)
  )
}

data_blocks <- function(fit, options) {
  nouns <- c(ind.sup = "individual", row.sup = "row", col.sup = "column")
  sizes <- vapply(names(nouns), block_size, 0, fit = fit)
  placed <- flatten(Map(counted, sizes, paste("supplementary", nouns))[sizes > 0])
  table <- active_table(fit)
  c(
    doc_text(
      paste0(fit_heading(fit)[1], ":"), fit_heading(fit)[-1],
      if (length(placed) > 0) paste0("Also placed: ", paste(placed, collapse = " and "), "."),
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
  numbers_of <- function(role) {
    rownames(joined_blocks(fit, point_sets(fit, c("number", "count"), role), "coord")$coord)
  }
  numbers <- list(
    active = active_numbers(fit), explanatory = numbers_of("explanatory"),
    supplementary = numbers_of("supplementary")
  )
  roles <- c(sub("excluded", "active", index$role[!duplicated(index$variable)]), owners(numbers))
  table <- data.frame(Variable = as.character(c(names(levels), flatten(numbers))))
  labels <- fit_input(fit)$labels[table$Variable]
  if (!all(is.na(labels))) table$Label <- unname(replace(labels, is.na(labels), ""))
  table$Role <- roles
  table$Values <- c(shown, rep("numbers", sum(lengths(numbers))))
  table$Group <- variable_groups(fit, table$Variable)
  `rownames<-`(table[order(match(roles, names(numbers))), ], NULL)
}
