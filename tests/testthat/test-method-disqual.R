two <- simulate_groups()
three <- simulate_groups(groups = 3)

test_that("with every axis it is lda() on dummy variables", {
  skip_if_not_installed("MASS")
  for (data in list(two, three, simulate_groups(groups = 5))) {
    count <- nlevels(data$y)
    for (prior in list(as.vector(table(data$y)) / nrow(data), 1:count / sum(1:count))) {
      fit <- DISQUAL(y ~ ., data, ncp = Inf, prior = prior)
      theirs <- predict(MASS::lda(y ~ ., data), data, prior = prior)
      expect_equal(predict(fit, data, "posterior"), theirs$posterior, tolerance = 1e-10)
      expect_identical(predict(fit, data), theirs$class)
    }
    scores <- predict(MASS::lda(y ~ ., data))$x
    expect_near(abs(fit$scores), abs(scores), 1e-9)
  }
})

test_that("it is lda() on the MCA axes that best separate the groups", {
  skip_if_not_installed("MASS")
  for (data in list(two, three)) {
    mca <- MCA(data[-1], ncp = 15, graph = FALSE)
    eta2 <- apply(mca$ind$coord, 2, function(x) summary(stats::lm(x ~ data$y))$r.squared)
    eligible <- which(mca$eig[, 2] >= 4.5)
    ranked <- unname(eligible[order(-eta2[eligible])])
    kept <- ranked[seq_len(which(cumsum(eta2[ranked]) >= 0.9 * sum(eta2[ranked]))[1])]
    fit <- DISQUAL(y ~ ., data, power = 0.9, min.inertia = 0.045)
    expect_lt(length(eligible), 15)
    expect_identical(fit$selection$axis[fit$selection$status == "kept"], kept)
    expect_equal(fit$eig, mca$eig[1:15, 1:3])
    theirs <- predict(MASS::lda(mca$ind$coord[, kept], data$y))$posterior
    expect_near(predict(fit, type = "posterior"), theirs, 1e-10)
  }
})

test_that("with two groups, power is the share of the Mahalanobis distance", {
  coord <- MCA(two[-1], ncp = 15, graph = FALSE)$ind$coord
  gap <- colMeans(coord[two$y == "g2", ]) - colMeans(coord[two$y == "g1", ])
  parts <- gap^2 / apply(coord, 2, stats::var)
  selection <- DISQUAL(y ~ ., two, min.inertia = 0)$selection
  distance <- stats::mahalanobis(gap, 0 * gap, stats::cov(coord))
  expect_near(selection$power, parts[selection$axis] / distance, 1e-12)
})

test_that("the default floor is a quarter of the average axis, and yields to ncp", {
  data <- transform(two, twin = replace(q1, 1:12, "q1a"))
  fit <- DISQUAL(y ~ ., data, power = 0.98)
  axes <- fit$selection
  expect_identical(axes$status == "set aside", axes$inertia < 0.25 / nrow(axes))
  expect_gt(sum(axes$status == "set aside"), 0)
  expect_equal(axes$power, axes$eta2 / sum(axes$eta2))
  eligible <- sum(axes$power[axes$status != "set aside"])
  expect_identical(fit$ncp, which(axes$cumulative.power >= 0.98 * eligible)[1])
  expect_output(print(fit), sprintf("%.1f%% of the power", 100 * axes$cumulative.power[fit$ncp]))
  expect_identical(DISQUAL(y ~ ., data, ncp = nrow(axes))$ncp, nrow(axes))
  expect_identical(DISQUAL(y ~ ., data, power = 0)$ncp, 1L)
  expect_message(DISQUAL(y ~ ., data, ncp = 99), class = "correspond_message_fewer_axes")
})

test_that("a small axis stays if its power is clearly more than chance", {
  change <- withr::with_seed(1, {
    before <- rnorm(4000)
    after <- before + rnorm(4000, sd = 0.3)
    data.frame(before, after, y = after - before + rnorm(4000, sd = 0.3) > 0)
  })
  auc <- function(...) summary(DISQUAL(y ~ ., change, ...))$performance$AUC[1]
  expect_gt(min(auc(), auc(power = 0.98)), auc(ncp = Inf) - 0.01)
  expect_lt(auc(min.inertia = 0.25 / 8), 0.6)
})

