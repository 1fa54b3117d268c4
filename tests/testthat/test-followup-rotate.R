skip_on_cran()

peer <- readRDS(test_path("fixtures", "pcamixdata.rds"))
cars <- peer$cars
factors <- names(Filter(is.factor, cars))

test_that("a PCA is rotated as by stats::varimax()", {
  for (scale.unit in c(TRUE, FALSE)) {
    for (normalize in c(TRUE, FALSE)) {
      fit <- PCA(swiss, scale.unit, ncp = 3, graph = FALSE)
      theirs <- unclass(stats::varimax(fit$var$coord, normalize, eps = 1e-15)$loadings)
      theirs <- theirs[, order(-colSums(theirs^2))]
      theirs <- scale_columns(theirs, sign(colSums(theirs)))
      rotated <- rotate_axes(fit, normalize = normalize)
      expect_equal(rotated$var$coord, theirs, tolerance = 1e-6, ignore_attr = TRUE)
    }
  }
  expect_equal(rotate_axes(fit), rotate_axes(fit, 1:3, TRUE))
})

test_that("an MCA and a FAMD are rotated as by PCAmixdata", {
  famd <- rotate_axes(FAMD(cars, 3, graph = FALSE))
  mca <- rotate_axes(MCA(cars[factors], 3, graph = FALSE))
  # PCAmixdata stops short of the best rotation, at four or five digits, and does not sort its axes.
  criterion <- function(squares) sum(apply(squares, 2, stats::var))
  expect_gte(criterion(famd$var$coord), criterion(peer$FAMD$squares))
  expect_near <- function(ours, theirs, method) {
    theirs <- rbind(theirs)[, order(-peer[[method]]$variances), drop = FALSE]
    expect_equal(abs(rbind(ours)), abs(theirs), tolerance = 1e-4, ignore_attr = TRUE)
  }
  expect_near(famd$eig[1:3, 1], peer$FAMD$variances, "FAMD")
  expect_near(famd$var$coord, peer$FAMD$squares, "FAMD")
  expect_near(famd$ind$coord, peer$FAMD$rows, "FAMD")
  # Its inertia is that of the indicator matrix times the number of variables.
  expect_near(4 * mca$eig[1:3, 1], peer$MCA$variances, "MCA")
  expect_near(mca$var$eta2, peer$MCA$squares, "MCA")
  expect_near(2 * mca$ind$coord, peer$MCA$rows, "MCA")
  expect_near(mca$var$coord, peer$MCA$categories, "MCA")
})

fitters <- list(
  PCA = function(...) PCA(cars[c(1, 3:7)], ncp = 4, ..., graph = FALSE),
  MCA = function(...) MCA(cars[factors], 4, excl = 2, ..., graph = FALSE),
  FAMD = function(...) FAMD(cars[1:9], 4, ..., graph = FALSE)
)
weightings <- list(
  list(ind.sup = 3:4), list(row.w = rep(1:4, 8), weight.type = "frequency"),
  list(row.w = sqrt(1:32), weight.type = "sampling")
)
added <- data.frame(
  size = replace(cut(cars$carb, c(0, 1, 3, 8)), 1:2, NA), wave = replace(sin(1:32), 5:8, NA),
  row.names = rownames(cars)
)

for (name in names(fitters)) {
  test_that(paste("every figure of a rotated", name, "is true of its new axes"), {
    for (weighting in weightings) {
      bare <- do.call(fitters[[name]], weighting)
      fit <- rotate_axes(supplement(bare, added), c(1, 2, 4))
      masses <- row_weights(fit) / sum(row_weights(fit))
      coord <- fit$ind$coord
      variances <- unname(fit$eig[1:4, 1])
      expect_equal(crossprod(coord * sqrt(masses)), diag(variances), ignore_attr = TRUE)
      expect_equal(fit$eig[4, 3], bare$eig[4, 3])
      expect_equal(coord[, 3], bare$ind$coord[, 3])
      expect_equal(fit$ind$contrib, scale_columns(masses * coord^2, 100 / variances))
      expect_equal(rowSums(fit$ind$cos2), rowSums(bare$ind$cos2))
      expect_equal(unname(colSums(contributing_blocks(fit)$var$contrib)), rep(100, 4))
      expect_equal(reconst(fit), reconst(bare))
      placed <- predict(fit, cars[rownames(coord), ])
      expect_equal(placed[c("coord", "cos2")], fit$ind[c("coord", "cos2")], ignore_attr = TRUE)
      fields <- c("quali.sup", "quanti.sup", "tests", "var")
      expect_equal(supplement(rotate_axes(bare, c(1, 2, 4)), added)[fields], fit[fields])

      # An active variable has the figures of its supplementary copy.
      if (name == "PCA") {
        copy <- supplement(fit, data.frame(copy = cars$mpg))$quanti.sup
        expect_equal(copy$cor["copy", ], fit$var$cor["mpg", ])
      } else {
        copy <- supplement(fit, data.frame(copy = paste("is", cars$vs)))$quali.sup
        for (measure in c("coord", "cos2", "v.test")) {
          active <- fit[[category_set(fit)]][[measure]]["vs1", ]
          expect_equal(copy[[measure]]["is vs1", ], active)
        }
        expect_equal(copy$eta2["copy", ], active_ratios(fit)["vs", ])
      }
    }
  })
}

