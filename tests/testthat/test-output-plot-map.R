skip_on_cran()

answers <- simulate_answers(80)
answers$q1 <- as.ordered(answers$q1)
answers$age <- seq_len(80) %% 7 + as.integer(answers$q2)
mca <- MCA(answers, quali.sup = 5, quanti.sup = 6, graph = FALSE)
ca <- CA(land_use, row.sup = 22, graph = FALSE)
pca <- PCA(iris, quali.sup = 5, graph = FALSE)
famd <- FAMD(iris, graph = FALSE)

test_that("the axes asked for are the axes drawn, on equal scales and with their inertia", {
  sets <- list(
    list(ca, c("row", "col", "row.sup")), list(mca, c("ind", "var", "quali.sup")),
    list(pca, c("ind", "quali.sup")), list(famd, c("ind", "quali.var"))
  )
  for (case in sets) {
    fit <- case[[1]]
    map <- ggplot2::autoplot(fit, axes = c(3, 1))
    expect_drawn_at(map, do.call(rbind, lapply(fit[case[[2]]], `[[`, "coord"))[, c(3, 1)])
    expect_equal(
      c(map$labels$x, map$labels$y), sprintf("Dim %d (%.2f%%)", c(3, 1), fit$eig[c(3, 1), 2])
    )
    expect_equal(map$coordinates$ratio, 1)
  }
})

test_that("plots take every argument of FactoMineR's, in its order", {
  skip_if_not_installed("FactoMineR")
  for (class in c("CA", "MCA", "PCA", "FAMD", "HCPC", "catdes")) {
    theirs <- names(formals(utils::getS3method("plot", class, envir = asNamespace("FactoMineR"))))
    ours <- names(formals(utils::getS3method("plot", paste0("correspond_", tolower(class)))))
    expect_equal(intersect(ours, theirs), theirs)
  }
})

test_that("selections label the points that their rule picks", {
  top <- function(x, count) names(sort(-x))[seq_len(count)]
  picked <- function(rule) named_points(plot(mca, invisible = "ind", selectMod = rule))
  both <- function(field) rbind(mca$var[[field]], mca$quali.sup[[field]])[, 1:2]
  expect_setequal(picked("contrib 4"), top(drop(mca$var$contrib[, 1:2] %*% mca$eig[1:2, 1]), 4))
  expect_setequal(picked("cos2 0.4"), names(which(rowSums(both("cos2")) > 0.4)))
  expect_setequal(picked("v.test 5"), names(which(apply(abs(both("v.test")), 1, max) > 5)))
  expect_setequal(picked(c(2, 13)), c("q1b", "q5a"))
  expect_setequal(picked(c("q5a", "q2c")), c("q5a", "q2c"))
  expect_setequal(named_points(plot(pca, select = "dist 3", label = "ind")), top(pca$ind$dist, 3))
  inertia <- stats::setNames(ca$col$inertia, rownames(ca$col$coord))
  expect_setequal(named_points(plot(ca, selectCol = "inertia 2", label = "col")), top(inertia, 2))
  faded <- drawn(plot(ca, selectRow = 1:2, invisible = "col", unselect = 0.9), columns = "alpha")
  expect_equal(sort(faded$alpha), rep(c(0.1, 1), c(20, 2)))
})

test_that("colours follow the arguments", {
  colours <- function(...) drawn(plot(...), columns = c("x", "colour", "shape"))
  points <- colours(ca, col.row = "red", col.col = "blue", invisible = "row.sup")
  expect_equal(c(table(points$colour)), c(blue = 9, red = 21))
  points <- colours(pca, habillage = 5, col.hab = c("red", "green", "blue"), invisible = "quali")
  expect_equal(sort(points$x[points$colour == "green"]), sort(unname(pca$ind$coord[51:100, 1])))
  expect_equal(nrow(unique(points[c("colour", "shape")])), 3)
  expect_length(unique(points$shape), 3)
  graded <- plot(mca, habillage = "cos2", invisible = c("ind", "quali.sup"))
  expect_equal(graded$data$value, unname(rowSums(mca$var$cos2[, 1:2])))
})

test_that("a group may bear the name of a set", {
  groups <- rep(c("Categories", "Individuals"), 40)
  points <- drawn(plot(mca, habillage = groups, invisible = "quali.sup"), columns = "colour")
  expect_equal(sort(as.vector(table(points$colour))), c(12, 40, 40))
})

test_that("asymmetric maps have their defining properties", {
  at <- function(map, set) {
    points <- plot(ca, map = map)$data
    unname(as.matrix(points[points$set == set, c("x", "y")]))
  }
  counts <- unname(as.matrix(land_use[1:21, ]))
  expect_equal(proportions(counts, 1) %*% at("rowprincipal", "Columns"), at("rowprincipal", "Rows"))
  expect_equal(
    t(proportions(counts, 2)) %*% at("colprincipal", "Rows"), at("colprincipal", "Columns")
  )
  expect_equal(100 * at("rowgreen", "Columns")^2, unname(ca$col$contrib[, 1:2]))
})

