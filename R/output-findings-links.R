# Which variables go with an axis more closely than chance would make them.

# A row for each variable and each of the `axes`: the share of the axis that it has `explained`,
# the `correlation` of a number, the `p.value`, whether it is `supplementary`, and whether it
# `beats_chance` once the number of tests is allowed for. `net` is the share explained, less what
# so many levels explain of noise. A fit that FactoMineR made gives NULL.
axis_links <- function(fit, axes) {
  if (!is_axes(fit)) {
    return(NULL)
  }
  size <- fit_weighting(fit)$size %||% fit$model$rows
  extra <- supplementary_variables(fit)
  has_data <- (has_block(fit, "ind") && has_variables(fit)) ||
    (has_counts(fit) && length(extra) > 0)
  links <- if (has_data) links_of_rows(fit, axes) else links_of_counts(fit, axes, size)
  links$supplementary <- links$variable %in% extra
  tests <- stats::ave(links$p.value, links$supplementary, FUN = length)
  links$beats_chance <- links$p.value * tests < 0.05
  index <- category_index(fit)
  df <- pmax(1, tabulate(match(index$variable, links$variable), nrow(links)) - 1)
  df <- df[match(links$variable, links$variable)]
  links$net <- 1 - (1 - links$explained) * (size - 1) / pmax(size - 1 - df, 1)
  links
}

supplementary_variables <- function(fit) {
  fields <- point_sets(fit, c("category", "number"), "supplementary")
  unique(flatten(lapply(fields, function(field) block_items(fit, field)$variable)))
}

new_links <- function(variable = character(), axis = integer(), explained = numeric(),
                      correlation = NA_real_, p.value = numeric()) {
  count <- length(variable)
  data.frame(
    variable = as.character(variable), axis = rep_len(axis, count),
    explained = as.double(explained), correlation = rep_len(as.double(correlation), count),
    p.value = as.double(p.value)
  )
}

# The tests of dimdesc(), which allow for weights and designs.
links_of_rows <- function(fit, axes) {
  described <- dimdesc(fit, axes, proba = 1)[seq_along(axes)]
  do.call(rbind, unname(Map(function(tables, axis) {
    numbers <- tables[["quanti"]]
    factors <- tables[["quali"]]
    correlation <- numbers[, "correlation"]
    rbind(
      new_links(rownames(numbers), axis, correlation^2, correlation, numbers[, "p.value"]),
      new_links(rownames(factors), axis, factors[, "R2"], NA, factors[, "p.value"])
    )
  }, described, axes)))
}

# Without rows, the same tests follow from the fit's own tables of its supplementary variables.
links_of_counts <- function(fit, axes, size) {
  correlations <- extra_correlations(fit)
  ratios <- supplementary_ratios(fit, size)
  levels <- table(category_index(fit)$variable)
  df <- c(rep(1, NROW(correlations)), levels[rownames(ratios)] - 1)
  do.call(rbind, lapply(axes, function(axis) {
    explained <- c(correlations[, axis]^2, ratios[, axis])
    test <- explained_test(explained, unname(df), size, new_effect(list()))
    new_links(
      c(rownames(correlations), rownames(ratios)), axis, explained,
      c(correlations[, axis], rep(NA, NROW(ratios))), exp(test$log_p)
    )
  }))
}

extra_correlations <- function(fit) {
  numbers <- extra_block(fit, "quanti")
  numbers[["cor"]] %||% numbers$coord
}

# Where a fit does not give eta2, it follows from each category's mean point and test value.
supplementary_ratios <- function(fit, size) {
  do.call(rbind, lapply(point_sets(fit, "category", "supplementary"), function(field) {
    fit[[field]][["eta2"]] %||% {
      squares <- scale_columns(category_mean_points(fit, field)^2, reciprocal(axis_variances(fit)))
      odds <- divide(rowSums(fit[[field]]$v.test^2), rowSums(squares) * (size - 1))
      sum_by_variable(squares * odds / (1 + odds), block_items(fit, field)$variable)
    }
  }))
}

# A finding for each supplementary variable that beats chance on an axis, the closest first. One
# that explains under 4% of the axis is not worth a sentence, however sure.
link_findings <- function(fit, axis, links) {
  links <- links[links$axis == axis & links$supplementary & links$beats_chance, ]
  links <- links[links$net >= 0.04, ]
  lapply(order(-links$net), function(i) {
    variable <- links$variable[i]
    figures <- list(
      variable = variable, label = question_texts(fit, variable), explained = links$explained[i],
      correlation = links$correlation[i],
      ends = if (is.na(links$correlation[i])) category_ends(fit, variable, axis)
    )
    new_finding("link", axis, figures, "tested", links$p.value[i])
  })
}

# The answers to a supplementary question that lie most surely at the negative end of an axis, and
# at the positive one.
category_ends <- function(fit, variable, axis) {
  for (field in point_sets(fit, "category", "supplementary")) {
    items <- block_items(fit, field)
    own <- which(items$variable == variable)
    if (length(own) > 0) {
      tests <- fit[[field]]$v.test[own, axis]
      answers <- items$category[own[c(which.min(tests), which.max(tests))]]
      return(replace(answers, is.na(answers), "(missing)"))
    }
  }
}
