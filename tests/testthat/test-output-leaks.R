skip_on_cran()

# A marker is planted in the row names, in an identifier and in a column that is not analysed, and
# is then searched for in everything that we return or write.
withr::local_options(rlib_message_verbosity = "quiet")

marks_in <- function(x, marker) {
  # The warning is that packages may be missing where the copy is read.
  bytes <- if (is.raw(x)) x else suppressWarnings(serialize(x, NULL))
  found <- grepRaw(marker, bytes, fixed = TRUE, all = TRUE)
  unique(vapply(found, function(at) rawToChar(bytes[at + 0:(nchar(marker) + 2)]), ""))
}

file_bytes <- function(path) readBin(path, "raw", file.size(path))

marked_people <- function(size = 200) {
  withr::local_seed(1)
  people <- simulate_answers(size, 4)
  people$x <- stats::rnorm(size) + as.integer(people$q1)
  people$y <- stats::rexp(size)
  people$z <- stats::rnorm(size)
  people$id <- sprintf("IDENTIFIER%03d@example.org", sample(size))
  people$unused <- sprintf("UNUSED%03d", seq_len(size) %% 5)
  rownames(people) <- sprintf("ROWNAME%03d", seq_len(size))
  people
}

# The results are made beside all the data, which a formula or a closure would keep.
marked_results <- function(people = marked_people()) {
  withr::local_seed(1)
  people$w <- 1 + people$y
  answers <- people[c("q1", "q2", "q3", "q4")]
  mixed <- people[c("q1", "q2", "x", "y")]
  counts <- cbind(people["id"], round(exp(people[c("x", "y", "z")] / 2)) + 1)
  mca <- MCA(answers, 2, quali.sup = "q4", graph = FALSE)
  rule <- DISQUAL(q1 ~ q2 + log(y), people, breaks = 3)
  spells <- simulate_spells(25)
  spells$unused <- "UNUSED000"
  results <- list(
    MCA = mca, PCA = suppressWarnings(PCA(people[c("id", "x", "y", "z")], graph = FALSE)),
    CA = suppressWarnings(CA(counts, graph = FALSE)),
    FAMD = FAMD(mixed, 2, graph = FALSE), JCA = JCA(answers, 1, graph = FALSE),
    MFA = MFA(mixed, c(2, 2), c("n", "s"), ncp = 2, graph = FALSE),
    PRINCALS = PRINCALS(mixed, graph = FALSE), MORALS = MORALS(x ~ q1 + log(y), people),
    DISQUAL = rule, scorecard = scorecard(rule), class_specific = class_specific(mca, 1:90),
    QHA = QHA(spells, basis = function(t) t, ncp = 2, graph = FALSE),
    constrain = constrain(mca, ~ poly(x, 2) + q4, people, given = ~ log(y)),
    spatial_axes = spatial_axes(mca, cbind(1:199, 2:200), 2, permutations = 0),
    bootstrap_axes = bootstrap_axes(mca, 20, permutations = 0), choose_axes = choose_axes(mca),
    HCPC = HCPC(mca, 3, graph = FALSE), dimdesc = dimdesc(mca), catdes = catdes(mixed, "q1"),
    condes = condes(mixed, "x"), associations = associations(answers),
    supplement = supplement(mca, people["z"]), burt = burt(answers),
    counted = MCA(burt(answers), graph = FALSE), as_factominer = as_factominer(mca),
    structuring_factors = structuring_factors(mca, "q4"),
    main_contributions = main_contributions(mca),
    rotate_axes = rotate_axes(mca),
    choose_clusters = choose_clusters(mca),
    cluster_table = cluster_table(HCPC(mca, 3, graph = FALSE), newdata = people),
    do.call = do.call(MORALS, list(x ~ q1, people))
  )
  if (requireNamespace("survey", quietly = TRUE)) {
    design <- survey::svydesign(~id, strata = ~unused, weights = ~w, data = people)
    weighted <- MCA(design[, 1:4], 2, graph = FALSE)
    results <- c(results, list(
      design = weighted, design_clusters = HCPC(weighted, 3, graph = FALSE),
      design_axes = dimdesc(weighted), design_groups = catdes(design[, 1:3], 1),
      design_rule = DISQUAL(q1 ~ q2 + q3, design),
      design_regression = MORALS(x ~ q1, design),
      replicates = FAMD(survey::as.svrepdesign(design)[, 3:6], graph = FALSE)
    ))
  }
  results
}

