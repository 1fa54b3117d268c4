skip_on_cran()

peer <- readRDS(test_path("fixtures", "spatial.rds"))
pca <- PCA(peer$numbers, graph = FALSE)
spatial <- function(fit, neighbours = peer$touching, ...) {
  spatial_axes(fit, neighbours, ..., permutations = 0)
}

test_that("the axes are those of adespatial's multispati()", {
  fits <- list(
    pca = spatial(pca), ca = spatial(CA(peer$counts, graph = FALSE)),
    weighted = spatial(PCA(peer$numbers, row.w = peer$weights, graph = FALSE)),
    directed = spatial(pca, peer$by_distance), mca = spatial(MCA(peer$classes, graph = FALSE)),
    famd = spatial(FAMD(peer$mixed, graph = FALSE))
  )
  for (name in names(fits)) {
    fit <- fits[[name]]
    expected <- peer[[name]]
    rows <- fit_rows(fit)
    signs <- sign(colSums(rows$coord[, 1:2] * expected$coord))
    turned <- function(x) scale_columns(x[, 1:2], signs)
    same <- function(a, b) expect_equal(a, b, ignore_attr = TRUE, tolerance = 1e-9, label = name)
    same(fit$eig[, 1], expected$eig)
    same(fit$eig[1:2, c(1, 4, 5)], as.matrix(expected$parts))
    same(turned(rows$coord), expected$coord)
    same(turned(rows$lag), expected$lag)
    same(colSums(rows$contrib), rep(100, ncol(rows$coord)))
    same(fit$eig[nrow(fit$eig), 3], 100)
  }
})

test_that("columns lie at their correlations, or at the mean of their rows", {
  fit <- spatial(FAMD(peer$mixed, graph = FALSE))
  standard <- scale_columns(fit$ind$coord, 1 / sqrt(fit$eig[1:5, 4]))
  expect_equal(fit$quanti.var$coord, cor(peer$mixed[3:4], standard))
  means <- rowsum(standard, peer$mixed$nonwhite) / tabulate(peer$mixed$nonwhite)
  expect_equal(fit$quali.var$coord[1:3, ], means, ignore_attr = TRUE)
  table <- spatial(CA(peer$counts, graph = FALSE))
  standard <- scale_columns(table$row$coord, 1 / sqrt(table$eig[, 4]))
  expect_equal(table$col$coord, crossprod(as.matrix(peer$counts), standard) / colSums(peer$counts))
})

test_that("every form of the same neighbours gives the same axes", {
  pairs <- cbind(rep(1:100, lengths(peer$touching)), unlist(peer$touching))
  sparse <- Matrix::sparseMatrix(pairs[, 1], pairs[, 2], x = 1)
  forms <- list(
    pairs, pairs[pairs[, 1] < pairs[, 2], ], rbind(pairs, pairs, c(3, 3)), sparse, sparse != 0,
    Matrix::triu(sparse), Matrix::forceSymmetric(sparse), 3 * as.matrix(sparse),
    data.frame(a = as.character(pairs[, 1]), b = as.character(pairs[, 2]))
  )
  for (form in forms) expect_equal(spatial(pca, form)$eig, spatial(pca)$eig)
  counts <- Matrix::Matrix(as.matrix(peer$counts), sparse = TRUE)
  expect_equal(spatial(CA(counts, graph = FALSE))$eig[, 1], peer$ca$eig, ignore_attr = TRUE)
})

test_that("the order of the rows is irrelevant, and an nb is matched by its names", {
  withr::local_seed(1)
  data <- `rownames<-`(peer$numbers, paste0("county", 1:100))
  named <- structure(peer$touching, region.id = rownames(data))
  shuffled <- spatial(PCA(data[sample(100), ], graph = FALSE), named)
  expect_equal(shuffled$ind$coord[rownames(data), ], spatial(pca)$ind$coord, ignore_attr = TRUE)
})

test_that("neighbours may count supplementary rows, whose links then go", {
  pairs <- grid_pairs(10)
  kept <- setdiff(1:100, c(5, 40))
  inner <- matrix(match(pairs, kept), ncol = 2)
  expected <- spatial(PCA(peer$numbers[kept, ], graph = FALSE), stats::na.omit(inner))
  fit <- spatial(PCA(peer$numbers, ind.sup = c(5, 40), graph = FALSE), pairs)
  expect_equal(fit$ind, expected$ind)
  expect_equal(which(is.na(augment(fit)$.dim1)), c(5, 40))
})

test_that("missing answers and excluded categories are those of the fit", {
  gaps <- replace(peer$classes, cbind(1:12, 1:4), NA)
  adjacency <- t(vapply(peer$touching, function(at) tabulate(at, 100) / length(at), numeric(100)))
  for (fit in list(
    MCA(gaps, Inf, na.method = "Average", graph = FALSE), MCA(gaps, Inf, excl = 2, graph = FALSE)
  )) {
    products <- crossprod(fit$ind$coord, adjacency %*% fit$ind$coord) / 100
    expect_equal(spatial(fit)$eig[1:3, 1], eigen(products + t(products))$values[1:3] / 2,
                 ignore_attr = TRUE)
  }
})

