skip_on_cran()

withr::local_options(rlib_message_verbosity = "quiet")

simulate_wave <- function(seed, size = 60) {
  withr::local_seed(seed)
  wave <- simulate_answers(size, 3, seed = seed)
  wave$x <- stats::rnorm(size) + as.integer(wave$q1)
  wave$y <- stats::rexp(size)
  wave$group <- factor(wave$x + stats::rnorm(size) > 2, labels = c("low", "high"))
  wave
}

# Each function takes a wave, and gives a fit and the data that it analysed.
augmented_fits <- local({
  answers <- function(wave) as.data.frame(wave)[c("q1", "q2", "q3")]
  mixed <- function(wave) as.data.frame(wave)[c("q1", "q2", "x", "y")]
  mca <- function(wave) MCA(answers(wave), graph = FALSE)
  list(
    MCA = mca, JCA = function(wave) JCA(answers(wave), 1, graph = FALSE),
    PCA = function(wave) PCA(mixed(wave)[3:4], ind.sup = 2, graph = FALSE),
    CA = function(wave) CA(abs(mixed(wave)[3:4]), graph = FALSE),
    FAMD = function(wave) FAMD(mixed(wave), graph = FALSE),
    MFA = function(wave) MFA(mixed(wave), c(2, 2), c("n", "s"), graph = FALSE),
    PRINCALS = function(wave) PRINCALS(mixed(wave), graph = FALSE),
    class_specific = function(wave) class_specific(mca(wave), 1:30),
    spatial_axes = function(wave) spatial_axes(mca(wave), cbind(1:59, 2:60), permutations = 0),
    HCPC = function(wave) HCPC(mca(wave), 3, graph = FALSE),
    MORALS = function(wave) MORALS(x ~ q1 + log(y), wave),
    DISQUAL = function(wave) DISQUAL(group ~ q1 + q2 + x, wave, breaks = 3)
  )
})

test_that("augment() never takes other rows for the fit's, however many and whatever their names", {
  waves <- lapply(1:2, function(seed) transform(simulate_wave(seed), x = abs(x)))
  for (names in list(NULL, paste0("person", 1:60))) {
    first <- `rownames<-`(waves[[1]], names)
    second <- `rownames<-`(waves[[2]], names)
    for (method in augmented_fits) {
      fit <- method(first)
      expect_identical(augment(fit, first)[names(first)], first)
      expect_error(augment(fit, second), "newdata", class = "correspond_error_row_mismatch")
      expect_error(augment(fit, second[1:9, ]), "newdata", class = "correspond_error_row_mismatch")
    }
  }
})

test_that("one changed value is enough, and so is one analysed column", {
  wave <- simulate_wave(1)
  fit <- augmented_fits$FAMD(wave)
  expect_equal(augment(fit, wave["q2"])$.dim1, unname(fit$ind$coord[, 1]))
  expect_fails(augment(fit, simulate_wave(2)["q2"]), "row_mismatch")
  expect_error(augment(fit, replace(wave, cbind(7, 4), NA)), "differ in 1 row")
  expect_fails(augment(fit, wave["group"]), "row_mismatch")
  expect_fails(augment(PCA(scale(USArrests), graph = FALSE), USArrests), "row_mismatch")
  # The same design with another response has the same fitted values, but other residuals.
  expect_fails(augment(MORALS(x ~ q1, wave), transform(wave, x = rev(x))), "row_mismatch")

  states <- PCA(USArrests, graph = FALSE)
  regions <- data.frame(region = state.region, row.names = state.name)[50:1, , drop = FALSE]
  expect_equal(augment(states, regions)$.dim1, unname(states$ind$coord[50:1, 1]))
})

test_that("other histories with the same ids are refused", {
  fit <- QHA(simulate_spells(25), breaks = 3, graph = FALSE)
  other <- transform(simulate_spells(25), id = 26 - id)
  expect_error(augment(fit, other), "newdata", class = "correspond_error_row_mismatch")
})

test_that("clustered columns are matched by name", {
  columns <- HCPC(CA(land_use, graph = FALSE), 3, cluster.CA = "columns", graph = FALSE)
  turned <- as.data.frame(t(land_use))
  expect_equal(augment(columns, turned[9:1, ])$.cluster, rev(augment(columns)$.cluster))
  expect_fails(augment(columns, land_use[1:9, ]), "row_mismatch")
})

