peers <- constrain_peers()
dune <- peers$data$dune
meadows <- peers$data$dune.env
dune_ca <- CA(dune, graph = FALSE)
people <- explained_people()

vegan_cases <- silently(list(
  cca = constrain(dune_ca, ~ A1 + Management + Manure, meadows),
  partial_cca = constrain(dune_ca, ~ A1 + Management, meadows, given = ~Moisture),
  crossed_cca = constrain(
    CA(peers$data$mite, graph = FALSE), ~ poly(WatrCont, 2) + log(SubsDens) * Topo + Shrub * Topo,
    peers$data$mite.env
  ),
  within_ca = constrain(dune_ca, ~1, meadows, given = ~Management),
  rda = constrain(PCA(dune, FALSE, graph = FALSE), ~ A1 + Management, meadows),
  partial_rda = constrain(PCA(dune, graph = FALSE), ~ Management + Use, meadows, given = ~A1)
))

for (name in names(vegan_cases)) {
  test_that(paste("constrain() equals vegan for", name), {
    fit <- vegan_cases[[name]]
    peer <- peers$vegan[[name]]
    # vegan divides variances by n - 1, and a PCA's scores by the root of n.
    divisor <- if (name == "rda") 19 / 20 else 1
    unit <- if (has_counts(fit)) 1 else sqrt(20)
    expect_near(fit$eig[, 1], peer$eig * divisor, 1e-8)
    expect_near(fit$inertia$inertia, peer$inertia * divisor, 1e-8)
    standard <- function(coord) scale_columns(coord[, 1:2], 1 / sqrt(fit$eig[1:2, 1]))
    expect_axes(standard((fit[["fitted"]] %||% fit$row)$coord), peer$lc * unit)
    expect_axes(if (has_counts(fit)) standard(fit$col$coord) else fit$svd$V, peer$species)
    if (name == "within_ca") {
      return()
    }
    expect_axes(standard(fit_rows(fit)$coord), peer$wa * unit)
    centroids <- standard(fit$quali.expl$coord)
    rownames(centroids) <- sub(".", "", rownames(centroids), fixed = TRUE)
    expect_axes(centroids[rownames(peer$centroids), ], peer$centroids * unit)
    numbers <- intersect(rownames(fit$quanti.expl$coord), rownames(peer$biplot))
    if (length(numbers) > 0) {
      shared <- function(arrows) arrows[numbers, , drop = FALSE]
      expect_axes(shared(fit$quanti.expl$coord), shared(peer$biplot))
    }
    expect_near(fit$r.squared, peer$shares[[1]], 1e-8)
    # For a CA vegan's adjustment is random; a test below has ours.
    if (!has_counts(fit)) expect_near(fit$adj.r.squared, peer$shares[[2]], 1e-8)
    for (by in names(peer$tests)) {
      table <- anova(fit, 1, if (by != "model") by)
      expect_equal(table$Df, unname(peer$tests[[by]][, "Df"]))
      expect_near(table$Inertia, peer$tests[[by]][, 2] * divisor, 1e-8)
      expect_equal(table$F, unname(peer$tests[[by]][, "F"]), tolerance = 1e-8)
    }
  })
}

weights <- rep(c(0.5, 1, 2.5, 4), 5)
answers <- as.data.frame(lapply(meadows[c("Moisture", "Use", "Manure")], factor, ordered = FALSE))

test_that("between, within and instrumental analyses of every method equal ade4", {
  fits <- silently(list(
    CA = dune_ca, PCA = PCA(dune, row.w = weights, graph = FALSE),
    MCA = MCA(answers, row.w = weights, graph = FALSE),
    FAMD = FAMD(cbind(answers[1:2], dune[c("Poatriv", "Lolipere")]), row.w = weights, graph = FALSE)
  ))
  for (name in names(fits)) {
    peer <- peers$ade4[[name]]
    between <- constrain(fits[[name]], ~Management, meadows)
    expect_near(between$eig[, 1], peer$between$eig, 1e-8)
    expect_axes(between$quali.expl$coord, peer$between$li)
    expect_axes(fit_rows(between)$coord, peer$between$ls)
    within <- constrain(fits[[name]], ~1, meadows, given = ~Management)
    expect_near(within$eig[, 1], peer$within$eig, 1e-8)
    expect_axes(fit_rows(within)$coord, peer$within$li)
    both <- constrain(fits[[name]], ~ A1 + Management, meadows)
    expect_near(both$eig[, 1], peer$instrumental$eig, 1e-8)
    expect_axes(both$fitted$coord, peer$instrumental$li)
    expect_axes(fit_rows(both)$coord, peer$instrumental$ls)
    if (name != "FAMD") {
      columns <- function(fit) fit[[variable_blocks(fit, "active")[1 + (name == "CA")]]]$coord
      expect_axes(columns(between), peer$between$co)
      expect_axes(columns(within), peer$within$co)
    }
  }
})

