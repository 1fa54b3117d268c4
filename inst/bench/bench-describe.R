# catdes(), condes(), dimdesc() and descfreq() against FactoMineR, on simulated data.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

answers <- survey(1e6)
# FactoMineR 2.18 would also build a table for the viewer.
plain <- list(html.table = FALSE)["html.table" %in% names(formals(FactoMineR::catdes))]
compare(
  "`catdes`, `survey(1e6)`", seconds(catdes(answers, 1)),
  "FactoMineR", seconds(do.call(FactoMineR::catdes, c(list(quote(answers), 1), plain))),
  faster = 100
)

answers <- survey(2e4)
answers$score <- as.integer(answers$q1) + rnorm(nrow(answers))
compare(
  "`condes`, `survey(2e4)`", seconds(condes(answers, 21), 0.5),
  "FactoMineR", seconds(FactoMineR::condes(answers, 21))
)

fit <- MCA(survey(1e4), graph = FALSE)
compare(
  "`dimdesc`, MCA of `survey(1e4)`", seconds(dimdesc(fit), 0.5),
  "FactoMineR", seconds(FactoMineR::dimdesc(fit))
)

counts <- as.matrix(documents(50, 1000, 2000))
compare(
  "`descfreq`, 50 texts by 1,000 words", seconds(descfreq(counts), 0.5),
  "FactoMineR", seconds(FactoMineR::descfreq(counts))
)
