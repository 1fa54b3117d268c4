answers <- survey_peers()$answers
whole <- MCA(answers, quali.sup = 6, graph = FALSE)
results <- withr::with_seed(1, list(
  joint = JCA(answers, quali.sup = 6, graph = FALSE), class = class_specific(whole, 1:90),
  imputed = impute_mca(with_gaps(answers), "cv", ncp.max = 2, folds = 3),
  stability = bootstrap_axes(whole, 40, permutations = 19)
))

polygons <- function(plot) {
  layers <- Filter(function(layer) inherits(layer$geom, "GeomPolygon"), plot$layers)
  do.call(rbind, lapply(layers, `[[`, "data"))
}

test_that("every result prints, summarises, tidies and knits", {
  titles <- c("Joint", "Class-specific", "Imputation", "Total bootstrap")
  for (i in seq_along(results)) {
    expect_output(print(results[[i]]), titles[i])
    expect_output(summary(results[[i]]), titles[i])
    expect_true(all(c("variable", "category") %in% names(tidy(results[[i]]))))
    expect_equal(glance(results[[i]])$nobs, c(150, 90, 150, 150)[i])
    expect_s3_class(ggplot2::ggplot_build(ggplot2::autoplot(results[[i]])), "ggplot_built")
  }
  expect_equal(augment(results$joint)$.dim2, unname(results$joint$ind$coord[, 2]))
  expect_equal(augment(results$imputed)$.imputed, unname(rowSums(is.na(with_gaps(answers)))))
  points <- tidy(results$stability)
  expect_equal(
    points$std.error[points$name == "q6b"], unname(results$stability$quali.sup$se["q6b", ])
  )
  skip_if_not_installed("knitr")
  for (i in seq_along(results)) expect_match(
    knitr::knit_print(results[[i]]), substr(titles[i], 1, 5)
  )
})

test_that("with ellipses, categories are drawn at the mean points of their individuals", {
  for (fit in results[c("joint", "class")]) {
    points <- plot(fit, habillage = "q1", ellipse = "confidence")$data
    for (category in c("q1a", "q6b")) {
      chosen <- fit$call$X[[substr(category, 1, 2)]] == category
      drawn <- unlist(points[points$name == category, c("x", "y")])
      expect_near(drawn, colMeans(fit$ind$coord[chosen, 1:2]), 1e-10)
    }
  }
  expect_equal(plot(results$joint, choix = "scree")$data$percent, unname(results$joint$eig[, 2]))
})

test_that("the ellipses drawn are those of the stored covariances", {
  stability <- results$stability
  outlines <- polygons(plot(stability, select = c("q2", "q6a"), ellipse.level = 0.9))
  expect_length(unique(outlines$id), 5)
  outline <- as.matrix(outlines[outlines$group == "q6", c("x", "y")])
  block <- stability$quali.sup
  distances <- mahalanobis(outline, block$coord["q6a", ], block$covariance["q6a", , ])
  expect_near(distances, rep(qchisq(0.9, 2), nrow(outline)), 1e-8)
  expect_equal(plot(stability, choix = "scree")$data$upper, unname(stability$intervals[, "upper"]))
  expect_fails(plot(stability, axes = 2:3), "axes")
  crowded <- MCA(simulate_answers(200, 12), graph = FALSE)
  outlines <- polygons(plot(withr::with_seed(1, bootstrap_axes(crowded, 20, permutations = 0))))
  expect_length(unique(outlines$id), 12)
})

test_that("an imputation's plots show its shares and its criterion", {
  fit <- results$imputed
  gaps <- is.na(with_gaps(answers)$q1)
  expect_equal(plot(fit)$data$y[1:4], unname(colMeans(fit$tab.disj[gaps, 1:4])))
  expect_equal(plot(fit, "cv")$data$error, unname(fit$criterion))
  expect_fails(plot(impute_mca(answers)), "nothing_to_plot")
  expect_fails(plot(impute_mca(answers), "cv"), "nothing_to_plot")
})
