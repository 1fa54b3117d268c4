# `excl`, and a basis for each state, against specific MCA and against the definition.

wide <- simulate_periods(80)
spells <- withr::with_seed(4, {
  cuts <- t(apply(matrix(stats::runif(240, 0, 10), 80), 1, sort))
  data.frame(
    id = 1:80, start = c(cbind(0, cuts)), end = c(cbind(cuts, 10)),
    state = sample(c("a", "b", "c"), 320, TRUE)
  )
})

# The eigenvalues, coordinates and squared cosines that each state's functions give on a grid.
by_definition <- function(functions) {
  times <- (1:4000 - 0.5) / 400
  states <- vapply(split(spells, spells$id), function(x) x$state[findInterval(times, x$start)],
                   character(4000))
  parts <- Map(function(state, values_at) {
    values <- cbind(values_at(times))
    root <- chol(crossprod(values * rowMeans(states == state), values) / 4000)
    crossprod(states == state, values) %*% solve(root) / 4000
  }, names(functions), functions)
  centred <- scale(do.call(cbind, parts), scale = FALSE)
  axes <- svd(centred)
  coord <- centred %*% axes$v[, 1:3]
  list(values = axes$d^2 / 80, coord = coord, cos2 = coord^2 / rowSums(centred^2))
}

expect_defined <- function(fit, functions) {
  expected <- by_definition(functions)
  expect_near(fit$eig[, 1], expected$values[expected$values > 1e-9], 2e-4)
  expect_near(abs(fit$ind$coord[, 1:3]), abs(expected$coord), 1e-2)
  expect_near(fit$ind$cos2[, 1:3], expected$cos2, 2e-2)
  expect_equal(predict(fit, spells)$coord, fit$ind$coord)
}

test_that("with steps on a wide table, excl gives the specific MCA", {
  periods <- names(wide)
  fit <- qha(wide, excl = list("c", a = periods[1:2]))
  left_out <- c(paste0(periods, "_c"), paste0(periods[1:2], "_a"))
  categories <- as.data.frame(Map(paste, periods, wide, sep = "_"))
  specific <- MCA(categories, excl = left_out, graph = FALSE)
  expect_equal(fit$eig[1:5, 1], specific$eig[1:5, 1], ignore_attr = TRUE)
  expect_equal(abs(fit$ind$coord), abs(specific$ind$coord), ignore_attr = TRUE)
  expect_equal(fit$ind$contrib, specific$ind$contrib, ignore_attr = TRUE)
  cells <- c(paste("c", periods), paste("a", periods[1:2]))
  expect_identical(unique(c(fit$var$coord[cells, ], fit$var$contrib[cells, ])), 0)
  expect_false(anyNA(fit$var$cos2))
  expect_equal(qha(wide, excl = cells)$eig, fit$eig)
  expect_equal(qha(wide, excl = list(c = TRUE, a = c(-Inf, fit$call$breaks[3])))$eig, fit$eig)
})

test_that("excl holds splines and one's own functions at zero", {
  line <- function(t) cbind(1, t)
  late_line <- function(t) line(t) * (t > 5)
  fit <- qha(spells, basis = function(t) t, excl = list(b = c(0, 5), "c"))
  expect_defined(fit, list(a = line, b = late_line))
  scores <- predict(fit, type = "scores", times = c(2, 4.99, 6, 7, 8))
  expect_identical(scores$`Dim 1`[scores$state == "c" | scores$state == "b" & scores$time < 5],
                   numeric(7))
  expect_near(diff(scores$`Dim 1`[scores$state == "b"][3:5], differences = 2), 0, 1e-10)

  bent <- function(t) cbind(1, t, t^2, pmax(t - 5, 0)^2)
  fit <- qha(spells, basis = "spline", degree = 2, breaks = 2, excl = list(b = c(5, 10)))
  expect_defined(fit, list(a = bent, b = function(t) bent(t)[, 1:3] * (t < 5), c = bent))
})

test_that("each state can have a basis of its own", {
  wave <- function(t) cbind(1, sin(t / 2))
  steps <- function(t) outer(t %/% 2, 0:4, `==`) + 0
  broken <- function(t) cbind(1, t, pmax(outer(t, c(2, 4, 6, 8), `-`), 0))
  fit <- qha(spells, breaks = 5, degree = 1, basis = list(a = wave, b = "spline"))
  expect_defined(fit, list(a = wave, b = broken, c = steps))
  expect_s3_class(ggplot2::ggplot_build(plot(fit, choix = "scores"))$data[[2]], "data.frame")
  expect_match(basis_wording(fit), "basis for each state")

  alike <- qha(spells, breaks = 3, basis = list("spline", a = "spline"))
  shared <- qha(spells, breaks = 3, basis = "spline")
  expect_equal(alike$eig, shared$eig)
  expect_equal(alike$var$contrib, shared$var$contrib, tolerance = 1e-6)
  expect_equal(alike$ind$cos2, shared$ind$cos2, tolerance = 1e-6)
})

test_that("constraints go with weights, unobserved time and the bootstrap", {
  gappy <- spells[-seq(3, 320, 11), ]
  constrained <- function(X, ...) {
    qha(X, breaks = 5, basis = list(a = function(t) t), excl = list(c = c(0, 4)), ...)
  }
  twice <- rbind(gappy, transform(gappy[gappy$id <= 20, ], id = id + 100))
  fit <- constrained(gappy, row.w = stats::setNames(rep(2:1, c(20, 60)), 1:80))
  expect_equal(fit$eig, constrained(twice)$eig)
  expect_near(colSums(fit$ind$coord * fit$call$row.w), numeric(5), 1e-10)
  drawn <- withr::with_seed(1, history_sampler(fit, 2)$draw(1)[[1]])
  expect_identical(unique(c(drawn$coord[rownames(fit$var$coord) == "c [0,2)", ])), 0)
})

test_that("constraints that cannot be met are refused", {
  expect_fails(qha(spells, excl = "z"), "selection", "excl.*z")
  expect_fails(qha(spells, basis = list(z = "spline")), "selection", "basis.*z")
  expect_fails(qha(spells, basis = list("step", "spline")), "argument", "basis")
  expect_fails(qha(spells, excl = list(a = c(0, 2.5))), "breaks", "excl")
  expect_fails(qha(spells, excl = list(a = 3)), "argument", "excl")
  expect_fails(qha(spells, excl = c("a", "b", "c")), "no_data", "excl")
})
