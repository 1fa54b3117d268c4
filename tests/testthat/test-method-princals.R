peers <- readRDS(test_path("fixtures", "scaling.rds"))
mixed <- simulate_mixed()
answers <- simulate_answers(300, 6, 4)
final_loss <- function(fit) fit$loss[fit$iterations]

test_that("the optimum is never worse than Gifi's or homals's", {
  cases <- scaling_cases()
  stored <- peers$losses
  ours <- mapply(function(case, ncp, level) {
    fit <- suppressMessages(princals(cases[[case]], ncp, level))
    1 - sum(eigen(cor(fit$transformed))$values[seq_len(ncp)]) / (ncp * ncol(fit$transformed))
  }, stored$case, stored$ncp, stored$level)
  expect_lt(max(ours - pmin(stored$gifi, stored$homals, na.rm = TRUE)), 1e-9)
  expect_near(
    princals(cases$large, 2, "ordinal")$transformed[1:40, ], peers$scores * sqrt(500), 1e-3
  )
})

test_that("the customer survey gives the peers' eigenvalues from its Burt table", {
  table <- as_burt(as.matrix(peers$abc$table), attr(peers$abc$table, "variables"))
  fit <- princals(table, level = "ordinal")
  expect_near(fit$eig[, 1], peers$abc$gifi, 1e-4)
  expect_near(fit$eig[, 1], peers$abc$homals, 1e-4)
  expect_near(final_loss(fit), 0.683326, 1e-6)
})

test_that("one axis of nominal variables is MCA's first", {
  answers$q1[1:9] <- NA
  fit <- princals(answers, 1)
  mca <- MCA(answers, graph = FALSE)
  expect_equal(fit$eig[1, 1] / 6, mca$eig[1, 1], tolerance = 1e-10)
  expect_equal(abs(fit$ind$coord[, 1]) / sqrt(6), abs(mca$ind$coord[, 1]), tolerance = 1e-8)
})

test_that("numeric variables give PCA, supplementary items included", {
  weights <- rep(1:3, 50)
  fit <- princals(iris, sup.var = 4:5, ind.sup = 1:4, row.w = weights)
  pca <- PCA(
    iris, ncp = 2, quanti.sup = 4, quali.sup = 5, ind.sup = 1:4, row.w = weights, graph = FALSE
  )
  expect_same_fields(fit, pca, c("eig", "var", "ind", "ind.sup", "quanti.sup", "quali.sup", "svd"))
  expect_message(fit <- princals(airquality), class = "correspond_message_imputed")
  expect_same_fields(fit, hushed(PCA(airquality, ncp = 2, graph = FALSE)), c("eig", "ind"))
})

test_that("the fit is the PCA of its transformed variables", {
  for (ties in c("secondary", "primary")) {
    fit <- princals(mixed, level = mixed_levels, ties = c(b = ties))
    expect_standard_columns(fit$transformed)
    expect_equal(fit$cor, cor(fit$transformed))
    pca <- PCA(
      data.frame(fit$transformed, fit$call$X[2:4]), ncp = 2, quali.sup = 7:9, graph = FALSE
    )
    expect_same_fields(fit, pca, c("eig", "var", "ind"))
    expect_equal(fit$quali.var, pca$quali.sup[names(fit$quali.var)], ignore_attr = TRUE)
    expect_equal(final_loss(fit), 1 - sum(fit$eig[1:2, 1]) / 12)
  }
})

test_that("each level keeps to its restriction, and a freer one fits no worse", {
  levels <- c("numeric", "monotone", "spline", "ordinal", "nominal")
  wide <- simulate_answers(300, 5, 9)
  fits <- lapply(setNames(nm = levels), function(level) princals(wide, level = level))
  for (scores in fits$numeric$quantifications) expect_near(
    diff(scores, differences = 2), numeric(7), 1e-12
  )
  for (fit in fits[c("numeric", "monotone", "ordinal")]) lapply(fit$quantifications, expect_rising)
  loss <- vapply(fits, final_loss, 1)
  expect_rising(loss[c("nominal", "ordinal", "monotone", "numeric")])
  expect_rising(loss[c("nominal", "spline", "monotone")])
})

test_that("levels follow the columns' types unless they are given", {
  X <- data.frame(answers[1], o = as.ordered(answers$q2), x = sqrt(1:300), l = answers$q3 == "q3a")
  expect_equal(princals(X)$level, c(q1 = "nominal", o = "ordinal", x = "numeric", l = "nominal"))
  expect_equal(princals(X, level = list(x = "mono"))$level[["x"]], "monotone")
  given <- c("ordinal", "nominal", "spline", "numeric")
  expect_equal(unname(princals(X, level = given)$level), given)
  expect_equal(unname(princals(X, level = given, sup.var = 2)$level), given[-2])
})

test_that("a numeric factor stands for its labels, or else for its places", {
  cars <- mtcars[c("carb", "hp", "wt")]
  by_labels <- princals(transform(cars, carb = factor(carb)), level = "numeric")
  expect_equal(by_labels$eig, princals(cars)$eig)
  by_places <- princals(transform(cars, carb = factor(letters[carb], letters)), level = "numeric")
  expect_equal(by_places$eig, by_labels$eig)
})

