current <- every_class()

# Every type that occurs in `x`, attributes included.
types_in <- function(x) {
  parts <- c(if (is.list(x) || is.call(x)) as.list(unclass(x)), attributes(x))
  unique(c(typeof(x), unlist(lapply(parts, types_in))))
}

for (file in list.files(test_path("fixtures"), "^format-[0-9]+\\.rds$", full.names = TRUE)) {
  stored <- readRDS(file)
  for (name in names(stored)) {
    test_that(paste(name, "from", basename(file), "prints, plots and predicts"), {
      case <- stored[[name]]
      expect_identical(class(upgrade(case$object)), class(current[[name]]$object))
      expect_true(all(names(case$object) %in% names(current[[name]]$object)))
      expect_output(print(case$object), "[0-9]")
      withr::local_pdf(NULL)
      expect_gt(sum(vapply(ggplot2::ggplot_build(plot(case$object))$data, nrow, 0)), 0)
      if (!is.null(case$newdata)) expect_equal(predict(case$object, case$newdata), case$predicted)
      if (name != "burt") expect_gt(nrow(tidy(case$object)), 0)
    })
  }
}

test_that("the current format has a fixture, and it holds every class that can be plotted", {
  stored <- readRDS(test_path("fixtures", sprintf("format-%d.rds", format_version)))
  methods <- getNamespaceInfo("correspond", "S3methods")
  classes <- vapply(stored, function(case) class(case$object)[1], "")
  plotted <- unlist(methods[methods[, 1] == "plot", 2])
  plotted <- c(plotted[startsWith(plotted, "correspond_")], names(stored_methods))
  expect_setequal(classes, setdiff(plotted, "correspond_axes"))
})

test_that("a stored Burt table adds to a new one, and can be analysed", {
  stored <- readRDS(test_path("fixtures", "format-1.rds"))
  both <- stored$burt$object + burt(stored$counted_MCA$newdata)
  expect_equal(MCA(both, 3, quali.sup = 4, graph = FALSE)$eig, stored$counted_MCA$object$eig)
})

test_that("results are plain data with a format version", {
  plain <- c(
    "NULL", "logical", "integer", "double", "character", "list", "language", "symbol", "S4"
  )
  for (name in names(current)) {
    expect_identical(setdiff(types_in(current[[name]]$object), plain), character(), label = name)
    expect_identical(stored_version(current[[name]]$object), format_version, label = name)
  }
})

test_that("an object from a later release is refused, not misread", {
  for (case in current) {
    later <- case$object
    if (is.null(attr(later, "format_version"))) {
      later[["format_version"]] <- format_version + 1L
    } else {
      attr(later, "format_version") <- format_version + 1L
    }
    expect_fails(print(later), "format")
    expect_fails(plot(later), "format")
    if (!is.null(case$newdata)) expect_fails(predict(later, case$newdata), "format")
  }
})

test_that("a fit made through do.call() keeps no copy of the data in its call, and updates", {
  X <- dutch_farms
  base <- iris
  fits <- list(do.call(MCA, list(X, graph = FALSE)), do.call(FAMD, list(base, graph = FALSE)))
  for (fit in fits) {
    expect_lt(nchar(deparse1(stats::getCall(fit))), 40)
    expect_equal(update(fit, ncp = 2)$ind$coord, fit$ind$coord[, 1:2])
  }
})

test_that("a stored formula cuts new values as it did", {
  fit <- DISQUAL(am ~ discretize(wt, c(1, 3, 6)), replace(mtcars, cbind(1:9, 6), NA))
  fit$format_version <- 2L
  fit$model$reader$design$code[[1]] <-
    'correspond::discretize(wt, breaks = c(1, 3, 6), labels = c("[1,3]", "(3,6]"))'
  new <- data.frame(wt = c(NA, 7, rep(-999, 5), mtcars$wt))
  scores <- unname(suppressMessages(predict(fit, new, "score")))
  expect_identical(scores[1:7], rep(fit$points$points[3], 7))
})
