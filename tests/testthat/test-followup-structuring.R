peers <- readRDS(test_path("fixtures", "structuring.rds"))
tea <- peers$data
fit <- MCA(tea, 3, quali.sup = 7:9, graph = FALSE)
term <- function(x, name, column = "variance") x$terms[[column]][x$terms$term == name]

test_that("one factor gives GDAtools' variances, deviations and homogeneity tests", {
  found <- structuring_factors(fit, "age_Q")
  expect_near(found$groups$variance, as.matrix(peers$variances[1:5, ]), 2e-6)
  expect_near(term(found, "between"), unlist(peers$variances["between", ]), 2e-6)
  expect_near(term(found, "within"), unlist(peers$variances["within", ]), 2e-6)
  expect_near(term(found, "between", "share"), unlist(peers$variances["eta2", ]), 2e-6)
  pairs <- function(x) as.matrix(x)[lower.tri(x)]
  expect_near(abs(found$pairs$deviation), sapply(peers$deviations, pairs), 5e-4)
  tests <- function(name) sapply(peers$homogeneity, function(x) pairs(x[[name]]))
  expect_near(abs(found$pairs$v.test), tests("test.stat"), 2e-5)
  expect_near(found$pairs$p.value, tests("p.values"), 2e-5)
  means <- tapply(fit$ind$coord[, 1], tea$age_Q, mean)
  expect_equal(found$pairs$deviation[1], (means[[1]] - means[[2]]) / sqrt(fit$eig[1, 1]))
})

test_that("two factors give the analysis of variance of lm(), also with an empty cell", {
  for (rows in list(TRUE, !(tea$sex == "M" & tea$age_Q == "+60"))) {
    data <- tea[rows, ]
    own <- MCA(data, 2, quali.sup = 7:9, graph = FALSE)
    found <- structuring_factors(own, c("sex", "age_Q"))
    y <- own$ind$coord[, 2]
    steps <- list(
      sex = c(y ~ 1, y ~ sex), `age_Q given sex` = c(y ~ sex, y ~ sex + age_Q),
      `sex given age_Q` = c(y ~ age_Q, y ~ sex + age_Q),
      interaction = c(y ~ sex + age_Q, y ~ sex * age_Q), between = c(y ~ 1, y ~ sex * age_Q)
    )
    for (name in names(steps)) {
      right <- do.call(stats::anova, lapply(steps[[name]], stats::lm, data))[2, ]
      expect_equal(term(found, name)[2], right$`Sum of Sq` / nrow(data), label = name)
      expect_equal(term(found, name, "p.value")[2], right$`Pr(>F)`, label = name)
    }
  }
})

test_that("frequencies are repeated rows, and the scale of sampling weights changes nothing", {
  weights <- rep(1:3, 100)
  analyse <- function(data, ...) {
    structuring_factors(MCA(data, 2, quali.sup = 7:9, graph = FALSE, ...), c("sex", "age_Q"))
  }
  expect_same_fields(
    analyse(tea, row.w = weights, weight.type = "frequency"), analyse(tea[rep(1:300, weights), ]),
    c("terms", "groups", "pairs")
  )
  sampled <- function(weights) analyse(tea, row.w = weights, weight.type = "sampling")
  expect_same_fields(sampled(weights * 1000), sampled(weights / 7), c("terms", "pairs"))
  expect_same_fields(sampled(rep(1000, 300)), analyse(tea), c("terms", "pairs"))
})

test_that("in a design of clusters the tests are near those of the survey package", {
  skip_if_not_installed("survey")
  withr::local_seed(1)
  school <- rep(1:60, each = 10)
  data <- data.frame(school, x = stats::rnorm(60)[school] + stats::rnorm(600, sd = 0.3))
  data$y <- data$x + stats::rnorm(600, sd = 0.3)
  data$kind <- c("a", "b", "c")[school %% 3 + 1]
  design <- survey::svydesign(~school, weights = rep(2, 600), data = data)
  own <- hushed(PCA(design, ncp = 1, quali.sup = "kind", graph = FALSE))
  found <- structuring_factors(own, "kind")
  model <- survey::svyglm(axis ~ kind, stats::update(design, axis = own$ind$coord[, 1]))
  expect_equal(-found$pairs$v.test[1:2], unname(coef(summary(model))[2:3, 3]), tolerance = 0.1)
  expect_near(term(found, "between", "p.value"), survey::regTermTest(model, ~kind)$p, 0.05)
})

test_that("every fit that has rows takes a factor, whose missing answers are a group", {
  for (case in every_method()) {
    added <- axis_covariates(case$fit)
    added$side[1:3] <- NA
    own <- hushed(supplement(case$fit, added))
    found <- structuring_factors(own, "side", 2)
    expect_identical(levels(found$groups$group), c("east", "west", "(missing)"))
    expect_equal(term(found, "between", "share"), unname(own$quali.sup$eta2["side", 1:2]))
  }
})

test_that("the plot joins the cells of each group of the first factor", {
  found <- structuring_factors(fit, c("sex", "age_Q"))
  steps <- Filter(function(layer) "xend" %in% names(layer), ggplot2::ggplot_build(plot(found))$data)
  joined <- function(axis, cells) found$groups$coord[found$groups$axis == axis][cells]
  expect_equal(sort(steps[[1]]$x), sort(joined(1, -c(5, 10))))
  expect_equal(sort(steps[[1]]$yend), sort(joined(2, -c(1, 6))))
})

test_that("what cannot be structured is refused", {
  expect_fails(structuring_factors(fit, "Tea"), "selection", "supplement")
  expect_fails(structuring_factors(fit, c("sex", "age_Q", "SPC")), "argument")
  counted <- MCA(burt(tea), quali.sup = 7:9, graph = FALSE)
  expect_fails(structuring_factors(counted, "sex"), "no_rows")
})

test_that("the main contributions are those of GDAtools' table", {
  found <- main_contributions(fit, 2)
  right <- peers$contributions
  expect_identical(found$category, right$Category)
  number <- function(column) suppressWarnings(as.numeric(right[[column]]))
  expect_equal(found$negative, number("Contribution (negative side)"), tolerance = 1e-6)
  expect_equal(found$positive, number("Contribution (positive side)"), tolerance = 1e-6)
  expect_near(found$deviation[c(1, 3)], number("Contribution of deviation")[c(1, 3)], 1e-4)
  ratios <- 100 * found$deviation / found$question
  expect_near(ratios[c(1, 3)], number("Proportion to variable")[c(1, 3)], 1e-4)
})

test_that("numbers and categories share one mean, and the sides of a table have one each", {
  mixed <- FAMD(iris, graph = FALSE)
  contrib <- c(mixed$quanti.var$contrib[, 2], mixed$quali.var$contrib[, 2])
  found <- main_contributions(mixed, 2)
  expect_setequal(
    pmax(found$negative, found$positive, na.rm = TRUE), unname(contrib[contrib > 100 / 7])
  )
  table <- CA(land_use, graph = FALSE)
  above <- function(x) rownames(x$contrib)[x$contrib[, 1] > 100 / nrow(x$contrib)]
  expect_setequal(main_contributions(table, 1)$category, c(above(table$row), above(table$col)))
})
