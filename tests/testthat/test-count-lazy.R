# Every method on every kind of source, against the same rows in memory.

skip_on_cran()

withr::local_options(rlib_warning_verbosity = "quiet")

# `call` has `X` for the data. Fields are compared as far as counts can have them.
expect_as_in_memory <- function(call, data, lazy, fields, tolerance = 1e-8) {
  run <- function(X) unwarned(eval(call, list(X = X)))
  fit <- run(lazy)
  expect_same_fields(fit, run(data), fields, tolerance)
  invisible(fit)
}

# In memory, the mean of numbers near 1e9 is rounded to 1e-7.
near_zero <- function(data) transform(data, x = x - 1e9)

test_sources("numbers are analysed as in memory, also far from zero", {
  data <- mixed_answers()
  lazy <- lazily(data)
  near <- near_zero(data)
  pca <- quote(PCA(X, quali.sup = 1:3, quanti.sup = "z", row.w = "w", graph = FALSE))
  fit <- expect_as_in_memory(pca, near, lazy, c("eig", "var", "quanti.sup"), 1e-6)
  rows <- unwarned(eval(pca, list(X = near)))
  expect_same_fields(fit$quali.sup, rows$quali.sup, c("coord", "cos2", "eta2", "dist"), 1e-6)
  expect_null(fit[["ind"]])
  expect_near(unwarned(predict(fit, data))$coord, rows$ind$coord, 1e-6)

  lazy <- lazily(near)
  famd <- quote(FAMD(X, sup.var = c("q3", "z"), row.w = "w", graph = FALSE))
  expect_as_in_memory(famd, near, lazy, c("eig", "var", "quanti.var", "quali.var", "quanti.sup"))
  mca <- quote(MCA(X, quanti.sup = 5:7, row.w = "w", graph = FALSE))
  expect_as_in_memory(mca, near, lazy, c("eig", "var", "quanti.sup"))
})

test_sources("MFA() is as in memory", engines = quick_engines, {
  data <- near_zero(mixed_answers())[c(1, 2, 5, 6, 3, 7)]
  mfa <- quote(MFA(X, c(2, 2, 2), c("n", "s", "m"), ncp = 1, graph = FALSE))
  fields <- c("eig", "group", "inertia.ratio", "quanti.var", "quali.var", "partial.axes")
  expect_as_in_memory(mfa, data, lazily(data), fields)
})

test_sources("groups and numbers are described as in memory", engines = quick_engines, {
  data <- near_zero(mixed_answers())
  lazy <- lazily(data)
  for (weights in list(NULL, "w")) {
    groups <- bquote(catdes(X, "q2", proba = 1, row.w = .(weights)))
    expect_as_in_memory(groups, data, lazy, c("test.chi2", "category", "quanti.var", "quanti"))
    number <- bquote(condes(X, "y", .(weights), proba = 1))
    expect_as_in_memory(number, data, lazy, c("quanti", "quali", "category"))
  }
  expect_fails(catdes(lazy, "z"), "not_categorical")
})

test_sources("CA() reads a long table", engines = quick_engines, {
  data <- gappy_answers()[c("q1", "q2", "w")]
  data <- data[stats::complete.cases(data), ]
  fields <- c("eig", "row", "col")
  wide <- unclass(stats::xtabs(w ~ q1 + q2, data))
  names(dimnames(wide)) <- NULL
  expect_same_fields(unwarned(CA(lazily(data), graph = FALSE)), CA(wide, graph = FALSE), fields)
  expect_same_fields(
    unwarned(CA(lazily(data[1:2]), graph = FALSE)), CA(table(data$q1, data$q2), graph = FALSE),
    fields
  )
  expect_fails(CA(lazily(transform(data, w = w - 0.1))), "invalid_count", "\"w\"")
  expect_fails(CA(lazily(transform(data, more = 1))), "input_type", "long")
})

test_that("a long table in memory is read with a note", {
  long <- as.data.frame(occupationalStatus)
  expect_message(fit <- CA(long, graph = FALSE), class = "correspond_message_long_table")
  expect_equal(fit$eig, CA(occupationalStatus, graph = FALSE)$eig)
})

test_sources("predict() gives a lazy table", engines = quick_engines, {
  data <- transform(near_zero(mixed_answers()), line = 1:300)
  lazy <- lazily(data)
  added <- function(...) {
    result <- unwarned(predict(...))
    expect_false(is.data.frame(result))
    result <- as.data.frame(dplyr::collect(result))
    expect_identical(names(result)[seq_along(data)], names(data))
    result[order(result$line), -seq_along(data), drop = FALSE]
  }
  fit <- unwarned(FAMD(data[c(1:3, 5:7)], 3, graph = FALSE))
  placed <- added(fit, lazy)
  expect_named(placed, colnames(fit$ind$coord))
  expect_near(as.matrix(placed), fit$ind$coord, 1e-9)
  clusters <- unwarned(HCPC(fit, 3, graph = FALSE))
  expect_equal(added(clusters, lazy)$cluster, as.integer(unwarned(predict(clusters, data))$cluster))
  rule <- unwarned(DISQUAL(z > 0 ~ q1 + x, data))
  expect_identical(added(rule, lazy)$class, as.character(predict(rule, data)))
  expect_near(added(rule, lazy, "probability")[[1]], predict(rule, data, "probability")[, 2], 1e-9)
})

