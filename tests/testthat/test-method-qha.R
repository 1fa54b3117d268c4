histories <- simulate_spells()

test_that("steps give the CA of the time spent in each state and interval", {
  weights <- rep(c(0.5, 1, 3), 20)
  for (breaks in list(0:10, c(0, 0.7, 4, 10), c(2, 5, 7.5), c(0, 10))) {
    fit <- qha(histories, breaks = breaks, row.w = weights)
    ca <- CA(time_spent(histories, breaks), row.w = weights, ncp = fit$call$ncp, graph = FALSE)
    expect_equal(fit$eig, ca$eig[seq_len(nrow(fit$eig)), ], tolerance = 1e-10)
    expect_equal(sum(fit$eig[, 1]), ca$svd$sumvp)
    expect_equal(fit$ind, ca$row[1:3], tolerance = 1e-9)
    expect_equal(fit$var[1:3], ca$col[1:3], tolerance = 1e-9, ignore_attr = "dimnames")
    expect_equal(
      fit$svd[c("U", "V")], ca$svd[c("U", "V")], tolerance = 1e-9, ignore_attr = "dimnames"
    )
  }
})

test_that("changes on the breaks give the MCA of the wide table", {
  table <- simulate_periods()
  fit <- qha(periods_as_spells(table), breaks = 5)
  mca <- MCA(table, graph = FALSE)
  expect_equal(fit$eig, mca$eig)
  expect_equal(fit$ind, mca$ind)
  categories <- paste0("t", fit$call$cells$start, "_", fit$call$cells$state)
  expect_equal(fit$var[1:3], lapply(mca$var[1:3], `[`, categories, ), ignore_attr = "dimnames")
  expect_equal(
    scale_columns(fit$var$contrib.interval, fit$eig[1:5, 1] * 5 / 100), mca$var$eta2,
    ignore_attr = "dimnames"
  )
  group <- data.frame(id = 1:60, g = rep(c("u", "v", "w"), 20), x = sqrt(1:60))
  fields <- c("quali.sup", "tests")
  expect_same_fields(supplement(fit, group), supplement(mca, group[-1]), fields)
})

test_that("splines give cfda's eigenvalues, components and encodings", {
  stored <- readRDS(test_path("fixtures", "cfda.rds"))
  for (case in stored$cases) {
    fit <- qha(stored$spells, breaks = case$breaks, basis = "spline", degree = case$degree, ncp = 3)
    # cfda does not rescale time, and integrates numerically.
    expect_near(fit$eig[1:8, 1], case$values / 20, 1e-6)
    signs <- sign(colSums(fit$ind$coord * case$pc))
    expect_near(scale_columns(fit$ind$coord, signs), case$pc / sqrt(20), 1e-4)
    scores <- as.matrix(predict(fit, type = "scores", times = stored$times)[-(1:3)])
    expect_near(scale_columns(scores, signs / fit$svd$vs[1:3]), case$scores * sqrt(20), 1e-3)
  }
})

test_that("one uniform jump has the eigenvalues 1 / (k (k + 1)) and Legendre's polynomials", {
  n <- 4000
  jump <- (seq_len(n) - 0.5) / n
  events <- data.frame(
    id = rep(seq_len(n), each = 2), start = c(rbind(0, jump)), state = c("a", "b")
  )
  error <- function(...) max(abs(qha(events, until = 1, ...)$eig[1:4, 1] - 1 / (1:4 * 2:5)))
  steps <- vapply(c(10, 40, 160), function(breaks) error(breaks = breaks), 0)
  expect_true(all(steps[-1] < steps[-3] / 8))
  expect_lt(steps[3], 1e-4)
  expect_lt(error(basis = "spline"), 1e-6)
  fit <- qha(events, until = 1, basis = "spline")
  expect_near(
    abs(fit$svd$U[, 1:2]),
    abs(cbind(sqrt(3) * (2 * jump - 1), sqrt(5) * (6 * jump^2 - 6 * jump + 1))), 1e-4
  )
})

