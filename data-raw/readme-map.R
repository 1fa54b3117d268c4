# Draws the README's map. Run from the package's root, with the package installed.
library(correspond)
fit <- MCA(
  haven::read_sav("inst/extdata/leisure.sav"),
  ncp = 2, quali.sup = c("sex", "age", "education"), excl = "tv.NA", row.w = "weight",
  weight.type = "sampling", graph = FALSE
)
ggplot2::ggsave("man/figures/README-map.png", plot(fit, invisible = "ind"), width = 7, height = 6,
                dpi = 110)
system2("pngquant", c("--force", "--ext", ".png", "man/figures/README-map.png"))