test_that("a constrained MCA equals GDAtools", {
  fits <- silently(list(
    plain = MCA(answers, graph = FALSE), specific = MCA(answers, excl = 3, graph = FALSE)
  ))
  for (name in names(fits)) {
    peer <- peers$GDAtools[[name]]
    fit <- constrain(fits[[name]], ~ A1 + Management, meadows)
    expect_near(fit$eig[, 1], peer$eig[1:4], 1e-8)
    expect_axes(fit$fitted$coord, peer$rows)
  }
})

test_that("new rows and new explanatory values are placed as vegan places them", {
  fit <- constrain(CA(dune[-(1:2), ], graph = FALSE), ~ A1 + Management, meadows)
  unit <- sign(colSums(fit$fitted$coord[, 1:2] * peers$new$u)) / sqrt(fit$eig[1:2, 1])
  standard <- function(placed) scale_columns(placed$coord[, 1:2], unit)
  expect_near(standard(predict(fit, dune[1:2, ])), peers$new$wa, 1e-8)
  expect_near(standard(predict(fit, meadows[1:2, ])), peers$new$lc, 1e-8)
})

test_that("predict() gives the fit's own rows both their scores, one row or many", {
  mixed <- FAMD(people[1:5], graph = FALSE)
  shift <- 2
  formula <- ~ poly(age, 2) + sex * town + log(age + shift):sex
  fit <- constrain(mixed, formula, people, given = ~ town:y)
  rm(shift)
  for (rows in list(7, 1:120)) {
    own <- function(block) take_points(block, rows)
    expect_equal(predict(fit, people[rows, ]), own(fit$ind[c("coord", "cos2")]))
    expect_equal(predict(fit, people[rows, ], type = "fitted"), own(fit$fitted["coord"]))
  }
  partial <- vegan_cases$partial_cca
  expect_equal(predict(partial, cbind(dune, meadows))$coord, partial$row$coord)
  expect_equal(predict(partial, as.matrix(dune), data = meadows)$coord, partial$row$coord)
  expect_fails(predict(partial, dune), "missing_column")
  expect_fails(predict(partial, dune, data = meadows[1:3, ]), "row_mismatch")
  expect_fails(predict(vegan_cases$within_ca, meadows, type = "fitted"), "unsupported")
  expect_fails(score_sql(partial), "unsupported")
})

test_that("a new level or combination is refused, or else counts as the average", {
  fit <- constrain(dune_ca, ~Management, meadows)
  new <- data.frame(Management = "other")
  expect_fails(predict(fit, new), "unseen_level")
  expect_near(predict(fit, new, "missing")$coord, numeric(3), 1e-12)
  crossed <- constrain(dune_ca, ~ Management:Manure, meadows)
  expect_fails(predict(crossed, data.frame(Management = "NM", Manure = "4")), "unseen_level")
})

test_that("random analyses equal a weighted regression followed by an SVD", {
  for (seed in 1:12) {
    withr::local_seed(seed)
    size <- sample(c(25, 90), 1)
    data <- explained_people(size, seed)
    # Many columns do without a table, and more than 1,000 are iterated.
    x <- matrix(stats::rnorm(size * c(3, 60, 1010)[seed %% 3 + 1]), size) + data$age / 10
    w <- stats::runif(size, 0.2, 3)
    base <- silently(PCA(x, FALSE, row.w = w, graph = FALSE))
    left <- stats::lm.wfit(stats::model.matrix(~town, data), x, w)$residuals
    rest <- stats::lm.wfit(stats::model.matrix(~ town + age * sex, data), x, w)$residuals
    expected <- function(part) svd(part * sqrt(w / sum(w)), 0, 3)
    fit <- constrain(base, ~ age * sex, data, given = ~town)
    parts <- expected(left - rest)
    expect_near(fit$eig[, 1], parts$d[1:3]^2, 1e-9)
    expect_axes(fit$fitted$coord, (left - rest) %*% parts$v)
    expect_axes(fit$ind$coord, left %*% parts$v)
    expect_near(fit$ind$cos2, (left %*% parts$v)^2 / rowSums(left^2), 1e-9)
    correlations <- stats::cov.wt(cbind(fit$fitted$coord, x[, 1:3]), w, cor = TRUE)$cor
    expect_near(fit$quanti.var$cor[1:3, ], correlations[4:6, 1:3], 1e-9)
    within <- constrain(base, ~1, data, given = ~town, ncp = 3)
    expect_near(within$eig[1:3, 1], expected(left)$d[1:3]^2, 1e-8)
    expect_axes(within$ind$coord, left %*% expected(left)$v, 1e-6)
  }
})

