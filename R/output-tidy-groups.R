#' Clusters and descriptions as tidy data frames
#'
#' `tidy()` stacks the tables of a result, with the variable and the category in columns of their
#' own. `glance()` gives one row for the whole result, and `augment()` the data with their clusters.
#'
#' @param x A result of [HCPC()], [catdes()], [condes()], [dimdesc()] or [descfreq()].
#' @param matrix A string: what to list. For [HCPC()], the `"clusters"` or the `"variables"` that
#'   mark each. For [catdes()], what marks the `"groups"`, or the overall `"tests"` of the
#'   variables.
#' @inheritParams tidy.correspond_axes
#' @return A data frame, with no rows if there is nothing to report.
#' * Clusters have `cluster`, `size`, `weight`, the inertia `within`, their `stability` and the
#'   centre, `dim1` and so on.
#' * What marks a `group` or `cluster` has `variable`, `category`, `type`, the `estimate` in the
#'   group, its value `overall`, `v.test` and `p.value`. For the types `"category"` and
#'   `"frequency"` the estimate is a percentage; for `"mean"` it is a mean.
#' * Overall tests have `variable`, `test` (`"chi-square"` or `"anova"`), `df` for the first, `eta2`
#'   for the second, and `p.value`.
#' * [condes()] and [dimdesc()] give `variable`, `category`, `type` (`"correlation"`, `"R2"`,
#'   `"category"` or, for the points of a [CA()], `"coord"`), `estimate` and `p.value`, and for
#'   [dimdesc()] the `axis`.
#' * `glance()` of clusters has `nobs`, `clusters`, `axes`, the total `inertia` on these axes, its
#'   parts `between` and `within` clusters, `percent.between`, and whether they are `separated`.
#'   For a description it counts what was `described`, the `variables` reported and the `findings`.
#' * `augment()` adds the factor `.cluster`, the `.distance` to its centre and the `.silhouette`.
#'   That is 1 for a row deep inside its cluster, 0 on a border, and negative if it is nearer on
#'   average to the rows of another. Beyond some 10,000 rows it is estimated from a sample of each
#'   cluster. Supplementary individuals have `NA`; give them as `newdata` to place them.
#' @examples
#' groups <- HCPC(PCA(USArrests, graph = FALSE), graph = FALSE)
#' tidy(groups)
#' head(augment(groups))
#' head(tidy(catdes(dutch_farms, "management")))
#' @export
tidy.correspond_hcpc <- function(x, matrix = c("clusters", "variables"), ...) {
  x <- check_fit(x)
  if (check_choice(matrix, c("clusters", "variables")) == "variables") {
    features <- cluster_features(x)
    if (is.null(features)) fail("argument", "These clusters were made with no {.arg description}.")
    return(features)
  }
  centres <- stats::setNames(matrix_columns(x$centres), paste0("dim", seq_len(ncol(x$centres))))
  names <- rownames(x$clusters)
  columns <- c(list(cluster = factor(names, names)), cluster_measures(x), centres)
  new_data_frame(columns, length(names))
}

#' @rdname tidy.correspond_hcpc
#' @export
glance.correspond_hcpc <- function(x, ...) {
  between <- check_fit(x)$call$bw.after.consol %||% x$call$bw.before.consol
  within <- sum(x$clusters$within)
  data.frame(
    nobs = sum(x$clusters$size), clusters = nrow(x$centres), axes = ncol(x$centres),
    inertia = between + within, between = between, within = within,
    percent.between = 100 * divide(between, between + within), separated = x[["separated"]] %||% NA
  )
}

#' @rdname tidy.correspond_hcpc
#' @export
augment.correspond_hcpc <- function(x, data = NULL, newdata = NULL, ...) {
  x <- check_fit(x)
  if (is_lazy(newdata)) fail_argument("newdata", "rows in memory", newdata)
  placed <- place_in_clusters(x, newdata, ...)
  found <- placed$found
  points <- clustered_points(x)
  members <- list(
    coord = points$block$coord, weights = points$weights, weighting = points[["weighting"]]
  )
  columns <- list(
    .cluster = found$cluster, .distance = found$distance,
    .silhouette = row_silhouettes(placed$coord, found$cluster, members, points$cluster)
  )
  fit <- x$call$t$res
  by_column <- identical(x$call$cluster.CA, "columns")
  if (!is.null(newdata)) {
    return(add_columns(if (by_column || x$call$vec) found[0] else newdata, columns))
  }
  if (is.null(data)) {
    data <- x$data.clust[-ncol(x$data.clust)]
    return(add_columns(if (by_column) data else with_input_levels(data, fit), columns))
  }
  if (by_column) {
    places <- match(rownames(as_plain_frame(data, "data")), rownames(found))
    if (!all(seq_len(nrow(found)) %in% places)) {
      fail_other_rows("Columns were clustered, so its row names must be their names.")
    }
    return(add_columns(data, lapply(columns, `[`, places)))
  }
  extra <- supplementary_rows(fit)
  active <- setdiff(seq_len(nrow(found) + length(extra)), extra)
  add_columns(data, lapply(columns, `[`, match(own_rows(fit, data), active)))
}

# What marks each cluster, or NULL if the clusters were not described.
cluster_features <- function(x) {
  described <- x[["desc.var"]]
  if (is.null(described)) {
    return(NULL)
  }
  clusters <- rownames(x$clusters)
  counts <- if (inherits(described, "descfreq")) described else described[["frequency"]]
  features <- if (!is.null(counts)) tidy(counts)
  if (!inherits(described, "descfreq")) {
    features <- rbind(features, tidy_groups(described, clusters, described_answers(x)))
  }
  features <- features[order(features$group), ]
  names(features)[1] <- "cluster"
  `rownames<-`(features, NULL)
}

