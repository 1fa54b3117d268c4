skip_on_cran()

histories <- simulate_spells(40)
fit <- qha(histories, breaks = 4)

geom_data <- function(plot, geom) {
  layers <- Filter(function(layer) inherits(layer$geom, geom), plot$layers)
  do.call(rbind, lapply(layers, function(layer) {
    if (is.data.frame(layer$data)) layer$data else plot$data
  }))
}

test_that("the map joins each state's points in order of time", {
  lines <- geom_data(plot(fit), "GeomSegment")
  expect_equal(lines$x, unname(fit$var$coord[-c(4, 8, 12), 1]))
  expect_equal(lines$yend, unname(fit$var$coord[-c(1, 5, 9), 2]))
  expect_identical(lines$group, rep(c("a", "b", "c"), each = 3))
})

test_that("a crowded map labels the ends of its lines", {
  points <- plot(qha(histories, breaks = 20))$data
  expect_identical(points$label[nzchar(points$label)], rep(c("0", "9.5"), 3))
})

test_that("score functions are drawn at their values", {
  steps <- geom_data(plot(fit, choix = "scores", axes = 2), "GeomPath")
  expect_equal(steps$score, rep(unname(fit$var$coord[, 2]), each = 2))
  smooth <- qha(histories, breaks = 2, basis = "spline")
  curve <- subset(geom_data(plot(smooth, choix = "scores", axes = 3), "GeomPath"), state == "b")
  expect_equal(curve$score, subset(predict(smooth, times = curve$time), state == "b")$`Dim 3`)
})

test_that("the distribution shows each cluster's weighted shares", {
  table <- simulate_periods(40)
  weights <- rep(0:3, 10)
  wide <- qha(table, row.w = weights)
  clusters <- HCPC(wide, nb.clust = 2, graph = FALSE)
  bands <- plot(wide, choix = "distribution", habillage = clusters)$data
  active <- weights > 0
  expected <- proportions(
    stats::xtabs(weights[active] ~ table$t1[active] + clusters$data.clust$clust), 2
  )
  expect_equal(bands$share[bands$time == 1], 100 * c(expected))
  expect_equal(bands$upper[bands$state == "a"], rep(100, 20))
  expect_fails(plot(fit, choix = "distribution", habillage = "time.a"), "argument")
  expect_fails(plot(fit, choix = "distribution", habillage = clusters), "row_mismatch")
})

test_that("the index plot draws each history, in the order of an axis", {
  table <- simulate_periods(40)
  table[2, 3] <- NA
  weights <- rep(0:3, 10)
  wide <- qha(table, row.w = weights)
  bars <- plot(wide, choix = "sequences", axes = 2)$data
  sorted <- which(weights > 0)[order(wide$ind$coord[, 2])]
  middles <- 100 * (cumsum(weights[sorted]) - weights[sorted] / 2) / sum(weights)
  drawn <- outer(middles, seq_along(table), Vectorize(function(y, time) {
    covers <- bars$lower < y & bars$upper > y & bars$start <= time & bars$end > time
    as.character(bars$state[covers])[1]
  }))
  expect_identical(drawn, unname(as.matrix(table[sorted, ])))
})

test_that("of many histories, the index plot keeps each group's shares in a few hundred lines", {
  table <- simulate_periods(4000)
  bars <- plot(qha(table), choix = "sequences", habillage = table$t1)$data
  expect_lte(nrow(unique(bars[c("group", "lower")])), 900)
  first <- bars[bars$start == 1, ]
  expect_identical(substr(first$group, 1, 1), as.character(first$state))
  last <- bars[bars$end == 6, ]
  shares <- stats::xtabs(upper - lower ~ group + state, last) / 100
  expect_near(shares, proportions(table(table$t1, table$t5), 1), 0.08)
})

test_that("every view draws, whatever the times and the number of axes", {
  withr::local_pdf(NULL)
  day <- as.Date("2020-01-01")
  dated <- transform(
    histories[-3, ], start = day + 30 * start, end = day + 30 * end, sex = id %% 2, age = id^2
  )
  dated <- qha(dated, basis = "spline", breaks = 2, quali.sup = "sex", quanti.sup = "age")
  for (choix in c("var", "ind", "scores", "distribution", "quanti.sup", "scree", "contrib",
                  "sequences")) {
    habillage <- if (choix %in% c("ind", "distribution", "sequences")) "sex" else "none"
    expect_no_warning(print(plot(dated, choix = choix, habillage = habillage)))
  }
  expect_no_warning(print(ggplot2::autoplot(dated, choix = "scores", xlim = day + c(0, 50))))
  single <- qha(data.frame(t1 = c("{a}", "b", "b")))
  for (choix in c("var", "scores", "distribution", "sequences")) expect_no_warning(
    print(plot(single, choix = choix))
  )
  expect_no_warning(QHA(histories, breaks = 3))
})
