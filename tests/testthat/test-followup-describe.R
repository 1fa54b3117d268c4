test_that("cell tests equal the sums of the hypergeometric probabilities", {
  tables <- expand.grid(x = 0:11, first = 0:11, second = 0:11)
  tables <- tables[with(tables, x <= pmin(first, second) & x >= first + second - 11), ]
  expected <- t(mapply(function(x, first, second) {
    p <- stats::dhyper(0:11, first, 11 - first, second)
    tails <- c(sum(p[0:11 < x]), sum(p[0:11 > x]))
    pmin(1, c(2 * min(tails) + p[x + 1], 2 * (tails[1 + (11 * x > first * second)] + p[x + 1])))
  }, tables$x, tables$first, tables$second))
  p <- function(method) exp(cell_tests(tables$x, tables$first, tables$second, 11, method)$log_p)
  expect_equal(cbind(p("mid"), p("doubled")), expected)
})

test_that("the test of a huge table continues the exact one", {
  deviate <- function(margin) {
    cell_tests(
      0.4 * margin + 3 * sqrt(0.24 * 0.75 * margin), margin, 1.6 * margin, 4 * margin, "mid"
    )$v.test
  }
  expect_near(vapply(c(4e8, 5e8, 1e14, 1e20), deviate, 0), rep(3, 4), 1e-4)
})

test_that("the overall tests equal those of stats", {
  data <- simulate_described()
  groups <- catdes(data, "q1", proba = 1)
  pearson <- suppressWarnings(stats::chisq.test(table(data$q1, data$q2, useNA = "ifany")))
  expect_equal(unname(groups$test.chi2["q2", ]), unname(c(pearson$p.value, pearson$parameter)))
  anova <- stats::anova(stats::lm(y ~ q1, data))
  expect_equal(log(groups$quanti.var["y", "P-value"]), log(anova[1, "Pr(>F)"]))
  expect_equal(groups$quanti.var["y", "Eta2"], anova[1, 2] / sum(anova[, 2]))

  test <- stats::cor.test(data$x, data$y)
  for (result in list(condes(data, "x"), condes(data, "y"))) {
    expect_equal(result$quanti$correlation, unname(test$estimate))
    expect_equal(log(result$quanti$p.value), log(test$p.value))
    expect_equal(result$quanti$n, 111)
  }
  expect_equal(log(condes(data, "y")$quali["q1", "p.value"]), log(anova[1, "Pr(>F)"]))
})

test_that("weights equal repeated rows, and the order of rows is irrelevant", {
  for (seed in 1:3) {
    data <- simulate_described(seed = seed)
    weights <- withr::with_seed(seed, sample(0:3, nrow(data), TRUE))
    copies <- data[withr::with_seed(seed, sample(rep(seq_along(weights), weights))), ]
    expect_same_description(catdes(data, 2, 1, weights), catdes(copies, 2, 1))
    expect_same_description(condes(data, "y", weights, 1), condes(copies, "y", proba = 1))
    expect_same_description(
      dimdesc(FAMD(data[1:5], row.w = weights, graph = FALSE)),
      dimdesc(FAMD(copies[1:5], graph = FALSE))
    )
  }
})

test_that("results do not depend on the number of threads", {
  data <- simulate_described(6000)
  run <- function(threads) {
    withr::local_options(correspond.threads = threads)
    list(catdes(data, 1, row.w = uneven(6000)), condes(data, "y", uneven(6000)))
  }
  expect_identical(run(1), run(2))
})

test_that("counts alone give the same description as the rows", {
  data <- simulate_described()[1:4]
  for (method in c("NA", "na.omit")) {
    for (weights in list(NULL, uneven(120), uneven(120) / 100)) {
      expect_same_description(
        catdes(burt(data, weights), "q2", 1, na.method = method),
        catdes(data, 2, 1, weights, method)
      )
    }
  }
  expect_same_description(catdes(Titanic, 4), catdes(burt(Titanic), "Survived"))
  expect_fails(catdes(burt(data), 1, row.w = uneven(120)), "no_rows")
})

test_that("a database table is described as its rows are", {
  for (package in c("RSQLite", "dplyr", "dbplyr")) skip_if_not_installed(package)
  data <- cbind(w = uneven(120), simulate_described()[1:4])
  connection <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  table <- dplyr::copy_to(connection, data, "answers")
  expect_same_description(catdes(table, 3, 1, "w"), catdes(data[-1], "q2", 1, data$w))
  expect_fails(catdes(table, 1, row.w = "w"), "selection")
})

