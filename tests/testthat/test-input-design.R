skip_if_not_installed("survey")
withr::local_options(rlib_message_verbosity = "quiet")
utils::data(list = c("api", "nhanes"), package = "survey", envir = environment())
health <- transform(
  na.omit(nhanes),
  HI_CHOL = factor(HI_CHOL), race = factor(race), RIAGENDR = factor(RIAGENDR)
)
questions <- c("HI_CHOL", "race", "agecat", "RIAGENDR")
clustered <- survey::svydesign(
  ~SDMVPSU, strata = ~SDMVSTRA, weights = ~WTMEC2YR, nest = TRUE, data = health
)
schools <- survey::svydesign(~dnum, weights = ~pw, fpc = ~fpc, data = apiclus1)
calibrated <- survey::postStratify(
  schools, ~stype, data.frame(stype = c("E", "H", "M"), Freq = c(4421, 755, 1018))
)
log_p <- function(design, a, b) {
  log(unname(suppressWarnings(survey::svychisq(reformulate(c(a, b)), design))$p.value))
}

test_that("chi-squares equal svychisq(), for every kind of design", {
  designs <- list(
    clustered, survey::as.svrepdesign(clustered), subset(clustered, RIAGENDR == "1"),
    survey::svydesign(~1, weights = ~WTMEC2YR, data = health)
  )
  for (design in designs) {
    ours <- catdes(design[, questions[1:3]], 1, 1)$test.chi2[questions[2:3], "p.value"]
    expect_equal(log(ours), vapply(questions[2:3], log_p, 0, design = design, a = "HI_CHOL"))
  }
  domain <- subset(calibrated, api00 > 550)
  ours <- catdes(domain[, c("awards", "stype")], 1, 1)$test.chi2[, "p.value"]
  expect_equal(log(ours), log_p(domain, "awards", "stype"))
})

test_that("weights alone give svychisq()'s test too, empty cells or not", {
  for (seed in 1:8) {
    data <- transform(simulate_answers(60, 2, 4, seed), w = withr::with_seed(seed, rgamma(60, 2)))
    expected <- tryCatch(
      log_p(survey::svydesign(~1, weights = ~w, data = data), "q1", "q2"),
      error = function(error) NULL
    )
    ours <- log(catdes(data, 1, 1, "w")$test.chi2[, "p.value"])
    if (is.null(expected)) expect_true(is.finite(ours)) else expect_equal(ours, expected)
  }
  missing <- transform(health, race = replace(race, 1:900, NA))
  design <- survey::svydesign(~1, weights = ~WTMEC2YR, data = missing)
  ours <- catdes(design[, questions[1:2]], 1, 1, na.method = "na.omit")$test.chi2[, "p.value"]
  expect_equal(log(ours), log_p(design, "HI_CHOL", "race"))
})

test_that("other tests agree with the survey package's own", {
  design <- update(clustered, noise = sin(seq_len(nrow(health))) + SDMVSTRA %% 3 / 10)
  ours <- condes(design[, c("noise", "RIAGENDR", "HI_CHOL")], 1, proba = 1)$quali[, "p.value"]
  theirs <- vapply(names(ours), function(name) {
    unname(survey::svyttest(reformulate(name, "noise"), design)$p.value)
  }, 0)
  expect_near(ours, theirs, 0.02)
})

test_that("a design gives the axes of its weights, and is kept for what follows", {
  fit <- MCA(clustered[, questions], 2, quali.sup = 1, graph = FALSE)
  weighted <- MCA(health[questions], 2, quali.sup = 1, row.w = health$WTMEC2YR, graph = FALSE)
  expect_same_fields(fit, weighted, c("eig", "ind", "svd"))
  expect_lt(abs(fit$quali.sup$v.test[1, 1]), abs(weighted$quali.sup$v.test[1, 1]))
  expect_output(print(fit), "Survey design on 16 df")
  path <- withr::local_tempfile()
  saveRDS(MCA(clustered[, questions[-1]], 2, graph = FALSE), path)
  added <- supplement(readRDS(path), clustered[, questions[1]])
  expect_equal(added$quali.sup$v.test, fit$quali.sup$v.test)
  expect_equal(added$tests$df2, c(16, 16))
  expect_equal(dimdesc(fit, 1, 1)[[1]]$quali["HI_CHOL", "p.value"], added$tests$p.value[1])
  clusters <- HCPC(fit, 3, proba = 1, graph = FALSE)
  design <- update(clustered, cluster = clusters$data.clust$clust)
  expect_equal(
    log(clusters$desc.var$test.chi2["HI_CHOL", "p.value"]), log_p(design, "HI_CHOL", "cluster")
  )
  expect_output(print(class_specific(fit, health$RIAGENDR == "1")), "Survey design")
})

