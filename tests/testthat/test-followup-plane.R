pastures <- readRDS(test_path("fixtures", "envfit.rds"))

test_that("directions, shares and p-values are those of vegan's envfit()", {
  fits <- list(
    CA = CA(pastures$species, graph = FALSE), PCA = PCA(pastures$species, FALSE, graph = FALSE)
  )
  for (name in names(fits)) {
    theirs <- pastures[[name]]
    fit <- supplement(fits[[name]], pastures$soil)
    ours <- test_plane(fit, theirs$axes)
    signs <- sign(colSums(fit_rows(fit)$coord[, theirs$axes] * theirs$rows))
    expect_equal(scale_columns(as.matrix(ours[2:3]), signs), theirs$directions, ignore_attr = TRUE)
    masses <- row_weights(fit)
    models <- lapply(unname(pastures$soil), function(x) {
      stats::lm(x ~ fit_rows(fit)$coord[, theirs$axes], weights = masses)
    })
    expect_equal(ours$r.squared, vapply(models, function(model) summary(model)$r.squared, 0))
    # With unequal masses vegan's figure is a plain correlation of the weighted values, which
    # centres them a second time.
    correlation <- function(model) {
      values <- cbind(model$fitted.values, model$fitted.values + model$residuals)
      values <- sqrt(masses) * (values - stats::weighted.mean(values[, 2], masses))
      stats::cor(values)[1, 2]
    }
    expect_equal(vapply(models, correlation, 0)^2, unname(theirs$r.squared))
    p <- theirs$p.value
    expect_lt(max((abs(ours$p.value - p) - 0.001) / sqrt(p * (1 - p) / 999)), 4)
  }
})

test_that("without permutations the test is the regression's, and frequencies repeat rows", {
  cars <- mtcars[c("disp", "hp", "wt", "drat", "am", "qsec")]
  fit <- PCA(cars, quanti.sup = 5:6, ind.sup = 3, graph = FALSE)
  p <- vapply(cars[-3, 5:6], function(x) {
    stats::anova(stats::lm(x ~ fit$ind$coord[, 3:4]))[1, "Pr(>F)"]
  }, 0)
  expect_equal(test_plane(fit, 3:4, 0)$p.value, unname(p))
  weights <- rep(1:2, 16)
  counted <- PCA(cars, quanti.sup = 5:6, row.w = weights, weight.type = "frequency", graph = FALSE)
  repeated <- PCA(cars[rep(1:32, weights), ], quanti.sup = 5:6, graph = FALSE)
  expect_equal(test_plane(counted, 3:4), test_plane(repeated, 3:4, 0))
  sampled <- function(weights) {
    fit <- PCA(cars, quanti.sup = 5:6, row.w = weights, weight.type = "sampling", graph = FALSE)
    test_plane(fit)
  }
  expect_equal(sampled(1000 * weights), sampled(weights))
})

test_that("on one axis the F test is that of supplement(), with missing values too", {
  soil <- pastures$soil[1:3]
  soil$N[1:4] <- NA
  fit <- suppressMessages(supplement(CA(pastures$species, graph = FALSE), soil))
  expect_equal(test_plane(fit, 2, 0)$p.value, fit$tests$p.value[fit$tests$axis == "Dim 2"])
  model <- stats::lm(soil$N ~ fit$row$coord[, 1:2], weights = fit$call$marge.row)
  expect_equal(test_plane(fit)$r.squared[1], summary(model)$r.squared)
})

test_that("the test repeats, and leaves R's random numbers alone", {
  fit <- PCA(USArrests, quanti.sup = 3, graph = FALSE)
  withr::local_seed(1)
  before <- .Random.seed
  expect_identical(test_plane(fit, c(1, 3)), test_plane(fit, c(1, 3)))
  expect_identical(.Random.seed, before)
  expect_fails(test_plane(PCA(USArrests, graph = FALSE)), "argument", "supplement")
  expect_fails(test_plane(fit, 9), "axes")
  expect_fails(test_plane(fit, permutations = -1), "argument")
})
