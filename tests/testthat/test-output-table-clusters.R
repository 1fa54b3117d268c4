skip_on_cran()

both_waves <- simulated("classes", 700, 3, q = 6, seed = 7)
second_answers <- function(size = 200) both_waves[300 + seq_len(size), ]
typology <- function(...) {
  fit <- MCA(both_waves[1:300, ], ..., graph = FALSE)
  name_clusters(quiet_hcpc(fit, 3), c("Oak", "Elm {x}", "O'Ash"))
}

test_that("names replace the numbers everywhere, and nothing else changes", {
  fits <- list(
    FAMD(iris, graph = FALSE), CA(land_use, graph = FALSE),
    CA(cbind(land_use, size = sqrt(seq_len(nrow(land_use)))), quanti.sup = "size", graph = FALSE)
  )
  names <- c("Oak", "Elm", "Ash")
  for (fit in fits) {
    numbered <- quiet_hcpc(fit, 3)
    named <- name_clusters(numbered, names)
    renamed <- function(x) factor(x, 1:3, names)
    expect_identical(predict(named)$cluster, renamed(predict(numbered)$cluster))
    expect_identical(augment(named)$.cluster, renamed(numbered$data.clust$clust))
    expect_identical(tidy(named, "variables")$cluster, renamed(tidy(numbered, "variables")$cluster))
    expect_identical(levels(tidy(named$desc.axes)$group), names)
    expect_named(named$desc.ind$para, names)
    expect_identical(name_clusters(named, c("1", "2", "3")), numbered)
    text <- c(
      utils::capture.output(print(summary(named)), print(cluster_table(named))),
      flatten(lapply(report_blocks(named, list(most = 12)), `[[`, "text")), plot(named)$data$label
    )
    expect_no_match(text, "Clusters? [0-9]")
    expect_true(all(names %in% plot(named)$data$label))
  }
  expect_identical(rownames(name_clusters(numbered, c("2" = "Elm"))$centres), c("1", "Elm", "3"))
})

test_that("names reach a database", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  types <- typology()
  new <- as.data.frame(lapply(second_answers(), as.character))
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  table <- dplyr::copy_to(con, new)
  expected <- as.character(predict(types, new)$cluster)
  expect_identical(dplyr::pull(predict(types, table), "cluster"), expected)
  expect_equal(cluster_table(types, table)$shares, cluster_table(types, new)$shares)
})

test_that("faulty names are refused", {
  result <- quiet_hcpc(USArrests, 2)
  for (names in list("a", c("a", "a"), c("a", NA), c("a", " "), 1:2, c("1" = "2"))) {
    expect_fails(name_clusters(result, names), "argument", "names")
  }
  expect_fails(name_clusters(result, c("3" = "a")), "selection", "3")
  expect_fails(name_clusters(result$call$t$res, "a"), "argument", "HCPC")
})

test_that("the table has every answer in order, weighted, with the marks of catdes()", {
  weights <- rep(c(0.5, 1.25, 3), 100)
  types <- typology(row.w = weights, weight.type = "sampling")
  answers <- augment(types)
  table <- cluster_table(types)
  expect_identical(table$answers$question, rep(paste0("V", 1:6), each = 4))
  expect_identical(table$answers$answer, rep(as.character(1:4), 6))
  crossed <- xtabs(weights ~ V2 + .cluster, answers)
  expect_equal(as.matrix(table$answers[5:8, 3:5]), 100 * prop.table(crossed, 2), ignore_attr = TRUE)
  expect_equal(table$answers$All[5:8], 100 * prop.table(rowSums(crossed)), ignore_attr = TRUE)
  marked <- subset(tidy(table), mark != "")
  key <- function(x) paste(x$cluster, x$variable, x$category, x$v.test > 0)
  expect_setequal(key(marked), key(tidy(types, "variables")))
  expect_identical(marked$mark == "+", marked$estimate > marked$overall)
  expect_lt(sum(tidy(cluster_table(types, p.adjust = "holm"))$mark != ""), nrow(marked))
  expect_match(as.data.frame(table)[-(1:2), "Oak"], "^[0-9]+( [+-])?$")
})

