# Test values of small groups among the rows of a table. A few heavy rows, and a few light ones far
# from the centre, can make an axis, so the mean of a small group is far from normal. It is held
# against the means of as many rows drawn at random.

most_shuffled_rows <- 50

# The `chosen` categories by the columns of `scores`, with NA for the groups that are not small. It
# is NULL unless the weights are unequal masses.
shuffled_test_values <- function(data, chosen, scores) {
  if (!identical(data$weighting$type, "masses") || !is_complex(data$weighting) || !has_rows(data)) {
    return(NULL)
  }
  rows <- data_rows(data, chosen & data$is_factor)
  mass <- rows$weights / sum(rows$weights)
  terms <- cbind(1, mass, mass^2, mass * sweep(scores, 2, colSums(mass * scores)))
  columns <- new_rows(rows$size, rows$factors, matrix_columns(terms))
  sums <- core_category_sums(columns, numeric(ncol(terms)), runtime())
  # A group and the rest of the rows differ by as much, so the smaller stands for both.
  sizes <- pmin(sums[, 1], rows$size - sums[, 1])
  small <- which(sizes > 0 & sizes <= most_shuffled_rows)
  if (length(small) == 0) {
    return(NULL)
  }
  # The draws then do not depend on the order of the rows.
  terms <- terms[order(signif(mass, 10), abs(scores[, 1])), , drop = FALSE]
  drawn <- drawn_gaps(terms, unique(sizes[small]))
  gaps <- group_gaps(sums, sum(mass^2))
  values <- array(NA_real_, dim(gaps))
  for (size in unique(sizes[small])) {
    at <- which(sizes == size)
    for (s in seq_len(ncol(gaps))) values[at, s] <- drawn_deviates(gaps[at, s], drawn[[size]][, s])
  }
  values
}

# From the `sums` of the terms in groups: the gap between each one's mean and that of the other
# rows, over its standard error. `squares` is the sum of all the squared masses.
group_gaps <- function(sums, squares) {
  mass <- sums[, 2]
  variance <- sums[, 3] * (1 - mass)^2 + pmax(squares - sums[, 3], 0) * mass^2
  sums[, -(1:3), drop = FALSE] * reciprocal(sqrt(variance))
}

# The gaps of `count` random groups of each of these `sizes`, in a list that is indexed by size.
drawn_gaps <- function(terms, sizes, count = 2000) {
  most <- min(most_shuffled_rows, nrow(terms) %/% 2)
  draw <- function(i) sample.int(nrow(terms), most, useHash = TRUE)
  members <- matrix(with_private_seed(vapply(seq_len(count), draw, integer(most))), most)
  squares <- sum(terms[, 3])
  gaps <- list()
  sums <- 0
  for (size in seq_len(max(sizes))) {
    sums <- sums + terms[members[size, ], , drop = FALSE]
    if (size %in% sizes) gaps[[size]] <- group_gaps(sums, squares)
  }
  gaps
}

# Normal deviates with the two-sided p-values of `gaps` among the `drawn` ones. Beyond them all, a
# deviate grows in proportion to its gap.
drawn_deviates <- function(gaps, drawn) {
  p <- pmax(exceeding_share(abs(gaps), abs(drawn)), 0.5 / length(drawn))
  sign(gaps) * stats::qnorm(p / 2, lower.tail = FALSE) * pmax(divide(abs(gaps), max(abs(drawn))), 1)
}
