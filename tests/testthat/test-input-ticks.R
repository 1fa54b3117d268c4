# Simulated ticks, and the cells in which a form would save them.
ticked <- function(options, rows = 80) {
  matrix(stats::runif(rows * length(options)) < 0.4, rows, dimnames = list(NULL, options))
}

form_cells <- function(ticks, separator = ", ", end = "") {
  apply(ticks, 1, function(row) {
    if (any(row)) paste0(paste(names(which(row)), collapse = separator), end) else ""
  })
}

test_that("split_ticks() recovers the ticks, whatever their options hold", {
  withr::local_seed(1)
  lists <- list(
    c("Bus", "Train", "Bike", "Car"), c("red", "green", "blue, or nearly"), c("1", "2", "3", "4"),
    c("Bus", "Tram, metro or tube", "Car (own, shared)", "Washington, DC", "Over 1,000 km"),
    c("Yes, by bus", "Yes, by train", "Car", "Car, as passenger", "chain store+tea shop")
  )
  for (options in lists) {
    ticks <- ticked(options)
    for (cells in list(form_cells(ticks), form_cells(ticks, ";", ";"), form_cells(ticks, ","))) {
      split <- split_ticks(data.frame(id = 1:80, q = cells, last = "x"), "q")
      expect_setequal(names(split), c("id", paste0("q_", options), "last"))
      expect_equal(as.matrix(split[paste0("q_", options)]), ticks, ignore_attr = TRUE)
      expect_setequal(tick_options(unique(cells)), options)
    }
  }
})

test_that("options keep the form's order, and what was written in can be pooled", {
  X <- data.frame(
    q = c("Train", "Bus, Train, Car", NA, " ", "Bus, scooter", "Bus", "Car, Near, Far"),
    row.names = letters[1:7]
  )
  expect_named(split_ticks(X[1:4, , drop = FALSE], 1), c("q_Bus", "q_Train", "q_Car"))
  expect_equal(split_ticks(X, 1)$q_Bus, 1:7 %in% c(2, 5, 6))
  given <- split_ticks(X, "q", options = c("Bus", "Train", "Car", "Near, Far", "Boat"))
  expect_equal(unname(colSums(given)), c(3, 2, 2, 1, 0, 1))
  expect_equal(rownames(given), letters[1:7])
  expect_fails(split_ticks(data.frame(q = 1:3), 1), "column_type")
  expect_fails(split_ticks(data.frame(q = c("", NA)), 1), "no_data")
  expect_fails(split_ticks(cbind(X, q_Bus = 1), 1), "duplicate_variable")
})

test_that("other text with commas is not taken for ticks", {
  crossed <- function(a, b, separator = ", ") c(outer(a, b, paste, sep = separator))
  towns <- c("Paris", "Lyon", "Rome", "Milan", "Bonn")
  countries <- c("France", "France", "Italy", "Italy", "Germany")
  for (labels in list(
    c("chain store", "chain store+tea shop", "tea shop"), letters,
    c(crossed(c("Yes", "No"), c("often", "seldom", "never")), "Yes", "No"),
    big_number(1000 * 1:30), c(crossed(1:5, 1:5, ","), 1:5),
    crossed(c("Doe", "Roe", "Poe"), LETTERS[1:9]), crossed(towns, towns),
    c(towns, countries, paste0(towns, ", ", countries)),
    paste0(1:40, " High Street, ", towns, ", ", countries),
    paste0("Well, it was ", 1:30, " too far, I think")
  )) {
    expect_null(tick_options(unique(labels)))
  }
})

test_that("CA() crosses a group with its ticks", {
  withr::local_seed(1)
  ticks <- ticked(c("Bus", "Train", "Bike"), 90)
  age <- rep(c("young", "adult", "old"), 30)
  right <- ca_by_definition(rowsum(ticks + 0, age))
  expect_message(CA(data.frame(age, ticks), graph = FALSE), class = "correspond_message_tick_table")
  for (X in list(
    data.frame(age, ticks), data.frame(ticks + 0, age), data.frame(age, ifelse(ticks, 1, NA)),
    split_ticks(data.frame(age, travel = form_cells(ticks)), "travel")
  )) {
    expect_first_axis(CA(X, graph = FALSE), right)
  }
  w <- rep(1:2, 45)
  repeated <- hushed(CA(data.frame(age, ticks)[rep(1:90, w), ], graph = FALSE))
  for (fit in hushed(list(
    CA(data.frame(age, ticks), row.w = w, weight.type = "frequency", graph = FALSE),
    CA(data.frame(age, ticks, w), row.w = "w", weight.type = "frequency", graph = FALSE)
  ))) {
    expect_equal(fit[c("eig", "chisq")], repeated[c("eig", "chisq")])
  }
  presences <- data.frame(site = paste0("s", 1:90), ticks + 0)
  expect_gt(nrow(hushed(CA(presences, graph = FALSE))$row$coord), 50)
})

test_that("the test of ticks counts people", {
  withr::local_seed(1)
  age <- rep(c("young", "adult", "old"), 30)
  statistic <- function(ticks) hushed(CA(data.frame(age, ticks), graph = FALSE))$chisq$statistic
  one <- sample(3, 90, TRUE)
  single <- outer(one, 1:3, "==")
  expect_equal(statistic(single), stats::chisq.test(age, one)$statistic)
  # Copies of the boxes add nothing, so the statistic keeps its ratio to the degrees of freedom.
  expect_equal(statistic(cbind(single, single)) / 10, statistic(single) / 4)
})