# The index of the categories that describe the clusters, with their levels as they were given.
described_answers <- function(x) {
  fit <- clustered_fit(x)
  columns <- utils::head(as.list(x[["data.clust"]]), -1)
  stored <- attr(x$desc.var, "categories") %||%
    described_categories(lapply(Filter(is.factor, columns), levels))
  answers <- input_categories(stored, fit)
  if (is.null(x$call$t[["cells"]])) {
    return(answers)
  }
  # Without the data, the fit's index tells which labels have had their variable put before them.
  index <- fit$model$categories
  level <- ifelse(is.na(index$level), ".NA", paste0("_", index$level))
  at <- match(
    paste(answers$variable, answers$level), paste0(index$variable, " ", index$variable, level)
  )
  answers$level[!is.na(at)] <- index$level[at[!is.na(at)]]
  answers
}

# The rows of a list of tables, which may be NULL. `columns` maps new names to those in the tables.
stack_tables <- function(tables, columns, type, categories = NULL) {
  names <- as.character(flatten(lapply(tables, rownames)))
  at <- match(names, categories$name)
  new_data_frame(c(
    list(
      table = rep(seq_along(tables), vapply(tables, function(x) length(rownames(x)), 0L)),
      variable = if (is.null(categories)) names else categories$variable[at],
      category = as.character(categories$level)[at], type = rep(type, length(names))
    ),
    lapply(columns, function(name) {
      as.double(flatten(lapply(without_empty(tables), function(x) x[, name])))
    })
  ), length(names))
}

group_columns <- function(estimate, overall) {
  c(estimate = estimate, overall = overall, v.test = "v.test", p.value = "p.value")
}

# Names the tables that rows came from, in a first column.
label_tables <- function(frame, labels, name) {
  frame <- frame[order(frame$table), ]
  frame$table <- labels[frame$table]
  names(frame)[1] <- name
  `rownames<-`(frame, NULL)
}

tidy_groups <- function(x, groups, categories) {
  label_tables(rbind(
    stack_tables(x[["category"]], group_columns("Mod/Cla", "Global"), "category", categories),
    stack_tables(x[["quanti"]], group_columns("Mean in category", "Overall mean"), "mean")
  ), factor(groups, groups), "group")
}

#' @rdname tidy.correspond_hcpc
#' @export
tidy.correspond_catdes <- function(x, matrix = c("groups", "tests"), ...) {
  x <- upgrade(x)
  if (check_choice(matrix, c("groups", "tests")) == "groups") {
    return(tidy_groups(x, names(attr(x, "sizes")), attr(x, "categories")))
  }
  tests <- stack_frames(list(
    stack_tables(list(x[["test.chi2"]]), c(df = "df", p.value = "p.value"), "chi-square"),
    stack_tables(list(x[["quanti.var"]]), c(eta2 = "Eta2", p.value = "P-value"), "anova")
  ))
  data.frame(
    variable = tests$variable, test = tests$type, df = tests$df, eta2 = tests$eta2,
    p.value = tests$p.value
  )
}

#' @rdname tidy.correspond_hcpc
#' @export
tidy.correspond_descfreq <- function(x, ...) {
  x <- upgrade(x)
  rows <- stack_tables(unclass(x), group_columns("Intern %", "glob %"), "frequency")
  rows$variable <- unname(attr(x, "columns")[rows$variable])
  label_tables(rows, factor(names(x), names(x)), "group")
}

# `described` is a list of condes, or of the like for the axes of a CA.
tidy_links <- function(described, labels) {
  section <- function(name) lapply(described, `[[`, name)
  links <- function(name, estimate, type, ...) {
    stack_tables(section(name), c(estimate = estimate, p.value = "p.value"), type, ...)
  }
  points <- function(name, side) {
    rows <- stack_tables(section(name), c(estimate = "coord"), "coord")
    rows$category <- rows$variable
    rows$variable <- rep(side, nrow(rows))
    rows$p.value <- rep(NA_real_, nrow(rows))
    rows
  }
  label_tables(rbind(
    points("row", "row"), points("col", "column"), links("quanti", "correlation", "correlation"),
    links("quali", "R2", "R2"),
    links("category", "Estimate", "category", attr(described[[1]], "categories"))
  ), labels, "axis")
}

#' @rdname tidy.correspond_hcpc
#' @export
tidy.correspond_condes <- function(x, ...) {
  x <- upgrade(x)
  tidy_links(list(x), 1L)[-1]
}

#' @rdname tidy.correspond_hcpc
#' @export
tidy.correspond_dimdesc <- function(x, ...) {
  x <- upgrade(x)
  tidy_links(described_axes(x), attr(x, "axes"))
}

glance_description <- function(x, described) {
  rows <- tidy(x)
  rows <- rows[rows$type != "coord", ]
  data.frame(
    described = described, variables = length(unique(rows$variable)), findings = nrow(rows)
  )
}

#' @export
glance.correspond_catdes <- function(x, ...) glance_description(x, length(attr(x, "sizes")))

#' @export
glance.correspond_condes <- function(x, ...) glance_description(x, 1L)

#' @export
glance.correspond_dimdesc <- function(x, ...) glance_description(x, length(attr(x, "axes")))

#' @export
glance.correspond_descfreq <- function(x, ...) glance_description(x, length(x))
