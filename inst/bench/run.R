# Runs every benchmark, each in a fresh process so that one's heap does not slow the next.
here <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
for (script in list.files(here, "^bench-.*\\.R$", full.names = TRUE)) {
  cat("\n", basename(script), "\n", sep = "")
  if (system2(file.path(R.home("bin"), "Rscript"), shQuote(script)) != 0) stop(script, " failed.")
}