test_that("the loss never rises, and a run cut short warns", {
  fit <- princals(mixed, level = mixed_levels, starts = 1)
  expect_true(fit$converged)
  expect_length(fit$loss, fit$iterations)
  expect_lte(max(diff(fit$loss)), 0)
  expect_warning(
    short <- princals(mixed, level = mixed_levels, starts = 1, maxit = 3),
    class = "correspond_warning_not_converged"
  )
  expect_false(short$converged)
  expect_equal(short$loss, fit$loss[1:3])
  expect_equal(short$loss[3], 1 - sum(eigen(cor(short$transformed))$values[1:2]) / 12)
})

test_that("more starts escape a local minimum and leave the seed alone", {
  withr::local_seed(1)
  seed <- .Random.seed
  X <- scaling_cases()$expenditure
  many <- princals(X, 3, "ordinal", starts = 20)
  expect_length(many$starts, 20)
  expect_near(final_loss(many), min(many$starts), 1e-9)
  expect_lt(final_loss(many), final_loss(princals(X, 3, "ordinal", starts = 1)) - 1e-4)
  expect_identical(.Random.seed, seed)
})

test_that("primary ties give ordered intervals and fit better", {
  fit <- princals(answers, level = "ordinal", ties = c(q1 = "primary"))
  ends <- fit$intervals$q1
  expect_named(fit$intervals, "q1")
  expect_rising(c(t(ends)))
  expect_near(tapply(fit$transformed[, 1], answers$q1, max), ends[, "upper"], 1e-12)
  expect_near(tapply(fit$transformed[, 1], answers$q1, mean), fit$quantifications$q1, 1e-12)
  expect_lt(final_loss(fit), final_loss(princals(answers, level = "ordinal")) - 1e-3)
})

test_that("weights equal repeated rows, and the order of rows is irrelevant", {
  weights <- rep(1:3, 50)
  fields <- c("eig", "quantifications", "var", "quali.var")
  for (ties in c("secondary", "primary")) {
    run <- function(X, ...) princals(X, level = mixed_levels, ties = c(b = ties), ...)
    fit <- run(mixed, row.w = weights)
    expect_standard_columns(fit$transformed, weights)
    expect_same_fields(fit, run(mixed[rep(1:150, weights), ]), fields, 1e-6)
    expect_same_fields(fit, run(mixed[150:1, ], row.w = rev(weights)), fields, 1e-6)
  }
})

test_that("predict() repeats the fit, for supplementary rows too", {
  for (method in c("NA", "Average")) {
    fit <- princals(mixed, level = mixed_levels, ind.sup = 1:5, na.method = method)
    placed <- predict(fit, mixed[-(1:5), 6:1])
    expect_equal(placed, c(fit$ind[c("coord", "cos2", "dist")], fit["transformed"]))
    expect_equal(predict(fit, mixed[1:5, ])[1:3], fit$ind.sup)
    expect_standard_columns(fit$transformed)
  }
  expect_true(all(fit$transformed[is.na(mixed[-(1:5), ])] == 0))
})

test_that("missing answers are free of the order", {
  answers$q1[answers$q1 == "q1b"] <- NA
  scores <- princals(answers, 1, "ordinal")$quantifications$q1
  expect_named(scores, c("q1a", "q1c", "q1d", "NA"))
  expect_rising(scores[c("q1a", "NA", "q1c", "q1d")])
})

test_that("new values are interpolated, held at the ends, or refused", {
  fit <- princals(mtcars[1:5], level = c(cyl = "ordinal", hp = "monotone"))
  new <- transform(mtcars[c(1, 1), ], cyl = c(5, 12), hp = c(335, 900))
  scores <- predict(fit, new)$transformed
  expect_near(
    scores[, "cyl"], c(mean(fit$quantifications$cyl[1:2]), fit$quantifications$cyl[3]), 1e-12
  )
  expect_near(scores[, "hp"], rep(fit$quantifications$hp[["335"]], 2), 1e-12)
  nominal <- princals(mtcars[1:5], level = c(cyl = "nominal"))
  expect_fails(predict(nominal, new), "unseen_level", "cyl")
  expect_equal(unname(predict(nominal, new, "missing")$transformed[, "cyl"]), c(0, 0))
  expect_fails(predict(princals(answers), transform(answers, q2 = "new")), "unseen_level")
  expect_fails(predict(fit), "argument")
})

test_that("a Burt table gives all but the individuals", {
  X <- transform(mixed[2:4], b = as.ordered(b), d = answers$q4[1:150], e = answers$q5[1:150])
  run <- function(X) princals(X, level = c(c = "monotone"), sup.var = "d")
  rows <- run(X)
  counted <- run(burt(X))
  expect_same_fields(
    counted, rows, c("eig", "quantifications", "level", "var", "quali.var", "quali.sup")
  )
  expect_null(counted[["ind"]])
  expect_equal(predict(counted, X)$coord, rows$ind$coord)
  expect_fails(princals(burt(X), ties = "primary"), "no_rows")
  expect_fails(princals(burt(X), ind.sup = 1), "no_rows")
})

