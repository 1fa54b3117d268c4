# PCA, CA, MCA and FAMD over rows, columns and axes, in search of cliffs.
#
#   Rscript inst/bench/sweep.R [most cells] [most cells for FactoMineR]
#
# A factor counts as its five columns. Half of a FAMD's columns are numbers, or more where there
# would be over 5,000 categories.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))
limits <- as.numeric(commandArgs(trailingOnly = TRUE))
limits <- replace(c(2e8, 1e6), seq_along(limits), limits)

inputs <- list(
  PCA = measurements, CA = abundances, MCA = function(n, p) survey(n, p / 5),
  FAMD = function(n, p) {
    questions <- min(p / 10, 1000)
    cbind(survey(n, questions), measurements(n, p - 5 * questions))
  }
)

time_fit <- function(package, method, x, ncp) {
  analyse <- function() {
    suppressWarnings(
      suppressMessages(getExportedValue(package, method)(x, ncp = ncp, graph = FALSE))
    )
  }
  first <- system.time(analyse())[["elapsed"]]
  if (first > 0.5) first else seconds(analyse(), 0)
}

shapes <- expand.grid(rows = 10^(2:6), columns = 10^(1:5))
shapes <- shapes[shapes$rows * shapes$columns <= limits[1], ]
times <- do.call(rbind, lapply(names(inputs), function(method) {
  do.call(rbind, Map(function(rows, columns) {
    x <- inputs[[method]](rows, columns)
    axes <- c(5, if (min(rows, columns) >= 100) 50)
    time_each <- function(package) {
      vapply(axes, time_fit, 0, package = package, method = method, x = x)
    }
    line <- data.frame(
      method, rows, columns, ncp = axes, ours = time_each("correspond"), theirs = NA
    )
    too_slow <- method == "FAMD" && columns >= 1e4 # FactoMineR then takes many minutes.
    if (rows * columns <= limits[2] && !too_slow) line$theirs <- time_each("FactoMineR")
    message(paste(do.call(paste, format(line, digits = 3)), collapse = "\n"))
    line
  }, shapes$rows, shapes$columns))
}))

# The cells that must be read, times the side of the table where the whole spectrum is due.
times$work <- with(
  times,
  rows * columns * pmax(ncp, ifelse(pmin(rows, columns) <= 1000, pmin(rows, columns) / 20, 0), 5)
)
key <- function(x, by = c(1, 1, 1)) {
  paste(x$method, x$rows * by[1], x$columns * by[2], x$ncp * by[3])
}
steps <- do.call(rbind, lapply(list(c(10, 1, 1), c(1, 10, 1), c(1, 1, 10)), function(by) {
  larger <- times[match(key(times, by), key(times)), ]
  data.frame(
    from = key(times), to = key(larger), time = larger$ours / times$ours,
    work = pmax(10, larger$work / times$work)
  )[!is.na(larger$ours), ]
}))
cat("\nSteps of ten that cost the most for their work\n")
print(utils::head(steps[order(-steps$time / steps$work), ], 12), digits = 3, row.names = FALSE)
cat(
  sum(steps$time > 12), "of", nrow(steps), "steps cost over 12x;",
  sum(steps$time > 1.2 * steps$work), "over 1.2x their work\n"
)
cat("\nThe least leads over FactoMineR", format(utils::packageVersion("FactoMineR")), "\n")
print(utils::head(times[order(times$theirs / times$ours), 1:6], 8), digits = 3, row.names = FALSE)
