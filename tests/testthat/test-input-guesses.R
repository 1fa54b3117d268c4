# What is certain is done with a note, what is ambiguous is refused, and the rest passes in silence.

skip_on_cran()

mca <- function(x, ...) MCA(x, graph = FALSE, ...)
ca <- function(x, ...) CA(x, graph = FALSE, ...)
pca <- function(x, ...) PCA(x, graph = FALSE, ...)
famd <- function(x, ...) FAMD(x, graph = FALSE, ...)

test_that("totals are found anywhere, rounded, and in four languages", {
  plain <- ca_by_definition(sales)
  names <- c(
    "Total", "TOTAL", "Grand total", "Sum", "All", "Total g\u00e9n\u00e9ral", "Ensemble", "Somme",
    "Summe", "Insgesamt", "Gesamt", "Suma", "Totales", "Todos", "Total 2020"
  )
  for (k in seq_along(names)) {
    total <- stats::setNames(data.frame(rowSums(sales) + c(1, 0, -1, 0)), names[k])
    x <- cbind(sales, total)[append(1:3, 4, k %% 4)]
    expect_equal(spectrum(ca(x)), plain, label = names[k])
    expect_equal(spectrum(ca(t(x))), plain, label = names[k])
    expect_noted(ca(x), "left out: total column")
  }
  shares <- round(100 * sales / rowSums(sales))
  expect_equal(spectrum(ca(cbind(shares, Total = 100))), ca_by_definition(shares))
  expect_equal(spectrum(ca(cbind(Total = rowSums(sales), sales), as.is = TRUE)),
               ca_by_definition(cbind(rowSums(sales), sales)))
})

test_that("subtotals, and totals that count supplementary lines, are totals", {
  x <- as.matrix(sales)
  sheet <- rbind(x[1:2, ], Subtotal = colSums(x[1:2, ]), x[3:4, ], `Sous-total` = colSums(x[3:4, ]))
  expect_equal(spectrum(ca(rbind(sheet, Total = colSums(x)))), ca_by_definition(x))
  expect_equal(spectrum(ca(rbind(x, Total = colSums(x)), row.sup = 1)), ca_by_definition(x[-1, ]))
  both <- `dimnames<-`(addmargins(x), list(c(rownames(x), "Samen"), c(colnames(x), "Samen")))
  expect_equal(spectrum(ca(both)), ca_by_definition(x))
})

test_that("totals are left out by every function that they would harm", {
  sheet <- rbind(Total = c(colSums(sales), sum(sales)), cbind(sales, Total = rowSums(sales)))
  expect_equal(hushed(pca(sheet))$ind, pca(sales)$ind)
  expect_equal(hushed(descfreq(sheet)), descfreq(sales), ignore_attr = "input")
  expect_equal(hushed(profiles(sheet)), profiles(sales))
  expect_equal(hushed(chisq_dist(sheet)), chisq_dist(sales))
  expect_equal(hushed(ward(sheet))$height, ward(sales)$height)
  numbers <- `rownames<-`(rbind(dozen_numbers, colSums(dozen_numbers)), c(month.abb, "Total"))
  expect_equal(hushed(MORALS(x ~ z, numbers))$beta, MORALS(x ~ z, dozen_numbers)$beta)
  grouped <- data.frame(numbers, group = c(as.character(dozen$A), "Total"), row.names = NULL)
  expect_first_axis(famd(grouped), famd_by_definition(cbind(dozen_numbers, dozen["A"])))
  scores <- cbind(dozen["A"], dozen_numbers, Total = rowSums(dozen_numbers))
  expect_setequal(rownames(expect_silent(catdes(scores, 1, 1))$quanti.var), c("x", "z", "Total"))
})