test_that("a fit made from counts rotates as one made from rows", {
  fits <- lapply(list(cars[factors], burt(cars[factors])), function(X) {
    rotate_axes(MCA(X, 3, quali.sup = "gear", graph = FALSE))[c("eig", "var", "quali.sup")]
  })
  expect_equal(fits[[2]], fits[[1]])
})

test_that("a rotated fit says so, and makes no claim about principal axes", {
  fit <- rotate_axes(fitters$MCA(), 1:2)
  expect_match(utils::capture.output(fit)[1], "axes 1 and 2 rotated by varimax")
  expect_no_match(utils::capture.output(summary(fit)), "Benz|Eigenvalues")
  labels <- plot(fit, 2:3)$labels
  expect_match(paste(labels$x, labels$y), "^Rotated dim 2 .* Dim 3")
  expect_true(is.na(choose_axes(fit)$ncp))
  expect_fails(adjusted_inertia(fit), "unsupported")
  expect_fails(class_specific(fit, 1:20), "unsupported")
  expect_fails(bootstrap_axes(fit, 20), "unsupported")
  expect_fails(plot(fit, map = "rowprincipal"), "argument")
})

test_that("what is made from a rotated fit is on its axes", {
  fit <- rotate_axes(fitters$FAMD(), 1:3)
  coord <- unname(fit$ind$coord)
  expect_equal(tidy(fit, "individuals")$coord, c(coord))
  expect_equal(augment(fit, newdata = cars)$.dim2, coord[, 2])
  described <- dimdesc(fit, 2, proba = 1)[[1]]$quanti
  expect_equal(described["qsec", "correlation"], stats::cor(cars$qsec, coord[, 2]))
  clusters <- HCPC(fit, 3, graph = FALSE)
  expect_equal(predict(clusters, cars)[[1]], clusters$data.clust$clust, ignore_attr = TRUE)
  skip_if_not_installed("htmlwidgets")
  skip_if_not_installed("d3r")
  expect_s3_class(explore(fit), "htmlwidget")
  page <- readLines(report(fit, withr::local_tempfile(fileext = ".html"), interactive = FALSE))
  expect_match(page, "rotated by varimax", all = FALSE)
  skip_if_not_installed("RSQLite")
  con <- withr::local_db_connection(DBI::dbConnect(RSQLite::SQLite()))
  DBI::dbWriteTable(con, "cars", cars)
  scores <- DBI::dbGetQuery(con, paste("SELECT", toString(score_sql(fit, con = con)), "FROM cars"))
  expect_equal(unname(as.matrix(scores)), coord)
})

test_that("two variables, which start at the worst angle, are parted", {
  fit <- rotate_axes(PCA(swiss[1:2], graph = FALSE))
  expect_gt(min(apply(fit$var$cos2, 1, max)), 0.95)
  expect_equal(rotate_axes(PCA(swiss[47:1, 1:2], graph = FALSE))$var, fit$var)
})

test_that("rotate_axes() refuses what it cannot rotate", {
  fit <- fitters$PCA()
  for (axes in list(1, 5:6, "1")) expect_fails(rotate_axes(fit, axes), "axes")
  expect_fails(rotate_axes(fit, normalize = NA), "argument")
  others <- list(
    rotate_axes(fit), CA(land_use, graph = FALSE), MCA(dutch_farms, method = "Burt", graph = FALSE)
  )
  for (other in others) expect_fails(rotate_axes(other), "unsupported")
})
