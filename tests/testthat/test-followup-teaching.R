test_that("fitted values and residuals of a CA are those of chisq.test()", {
  counts <- as.matrix(languages)
  weights <- c(1, 2, 1, 3, 2)
  for (case in list(
    list(CA(counts, graph = FALSE), counts),
    list(CA(counts, row.w = weights, graph = FALSE), counts * weights),
    list(CA(Matrix::Matrix(counts, sparse = TRUE), graph = FALSE), counts),
    list(CA(counts, row.sup = 2, col.sup = 5, graph = FALSE), counts[-2, -5])
  )) {
    test <- suppressWarnings(stats::chisq.test(case[[2]]))
    expect_equal(fitted(case[[1]]), test$expected)
    expect_equal(residuals(case[[1]]), test$residuals)
    expect_equal(residuals(case[[1]], "standardized"), test$stdres)
    expect_equal(residuals(case[[1]], "response"), case[[2]] - test$expected)
  }
  fit <- CA(counts, graph = FALSE)
  expect_equal(sum(residuals(fit, ncp = 2)^2), sum(counts) * sum(fit$eig[-(1:2), 1]))
  sampled <- function(w) residuals(CA(counts, row.w = w, weight.type = "sampling", graph = FALSE))
  expect_equal(sampled(100 * weights), sampled(weights))
  expect_fails(residuals(fit, "deviance"), "argument")
})

test_that("quality is that of the ca package", {
  skip_if_not_installed("ca")
  quality <- tidy(CA(languages, 2, graph = FALSE), "quality")
  peer <- summary(ca::ca(languages))
  expect_equal(round(1000 * quality$quality), c(peer$rows[[3]], peer$columns[[3]]))
  expect_equal(unique(tidy(MCA(dutch_farms, graph = FALSE), "quality")$set), c("ind", "var"))
})

test_that("associations are those of each pair's own chi-square", {
  links <- associations(expenditure)
  expect_equal(nrow(links), choose(ncol(expenditure), 2))
  for (k in seq_len(nrow(links))) {
    table <- table(expenditure[[links$variable1[k]]], expenditure[[links$variable2[k]]])
    phi2 <- suppressWarnings(stats::chisq.test(table, correct = FALSE))$statistic[[1]] / sum(table)
    expect_equal(c(links$phi2[k], links$cramer.v[k]), c(phi2, sqrt(phi2 / (min(dim(table)) - 1))))
  }
  expect_false(is.unsorted(-signif(links$cramer.v, 10)))
  expect_equal(associations(burt(expenditure)), links)
  square <- as.matrix(links, "phi2")
  expect_equal(dimnames(square), rep(list(names(expenditure)), 2))
  expect_equal(square[links$variable2[3], links$variable1[3]], links$phi2[3])
  weights <- seq_len(nrow(dutch_farms)) %% 3 + 1
  expect_equal(
    tidy(associations(dutch_farms, weights)), tidy(associations(dutch_farms[rep(1:20, weights), ]))
  )
  expect_fails(associations(dutch_farms[1]), "no_data")
})

test_that("as_factors() undoes tab.disjonctif()", {
  X <- data.frame(lapply(expenditure, factor, ordered = FALSE))
  gaps <- replace(X, cbind(1:8, 1:8), NA)
  for (data in list(X, gaps)) {
    Z <- tab.disjonctif(data)
    expect_equal(data.matrix(as_factors(Z)), data.matrix(data), ignore_attr = TRUE)
    Z[is.na(Z)] <- 0
    colnames(Z) <- paste(owners(lapply(data, levels)), flatten(lapply(data, levels)), sep = "_")
    for (form in list(Z, Z == 1, as.data.frame(Z), Matrix::Matrix(Z, sparse = TRUE))) {
      expect_equal(as_factors(form), data, ignore_attr = "row.names")
    }
  }
  Z <- tab.disjonctif(dutch_farms)
  owner <- owners(lapply(dutch_farms, levels))
  mixed <- order(sequence(lengths(lapply(dutch_farms, levels))))
  expect_equal(as_factors(Z[, mixed], owner[mixed]), dutch_farms, ignore_attr = "row.names")
  expect_equal(as_factors(Z, c(4, 4, 3, 5)), as_factors(Z))
  unused <- data.frame(V1 = factor(c("a", "b"), c("a", "b", "c")), V2 = factor(c("u", "v")))
  expect_equal(as_factors(tab.disjonctif(unused)), unused, ignore_attr = "row.names")
  alike <- data.frame(
    V1 = factor(c("tea bag", "tea mix", "unpackaged", "tea bag")),
    V2 = factor(c("quite bad", "quite good", "very bad", "very good")),
    V3 = factor(c("No.milk", "No.sugar", "sweet", "sweet"))
  )
  expect_equal(as_factors(tab.disjonctif(alike)), alike, ignore_attr = "row.names")
  filtered <- `colnames<-`(diag(4), c("job_a", "job_b", "school_a", "school_b"))
  expect_equal(as_factors(filtered)$school, factor(c(NA, NA, "a", "b")))
  expect_fails(as_factors(Z, c(8, 8)), "not_indicators")
  expect_fails(as_factors(2 * Z), "not_indicators")
  expect_fails(as_factors(Z, 1:3), "argument")
})

test_that("methods that are given an indicator matrix refuse it, and point to as_factors()", {
  Z <- tab.disjonctif(dutch_farms)
  hinted <- function(code) expect_fails(suppressMessages(code), "indicators", "as_factors")
  hinted(MCA(Z, graph = FALSE))
  hinted(MCA(suppressMessages(burt(Z == 1)), graph = FALSE))
  hinted(MCA(cbind(dutch_farms[1:2], Z[, 9:11]), graph = FALSE))
  hinted(FAMD(data.frame(Z == 1, x = sin(1:20)), graph = FALSE))
  expect_equal(MCA(as_factors(Z), graph = FALSE)$eig[1, 1], 0.650, tolerance = 1e-3)
  expect_no_warning(MCA(Z, graph = FALSE, as.is = TRUE))
  ticks <- withr::with_seed(1, as.data.frame(matrix(stats::runif(600) < 0.25, 100)))
  expect_no_warning(MCA(ticks, graph = FALSE))
})

test_that("every export names a required argument that is missing", {
  exports <- grep("^(plot|print|summary|predict)[.]|^(tidy|glance|augment)$",
                  getNamespaceExports("correspond"), value = TRUE, invert = TRUE)
  for (name in exports) {
    expect_fails(do.call(name, list()), "argument", names(formals(name))[1], label = name)
  }
  expect_fails(catdes(iris), "argument", "num.var")
  expect_fails(supplement(MCA(dutch_farms, graph = FALSE)), "argument", "data")
})

test_that("JCA() settles on the Titanic, at the best fit whose blocks are bounded", {
  expect_message(fit <- JCA(Titanic, graph = FALSE), "Class", class = "correspond_message_bounded")
  expect_true(fit$converged)
  expect_equal(fit$bounded, "Class")
  longer <- suppressMessages(JCA(Titanic, maxiter = 9000, graph = FALSE))
  expect_equal(longer$var$coord, fit$var$coord)
  expect_lt(max(fit$var$eta2), 1)
  expect_gt(fit$eig[2, 3], sum(adjusted_inertia(MCA(Titanic, graph = FALSE))$greenacre[1:2]))
})