test_that("folds find no skill in noise, sorted or weighted", {
  withr::local_seed(1)
  auc <- function(...) summary(DISQUAL(y ~ ., ..., ncp = Inf, folds = 10))$performance$AUC[2]
  sorted <- replicate(30, auc(data.frame(region = gl(50, 20), y = runif(1000) < 0.5)))
  expect_near(mean(sorted), 0.5, 0.02)
  weighted <- replicate(10, {
    noise <- data.frame(replicate(12, sample(letters[1:4], 200, TRUE)), y = runif(200) < 0.5)
    auc(noise, row.w = sample(20:60, 200, TRUE), weight.type = "sampling")
  })
  expect_near(mean(weighted), 0.5, 0.05)
  billions <- core_deal_folds(new_rows(2, list(gl(2, 1)), weights = c(4e9, 3)), 4, TRUE)
  expect_equal(c(rowsum(billions$weights, billions$rows)), c(4e9, 3))
  expect_near(billions$weights[1:4] / 1e9, rep(1, 4), 1e-3)
})

test_that("canonical correlations are those of cancor()", {
  dummies <- function(x) stats::model.matrix(~., x)[, -1]
  expected <- stats::cancor(dummies(three[-1]), dummies(three[1]))$cor
  expect_near(DISQUAL(y ~ ., three, ncp = Inf)$correlations, expected, 1e-12)
})

test_that("it gives GDAtools::DAQ()'s eigenvalues for the ISSP survey", {
  skip_if_not_installed("ca")
  fit <- DISQUAL(edu ~ A + B + C + D, ca::wg93, ncp = Inf)
  expect_near(fit$correlations[1:2]^2, c(0.07405694, 0.03933623), 1e-8)
})

test_that("a score is a sum of points that have mean zero", {
  fit <- DISQUAL(y ~ ., two)
  points <- stats::setNames(fit$points$points, fit$points$category)
  by_hand <- rowSums(vapply(two[-1], function(x) points[as.character(x)], numeric(nrow(two))))
  expect_near(predict(fit, two, "score"), by_hand, 1e-12)
  expect_near(tapply(points * fit$points$n, fit$points$variable, sum), numeric(5), 1e-10)
  expect_identical(predict(fit) == "g2", unname(by_hand > fit$threshold))
  expect_identical(predict(fit, two[6:1], "posterior"), predict(fit, type = "posterior"))
  expect_identical(as.vector(coef(fit)), fit$points$points)
})

test_that("priors follow Bayes' rule, and costs give the least expected cost", {
  plain <- DISQUAL(y ~ ., two)
  rare <- DISQUAL(y ~ ., two, prior = c(g2 = 4, g1 = 96))
  odds <- function(fit) stats::qlogis(predict(fit, type = "posterior")[, 2])
  expect_near(
    odds(rare) - odds(plain), rep(log(4 / 96 / (plain$prior[2] / plain$prior[1])), 400), 1e-9
  )
  expect_identical(rare$points, plain$points)
  expect_gt(rare$threshold, plain$threshold)

  costly <- DISQUAL(y ~ ., two, cost = c(1, 5))
  expect_identical(predict(costly) == "g2", unname(odds(plain) > log(1 / 5)))
  expect_equal(DISQUAL(y ~ ., two, cost = rbind(c(-1, 0), c(7, 2)))$threshold, costly$threshold)
  cost <- rbind(c(0, 1, 9), c(2, 0, 1), c(6, 1, 0))
  fit <- DISQUAL(y ~ ., three, cost = cost)
  expected <- apply(predict(fit, type = "posterior") %*% cost, 1, which.min)
  expect_identical(as.integer(predict(fit)), unname(expected))
})

