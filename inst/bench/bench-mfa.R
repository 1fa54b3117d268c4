# MFA().
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

race <- function(work, x, group, type, faster) {
  compare(
    work, seconds(suppressMessages(MFA(x, group, type, graph = FALSE))),
    "FactoMineR", seconds(FactoMineR::MFA(x, group, type, graph = FALSE), 0), faster
  )
}

x <- data.frame(survey(1e5, 10), measurements(1e5, 20))
race(
  "MFA, 1e5 rows, four groups: 10 factors, 20 numbers", x, c(5, 5, 10, 10), c("n", "n", "s", "s"),
  100
)
x <- as.data.frame(measurements(100, 2e4))
race("MFA, `measurements(100, 2e4)` in four groups", x, rep(5000, 4), rep("s", 4), 1)
