skip_on_cran()

quiet_mfa <- function(...) suppressMessages(MFA(..., graph = FALSE))

# Simulated: categories, numbers in unlike units, a mixture, and counts.
blocks <- withr::with_seed(3, {
  trait <- stats::rnorm(40)
  noisy <- function(k) trait + matrix(stats::rnorm(40 * k), 40)
  data.frame(
    simulate_answers(40, 2), s = noisy(3), c = 50 + noisy(2) %*% diag(c(1, 9)),
    kind = cut(noisy(1), 3, c("low", "mid", "high")), m = noisy(1),
    f = matrix(stats::rpois(200, 6 + 3 * abs(noisy(5))), 40), row.names = paste0("r", 1:40)
  )
})
sizes <- c(2, 3, 2, 2)
types <- c("n", "s", "c", "m")
plain <- quiet_mfa(blocks[1:9], sizes, types, ncp = 3)
with_counts <- quiet_mfa(blocks, c(sizes, 2, 3), c(types, "f", "f"), ncp = 3, num.group.sup = 2)
measures <- c("eig", "group", "inertia.ratio", "quanti.var", "quali.var", "partial.axes")

# Where FactoMineR errs, or lays a table out otherwise. The tests below give the right values.
peer_faults <- list(
  centred = "summary.quanti$ecart.type", weights = "summary.quali$effectif",
  individuals = c("summary.quali$effectif", "partial.axes$cor.between", "call$XTDC"),
  mixed = c("quali.var$contrib", "partial.axes$cor.between"),
  everything = c(
    "separate.analyses$Gr8$first", "summary.quanti$ecart.type", "summary.quali$effectif",
    "quali.var$contrib", "quali.var$v.test", "quali.var.sup$v.test", "partial.axes$cor",
    "partial.axes$cor.between", "global.pca$quali.sup$v.test"
  ),
  imputed = c("quali.var$cos2", "partial.axes$cor.between"), wide = "call$XTDC"
)

test_that("every table equals FactoMineR's", {
  skip_if_not_installed("FactoMineR")
  data <- mfa_data()
  stored <- readRDS(test_path("fixtures", "mfa.rds"))
  for (name in names(mfa_cases)) {
    fit <- suppressWarnings(suppressMessages(run_case(mfa_cases[[name]], data, "correspond")))
    paths <- setdiff(names(stored[[name]]), paste0("$", peer_faults[[name]]))
    expect_gt(length(paths), 50)
    if (name == "categories") {
      # The loadings of this axis add up to 0. FactoMineR gives it our sign with five axes, and the
      # other with these three.
      signs <- ifelse(rownames(fit$partial.axes$coord) == "Dim3.Gr1", -1, 1)
      fit$partial.axes[c("coord", "cor")] <- lapply(fit$partial.axes[c("coord", "cor")], `*`, signs)
      fit$partial.axes$cor.between <- fit$partial.axes$cor.between * tcrossprod(signs)
    }
    expect_equal(mfa_digest(fit)[paths], stored[[name]][paths], tolerance = 1e-8, label = name)
  }
})

test_that("points lie at the mean of their partial points, and shares add up", {
  for (fit in list(plain, with_counts)) {
    count <- nrow(fit$group$coord)
    for (block in fit[c("ind", "quali.var")]) {
      means <- rowsum(block$coord.partiel, rep(seq_len(nrow(block$coord)), each = count)) / count
      expect_equal(means, block$coord, ignore_attr = TRUE)
    }
    expect_equal(colSums(fit$group$coord), fit$eig[1:3, 1], ignore_attr = TRUE)
    contrib <- rbind(fit$quanti.var$contrib, fit$quali.var$contrib, fit[["freq"]]$contrib)
    expect_equal(unname(colSums(contrib)), rep(100, 3))
    expect_equal(unname(colSums(fit$ind$within.inertia)), rep(100, 3))
  }
})

test_that("a group's cos2 counts all its separate axes, whatever `ncp`", {
  whole <- quiet_mfa(blocks[1:9], sizes, types, ncp = Inf)
  spectra <- lapply(whole$separate.analyses, function(fit) fit$eig[, 1] / fit$eig[1, 1])
  one <- quiet_mfa(blocks[1:9], sizes, types, ncp = 1)
  expect_equal(one$group$dist2, vapply(spectra, function(x) sum(x^2), 0), ignore_attr = TRUE)
  expect_equal(one$group$cos2, whole$group$cos2[, 1, drop = FALSE])
})

