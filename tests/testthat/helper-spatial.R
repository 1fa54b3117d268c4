# Maps for the spatial tests.

grid_pairs <- function(side) {
  cell <- matrix(seq_len(side^2), side)
  rbind(cbind(c(cell[-side, ]), c(cell[-1, ])), cbind(c(cell[, -side]), c(cell[, -1])))
}

# Smooth trends and noise on a square grid.
simulate_field <- function(side, noise = 1) {
  at <- expand.grid(x = seq_len(side) / side, y = seq_len(side) / side)
  trends <- cbind(a = sin(5 * at$x), b = at$y^2, c = at$x * at$y)
  as.data.frame(trends + stats::rnorm(length(trends), sd = noise / 2))
}

# How many connected pieces the rows of each cluster form.
count_pieces <- function(cluster, pairs) {
  pairs <- pairs[cluster[pairs[, 1]] == cluster[pairs[, 2]], , drop = FALSE]
  piece <- seq_along(cluster)
  for (k in seq_len(nrow(pairs))) piece[piece == piece[pairs[k, 1]]] <- piece[pairs[k, 2]]
  as.vector(tapply(piece, cluster, function(x) length(unique(x))))
}
