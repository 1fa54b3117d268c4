peers <- survey_peers()
gapped <- peers$gapped
exactly <- function(...) impute_mca(..., threshold = 1e-12, maxiter = 1e4)

test_that("impute_mca() equals missMDA::imputeMCA()", {
  settings <- list(
    plain = list(gapped, 2), none = list(gapped, 0),
    weighted = list(gapped, 3, row.w = peers$weights[1:60]),
    ridge = list(gapped, 2, coeff.ridge = 0.5), capped = list(gapped, 2, coeff.ridge = 5),
    em = list(gapped, 1, method = "EM"), wide = list(peers$wide, 2)
  )
  for (name in names(settings)) {
    data <- settings[[name]][[1]]
    fit <- do.call(exactly, settings[[name]])
    indicators <- tab.disjonctif(data)
    expect_near(fit$tab.disj[is.na(indicators)], peers$imputed[[name]]$values, 1e-9)
    expect_equal(fit$tab.disj[!is.na(indicators)], indicators[!is.na(indicators)])
    if (name != "none") expect_equal(fit$completeObs[is.na(data)], peers$imputed[[name]]$levels)
  }
})

test_that("tab.disj goes straight into MCA(), whatever that leaves out", {
  fit <- exactly(gapped)
  expect_near(MCA(gapped, tab.disj = fit$tab.disj, graph = FALSE)$eig[1:5, 1], {
    shares <- colMeans(fit$tab.disj)
    svd(scale(fit$tab.disj, shares, sqrt(6 * 60 * shares)))$d[1:5]^2
  }, 1e-10)
  messy <- cbind(id = paste0("p", 1:60), age = 1:60 / 7, same = c(NA, rep("x", 59)), gapped)
  messy$q1 <- factor(messy$q1, c("never", levels(messy$q1)))
  messy[7, -1] <- NA
  roles <- list(messy, quanti.sup = "age", quali.sup = "q6", ind.sup = 3:4)
  completed <- suppressMessages(do.call(impute_mca, roles))
  map <- suppressMessages(
    do.call(MCA, c(roles, list(tab.disj = completed$tab.disj, graph = FALSE)))
  )
  expect_equal(colnames(completed$tab.disj), rownames(map$var$coord))
  expect_near(5 * map$call$marge.col, colMeans(completed$tab.disj[-c(3, 4), ]), 1e-12)
  expect_identical(completed$completeObs[c("id", "age", "q6")], messy[c("id", "age", "q6")])
  expect_false(anyNA(completed$completeObs[3:8]))
})

test_that("weights are repeated rows, and neither order nor threads matter", {
  weights <- rep(1:3, 20)
  fit <- exactly(gapped, row.w = weights)
  rows <- rev(rep(1:60, weights))
  expect_near(exactly(gapped[rows, ])$tab.disj, fit$tab.disj[rows, ], 1e-9)
  many <- with_gaps(simulate_answers(5000, 5, 8))
  one <- withr::with_options(list(correspond.threads = 1), impute_mca(many))
  expect_identical(impute_mca(many)$tab.disj, one$tab.disj)
  expect_near(rowSums(one$tab.disj), rep(5, 5000), 1e-10)
})

test_that("predict() completes rows as the fit completes its own and its supplementary ones", {
  fit <- exactly(gapped, ind.sup = 1:10)
  expect_near(exactly(gapped[-(1:10), ])$tab.disj, fit$tab.disj[-(1:10), ], 1e-9)
  again <- predict(fit, gapped[6:1])
  expect_near(again$tab.disj, fit$tab.disj, 1e-9)
  expect_identical(again$completeObs[6:1], fit$completeObs)
  row <- fit$imputed$row[1]
  alone <- predict(fit, droplevels(gapped[row, ]))$completeObs
  expect_equal(as.matrix(alone), as.matrix(fit$completeObs[row, ]))
  novel <- transform(gapped[1, ], q1 = "new")
  expect_fails(predict(fit, novel), "unseen_level")
  expect_equal(predict(fit, novel, unseen = "missing")$completeObs$q1, "new")
})