test_that("partial axes are the weighted correlations of the separate axes, on active rows", {
  fit <- quiet_mfa(blocks, c(sizes, 5), c(types, "f"), ind.sup = 2:3, ncp = 2)
  axes <- do.call(cbind, lapply(fit$separate.analyses, function(x) x$ind$coord))
  cor <- stats::cov.wt(cbind(axes, fit$ind$coord), fit$call$row.w, cor = TRUE)$cor
  expect_equal(fit$partial.axes$cor.between, cor[1:10, 1:10], ignore_attr = TRUE)
  expect_equal(fit$partial.axes$cor, cor[1:10, 11:12], ignore_attr = TRUE)
  expect_equal(fit$summary.quali$effectif[1:3], tabulate(blocks$q1[-(2:3)]))
  spread <- function(x) round(sqrt(mean((x - mean(x))^2)), 2)
  expect_equal(plain$summary.quanti$ecart.type[4:5], c(spread(blocks$c.1), spread(blocks$c.2)))
})

test_that("one group gives its own analysis, rescaled", {
  alone <- list(
    s = PCA(blocks[3:5], graph = FALSE), n = MCA(blocks[1:2], graph = FALSE),
    m = FAMD(blocks[5:9], graph = FALSE), f = CA(blocks[10:14], graph = FALSE)
  )
  columns <- list(s = 3:5, n = 1:2, m = 5:9, f = 10:14)
  for (type in names(alone)) {
    fit <- quiet_mfa(blocks, list(columns[[type]]), type, ncp = 2)
    coord <- (alone[[type]][["ind"]] %||% alone[[type]]$row)$coord[, 1:2]
    expect_equal(abs(fit$ind$coord), abs(coord) / sqrt(alone[[type]]$eig[1, 1]), ignore_attr = TRUE)
  }
})

test_that("weights equal repeated rows, and the order of rows is irrelevant", {
  weights <- rep(1:4, 10)
  weighted <- quiet_mfa(blocks[1:9], sizes, types, row.w = weights, ncp = 3)
  repeated <- quiet_mfa(blocks[rep(1:40, weights), 1:9], sizes, types, ncp = 3)
  expect_same_fields(weighted, repeated, c(measures, "summary.quali", "summary.quanti"))
  expect_same_fields(quiet_mfa(blocks[40:1, 1:9], sizes, types, ncp = 3), plain, measures)
  shares <- quiet_mfa(blocks[1:9], sizes, types, row.w = rep(1 / 40, 40), ncp = 3)
  expect_equal(shares$quali.var$v.test, plain$quali.var$v.test)
})

test_that("row weights multiply counts, and a group's scale cancels", {
  counts <- blocks[10:14]
  weighted <- quiet_mfa(counts, 2:3, "f", row.w = rep(1:2, 20))
  expect_same_fields(weighted, quiet_mfa(counts * rep(1:2, 20), 2:3, "f"), c("eig", "freq"))
  doubled <- quiet_mfa(blocks[1:9], sizes, types, weight.col.mfa = rep(2, 9), ncp = 3)
  expect_same_fields(doubled, plain, measures)
})

test_that("a supplementary group is placed as an active copy of it is", {
  fit <- quiet_mfa(cbind(blocks[10:14], copy = blocks[10:11]), c(2, 3, 2), "f", num.group.sup = 3)
  expect_equal(fit$freq.sup$coord, fit$freq$coord[1:2, ], ignore_attr = TRUE)
  expect_equal(fit$separate.analyses[[3]]$eig, fit$separate.analyses[[1]]$eig)
  expect_equal(fit$group$coord.sup[1, ], fit$group$coord[1, ])
})

test_that("predict() matches columns by name, and gives back the fit for every type", {
  for (fit in list(plain, with_counts)) {
    placed <- predict(fit, rev(blocks))
    fields <- c("coord", "cos2", "coord.partiel")
    expect_equal(placed[fields], fit$ind[fields])
  }
  extra <- quiet_mfa(blocks[1:9], sizes, types, ind.sup = 1:2)
  expect_equal(predict(extra, blocks[1:2, ])$coord, extra$ind.sup$coord)
  weightless <- suppressWarnings(quiet_mfa(blocks[1:9], sizes, types, row.w = rep(0:1, c(2, 38))))
  expect_equal(weightless$ind.sup, extra$ind.sup)
  expect_fails(predict(plain, blocks[-3]), "missing_column", "s.1")
})

test_that("groups can be listed by name, with their types found", {
  groups <- list(Gr1 = c("q1", "q2"), Gr2 = 3:5, Gr3 = c("c.1", "c.2"), Gr4 = c("kind", "m"))
  expect_same_fields(quiet_mfa(blocks, groups, types, ncp = 3), plain, c(measures, "ind"))
  found <- quiet_mfa(blocks, rev(groups[-3]))
  expect_equal(column_groups(found)$type, c("m", "s", "n"))
  expect_equal(found$eig, quiet_mfa(blocks, groups[-3], types[-3])$eig)
})

