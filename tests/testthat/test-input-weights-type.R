people <- withr::with_seed(1, simulate_answers(200, 3))
grossed <- withr::with_seed(2, round(1500 * rlnorm(200, 0, 0.6)))
cells <- subset(as.data.frame(Titanic), Freq > 0)

# The type that each way in gives to the column `name`.
types_by_source <- function(data, name = "w") {
  type <- function(x, ...) quietly(fit_input(MCA(x, graph = FALSE, ...))$weighting$type)
  summed <- function(chunk) {
    quietly(Reduce(`+`, lapply(split(data, rep_len(chunk, nrow(data))), burt, row.w = name)))
  }
  withr::local_options(correspond.batch = 7)
  unique(c(
    type(data, row.w = name), type(open_lazy(data), row.w = name),
    type(quiet_burt(data, name)), type(summed(1:3)), type(summed(gl(2, nrow(data) %/% 2 + 1)))
  ))
}

test_that("whole weights are frequencies only where the data look counted, from any source", {
  expect_identical(types_by_source(cbind(people, w = grossed)), "sampling")
  expect_identical(types_by_source(cbind(people, w = 20)), "sampling")
  expect_identical(types_by_source(cbind(people, w = rep(1:4, 50))), "frequency")
  expect_identical(types_by_source(cbind(people, n = grossed), "n"), "frequency")
  expect_identical(types_by_source(cbind(people, n = grossed + 0.5), "n"), "sampling")
  expect_identical(types_by_source(cbind(cells[1:4], w = cells$Freq)), "frequency")
  # With many questions no two people are alike, and that makes no table of them.
  wide <- withr::with_seed(3, simulate_answers(60, 15))
  expect_identical(anyDuplicated(wide), 0L)
  expect_identical(types_by_source(cbind(wide, w = grossed[1:60])), "sampling")
  # One chunk of small weights does not decide for the sum.
  expect_identical(types_by_source(cbind(people, w = replace(grossed, 1:101, 2))), "sampling")
  expect_identical(types_by_source(cbind(people, w = c(rep(1, 101), rep(7, 99)))), "frequency")
})

test_that("an engine reads the weights as their rows are read", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  for (data in list(cbind(people, w = grossed), cbind(cells[1:4], w = cells$Freq))) {
    DBI::dbWriteTable(con, "rows", data, overwrite = TRUE)
    weighting <- function(x) quietly(fit_input(MCA(x, row.w = "w", graph = FALSE))$weighting)
    expect_equal(weighting(dplyr::tbl(con, "rows")), weighting(data))
  }
})

test_that("a sum of chunks is the table of all the rows, notes included", {
  data <- cbind(people, w = grossed)
  summed <- quietly(burt(data[1:2, ], "w") + burt(data[3:90, ], "w") + burt(data[91:200, ], "w"))
  expect_equal(summed, quiet_burt(data, "w"))
  expect_identical(input_notes(summed)$action, "read as sampling weights")
  expect_equal(nrow(input_notes(burt(summed, weight.type = "frequency"))), 0)
  counted <- burt(cells[1:4], cells$Freq)
  expect_output(print(counted + counted), "Frequency.*4,402")
})

test_that("names and full tables are signs, and distinct measurements are not", {
  for (name in c("n", "Freq", "n_people", "headCount", "Effectif")) expect_true(is_count_name(name))
  for (name in c("w", "weight", "pop", "pop_count", "country")) expect_false(is_count_name(name))
  expect_false(is_count_name(NULL))
  expect_identical(row_cell_evidence(expand.grid(1:2, 1:2), rep(50, 4)), "yes")
  expect_false(row_cell_evidence(list(sqrt(1:100), gl(2, 50)), rep(50, 100)) == "yes")
})

test_that("rounded population weights give the tests of the survey package", {
  skip_if_not_installed("survey")
  data <- cbind(people[1:2], w = grossed)
  right <- survey::svychisq(~ q1 + q2, survey::svydesign(~1, weights = ~w, data = data))$p.value
  expect_message(found <- catdes(data, 1, 1, "w"), class = "correspond_message_sampling_weights")
  expect_equal(found$test.chi2[1, "p.value"], unname(right))
})

test_that("rounded population weights give a score on noise no credit", {
  data <- withr::with_seed(4, data.frame(y = sample(gl(2, 100)), simulate_answers(200, 12)))
  fit <- function(weights) quietly(DISQUAL(y ~ ., data, row.w = weights, folds = 3))$cv
  expect_equal(withr::with_seed(1, fit(grossed)), withr::with_seed(1, fit(grossed / 7.5)))
})

test_that("a count's name holds for new data and for classes too", {
  fit <- DISQUAL(Survived ~ ., cells, row.w = "Freq")
  expect_no_message(judged <- summary(fit, newdata = cells, row.w = "Freq"))
  expect_equal(max(judged$performance$n), 2201)
  expect_no_message(discretize(data.frame(x = sqrt(1:200), n = grossed), row.w = "n"))
})