test_that("completed columns keep their types", {
  typed <- transform(
    gapped, q1 = as.character(q1), q2 = as.integer(q2), q3 = q3 == "q3a", q4 = ordered(q4)
  )
  typed$q1[is.na(typed$q1)] <- " "
  completed <- suppressMessages(impute_mca(typed))$completeObs
  expect_identical(lapply(completed, class), lapply(typed, class))
  expect_true(!anyNA(completed) && all(startsWith(completed$q1, "q1")))
  expect_equal(
    c(impute_mca(as.matrix(gapped))$completeObs), c(as.matrix(impute_mca(gapped)$completeObs))
  )
  expect_identical(impute_mca(dutch_farms)$completeObs, dutch_farms)
})

test_that("cross-validation finds the structure there is, and follows the seed", {
  structured <- with_gaps(simulate_answers(400, 12, 2))
  choose <- function(x) withr::with_seed(1, impute_mca(x, "cv", ncp.max = 4, folds = 5))
  fit <- choose(structured)
  expect_equal(fit$ncp, 2)
  expect_identical(choose(structured)$criterion, fit$criterion)
  # With no axes the error is the Gini impurity of the answers.
  impurity <- mean(vapply(structured, function(x) 1 - sum(proportions(table(x))^2), 0))
  expect_near(fit$criterion[["0"]], impurity, 0.01)
  noise <- withr::with_seed(2, as.data.frame(lapply(structured, sample)))
  expect_equal(choose(noise)$ncp, 0)
  withr::local_seed(3)
  seed <- .Random.seed
  impute_mca(structured)
  expect_identical(.Random.seed, seed)
})

test_that("memberships are bounded when they would empty a category", {
  sparse <- with_gaps(simulate_answers(20, 10, 4), 0.3)
  expect_message(
    fit <- suppressWarnings(impute_mca(sparse, 4, "EM")),
    class = "correspond_message_bounded"
  )
  expect_gte(min(fit$tab.disj), 0)
  expect_near(rowSums(fit$tab.disj), rep(10, 20), 1e-10)
})

test_that("impute_mca() says what is wrong", {
  expect_fails(impute_mca(gapped, "many"), "argument")
  expect_fails(impute_mca(gapped, -1), "argument")
  expect_fails(impute_mca(burt(gapped)), "no_rows")
  expect_fails(impute_mca(Titanic), "no_rows")
  expect_fails(suppressMessages(impute_mca(gapped[1, ])), "no_data")
  expect_warning(fit <- impute_mca(gapped, maxiter = 1), class = "correspond_warning_not_converged")
  expect_warning(predict(fit, gapped), class = "correspond_warning_not_converged")
  wide <- data.frame(a = factor(1:60000 %% 2500), b = factor(1:60000 %% 2000))
  expect_fails(impute_mca(wide), "too_large", "tab.disj")
  expect_equal(impute_mca(gapped[1:2], Inf)$ncp, 5)
})

test_that("adjusted inertias of averaged and imputed tables are those of the off-diagonal blocks", {
  data <- with_gaps(simulate_answers(300, 5, 3), 0.3)
  for (ncp in c(0, 2)) {
    table <- quietly(impute_mca(data, ncp))$tab.disj
    setting <- if (ncp == 0) list(na.method = "Average") else list(tab.disj = table)
    fit <- quietly(do.call(MCA, c(list(data, graph = FALSE), setting)))
    table <- table[rownames(fit$ind$coord), ]
    residuals <- cov.wt(table, method = "ML")$cov / sqrt(tcrossprod(5 * colMeans(table)))
    residuals[outer(rep(1:5, each = 3), rep(1:5, each = 3), "==")] <- 0
    first <- eigen(residuals)$values[1]
    expect_equal(adjusted_inertia(fit)$greenacre[1], 100 * 5 / 4 * first^2 / sum(residuals^2))
  }
})
