skip_on_cran()

unrelated_answers <- function(n, questions = 6, levels = 3) {
  columns <- replicate(questions, factor(sample(levels, n, TRUE)), simplify = FALSE)
  as.data.frame(columns, col.names = paste0("q", seq_len(questions)))
}

# Each class has a favourite answer to every question, which its members give 70% of the time.
planted_classes <- function(n, count) {
  favourites <- matrix(sample(4, 12 * count, TRUE), count)[sample(count, n, TRUE), ]
  stray <- stats::runif(12 * n) < 0.4
  favourites[stray] <- sample(4, sum(stray), TRUE)
  as.data.frame(lapply(as.data.frame(favourites), factor))
}

one_scale <- function(n) {
  trait <- stats::rnorm(n)
  answer <- function(j) cut(trait + stats::rnorm(n, sd = 0.7), c(-Inf, -1, -0.3, 0.3, 1, Inf))
  as.data.frame(lapply(1:8, answer), col.names = paste0("q", 1:8))
}

hair_by_eye <- margin.table(HairEyeColor, 1:2)

test_that("noise gives an axis as often as the level says", {
  withr::local_seed(1)
  makers <- list(
    shuffles = function() MCA(unrelated_answers(60), row.w = rlnorm(60), graph = FALSE),
    margins = function() MCA(burt(unrelated_answers(400)), graph = FALSE),
    numbers = function() PCA(matrix(rexp(300), 50), graph = FALSE)
  )
  for (name in names(makers)) {
    found <- suppressMessages(replicate(60, {
      choose_axes(makers[[name]](), level = 0.75, permutations = 7)$ncp > 0
    }))
    # Three standard errors.
    expect_lt(abs(mean(found) - 0.25), 0.17, label = name)
  }
})

test_that("planted classes give one axis fewer, also beyond those that the fit kept", {
  withr::local_seed(3)
  for (count in c(2, 4, 6)) {
    answers <- planted_classes(800, count)
    choice <- choose_axes(MCA(answers, graph = FALSE))
    expect_equal(choice$ncp, count - 1)
    expect_equal(choice$readable, seq_len(count - 1))
  }
  expect_gte(choose_axes(MCA(answers, ncp = 2, graph = FALSE))$ncp, 4)
})

test_that("the chance level is that of the chi-square, and of a correlation", {
  counts <- rbind(c(300, 200), c(280, 220))
  choice <- choose_axes(CA(counts, graph = FALSE), permutations = 999)
  expect_near(choice$axes$p.value, stats::chisq.test(counts, correct = FALSE)$p.value, 0.05)
  withr::local_seed(1)
  many <- choose_axes(PCA(matrix(rnorm(2e5), ncol = 2), graph = FALSE), permutations = 1999)
  expect_near((many$axes$chance[1] - 1) * sqrt(1e5), stats::qnorm(0.975), 0.15)
})

test_that("margins give the chance level that shuffled rows give", {
  answers <- simulate_answers(500, 8)
  bars <- function(X) choose_axes(MCA(X, graph = FALSE))$axes$chance[1:3]
  expect_equal(bars(burt(answers)) - 1 / 8, bars(answers) - 1 / 8, tolerance = 0.08)
  cells <- as.data.frame(Titanic)
  people <- cells[rep(seq_len(32), cells$Freq), 1:4]
  expect_equal(bars(Titanic), bars(people))
})

test_that("numbers without rows have the variances that their rows have", {
  fit <- PCA(USArrests, scale.unit = FALSE, ncp = 1, col.w = 1:4, graph = FALSE)
  expect_equal(unname(number_deviations(fit, NULL)), unname(sapply(USArrests, sd)) * sqrt(49 / 50))
})

test_that("clusters of a design are not taken for structure", {
  skip_if_not_installed("survey")
  withr::local_seed(1)
  answers <- unrelated_answers(40)[rep(1:40, 10), ]
  design <- survey::svydesign(~cluster, weights = ~1, data = cbind(answers, cluster = 1:40))
  expect_gt(choose_axes(MCA(answers, graph = FALSE))$ncp, 0)
  expect_equal(choose_axes(suppressMessages(MCA(design[, 1:6], graph = FALSE)))$ncp, 0)
})

