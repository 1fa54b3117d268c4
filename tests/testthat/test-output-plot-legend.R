# What works on a plain ggplot works on ours.

skip_on_cran()

farms <- MCA(dutch_farms, quali.sup = 4, graph = FALSE)
variable <- names(dutch_farms)[4]
groups <- levels(dutch_farms[[4]])
grouped <- plot(farms, habillage = variable, label = "none")
more <- data.frame(x = c(0.5, 1), y = 0.5, kind = c("New", "Newer"))

# The entries among `wanted`, each as often as it is drawn, from top to bottom.
legend_entries <- function(plot, wanted = groups) {
  labels <- expect_no_warning(page_text(plot))$label
  labels[labels %in% wanted]
}

colours_of <- function(plot, set) {
  layers <- Filter(function(layer) inherits(layer$geom, "GeomPoint"), plot$layers)
  sets <- flatten(lapply(layers, function(layer) layer$data$set))
  drawn(plot, columns = "colour")$colour[sets == set]
}

test_that("a user's scale, guide or label renames the one legend", {
  additions <- list(
    ggplot2::scale_colour_discrete(name = "Kind"), ggplot2::scale_colour_brewer("Kind"),
    ggplot2::scale_shape_manual("Kind", values = seq_along(groups)), ggplot2::labs(shape = "Kind"),
    ggplot2::scale_colour_hue(guide = ggplot2::guide_legend("Kind", override.aes = list(size = 4))),
    ggplot2::guides(colour = ggplot2::guide_legend("Kind", override.aes = list(size = 4)))
  )
  wanted <- c("Kind", groups, "Categories")
  for (addition in additions) {
    expect_silent(mine <- grouped + addition)
    expect_equal(sort(legend_entries(mine, c(wanted, variable))), sort(wanted))
  }
})

test_that("a scale's guide, limits and breaks are obeyed", {
  expect_length(legend_entries(grouped + ggplot2::scale_colour_hue(guide = "none")), 0)
  reversed <- grouped + ggplot2::scale_colour_hue(limits = rev(groups))
  expect_equal(legend_entries(reversed), rev(groups))
  expect_equal(legend_entries(grouped + ggplot2::scale_colour_hue(breaks = groups[2])), groups[2])
  one <- grouped +
    ggplot2::scale_colour_manual(values = "red", limits = groups[1], na.value = "tan")
  expect_equal(colours_of(one, "Individuals"), ifelse(dutch_farms[[4]] == groups[1], "red", "tan"))
  expect_equal(colours_of(one, "Categories"), colours_of(grouped, "Categories"))
})

test_that("a user's colours reach a group's mean point, and the sets of a map without groups", {
  colours <- grDevices::rainbow(length(groups))
  mine <- grouped + ggplot2::scale_colour_manual(values = colours)
  expect_equal(colours_of(mine, "Supplementary categories"), colours)
  table <- plot(CA(languages, graph = FALSE)) +
    ggplot2::scale_colour_manual(values = c(Columns = "red", Rows = "blue"))
  expect_equal(unique(colours_of(table, "Columns")), "red")
})

test_that("an added layer has colours and entries of its own, and ours stay as they were", {
  mapping <- ggplot2::aes(x, y, colour = kind)
  layer <- ggplot2::geom_point(mapping, more, inherit.aes = FALSE)
  clusters <- HCPC(farms, 3, graph = FALSE, description = FALSE)
  plots <- list(
    grouped, plot(farms, invisible = c("ind", "quali.sup")), plot(clusters, choice = "tree"),
    plotellipses(farms)
  )
  for (plot in plots) {
    before <- lapply(ggplot2::ggplot_build(plot)$data, `[[`, "colour")
    after <- lapply(ggplot2::ggplot_build(plot + layer)$data, `[[`, "colour")
    expect_equal(after[seq_along(before)], before)
    added <- after[[length(after)]]
    expect_length(setdiff(added, c(NA, "grey50", flatten(before))), 2)
    expect_equal(legend_entries(plot + layer, more$kind), more$kind)
  }
  expect_equal(legend_entries(grouped + layer), groups)
  shaped <- grouped + ggplot2::geom_point(ggplot2::aes(shape = kind), more)
  expect_length(setdiff(utils::tail(drawn(shaped, columns = "shape")$shape, 2), NA), 2)
  tiled <- grouped + ggplot2::geom_tile(ggplot2::aes(fill = x), more)
  expect_length(unique(drawn(tiled, "GeomTile", "fill")$fill), 2)
})

test_that("a layer on the map's own data can take the colours of its points", {
  mine <- grouped + ggplot2::geom_text(ggplot2::aes(label = name, colour = group))
  texts <- drawn(mine, "GeomText", "colour")$colour
  expect_equal(texts[grouped$data$set == "Categories"], colours_of(grouped, "Categories"))
  expect_equal(texts[grouped$data$set == "Individuals"], colours_of(grouped, "Individuals"))
})

test_that("a user's fill scale fills the ellipses", {
  map <- plot(PCA(iris, quali.sup = 5, graph = FALSE), habillage = 5, ellipse = TRUE) +
    ggplot2::scale_fill_manual(values = c("red", "tan", "blue"))
  expect_equal(unique(drawn(map, "GeomPolygon", "fill")$fill), c("red", "tan", "blue"))
})

test_that("a user's gradient colours the points, and building leaves a plot as it was", {
  graded <- plot(farms, habillage = "cos2", invisible = c("ind", "quali.sup"))
  expect_silent(mine <- graded + ggplot2::scale_colour_gradient(low = "red", high = "blue"))
  expect_equal(drawn(mine, columns = "colour")$colour[which.max(graded$data$value)], "#0000FF")
  expect_true("cos2" %in% page_text(mine)$label)
  ggplot2::ggplot_build(grouped)
  expect_false(grouped$scales$has_scale("colour"))
})

test_that("limits from high to low reverse an axis", {
  place <- function(plot, label, axis) {
    text <- page_text(plot)
    text[[axis]][text$label == label]
  }
  fit <- CA(languages, graph = FALSE)
  for (axis in 1:2) {
    ends <- rownames(languages)[order(fit$row$coord[, axis])[c(1, nrow(languages))]]
    limits <- stats::setNames(list(c(2, -2)), c("xlim", "ylim")[axis])
    map <- do.call(plot, c(list(fit, invisible = "col"), limits))
    expect_gt(place(map, ends[1], c("x", "y")[axis]), place(map, ends[2], c("x", "y")[axis]))
  }
  scree <- plot(fit, choix = "scree", xlim = c(4.5, 0.5))
  expect_gt(place(scree, "1", "x"), place(scree, "2", "x"))
  local_page()
  plot(fit, xlim = c(2, -1), graph.type = "classic")
  expect_equal(graphics::par("usr")[1:2], c(2.15, -1.15))
})
