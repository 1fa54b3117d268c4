# What only an MFA has: its groups, its partial points and its separate analyses.

#' @export
own_tables.correspond_mfa <- function(fit) {
  list(
    eta2 = tidy_grouped_eta2, groups = tidy_column_groups, partial = tidy_partial_points,
    partial_axes = tidy_partial_axes
  )
}

#' @export
own_statistics.correspond_mfa <- function(fit) list(groups = length(fit$group$dist2))

tidy_grouped_eta2 <- function(fit) {
  grouped <- fit$global.pca[["quali.sup"]]$eta2
  is_active <- rownames(grouped) %in% names(fit$model$blueprint$levels)
  tidy_eta2(
    fit, grouped[is_active, , drop = FALSE],
    rbind(grouped[!is_active, , drop = FALSE], fit[["quali.sup"]]$eta2)
  )
}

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

# A row for each group of an MFA: its `name`, `type`, number of `variables` and `role`.
column_groups <- function(fit) {
  coding <- fit$model$coding
  data.frame(
    name = fit$call$name.group, type = coding$type[match(seq_along(fit$call$group), coding$group)],
    variables = as.integer(fit$call$group),
    role = ifelse(seq_along(fit$call$group) %in% fit$call$num.group.sup, "supplementary", "active")
  )
}

# The group of each of these `variables`, as a factor; NULL if the fit has no groups.
variable_groups <- function(fit, variables) {
  names <- if (inherits(fit, "MFA")) fit$call$name.group
  if (!is.null(names)) {
    group <- rep(seq_along(names), fit$call$group)
    new_factor(group[match(variables, names(fit$call$X))], names)
  }
}

# The `group` and the separate `axis` of each row of an MFA's partial axes.
separate_axes <- function(fit) {
  counts <- vapply(fit$separate.analyses, axis_count, 0)
  list(group = new_factor(rep(seq_along(counts), counts), names(counts)), axis = sequence(counts))
}

# The individuals on whom the groups differ most, by their numbers in the input.
most_contested_rows <- function(fit, axis) {
  rows <- core_greatest_rows(fit$ind$within.inertia, axis, 3)
  places <- block_places(fit, "ind")
  if (is.null(places)) rows else match(rows, places)
}
