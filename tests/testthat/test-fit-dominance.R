dominated <- function(code, pattern) {
  expect_warning(suppressMessages(code), pattern, class = "correspond_warning_dominated")
}

test_that("one row's missing answers are named by every method that they take over", {
  skip_if_not_installed("ca")
  X <- get(utils::data("wg93", package = "ca", envir = environment()))[1:4]
  expect_silent(PRINCALS(X, graph = FALSE))
  X[1, 1:2] <- NA
  dominated(fit <- PRINCALS(X, graph = FALSE), "1 row with no answer to \"A\", \"B\"")
  gap <- stats::cor(fit$ind$coord[, 1], 1:871 == 1)^2
  expect_output(print(fit), sprintf("%.1f%%", 100 * gap))
  dominated(MCA(X, graph = FALSE), "Axis 1")
  dominated(MCA(burt(X), method = "Burt", graph = FALSE), "Axis 1")
  dominated(JCA(X, graph = FALSE), "Axis 1")
  dominated(FAMD(cbind(X, x = sin(1:871)), graph = FALSE), "Axis 1")
  dominated(MFA(X[c(1, 3, 2, 4)], c(2, 2), c("n", "n"), graph = FALSE), "Axis [12]")
  rare <- data.frame(lapply(X, function(x) replace(letters[x], is.na(x), "none")))
  dominated(MORALS(A ~ ., rare), "The transformed response")
})

test_that("outlying rows, rare columns, rare states and tiny cells of a score are named", {
  withr::local_seed(1)
  X <- matrix(stats::rnorm(1200), 300, dimnames = list(paste0("r", 1:300), letters[1:4]))
  expect_silent(PCA(X, graph = FALSE))
  X[c(7, 9), 1:2] <- c(40, 38)
  dominated(PCA(X, graph = FALSE), "2 rows \"r7\", \"r9\", with 0.67% of the weight")
  expect_silent(PCA(X, ind.sup = c(7, 9), graph = FALSE))
  counts <- rbind(cbind(as.matrix(languages), rare = 0), lone = c(1, 0, 0, 0, 0, 20))
  dominated(CA(counts, graph = FALSE), "\"lone\"")
  wide <- as.data.frame(matrix(sample(c("a", "b"), 800, TRUE), 200))
  wide[5, ] <- "z"
  dominated(QHA(wide, graph = FALSE), "\"z\"")
  groups <- data.frame(y = rep(c("no", "yes"), c(590, 10)), x = sample(c("a", "b"), 600, TRUE))
  groups$x[599:600] <- "odd"
  dominated(DISQUAL(y ~ x, groups, ncp = Inf), "Score 1.*x=odd")
})

test_that("in a small table a row may well make an axis", {
  expect_silent(CA(languages, graph = FALSE))
  expect_silent(MCA(dutch_farms, graph = FALSE))
})

