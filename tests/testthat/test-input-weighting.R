people <- withr::with_seed(1, {
  transform(simulate_answers(240, 5), u = rnorm(240), v = rnorm(240))
})
uneven <- withr::with_seed(2, rgamma(240, 1.5))

# Every test, test value and held-out figure that weights can touch.
all_tests <- function(...) {
  quietly({
    mca <- MCA(people, 2, quali.sup = 5, quanti.sup = 6:7, graph = FALSE, ...)
    score <- DISQUAL(q1 ~ ., people, folds = 3, ...)
    arguments <- list(...)
    described <- list(
      catdes(people, 1, 1, ...), dimdesc(mca, proba = 1),
      condes(people, 6, arguments$row.w, 1, weight.type = c(arguments$weight.type, "auto")[1]),
      HCPC(mca, 3, proba = 1, graph = FALSE)$desc.var
    )
    list(
      mca$var$v.test, mca$quali.sup$v.test, lapply(described, description_digest),
      supplement(mca, data.frame(z = people$u > 0, x = people$v^2))$tests,
      class_specific(mca, 1:150, 2)$var$v.test,
      FAMD(people, 2, FALSE, 5, ...)[c("quali.var", "quali.sup")],
      PCA(people[5:7], quali.sup = 1, graph = FALSE, ...)$quali.sup$v.test,
      JCA(people[1:5], 1, graph = FALSE, ...)$var$v.test,
      PRINCALS(people[1:5], graph = FALSE, ...)$quali.var$v.test,
      screen_interactions(q1 ~ q2 + q3, people, ...)[c("statistic", "p.value")],
      score[c("selection", "cv")], predict(score, people, "probability"),
      withr::with_seed(1, bootstrap_axes(mca, 20, permutations = 19))[c("intervals", "var")]
    )
  })
}

test_that("nothing depends on the scale of sampling weights, and equal ones do nothing", {
  expected <- all_tests(row.w = uneven)
  expect_equal(all_tests(row.w = uneven * 1e5), expected, tolerance = 1e-6)
  expect_equal(all_tests(row.w = uneven / 1e5), expected, tolerance = 1e-6)
  equal <- all_tests(row.w = rep(40, 240), weight.type = "sampling")
  expect_equal(equal, all_tests(), tolerance = 1e-6)
})

test_that("the type is read from the weights, said, and changes no axis", {
  analyse <- function(...) MCA(people[1:5], graph = FALSE, ...)
  expect_message(sampled <- analyse(row.w = uneven), class = "correspond_message_sampling_weights")
  expect_identical(input_notes(sampled)$action, "read as sampling weights")
  size <- round(sum(uneven)^2 / sum(uneven^2), 1)
  expect_output(print(sampled), paste0("effective sample size is ", size))
  expect_output(print(quietly(catdes(people, 1, row.w = uneven))), "Sampling weights")
  counted <- expect_silent(analyse(row.w = uneven, weight.type = "frequency"))
  expect_identical(counted[c("eig", "ind", "svd")], sampled[c("eig", "ind", "svd")])
  expect_output(print(expect_silent(analyse(row.w = rep(1:2, 120)))), "Frequency.*size is 360")
  expect_message(analyse(row.w = 200 + 1:240), class = "correspond_message_sampling_weights")
  expect_silent(analyse(row.w = 200 + 1:240, weight.type = "sampling"))
  expect_silent(MCA(as.data.frame(UCBAdmissions), row.w = "Freq", graph = FALSE))
  expect_fails(analyse(weight.type = "survey"), "argument")
  expect_fails(MCA(Titanic, weight.type = "sampling"), "weights", "one row per person")
})

test_that("frequencies below 1 are parts of a row", {
  halves <- list(people[c(1:240, 1:240), ], 1, 1, rep(0.5, 480), weight.type = "frequency")
  sections <- c("test.chi2", "category", "quanti.var")
  expect_equal(do.call(catdes, halves)[sections], catdes(people, 1, 1)[sections])
})

test_that("every function that takes row.w takes weight.type", {
  names <- c(getNamespaceExports("correspond"), getNamespaceInfo("correspond", "S3methods")[, 3])
  arguments <- lapply(mget(names, asNamespace("correspond"), inherits = TRUE), formalArgs)
  weighted <- Filter(function(x) "row.w" %in% x, arguments)
  expect_gt(length(weighted), 15)
  untested <- c("chisq_dist", "svd.triplet", "tab.disjonctif.prop") # They test nothing.
  lacking <- names(Filter(function(x) !"weight.type" %in% x, weighted))
  expect_setequal(lacking, untested)
})

test_that("a Burt table gives the tests of its rows, whatever the chunks", {
  answers <- people[1:5]
  weights <- replace(uneven, 1:3, 1:3)
  chunks <- split(1:240, rep(1:3, c(3, 100, 137)))
  table <- Reduce(`+`, lapply(chunks, function(at) quiet_burt(answers[at, ], weights[at])))
  expect_equal(table, quiet_burt(answers, weights))
  analyse <- function(x, ...) quietly(MCA(x, quali.sup = 5, graph = FALSE, ...))
  expect_same_fields(analyse(table), analyse(answers, row.w = weights), c("var", "quali.sup"))
  expect_equal(
    description_digest(catdes(table, 1, 1)),
    description_digest(quietly(catdes(answers, 1, 1, weights)))
  )
  expect_output(print(table), "Sampling weights")
  large <- burt(answers, rep(1:3, 80), weight.type = "frequency")
  expect_fails(MCA(large, weight.type = "sampling"), "weights", "Count it again")
})

test_that("a CA's weights multiply its counts, and its rows are the sample of their variables", {
  weights <- c(1, 1, 1, 0.1)
  counts <- unclass(margin.table(HairEyeColor, 1:2))
  expected <- suppressWarnings(chisq.test(counts * weights))
  counted <- CA(counts, row.w = weights, graph = FALSE, weight.type = "frequency")
  expect_equal(counted$chisq[1:3], expected[1:3])
  sampled <- function(w) CA(counts, row.w = w, graph = FALSE, weight.type = "sampling")$chisq[1:3]
  expect_equal(sampled(weights), sampled(1000 * weights))
  expect_equal(sampled(rep(7, 4)), chisq.test(counts)[1:3])

  shares <- 1000 * proportions(as.matrix(land_use), 1)
  about <- data.frame(u = sin(1:22), row.names = rownames(shares))
  fit <- supplement(CA(shares, graph = FALSE), about)
  expect_equal(fit$tests$p.value[1], cor.test(about$u, fit$row$coord[, 1])$p.value)
  expect_equal(supplement(CA(shares * 1e4, graph = FALSE), about)$tests, fit$tests)
})

test_that("output says when axes are tied, and when tests only rank", {
  expect_output(
    print(MCA(expand.grid(a = 1:2 > 1, b = gl(3, 1)), graph = FALSE)), "1 to 3 are tied"
  )
  cyclic <- CA(rbind(c(5, 1, 1), c(1, 5, 1), c(1, 1, 5)), ncp = 1, graph = FALSE)
  expect_output(summary(cyclic), "Axes 1 and 2 are tied")
  fit <- MCA(people[1:5], graph = FALSE)
  expect_false(any(grepl("tied", capture.output(print(fit)))))
  clusters <- HCPC(fit, 3, graph = FALSE)
  for (x in list(summary(clusters), clusters$desc.var, dimdesc(fit))) {
    expect_output(print(x), "only rank")
  }
  expect_false(any(grepl("only rank", capture.output(print(catdes(people, 1))))))
})
