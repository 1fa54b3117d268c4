# Other packages must give on our fits what they give on FactoMineR's.

paired_fits <- function(case) {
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
  skip_on_cran()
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
