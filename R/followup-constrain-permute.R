# The permutations of anova().

# How the rows of a fit are shuffled:
#   cloud        the fit's active rows
#   copies       under frequencies, the row of each observation; otherwise NULL
#   masses       those of the observations
#   uneven       whether these differ
#   count, draw  how many permutations there are, and a function that gives those of some numbers
#   description  all that in words
new_shuffler <- function(fit, permutations, blocks) {
  cloud <- fit_cloud(fit)
  copies <- row_copies(fit)
  masses <- if (is.null(copies)) cloud$masses else rep(1 / length(copies), length(copies))
  size <- length(masses)
  if (is.matrix(permutations)) {
    check_orders(permutations, size, blocks)
    count <- nrow(permutations)
    draw <- function(numbers) lapply(numbers, function(i) as.integer(permutations[i, ]))
  } else {
    count <- check_count(permutations)
    block <- if (!is.null(blocks)) read_blocks(fit, blocks)[copies %||% TRUE]
    draw <- function(numbers) lapply(numbers, function(i) shuffle_within(block, size))
  }
  check_cells(count, 1, "The permutations")
  list(
    cloud = cloud, copies = copies, masses = masses, count = count, draw = draw,
    uneven = is_complex(fit_weighting(fit)),
    description = paste0(counted(count, "permutation"), if (!is.null(blocks)) " within blocks")
  )
}

row_copies <- function(fit) {
  weighting <- fit_weighting(fit)
  if (!is.null(weighting$design) && anyDuplicated(design_clusters(weighting$design))) {
    fail_unsupported("anova", "The rows of a cluster are alike, so they cannot be shuffled.")
  }
  weights <- fit_weights(fit)
  if (is.null(weights) || is_sampled(weighting)) {
    return(NULL)
  }
  advice <- "If the weights gross up a sample, fit with {.code weight.type = \"sampling\"}."
  if (!is_whole(weights)) fail("weights", c("Only whole frequencies can be shuffled.", i = advice))
  check_cells(sum(weights), 10 * length(fit$model$regression$owner), "The repeated rows", advice)
  rep(seq_along(weights), weights)
}

check_orders <- function(orders, size, blocks) {
  is_order <- function(x) isTRUE(all(sort(x, na.last = TRUE) == seq_len(size)))
  is_shaped <- is.numeric(orders) && nrow(orders) > 0 && ncol(orders) == size
  if (!is_shaped || !all(apply(orders, 1, is_order))) {
    fail("argument", "Each row of {.arg permutations} must hold the numbers 1 to {size} once.")
  }
  if (!is.null(blocks)) fail("argument", "Give {.arg blocks} or a matrix of orders, not both.")
}

# The number of each active row's block.
read_blocks <- function(fit, blocks) {
  if (inherits(blocks, "formula") || is_name(blocks)) {
    names <- clean_labels(if (is_name(blocks)) blocks else all.vars(blocks))
    table <- fit_data(fit)
    if (!is.data.frame(table) || length(names) == 0 || !all(names %in% names(table))) {
      fail("missing_column", c(
        "{.arg blocks} must name variables that the fit keeps.",
        i = "Give others as a data frame, such as {.code blocks = data[\"site\"]}."
      ))
    }
    columns <- as.list(table[names])
  } else {
    frame <- if (is.data.frame(blocks)) as_frame(blocks, "blocks") else block_frame(fit, blocks)
    names <- setdiff(names(frame$columns), if (length(frame$columns) > 1) naming_names(fit))
    columns <- take_rows(frame$columns[names], fit_rows_in(frame, fit))
  }
  active <- without(seq_along(columns[[1]]), supplementary_rows(fit))
  factors <- lapply(take_rows(columns, active), as_categories)
  if (anyNA(factors, recursive = TRUE)) fail("argument", "{.arg blocks} has missing values.")
  block <- cross_codes(factors)
  if (!anyDuplicated(block) && is.null(row_copies(fit))) {
    fail("argument", "{.arg blocks} has one row in each block, so there is nothing to shuffle.")
  }
  block
}

