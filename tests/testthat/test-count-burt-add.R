skip_on_cran()

add_chunks <- function(data, chunk, ...) {
  Reduce(`+`, lapply(split(data, chunk), quiet_burt, ...), NULL)
}

levels_of <- function(table, name = 1) attr(table, "variables")[[name]]

test_that("chunks of any size add up to the table of the whole", {
  data <- gappy_answers(120)
  data$flag <- data$w > 0.3
  data$grade <- factor(
    c("low", "mid", "high")[1 + 1:120 %% 3], c("low", "mid", "high"), ordered = TRUE
  )
  data$colour <- factor(c("red", "blue")[1 + (1:120 > 100)], c("red", "unused", "blue"))
  data[7, -6] <- NA
  whole <- quiet_burt(data, "w")
  withr::local_seed(1)
  for (chunk in list(1:120, 1:120 %/% 3, sample(7, 120, TRUE), paste(data$q1), data$w == 0)) {
    expect_equal(add_chunks(data, chunk, "w"), whole, tolerance = 1e-13)
    expect_identical(add_chunks(data[-6], chunk), quiet_burt(data[-6]))
  }
})

test_that("the analysis of a sum is the analysis of the rows, with weights that average below 1", {
  data <- gappy_answers()
  data$w[1:20] <- 5
  expect_lt(mean(data$w[data$w > 0]), 1)
  table <- add_chunks(data, 0:299 %/% 20, row.w = "w")
  for (excl in list(NULL, "q1.NA")) {
    rows <- suppressMessages(
      MCA(data[1:5], row.w = data$w, quali.sup = 4, excl = excl, graph = FALSE)
    )
    fit <- MCA(table, quali.sup = "q4", excl = excl, graph = FALSE)
    expect_same_fields(fit, rows, c("eig", "var", "quali.sup"), 1e-10)
    expect_equal(predict(fit, data[data$w > 0, ])$coord, rows$ind$coord, tolerance = 1e-10)
  }
})

test_that("levels come in the order of the whole", {
  order_after <- function(...) {
    tables <- lapply(list(...), function(x) quiet_burt(data.frame(x = rep(x, 2), y = "y")))
    levels_of(Reduce(`+`, tables))
  }
  own <- function(...) factor(c(...), c(...))
  expect_identical(order_after(c("c", NA), c("b", "a")), c("a", "b", "c", NA))
  expect_identical(order_after(c(10, 2), 9L, -1), c("-1", "2", "9", "10"))
  expect_identical(order_after(c(10, 2), "x"), c("10", "2", "x"))
  expect_identical(order_after(NA, TRUE, FALSE), c("FALSE", "TRUE", NA))
  expect_identical(order_after(factor(c("b", "d")), factor(c("c", "a"))), letters[1:4])
  expect_identical(order_after(factor(c(2, 10)), factor(c(1, 3))), c("1", "2", "3", "10"))
  expect_identical(
    order_after(own("low", "high"), own("low", "mid"), own("mid", "high")), c("low", "mid", "high")
  )
  expect_identical(order_after(own("z", "a"), own("a", "z", "m")), c("z", "a", "m"))
  expect_identical(order_after(own("z", "a"), "m"), c("z", "a", "m"))
  expect_fails(order_after(ordered(1:2), ordered(1:2, 2:1)), "level_order", "\"x\"")
  many <- lapply(1:60, function(i) factor(c(i, i + 100)))
  expect_identical(do.call(order_after, many), as.character(c(1:60, 101:160)))
})

test_that("labelled columns keep the order of their codes", {
  skip_if_not_installed("haven")
  x <- haven::labelled_spss(c(9, 3, 1, 2, 99, 1), c(yes = 1, no = 2, maybe = 9), na_values = 99)
  data <- data.frame(y = c("a", "b"), x = x)
  expect_identical(add_chunks(data, 1:6), quiet_burt(data))
  expect_identical(levels_of(quiet_burt(data), "x"), c("yes", "no", "3", "maybe", NA))
})