test_that("a sparse table gives what the dense one gives", {
  sparse <- CA(Matrix::Matrix(as.matrix(dune), sparse = TRUE), graph = FALSE)
  fields <- c("eig", "inertia", "adj.r.squared", "row", "col")
  fit <- constrain(sparse, ~ A1 + Management, meadows, given = ~Moisture)
  expect_same_fields(fit, vegan_cases$partial_cca, fields)
  within <- constrain(sparse, ~1, meadows, given = ~Management)
  expect_same_fields(within, vegan_cases$within_ca, fields)
})

counted_fields <- c("eig", "inertia", "adj.r.squared", "quali.var", "quali.expl")

test_that("frequencies act as repeated rows", {
  times <- rep(1:3, 40)
  repeated <- people[rep(1:120, times), ]
  analyse <- function(data, ...) {
    constrain(MCA(data[1:3], graph = FALSE, ...), ~ age + sex, data, given = ~town)
  }
  weighted <- analyse(people, row.w = times, weight.type = "frequency")
  long <- analyse(repeated)
  expect_same_fields(weighted, long, counted_fields)
  test <- function(fit) withr::with_seed(1, anova(fit, 39, "terms"))
  expect_equal(test(weighted), test(long))
})

test_that("counted data give what rows in memory give", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  data <- transform(people, w = seq(0.5, 2, length.out = 120))
  data[3, c("age", "town")] <- NA
  data[5, "q1"] <- NA
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  lazy <- dplyr::copy_to(con, data, "people")
  fields <- c(counted_fields, "quanti.var", "quanti.expl")
  for (given in list(NULL, ~town)) {
    for (formula in c(~ age + sex + q1, if (!is.null(given)) ~1)) {
      analyse <- function(data) {
        silently({
          fit <- FAMD(dplyr::select(data, "q1", "q2", "x", "y", "w"), row.w = "w", graph = FALSE)
          constrain(fit, formula, data, given)
        })
      }
      counted <- analyse(lazy)
      rows <- analyse(data)
      expect_same_fields(counted, rows, intersect(fields, names(rows)))
      expect_equal(axis_variances(counted), axis_variances(rows))
      expect_equal(predict(counted, data), predict(rows, data))
    }
  }
  expect_fails(constrain(PCA(people[4:5], graph = FALSE), ~age, lazy), "input_type")
})

test_that("a Burt table is constrained by its own variables, and by no other rows", {
  table <- burt(people[c(1:3, 7:8)])
  fit <- MCA(table, quali.sup = c("town", "sex"), graph = FALSE)
  counted <- constrain(fit, ~ town + sex, table)
  rows <- constrain(MCA(people[1:3], graph = FALSE), ~ town + sex, people)
  expect_same_fields(counted, rows, counted_fields)
  expect_equal(predict(counted, people, type = "fitted"), rows$fitted["coord"])
  expect_equal(constrain(fit, ~ town + sex, people)$eig, rows$eig)
  expect_fails(constrain(fit, ~town, people[-1, ]), "row_mismatch")
  changed <- transform(people, q2 = replace(q2, 1:9, q2[1]))
  expect_fails(constrain(fit, ~town, changed), "row_mismatch")
  expect_fails(constrain(fit, ~ town:sex, table), "no_rows")
  expect_fails(constrain(fit, ~town), "no_rows")
})

test_that("aliased terms are left out with a note, and change nothing", {
  data <- transform(meadows, twice = 2 * A1 + 1e6, farmed = Management != "NM", same = 3)
  plain <- constrain(dune_ca, ~ A1 + Management, data)
  expect_message(
    fit <- constrain(dune_ca, ~ A1 + Management + twice + farmed + same, data),
    class = "correspond_message_aliased"
  )
  expect_same_fields(fit, plain, c("eig", "inertia", "fitted", "quali.expl", "quanti.expl"))
  expect_setequal(noted(fit_input(fit), "aliased"), c("twice", "farmed", "same"))
  expect_identical(rownames(anova(fit, 1, "terms")), c("A1", "Management", "Residual"))
  expect_equal(predict(fit, meadows)$coord, plain$fitted$coord)
  expect_identical(noted(fit_input(vegan_cases$cca), "partly_aliased"), "Manure")
  expect_fails(constrain(dune_ca, ~farmed, data, given = ~Management), "no_data")
  expect_fails(constrain(dune_ca, ~same, data), "no_data")
})

test_that("explanatory numbers far from zero, or of any size, keep their digits", {
  data <- transform(meadows, far = 1e9 + round(10 * A1), tiny = 1e-30 * A1)
  expected <- constrain(dune_ca, ~ A1 + Use, data)
  expect_equal(constrain(dune_ca, ~ far + Use, data)$fitted, expected$fitted, tolerance = 1e-7)
  expect_equal(constrain(dune_ca, ~ tiny + Use, data)$fitted, expected$fitted)
})

