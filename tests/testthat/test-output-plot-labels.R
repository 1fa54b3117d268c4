skip_on_cran()

test_that("the tea survey's labels neither overlap nor leave the panel, at any size", {
  skip_if_not_installed("FactoMineR")
  fit <- MCA(factominer_data()$tea, quanti.sup = 19, quali.sup = 20:36, graph = FALSE)
  map <- plot(fit, invisible = "ind")
  leading <- names(sort(-drop(fit$var$contrib[, 1:2] %*% fit$eig[1:2, 1])))[1:10]
  page <- label_boxes(map, 7, 7)
  expect_legible(page)
  expect_true(all(leading %in% page$label))
  expect_gt(nrow(page), 35)
  expect_legible(label_boxes(map, 3.5, 3))
  expect_match(page_text(map, 3.5, 3)$label, "^No room for [0-9]+ labels", all = FALSE)
})

test_that("a small map names every point, the same way each time and without random numbers", {
  map <- plot(CA(land_use, graph = FALSE))
  withr::local_seed(1)
  seed <- .Random.seed
  boxes <- label_boxes(map)
  expect_identical(.Random.seed, seed)
  expect_legible(boxes)
  expect_setequal(boxes$label, unlist(dimnames(land_use)))
  expect_identical(label_boxes(map), boxes)
  expect_null(map$labels$caption)

  cramped <- label_boxes(map, 2.4, 2.4)
  expect_legible(cramped)
  expect_equal(attr(cramped, "note"), sprintf("No room for %d labels", 31 - nrow(cramped)))
})

test_that("labels take the theme's font", {
  map <- plot(CA(languages, graph = FALSE), theme = ggplot2::theme_bw(base_family = "serif"))
  built <- ggplot2::ggplot_build(map)$data
  expect_equal(unique(built[[length(built)]]$family), "serif")
})

test_that("the test for overlaps sees one", {
  boxes <- data.frame(left = c(0, 1, 5), right = c(2, 3, 6), bottom = 0, top = 1)
  expect_equal(count_overlaps(boxes), 1)
})

test_that("labels stay apart in random crowds with coincident points", {
  withr::local_seed(2)
  for (count in c(1, 12, 150)) {
    at <- matrix(round(stats::rnorm(2 * count, 20, 3)), count)
    sizes <- cbind(stats::runif(count, 2, 9), 1)
    places <- core_place_labels(cbind(sizes, 20), cbind(at, 0.2, Inf), c(0, 0, 40, 30), runtime())
    boxes <- stats::na.omit(data.frame(
      left = places[, 1] - sizes[, 1] / 2, right = places[, 1] + sizes[, 1] / 2,
      bottom = places[, 2] - 0.4999, top = places[, 2] + 0.4999
    ))
    expect_gte(nrow(boxes), min(count, 12))
    expect_legible(structure(boxes, panel = c(40, 30)))
  }
})

test_that("odd labels stay text, and long ones stay distinct", {
  long <- paste("Agrees with the statement that", c("black", "green"), "tea is the best of drinks")
  names <- c("<b>{x}</b>", "$x$ `a|b` %s", long)
  fit <- CA(`dimnames<-`(tiny_table, list(names, c("caf\u00e9", "b", "c"))), graph = FALSE)
  boxes <- label_boxes(plot(fit))
  expect_legible(boxes)
  expect_true(all(c(names[1:2], "caf\u00e9") %in% boxes$label))
  expect_equal(sum(grepl("black|green", boxes$label)), 2)
  expect_equal(short_label(long, 16), c("Agrees... black...", "Agrees... green..."))
  expect_equal(short_label(c("a\nb", NA, strrep("x", 12)), 9), c("a b", "NA", strrep("x", 12)))
  expect_equal(short_label(character()), character())
})
