# Whether the package's tests and intervals are what they say: by simulation, the share of true
# nulls that each test rejects at 5%, and the share of 95% intervals that hold the truth.
#
#   Rscript inst/bench/validity.R [runs] [pattern of checks]
#
# The tests source this file and run the same checks fewer times.

library(correspond)

# ---- Samples ------------------------------------------------------------------------------------

# Independent normal columns. In clusters, each has an intraclass correlation of 0.1.
latent_columns <- function(size, count, cluster = NULL) {
  x <- matrix(stats::rnorm(size * count), size)
  if (is.null(cluster)) {
    return(x)
  }
  sqrt(0.9) * x + sqrt(0.1) * matrix(stats::rnorm(max(cluster) * count), ncol = count)[cluster, ]
}

# `a`, `b` and `c` agree, and make the axes. Every other pair of variables is independent.
people_from <- function(x) {
  classes <- function(x, shares) factor(findInterval(x, stats::qnorm(cumsum(shares))))
  item <- function(j) classes(sqrt(0.6) * x[, 1] + sqrt(0.4) * x[, j], c(0.3, 0.3))
  data.frame(
    a = item(2), b = item(3), c = item(4), group = classes(x[, 5], c(0.2, 0.3)),
    other = classes(x[, 6], c(0.15, 0.25, 0.3)), y = classes(x[, 7], 0.4), u = x[, 8], v = x[, 9]
  )
}

# Each scheme gives the `data` to analyse, with its weights `w`, and a function to `choose` columns.
schemes <- list(
  unweighted = function(size) plain_sample(people_from(latent_columns(size, 9))),
  # A design effect of 1.9, from weights that have nothing to do with the answers.
  weights = function(size) {
    plain_sample(people_from(latent_columns(size, 9)), 1000 * stats::rgamma(size, 1.1))
  },
  # People low on `a`, `group` or `u` are drawn more often, and weigh less.
  oversampled = function(size) {
    pool <- people_from(latent_columns(8 * size, 9))
    chance <- (1 + 2 * (pool$a == "0")) * (1 + 2 * (pool$group == "0")) * (1 + (pool$u < 0))
    drawn <- sample.int(nrow(pool), size, TRUE, chance)
    plain_sample(`rownames<-`(pool[drawn, ], NULL), 1000.1 / chance[drawn])
  },
  # Four strata of fifteen clusters of ten, with unequal weights.
  clusters = function(size) {
    cluster <- rep(1:60, 10)
    design <- survey::svydesign(
      ids = cluster, strata = cluster %% 4, weights = stats::rgamma(600, 3),
      variables = people_from(latent_columns(600, 9, cluster))
    )
    list(choose = function(...) design[, c(...)])
  }
)

plain_sample <- function(people, w = NULL) list(choose = function(...) people[c(...)], w = w)

# ---- Tests: each check gives named p-values of true nulls ---------------------------------------

two_sided <- function(v) 2 * stats::pnorm(-abs(v))

