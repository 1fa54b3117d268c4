skip_on_cran()

withr::local_options(rlib_warning_verbosity = "quiet")

# The values of `sql` on the rows of `data`, in their order.
select_rows <- function(con, sql, data) {
  store_table(con, "scored", data.frame(data, line = seq_len(nrow(data)), check.names = FALSE))
  outputs <- toString(paste0(sql, " AS out", seq_along(sql)))
  unname(
    as.matrix(driver_query(con, paste("SELECT line,", outputs, "FROM scored ORDER BY line"))[-1])
  )
}

expect_same_coordinates <- function(con, fit, data, ...) {
  placed <- select_rows(con, score_sql(fit, con, ...), data)
  expect_near(placed, predict(fit, data, ...)$coord, 1e-10)
}

expect_same_clusters <- function(con, fit, data, count = 4) {
  clusters <- quietly(HCPC(fit, count, graph = FALSE, description = FALSE))
  nearest <- select_rows(con, score_sql(clusters, con), data)
  expect_equal(nearest[, 1], as.integer(predict(clusters, data)$cluster))
  invisible(clusters)
}

test_engines("MCA coordinates and clusters are those of predict()", {
  data <- awkward_groups()[1:6]
  fit <- quietly(MCA(data, excl = 3, graph = FALSE))
  expect_same_coordinates(con, fit, data)
  clusters <- expect_same_clusters(con, fit, data)
  expect_same_coordinates(con, quietly(MCA(data, na.method = "Average", graph = FALSE)), data)

  new <- as_text(data[1:3, ])
  new$y[1:2] <- c("never seen", NA)
  expect_same_coordinates(con, fit, new, unseen = "missing")
  for (sql in list(score_sql(fit, con, axes = 2), score_sql(clusters, con))) {
    expect_identical(is.na(select_rows(con, sql, new)[, 1]), c(TRUE, TRUE, FALSE))
  }
})

test_engines("joint and class-specific analyses place rows too", engines = "SQLite", {
  data <- gappy_answers()[1:4]
  whole <- MCA(data, graph = FALSE)
  for (fit in list(JCA(data, graph = FALSE), class_specific(whole, 1:100))) {
    expect_same_coordinates(con, fit, data)
    expect_same_clusters(con, fit, data)
  }
})

test_engines("codes of a decimal type match their levels", engines = database_engines[-1], {
  data <- data.frame(
    code = c(0, 10, 10, 0, 10, 0), half = factor(c(1.5, 1.5, 20, 20, 20, 0.25)),
    padded = c("1.000", "2.500")[c(1, 2, 2, 1, 1, 1)]
  )
  decimal <- if (engine == "ClickHouse") "toDecimal64(%s, 3)" else "CAST(%s AS DECIMAL(9, 3))"
  columns <- lapply(stats::setNames(nm = names(data)), function(x) DBI::SQL(sprintf(decimal, x)))
  fit <- quietly(MCA(data, graph = FALSE))
  placed <- select_rows(con, score_sql(fit, con, columns = columns), data)
  expect_near(placed, fit$ind$coord, 1e-10)
})

test_engines("a long questionnaire stays within the engine's limits", engines = quick_engines, {
  data <- simulate_answers(100, 20, 5)
  expect_same_clusters(con, MCA(data, graph = FALSE), data, 10)
  codes <- as.data.frame(lapply(data, as.integer))
  expect_same_clusters(con, quietly(MCA(codes, graph = FALSE)), codes, 10)
})

test_engines("PCA, FAMD and CA rows are placed too", engines = quick_engines, {
  data <- data.frame(tiny, x = tiny_numbers$x - 9, y = as.integer(tiny_numbers$y))
  gappy <- transform(data, x = replace(x, 2, NA), y = replace(y, 3, NA))
  for (fit in list(PCA(data[4:5], graph = FALSE), FAMD(data, graph = FALSE))) {
    expect_same_coordinates(con, fit, gappy)
    expect_same_clusters(con, fit, gappy, 3)
  }
  counts <- as.data.frame(matrix(as.integer(c(tiny_table, 7:2)), 6))
  fit <- CA(counts, graph = FALSE)
  suppressWarnings(expect_same_coordinates(con, fit, rbind(counts, 0L)))
  expect_same_coordinates(con, CA(counts, excl = 1, graph = FALSE), counts)
  expect_same_clusters(con, fit, counts, 3)
})

test_engines("a lazy table is analysed and scored where it lies", engines = quick_engines, {
  data <- gappy_answers()[1:4]
  lazy <- lazy_table(con, data)
  fit <- MCA(lazy, graph = FALSE)
  scored <- dplyr::transmute(lazy, !!!lapply(score_sql(fit, lazy, axes = 1:2), dbplyr::sql))
  scored <- DBI::dbGetQuery(con, as.character(dbplyr::sql_render(scored)))
  expect_named(scored, c("Dim 1", "Dim 2"))
  expect_near(colMeans(scored^2), fit$eig[1:2, 1], 1e-10)
})

test_engines("DISQUAL scores and classes are those of predict()", engines = database_engines[-1], {
  for (groups in 2:3) {
    data <- awkward_groups(groups)
    fit <- quietly(DISQUAL(y ~ . + flag:x + select:code, data, ncp = Inf, cost = seq_len(groups)))
    new <- transform(data[11:13, ], select = c("never seen", "a", "a"))
    names(new) <- names(data)
    for (rule in list(fit, scorecard(fit))) {
      expect_near(select_rows(con, score_sql(rule, con), data), predict(rule, data, "score"), 1e-9)
      classes <- select_rows(con, score_sql(rule, con, "class"), data)
      expect_identical(classes[, 1], as.character(predict(rule, data, "class")))
      expect_true(is.na(select_rows(con, score_sql(rule, con, "class"), new)[1]))
      expect_near(
        select_rows(con, score_sql(rule, con, unseen = "missing"), new),
        predict(rule, new, "score", "missing"), 1e-9
      )
    }
  }
})

test_engines("columns may be renamed, and bad requests are refused", engines = "SQLite", {
  fit <- MCA(tiny, graph = FALSE)
  sql <- score_sql(fit, con, axes = 1:2, columns = list(A = "first", B = DBI::SQL("lower(B)")))
  stored <- data.frame(first = tiny$A, B = toupper(tiny$B), C = tiny$C)
  expect_near(select_rows(con, sql, stored), fit$ind$coord[, 1:2], 1e-10)
  expect_fails(score_sql(fit, con, axes = 9), "selection")
  expect_fails(score_sql(fit, con, axes = integer()), "selection")
  expect_fails(score_sql(fit, "con"), "argument")
  expect_fails(score_sql(fit, con, columns = sum), "argument")
  by_column <- quietly(HCPC(CA(land_use, graph = FALSE), 2, graph = FALSE, cluster.CA = "columns"))
  expect_fails(score_sql(by_column, con), "no_sql")
})
