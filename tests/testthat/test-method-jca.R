peers <- survey_peers()
answers <- peers$answers

test_that("JCA() equals ca::mjca()", {
  for (peer in peers$joint) {
    ncp <- length(peer$values)
    fit <- JCA(cbind(answers, peers$members), ncp, quali.sup = 7, graph = FALSE, threshold = 1e-12)
    expect_true(fit$converged)
    expect_near(fit$eig[, 1], peer$values, 1e-8)
    expect_near(fit$eig[ncp, 3], 100 * peer$explained, 1e-7)
    coord <- rbind(fit$var$coord, fit$quali.sup$coord)
    expect_near(signed_like(coord, peer$categories), peer$categories, 1e-7)
    expect_near(signed_like(fit$ind$coord[1:20, ], peer$rows), peer$rows, 1e-7)
    expect_near(fit$joint, cbind(100 * peer$contrib, peer$quality), 1e-6)
  }
})

test_that("JCA() gives the reference values of the ISSP questions", {
  skip_if_not_installed("ca")
  fit <- JCA(ca::wg93[1:4], graph = FALSE)
  expect_near(fit$eig[, 1], c(0.09909098, 0.06503286), 1e-8)
  expect_near(fit$eig[2, 3], 85.667025, 1e-6)
})

test_that("the JCA of two variables is the CA of their table", {
  fit <- JCA(answers[1:2], ncp = Inf, graph = FALSE)
  simple <- CA(table(answers[1:2]), graph = FALSE)
  expect_near(fit$eig, simple$eig, 1e-8)
  coord <- rbind(simple$row$coord, simple$col$coord)
  expect_near(signed_like(fit$var$coord, coord), coord, 1e-8)
})

test_that("counts, weights and repeated rows give the same JCA, in any order", {
  gapped <- with_gaps(answers, 0.05)
  weights <- rep(1:3, 50)
  fit <- JCA(gapped, quali.sup = 6, row.w = weights, graph = FALSE)
  fields <- c("eig", "var", "joint", "quali.sup")
  repeated <- gapped[rev(rep(1:150, weights)), ]
  expect_same_fields(JCA(repeated, quali.sup = 6, graph = FALSE), fit, fields, 1e-7)
  counted <- JCA(burt(gapped, row.w = weights), quali.sup = "q6", graph = FALSE)
  expect_same_fields(counted, fit, fields, 1e-7)
  expect_null(counted[["ind"]])
  expect_equal(predict(counted, gapped)$coord, fit$ind$coord, tolerance = 1e-7)
  expect_fails(JCA(burt(answers), ind.sup = 1), "no_rows")
})

test_that("a JCA's individuals are described by its other fields", {
  data <- cbind(answers, age = seq_len(150) %% 7)
  fit <- JCA(data, ind.sup = 1:5, quanti.sup = "age", graph = FALSE)
  expect_equal(predict(fit, data[1:5, ]), fit$ind.sup)
  expect_near(colSums(fit$ind$contrib), c(100, 100), 1e-9)
  expect_near(fit$quanti.sup$coord, cor(data$age[-(1:5)], fit$ind$coord), 1e-10)
  model <- lm(fit$ind$coord[, 2] ~ data$q3[-(1:5)])
  expect_equal(fit$var$eta2["q3", 2], summary(model)$r.squared)
  expect_equal(
    fit$var$v.test["q3a", 1], sqrt(144) * cor(fit$ind$coord[, 1], data$q3[-(1:5)] == "q3a")
  )
})

test_that("JCA() says when it has no answer", {
  expect_fails(JCA(answers[1]), "no_data")
  expect_fails(JCA(expand.grid(a = c("x", "z"), b = c("u", "v"))), "no_data", "independent")
  expect_fails(JCA(answers, ncp = 0), "argument")
  wide <- data.frame(a = factor(1:60000 %% 2500), b = factor(1:60000 %% 2000))
  expect_fails(JCA(wide, ncp = Inf), "too_large", "coordinates")
  expect_fails(JCA(cbind(wide, c = wide$a)), "too_large", "5,000")
  expect_warning(
    fit <- JCA(answers, maxiter = 2, graph = FALSE),
    class = "correspond_warning_not_converged"
  )
  expect_output(print(fit), "Not converged after 2 iterations")
})

test_that("JCA() settles with many axes, and gives up early where it cannot", {
  withr::local_seed(1)
  many <- simulate_answers(400, 10)
  fit <- hushed(JCA(many, ncp = Inf, graph = FALSE))
  expect_true(fit$converged)
  expect_lt(fit$iterations, 2000)
  # Rounding alone moves the cells by more than this.
  expect_warning(
    fit <- JCA(answers, threshold = 1e-30, maxiter = 4000, graph = FALSE),
    class = "correspond_warning_not_converged"
  )
  expect_lt(fit$iterations, 1000)
})
