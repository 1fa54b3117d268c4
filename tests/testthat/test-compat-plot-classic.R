# What scripts written for FactoMineR's graphics do.

skip_on_cran()

table_fit <- CA(languages, graph = FALSE)
flowers <- PCA(iris, quali.sup = 5, graph = FALSE)
idle <- "correspond_warning_idle_argument"

test_that("a classic plot is drawn at once, and base graphics then share its coordinates", {
  local_page(9, 5)
  graphics::par(mfrow = c(1, 2))
  margins <- graphics::par("mar")
  graphics::plot.new()
  map <- expect_invisible(plot(table_fit, graph.type = "classic"))
  expect_s3_class(map, "ggplot")
  point <- table_fit$row$coord[1, 1:2]
  by_base <- c(graphics::grconvertX(point[1], to = "in"), graphics::grconvertY(point[2], to = "in"))
  expect_gt(by_base[1], 4.5)
  expect_no_error(graphics::lines(0:1, 0:1))

  grid::grid.force()
  path <- grid::grid.grep("geom_point", grep = TRUE, viewports = TRUE)
  symbols <- grid::grid.get(path)
  grid::downViewport(attr(path, "vpPath"))
  by_grid <- grid::deviceLoc(symbols$x[1], symbols$y[1], valueOnly = TRUE)
  expect_equal(unname(by_base), unname(unlist(by_grid)), tolerance = 1e-6)
  grid::upViewport(0)
  graphics::plot.new()
  expect_equal(graphics::par("mar"), margins)
  expect_length(getHook("before.plot.new"), 0)
})

test_that("classic plots take one page each", {
  expect_equal(count_pages(plot(table_fit, choix = "scree", graph.type = "classic")), 1)
  expect_equal(count_pages(PCA(USArrests, graph.type = "classic", col.var = "red")), 2)
  expect_equal(count_pages(graph.var(flowers)), 1)
})

test_that("parameters of base graphics are honoured", {
  map <- plot(
    flowers, habillage = 5, sub = "Source", pch = 3, font = 2, cex.main = 2.4, col.axis = "red",
    asp = 2, xaxt = "n"
  )
  expect_equal(map$labels$subtitle, "Source")
  expect_equal(unique(drawn(map, columns = "shape")$shape), 3)
  expect_equal(unique(map$data$face), "bold")
  expect_equal(map$coordinates$ratio, 2)
  element <- function(plot, name) ggplot2::calc_element(name, plot$theme)
  expect_equal(element(map, "plot.title")$size, 2 * element(plot(flowers), "plot.title")$size)
  expect_equal(element(map, "axis.text.y")$colour, "red")
  expect_s3_class(element(map, "axis.text.x"), "element_blank")
  arrows <- drawn(
    plot(flowers, choix = "var", lwd = 2, lty = 3), "GeomSegment", c("linewidth", "linetype")
  )
  expect_equal(unlist(unique(arrows)), c(linewidth = 0.9, linetype = 3))
  expect_equal(
    plot(flowers, theme = "theme_bw")$theme, plot(flowers, theme = ggplot2::theme_bw)$theme
  )
  expect_fails(plot(flowers, theme = "system"), "argument")
})

test_that("an argument that cannot be honoured gets a warning", {
  unused <- "correspond_warning_unused_argument"
  expect_warning(plot(flowers, mgp = 1:3), "mgp", class = unused)
  expect_warning(plot(flowers, pch = 1:3), "pch", class = unused)
  expect_warning(plot(flowers, ggoptions = list(sise = 1)), "sise", class = unused)
  expect_warning(plot(flowers, legend = list(x = "top", ncol = 2)), "ncol", class = unused)
  expect_warning(plot(flowers, choix = "var", col.ind = "red"), "col.ind", class = idle)
  expect_warning(plot(flowers, choix = "var", habillage = 5), "habillage", class = idle)
  expect_warning(plot(flowers, choix = "scree", pch = 3), "pch", class = idle)
  expect_warning(plot(table_fit, choix = "scree", selectRow = 1), "selectRow", class = idle)
  expect_warning(ellipseCA(table_fit, nbsample = 10), "nbsample", class = idle)
  expect_no_warning(plot(flowers, choix = "var", habillage = "none", col.ind = NULL))
  names <- c(rownames(languages)[1], "Atlantis")
  expect_warning(map <- plot(table_fit, selectRow = names), class = "correspond_warning_selection")
  expect_equal(map$data$name[map$data$selected & map$data$set == "Rows"], names[1])
})

test_that("plotellipses() rings the mean point of each category", {
  rings <- function(plot, geom) unname(as.matrix(drawn(plot, geom)))
  expected <- plot(flowers, habillage = 5, ellipse = "confidence")
  expect_equal(rings(plotellipses(flowers), "GeomPolygon"), rings(expected, "GeomPolygon"))
  expect_drawn_at(plotellipses(flowers), rbind(flowers$ind$coord, flowers$quali.sup$coord)[, 1:2])
  renamed <- plotellipses(flowers, label = "quali", namescat = c("a", "b", "c"))
  expect_setequal(renamed$data$label, c("", "a", "b", "c"))

  fit <- MCA(simulate_answers(60, 3), quali.sup = 3, ind.sup = 1:2, graph = FALSE)
  panels <- plotellipses(fit, "quali", means = FALSE)
  paths <- drawn(panels, "GeomPath", c("x", "y", "PANEL"))
  expect_equal(nlevels(paths$PANEL), 2)
  second <- rings(plot(fit, habillage = 2, ellipse = "concentration"), "GeomPolygon")
  expect_equal(unname(as.matrix(paths[paths$PANEL == 2, 1:2])), second)
  expect_equal(count_pages(print(panels)), 1)
  expect_fails(plotellipses(flowers, 1), "argument", "Sepal.Length")
  expect_fails(plotellipses(PCA(USArrests, graph = FALSE)), "nothing_to_plot")
})

test_that("ellipseCA() and graph.var() draw what they are asked to", {
  colours <- rep_len(c("red", "transparent"), ncol(languages))
  rings <- drawn(
    ellipseCA(table_fit, "col", col.col.ell = colours), "GeomPolygon", c("x", "colour")
  )
  expect_setequal(rings$x, drawn(plot(table_fit, ellipse = "col"), "GeomPolygon")$x)
  expect_equal(mean(range(rings$x[1:91])), table_fit$col$coord[1, 1], tolerance = 1e-3)
  expect_equal(rings$colour[1], "red")
  local_page()
  circle <- graph.var(flowers, draw = names(iris)[1:3], label = "Sepal.Width")
  expect_equal(circle$data$name, names(iris)[1:3])
  expect_equal(named_points(circle), "Sepal.Width")
})
