# The analysis that tools/demo runs: farmland of the French regions, from a CSV file to a report.
library(correspond)
folder <- commandArgs(trailingOnly = TRUE)[1]
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
folder <- normalizePath(folder)

fit <- CA(read.csv(system.file("extdata", "land_use.csv", package = "correspond")), graph = FALSE)
print(fit)
map <- file.path(folder, "land-use.png")
ggplot2::ggsave(map, plot(fit), width = 8, height = 6, dpi = 150)
page <- file.path(folder, "land-use.html")
report(HCPC(fit, nb.clust = 5, graph = FALSE), page)
cat("\nThe map is in ", map, "\nThe report is in ", page, "\n", sep = "")
