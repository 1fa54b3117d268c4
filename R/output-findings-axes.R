# What the axes of a fit show, as findings; see new_finding(). Their sentences are in
# output-findings-axes-words.R.

# The findings that open a report: first those about the whole fit, then a list for each of the
# `axes` that is worth reading, three at most.
opening_findings <- function(fit, choice, axes, links = axis_links(fit, axes)) {
  evidence <- axis_evidence(choice)[axes]
  # An axis that may be chance, or was not tested, is described only if the main map shows it.
  chosen <- evidence == "tested" & tidy(choice)$verdict[axes] == "real" |
    evidence %in% c("conditional", "described") & seq_along(axes) <= 2
  c(
    list(c(findings_of(explained_finding(fit, choice)), choice_findings(choice))),
    lapply(utils::head(axes[which(chosen)], 3), function(axis) {
      c(
        findings_of(axis_finding(fit, axis, choice, links), driver_finding(fit, axis)),
        if (!is.null(links)) utils::head(link_findings(fit, axis, links), 2)
      )
    })
  )
}

# For each axis, the `evidence` of a finding about it, or "chance" where there should be none.
axis_evidence <- function(choice) {
  run <- choice_settings(choice)
  axis <- tidy(choice)$axis
  if (is.na(run$ncp)) {
    return(rep("described", length(axis)))
  }
  ifelse(axis <= run$ncp, "tested", ifelse(axis <= max(0, run$by_unit), "conditional", "chance"))
}

# How many the data are about.
sample_finding <- function(fit) {
  weighting <- stated_weighting(fit)
  supplementary <- length(supplementary_variables(fit))
  if (has_counts(fit)) {
    return(new_finding("table", figures = list(
      rows = block_size(fit, "row"), columns = block_size(fit, "col"), total = fit_table(fit)$total,
      supplementary = supplementary
    )))
  }
  is_counted <- any(weighting$type == c("frequency", "counts"))
  new_finding("sample", figures = list(
    size = if (is_counted) weighting$size else fit$model$rows,
    effective = if (is_complex(weighting) && weighting$type == "sampling") weighting$size,
    supplementary = supplementary,
    variables = if (!inherits(fit, "QHA")) length(active_variables(fit))
  ))
}

active_variables <- function(fit) {
  c(names(fit$model$blueprint$levels), fit$model$blueprint$numbers)
}

# The points at the two ends of an axis, or NULL if it has no inertia. The figures hold its
# `percent` of the inertia and the `points`, as axis_points() gives them, strongest first.
axis_finding <- function(fit, axis, choice, links = axis_links(fit, axis)) {
  eig <- fit_eigenvalues(fit)
  if (eig[axis, 1] == 0) {
    return(NULL)
  }
  points <- axis_points(fit, axis)
  # A variable with many levels contributes to any axis, so it must also beat chance.
  unlinked <- if (!is.null(links)) links$variable[links$axis == axis & !links$beats_chance]
  is_linked <- !points$variable %in% unlinked
  if (any(is_linked)) points <- points[is_linked, ]
  ends <- split(points, list(points$kind == "row", points$coord > 0), drop = TRUE)
  points <- do.call(rbind, unname(lapply(ends, leading_points)))
  points$label <- character(nrow(points))
  for (field in unique(points$field)) {
    own <- points$field == field
    points$label[own] <- point_labels(fit, field)[points$at[own]]
  }
  is_bent <- points$kind == "number" & points$variable %in% bent_variables(fit)
  points$label[is_bent] <- paste(points$label[is_bent], "(transformed)")
  new_finding(
    "axis", axis, list(percent = eig[axis, 2], points = points), axis_evidence(choice)[axis],
    tidy(choice)$p.value[axis]
  )
}

# The active points other than individuals: the `field` that holds each and where it is `at`, its
# `kind`, `variable` and `coord`, and its `weight`, which is its contribution over the average one.
axis_points <- function(fit, axis) {
  fields <- variable_blocks(fit, "active")
  contributing <- Filter(function(field) !is.null(fit[[field]][["contrib"]]), fields)
  points <- do.call(rbind, lapply(contributing, function(field) {
    block <- fit_block(fit, field)
    kind <- set_of(fit, field)$kind
    data.frame(
      field = field, at = seq_len(nrow(block$coord)), kind = kind,
      variable = if (kind %in% c("row", "column")) NA else block_items(fit, field)$variable,
      coord = axis_column(block$coord, axis), weight = axis_column(block$contrib, axis)
    )
  }))
  points$weight <- divide(points$weight, stats::ave(points$weight, points$kind == "row"))
  if (fit_method(fit)$projector == "scores") points <- with_scored_categories(points, fit, axis)
  points[points$coord != 0, ]
}

# High scores of a question mean nothing to a reader, so its two surest answers stand for it.
with_scored_categories <- function(points, fit, axis) {
  field <- category_set(fit)
  if (!has_block(fit, field)) {
    return(points)
  }
  variable <- block_items(fit, field)$variable
  tests <- fit[[field]]$v.test[, axis]
  at <- flatten(lapply(split(seq_along(tests), variable), function(own) {
    own[c(which.min(tests[own]), which.max(tests[own]))]
  }))
  rbind(points[!points$variable %in% variable, ], data.frame(
    field = field, at = at, kind = "category", variable = variable[at],
    coord = unname(fit[[field]]$coord[at, axis]),
    weight = points$weight[match(variable[at], points$variable)]
  ))
}

# The numbers whose optimal scores need not rise with them.
bent_variables <- function(fit) {
  if (fit_method(fit)$projector == "scores") {
    names(fit$level)[fit$level %in% c("nominal", "spline")]
  }
}

# The points that speak for one end: at most three, of those with half the average contribution.
# Categories and the lines of a table balance about the centre, so each end has at least one.
leading_points <- function(points) {
  points <- points[order(-points$weight), ]
  strong <- points$weight >= min(1, max(0.5, points$weight[1] / 2))
  if (!any(strong) && points$kind[1] != "number") strong <- points$weight >= points$weight[1] / 2
  utils::head(points[strong, ], 3)
}

# The individuals at the two ends of an axis, if the rows have names.
extremes_finding <- function(fit, axis) {
  coord <- fit[["ind"]]$coord
  if (NROW(coord) < 4 || nrow(coord) > 200 || !any(grepl("[[:alpha:]]{3}", rownames(coord)))) {
    return(NULL)
  }
  ends <- rownames(coord)[c(which.min(coord[, axis]), which.max(coord[, axis]))]
  new_finding("extremes", axis, list(negative = ends[1], positive = ends[2]), rows = ends)
}

# Categories are named "variable = level", which a bare "yes" needs in a sentence.
point_labels <- function(fit, block) {
  items <- block_items(fit, block)
  if (block %in% c("row", "col")) {
    return(items$category)
  }
  unanswered <- is.na(items$category) & items$is_category
  category_phrases(fit, items$variable, replace(items$category, unanswered, "(missing)"))
}

# Without a category, the variable alone.
category_phrases <- function(fit, variables, categories) {
  questions <- question_texts(fit, variables)
  joint <- ifelse(questions == variables, " = ", ifelse(grepl("[?:]$", questions), " ", ": "))
  ifelse(is.na(categories), questions, paste0(questions, joint, categories))
}
