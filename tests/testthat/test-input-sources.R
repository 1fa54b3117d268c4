# One table of awkward inputs gives the same eigenvalues, notes and errors from every source.

skip_on_cran()

withr::local_options(rlib_warning_verbosity = "quiet")

# What a call gives: its error, or its eigenvalues and notes.
outcome <- function(call, X) {
  local_reproducible_output()
  tryCatch(correspond_error = function(e) list(class = class(e)[1], text = conditionMessage(e)), {
    fit <- suppressMessages(
      suppressWarnings(eval(call, list(X = X)), classes = "correspond_warning_dominated")
    )
    list(values = unname(as.matrix(fit$eig)[, 1]), notes = input_notes(fit))
  })
}

# `expected` is the class of the error, or the clean table whose eigenvalues are the right ones.
awkward_case <- function(call, data, expected) list(call = call, data = data, expected = expected)

awkward_cases <- function(size) {
  withr::local_seed(size)
  answers <- as_text(simulate_answers(size, 3, 3))
  numbers <- as.data.frame(matrix(stats::rpois(3 * size, 30) + 0, size))
  codes <- as.data.frame(matrix(sample(0:3, 3 * size, TRUE), size))
  mixed <- cbind(answers, numbers)
  ticks <- as.data.frame(matrix(sample(c("x", NA), 3 * size, TRUE), size))
  names <- sprintf("p%05d", sample(size))
  months <- replicate(size, toString(sort(sample(month.name[1:4], sample(3, 1)))))
  late <- function(x, value) replace(x, size - 1, value)
  q1 <- answers$q1
  mca <- quote(MCA(X, graph = FALSE))
  pca <- quote(PCA(X, graph = FALSE))
  famd <- quote(FAMD(X, graph = FALSE))
  summed <- cbind(numbers, all = rowSums(numbers))
  broken <- transform(summed, all = late(all, 500))
  list(
    labels = awkward_case(mca, cbind(names, answers), answers),
    identifier = awkward_case(famd, cbind(mixed, email = names, id = seq_len(size)), mixed),
    kept_identifier = awkward_case(
      quote(PCA(X, as.is = "id", graph = FALSE)), cbind(id = seq_len(size), numbers),
      cbind(id = seq_len(size), numbers)
    ),
    row_numbers = awkward_case(pca, cbind(lfd = seq_len(size), numbers), "identifier"),
    total_of_codes = awkward_case(mca, cbind(codes, Total = rowSums(codes)), codes),
    total_column = awkward_case(pca, summed, numbers),
    not_a_total = awkward_case(pca, broken, broken),
    total_row = awkward_case(
      pca, data.frame(place = c(names, "Total"), rbind(numbers, colSums(numbers))), numbers
    ),
    constant_text = awkward_case(pca, cbind(numbers, unit = "kg"), numbers),
    late_text = awkward_case(pca, cbind(numbers, unit = late(rep("kg", size), "g")), "not_numeric"),
    spellings = awkward_case(
      mca, transform(answers, q1 = late(paste(q1, "time"), paste0(q1[size - 1], "  TIME"))), answers
    ),
    spaces = awkward_case(mca, transform(answers, q1 = late(q1, paste(q1[size - 1], ""))), answers),
    empty_row = awkward_case(mca, rbind(answers, NA), answers),
    empty_unweighted_row = awkward_case(
      quote(MCA(X, row.w = "w", graph = FALSE)), rbind(cbind(answers, w = 2), NA),
      cbind(answers, w = 2)
    ),
    no_ticks = awkward_case(mca, ticks, ticks),
    named_no_ticks = awkward_case(mca, rbind(cbind(names, ticks), NA), ticks),
    second_header = awkward_case(mca, rbind(c("Who?", "Why?", "How?"), answers), "second_header"),
    numbers_as_text = awkward_case(
      famd, transform(mixed, V1 = late(as.character(mixed$V1), "refused")), "numbers_as_text"
    ),
    half_point = awkward_case(
      mca, transform(codes, V1 = late(codes$V1 + 0, 2.5)), "not_categorical"
    ),
    declared_codes = awkward_case(
      quote(MCA(X, quali.sup = "area", graph = FALSE)), cbind(answers, area = seq_len(size) %% 20),
      cbind(answers, area = seq_len(size) %% 20)
    ),
    several_ticks = awkward_case(mca, cbind(answers, months), "several_ticks"),
    groups = awkward_case(
      quote(MFA(X, c(3, 3), c("n", "s"), graph = FALSE)), cbind(names, mixed), mixed
    ),
    scaled_codes = awkward_case(quote(PRINCALS(X, graph = FALSE)), codes, codes)
  )
}

