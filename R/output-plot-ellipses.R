# Ellipses are outlines: data frames of x, y, `group` (the key whose colour they take) and `id`.

# The ellipse that holds `level` of a bivariate normal distribution.
ellipse_outline <- function(centre, covariance, level = 0.95, group = "", id = group) {
  shape <- eigen(covariance, symmetric = TRUE)
  radii <- sqrt(pmax(shape$values, 0) * stats::qchisq(level, 2))
  angle <- seq(0, 2 * pi, length.out = 91)
  outline <- shape$vectors %*% (radii * rbind(cos(angle), sin(angle))) + centre
  data.frame(x = outline[1, ], y = outline[2, ], group = group, id = id)
}

# What a covariance matrix on `df` degrees of freedom must be multiplied by for that to hold.
hotelling_widening <- function(level, df) {
  df <- max(df, 2)
  2 / (1 - 1 / df) * stats::qf(level, 2, df - 1) / stats::qchisq(level, 2)
}

# One ellipse for each row of `sums`: the weighted sums of the columns of plane_moments().
moment_ellipses <- function(sums, ellipse, groups) {
  of_means <- ellipse$type == "confidence"
  drawn <- which(sums[, 1] > if (of_means) fewest_for_ellipse else 0)
  do.call(rbind, lapply(drawn, function(i) {
    means <- sums[i, ] / sums[i, 1]
    covariance <- matrix(means[c(4, 5, 5, 6)], 2) - tcrossprod(means[2:3])
    df <- sums[i, 1] - 1
    if (of_means) covariance <- covariance / df * hotelling_widening(ellipse$level, df)
    ellipse_outline(means[2:3], covariance, ellipse$level, groups[i])
  }))
}

# So many points lie on a line, which tells nothing of the spread across it.
fewest_for_ellipse <- 2

plane_moments <- function(x, y) cbind(1, x, y, x^2, x * y, y^2)

# The concentration ellipse of each group of a layer, or the confidence ellipse of its mean.
layer_ellipses <- function(layer, ellipse) {
  if (is.null(ellipse)) {
    return(NULL)
  }
  if (is.null(layer)) fail("nothing_to_plot", "Ellipses need individuals, and this fit holds none.")
  groups <- if (is.factor(layer[["by"]])) layer[["by"]] else factor(rep(layer$name, layer$size))
  if (ellipse$type == "confidence" && is_sampled(layer$weighting)) {
    return(sampled_mean_ellipses(layer, groups, ellipse$level))
  }
  means <- group_centres(plane_moments(layer$x, layer$y), layer$weights, groups)
  sums <- means$coord * means$weights
  moment_ellipses(sums, ellipse, levels(groups))
}

# The convex hull of each group of a layer. That of a large group leaves out the tenth of its weight
# that lies furthest out, for its shape, since a few stray rows would stretch it.
layer_hulls <- function(layer) {
  groups <- split(seq_len(layer$size), layer[["by"]], drop = TRUE)
  if (length(groups) > 50) {
    return(NULL)
  }
  hulls <- Map(function(at, group) {
    trimmed <- length(at) > 30
    at <- at[unique(round(seq(1, length(at), length.out = min(length(at), 5000))))]
    points <- cbind(layer$x[at], layer$y[at])
    if (trimmed) {
      weights <- layer$weights[at] %||% rep(1, length(at))
      spread <- stats::cov.wt(points, weights, method = "ML")
      shape <- spread$cov + diag(1e-9 * sum(diag(spread$cov)) + 1e-100, 2)
      inner <- order(stats::mahalanobis(points, spread$center, shape))
      before <- cumsum(weights[inner]) - weights[inner]
      points <- points[inner[before < 0.9 * sum(weights)], , drop = FALSE]
    }
    corners <- grDevices::chull(points)
    data.frame(x = points[corners, 1], y = points[corners, 2], group = group, id = group)
  }, groups, names(groups))
  caption <- if (max(lengths(groups)) > 30) "Outlines hold the central 90% of each large cluster."
  structure(do.call(rbind, unname(hulls)), caption = caption)
}

# The mean `coord` and the `weights` of each level of `groups`, which may have missing values.
group_centres <- function(coord, weights, groups) {
  weights <- as_frequencies(as.numeric(weights %||% rep(1, nrow(coord))))
  levels <- seq_len(nlevels(groups))
  codes <- replace(as.integer(groups), is.na(groups), length(levels) + 1L)
  means <- core_group_centres(coord, weights, codes, length(levels) + 1L)
  list(coord = means$coord[levels, , drop = FALSE], weights = means$weights[levels])
}

# Under sampling weights a mean's covariance comes from each member's pull on it.
sampled_mean_ellipses <- function(layer, groups, level) {
  weights <- layer$weights %||% rep(1, layer$size)
  design <- layer$weighting$design
  members <- Filter(function(at) length(at) > fewest_for_ellipse, split(seq_along(groups), groups))
  do.call(rbind, unname(Map(function(at, group) {
    shares <- weights[at] / sum(weights[at])
    points <- cbind(layer$x[at], layer$y[at])
    centre <- colSums(points * shares)
    gaps <- points - rep(centre, each = length(at))
    df <- min(1 / sum(shares^2) - 1, design$df)
    covariance <- if (length(design$survey) > 0) {
      design_covariance(replace(design, "places", list(design$places[at])), gaps)
    } else {
      crossprod(gaps * shares) / (1 - sum(shares^2))
    }
    ellipse_outline(centre, covariance * hotelling_widening(level, df), level, group)
  }, members, names(members))))
}

# The `type`, `level` and `caption` of the ellipses asked for, or NULL.
check_ellipse <- function(ellipse, level, plane, types = c("concentration", "confidence")) {
  if (!wants_ellipses(ellipse)) {
    return(NULL)
  }
  if (!is_number(level) || level <= 0 || level >= 1) {
    fail_argument("ellipse.level", "a number between 0 and 1", level)
  }
  if (length(plane$axes) < 2) fail("axes", "Ellipses need two axes.")
  type <- if (isTRUE(ellipse)) types[1] else check_choice(ellipse, types)
  subject <- if (type == "confidence") " of the mean points"
  caption <- paste0(format(100 * level), "% ", type, " ellipses", subject, ".")
  list(type = type, level = level, caption = caption)
}

wants_ellipses <- function(x) !(is.null(x) || isFALSE(x) || identical(x, "none"))

check_ellipse_count <- function(count, advice) {
  if (count > 200) {
    problem <- "Ellipses can be drawn for 200 points, not {big_number(count)}."
    fail("too_large", c(problem, i = advice))
  }
}

any_ellipses <- function(ellipse, level, plane) {
  if (is.list(ellipse)) given_ellipses(ellipse) else check_ellipse(ellipse, level, plane)
}

# Outlines from the result of coord.ellipse().
given_ellipses <- function(ellipse, arg = "ellipse") {
  points <- if (is.list(ellipse)) ellipse[["res"]]
  if (!is.data.frame(points) || ncol(points) < 3 || !all(vapply(points[2:3], is.numeric, TRUE))) {
    fail_argument(arg, "the result of `coord.ellipse()`", ellipse)
  }
  groups <- as.character(points[[1]])
  list(outlines = data.frame(x = points[[2]], y = points[[3]], group = groups, id = groups))
}
