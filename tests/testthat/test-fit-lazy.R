# predict() on a table in a database, against predict() on the same rows in memory.

skip_on_cran()

withr::local_options(rlib_warning_verbosity = "quiet")

# The columns that predict() adds to `lazy`, in the order of its column `line`.
added_columns <- function(fit, lazy, ...) {
  result <- as.data.frame(suppressWarnings(dplyr::collect(predict(fit, lazy, ...))))
  result[order(result$line), setdiff(names(result), colnames(lazy)), drop = FALSE]
}

lined <- function(data) cbind(data, line = seq_len(nrow(data)))

expect_same_places <- function(fit, lazy, data, ...) {
  placed <- as.matrix(added_columns(fit, lazy, ...))
  expect_near(placed, unwarned(predict(fit, data, ...))$coord, 1e-9)
}

expect_same_refusal <- function(fit, con, data, kind, ...) {
  memory <- expect_fails(predict(fit, data, ...), kind)
  lazily <- expect_fails(predict(fit, lazy_table(con, lined(data), "fresh"), ...), kind)
  expect_identical(lazily$variable, memory$variable)
}

mixed_tiny <- as_text(cbind(tiny, tiny_numbers))

test_engines("an unseen answer is refused by one query, or else counts as missing", {
  fit <- FAMD(mixed_tiny, 2, graph = FALSE)
  lazy <- lazy_table(con, lined(mixed_tiny), "fresh")
  queries <- watch_queries(predict(fit, lazy))$statement
  expect_length(grep("DISTINCT", queries), 1)
  expect_same_places(fit, lazy, mixed_tiny)

  new <- transform(mixed_tiny, B = replace(B, 3, "it's new"))
  expect_same_refusal(fit, con, new, "unseen_level")
  expect_fails(predict(fit, dplyr::tbl(con, "fresh")), "unseen_level", "B.*it's new")
  expect_same_refusal(HCPC(fit, 2, graph = FALSE), con, new, "unseen_level")
  expect_same_places(fit, dplyr::tbl(con, "fresh"), new, unseen = "missing")
  expect_same_refusal(fit, con, transform(mixed_tiny, C = replace(C, 2, NA)), "unseen_level")
  expect_same_refusal(fit, con, mixed_tiny[-2], "missing_column")
})

test_engines("a row without any answer is placed, clustered and scored", engines = quick_engines, {
  data <- transform(mixed_tiny, A = replace(A, 1, NA))
  new <- rbind(data, NA, list(" ", "", NA, NA, NA))
  lazy <- lazy_table(con, lined(new), "fresh")
  fit <- FAMD(data, 2, graph = FALSE)
  expected <- unwarned(predict(fit, new, unseen = "missing"))$coord
  expect_near(as.matrix(added_columns(fit, lazy)), expected, 1e-9)
  clusters <- HCPC(fit, 3, graph = FALSE)
  expected <- unwarned(predict(clusters, new, unseen = "missing"))$cluster
  expect_equal(as.integer(added_columns(clusters, lazy)$cluster), as.integer(expected))
  rule <- unwarned(DISQUAL(C ~ A + B + x, data, breaks = 2))
  expected <- predict(rule, new, "posterior", "missing")
  expect_near(as.matrix(added_columns(rule, lazy, "posterior")), expected, 1e-9)
  expect_named(added_columns(rule, lazy, "posterior"), colnames(expected))
  expected <- as.character(predict(rule, new, unseen = "missing"))
  expect_identical(added_columns(rule, lazy)$class, expected)
})

