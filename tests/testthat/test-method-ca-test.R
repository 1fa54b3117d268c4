people <- withr::with_seed(1, {
  data.frame(
    a = factor(sample(3, 240, TRUE)), b = factor(sample(4, 240, TRUE)), w = 900 * rgamma(240, 2),
    psu = rep(1:24, 10)
  )
})
test_of <- function(...) quietly(CA(..., graph = FALSE))$chisq

test_that("respondents' weights give the map of their table and the test of survey", {
  skip_if_not_installed("survey")
  for (w in list(people$w, round(people$w))) {
    data <- cbind(people[1:2], w)
    right <- survey::svychisq(~ a + b, survey::svydesign(~1, weights = ~w, data = data))$p.value
    expect_equal(test_of(data)$p.value, unname(right))
    expect_equal(test_of(data[3:1], row.w = "w")$p.value, unname(right))
    expect_equal(test_of(data[1:2], row.w = w), test_of(data))
    expect_equal(test_of(open_lazy(data[c(3, 1, 2)]), row.w = "w"), test_of(data))
    expect_equal(quietly(CA(data, graph = FALSE))$eig, CA(xtabs(w ~ ., data), graph = FALSE)$eig)
  }
  kept <- people[people$b != 4, 1:3]
  expect_equal(test_of(people[1:3], col.sup = "4"), test_of(droplevels(kept)))
})

test_that("a survey design is crossed, and keeps nothing of its people", {
  skip_if_not_installed("survey")
  design <- survey::svydesign(~psu, weights = ~w, data = people)
  for (x in list(design, subset(design, psu > 3), survey::as.svrepdesign(design)[, 1:2])) {
    expect_equal(test_of(x)$p.value, unname(survey::svychisq(~ a + b, x)$p.value))
  }
  fit <- quietly(CA(design, graph = FALSE))
  expect_output(print(fit), "Survey design on 23 df")
  expect_named(fit_input(fit)$weighting$design, "df")
  # The observations that the table is worth give the corrected statistic.
  worth <- sum(observed_counts(fit)) * fit$svd$sumvp / 6
  expect_equal(worth, unname(fit$chisq$statistic / fit$chisq$parameter), tolerance = 0.05)
  expect_fails(CA(update(design, c = a)), "input_type", "two questions")
})

test_that("ticks are worth their people, whatever the weights", {
  skip_if_not_installed("survey")
  ticks <- withr::with_seed(2, data.frame(people["a"], matrix(runif(720) < 0.4, 240)))
  expect_equal(test_of(ticks, row.w = people$w), test_of(ticks, row.w = people$w / 1000))
  design <- survey::svydesign(~1, weights = people$w, data = ticks)
  weighted <- test_of(ticks, row.w = people$w)$statistic
  expect_equal(test_of(design)$statistic, weighted * 239 / 240)
  equal <- test_of(ticks, row.w = rep(50, 240))$statistic
  expect_equal(equal, test_of(ticks)$statistic, tolerance = 0.05)
})

test_that("counts stay counts, and the weights of a table's rows follow the common rule", {
  hair <- margin.table(HairEyeColor, 1:2)
  expected <- chisq.test(hair)[1:3]
  long <- as.data.frame(HairEyeColor)[-3]
  expect_equal(test_of(long)[1:3], expected)
  expect_equal(test_of(stats::setNames(as.data.frame(hair), c("a", "b", "x")))[1:3], expected)
  expect_equal(test_of(hair, row.w = 1:4)[1:3], chisq.test(hair * 1:4)[1:3])
  expect_equal(test_of(hair, row.w = rep(100.5, 4))[1:3], expected)
  expect_equal(test_of(hair, row.w = 100 * 1:4), test_of(hair, row.w = 1:4 / 7))
})

test_that("shares and weighted totals are mapped, and not tested", {
  hair <- margin.table(HairEyeColor, 1:2)
  for (x in list(proportions(hair), 100 * proportions(hair, 1), xtabs(w ~ a + b, people))) {
    expect_identical(test_of(x)$p.value, NA_real_)
  }
  expect_fails(bootstrap_axes(CA(100 * proportions(hair, 1), graph = FALSE)), "not_counts")
  expect_fails(catdes(proportions(Titanic), "Sex"), "not_counts", "frequency")
  expect_fails(screen_interactions(Admit ~ ., UCBAdmissions * 1.37), "not_counts")
  expect_no_error(catdes(UCBAdmissions * 1.37, 1, weight.type = "frequency"))
  expect_output(print(CA(proportions(hair), graph = FALSE)), "no p-value")
  expect_equal(test_of(proportions(hair) * 592)$p.value, chisq.test(hair)$p.value)
  expect_equal(test_of(hair / 4, weight.type = "frequency")$statistic * 4, test_of(hair)$statistic)
})
