histories <- simulate_spells(30)
fit <- qha(histories, breaks = 4)
with_spells <- function(id, start, end, state) rbind(histories, data.frame(id, start, end, state))

test_that("change events end at `until`", {
  events <- stats::setNames(histories[-3], c("who", "time", "what"))
  expect_same_qha(qha(events, "who", "time", state = 3, until = 10, breaks = 4), fit)
  backwards <- histories[order(histories$id, -histories$start), -3]
  expect_same_qha(qha(backwards, until = 10, breaks = 4), fit)
  expect_same_qha(qha(rbind(histories, histories), end = NULL, until = 10, breaks = 4), fit)
  expect_same_qha(
    qha(histories[-3], until = 6, breaks = 4), qha(histories, window = c(0, 6), breaks = 4)
  )
  followed <- transform(histories, last = 5 + id / 6)
  cut <- transform(followed[followed$start < followed$last, ], end = pmin(end, last))
  expect_same_qha(qha(followed[-3], until = "last"), qha(cut))
  expect_same_qha(qha(followed, until = "last"), qha(cut))
  expect_same_qha(
    qha(transform(histories, end = replace(end, end == 10, NA)), until = 10, breaks = 4), fit
  )
  expect_fails(qha(histories[-3]), "no_end")
  expect_fails(qha(with_spells(31, 0, 0, c("a", "b"))[-3], until = 10), "overlap", "31")
  expect_fails(qha(histories[-3], until = "start"), "varies_within_id")
  expect_fails(qha(histories[-3], until = NA), "missing_time")
})

test_that("a wide table is read by period", {
  table <- simulate_periods(30)
  table[2, 3] <- NA
  table[3, 4:5] <- ""
  wide <- qha(table)
  expect_same_qha(wide, qha(periods_as_spells(table), breaks = 5))
  expect_identical(rownames(wide$var$contrib.interval), names(table))
  expect_same_qha(qha(as.matrix(table)), wide)
  expect_same_qha(qha(sapply(table, match, c("a", "b", "c"))), wide)
  expect_same_qha(qha(table, breaks = 2), qha(periods_as_spells(table), breaks = 2))
  expect_equal(predict(wide, table[5:1])$coord, wide$ind$coord)
  names <- paste0("p", 30:1)
  expect_identical(rownames(qha(cbind(table, id = names))$ind$coord), names)
  expect_identical(rownames(qha(`rownames<-`(table, names))$ind$coord), names)
  expect_message(named <- qha(cbind(who = names, table)), class = "correspond_message_row_labels")
  expect_identical(rownames(named$ind$coord), names)
  expect_equal(
    qha(stats::setNames(table, paste0("age", seq(20, 40, 5))))$call$breaks, seq(20, 45, 5)
  )

  sex <- data.frame(sex = rep(c("f", "m"), 15))
  expect_same_fields(
    qha(cbind(table, sex), quali.sup = "sex"), supplement(wide, sex), c("ind", "quali.sup")
  )
  expect_fails(qha(cbind(table, sex)), "not_histories", "quali.sup = \"sex\"")
  expect_fails(qha(cbind(table, age = 1:30)), "not_histories", "age")
  expect_fails(qha(cbind(table, id = 1:15)), "not_histories", "several rows")
  expect_fails(qha(stats::setNames(histories, c("a", "b", "c", "d"))), "not_histories")
})

test_that("a sequence object of TraMineR brings its weights, gaps and voids", {
  stored <- readRDS(test_path("fixtures", "traminer.rds"))
  expected <- qha(stored$table, row.w = stored$weights)
  expect_same_qha(qha(stored$sequences), expected)
  expect_equal(predict(expected, stored$sequences)$coord, expected$ind$coord)
  bound <- data.frame(unclass(stored$sequences), sex = c("f", "m"))
  expect_same_qha(qha(bound, row.w = stored$weights, quali.sup = "sex"), expected)
  names(stored$sequences) <- paste0("m", c(10:12, 1:2))
  expect_equal(qha(stored$sequences)$eig, expected$eig)
})

