# The ways of saying which rows touch, brought to one: a two-column matrix of row numbers. Its
# attribute `directed` says whether each row has its own list of neighbours, and `weights` how much
# each link counts, if they differ.

# Every row of a fit's input: its `places` among the active rows, 0 for any other, and its `labels`.
input_lines <- function(fit) {
  active <- rownames(fit_rows(fit)$coord)
  extra <- supplementary_rows(fit)
  input <- fit_input(fit)
  kept <- input$rows %||% seq_len(length(active) + length(extra))
  places <- match(seq_len(max(input$size, kept)), without(kept, kept[extra]), 0L)
  if (length(places) == length(active)) {
    return(NULL)
  }
  labels <- replace(as.character(seq_along(places)), places > 0, active)
  placed <- rownames((fit[["ind.sup"]] %||% fit[["row.sup"]])$coord)
  if (length(placed) == length(extra)) labels[kept[extra]] <- placed
  list(places = places, labels = labels)
}

# What given_pairs() needs to know of the input's rows, or for a CA of its columns.
given_lines <- function(fit, side = "rows") {
  if (identical(side, "columns")) {
    return(list(places = given_included(fit)))
  }
  list(places = given_active_rows(fit), lines = input_lines(fit))
}

# `points` has `coord` and `labels`, and may have the `places` and `lines` of the input's rows.
# Neighbours may count the rows that are not active, whose pairs then go, or else are `bridged`.
given_pairs <- function(neighbours, points, bridged = FALSE) {
  size <- nrow(points$coord)
  if (inherits(neighbours, "listw")) {
    neighbours <- structure(neighbours$neighbours, weights = neighbours$weights)
  }
  count <- listed_rows(neighbours)
  lines <- points[["lines"]]
  if (is.null(lines) || isTRUE(count <= max(size, length(points$places)))) {
    lines <- if (!is.null(points$places)) {
      labels <- replace(as.character(seq_along(points$places)), points$places > 0, points$labels)
      list(places = points$places, labels = labels)
    }
  }
  of_kept <- is_adjacency(neighbours, size) || (is.null(dim(neighbours)) && count == size)
  if (is.null(lines) || of_kept) {
    return(neighbour_pairs(neighbours, size, points$labels))
  }
  pairs <- neighbour_pairs(neighbours, length(lines$places), lines$labels)
  if (bridged) pairs <- rbind(pairs, bridging_pairs(pairs, lines$places > 0))
  pairs[] <- lines$places[pairs]
  kept <- pairs[, 1] > 0 & pairs[, 2] > 0
  structure(
    pairs[kept, , drop = FALSE],
    directed = attr(pairs, "directed"), weights = attr(pairs, "weights")[kept]
  )
}

# The pairs of `active` rows that touch only across rows that are not. Each of those is shared out
# among the active rows that are fewest links away, so that a large hole makes few new pairs.
bridging_pairs <- function(pairs, active) {
  size <- length(active)
  idle <- pairs[!active[pairs[, 1]] | !active[pairs[, 2]], , drop = FALSE]
  if (nrow(idle) == 0) {
    return(NULL)
  }
  relation <- function(from, to) Matrix::sparseMatrix(from, to, dims = c(size, size))
  links <- relation(c(idle), c(idle[, 2:1]))
  owners <- newest <- relation(which(active), which(active))
  owned <- active
  repeat {
    reached <- Matrix::which(Matrix::`%&%`(links, newest), arr.ind = TRUE)
    reached <- reached[!owned[reached[, 1]], , drop = FALSE]
    if (nrow(reached) == 0) break
    owned[reached[, 1]] <- TRUE
    newest <- relation(reached[, 1], reached[, 2])
    owners <- owners | newest
  }
  across <- Matrix::crossprod(owners + 0, (links + 0) %*% (owners + 0))
  bridges <- unname(Matrix::which(across > 0, arr.ind = TRUE))
  bridges[bridges[, 1] < bridges[, 2], , drop = FALSE]
}

