# Whether clusters are separated groups. Two groups have a gap between them: along the line that
# joins their centres, the rows thin out and then thicken again. Two parts of one cloud have none,
# however long or bent it is, and however reliably it is cut in the same place.

# What a separated cut needs:
#   density    how full a gap may be, as a share of the thinner of its sides
#   level      the chance that all the gaps of a cut appear in a cloud that is evenly filled
#   each       the greatest such chance for any one of them
#   smallest   the fewest observations that are a group rather than strays
#   stability  the least mean adjusted Rand index with the cuts of resamples
separation <- list(density = 0.65, level = 0.002, each = 0.1, smallest = 4, stability = 0.8)

# Gives the `density` of the fullest gap between the clusters of one `cut`, and the number of
# `groups` that it has: 0 unless all of them are apart.
cut_gaps <- function(sample, cut) {
  centres <- core_group_centres(sample$coord, sample$weights, cut, max(cut))$coord
  members <- split(seq_along(cut), new_factor(cut, as.character(seq_len(max(cut)))))
  groups <- which(vapply(members, function(at) sum(sample$counts[at]), 0) >= separation$smallest)
  pairs <- if (length(groups) > 1) adjacent_clusters(centres, groups, cut, sample$pairs)
  if (NROW(pairs) == 0) {
    return(c(density = NA, groups = 0))
  }
  gaps <- apply(pairs, 1, function(pair) {
    line <- centres[pair[2], ] - centres[pair[1], ]
    if (all(line == 0)) {
      return(c(density = 1, p.value = 1))
    }
    step <- step_along(sample$steps, line)
    low <- cluster_along(sample, members[[pair[1]]], centres[pair[1], ], line)
    high <- cluster_along(sample, members[[pair[2]]], centres[pair[2], ], -line)
    high$place <- 1 - high$place
    c(density = gap_density(low, high, step), p.value = tightness_test(low, high, step))
  })
  density <- max(gaps["density", ])
  # So many groups have at least one border fewer, and each must pass.
  level <- min(separation$level^(1 / (length(groups) - 1)), separation$each)
  apart <- density <= separation$density && max(gaps["p.value", ]) <= level
  c(density = density, groups = if (apart) length(groups) else 0)
}

# The pairs of `groups` that could run into each other: those that touch on a map, and otherwise
# each with its three nearest.
adjacent_clusters <- function(centres, groups, cut, touching) {
  is_group <- seq_len(nrow(centres)) %in% groups
  if (is.null(touching)) {
    distances <- signif(as.matrix(stats::dist(centres[groups, , drop = FALSE])), 9)
    ranks <- matrix(apply(distances, 1, rank, ties.method = "min"), length(groups))
    pairs <- matrix(groups[which(ranks <= 4, arr.ind = TRUE)], ncol = 2)
  } else {
    pairs <- matrix(cut[touching], ncol = 2)
    pairs <- pairs[pairs[, 1] != pairs[, 2], , drop = FALSE]
    # A stray between two parts of a region does not set them apart.
    pairs <- rbind(pairs, bridging_pairs(pairs, is_group))
  }
  pairs <- pairs[pairs[, 1] != pairs[, 2] & is_group[pairs[, 1]] & is_group[pairs[, 2]], ]
  pairs <- matrix(pairs, ncol = 2)
  unique(cbind(pmin(pairs[, 1], pairs[, 2]), pmax(pairs[, 1], pairs[, 2])))
}

# The `place` of each member of a cluster on the `line` from its `centre`, at 0, to another, at 1.
# Each is left out of that centre, or on many axes a few rows would make a gap by their own pull.
cluster_along <- function(sample, members, centre, line) {
  weights <- sample$weights[members]
  each <- weights / sample$counts[members]
  offsets <- sample$coord[members, , drop = FALSE] - rep(centre, each = length(members))
  along <- drop(offsets %*% line)
  squares <- rowSums(offsets^2)
  pull <- each / pmax(sum(weights) - each, each)
  place <- (1 + pull) * (along + pull * squares) /
    (sum(line^2) + 2 * pull * along + pull^2 * squares)
  spread <- sqrt(sum(weights * along^2) / sum(weights)) / sum(line^2)
  list(place = place, weights = weights, each = each, spread = spread)
}

