skip_on_cran()

methods <- every_method()

arrow_tips <- function(plot) {
  arrows <- Filter(function(layer) isTRUE(layer$data[["arrow"]][1]), plot$layers)
  unname(as.matrix(do.call(rbind, lapply(arrows, function(layer) layer$data[c("xend", "yend")]))))
}

test_that("a method that registers nothing has all the plots", {
  fit <- methods$example$fit
  expect_drawn_at(plot(fit), rbind(fit$ind$coord, fit$quali.var$coord)[, 1:2])
  expect_drawn_at(plot(fit, c(1, 3), invisible = "quali.var"), fit$ind$coord[, c(1, 3)])
  expect_drawn_at(ggplot2::autoplot(fit, choix = "quali"), fit$quali.var$coord[, 1:2])
  expect_setequal(arrow_tips(plot(fit, choix = "quanti")), fit$quanti.var$coord[, 1:2])
  for (choix in c("scree", "contrib")) expect_no_warning(page_text(plot(fit, choix = choix)))
  ringed <- plot(fit, habillage = "q1", ellipse = TRUE)
  expect_length(unique(drawn(ringed, "GeomPolygon", "group")$group), 3)
  expect_equal(count_pages(draw_default_plots(fit)), 3)
  expect_no_warning(finish_fit(fit, FALSE, 1:2, habillage = "q1"))
})

test_that("the plot that all fits share shows every method's rows", {
  for (method in methods) {
    map <- expect_no_warning(plot.correspond_axes(method$fit))
    rows <- map$data[map$data$set %in% c("Individuals", "Rows"), c("x", "y")]
    expect_equal(as.matrix(rows), fit_rows(method$fit)$coord[, 1:2], ignore_attr = TRUE)
    expect_equal(ggplot2::autoplot(method$fit)$data, plot(method$fit)$data)
  }
})

test_that("in a biplot the products of points and arrows give the data back", {
  for (scale.unit in c(TRUE, FALSE)) {
    # The table has rank 2, so the plane holds all of it.
    X <- with(USArrests, data.frame(Murder, Rape, mix = Murder + 3 * Rape, gap = Murder - 2 * Rape))
    map <- plot(PCA(X, scale.unit, quanti.sup = 4, graph = FALSE), choix = "biplot")
    rows <- as.matrix(map$data[map$data$set == "Individuals", c("x", "y")])
    tips <- as.matrix(map$data[match(names(X), map$data$name), c("x", "y")])
    products <- tcrossprod(rows, tips)
    values <- scale(X, scale = scale.unit)
    expect_equal(products / products[1], values / values[1], ignore_attr = TRUE)
    expect_setequal(arrow_tips(map), tips)
  }
  fit <- PCA(iris, quali.sup = 5, graph = FALSE)
  expect_legible(label_boxes(plot(fit, choix = "biplot", habillage = 5, ellipse = TRUE)))
  well_shown <- plot(fit, choix = "biplot", lim.cos2.var = 0.98, invisible = c("ind", "quali"))
  expect_equal(well_shown$data$name, c("Sepal.Width", "Petal.Length"))
  expect_no_error(page_text(plot(fit, 1, choix = "biplot", habillage = "cos2")))
})

test_that("an arrow follows its number's regression on the rows as they are drawn", {
  expect_regression <- function(fit, values, ...) {
    map <- plot(fit, axes = c(1, 3), ..., arrows = TRUE)
    rows <- map$data[map$data$set %in% c("Individuals", "Rows"), ]
    slopes <- stats::coef(stats::lm(values ~ x + y, rows, weights = fit_weights(fit)))[-1]
    tip <- c(arrow_tips(map))
    expect_equal(tip / sqrt(sum(tip^2)), unname(slopes) / sqrt(sum(slopes^2)))
  }
  for (name in c("CA", "MCA", "PCA", "FAMD", "MFA", "JCA", "PRINCALS", "QHA", "example")) {
    along <- axis_covariates(methods[[name]]$fit)["along"]
    fit <- supplement(methods[[name]]$fit, along)
    if (name == "QHA") {
      expect_regression(fit, along$along, choix = "ind")
    } else {
      expect_regression(fit, along$along)
    }
    model <- stats::lm(along$along ~ fit_rows(fit)$coord[, 2:3], weights = fit_weights(fit))
    expect_equal(test_plane(fit, 2:3, 0)$r.squared, summary(model)$r.squared, label = name)
    if (name %in% c("CA", "MCA")) expect_regression(fit, along$along, map = "colprincipal")
  }
})

test_that("arrows are as long as their correlations with the plane, and carry their test", {
  fit <- PCA(mtcars, quanti.sup = c("mpg", "carb", "drat"), graph = FALSE)
  tests <- test_plane(fit, 3:4)
  map <- plot(fit, 3:4, arrows = TRUE)
  tips <- map$data[match(tests$variable, map$data$name), ]
  lengths <- tips$x^2 + tips$y^2
  expect_equal(lengths / lengths[1], tests$r.squared / tests$r.squared[1])
  expect_equal(tips$label, sprintf("%s (p = %.3f)", tests$variable, tests$p.value))
  expect_equal(nrow(arrow_tips(plot(fit, arrows = "mpg"))), 1)
  expect_fails(plot(fit, arrows = "hp"), "selection")
  expect_fails(plot(methods$FAMD$fit, arrows = TRUE), "nothing_to_plot")
  expect_warning(plot(fit, choix = "var", arrows = TRUE), "no effect")
})

test_that("a fit without rows has the same arrows, untested", {
  answers <- data.frame(simulate_answers(60, 3), x = sin(1:60))
  fit <- MCA(answers, quanti.sup = 4, graph = FALSE)
  counted <- fit
  counted$ind <- NULL
  maps <- lapply(list(fit, counted), plot, invisible = "ind", arrows = TRUE)
  expect_equal(arrow_tips(maps[[2]]), arrow_tips(maps[[1]]))
  expect_equal(maps[[2]]$data$label[maps[[2]]$data$name == "x"], "x")
  expect_fails(test_plane(counted), "no_rows")
})
