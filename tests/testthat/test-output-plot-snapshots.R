test_that("plots look as they did", {
  # Announced first, or a skip would delete them.
  for (name in c("map.svg", "tree.svg", "heat-map.svg")) announce_snapshot_file(name = name)
  skip_if_not_installed("vdiffr")
  skip_if_not(utils::packageVersion("ggplot2")[, 1:2] == "3.4", "The snapshots are of ggplot2 3.4.")
  fit <- CA(languages, graph = FALSE)
  vdiffr::expect_doppelganger("map", plot(fit))
  vdiffr::expect_doppelganger("tree", plot(HCPC(fit, 3, graph = FALSE), choice = "tree"))
  vdiffr::expect_doppelganger("heat map", plot(catdes(iris, "Species")))
})