test_that("spline results obey their definitions at every degree", {
  times <- (1:4000 - 0.5) / 400
  for (degree in 1:5) {
    fit <- qha(histories, breaks = c(0, 3, 10), basis = "spline", degree = degree, ncp = Inf)
    values <- fit$eig[, 1]
    expect_length(values, 2 * (2 + degree))
    expect_equal(crossprod(fit$ind$coord) / 60, diag(values), ignore_attr = TRUE)
    expect_near(c(rowSums(fit$ind$cos2), rowSums(fit$var$cos2)), rep(1, 66), 1e-7)
    expect_near(colSums(fit$var$contrib.state), rep(100, length(values)), 1e-7)
    curves <- predict(fit, times = times)
    cell <- paste(curves$state, curves$time > 3)
    means <- rowsum(curves$share * curves$`Dim 1`, cell) / rowsum(curves$share, cell)
    expect_near(means, fit$var$coord[, 1], 1e-3)
    expect_near(
      rowsum(curves$share * curves$`Dim 1`^2, cell) / 40 / values[1], fit$var$contrib[, 1], 0.05
    )
    own <- histories[histories$id == 2, ]
    visited <- curves$state == own$state[findInterval(curves$time, own$start)]
    expect_near(mean(curves$`Dim 1`[visited]) / sqrt(values[1]), fit$ind$coord["2", 1], 2e-3)
  }
  expect_same_qha(qha(histories, basis = "spline", degree = 0), qha(histories))
})

test_that("a basis too large for the whole spectrum still gives the CA", {
  fit <- qha(histories, breaks = 340, ncp = 2)
  ca <- CA(time_spent(histories, seq(0, 10, length.out = 341)), ncp = 2, graph = FALSE)
  expect_equal(fit$eig, ca$eig[1:2, ])
  expect_equal(fit$ind$coord, ca$row$coord, tolerance = 1e-6)
})

for (basis in c("step", "spline")) {
  fit <- qha(histories, breaks = 4, basis = basis)

  test_that(paste("weights act as repeated individuals:", basis), {
    weights <- rep(1:3, 20)
    copies <- do.call(
      rbind,
      lapply(1:3, function(k) transform(histories[weights[histories$id] >= k, ], id = id + 100 * k))
    )
    weighted <- qha(histories, breaks = 4, basis = basis, row.w = weights)
    expect_same_fields(weighted, qha(copies, breaks = 4, basis = basis), c("eig", "var"))
    named <- rev(stats::setNames(weights, 1:60))
    for (row.w in list(weights[histories$id], named, "w", weights * 1e-30, weights * 1e30)) {
      expect_same_qha(
        qha(cbind(histories, w = weights[histories$id]), breaks = 4, basis = basis, row.w = row.w),
        weighted
      )
    }
  })

  test_that(paste("row order, split spells and the unit of time are irrelevant:", basis), {
    shuffled <- histories[withr::with_seed(1, sample(nrow(histories))), ]
    other <- qha(shuffled, breaks = 4, basis = basis)
    expect_identical(rownames(other$ind$coord), as.character(unique(shuffled$id)))
    expect_equal(other$ind$coord[rownames(fit$ind$coord), ], fit$ind$coord)
    expect_same_qha(
      qha(histories[order(histories$id, -histories$start), ], breaks = 4, basis = basis), fit
    )
    halves <- rbind(
      transform(histories, end = (start + end) / 2), transform(histories, start = (start + end) / 2)
    )
    expect_same_qha(qha(halves, breaks = 4, basis = basis), fit)
    for (unit in c(1e-9, 1e12)) {
      scaled <- transform(histories, start = unit * (start - 3), end = unit * (end - 3))
      expect_same_qha(qha(scaled, breaks = 4, basis = basis), fit)
    }
  })

  test_that(paste("predictions, supplementary and active individuals agree:", basis), {
    expect_equal(predict(fit, histories), fit$ind[c("coord", "cos2")])
    rest <- qha(histories[histories$id > 2, ], breaks = 4, basis = basis)
    with_extra <- qha(histories, breaks = 4, basis = basis, ind.sup = 2:1)
    expect_same_qha(with_extra, rest)
    expect_equal(with_extra$ind.sup, predict(rest, histories[histories$id <= 2, ]))
    expect_same_fields(
      qha(histories, breaks = 4, basis = basis, row.w = rep(0:1, c(2, 58))), with_extra,
      c("ind", "ind.sup")
    )
  })

  test_that(paste("threads do not change a digit:", basis), {
    many <- simulate_spells(7000)
    fits <- lapply(1:2, function(threads) {
      withr::with_options(list(correspond.threads = threads), qha(many, basis = basis))
    })
    expect_identical(fits[[1]], fits[[2]])
  })

  test_that(paste("a state may be absent from intervals, or hardly present:", basis), {
    late <- rbind(
      histories,
      data.frame(id = 61, start = c(0, 10 - 1e-7), end = c(10 - 1e-7, 10), state = c("a", "z"))
    )
    fit <- qha(late, breaks = 4, basis = basis)
    expect_identical(grep("^z", rownames(fit$var$coord), value = TRUE), "z [7.5,10)")
    expect_true(all(is.finite(unlist(fit[c("eig", "ind", "var")]))))
    expect_true(all(fit$eig[, 1] >= 0 & fit$eig[, 1] <= 1))
    scores <- predict(fit, times = c(1, 10))
    expect_identical(is.na(scores$`Dim 1`), scores$state == "z" & scores$time == 1)
  })
}

