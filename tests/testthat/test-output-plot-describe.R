flowers <- catdes(iris, "Species")

row_names_of <- function(plot) ggplot2::layer_scales(plot)$y$labels

test_that("a heat map puts each test value under its group and beside its name", {
  map <- ggplot2::autoplot(flowers, level = 0.05)
  cells <- drawn(map, "GeomText", c("x", "y", "label"))
  expect_equal(nrow(cells), sum(vapply(flowers$quanti, nrow, 1)))
  tests <- mapply(
    function(group, name) flowers$quanti[[group]][name, "v.test"],
    cells$x, row_names_of(map)[-cells$y]
  )
  expect_equal(cells$label, sprintf("%.1f", tests))
})

test_that("level, sort, show and output work as in FactoMineR", {
  values <- plot(flowers, output = "dt", level = 1e-20)
  expect_equal(nrow(values), sum(do.call(rbind, flowers$quanti)[, "p.value"] <= 1e-20))
  expect_equal(row_names_of(plot(flowers, sort = "setosa")), rownames(flowers$quanti$setosa))
  expect_equal(plot(flowers, show = "quanti.var")$data$value, unname(flowers$quanti.var[, "Eta2"]))
  expect_equal(
    levels(plot(flowers, barplot = TRUE)$data$panel), paste("Species:", levels(iris[[5]]))
  )
  expect_fails(plot(flowers, show = "quali"), "nothing_to_plot")
  expect_fails(plot(flowers, sort = "rose"), "selection")
})

test_that("a long description keeps each group's strongest feature and says so", {
  described <- descfreq(languages)
  map <- plot(described, max.labels = 4)
  strongest <- vapply(described, function(x) rownames(x)[which.max(abs(x[, "v.test"]))], "")
  expect_true(all(strongest %in% row_names_of(map)))
  expect_length(row_names_of(map), 4)
  expect_match(map$labels$caption, "4 strongest of 5")
})

test_that("descriptions of numbers and axes are drawn from their tables", {
  bars <- plot(condes(iris, 1, proba = 1), show = "quanti")$data
  expect_equal(bars$value, unname(stats::cor(iris[1:4])[1, bars$name]))
  fit <- CA(languages, graph = FALSE)
  bars <- ggplot2::autoplot(dimdesc(fit, 2:3), axes = 3, show = "col")$data
  expect_equal(bars$value, unname(fit$col$coord[bars$name, 3]))
  expect_fails(plot(dimdesc(fit, 2:3), axes = 1), "axes")
  expect_fails(plot(condes(iris, 1), show = "row"), "nothing_to_plot")
})

test_that("a Burt table shows Pearson residuals and Cramer's V", {
  test <- suppressWarnings(stats::chisq.test(dutch_farms$humidity, dutch_farms$production))
  cells <- plot(burt(dutch_farms))$data
  expect_equal(cells$value[cells$column == "U2"][1:4], as.vector(test$residuals[, "U2"]))
  expect_true(all(is.na(cells$value[cells$row == cells$column])))
  cells <- ggplot2::autoplot(burt(dutch_farms), "variables")$data
  expect_equal(
    cells$value[cells$row == "humidity" & cells$column == "production"],
    sqrt(unname(test$statistic) / (20 * 2))
  )
  expect_fails(plot(burt(dutch_farms[1])), "nothing_to_plot")
})

test_that("a category's label names its variable once", {
  x <- data.frame(Sport = c("Sport_1", "no"), group = c("a", "b"))[rep(1:2, 20), ]
  expect_setequal(row_names_of(plot(catdes(x, "group"))), c("Sport: 1", "Sport: no"))
})
