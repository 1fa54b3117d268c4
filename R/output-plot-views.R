# The one way from a call of plot() to a plot. A method names its views, and draw_view() draws the
# one that was asked for.

# A plot that a result offers. `draw(fit, settings)` makes it. `reads` names the arguments that it
# uses, of those that not every view does. Unless the user chooses, the first view is drawn that is
# not `empty` for this fit.
plot_view <- function(draw, reads = character(), empty = FALSE) {
  list(draw = draw, reads = reads, empty = empty)
}

# A view on a plane of the axes, made by `draw(scene, settings)`; see new_scene().
map_view <- function(draw, reads = character(), empty = FALSE) {
  on_plane <- function(fit, settings) {
    scene <- new_scene(
      fit, settings$axes, settings$style, settings$hidden, settings$labelled, settings$colours,
      settings$select, settings$arrows
    )
    draw(scene, settings)
  }
  plot_view(on_plane, c("axes", reads), empty)
}

# `views` is a named list, from which the `argument` chooses. The view called "geometry" is drawn
# whenever the user gives shapes in the argument of that name.
draw_view <- function(fit, views, settings, argument = "choix") {
  choices <- without(names(views), "geometry")
  name <- if (is_default(argument, settings)) {
    Find(function(name) !views[[name]]$empty, choices)
  } else {
    check_choice(settings[[argument]], choices, argument)
  }
  if (!is.null(settings$geometry)) {
    if (name != choices[1]) warn_idle(argument, "a geographic map")
    name <- "geometry"
  }
  unread <- setdiff(flatten(lapply(views, `[[`, "reads")), views[[name]]$reads)
  unread <- intersect(unread, names(settings$defaults))
  idle <- Filter(function(argument) !is_default(argument, settings), unread)
  warn_idle(idle, paste0("the plot \"", name, "\""))
  views[[name]]$draw(fit, settings)
}

# Prints one plot for each list of arguments in `plots`; the user's own arguments take precedence.
print_plots <- function(fit, axes, plots, ...) {
  plots <- lapply(without_empty(plots), utils::modifyList, list(axes = axes, ...))
  for (arguments in unique(plots)) {
    # An argument is meant for whichever of the plots can use it.
    drawn <- suppressWarnings(
      withVisible(do.call(function(...) plot(fit, ...), arguments, quote = TRUE)),
      classes = "correspond_warning_idle_argument"
    )
    if (drawn$visible) print(drawn$value)
  }
  invisible(fit)
}