null_checks <- list(
  catdes = function(s) {
    x <- catdes(s$choose("group", "a", "u"), "group", proba = 1, row.w = s$w)
    c(
      "`catdes()`: chi-square" = x$test.chi2["a", "p.value"],
      "`catdes()`: category" = x$category[[1]]["a=0", "p.value"],
      "`catdes()`: eta squared" = x$quanti.var["u", "P-value"],
      "`catdes()`: mean" = x$quanti[[1]]["u", "p.value"]
    )
  },
  condes = function(s) {
    x <- condes(s$choose("u", "v", "group"), "u", s$w, proba = 1)
    c(
      "`condes()`: correlation" = x$quanti["v", "p.value"],
      "`condes()`: variable" = x$quali["group", "p.value"],
      "`condes()`: category" = x$category["group=0", "p.value"]
    )
  },
  axes = function(s) {
    fit <- MCA(s$choose("a", "b", "c", "group"), 2, quali.sup = 4, row.w = s$w, graph = FALSE)
    fit <- supplement(fit, s$choose("other", "u"))
    described <- dimdesc(fit, 1, proba = 1)[[1]]
    clusters <- HCPC(fit, 3, proba = 1, graph = FALSE)$desc.var
    tests <- fit$tests$p.value[fit$tests$axis == "Dim 1"]
    c(
      "Supplementary test value" = two_sided(fit$quali.sup$v.test[1, 1]),
      "`supplement()`: variable" = tests[1], "`supplement()`: correlation" = tests[2],
      "`dimdesc()`: variable" = described$quali["group", "p.value"],
      "`HCPC()`: chi-square" = clusters$test.chi2["group", "p.value"]
    )
  },
  interactions = function(s) {
    pairs <- screen_interactions(y ~ a + group, s$choose("y", "a", "group"), row.w = s$w)
    c("`screen_interactions()`" = pairs$p.value)
  },
  permutations = function(s) {
    fit <- MCA(s$choose("a", "group", "other"), 1, row.w = s$w, graph = FALSE)
    # Under a design the test draws on the replicates.
    result <- bootstrap_axes(fit, if (is.data.frame(s$choose("a"))) 20 else 150, permutations = 39)
    c("Test of an MCA's axes" = result$intervals[1, "p.value"])
  },
  imputed = function(s) {
    data <- s$choose("a", "group", "other", "y")
    if (!is.data.frame(data)) {
      return(NULL)
    }
    data[matrix(stats::runif(4 * nrow(data)) < 0.2, nrow(data))] <- NA
    filled <- impute_mca(data, 1, row.w = s$w, threshold = 1e-2)$tab.disj
    fit <- MCA(data, 1, row.w = s$w, tab.disj = filled, graph = FALSE)
    result <- bootstrap_axes(fit, 20, permutations = 39)
    c("The same, 20% imputed" = result$intervals[1, "p.value"])
  },
  # A table has no rows to weigh or cluster, but its own rows can have sampling weights.
  table = function(s) {
    if (!is.data.frame(s$choose("a")) || anyDuplicated(s$w)) {
      return(NULL)
    }
    counts <- table(s$choose("other", "group"))
    cells <- descfreq(counts, proba = 1)[[4]]
    weights <- if (!is.null(s$w)) c(0.5, 4, 1, 2)
    fit <- CA(counts, 1, row.w = weights, graph = FALSE, weight.type = "sampling")
    c(
      "`CA()`: chi-square" = fit$chisq$p.value,
      "Test of a CA's axes" = bootstrap_axes(fit, 20, permutations = 39)$intervals[1, "p.value"],
      "`descfreq()`" = if (is.null(s$w)) min(1, cells[rownames(cells) == "2", "p.value"])
    )
  },
  # Rows whose totals differ tenfold, as communes and documents do.
  table_rows = function(s) {
    if (!is.data.frame(s$choose("a")) || !is.null(s$w)) {
      return(NULL)
    }
    means <- 200 * stats::rlnorm(60, sdlog = 0.7) * matrix(stats::rgamma(360, 2), 60)
    table <- data.frame(
      matrix(stats::rpois(360, means), 60), utils::head(s$choose("group", "u"), 60)
    )
    fit <- CA(table, 2, quali.sup = 7, quanti.sup = 8, graph = FALSE, as.is = TRUE)
    described <- dimdesc(fit, 1, proba = 1)[[1]]
    clusters <- HCPC(fit, 3, proba = 1, graph = FALSE)$desc.var
    c(
      "A CA's rows: test value" = two_sided(fit$quali.sup$v.test[1, 1]),
      "A CA's rows: variable" = described$quali["group", "p.value"],
      "A CA's rows: correlation" = described$quanti["u", "p.value"],
      "A CA's rows: mean by cluster" = clusters$quanti.var["u", "P-value"]
    )
  }
)

