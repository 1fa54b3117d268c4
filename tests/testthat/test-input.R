answers <- simulate_answers(40, 4)
plain <- MCA(answers, graph = FALSE)
quietly <- function(x, method = MCA, ...) suppressMessages(method(x, graph = FALSE, ...))
expect_plain <- function(fit) expect_same_fields(fit, plain, c("eig", "var"))
as_text <- function(x) as.data.frame(lapply(x, as.character))
with_column <- function(...) cbind(answers, ...)

expect_one_message <- function(code, kind, pattern) {
  messages <- list()
  result <- withCallingHandlers(code, message = function(m) {
    messages <<- c(messages, list(m))
    invokeRestart("muffleMessage")
  })
  expect_length(messages, 1)
  expect_s3_class(messages[[1]], paste0("correspond_message_", kind))
  expect_match(conditionMessage(messages[[1]]), pattern)
  result
}

test_that("every container gives the same MCA", {
  skip_if_not_installed("tibble")
  skip_if_not_installed("data.table")
  containers <- list(
    as_text(answers), as.matrix(answers), tibble::as_tibble(answers), table(answers),
    data.table::as.data.table(answers), xtabs(~., answers), ftable(answers)
  )
  for (x in containers) {
    fit <- expect_silent(MCA(x, graph = FALSE))
    expect_same_fields(fit, plain, c("eig", "var"))
  }
})

test_that("every container gives the same CA", {
  x <- as.matrix(languages)
  expected <- CA(languages, graph = FALSE)
  tibble <- tibble::as_tibble(x, rownames = "country")
  sparse <- Matrix::Matrix(x, sparse = TRUE)
  for (table in list(x, as.table(x), ftable(as.table(x)), Matrix::Matrix(x), sparse, tibble)) {
    expect_same_fields(quietly(table, CA), expected, c("eig", "row", "col"))
  }
  expect_fails(CA(Titanic), "input_type", "ftable")
  expect_fails(CA(answers), "not_numeric", "q1")
  expect_fails(MCA(list(1, 2)), "input_type")
})

test_that("logical and labelled columns are categories", {
  skip_if_not_installed("haven")
  x <- answers
  x$q1 <- haven::labelled_spss(
    replace(as.integer(x$q1), 1:2, c(98L, 99L)), c(q1a = 1L, q1b = 2L, q1c = 3L, refused = 99L),
    na_values = 99L, na_range = c(90L, 98L)
  )
  expected <- MCA(transform(answers, q1 = replace(q1, 1:2, NA)), graph = FALSE)
  expect_same_fields(expect_silent(MCA(x, graph = FALSE)), expected, c("eig", "var"))
  expect_equal(predict(expected, x)$coord, expected$ind$coord)
  age <- haven::labelled_spss(c(999, 21:59), c(refused = 999), na_values = 999)
  expect_equal(
    quietly(cbind(answers, age = age), quanti.sup = 5)$quanti.sup,
    quietly(with_column(age = c(NA, 21:59)), quanti.sup = 5)$quanti.sup
  )
  fit <- MCA(with_column(flag = answers$q1 == "q1a"), graph = FALSE)
  expect_identical(tail(rownames(fit$var$coord), 2), c("FALSE", "TRUE"))
})

test_that("whole-number codes are categories; other numbers and dates are not", {
  codes <- as.data.frame(lapply(answers, function(x) c(2, 10, 1e5)[x]))
  fit <- expect_one_message(MCA(codes, graph = FALSE), "codes", "q1")
  expect_equal(fit$ind, plain$ind)
  expect_identical(rownames(fit$var$coord)[1:3], c("q1_2", "q1_10", "q1_100000"))
  expect_equal(predict(fit, as.data.frame(lapply(codes, as.integer)))$coord, fit$ind$coord)
  expect_fails(MCA(with_column(size = sqrt(1:40))), "not_categorical", "size.*discretize")
  expect_fails(MCA(with_column(age = rep(21:40, 2))), "not_categorical", "age")
  expect_fails(MCA(with_column(day = as.Date("2020-01-01") + 1:2)), "not_categorical", "day")
})

test_that("a first column of distinct text labels the rows, and still counts as a column", {
  x <- cbind(who = paste0("p", 1:40), answers)
  fit <- expect_one_message(
    MCA(x, quali.sup = 5, ind.sup = "p2", graph = FALSE), "row_labels", "who"
  )
  expect_identical(rownames(fit$ind.sup$coord), "p2")
  expect_identical(rownames(fit$quali.sup$eta2), "q4")
  expect_identical(names(fit$call$X)[fit$call$quali.sup], "q4")
  expect_identical(rownames(predict(fit, x[3:4, ])$coord), c("p3", "p4"))
})

