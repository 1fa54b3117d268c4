within_squares <- function(x, classes, w = rep(1, length(x))) {
  sum(vapply(split(seq_along(x), classes, drop = TRUE), function(i) {
    sum(w[i] * (x[i] - stats::weighted.mean(x[i], w[i]))^2)
  }, 1))
}

# The textbook recurrence over every start of the last class.
least_squares <- function(x, w, classes) {
  w <- w[order(x)]
  x <- sort(x)
  n <- length(x)
  cost <- matrix(Inf, n, n)
  for (i in 1:n) {
    d <- x[i:n] - x[i]
    cost[i, i:n] <- cumsum(w[i:n] * d^2) - cumsum(w[i:n] * d)^2 / cumsum(w[i:n])
  }
  best <- cost[1, ]
  for (k in seq_len(classes - 1)) best <- apply(cost + c(Inf, best[-n]), 2, min)
  best[n]
}

test_that("quantiles and widths give the classes of cut()", {
  withr::local_seed(1)
  for (n in c(10, 37, 101, 500)) {
    x <- stats::rlnorm(n)
    for (k in c(2, 4, 5)) {
      limits <- stats::quantile(x, 0:k / k)
      expect_identical(as.integer(discretize(x, k)), cut(x, limits, FALSE, include.lowest = TRUE))
      expect_identical(as.integer(discretize(x, k, "width")), cut(x, k, FALSE))
    }
  }
  expect_identical(as.integer(discretize(0:9 / 10, 3, "width")), rep(1:3, c(4, 3, 3)))
})

test_that("least variance is the exact optimum", {
  withr::local_seed(2)
  for (trial in 1:40) {
    n <- sample(c(9:20, 150), 1)
    x <- round(stats::rlnorm(n) * sample(c(-1, 1), n, TRUE), sample(1:4, 1))
    w <- stats::runif(n, 1, 20)
    k <- sample(2:7, 1)
    found <- quietly(discretize(x, k, "variance", row.w = w))
    expect_equal(within_squares(x, found, w), least_squares(x, w, k), tolerance = 1e-10)
  }
})

test_that("least variance survives far values, extreme scales and threads", {
  x <- c(1, 1.1, 1.2, 5, 5.1, 9, 9.2)
  expected <- rep(1:3, c(3, 2, 2))
  far <- discretize(c(-1e15, x, 1e12 + c(0, 0.25, 50)), 6, "variance")
  expect_identical(as.integer(far), c(1L, expected + 1L, 5L, 5L, 6L))
  for (scale in c(1e-300, 1e300)) {
    expect_identical(as.integer(discretize(x * scale, 3, "variance")), expected)
  }
  # The optimal quantiser of a normal law (Max, 1960).
  normal <- stats::qnorm(stats::ppoints(6e4))
  found <- discretize(normal, 5, "variance")
  expect_near(attr(found, "breaks")[2:5], c(-1.244, -0.3823, 0.3823, 1.244), 1e-3)
  withr::local_options(correspond.threads = 1)
  expect_identical(discretize(normal, 5, "variance"), found)
})

test_that("weights are repeated values", {
  x <- faithful$waiting[1:60]
  w <- rep(0:3, 15)
  for (method in c("quantile", "width", "variance")) {
    expect_identical(
      attr(discretize(x, 4, method, row.w = w), "breaks"),
      attr(discretize(rep(x, w), 4, method), "breaks")
    )
  }
})

test_that("labels are readable, distinct and true", {
  expect_identical(levels(discretize(1:100, 4)), c("<=25", "(25,50]", "(50,75]", ">75"))
  expect_identical(levels(discretize(c(1.01, 1.93, 2.17, 3.3), 2)), c("<=2", ">2"))
  expect_identical(levels(discretize(5, c(0, 1e5, 2500000))), c("[0,100000]", "(100000,2500000]"))
  expect_identical(levels(discretize(0:10, 3, "width")), c("<=3.333", "(3.333,6.667]", ">6.667"))
  close <- discretize(1 + 0:3 * .Machine$double.eps, 4)
  expect_identical(as.integer(close), 1:4)
  expect_length(unique(levels(close)), 4)
  expect_identical(levels(discretize(1:4, 2, labels = c("low", "high"))), c("low", "high"))
})

test_that("breaks carry over to new data", {
  first <- discretize(1:100, 4, labels = letters[1:4])
  again <- discretize(c(-5, 25, 25.5, NA, Inf), first)
  expect_identical(as.character(again), c("a", "a", "b", NA, "d"))
  expect_identical(as.integer(discretize(1:100, attr(first, "breaks"))), as.integer(first))

  frame <- discretize(iris, 3)
  expect_identical(frame$Species, iris$Species)
  expect_true(all(vapply(frame[1:4], is.ordered, NA)))
  for (breaks in list(frame, frame[1:2, ], attr(frame, "breaks"))) {
    expect_equal(discretize(iris[51:60, 5:1], breaks)[5:1], frame[51:60, ], ignore_attr = "breaks")
  }
  expect_identical(discretize(iris, list(Petal.Width = 2))[-4], iris[-4])
  expect_fails(discretize(iris[-1], frame), "selection", "Sepal.Length")
})