test_that("as many axes as variables take the scores of one axis fewer", {
  fit <- princals(answers[1:2])
  expect_equal(abs(fit$cor[1, 2]), sqrt(CA(table(answers[1:2]), graph = FALSE)$eig[1, 1]))
  expect_equal(final_loss(fit), 0.5)
  expect_equal(dim(princals(answers[1])$ind$coord), c(300, 1))
})

test_that("clustering, description and added variables work on the fit", {
  fit <- princals(answers[1:5], level = "ordinal")
  pca <- PCA(fit$transformed, ncp = 2, graph = FALSE)
  cluster <- function(fit) HCPC(fit, nb.clust = 3, graph = FALSE)$data.clust$clust
  expect_equal(cluster(fit), cluster(pca))
  expect_setequal(rownames(dimdesc(fit, proba = 1)[[1]]$quali), names(answers)[1:5])
  added <- supplement(fit, answers[6])
  expect_equal(added$quali.sup, princals(answers, level = "ordinal", sup.var = 6)$quali.sup)
  expect_equal(added$tests, supplement(pca, answers[6])$tests)
})

test_that("results are plain data, the same on any number of threads", {
  large <- simulate_mixed(6000)
  run <- function(threads) {
    withr::local_options(correspond.threads = threads)
    princals(large, level = replace(mixed_levels, "x", "ordinal"), starts = 1, tol = 1e-6)
  }
  fit <- run(1)
  expect_identical(run(2), fit)
  expect_identical(unserialize(serialize(fit, NULL)), fit)
})

test_that("awkward input gets a finite result or a classed condition", {
  expect_fails(princals(answers, level = "interval"), "argument", "level")
  expect_fails(princals(answers, level = c(q9 = "ordinal")), "selection", "q9")
  expect_fails(princals(answers, level = c("ordinal", "nominal")), "argument", "2 unnamed")
  expect_fails(princals(answers, level = mean), "argument")
  expect_fails(princals(answers, ties = NA), "argument")
  expect_fails(princals(answers, starts = 0), "argument")
  expect_fails(
    princals(iris[1:4], level = "spline", knots = list(Sepal.Width = 9)), "argument", "between"
  )
  expect_fails(suppressMessages(princals(answers[1, ])), "no_data")
  expect_fails(princals(tiny, row.w = c(rep(1, 7), 1e60)), "weights")
  expect_fails(
    princals(transform(answers, q1 = as.character(q1)), level = "ordinal"), "alphabetical", "factor"
  )
  expect_message(princals(mtcars[1:4], level = "nominal"), class = "correspond_message_perfect_fit")
  odd <- data.frame(
    a = c("{x}", NA, "{x}", NA), b = factor(c("NA", "NA", NA, "\u00e9")),
    x = 1e15 + c(0, 10, 10, 60),
    y = c(1e-100, NA, 0, 3e-100)
  )
  for (level in scaling_levels) {
    fit <- suppressMessages(
      suppressWarnings(princals(odd, level = level, row.w = c(1, 2, 3, 4) * 1e-30))
    )
    expect_true(all(is.finite(unlist(fit[c("eig", "quantifications", "ind", "var", "quali.var")]))))
    expect_standard_columns(fit$transformed, 1:4)
  }
})

test_that("print() and summary() show the levels, the loss and the scores", {
  fit <- princals(mixed, level = mixed_levels, ties = c(b = "primary"))
  expect_output(print(fit), "1 nominal, 2 ordinal, 1 numeric, 1 spline, 1\\s+monotone")
  expect_output(tables <- summary(fit), "b \\(ordinal\\).*lower.*upper")
  expect_identical(tables$Quantifications, fit$quantifications)
  path <- withr::local_tempfile()
  summary(fit, file = path)
  expect_identical(readLines(path), capture.output(summary(fit)))
})

test_that("a database table gives the fit of its rows", {
  skip_if_not_installed("dbplyr")
  skip_if_not_installed("RSQLite")
  con <- DBI::dbConnect(RSQLite::SQLite())
  withr::defer(DBI::dbDisconnect(con))
  weights <- rep(1:3, 100)
  DBI::dbWriteTable(con, "answers", cbind(w = weights, answers))
  lazy <- dplyr::tbl(con, "answers")
  expect_fails(princals(lazy, level = "ordinal", sup.var = 7, row.w = "w"), "alphabetical")
  fit <- princals(lazy, order = lapply(answers[1:5], levels), sup.var = 7, row.w = "w")
  rows <- princals(answers, level = "ordinal", sup.var = 6, row.w = weights)
  expect_same_fields(fit, rows, c("eig", "quantifications", "quali.sup"))
})

test_that("input too large to scale is refused before its columns are made", {
  wide <- as.data.frame(matrix(c(1, 2, 4), 3, 5001))
  expect_error(princals(wide, level = "ordinal", ties = "primary"), "5,001 variables")
  long <- list2DF(stats::setNames(rep(list(sqrt(1:1e5)), 50), paste0("x", 1:50)))
  expect_error(
    princals(long, level = "spline", knots = 50),
    class = "correspond_error_too_large"
  )
})
