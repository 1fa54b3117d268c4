skip_on_cran()

peers <- survey_peers()
answers <- peers$answers
hair_eye <- unclass(margin.table(HairEyeColor, 1:2))
seeded <- function(..., seed = 1) withr::with_seed(seed, bootstrap_axes(...))

test_that("95% ellipses and intervals cover about 95%", {
  source(system.file("bench", "coverage.R", package = "correspond"), local = TRUE)
  withr::local_seed(1)
  people <- simulate_answers(5000, 6, 2)
  rates <- rbind(mca_coverage(people, 600, 150, 60), ca_coverage(occupationalStatus, 3000, 150, 60))
  expect_near(c(rates), rep(0.95, 4), 0.03)
})

test_that("the partial bootstrap spreads as that of GDAtools does", {
  result <- seeded(MCA(answers, graph = FALSE), 2000, "partial", permutations = 0)
  expect_near(result$var$se / as.matrix(peers$partial[rownames(result$var$se), ]), rep(1, 48), 0.08)
})

test_that("partial ellipses are not passed off as confidence regions", {
  result <- seeded(CA(hair_eye, graph = FALSE), 20, "partial", permutations = 0)
  expect_output(print(result), "take the axes as given")
  expect_match(plot(result)$labels$caption, "95% ellipses.*take the axes")
})

test_that("a partial bootstrap of a CA has the variance of a mean over the counts", {
  fit <- CA(hair_eye, graph = FALSE)
  result <- seeded(fit, 2000, "partial", permutations = 0)
  variance <- (profiles(hair_eye) %*% fit$svd$V[, 1:2]^2 - fit$row$coord[, 1:2]^2) / rowSums(
    hair_eye
  )
  expect_near(result$row$se / sqrt(variance), rep(1, 8), 0.06)
})

test_that("a replicate is the analysis of the resampled data", {
  weights <- rep(1:3, 50)
  gapped <- with_gaps(answers, 0.15)
  settings <- list(
    list(), list(method = "Burt"), list(excl = c(1, 7)), list(na.method = "Average")
  )
  for (setting in settings) {
    analyse <- function(w) {
      do.call(MCA, c(list(gapped, 3, quali.sup = 6, row.w = w, graph = FALSE), setting))
    }
    drawn <- withr::with_seed(1, row_sampler(analyse(weights), 2)$draw(1, FALSE))[[1]]
    refit <- suppressMessages(analyse(withr::with_seed(1, c(rmultinom(1, 300, weights)))))
    expect_near(drawn$values, refit$eig[1:3, 1], 1e-10)
    expect_near(drawn$coord, rbind(refit$var$coord, refit$quali.sup$coord)[, 1:2], 1e-9)
  }
  analyse <- function(x) CA(x, row.w = 4:1, excl = 3, graph = FALSE)
  drawn <- withr::with_seed(1, table_sampler(analyse(hair_eye), 2)$draw(1, FALSE))[[1]]
  refit <- analyse(replace(hair_eye, TRUE, withr::with_seed(1, rmultinom(1, 592, hair_eye))))
  expect_near(drawn$values, refit$eig[, 1], 1e-10)
  expect_near(drawn$coord, rbind(refit$row$coord, refit$col$coord)[, 1:2], 1e-9)
})

test_that("the core draws rows evenly, and permutes within the margins", {
  rows <- new_rows(5, list(factor(1:5), factor(c(1, 1, 2, 2, 2))))
  seeds <- as.double(1:4000)
  counts <- vapply(
    core_resampled_burts(rows, FALSE, seeds, runtime())$tables, diag, numeric(7)
  )[1:5, ]
  expect_near(rowMeans(counts), rep(1, 5), 0.05)
  expect_near(apply(counts, 1, var), rep(0.8, 5), 0.08)
  tables <- core_resampled_burts(rows, TRUE, seeds, runtime())$tables
  expect_equal(unique(lapply(tables, diag)), list(c(1, 1, 1, 1, 1, 2, 3)))
  expect_near(Reduce(`+`, tables)[1:5, 6] / 4000, rep(0.4, 5), 0.03)
})

test_that("a replicate that goes alone, to be interruptible, is the one a batch gives", {
  rows <- training_rows(MCA(simulate_answers(9000), graph = FALSE))
  for (permute in c(FALSE, TRUE)) {
    tables <- function(seeds) core_resampled_burts(rows, permute, seeds, runtime())$tables
    expect_identical(c(tables(1), tables(2)), tables(c(1, 2)))
  }
  expect_equal(batch_size(1e4, replicate_steps(1e4, 20, 100, 5)), 50)
  expect_equal(batch_size(1e4, replicate_steps(1e7, 20, 100, 5)), 1)
  expect_equal(batch_size(4e6, replicate_steps(1e3, 20, 2000, 5)), 1)
})

