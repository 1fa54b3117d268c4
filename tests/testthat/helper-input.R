# What the tests of the input rules share.

hushed <- function(code) suppressWarnings(suppressMessages(code), classes = "correspond_warning")

# "action: what where" for each note of a fit.
notes_of <- function(fit) with(input_notes(hushed(fit)), paste0(action, ": ", what, " ", where))

expect_noted <- function(fit, pattern) expect_match(notes_of(fit), pattern, all = FALSE)

spectrum <- function(fit) unname(as.matrix(hushed(fit)$eig)[, 1])

dozen <- data.frame(
  A = letters_of("aaaabbbbcccc"), B = letters_of("pppqpqqqqrrr"), C = letters_of("uuvuvuvvuvvv")
)
dozen_numbers <- data.frame(
  x = c(1, 2, 2, 4, 5, 4, 7, 6, 9, 8, 11, 10), z = c(3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8)
)
sales <- data.frame(
  web = c(90, 20, 10, 40), shop = c(30, 80, 21, 44), phone = c(12, 33, 70, 50),
  row.names = paste0("r", 1:4)
)

# The eigenvalues of the methods, from their definitions.
ca_by_definition <- function(x) {
  p <- as.matrix(x) / sum(x)
  expected <- rowSums(p) %o% colSums(p)
  utils::head(svd((p - expected) / sqrt(expected))$d^2, min(dim(x)) - 1)
}

indicators_by_definition <- function(x) {
  do.call(cbind, lapply(x, function(column) {
    column <- addNA(factor(column), ifany = TRUE)
    outer(as.integer(column), seq_len(nlevels(column)), "==") + 0
  }))
}

mca_by_definition <- function(x) ca_by_definition(indicators_by_definition(x))

famd_by_definition <- function(x) {
  numeric <- vapply(x, is.numeric, NA)
  z <- indicators_by_definition(x[!numeric])
  table <- cbind(
    scale(x[numeric]) * sqrt(nrow(x) / (nrow(x) - 1)), scale(z, scale = sqrt(colMeans(z)))
  )
  svd(table)$d^2 / nrow(x)
}

expect_first_axis <- function(fit, values) {
  expect_equal(spectrum(fit)[1], values[1], tolerance = 1e-9)
}
