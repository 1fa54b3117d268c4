skip_on_cran()

agreement <- paste(c("Pas du tout", "Pas vraiment", "Assez", "Vraiment"), "d'accord")
questions <- c(
  parliament = "How much do you trust the members of the national parliament?",
  police = "How much do you trust the police in your own neighbourhood?",
  economy = "The economy of this country is going in the right direction"
)
battery <- withr::with_seed(1, {
  trait <- stats::rnorm(400)
  as.data.frame(lapply(questions, function(question) {
    structure(cut(trait + stats::rnorm(400), c(-9, -1, 0, 1, 9), agreement), label = question)
  }))
})
fit <- MCA(battery, graph = FALSE)
dark <- ggplot2::theme_minimal() + ggplot2::theme(plot.background = ggplot2::element_rect("black"))

test_that("shortening keeps the start and whole words, and never makes two labels equal", {
  expect_equal(short_label("Pas du tout d'accord", 16), "Pas du tout...")
  expect_equal(
    short_label(unname(questions), 32),
    c("How... members of the...", "How... police in your own...", "The economy of this country...")
  )
  expect_equal(short_label(c("a\nb", NA, strrep("x", 12)), 9), c("a b", "NA", strrep("x", 12)))
  withr::local_seed(1)
  vocabulary <- c("not", "at", "all", "very", "much", "agree", "trust", "so")
  labels <- unique(replicate(300, paste(sample(vocabulary, sample(9, 1), TRUE), collapse = " ")))
  for (most in c(6, 14, 25)) {
    short <- short_label(labels, most)
    expect_false(anyDuplicated(short) > 0)
    expect_true(all(flatten(strsplit(short, "[. ]+")) %in% vocabulary))
    expect_equal(sub("[. ].*", "", short), sub(" .*", "", labels))
    wrapped <- wrap_label(labels, most)
    expect_equal(gsub("\n", " ", wrapped), labels)
    expect_lte(max(widest_line(wrapped)), most)
  }
})

test_that("a shared scale is coloured by question and labelled by answer", {
  map <- plot(fit, invisible = "ind")
  expect_equal(map$data$label, rep(agreement, 3))
  expect_equal(map$data$group, rep(names(questions), each = 4))
  expect_true(all(questions %in% page_text(map)$label))
  expect_true(all(names(questions) %in% page_text(plot(fit, var.labels = FALSE))$label))
  expect_equal(plot(fit, "var", axes = 1:2)$data$name, names(questions))
  uncoloured <- page_text(plot(fit, invisible = "ind", habillage = "cos2"), 14, 12)$label
  expect_true(paste0(questions[["police"]], ": ", agreement[1]) %in% uncoloured)
  ticks <- data.frame(a = c("yes", "no", "no", "yes"), b = c("yes", "no", "yes", "yes"))
  expect_true("a_yes" %in% plot(MCA(ticks, graph = FALSE))$data$label)
})

test_that("bars keep every answer whole, under its question, at any size", {
  plots <- list(
    plot(fit, choix = "contrib"), plot(catdes(battery, 1), barplot = TRUE), plot(dimdesc(fit)),
    plot(DISQUAL(parliament == agreement[1] ~ ., battery))
  )
  for (plot in plots) {
    small <- page_text(plot, 5, 4)
    expect_true(agreement[1] %in% small$label)
    expect_false(any(grepl("accord", small$label) & grepl("...", small$label, fixed = TRUE)))
    large <- page_text(plot, 12, 8)$label
    expect_false(any(grepl("...", large, fixed = TRUE)))
    expect_true(questions[["police"]] %in% large)
  }
  expect_match(page_text(plots[[1]], 4, 3)$label, "...", fixed = TRUE, all = FALSE)
  whole <- page_text(plot(fit, choix = "contrib", shorten = FALSE), 4, 3)$label
  expect_true(all(questions %in% whole))
})