test_engines("blank text among numbers is missing, and other text is refused", {
  fit <- PCA(tiny_numbers, graph = FALSE)
  rule <- unwarned(DISQUAL(C ~ x + y, mixed_tiny, breaks = 2))
  new <- transform(tiny_numbers, x = c(1.5, NA, NA, NA, -20, NA, 9, 7))
  written <- transform(new, x = c("1.5", "", "  ", "\u00a0", "-2e1", NA, " 9", "7"))
  lazy <- lazy_table(con, lined(written), "fresh")
  expect_same_places(fit, lazy, new)
  scores <- added_columns(rule, lazy, "score", "missing")$score
  expect_near(scores, predict(rule, new, "score", "missing"), 1e-9)
  # A bare connection does not tell the column's type.
  axis <- function() {
    sql <- score_sql(fit, con, axes = 1)
    driver_query(con, paste("SELECT line,", sql, "AS axis FROM fresh ORDER BY line"))$axis
  }
  expect_near(axis(), unwarned(predict(fit, new))$coord[, 1], 1e-9)

  written$x[2] <- "refused"
  expect_same_refusal(fit, con, written, "numbers_as_text")
  expect_identical(which(is.na(axis())), 2L)
  expect_same_refusal(fit, con, transform(new, x = letters[1:8]), "not_numeric")
})

test_engines("unusable numbers and counts are refused", engines = quick_engines, {
  if (engine != "MariaDB") {
    infinite <- transform(tiny_numbers, y = replace(y, 5, -Inf))
    expect_same_refusal(PCA(tiny_numbers, graph = FALSE), con, infinite, "infinite")
  }
  counts <- as.data.frame(tiny_table)
  fit <- CA(counts, graph = FALSE)
  expect_same_places(fit, lazy_table(con, lined(counts), "fresh"), counts)
  for (count in c(-1, NA)) {
    expect_same_refusal(fit, con, transform(counts, V2 = replace(V2, 3, count)), "invalid_count")
  }
})

test_engines("an unseen combination or class is refused", engines = quick_engines, {
  data <- as_text(simulate_answers(120, 3))
  data$x <- seq_len(120)
  data <- data[!(data$q2 == "q2a" & data$q3 == "q3b"), ]
  rule <- unwarned(DISQUAL(q1 ~ q2:q3 + x, data, breaks = list(x = c(0, 60, 200, 300))))
  expect_same_refusal(rule, con, transform(data[1:4, ], x = 250), "unseen_level")
  expect_same_refusal(rule, con, transform(data[1:4, ], q2 = "q2a", q3 = "q3b"), "unseen_level")
})

test_engines("categories that are fractions are found, as floats or as doubles", {
  data <- data.frame(
    dose = c(0.1, 0.2, 1 / 3), share = c(0.1 + 0.2, 2 / 3, 1e-7, 2.5e20),
    k = rep(c("a", "b"), c(5, 7))
  )
  single <- switch(sub(" .*", "", engine), PostgreSQL = "real", ClickHouse = "Float32", "FLOAT")
  lazy <- lazy_table(con, lined(data), "fresh", c(dose = single))
  fit <- MCA(burt(dplyr::select(lazy, -line), as.is = TRUE), 2, graph = FALSE)
  rows <- as.data.frame(dplyr::collect(lazy))
  rows <- rows[order(rows$line), ]
  expect_same_places(fit, lazy, rows)
  query <- paste("SELECT line,", score_sql(fit, con, axes = 1), "AS axis FROM fresh ORDER BY line")
  expect_near(driver_query(con, query)$axis, predict(fit, rows)$coord[, 1], 1e-9)
})

test_engines("dates, times and durations are scored as in memory", {
  data <- timed_rows(engine)
  lazy <- lazy_table(con, data, "fresh")
  expect_same_places(unwarned(PCA(data[-1], ncp = 2, graph = FALSE)), lazy, data)
  rule <- unwarned(DISQUAL(flag ~ . - line, data, breaks = 3))
  expected <- predict(rule, data, "score")
  expect_near(added_columns(rule, lazy, "score")$score, expected, 1e-9)
  query <- paste("SELECT line,", score_sql(rule, con), "AS score FROM fresh ORDER BY line")
  expect_near(driver_query(con, query)$score, expected, 1e-9)
})

