# What choose_clusters() found, as text and as tables.

#' @rdname choose_clusters
#' @export
print.correspond_choose_clusters <- function(x, ...) {
  x <- check_fit(x)
  table <- compared_cuts_table(x)
  cells <- with_names(format_columns(table, decimals = 2), character(nrow(table)))
  percents <- grepl("%", names(table), fixed = TRUE)
  cells[, percents] <- fixed_decimals(as.matrix(table[percents]), 1)
  cells[, 1] <- table[[1]]
  rownames(cells)[table[[1]] == x$nb.clust] <- ">"
  writeLines(c(to_width(method_heading(x)), "", matrix_lines(cells), "", to_width(choice_guide)))
  invisible(x)
}

compared_cuts_table <- function(x) {
  table <- x$table
  data.frame(
    Clusters = table$clusters, `% of inertia` = table$percent.between,
    Silhouette = table$silhouette, Stability = table$stability,
    `Smallest %` = table$percent.smallest, Gap = table$gap,
    Separated = ifelse(table$separated, "yes", "no"), check.names = FALSE
  )
}

choice_guide <- c(
  "Silhouette: how much nearer the rows are to their own cluster than to the next.",
  "Stability: how well resamples give the same clusters.",
  "Gap: how empty it is between the least separated clusters. All three are 1 at best."
)

#' @export
method_heading.correspond_choose_clusters <- function(fit) {
  counts <- fit$observations
  c(
    "How many clusters?",
    if (fit$separated) {
      paste0("There are ", fit$nb.clust, " separated clusters, with gaps between them.")
    } else {
      paste0(
        "No cut gives separated groups: this is one cloud. Its most convenient cut is into ",
        fit$nb.clust, " clusters."
      )
    },
    compared_axes_sentence(fit$axes), few_axes_sentence(fit$axes),
    if (counts[["used"]] < counts[["all"]]) {
      paste0(
        "The figures come from ", big_number(counts[["used"]]), " of the ",
        counted(round(counts[["all"]]), "observation"), "."
      )
    }
  )
}

compared_axes_sentence <- function(axes) {
  used <- axes[["used"]]
  real <- axes[["beat.chance"]]
  on <- paste("Cuts are compared on", counted(used, "axis", "axes"))
  if (is.na(real)) {
    paste0(on, ", not tested against chance.")
  } else if (real == 0) {
    paste0(on, ", though none beats chance.")
  } else if (used > real) {
    paste0(on, ", which show more groups than those that beat chance (", real, ").")
  } else {
    paste0(on, if (used == 1) " that beats chance." else " that beat chance.")
  }
}