test_that("small trees, heat maps and scorecards show every name, and none over another", {
  tree <- page_text(plot(HCPC(PCA(USArrests, graph = FALSE), graph = FALSE), choice = "tree"), 5, 4)
  leaves <- tree[tree$label %in% rownames(USArrests), ]
  expect_equal(nrow(leaves), 50)
  expect_false(any(leaves$thinned))
  expect_lte(leaves$size[1], min(diff(sort(leaves$x))))
  heat <- page_text(plot(burt(expenditure)), 4, 3)
  names <- heat[grepl("^food", heat$label), ]
  expect_equal(nrow(names), 6)
  expect_false(any(names$thinned))
  card <- page_text(plot(DISQUAL(q1 == "q1a" ~ ., simulate_answers(300, 5, 5))), 5, 3)
  rows <- card[card$name == "rows", ]
  expect_equal(nrow(rows), 24)
  expect_lte(max(rows$size), min(diff(sort(rows$y))))
})

test_that("labels go to categories before rows, and by test value among supplementary ones", {
  X <- simulate_answers(55, 8)
  expect_equal(named_points(plot(MCA(X, graph = FALSE))), rownames(MCA(X, graph = FALSE)$var$coord))
  many <- withr::with_seed(1, cbind(simulate_answers(500, 4), matrix(sample(30, 2500, TRUE), 500)))
  many$strong <- many$q1 == "a"
  wide <- suppressMessages(MCA(many, quali.sup = 5:10, graph = FALSE))
  tests <- apply(abs(wide$quali.sup$v.test[, 1:2]), 1, max)
  map <- plot(wide, invisible = c("ind", "var"), max.labels = 5)
  expect_setequal(named_points(map), names(sort(-tests))[1:5])
  note <- page_text(map + ggplot2::labs(caption = "Mine"))$label
  expect_true(paste("No room for", length(tests) - 5, "labels") %in% note)
  layers <- Filter(function(layer) class(layer$geom)[1] == "GeomPoint", plot(wide)$layers)
  expect_equal(unique(layers[[1]]$data$set), "Individuals")
  expect_false("Individuals" %in% flatten(lapply(layers[-1], function(layer) layer$data$set)))
})

test_that("a legend that a theme moves to the side stands in one column", {
  map <- plot(MCA(dutch_farms, quali.sup = 4, graph = FALSE))
  share <- function(plot) {
    local_page()
    table <- ggplot2::ggplotGrob(plot)
    boxes <- table$layout[grep("^guide-box(-right)?$", table$layout$name), ]
    grid::convertWidth(table$widths[boxes$l], "in", TRUE) / 7
  }
  expect_lt(share(map + ggplot2::theme_bw()), 0.25)
  expect_gt(share(map + ggplot2::theme_bw()), 0.1)
})

test_that("labels follow a theme's background, size and font", {
  map <- plot(CA(languages, graph = FALSE))
  label <- function(plot) {
    text <- page_text(plot)
    text[text$label == rownames(languages)[1], ]
  }
  expect_lt(lightness(label(map)$colour), 0.45)
  expect_gt(lightness(label(map + dark)$colour), 0.65)
  expect_gt(label(map + ggplot2::theme_bw(18))$size, 1.3 * label(map)$size)
  expect_gt(min(lightness(drawn(plot(fit) + dark, columns = "colour")$colour)), 0.27)
  local_page()
  built <- ggplot2::ggplot_build(map + ggplot2::theme_bw(base_family = "serif"))$data
  expect_equal(unique(built[[length(built)]]$family), "serif")
})

