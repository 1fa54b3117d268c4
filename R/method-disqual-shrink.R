# Points that few rows vouch for are drawn towards their variable's average, or along a scale
# towards their neighbours. This is a ridge regression of the groups on the categories, whose
# penalty is a normal prior on the log odds.

# The precisions of that prior: for a category's own log odds, for the step between neighbours on a
# scale, and for the change from one step to the next. 4 is a standard deviation of a half.
prior_precisions <- c(category = 4, step = 4, bend = 64)

# The matrix that turns a score's weights on the `axes` into those of the shrunken score. `table` is
# the axes' Burt table, with the groups first; `widths` has each variable's size, and `on_scale`
# marks the predictors' categories that are steps of a scale. `rate` is as group_rate() gives it.
shrinking_matrix <- function(axes, table, widths, on_scale, rate) {
  groups <- seq_len(widths[1])
  variable <- rep(seq_along(widths[-1]), widths[-1])
  total <- sum(axes$sizes)
  shares <- diag(table)[-groups] / total
  group_shares <- axes$sizes / total
  present <- group_shares[group_shares > 0]
  if (length(present) < 2 || ncol(axes$loadings) == 0) {
    return(NULL)
  }
  independent <- tcrossprod(shares)
  covariance <- table[-groups, -groups, drop = FALSE] / total - independent
  # Log odds are the points of these targets. The limit keeps the equations solvable.
  spread <- mean(present * (1 - present))
  information <- min(total * rate * spread, 1e9)
  targets <- table[-groups, groups, drop = FALSE] / total - tcrossprod(shares, group_shares)
  targets <- scale_columns(targets, sqrt(reciprocal(group_shares * spread)))

  penalties <- point_penalties(variable, shares, on_scale)
  both <- penalties$size + penalties$bend
  # The second term gives each variable's points a mean of 0.
  unpenalised <- covariance + independent * outer(variable, variable, "==")
  factorise <- function(strength) {
    # A strong predictor may bend as it likes, but its rare categories are held all the same.
    penalty <- penalties$size * pmax(strength, 1)[variable] + penalties$bend * strength[variable]
    chol(unpenalised + penalty / information)
  }
  # MacKay's updates fit the strength of each variable's prior to the size of its points. The half
  # added to both sides leaves the strength at 1 where the data say nothing.
  strength <- rep(1, max(variable))
  for (update in 1:3) {
    inverse <- chol2inv(factorise(strength))
    points <- inverse %*% targets
    freedom <- pmax(rowsum(rowSums(inverse * covariance), variable), 0)
    size <- rowsum(rowSums(points * (both %*% points)), variable) / (length(present) - 1)
    strength <- c((freedom + 0.5) / (size + 0.5))
  }
  crossprod(backsolve(factorise(strength), covariance %*% axes$loadings, transpose = TRUE))
}

# The quadratic forms of the points that measure their `size` and how much they `bend`.
point_penalties <- function(variable, shares, on_scale) {
  count <- length(variable)
  # A category off a scale is held to its variable's weighted mean.
  own <- prior_precisions[["category"]] * !on_scale
  held <- tcrossprod(own - rowsum(own, variable)[variable] * shares / 2, shares)
  size <- diag(own, count) - (held + t(held)) * outer(variable, variable, "==")
  bend <- matrix(0, count, count)
  for (at in split(which(on_scale), variable[on_scale])) {
    differences <- function(order) crossprod(diff(diag(length(at)), differences = order))
    if (length(at) > 1) size[at, at] <- size[at, at] + prior_precisions[["step"]] * differences(1)
    if (length(at) > 2) bend[at, at] <- prior_precisions[["bend"]] * differences(2)
  }
  list(size = size, bend = bend)
}

# Orthonormal weights on the `axes` for the shrunken scores of those that are `kept`.
shrunken_directions <- function(axes, kept) {
  scores <- tcrossprod(axes$shrinking[, kept, drop = FALSE], axes$means[, kept, drop = FALSE])
  parts <- svd(scores, nv = 0)
  parts$u[, parts$d > 1e-8 * parts$d[1], drop = FALSE]
}

# The share of the distance between the groups that new rows can be expected to show. The rest is
# what the best `count` axes would hold if the groups did not differ.
expected_share <- function(axes, count, rate) {
  kept <- seq_len(count)
  shrinking <- axes$shrinking[kept, kept, drop = FALSE] %||% diag(count)
  means <- axes$means[, kept, drop = FALSE]
  found <- rate * sum(axes$sizes * means * (means %*% shrinking))
  best <- stats::qchisq((kept - 0.5) / axes$available, length(axes$sizes) - 1, lower.tail = FALSE)
  max(0, 1 - mean(diag(shrinking)) * sum(best) / found)
}
