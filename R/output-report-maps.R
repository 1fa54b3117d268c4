# The maps of a report, which are the views that the method declares.

# The figures of one plane, or of one axis if the fit has no other.
report_maps <- function(fit, axes) {
  # HCPC() takes FactoMineR's own fits too, whose plots have other arguments.
  if (!is_axes(fit)) {
    return(map_figure(fit, axes, "The map"))
  }
  join_blocks(lapply(fit_views(fit, "report", axes), function(view) {
    figure <- function(...) map_figure(fit, axes, view$subject, ..., note = view$note)
    do.call(figure, view$arguments)
  }))
}

map_figure <- function(fit, axes, subject, ..., note = NULL) {
  place <- paste(if (length(axes) == 1) "axis" else "axes", paste(axes, collapse = " and "))
  caption <- paste(c(paste0(subject, " on ", place, "."), note), collapse = " ")
  doc_figure(plot(fit, axes = axes, ...), caption, height = 6.2)
}
