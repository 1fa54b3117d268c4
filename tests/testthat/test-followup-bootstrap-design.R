skip_if_not_installed("survey")

people <- withr::with_seed(1, {
  psu <- rep(1:40, 8)
  data.frame(
    simulate_answers(320, 3), psu = psu, stratum = psu %% 4, w = rgamma(320, 6), x = rnorm(320)
  )
})
people$y <- 2 * as.integer(people$q1) + as.integer(people$q2) + people$x + sin(people$psu) / 2
plain <- survey::svydesign(~psu, strata = ~stratum, weights = ~w, data = people)

# The replicates' standard error of the mean of y, over that of the survey package.
error_ratio <- function(design) {
  weights <- stats::weights(design, "sampling")
  places <- which(weights > 0)
  replicates <- withr::with_seed(1, design_replicates(kept_design(design, places), 1500))
  weights <- replicates$factors * weights[places]
  means <- colSums(weights * design$variables$y[places]) / colSums(weights)
  right <- survey::svymean(~y, design)
  sqrt(sum(replicates$shares * (means - coef(right))^2)) / c(survey::SE(right))
}

test_that("replicates follow a design's calibration", {
  totals <- function(name) as.data.frame(6 * table(people[name]))
  designs <- list(
    plain, subset(plain, psu > 12 | psu <= 2), survey::postStratify(plain, ~q1, totals("q1")),
    survey::rake(plain, list(~q1, ~q2), list(totals("q1"), totals("q2"))),
    survey::calibrate(plain, ~ q1 + x, 6 * colSums(model.matrix(~ q1 + x, people))),
    survey::calibrate(plain, ~ q1 + x, 6 * colSums(model.matrix(~ q1 + x, people)), sparse = TRUE)
  )
  for (design in c(designs, list(subset(designs[[3]], x > 0)))) {
    expect_near(error_ratio(design), 1, 0.08)
    fit <- quietly(MCA(design[, 1:3], graph = FALSE))
    expect_true(all(is.finite(bootstrap_axes(fit, 20, permutations = 19)$intervals)))
  }
})

test_that("a stratum of one cluster is treated as the survey package is told to", {
  people$stratum[people$psu <= 12] <- 10 + people$psu[people$psu <= 12]
  lonely <- survey::svydesign(~psu, strata = ~stratum, weights = ~w, data = people)
  for (treatment in c("adjust", "certainty", "remove", "average")) {
    withr::local_options(survey.lonely.psu = treatment)
    expect_near(error_ratio(lonely), 1, 0.1)
  }
  fit <- quietly(MCA(lonely[, 1:3], graph = FALSE))
  expect_true(all(is.finite(bootstrap_axes(fit, 20, permutations = 19)$intervals)))
})
