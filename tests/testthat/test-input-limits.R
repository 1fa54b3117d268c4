# These start other R processes, which need the package installed.
skip_on_cran()
skip_if_not_installed("callr")
skip_if_not(file.exists(system.file("Meta", "package.rds", package = "correspond")))

test_that("input beyond the limits is refused within a cap on the process's memory", {
  skip_on_os(c("windows", "mac", "solaris"))
  skip_if(Sys.getenv("CORRESPOND_SANITIZED") == "true", "the sanitizer reserves terabytes")
  skip_if(Sys.which("prlimit") == "")
  kinds <- callr::r(function() {
    library(correspond)
    size <- 1e5
    code <- function(levels) factor(seq_len(size) %% levels)
    wide <- data.frame(a = code(4e4), b = code(3e4), group = code(2))
    narrow <- data.frame(a = code(2000), b = code(2001))
    copies <- function(x, count) list2DF(stats::setNames(rep(list(x), count), paste0("v", 1:count)))
    vast <- copies(code(5e4), 41)
    many <- copies(code(100), 60)
    sparse <- Matrix::sparseMatrix(rep(1:size, 2), c(1:size, 2:size, 1), x = rep(1:2, each = size))
    corpus <- Matrix::sparseMatrix(rep(1:size, 2), c(1:size %% 3000 + 2, rep(1, size)), x = 1)
    spells <- data.frame(id = 1:size, start = 0, end = 1, state = code(4000))
    system2("prlimit", c("--pid", Sys.getpid(), "--data=1000000000"))
    calls <- alist(
      cap = numeric(2.5e8),
      CA = CA(sparse, Inf, graph = FALSE),
      MCA = MCA(vast, graph = FALSE),
      MCA_axes = MCA(narrow, Inf, graph = FALSE),
      MCA_Burt = MCA(wide, method = "Burt", graph = FALSE),
      FAMD = FAMD(wide, graph = FALSE),
      JCA = JCA(wide, graph = FALSE),
      PRINCALS = PRINCALS(many, graph = FALSE),
      MORALS = MORALS(v1 ~ ., many),
      DISQUAL = DISQUAL(group ~ ., wide),
      screen_interactions = screen_interactions(group ~ ., wide),
      QHA = QHA(spells, breaks = 1000, graph = FALSE),
      burt = burt(wide),
      impute_mca = impute_mca(wide),
      tab.disjonctif = tab.disjonctif(wide),
      chisq_dist = chisq_dist(sparse),
      chisq_dist_sparse = chisq_dist(sparse[1:2.3e4, ]),
      as_burt = as_burt(Matrix::Diagonal(6000), c(a = 6000)),
      reconst = reconst(CA(corpus, 1, graph = FALSE)),
      bootstrap_axes = bootstrap_axes(MCA(wide[c(1, 3)], 1, graph = FALSE)),
      class_specific = class_specific(MCA(narrow, 1, graph = FALSE), 1:9e4, Inf),
      discretize = discretize(sin(1:size), 4000, "variance"),
      descfreq = descfreq(sparse),
      catdes = catdes(wide, "a"),
      supplement = supplement(FAMD(cbind(wide[3], x = sin(1:size)), graph = FALSE), wide[1]),
      HCPC = HCPC(cbind(sin(1:size), cos(1:size)), 3, method = "average", graph = FALSE)
    )
    vapply(calls, function(call) {
      class(tryCatch(suppressMessages(eval(call)), error = identity))[1]
    }, "")
  }, env = c(callr::rcmd_safe_env(), OPENBLAS_NUM_THREADS = "1"))
  expect_identical(kinds[["cap"]], "simpleError")
  expect_identical(names(which(kinds != "correspond_error_too_large")), "cap")
})

test_that("distances within the limit need little more memory than their result", {
  skip_on_os(c("windows", "mac", "solaris"))
  skip_if(Sys.getenv("CORRESPOND_SANITIZED") == "true", "the sanitizer reserves terabytes")
  skip_if(Sys.which("prlimit") == "")
  size <- callr::r(function() {
    sparse <- Matrix::sparseMatrix(rep(1:8000, 2), c(1:8000, 2:8000, 1), x = rep(1:2, each = 8000))
    system2("prlimit", c("--pid", Sys.getpid(), "--data=1000000000"))
    length(correspond::chisq_dist(sparse))
  }, env = c(callr::rcmd_safe_env(), OPENBLAS_NUM_THREADS = "1"))
  expect_equal(size, choose(8000, 2))
})

test_that("an interrupted fit gives the prompt back, and the session goes on", {
  skip_on_os("windows")
  session <- callr::r_session$new()
  withr::defer(session$close())
  session$run(function() {
    set.seed(1)
    assign("points", matrix(stats::rnorm(2e7), ncol = 100), globalenv())
    loadNamespace("correspond")
    NULL
  })
  # Left alone, this takes many minutes. inst/bench measures how soon it stops.
  session$call(function() tryCatch(correspond::ward(points), interrupt = function(e) "interrupted"))
  expect_identical(session$poll_process(2000), "timeout")
  session$interrupt()
  expect_identical(session$poll_process(30000), "ready")
  expect_identical(session$read()$result, "interrupted")
  expect_length(session$run(function() correspond::ward(points[1:50, ])$height), 49)
})

test_that("a limit is named for what it is", {
  expect_fails(JCA(expenditure, maxiter = 3e9), "argument", "at most 2,147,483,647")
  expect_fails(discretize(1:10, 6000), "too_large", "6,000 classes")
  expect_fails(PCA(USArrests * 1e-170), "extreme", "too small")
  expect_equal(PCA(USArrests * 1e-140, graph = FALSE)$eig, PCA(USArrests, graph = FALSE)$eig)
  expect_noted(PCA(cbind(USArrests, tiny = 1e-170), graph = FALSE), "constant.* tiny")
})

test_engines("numbers that are too small to square are refused", engines = "SQLite", {
  expect_fails(PCA(lazy_table(con, USArrests * 1e-170)), "extreme", "too small")
})

test_that("only the variables in its table count towards the limit of optimal scaling", {
  withr::local_seed(1)
  answers <- function(questions, levels) {
    as.data.frame(replicate(questions, paste0("a", sample(rep(seq_len(levels), 3)))))
  }
  expect_fails(PRINCALS(answers(30, 190), graph = FALSE), "too_large", "5,700")
  fit <- hushed(PRINCALS(answers(3, 1700), 1, maxit = 5, graph = FALSE))
  expect_equal(nrow(fit$quali.var$coord), 5100)
})
