# Tables in which FactoMineR is wrong; test-method-corrections.R has the right values.
corrected <- list(
  mca_burt = c("var.v.test", "quali.sup.v.test"), mca_excluded = "var.eta2",
  famd_individuals = "quali.var.cos2", ca_variables = "quali.sup.v.test"
)

expect_agreement <- function(name, expected, rows, data) {
  fit <- run_case(factominer_cases[[name]], data, "correspond")
  if (inherits(fit, "FAMD")) fit$eig <- fit$eig[seq_len(fit$call$ncp), ]
  # Only later versions of FactoMineR name the inertias.
  if (inherits(fit, "CA")) for (side in c("row", "col")) names(fit[[side]]$inertia) <- NULL
  actual <- fit_digest(fit, rows)
  tables <- setdiff(names(expected), corrected[[name]])
  expect_equal(actual[tables], expected[tables], tolerance = 1e-8, label = name)
  expect_identical(intersect(names(actual), tables), tables, label = name)
}

test_that("every table has FactoMineR's stored values, names and signs", {
  skip_if_not_installed("FactoMineR")
  data <- factominer_data()
  stored <- readRDS(test_path("fixtures", "factominer.rds"))
  expect_named(stored, names(factominer_cases))
  for (name in names(stored)) expect_agreement(name, stored[[name]], 4, data)
})

test_that("every cell and the stored input agree with FactoMineR 2.7 run now", {
  skip_if_not_installed("FactoMineR")
  skip_if(utils::packageVersion("FactoMineR") != "2.7")
  data <- factominer_data()
  for (name in names(factominer_cases)) {
    theirs <- run_case(factominer_cases[[name]], data, "FactoMineR")
    expect_agreement(name, fit_digest(theirs, Inf), Inf, data)
    ours <- run_case(factominer_cases[[name]], data, "correspond")
    skipped <- c(
      "call", if (inherits(ours, "MCA")) "Xtot",
      if (inherits(ours, "FAMD")) c("quanti.sup", "quali.sup")
    )
    fields <- setdiff(names(theirs$call), skipped)
    expect_equal(ours$call[fields], theirs$call[fields], tolerance = 1e-8, label = name)
  }
})

test_that("the arguments are FactoMineR's, in its order and with its defaults", {
  skip_if_not_installed("FactoMineR")
  for (name in c("CA", "MCA", "PCA", "FAMD", "reconst", "tab.disjonctif")) {
    theirs <- as.list(formals(getExportedValue("FactoMineR", name)))
    expect_identical(as.list(formals(get(name)))[seq_along(theirs)], theirs)
  }
})

test_that("predict(), reconst() and tab.disjonctif() agree with FactoMineR's", {
  skip_if_not_installed("FactoMineR")
  skip_if(utils::packageVersion("FactoMineR") != "2.7")
  data <- factominer_data()
  tables <- list(
    CA = data$children[1:14, 1:5], MCA = data$poison[5:15], PCA = data$decathlon[1:10],
    FAMD = data$wine[1:8]
  )
  for (name in names(tables)) {
    x <- tables[[name]]
    ours <- get(name)(x[-(1:3), ], graph = FALSE)
    theirs <- getExportedValue("FactoMineR", name)(x[-(1:3), ], graph = FALSE)
    expected <- predict(theirs, x[1:3, ])
    expect_same_fields(predict(ours, x[1:3, ]), expected, names(expected), 1e-8)
    if (name %in% c("CA", "PCA")) expect_equal(reconst(ours, 2), FactoMineR::reconst(theirs, 2))
  }
  theirs <- FactoMineR::tab.disjonctif(data$gappy[5:8])
  expect_identical(tab.disjonctif(data$gappy[5:8]), `colnames<-`(theirs, unname(colnames(theirs))))
  expect_equal(tab.disjonctif(data$poison[1:4]), FactoMineR::tab.disjonctif(data$poison[1:4]))
})
