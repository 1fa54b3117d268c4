skip_on_cran()

data <- constrain_peers()$data
mites <- CA(data$mite, graph = FALSE)
moss <- constrain(mites, ~ WatrCont + SubsDens + Topo, data$mite.env)

points_of <- function(map, set) unname(as.matrix(map$data[map$data$set == set, c("x", "y")]))

test_that("the map has rows, columns, centroids, and arrows along each number's regression", {
  map <- plot(moss)
  expect_equal(points_of(map, "Rows"), unname(moss$row$coord[, 1:2]))
  expect_equal(points_of(map, "Columns"), unname(moss$col$coord[, 1:2]))
  explanatory <- points_of(map, "Explanatory variables")
  expect_equal(explanatory[1:2, ], unname(moss$quali.expl$coord[, 1:2]))
  fitted <- moss$fitted$coord[, 1:2]
  models <- lapply(data$mite.env[c("WatrCont", "SubsDens")], function(x) {
    stats::lm(x ~ fitted, weights = rowSums(data$mite))
  })
  tips <- t(vapply(unname(models), function(model) {
    slopes <- unname(stats::coef(model)[-1])
    slopes * sqrt(summary(model)$r.squared / sum(slopes^2))
  }, numeric(2)))
  expect_equal(explanatory[3:4, ] / explanatory[3, 1], tips / tips[1, 1])
  expect_gt(explanatory[3, 1] * tips[1, 1], 0)
  expect_equal(points_of(plot(moss, scores = "fitted"), "Rows"), unname(fitted))
  expect_setequal(plot(moss, invisible = c("row", "quali.expl", "quanti.expl"))$data$set, "Columns")
})

test_that("every kind of constrained fit can be drawn", {
  people <- explained_people()
  table <- burt(people[c(1:3, 7:8)])
  mixed <- constrain(FAMD(people[1:5], graph = FALSE), ~ age + sex + town, people)
  maps <- list(
    plot(mixed, habillage = "sex", ellipse = TRUE), plot(mixed, choix = "quanti"),
    plot(constrain(mites, ~WatrCont, data$mite.env)),
    plot(constrain(mites, ~1, data$mite.env, given = ~Topo), habillage = "Topo"),
    plot(constrain(MCA(table, quali.sup = 4:5, graph = FALSE), ~ town + sex, table))
  )
  shown <- c("female", "age", "WatrCont", "Hummock", "town = north")
  for (i in seq_along(maps)) expect_match(paste(page_text(maps[[i]]), collapse = " "), shown[i])
})

test_that("choose_axes() and the report test the explained part, and leave R's seed alone", {
  withr::local_seed(1)
  noise <- constrain(mites, ~., data.frame(a = stats::rnorm(70), b = stats::rnorm(70)))
  seed <- .Random.seed
  opening <- function(fit) sentences_of(opening_findings(fit, axis_choice(fit), 1:2)[[1]])
  expect_identical(choose_axes(moss)$ncp, 2L)
  expect_identical(choose_axes(noise)$ncp, 0L)
  expect_match(opening(moss), "That is more than chance", all = FALSE)
  expect_match(opening(noise), "Chance could explain as much", all = FALSE)
  expect_identical(choose_axes(constrain(mites, ~1, data$mite.env, ~Topo))$ncp, NA_integer_)
  expect_identical(.Random.seed, seed)
})

test_that("a report says which variable an axis follows, and which way", {
  follows <- function(fit) finding_sentences(driver_finding(fit, 1))
  rises <- moss$quanti.expl$coord["WatrCont", 1] > 0
  expect_match(follows(moss), paste0("WatrCont.*", if (rises) "rises" else "falls"))
  expect_match(follows(flip_axes(moss, 1)), if (rises) "falls" else "rises")
  between <- constrain(mites, ~Shrub, data$mite.env)
  if (between$quali.expl$coord["Shrub.None", 1] > 0) between <- flip_axes(between, 1)
  expect_match(follows(between), "Shrub.*from .None. to .Many.")
})

test_that("the tidiers list the explanatory points and the parts of the inertia", {
  points <- tidy(moss)
  points <- points[points$role == "explanatory" & points$axis == 1, ]
  expect_identical(points$variable, c("Topo", "Topo", "WatrCont", "SubsDens"))
  expect_identical(points$category, c("Blanket", "Hummock", NA, NA))
  expect_equal(tidy(moss, "fitted")$coord, c(moss$fitted$coord))
  expect_equal(sum(tidy(moss, "inertia")$inertia[-1]), sum(mites$eig[, 1]))
  expect_equal(glance(moss)$r.squared, sum(moss$eig[, 1]) / sum(mites$eig[, 1]))
})