test_that("step scores are the points of the map, and shares are the states' at that time", {
  weights <- sqrt(1:60)
  fit <- qha(histories, breaks = 4, row.w = weights)
  scores <- predict(fit, type = "scores", times = c(10, 0, 2.5, 6))
  expect_equal(
    as.matrix(scores[-(1:3)]), fit$var$coord[rep(0:2, each = 4) * 4 + c(4, 1, 2, 3), ],
    ignore_attr = TRUE
  )
  at_six <- histories[histories$start <= 6 & histories$end > 6, ]
  expect_equal(
    scores$share[scores$time == 6], as.vector(tapply(weights, at_six$state, sum)) / sum(weights)
  )
  expect_identical(dim(predict(fit, type = "scores")), c(303L, 8L))
  for (times in list(11, NA, numeric())) expect_fails(predict(fit, times = times), "argument")
  expect_fails(predict(fit, histories, type = "scores"), "argument")
  expect_fails(predict(fit), "argument")
})

test_that("predict() matches states by name and says what it cannot place", {
  fit <- qha(histories, breaks = 4, unobserved = "state")
  expected <- fit$ind[c("coord", "cos2")]
  expect_equal(
    predict(fit, transform(histories[4:1], state = factor(state, c("c", "x", "a", "b")))), expected
  )
  expect_equal(predict(fit, histories[-3], until = 10), expected)
  expect_equal(predict(qha(histories[-3], until = 10, breaks = 4), histories), expected)
  new <- data.frame(id = "n", start = c(-5, 2.5), end = c(2.5, 20), state = c("a", "x"))
  expect_fails(predict(fit, new), "unseen_level", '"n".*"x"')
  expect_fails(predict(fit, new[1, ]), "unseen_level", "unobserved")
  placed <- predict(fit, new, unseen = "missing")
  expect_equal(placed$coord[1, ], fit$var$coord[1, ] / 4 / fit$svd$vs[1:5])
  expect_equal(predict(fit, new[1, ], unseen = "missing"), placed)
  expect_equal(predict(qha(histories, breaks = 4), new[1, ])$coord, placed$coord)
  expect_fails(predict(fit, new[-4]), "missing_column")
  expect_fails(predict(fit, new[-3]), "no_end")
})

