answers <- simulate_answers(120)
numbers <- withr::with_seed(2, as.data.frame(matrix(rnorm(480), 120) %*% matrix(runif(16), 4)))
counts <- withr::with_seed(3, as.data.frame(matrix(rpois(720, 3) + 1, 120)))
described <- function(x) cbind(x, group = answers$q5, score = numbers$V1^2)

# Each method with a supplementary factor and number.
methods <- list(
  CA = list(x = described(counts), quali.sup = "group", quanti.sup = "score"),
  MCA = list(x = described(answers[1:4]), quali.sup = "group", quanti.sup = "score"),
  PCA = list(x = described(numbers), quali.sup = "group", quanti.sup = "score"),
  FAMD = list(x = described(cbind(numbers[1:2], answers[1:2])), sup.var = c("group", "score"))
)
fit_by_name <- function(name, x = methods[[name]]$x, ...) {
  do.call(name, c(list(x), methods[[name]][-1], list(graph = FALSE, ...)))
}
column_fields <- function(fit) setdiff(names(fit), c("ind", "row", "call", "svd", "model", "chisq"))

for (name in names(methods)) {
  x <- methods[[name]]$x
  fit <- fit_by_name(name)

  test_that(paste(name, "takes whole weights as repeated rows"), {
    weights <- rep(1:4, 30)
    repeated <- fit_by_name(name, x[rep(1:120, weights), ])
    weighted <- fit_by_name(name, row.w = weights)
    # A CA's weights multiply its counts, and add no row on which to test a variable.
    if (name == "CA") repeated$quali.sup$v.test <- weighted$quali.sup$v.test <- NULL
    expect_same_fields(weighted, repeated, column_fields(fit))
  })

  test_that(paste(name, "ignores the order of the rows"), {
    shuffled <- fit_by_name(name, x[withr::with_seed(1, sample(120)), ])
    expect_same_fields(shuffled, fit, column_fields(fit))
    expect_equal(fit_rows(shuffled)$coord[as.character(1:120), ], fit_rows(fit)$coord)
  })

  test_that(paste(name, "predicts its own rows, whatever the order of columns and levels"), {
    new <- rev(x)
    new[] <- lapply(new, function(v) if (is.factor(v)) factor(v, rev(levels(v))) else v)
    expect_same_fields(
      predict(fit, new), fit_rows(fit), c("coord", "cos2"), ignore_attr = name == "FAMD"
    )
    expect_fails(predict(fit, x[-1]), "missing_column", names(x)[1])
    expect_fails(predict(fit), "argument")
  })

  test_that(paste(name, "satisfies the defining identities with every axis"), {
    whole <- fit_by_name(name, ncp = Inf)
    rows <- fit_rows(whole)
    masses <- whole$call$marge.row %||% whole$call$row.w
    expect_equal(crossprod(rows$coord * sqrt(masses)), diag(whole$eig[, 1]), ignore_attr = TRUE)
    expect_equal(unname(rowSums(rows$cos2)), rep(1, 120))
    expect_equal(unname(colSums(rows$contrib)), rep(100, nrow(whole$eig)))
    expect_equal(sum(whole$eig[, 1]), whole$svd$sumvp)
    expect_equal(
      reconst(whole), as.matrix(tab.disjonctif(head(as.list(x), -2) |> as.data.frame())),
      ignore_attr = TRUE
    )
  })

  test_that(paste(name, "gets the same from supplement() as from its own arguments"), {
    added <- supplement(
      do.call(name, list(x[seq_len(ncol(x) - 2)], graph = FALSE)), x[c("group", "score")]
    )
    expect_same_fields(added, fit, column_fields(fit))
    expect_same_fields(added$call, fit$call, setdiff(names(fit$call), "call"))
  })

  test_that(paste(name, "leaves the seed and the options alone, and is plain data"), {
    withr::local_seed(1)
    before <- list(.Random.seed, options())
    again <- fit_by_name(name)
    expect_identical(list(.Random.seed, options()), before)
    expect_identical(unserialize(serialize(again, NULL)), again)
    expect_identical(again$format_version, 3L)
    classes <- c(paste0("correspond_", tolower(name)), "correspond_axes", name, "list")
    expect_identical(class(again), classes)
  })
}