results <- marked_results()

test_that("a result keeps no column that it did not analyse", {
  expect_length(marks_in(marked_people(), "UNUSED"), 5)
  for (name in names(results)) {
    expect_equal(marks_in(results[[name]], "UNUSED"), character(), label = name)
    expect_equal(marks_in(results[[name]], "IDENTIFIER"), character(), label = name)
  }
  for (name in c("burt", "counted", "scorecard")) {
    expect_equal(marks_in(results[[name]], "ROWNAME"), character(), label = name)
  }
})

test_that("an identifier that is given with the data stays only as the names of the rows", {
  people <- marked_people()
  analyses <- list(
    burt = function(data) burt(data[names(data) != "x"]),
    MCA = function(data) MCA(data[names(data) != "x"], 2, graph = FALSE),
    FAMD = function(data) FAMD(data, 2, graph = FALSE),
    PRINCALS = function(data) PRINCALS(data, graph = FALSE),
    DISQUAL = function(data) DISQUAL(q1 ~ ., data, breaks = 3),
    MORALS = function(data) MORALS(x ~ ., data),
    catdes = function(data) catdes(data, "q1"), condes = function(data) condes(data, "x"),
    associations = function(data) associations(data[names(data) != "x"])
  )
  first <- people[c("id", "q1", "q2", "q3", "x")]
  unnamed <- `rownames<-`(first, NULL)
  # Only a first column names the rows, and only if they have no names yet.
  inputs <- list(first, unnamed[c(2:5, 1)], transform(first, id = factor(id))[c(2, 1, 3:5)])
  for (name in names(analyses)) {
    for (data in inputs) {
      expect_equal(marks_in(analyses[[name]](data), "IDENTIFIER"), character(), label = name)
    }
  }
  expect_equal(marks_in(analyses$burt(unnamed), "IDENTIFIER"), character())
  fit <- analyses$MCA(unnamed)
  expect_equal(rownames(fit$ind$coord), people$id)
  expect_length(marks_in(fit, "IDENTIFIER"), 200)
})

test_that("a plot holds nothing of the place that asked for it", {
  views <- c(
    lapply(setdiff(names(results), "as_factominer")[1:21], function(name) {
      call("plot", call("$", quote(results), name))
    }),
    expression(
      plot(results$MCA, choix = "var", title = title), plot(results$MCA, choix = "scree"),
      plot(results$MCA, choix = "contrib"), plot(results$PCA, choix = "var", title = title),
      plot(results$MCA, habillage = "q4", col.var = colour),
      plot(results$HCPC, choice = "tree", title = title), plot(results$HCPC, choice = "map"),
      plot(results$choose_clusters, title = title), plot(results$DISQUAL, "roc", title = title),
      plot(results$QHA, choix = "distribution"), plot(results$MFA, choix = "group"),
      plotellipses(results$MCA, title = title),
      graph.var(results$PCA, title = title)
    )
  )
  for (view in views) {
    caller <- list(results = results, title = "A title", colour = "red", secret = "UNUSED000")
    drawn <- eval(view, list2env(caller, parent = asNamespace("correspond")))
    expect_s3_class(drawn, "ggplot")
    expect_equal(marks_in(drawn, "UNUSED"), character(), label = deparse1(view))
  }
})

test_that("a sheet holds no answers, unless they are asked for", {
  path <- withr::local_tempfile()
  sheet <- function(...) {
    write.infile(..., file = path)
    readLines(path)
  }
  has_answers <- function(lines) any(grepl("^ROWNAME[0-9]+;.*q[1-4][a-c]", lines))
  people <- marked_people()
  imputed <- impute_mca(with_gaps(people[1:4]))
  for (result in c(results, list(imputed, list(nested = results$catdes)))) {
    lines <- sheet(result)
    expect_false(has_answers(lines))
    expect_false(any(grepl("UNUSED|IDENTIFIER|^(call|transformed|tab.disj)$", lines)))
  }
  for (result in c(results[c("catdes", "condes", "dimdesc", "MORALS")], list(imputed))) {
    expect_false(any(grepl("ROWNAME", sheet(result))))
    expect_true(any(grepl("ROWNAME", sheet(result, records = TRUE))))
  }
  expect_true(has_answers(sheet(results$HCPC, records = TRUE)))
  expect_true(has_answers(sheet(people)))
})

