# Reports on clusters, on the choice of their number, and on their table of answers.

cluster_overview <- function(fit) {
  clusters <- tidy(fit)
  centres <- with_names(cluster_centres(fit), NULL)
  table <- data.frame(
    Cluster = as.character(clusters$cluster), Size = clusters$size,
    `% of weight` = 100 * clusters$weight / sum(clusters$weight),
    `Inertia within` = clusters$within, Stability = clusters$stability,
    centres[, seq_len(min(3, ncol(centres))), drop = FALSE],
    check.names = FALSE
  )
  if (all(is.na(table$Stability))) table$Stability <- NULL
  between <- percent_text(glance(fit)$percent.between)
  c(
    heading_text(fit, paste(between, "of the inertia on these axes lies between the clusters.")),
    doc_table(table, "The clusters and their centres", most_reported_groups),
    doc_text(stability_sentence(cluster_measures(fit)))
  )
}

#' @export
report_blocks.correspond_hcpc <- function(fit, options) {
  analysis <- clustered_fit(fit)
  plan <- report_plan(analysis, options)
  axes <- plan$axes
  maps <- join_blocks(lapply(axis_pairs(axes), report_maps, fit = analysis))
  c(
    doc_section(
      "Findings",
      doc_findings(findings_of(typology_finding(fit), few_axes_finding(clustered_axes(fit)))),
      doc_text(cluster_terms(member_noun(fit))),
      join_blocks(lapply(cluster_findings(fit), function(x) doc_findings(list(x)))),
      map_figure(fit, axis_pairs(axes)[[1]], "The clusters", choice = "map"),
      join_blocks(lapply(utils::head(axes, 2), function(axis) {
        doc_findings(findings_of(axis_finding(analysis, axis, plan$choice, plan$links)))
      }))
    ),
    doc_section("The data", data_blocks(analysis, options)),
    doc_section(
      "Clusters", cluster_overview(fit), call_block(fit), cluster_sections(fit, options),
      doc_section(
        "The tree", doc_figure(plot(fit, choice = "tree"), "The tree and its cut.", height = 4.5),
        level = 2
      )
    ),
    axis_sections(analysis, plan, options, maps, fit)
  )
}

cluster_terms <- function(noun) {
  members <- paste0(noun, "s")
  c(
    paste("A cluster holds", members, "that lie close together on the axes."),
    paste("An axis is a scale on which similar", members, "get similar scores."),
    paste0("Inertia is the amount of difference between the ", members, ".")
  )
}

#' @export
report_title.correspond_hcpc <- function(fit) {
  members <- counted(sum(fit$clusters$size), member_noun(fit))
  topic <- paste(big_number(nrow(fit$centres)), "clusters of", members)
  name <- if (is_axes(clustered_fit(fit))) data_name(clustered_fit(fit))
  paste(c(name, topic), collapse = ": ")
}

cluster_sections <- function(fit, options) {
  features <- cluster_features(fit)
  if (is.null(features)) {
    return(NULL)
  }
  sizes <- vapply(tidy(fit)$size, counted, "", member_noun(fit))
  # Row numbers would tell a reader nothing.
  typical <- lapply(typical_points(fit), function(names) {
    if (!all(grepl("^[0-9]+$", names))) {
      names <- utils::head(names, 5)
      doc_text(
        paste0("Nearest its centre: ", listed(names), "."),
        about = if (clustered_noun(fit) == "row") names
      )
    }
  })
  c(
    doc_text(group_guide, "The clusters were made from these data, so p-values only rank."),
    group_sections(
      fit, features, paste0(cluster_labels(rownames(fit$clusters)), ": ", sizes), options, typical
    )
  )
}

#' @export
knit_blocks.correspond_choose_clusters <- function(fit, options) {
  c(
    heading_text(fit), doc_table(compared_cuts_table(fit), "The cuts compared", most_compared_cuts),
    doc_text(choice_guide)
  )
}

#' @exportS3Method knitr::knit_print correspond_choose_clusters
knit_print.correspond_choose_clusters <- function(x, ...) knit_fit(x, ...)

#' @export
knit_blocks.correspond_cluster_table <- function(fit, options) {
  c(
    heading_text(fit), marked_answers_table(fit), doc_text(marks_note(fit)),
    if (!is.null(fit[["test"]])) {
      c(doc_text(waves_sentence(fit)), doc_table(waves_table(fit), "The two waves", Inf))
    }
  )
}

# A page shows each figure with its mark. A workbook gets the figures as numbers, and the marks in
# columns of their own.
marked_answers_table <- function(x) {
  text <- as.data.frame(x)
  marks <- rbind("", "", as.matrix(x$marks[-(1:2)]))
  values <- data.frame(text[1:2], cluster_figures(x), marks, row.names = NULL)
  names(values) <- c(names(text), paste(names(text)[2 + seq_len(ncol(marks))], "+/-"))
  text[repeats_question(text[[1]]), 1] <- ""
  blocks <- doc_table(text, "Answers by cluster", most = Inf)
  blocks[[1]]$numeric <- seq_along(text) > 2
  blocks[[1]]$values <- values
  blocks
}

#' @exportS3Method knitr::knit_print correspond_cluster_table
knit_print.correspond_cluster_table <- function(x, ...) knit_fit(x, ...)