test_that("other identifiers are left out", {
  left_out <- function(x, name, method = MCA) {
    expect_one_message(method(x, graph = FALSE), "identifier", name)
  }
  expect_plain(left_out(with_column(code = paste0("c", 1:40)), "code"))
  expect_plain(left_out(with_column(person_id = 101:140), "person_id"))
  expect_plain(left_out(with_column(remark = c("none", "none", paste("text", 1:38))), "remark"))
  expect_equal(left_out(cbind(id = 1:150, iris[1:4]), "id", PCA)$eig, quietly(iris[1:4], PCA)$eig)
  fit <- left_out(cbind(X = 1:5, languages), "X", CA)
  expect_identical(rownames(fit$col$coord), names(languages))
  for (method in c(CA, PCA)) {
    fit <- left_out(cbind(languages, name = letters[1:5]), "name", method)
    expect_equal(fit$eig, quietly(languages, method)$eig)
  }
})

test_that("totals are dropped", {
  x <- as.matrix(land_use)
  expected <- CA(x, graph = FALSE)
  margins <- addmargins(as.table(x))
  sparse <- Matrix::Matrix(unclass(margins), sparse = TRUE)
  for (table in list(margins, sparse, cbind(Total = rowSums(x), x))) {
    fit <- expect_one_message(CA(table, graph = FALSE), "left_out", "total")
    expect_same_fields(fit, expected, c("eig", "row", "col"))
  }
  expect_identical(nrow(quietly(rbind(x, Total = colSums(x) * 0.8), CA)$row$coord), 23L)
  expect_identical(
    rownames(CA(rbind(x, Total = colSums(x)), row.sup = 23, graph = FALSE)$row.sup$coord), "Total"
  )
  expect_equal(quietly(unclass(margins), PCA)$eig, PCA(x, graph = FALSE)$eig)
})

test_that("empty rows, empty and constant columns and unused levels are left out", {
  x <- rbind(cbind(answers, empty = NA, same = "s"), NA)[c(1:10, 41, 11:40), ]
  fit <- expect_one_message(MCA(x, graph = FALSE), "left_out", "41.*empty.*same")
  expect_same_fields(fit, plain, c("eig", "ind", "var"))
  expect_equal(
    quietly(x, ind.sup = 12, row.w = 1:40)$ind,
    quietly(answers, ind.sup = 11, row.w = c(1:10, 12:40))$ind
  )
  unused <- transform(answers, q1 = factor(q1, c("none", levels(q1))))
  expect_plain(expect_one_message(MCA(unused, graph = FALSE), "left_out", "q1=none"))
  table <- rbind(cbind(languages, none = 0, blank = NA), nobody = NA)
  fit <- expect_one_message(CA(table, graph = FALSE), "left_out", "nobody")
  expect_equal(fit$eig, CA(languages, graph = FALSE)$eig)
  expect_fails(quietly(answers[1, ]), "no_data")
  expect_fails(MCA(answers[0, ]), "no_data")
})

test_that("blanks are missing", {
  blank <- transform(as_text(answers), q1 = replace(q1, 1:3, c("", "  ", "\u00a0")))
  expected <- quietly(transform(answers, q1 = replace(q1, 1:3, NA)))
  expect_equal(quietly(blank)$var, expected$var)
  expect_plain(quietly(rbind(as_text(answers), c("\t", "\u00a0", "", NA))))
  expect_equal(quietly(transform(blank, q1 = factor(q1)))$var, expected$var)
})

test_that("spaces, encodings and letter case do not split a word, but they do a short code", {
  label <- "caf\u00e9 noir"
  latin1 <- iconv(label, "UTF-8", "latin1")
  spellings <- c(
    label, latin1, paste0(" ", label, "\t"), "caf\u00e9\u00a0noir", "cafe\u0301 noir"
  )
  respell <- function(to) {
    transform(as_text(answers), q1 = replace(q1, q1 == "q1a", rep_len(to, sum(q1 == "q1a"))))
  }
  expect_equal(quietly(respell(spellings))$var, quietly(respell(label))$var)
  for (twin in c("Green Tea", "green  tea", "green\ttea", "green-tea", "\uff47reen tea")) {
    x <- respell(c("green tea", "green tea", twin))
    fit <- expect_one_message(MCA(x, graph = FALSE), "merged", "q1")
    expect_equal(fit$var, quietly(respell("green tea"))$var)
    expect_equal(predict(fit, x)$coord, fit$ind$coord)
  }
  expect_identical(nrow(expect_silent(MCA(respell(c("Aa", "AA")), graph = FALSE))$var$coord), 13L)
})