test_that("a workbook holds no more than a sheet of text, and does not name its author", {
  skip_if_not_installed("openxlsx")
  withr::local_envvar(USER = "UNUSED000", USERNAME = "UNUSED000")
  path <- withr::local_tempfile(fileext = ".xlsx")
  held <- function(writing, marker) {
    force(writing)
    parts <- utils::unzip(path, exdir = withr::local_tempdir())
    length(marks_in(unlist(lapply(parts, file_bytes)), marker))
  }
  for (result in results[c("catdes", "MORALS", "design_groups")]) {
    expect_equal(held(write.infile(result, path), "ROWNAME"), 0)
    for (marker in c("UNUSED", "IDENTIFIER")) expect_equal(held(NULL, marker), 0)
  }
  expect_equal(held(write.infile(results$catdes, path, records = TRUE), "ROWNAME"), 200)
  expect_false("data.clust" %in% names(result_entries(results$HCPC, records = FALSE)))
  expect_equal(held(report(results$HCPC, path, axes = 1:2), "ROWNAME"), 0)
  for (marker in c("UNUSED", "IDENTIFIER")) expect_equal(held(NULL, marker), 0)
})

test_that("a slim fit names no row", {
  for (name in names(Filter(is_axes, results))) {
    expect_equal(marks_in(slim(results[[name]]), "ROWNAME"), character(), label = name)
  }
})

test_that("a report names only the rows that its maps and tables show", {
  for (name in setdiff(names(results), "as_factominer")[1:22]) {
    options <- list(most = 12, interactive = TRUE)
    blocks <- with_row_names(report_blocks(results[[name]], options), FALSE)
    kinds <- vapply(blocks, `[[`, "", "kind")
    labels <- lapply(blocks[kinds == "figure"], function(block) {
      lapply(block$plot$layers, function(layer) if (is.list(layer$data)) layer$data[["label"]])
    })
    shown <- marks_in(list(labels, lapply(blocks[kinds == "table"], `[[`, "cells")), "ROWNAME")
    others <- blocks[!kinds %in% c("figure", "table")]
    expect_equal(setdiff(marks_in(others, "ROWNAME"), shown), character(), label = name)
    expect_lt(length(shown), 130)
  }
})

test_that("the files of a report hold no more than that", {
  skip_if_not(can_explore())
  folder <- withr::local_tempdir()
  page <- file_bytes(report(results$HCPC, file.path(folder, "report.html"), axes = 1:2))
  expect_length(c(marks_in(page, "UNUSED"), marks_in(page, "IDENTIFIER")), 0)
  expect_lte(length(marks_in(page, "ROWNAME")), 70)
  page <- report(results$PCA, file.path(folder, "report.html"), axes = 1:2, records = TRUE)
  expect_length(marks_in(file_bytes(page), "ROWNAME"), 200)

  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"))
  parts <- utils::unzip(report(results$catdes, file.path(folder, "report.docx")), exdir = folder)
  for (marker in c("ROWNAME", "UNUSED", "IDENTIFIER")) {
    expect_length(marks_in(unlist(lapply(parts, file_bytes)), marker), 0)
  }
})

test_that("anonymous points have no answers, and their order tells nothing", {
  people <- marked_people()[1:4]
  points <- function(data, named = "ROWNAME007") {
    fit <- MCA(data, 2, quali.sup = 4, graph = FALSE)
    explored_data(fit, named = named)$sets[[1]]
  }
  set <- points(people)
  expect_equal(points(people[200:1, ]), set, tolerance = 1e-5)
  expect_null(set$groups)
  expect_length(points(people, NULL)$groups, 4)
  expect_equal(sum(nzchar(set$label)), 1)
  at <- which(set$label == "ROWNAME007")
  expect_equal(
    c(set$coord[[1]][at], set$coord[[2]][at]), unname(results$MCA$ind$coord[7, ]), tolerance = 1e-5
  )
})

test_that("a small table keeps its names in the interactive map", {
  blocks <- report_blocks(
    HCPC(PCA(USArrests, graph = FALSE), 3, graph = FALSE), list(most = 12, interactive = TRUE)
  )
  blocks <- with_row_names(blocks, FALSE)
  set <- Find(function(block) block$kind == "explorer", blocks)$data$sets[[1]]
  expect_setequal(set$label, rownames(USArrests))
  expect_equal(set$groups[[1]]$codes[set$label == "Vermont"], 0, ignore_attr = TRUE)
  expect_length(grep("^Nearest its centre", unlist(lapply(blocks, `[[`, "text"))), 3)
})
