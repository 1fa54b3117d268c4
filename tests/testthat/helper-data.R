# Small inputs that many tests share.

letters_of <- function(text) factor(strsplit(text, "")[[1]])

# The tables on which FactoMineR is known to go wrong.
tiny <- data.frame(
  A = letters_of("aaabbbcc"), B = letters_of("uvuvuvvv"), C = letters_of("ppqpqqqp")
)
tiny_gap <- transform(tiny, A = replace(A, 1, NA))
tiny_numbers <- data.frame(x = c(1, 2, 4, 3, 6, 5, 9, 7), y = c(2, 1, 1, 5, 3, 8, 4, 9))
tiny_weights <- c(1, 2, 3, 1, 2, 3, 1, 2)
tiny_table <- rbind(c(10, 4, 1), c(2, 9, 3), c(3, 2, 8), c(5, 1, 6))

# Simulated answers to related questions, with unequal shares so that signs are well defined.
simulate_answers <- function(n = 200, questions = 5, levels = 3, seed = 1) {
  withr::local_seed(seed)
  traits <- matrix(stats::rnorm(2 * n), n)
  columns <- lapply(seq_len(questions), function(j) {
    score <- drop(traits %*% stats::rnorm(2)) + stats::rnorm(n)
    shares <- cumsum(stats::runif(levels, 0.5, 1.5))
    breaks <- stats::quantile(score, c(0, shares / shares[levels]))
    cut(score, breaks, paste0("q", j, letters[seq_len(levels)]), include.lowest = TRUE)
  })
  as.data.frame(stats::setNames(columns, paste0("q", seq_len(questions))))
}

example_file <- function(name) system.file("extdata", paste0(name, ".csv"), package = "correspond")

# Within an absolute tolerance, as printed figures are.
expect_near <- function(actual, expected, within) {
  expect_length(actual, length(expected))
  expect_lt(max(abs(as.vector(actual) - as.vector(expected))), within)
}

expect_fails <- function(code, kind, ...) {
  expect_error(code, ..., class = paste0("correspond_error_", kind))
}

expect_same_fields <- function(actual, expected, fields, tolerance = 1e-9, ...) {
  expect_true(all(fields %in% names(expected)))
  expect_equal(unclass(actual)[fields], unclass(expected)[fields], tolerance = tolerance, ...)
}