test_that("every method gets an answer whose table agrees with it", {
  for (case in every_method()) {
    choice <- choose_axes(case$fit, permutations = 19)
    is_residual <- inherits(case$fit, "constrain") && !is_explained(case$fit)
    if (is_rotated(case$fit) || is_residual) {
      expect_true(is.na(choice$ncp))
      next
    }
    axes <- tidy(choice)
    passed <- axes$axis <= choice$ncp
    expect_equal(axes$p.value <= 0.05, passed)
    expect_equal(axes$verdict != "chance", passed)
    expect_true(all(abs(axes$eigenvalue[passed]) > abs(axes$chance[passed])))
    expect_false(is.unsorted(axes$p.value))
    if (!inherits(case$fit, "JCA")) expect_equal(axes$eigenvalue, unname(case$fit$eig[, 1]))
    expect_equal(glance(choice)$ncp, choice$ncp)
  }
})

test_that("a joint analysis has the test of its MCA, and Burt's eigenvalues are squared", {
  answers <- simulate_answers(200, 6)
  axes <- function(fit) tidy(choose_axes(fit, permutations = 19))
  plain <- axes(MCA(answers, 2, graph = FALSE))
  expect_equal(axes(JCA(answers, graph = FALSE))[1:5], plain[1:5])
  expect_equal(axes(JCA(burt(answers), graph = FALSE))$eigenvalue, plain$eigenvalue)
  expect_equal(axes(MCA(answers, 2, method = "Burt", graph = FALSE))$chance, plain$chance^2)
  rates <- adjusted_inertia(MCA(answers, graph = FALSE))$benzecri
  expect_equal(plain$adjusted[seq_along(rates)], rates)
})

test_that("the answer repeats, leaves R's numbers alone, and ignores the order of the data", {
  withr::local_seed(1)
  before <- .Random.seed
  choice <- choose_axes(FAMD(iris, graph = FALSE), permutations = 19)
  expect_identical(.Random.seed, before)
  turned <- transform(iris[150:1, 5:1], Species = factor(Species, rev(levels(Species))))
  expect_equal(choose_axes(FAMD(turned, graph = FALSE), permutations = 19), choice)
  for (unit in c("count", "row")) {
    choose <- function(counts) choose_axes(CA(counts, graph = FALSE), unit, permutations = 19)
    expect_equal(choose(round(land_use)[22:1, 9:1]), choose(round(land_use)))
  }
})

test_that("a faint axis of a large sample is real but tiny", {
  withr::local_seed(1)
  x <- matrix(rnorm(3e5), ncol = 6)
  x[, 1:3] <- x[, 1:3] + rnorm(5e4)
  x[, 4:5] <- x[, 4:5] + rnorm(5e4, sd = 0.25)
  choice <- choose_axes(PCA(x, graph = FALSE))
  expect_equal(choice$axes$verdict[1:3], c("real", "tiny", "chance"))
  expect_equal(choice$readable, 1)
  expect_output(print(choice), "Axis 2 is real but tiny")
  dominated <- choose_axes(PCA(USArrests, scale.unit = FALSE, graph = FALSE))
  expect_equal(dominated$readable, 1)
})

test_that("one scale makes a horseshoe, and three clusters do not", {
  withr::local_seed(1)
  answers <- one_scale(600)
  for (X in list(answers, burt(answers))) {
    choice <- choose_axes(MCA(X, graph = FALSE), permutations = 19)
    expect_equal(choice$axes$horseshoe[1:2], c(NA, 1))
    expect_equal(choice$readable, 1)
  }
  expect_output(print(choice), "only (a horseshoe|horseshoes) of axis 1")
  places <- seq(0, 10, length.out = 30)
  species <- matrix(rpois(900, 20 * exp(-outer(places, places, "-")^2 / 4)), 30)
  expect_equal(choose_axes(CA(species, graph = FALSE))$axes$horseshoe[1:3], c(NA, 1, 1))
  clusters <- cbind(c(-6, 0, 6), c(0, 4, 0))[rep(1:3, 50), c(1, 1, 1, 2, 2)] + rnorm(750)
  expect_equal(choose_axes(PCA(clusters, graph = FALSE))$readable, 1:2)
})

