# Without a time zone, loading recipes asks the system for one, which warns in containers.
withr::local_envvar(TZ = "UTC")
skip_if_not_installed("recipes", "1.0.0")

answers <- simulate_groups(300, 2)
plan <- recipes::recipe(y ~ ., answers)
baked <- function(plan, data) as.data.frame(recipes::bake(recipes::prep(plan), data))

test_that("a step gives the coordinates of the fit on the training rows", {
  found <- baked(step_mca(plan, recipes::all_predictors(), num_comp = 2), answers[1:9, ])
  expect_named(found, c("y", "MCA1", "MCA2"))
  fit <- MCA(answers[-1], 2, graph = FALSE)
  expect_equal(as.matrix(found[-1]), fit$ind$coord[1:9, ], ignore_attr = TRUE)

  flowers <- step_famd(recipes::recipe(~., iris), dplyr::everything(), keep_original_cols = TRUE)
  found <- baked(flowers, iris)
  expect_equal(found[1:5], iris)
  expect_equal(as.matrix(found[-(1:5)]), FAMD(iris, graph = FALSE)$ind$coord, ignore_attr = TRUE)
  expect_identical(nrow(baked(flowers, iris[0, ])), 0L)
  expect_equal(baked(step_mca(plan, q1, q2, num_comp = 0), answers), baked(plan, answers))
})

test_that("an unseen answer counts as the average one, and frequencies are repeated rows", {
  new <- transform(answers[1:2, ], q1 = c("novel", NA))
  found <- suppressWarnings(baked(step_mca(plan, recipes::all_predictors()), new))
  right <- predict(MCA(answers[-1], graph = FALSE), new, unseen = "missing")$coord
  expect_equal(as.matrix(found[-1]), right, ignore_attr = TRUE)

  times <- rep(1:3, 100)
  weighted <- cbind(answers, times = recipes::frequency_weights(times))
  axes <- function(data) baked(step_mca(recipes::recipe(y ~ ., data), q1, q2, q3), weighted)$MCA1
  expect_equal(axes(weighted), axes(answers[rep(1:300, times), ]))
})

test_that("a step can be tidied and tuned", {
  step <- step_mca(plan, q1, q2, num_comp = 2, id = "axes")
  expect_identical(tidy(step)$type, "mca")
  expect_identical(tidy(step, 1)$terms, c("q1", "q2"))
  trained <- tidy(recipes::prep(step), 1)
  expect_equal(trained$value, c(MCA(answers[2:3], 2, graph = FALSE)$var$coord))
  expect_identical(unique(trained$component), c("MCA1", "MCA2"))
  expect_identical(generics::tunable(step$steps[[1]])$name, "num_comp")
  expect_true("correspond" %in% generics::required_pkgs(step))
})

test_that("a workflow tunes the number of axes by resampling", {
  for (package in c("parsnip", "rsample", "tune", "workflows")) skip_if_not_installed(package)
  withr::local_seed(1)
  step <- step_mca(plan, recipes::all_predictors(), num_comp = tune::tune())
  flow <- workflows::workflow(step, parsnip::logistic_reg())
  folds <- rsample::vfold_cv(answers, 2)
  tuned <- tune::tune_grid(flow, folds, grid = data.frame(num_comp = c(1, 3)))
  found <- tune::collect_metrics(tuned, summarize = FALSE)
  found <- found[found$.metric == "roc_auc" & found$id == "Fold1" & found$num_comp == 3, ]

  training <- rsample::analysis(folds$splits[[1]])
  held_out <- rsample::assessment(folds$splits[[1]])
  fit <- MCA(training[-1], 3, graph = FALSE)
  model <- stats::glm(training$y ~ fit$ind$coord, family = "binomial")
  score <- predict(fit, held_out, unseen = "missing")$coord %*% coef(model)[-1]
  groups <- split(c(score), held_out$y)
  expect_equal(found$.estimate, mean(outer(groups[[2]], groups[[1]], function(a, b) {
    (a > b) + (a == b) / 2
  })))
})
