skip_on_cran()

withr::local_options(rlib_message_verbosity = "quiet")
withr::local_pdf(NULL)
methods <- every_method()

# The paths of the parts of `x` that have `size` rows.
parts_of_size <- function(x, size, path = "") {
  parts <- if (is.list(x) && !is.data.frame(x)) unclass(x)
  inner <- Map(parts_of_size, parts, size, paste0(path, "$", rlang::names2(parts), recycle0 = TRUE))
  c(if (NROW(x) == size && is.null(parts)) path, unlist(inner, use.names = FALSE))
}

for (name in names(methods)) {
  test_that(paste("a slim fit has nothing for each row, and still works, in", name), {
    fit <- methods[[name]]$fit
    data <- methods[[name]]$data
    small <- slim(fit)
    size <- nrow(fit_rows(fit)$coord)
    expect_gt(length(parts_of_size(fit, size)), 0)
    # Optimal scaling has a score for each value, and here all values differ.
    left <- as.character(parts_of_size(small, size))
    expect_equal(grep("quantifications|rules", left, value = TRUE, invert = TRUE), character())
    expect_identical(slim(small), small)
    expect_equal(predict(small, data), predict(fit, data))
    expect_equal(predict(flip_axes(small, 2), data), predict(flip_axes(fit, 2), data))
    expect_equal(glance(small), glance(fit))
    expect_equal(setdiff(fit_heading(fit), fit_heading(small)), character())
    expect_output(print(small), "dropped by slim")
    expect_output(summary(small), "Cumulative")
    kept <- tidy(fit)[tidy(fit)$variable != "row", ]
    expect_equal(tidy(small), kept[names(tidy(small))], ignore_attr = TRUE)
    expect_gt(length(intersect(plot(small)$data$name, kept$name)), 0)
    expect_gt(length(report_blocks(small, list(most = 5, interactive = FALSE))), 5)
    needing_rows <- expression(
      HCPC(small, 2, graph = FALSE), augment(small), tidy(small, "rows"), bootstrap_axes(small, 20),
      supplement(small, axis_covariates(fit)), spatial_axes(small, cbind(1, 2)), anova(small),
      fitted(small)
    )
    for (call in needing_rows) expect_error(eval(call), class = "correspond_error", label = call)
  })
}

test_that("what needs the histories is refused", {
  small <- slim(methods$QHA$fit)
  expect_fails(transitions(small), "no_rows")
  for (view in c("distribution", "sequences")) expect_fails(plot(small, choix = view), "no_rows")
})

test_that("a slim fit does not grow with the data, and names nobody", {
  slimmed <- function(size) {
    withr::local_seed(1)
    X <- simulate_answers(size, 20)
    rownames(X) <- sprintf("ROWNAME%d", seq_len(size))
    X[1:(size / 10), 1:20] <- NA
    weights <- stats::runif(size)
    fit <- MCA(X, ind.sup = size - 0:9, quali.sup = 20, row.w = weights, graph = FALSE)
    serialize(slim(fit), NULL)
  }
  small <- slimmed(1e3)
  expect_lt(abs(length(slimmed(2e4)) - length(small)), 100)
  expect_lt(length(small), 2e5)
  expect_length(grepRaw("ROWNAME", small), 0)
  expect_equal(input_notes(unserialize(small))$where[1:2], c("row.w", "100 rows"))

  far <- suppressWarnings(PCA(rbind(USArrests, ROWNAME = c(9, 9000, 900, 20)), graph = FALSE))
  far$call$call <- NULL
  expect_output(print(slim(far)), "sets 1 row apart")
  expect_length(grepRaw("ROWNAME", serialize(slim(far), NULL)), 0)
})

test_that("a slim fit drops a survey design and imputed answers, and keeps its counts", {
  skip_if_not_installed("survey")
  X <- withr::with_seed(1, simulate_answers(101, 4))
  fit <- MCA(survey::svydesign(~1, weights = 1:101 / 7, data = X), quali.sup = 4, graph = FALSE)
  expect_null(parts_of_size(slim(fit), 101))
  expect_output(print(slim(fit)), "Survey design on 100 df")
  expect_equal(explored_data(slim(fit))$sets, explored_data(fit)$sets[-1])
  gaps <- withr::with_seed(1, with_gaps(X))
  fit <- MCA(gaps, tab.disj = impute_mca(gaps)$tab.disj, graph = FALSE)
  expect_null(parts_of_size(slim(fit), 101))
})