test_that("the table takes numbers, further variables, counts, and rows that were not kept", {
  result <- quiet_hcpc(PCA(iris[1:4], graph = FALSE), 3, description = FALSE)
  table <- cluster_table(result, data = iris)$answers
  expect_identical(table$answer, c(rep("(mean)", 4), levels(iris$Species)))
  means <- tapply(iris[[2]], result$data.clust$clust, mean)
  expect_equal(unlist(table[2, 3:5]), c(means))
  counts <- cluster_table(quiet_hcpc(CA(land_use, graph = FALSE), 3))$answers
  expect_equal(unname(colSums(counts[-(1:2)])), rep(100, 4))

  answers <- second_answers()
  fit <- MCA(answers, graph = FALSE)
  tables <- lapply(list(NULL, answers), function(data) {
    cluster_table(name_clusters(quiet_hcpc(fit, 3, data = data), c("a", "b", "c")), answers[1:90, ])
  })
  expect_same_fields(tables[[2]], tables[[1]], c("answers", "marks", "shares", "test"))
})

test_that("two plain waves are compared by Pearson's chi-square", {
  types <- typology()
  new <- second_answers()
  new <- rbind(new, new[predict(types, new)$cluster == "Oak", ])
  counts <- cbind(table(types$data.clust$clust), table(predict(types, new)$cluster))
  compared <- cluster_table(types, rbind(new, NA))
  expected <- chisq.test(counts)
  expect_equal(unlist(compared$test), unlist(expected[1:3]), ignore_attr = TRUE)
  each <- apply(counts, 1, function(x) prop.test(x, colSums(counts), correct = FALSE)$p.value)
  expect_equal(compared$shares$p.value, unname(p.adjust(each, "holm")))
  expect_output(print(compared), "shares differ between the waves \\(")
  unconsolidated <- quiet_hcpc(USArrests, 4, consol = FALSE)
  expect_equal(cluster_table(unconsolidated, USArrests)$shares$change, numeric(4))
})

test_that("weighted waves are compared much as the survey package does", {
  skip_if_not_installed("survey")
  withr::local_seed(3)
  first <- data.frame(wave = 1, w = rgamma(300, 1.5), village = 1:300)
  types <- typology(row.w = first$w, weight.type = "sampling")
  new <- second_answers(400)
  expect_fails(cluster_table(types, new), "weights", "row.w = 1")
  first$cluster <- types$data.clust$clust
  second <- data.frame(wave = 2, w = rgamma(400, 1.5), cluster = predict(types, new)$cluster)
  second$w <- second$w * ifelse(second$cluster == "Oak", 1.5, 1)
  second$village <- 300 + ceiling(rank(as.integer(second$cluster) + rnorm(400)) / 8)
  z_value <- function(p) stats::qnorm(p / 2)
  for (ids in c(~1, ~village)) {
    theirs <- survey::svychisq(
      ~ wave + cluster, survey::svydesign(ids, weights = ~w, data = rbind(first, second))
    )
    design <- survey::svydesign(ids, weights = ~w, data = cbind(new, second))
    expect_near(z_value(cluster_table(types, design)$test$p.value), z_value(theirs$p.value), 0.2)
  }
  by_column <- cluster_table(types, cbind(new, w = 1000 * second$w), row.w = "w")
  expect_equal(by_column$test, cluster_table(types, new, row.w = second$w)$test)
})

test_that("the test of two waves holds its level under weights that go with the clusters", {
  withr::local_seed(4)
  wave <- function(size) {
    cluster <- sample.int(4, size, TRUE)
    weights <- rgamma(size, 2) * c(1, 1, 2, 5)[cluster]
    wave_of_rows(factor(cluster, 1:4), weights, list(type = "sampling"))
  }
  p_values <- replicate(1000, compare_waves(wave(300), wave(150))$test$p.value)
  expect_near(mean(p_values < 0.05), 0.05, 0.02)
})