# How many rows `neighbours` speaks of; NA for pairs of names.
listed_rows <- function(neighbours) {
  if (!identical(ncol(neighbours), 2L)) {
    return(NROW(neighbours))
  }
  numbers <- if (is.data.frame(neighbours)) all(by_type(neighbours, is.numeric))
  if (numbers %||% is.numeric(neighbours)) max(0, unlist(neighbours, use.names = FALSE)) else NA
}

neighbour_pairs <- function(neighbours, size, labels) {
  shape <- dim(neighbours)
  ends <- if (is.list(neighbours) && is.null(shape)) {
    listed_neighbours(neighbours, size, labels)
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
  structure(
    cbind(neighbour_rows(ends[[1]], size, labels), neighbour_rows(ends[[2]], size, labels)),
    directed = isTRUE(ends[["directed"]]), weights = ends[["weights"]]
  )
}

# With two rows, the shape alone does not tell an adjacency matrix from two pairs.
is_adjacency <- function(x, size) {
  length(dim(x)) == 2 && all(dim(x) == size) && (size > 2 || all(as.matrix(x) %in% c(0, 1, TRUE)))
}

listed_neighbours <- function(x, size, labels) {
  x <- unclass(x)
  if (length(x) != size) {
    fail("neighbours", "{.arg neighbours} has {length(x)} element{?s} for {size} rows.")
  }
  to <- unlist(x, use.names = FALSE)
  real <- !to %in% 0 # How 'spdep' marks an island.
  ends <- list(rep(seq_len(size), lengths(x))[real], to[real])
  # Regions that are merely numbered in order say nothing of the rows' names.
  ids <- as.character(attr(x, "region.id") %||% names(x))
  if (!identical(ids, as.character(seq_len(size))) && are_row_names(ids, labels)) {
    ends <- lapply(ends, function(rows) if (is.numeric(rows)) ids[rows] else rows)
  }
  weights <- flatten(attr(x, "weights"))
  c(ends, list(directed = TRUE, weights = if (length(weights) == sum(real)) weights))
}

# Whether to match regions to rows by these `names`. Rows that are merely numbered have no names.
are_row_names <- function(names, labels) {
  if (length(names) == 0 || identical(as.character(labels), as.character(seq_along(labels)))) {
    return(FALSE)
  }
  names <- clean_labels(names)
  at <- match(names, clean_labels(labels), incomparables = NA)
  if (!anyNA(at) && !anyDuplicated(at)) {
    return(TRUE)
  }
  elsewhere <- which(at != seq_along(at) & !grepl("^[0-9]+$", names) & !duplicated(at))
  if (length(elsewhere) > 0) {
    fail("neighbours", c(
      "{.arg neighbours} names the rows in another order, but not all of them.",
      x = "It has no {some(labels[!seq_along(labels) %in% at])}.",
      i = "Give it the names of the rows, or no names to match by position."
    ))
  }
  FALSE
}

adjacent_rows <- function(x, labels) {
  sparse <- inherits(x, "Matrix")
  if (!sparse) x <- as.matrix(x)
  if (!(sparse || is.numeric(x) || is.logical(x)) || anyNA(x)) {
    fail("neighbours", "An adjacency matrix must hold numbers or logical values, none missing.")
  }
  pairs <- if (sparse) Matrix::which(x != 0, arr.ind = TRUE) else which(x != 0, arr.ind = TRUE)
  ends <- lapply(1:2, function(side) {
    names <- dimnames(x)[[side]] %||% dimnames(x)[[3 - side]]
    if (are_row_names(names, labels)) names[pairs[, side]] else pairs[, side]
  })
  triangular <- all(pairs[, 1] <= pairs[, 2]) || all(pairs[, 1] >= pairs[, 2])
  c(ends, list(directed = !triangular, weights = as.double(x[pairs])))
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
    rows <- if (is.integer(ends) && isTRUE(min(ends, 1) >= 1 && max(ends, 1) <= size)) ends
    rows <- unname(rows) %||% match(ends, seq_len(size))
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
