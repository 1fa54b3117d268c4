# That the spatial, ordered and censored methods grow in proportion to the rows.
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "harness.R"))

# Simulated answers on a grid, whose rows are sorted by their first axis to give it a trend.
places <- function(size) {
  x <- survey(size)
  x <- x[order(MCA(x, 1, graph = FALSE)$ind$coord + stats::rnorm(size)), ]
  cell <- matrix(seq_len(size), 250)
  pairs <- rbind(
    cbind(c(cell[-250, ]), c(cell[-1, ])), cbind(c(cell[, -ncol(cell)]), c(cell[, -1]))
  )
  rownames(x) <- NULL
  list(x = x, fit = MCA(x, graph = FALSE), pairs = pairs)
}

censored <- function(size) {
  wedding <- stats::rgamma(size, 4, 1.2)
  events <- data.frame(
    id = rep(seq_len(size), each = 3),
    start = c(rbind(0, wedding, wedding + stats::rexp(size, 0.2))),
    state = factor(c("single", "married", "divorced")),
    exit = rep(pmin(stats::runif(size, 0.1, 25), 10), each = 3)
  )
  events[events$start < events$exit, ]
}

timings <- function(size) {
  set.seed(1)
  map <- places(size)
  x <- map$x
  x$bad <- as.integer(x$q1) > 2
  x$q1 <- NULL
  x[c("q2", "q3", "q4")] <- lapply(x[c("q2", "q3", "q4")], as.ordered)
  scale <- lapply(map$x, function(x) levels(x)[-1])
  events <- censored(size)
  qha <- function(...) QHA(events, until = "exit", unobserved = "ignore", graph = FALSE, ...)
  histories <- qha()
  indicators <- tab.disjonctif(map$x[1:5])
  time <- function(code) eval.parent(substitute(seconds(code, budget = 0)))
  c(
    "`spatial_axes`" = time(spatial_axes(map$fit, map$pairs, permutations = 0)),
    "`spatial_axes`, 19 permutations" = time(spatial_axes(map$fit, map$pairs, permutations = 19)),
    "`HCPC`, neighbours" = time(HCPC(map$fit, neighbours = map$pairs, graph = FALSE)),
    "`DISQUAL`, merged, stepwise, monotone, 10 folds" = time(DISQUAL(
      bad ~ . - q3 - q4 + q3:q4, x,
      merge = TRUE, stepwise = TRUE, monotone = TRUE, folds = 10
    )),
    "`PRINCALS`, partial order" = time(PRINCALS(map$x, order = scale, graph = FALSE)),
    "`MORALS`, first axes" = time(MORALS(q1 ~ ., map$x, ncp = 5, select = "first")),
    "`QHA`, unobserved time ignored" = time(qha()),
    "`QHA`, own basis" = time(qha(basis = function(t) cbind(t, sin(t / 3)))),
    "`transitions`" = time(transitions(histories, 2, 8)),
    "`associations`" = time(associations(map$x)),
    "`as_factors`, 5 variables" = time(as_factors(indicators))
  )
}

small <- suppressWarnings(suppressMessages(timings(1e5)))
large <- suppressWarnings(suppressMessages(timings(1e6)))
for (work in names(small)) {
  compare(paste0(work, ", 1e6 rows"), large[[work]], "1e5 rows", small[[work]], within = Inf)
}