test_that("missing answers are a category, or are left out variable by variable", {
  data <- simulate_described()
  complete <- data[!is.na(data$q2), ]
  expect_named(catdes(data, "q2", 1)$category, c(levels(data$q2), "NA"))
  expect_true("q2=NA" %in% rownames(catdes(data, 1, 1)$category[[1]]))
  expect_same_description(catdes(data, 2, 1, na.method = "na.omit"), catdes(complete, 2, 1))
  expect_same_description(
    catdes(data[1:2], 1, 1, na.method = "na.omit"), catdes(complete[1:2], 1, 1)
  )

  both <- data.frame(g = gl(2, 3), country = c("NA", "NA", NA, "FR", NA, "FR"))
  rows <- tidy(catdes(both, 1, 1))
  expect_equal(rows$category[rows$group == 1], c("NA", NA, "FR"))
})

test_that("p-values are adjusted table by table", {
  data <- simulate_described()
  raw <- description_digest(catdes(data, 1, proba = 1))
  expected <- lapply(raw, function(table) {
    column <- intersect(c("p.value", "P-value"), colnames(table))
    table[, column] <- stats::p.adjust(table[, column], "holm")
    table[table[, column] <= 0.05, , drop = FALSE]
  })
  expect_equal(description_digest(catdes(data, 1, p.adjust = "holm")), without_empty(expected))
})

test_that("identifiers are skipped, and column numbers still count them", {
  data <- simulate_described()
  padded <- cbind(name = paste0("p", 1:120), id = 1:120, code = paste0("c", 120:1), data)
  messages <- capture_messages(result <- catdes(padded, 4))
  expect_match(paste(messages, collapse = ""), "name.*id.*code")
  expect_same_description(result, catdes(data, 1))
  expect_equal(names(result$call$X)[result$call$num.var], "q1")
  expect_same_description(suppressMessages(condes(padded, 8)), condes(data, "x"))
})

test_that("groups can be codes, text or logical", {
  data <- data.frame(g = rep(0:1, 10), x = c(1, 5) + sqrt(1:20))
  expected <- unname(catdes(transform(data, g = factor(g)), 1)$quanti)
  for (recode in list(identity, as.character, as.logical)) {
    expect_equal(unname(catdes(transform(data, g = recode(g)), "g")$quanti), expected)
  }
})

test_that("numbers far from zero keep their digits", {
  data <- simulate_described()[c("q1", "x")]
  far <- transform(data, x = x + 1e9)
  expect_equal(catdes(far, 1)$quanti$q1a[, 1], catdes(data, 1)$quanti$q1a[, 1], tolerance = 1e-6)
  expect_equal(condes(far, 2)$quali, condes(data, 2)$quali, tolerance = 1e-6)
})

test_that("extreme weights and tiny data give finite results", {
  data <- simulate_described()
  finite <- function(x) all(is.finite(unlist(description_digest(x))))
  for (weights in list(1e-50, 1e12, 1e90, c(1e30, rep(1, 119)), 10^(-59:60 / 2))) {
    weights <- rep_len(weights, 120)
    for (type in c("frequency", "sampling")) {
      silent <- function(describe, ...) expect_silent(describe(data, ..., weight.type = type))
      expect_true(finite(silent(catdes, 1, 1, weights)))
      expect_true(finite(silent(catdes, 2, 1, weights, p.method = "doubled")))
      expect_true(finite(silent(condes, "x", weights, 1)))
    }
  }
  expect_true(finite(descfreq(languages * 1e40)))
  two <- data.frame(g = c("a", "b"), h = c("u", "v"), x = 1:2 / 3, y = 2:1 / 3)
  expect_true(finite(catdes(two, 1, 1)) && finite(condes(two, 3, proba = 1)))
  expect_named(condes(two[3], 1), "call")
  expect_named(catdes(two[1], 1), "call")
})

