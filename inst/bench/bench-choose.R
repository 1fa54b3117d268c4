# The time that choose_axes() takes, beside that of the fit.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

answers <- survey(1e6)
fit <- MCA(answers, graph = FALSE)
compare(
  "choose_axes(), 1,000,000 rows", seconds(choose_axes(fit)),
  "the MCA", seconds(MCA(answers, graph = FALSE)),
  within = 5
)
