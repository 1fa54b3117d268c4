# How often the ellipses and intervals of bootstrap_axes() hold the truth, over simulated samples.

# `population` is its CA or MCA, and draw() gives that of a sample. The truth of a total bootstrap
# is the population's map turned towards the sample's; that of a partial one is given by
# place(fit), the population's points on the sample's axes. Covers the first plane.
coverage <- function(population, draw, samples, replicates, place = NULL, ncp = 2) {
  sets <- intersect(c("var", "row", "col"), names(population))
  points <- function(fit) do.call(rbind, lapply(fit[sets], `[[`, "coord"))[, seq_len(ncp)]
  hits <- replicate(samples, {
    # A sample that lacks a category has no map to compare.
    repeat if (nrow(points(fit <- draw())) == nrow(points(population))) break
    type <- if (is.null(place)) "total" else "partial"
    result <- bootstrap_axes(fit, replicates, type, ncp = ncp, permutations = 0)
    mass <- c(if ("row" %in% sets) fit$call$marge.row, fit$call$marge.col)
    turn <- svd(crossprod(points(population), points(fit) * mass))
    truth <- if (is.null(place)) points(population) %*% tcrossprod(turn$u, turn$v) else place(fit)
    gap <- truth[, 1:2] - points(fit)[, 1:2]
    cell <- function(a, b) unlist(lapply(result[sets], function(set) set$covariance[, a, b]))
    distance <- (gap[, 1]^2 * cell(2, 2) - 2 * gap[, 1] * gap[, 2] * cell(1, 2) +
      gap[, 2]^2 * cell(1, 1)) / (cell(1, 1) * cell(2, 2) - cell(1, 2)^2)
    values <- population$eig[1:2, 1]
    limits <- result$intervals[1:2, ]
    c(
      ellipses = mean(distance <= stats::qchisq(0.95, 2)),
      eigenvalues = mean(limits[, "lower"] <= values & values <= limits[, "upper"])
    )
  })
  rowMeans(hits)
}

mca_coverage <- function(people, size, samples, replicates, partial = FALSE, ncp = 2) {
  draw <- function() MCA(people[sample.int(nrow(people), size, TRUE), ], ncp = ncp, graph = FALSE)
  place <- function(fit) {
    coord <- predict(fit, people)$coord
    means <- do.call(rbind, lapply(people, function(x) rowsum(coord, x) / tabulate(x)))
    sweep(means, 2, sqrt(fit$eig[seq_len(ncp), 1]), "/")
  }
  coverage(
    MCA(people, ncp = ncp, graph = FALSE), draw, samples, replicates, if (partial) place, ncp
  )
}

ca_coverage <- function(table, size, samples, replicates, partial = FALSE, ncp = 2) {
  draw <- function() {
    CA(replace(table, TRUE, stats::rmultinom(1, size, table)), ncp = ncp, graph = FALSE)
  }
  place <- function(fit) rbind(profiles(table) %*% fit$svd$V, t(profiles(table, 2)) %*% fit$svd$U)
  coverage(CA(table, ncp = ncp, graph = FALSE), draw, samples, replicates, if (partial) place, ncp)
}
