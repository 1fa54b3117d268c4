test_that("the descriptions equal FactoMineR's stored ones, in the same order", {
  skip_if_not_installed("FactoMineR")
  stored <- readRDS(test_path("fixtures", "describe.rds"))
  expect_named(stored, names(description_cases))
  for (name in names(stored)) {
    ours <- description_digest(run_description(description_cases[[name]], "correspond"))
    expect_named(ours, names(stored[[name]]), label = name)
    for (path in names(ours)) {
      theirs <- stored[[name]][[path]]
      table <- ours[[path]][, colnames(ours[[path]]) != "n", drop = FALSE]
      label <- paste(name, path)
      expect_equal(table[rownames(theirs), , drop = FALSE], theirs, tolerance = 1e-7, label = label)
      # On the log scale a tiny p-value counts as much as a large one.
      key <- intersect(c("p.value", "P-value", "coord"), colnames(theirs))
      expect_equal(
        unname(log(abs(table[, key]))), unname(log(abs(theirs[, key]))),
        tolerance = 1e-7, label = label
      )
    }
  }
})

test_that("the tea survey gives the published figures", {
  skip_if_not_installed("FactoMineR")
  tea <- factominer_data()$tea
  result <- catdes(tea, "price")
  tests <- result$test.chi2
  expect_equal(rownames(tests), c("where", "how", "tearoom", "friends", "slimming", "Tea"))
  published <- c(1.1096e-18, 8.4420e-11, 1.6729e-03, 4.2716e-02, 4.3292e-02, 4.9635e-02)
  expect_near(tests[, "p.value"] / published, rep(1, 6), 1e-4)
  expect_equal(tests["where", "df"], 10)

  expect_null(result[["quanti.var"]])
  age <- result$quanti$p_upscale["age", ]
  expect_equal(unname(signif(age, 3)), c(3.02, 43.4, 37.1, 16.9, 16.8, 0.00256, 53))

  shop <- result$category$p_upscale["where=tea shop", ]
  expect_near(shop[1:3], c(70, 39.6, 10), 0.05)
  expect_near(shop[4:5] / c(1.665291e-11, 6.732712), c(1, 1), 1e-6)

  book <- catdes(tea, 18, p.method = "doubled")$category$p_upscale
  rows <- c("where=tea shop", "how=unpackaged", "Tea=black", "where=chain store")
  expect_near(
    signif(book[rows, "p.value"], 3) / c(3.16e-11, 5.59e-08, 1.15e-02, 2.62e-11), rep(1, 4), 1e-9
  )
  expect_near(book[rows[c(1, 4)], "v.test"], c(6.64, -6.67), 0.005)
})

test_that("dimdesc() honours the weights of an MCA", {
  fit <- MCA(tiny, row.w = tiny_weights, graph = FALSE)
  r2 <- dimdesc(fit, 1, proba = 1)[[1]]$quali[, "R2"]
  expect_near(r2[["A"]], 0.544, 5e-4)
  expect_equal(r2[names(tiny)], fit$var$eta2[, 1])
})

test_that("test values stay finite where p-values underflow", {
  twins <- data.frame(a = gl(2, 600), b = gl(2, 600))
  expect_near(catdes(twins, 1)$category[[1]][, "v.test"], c(40.60, -40.60), 0.005)
  expect_near(descfreq(table(twins))[[1]][, "v.test"], c(40.58, -40.58), 0.005)
})

test_that("a mean is tested on the rows that have a value", {
  data <- data.frame(g = letters_of("aaaabbbb"), x = c(1, 2, NA, NA, 5, 6, NA, NA))
  row <- catdes(data, 1, proba = 1)$quanti$a["x", ]
  expect_near(row[c("v.test", "p.value", "n")], c(-1.680, 0.093, 2), 5e-4)
})

test_that("weights are frequencies in every test of catdes()", {
  data <- cbind(tiny["A"], tiny_numbers["x"])
  shares <- catdes(data, 1, proba = 1, row.w = rep(1 / 8, 8))
  expect_near(shares$quanti$a[, c("v.test", "p.value")], c(-1.881, 0.060), 5e-4)
  expect_near(catdes(data, 1, row.w = tiny_weights)$quanti.var[, "P-value"], 0.00037, 5e-6)
})

test_that("a constant factor is linked to nothing, and no option changes", {
  before <- options()[c("warn", "contrasts")]
  data <- data.frame(g = letters_of("aaaaaaaaab"), same = "u", x = c(1:9, 20))
  expect_message(result <- catdes(data[1:2], 1), "same", class = "correspond_message_left_out")
  expect_named(result, "call")
  expect_message(result <- condes(data, "x"), "same", class = "correspond_message_left_out")
  expect_equal(rownames(result$quali), "g")
  expect_fails(catdes(data, 1, row.w = c(NA, 1:9)), "weights")
  expect_equal(options()[c("warn", "contrasts")], before)
})

test_that("a doubled tail above 1 is 1", {
  expect_equal(lengths(descfreq(rbind(c(0, 1), c(1, 98)), proba = 0.99)), c(`1` = 0, `2` = 0))
  expect_equal(cell_tests(0, 1, 1, 100, "doubled"), list(log_p = 0, v.test = 0))
})

test_that("a cell below 1 is not infinitely significant", {
  expect_false("FRUIT" %in% rownames(descfreq(land_use[1:4, ] / 3, unit = "count")$HNOR))
})

test_that("each axis of a CA has its own correlations, and is printed", {
  data <- data.frame(rbind(tiny_table, 3), z = c(1, 5, 2, 3, 0))
  result <- dimdesc(CA(data, row.sup = 5, quanti.sup = 4, graph = FALSE), proba = 1)
  expect_named(result, c("Dim 1", "Dim 2"))
  expect_near(abs(vapply(result, function(x) x$quanti$correlation, 0)), c(0.393, 0.787), 5e-4)
  expect_output(print(result), "Dim 1: rows.*Dim 2: rows.*Dim 2: numeric")
})

test_that("one axis and tibbles are described", {
  fit <- CA(tiny_table[, 1:2], graph = FALSE)
  expect_equal(dimdesc(fit)[["Dim 1"]]$row[, "coord"], sort(fit$row$coord[, 1]))
  skip_if_not_installed("tibble")
  table <- tibble::as_tibble(languages, rownames = "country")
  expect_message(result <- descfreq(table), class = "correspond_message_row_labels")
  expect_equal(result, descfreq(languages), ignore_attr = "input")
})
