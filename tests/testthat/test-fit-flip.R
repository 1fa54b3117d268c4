# The matrices of a fit that users can read, by their paths.
matrices_in <- function(x, path = character()) {
  if (is.matrix(x) && is.numeric(x)) {
    return(stats::setNames(list(x), paste(path, collapse = "$")))
  }
  if (is.list(x) && !is.data.frame(x)) {
    fields <- setdiff(names(x), c("model", "call", "separate.analyses"))
    do.call(c, lapply(fields, function(field) matrices_in(x[[field]], c(path, field))))
  }
}

methods <- every_method()
for (name in names(methods)) {
  test_that(paste("flip_axes() reverses all that has a sign, and nothing else, in", name), {
    bare <- methods[[name]]$fit
    data <- methods[[name]]$data
    added <- axis_covariates(bare)
    fit <- supplement(bare, added)
    flipped <- flip_axes(fit, c(1, 3))
    signs <- c(-1, 1, -1)
    before <- matrices_in(c(unclass(fit), list(new = predict(fit, data))))
    after <- matrices_in(c(unclass(flipped), list(new = predict(flipped, data))))
    squared <- c("group$coord", if (name %in% c("FAMD", "rotated")) "var$coord")
    pattern <- "[$](coord|coord.partiel|cor|v.test|lag|loading|U|V|rotation)$"
    signed <- grepl(pattern, names(before)) & !names(before) %in% squared
    before[signed] <- lapply(before[signed], scale_columns, signs)
    if (name == "class_specific") before$cosines <- before$cosines * signs
    expect_gt(sum(signed), 5)
    expect_equal(after, before)

    expect_equal(supplement(flip_axes(bare, c(1, 3)), added), flipped)
    expect_equal(flip_axes(flipped, c(3, 1)), fit)
    expect_identical(class(flipped), class(fit))
  })
}

test_that("what is made from a reversed fit follows it", {
  for (name in c("CA", "MCA", "MFA")) {
    fit <- methods[[name]]$fit
    flipped <- flip_axes(fit, 1)
    expect_equal(reconst(flipped), reconst(fit))
    for (type in c("total", "partial")) {
      errors <- function(fit) {
        tidy(withr::with_seed(1, bootstrap_axes(fit, 20, type, permutations = 0)))$std.error
      }
      expect_equal(errors(flipped), errors(fit))
    }
  }
  scores <- function(fit) predict(fit, type = "scores", times = 1:3)[["Dim 2"]]
  expect_equal(scores(flip_axes(methods$QHA$fit, 2)), -scores(methods$QHA$fit))
  counted <- MCA(burt(dutch_farms), graph = FALSE)
  expect_equal(flip_axes(counted, 1)$var$v.test[, 1], -counted$var$v.test[, 1])
})

test_that("flip_axes() checks its axes", {
  fit <- methods$PCA$fit
  for (axes in list(4, 0, "1", NA, integer())) expect_fails(flip_axes(fit, axes), "axes")
  expect_fails(flip_axes(fit, NULL), "argument")
  expect_fails(flip_axes(fit), "argument")
  expect_equal(flip_axes(fit, c(2, 2)), flip_axes(fit, 2))
})
