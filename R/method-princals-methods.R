# What PRINCALS() declares to the verbs, and how it places rows: by the scores of their categories.

princals_method <- function() {
  new_method(
    "PRINCALS", "Principal components with optimal scaling",
    sets = c(individual_sets(), list(
      point_set("var", "number", title = "Variables"), point_set("quali.var", "category"),
      supplementary_categories(), supplementary_numbers()
    )),
    views = list(
      graph = list(
        new_view(choix = "quantifications"), new_view(choix = "ind"), new_view(choix = "var")
      ),
      report = list(
        new_view(choix = "var", subject = "Transformed variables"),
        new_view(choix = "quali", subject = "Categories", needs = "quali.var"),
        new_view(invisible = "quali", subject = "Individuals", needs = "ind")
      )
    ),
    projector = "scores", nested = FALSE,
    refit = new_refit(
      refusal = "Each sample would score the categories anew. Resample an MCA or a FAMD instead."
    ),
    layout = new_result_layout(naming = "levels", indexed = FALSE, c(
      "eig", "quantifications", "intervals", "level", "transformed", "cor", "var", "ind", "ind.sup",
      "quali.var", "quanti.sup", "quali.sup", "loss", "iterations", "converged", "starts", "svd",
      "call"
    ))
  )
}

#' @export
place_new_rows.correspond_princals <- function(fit, newdata, unseen, as.is) {
  rules <- fit$model$rules
  rows <- scored_rows(read_new_points(fit, newdata, unseen, as.is), rules, unseen = unseen)
  transformed <- score_matrix(rows, rules, rows$labels)
  c(place_scored(fit, rows, rows$labels), list(transformed = transformed))
}

#' @export
group_distances.correspond_princals <- function(fit, groups) {
  rowSums(transformed_means(fit, groups$data, groups$chosen)^2)
}

#' @export
analysed_categories.correspond_princals <- function(fit) {
  counts <- lapply(fit$model$rules[names(fit$model$blueprint$levels)], `[[`, "counts")
  share <- flatten(lapply(counts, function(x) x / sum(x)))
  new_mean_points(fit[["quali.var"]]$coord, share)
}