test_that("a variable that has each value once in every chunk is not dropped in silence", {
  panel <- expand.grid(region = month.name, year = 1:3, stringsAsFactors = FALSE)
  panel$answer <- c("u", "v", "v", NA)
  panel[1, -1] <- NA
  expect_message(burt(panel[13:24, -2]), class = "correspond_message_row_labels")
  expect_fails(add_chunks(panel, 0:35 %/% 12), "variables", "as.is = \"region\"")
  expect_identical(
    add_chunks(panel, 0:35 %/% 12, as.is = "region"), quiet_burt(panel, as.is = "region")
  )
  expect_identical(add_chunks(panel, rep(1:6, 6)), quiet_burt(panel))
})

test_that("true labels and serial numbers stay out, whatever the chunks", {
  data <- data.frame(name = paste0("p", 1:1300), id = 1:1300, as_text(simulate_answers(1300, 3)))
  data[c(2, 700), -1] <- NA
  data$id <- 1:1300
  data$id[2] <- NA
  for (kept in list(-2, -1)) {
    for (ends in list(c(1, 2, 300, 600, 1299), 650, c(20, 600))) {
      chunk <- findInterval(1:1300, ends + 1)
      expect_equal(add_chunks(data[kept], chunk), quiet_burt(data[kept]), ignore_attr = "pending")
    }
  }
  for (rows in list(1:30, 1:1300)) {
    expect_equal(
      quiet_burt(data[rows, -2]), quiet_burt(data[rows, 3:5]), ignore_attr = c("pending", "input")
    )
  }
  expect_length(levels_of(burt(data[3:30, ], columns = c(1, 3))), 28)
})

test_that("variables are matched by name, and must be the same", {
  expect_identical(burt(tiny[1:3, ]) + burt(tiny[4:8, 3:1]), burt(tiny))
  expect_fails(burt(tiny) + burt(tiny[1:2]), "variables", "\"C\"")
  expect_identical(burt(burt(tiny), columns = c("C", "A")), burt(tiny[c(1, 3)]))
  expect_identical(burt(cbind(tiny, I(as.list(1:8))), columns = 1:3), burt(tiny))
})

test_that("a total column is left out unless it is asked for", {
  data <- data.frame(a = c(0, 1, 1, 0, 1), b = c(1, 1, 0, 0, 0), total = c(1, 2, 1, 0, 1))
  expect_identical(quiet_burt(data), quiet_burt(data[1:2]), ignore_attr = "input")
  expect_true("total column" %in% input_notes(quiet_burt(data))$what)
  expect_named(attr(quiet_burt(data, columns = 1:3), "variables"), names(data))
})

test_that("nothing is neutral, and other arithmetic gives a plain matrix", {
  table <- burt(tiny)
  for (nothing in list(NULL, 0, burt(tiny[0, ]), burt(tiny, numeric(8)))) {
    expect_identical(nothing + table, table)
    expect_identical(table + nothing, table)
  }
  cells <- as.matrix(table)
  expect_named(attributes(cells), c("dim", "dimnames"))
  expect_identical(
    list(table / 8, table + 1, -table, table - table), list(cells / 8, cells + 1, -cells, 0 * cells)
  )
  expect_identical(list(sqrt(table), round(table, 1)), list(sqrt(cells), cells))
  expect_fails(MCA(burt(tiny[0, ])), "no_data")
  expect_output(print(burt(tiny[0, ])), "0 rows and 3 variables")
  expect_output(
    print(burt(tiny, tiny_weights)), "8 rows and 3 variables, with a total weight of 15"
  )
})

test_that("bad tables and arguments are refused", {
  table <- burt(tiny)
  table[1, 4] <- 7
  expect_fails(MCA(table), "inconsistent", "symmetric")
  expect_fails(burt(tiny) + structure(burt(tiny), format_version = 4L), "format")
  expect_fails(burt(burt(tiny), row.w = 1), "no_rows")
  expect_fails(burt(tiny, weights = 1:8), "argument", "weights")
  expect_fails(burt(tiny, "w"), "selection")
  expect_fails(burt(tiny, "A"), "argument")
  expect_fails(burt(tiny, -tiny_weights), "weights")
  expect_fails(burt(tiny, columns = character()), "no_data")
  expect_fails(burt(data.frame(tiny, x = 1:8 / 3)), "not_categorical")
  expect_fails(burt(data.frame(tiny, x = paste0(1:8, ",5"))), "numbers_as_text")
  expect_fails(burt(tiny) + try(stop(), silent = TRUE), "input_type", "try-error")
  expect_fails(burt(1:3), "input_type")
})