test_that("a user's colour scale serves points, ellipses and one legend", {
  map <- plot(PCA(iris, quali.sup = 5, graph = FALSE), habillage = 5, ellipse = TRUE)
  colours <- c("#FF0000", "#00FF00", "#0000FF")
  scale <- ggplot2::scale_colour_manual("Iris", values = colours, labels = LETTERS[1:3])
  expect_silent(mine <- map + scale)
  expect_true(all(colours %in% drawn(mine, columns = "colour")$colour))
  expect_equal(unique(drawn(mine, "GeomPolygon", "fill")$fill), colours)
  text <- page_text(mine)$label
  expect_equal(sum(text %in% c("Iris", "A", "Species")), 2)
  expect_true("Kind" %in% page_text(map + ggplot2::labs(colour = "Kind"))$label)
  skip_if_not_installed("patchwork")
  both <- patchwork::wrap_plots(map, map + ggplot2::labs(title = "Again"), guides = "collect")
  expect_equal(sum(page_text(both, 10, 5)$label == "Species"), 1)
  narrow <- page_text(both, 6, 4)
  sizes <- narrow$size[match(c(map$labels$title, "Again"), narrow$label)]
  expect_lt(sizes[1], 0.8 * sizes[2])
})

test_that("the description of clusters keeps the questions' labels", {
  bars <- plot(HCPC(fit, 2, graph = FALSE)$desc.var, barplot = TRUE)
  expect_setequal(bars$data$question, questions)
})

test_that("the map of clusters outlines them, and leaves row numbers out", {
  groups <- HCPC(PCA(iris[1:4], graph = FALSE), 3, graph = FALSE)
  map <- plot(groups)
  expect_equal(Filter(nzchar, map$data$label), paste("Cluster", 1:3))
  outlines <- drawn(map, "GeomPolygon", c("x", "y", "group"))
  coord <- groups$call$t$res$ind$coord[, 1:2]
  for (k in 1:3) {
    corners <- as.matrix(outlines[outlines$group == k, 1:2])
    within <- apply(coord[groups$data.clust$clust == k, ], 1, function(point) {
      !1 %in% grDevices::chull(rbind(point, corners)) || any(colSums(t(corners) == point) == 2)
    })
    expect_equal(mean(within), 0.91, tolerance = 0.03)
  }
  expect_null(drawn(plot(groups, ellipse = "none"), "GeomPolygon"))
})

test_that("an MCA selects by variable, and scales its map as a CA does", {
  map <- plot(fit, selectMod = "police", invisible = "ind")
  expect_equal(named_points(map), paste0("police_", agreement))
  at <- function(map, names) map$data$x[match(names, map$data$name)]
  answers <- paste(names(questions), vapply(battery[1, ], as.character, ""), sep = "_")
  for (method in c("Indicator", "Burt")) {
    map <- plot(MCA(battery, method = method, graph = FALSE), map = "rowprincipal")
    expect_equal(at(map, "1"), mean(at(map, answers)))
  }
  map <- plot(fit, map = "colprincipal")
  expect_equal(at(map, answers[2]), mean(at(map, which(battery$police == battery$police[1]))))
  map <- plot(fit, map = "rowgreen", invisible = "ind")
  expect_equal(100 * map$data$x^2, unname(fit$var$contrib[, 1]))
})

test_that("a summary lists what makes each axis, within 80 columns", {
  withr::local_options(width = 80)
  long <- battery
  for (j in 1:3) levels(long[[j]]) <- paste(questions[j], agreement, strrep("x", 50 * (j == 1)))
  large <- MCA(long, graph = FALSE)
  lines <- utils::capture.output(tables <- summary(large, nbelements = 4, ncp = 2))
  expect_lte(max(nchar(lines, "width")), 80)
  shown <- rownames(tables[["Categories (the main 4 of 12)"]])
  for (axis in 1:2) expect_true(names(which.max(large$var$contrib[, axis])) %in% shown)
  expect_match(lines, "police: How much do you trust", all = FALSE)
})

