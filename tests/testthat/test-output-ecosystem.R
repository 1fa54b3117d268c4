# Other packages must give on our fits what they give on FactoMineR's.

skip_on_cran()

# One of them changes how R prints numbers, which would reach the later tests.
withr::local_options(scipen = getOption("scipen"))

# Asked for every axis, today's FactoMineR solves exactly and gives all the eigenvalues.
paired_fits <- function(case) {
  case$ncp <- Inf
  lapply(
    c(ours = "correspond", theirs = "FactoMineR"), run_case, case = case, data = factominer_data()
  )
}

ecosystem_cases <- alist(
  ca = CA(children, row.sup = 15:18, col.sup = 6:8),
  mca = MCA(poison, quanti.sup = 1:2, quali.sup = 3:4, ind.sup = 1:2),
  pca = PCA(decathlon, ind.sup = 2:3, quanti.sup = 11:12, quali.sup = 13),
  famd = FAMD(wine[1:10])
)

# What a call draws, or else what it returns.
outcome <- function(call, fit) {
  result <- suppressWarnings(eval(call, list(fit = fit), asNamespace("factoextra")))
  if (!inherits(result, "ggplot")) {
    # Only some versions of FactoMineR name these.
    if (is.list(result) && !is.null(result[["inertia"]])) names(result$inertia) <- NULL
    return(result)
  }
  lapply(result$layers, function(layer) layer$layer_data(result$data))
}

test_that("factoextra extracts and draws the same", {
  skip_if_not_installed("FactoMineR")
  skip_if_not_installed("factoextra")
  calls <- list(
    ca = alist(
      get_eig(fit), get_ca_row(fit), get_ca_col(fit), fviz_ca_biplot(fit, map = "rowprincipal"),
      fviz_contrib(fit, "col")
    ),
    mca = alist(
      get_mca_var(fit), get_mca_ind(fit), fviz_eig(fit), fviz_mca_biplot(fit),
      fviz_mca_ind(fit, habillage = "Sick", addEllipses = TRUE),
      fviz_mca_var(fit, choice = "mca.cor")
    ),
    pca = alist(
      get_pca_var(fit), get_pca_ind(fit), fviz_pca_biplot(fit), fviz_pca_ind(fit, habillage = 13),
      fviz_cos2(fit, "var")
    ),
    famd = alist(
      get_famd_var(fit), get_famd_ind(fit), fviz_famd_ind(fit), fviz_famd_var(fit, "quali.var")
    )
  )
  for (name in names(calls)) {
    fits <- paired_fits(ecosystem_cases[[name]])
    for (call in calls[[name]]) {
      expect_equal(
        outcome(call, fits$ours), outcome(call, fits$theirs), tolerance = 1e-7,
        label = deparse(call)
      )
    }
  }
})

test_that("factoextra draws our clusters and their tree", {
  skip_if_not_installed("factoextra")
  groups <- HCPC(PCA(USArrests, graph = FALSE), 3, graph = FALSE)
  points <- suppressWarnings(factoextra::fviz_cluster(groups))$data
  expect_equal(points$cluster, groups$data.clust$clust)
  expect_equal(points$x, groups$call$X[[1]])
  withr::local_pdf(NULL)
  tree <- ggplot2::ggplot_build(suppressWarnings(factoextra::fviz_dend(groups)))
  expect_setequal(unlist(lapply(tree$data, function(x) as.character(x$label))), rownames(USArrests))
})

test_that("explor prepares the same results", {
  skip_if_not_installed("FactoMineR")
  skip_if_not_installed("explor")
  for (case in c(ecosystem_cases[c("ca", "mca", "pca")], quote(MCA(tea[13:18], excl = 3)))) {
    results <- lapply(paired_fits(case), explor::prepare_results)
    # With `excl`, FactoMineR's eta2 leaves out the excluded category.
    if (!is.null(case$excl)) results <- lapply(results, function(x) x[names(x) != "vareta2"])
    expect_equal(results$ours, results$theirs, tolerance = 1e-6)
  }
})