test_engines("dates and times serve as categories", engines = database_engines[-1], {
  data <- lined(timed_rows(engine)[c(1, 2, 4, 2, 1, 3, 4, 1), c("day", "moment")])
  data$moment <- rev(data$moment)
  fit <- MCA(data[1:2], 2, graph = FALSE, as.is = TRUE)
  expect_same_places(fit, lazy_table(con, data, "fresh"), data)
})

test_engines("exact labels keep their spaces and their case", engines = quick_engines, {
  data <- data.frame(a = c("x", "x ", "X", "", NA, "x"), b = c("u", "v", "u", "v", "v", "v"))
  fit <- MCA(data, 2, graph = FALSE, as.is = TRUE)
  expect_same_places(fit, lazy_table(con, lined(data), "fresh"), data)
  expect_same_refusal(fit, con, transform(data, b = paste0(b, " ")), "unseen_level")
  padded <- transform(data[c(1, 3, 5), ], b = paste0(b, " "))
  expect_same_places(fit, lazy_table(con, lined(padded), "fresh"), padded, as.is = FALSE)
})

test_engines("more odd rows than one query fetches change nothing", engines = "SQLite", {
  fit <- FAMD(mixed_tiny, 2, graph = FALSE)
  new <- mixed_tiny[rep_len(1:8, 1.2 * most_odd_rows), ]
  new$A[-1] <- paste("new", seq_len(nrow(new) - 1))
  expect_same_refusal(fit, con, new, "unseen_level")
  expect_same_places(fit, dplyr::tbl(con, "fresh"), new, unseen = "missing")
  new$y[nrow(new)] <- Inf
  expect_same_refusal(fit, con, new, "infinite", unseen = "missing")
})

test_engines("the check does not use a reader up in silence", engines = "DuckDB", {
  fit <- FAMD(mixed_tiny, 2, graph = FALSE)
  table <- arrow::arrow_table(lined(mixed_tiny))
  expect_same_places(fit, arrow::to_duckdb(table, con), mixed_tiny)
  reader <- arrow::to_duckdb(arrow::as_record_batch_reader(table), con)
  expect_fails(predict(fit, reader), "changed", "reader")
})

# Answers as SPSS holds them, with a second spelling; and as a database would, which keeps no label.
labelled_answers <- function() {
  skip_if_not_installed("haven")
  data <- as_text(simulate_answers(90, 3))
  data$q1 <- paste(replace(rep("answer", 90), c(4, 9), "ANSWER"), data$q1)
  codes <- replace(as.double(factor(data$q2)), 5:12, 9)
  stored <- transform(data, q2 = codes, pay = replace(10 * sin(1:90) + codes, c(2, 20), 9999))
  labels <- stats::setNames(sort(unique(codes)), paste("label", letters[sort(unique(codes))]))
  data <- stored
  data$q2 <- haven::labelled_spss(codes, labels, na_values = 9)
  data$pay <- haven::labelled_spss(stored$pay, c(Refused = 9999), na_values = 9999)
  list(data = data, stored = stored)
}

test_engines("spellings, labels and missing codes are as in the fit", engines = quick_engines, {
  answers <- labelled_answers()
  fit <- unwarned(FAMD(answers$data, 2, graph = FALSE))
  lazy <- lazy_table(con, lined(answers$stored), "fresh")
  expect_near(as.matrix(added_columns(fit, lazy)), fit$ind$coord, 1e-9)
  query <- paste("SELECT line,", score_sql(fit, con, axes = 1), "AS axis FROM fresh ORDER BY line")
  expect_near(driver_query(con, query)$axis, fit$ind$coord[, 1], 1e-9)
  rule <- unwarned(DISQUAL(q3 ~ ., answers$data, breaks = 2))
  expected <- predict(rule, answers$data, "posterior")
  expect_near(as.matrix(added_columns(rule, lazy, "posterior")), expected, 1e-9)

  answers$stored$q1[1] <- sub("answer ", "Answer  ", answers$stored$q1[1])
  lazy <- lazy_table(con, lined(answers$stored), "fresh")
  expect_near(as.matrix(added_columns(fit, lazy)), fit$ind$coord, 1e-9)
})