test_that("the margins of a many-way table are not categories", {
  margins <- addmargins(HairEyeColor)
  plain <- mca(HairEyeColor)
  expect_equal(hushed(mca(margins))$var, plain$var)
  expect_equal(hushed(mca(as.data.frame(margins), row.w = "Freq"))$var, plain$var)
  expect_equal(hushed(mca(burt(addmargins(HairEyeColor, 2))))$var, plain$var)
  expect_equal(hushed(catdes(margins, 3))$category, catdes(HairEyeColor, 3)$category)
  expect_equal(hushed(DISQUAL(Sex ~ Eye, margins))$points, DISQUAL(Sex ~ Eye, HairEyeColor)$points)
  expect_equal(spectrum(ca(ftable(margins))), spectrum(ca(ftable(HairEyeColor))))
  expect_setequal(
    notes_of(mca(margins)), paste0("left out: total level ", names(dimnames(margins)), "=Sum")
  )
  expect_identical(nrow(mca(margins, as.is = TRUE)$var$coord), 13L)
  dimnames(HairEyeColor)$Hair[1] <- "Total"
  expect_equal(spectrum(expect_silent(mca(HairEyeColor))), spectrum(plain))
})

test_that("a total is known by its values, and never by its name alone", {
  trees <- matrix(c(3, 1, 1, 5, 0, 2, 2, 4), 4, dimnames = list(c("ash", "elm", "fir", "oak"), 1:2))
  expect_equal(spectrum(expect_silent(ca(trees))), ca_by_definition(trees))
  named <- cbind(sales, Total = c(5, 9, 2, 4))
  expect_equal(spectrum(expect_silent(ca(named))), ca_by_definition(named))
  summed <- cbind(USArrests, crime = rowSums(USArrests))
  expect_equal(spectrum(pca(summed)), eigen(cor(USArrests))$values)
  expect_equal(spectrum(expect_silent(pca(summed, as.is = "crime"))), eigen(cor(summed))$values)
  expect_fails(pca(summed, as.is = "crimes"), "selection", "crimes")
})

test_that("headings that add up the lines below them are left out, however they are nested", {
  withr::local_seed(1)
  for (round in 1:20) {
    sizes <- sample(2:5, sample(2:4, 1), TRUE)
    towns <- matrix(stats::rpois(4 * sum(sizes), 300 * stats::rexp(sum(sizes)) + 50), ncol = 4)
    region <- rep(seq_along(sizes), sizes)
    sheet <- rbind(rowsum(towns, region), towns)[order(c(seq_along(sizes), region)), ]
    if (round %% 2 == 0) sheet <- rbind(colSums(towns), sheet)
    if (round %% 3 == 0) sheet <- sheet[rev(seq_len(nrow(sheet))), ]
    rownames(sheet) <- paste("place", seq_len(nrow(sheet)))
    expect_equal(spectrum(ca(sheet)), ca_by_definition(towns), label = paste("round", round))
    expect_equal(spectrum(ca(t(sheet))), ca_by_definition(towns), label = paste("round", round))
  }
})

test_that("tables of small counts, where sums happen by chance, keep all their lines", {
  withr::local_seed(1)
  changed <- replicate(300, {
    shape <- c(sample(3:25, 1), sample(3:8, 1))
    means <- sample(c(1, 3, 10), 1) * stats::rexp(shape[1])
    x <- matrix(1 + stats::rpois(prod(shape), means), shape[1])
    any(grepl("total", notes_of(ca(x))))
  })
  expect_lte(sum(changed), 1)
})

test_that("dates and years are not counts, and are numbers only with a word", {
  plain <- ca_by_definition(sales)
  unnamed <- `rownames<-`(sales, NULL)
  months <- as.Date("2024-01-01") + c(0, 31, 60, 91)
  for (x in list(cbind(month = months, unnamed), cbind(Jahr = 2020:2023, unnamed))) {
    fit <- hushed(ca(x))
    expect_equal(spectrum(fit), plain)
    expect_identical(rownames(fit$row$coord), as.character(x[[1]]))
    expect_equal(predict(fit, x)$coord, fit$row$coord)
  }
  expect_equal(spectrum(ca(cbind(sales, when = months))), plain)
  expect_equal(spectrum(ca(as.matrix(cbind(year = 2020:2023, unnamed)))), plain)
  doubtful <- cbind(wave = c(1990, 1995, 2000, 2005), sales)
  expect_fails(ca(doubtful), "identifier", "as.is = \"wave\"")
  expect_equal(spectrum(ca(doubtful, as.is = "wave")), ca_by_definition(doubtful))
  dated <- cbind(dozen_numbers, day = as.Date("2020-01-01") + (1:12)^2)
  for (method in c(pca, function(x) famd(cbind(dozen, x)), function(x) condes(x, 1), ward)) {
    expect_message(method(dated), "day", class = "correspond_message_dates")
  }
})