test_that("dimdesc() passes FactoMineR's own fits on to it", {
  skip_if_not_installed("FactoMineR")
  fit <- FactoMineR::PCA(USArrests, graph = FALSE)
  expect_identical(dimdesc(fit), FactoMineR::dimdesc(fit))
})

test_that("each package keeps its own methods, whichever is attached first", {
  skip_if_not_installed("FactoMineR")
  skip_if_not_installed("callr")
  session <- function(packages) {
    notes <- utils::capture.output(type = "message", {
      for (package in packages) library(package, character.only = TRUE, warn.conflicts = FALSE)
    })
    first_lines <- function(package) {
      fit <- getExportedValue(package, "PCA")(USArrests, graph = FALSE)
      groups <- getExportedValue(package, "catdes")(iris, 5)
      vapply(
        list(fit, groups), function(x) paste(utils::capture.output(print(x))[1:2], collapse = ""),
        ""
      )
    }
    list(
      notes = grep("overwritten", notes, value = TRUE), owner = environmentName(environment(MCA)),
      ours = first_lines("correspond"), theirs = first_lines("FactoMineR")
    )
  }
  before <- callr::r(session, list(c("FactoMineR", "correspond")))
  after <- callr::r(session, list(c("correspond", "FactoMineR")))
  expect_equal(c(before$owner, after$owner), c("correspond", "FactoMineR"))
  expect_length(c(before$notes, after$notes), 0)
  expect_equal(before[c("ours", "theirs")], after[c("ours", "theirs")])
  expect_true(
    all(startsWith(before$ours, c("Principal component analysis", "Description of the 3")))
  )
  expect_false(any(before$ours == before$theirs))
})

test_that("factoextra draws the same MFA", {
  skip_if_not_installed("FactoMineR")
  skip_if_not_installed("factoextra")
  fits <- paired_fits(quote(MFA(
    wine, c(2, 5, 3, 10, 9, 2), c("n", rep("s", 5)), num.group.sup = c(1, 6),
    name.group = letters[1:6]
  )))
  calls <- alist(
    get_mfa_var(fit), get_mfa_ind(fit), fviz_mfa_ind(fit, partial = "all"),
    fviz_mfa_var(fit), fviz_mfa_var(fit, "group"), fviz_contrib(fit, "quanti.var")
  )
  for (call in calls) {
    expect_equal(outcome(call, fits$ours), outcome(call, fits$theirs), tolerance = 1e-6)
  }
})

test_that("methods can be called by their full names, on either package's results", {
  cases <- lapply(every_class(), `[[`, "object")
  printed <- utils::capture.output
  for (name in c("CA", "MCA", "PCA", "FAMD", "MFA", "HCPC", "catdes")) {
    fit <- cases[[name]]
    named <- function(generic) getExportedValue("correspond", paste0(generic, ".", name))
    expect_equal(named("plot")(fit, title = "x")$data, plot(fit)$data)
    expect_equal(printed(named("print")(fit)), printed(fit))
    if (has_axes(fit)) {
      expect_equal(printed(named("summary")(fit, ncp = 1)), printed(summary(fit, ncp = 1)))
    }
    method <- utils::getS3method("plot", name, optional = TRUE, envir = baseenv())
    expect_false(identical(method, named("plot")))
  }
  expect_equal(predict.CA(cases$CA, languages), predict(cases$CA, languages))
  expect_fails(plot.MCA(cases$PCA), "argument", "MCA")
  skip_if_not_installed("FactoMineR")
  theirs <- FactoMineR::PCA(iris, quali.sup = 5, graph = FALSE)
  expect_equal(printed(summary.PCA(theirs)), printed(FactoMineR::summary.PCA(theirs)))
  expect_equal(predict.PCA(theirs, iris[1:4]), FactoMineR::predict.PCA(theirs, iris[1:4]))
  local_page()
  expect_equal(
    plotellipses(theirs, level = 0.5)$data, FactoMineR::plotellipses(theirs, level = 0.5)$data
  )
})

