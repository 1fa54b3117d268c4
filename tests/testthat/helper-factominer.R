# The calls on which we must agree with FactoMineR. fixtures/make-factominer.R stores its answers.

factominer_data <- function() {
  data <- new.env()
  names <- c("tea", "poison", "children", "decathlon", "wine")
  utils::data(list = names, package = "FactoMineR", envir = data)
  data <- as.list(data)
  data$gappy <- data$poison
  data$gappy$Fish[c(2, 9, 30)] <- NA
  data$gappy$Sex[c(4, 5)] <- NA
  data$fuzzy <- do.call(cbind, lapply(data$gappy[5:15], function(x) {
    z <- outer(as.integer(x), seq_len(nlevels(x)), "==") + 0
    z[is.na(x), ] <- rep(c(0.3, 0.7), each = sum(is.na(x)))
    `colnames<-`(z, levels(x))
  }))
  data$described <- data.frame(
    group = rep(c("u", "v", "w"), length.out = 14), data$children[1:14, 1:5], size = sqrt(1:14),
    half = rep(c("a", "b"), each = 7), stringsAsFactors = TRUE
  )
  data$w <- function(n) rep(c(1, 2.5, 3, 1.5), length.out = n)
  data
}

factominer_cases <- alist(
  ca = CA(children[1:14, 1:5]),
  ca_wide = CA(t(children[1:14, 1:5]), ncp = 3),
  ca_supplementary = CA(children, row.sup = 15:18, col.sup = 6:8),
  ca_weights = CA(children, ncp = 2, row.sup = 15:18, col.sup = 6:8, row.w = w(14)),
  ca_variables = CA(described, quanti.sup = 7, quali.sup = c(1, 8)),
  ca_excluded = CA(children[1:14, ], col.sup = 6:8, excl = 2, ncp = 3),
  mca = MCA(tea[1:18]),
  mca_supplementary = MCA(tea, quanti.sup = 19, quali.sup = 20:36, ncp = 2),
  mca_individuals = MCA(poison, ind.sup = c(3, 10:12), quanti.sup = 1:2, quali.sup = 3:4),
  mca_weights = MCA(poison, ncp = 3, quanti.sup = 1:2, quali.sup = 3:4, row.w = w(55)),
  mca_both = MCA(poison[-(1:2)], ncp = 3, ind.sup = 1:2, quali.sup = 1:2, row.w = w(53)),
  mca_all_axes = MCA(poison[5:10], ncp = Inf),
  mca_burt = MCA(poison, quanti.sup = 1:2, quali.sup = 3:4, method = "Burt", ncp = 3),
  mca_excluded = MCA(tea[1:18], excl = c(3, 27), ncp = 3),
  mca_missing = MCA(gappy, quanti.sup = 1:2, quali.sup = 3:4, ncp = 3),
  mca_fuzzy = MCA(gappy[5:15], tab.disj = fuzzy, ncp = 3),
  mca_ventilated = MCA(tea[c(13:18, 21)], quali.sup = 7, level.ventil = 0.1, ncp = 3),
  pca = PCA(decathlon[1:10]),
  pca_supplementary = PCA(decathlon, ind.sup = 2:3, quanti.sup = 11:12, quali.sup = 13, ncp = 3),
  pca_unscaled = PCA(
    decathlon, FALSE, 3,
    quanti.sup = 11:12, quali.sup = 13, row.w = w(41), col.w = w(10)
  ),
  pca_wide = PCA(wine, quali.sup = 1:2, ncp = 3),
  famd = FAMD(wine[1:10]),
  famd_supplementary = FAMD(wine[1:8], sup.var = c(2, 6), ncp = 3, row.w = w(21)),
  famd_individuals = FAMD(wine[1:8], ind.sup = 3:4, ncp = 3)
)

run_case <- function(case, data, package) {
  case$graph <- FALSE
  if (package == "correspond") case <- with_frequencies(case)
  withr::with_seed(1, eval(case, data, asNamespace(package)))
}

# Every numeric table of a fit under its path, cut down to a few rows, with its full size.
fit_digest <- function(fit, rows = 4) {
  fit <- unclass(fit)
  kept <- c("marge.col", "marge.row", "row.w", "ncp", "N", "centre", "ecart.type", "prop", "col.w")
  fit$call <- fit$call[names(fit$call) %in% kept]
  fit$eig <- list(table = as.matrix(fit$eig))
  tables <- unlist(fit[!names(fit) %in% c("model", "chisq", "format_version")], recursive = FALSE)
  lapply(tables, function(x) {
    x <- as.matrix(x)
    list(
      size = dim(x), values = x[unique(round(seq(1, nrow(x), length.out = min(rows, nrow(x))))), ]
    )
  })
}

# FactoMineR takes all weights for frequencies.
with_frequencies <- function(call) {
  if (!is.call(call)) {
    return(call)
  }
  if (any(c("row.w", "weights") %in% names(call))) call$weight.type <- "frequency"
  as.call(lapply(call, with_frequencies))
}