test_that("weights are repeated rows, in cross-validation too", {
  data <- transform(three, x = sin(seq_along(y)) + as.integer(y))
  w <- rep(c(0, 1, 2, 27), 100)
  weighted <- DISQUAL(y ~ ., data, row.w = w, ncp = "cv", weight.type = "frequency")
  repeated <- DISQUAL(y ~ ., data[rep(1:400, w), ], ncp = "cv")
  expect_same_fields(weighted, repeated, c("selection", "points", "centres", "breaks", "cv"))
  expect_equal(summary(weighted)$performance, summary(repeated)$performance)
  expect_equal(predict(weighted, type = "score"), predict(repeated, data, "score"))
})

test_that("tied axes do not make the result depend on any order", {
  balanced <- expand.grid(a = letters[1:4], b = letters[5:7], copy = 1:6)
  balanced$y <- (as.integer(balanced$a)^2 + 3 * as.integer(balanced$b)) > 4 * balanced$copy
  fit <- DISQUAL(y ~ a + b, balanced, power = 0.98)
  expect_identical(fit$ncp, 1L)
  turned <- transform(balanced, a = factor(a, letters[4:1]))[72:1, ]
  other <- DISQUAL(y ~ b + a, turned, power = 0.98)
  expect_equal(predict(other, balanced, "score"), predict(fit, type = "score"))
  expect_equal(fit$points, DISQUAL(y ~ a + b, balanced, ncp = Inf)$points)
})

test_that("cross-validation equals refitting without each fold", {
  folds <- rep(1:4, 100)
  for (data in list(two, three)) {
    fit <- DISQUAL(y ~ ., data, folds = folds, power = 0.9)
    predicted <- data$y
    errors <- numeric(3)
    for (fold in 1:4) {
      held <- folds == fold
      part <- DISQUAL(y ~ ., data[!held, ], power = 0.9, prior = fit$prior)
      predicted[held] <- predict(part, data[held, ])
      mca <- MCA(data[-1], ncp = 15, ind.sup = which(held), graph = FALSE)
      y <- stats::model.matrix(~ 0 + y, data)
      errors <- errors + vapply(c(0, 1, 4), function(count) {
        axes <- part$selection$axis[seq_len(count)]
        slopes <- qr.solve(cbind(1, mca$ind$coord[, axes, drop = FALSE]), y[!held, ])
        residuals <- y[held, ] - cbind(1, mca$ind.sup$coord[, axes, drop = FALSE]) %*% slopes
        sum(colSums(residuals^2) / colMeans(y[!held, ]))
      }, 1)
    }
    expect_near(summary(fit)$confusion$`Cross-validated`, table(data$y, predicted), 1e-9)
    expect_near(fit$cv$error$error[c(1, 4)], errors[-1] / errors[1], 1e-10)
    chosen <- DISQUAL(y ~ ., data, folds = folds, ncp = "cv", shrink = FALSE)
    expect_identical(chosen$ncp, which.min(fit$cv$error$error))
    expect_equal(chosen$points, DISQUAL(y ~ ., data, ncp = chosen$ncp)$points)
  }
})

test_that("folds are even, and depend on neither the seed nor the threads", {
  dealt <- core_deal_folds(new_rows(400, three[1]), 7, FALSE)$folds
  expect_true(all(apply(table(three$y, dealt), 1, function(x) diff(range(x))) <= 1))
  large <- simulate_groups(3e4)
  w <- 1 + sin(1:3e4) / 2
  withr::local_seed(1)
  seed <- .Random.seed
  fit <- DISQUAL(y ~ ., large, ncp = 5, folds = 3, row.w = w)
  expect_identical(.Random.seed, seed)
  expect_equal(fit$points, DISQUAL(y ~ ., large, ncp = 5, folds = FALSE, row.w = w)$points)
  withr::local_options(correspond.threads = 1)
  expect_identical(DISQUAL(y ~ ., large, ncp = 5, folds = 3, row.w = w), fit)
})

