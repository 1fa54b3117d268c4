counts <- data.frame(web = c(9, 2, 1, 4), shop = c(3, 8, 2, 4), phone = c(1, 3, 7, 5))
places <- c("Alder", "Birch", "Cedar", "Daisy")

test_that("names label the rows rather than the codes before them", {
  expected <- CA(`rownames<-`(counts, places), graph = FALSE)$row$coord
  codes <- list(code = c("01", "02", "2A", "2B"), region = c("AL", "BI", "CE", "DA"), id = 1:4)
  for (header in names(codes)) {
    table <- data.frame(codes[header], name = places, counts)
    fit <- suppressMessages(CA(table, graph = FALSE))
    expect_equal(fit$row$coord, expected)
    expect_equal(suppressMessages(predict(fit, table[4:1, ]))$coord, expected[4:1, ])
  }
  states <- data.frame(iso2 = state.abb, state = state.name, USArrests, row.names = NULL)
  expect_equal(rownames(suppressMessages(PCA(states, graph = FALSE))$ind$coord), state.name)
})

test_that("codes stay where the next column is no list of names, or may name people", {
  labels <- function(method, ...) {
    rownames(fit_rows(suppressMessages(method(..., graph = FALSE)))$coord)
  }
  codes <- paste0("A", 1:4)
  expect_equal(labels(CA, data.frame(codes, other = paste0("B", 1:4), counts)), codes)
  expect_equal(labels(CA, data.frame(codes, places, counts), quali.sup = "places"), codes)
  expect_equal(labels(CA, data.frame(places, codes, counts)), places)
  expect_equal(labels(PCA, data.frame(subject = codes, name = places, counts)), codes)
})