test_engines("only the columns named in as.is are exact", engines = quick_engines, {
  data <- expand.grid(a = c("yes", "Yes", "no"), b = c("left", "right", "Left"))[c(1:9, 1, 5), ]
  fit <- unwarned(MCA(data, 2, graph = FALSE, as.is = "a"))
  expect_same_places(fit, lazy_table(con, lined(transform(data, b = toupper(b))), "fresh"), data)
  expect_same_refusal(fit, con, transform(data, a = toupper(a)), "unseen_level")
})

test_engines("times take the fit's units", engines = c("PostgreSQL", "DuckDB", "MariaDB"), {
  data <- timed_rows(engine)[c("line", "x", "day", "wait")]
  fitted <- transform(data, day = as.POSIXct(format(day), tz = "UTC"))
  units(fitted$wait) <- "hours"
  fit <- unwarned(PCA(fitted[-1], ncp = 2, graph = FALSE))
  expect_near(as.matrix(added_columns(fit, lazy_table(con, data, "fresh"))), fit$ind$coord, 1e-9)
})

expect_same_clusters <- function(fit, lazy) {
  memory <- unwarned(HCPC(fit, 3, graph = FALSE))
  lazily <- unwarned(HCPC(fit, 3, graph = FALSE, data = lazy))
  expect_equal(lazily$clusters, memory$clusters, tolerance = 1e-8)
  expect_equal(tidy(lazily$desc.var), tidy(memory$desc.var), tolerance = 1e-6)
}

test_sources("HCPC() reads its data as the fit read them", engines = quick_engines, {
  answers <- labelled_answers()
  fit <- unwarned(FAMD(rbind(answers$data, NA), 2, graph = FALSE))
  expect_same_clusters(fit, lazily(rbind(answers$stored, NA)))
  answers$stored$q3[7] <- "new"
  expect_fails(HCPC(fit, 3, data = lazily(answers$stored)), "unseen_level", "q3.*new")
})

test_sources("HCPC() keeps the blank rows that the fit kept", engines = quick_engines, {
  data <- as_text(simulate_answers(60, 4))
  data[1:5, 1:3] <- NA
  data[6, ] <- NA
  expect_same_clusters(unwarned(MCA(data, 2, quali.sup = 4, graph = FALSE)), lazily(data))
})

test_sources("HCPC() leaves out the totals that the fit left out", engines = quick_engines, {
  counts <- round(50 * abs(sin(outer(1:12, 1:4))) + 1:12)
  data <- data.frame(place = c(letters[1:12], "Total"), rbind(counts, colSums(counts)))
  fit <- unwarned(PCA(data, graph = FALSE))
  expect_identical(nrow(fit$ind$coord), 12L)
  expect_same_clusters(fit, lazily(data))
  cells <- as_text(as.data.frame(stats::addmargins(HairEyeColor[, , 1], 1)))
  fit <- unwarned(MCA(cells, 2, row.w = "Freq", graph = FALSE))
  clusters <- unwarned(HCPC(fit, 3, graph = FALSE, data = lazily(cells)))
  expect_equal(sum(clusters$clusters$weight), sum(HairEyeColor[, , 1]))
})

test_engines("a midnight is known however it is written", engines = "SQLite", {
  data <- data.frame(moment = c("2021-03-29", "2021-03-29 02:00:00"), k = c("a", "a", "a", "b"))
  written <- transform(data, moment = sub("29$", "29 00:00:00", moment))
  fit <- MCA(data, 2, graph = FALSE, as.is = TRUE)
  expect_same_places(fit, lazy_table(con, lined(written), "fresh"), data)
})