test_that("the fit's own rows pass, even where predict() would place them elsewhere", {
  withr::local_seed(1)
  wave <- simulate_wave(1)
  gaps <- with_gaps(wave[1:3])
  rare <- transform(wave[1:3], q1 = replace(as.character(q1), 1:2, "rare"))
  numbers <- replace(wave[4:5], cbind(1:2, 1:2), NA)
  ranks <- transform(wave[c(1, 2, 4)], q1 = as.ordered(q1), q2 = as.ordered(q2))
  cases <- list(
    list(MCA(rare, level.ventil = 0.05, graph = FALSE), rare),
    list(MCA(gaps, tab.disj = impute_mca(gaps)$tab.disj, graph = FALSE), gaps),
    list(PRINCALS(ranks, ties = "primary", graph = FALSE), ranks),
    list(suppressWarnings(PCA(numbers, graph = FALSE)), numbers)
  )
  for (case in cases) {
    expect_equal(augment(case[[1]], case[[2]])$.dim1, unname(case[[1]]$ind$coord[, 1]))
  }
  fit <- MORALS(q1 ~ q2 + x, ranks, ties = "primary")
  expect_equal(augment(fit, ranks)$.resid, unname(residuals(fit)))
  halved <- function(x) x / 2
  rule <- DISQUAL(group ~ q1 + halved(x), wave)
  expect_equal(augment(rule, wave)$.score, unname(predict(rule, type = "score")))

  skip_if_not_installed("FactoMineR")
  clusters <- HCPC(FactoMineR::MCA(expenditure, graph = FALSE), 3, graph = FALSE)
  expect_equal(augment(clusters, expenditure)$.cluster, clusters$data.clust$clust)
})

test_that("nothing that we return shares a column with a data.table, or with its fit", {
  skip_if_not_installed("data.table")
  table <- data.table::as.data.table(transform(simulate_wave(1), x = abs(x), k = 60:1))
  part <- function(names) {
    structure(unclass(table)[names], class = class(table), row.names = .set_row_names(60))
  }
  answers <- part(c("q1", "q2", "q3"))
  mixed <- part(c("q1", "q2", "x", "y"))
  fits <- lapply(augmented_fits, function(method) method(table))
  mca <- MCA(answers, graph = FALSE)
  imputed <- impute_mca(answers)
  added <- c(
    lapply(fits, augment, table), lapply(fits, augment, newdata = table),
    list(augment(scorecard(fits$DISQUAL), table), augment(imputed, answers), discretize(table, 3))
  )
  others <- list(
    mca, imputed, predict(imputed, answers), HCPC(mca, 3, graph = FALSE), tab.disjonctif(answers),
    HCPC(part(c("x", "y")), 3, graph = FALSE), HCPC(table$x, 3, graph = FALSE), catdes(mixed, 1),
    condes(mixed, 3), supplement(mca, part(c("x", "group"))), FAMD(mixed, graph = FALSE),
    PRINCALS(mixed, graph = FALSE), MFA(mixed, c(2, 2), c("n", "s"), graph = FALSE),
    CA(part(c("x", "y", "k")), graph = FALSE), discretize(table$x), discretize(answers),
    tab.disjonctif.prop(answers), coord.ellipse(part(c("q1", "x", "y")))
  )
  state <- function(x) lapply(x, serialize, NULL, version = 2)
  before <- state(c(fits, added, others))
  data.table::setorderv(table, "k")
  expect_identical(state(c(fits, added, others)), before)

  before <- state(c(fits, list(table, imputed)))
  for (result in c(added, lapply(fits, augment), list(augment(imputed)))) {
    data.table::setorderv(data.table::setDT(result), names(result)[1], -1L)
  }
  expect_identical(state(c(fits, list(table, imputed))), before)
})

test_that("a data.table comes back ready for new columns, and with no stale key", {
  skip_if_not_installed("data.table")
  table <- data.table::data.table(x = 1:8 / 2, k = letters[8:1], key = c("x", "k"))
  classes <- discretize(table, 2)
  expect_null(data.table::key(classes))
  expect_equal(data.table::key(table), c("x", "k"))
  expect_silent(data.table::set(classes, j = "more", value = 1))
  expect_named(attr(classes, "breaks"), "x")
})