test_that("the test shuffles rows over places, and finds structure only where there is some", {
  withr::local_seed(2)
  fit <- withr::with_seed(3, spatial_axes(pca, peer$touching, permutations = 19))
  order <- withr::with_seed(3, sample.int(100))
  moved <- spatial(PCA(`rownames<-`(peer$numbers[order, ], NULL), graph = FALSE))
  expect_equal(fit$test$permuted[1], sum(moved$eig[, 1]) / 4)
  expect_equal(unname(fit$test$statistic), sum(peer$pca$eig) / 4)
  expect_equal(fit$test$p.value, 0.05)
  noise <- replicate(100, {
    answers <- MCA(data.frame(replicate(3, sample(letters[1:3], 36, TRUE))), graph = FALSE)
    spatial_axes(answers, grid_pairs(6), permutations = 19)$test$p.value
  })
  expect_gt(stats::binom.test(sum(noise <= 0.2), 100, 0.2)$p.value, 0.001)
})

test_that("negative axes find a chessboard", {
  withr::local_seed(1)
  board <- cbind(simulate_field(9), odd = seq_len(81) %% 2)
  fit <- spatial(PCA(board, graph = FALSE), grid_pairs(9), negative = TRUE)
  expect_lt(fit$eig[1, "Moran's I"], -0.95)
  expect_gt(fit$quanti.var$contrib["odd", 1], 95)
})

test_that("the result predicts, describes, clusters, tidies and plots as a fit does", {
  fits <- list(pca, MCA(peer$classes, quali.sup = 4, graph = FALSE), CA(peer$counts, graph = FALSE))
  local_page()
  for (case in Map(list, fits, peer[c("numbers", "classes", "counts")])) {
    fit <- spatial(case[[1]])
    coord <- fit_rows(fit)$coord
    expect_equal(predict(fit, case[[2]])$coord, coord)
    expect_equal(augment(fit)$.dim2, unname(coord[, 2]))
    expect_equal(tidy(fit, "eigenvalues")$moran, unname(fit$eig[, 5]))
    expect_gt(length(HCPC(fit, 3, graph = FALSE)$desc.var), 0)
    expect_length(dimdesc(fit, 1)[[1]], if (inherits(case[[1]], "PCA")) 1 else 2)
    expect_output(summary(fit), "Moran's I")
    expect_equal(drawn(plot(fit, 1, "moran"))$y, unname(fit_rows(fit)$lag[, 1]))
    expect_equal(drawn(plot(fit, choix = "scree"))$x, unname(fit$eig[, 4]))
    expect_true(file.size(report(fit, withr::local_tempfile(fileext = ".html"))) > 1e4)
  }
})

test_that("bad neighbours are named, and islands announced", {
  expect_fails(spatial(pca, peer$touching[1:50]), "neighbours")
  expect_fails(spatial(pca, cbind(1, 101)), "neighbours")
  expect_fails(spatial(pca, cbind(1:3, 1:3)), "neighbours")
  expect_fails(spatial(pca, diag(100) - 1), "neighbours")
  expect_fails(spatial(MCA(burt(peer$classes), graph = FALSE)), "no_rows")
  expect_message(spatial(pca, cbind(1:98, 2:99)), '"100"', class = "correspond_message_islands")
})

test_that("clusters of neighbours are connected, and no allowed move would improve them", {
  withr::local_seed(4)
  pairs <- grid_pairs(12)
  weights <- sample(3, 144, TRUE)
  fit <- PCA(simulate_field(12), row.w = weights, graph = FALSE)
  groups <- HCPC(fit, 5, neighbours = pairs, graph = FALSE)
  tree <- suppressMessages(ward(fit, neighbours = pairs))
  expect_equal(sum(table(stats::cutree(tree, 5), groups$partitions$tree) > 0), 5)
  within <- function(cluster) sum(group_spread(fit_points(fit), cluster, 5)$within)
  expect_equal(groups$call$t$within[5], within(groups$partitions$tree))
  cluster <- as.integer(groups$data.clust$clust)
  expect_equal(count_pieces(cluster, pairs), rep(1, 5))
  expect_lt(within(cluster), within(groups$partitions$tree))
  borders <- rbind(pairs, pairs[, 2:1])
  borders <- borders[cluster[borders[, 1]] != cluster[borders[, 2]], ]
  after <- apply(borders, 1, function(pair) {
    moved <- replace(cluster, pair[1], cluster[pair[2]])
    if (identical(count_pieces(moved, pairs), rep(1L, 5))) within(moved) else Inf
  })
  expect_gte(min(after), within(cluster))
  expect_true(is.finite(min(after)))
  expect_named(groups$desc.var$quanti, as.character(1:5))

  order <- sample(144)
  again <- PCA(fit$call$X[order, ], row.w = weights[order], graph = FALSE)
  again <- HCPC(again, 5, neighbours = matrix(match(pairs, order), ncol = 2), graph = FALSE)
  expect_equal(as.integer(again$data.clust$clust), cluster[order])
})