test_that("counts drawn in blocks keep their total and their shares", {
  counts <- withr::with_seed(1, draw_counts(1e5, rep(c(1, 9), c(1e6, 1e5))))
  expect_length(counts, 1.1e6)
  expect_equal(sum(counts), 1e5)
  expect_near(sum(counts[1:1e6]) / 1e5, 10 / 19, 0.005)
})

test_that("the result follows the seed, whatever the threads", {
  for (fit in list(MCA(simulate_answers(5000), graph = FALSE), CA(hair_eye, graph = FALSE))) {
    run <- function(threads, seed = 1) {
      withr::local_options(correspond.threads = threads)
      seeded(fit, 30, permutations = 19, seed = seed)
    }
    expect_identical(run(1), run(2))
    expect_false(identical(run(2)$replicates, run(2, seed = 2)$replicates))
  }
})

test_that("whole weights are repeated rows, and others are sampling weights", {
  spread <- function(...) {
    mean(seeded(MCA(..., graph = FALSE), 300, "partial", permutations = 0)$var$se)
  }
  expect_near(spread(answers, row.w = rep(4, 150)) / spread(answers[rep(1:150, 4), ]), 1, 0.04)
  expect_equal(spread(answers, row.w = rep(1000.5, 150)), spread(answers))
  noise <- function(...) seeded(MCA(..., graph = FALSE), 20, permutations = 19)$permuted
  expect_equal(noise(answers, row.w = rep(4, 150)), noise(answers[rep(1:150, each = 4), ]))
})

test_that("the permutation test finds the axes there are, and holds its level", {
  result <- seeded(MCA(simulate_answers(600, 10, 2), graph = FALSE), 20)
  expect_equal(result$significant, 2)
  expect_equal(
    unname(result$intervals[, "p.value"] <= 0.05), unname(result$intervals[, 1] > result$noise)
  )
  withr::local_seed(1)
  rejected <- replicate(300, {
    fit <- CA(matrix(rpois(12, 30), 3), graph = FALSE)
    choose_axes(fit, level = 0.8, permutations = 9)$ncp > 0
  })
  expect_near(mean(rejected), 0.2, 0.06)
})

test_that("rare categories, null axes and imputed answers give finite results", {
  finite <- function(result) {
    all(is.finite(unlist(result[c("intervals", "var", "row", "col", "quali.sup")])))
  }
  expect_true(finite(seeded(MCA(tiny_gap, ncp = Inf, graph = FALSE), 50, ncp = Inf)))
  apart <- hushed(CA(rbind(c(1, 0, 0), c(0, 2, 1), c(0, 2, 1)), graph = FALSE))
  expect_true(finite(seeded(apart, 50)))
  expect_true(finite(seeded(CA(rbind(c(1, 0, 3, 3), c(4, 1, 0, 1)), graph = FALSE), 50)))
  expect_true(finite(seeded(hushed(CA(diag(2), graph = FALSE)), 50)))
  expect_true(finite(seeded(CA(hair_eye[, 1:2], graph = FALSE), 50, "partial")))
  gapped <- peers$gapped
  fit <- MCA(gapped, quali.sup = 6, tab.disj = impute_mca(gapped[-6])$tab.disj, graph = FALSE)
  expect_warning(result <- seeded(fit, 50, permutations = 19), class = "correspond_warning_imputed")
  expect_true(finite(result))
  expect_equal(dim(result$quali.sup$covariance), c(5, 2, 2))
})

test_that("bootstrap_axes() says what is wrong", {
  fit <- MCA(answers, graph = FALSE)
  expect_fails(bootstrap_axes(JCA(expenditure, graph = FALSE), type = "partial"), "argument")
  expect_fails(bootstrap_axes(class_specific(fit, 1:50)), "argument")
  expect_fails(bootstrap_axes(MCA(burt(answers), graph = FALSE)), "no_rows")
  expect_fails(bootstrap_axes(fit, 5), "argument")
  expect_fails(bootstrap_axes(fit, level = 1), "argument")
  expect_fails(bootstrap_axes(CA(proportions(hair_eye), graph = FALSE)), "not_counts")
  expect_warning(
    seeded(CA(hair_eye / 3, graph = FALSE), 20), class = "correspond_warning_not_counts"
  )
  expect_warning(seeded(fit, 20, permutations = 5), class = "correspond_warning_few_permutations")
  huge <- CA(hair_eye * 1e8, graph = FALSE)
  expect_lt(max(seeded(huge, 20)$row$se), 1e-4)
})