test_that("a serial number goes if its name and its values agree, and is refused in doubt", {
  for (name in c("X", "id", "...1", "person_id")) {
    x <- cbind(stats::setNames(data.frame(1:12), name), dozen_numbers)
    expect_equal(hushed(pca(x))$ind, pca(dozen_numbers)$ind)
    expect_equal(spectrum(pca(x, as.is = TRUE)), eigen(cor(x))$values)
  }
  x <- cbind(V1 = 1:12, dozen_numbers)
  expect_equal(spectrum(expect_silent(pca(x))), eigen(cor(x))$values)
  expect_fails(pca(cbind(lfd = 1:50, USArrests)), "identifier", "X\\$lfd <- NULL")
  states <- data.frame(ID = c(12, 5, 9, 14), MT = c(8, 6, 3, 1), WY = c(4, 4, 5, 3))
  expect_equal(spectrum(expect_silent(ca(states))), ca_by_definition(states))
  places <- cbind(dozen["A"], X = c(31, 7, 22, 90, 45, 12, 66, 3, 58, 71, 19, 84))
  expect_identical(rownames(expect_silent(catdes(places, 1, 1))$quanti.var), "X")
  expect_true("X" %in% expect_silent(DISQUAL(A ~ ., places, breaks = 2))$points$variable)
})

test_that("distinct text does not replace row names, and in few rows is a variable", {
  x <- data.frame(k = LETTERS[1:12], dozen, dozen_numbers, row.names = month.abb)
  fit <- hushed(famd(x, ind.sup = "Dec"))
  expect_identical(rownames(fit$ind.sup$coord), "Dec")
  expect_false("k" %in% rownames(fit$var$coord))
  expect_true("k" %in% rownames(hushed(famd(x, as.is = "k"))$var$coord))
  few <- data.frame(colour = c("red", "green", "blue", "grey"), size = c("s", "s", "l", "l"))
  expect_first_axis(mca(few), mca_by_definition(few))
})

test_that("whoever ticked nothing stays, and a spreadsheet's empty rows go", {
  ticks <- data.frame(
    tea = c("tea", "", "tea", "", "tea", "", "tea", ""),
    milk = c("milk", "", "", "milk", "milk", "", "milk", "milk"),
    cola = c("cola", "", "cola", "cola", "", "", "", "cola")
  )
  expected <- mca_by_definition(ticks)
  coded <- as.data.frame(lapply(ticks, function(x) ifelse(x == "", NA, 1)))
  named <- cbind(name = month.name[1:8], ticks)
  for (x in list(ticks, coded, named, rbind(named, ""))) {
    expect_first_axis(mca(x), expected)
    expect_first_axis(mca(burt(x)), expected)
    chunks <- lapply(split(x, seq_len(nrow(x))), function(row) hushed(burt(row)))
    expect_first_axis(mca(Reduce(`+`, chunks)), expected)
  }
  expect_identical(input_notes(hushed(mca(ticks)))$position, c(2L, 6L))
  expect_noted(burt(ticks), "kept: blank row 2 blank rows")
  aged <- rbind(cbind(ticks, age = c("young", "old")), "")
  expect_identical(nrow(hushed(mca(aged, quali.sup = "age"))$ind$coord), 8L)
  expect_identical(nrow(hushed(mca(rbind(dozen, NA)))$ind$coord), 12L)
  expect_identical(nrow(hushed(mca(rbind(dozen, NA), as.is = TRUE))$ind$coord), 13L)
})