test_that("as_factominer() has FactoMineR's class and by-products", {
  skip_if_not_installed("FactoMineR")
  for (case in ecosystem_cases) {
    fits <- paired_fits(case)
    plain <- as_factominer(fits$ours)
    expect_identical(class(plain), class(fits$theirs))
    expect_equal(plain$call[["Xtot"]], fits$theirs$call[["Xtot"]], ignore_attr = TRUE)
    expect_identical(as_factominer(fits$theirs), fits$theirs)
  }
})

test_that("GDAtools gives on as_factominer() what it gives on FactoMineR's fit", {
  skip_if_not_installed("FactoMineR")
  skip_if_not_installed("GDAtools")
  fits <- paired_fits(quote(MCA(tea[13:18])))
  tea <- factominer_data()$tea
  calls <- alist(
    modif.rate(fit), contrib(fit), dimcontrib(fit)$var, dimdescr(fit), supvar(fit, tea$sex),
    supvars(fit, tea[20:21]), dimeta2(fit, tea[20:21]), dimtypicality(fit, tea[20:21]),
    homog.test(fit, tea$SPC), ggcloud_variables(fit)$data, ggcloud_indiv(fit)$data
  )
  for (call in calls) {
    run <- function(fit) eval(call, list(fit = fit, tea = tea), asNamespace("GDAtools"))
    expect_equal(run(as_factominer(fits$ours)), run(fits$theirs), label = deparse(call))
  }
})

test_that("FactoInvestigate writes the same description of as_factominer()", {
  skip_if_not_installed("FactoInvestigate")
  local_page()
  # It lists tied rows in an order that rounding decides, so these have none.
  for (case in c(ecosystem_cases[c("ca", "pca")], quote(MCA(unique(tea[1:60, 1:18]))))) {
    fits <- paired_fits(case)
    texts <- lapply(list(as_factominer(fits$ours), fits$theirs), function(fit) {
      file <- withr::local_tempfile()
      suppressWarnings(FactoInvestigate::description(fit, file, dim = 1:2))
      readLines(file)
    })
    expect_gt(length(texts[[1]]), 3)
    expect_equal(texts[[1]], texts[[2]])
  }
})

test_that("missMDA's results go into our fits", {
  skip_if_not_installed("missMDA")
  data <- mfa_data()
  data$imputed <- missMDA::imputeMFA(data$gappy, c(2, 5, 3), type = c("n", "s", "s"))
  data$answers <- factominer_data()$gappy[3:15]
  data$filled <- missMDA::imputeMCA(data$answers)$tab.disj
  for (case in c(mfa_cases$imputed, quote(MCA(answers, tab.disj = filled)))) {
    fits <- list(
      run_case(case, data, "correspond"), suppressWarnings(run_case(case, data, "FactoMineR"))
    )
    expect_equal(fits[[1]]$ind$coord, fits[[2]]$ind$coord, tolerance = 1e-5)
  }
})

test_that("attached after FactoMineR, we take its results and it takes ours", {
  skip_if_not_installed("FactoMineR")
  skip_if_not_installed("callr")
  seen <- callr::r(function() {
    library(FactoMineR)
    library(correspond, warn.conflicts = FALSE)
    grDevices::pdf(NULL)
    utils::data("wine")
    nested <- HMFA(wine[3:20], list(c(5, 3, 10), 2:1), graph = FALSE)
    ours <- MFA(wine[3:20], c(5, 3, 10), graph = FALSE)
    reattach <- function() {
      detach("package:FactoMineR")
      utils::capture.output(library(FactoMineR, warn.conflicts = FALSE), type = "message")
    }
    list(
      clusters = nlevels(HCPC(nested, 3, graph = FALSE)$data.clust$clust),
      described = identical(dimdesc(nested), FactoMineR::dimdesc(nested)),
      theirs = nlevels(FactoMineR::HCPC(ours, 3, graph = FALSE)$data.clust$clust),
      drawn = inherits(FactoMineR::plot.MFA(ours, choix = "group"), "ggplot"),
      told = c(any(grepl("over correspond", reattach())), any(grepl("over correspond", reattach())))
    )
  })
  expect_equal(seen, list(
    clusters = 3, described = TRUE, theirs = 3, drawn = TRUE, told = c(TRUE, FALSE)
  ))
})
