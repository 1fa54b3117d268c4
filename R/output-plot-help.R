#' How the plots work
#'
#' `plot()` and [ggplot2::autoplot()] turn a result into a ggplot. This page describes what the maps
#' have in common; each method's page lists its own plots.
#'
#' @section Labels:
#' Labels are placed when the plot is drawn, for the size at which it is drawn. None overlaps
#' another or leaves the panel, and one that is not next to its point is joined to it by a line.
#' Placement uses no random numbers, so the same plot at the same size is always the same.
#'
#' When there is not room for all, the points that matter most come first: active points by their
#' contribution to the plane, supplementary categories among them by their test values, other
#' supplementary points by their cos2, and rows last. A note in the corner of the panel says how
#' many labels are left out. To see more, draw the plot larger, lower `cex`, or zoom with `xlim` and
#' `ylim`.
#'
#' By default a set of more than 100 points asks for 60
#' labels. More than 60 individuals ask for none beside many categories, and for 15 if they are only
#' numbered or are over 5,000. `max.labels` changes that. Row numbers are written only if `select`
#' asks for them, once there are more than 20 beside named points or more than 5,000 in all.
#'
#' Long labels are wrapped. One that still has no room loses whole words: it keeps its start, and
#' the words that tell it from the others. Every plot takes `shorten = FALSE` to prevent that. Names
#' along an axis shrink rather than overprint or go missing.
#'
#' Variables go by their SPSS or Stata labels, unless `var.labels = FALSE`. In bar charts, answers
#' that several questions share stand under their question. A question with one answer and blanks is
#' a tick box, and its blanks are labelled "not ticked".
#'
#' @section Selections:
#' Selected points are labelled, and the others fade. A name or a number that is not on the map gets
#' a warning, and the map is drawn even if nothing is left selected. A selection is one of:
#'
#' | Selection | Picks |
#' |---|---|
#' | `c(1, 5)`, `c("a", "b")`, a logical vector | those points; numbers count active points first |
#' | `"contrib 10"` | the 10 active points that contribute most to the plane |
#' | `"cos2 10"` | the 10 points of each set that the plane shows best |
#' | `"cos2 0.8"` | the points whose cos2 on the plane is above 0.8 |
#' | `"coord 10"` | the 10 points of each set that are farthest along either axis |
#' | `"dist 10"` | the 10 points farthest from the centre (PCA and FAMD) |
#' | `"inertia 10"` | the 10 points with most inertia (CA) |
#' | `"v.test 2"` | the categories whose test value exceeds 2 in size on either axis |
#'
#' The contribution to a plane is \eqn{\sum_s \lambda_s \mathrm{ctr}_s / \sum_s \lambda_s}, and the
#' cos2 on a plane is the sum of the two axes' cos2.
#'
#' @section Colours:
#' Groups differ in symbol as well as in colour. Of two variables in `habillage`, only the first is
#' used. With at most 11 categorical variables, each has its own colour if most of them share a
#' scale of three or more answers, or if three or more paths are drawn. A shared answer is then
#' labelled without its question.
#'
#' Colours, palettes and a vector in `habillage` are matched by name if they have names. Colours for
#' categories can also be given by variable. Any other number of colours is refused.
#'
#' @section Ellipses:
#' A group with weighted mean \eqn{m}, covariance \eqn{S} and total weight \eqn{n} has the
#' concentration ellipse \eqn{(z - m)' S^{-1} (z - m) = q}, where \eqn{q} is the `ellipse.level`
#' quantile of a chi-square with 2 degrees of freedom. The confidence ellipse of its mean has
#' \eqn{S / (n - 1)} in place of \eqn{S}, and the quantile of Hotelling's \eqn{T^2}, which allows
#' for a small group; a group of one or two has none. Both hold the axes fixed. Weights count by
#' their type; see [correspond-weights].
#'
#' @section Large and small results:
#' A set of more than 5,000 points is drawn as a smooth density, in the colour of the group that
#' prevails at each place, with the labelled or selected points on top. With one axis, the points
#' are drawn against their rank. A map can colour 1,000 groups, and ring 200 points of a [CA()].
#'
#' @section Changing a plot:
#' A plot is drawn when it is printed, so inside a loop or a function call `print()` on it.
#' Add layers, scales, labels and themes as to any ggplot. Labels follow the theme's font, its
#' size and its background, and a colour scale serves the groups in the legend, their ellipses and
#' their labels. A map's data has one row for each point
#' drawn, with its `x`, `y`, `name`, `set`, `group`, `label` and whether it is `selected`.
#'
#' @section Base graphics:
#' With `graph.type = "classic"` the plot is drawn at once, as the next figure of `par(mfrow)`, and
#' [lines()], [text()] and [legend()] then work in its coordinates. The ggplot is returned
#' invisibly.
#'
#' Every plot takes `main`, `sub`, `xlab` and `ylab`; `cex` for labels and symbols; `cex.main`,
#' `col.main` and `font.main`, and the same for `sub`, `lab` and `axis`; `family`, `las`, `xaxt`,
#' `yaxt`, and `bty = "n"`. Maps also take one `pch`, `font`, `lwd`, `lty` and `asp`. Any other
#' argument, and one that the chosen plot has no use for, gets a warning.
#'
#' @param axes Whole numbers. The two axes to draw, or one.
#' @param xlim,ylim Two numbers each. The part of the plot to show. From high to low they reverse
#'   the axis.
#' @param title String. The title; `""` for none.
#' @param palette Colours, or a function of their number, for groups and gradients. The default
#'   starts with Okabe and Ito's colours, which suit colour-blind readers.
#' @param autoLab String. `"no"` writes each label above its point, even where labels then overlap;
#'   `"auto"` and `"yes"` place them clear of each other.
#' @param unselect Number from 0 to 1, the transparency of unselected points, or their colour.
#' @param shadowtext Logical. Whether the pale backdrop of the labels is opaque.
#' @param legend String. `"top"`, `"bottom"`, `"left"`, `"right"` or `"none"`. Of FactoMineR's list,
#'   `x` and `plot` are read. Legends are outside the panel.
#' @param theme A ggplot2 theme or its name, added last.
#' @param ggoptions List. `size` (4 is the usual label size); `point.shape` (0 to 25); `line.lty`,
#'   `line.lwd` and `line.color` for the axes; the same with `circle`; `segment.lty` and
#'   `segment.lwd` for arrows and paths; `low.col.quanti` and `high.col.quanti` for gradients. Use
#'   `theme` for the rest.
#' @param graph.type String. `"ggplot"`, or `"classic"` to draw at once; see "Base graphics".
#' @param new.plot Logical. Whether to open another window, if the current plot is in one.
#' @param ... For `plot()`: `shorten` and `var.labels`, each `TRUE` or `FALSE` (see "Labels"), and
#'   the parameters listed under "Base graphics". For `autoplot()`: the arguments of `plot()`.
#' @param ellipse String. `"concentration"` or `"confidence"` draws that ellipse for each group of
#'   individuals in `habillage`.
#' @param ellipse.level Number between 0 and 1. The probability that an ellipse covers.
#' @param path `TRUE` joins the categories of each ordered factor, `FALSE` joins none, and variable
#'   names join the levels of those variables.
#' @param max.labels Whole number. The most labels for each set of points (at most 1,000 are tried),
#'   or the most bars, rows or columns in the other plots.
#' @param geometry An 'sf' object, or its geometry column, with a shape for each row of the data.
#'   The plot is then that geographic map, coloured by cluster or by the `axes`. Shapes are matched
#'   by their row names if these are the rows' names, and otherwise by position.
#' @param arrows `TRUE`, or names. The supplementary numbers to draw as arrows on the map of rows.
#'   Each points where its number grows fastest, has a length in proportion to its correlation with
#'   the plane, and is labelled with the p-value of [test_plane()].
#' @return A ggplot.
#' @name correspond-plots
#' @seealso `vignette("maps", package = "correspond")` for a gallery.
NULL