test_that("AUC, Gini and KS are those of the rank tests", {
  train <- two[1:300, ]
  test <- two[301:400, ]
  fit <- DISQUAL(y ~ q1 + q2, train, prior = c(0.9, 0.1), cost = c(1, 4))
  figures <- summary(fit, test)$performance
  expect_identical(figures$sample, c("Resubstitution", "Cross-validated", "New data"))
  scores <- split(predict(fit, test, "score"), test$y)
  auc <- stats::wilcox.test(scores$g2, scores$g1, exact = FALSE)$statistic / prod(lengths(scores))
  ks <- suppressWarnings(stats::ks.test(scores$g2, scores$g1, exact = FALSE))$statistic
  wrong <- tapply(predict(fit, test) != test$y, test$y, mean)
  expect_near(
    unlist(figures[3, -1]),
    c(
      100, mean(predict(fit, test) == test$y), wrong %*% c(0.9, 0.1), wrong %*% c(0.9, 0.4), auc,
      2 * auc - 1, ks
    ),
    1e-12
  )
  expect_output(print(summary(DISQUAL(y ~ ., two, folds = 3))), "resubstitution.*cross-validated")
  expect_output(print(fit), "Threshold: \"g2\" above")
})

test_that("numbers are cut once, and missing is a category", {
  data <- transform(two, x = replace(sin(1:400) + as.integer(y), 1:20, NA), code = rep(1:8, 50))
  expect_message(fit <- DISQUAL(y ~ q1 + x + code, data), class = "correspond_message_codes")
  by_hand <- transform(data, x = discretize(x, 5), code = factor(code))
  expect_equal(fit$points, DISQUAL(y ~ q1 + x + code, by_hand)$points)
  expect_identical(fit$points$n[fit$points$category == "(missing)"], 20)
  expect_identical(predict(fit, data[18:23, ], "score"), predict(fit, type = "score")[18:23])
  one <- data.frame(q1 = data$q1[1], x = NA, code = 1)
  expect_identical(predict(fit, one, "score"), predict(fit, type = "score")[1])

  chosen <- DISQUAL(y ~ discretize(x, 3, "variance") + code:q1, data, breaks = list(code = 2))
  expect_identical(chosen$breaks, list(code = c(-Inf, 4, Inf)))
  expect_identical(predict(chosen, data[30:31, ], "score"), predict(chosen, type = "score")[30:31])
})

test_that("a crossed term is the crossed variable", {
  crossed <- DISQUAL(y ~ q1:q4 + q3, two)
  by_hand <- DISQUAL(y ~ both + q3, transform(two, both = interaction(q1, q4)))
  expect_equal(predict(crossed, two, "score"), predict(by_hand, type = "score"))
})

test_that("counts alone give the same rule", {
  fields <- c("selection", "points", "centres", "prior")
  fit <- DISQUAL(y ~ q3 + q1, burt(three[6:1]))
  unfolded <- DISQUAL(y ~ q3 + q1, three, folds = FALSE)
  expect_same_fields(fit, unfolded, fields)
  expect_identical(predict(fit, three), predict(unfolded))
  expect_output(print(summary(fit)), "Counts do not show")
  expect_identical(summary(fit, three)$performance$sample, "New data")
  rule <- function(data) DISQUAL(y ~ q1 + q2, data, ncp = 3, shrink = TRUE)
  expect_same_fields(rule(table(three[1:3])), rule(three), fields)
  judged <- summary(DISQUAL(Survived ~ ., Titanic), Titanic)$performance
  expect_equal(unlist(judged[1, -1]), unlist(judged[3, -1]))
  expect_fails(predict(fit), "no_rows")
  expect_fails(DISQUAL(y ~ ., burt(two), ncp = "cv"), "no_rows")
  expect_fails(DISQUAL(y ~ q1:q2, burt(two)), "no_rows", "q1:q2")
  expect_fails(DISQUAL(y ~ ., burt(transform(two, y = replace(y, 1, NA)))), "missing_group")
})

test_that("separation, collinearity and tiny groups are handled", {
  expect_warning(
    perfect <- DISQUAL(y ~ ., transform(two, leak = y), ncp = Inf, folds = 3),
    class = "correspond_warning_separation"
  )
  expect_identical(predict(perfect), two$y)
  expect_identical(summary(perfect)$performance$AUC, c(1, 1))
  expect_true(all(is.finite(predict(perfect, type = "posterior"))))

  twins <- DISQUAL(y ~ ., transform(two, twin = q1), ncp = Inf)
  expect_equal(twins$scores, DISQUAL(y ~ ., two, ncp = Inf)$scores)
  expect_equal(twins$points$points[1:4], twins$points$points[21:24])

  for (groups in list(c("odd", as.character(two$y[-1])), c("odd", rep("rest", 399)))) {
    expect_warning(
      lonely <- DISQUAL(y ~ ., transform(two, y = groups), ncp = "cv"), "odd",
      class = "correspond_warning_small_group"
    )
    expect_true(all(is.finite(as.matrix(summary(lonely)$performance[-1]))))
  }
  expect_fails(DISQUAL(a ~ b, expand.grid(a = c("u", "v"), b = c("p", "q"), 1:3)), "no_power")
})