test_that("paths join ordered categories in order", {
  steps <- drawn(plot(mca), "GeomSegment", c("x", "xend"))
  expect_equal(c(steps$x, steps$xend), unname(mca$var$coord[c(1, 2, 2, 3), 1]))
  expect_null(drawn(plot(mca, path = FALSE), "GeomSegment"))
  expect_setequal(plot(MCA(burt(expenditure), graph = FALSE))$data$group, names(expenditure))
})

test_that("ellipses lie at the stated Mahalanobis distance", {
  setosa <- pca$ind$coord[1:50, 1:2]
  distances <- function(type, covariance) {
    map <- plot(pca, habillage = "Species", ellipse = type, ellipse.level = 0.9)
    outline <- drawn(map, "GeomPolygon", c("x", "y", "group"))
    range(stats::mahalanobis(outline[outline$group == 1, 1:2], colMeans(setosa), covariance))
  }
  expected <- rep(stats::qchisq(0.9, 2), 2)
  expect_equal(distances("concentration", stats::cov(setosa) * 49 / 50), expected)
  hotelling <- rep(2 * 49 / 48 * stats::qf(0.9, 2, 48), 2)
  expect_equal(distances("confidence", stats::cov(setosa) / 50), hotelling)
})

test_that("a category or a profile is at the centre of its ellipse", {
  centres <- function(map) {
    outlines <- drawn(map, "GeomPolygon", c("x", "group"))
    as.vector(tapply(outlines$x, outlines$group, function(x) mean(x[-1])))
  }
  map <- plot(mca, habillage = "q2", ellipse = "confidence")
  expect_equal(centres(map), map$data$x[match(levels(answers$q2), map$data$name)])
  map <- plot(CA(languages, graph = FALSE), ellipse = "col", map = "rowprincipal")
  expect_equal(centres(map), map$data$x[map$data$set == "Columns"])
})

test_that("maps of variables show correlations and correlation ratios", {
  unscaled <- PCA(iris[1:4], scale.unit = FALSE, graph = FALSE)
  arrows <- drawn(plot(unscaled, choix = "varcor"), "GeomSegment", c("xend", "yend"))
  expect_equal(sort(arrows$yend), sort(stats::cor(iris[1:4], unscaled$ind$coord[, 2])))
  expect_drawn_at(plot(unscaled, choix = "var"), unscaled$var$coord[, 1:2])
  expect_drawn_at(
    plot(mca, choix = "var"),
    rbind(mca$var$eta2, mca$quali.sup$eta2, mca$quanti.sup$coord^2)[, 1:2]
  )
  expect_drawn_at(plot(famd, choix = "var"), famd$var$coord[, 1:2])
  well_shown <- names(which(rowSums(pca$var$cos2[, 1:2]) >= 0.95))
  expect_setequal(plot(pca, choix = "var", lim.cos2.var = 0.95)$data$name, well_shown)
})

test_that("results with one axis plot, however many their points", {
  fit <- CA(land_use[1:2], graph = FALSE)
  expect_equal(sort(drawn(plot(fit))$x), sort(unname(c(fit$row$coord, fit$col$coord))))
  fit <- PCA(iris[1], graph = FALSE)
  expect_equal(sort(drawn(plot(fit))$x), sort(as.vector(fit$ind$coord)))
})

test_that("many rows become a density that holds all their weight", {
  weights <- rep(1:3, 2000)
  fit <- MCA(simulate_answers(6000), row.w = weights, graph = FALSE)
  map <- plot(fit, invisible = "var", select = c(5, 9))
  cells <- Find(function(layer) inherits(layer$geom, "GeomRaster"), map$layers)$data
  expect_equal(sum(cells$count, na.rm = TRUE), sum(weights))
  expect_equal(sum(cells$density), sum(weights))
  spread <- sum(cells$count * cells$x^2, na.rm = TRUE) / sum(weights)
  expect_equal(spread, fit$eig[1, 1], tolerance = 0.02)
  expect_drawn_at(map, fit$ind$coord[c(5, 9), 1:2])
  expect_length(named_points(plot(fit, invisible = "var")), 0)

  sides <- ifelse(fit$ind$coord[, 1] > 0, "right", "left")
  map <- plot(fit, invisible = "var", habillage = sides)
  cells <- Find(function(layer) inherits(layer$geom, "GeomRaster"), map$layers)$data
  cells <- cells[cells$count > 0 & abs(cells$x) > 0.1, ]
  expect_equal(cells$group, ifelse(cells$x > 0, "right", "left"))
})

test_that("scree plots, contributions and balloons hold the fit's figures", {
  bars <- drawn(plot(mca, choix = "scree"), "GeomCol", c("y", "PANEL"))
  rates <- adjusted_inertia(mca)
  expect_equal(bars$y[bars$PANEL == 1], unname(mca$eig[, 2]))
  expect_equal(bars$y[bars$PANEL == 3 & bars$y > 0], rates$greenacre)

  bars <- drawn(plot(pca, choix = "contrib", axes = 2), "GeomTile", c("xmin", "xmax"))
  signed <- pca$var$contrib[, 2] * sign(pca$var$coord[, 2])
  expect_equal(sort(bars$xmin + bars$xmax), sort(unname(signed)))

  cells <- plot(CA(languages, graph = FALSE), choix = "balloon")$data
  residuals <- stats::chisq.test(languages)$residuals
  expect_equal(cells$residual, residuals[cbind(cells$row, cells$column)])
})

