shared_labels <- data.frame(
  A = letters_of("yyynnnyn"), B = replace(letters_of("ynynynnn"), 2, NA),
  C = letters_of("yynynnny"),
  x = tiny_numbers$x
)

test_that("tidy() gives variables and categories as the user wrote them", {
  fit <- MCA(shared_labels, ncp = 2, quali.sup = 3, quanti.sup = 4, excl = "B.NA", graph = FALSE)
  rows <- tidy(fit)
  second <- rows[rows$axis == 2, ]
  expect_equal(second$variable, c("A", "A", "B", "B", "B", "C", "C", "x"))
  expect_equal(second$category, c("n", "y", "n", "y", NA, "n", "y", NA))
  expect_equal(second$role, rep(c("active", "excluded", "supplementary"), c(4, 1, 3)))
  coord <- rbind(fit$var$coord, fit$excl$coord, fit$quali.sup$coord, fit$quanti.sup$coord)
  expect_equal(second$coord, unname(coord[second$name, 2]))
  expect_equal(sum(second$contrib, na.rm = TRUE), 100)
  expect_equal(tidy(fit, "eigenvalues")$percent, unname(fit$eig[, 2]))
  expect_equal(tidy(fit, "individuals")$cos2, c(fit$ind$cos2))
  expect_equal(tidy(fit, "eta2")$eta2, c(fit$var$eta2, fit$quali.sup$eta2))
  expect_fails(tidy(fit, "other"), "argument")

  groups <- HCPC(fit, 2, proba = 1, graph = FALSE)
  for (rows in list(tidy(dimdesc(fit, proba = 1)), tidy(groups, "variables"))) {
    expect_setequal(rows$category[rows$type == "category" & rows$variable == "B"], c("n", "y", NA))
  }
})

test_that("tidy() and glance() cover CA, PCA and FAMD", {
  ca <- CA(languages, ncp = 1, col.sup = 5, graph = FALSE)
  expect_equal(tidy(ca)$variable, rep(c("row", "column"), each = 5))
  expect_equal(tidy(ca)$category, unlist(dimnames(languages)))
  expect_equal(glance(ca)$statistic, unname(summary(as.table(as.matrix(languages[1:4])))$statistic))

  pca <- PCA(iris, ncp = 2, quali.sup = 5, graph = FALSE)
  percent <- 100 * summary(stats::prcomp(iris[1:4], scale. = TRUE))$importance[3, 2]
  expect_equal(
    glance(pca), data.frame(nobs = 150, axes = 2, inertia = 4, percent), tolerance = 1e-4
  )
  expect_fails(tidy(PCA(iris[1:4], graph = FALSE), "eta2"), "argument")

  famd <- tidy(FAMD(iris, ncp = 1, graph = FALSE))
  expect_equal(famd$category, c(rep(NA, 4), levels(iris$Species)))
  expect_equal(sum(famd$contrib), 100)
})

test_that("augment() keeps the rows in input order, supplementary ones included", {
  weights <- replace(rep(1, 8), 7, 0)
  fit <- MCA(shared_labels[1:3], ncp = 2, ind.sup = 3, row.w = weights, graph = FALSE)
  result <- augment(fit)
  expect_equal(result[1:3], shared_labels[1:3])
  expect_equal(unname(as.matrix(result[4:5])), unname(predict(fit, shared_labels)$coord))
  expect_equal(augment(fit, shared_labels)$.dim2, result$.dim2)
  expect_equal(augment(fit, shared_labels[8:1, ])$.dim2, rev(result$.dim2))
  expect_equal(augment(fit, newdata = shared_labels[2:3, ])$.dim1, result$.dim1[2:3])
  expect_fails(augment(fit, shared_labels[1:4, ]), "row_mismatch")
  expect_fails(augment(MCA(burt(tiny), graph = FALSE)), "no_rows")
})

test_that("augment() keeps a tibble, and gives NA to a row that was left out", {
  skip_if_not_installed("tibble")
  data <- tibble::as_tibble(
    rbind(languages[1:2, ], none = 0, languages[3:5, ]), rownames = "country"
  )
  fit <- suppressMessages(CA(data, graph = FALSE))
  result <- augment(fit, data)
  expect_s3_class(result, "tbl_df")
  expect_equal(result$.dim1, append(unname(fit$row$coord[, 1]), NA, 2))
})

test_that("sparse tables are augmented by their row names", {
  counts <- Matrix::Matrix(as.matrix(languages), sparse = TRUE)
  fit <- CA(counts, ncp = 1, graph = FALSE)
  expected <- data.frame(.dim1 = fit$row$coord[, 1])
  expect_equal(augment(fit), expected)
  expect_equal(augment(fit, newdata = counts), expected)
})

test_that("clusters have tidiers", {
  groups <- HCPC(PCA(USArrests, ind.sup = 2, graph = FALSE), 3, graph = FALSE)
  rows <- augment(groups, USArrests)
  expect_equal(rows$.cluster[-2], groups$data.clust$clust)
  expect_true(is.na(rows$.cluster[2]))
  expect_equal(augment(groups), rows[-2, ])
  expect_equal(augment(groups, newdata = USArrests[3:4, ]), rows[3:4, ])
  expect_equal(tidy(groups)$size, tabulate(rows$.cluster))
  expect_equal(glance(groups)$inertia, 4)
  expect_equal(glance(groups)$within, mean(rows$.distance[-2]^2))
  features <- tidy(groups, "variables")
  murder <- features[features$variable == "Murder" & features$cluster == 3, ]
  expect_equal(murder$estimate, mean(USArrests$Murder[which(rows$.cluster == 3)]))

  columns <- HCPC(CA(land_use, graph = FALSE), 3, cluster.CA = "columns", graph = FALSE)
  expect_equal(rownames(augment(columns)), names(land_use))
  expect_equal(rownames(augment(columns, newdata = land_use[1:2])), names(land_use)[1:2])
  expect_fails(tidy(HCPC(USArrests, description = FALSE, graph = FALSE), "variables"), "argument")
})

test_that("descriptions are stacked, and keep their columns when empty", {
  data <- stats::setNames(simulate_described(), c("q1", "a=b", "q3", "q4", "x", "y"))
  result <- catdes(data, 1, proba = 1)
  rows <- tidy(result)
  row <- rows[rows$group == "q1b" & rows$variable == "a=b" & rows$category %in% "q2a", ]
  expect_equal(
    unlist(row[5:8], use.names = FALSE), unname(result$category$q1b["a=b=q2a", c(2, 3, 5, 4)])
  )
  expect_equal(glance(result), data.frame(described = 3L, variables = 5L, findings = 36L))
  expect_equal(tidy(result, "tests")$eta2, c(NA, NA, NA, unname(result$quanti.var[, "Eta2"])))
  expect_equal(tidy(catdes(data, 1, proba = 0)), rows[0, ], ignore_attr = "row.names")

  links <- tidy(condes(data, "x", proba = 1))
  expect_equal(
    c(table(links$type)[c("correlation", "R2", "category")]),
    c(correlation = 1, R2 = 4, category = 13)
  )
  expect_equal(tidy(condes(data, "x", proba = 0)), links[0, ], ignore_attr = "row.names")
})
