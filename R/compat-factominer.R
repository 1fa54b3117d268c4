#' A result as FactoMineR lays it out
#'
#' Gives a result the plain class of FactoMineR's, and the large by-products that this package does
#' not store: the indicator table `call$Xtot` of an MCA, and the coded table `call$XTDC` of an MFA.
#' Use it for packages that look only at the first class, such as GDAtools and FactoInvestigate.
#'
#' @param fit A result of [CA()], [MCA()], [PCA()], [FAMD()], [MFA()], [HCPC()], [catdes()],
#'   [condes()] or [dimdesc()]. One of FactoMineR's own is returned as it is.
#' @return A list of class `c("MCA", "list")` and so on. It is FactoMineR's methods that print and
#'   plot it, so keep `fit` for this package's.
#' @examples
#' plain <- as_factominer(MCA(dutch_farms, graph = FALSE))
#' class(plain)
#' plain$call$Xtot[1:3, 1:6]
#' @export
as_factominer <- function(fit) {
  check_required()
  if (is_factominer_result(fit)) {
    return(fit)
  }
  check_fit(fit, c("CA", "MCA", "PCA", "FAMD", "MFA", "HCPC", "catdes", "condes", "dimdesc"))
  if (inherits(fit, "MCA")) fit$call$Xtot <- indicator_table(fit)
  if (inherits(fit, "CA")) fit <- with_dense_tables(fit)
  if (inherits(fit, "MFA")) fit <- with_coded_pca(with_coded_table(fit))
  kept <- without(names(fit), c("model", "format_version"))
  plain <- lapply(unclass(fit)[kept], with_plain_results)
  classes <- class(fit)[!startsWith(class(fit), "correspond_")]
  `class<-`(plain, if (inherits(fit, "HCPC")) "HCPC" else classes)
}

# Results hold others, as clusters hold their fit and their descriptions.
with_plain_results <- function(x) {
  if (is_fit(x)) {
    return(as_factominer(x))
  }
  if (is.list(x) && !is.object(x)) x[] <- lapply(x, with_plain_results)
  x
}

indicator_table <- function(fit) {
  fit_rows(fit)
  columns <- c(fit$call[["quali"]], fit$call[["quali.sup"]])
  table <- as.data.frame(tab.disjonctif(fit$call$X[columns], as.is = TRUE))
  fuzzy <- fit$model[["fuzzy"]]
  table[seq_along(fuzzy)] <- fuzzy
  table
}

with_dense_tables <- function(fit) {
  for (name in c("X", "Xtot")) {
    table <- fit$call[[name]]
    if (is_sparse(table)) {
      check_cells(nrow(table), ncol(table), "The dense table")
      fit$call[[name]] <- as.matrix(table)
    }
  }
  fit$call$Xtot <- as.data.frame(fit$call[["Xtot"]] %||% fit$call$X, optional = TRUE)
  fit
}

# FactoMineR's global PCA has the coded columns for its data, followed by the factors.
with_coded_pca <- function(fit) {
  coded <- coded_table(fit)
  X <- fit$call$X[seq_len(sum(fit$call$group))]
  factors <- Filter(is.factor, unclass(X))
  columns <- c(coded$columns[order(!coded$active)], factors)
  if (length(factors) > 0) {
    fit$call$quali.sup$numero <- length(coded$columns) + seq_along(factors)
    fit$call$quali.sup$barycentre <- coded_means(fit)
  }
  shared <- intersect(c("quanti.sup", "quali.sup"), names(fit$call))
  fit$global.pca$call[shared] <- fit$call[shared]
  fit$global.pca$call$X <- new_data_frame(columns, nrow(X), .row_names_info(X, 0L))
  fit
}

coded_means <- function(fit) {
  rows <- without(seq_len(nrow(fit$call$X)), fit$call[["ind.sup"]])
  members <- tab.disjonctif(fit$call$quali.sup$quali.sup, as.is = TRUE) * fit$call$row.w
  coded <- as.matrix(fit$call$XTDC)[rows, , drop = FALSE]
  as.data.frame(crossprod(members, coded) / colSums(members))
}

#' @exportS3Method explor::prepare_results correspond_mca
prepare_results.correspond_mca <- function(obj) explor::prepare_results(as_factominer(obj))