test_that("supplement() matches individuals by id, never by position", {
  fit <- qha(histories, breaks = 4, ind.sup = 60)
  people <- data.frame(id = 1:60, sex = rep(c("f", "m", "m"), 20), age = (1:60)^2)
  added <- supplement(fit, people)
  expect_equal(added$quanti.sup$coord, stats::cor(people[-60, "age", drop = FALSE], fit$ind$coord))
  fields <- c("quali.sup", "quanti.sup", "tests")
  long <- merge(histories, people)
  expect_same_fields(supplement(fit, people[59:1, ]), added, fields)
  expect_same_fields(supplement(fit, people[60:1, -1]), added, fields)
  expect_same_fields(supplement(fit, long[names(people)]), added, fields)
  expect_same_fields(
    supplement(fit, cbind(who = paste(1:60), people[-1]), id = "who"), added, fields
  )
  expect_same_fields(
    qha(long, breaks = 4, ind.sup = 60, quali.sup = "sex", quanti.sup = 6), added, fields
  )
  expect_fails(supplement(fit, people[-7, ]), "row_mismatch", "7")
  expect_fails(supplement(fit, people[-1]), "row_mismatch")
  expect_fails(supplement(fit, long), "varies_within_id", "start")
  expect_fails(supplement(fit, people[1]), "no_data")
})

test_that("call$X describes each history, for dimdesc() and HCPC()", {
  fit <- qha(histories, breaks = 2)
  spent <- time_spent(histories, c(0, 5, 10))
  expect_named(fit$call$X, c("[0,5)", "[5,10)", "time.a", "time.b", "time.c"))
  expect_equal(fit$call$X$time.b, unname(spent[, 3] + spent[, 4]))
  expect_identical(as.integer(fit$call$X[[2]]), max.col(spent[, c(2, 4, 6)], "first"))
  expect_equal(
    dimdesc(fit)[[1]]$quanti["time.a", 1], stats::cor(fit$call$X$time.a, fit$ind$coord[, 1])
  )

  table <- simulate_periods()
  clusters <- HCPC(qha(table), nb.clust = 3, graph = FALSE)
  expected <- HCPC(MCA(table, graph = FALSE), nb.clust = 3, graph = FALSE)
  expect_identical(clusters$data.clust$clust, expected$data.clust$clust)
  expect_equal(clusters$desc.var$test.chi2, expected$desc.var$test.chi2)
  expect_equal(predict(clusters, table)$clust, clusters$data.clust$clust)
})

test_that("a fit is plain data that prints and summarises", {
  fit <- qha(histories, breaks = 4, basis = "spline")
  expect_equal(predict(unserialize(serialize(fit, NULL)), histories)$coord, fit$ind$coord)
  expect_output(
    print(fit), "60 individuals and 3 states, from 0 to 10.\nB-splines of degree 3 on 4 intervals"
  )
  expect_output(tables <- summary(fit), "Contributions of the states")
  expect_equal(
    tables[["Contributions of the intervals, %"]], fit$var$contrib.interval[, 1:3],
    ignore_attr = TRUE
  )
  file <- withr::local_tempfile()
  summary(fit, file = file)
  expect_identical(readLines(file), utils::capture.output(summary(fit)))
})

test_that("weights of very different sizes give exact spline axes, or are refused", {
  weights <- 10^seq(-4, 4, length.out = 5)
  for (seed in 1:5) {
    few <- simulate_spells(5, seed = seed)
    fit <- qha(few, breaks = 7, basis = "spline", degree = 5, row.w = weights)
    expect_lt(max(abs(colSums(weights * fit$ind$coord))) / sum(weights), 1e-10)
    whole <- 100 * (fit$eig[, 1] > 0)
    expect_near(colSums(fit$ind$contrib), whole, 1e-5)
    expect_near(colSums(fit$var$contrib), whole, 1e-5)
  }
  weights[1] <- 1e-7
  expect_error(qha(few, basis = "spline", row.w = weights), class = "correspond_error_weights")
  expect_near(colSums(qha(few, row.w = weights, ncp = 2)$ind$contrib), c(100, 100), 1e-6)
})