test_that("descfreq() sums groups, and reads sparse tables and totals", {
  counts <- as.matrix(languages)
  by <- c("a", NA, "b", "b", "a")
  expected <- descfreq(
    rbind(a = counts[1, ] + counts[5, ], b = colSums(counts[3:4, ]), `NA` = counts[2, ])
  )
  expect_equal(descfreq(counts, by), expected)
  expect_equal(descfreq(Matrix::Matrix(counts, sparse = TRUE), by), expected)
  expect_equal(descfreq(Matrix::Matrix(counts, sparse = TRUE)), descfreq(counts))
  padded <- rbind(counts, none = 0, Total = colSums(counts))
  expect_message(result <- descfreq(padded, c(by, "c", "d")), class = "correspond_message_left_out")
  expect_equal(result, expected, ignore_attr = "input")

  colnames(counts)[1] <- "in English"
  expect_equal(rownames(descfreq(counts)$USA)[1], "in.English")
  expect_equal(tidy(descfreq(counts))$variable[1], "in English")
})

test_that("dimdesc() agrees with the fit it describes", {
  data <- simulate_described()
  fit <- MCA(data[1:5], quanti.sup = 5, quali.sup = 4, ind.sup = 1:5, graph = FALSE)
  result <- dimdesc(fit, c(3, 1), proba = 1)
  expect_named(result, c("Dim 3", "Dim 1", "call"))
  expect_equal(
    result[["Dim 3"]]$quali[paste0("q", 1:4), "R2"], rbind(fit$var$eta2, fit$quali.sup$eta2)[, 3]
  )
  expect_equal(result[["Dim 1"]]$quanti$correlation, fit$quanti.sup$coord[1, 1])
  expect_equal(rownames(result$call$X), as.character(6:120))

  fit$call$X <- NULL
  expect_equal(dimdesc(fit, 2)[[1]]$col[, "coord"], sort(fit$var$coord[, 2]))
})

test_that("bad input gets a classed error", {
  data <- simulate_described()
  expect_fails(catdes(data), "argument")
  expect_fails(catdes(data, 1:2), "argument")
  expect_fails(catdes(data, "{nope}"), "selection")
  expect_fails(catdes(data, FALSE), "argument")
  expect_fails(catdes(data, "x"), "not_categorical", "condes")
  expect_fails(catdes(data, 1, proba = 2), "argument")
  expect_fails(catdes(data, 1, p.adjust = "mine"), "argument")
  expect_fails(suppressMessages(catdes(data[1, ], 1)), "no_data")
  expect_fails(catdes(transform(data, q1 = NA), 1), "no_data")
  expect_fails(catdes(data[0, ], 1), "no_data")
  expect_fails(catdes(1:3, 1), "input_type")
  expect_fails(catdes(data.frame(g = factor(1:6000), x = 0:1), 1), "too_large")
  crossed <- data.frame(g = gl(4000, 10), x = gl(4000, 1, 40000), y = gl(4000, 2, 40000))
  expect_fails(catdes(crossed, 1), "too_large", "4,000 groups by 8,000")
  expect_fails(descfreq(Matrix::sparseMatrix(1:6000, 1:6000, x = 1)), "too_large", "6,000 groups")
  expect_fails(condes(data, 1), "not_numeric", "catdes")
  expect_fails(condes(transform(data, x = 1), "x"), "no_data")
  expect_fails(condes(transform(data, x = NA_real_), "x"), "no_data")
  expect_fails(condes(data, "x", 1:3), "weights", "weights")
  expect_fails(descfreq(-tiny_table), "invalid_count")
  expect_fails(descfreq(0 * tiny_table), "no_data")
  expect_fails(descfreq(tiny_table, 1:3), "argument")
  expect_fails(dimdesc(data), "argument")
  expect_fails(dimdesc(catdes(data, 1)), "argument")
  expect_fails(dimdesc(CA(tiny_table, graph = FALSE), 3), "axes")
  expect_fails(dimdesc(MCA(burt(tiny), graph = FALSE)), "no_rows")
  expect_fails(print(structure(catdes(data, 1), format_version = 99)), "format")
})

test_that("print() shows each group's strongest rows", {
  local_reproducible_output(width = 80)
  lines <- capture.output(print(catdes(iris, "Species"), nbelements = 2))
  setosa <- lines[which(lines == "Species = setosa: numeric variables") + 2:4]
  expect_match(setosa[1], "^Petal.Width +-10.83 +0.246 +1.20")
  expect_match(setosa[2], "^Petal.Length +-11.26")
  expect_equal(setosa[3], "... and 2 weaker rows")
  expect_output(print(catdes(tiny, 1, proba = 0)), "A = c\nNothing stands out")
  expect_output(print(condes(iris, 1)), "Species=virginica +0.745")
  expect_output(print(descfreq(languages)), "Italian +94.40 +23.00 +944 +1,150 +<1e-300")
})