test_that("identical answers far apart go to different regions, and the cut finds planted ones", {
  stripe <- rep(c("a", "b", "a", "c"), each = 36)
  fit <- hushed(MCA(data.frame(p = stripe, q = toupper(stripe)), graph = FALSE))
  groups <- HCPC(fit, neighbours = grid_pairs(12), graph = FALSE)
  expect_equal(rle(as.integer(groups$data.clust$clust))$lengths, rep(36, 4))
  expect_equal(nrow(groups$centres), 4)
})

test_that("separate parts of the map are never in one cluster", {
  chains <- cbind(1:99, 2:100)[-c(20, 40, 60, 80), ]
  groups <- HCPC(pca, max = 4, neighbours = chains, graph = FALSE)
  expect_equal(count_pieces(groups$data.clust$clust, chains), rep(1, 5))
  expect_fails(HCPC(pca, 3, neighbours = chains), "disconnected")
  expect_fails(HCPC(pca, neighbours = chains, kk = 10), "argument", "kk")
  expect_message(predict(groups, peer$numbers[1, ]), class = "correspond_message_no_neighbours")
})

test_that("a geographic map colours each shape by its own row", {
  skip_if_not_installed("sf")
  skip_if_not_installed("spdep")
  local_page()
  counties <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
  groups <- HCPC(pca, 4, neighbours = spdep::nb2listw(spdep::poly2nb(counties)), graph = FALSE)
  touches <- suppressMessages(sf::st_touches(counties))
  expect_equal(HCPC(pca, 4, neighbours = touches, graph = FALSE)$partitions, groups$partitions)
  map <- plot(groups, geometry = counties)
  shapes <- drawn(map, "GeomSf", c("fill", "geometry"))
  county <- match(sf::st_as_text(shapes$geometry), sf::st_as_text(counties$geometry))
  expect_equal(shapes$fill, map_palette(4)[groups$data.clust$clust][county])
  fit <- PCA(peer$numbers, ind.sup = 7, graph = FALSE)
  map <- plot(fit, 2, geometry = sf::st_geometry(counties))
  expect_equal(map$data$value, append(unname(fit$ind$coord[, 2]), NA, 6))
  named <- PCA(`rownames<-`(peer$numbers, counties$NAME)[100:1, ], graph = FALSE)
  shapes <- sf::st_sf(geometry = counties$geometry, row.names = counties$NAME)
  expect_equal(plot(named, 1, geometry = shapes)$data$value, rev(unname(named$ind$coord[, 1])))
  expect_equal(nrow(plot(spatial(pca), geometry = counties)$data), 200)
  expect_fails(plot(groups, geometry = counties[1:9, ]), "row_mismatch")
  expect_fails(plot(groups, geometry = peer$numbers), "argument")
})

test_that("the shapes of an sf table are left out with a note, and keep their position", {
  skip_if_not_installed("sf")
  counties <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
  counties <- counties[c("BIR74", "NWBIR74", "BIR79")]
  plain <- sf::st_drop_geometry(counties)
  for (method in list(PCA, CA)) {
    for (as.is in c(FALSE, TRUE)) {
      expect_message(fit <- method(counties, graph = FALSE, as.is = as.is), "shapes of a map")
      expect_equal(fit$eig, method(plain, graph = FALSE)$eig)
      expect_equal(as.list(input_notes(fit)[3:4]), list(where = "geometry", position = 4))
    }
    expect_equal(suppressMessages(predict(fit, counties)), predict(fit, plain))
  }
  counties$half <- factor(rep(c("west", "east"), 50))
  fit <- suppressMessages(PCA(counties, quali.sup = 5, graph = FALSE))
  expect_equal(rownames(fit$quali.sup$eta2), "half")
  expect_equal(augment(fit, counties)$.dim1, unname(fit$ind$coord[, 1]))
})

test_that("no method takes the shapes of an sf table for a variable", {
  skip_if_not_installed("sf")
  counties <- sf::read_sf(system.file("shape/nc.shp", package = "sf"))
  numbers <- counties[c("BIR74", "NWBIR74", "BIR79", "NWBIR79")]
  classes <- numbers
  for (j in 1:4) classes[[j]] <- cut(rank(numbers[[j]]), 3, paste0(letters[1:3], j))
  results <- function(numbers, classes) {
    list(
      MCA(classes, graph = FALSE)$eig, as.matrix(burt(classes)), ward(numbers)$height,
      MFA(numbers, c(2, 2), graph = FALSE)$eig, svd.triplet(numbers)$vs,
      svd.triplet(numbers, "BIR79")$vs,
      DISQUAL(BIR74 ~ ., classes, graph = FALSE)$eig, tab.disjonctif(classes)
    )
  }
  for (as.is in c(FALSE, TRUE)) {
    withr::local_options(correspond.as.is = as.is)
    expect_equal(
      quietly(results(numbers, classes)),
      quietly(results(sf::st_drop_geometry(numbers), sf::st_drop_geometry(classes)))
    )
  }
})
