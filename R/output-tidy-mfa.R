# What only an MFA has, as tidy data frames.

tidy_column_groups <- function(fit) {
  blocks <- list(active = fit$group, supplementary = extras_within(fit$group))
  stack_frames(Map(function(block, role) {
    if (!is.null(block$coord)) {
      identity <- list(group = rownames(block$coord), role = role)
      long_block(block, identity, c("coord", "contrib", "cos2", "correlation"))
    }
  }, blocks, names(blocks)))
}

tidy_partial_points <- function(fit) {
  groups <- rownames(fit$group$coord)
  sets <- intersect(c("ind", "ind.sup", "quali.var", "quali.var.sup"), names(fit))
  stack_frames(lapply(sets, function(set) {
    identity <- block_identity(fit, set)
    block <- fit[[set]]
    long_block(
      without_empty(list(coord = block$coord.partiel, within = block[["within.partial.inertia"]])),
      list(
        point = if (startsWith(set, "ind")) "individual" else "category",
        name = rep(identity$name, each = length(groups)), role = identity$role, group = groups
      ),
      c("coord", "within")
    )
  }))
}

tidy_partial_axes <- function(fit) {
  axes <- separate_axes(fit)
  long_block(fit$partial.axes, list(
    group = as.character(axes$group), separate_axis = axes$axis,
    role = column_groups(fit)$role[axes$group]
  ))
}
