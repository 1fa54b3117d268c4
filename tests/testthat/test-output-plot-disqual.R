skip_on_cran()

data <- simulate_groups()
fit <- DISQUAL(y ~ ., data, folds = 4)
several <- DISQUAL(y ~ ., simulate_groups(groups = 4), folds = 4)

test_that("the scorecard draws each category's points beside its label", {
  for (x in list(fit, scorecard(fit))) {
    plot <- ggplot2::autoplot(x)
    points <- tidy(x)
    bars <- drawn(plot, "GeomTile", c("xmin", "xmax", "y", "PANEL"))
    names <- drawn(plot, "GeomText", c("y", "label", "PANEL"))
    labels <- names$label[match(paste(bars$PANEL, bars$y), paste(names$PANEL, names$y))]
    expect_equal(bars$xmin + bars$xmax, points$points[match(labels, points$category)])
    expect_identical(nrow(bars), nrow(points))
  }
  short <- plot(fit, max.labels = 9)
  expect_setequal(short$data$variable, c("q1", "q3"))
  expect_match(short$labels$caption, "8 of 20")
  expect_equal(sort(plot(several, axes = 3)$data$points), sort(several$points$LD3))
})

test_that("ROC curves enclose the AUC and pass through the threshold's rates", {
  plot <- plot(fit, "roc", newdata = data[1:150, ])
  areas <- vapply(split(plot$data, plot$data$sample), function(x) {
    area_under(list(alarms = x$x, hits = x$y))
  }, 1)
  expect_near(areas, summary(fit, data[1:150, ])$performance$AUC, 1e-12)
  dot <- ggplot2::layer_data(plot, 3)[1, c("x", "y")]
  expect_near(unlist(dot), tapply(predict(fit) == "g2", data$y, mean), 1e-12)
})

test_that("score distributions split at the threshold as the classes do", {
  bars <- plot(fit, "scores")$data
  above <- bars$from >= fit$threshold
  expect_near(tapply(bars$percent, bars$group, sum), c(100, 100), 1e-9)
  expect_near(
    tapply(bars$percent * above, bars$group, sum), 100 * tapply(predict(fit) == "g2", data$y, mean),
    1e-9
  )
})

test_that("every plot draws, or says what it lacks", {
  withr::local_pdf(NULL)
  for (choix in c("scorecard", "roc", "scores", "power", "cv", "map")) {
    for (x in list(fit, several)) expect_silent(print(plot(x, choix)))
  }
  map <- plot(several, "map", axes = c(3, 1))
  expect_match(map$labels$x, "^LD3")
  expect_equal(sort(utils::tail(map$data$x, 4)), sort(unname(several$centres[, 3])))
  expect_fails(plot(DISQUAL(y ~ ., data, folds = FALSE), "cv"), "nothing_to_plot")
  expect_fails(plot(DISQUAL(y ~ ., burt(data)), "roc"), "no_rows")
  expect_fails(plot(fit, axes = 2), "argument")
})
