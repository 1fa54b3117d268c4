skip_on_cran()

regions <- HCPC(CA(land_use, graph = FALSE), 4, graph = FALSE)
answers <- MCA(simulate_answers(300), graph = FALSE)

branch_names <- function(plot) ggplot2::layer_scales(plot)$x$labels

test_that("a whole dendrogram is laid out as stats lays it out", {
  tree <- regions$call$t$tree
  plot <- plot(regions, choice = "tree")
  expect_equal(branch_names(plot), labels(stats::as.dendrogram(tree)))
  lines <- drawn(plot, "GeomSegment", c("x", "y", "xend", "yend", "colour"))
  bars <- lines[lines$x != lines$xend, ]
  expect_equal(sort(bars$y), rep(tree$height, each = 2))
  expect_equal(bars$xend[which.max(bars$y)], 1 + attr(stats::as.dendrogram(tree), "midpoint"))

  cut <- drawn(plot, "GeomHline", "yintercept")$yintercept
  expect_equal(stats::cutree(tree, h = cut), stats::cutree(tree, 4))
  leaves <- lines[lines$y == 0, ]
  expect_equal(leaves$colour[order(leaves$x)], map_palette(4)[regions$partitions$tree[tree$order]])
})

test_that("a large tree collapses to branches that hold all its rows", {
  fit <- HCPC(answers, 3, graph = FALSE, description = FALSE)
  tree <- fit$call$t$tree
  sizes <- rle(unname(stats::cutree(tree, 30)[tree$order]))$lengths
  expect_equal(as.numeric(branch_names(plot(fit, choice = "tree"))), sizes)
  expect_length(branch_names(plot(fit, choice = "tree", max.labels = 0)), 3)

  gathered <- HCPC(answers, 3, kk = 20, consol = FALSE, graph = FALSE, description = FALSE)
  expect_equal(sum(as.numeric(branch_names(plot(gathered, choice = "tree", max.labels = 8)))), 300)
})

test_that("the cluster map shows the rows and centres on the axes asked for", {
  map <- ggplot2::autoplot(regions, axes = c(2, 3))
  expect_drawn_at(map, rbind(regions$call$t$res$row$coord, regions$centres)[, 2:3])
  expect_equal(map$data$group[1:22], as.character(regions$data.clust$clust))
  columns <- HCPC(CA(land_use, graph = FALSE), 3, cluster.CA = "columns", graph = FALSE)
  expect_setequal(named_points(plot(columns, centers.plot = FALSE)), names(land_use))
})

test_that("the tree on the map runs from the clusters' centres to the origin", {
  fit <- HCPC(CA(land_use, graph = FALSE), 2, consol = FALSE, graph = FALSE)
  map <- plot(fit, draw.tree = TRUE, t.level = "centers")
  steps <- drawn(map, "GeomSegment", c("x", "xend", "yend"))
  expect_equal(sort(steps$x), unname(fit$centres[, 1]))
  expect_near(c(steps$xend, steps$yend), numeric(4), 1e-12)
})

test_that("the oblique view and the bars of gains hold the fit's figures", {
  view <- plot(regions, choice = "3D.map", angle = 90, centers.plot = FALSE)
  expect_drawn_at(view, regions$call$t$res$row$coord[, 1:2] %*% diag(c(1, 0.8)))
  bars <- drawn(plot(regions, choice = "bar", max.plot = 6), "GeomCol")
  expect_equal(bars$y, regions$call$t$inert.gain[1:6])
})

test_that("the smallest clustering plots", {
  fit <- HCPC(c(0, 1), 2, graph = FALSE, description = FALSE)
  expect_equal(branch_names(plot(fit, choice = "tree")), c("1", "2"))
  expect_equal(nrow(drawn(plot(fit))), 4)
  expect_fails(plot(fit, choice = "3D.map"), "axes")
  expect_fails(plot(fit, choice = "pie"), "argument")
})
