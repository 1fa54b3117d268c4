simulate_marriages <- function(size) {
  kind <- sample(3, size, TRUE)
  wedding <- stats::rgamma(size, 4, 1 / c(0.4, 0.8, 1.3)[kind])
  divorce <- wedding + stats::rexp(size, c(0.05, 0.4, 0.2)[kind])
  events <- data.frame(
    id = rep(seq_len(size), each = 3), start = c(rbind(0, wedding, divorce)),
    state = c("single", "married", "divorced")
  )
  events[events$start < 10, ]
}
qha <- function(...) suppressMessages(QHA(..., graph = FALSE))
marriages <- withr::with_seed(1, simulate_marriages(5000))
marriages$exit <- withr::with_seed(2, {
  ifelse(stats::runif(5000) < 0.4, stats::runif(5000, 0.1, 10), 10)[marriages$id]
})

test_that("ignoring time lost at random recovers the complete histories' axes", {
  expect_warning(
    qha(marriages, until = "exit", unobserved = "state"), "Axis 1",
    class = "correspond_warning_follow_up"
  )
  for (basis in list("step", "spline", function(t) cbind(t, sin(t / 3)))) {
    whole <- qha(marriages, until = 10, basis = basis)
    fit <- expect_silent(qha(marriages, until = "exit", basis = basis))
    expect_equal(fit$eig[1:3, 1], whole$eig[1:3, 1], tolerance = 0.02)
    cells <- rownames(whole$var$coord)
    scores <- cbind(whole$var$coord[, 1:3], fit$var$coord[cells, 1:3])
    links <- stats::cov.wt(scores, whole$call$cells$mass, cor = TRUE)$cor[1:3, 4:6]
    expect_gt(min(abs(diag(links))), 0.99)
    expect_gt(abs(cor(fit$ind$coord[, 1], whole$ind$coord[, 1])), 0.85)
    expect_equal(unname(colMeans(fit$ind$coord)), numeric(5))
    expect_equal(unname(colMeans(fit$svd$U^2)), rep(1, 5))
    expect_equal(predict(fit, marriages)$coord, fit$ind$coord)
  }
})

test_that("in a wide table, each covariance is that of the people seen in both periods", {
  withr::local_seed(3)
  wide <- as.data.frame(matrix(sample(c("a", "b", "c"), 1200, TRUE), 300))
  wide[1:200, 2:4] <- wide[1:200, 1]
  wide[cbind(sample(300, 200), sample(4, 200, TRUE))] <- NA
  Z <- tab.disjonctif(wide)
  share <- colMeans(Z, na.rm = TRUE)
  gaps <- replace(t(t(Z) - share), is.na(Z), 0)
  covariance <- crossprod(gaps) / crossprod(!is.na(Z))
  expected <- eigen(covariance / sqrt(tcrossprod(share)) / 4)$values
  fit <- qha(wide, unobserved = "ignore")
  expect_equal(unname(fit$eig[1:5, 1]), expected[1:5])
  shares <- predict(fit, type = "scores", times = 1.5)
  expect_equal(shares$share, unname(share[1:3]))
  expect_equal(shares$`Dim 1`, unname(fit$var$coord[c(1, 5, 9), 1]))
  weights <- sample(3, 300, TRUE)
  expect_equal(
    qha(wide, row.w = weights, unobserved = "ignore")$eig,
    qha(wide[rep(1:300, weights), ], unobserved = "ignore")$eig
  )
  wide[1:150, 1] <- wide[151:300, 4] <- NA
  expect_fails(qha(wide, unobserved = "ignore"), "unlinked", "V1.*V4.*unobserved = ")
})

test_that("with nothing unobserved the two treatments agree", {
  expect_same_fields(
    qha(marriages, until = 10, basis = "spline", unobserved = "state"),
    qha(marriages, until = 10, basis = "spline"), c("eig", "ind", "var")
  )
})

