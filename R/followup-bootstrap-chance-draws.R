# Draws of the first eigenvalue of unrelated columns: by shuffling the rows, from their margins, or
# under a survey design.

# Beyond so many answers, drawing from the margins is as good and much quicker.
most_shuffled_answers <- 1e5

# The columns as chance leaves them, every category and then every number:
#   block     the number of each column's variable
#   share     a category's share of those who answered, or NA for a number
#   answered  the share of the rows that answered the column's question
#   weight    what multiplies the column once it is divided by the root of its share, or by its
#             standard deviation
new_unrelated_columns <- function(widths, share, weight, answered = 1) {
  list(
    block = rep(seq_along(widths), widths), share = unname(share), weight = unname(weight),
    answered = rep_len(answered, length(share))
  )
}

# For each category of `rows`: its `share` of those who answered, and the share that `answered`.
given_shares <- function(rows) {
  tallies <- core_tally(new_rows(rows$size, rows$factors, weights = rows$weights), runtime())
  counts <- lapply(unname(tallies), `[`, -1)
  given <- rep(vapply(counts, sum, 0), lengths(counts))
  list(share = divide(flatten(counts), given), answered = given / sum(rows$weights %||% rows$size))
}

# The `mean` and `variance` of each number of `rows`. A missing value counts as the mean.
filled_moments <- function(rows) {
  numbers <- new_rows(rows$size, numbers = rows$numbers, weights = rows$weights)
  moments <- core_moments(numbers, runtime())
  total <- sum(rows$weights %||% rows$size)
  list(mean = moments$mean, variance = moments$variance * moments$weight / total)
}

# The principal axes of `rows`, each column being standardised and then given its weight.
standardised_axes <- function(rows, margins, ncp) {
  total <- sum(rows$weights %||% rows$size)
  moments <- filled_moments(rows)
  share <- given_shares(rows)$share
  variance <- c(share, moments$variance)
  model <- list(
    centre = as.double(c(share, moments$mean)), scale = divide(margins$weight, sqrt(variance)),
    inertia = sum(margins$weight^2 * margins$answered * c(1 - share, moments$variance > 0)),
    rows = rows$size, rank = min(rows$size - 1, length(variance) - length(rows$factors))
  )
  covariance <- if (fits_in_table(rows)) row_covariance(rows, total, moments$mean)
  principal_axes(model, ncp, covariance, rows)
}

# How to `draw` the first eigenvalue of unrelated columns, with the `seconds` that one draw takes
# and its `source`.
column_null <- function(rows, margins, weighting, size) {
  columns <- length(margins$block)
  if (!is.null(rows) && !is.null(weighting$design) && columns <= most_design_columns) {
    return(design_null(rows, margins, weighting$design))
  }
  repeated <- is_repeated(rows$weights, weighting)
  people <- if (repeated) size else rows$size
  is_small <- isTRUE(people * max(margins$block) <= most_shuffled_answers)
  is_wide <- isTRUE(columns > min(people, most_table_columns))
  # Frequencies that are not whole stand for no rows that could be shuffled.
  can_shuffle <- repeated || is.null(rows$weights) || is_sampled(weighting)
  if (can_shuffle && (is_small || is_wide)) {
    shuffled_null(if (repeated) repeated_rows(rows) else rows, margins)
  } else {
    margins_null(margins, size)
  }
}

repeated_rows <- function(rows) {
  check_cells(
    sum(rows$weights), length(column_widths(rows)), "The repeated rows",
    "If the weights gross up a sample, fit with {.code weight.type = \"sampling\"}."
  )
  copies <- rep(seq_len(rows$size), rows$weights)
  new_rows(length(copies), take_rows(rows$factors, copies), take_rows(rows$numbers, copies))
}

# Roughly what it takes to find the first eigenvalue of a matrix with this `side`.
solving_seconds <- function(side) 2e-4 + 1e-9 * side^2 * min(side / 3, 300)

# The columns of `margins` in an order that depends on nothing but their shares and weights. Draws
# that start from it are the same however the data were arranged. `ties` can part the numbers.
canonical_order <- function(margins, ties = 0) {
  block <- margins$block
  share <- signif(margins$share, 8)
  by_block <- function(x) signif(stats::ave(rep_len(x, length(block)), block, FUN = sum), 8)
  order(
    is.na(share), by_block(1), by_block(share^2), by_block(margins$weight), by_block(ties), block,
    share
  )
}

reordered_margins <- function(margins, order) {
  margins <- lapply(margins, `[`, order)
  margins$block <- match(margins$block, unique(margins$block))
  margins
}

# The same for `rows` and their `margins` together, with each column sorted.
canonical_rows <- function(rows, margins) {
  categories <- sum(level_counts(rows))
  numbers <- lapply(rows$numbers, sort, na.last = TRUE)
  sizes <- vapply(numbers, function(x) mean(abs(x), na.rm = TRUE), 0)
  order <- canonical_order(margins, c(numeric(categories), sizes))
  factors <- lapply(unique(margins$block[utils::head(order, categories)]), function(j) {
    x <- rows$factors[[j]]
    ranks <- rank(match(which(margins$block == j), order))
    new_factor(sort(as.integer(ranks)[unclass(x)], na.last = TRUE), levels(x))
  })
  numbers <- numbers[utils::tail(order, length(numbers)) - categories]
  list(
    rows = new_rows(rows$size, factors, numbers, sort(rows$weights)),
    margins = reordered_margins(margins, order)
  )
}