test_that("counts in clumps get both answers, and the cautious one is ncp", {
  withr::local_seed(1)
  clumps <- matrix(rnbinom(800, mu = 5 * rlnorm(40, sdlog = 0.5), size = 0.5), 40)
  fit <- CA(clumps, graph = FALSE)
  choice <- choose_axes(fit)
  expect_equal(choice[c("ncp", "unit")], list(ncp = 0, unit = "row"))
  expect_gt(choice$by_unit[["count"]], 10)
  expect_equal(choose_axes(fit, "count")$ncp, choice$by_unit[["count"]])
  expect_output(print(choice), "in clumps.*no axis.*independent.*cannot tell")
  expect_equal(choose_axes(CA(hair_by_eye, graph = FALSE))$by_unit, c(count = 2))
  even <- matrix(rpois(800, 5 + outer(rep(c(-1, 1), 20), rep(c(-1, 1), 10))), 40)
  choice <- choose_axes(CA(even, graph = FALSE))
  expect_equal(choice[c("ncp", "unit")], list(ncp = 1, unit = "count"))
})

test_that("a large sparse table is tested without being made dense", {
  withr::local_seed(1)
  text <- sample(300, 6000, TRUE)
  word <- sample(200, 6000, TRUE) + 200 * ((text > 150) == (runif(6000) < 0.9))
  fit <- CA(Matrix::sparseMatrix(text, word, x = 1), graph = FALSE)
  for (unit in c("count", "row")) expect_equal(choose_axes(fit, unit, 0.9, 9)$ncp, 1)
})

test_that("shares are not tested as counts, and a long test waits to be asked for", {
  choice <- choose_axes(CA(100 * proportions(hair_by_eye, 1), graph = FALSE))
  expect_identical(choice$ncp, NA_integer_)
  expect_output(print(choice), "not whole counts")
  expect_s3_class(ggplot2::ggplot_build(plot(choice))$plot, "ggplot")
  expect_equal(choose_axes(CA(land_use, graph = FALSE))$unit, "row")
  expect_identical(axis_choice(PCA(mtcars, graph = FALSE), patience = 0)$ncp, NA_integer_)
})

test_that("summary(), the scree plot, the report and the bootstrap give one answer", {
  fit <- PCA(mtcars, graph = FALSE)
  choice <- choose_axes(fit)
  verdict <- "The first 2 axes beat chance"
  expect_output(summary(fit), verdict)
  opening <- finding_blocks(fit, report_plan(fit, list()))
  expect_match(vapply(opening, `[[`, "", "text"), verdict, all = FALSE)
  expect_equal(unname(bootstrap_axes(fit, 20)$intervals[, "p.value"]), choice$axes$p.value[1:5])
  scree <- plot(fit, choix = "scree")
  expect_match(scree$labels$caption, verdict)
  expect_equal(ggplot2::layer_data(scree, 1)$ymax, 100 * choice$axes$chance / 11)
  expect_equal(ggplot2::layer_data(plot(choice), 1)$ymax, choice$axes$chance)
})

test_that("choose_axes() says what is wrong", {
  fit <- PCA(USArrests, graph = FALSE)
  expect_fails(choose_axes(USArrests), "argument")
  expect_fails(choose_axes(fit, unit = "count"), "argument")
  expect_fails(choose_axes(fit, level = 95), "argument")
  expect_fails(choose_axes(fit, permutations = 0), "argument")
})

test_that("fits that earlier releases stored are tested", {
  for (version in 1:2) {
    stored <- readRDS(test_path("fixtures", paste0("format-", version, ".rds")))
    for (name in c("CA", "counted_MCA", "PCA", "FAMD", "JCA", "PRINCALS", "spline_QHA")) {
      expect_gte(choose_axes(stored[[name]]$object, permutations = 19)$ncp, 0)
    }
  }
})

test_that("a CA's weights count as its own test counts them", {
  bar <- function(...) {
    fit <- suppressMessages(CA(..., graph = FALSE))
    choose_axes(fit, permutations = 399)$axes$chance[1]
  }
  counts <- unclass(hair_by_eye)
  expect_equal(bar(counts, row.w = rep(3, 4), weight.type = "frequency"), bar(3 * counts))
  expect_equal(bar(counts, row.w = rep(300.5, 4), weight.type = "sampling"), bar(counts))
  withr::local_seed(1)
  people <- unrelated_answers(2000, 2)
  weights <- rep(c(1.5, 30), c(1800, 200))
  effective <- sum(weights)^2 / sum(weights^2)
  expect_equal(bar(people, row.w = weights) / bar(people), 2000 / effective, tolerance = 0.2)
})