# The fit that `code` makes, the words of its warning, and the line that this gives.
warned <- function(code) {
  words <- NULL
  fit <- withCallingHandlers(suppressMessages(code), correspond_warning_dominated = function(w) {
    words <<- gsub("\\s+", " ", conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  list(fit = fit, words = words, line = sub(".*`(.*)`.*", "\\1", words))
}

# Follows the warning's advice, after which nothing is left to warn of.
expect_remedy <- function(code, pattern, line, env = parent.frame()) {
  before <- warned(code)
  expect_match(before$words, pattern)
  expect_match(before$line, line, fixed = TRUE)
  expect_lt(nchar(before$words), 450)
  after <- warned(eval(str2lang(before$line), list(fit = before$fit), env))
  expect_null(after$words)
  invisible(after$fit)
}

coin_answers <- function(rows, questions, levels = 3) {
  as.data.frame(replicate(questions, sample(letters[seq_len(levels)], rows, TRUE)))
}

sixty <- cbind(dozen, D = letters_of("yyynynnnynnn"))[rep(1:12, 5), ]
sixty <- data.frame(lapply(sixty, as.character))

test_that("a skipped block is named by every method, with a line that removes it", {
  skippers <- seq(2, 60, 4)
  X <- sixty
  X[skippers, 2:4] <- NA
  words <- "15 rows with no answer to \"B\", \"C\", \"D\" .25% of the weight"
  expect_remedy(MCA(X, graph = FALSE), words, "excl = \"NA\"")
  expect_remedy(MCA(burt(X), graph = FALSE), words, "excl = \"NA\"")
  expect_remedy(MFA(X, c(2, 2), graph = FALSE), words, "excl = \"NA\"")
  fit <- expect_remedy(MCA(X, excl = "a", graph = FALSE), words, "excl = ")
  expect_setequal(rownames(fit$excl$coord), c("a", "B.NA", "C.NA", "D.NA"))
  fit <- expect_remedy(JCA(X, ind.sup = 1, graph = FALSE), "15 rows", "ind.sup = ")
  expect_equal(fit$call$ind.sup, c(1, skippers))
  expect_remedy(FAMD(cbind(X, x = sin(1:60)), graph = FALSE), words, "ind.sup = ")
  expect_remedy(PRINCALS(X, ncp = 1, graph = FALSE), words, "ind.sup = ")
  expect_equal(
    warned(JCA(burt(X), graph = FALSE))$line, "dplyr::filter(data, !is.na(B))"
  )
  for (word in c("N/A", "Don't know", "entf\u00e4llt")) {
    X[skippers, 2:4] <- word
    expect_remedy(MCA(X, graph = FALSE), "15 rows with the answer", "excl = ")
  }
})

test_that("the figures of the warning are those of the fit", {
  withr::local_seed(1)
  X <- coin_answers(500, 10)
  X[1:6, 1:2] <- NA
  weights <- stats::runif(500, 1, 3)
  gap <- function(fit, w = rep(1, 500)) {
    model <- stats::lm(fit$ind$coord[, 1] ~ I(1:500 <= 6), weights = w)
    sprintf("is %.1f%% of", 100 * summary(model)$r.squared)
  }
  plain <- warned(MCA(X, graph = FALSE))
  expect_match(plain$words, paste0("6 rows .*1.2% of the weight.*", gap(plain$fit)))
  expect_equal(warned(MCA(burt(X), graph = FALSE))$words, plain$words)
  weighted <- warned(MCA(X, row.w = weights, graph = FALSE))
  expect_match(weighted$words, paste0("6 rows .*", gap(weighted$fit, weights)))
  X[1:6, ] <- as.list(c(rep(NA, 9), "a"))
  grouped <- warned(MFA(X, c(5, 5), excl = list(1, NULL), graph = FALSE))
  expect_match(grouped$words, paste0("6 rows .*1.2% of the weight.*", gap(grouped$fit)))

  X <- coin_answers(600, 12)
  reluctance <- stats::rbeta(600, 0.4, 4)
  X[] <- lapply(X, function(x) replace(x, stats::runif(600) < reluctance, NA))
  contrib <- warned(MCA(X, graph = FALSE))$fit$var$contrib
  part <- sum(contrib[endsWith(rownames(contrib), ".NA"), 1])
  words <- sprintf("Missing answers to 12 questions make %.1f%% of axis 1", part)
  expect_remedy(MCA(X, graph = FALSE), words, "excl = \"NA\"")
})

test_that("where excluding the answers would leave the axis, the rows are set aside", {
  withr::local_seed(1)
  X <- cbind(coin_answers(400, 10), sex = c("f", "m"))
  X[1:120, 1:10] <- NA
  expect_remedy(MCA(X, graph = FALSE), "120 rows", "ind.sup = ")
  expect_remedy(MCA(X, excl = "NA", graph = FALSE), "120 rows", "ind.sup = ")
})

test_that("all the outlying rows are named, so that none is left to take over", {
  withr::local_seed(1)
  X <- matrix(stats::rnorm(2000), 500)
  X[1:8, 1:3] <- 60:53
  fit <- warned(PCA(X, graph = FALSE))$fit
  expect_setequal(rows_set_apart(fit), as.character(1:8))
  words <- sprintf("8 rows .* make %.1f%% of axis 1", sum(fit$ind$contrib[1:8, 1]))
  expect_remedy(PCA(X, graph = FALSE), words, "ind.sup = ")
  expect_identical(rows_set_apart(PCA(mtcars, graph = FALSE)), character())
})

test_that("unconnected parts are counted, and the line keeps the largest", {
  blocks <- Matrix::bdiag(matrix(c(90, 20, 30, 70), 2), as.matrix(languages), matrix(5:8, 2))
  for (X in list(blocks, as.matrix(blocks))) {
    fit <- expect_remedy(CA(X, graph = FALSE), "into 3 parts that share no column", "row.sup = ")
    expect_equal(fit$eig, CA(languages, graph = FALSE)$eig)
  }
  X <- sixty
  X[seq(3, 60, 4), ] <- as.list(c("e", "f", "g", "h"))
  words <- "into 2 parts that share no answer.* 25% of the weight"
  fit <- expect_remedy(MCA(X, graph = FALSE), words, "ind.sup = ")
  expect_equal(spectrum(fit)[1:3], mca_by_definition(X[-seq(3, 60, 4), ])[1:3])
  expect_remedy(FAMD(X, graph = FALSE), words, "ind.sup = ")
  expect_remedy(MFA(X, c(2, 2), graph = FALSE), words, "ind.sup = ")
  expect_remedy(JCA(X, graph = FALSE), words, "ind.sup = ")
  filter <- str2lang(warned(MCA(burt(X), graph = FALSE))$line)[[3]]
  expect_equal(which(!eval(filter, X)), seq(3, 60, 4))
})

test_that("chance, tick boxes and ordinary surveys set off no warning", {
  withr::local_seed(1)
  for (rows in rep(c(60, 300), 5)) {
    X <- coin_answers(rows, 6, 2)
    X[] <- lapply(X, function(x) replace(x, stats::runif(rows) < 0.1, NA))
    expect_null(warned(MCA(X, graph = FALSE))$words)
  }
  keen <- stats::runif(200)
  boxes <- as.data.frame(replicate(6, ifelse(stats::runif(200) < keen, "ticked", NA)))
  expect_null(warned(MCA(boxes, graph = FALSE))$words)
  expect_null(warned(MCA(sixty[1], graph = FALSE))$words)
  expect_null(warned(MCA(Titanic, graph = FALSE))$words)
  expect_null(warned(FAMD(iris, graph = FALSE))$words)
  expect_null(warned(MCA(expenditure, graph = FALSE))$words)
})