test_that("bootstrap_axes() has the design's variances", {
  replicated <- survey::as.svrepdesign(clustered)
  fit <- MCA(replicated[, questions[1:3]], 2, graph = FALSE)
  result <- withr::with_seed(1, bootstrap_axes(fit, type = "partial", permutations = 19))
  expect_identical(nrow(result$replicates), ncol(weights(replicated)))
  scored <- update(replicated, score = fit$svd$U[, 1])
  expected <- survey::SE(survey::svyby(~score, ~agecat, scored, survey::svymean))
  expect_equal(unname(result$var$se[7:10, 1]), expected, tolerance = 0.01)
  fit <- MCA(clustered[, questions[1:3]], 2, graph = FALSE)
  drawn <- withr::with_seed(1, bootstrap_axes(fit, 400, "partial", permutations = 19))
  expect_near(drawn$var$se[7:10, 1] / expected, rep(1, 4), 0.15)
  expect_identical(drawn$significant > 0, TRUE)
})

test_that("a design's own columns are left out, and its clusters stay in one fold", {
  fit <- MCA(clustered, graph = FALSE)
  expect_setequal(input_notes(fit)$where, c("SDMVPSU", "SDMVSTRA", "WTMEC2YR"))
  expect_named(catdes(clustered[, c("race", "SDMVSTRA")], 1, 1)$quanti[[1]][, 1], NULL)
  expect_setequal(unique(DISQUAL(HI_CHOL ~ ., clustered)$points$variable), questions[-1])
  for (design in list(schools, survey::as.svrepdesign(schools))) {
    input <- read_groups(awards ~ stype + api00, design, NULL, 3, FALSE, "auto")
    folds <- split_rows(input, 5)$folds
    expect_true(all(rowSums(table(apiclus1$dnum, folds) > 0) == 1))
  }
  mixed <- schools[, c("stype", "awards", "api00", "meals")]
  expect_equal(FAMD(mixed, graph = FALSE)$eig, FAMD(mixed$variables, graph = FALSE)$eig)
  expect_s3_class(PCA(mixed, quali.sup = 1:2, graph = FALSE), "correspond_pca")
  expect_true(is.finite(screen_interactions(awards ~ stype + meals, mixed, breaks = 2)$p.value))
})

test_that("what cannot take a design says so", {
  expect_fails(MCA(clustered, row.w = health$WTMEC2YR), "weights", "its own")
  expect_fails(burt(clustered), "input_type", "strata")
  expect_fails(ward(schools), "input_type", "correspond-weights")
  expect_fails(impute_mca(clustered), "no_rows")
  lonely <- survey::svydesign(~1, strata = ~cds, weights = ~pw, data = apiclus1)
  expect_fails(catdes(lonely[, c("stype", "api00")], 1), "design", "lonely")
})

test_that("a fit keeps a design's variances, and none of its names or other columns", {
  designs <- local({
    size <- 120
    data <- cbind(
      simulate_answers(size, 3, 3, 1),
      person = paste0("SECRET", size:1), town = paste0("SECRET", rep(1:12, each = 10)),
      region = paste0("SECRET", rep(1:2, each = 60)), note = "SECRET", w = 2 + seq_len(size) %% 3,
      age = sin(seq_len(size)), towns = 40, people = 50
    )
    rownames(data) <- paste0("SECRET", seq_len(size))
    plain <- survey::svydesign(~town, strata = ~region, weights = ~w, data = data)
    staged <- survey::svydesign(~ town + person, fpc = ~ towns + people, data = data)
    regions <- data.frame(region = unique(data$region), Freq = c(150, 250))
    in_towns <- rep(list(c(`(Intercept)` = 50, age = 1)), 12)
    joint <- outer(1 / data$w, 1 / data$w) * 0.999
    diag(joint) <- 1 / data$w
    dimnames(joint) <- rep(list(data$person), 2)
    list(
      plain, staged, subset(plain, age > -0.5), survey::as.svrepdesign(plain),
      survey::svydesign(~person, weights = ~w, data = data),
      survey::svrepdesign(
        data = data, weights = ~w, repweights = ~ I(w + age) + I(w - age), type = "bootstrap"
      ),
      survey::postStratify(plain, ~region, regions),
      survey::rake(plain, list(~region), list(regions)),
      survey::calibrate(plain, ~age, c(400, 3)),
      survey::calibrate(plain, ~age, c(400, 3), sparse = TRUE),
      survey::calibrate(staged, ~age, in_towns, stage = 1),
      survey::svydesign(~person, fpc = ~ I(1 / w), data = data, pps = survey::ppsmat(joint))
    )
  })
  if (requireNamespace("srvyr", quietly = TRUE)) {
    designs <- c(designs, list(srvyr::group_by(srvyr::as_survey(designs[[1]]), region)))
  }
  for (design in designs) {
    kept <- kept_design(design, seq_len(nrow(design$variables)))
    expect_length(grepRaw("SECRET", serialize(kept, NULL), fixed = TRUE), 0)
    x <- cbind(design$variables$age^2, as.integer(design$variables$q1))
    variance <- function(design) c(vcov(survey::svytotal(x, design)))
    expect_equal(variance(kept$survey), variance(design))
    expect_equal(kept$df, max(1, survey::degf(design)))
  }
})
