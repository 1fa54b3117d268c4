opinions <- withr::with_seed(1, {
  trait <- stats::rnorm(400)
  as.data.frame(lapply(c(p = 1, q = 1, r = 2, s = 3), function(noise) {
    answer <- as.character(cut(trait + stats::rnorm(400, sd = noise), 3, c("no", "maybe", "yes")))
    replace(answer, stats::runif(400) < 0.15, "dk")
  }))
})
scale3 <- c("no", "maybe", "yes")

test_that("a category outside the order is as free as a missing answer", {
  fit <- expect_silent(PRINCALS(opinions, order = scale3, graph = FALSE))
  missing <- PRINCALS(data.frame(lapply(opinions, ordered, scale3)), graph = FALSE)
  expect_equal(fit$eig, missing$eig, tolerance = 1e-6)
  expect_equal(unname(fit$quantifications$p[c(scale3, "dk")]), unname(missing$quantifications$p),
               tolerance = 1e-4)
  expect_equal(predict(fit, opinions)$coord, fit$ind$coord)
  expect_equal(PRINCALS(burt(opinions), order = scale3, graph = FALSE)$eig, fit$eig)
  ticks <- ggplot2::ggplot_build(plot(fit, "quantifications"))$layout$panel_params[[1]]$x
  expect_equal(ticks$get_labels()[order(ticks$get_breaks())][1:4], c(scale3, "dk"))
})

test_that("a branching order gives the best of every way of tying its pairs", {
  chains <- list(c("a", "b", "d"), c("a", "c", "d"), c("c", "e"))
  pairs <- rbind(c(1, 2), c(2, 4), c(1, 3), c(3, 4), c(3, 5))
  for (seed in 1:8) {
    withr::local_seed(seed)
    X <- data.frame(x = factor(sample(letters[1:6], 200, TRUE)))
    X$y <- stats::rnorm(6)[X$x] + stats::rnorm(200)
    fits <- apply(expand.grid(rep(list(c(FALSE, TRUE)), 5)), 1, function(tied) {
      block <- 1:6
      for (k in which(tied)) block[block == block[pairs[k, 1]]] <- block[pairs[k, 2]]
      fitted <- stats::ave(X$y, block[X$x])
      steps <- diff(t(matrix(tapply(fitted, X$x, mean)[pairs], ncol = 2)))
      if (all(steps >= -1e-12) || all(steps <= 1e-12)) var(fitted) / var(X$y) else 0
    })
    fit <- MORALS(y ~ x, X, order = list(x = chains))
    expect_equal(fit$r.squared, max(fits))
    expect_gte(min(diff(t(matrix(fit$quantifications$x[pairs], ncol = 2)))), -1e-12)
  }
})

test_that("an order holds through a category that nobody chose, and for numeric codes", {
  X <- data.frame(x = rep(c(1, 3, 4, 8), each = 5), y = rep(c(2, 1, 6, 0), each = 5) + 1:5 / 10)
  fit <- MORALS(y ~ x, X, order = list(x = list(1:2, 2:4)))
  expect_equal(unname(fitted(fit)), rep(c(1.5, 1.5, 6, 0) + 0.3, each = 5))
  expect_fails(predict(fit, data.frame(x = 6)), "unseen_level")
})

test_that("an impossible order is refused by name", {
  princals <- function(...) PRINCALS(opinions, ..., graph = FALSE)
  expect_fails(princals(order = list(p = c("no", "yse"))), "selection", "yse")
  expect_fails(princals(order = list(z = scale3)), "selection", "z")
  expect_fails(princals(order = c("low", "high")), "selection")
  expect_fails(princals(order = list(scale3, c("yes", "no"))), "argument", "circle")
  expect_fails(princals(order = list(p = scale3), level = "nominal"), "argument", "ordinal")
  expect_fails(princals(order = list(scale3, c("no", "dk")), ties = "primary"), "argument", "chain")
})

test_that("MORALS() on the first axes is the regression on those of the MCA", {
  X <- cbind(opinions, y = withr::with_seed(2, stats::rnorm(400)) + (opinions$s == "dk"))
  axes <- MCA(opinions, 3, graph = FALSE)
  fit <- MORALS(y ~ ., X, ncp = 3, select = "first")
  expect_equal(fitted(fit), stats::fitted(stats::lm(X$y ~ axes$ind$coord)), ignore_attr = TRUE)
  expect_equal(fit$axes[, "eigenvalue"], axes$eig[1:3, 1], ignore_attr = TRUE)
  expect_lt(fit$r.squared, MORALS(y ~ ., X, ncp = 3)$r.squared)
  expect_fails(MORALS(y ~ ., X, select = "first"), "argument")
})

test_that("MORALS() of a Burt table is that of its rows", {
  X <- data.frame(lapply(opinions, ordered, c("dk", scale3)))
  for (more in list(list(), list(level = "nominal", ncp = 2), list(level = c(q = "numeric")))) {
    rows <- do.call(MORALS, c(list(q ~ s + p, X), more))
    counts <- do.call(MORALS, c(list(q ~ s + p, burt(X)), more))
    expect_same_fields(counts, rows, c("r.squared", "beta", "quantifications", "effects"), 1e-6)
    expect_equal(predict(counts, X), fitted(rows), tolerance = 1e-6)
  }
  expect_fails(fitted(counts), "no_rows")
  expect_fails(plot(counts, "fit"), "no_rows")
  expect_fails(MORALS(q ~ p:s, burt(X)), "no_rows")
  expect_fails(MORALS(q ~ p, burt(replace(X, cbind(1, 2), NA))), "missing_group")
})
