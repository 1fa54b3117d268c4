# Designs of the survey and srvyr packages. Their variances are left to the survey package.

is_design <- function(x) inherits(x, c("survey.design", "svyrep.design"))

needs_survey <- function() {
  if (!requireNamespace("survey", quietly = TRUE)) {
    fail("missing_package", "A survey design needs the {.pkg survey} package: install it first.")
  }
}

design_variables <- function(design, arg) {
  if (!is.data.frame(design[["variables"]])) {
    fail("input_type", c(
      "{.arg {arg}} is a survey design that does not hold its own variables.",
      i = "Designs in two phases or in a database are not read. Make one from a data frame."
    ))
  }
  design[["variables"]]
}

design_weights <- function(design, row.w, weight.type) {
  needs_survey()
  if (!is.null(row.w) || weight.type == "frequency") {
    fail("weights", c(
      "A survey design brings its own sampling weights.",
      i = "Leave out {.arg row.w} and {.arg weight.type}."
    ))
  }
  as.double(stats::weights(design, type = "sampling"))
}

# The positions of the columns that make up the design. Strata are often of interest too, so they
# go only with the weights or clusters, which show that no columns were chosen.
design_columns <- function(frame, design, weights) {
  names <- names(frame$columns)
  is_weight <- vapply(frame$columns, function(x) {
    counted <- weights > 0
    is.numeric(x) && isTRUE(all.equal(plain_numbers(x)[counted], weights[counted]))
  }, NA) & diff(range(weights)) > 0
  # Without clusters or strata a design makes up columns, and a variable may have their name.
  clusters <- Filter(anyDuplicated, design[["cluster"]])
  technical <- is_weight | names %in% c(
    names(clusters), colnames(design[["allprob"]]), colnames(design[["repweights"]]),
    colnames(design[["fpc"]]$popsize)
  )
  stratified <- any(technical) && isTRUE(design[["has.strata"]])
  unname(which(technical | (stratified & names %in% names(design[["strata"]]))))
}

# The positions of the columns of codes that have one value for each cluster of a replicate design.
cluster_columns <- function(frame, design, weights) {
  rows <- which(weights > 0)
  if (!inherits(design, "svyrep.design")) {
    return(NULL)
  }
  cluster <- design_clusters(list(survey = design, places = rows))
  if (max(cluster) > length(rows) / 2 || max(cluster) < telling_rows) {
    return(NULL)
  }
  which(vapply(take_rows(frame$columns, rows), USE.NAMES = FALSE, function(x) {
    x <- .subset(x, TRUE)
    (is.character(x) || is_whole(x)) && identical(match(x, unique(x)), cluster)
  }, NA))
}

# What a fit keeps: the `survey`, the `places` of the active rows in it, and its degrees of freedom.
# Fits are saved and sent, so the survey is cut down to the numbers that its variances need.
kept_design <- function(design, places) {
  class <- setdiff(class(design), c("tbl_svy", "grouped_svy"))
  survey <- unclass(design)[names(design)]
  survey$variables <- new_data_frame(list(), nrow(survey$variables))
  survey <- structure(only_numbers(with_numbered_units(survey)), class = class)
  list(survey = survey, places = places, df = max(1, survey::degf(survey)))
}

# A cluster can be a person, known by an address. Units are numbered in the order of their labels.
with_numbered_units <- function(survey) {
  number <- function(labels, all = labels) match(as.character(labels), levels(factor(all)))
  for (i in seq_along(survey$postStrata)) {
    step <- survey$postStrata[[i]]
    if (inherits(step, "greg_calibration") && step$stage > 0) {
      survey$postStrata[[i]]$index <- number(step$index, survey$cluster[[step$stage]])
    }
  }
  for (i in seq_along(survey$dcheck)) survey$dcheck[[i]]$id <- number(survey$dcheck[[i]]$id)
  for (part in intersect(c("cluster", "strata"), names(survey))) {
    survey[[part]] <- new_data_frame(lapply(survey[[part]], number), nrow(survey[[part]]))
  }
  survey
}

# `x` without row names, and without code: a formula holds every object of the place that made it.
only_numbers <- function(x) {
  if (is.null(x) || is.language(x) || is.function(x) || is.environment(x)) {
    return(NULL)
  }
  labels <- c(if (!is.list(x)) "names", "dimnames", "row.names")
  kept <- lapply(attributes(x)[setdiff(names(attributes(x)), labels)], only_numbers)
  if (is.data.frame(x)) kept$row.names <- .set_row_names(nrow(x))
  if (!is.null(kept$Dimnames)) kept$Dimnames <- list(NULL, NULL) # Of a sparse matrix.
  if (is.list(x)) x <- lapply(unclass(x), only_numbers)
  attributes(x) <- kept
  x
}

# The covariance matrix of the weighted means of columns, which are centred and on the active rows.
design_covariance <- function(design, centred) {
  needs_survey()
  survey <- design$survey
  x <- matrix(0, nrow(survey$variables), ncol(centred))
  x[design$places, ] <- centred
  total <- sum(stats::weights(survey, type = "sampling")[design$places])
  from_survey(unname(as.matrix(stats::vcov(survey::svytotal(x, survey))))) / total^2
}

from_survey <- function(code) {
  tryCatch(code, error = function(error) {
    fail("design", c(
      "The {.pkg survey} package cannot give variances for this design.",
      i = "For a stratum of one cluster, set {.code options(survey.lonely.psu = \"adjust\")}.",
      i = "Strata are numbered here from 1, in the order of their labels."
    ), parent = error)
  })
}

# Each active row's cluster, from 1. Replicate weights treat the members of a cluster alike.
design_clusters <- function(design) {
  needs_survey()
  survey <- design$survey
  keys <- if (inherits(survey, "svyrep.design")) {
    factors <- replicate_factors(design)
    distinct_rows(signif(factors, 6))
  } else {
    paste(survey$strata[[1]], survey$cluster[[1]])[design$places]
  }
  match(keys, unique(keys))
}

distinct_rows <- function(x) core_distinct_points(x, NULL, runtime())$group

# What each replicate multiplies the active rows' weights by.
replicate_factors <- function(design) {
  survey <- design$survey
  factors <- stats::weights(survey, type = "analysis")[design$places, , drop = FALSE]
  unname(as.matrix(factors) / as.double(stats::weights(survey, type = "sampling"))[design$places])
}