shuffled_null <- function(rows, margins) {
  start <- canonical_rows(rows, margins)
  rows <- start$rows
  margins <- start$margins
  columns <- length(margins$block)
  variables <- max(margins$block)
  shuffled <- function() {
    shuffle <- function(x) x[sample.int(rows$size)]
    new_rows(rows$size, lapply(rows$factors, shuffle), lapply(rows$numbers, shuffle), rows$weights)
  }
  kinds <- unname(resampled_kinds[ifelse(is.na(margins$share), "standardised", "category")])
  unused <- numeric(columns)
  model <- list(
    active = seq_len(columns), kinds = kinds, weights = margins$weight, centre = unused,
    scale = unused, vectors = cbind(unused), values = 0, mean_points = FALSE, squared = FALSE
  )
  draw <- function(count) {
    if (!fits_in_table(rows)) {
      return(replicate(count, standardised_axes(shuffled(), margins, 1)$values))
    }
    tables <- if (length(rows$numbers) == 0) {
      resampled_tables(rows, TRUE, count)
    } else {
      lapply(seq_len(count), function(i) counted_table(shuffled()))
    }
    vapply(row_replicates(tables, model, 1), `[[`, 0, "values")
  }
  side <- min(rows$size, columns)
  counting <- variables * (1e-5 + 1e-9 * rows$size * (50 + min(side, variables) / 5))
  list(draw = draw, seconds = counting + solving_seconds(side), source = "shuffles")
}

# Each pair of variables gets a table of its own. The cells of two categories are Poisson counts, so
# that rare ones coincide as they do in data, and all others are normal.
margins_null <- function(margins, size) {
  margins <- reordered_margins(margins, canonical_order(margins))
  block <- margins$block
  share <- margins$share
  root <- sqrt(replace(share, is.na(share), 1))
  between <- which(outer(block, block, ">") & outer(root, root) > 0)
  expected <- size * outer(share * margins$answered, share * margins$answered)[between]
  rare <- which(expected < 30)
  expected <- expected[rare]
  own <- own_covariance(margins)
  unit <- margins$weight * sqrt(margins$answered)
  units <- outer(unit, unit) / sqrt(size)
  top <- own_spectrum(margins)[1]
  # The margins are fixed, so what a variable's cells have in common is taken out.
  along <- replace(root, is.na(share), 0)
  centre <- function(x) x - along * rowsum(x * along, block)[block, , drop = FALSE]
  draw_one <- function(i) {
    cells <- stats::rnorm(length(between))
    cells[rare] <- (stats::rpois(length(rare), expected) - expected) / sqrt(expected)
    noise <- 0 * own
    noise[between] <- cells
    noise <- centre(t(centre(noise))) * units
    noisy_eigenvalue(own, noise, top)
  }
  list(
    draw = function(count) vapply(seq_len(count), draw_one, 0), source = "margins",
    seconds = 1e-7 * length(own) + solving_seconds(length(block))
  )
}

# The first eigenvalue of the variables' `own` covariance, which is `top`, once the `noise` of one
# triangle is added to both.
noisy_eigenvalue <- function(own, noise, top) {
  axes <- core_covariance_axes(
    own + noise + t(noise), rep(1, nrow(own)), solver_request(1), runtime(measured = FALSE)
  )
  excess <- max(0, check_converged(axes)$values[1] - top)
  # In real data the tables of all pairs come from the same rows, which adds the last term.
  top + excess + excess^2 / (4 * top)
}

# The replicates' tables of so many columns still fit in memory.
most_design_columns <- 500

# Shuffling would break up the clusters. Instead the associations between variables are drawn from a
# normal law with mean 0 and the covariance of the replicates, as is done to a test statistic in a
# multiplier bootstrap.
design_null <- function(rows, margins, design) {
  own <- own_covariance(margins)
  top <- own_spectrum(margins)[1]
  between <- which(outer(margins$block, margins$block, ">"))
  scaled <- function(table) {
    covariance <- core_covariance(table$products, table$widths, table$total)
    list(cells = covariance[between], variance = diag(covariance))
  }
  observed <- scaled(counted_table(rows))
  variance <- ifelse(is.na(margins$share), observed$variance, margins$share)
  unit <- divide(margins$weight, sqrt(variance))
  units <- outer(unit, unit)[between]
  deviations <- NULL
  replicate_deviations <- function() {
    replicates <- design_replicates(design, 100)
    used <- seq_len(min(ncol(replicates$factors), 200))
    shares <- replicates$shares[used] * sum(replicates$shares) / sum(replicates$shares[used])
    cells <- lapply(used, function(i) {
      table <- replicate_tables(rows, replicates$factors[, i, drop = FALSE])[[1]]
      (scaled(table)$cells - observed$cells) * units * sqrt(shares[i])
    })
    do.call(cbind, cells)
  }
  draw_one <- function(i) {
    noise <- 0 * own
    noise[between] <- deviations %*% stats::rnorm(ncol(deviations))
    noisy_eigenvalue(own, noise, top)
  }
  draw <- function(count) {
    deviations <<- deviations %||% replicate_deviations()
    vapply(seq_len(count), draw_one, 0)
  }
  list(draw = draw, seconds = 1e-7 * length(own) + solving_seconds(nrow(own)), source = "design")
}
