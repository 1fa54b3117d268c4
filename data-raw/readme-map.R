# Draws the README's map. Run from the package's root, with the package installed.
library(correspond)
map <- plot(CA(land_use, graph = FALSE), title = "French regions and their use of farmland")
dir.create("man/figures", showWarnings = FALSE)
ggplot2::ggsave("man/figures/README-map.png", map, width = 6, height = 5.5, dpi = 120)