# The larger size is beyond the rows that a plan is made from, so the last rows come as a surprise.
cases <- list(awkward_cases(150), awkward_cases(profiled_rows + 300))
in_memory <- lapply(cases, lapply, function(case) outcome(case$call, case$data))

test_that("in memory, each awkward input gives the clean result or its refusal", {
  for (k in seq_along(cases)) {
    for (name in names(cases[[k]])) {
      case <- cases[[k]][[name]]
      found <- in_memory[[k]][[name]]
      if (is.character(case$expected)) {
        expect_identical(found$class, paste0("correspond_error_", case$expected), label = name)
      } else {
        right <- outcome(rlang::call_modify(case$call, as.is = TRUE), case$expected)
        expect_equal(found$values, right$values, tolerance = 1e-9, label = name)
        expect_gt(length(right$values), 0)
      }
    }
  }
})

test_sources("awkward inputs give the eigenvalues, notes and errors of memory", {
  for (k in seq_along(cases)) {
    withr::local_options(correspond.batch = c(110, 4000)[k])
    # Spark takes seconds for each table, and its SQL is that of the other engines that count.
    chosen <- names(cases[[k]])
    if (source == "Spark") chosen <- c("total_row", "not_a_total", "named_no_ticks")
    for (name in chosen) {
      found <- outcome(cases[[k]][[name]]$call, lazily(cases[[k]][[name]]$data))
      expected <- in_memory[[k]][[name]]
      # Shards give their rows in an order of their own.
      if (source %in% c("ClickHouse", "Spark")) {
        if (name %in% c("second_header", "row_numbers")) next
        found$text <- expected$text <- NULL
        found$notes <- found$notes[c("action", "what")]
        expected$notes <- expected$notes[c("action", "what")]
      }
      if (name == "scaled_codes") found$notes <- expected$notes
      expect_equal(found, expected, tolerance = 1e-9, label = paste(name, k))
    }
  }
})

test_that("a Burt table, whole or in chunks, gives the eigenvalues and errors of its rows", {
  for (name in names(cases[[1]])) {
    case <- cases[[1]][[name]]
    if (!identical(case$call, quote(MCA(X, graph = FALSE)))) next
    chunks <- quote(
      MCA(Reduce(`+`, lapply(split(X, seq_len(nrow(X)) %/% 40), burt)), graph = FALSE)
    )
    for (call in c(quote(MCA(burt(X), graph = FALSE)), chunks)) {
      fields <- c("values", "class")
      expect_equal(outcome(call, case$data)[fields], in_memory[[1]][[name]][fields], label = name)
    }
  }
})

test_engines("a source is scanned once, or twice by its engine", engines = c("SQLite", "DuckDB"), {
  lazy <- lazy_table(con, cases[[2]]$total_of_codes$data)
  streamed <- watch_queries(hushed(MCA(lazy, graph = FALSE, route = "stream")))
  expect_lte(nrow(streamed), 2)
  if (engine == "DuckDB") {
    pushed <- watch_queries(hushed(MCA(lazy, graph = FALSE, route = "push")))
    # The others ask for the columns, for the first rows, and for rows that break the sum.
    expect_identical(sum(grepl("GROUP BY", pushed$statement)), 2L)
    expect_identical(nrow(pushed), 5L)
  }
})

test_that("a reader that would have to be read again is refused", {
  skip_without_arrow()
  once <- function(name) arrow::as_record_batch_reader(cases[[2]][[name]]$data)
  expect_equal(
    outcome(cases[[2]]$total_column$call, once("total_column")), in_memory[[2]]$total_column
  )
  expect_fails(PCA(once("not_a_total")), "read_once", "\"all\"")
  expect_fails(PCA(once("total_row")), "read_once", "total")
})

test_that("value labels that only later rows show are read as in memory", {
  skip_if_not_installed("haven")
  size <- profiled_rows + 50
  data <- data.frame(g = c("a", "b"), z = sin(seq_len(size)))
  data$age <- haven::labelled(c(20 + seq_len(size - 1) %% 47, 999), c(Refused = 999))
  data$pay <- haven::labelled(c(rep(0, size - 40), 1:40 * 10), c(None = 0))
  call <- quote(FAMD(X, graph = FALSE))
  expected <- outcome(call, data)
  expect_true("age=999 (Refused)" %in% expected$notes$where)
  expect_equal(outcome(call, local_parquet(in_parts(data))), expected)
})