test_that("every summary and description fits 80 columns, and loses no word", {
  withr::local_options(width = 80)
  long <- stats::setNames(battery, questions)
  levels(long[[2]]) <- paste(agreement, "avec cette affirmation sur la police de mon quartier")
  income <- "Net income of the household from all sources during the last twelve months in euros"
  long[[income]] <- as.integer(long[[2]]) + sin(1:400)
  axes <- FAMD(long, graph = FALSE)
  rule <- DISQUAL(stats::reformulate(".", as.name(questions[[3]])), long, stepwise = 0.5)
  summarised <- list(
    HCPC(axes, 3, graph = FALSE), PRINCALS(long, graph = FALSE), rule,
    MORALS(stats::reformulate(".", as.name(income)), long)
  )
  printed <- list(catdes(long, 2), condes(long, 4), dimdesc(axes), scorecard(rule))
  outputs <- c(
    lapply(summarised, function(x) utils::capture.output(summary(x))),
    lapply(printed, function(x) utils::capture.output(print(x)))
  )
  for (lines in outputs) {
    expect_lte(max(nchar(lines, "width")), 80)
    for (word in c("Pas", "affirmation", "quartier")) expect_match(lines, word, all = FALSE)
  }
})

test_that("named rows use the room that there is, and numbered ones do not", {
  X <- withr::with_seed(1, matrix(stats::runif(240), 80))
  expect_equal(nrow(label_boxes(plot(PCA(X, graph = FALSE)))), 15)
  rownames(X) <- paste0("r", 1:80)
  boxes <- label_boxes(plot(PCA(X, graph = FALSE)))
  expect_gt(nrow(boxes), 70)
  expect_legible(boxes)
})

test_that("one very full cell does not leave the rest of a density pale", {
  X <- withr::with_seed(1, rbind(matrix(stats::rnorm(3e4), 1e4), matrix(0, 5000, 3)))
  map <- plot(PCA(X, graph = FALSE))
  counts <- Find(function(layer) inherits(layer$geom, "GeomRaster"), map$layers)$data$count
  expect_gt(mean(drawn(map, "GeomRaster", "alpha")$alpha[counts > 0] > 0.7), 0.1)
})

test_that("the blanks of tick boxes are not called missing", {
  answers <- simulate_answers(60, 4)
  ticks <- function(marks) {
    boxes <- Map(function(x, mark) ifelse(x == levels(x)[1], mark, ""), answers[1:3], marks)
    data.frame(stats::setNames(boxes, c("tea", "milk", "cola")), age = replace(answers$q4, 1:9, NA))
  }
  expected <- list(Tea = "Tea: not ticked", x = "tea: not ticked")
  for (marks in list(c("Tea", "Milk", "Cola"), rep("x", 3))) {
    fit <- suppressMessages(MCA(ticks(marks), graph = FALSE))
    labels <- page_text(plot(fit, invisible = "ind"))$label
    expect_true(all(c(expected[[marks[1]]], "age.NA") %in% labels))
    bars <- page_text(plot(fit, choix = "contrib", axes = 1, max.labels = 20))$label
    expect_equal(c(sum(grepl("not ticked", bars)), sum(grepl("missing", bars))), c(3, 1))
  }
})

test_that("a strong supplementary category is labelled before weak ones", {
  skip_if_not_installed("FactoMineR")
  utils::data("hobbies", package = "FactoMineR", envir = environment())
  map <- plot(MCA(hobbies, quali.sup = 19:22, quanti.sup = 23, graph = FALSE))
  boxes <- label_boxes(map)
  expect_legible(boxes)
  strong <- c("Manual labourer", "Unskilled worker", "Sport_0", "Reading_1", "Computer_0")
  expect_equal(setdiff(strong, boxes$label), character())
})

test_that("plots follow a decimal comma", {
  withr::local_options(OutDec = ",")
  fit <- PCA(USArrests, graph = FALSE)
  map <- plot(fit, select = paste("cos2", 0.9))
  expect_equal(map$data$selected, unname(rowSums(fit$ind$cos2[, 1:2]) > 0.9))
  circle <- plot(fit, choix = "var", habillage = "cos2")
  for (plot in list(map, plot(fit, choix = "contrib"), circle)) {
    text <- expect_no_warning(page_text(plot))$label
    expect_match(text, "62,01%", all = FALSE)
    expect_no_match(text, "[0-9][.][0-9]")
  }
})
