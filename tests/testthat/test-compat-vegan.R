skip_if_not_installed("vegan")

methods <- every_method()
for (name in names(methods)) {
  test_that(paste("vegan's functions read a fit of", name), {
    withr::local_pdf(NULL)
    fit <- methods[[name]]$fit
    coord <- fit_rows(fit)$coord[, 1:2]
    added <- axis_covariates(fit)
    expect_equal(vegan::scores(fit, display = "sites"), coord)
    expect_named(vegan::scores(fit, 1:9), c("sites", "species"))
    fitted <- vegan::envfit(fit, added, permutations = 0)
    by_hand <- vegan::envfit(coord, added, permutations = 0, w = fit_weights(fit))
    expect_equal(fitted$vectors$r, by_hand$vectors$r)
    expect_equal(fitted$factors$centroids, by_hand$factors$centroids)
    vegan::ordiplot(fit)
    hulls <- vegan::ordihull(fit, added$side)
    expect_equal(max(hulls$east[, 1]), max(coord[, 1]))
    expect_lt(vegan::procrustes(fit, flip_axes(fit, 1), symmetric = TRUE)$ss, 1e-12)
  })
}

test_that("a CA and vegan's own give envfit() the same correlations", {
  data <- constrain_peers()$data
  fitted <- function(fit) vegan::envfit(fit, data$dune.env, permutations = 0)
  ours <- fitted(CA(data$dune, graph = FALSE))
  theirs <- fitted(vegan::cca(data$dune))
  expect_equal(ours$vectors$r, theirs$vectors$r)
  theirs <- vegan::envfit(vegan::cca(data$dune), data$dune.env, 0, scaling = "sites")
  expect_equal(ours$factors$r, theirs$factors$r)
})

test_that("scores() gives each kind of point of a constrained fit, and refuses the rest", {
  data <- constrain_peers()$data
  base <- CA(data$dune, graph = FALSE)
  fit <- constrain(base, ~ A1 + Use, data$dune.env)
  scores <- vegan::scores(fit, 1:3, c("lc", "bp", "cn", "sp"))
  expected <- lapply(unclass(fit)[c("fitted", "quanti.expl", "quali.expl", "col")], `[[`, "coord")
  names(expected) <- c("constraints", "biplot", "centroids", "species")
  expect_equal(scores, expected)
  expect_equal(c(table(vegan::scores(fit, tidy = TRUE)$score)), c(sites = 20, species = 30))
  expect_fails(vegan::scores(base, display = "lc"), "argument")
  expect_fails(vegan::scores(base, scaling = 2), "argument")
  expect_fails(vegan::scores(MCA(burt(dutch_farms), graph = FALSE), display = "sites"), "no_rows")
})

test_that("scores() reads fits that an earlier release stored", {
  stored <- lapply(readRDS(test_path("fixtures", "format-2.rds")), `[[`, "object")
  stored <- Filter(function(x) inherits(x, c("CA", "MCA")), stored)
  expect_gt(length(stored), 0)
  for (fit in Filter(function(fit) length(row_sets(upgrade(fit))) > 0, stored)) {
    expect_equal(vegan::scores(fit, display = "sites"), fit_rows(fit)$coord[, 1:2])
    expect_equal(stats::weights(fit), stats::weights(upgrade(fit)))
  }
})
