# The ways of saying which rows touch, brought to one: a two-column matrix of row numbers.

# Row numbers count the rows that were left out too, whose pairs then go.
given_pairs <- function(neighbours, points) {
  places <- points$places
  size <- nrow(points$coord)
  of_kept <- is_adjacency(neighbours, size) ||
    (is.null(dim(neighbours)) && length(neighbours) == size)
  if (is.null(places) || of_kept) {
    return(neighbour_pairs(neighbours, size, points$labels))
  }
  labels <- replace(as.character(seq_along(places)), places > 0, points$labels)
  pairs <- matrix(places[neighbour_pairs(neighbours, length(places), labels)], ncol = 2)
  pairs[pairs[, 1] > 0 & pairs[, 2] > 0, , drop = FALSE]
}

neighbour_pairs <- function(neighbours, size, labels) {
  shape <- dim(neighbours)
  ends <- if (is.list(neighbours) && is.null(shape)) {
    listed_neighbours(neighbours, size)
  } else if (is_adjacency(neighbours, size)) {
    adjacent_rows(neighbours, labels)
  } else if (length(shape) == 2 && shape[2] == 2) {
    lapply(1:2, function(j) if (is.data.frame(neighbours)) neighbours[[j]] else neighbours[, j])
  } else {
    fail("neighbours", c(
      "{.arg neighbours} must be a two-column list of pairs or a {size} by {size} matrix.",
      x = if (length(shape) == 2) "It has {shape[1]} row{?s} and {shape[2]} column{?s}."
    ))
  }
  cbind(neighbour_rows(ends[[1]], size, labels), neighbour_rows(ends[[2]], size, labels))
}

# With two rows, the shape alone does not tell an adjacency matrix from two pairs.
is_adjacency <- function(x, size) {
  length(dim(x)) == 2 && all(dim(x) == size) && (size > 2 || all(as.matrix(x) %in% c(0, 1, TRUE)))
}

listed_neighbours <- function(x, size) {
  x <- unclass(x)
  if (length(x) != size) {
    fail("neighbours", "{.arg neighbours} has {length(x)} element{?s} for {size} rows.")
  }
  from <- rep(seq_len(size), lengths(x))
  to <- unlist(x, use.names = FALSE)
  real <- !to %in% 0 # How 'spdep' marks an island.
  list(from[real], to[real])
}

adjacent_rows <- function(x, labels) {
  sparse <- inherits(x, "Matrix")
  if (!sparse) x <- as.matrix(x)
  if (!(sparse || is.numeric(x) || is.logical(x)) || anyNA(x)) {
    fail("neighbours", "An adjacency matrix must hold numbers or logical values, none missing.")
  }
  pairs <- if (sparse) Matrix::which(x != 0, arr.ind = TRUE) else which(x != 0, arr.ind = TRUE)
  lapply(1:2, function(side) {
    names <- dimnames(x)[[side]] %||% dimnames(x)[[3 - side]]
    by_name <- !anyDuplicated(names) && !is.null(names) && setequal(names, labels)
    if (by_name) names[pairs[, side]] else pairs[, side]
  })
}

neighbour_rows <- function(ends, size, labels) {
  if (is.factor(ends)) ends <- as.character(ends)
  if (is.character(ends)) {
    labels <- clean_labels(as.character(labels))
    rows <- match(clean_labels(ends), labels, incomparables = NA)
    repeated <- intersect(labels[rows], labels[duplicated(labels)])
    if (length(repeated) > 0) {
      fail("neighbours", "{.arg neighbours} uses a name that several rows have: {some(repeated)}.")
    }
  } else if (is.numeric(ends) || length(ends) == 0) {
    rows <- match(ends, seq_len(size))
  } else {
    fail_argument("neighbours", "row numbers or row names", ends)
  }
  if (anyNA(rows)) {
    fail("neighbours", c(
      "{.arg neighbours} refers to a row that does not exist: {some(unique(ends[is.na(rows)]))}.",
      i = "Give row names, or numbers from 1 to {size}."
    ))
  }
  rows
}
