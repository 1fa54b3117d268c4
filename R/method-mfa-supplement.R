# Variables that supplement() adds to an MFA. They belong to no group, and so stay out of the call.

#' @export
record_variables.correspond_mfa <- function(fit, data, positions) among_extra_groups(fit)

# The added variables are in `quali.sup` and `quanti.sup`, as in any fit. This also puts them after
# those of the supplementary groups, where FactoMineR's scripts look for them.
among_extra_groups <- function(fit) {
  coding <- fit$model$coding
  categories <- seq_along(coding$name) <= sum(fit$model$categories$variable %in% grouped_names(fit))
  groups <- length(fit$model$groups)
  after <- function(block, count, added) {
    if (count == 0) {
      return(added)
    }
    lines <- count * ifelse(grepl("parti[ae]l", names(block)), groups, 1)
    stack_blocks(Map(function(x, count) x[seq_len(count), , drop = FALSE], block, lines), added)
  }
  blocks <- list()
  if (!is.null(fit[["quali.sup"]])) {
    count <- sum(fit$model$categories$role[seq_len(sum(categories))] == "supplementary")
    added <- c(fit$quali.sup[c("coord", "cos2", "v.test")], added_partial_points(fit))
    blocks$quali.var.sup <- after(fit[["quali.var.sup"]], count, added)
  }
  if (!is.null(fit[["quanti.sup"]])) {
    count <- sum(!categories & !coding$active & coding$type != "f")
    added <- fit$quanti.sup[c("coord", "cos2", "cor")]
    blocks$quanti.var.sup <- after(fit[["quanti.var.sup"]], count, added)
  }
  set_fields(fit, blocks, fit_method(fit)$layout$fields)
}

grouped_names <- function(fit) names(fit$call$X)[seq_len(sum(fit$call$group))]

# Each group sees a category at the mean of its rows' partial points.
added_partial_points <- function(fit) {
  size <- nrow(fit$ind$coord)
  weights <- fit_weights(fit)
  total <- sum(weights %||% size)
  groups <- length(fit$model$groups)
  views <- lapply(seq_len(groups), function(g) {
    fit$ind$coord.partiel[seq(g, by = groups, length.out = size), , drop = FALSE]
  })
  factors <- unclass(fit$call$X)[rownames(fit$quali.sup$eta2)]
  active <- without(seq_len(nrow(fit$call$X)), supplementary_rows(fit))
  rows <- new_rows(size, take_rows(factors, active), weights = weights)
  counts <- flatten(lapply(core_tally(rows, runtime()), `[`, -1))
  means <- lapply(views, function(view) {
    core_centred_sums(rows, numeric(length(counts)), view, runtime()) / counts
  })
  partial_points(
    stats::setNames(means, names(fit$model$groups)), rownames(fit$quali.sup$coord), fit_axes(fit),
    core_view_inertias(views, weights, total, runtime())$disagreement, counts / total
  )
}
