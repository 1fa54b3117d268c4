# The MFAs on which we must agree with FactoMineR. fixtures/make-mfa.R stores its answers.

mfa_data <- function() {
  data <- new.env()
  utils::data(list = c("wine", "mortality", "poison"), package = "FactoMineR", envir = data)
  data <- as.list(data)
  data$w <- function(n) rep(c(1, 2, 3, 1), length.out = n)
  data$mixed <- withr::with_seed(1, data.frame(
    data$wine[c(3, 1, 4, 2, 5:10)],
    a = factor(sample(c("y", "n"), 21, TRUE)), b = factor(sample(c("u", "v", "w"), 21, TRUE)),
    x = stats::rnorm(21), c = factor(sample(c("u", "k"), 21, TRUE)),
    f = matrix(stats::rpois(21 * 9, 8), 21)
  ))
  data$gappy <- data$wine[1:10]
  data$gappy[cbind(c(2, 7, 3), c(1, 1, 4))] <- NA
  z <- function(x) outer(as.integer(x), seq_len(nlevels(x)), "==") + 0
  data$fuzzy <- cbind(z(data$wine$Label), z(data$wine$Soil), as.matrix(data$wine[3:10]))
  data$fuzzy[c(2, 7), 1:3] <- rep(c(0.2, 0.5, 0.3), each = 2)
  colnames(data$fuzzy)[1:7] <- c(levels(data$wine$Label), levels(data$wine$Soil))
  data$imputed <- list(
    tab.disj = data$fuzzy, completeObs = data$wine[1:10],
    call = list(group.mod = c(7, 5, 3), ind.var = list(1:7, 8:12, 13:15))
  )
  data$wide <- withr::with_seed(2, data.frame(
    matrix(stats::rnorm(12 * 260), 12) + stats::rnorm(12) %o% stats::rnorm(260),
    q = factor(rep(letters[1:3], 4)), r = factor(rep(LETTERS[1:2], c(5, 7)))
  ))
  data
}

mfa_cases <- alist(
  wine = MFA(
    wine, c(2, 5, 3, 10, 9, 2), c("n", rep("s", 5)),
    name.group = c("origin", "smell", "look", "swirled", "taste", "overall"),
    num.group.sup = c(1, 6)
  ),
  categories = MFA(wine[1:10], c(2, 5, 3), c("n", "s", "s"), ncp = 3),
  centred = MFA(wine[3:15], c(5, 3, 5), c("c", "s", "c"), ncp = 3, num.group.sup = 3),
  individuals = MFA(wine[1:15], c(2, 5, 3, 5), c("n", "s", "s", "s"), ind.sup = c(2, 5), ncp = 3),
  weights = MFA(wine[1:10], c(2, 5, 3), c("n", "s", "s"), row.w = w(21), ncp = 3),
  survey = MFA(poison, c(2, 2, 5, 6), c("s", "n", "n", "n"), num.group.sup = 1:2, ncp = 3),
  excluded = MFA(wine[1:10], c(2, 5, 3), c("n", "s", "s"), list(c(2, 5), NULL, NULL), ncp = 3),
  mixed = MFA(
    mixed[1:14], c(4, 3, 3, 1, 3), c("m", "s", "s", "n", "m"), num.group.sup = 5, ncp = 9
  ),
  counts = MFA(mortality, c(9, 9), c("f", "f")),
  counts_and_rows = MFA(mortality, c(9, 9), c("f", "f"), ind.sup = 61:62, ncp = 3),
  everything = MFA(
    mixed, c(4, 3, 3, 1, 3, 3, 3, 3), c("m", "s", "c", "n", "m", "f", "f", "f"),
    num.group.sup = c(3, 5, 8), ncp = 9
  ),
  missing = MFA(gappy, c(2, 5, 3), c("n", "s", "s"), ncp = 3),
  imputed = MFA(gappy, c(2, 5, 3), c("n", "s", "s"), tab.comp = imputed, ncp = 3),
  wide = MFA(wide, c(130, 100, 30, 2), c("s", "s", "s", "n"), num.group.sup = 3, ncp = 7)
)

# Every numeric table of an MFA under its path, cut down to a few rows, with its full size.
mfa_digest <- function(fit, rows = 5) {
  fit <- unclass(fit)
  fit$separate.analyses <- lapply(fit$separate.analyses, function(x) list(first = x$eig[1, 1]))
  fit$global.pca <- fit$global.pca[c("var", "ind", "ind.sup", "quanti.sup", "quali.sup", "svd")]
  fit$global.pca$svd$vs <- NULL
  fit$eig <- fit$eig[seq_len(fit$call$ncp), ]
  fit$call[c("X", "call", "quali.sup", "ind.sup")] <- NULL
  tables <- list()
  gather <- function(x, path) {
    if (is.data.frame(x) && all(vapply(x, is.numeric, NA))) x <- as.matrix(x)
    if (is.list(x)) {
      Map(gather, x, paste(path, names(x) %||% seq_along(x), sep = "$"))
    } else if (length(x) > 0) {
      x <- as.matrix(x)
      some <- function(size, most) unique(round(seq(1, size, length.out = min(most, size))))
      values <- x[some(nrow(x), rows), some(ncol(x), 7), drop = FALSE]
      tables[[path]] <<- list(size = dim(x), values = values)
    }
  }
  gather(fit[!names(fit) %in% c("model", "format_version")], "")
  tables
}
