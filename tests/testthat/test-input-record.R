# Notes, positions, codes and ownership.

skip_on_cran()

mca <- function(x, ...) MCA(x, graph = FALSE, ...)
sheet <- rbind(
  data.frame(name = month.name, same = "s", dozen, stringsAsFactors = FALSE)[1:2, ], NA,
  data.frame(name = month.name, same = "s", dozen)[3:12, ], make.row.names = FALSE
)

test_that("each change is one note, announced once and repeated by summary() and report()", {
  messages <- capture_messages(fit <- mca(sheet))
  expect_identical(input_notes(fit)[1:4], data.frame(
    action = c("used as row labels", "left out", "left out"),
    what = c("column", "empty row", "constant column"), where = c("name", "3", "same"),
    position = c(1L, 3L, 2L)
  ))
  expect_identical(sum(grepl("constant column", messages)), 1L)
  groups <- expect_silent(HCPC(fit, 2, graph = FALSE))
  later <- list(
    groups, expect_silent(dimdesc(fit)), expect_silent(class_specific(fit, 1:9)),
    bootstrap_axes(fit, 20, permutations = 0)
  )
  for (result in later) expect_identical(input_notes(result), input_notes(fit))
  others <- hushed(list(
    DISQUAL(A ~ . - name, sheet), MORALS(A ~ . - name, sheet), PRINCALS(sheet, graph = FALSE),
    impute_mca(cbind(sheet, none = NA)), JCA(sheet, 1, graph = FALSE)
  ))
  for (result in c(list(fit), later[-2], others)) {
    expect_output(print(summary(result)), "Notes on the data.*Left out")
  }
  page <- readLines(report(groups, withr::local_tempfile(fileext = ".html"), axes = 1))
  expect_match(page, "constant column", all = FALSE)
  expect_identical(dim(input_notes(mca(dozen))), c(0L, 5L))
  expect_fails(input_notes(dozen), "argument")
})

test_that("small changes have notes too", {
  expect_noted(FAMD(dozen_numbers, graph = FALSE), "analysed as a PCA")
  expect_noted(mca(transform(dozen, A = factor(A, letters[1:4]))), "unused level A=d")
  expect_noted(mca(transform(dozen, A = replace(paste(A), 1, " a"))), "merged: category A=a")
  expect_noted(mca(cbind(dozen, x = c(NA, 2:12)), quanti.sup = 4), "counted as the mean")
  expect_noted(mca(cbind(dozen, dozen["A"])), "made distinct: name A.1")
  expect_noted(PCA(replace(dozen_numbers, cbind(1, 1), NA), graph = FALSE), "replaced by the mean")
  expect_noted(supplement(mca(dozen), data.frame(k = 1, dozen_numbers)), "constant column k")
  expect_noted(catdes(sheet, "A"), "empty row 3")
  expect_noted(mca(burt(sheet)), "empty rows 1 empty row")
})

test_that("excl counts the categories of the input, in FactoMineR's order", {
  skip_if_not_installed("FactoMineR")
  x <- data.frame(
    size = factor(rep(c("small", "", "big", "mid"), 3), c("small", "", "none", "mid", "big")),
    B = replace(paste(dozen$B), 5, "p "), C = dozen$C
  )
  for (data in list(x, transform(x, C = replace(C, 2, NA)), cbind(same = "s", x))) {
    names <- rownames(FactoMineR::MCA(data, graph = FALSE)$var$coord)
    for (k in which(names %in% c("small", "mid", "big", "p", "p ", "q", "u", "v", "C.NA"))) {
      expect_identical(rownames(hushed(mca(data, excl = k))$excl$coord), trimws(names[k]))
    }
  }
  expect_equal(
    spectrum(mca(x[-2], excl = 1)), spectrum(FactoMineR::MCA(x[-2], excl = 1, graph = FALSE))
  )
  counted <- hushed(mca(burt(cbind(same = "s", dozen)), excl = 2))
  expect_identical(rownames(counted$excl$coord), "a")
  named <- cbind(name = month.name, dozen)
  expect_identical(rownames(hushed(mca(named, excl = 14))$excl$coord), "b")
  expect_fails(hushed(mca(named, excl = 2)), "selection", "labels")
  table <- cbind(Total = rowSums(sales), none = 0, sales)
  expect_equal(
    spectrum(CA(table, excl = 4, graph = FALSE)), spectrum(CA(sales, excl = 2, graph = FALSE))
  )
})

