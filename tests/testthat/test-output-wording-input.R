# One message of each kind about the reading of the input, kept as text in
# _snaps/output-wording-input.md so that its wording can be reviewed.

withr::local_options(rlib_message_verbosity = "default", rlib_warning_verbosity = "default")
withr::local_pdf(NULL)
answers <- as.data.frame(lapply(as_text(dozen), rep, 3))
numbers <- dozen_numbers
plus <- function(x, ...) data.frame(x, ...)

test_that("notes", {
  cases <- alist(
    blank_row = MCA(data.frame(tea = c("x", NA, "x", NA), milk = c("x", "x", NA, NA))),
    codes = MCA(plus(answers, grade = 1:3)),
    dates = PCA(plus(numbers, day = as.Date("2020-01-01") + (1:12)^2)),
    encoding = MCA(plus(answers, town = c("Li\xe8ge", "Gent"))),
    extra_level = MCA(plus(answers, D = c("odd", rep(c("a", "b"), c(20, 15)))), ind.sup = 1),
    identifier = MCA(plus(answers, email = paste0("p", 1:36, "@example.org"))),
    imputed = PCA(airquality),
    left_out = CA(addmargins(as.matrix(sales))),
    left_out = MCA(rbind(plus(answers, wave = "first"), NA)),
    long_table = CA(as.data.frame(occupationalStatus)),
    merged = MCA(plus(answers, job = c("Full-time", "Full-time", "full time", "Retired"))),
    missing_code = MCA(plus(answers, D = c("yes", "no", "#N/A"))),
    one_kind = FAMD(numbers),
    renamed = CA(`rownames<-`(as.matrix(sales), c("a", "a", "b", "c"))),
    row_labels = PCA(data.frame(month = month.name, numbers)),
    tick_table = CA(data.frame(answers["A"], bus = answers$B == "p", car = answers$C == "u"))
  )
  said <- messages_of("message", cases)
  expect_snapshot(writeLines(said))
})

test_that("refusals", {
  lines <- c("name;colour;age", "An;red;23", "Bo;blue;35", "Cy;red;41")
  titled <- c("Sales in 2020,,", "place,web,shop", "north,9,3", "south,2,8", "east,1,2")
  trips <- c("Bus", "Train", "Bus, Train", "Car", "Bus, Car", "Train, Car")
  cases <- alist(
    alphabetical = PRINCALS(answers, level = "ordinal"),
    identifier = PCA(data.frame(lfd = 1:50, USArrests)),
    indicators = MCA(tab.disjonctif(answers)),
    infinite = PCA(1 / (numbers - 1)),
    invalid_count = CA(sales - 20),
    missing_column = predict(PCA(numbers), numbers[1]),
    not_categorical = MCA(plus(answers, height = sqrt(1:36))),
    not_categorical = MCA(plus(answers, grade = c(2.5, rep(1:5, 7)))),
    not_numeric = PCA(iris),
    numbers_as_text = FAMD(plus(answers, age = c("unknown", 21:55))),
    row_mismatch = supplement(PCA(data.frame(id = 1:12, numbers)), data.frame(id = 2:13, dozen)),
    second_header = MCA(rbind(c("Who?", "Why?", "How?"), answers)),
    selection = MCA(answers, as.is = "Z"),
    separator = MCA(utils::read.csv(text = lines)),
    several_ticks = MCA(plus(answers, trips)),
    title_row = CA(utils::read.csv(text = titled)),
    unseen_level = predict(MCA(answers), transform(dozen, A = "d")),
    variables = burt(plus(dozen, place = month.name)) + burt(plus(dozen, place = month.name)),
    weights = MCA(answers, row.w = -1:34)
  )
  said <- messages_of("error", cases)
  expect_snapshot(writeLines(said))
})
