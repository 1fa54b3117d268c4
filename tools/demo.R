# The analyses that tools/demo runs, each from a file to a report.
library(correspond)
folder <- commandArgs(trailingOnly = TRUE)[1]
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
path <- function(name) file.path(normalizePath(folder), name)

publish <- function(fit, clusters, name, ...) {
  print(fit)
  ggplot2::ggsave(path(paste0(name, ".png")), plot(fit, ...), width = 8, height = 6, dpi = 150)
  report(HCPC(fit, nb.clust = clusters, graph = FALSE), path(paste0(name, ".html")))
  cat("\nThe map and the report are in ", path(name), ".png and .html\n\n", sep = "")
}

# The pastimes of 2,000 adults in France, from INSEE's survey "Histoire de vie" of 2003.
leisure <- haven::read_sav(system.file("extdata", "leisure.sav", package = "correspond"))
fit <- MCA(
  leisure,
  ncp = 2, quali.sup = c("sex", "age", "education"), excl = "tv.NA", row.w = "weight",
  weight.type = "sampling", graph = FALSE
)
publish(fit, 0, "leisure", invisible = "ind")

# Farmland of the French regions.
farmland <- read.csv(system.file("extdata", "land_use.csv", package = "correspond"))
publish(CA(farmland, graph = FALSE), 5, "land-use")