test_that("dates, date-times and durations keep their units", {
  on <- function(convert) transform(histories, start = convert(start), end = convert(end))
  days <- function(x) as.Date("2020-01-01") + 4 * x
  dated <- qha(on(days), breaks = 4)
  expect_same_qha(dated, fit)
  expect_identical(rownames(dated$var$coord)[1], "a [2020-01-01,2020-01-11)")
  expect_same_qha(qha(on(days)[-3], until = days(10), breaks = days(2.5 * 0:4)), fit)
  expect_identical(predict(dated, times = days(5))$time, days(c(5, 5, 5)))
  hours <- function(x) as.POSIXct("2020-06-01 08:00", tz = "Asia/Tokyo") + 3600 * x
  timed <- qha(on(hours), breaks = 4)
  expect_same_qha(timed, fit, 1e-7)
  expect_identical(levels(timed$call$cells$interval)[1], "[2020-06-01 08:00,2020-06-01 10:30)")
  weeks <- transform(
    histories, start = as.difftime(start, units = "weeks"),
    end = as.difftime(7 * end, units = "days")
  )
  expect_same_qha(qha(weeks, breaks = 4), fit)
  expect_fails(qha(on(days), breaks = 0:3), "time_type")
  expect_fails(qha(transform(on(days), end = hours(1))), "time_type")
  expect_fails(qha(on(as.character)), "time_type", "as.Date")
  expect_fails(predict(dated, histories), "time_type")
})

test_that("ids of any type name the individuals", {
  ids <- list(
    1e5 * 1:30, 4e15 + 1:30, 1:30 / 4, paste0("\u00e9{", 1:30), factor(30:1),
    as.Date("2020-01-01") + 1:30
  )
  first <- c("100000", "4000000000000001", "0.25", "\u00e9{1", "30", "2020-01-02")
  for (k in seq_along(ids)) {
    other <- qha(cbind(histories[-1], id = ids[[k]][histories$id]), breaks = 4)
    expect_same_qha(other, fit)
    expect_identical(rownames(other$ind$coord)[1], first[k])
  }
  expect_same_qha(
    qha(transform(histories, id = paste0(id, c("", " ")[seq_along(id) %% 2 + 1])), breaks = 4), fit
  )
  expect_fails(qha(with_spells(NA, 0, 1, "a")), "missing_id")
})

test_that("late entry, gaps, missing states and censoring are unobserved time", {
  qha <- function(...) {
    suppressWarnings(suppressMessages(QHA(..., unobserved = "state", graph = FALSE)))
  }
  gaps <- with_spells(31, c(1, 4, 5), c(3, 5, 8), c("a", NA, "b"))
  expect_warning(
    expect_message(QHA(gaps, graph = FALSE, unobserved = "state"), "1.6%.*as the state"),
    class = "correspond_warning_follow_up"
  )
  expect_message(QHA(gaps, graph = FALSE), "1.6%.*ignored", class = "correspond_message_unobserved")
  expect_no_message(QHA(histories, graph = FALSE))
  filled <- with_spells(31, c(0, 1, 3, 5, 8), c(1, 3, 5, 8, 10), c("z", "a", "z", "b", "z"))
  expect_same_qha(qha(gaps), qha(filled))
  expect_same_qha(qha(gaps, basis = "spline"), qha(filled, basis = "spline"))
  expect_same_qha(qha(gaps, window = "common", breaks = 7), qha(filled, breaks = 1:8))
  expect_equal(qha(gaps, window = "common", breaks = c(0, 5, 10))$call$breaks, c(1, 5, 8))
  expect_equal(range(qha(gaps, window = "common", ind.sup = 31)$call$breaks), c(0, 10))
  expect_fails(qha(with_spells(31:32, c(0, 6), c(4, 10), "a"), window = "common"), "window", "6.*4")
})

test_that("an absorbing state lasts to the end", {
  expected <- with_spells(31, c(0, 3), c(3, 10), c("a", "dead"))
  for (end in c(3, 4)) {
    short <- with_spells(31, c(3, 0), c(end, 3), c("dead", "a"))
    expect_same_qha(qha(short, absorbing = "dead", window = "common"), qha(expected))
    expect_same_qha(
      qha(short, absorbing = "dead", window = c(5, 10)), qha(expected, window = c(5, 10))
    )
    expect_equal(predict(qha(short, absorbing = "dead"), short)$coord, qha(expected)$ind$coord)
  }
  expect_same_qha(
    qha(expected, until = 2, absorbing = "dead", window = c(0, 4), unobserved = "state"),
    qha(expected, until = 2, window = c(0, 4), unobserved = "state")
  )
  expect_fails(qha(histories, absorbing = "dead"), "selection")
})

