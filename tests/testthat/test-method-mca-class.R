peers <- survey_peers()
answers <- peers$answers
members <- peers$members

test_that("class_specific() equals GDAtools::csMCA()", {
  settings <- list(
    plain = list(), excl = list(excl = c(2, 7)), weighted = list(row.w = peers$weights)
  )
  for (name in names(settings)) {
    peer <- peers$specific[[name]]
    whole <- do.call(MCA, c(list(answers, graph = FALSE), settings[[name]]))
    fit <- class_specific(whole, members, ncp = 3)
    expect_near(fit$eig[1:10, 1], peer$values[1:10], 1e-10)
    expect_near(signed_like(fit$ind$coord, peer$ind$coord), peer$ind$coord, 1e-9)
    expect_near(signed_like(fit$var$coord, peer$var$coord), peer$var$coord, 1e-9)
    # GDAtools rounds these to six places.
    expect_near(fit$var$contrib, peer$var$contrib, 1e-6)
    expect_near(fit$var$cos2, peer$var$cos2, 1e-6)
    expect_near(fit$ind$contrib, peer$ind$contrib, 1e-6)
  }
})

test_that("the class of everybody is the MCA itself", {
  gapped <- cbind(with_gaps(answers), age = seq_len(150) %% 7)
  roles <- list(gapped, ind.sup = 1:3, quali.sup = 6, quanti.sup = 7, graph = FALSE)
  imputed <- do.call(impute_mca, roles[-5])$tab.disj
  extras <- list(
    list(), list(excl = "q1.NA"), list(na.method = "Average"), list(tab.disj = imputed)
  )
  for (extra in extras) {
    whole <- do.call(MCA, c(roles, extra))
    fit <- class_specific(whole, rep(TRUE, 150))
    expect_same_fields(fit, whole, c("ind", "ind.sup", "quali.sup", "quanti.sup"), 1e-8)
    expect_equal(fit$eig, as.matrix(whole$eig[, 1:3]))
    expect_equal(fit$var[c("coord", "contrib", "cos2")], whole$var[c("coord", "contrib", "cos2")])
    expect_equal(fit[["excl"]], whole[["excl"]])
    expect_near(fit$cosines, diag(5), 1e-8)
  }
})

test_that("a class keeps the distances of the whole cloud", {
  whole <- MCA(answers, ncp = Inf, graph = FALSE)
  inside <- answers$q1 == "q1a"
  fit <- class_specific(whole, inside, ncp = Inf)
  expect_near(dist(fit$ind$coord), dist(whole$ind$coord[inside, ]), 1e-9)
  expect_equal(fit$centre, colMeans(whole$ind$coord[inside, ]))
  expect_near(rowSums(fit$ind$cos2), rep(1, sum(inside)), 1e-9)
  expect_equal(predict(fit, answers[inside, ])$coord, fit$ind$coord)
  expect_true(all(is.finite(unlist(fit$var))))
  expect_near(fit$var$coord["q1b", ], numeric(fit$call$ncp), 1e-12)
  group <- answers$q2[inside]
  expect_equal(fit$var$eta2["q2", 1], summary(lm(fit$ind$coord[, 1] ~ group))$r.squared)
  expect_equal(
    fit$var$v.test["q2b", 1], sqrt(sum(inside) - 1) * cor(fit$ind$coord[, 1], group == "q2b")
  )
})

test_that("a class can be given in any form, and weights are repeated rows", {
  whole <- MCA(answers, ind.sup = 1:2, graph = FALSE)
  members[1:2] <- FALSE
  fit <- class_specific(whole, members)
  forms <- list(
    which(members), as.character(which(members)), members[-(1:2)], ifelse(members, TRUE, NA)
  )
  for (form in forms) expect_same_fields(class_specific(whole, form), fit, c("eig", "ind", "var"))
  weights <- rep(1:3, 50)
  weighted <- class_specific(MCA(answers, row.w = weights, graph = FALSE), members)
  repeated <- class_specific(
    MCA(answers[rep(1:150, weights), ], graph = FALSE), rep(members, weights)
  )
  expect_same_fields(weighted, repeated, c("eig", "var", "cosines"))
})

test_that("class_specific() refuses what has no class", {
  whole <- MCA(answers[c(1, 1:150), ], graph = FALSE)
  expect_fails(class_specific(whole), "argument")
  expect_fails(class_specific(whole, c(TRUE, FALSE)), "selection")
  expect_fails(class_specific(whole, 999), "selection")
  expect_fails(class_specific(whole, NULL), "no_data")
  expect_fails(class_specific(whole, 1:2), "no_data", "same answers")
  expect_fails(class_specific(MCA(burt(answers), graph = FALSE), 1:9), "no_rows")
  expect_fails(class_specific(class_specific(whole, 1:50), 1:9), "argument", "whole cloud")
  expect_fails(class_specific(CA(languages, graph = FALSE), 1:3), "argument")
})