test_that("unseen categories stop, or count as average", {
  fit <- DISQUAL(y ~ ., two)
  new <- transform(two[1:2, ], q1 = c("other", NA))
  expect_fails(predict(fit, new[1, ]), "unseen_level", "other")
  expect_fails(predict(fit, new[2, ]), "unseen_level", "missing")
  own <- fit$points$points[as.integer(two$q1[1:2])]
  expect_equal(predict(fit, new, "score", "missing"), predict(fit, two[1:2, ], "score") - own)
})

test_that("rows without a group, identifiers and constants are left out", {
  data <- cbind(name = paste0("p", 1:400), id = 1:400, same = "x", two)
  data$y[1:5] <- NA
  fit <- quietly(DISQUAL(y ~ ., data))
  expect_equal(fit$points, DISQUAL(y ~ ., two[-(1:5), ])$points)
  expect_identical(predict(fit), predict(fit, two))
  expect_identical(summary(fit)$performance$n, c(395, 395))
})

test_that("a fit is plain data, however it was called", {
  fit <- do.call(DISQUAL, list(y ~ q1 + factor(q2), two, folds = 2))
  environments <- 0
  serialize(fit, NULL, refhook = function(x) {
    environments <<- environments + 1
    NULL
  })
  expect_identical(environments, 0)
  expect_identical(deparse(fit$call$call$data), "data")
})

test_that("bad arguments are named", {
  bad <- list(
    list(power = 2), list(ncp = 0), list(ncp = "all"), list(min.inertia = -1), list(prior = 1),
    list(prior = c(0, 1)), list(prior = c(a = 1, b = 1)), list(cost = c(1, NA)),
    list(cost = diag(2)),
    list(folds = 1), list(folds = 1:3), list(breaks = 1), list(breaks = "best"),
    list(shrink = NA), list(folds = FALSE, ncp = "cv")
  )
  for (arguments in bad) {
    expect_fails(do.call(DISQUAL, c(list(y ~ ., two), arguments)), "argument", names(arguments)[1])
  }
  expect_fails(DISQUAL(y ~ ., two, min.inertia = 0.9), "no_axes")
  expect_fails(DISQUAL(y ~ ., two, folds = rep(1, 400)), "folds")
  expect_fails(DISQUAL(y ~ ., two[two$y == "g1", ]), "one_group")
  expect_fails(DISQUAL(Sepal.Length ~ ., iris), "not_categorical")
  expect_warning(DISQUAL(y ~ ., two, priors = 1:2), class = "correspond_warning_unused_argument")
})

test_that("held-out errors are those of regressions on the axes, however many there are", {
  answers <- simulate_answers(1500, 13, 10)
  rows <- new_rows(1500, answers)
  fold <- gl(2, 1, 1500)
  tables <- core_fold_tables(rows, fold, runtime())
  axes <- ranked_axes(tables[[1]], level_counts(rows), 0)
  expect_gt(axes$available, 100)
  indicators <- tab.disjonctif(answers)[fold == 2, ]
  groups <- seq_along(axes$sizes)
  shares <- axes$sizes / sum(axes$sizes)
  coord <- indicators[, -groups] %*% axes$loadings
  expected <- vapply(0:axes$available, function(count) {
    kept <- seq_len(count)
    fitted <- shares * (1 + axes$means[, kept, drop = FALSE] %*% t(coord[, kept, drop = FALSE]))
    sum((t(indicators[, groups]) - fitted)^2 / shares)
  }, 1)
  expect_equal(held_out_errors(axes, tables[[2]], axes$available), expected)
})