test_that("later calls count the input's rows, columns and categories", {
  fit <- hushed(mca(sheet, quali.sup = 5))
  filled <- hushed(mca(sheet[-3, ]))
  selected <- function(plot) plot$data$name[plot$data$selected]
  expect_identical(
    selected(plot(fit, select = 4:5, invisible = c("var", "quali.sup"))), c("March", "April")
  )
  expect_identical(selected(plot(filled, selectMod = 15, invisible = "ind")), "b")
  expect_identical(selected(plot(fit, choix = "var", select = 4)), "B")
  for (habillage in list(4, "B", sheet$B)) {
    expect_identical(paste(plot(fit, habillage = habillage)$data$group[1:12]), paste(dozen$B))
  }
  expect_fails(plot(fit, habillage = 2), "argument")
  for (subset in list(4:9, 1:13 %in% 4:9, month.name[3:8])) {
    expect_identical(rownames(hushed(class_specific(fit, subset))$ind$coord), month.name[3:8])
  }
  chain <- cbind(c(1, 2, 4:12), c(2, 4, 5:13))
  plain <- mca(dozen, quali.sup = 3)
  expect_equal(
    hushed(ward(fit, 1:13, chain))$height,
    hushed(ward(plain, c(1:2, 4:13), cbind(1:11, 2:12)))$height
  )
  numbers <- cbind(id = 1:12, dozen_numbers)
  expect_equal(
    spectrum(PCA(numbers, col.w = 1:3, graph = FALSE)),
    spectrum(PCA(dozen_numbers, col.w = 2:3, graph = FALSE))
  )
})

test_that("results line up with the input, whatever was left out", {
  skip_if_not_installed("tibble")
  for (x in list(sheet, sheet[-1], `rownames<-`(sheet[-1], 21:33))) {
    fit <- hushed(mca(x))
    groups <- HCPC(fit, 2, graph = FALSE)
    for (data in list(x, tibble::as_tibble(x[c("A", "B")]))) {
      expect_equal(augment(fit, data)$.dim1, append(unname(fit$ind$coord[, 1]), NA, 2))
      expect_identical(augment(groups, data)$.cluster, groups$data.clust$clust[c(1:2, NA, 3:12)])
    }
    added <- supplement(fit, data.frame(n = (1:13)^2))
    expect_identical(added$call$X$n, (1:13)[-3]^2)
  }
  table <- data.frame(
    row = c("Total", rownames(sales)), rbind(colSums(sales), sales), row.names = NULL
  )
  expect_identical(is.na(augment(hushed(CA(table, graph = FALSE)), table[-1])$.dim1), 1:5 == 1)
})

test_that("weights can be named everywhere, and an empty row needs none", {
  w <- dozen_numbers$z
  mixed <- cbind(dozen, x = dozen_numbers$x, y = sin(1:12))
  fits <- list(
    function(x, w) MCA(x[setdiff(names(x), c("x", "y"))], row.w = w, graph = FALSE)$eig,
    function(x, w) JCA(x[setdiff(names(x), c("x", "y"))], 1, row.w = w, graph = FALSE)$eig,
    function(x, w) PCA(x, quali.sup = names(dozen), row.w = w, graph = FALSE)$eig,
    function(x, w) {
      CA(transform(x, y = y + 2), quali.sup = names(dozen), row.w = w, graph = FALSE)$eig
    },
    function(x, w) FAMD(x, row.w = w, graph = FALSE)$eig,
    function(x, w) PRINCALS(x, row.w = w, graph = FALSE)$eig,
    function(x, w) MORALS(x ~ ., x, row.w = w)$beta,
    function(x, w) DISQUAL(C ~ ., x, row.w = w, breaks = 2)$points,
    function(x, w) screen_interactions(C ~ ., x, row.w = w, breaks = 2)$statistic,
    function(x, w) catdes(x, "A", 1, row.w = w)$quanti,
    function(x, w) condes(x, "x", weights = w, 1)$quanti,
    function(x, w) ward(x[setdiff(names(x), names(dozen))], w)$height
  )
  for (fit in fits) {
    expected <- hushed(fit(mixed, w))
    expect_equal(hushed(fit(cbind(w, mixed), "w")), expected)
    expect_equal(hushed(fit(rbind(cbind(mixed, w), NA), "w")), expected)
  }
  gaps <- replace(dozen, cbind(1, 1), NA)
  expect_equal(
    impute_mca(cbind(gaps, w), row.w = "w")$tab.disj, impute_mca(gaps, row.w = w)$tab.disj
  )
  expect_identical(discretize(cbind(mixed, w), row.w = "w")$w, w)
  expect_fails(mca(dozen, row.w = "w"), "selection", "row.w")
  expect_fails(catdes(cbind(dozen, w), "w", row.w = "w"), "selection")
})

