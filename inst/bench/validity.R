# Whether the package's tests and intervals are what they say: by simulation, the share of true
# nulls that each test rejects at 5%, and the share of 95% intervals that hold the truth.
#
#   Rscript inst/bench/validity.R [runs] [pattern of checks] [pattern of schemes]
#
# No check sets `weight.type`, or any argument that bears on a test's level. The tests source this
# file and run the same checks fewer times.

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
  small = function(size) plain_sample(people_from(latent_columns(60, 9))),
  # A design effect of 1.9, from weights that have nothing to do with the answers.
  weights = function(size) {
    plain_sample(people_from(latent_columns(size, 9)), 1000 * stats::rgamma(size, 1.1))
  },
  # Population weights, rounded to whole numbers as public files give them.
  rounded = function(size) {
    weights <- round(1500 * stats::rlnorm(size, sdlog = 0.6))
    plain_sample(people_from(latent_columns(size, 9)), weights)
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
  },
  # The same with a stratum of one cluster, and raked on two answers.
  raked = function(size) {
    cluster <- rep(1:60, 10)
    design <- survey::svydesign(
      ids = cluster, strata = ifelse(cluster == 1, 4, cluster %% 4),
      weights = stats::rgamma(600, 3), variables = people_from(latent_columns(600, 9, cluster))
    )
    design <- survey::rake(design, list(~a, ~y), list(
      data.frame(a = 0:2, Freq = c(300, 300, 400)), data.frame(y = 0:1, Freq = c(400, 600))
    ))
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
  plane = function(s) {
    fit <- MCA(s$choose("a", "b", "c", "u"), 2, quanti.sup = 4, row.w = s$w, graph = FALSE)
    c("`test_plane()`" = test_plane(fit)$p.value)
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
  respondents = function(s) {
    fit <- CA(s$choose("other", "group"), row.w = s$w, graph = FALSE)
    c("`CA()` of respondents" = fit$chisq$p.value)
  },
  # A table has no people to weigh or cluster, but its own rows can have weights.
  table = function(s) {
    if (!s$scheme %in% c("unweighted", "small", "weights", "rounded")) {
      return(NULL)
    }
    counts <- table(s$choose("other", "group"))
    cells <- descfreq(counts, proba = 1)[[4]]
    weights <- switch(s$scheme, weights = c(0.5, 4, 1, 2), rounded = c(500, 4000, 1000, 2000))
    fit <- CA(counts, 1, row.w = weights, graph = FALSE)
    c(
      "`CA()` of a table" = fit$chisq$p.value,
      "Test of a CA's axes" = bootstrap_axes(fit, 20, permutations = 39)$intervals[1, "p.value"],
      "`descfreq()`" = if (is.null(s$w)) min(1, cells[rownames(cells) == "2", "p.value"])
    )
  },
  # Rows whose totals differ tenfold, as communes and documents do.
  table_rows = function(s) {
    if (s$scheme != "unweighted") {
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
  },
  # Each question has two to four common answers, and one to three that 1 or 2% give.
  rare_answers = function(s) {
    if (!is.data.frame(s$choose("a"))) {
      return(NULL)
    }
    size <- min(nrow(s$choose("a")), 150)
    question <- function() {
      rare <- stats::runif(sample(3, 1), 0.01, 0.02)
      common <- stats::rgamma(sample(2:4, 1), 3)
      shares <- c(rare, common / sum(common))
      factor(sample(length(shares), size, TRUE, shares))
    }
    answers <- data.frame(replicate(6, question(), FALSE), fix.empty.names = FALSE)
    names(answers) <- letters[1:6]
    tests <- catdes(answers, 1, proba = 1, row.w = s$w[seq_len(size)])$test.chi2
    list("Rare answers: chi-square" = tests[, "p.value"])
  },
  # Three predictors of eight levels, for two groups that are even or where one has a tenth.
  thin_tables = function(s) {
    if (!is.data.frame(s$choose("a"))) {
      return(NULL)
    }
    size <- min(2 * nrow(s$choose("a")), 300)
    answers <- lapply(c(a = 1, b = 1, c = 1), function(i) factor(sample(8, size, TRUE)))
    test <- function(share) {
      data <- data.frame(answers, y = stats::runif(size) < share)
      screen_interactions(y ~ ., data, row.w = s$w[seq_len(size)])$p.value
    }
    list("Thin tables: even groups" = test(0.5), "Thin tables: a rare group" = test(0.1))
  },
  # Species in 70 sites, with groups of sites that are shuffled.
  rare_rows = function(s) {
    if (s$scheme != "unweighted") {
      return(NULL)
    }
    sizes <- c(1, 2, 2, 3, 11, 24, 27)
    fit <- supplement(sites, data.frame(soil = factor(sample(rep(seq_along(sizes), sizes)))))
    p <- two_sided(fit$quali.sup$v.test)
    list(
      "Groups of 1 to 3 rows: axis 1" = p[1:4, 1], "Groups of 1 to 3 rows: axis 4" = p[1:4, 4],
      "Groups of 11 to 27 rows" = p[5:7, ]
    )
  }
)

# Counts that come in clumps, and one very rich site that makes the first axis.
sites <- withr::with_seed(1, {
  means <- outer(stats::rlnorm(70, sdlog = 0.6), stats::rlnorm(35, 0.5))
  counts <- matrix(stats::rnbinom(length(means), size = 0.5, mu = means), 70)
  counts[1, 1] <- 700
  suppressWarnings(suppressMessages(CA(counts, graph = FALSE)))
})

# ---- Intervals: each check gives whether the truth was held -------------------------------------

delayedAssign("population", withr::with_seed(1, {
  MCA(people_from(latent_columns(4e5, 9))[c("a", "b", "c")], 2, graph = FALSE)[c("eig", "var")]
}))

# Whether the point `truth` is inside an outline that a plot has drawn.
is_inside <- function(truth, outline) {
  all(diff(range(sign(
    diff(outline$x) * (truth[2] - outline$y[-1]) - diff(outline$y) * (truth[1] - outline$x[-1])
  ))) == 0)
}

# The same for each ellipse of a `plot`, in the order drawn, and a row of `truth`.
are_inside <- function(plot, truth) {
  rings <- Find(function(layer) inherits(layer$geom, "GeomPolygon"), plot$layers)$data
  rings <- split(rings, factor(rings$id, unique(rings$id)))
  vapply(seq_along(rings), function(i) is_inside(truth[i, ], rings[[i]]), NA)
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
    truth <- predict(fit, data.frame(u = 0, v = 0))$coord
    list("Ellipse of a mean" = are_inside(plotellipses(fit), truth[c(1, 1, 1), ]))
  },
  small_groups = function(s) {
    if (!s$scheme %in% c("unweighted", "weights", "rounded")) {
      return(NULL)
    }
    group <- factor(rep(1:20, rep(4:8, 4)))
    data <- data.frame(latent_columns(120, 2), group)
    fit <- PCA(data, quali.sup = 3, row.w = s$w[1:120], graph = FALSE)
    truth <- predict(fit, data.frame(X1 = 0, X2 = 0))$coord
    list("Ellipse of the mean of 4 to 8" = are_inside(plotellipses(fit), truth[rep(1, 20), ]))
  },
  # Under independence every point of the population is at the origin.
  ca_noise = function(s) {
    if (!is.data.frame(s$choose("a"))) {
      return(NULL)
    }
    size <- nrow(s$choose("a"))
    answers <- lapply(sample(4:8, 2, TRUE), function(count) factor(sample(count, size, TRUE)))
    fit <- CA(data.frame(a = answers[[1]], b = answers[[2]]), row.w = s$w, graph = FALSE)
    origin <- matrix(0, sum(vapply(answers, nlevels, 0)), 2)
    list("Ellipse of a CA's point: noise" = are_inside(plot(fit, ellipse = TRUE), origin))
  },
  ca_points = function(s) {
    if (s$scheme != "unweighted") {
      return(NULL)
    }
    points <- function(fit) rbind(fit$row$coord, fit$col$coord)
    whole <- datasets::occupationalStatus
    fit <- CA(matrix(stats::rmultinom(1, 1000, whole), 8), 2, graph = FALSE)
    truth <- points(CA(whole, 2, graph = FALSE))
    turn <- svd(crossprod(truth, points(fit) * c(fit$call$marge.row, fit$call$marge.col)))
    truth <- truth %*% tcrossprod(turn$u, turn$v)
    list("Ellipse of a CA's point: structure" = are_inside(plot(fit, ellipse = TRUE), truth))
  }
)

# ---- Running ------------------------------------------------------------------------------------

# The percentages of one check under one scheme. A run may give several values under one name.
validity_rates <- function(check, scheme, runs, size = 500) {
  run <- c(null_checks, coverage_checks)[[check]]
  old <- options(survey.lonely.psu = "adjust")
  on.exit(options(old))
  results <- lapply(seq_len(runs), function(i) {
    as.list(suppressWarnings(suppressMessages(run(c(schemes[[scheme]](size), scheme = scheme)))))
  })
  vapply(names(results[[1]]), function(name) {
    values <- unlist(lapply(results, `[[`, name))
    100 * mean(if (is.logical(values)) values else values <= 0.05)
  }, 0)
}

print_validity <- function(runs, checks, chosen) {
  checks <- grep(checks, names(c(null_checks, coverage_checks)), value = TRUE)
  chosen <- grep(chosen, names(schemes), value = TRUE)
  cat("| % of", runs, "runs |", paste(chosen, collapse = " | "), "|\n")
  cat("|---|", strrep("--:|", length(chosen)), "\n", sep = "")
  for (check in checks) {
    rates <- parallel::mclapply(chosen, mc.preschedule = FALSE, function(scheme) {
      set.seed(1)
      validity_rates(check, scheme, runs)
    })
    for (failure in Filter(is.character, rates)) stop(failure)
    for (name in unique(unlist(lapply(rates, names)))) {
      cells <- vapply(
        rates, function(x) if (name %in% names(x)) sprintf("%.1f", x[[name]]) else "", ""
      )
      cat("|", name, "|", paste(cells, collapse = " | "), "|\n")
    }
  }
}

if (sys.nframe() == 0) {
  options(correspond.threads = 1)
  arguments <- c(commandArgs(trailingOnly = TRUE), "", "", "")
  runs <- if (nzchar(arguments[1])) as.integer(arguments[1]) else 2000
  print_validity(runs, arguments[2], arguments[3])
}