test_that("wide groups give what the table of cross-products gives", {
  wide <- withr::with_seed(1, data.frame(blocks[1:9], matrix(stats::rnorm(40 * 300), 40)))
  fit <- quiet_mfa(wide, c(sizes, 300), c(types, "s"), ncp = 3)
  tall <- quiet_mfa(wide[rep(1:40, 8), ], c(sizes, 300), c(types, "s"), ncp = 3)
  expect_same_fields(fit, tall, c("group", "inertia.ratio", "quanti.var"), 1e-7)
  expect_equal(
    fit$quali.var[c("cos2", "coord.partiel")], tall$quali.var[c("cos2", "coord.partiel")]
  )
})

test_that("idle columns and rows are set aside, and wrong groups are named", {
  constant <- suppressWarnings(
    quiet_mfa(cbind(k = "same", blocks[1:9]), c(3, sizes[-1]), types, ncp = 3)
  )
  expect_equal(constant$ind, plain$ind)
  counts <- rbind(cbind(blocks[10:14], none = 0), empty = 0)
  holed <- suppressWarnings(quiet_mfa(counts, c(2, 4), "f"))
  expect_equal(holed$eig, quiet_mfa(blocks[10:14], 2:3, "f")$eig)
  expect_fails(quiet_mfa(blocks, c(2, 3)), "group_sizes", "14 columns")
  expect_fails(quiet_mfa(blocks, list(1:3, 3:4)), "selection", "s.1")
  expect_fails(quiet_mfa(blocks[3:7], 3:2, c("s", "z")), "argument", "type")
  expect_fails(quiet_mfa(blocks[3:7], 3:2, num.group.sup = 1:2), "no_data")
  expect_fails(quiet_mfa(cbind(blocks[3:5], k = 1), c(3, 1)), "no_data", "Gr2")
  expect_error(quiet_mfa(blocks[1:5], 2:3, c("s", "s")), "q1", class = "correspond_error")
  expect_error(quiet_mfa(-blocks[10:14], 2:3, "f"), "negative", class = "correspond_error")
})

test_that("the names of partial points are ordinary text, however they are read", {
  expected <- paste(rep(rownames(blocks), each = 4), paste0("Gr", 1:4), sep = ".")
  names <- function() rownames(quiet_mfa(blocks[1:9], sizes, types)$ind$coord.partiel)
  expect_identical(names()[c(160, 2)], expected[c(160, 2)])
  expect_identical(unserialize(serialize(names(), NULL)), expected)
  expect_false(grepl("correspond", rawToChar(serialize(names(), NULL, ascii = TRUE))))
  expect_identical(replace(names(), 1, "x"), replace(expected, 1, "x"))
  expect_identical(sort(names()), sort(expected))
})

test_that("clusters, descriptions, SQL and tidiers take an MFA", {
  clusters <- HCPC(plain, 3, graph = FALSE)
  expect_equal(clusters$data.clust$clust, HCPC(plain$ind$coord, 3, graph = FALSE)$data.clust$clust)
  expect_equal(unname(predict(clusters, blocks)$clust), clusters$data.clust$clust)
  described <- dimdesc(plain, proba = 1)$Dim.1$quanti
  expect_equal(described[rownames(plain$quanti.var$cor), 1], unname(plain$quanti.var$cor[, 1]))
  whole <- quiet_mfa(blocks[3:7], 3:2, c("s", "c"))
  expect_equal(as.matrix(reconst(whole)), as.matrix(blocks[3:7]))
  groups <- tidy(with_counts, "groups")
  expect_equal(groups$coord[groups$role == "supplementary"], as.vector(with_counts$group$coord.sup))
  partial <- tidy(plain, "partial")
  at <- partial$name == "r7" & partial$group == "Gr2"
  expect_equal(partial$coord[at], unname(plain$ind$coord.partiel["r7.Gr2", ]))
  expect_equal(nrow(tidy(plain, "partial_axes")), length(plain$partial.axes$coord))
  expect_output(summary(with_counts), "Columns of counts")
  file <- report(with_counts, withr::local_tempfile(fileext = ".html"))
  expect_true(any(grepl("Axes of the separate analyses", readLines(file), fixed = TRUE)))

  skip_if_not_installed("RSQLite")
  connection <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  DBI::dbWriteTable(connection, "t", blocks)
  query <- paste("SELECT", score_sql(plain, connection)[[1]], "FROM t")
  expect_equal(DBI::dbGetQuery(connection, query)[[1]], unname(plain$ind$coord[, 1]))
})