# Tests that two clusters are tighter than the two parts of an evenly filled stretch. Wherever that
# is cut, the distance between their means is sqrt(3) times the sum of their standard deviations,
# and a cloud with a peak gives less. Each place stands for a stretch of one answer's `step`.
tightness_test <- function(low, high, step) {
  sides <- vapply(list(low, high), function(side) {
    total <- sum(side$weights)
    mean <- sum(side$weights * side$place) / total
    variance <- sum(side$weights * (side$place - mean)^2) / total + step^2 / 12
    c(mean = mean, sd = max(sqrt(variance), 1e-9), size = total^2 / sum(side$weights * side$each))
  }, numeric(3))
  ratio <- max(diff(sides["mean", ]), 0) / sum(sides["sd", ])
  # In an even stretch the means add 1 / 3 to the variance of its logarithm, and the spreads 1 / 5.
  error <- sqrt(sum(sides["sd", ]^2 / sides["size", ]) * (1 / 3 + 1 / 5)) / sum(sides["sd", ])
  stats::pnorm(log(ratio / sqrt(3)) / error, lower.tail = FALSE)
}

# How full a window between two clusters is, against the emptier of two windows on them. That is at
# least 1 if their places have a single peak. Edges are blurred by a part of one answer's `step`, so
# that the space between two possible answers is no gap.
gap_density <- function(low, high, step) {
  blur <- max(0.3 * step, 0.01)
  spreads <- pmax(c(low$spread, high$spread), blur)
  # The thinnest place is nearer to the tighter cluster, and to the smaller one.
  middle <- spreads[1] / sum(spreads) + prod(spreads) * log(sum(low$weights) / sum(high$weights))
  middle <- min(max(middle, 0.25), 0.75)
  from <- c(-spreads[1], min(2.5 * spreads[1], middle - 0.125), 1 - spreads[2])
  to <- c(spreads[1], max(1 - 2.5 * spreads[2], middle + 0.125), 1 + spreads[2])
  to[1] <- min(to[1], from[2])
  from[3] <- max(from[3], to[2])

  place <- c(low$place, high$place)
  inside <- stats::pnorm((rep(to, each = length(place)) - place) / blur) -
    stats::pnorm((rep(from, each = length(place)) - place) / blur)
  densities <- drop(c(low$weights, high$weights) %*% matrix(inside, ncol = 3)) / (to - from)
  if (min(densities[-2]) > densities[2]) densities[2] / min(densities[-2]) else 1
}

# How far a row moves on the axes when it changes one answer:
#   moves     rows whose squared projections on a line add up, by `variable`, to a squared step
#   any       a step in any direction, where the fit cannot say what each answer does
answer_steps <- function(fit, sample) {
  model <- fit[["model"]]
  has_columns <- !is.null(model) && fit_method(fit)$projector == "columns"
  numbers <- model$blueprint$numbers
  data <- fit_data(fit)
  knows_numbers <- is.data.frame(data) && all(numbers %in% names(data))
  any <- if (!has_columns || (length(numbers) > 0 && !knows_numbers)) repeated_step(sample) else 0
  if (!has_columns) {
    return(list(any = any))
  }
  moves <- model$vectors * model$scale
  variable <- rep(seq_along(model$blueprint$levels), lengths(model$blueprint$levels))
  categories <- seq_along(variable)
  if (length(variable) > 0) {
    moves[categories, ] <- category_moves(
      moves[categories, , drop = FALSE], model$centre[categories], variable
    )
  }
  at <- length(variable) + seq_along(numbers)
  sizes <- if (knows_numbers) vapply(unclass(data)[numbers], number_step, 0) else 0
  moves[at, ] <- moves[at, ] * sizes
  list(moves = moves, variable = c(variable, at), any = any)
}

# A variable's step is the root mean square of the moves between two different answers.
category_moves <- function(moves, shares, variable) {
  by_variable <- function(x) sum_by_variable(x, variable)[variable, , drop = FALSE]
  differing <- drop(1 - by_variable(shares^2))
  (moves - by_variable(shares * moves)) * sqrt(divide(2 * pmax(shares, 0), differing))
}

# The usual distance between two values of a rating or a small count, and 0 for a measurement.
number_step <- function(x) {
  most <- 30
  if (length(unique(utils::head(x, 10 * most))) > most) {
    return(0)
  }
  values <- unique(x)
  is_rating <- length(values) %in% 2:most && length(x) >= 2 * length(values)
  if (is_rating) stats::median(diff(sort(values))) else 0
}

# If most rows have a twin, the points that they can occupy are few, and one step apart.
repeated_step <- function(sample) {
  repeated <- sample$counts > 1
  if (nrow(sample$coord) < 2 || sum(sample$counts[repeated]) < sum(sample$counts) / 2) {
    return(0)
  }
  own <- seq_along(repeated)
  stats::median(centre_distances(sample$coord, sample$coord, own, other = TRUE)[repeated])
}

# The longest step along a `line` on the first axes, as a share of that line.
step_along <- function(steps, line) {
  squares <- if (!is.null(steps[["moves"]])) {
    sum_by_variable((steps$moves[, seq_along(line), drop = FALSE] %*% line)^2, steps$variable)
  }
  sqrt(max(squares / sum(line^2), steps$any^2) / sum(line^2))
}