test_that("a row that tab.disj fills stays", {
  dozen[3, ] <- NA
  completed <- impute_mca(dozen, ncp = 1)$tab.disj
  expect_identical(nrow(mca(dozen, tab.disj = completed)$ind$coord), 12L)
  mixed <- cbind(dozen, x = replace(dozen_numbers$x, 3, NA))
  filled <- cbind(completed, replace(mixed$x, 3, 6))
  expect_identical(nrow(famd(mixed, tab.disj = filled)$ind$coord), 12L)
  expect_equal(
    hushed(mca(cbind(same = "s", dozen), tab.disj = cbind(1, completed)))$eig,
    mca(dozen, tab.disj = completed)$eig
  )
})

test_that("numbers as text are refused only if they are many", {
  offers <- cbind(dozen, off = c("10%", "20%", "50%"))
  expect_first_axis(expect_silent(mca(offers)), mca_by_definition(offers))
  expect_first_axis(mca(burt(offers)), mca_by_definition(offers))
  ages <- data.frame(age = as.character(18 + (1:60 * 7) %% 31), h = sin(1:60), g = c("a", "b"))
  expect_fails(famd(ages), "numbers_as_text")
  expect_fails(catdes(ages, "g"), "numbers_as_text")
  prices <- cbind(dozen, price = paste0(1:12, ",5"))
  expect_fails(mca(prices), "numbers_as_text")
  expect_first_axis(expect_silent(mca(prices, as.is = TRUE)), mca_by_definition(prices))
})

test_that("a misread file is refused, and a table that only looks like one is not", {
  two <- data.frame(Y = dozen$A, X = dozen$B)
  expect_first_axis(expect_silent(mca(two)), mca_by_definition(two))
  three <- cbind(two, X.1 = dozen$C)
  expect_first_axis(expect_silent(mca(three)), mca_by_definition(three))
  lines <- c("name;colour;age;pay", "An;red;23;12,5", "Bo;blue;35;23,25", "Cy;red;41;19,75")
  for (method in c(famd, mca, pca, ca, burt, ward, function(x) catdes(x, 1))) {
    expect_fails(method(read.csv(text = lines)), "separator", ";")
  }
  expect_identical(nrow(mca(read.csv(text = lines), as.is = TRUE)$ind$coord), 3L)
})

test_that("ordinary tables with innocent names are analysed as they are", {
  withr::local_seed(1)
  innocent <- c(
    "X", "ID", "Total", "10%", "2019", "2020", "year", "All", "Sum", "X.1", "name", "V1"
  )
  labels <- list(letters[1:3], c("10%", "20%", "50%"), c("2019", "2020"), c("All", "Total", "X"))
  draw <- function(column, size, count = sample(3:5, 1)) {
    stats::setNames(as.data.frame(replicate(count, column(size), FALSE)), sample(innocent, count))
  }
  answers <- function(size) {
    levels <- sample(labels, 1)[[1]]
    sample(c(levels[1:2], levels[1], sample(levels, size - 3, TRUE)))
  }
  for (round in 1:60) {
    size <- sample(c(4:8, 30), 1)
    counts <- draw(function(size) stats::rpois(size, 40) + 1, size)
    if (round %% 2 == 0) rownames(counts) <- make.unique(sample(innocent, size, TRUE))
    numbers <- draw(function(size) round(stats::rnorm(size, 500, 100)), size)
    categories <- draw(answers, size)
    mixed <- stats::setNames(cbind(numbers[1:2], categories[1:2]), sample(innocent, 4))
    for (as.is in c(FALSE, TRUE)) {
      fit <- function(method, x) method(x, as.is = as.is)
      expect_first_axis(fit(ca, counts), ca_by_definition(counts))
      expect_first_axis(fit(pca, numbers), eigen(cor(numbers))$values)
      expect_first_axis(fit(mca, categories), mca_by_definition(categories))
      expect_first_axis(fit(famd, mixed), famd_by_definition(mixed))
    }
  }
})