test_that("graph = TRUE draws FactoMineR's set of plots", {
  expect_equal(count_pages(MCA(tiny)), 3)
  expect_equal(count_pages(MCA(burt(tiny))), 2)
  expect_equal(count_pages(HCPC(tiny_numbers, 2, description = FALSE)), 2)
})

test_that("bad plot arguments get classed errors", {
  expect_fails(plot(ca, axes = c(1, 9)), "axes")
  expect_fails(plot(ca, axes = c(1, 1)), "axes")
  expect_fails(plot(ca, col.row = "no colour"), "argument")
  expect_fails(plot(ca, ggoptions = list(line.color = "no colour")), "argument")
  expect_fails(plot(ca, ggoptions = list(line.lty = "wavy")), "argument", "line type")
  expect_fails(plot(ca, ggoptions = list(point.shape = 1:2)), "argument", "point.shape")
  expect_fails(plot(ca, xlim = 1), "argument")
  expect_fails(plot(ca, selectRow = 1.5), "selection")
  expect_fails(plot(mca, select = "dist 3"), "selection")
  expect_fails(plot(mca, invisible = "all"), "nothing_to_plot")
  expect_fails(plot(MCA(burt(tiny), graph = FALSE), habillage = "A"), "argument", "keeps none")
  expect_warning(plot(ca, habilage = 1), class = "correspond_warning_unused_argument")
})

test_that("arrows in a gradient are told apart by their dashes, not by symbols they lack", {
  fit <- PCA(USArrests, quanti.sup = 3, graph = FALSE)
  circle <- plot(fit, choix = "var", habillage = "cos2")
  expect_equal(circle$scales$get_scales("shape")$guide, "none")
  expect_match(circle$labels$caption, "Supplementary variables are dashed")
})

test_that("under a gradient each set of points has its own symbol", {
  map <- plot(MCA(tiny, quali.sup = 3, graph = FALSE), habillage = "cos2")
  expect_length(unique(drawn(map, columns = "shape")$shape), 3)
})

test_that("a function that makes no theme, or a number that is no colour, is refused", {
  fit <- MCA(dutch_farms, graph = FALSE)
  expect_fails(plot(fit, theme = mean), "argument", "theme")
  expect_fails(plot(fit, palette = 1e10), "argument", "palette")
})

test_that("a selection that matches nothing is drawn with a warning", {
  for (select in list("Atlantis", 99)) {
    expect_warning(map <- plot(ca, selectRow = select), class = "correspond_warning_selection")
    expect_equal(map$data$selected, !map$data$set %in% c("Rows", "Supplementary rows"))
    expect_no_error(page_text(map))
    for (choix in c("ind", "var", "biplot")) {
      if (is.numeric(select)) select <- 9999
      expect_warning(map <- plot(pca, choix = choix, select = select), "select")
      expect_no_error(page_text(map))
    }
  }
  expect_warning(map <- plot(ca, selectRow = c(2, 99), invisible = "col"), "beyond")
  expect_equal(map$data$name[map$data$selected & map$data$set == "Rows"], rownames(ca$row$coord)[2])
})

test_that("a path follows the levels' order, and leaves out missing answers", {
  answers <- simulate_answers(60, 4)
  steps <- c("low", "mid", "high")
  answers$edu <- factor(replace(answers$q1, 1:5, NA), labels = steps)
  fits <- list(
    MCA(answers[-1], graph = FALSE), MCA(answers, quali.sup = 5, graph = FALSE),
    supplement(MCA(answers[1:4], graph = FALSE), answers[5])
  )
  for (fit in fits) {
    lines <- drawn(plot(fit, invisible = "ind", path = "edu"), "GeomSegment", c("x", "xend"))
    coord <- rbind(fit$var$coord, fit$quali.sup$coord)
    expect_equal(c(lines$x, lines$xend[nrow(lines)]), unname(coord[steps, 1]))
  }
})

test_that("a density is smooth, pale behind categories, and shows a lone row", {
  withr::local_seed(1)
  X <- data.frame(rbind(matrix(stats::rnorm(12000), 6000), 8), group = gl(12, 1, 6001))
  fit <- PCA(X, quali.sup = 3, graph = FALSE)
  cells <- drawn(plot(fit), "GeomRaster", c("x", "y", "alpha"))
  expect_lt(max(cells$alpha), 0.4)
  expect_lt(max(abs(diff(cells$alpha))), 0.35 * max(cells$alpha))
  lone <- fit$ind$coord[6001, ]
  expect_gt(cells$alpha[which.min((cells$x - lone[1])^2 + (cells$y - lone[2])^2)], 0.03)
})
