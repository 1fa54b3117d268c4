# Spells whose end is their last period, against the wide table that they come from.

wide <- simulate_periods(40)
runs <- do.call(rbind, lapply(1:40, function(id) {
  run <- rle(as.character(unlist(wide[id, ])))
  end <- cumsum(run$lengths)
  data.frame(id, start = end - run$lengths + 1, end, state = run$values)
}))
right <- qha(wide)
periods <- ncol(wide)

test_that("inclusive ends are recognised, whatever the period", {
  expect_true(any(runs$start == runs$end))
  expect_message(
    QHA(runs, breaks = periods, graph = FALSE), class = "correspond_message_inclusive_ends"
  )
  months <- seq(as.Date("2019-11-01"), by = "month", length.out = periods + 1)
  clocks <- list(
    identity, function(k) 1985 + 5 * k, function(k) 2000 + k / 12,
    function(k) as.Date("2020-02-27") + k, function(k) months[k]
  )
  for (time in clocks) {
    spells <- transform(runs[rev(seq_len(nrow(runs))), ], start = time(start), end = time(end))
    fit <- qha(spells, breaks = time(1:(periods + 1)))
    expected <- qha(wide, times = time(1:(periods + 1)))
    expect_equal(fit$eig, expected$eig)
    expect_null(fit$call$X$time.unobserved)
    # One history is too little to tell by, so the fit's reading is replayed.
    expect_equal(predict(fit, spells[spells$id == 7, ])$coord, fit$ind$coord["7", , drop = FALSE])
  }
  last_days <- transform(runs, start = months[start], end = months[end + 1] - 1)
  expect_equal(qha(last_days, breaks = months)$eig, qha(wide, times = months)$eig)
})

test_that("the end of observation is inclusive with them", {
  open <- transform(runs, end = replace(end, end == periods, NA))
  expect_equal(qha(open, until = periods, breaks = periods)$eig, right$eig)
})

test_that("the argument says so outright, and doubt is refused", {
  single <- data.frame(id = 1:4, start = c(2, 2, 4, 4), end = c(6, 8, 4, 8), state = c("a", "b"))
  days <- function(X, ...) sum(qha(X, breaks = 1, ...)$call$X[c("time.a", "time.b")])
  expect_equal(days(single, inclusive = TRUE), 18)
  expect_equal(days(runs, inclusive = FALSE), days(runs, as.is = TRUE))
  expect_lt(days(runs, inclusive = FALSE), days(runs))
  mixed <- transform(runs, end = replace(end, which(end < periods)[1], end[end < periods][1] + 1))
  expect_fails(qha(mixed), "inclusive", "inclusive = TRUE")
  expect_fails(qha(mixed, inclusive = TRUE), "overlap", "inclusive = FALSE")
  expect_fails(qha(wide, inclusive = TRUE), "argument", "inclusive")
})

test_that("gaps between spells that do not include their end are left alone", {
  withr::local_seed(1)
  for (gap in list(function(n) stats::rpois(n, 1.5), function(n) 1 + stats::rgeom(n, 0.3))) {
    lengths <- matrix(sample(4, 600, TRUE), 6)
    ends <- apply(lengths + gap(600), 2, cumsum)
    spells <- data.frame(
      id = c(col(ends)), start = c(ends - lengths), end = c(ends),
      state = sample(c("a", "b"), 600, TRUE)
    )
    expect_equal(
      qha(spells, window = c(0, 20))$eig, qha(spells, window = c(0, 20), inclusive = FALSE)$eig
    )
  }
})

test_that("a state that lasts no time is named", {
  exact <- transform(runs, end = end + 1)
  ended <- rbind(exact, data.frame(id = 1:5, start = periods + 1, end = periods + 1, state = "out"))
  expect_message(QHA(ended, graph = FALSE), "out", class = "correspond_message_instant_state")
})