test_that("a table stored in format 1 is still read", {
  stored <- structure(
    c(2, 0, 1, 1, 0, 1, 1, 0, 1, 1, 2, 0, 1, 0, 0, 1),
    dim = c(4L, 4L), dimnames = rep(list(c("z", "a", "u", "y.NA")), 2),
    variables = list(x = c("z", "a"), y = c("u", NA)), ordered = c(TRUE, FALSE), rows = 3,
    sorting = list(list(c("z", "m", "a")), c(u = "u")), format_version = 1L,
    class = c("correspond_burt", "matrix", "array")
  )
  data <- data.frame(x = ordered(c("z", "z", "a", "m"), c("z", "m", "a")), y = c("u", NA, "u", "t"))
  expect_identical(stored + burt(data[4, ]), burt(data), ignore_attr = "pending")
})

test_that("a published table gives its published analysis", {
  smoking <- utils::read.csv(example_file("smoking_burt"))
  table <- as_burt(smoking, list(staff = 1:5, smoking = c("A", "B", "C")))
  crossed <- as.matrix(smoking[1:5, 7:9])
  fit <- MCA(table, graph = FALSE)
  expect_equal(
    fit$eig[1:2, 1], (1 + sqrt(CA(crossed, graph = FALSE)$eig[, 1])) / 2, ignore_attr = TRUE
  )
  rows <- expand.grid(staff = factor(1:5), smoking = factor(c("A", "B", "C")))[rep(1:15, crossed), ]
  expect_identical(table, burt(rows))
  expect_equal(predict(fit, rows)$coord, MCA(rows, graph = FALSE)$ind$coord, tolerance = 1e-10)

  named <- as_burt(smoking, c(staff = 5, smoking = 3))
  expect_identical(rownames(named), smoking$category)
  cells <- as.matrix(named)
  expect_identical(as_burt(cells, rep(c("staff", "smoking"), c(5, 3))), named)
  expect_identical(as_burt(replace(cells, upper.tri(cells), NA), c(staff = 5, smoking = 3)), named)
  shares <- as_burt(cells / 193, c(staff = 5, smoking = 3), rows = 193)
  expect_same_fields(MCA(shares, graph = FALSE), MCA(named, graph = FALSE), c("eig", "var"))
})

test_that("an inconsistent table is refused, and the fault named", {
  cells <- as.matrix(burt(tiny))
  widths <- c(A = 3, B = 2, C = 2)
  both <- function(i, j, value) replace(cells, rbind(c(i, j), c(j, i)), value)
  expect_fails(as_burt(replace(cells, 4, 9), widths), "inconsistent", "\"u\" by \"a\"")
  expect_fails(as_burt(both(1, 4, 1), widths), "inconsistent", "add up")
  expect_fails(as_burt(cells, c(A = 2, B = 3, C = 2)), "inconsistent", "both levels")
  expect_fails(as_burt(both(1, 4, -1), widths), "invalid_count")
  expect_fails(as_burt(both(1, 4, NA), widths), "invalid_count")
  expect_fails(as_burt(cells[-1, ], widths), "inconsistent", "square")
  expect_fails(as_burt(0 * cells, widths), "no_data")
  expect_fails(as_burt(cells / 8, widths), "argument", "shares")
  expect_fails(as_burt(cells), "argument")
  expect_fails(as_burt("a", widths), "argument")
  for (variables in list(
    c(3, 2, 2), c(A = 3, B = 2), c(A = 3, A = 4), c(A = 3.5, B = 3.5), NULL, mean,
    list(A = list(1)),
    list(A = c(1, 1, 2), B = 1:2, C = 1:2), rev(lapply(tiny, levels))
  )) {
    expect_fails(as_burt(cells, variables), "variables")
  }
  # x equals y and y equals z, yet x never equals z.
  same <- diag(5, 2)
  impossible <- rbind(
    cbind(same, same, 5 - same), cbind(same, same, same), cbind(5 - same, same, same)
  )
  expect_fails(as_burt(impossible, c(x = 2, y = 2, z = 2)), "inconsistent", "negative eigenvalue")
})