# ---- Intervals: each check gives whether the truth was held -------------------------------------

population <- withr::with_seed(1, {
  MCA(people_from(latent_columns(4e5, 9))[c("a", "b", "c")], 2, graph = FALSE)[c("eig", "var")]
})

# Whether the point `truth` is inside an outline that a plot has drawn.
is_inside <- function(truth, outline) {
  all(diff(range(sign(
    diff(outline$x) * (truth[2] - outline$y[-1]) - diff(outline$y) * (truth[1] - outline$x[-1])
  ))) == 0)
}

coverage_checks <- list(
  bootstrap = function(s) {
    fit <- MCA(s$choose("a", "b", "c"), 2, row.w = s$w, graph = FALSE)
    result <- bootstrap_axes(fit, 100, permutations = 0)
    turn <- svd(crossprod(population$var$coord, fit$var$coord * fit$call$marge.col))
    truth <- population$var$coord %*% tcrossprod(turn$u, turn$v)
    gap <- (truth - fit$var$coord)[1, ]
    values <- population$eig[1:2, 1]
    held <- result$intervals[, "lower"] <= values & values <= result$intervals[, "upper"]
    limits <- tidy(result)[1, ]
    c(
      "First eigenvalue" = held[[1]], "Second, nearly tied" = held[[2]],
      "Coordinate" = limits$conf.low <= truth[1, 1] && truth[1, 1] <= limits$conf.high,
      "Total bootstrap ellipse" =
        sum(gap * solve(result$var$covariance[1, , ], gap)) <= stats::qchisq(0.95, 2)
    )
  },
  means = function(s) {
    fit <- PCA(s$choose("u", "v", "group"), quali.sup = 3, row.w = s$w, graph = FALSE)
    internal <- asNamespace("correspond")
    layer <- list(
      x = fit$ind$coord[, 1], y = fit$ind$coord[, 2], by = fit$call$X$group,
      size = nrow(fit$ind$coord), weights = internal$fit_weights(fit),
      weighting = internal$fit_weighting(fit)
    )
    outlines <- internal$layer_ellipses(layer, list(type = "confidence", level = 0.95))
    truth <- predict(fit, data.frame(u = 0, v = 0))$coord
    c("Confidence ellipse of a mean" = is_inside(truth, outlines[outlines$id == "1", ]))
  }
)

# ---- Running ------------------------------------------------------------------------------------

# The percentages of one check under one scheme.
validity_rates <- function(check, scheme, runs, size = 500) {
  run <- c(null_checks, coverage_checks)[[check]]
  results <- do.call(cbind, lapply(seq_len(runs), function(i) {
    suppressWarnings(suppressMessages(run(schemes[[scheme]](size))))
  }))
  if (!is.null(results)) 100 * rowMeans(if (is.logical(results)) results else results <= 0.05)
}

print_validity <- function(runs, pattern) {
  checks <- grep(pattern, names(c(null_checks, coverage_checks)), value = TRUE)
  cat(
    "| % of", runs, "runs |", paste(names(schemes), collapse = " | "), "|\n|---|--:|--:|--:|--:|\n"
  )
  for (check in checks) {
    rates <- parallel::mclapply(names(schemes), mc.preschedule = FALSE, function(scheme) {
      set.seed(1)
      validity_rates(check, scheme, runs)
    })
    for (failure in Filter(is.character, rates)) stop(failure)
    for (name in names(rates[[1]])) {
      cells <- vapply(
        rates, function(x) if (name %in% names(x)) sprintf("%.1f", x[[name]]) else "", ""
      )
      cat("|", name, "|", paste(cells, collapse = " | "), "|\n")
    }
  }
}

if (sys.nframe() == 0) {
  options(correspond.threads = 1)
  arguments <- commandArgs(trailingOnly = TRUE)
  print_validity(as.integer(c(arguments, 2000)[1]), c(arguments[-1], "")[1])
}