test_that("codes stay distinct whatever their labels", {
  skip_if_not_installed("haven")
  v <- c(1, 2, 3, 4, 5, 1, 2, 3, 4, 5, 2, 4)
  dictionaries <- list(
    c(Never = 1, " " = 2, " " = 3, " " = 4, Always = 5), c(low = 1, low = 2, high = 4, `high ` = 5),
    c(`2` = 1, `5` = 3)
  )
  for (dictionary in dictionaries) {
    x <- cbind(dozen, v = haven::labelled(v, dictionary))
    fit <- hushed(mca(x))
    expect_equal(spectrum(fit), spectrum(mca(cbind(dozen, v = factor(v)))))
    expect_noted(fit, "named by its code")
    expect_equal(predict(fit, x[2, ])$coord, fit$ind$coord[2, , drop = FALSE])
    expect_equal(spectrum(mca(Reduce(`+`, hushed(lapply(split(x, 1:12), burt))))), spectrum(fit))
  }
  scale <- cbind(dozen, x = haven::labelled(dozen_numbers$x, c(Low = 1, High = 11)))
  expect_message(fit <- FAMD(scale, graph = FALSE), class = "correspond_message_labelled_scale")
  expect_first_axis(fit, famd_by_definition(cbind(dozen, dozen_numbers["x"])))
  expect_identical(
    ncol(hushed(HCPC(cbind(scale, dozen_numbers["z"]), 2, graph = FALSE))$centres), 2L
  )
})

test_that("codes stay distinct whatever their digits", {
  skip_if_not_installed("bit64")
  long <- bit64::as.integer64("9007199254740992001") + rep(1:3, 4)
  for (codes in list(long, 4000123412341230 + rep(1:3, 4))) {
    x <- data.frame(codes, B = dozen$B)
    expect_identical(nrow(hushed(burt(x))), 6L)
    fit <- hushed(mca(x))
    expect_equal(
      predict(fit, transform(x, codes = format(codes, digits = 19)))$coord, fit$ind$coord
    )
  }
  expect_length(hushed(PRINCALS(x, level = "nominal", graph = FALSE))$quantifications$codes, 3)
  close <- cbind(dozen, x = c(0.3, 0.1 + 0.2))
  expect_identical(nrow(mca(close, quali.sup = "x")$quali.sup$coord), 2L)
  skip_if_not_installed("RSQLite")
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  DBI::dbWriteTable(con, "x", data.frame(long, B = dozen$B))
  expect_identical(attr(hushed(burt(con, "x")), "variables")$long, as.character(long[1:3]))
})

test_that("a FAMD's categories have names of their own", {
  x <- data.frame(
    P = c("yes", "no"), Q = c("yes", "yes", "no"), R = c("y", "n"), x = dozen_numbers$x
  )
  x$S <- c("x", "w")
  expect_identical(
    rownames(FAMD(x, graph = FALSE)$quali.var$coord),
    c("P_no", "P_yes", "Q_no", "Q_yes", "R.n", "R.y", "S_w", "S_x")
  )
})

test_that("values that come after the first rows are coded as if they had come first", {
  skip_if_not_installed("haven")
  codes <- c(rep(c(5, 3), 1500), 4, NA, 1, 3, NaN, -0, 0)
  text <- c(rep(c("e", "c"), 1500), "d", "", "b", " c", NA, "a", "a")
  expected <- as.integer(factor(replace(codes, is.nan(codes), NA)))
  for (x in list(codes, as.integer(codes), text, factor(text), haven::labelled(codes, c(z = 1)))) {
    actual <- as.integer(as_categories(x))
    expect_identical(match(actual, actual), match(expected, expected))
    if (!is.factor(x)) expect_identical(actual, expected)
  }
  expect_fails(mca(data.frame(a = c(rep(1:2, 1500), 1:20), b = c("u", "v"))), "not_categorical")
  many <- paste0("k", c(1:30000, 30000:1))
  expect_identical(as.character(as_categories(many)), many)
})

