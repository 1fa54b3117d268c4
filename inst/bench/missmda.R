# missMDA::imputeMCA(), also where R is too old to install missMDA. Its R files are then run from
# CRAN's source package. They need the total inertia `sumvp` from FactoMineR's svd.triplet(), which
# older releases lack; without it they shrink by the wrong amount and give no warning.
missmda_impute <- function() {
  if (requireNamespace("missMDA", quietly = TRUE)) {
    return(missMDA::imputeMCA)
  }
  available <- utils::available.packages(filters = list())
  tarball <- utils::download.packages("missMDA", tempdir(), available, quiet = TRUE)[, 2]
  utils::untar(tarball, exdir = tempdir())
  peer <- new.env(parent = asNamespace("FactoMineR"))
  sys.source(file.path(tempdir(), "missMDA", "R", "imputeMCA.R"), peer)
  peer$svd.triplet <- function(...) {
    result <- FactoMineR::svd.triplet(...)
    if (is.null(result$sumvp)) {
      result$sumvp <- sum(result$vs^2)
      result$vs <- result$vs[seq_len(NCOL(result$V))]
    }
    result
  }
  peer[["::"]] <- function(package, name) get(as.character(substitute(name)), peer)
  peer$imputeMCA
}
