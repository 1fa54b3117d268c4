# Dense and wide tables, against scripts that call the best solvers and give only the axes.
# An optional argument is a pattern of the rows to run.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))
pattern <- commandArgs(trailingOnly = TRUE)

# `peers` are calls; the fastest sets the bar.
race <- function(work, x, ours, peers, faster) {
  if (length(pattern) > 0 && !grepl(pattern, work)) {
    return(invisible())
  }
  time <- function(call) eval(bquote(seconds(suppressMessages(.(call)), 0)), list(x = x))
  ours <- time(substitute(ours))
  theirs <- vapply(peers, time, 0)
  best <- which.min(theirs)
  compare(work, ours, paste0("`", peers[[best]][[1]], "`"), theirs[best], faster = faster)
}

truncated <- alist(pca_by_rspectra(x), pca_by_irlba(x))
race(
  "PCA, `measurements(5000, 5000)`", measurements(5000, 5000), PCA(x, graph = FALSE), truncated, 1
)
x <- measurements(2e4, 2000)
race("PCA, `measurements(2e4, 2000)`", x, PCA(x, graph = FALSE), truncated, 1)
if (length(pattern) == 0) {
  peak <- megabytes(fit <- PCA(x, graph = FALSE))
  compare(
    "its extra memory", peak, "the result", object.size(fit)[[1]] / 2^20, within = 1.5, unit = "MB"
  )
  rm(fit)
}
whole <- alist(pca_by_lapack(x))
race("PCA, `measurements(200, 2e4)`", measurements(200, 2e4), PCA(x, graph = FALSE), whole, 2)
race("PCA, `measurements(5000, 900)`", measurements(5000, 900), PCA(x, graph = FALSE), whole, 2)
race(
  "PCA, `measurements(2000, 1500)`, every axis", measurements(2000, 1500),
  PCA(x, ncp = Inf, graph = FALSE), alist(prcomp(x, scale. = TRUE)), 1
)
race(
  "CA, `abundances(4000, 4000)`", abundances(4000, 4000), CA(x, graph = FALSE),
  alist(dense_ca_by_hand(x)), 2
)
race(
  "`chisq_dist`, `abundances(1000, 700)`", abundances(1000, 700), chisq_dist(x),
  alist(distances_by_hand(x)), 1
)
x <- documents()
race("CA, `documents()`", x, CA(x, graph = FALSE), alist(ca_by_hand(x)), 2)
race("CA, `documents()`, 50 axes", x, CA(x, 50, graph = FALSE), alist(ca_by_hand(x, 50)), 2)
race(
  "MCA, `survey(1000, q = 5000)`", survey(1000, q = 5000), MCA(x, graph = FALSE),
  alist(mca_by_rspectra(x)), 2
)
for (case in list(c(2e4, 80, 1.5), c(4e4, 20, 6))) {
  race(
    sprintf("`ward`, %d axes of `survey(%g)`", case[2], case[1]),
    MCA(survey(case[1]), case[2], graph = FALSE)$ind$coord, ward(x), alist(all_pairs(x)), case[3]
  )
}
if (length(pattern) > 0) quit()

busy <- callr::r_bg(function() repeat NULL)
# The two take turns, since the machine's speed drifts.
times <- apply(MARGIN = 1, FUN = stats::median, replicate(9, vapply(c(2, 1), function(threads) {
  withr::with_options(list(correspond.threads = threads), seconds(CA(x, graph = FALSE), 0))
}, 0)))
invisible(busy$kill())
compare("CA, `documents()`, one core busy", times[1], "one thread", times[2], within = 1.1)

# The two kernels against what the machine can do.
core <- asNamespace("correspond")
x <- measurements(4000, 1500)
rows <- core$new_rows(nrow(x), numbers = core$matrix_columns(x))
ours <- seconds(core$core_cross_products(rows, colMeans(x), core$runtime()))
compare("Centred cross-products, 4,000 x 1,500", ours, "`crossprod`", seconds(crossprod(x)))
x <- abundances(5000, 5000) + 0
margins <- list(
  row_centre = rowSums(x), row_scale = 1 / sqrt(rowSums(x) * sum(x)),
  column_centre = colSums(x) / sum(x), column_scale = sqrt(sum(x) / colSums(x))
)
ours <- seconds(core$core_table_axes(x, margins, 1, core$solver_request(5), core$runtime()))
options(matprod = "blas")
compare(
  "Five axes of 5,000 x 5,000", ours, "one pass of `dgemv`", seconds(x %*% margins$row_scale),
  within = Inf
)