test_that("spells of no length and rounding errors change nothing", {
  expect_same_qha(qha(with_spells(1:3, c(0, 4, 50), c(0, 4, 50), "x"), breaks = 4), fit)
  noise <- 1e-15 * (-1)^seq_len(nrow(histories))
  expect_same_qha(qha(transform(histories, end = end * (1 + noise)), breaks = 4), fit)
  tenths <- with_spells(31, c(0, 3), c(3, 10), c("x", "a"))
  tenths <- transform(tenths, start = start / 10, end = end / 10)
  expect_identical(sum(qha(tenths, breaks = seq(0, 1, 0.1))$call$cells$state == "x"), 3L)
  expect_identical(qha(with_spells(31, 2, 2, "a"))$call$X["31", "time.unobserved"], 10)
})

test_that("faulty spells name the individual", {
  expect_fails(qha(with_spells("{x}", c(4, 0), c(10, 5), "a")), "overlap", '"\\{x\\}".*0 to 5')
  expect_fails(qha(with_spells(31, c(0, 2, 4), c(10, 2, 5), "a")), "overlap", "31")
  expect_fails(qha(with_spells(31, c(0, 4), c(NA, 5), "a"), until = 10), "overlap", "its end")
  expect_fails(qha(with_spells(31, 6, 2, "a")), "reversed", "31")
  expect_fails(qha(with_spells(31, 6, NA, "a")), "missing_time", "31")
  expect_fails(qha(with_spells(31, -Inf, 2, "a"), until = 10), "missing_time", "31")
})

test_that("awkward input gives a result or a classed error", {
  two <- qha(data.frame(id = 1:2, start = 0, end = 1, state = c(TRUE, FALSE)))
  expect_equal(two$eig[, 1], 1)
  expect_equal(abs(two$ind$coord), cbind(`Dim 1` = c(`1` = 1, `2` = 1)))
  empty <- list(
    histories[0, ], histories[1, ], histories[histories$id == 2, ],
    transform(histories, state = "a"),
    transform(histories, state = NA), transform(histories, end = start), data.frame(id = 1:3),
    matrix(NA, 3, 3)
  )
  for (X in empty) for (basis in c("step", "spline")) expect_fails(qha(X, basis = basis), "no_data")
  expect_fails(qha(histories, window = c(20, 30)), "no_data")
  expect_fails(qha(histories, ind.sup = 1:30), "no_data")
  expect_fails(qha(list(1)), "input_type")
  expect_fails(qha(histories[-1]), "missing_column")
  expect_fails(qha(histories, state = "status"), "selection")
  expect_fails(qha(histories, end = "start"), "selection")
  expect_fails(qha(histories, ind.sup = 99), "selection")
  expect_fails(qha(transform(histories, state = start)), "not_categorical")
  expect_fails(qha(histories, breaks = c(1, 1)), "breaks")
  expect_fails(qha(histories, breaks = 1e6), "too_large")
  expect_fails(qha(transform(histories, state = seq_along(id)), breaks = 100), "too_large")
  expect_fails(qha(histories, row.w = 1:7), "weights")
  expect_fails(qha(histories, row.w = c(`1` = 2)), "weights")
  expect_fails(qha(histories, row.w = histories$start), "varies_within_id")
  wrong <- list(
    breaks = 2.5, breaks = NULL, breaks = c(0, NA), basis = "fourier", degree = 6, window = "some",
    window = c(3, 1), until = 1:2, ncp = 0, id = 1:2, absorbing = NA, row.w = list(1)
  )
  for (k in seq_along(wrong)) expect_fails(do.call(qha, c(list(histories), wrong[k])), "argument")
  expect_warning(qha(histories, degree = 2), class = "correspond_warning_unused_argument")
  expect_true("A" %in% qha(with_spells(31, 0, 10, "A"))$model$histories$states)
})
