skip_on_cran()

histories <- simulate_spells(30)
fit <- qha(histories, breaks = 2, ncp = 2, ind.sup = 3)

test_that("tidy() and glance() keep state and interval apart", {
  points <- tidy(fit)
  expect_identical(points$variable[1:2], c("[0,5)", "[5,10)"))
  expect_identical(points$category[1:6], rep(c("a", "b", "c"), each = 2))
  expect_equal(points$coord, c(fit$var$coord))
  expect_equal(
    unlist(glance(fit)[c("nobs", "states", "intervals")]), c(29, 3, 2), ignore_attr = TRUE
  )
})

test_that("augment() gives each row the coordinates of its id", {
  coord <- rbind(fit$ind$coord, fit$ind.sup$coord)
  expected <- function(ids) unname(coord[match(ids, rownames(coord)), 2])
  expect_equal(augment(fit)$.dim2, expected(1:30))
  expect_equal(augment(fit, data.frame(id = c(30:2, 99)))$.dim2, expected(c(30:2, 99)))
  expect_equal(augment(fit, data.frame(who = 4:3), id = "who")$.dim2, expected(4:3))
  shuffled <- histories[order(histories$end), ]
  expect_equal(augment(fit, shuffled)$.dim2, expected(shuffled$id))
  expect_equal(augment(fit, newdata = shuffled)$.dim2, expected(shuffled$id))
  table <- simulate_periods()
  wide <- qha(table)
  expect_equal(augment(wide, table)$.dim1, unname(wide$ind$coord[, 1]))
  expect_equal(augment(wide, newdata = table), augment(wide, table))
})

test_that("a report shows the score functions and the states over time", {
  skip_if_not_installed("knitr")
  file <- withr::local_tempfile(fileext = ".html")
  report(fit, file = file, axes = 1)
  page <- readLines(file)
  expect_match(page, "Score functions on axis 1", all = FALSE)
  expect_match(page, "Contributions of the intervals", all = FALSE)
  expect_match(knitr::knit_print(fit), "Qualitative harmonic analysis")
})
