# The analyses that tools/demo runs, each from a CSV file to a report.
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

# Farmland of the French regions.
farmland <- read.csv(system.file("extdata", "land_use.csv", package = "correspond"))
publish(CA(farmland, graph = FALSE), 5, "land-use")

# Attitudes to science of 871 West Germans, from the International Social Survey Programme of 1993.
# As in most survey files, the answers come back as numeric codes.
data(wg93, package = "ca")
write.csv(wg93, path("science.csv"), row.names = FALSE)
fit <- MCA(read.csv(path("science.csv")), quali.sup = c("sex", "age", "edu"), graph = FALSE)
publish(fit, 4, "science", invisible = "ind", path = c("A", "B", "C", "D"))