test_that("misread files are named as such", {
  for (text in c("1,5", "1 200", "12%")) {
    expect_fails(MCA(with_column(x = c(text, 7:25))), "numbers_as_text", text)
    expect_silent(MCA(with_column(x = c(text, "7")), graph = FALSE))
    expect_fails(CA(transform(languages, French = c(text, 1:4))), "numbers_as_text", "French")
  }
  expect_identical(nrow(quietly(with_column(dose = factor(c("10%", "20%"))))$var$eta2), 5L)
  lines <- readLines(example_file("land_use"))
  for (method in c(CA, MCA, PCA)) {
    expect_fails(method(read.csv(text = c("Land use,,,,,,,,,", lines))), "title_row", "skip")
    expect_fails(method(read.csv(text = gsub(",", ";", lines))), "separator", ";")
  }
})

test_that("a failed formula among codes is missing, and a row of units is refused", {
  lines <- readLines(example_file("expenditure"))
  with_cell <- function(cell) read.csv(text = sub("Austria,1", paste0("Austria,", cell), lines))
  expect_equal(hushed(quietly(with_cell("#DIV/0!")))$eig, hushed(quietly(with_cell("")))$eig)
  expect_noted(quietly(with_cell("#DIV/0!")), "read as missing: answer food=#DIV/0!")
  expect_silent(quietly(with_cell("4+")))
  units <- read.csv(text = append(lines, paste(rep("-", 9), collapse = ","), 1))
  expect_fails(quietly(units), "second_header")
})

test_that("a bad count or weight is named", {
  for (bad in c(-1, NA, Inf)) {
    x <- replace(as.matrix(languages), 7, bad)
    expect_fails(CA(x), "invalid_count", "USA.*French")
    expect_fails(CA(Matrix::Matrix(x, sparse = TRUE)), "invalid_count", "USA.*French")
    expect_fails(MCA(answers, row.w = replace(rep(1, 40), 17, bad)), "weights", "row 17|row \"17\"")
  }
  expect_fails(MCA(answers, row.w = 1:3), "weights", "40")
  expect_fails(MCA(answers, row.w = numeric(40)), "weights")
  expect_fails(PCA(transform(tiny_numbers, y = y / (x - 3))), "infinite", "y.*4")
})

test_that("an unseen level is an error, or is done without", {
  new <- transform(as_text(answers[1:3, ]), q2 = replace(q2, 3, "{other}"))
  expect_fails(predict(plain, new), "unseen_level", "q2.*\\{other\\}.*3")
  z <- tab.disjonctif(answers[1:3, ]) + 0
  z[3, 4:6] <- table(answers$q2) / 40
  expected <- predict(CA(tab.disjonctif(answers), graph = FALSE), z)
  expect_equal(predict(plain, new, unseen = "missing"), expected)
  expect_fails(predict(plain, transform(new, q2 = NA)), "unseen_level", "missing answer")
})

test_that("bad arguments are named", {
  expect_fails(MCA(answers, ncp = 0), "argument", "ncp")
  expect_fails(MCA(answers, method = "Joint"), "argument", "method")
  expect_fails(MCA(answers, quali.sup = "q9"), "selection", "q9")
  expect_fails(MCA(answers, quali.sup = 1, quanti.sup = 1), "selection", "both")
  expect_fails(MCA(answers, excl = 1:12), "no_data")
  expect_fails(MCA(transform(answers, q1 = replace(q1, 1, NA)), tab.disj = diag(3)), "tab_disj")
  expect_warning(
    quietly(answers, weights = 1:40), "weights", class = "correspond_warning_unused_argument"
  )
})

test_that("new data may hold list and matrix columns that the fit does not read", {
  for (x in list(land_use, dutch_farms)) {
    fit <- if (is.numeric(x[[1]])) CA(x, graph = FALSE) else MCA(x, graph = FALSE)
    nested <- x
    nested$shape <- lapply(seq_len(nrow(x)), seq_len)
    nested$place <- cbind(seq_len(nrow(x)), 0)
    expect_identical(predict(fit, nested), predict(fit, x))
    nested[[1]] <- nested$shape
    expect_fails(predict(fit, nested), "column_type", names(x)[1])
  }
})

test_that("a label that looks like another variable's missing category keeps a name of its own", {
  answers <- data.frame(a = c("p", "q", NA, "p"), b = c("a.NA", "r", "r", "a.NA"))
  fit <- hushed(MCA(answers, graph = FALSE))
  expect_identical(anyDuplicated(rownames(fit$var$coord)), 0L)
  expect_equal(predict(fit, answers)$coord, fit$ind$coord)
})

test_that("every kernel codes alike, wherever a value first appears", {
  withr::local_seed(1)
  for (count in c(3, 9, 10, 14)) {
    codes <- sample(0:(count - 1), 4100, TRUE)
    codes[c(2049, 2050, 3000, 4096, 4100)] <- c(-7L, NA, 99L, NA, 50L)
    for (kernel in c("portable", "avx2", "avx512")) {
      withr::local_options(correspond.kernel = kernel)
      for (x in list(codes, codes + 0, as.character(codes))) {
        expect_identical(as_categories(x), factor(x))
      }
    }
  }
})