test_that("dates and times keep their units", {
  days <- as.Date("2020-01-01") + 0:9
  expect_identical(levels(discretize(days, 2)), c("<=2020-01-05", ">2020-01-05"))
  expect_identical(
    as.integer(discretize(days + 3, discretize(days, 2, "width"))), rep(1:2, c(2, 8))
  )
  times <- as.POSIXct("2020-01-01", "UTC") + 3600 * 0:9
  expect_identical(as.integer(discretize(times, 2)), rep(1:2, each = 5))
  expect_fails(discretize(times, discretize(days, 2)), "breaks")
})

test_that("awkward input gives a result or names its fault", {
  expect_message(
    tied <- discretize(c(0, 1, 2, 3, 4, rep(9, 50))),
    class = "correspond_message_fewer_classes"
  )
  expect_identical(as.vector(table(tied)), c(5L, 50L))
  for (method in c("quantile", "width", "variance")) {
    for (x in list(numeric(), NA, 7, c(3, 3), c(-Inf, Inf, NaN), c(-1e308, 0, 1e308))) {
      expect_identical(is.na(quietly(discretize(x, 2, method))), is.na(x))
    }
  }
  expect_fails(discretize(c("1,5", "2,5")), "numbers_as_text")
  expect_fails(discretize(letters), "not_numeric")
  for (breaks in list(0, 2.5, NA, "a", c(1, 1), NULL, list(2))) {
    expect_fails(discretize(1:9, breaks), "argument")
  }
  expect_fails(discretize(1:9, 3, labels = c("a", "b")), "argument")
  expect_fails(discretize(1:9, 1e9), "too_large")
})

test_that("a value beyond the limits is kept, unless it is to be missing", {
  expect_message(out <- discretize(c(0, 5, 11), c(0, 10), labels = "low"), "open class")
  expect_identical(as.character(out), c("low", "low", ">10"))
  earlier <- discretize(1:9, c(0, 5, 10))
  expect_message(out <- discretize(c(-1, 11), earlier), "nearest class")
  expect_identical(as.integer(out), 1:2)
  out <- quietly(discretize(c(0, 5, 11), c(0, 10), outside = "missing"))
  expect_identical(as.integer(out), c(1L, 1L, NA))
})

test_that("in a list, one number is a cut point or a count of classes, and never a guess", {
  data <- data.frame(x = 1:100, day = as.Date("2020-01-01") + 1:100)
  cut <- discretize(data, list(x = 50.5, day = as.Date("2020-02-01")))
  expect_identical(levels(cut$x), c("<=50.5", ">50.5"))
  expect_identical(levels(cut$day), c("<=2020-02-01", ">2020-02-01"))
  expect_message(discretize(data, list(x = 4)), "number of classes")
  expect_fails(discretize(data, list(x = 50)), "breaks", "-Inf, 50, Inf")
})

test_that("spikes far outside the values get classes, and leave the breaks alone", {
  withr::local_seed(1)
  months <- sample(0:80, 500, TRUE)
  pay <- round(rlnorm(500, 10))
  cases <- list(
    list(months, rep(-999, 50)), list(months, rep(c(-9, -8, -7), 10)), list(months, rep(-1, 60)),
    list(months, c(rep(-999, 9), -998, rep(999, 20))), list(months, 9999), list(pay, rep(-1, 8)),
    list(pay, rep(9999999, 12)), list(c(rep(0, 500), pay), rep(-1, 50))
  )
  for (case in cases) {
    for (method in c("quantile", "width")) {
      found <- quietly(discretize(unlist(case), 4, method))
      expect_identical(attr(found, "special"), sort(unique(case[[2]])))
      plain <- quietly(discretize(case[[1]], 4, method))
      expect_identical(attr(found, "breaks"), attr(plain, "breaks"))
      expect_identical(as.character(found)[-seq_along(case[[1]])], number_labels(case[[2]]))
    }
  }
  clean <- list(
    months, pay, round(rnorm(5000, 5, 2)), 5 * round(rnorm(5000, 4, 2)), c(rep(0, 400), pay),
    pmin(months, 60), rpois(5000, 0.7), c(months, 1000), faithful$waiting, rivers
  )
  for (x in clean) expect_null(attr(quietly(discretize(x)), "special"))
})

test_that("special codes carry over to new data, and are not sought there", {
  data <- data.frame(a = c(1:40, 0), b = c(1:40, 99))
  first <- discretize(data, 2, special = list(a = 0))
  expect_identical(attr(first, "special"), list(a = 0))
  again <- discretize(data.frame(a = c(0, 1:40), b = c(-999, 1:40)), first[1:3, ])
  expect_identical(lapply(again, levels), lapply(first, levels))
  expect_identical(as.character(unlist(again[1, ])), c("0", "<=21"))
  days <- as.Date("2020-01-01") + 1:40
  never <- quietly(discretize(c(days, rep(as.Date("9999-12-31"), 5)), 2))
  expect_identical(levels(never)[3], "9999-12-31")
  expect_fails(discretize(1:9, special = "a"), "argument", "special")
})

test_that("equal weights never move a break", {
  for (size in c(5:40, 101, 1001)) {
    for (weight in c(0.1, 1 / 3, 0.7, 1234.56)) {
      weighted <- discretize(seq_len(size), 4, row.w = rep(weight, size), weight.type = "sampling")
      expect_identical(levels(weighted), levels(discretize(seq_len(size), 4)))
    }
  }
  tenths <- discretize(rep(1:17, 10), 4, row.w = rep(0.1, 170), weight.type = "frequency")
  expect_identical(levels(tenths), levels(discretize(1:17, 4)))
})
