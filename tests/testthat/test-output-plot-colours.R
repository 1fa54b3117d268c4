answers <- simulate_answers(30, 3)
mca <- MCA(answers, graph = FALSE)
pca <- PCA(iris, quali.sup = 5, ind.sup = 1:2, graph = FALSE)
three <- c("red", "blue", "green")

point_colours <- function(...) drawn(plot(...), columns = "colour")$colour

test_that("colours go by category or by variable, in order or by name", {
  of_categories <- function(colours) point_colours(mca, invisible = "ind", col.var = colours)
  expected <- rep(three, each = 3)
  by_category <- stats::setNames(expected, rownames(mca$var$coord))
  for (given in list(three, expected, rev(by_category), c(q3 = "green", q1 = "red", q2 = "blue"))) {
    expect_equal(of_categories(given), expected)
    expect_equal(point_colours(mca, choix = "var", col.var = given), three)
  }
  expect_equal(of_categories(c(q2 = "red")), rep(c("#0072B2", "red", "#0072B2"), each = 3))
  expect_equal(of_categories(c(mine = "red")), rep("red", 9))
  expect_fails(of_categories(c("red", "blue")), "argument", "2 colours for 9 categories")
  expect_fails(of_categories(c(q1 = "red", q22 = "blue")), "argument", "q22")
})

test_that("a palette goes by name, and gives no two groups one colour", {
  of_groups <- function(...) {
    point_colours(pca, habillage = 5, invisible = c("ind.sup", "quali"), label = "none", ...)
  }
  codes <- as.integer(iris$Species)[-(1:2)]
  named <- rev(stats::setNames(three, levels(iris$Species)))
  expect_equal(of_groups(palette = named), three[codes])
  expect_equal(of_groups(col.hab = named), three[codes])
  expect_length(unique(of_groups(palette = three[1:2])), 3)
  expect_equal(unique(of_groups(palette = "black")), "black")
})

test_that("a named habillage goes by the rows' names", {
  withr::local_seed(1)
  kind <- stats::setNames(iris$Species, rownames(iris))
  expected <- plot(pca, habillage = unname(kind))$data
  expect_equal(plot(pca, habillage = sample(kind))$data, expected)
  expect_equal(plot(pca, habillage = stats::setNames(kind, iris$Species))$data, expected)
  expect_fails(plot(pca, habillage = kind[-10]), "argument", "10")
  regions <- CA(land_use, graph = FALSE)
  side <- ifelse(regions$row$coord[, 1] > 0, "right", "left")
  expect_equal(plot(regions, habillage = rev(side), invisible = "col")$data$group, unname(side))
})

test_that("a selection by name may pick a supplementary category", {
  expect_setequal(named_points(plot(pca, select = c("setosa", "7"))), c("setosa", "7"))
})
