# Clean data, which other people made, are never refused and never changed.

skip_on_cran()

# The data frames, matrices and tables of these packages, by name.
public_data <- function(packages) {
  packages <- Filter(function(package) nzchar(system.file(package = package)), packages)
  items <- utils::data(package = packages)$results
  items <- items[!grepl(" ", items[, "Item"]), , drop = FALSE]
  sets <- Map(function(name, package) {
    env <- new.env()
    utils::data(list = name, package = package, envir = env)
    env[[name]]
  }, items[, "Item"], items[, "Package"])
  names(sets) <- paste0(items[, "Package"], "::", items[, "Item"])
  sets <- Filter(function(x) !inherits(x, c("ts", "dist")), sets)
  Filter(function(x) length(dim(x)) >= 2 && prod(dim(x)) < 2e5, sets)
}

# The analyses that suit `x`, each as a function of `as.is`. Columns of other types are not for us.
analyses_of <- function(x) {
  run <- function(method, x) function(as.is) method(x, graph = FALSE, as.is = as.is)
  if (is.table(x)) {
    return(list(run(if (length(dim(x)) == 2) CA else MCA, x)))
  }
  if (length(dim(x)) > 2) {
    return(list())
  }
  x <- as.data.frame(x)
  numeric <- vapply(x, function(x) is.numeric(x) && is.null(dim(x)), NA)
  text <- vapply(x, function(x) is_text(x) || is.logical(x), NA)
  x <- as.data.frame(lapply(x, identity)[numeric | text], row.names = attr(x, "row.names"))
  numbers <- Filter(is.numeric, x)
  counts <- sum(numeric) > 2 && !any(text) && isTRUE(all(numbers >= 0 & numbers == round(numbers)))
  c(
    if (sum(numeric) > 1) run(PCA, numbers),
    if (sum(text) > 1) run(MCA, Filter(Negate(is.numeric), x)),
    if (any(text) && any(numeric)) run(FAMD, x),
    if (counts) run(CA, numbers)
  )
}

# "same", "changed" or "refused".
fate_of <- function(x) {
  fates <- vapply(analyses_of(x), function(analysis) {
    values <- function(as.is) utils::head(spectrum(analysis(as.is)), 2)
    expected <- tryCatch(values(TRUE), correspond_error = function(e) NULL)
    found <- tryCatch(values(FALSE), correspond_error = function(e) NULL)
    if (isTRUE(all.equal(found, expected))) 1 else if (is.null(found)) 3 else 2
  }, 0)
  c("same", "changed", "refused")[max(1, fates)]
}

test_that("public data sets equal their fit with `as.is = TRUE`, but for identifiers and totals", {
  skip_if_not_installed("MASS")
  sets <- public_data(c("datasets", "MASS", "ca", "FactoMineR", "cluster", "boot"))
  fates <- vapply(sets, fate_of, "")
  expect_gt(sum(fates == "same"), 100)
  changed <- c(
    identifier = c("MASS::biopsy", "MASS::Cars93", "MASS::cpus", "boot::acme"),
    years_among_counts = "boot::aids", total = "boot::nitrofen"
  )
  expect_identical(setdiff(names(fates)[fates == "changed"], changed), character())
  expect_identical(names(fates)[fates == "refused"], character())
})