test_that("as.is keeps spaces, blanks, constants and numbers, in new data and in SQL too", {
  x <- data.frame(
    a = c("u", "u ", "", NA, "v", "v", "u", ""), b = c(0.5, 1.5), same = "s", id = 1:8
  )
  fit <- expect_silent(mca(x, as.is = TRUE))
  expect_equal(spectrum(fit), mca_by_definition(x)[1:7])
  expect_equal(predict(fit, x)$coord, fit$ind$coord)
  expect_equal(mca(burt(x, as.is = TRUE), as.is = TRUE)$var, fit$var)
  expect_identical(nrow(input_notes(fit)), 0L)
  withr::with_options(list(correspond.as.is = TRUE), expect_identical(mca(x)$eig, fit$eig))
  expect_fails(mca(x, as.is = NA), "argument", "as.is")
  expect_fails(predict(mca(dozen), transform(dozen, A = "a "), as.is = TRUE), "unseen_level")
  skip_if_not_installed("RSQLite")
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  DBI::dbWriteTable(con, "x", x)
  scored <- DBI::dbGetQuery(con, paste("SELECT", score_sql(fit, con, 1), "FROM x"))
  expect_equal(scored[[1]], unname(fit$ind$coord[, 1]))
  expect_identical(burt(con, "x", as.is = TRUE), burt(x, as.is = TRUE))
})

test_that("every function that reads data has the switch", {
  readers <- c(
    CA, MCA, PCA, FAMD, JCA, PRINCALS, MORALS, DISQUAL, QHA, HCPC, ward, catdes, condes, descfreq,
    burt.default, as_burt, impute_mca, supplement.correspond_axes, screen_interactions,
    profiles, chisq_dist, discretize, tab.disjonctif
  )
  for (reader in readers) {
    expect_identical(formals(reader)$as.is, quote(getOption("correspond.as.is", FALSE)))
  }
  x <- cbind(id = 1:12, dozen_numbers, g = c("a", "a ", "b"))
  expect_true("id" %in% names(expect_silent(MORALS(x ~ ., x, as.is = TRUE))$beta))
  expect_named(expect_silent(catdes(x, "g", 1, as.is = TRUE))$quanti, c("a", "a ", "b"))
  expect_length(expect_silent(DISQUAL(g ~ z, x, breaks = 2, as.is = TRUE))$prior, 3)
  expect_true("id" %in% names(expect_silent(PRINCALS(x, graph = FALSE, as.is = TRUE))$level))
  expect_true("id" %in% names(HCPC(x, 2, graph = FALSE, as.is = TRUE)$data.clust))
})

test_that("a file in any encoding gives the same axes, and bytes that are invalid are shown", {
  towns <- c("\u0141\u00f3d\u017a", "\u0179\u00f3d\u0142", "Gda\u0144sk")
  data <- data.frame(town = towns[factor(dozen$A)], dozen[-1])
  file <- withr::local_tempfile()
  utils::write.csv(data, file, row.names = FALSE, fileEncoding = "windows-1250")
  skip_if_not(l10n_info()[["UTF-8"]])
  expect_equal(mca(utils::read.csv(file, fileEncoding = "windows-1250"))$var, mca(data)$var)
  expect_message(fit <- mca(utils::read.csv(file, colClasses = "character")), "fileEncoding")
  expect_equal(fit$eig, mca(data)$eig)
  expect_true("<a3><f3>d<9f>" %in% rownames(fit$var$coord))
})

test_that("decide() reads only the profile, and gives the same plan every time", {
  frame <- read_frame(cbind(name = month.name, dozen_numbers, all = rowSums(dozen_numbers)), FALSE)
  request <- new_plan(frame, "numbers")
  plan <- decide(profile_frame(frame), request)
  expect_identical(plan$role, c("labels", "active", "active", "total"))
  expect_identical(decide(profile_frame(frame), request), plan)
  expect_null(frame$log$notes)
})