test_that("results are identical for any number of threads, and agree across kernels", {
  x <- simulate_answers(20000, 7)
  x$q2[seq(1, 20000, by = 9)] <- NA
  x$number <- withr::with_seed(1, rnorm(20000))
  run <- function(...) {
    withr::local_options(...)
    list(
      MCA(x, quanti.sup = 8, graph = FALSE)[c("eig", "ind", "var", "quanti.sup")],
      FAMD(x, row.w = 1 + x$number^2, graph = FALSE)[c("eig", "ind")]
    )
  }
  expected <- run(correspond.threads = 1)
  expect_identical(run(correspond.threads = 2), expected)
  expect_equal(run(correspond.kernel = "portable"), expected, tolerance = 1e-10)
  expect_equal(run(correspond.kernel = "avx2"), expected, tolerance = 1e-10)
  skip_on_os("windows")
  expect_identical(parallel::mclapply(1:2, function(i) run(list()), mc.cores = 2)[[2]], expected)
})

test_that("the Burt table is the cross-product of the indicators, by either way of counting", {
  for (levels in c(2, 5, 26)) {
    x <- simulate_answers(4500, 6, levels)
    z <- tab.disjonctif(x)
    weights <- withr::with_seed(1, runif(4500))
    expect_identical(burt(x)[, ], crossprod(z))
    expect_equal(burt(x, row.w = weights)[, ], crossprod(z, z * weights))
  }
})

test_that("supplement() tests as aov() and cor.test() do, matching rows by name", {
  fit <- MCA(answers[1:4], graph = FALSE)
  extra <- data.frame(group = answers$q5, score = numbers$V1, row.names = paste(1:120))
  tests <- supplement(fit, extra[120:1, ])$tests
  axis <- fit$ind$coord[, 2]
  anova <- anova(lm(axis ~ extra$group))
  correlation <- cor.test(axis, extra$score)
  tests <- tests[tests$axis == "Dim 2", ]
  expect_equal(tests$statistic, unname(c(anova$`F value`[1], correlation$statistic)))
  expect_equal(tests$p.value, c(anova$`Pr(>F)`[1], correlation$p.value))
  expect_fails(supplement(fit, extra[1:100, ]), "row_mismatch", "101")
  expect_fails(supplement(fit, answers[1]), "duplicate_variable", "q1")
})

test_that("supplement() takes all the rows or the active ones", {
  expected <- MCA(answers, quali.sup = 5, ind.sup = 1:3, method = "Burt", graph = FALSE)$quali.sup
  fit <- MCA(answers[1:4], ind.sup = 1:3, method = "Burt", graph = FALSE)
  expect_equal(supplement(fit, answers[5])$quali.sup, expected)
  expect_equal(supplement(fit, data.frame(q5 = answers$q5[-(1:3)]))$quali.sup, expected)
})

test_that("ventilation follows the seed, and its levels count as missing in new rows", {
  x <- transform(answers, q1 = replace(as.character(q1), 1:3, "rare"))
  ventilated <- function() withr::with_seed(1, MCA(x, level.ventil = 0.05, graph = FALSE))
  fit <- ventilated()
  expect_identical(ventilated(), fit)
  expect_false("rare" %in% rownames(fit$var$coord))
  expect_equal(predict(fit, x[1, ]), predict(fit, transform(x[1, ], q1 = NA), unseen = "missing"))
})

test_that("a fit from a later release is refused", {
  fit <- CA(languages, graph = FALSE)
  fit$format_version <- format_version + 1L
  expect_fails(print(fit), "format")
  expect_fails(predict(fit, languages), "format")
})
