# Ventilation: the rows of a rare category are shared out at random among its variable's others.

ventilate <- function(data, threshold) {
  if (threshold == 0) {
    return(data)
  }
  changed <- logical(length(data$levels))
  # Active variables draw first, so that supplementary ones never change the axes of a seed.
  for (j in order(!data$active[data$is_factor])) {
    rare <- data$counts[[j]] / data$total < threshold
    if (!any(rare) || sum(!rare) < 2) next
    name <- names(data$levels)[j]
    data$columns[[name]] <- redraw_rare(data$columns[[name]], rare)
    data$ventilated[[name]] <- data$levels[[j]][rare]
    for (field in c("levels", "labels", "ranks")) data[[field]][[j]] <- data[[field]][[j]][!rare]
    tally <- core_tally(data_rows(data, data$names == name), runtime())[[1]]
    data$counts[[j]] <- tally[-1][!rare]
    changed[j] <- TRUE
  }
  data <- sort_levels(data, changed)
  names <- names(data$levels)[changed]
  data$columns[names] <- recode_factors(data$columns[names], data$labels[changed])
  data
}

redraw_rare <- function(x, rare) {
  codes <- as.integer(x)
  common <- which(!rare)
  counts <- tabulate(codes, length(rare))[common]
  for (level in which(rare)) {
    rows <- which(codes == level)
    codes[rows] <- common[sample.int(length(common), length(rows), replace = TRUE, prob = counts)]
  }
  new_factor(codes, levels(x))
}
