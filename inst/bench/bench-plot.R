# Building a plot and drawing it to a PNG file.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

file <- tempfile(fileext = ".png")
to_png <- function(plot) {
  grDevices::png(file, 7, 7, units = "in", res = 96)
  on.exit(grDevices::dev.off())
  if (!is.null(plot)) suppressWarnings(print(plot))
}

utils::data("tea", package = "FactoMineR")
ours <- MCA(tea, quanti.sup = 19, quali.sup = 20:36, graph = FALSE)
theirs <- FactoMineR::MCA(tea, quanti.sup = 19, quali.sup = 20:36, graph = FALSE)
to_png(plot(ours))
compare(
  "Map of the tea survey's categories", seconds(to_png(plot(ours, invisible = "ind")), 1),
  "FactoMineR", seconds(to_png(plot(theirs, invisible = "ind")), 1)
)

answers <- survey(2e4)
ours <- MCA(answers, graph = FALSE)
theirs <- FactoMineR::MCA(answers, graph = FALSE)
compare(
  "Map of 20,000 rows and 100 categories", seconds(to_png(plot(ours)), 1),
  "FactoMineR, rows unlabelled", seconds(to_png(plot(theirs, label = "var")), 1)
)
clusters <- HCPC(ours, 5, graph = FALSE, description = FALSE)
compare(
  "Dendrogram of 20,000 rows", seconds(to_png(plot(clusters, choice = "tree")), 1),
  "plot.hclust", seconds(to_png(plot(clusters$call$t$tree, labels = FALSE)), 1)
)

fit <- MCA(survey(1e6), graph = FALSE)
points <- data.frame(x = unname(fit$ind$coord[, 1]), y = unname(fit$ind$coord[, 2]))
binned <- seconds(to_png(
  ggplot2::ggplot(points, ggplot2::aes(x, y)) + ggplot2::geom_bin2d(bins = 120)
))
compare("Map of a million rows", seconds(to_png(plot(fit)), 1), "geom_bin2d alone", binned)
compare(
  "The same by group, with ellipses",
  seconds(to_png(plot(fit, habillage = "q1", ellipse = "concentration")), 1),
  "geom_bin2d alone", binned
)