block_frame <- function(fit, blocks) {
  if (!is.atomic(blocks) || length(blocks) == 0) {
    fail_argument("blocks", "a formula, a data frame or a vector", blocks)
  }
  if (is.null(names(blocks)) && fit$model$explanatory$reordered) {
    fail("row_mismatch", c(
      "The explanatory data came in another order than the fit's rows, so {.arg blocks} could be in
       either.",
      i = "Give it with its rows' names or identifier, such as {.code blocks = data[\"site\"]}."
    ))
  }
  row_names <- if (!anyDuplicated(names(blocks))) names(blocks)
  as_frame(new_data_frame(list(block = unname(blocks)), length(blocks), row_names), "blocks")
}

# A random order of `size` rows in which each stays in its `block`, if there are blocks.
shuffle_within <- function(block, size) {
  shuffled <- sample.int(size)
  if (is.null(block)) shuffled else replace(shuffled, order(block), order(block, shuffled))
}

shuffled_p_value <- function(test, fit, shuffler) {
  if (test$df == 0) {
    return(NA_real_)
  }
  # Some permutations give the same statistic as the data, but for rounding.
  (1 + sum(shuffled_inertias(test, fit, shuffler) >= test$inertia * (1 - 1e-8))) /
    (1 + shuffler$count)
}

# The statistic of each permutation, on the scale at which that of the data is the inertia tested.
shuffled_inertias <- function(test, fit, shuffler) {
  scores <- term_scores(fit$model$explanatory$rows, fit$model$regression, test$basis)
  measure <- test_statistic(test, fit, shuffler, scores)
  scores <- scores[shuffler$copies %||% TRUE, , drop = FALSE]
  tested <- scores[, test$tested, drop = FALSE]
  fixed <- cbind(1, scores[, !test$tested, drop = FALSE])
  cells <- max(nrow(tested), length(shuffler$cloud$centre)) * ncol(tested)
  statistics <- numeric(shuffler$count)
  cli::cli_progress_bar("Permutations", total = shuffler$count)
  for (batch in batches(shuffler$count, max(1, 1e6 %/% cells))) {
    bases <- core_permuted_bases(tested, fixed, shuffler$masses, shuffler$draw(batch), runtime())
    statistics[batch] <- measure(bases)
    cli::cli_progress_update(length(batch))
  }
  divide(statistics, measure(tested)) * test$inertia
}

# A function that gives the statistic of each of some bases, which lie side by side. `scores` are
# those of the active rows on the test's whole basis.
test_statistic <- function(test, fit, shuffler, scores) {
  cloud <- shuffler$cloud
  width <- sum(test$tested)
  by_basis <- function(x) colSums(matrix(x, width))
  left <- fit$inertia["residual", "inertia"] + sum(test$effects[test$tested, ]^2)
  chance <- if (shuffler$uneven) chance_inertias(test, cloud, scores)
  function(bases) {
    copies <- shuffler$copies
    means <- if (is.null(copies)) bases else rowsum(bases, copies) / tabulate(copies)
    effects <- cloud_covariances(cloud, means) * cloud$scale
    whole <- by_basis(colSums(effects^2))
    part <- if (test$first) first_eigenvalues(effects, width) else whole
    if (shuffler$uneven) {
      divide(part, by_basis(crossprod(chance, bases^2)))
    } else {
      # This rises with F, and is finite even where no residual is left.
      divide(part, left - whole + part)
    }
  }
}

# By chance a column of unit variance explains the sum of these times its squares. The residuals of
# a row are enlarged to what they would be had the row been left out of the regression, since a
# heavy row draws the fit towards itself.
chance_inertias <- function(test, cloud, scores) {
  fixed <- scores[, !test$tested, drop = FALSE]
  effects <- test$effects[!test$tested, , drop = FALSE]
  distances <- residual_points(cloud, matrix(0, ncol(effects), 1), fixed, effects)$distances
  leverages <- cloud$masses * (1 + rowSums(fixed^2))
  divide(cloud$masses^2 * distances, (1 - leverages)^2)
}

# The greatest squared singular value of each block of so many columns.
first_eigenvalues <- function(x, width) {
  vapply(batches(ncol(x), width), function(at) norm(x[, at, drop = FALSE], "2")^2, 0)
}