test_that("a basis of the user's gives the axes of the functions that it spans", {
  events <- marriages[marriages$id <= 300, ]
  same <- function(a, b) {
    expect_equal(a$eig, b$eig, tolerance = 1e-7)
    expect_equal(abs(a$ind$coord), abs(b$ind$coord), tolerance = 1e-6)
    expect_equal(a$ind$cos2, b$ind$cos2, tolerance = 1e-6)
  }
  same(
    qha(events, until = 10, basis = function(t) outer(t, 1:2, `^`)),
    qha(events, until = 10, basis = "spline", degree = 2, breaks = 1)
  )
  same(qha(events, until = 10, basis = function(t) t > 5), qha(events, until = 10, breaks = 2))

  waves <- function(t) cbind(1, sin(pi * t / 5), cos(pi * t / 5))
  times <- (1:2000 - 0.5) / 200
  state <- vapply(split(events, events$id), function(x) x$state[findInterval(times, x$start)],
                  character(2000))
  states <- unique(events$state)
  integrals <- do.call(cbind, lapply(states, function(k) {
    crossprod(state == k, waves(times)) / 2000
  }))
  metric <- as.matrix(Matrix::bdiag(lapply(states, function(k) {
    crossprod(waves(times) * rowMeans(state == k), waves(times)) / 2000
  })))
  expected <- eigen(solve(metric, stats::cov(integrals) * 299 / 300))$values
  fit <- qha(events, until = 10, basis = waves)
  expect_equal(unname(fit$eig[, 1]), Re(expected[1:6]), tolerance = 1e-3)
  expect_output(print(fit), "3 functions of your own")
  expect_warning(
    qha(events, until = 10, basis = waves, breaks = 2), class = "correspond_warning_rough_basis"
  )
  expect_fails(qha(events, until = 10, basis = function(t) 1), "argument")
  expect_fails(qha(events, until = 10, basis = function(t) stop("no")), "argument")
})

test_that("uneven periods take their times from their names, or from `times`", {
  wide <- withr::with_seed(1, as.data.frame(matrix(sample(letters[1:3], 160, TRUE), 40)))
  named <- function(...) stats::setNames(wide, c(...))
  years <- named("y1990", "y1991", "y1992", "y2010")
  expect_message(fit <- QHA(years, graph = FALSE), class = "correspond_message_uneven_periods")
  edges <- c(1990:1992, 2010:2011)
  spells <- data.frame(
    id = 1:40, start = rep(edges[-5], each = 40), end = rep(edges[-1], each = 40),
    state = unlist(wide)
  )
  expect_equal(fit$eig, qha(spells, breaks = edges)$eig)
  expect_equal(predict(fit, years)$coord, fit$ind$coord)
  expect_equal(qha(wide, times = edges[-5])$eig, fit$eig)
  expect_equal(qha(wide, times = as.Date("2000-01-01") + edges)$eig, fit$eig)
  expect_equal(qha(years, as.is = TRUE)$call$breaks, 1:5)
  starts <- function(...) qha(named(...))$call$breaks[1:4]
  expect_equal(starts("m199011", "m199012", "m199101", "m199102"), 1:4)
  expect_equal(starts("X2020.1", "X2020.4", "X2020.10", "X2021.1"), 2020 + c(0, 1, 3, 4) / 4)
  expect_equal(starts("2020Q3", "2020Q4", "2021Q1", "2021Q3"), 2020 + c(2, 3, 4, 6) / 4)
  expect_equal(starts("w1_job", "w2_job", "w3_job", "w7_job"), c(1, 2, 3, 7))
  years <- c(2001, 2003, 2004, 2010)
  expect_equal(starts(paste0("wave", 1:4, "_", years)), years)
  expect_equal(starts(paste0("y", rev(years))), years)
  expect_fails(starts("y98", "y99", "y00", "y05"), "period_order", "times = 1:4")
  days <- c("2020-01-01", "2020-01-08", "2020-03-01", "2020-03-02")
  expect_equal(starts(days), as.Date(days))
  expect_fails(qha(wide, times = c(1, 3, 2, 4)), "argument")
  expect_fails(qha(spells, times = 1:4), "argument")
})

test_that("transitions are the cross-table of the states at two times", {
  weights <- rep(1:2, 2500)
  fit <- qha(marriages, until = "exit", row.w = weights, unobserved = "ignore")
  at <- function(time) {
    known <- marriages[marriages$start <= time, ]
    known <- known[!duplicated(known$id, fromLast = TRUE), ]
    factor(replace(known$state, known$exit <= time, NA), levels(fit$call$cells$state))
  }
  moves <- transitions(fit, 2.5, 7)
  expected <- stats::xtabs(weights ~ at(2.5) + at(7))
  expect_equal(c(moves), c(expected))
  expect_equal(tidy(moves)$share, c(prop.table(expected, 1)))
  expect_equal(c(prop.table(moves, 1)), tidy(moves)$share)
  expect_output(print(moves), "from 2.5 to 7")
  expect_equal(plot(moves)$data$share, 100 * tidy(moves)$share)
  wide <- data.frame(t1 = c("a", "a", "b"), t2 = c("b", NA, "b"), t3 = c("a", "b", "b"))
  fit <- suppressWarnings(qha(wide, unobserved = "state"))
  expect_equal(transitions(fit, "t1", "t2")["a", ], c(a = 0, b = 1, unobserved = 1))
  expect_equal(c(transitions(fit)), c(transitions(fit, 1, "t3")))
  expect_fails(transitions(fit, 0, 2), "argument", "from")
  expect_fails(transitions(fit, "t9"), "selection")
})
