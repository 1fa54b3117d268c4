# Simulated histories, and the slow but plain ways to describe them.

# Three states over [0, span], with later spells more often in the later states.
simulate_spells <- function(n = 60, span = 10, seed = 1) {
  withr::local_seed(seed)
  id <- rep(seq_len(n), stats::rpois(n, 3) + 1)
  start <- ifelse(duplicated(id), stats::runif(length(id), 0, span), 0)
  start <- start[order(id, start)]
  end <- ifelse(duplicated(id, fromLast = TRUE), c(start[-1], span), span)
  state <- cut(start / span + stats::rnorm(length(id)), c(-Inf, 0, 0.8, Inf), c("a", "b", "c"))
  data.frame(id, start, end, state)
}

simulate_periods <- function(n = 60, periods = 5, seed = 1) {
  withr::local_seed(seed)
  walk <- t(apply(matrix(stats::rnorm(n * periods), n), 1, cumsum))
  states <- matrix(c("a", "b", "c")[findInterval(walk, c(-0.6, 0.4)) + 1], n)
  as.data.frame(`colnames<-`(states, paste0("t", seq_len(periods))))
}

periods_as_spells <- function(table) {
  start <- c(col(table))
  data.frame(id = c(row(table)), start, end = start + 1, state = unlist(table, use.names = FALSE))
}

time_spent <- function(spells, breaks) {
  id <- factor(spells$id, unique(spells$id))
  cells <- expand.grid(interval = seq_along(breaks[-1]), state = levels(factor(spells$state)))
  table <- mapply(function(l, state) {
    overlap <- pmax(pmin(spells$end, breaks[l + 1]) - pmax(spells$start, breaks[l]), 0)
    tapply(overlap * (spells$state == state), id, sum)
  }, cells$interval, as.character(cells$state))
  table[, colSums(table) > 0]
}

# Tiny histories often have an axis of follow-up, or of one individual.
qha <- function(...) {
  suppressWarnings(
    suppressMessages(QHA(..., graph = FALSE), "correspond_message_unobserved"),
    c("correspond_warning_follow_up", "correspond_warning_dominated")
  )
}

expect_same_qha <- function(actual, expected, tolerance = 1e-8) {
  parts <- function(fit) list(fit$eig, fit$ind, fit$var)
  expect_equal(parts(actual), parts(expected), tolerance = tolerance, ignore_attr = "dimnames")
}