test_that("an active variable can explain, and keeps its labels", {
  data <- data.frame(a = ifelse(people$sex == "male", "yes", "no"), b = people$q1)
  data$c <- ifelse(people$age > 50, "yes", "no")
  fit <- constrain(MCA(data, graph = FALSE), ~ a + c, data)
  expect_identical(as.character(augment(fit)$a), data$a)
})

test_that("a column that the given terms determine adds no axis", {
  fit <- constrain(MCA(people[1:3], graph = FALSE), ~1, given = ~q1, ncp = Inf)
  expect_identical(nrow(fit$eig), nlevels(people$q2) + nlevels(people$q3) - 2L)
  expect_equal(sum(fit$eig[, 2]), 100)
  expect_fails(constrain(MCA(people[1:2], graph = FALSE), ~1, given = ~ q1 + q2), "no_data")
})

test_that("rows are matched by name or identifier, and a dot leaves out what the fit used", {
  expected <- constrain(dune_ca, ~ A1 + Use, meadows)
  expect_same_fields(constrain(dune_ca, ~., meadows[20:1, c("A1", "Use")]), expected, "fitted")
  beside <- cbind(dune, meadows[c("A1", "Use")])
  expect_same_fields(constrain(dune_ca, ~., beside), expected, "fitted")
  namesakes <- stats::setNames(meadows[c("A1", "Use")], names(dune)[1:2])
  expect_same_fields(constrain(dune_ca, ~., namesakes), expected, "fitted")
  expect_fails(constrain(dune_ca, ~A1, meadows[-3, ]), "row_mismatch")
  named <- cbind(id = sprintf("p%03d", 1:120), people)
  fit <- silently(MCA(named[1:4], graph = FALSE))
  shuffled <- `rownames<-`(named[120:1, c("id", "age", "sex")], NULL)
  expect_equal(constrain(fit, ~., shuffled)$eig, constrain(fit, ~ age + sex, people)$eig)
})

test_that("supplementary rows, columns and variables follow the new axes", {
  base <- PCA(people[4:8], ind.sup = 1:3, quanti.sup = "age", quali.sup = 4:5, graph = FALSE)
  fit <- constrain(base, ~age, given = ~town)
  expect_equal(fit$eig, constrain(PCA(people[-(1:3), 4:5], graph = FALSE), ~age, people, ~town)$eig)
  expect_equal(fit$ind.sup, predict(fit, people[1:3, ]))
  means <- rowsum(fit$ind$coord, people$sex[-(1:3)]) / c(table(people$sex[-(1:3)]))
  expect_near(fit$quali.sup$coord, means, 1e-10)
  twins <- cbind(dune, twin = dune$Poatriv)
  base <- CA(twins, row.sup = 2, col.sup = "twin", graph = FALSE, as.is = TRUE)
  fit <- constrain(base, ~ A1 + Use, meadows)
  expect_equal(fit$col.sup$coord[1, ], fit$col$coord["Poatriv", ])
  expect_equal(fit$row.sup, predict(fit, dune[2, ]))
})

test_that("the adjusted R-squared of unrelated variables is 0 on average, whatever the masses", {
  withr::local_seed(1)
  counts <- matrix(stats::rnbinom(450, mu = 8 * exp(stats::rnorm(30)), size = 0.5) + 1, 30)
  fit <- silently(CA(counts, graph = FALSE, as.is = TRUE))
  shares <- replicate(40, {
    noise <- constrain(fit, ~ poly(a, 2) + b + c + d, data.frame(
      a = stats::runif(30), b = stats::rnorm(30), c = stats::rnorm(30), d = stats::rnorm(30)
    ))
    c(noise$r.squared, noise$adj.r.squared)
  })
  expect_gt(mean(shares[1, ]), 0.15)
  expect_lt(abs(mean(shares[2, ])), 0.015)
})

test_that("constrain() refuses what it cannot read", {
  expect_fails(constrain(dune_ca, dune ~ A1, meadows), "formula")
  expect_fails(constrain(dune_ca, ~ A1 + Condition(Use), meadows), "formula", "given")
  expect_fails(constrain(dune_ca, ~1, meadows), "formula")
  expect_fails(constrain(dune_ca, ~A1, meadows, given = "Use"), "formula")
  expect_fails(constrain(dune_ca, ~depth, meadows), "missing_column")
  expect_fails(constrain(dune_ca, ~ rank(A1), meadows), "not_rowwise")
  expect_fails(constrain(vegan_cases$cca, ~A1, meadows), "argument")
  expect_fails(constrain(dune_ca), "argument")
})