test_sources("few rows are clustered exactly", engines = quick_engines, {
  data <- near_zero(mixed_answers())
  lazy <- lazily(data)
  methods <- list(
    function(x) FAMD(x, 3, sup.var = c("q3", "z"), row.w = "w", graph = FALSE),
    function(x) MCA(x, 3, quanti.sup = c("x", "y", "z"), row.w = "w", graph = FALSE),
    function(x) PCA(x, quali.sup = 1:3, quanti.sup = "y", row.w = "w", graph = FALSE)
  )
  cluster <- function(fit, ...) HCPC(fit, 4, iter.max = 100, graph = FALSE, proba = 1, ...)
  for (method in methods[if (source == "Spark") 1 else TRUE]) {
    clusters <- unwarned(cluster(method(lazy), data = lazy))
    rows <- unwarned(cluster(method(data)))
    expect_same_fields(clusters, rows, c("centres", "clusters"), 1e-7)
    for (part in c("desc.var", "desc.axes")) {
      expect_same_fields(clusters[[part]], rows[[part]], setdiff(names(rows[[part]]), "call"), 1e-7)
    }
    # Identical rows share a cell.
    heights <- function(x) Filter(function(height) height > 1e-12, x$call$t$tree$height)
    expect_equal(heights(clusters), heights(rows), tolerance = 1e-7)
  }
})

test_sources("many rows are clustered within 2% of their inertia", engines = quick_engines, {
  withr::local_options(correspond.batch = 15000)
  data <- near_zero(mixed_answers(40000))[-4]
  lazy <- lazily(data)
  fit <- unwarned(FAMD(data, graph = FALSE))
  clusters <- unwarned(HCPC(fit, 5, graph = FALSE, data = lazy))
  expect_lt(length(clusters$call$t$cells$rows), 20000)
  expect_equal(clusters$clusters$size, tabulate(unwarned(predict(clusters, data))$cluster))
  rows <- HCPC(fit, 5, graph = FALSE, description = FALSE)
  expect_lt(sum(clusters$clusters$within), 1.02 * sum(rows$clusters$within))
})

test_engines("a tree of cells counts their rows", engines = "SQLite", {
  data <- simulate_answers(900, 4)
  lazy <- lazy_table(con, data)
  clusters <- HCPC(MCA(data, graph = FALSE), 3, graph = FALSE, data = lazy)
  expect_lt(nrow(clusters$partitions), 900)
  expect_match(plot(clusters, choice = "tree")$labels$caption, "tree of 900 rows")
})

test_that("the weights of rows to cluster have a type of their own", {
  data <- cbind(simulate_answers(300, 4), w = rep(1:3, 100))
  fit <- MCA(data[1:4], graph = FALSE)
  links <- function(type, scale = 1) {
    rows <- transform(data, w = w * scale)
    groups <- unwarned(HCPC(fit, 3, graph = FALSE, data = rows, row.w = "w", weight.type = type))
    log(groups$desc.var$test.chi2[, "p.value"])
  }
  expect_equal(links("sampling", 3), links("sampling"))
  expect_true(all(links("frequency") < 1.5 * links("sampling")))
  expect_fails(HCPC(fit, weight.type = "sampling"), "argument", "data")
})

test_engines("results without rows print, plot, tidy and are stored", engines = "SQLite", {
  lazy <- lazy_table(con, near_zero(mixed_answers())[-4])
  numbers <- dplyr::select(lazy, x, y, z)
  results <- unwarned(list(
    PCA(lazy, quali.sup = 1:3, graph = FALSE), FAMD(lazy, graph = FALSE),
    MCA(lazy, quanti.sup = 4:6, graph = FALSE), MFA(lazy, c(3, 3), c("n", "s"), graph = FALSE),
    PCA(numbers, graph = FALSE), FAMD(numbers, graph = FALSE), MFA(numbers, 1:2, graph = FALSE)
  ))
  results <- c(results, list(unwarned(HCPC(results[[2]], 3, graph = FALSE, data = lazy))))
  withr::local_pdf(NULL)
  for (result in results) {
    expect_identical(unserialize(serialize(result, NULL)), result)
    expect_output(print(result), "300")
    expect_output(print(summary(result)))
    expect_gt(nrow(tidy(result)), 0)
    expect_equal(glance(result)$nobs, 300)
    expect_no_match(plot(result)$labels$title, "individuals")
    expect_no_error(draw_default_plots(result))
    expect_true(file.exists(unwarned(report(result, withr::local_tempfile(fileext = ".html")))))
  }
  for (fit in results[1:7]) {
    expect_fails(HCPC(fit, graph = FALSE), "no_rows", "data")
    expect_fails(dimdesc(fit), "no_rows")
  }
  expect_fails(predict(results[[8]]), "no_rows")
  expect_output(print(summary(results[[8]])), "Cluster 3.*More")
  expect_fails(PCA(lazy, ind.sup = 1), "no_rows")
  expect_fails(PCA(lazy), "not_numeric", "q1")
})

test_engines("the size of a batch changes nothing", engines = "SQLite", {
  data <- near_zero(mixed_answers(60))
  data <- data[order(data$q1, !is.na(data$y)), ]
  lazy <- lazy_table(con, data)
  for (size in c(1, 7, 59)) {
    withr::local_options(correspond.batch = size)
    expect_as_in_memory(quote(FAMD(X, row.w = "w", graph = FALSE)), data, lazy, c("eig", "var"))
    expect_as_in_memory(quote(catdes(X, 2, 1, "w")), data, lazy, c("category", "quanti"))
  }
})
