#' The points that make each axis
#'
#' The table with which papers interpret an axis: the categories that contribute more than the mean,
#' by question and by side. [report()] shows the same points.
#'
#' @param fit A fit that has axes: see [correspond-axes].
#' @param axes Axis numbers, or `NULL` for the first three.
#' @return A data frame with a row for each such point on each `axis`. The questions that contribute
#'   most come first. A numeric variable has no category; in a [CA()] the variables are `"row"` and
#'   `"column"`.
#' * `variable`, `category`, `coord` and `cos2`: the point.
#' * `negative`, `positive`: its contribution to the axis in percent, under the side where it lies.
#' * `question`: the contribution of all the categories of its variable.
#' * `deviation`: the contribution of the gap between the variable's listed categories on the two
#'   sides. If it is near `question`, that one contrast is all that the variable adds to the axis.
#'   It is `NA` if they all lie on one side.
#' @references Le Roux, B. and Rouanet, H. (2010). *Multiple Correspondence Analysis*. Sage,
#'   chapter 3.
#' @examples
#' main_contributions(MCA(dutch_farms, graph = FALSE), axes = 1)
#' @export
main_contributions <- function(fit, axes = NULL) {
  check_required()
  fit <- check_axes(fit)
  fields <- variable_blocks(fit, "active")
  if (!all(vapply(fields, has_contributions, NA, fit = fit))) {
    fail_unsupported("main_contributions", "Its points have no contributions to single axes.")
  }
  tables <- lapply(chosen_axes(axes, axis_count(fit)), function(axis) {
    points <- by_question(stack_frames(lapply(fields, points_above_mean, fit = fit, axis = axis)))
    data.frame(
      axis = rep(axis, nrow(points)), points[c("variable", "category", "coord", "cos2")],
      by_side(points), question = points$question, deviation = deviation_contributions(points)
    )
  })
  stack_frames(tables)
}

has_contributions <- function(fit, field) !is.null(fit[[field]][["contrib"]])

# The points of a set that have more than the mean `weight` on an axis, with their `place` in the
# set. The weight is the contribution, or failing that the squared coordinate.
points_above_mean <- function(fit, field, axis) {
  weights <- function(field) {
    block <- fit[[field]]
    if (has_contributions(fit, field)) block$contrib[, axis] else block$coord[, axis]^2
  }
  # The rows of a table make an axis, and so do its columns. Other sets make it together.
  rivals <- if (has_counts(fit)) field else variable_blocks(fit, "active")
  weight <- unname(weights(field))
  place <- which(weight > 0 & weight >= mean(flatten(lapply(rivals, weights))) * (1 - 1e-9))
  items <- block_items(fit, field)
  variable <- rep_len(items$variable, length(weight))
  block <- fit[[field]]
  new_data_frame(list(
    place = place, variable = variable[place], category = items$category[place],
    coord = unname(block$coord[place, axis]),
    cos2 = unname(block[["cos2"]][place, axis]) %||% rep(NA_real_, length(place)),
    weight = weight[place], question = stats::ave(weight, variable, FUN = sum)[place]
  ), length(place))
}

by_question <- function(points) {
  rank <- -signif(points$question, 10)
  points[order(rank, points$variable, points$coord > 0, -points$weight, method = "radix"), ]
}

by_side <- function(points) {
  data.frame(
    negative = replace(points$weight, points$coord > 0, NA),
    positive = replace(points$weight, points$coord <= 0, NA)
  )
}

# A contribution is a mass times a squared coordinate. The gap between the centres of the two sides
# contributes as much as one point with the harmonic mass of both.
deviation_contributions <- function(points) {
  mass <- points$weight / points$coord^2
  on_side <- function(x, side) stats::ave(x * side, points$variable, FUN = sum)
  sides <- list(points$coord <= 0, points$coord > 0)
  masses <- lapply(sides, on_side, x = mass)
  centres <- Map(divide, lapply(sides, on_side, x = mass * points$coord), masses)
  contribution <- (centres[[1]] - centres[[2]])^2 / (1 / masses[[1]] + 1 / masses[[2]])
  replace(contribution, masses[[1]] == 0 | masses[[2]] == 0, NA)
}