test_that("variables' labels stay in the fit, and reach the report", {
  attr(dozen$A, "label") <- "How <often> do you shop?"
  fit <- mca(dozen)
  page <- readLines(report(fit, withr::local_tempfile(fileext = ".html"), axes = 1))
  expect_match(page, "How &lt;often&gt; do you shop?", fixed = TRUE, all = FALSE)
  expect_identical(fit_input(mca(burt(dozen) + burt(dozen)))$labels, fit_input(fit)$labels)
})

test_that("nothing done to the input in place changes a result", {
  skip_if_not_installed("data.table")
  withr::local_seed(1)
  make <- function() {
    data.table::data.table(
      name = paste0("p", 1:200), simulate_answers(200, 3), x = stats::rexp(200),
      y = stats::rexp(200), w = stats::runif(200, 1, 2)
    )
  }
  sup <- c("x", "y")
  fits <- list(
    function(d) MCA(d, quanti.sup = sup, row.w = "w", graph = FALSE),
    function(d) JCA(d, 1, quanti.sup = c(sup, "w"), row.w = d$w, graph = FALSE),
    function(d) PCA(d, quali.sup = 2:4, row.w = d$w, graph = FALSE),
    function(d) CA(d, quali.sup = 2:4, quanti.sup = "w", row.w = d$w, graph = FALSE),
    function(d) FAMD(d, graph = FALSE), function(d) PRINCALS(d, row.w = "w", graph = FALSE),
    function(d) MORALS(x ~ q1 + y, d, row.w = "w"),
    function(d) DISQUAL(q1 ~ q2 + x, d, row.w = d$w),
    function(d) catdes(d, "q1", row.w = "w"), function(d) condes(d, "x", "w"),
    function(d) HCPC(d, 3, graph = FALSE), function(d) impute_mca(d, quanti.sup = c(sup, "w")),
    function(d) {
      fit <- MCA(simulate_answers(200, 2, seed = 2)[2:1], graph = FALSE)
      supplement(fit, data.table::setDT(as.list(d)[4:6]))
    },
    function(d) ward(data.table::setDT(as.list(d)[c(1, 5, 6)])),
    function(d) QHA(d, "name", "y", "w", "q1", graph = FALSE, unobserved = "state")
  )
  for (fit in fits) {
    d <- make()
    data.table::set(d, j = "w", value = d$w + d$y)
    result <- hushed(fit(d))
    before <- serialize(result, NULL)
    data.table::setorder(d, x)
    data.table::setnames(d, rev(letters[1:7]))
    expect_equal(result, unserialize(before), tolerance = 0)
  }
})

test_that("a fit reads a large matrix in place, and still owns its data", {
  X <- withr::with_seed(1, matrix(stats::rnorm(1e6), 2e4, dimnames = list(NULL, paste0("x", 1:50))))
  X[3, 2] <- NA
  given <- X + 0
  cells <- function() gc()["Vcells", "used"]
  before <- cells()
  fit <- suppressWarnings(PCA(X, ncp = 2, graph = FALSE))
  expect_lt(cells() - before, 0.5 * length(X))
  expect_identical(X, given)
  X[] <- 0
  copied <- suppressWarnings(PCA(as.data.frame(given), ncp = 2, graph = FALSE))
  fields <- c("eig", "ind", "var")
  expect_identical(fit[fields], copied[fields])
  expect_identical(fit$call$X, copied$call$X)
  expect_identical(unserialize(serialize(fit, NULL)), fit)
  expect_no_match(rawToChar(serialize(fit$call$X[1], NULL, ascii = TRUE)), "column_view")

  skip_if_not_installed("data.table")
  kept <- given + 0
  stored <- suppressWarnings(PCA(given, ncp = 2, graph = FALSE))$call$X
  data.table::set(stored, 1L, 1L, 99)
  expect_identical(stored[1:2, 1], c(99, kept[[2, 1]]))
  expect_identical(given, kept)
})