test_that("the five plots draw the fit's own points", {
  fit <- with_counts
  plane <- function(...) unname(rbind(...)[, 1:2])
  ends <- function(plot) unname(as.matrix(drawn(plot, "GeomSegment", c("xend", "yend"))))
  expect_drawn_at(plot(fit), plane(fit$ind$coord, fit$quali.var$coord))
  expect_drawn_at(plot(fit, choix = "group"), plane(fit$group$coord, fit$group$coord.sup))
  expect_drawn_at(plot(fit, choix = "freq", invisible = "row"), plane(fit$freq$coord))
  expect_setequal(ends(plot(fit, choix = "var")), plane(fit$quanti.var$cor, fit$quanti.var.sup$cor))
  firsts <- fit$partial.axes$coord[startsWith(rownames(fit$partial.axes$coord), "Dim1"), ]
  expect_drawn_at(plot(fit, choix = "axes", ncp = 1), plane(firsts))

  partial <- rbind(fit$ind$coord.partiel[6:10, ], fit$quali.var$coord.partiel[1:5, ])
  for (habillage in c("group", "ind", "kind")) {
    star <- plot(fit, partial = c("r2", "q1a"), habillage = habillage)
    expect_setequal(round(ends(star)[, 1], 9), round(unname(partial[, 1]), 9))
    expect_setequal(drawn(star, "GeomSegment")$x, c(fit$ind$coord[2, 1], fit$quali.var$coord[1, 1]))
  }
  chain <- drawn(plot(fit, partial = 2, chrono = TRUE), "GeomSegment", c("x", "xend"))
  expect_equal(unname(as.matrix(chain)), unname(cbind(partial[1:4, 1], partial[2:5, 1])))
  expect_equal(count_pages(MFA(blocks[1:9], sizes, types)), 5)
  expect_fails(plot(plain, choix = "freq"), "nothing_to_plot")
  expect_warning(plot(plain, partial = "nobody"), class = "correspond_warning_selection")
  line <- plot(quiet_mfa(blocks[1:9], sizes, types, ncp = 1), partial = 1)
  expect_equal(unique(ends(line)[, 2]), line$data$y[line$data$name == "r1"])
})

test_that("a balanced factor's partial axis has FactoMineR's sign, in any order of the rows", {
  cars <- data.frame(half = gl(2, 5), mtcars[1:10, c(1, 3, 4, 6)])
  fit <- function(rows) quiet_mfa(cars[rows, ], c(1, 2, 2), c("n", "s", "s"))
  expect_equal(unname(fit(1:10)$separate.analyses[[1]]$var$coord[, 1]), c(-1, 1))
  expect_equal(fit(10:1)$partial.axes, fit(1:10)$partial.axes)
  skip_if_not_installed("FactoMineR")
  theirs <- FactoMineR::MFA(cars, c(1, 2, 2), c("n", "s", "s"), graph = FALSE)
  expect_equal(fit(1:10)$partial.axes$coord[1, 1], theirs$partial.axes$coord[1, 1])
})

test_that("supplement() places variables as a supplementary group of them would be", {
  data <- transform(iris, size = cut(Sepal.Length, 2, c("small", "large")), area = Petal.Length^2)
  weights <- rep(1:3, 50)
  fitted <- function(columns, sizes, types) {
    extra <- if (length(sizes) > 2) 3:length(sizes)
    MFA(
      data[columns], sizes, types,
      ncp = 3, ind.sup = 1:2, num.group.sup = extra, row.w = weights, graph = FALSE
    )
  }
  whole <- fitted(1:7, c(2, 2, 1, 1, 1), c("s", "s", "n", "n", "s"))
  fields <- c("quali.var.sup", "quanti.var.sup")
  in_turn <- supplement(supplement(fitted(1:4, c(2, 2), c("s", "s")), data[5]), data[6:7])
  after_group <- supplement(fitted(1:5, c(2, 2, 1), c("s", "s", "n")), data[6:7])
  for (fit in list(in_turn, after_group)) {
    expect_same_fields(fit, whole, fields)
    expect_equal(subset(tidy(fit), select = -group), subset(tidy(whole), select = -group))
    expect_equal(tidy(fit, "partial"), tidy(whole, "partial"))
    expect_equal(flip_axes(fit, 1)$quali.sup$coord[, 1], -fit$quali.sup$coord[, 1])
    expect_s3_class(plot(fit, partial = "large"), "ggplot")
    expect_s3_class(plot(fit, choix = "var"), "ggplot")
  }
  expect_identical(rownames(after_group$quali.sup$coord), c("small", "large"))
})
