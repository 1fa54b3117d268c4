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
  technical <- is_weight | names %in% c(
    names(design[["cluster"]]), colnames(design[["allprob"]]), colnames(design[["repweights"]]),
    colnames(design[["fpc"]]$popsize)
  )
  unname(which(technical | (any(technical) & names %in% names(design[["strata"]]))))
}

# What a fit keeps: the `survey` without its variables, the `places` of the active rows in it, and
# its degrees of freedom.
kept_design <- function(design, places) {
  class(design) <- setdiff(class(design), c("tbl_svy", "grouped_svy"))
  design$variables <- new_data_frame(list(), nrow(design$variables))
  design$call <- NULL
  attr(design, "survey_vars") <- NULL
  list(survey = design, places = places, df = max(1, survey::degf(design)))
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
      i = "For a stratum of one cluster, set {.code options(survey.lonely.psu = \"adjust\")}."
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
replicate_factors <- function(design, survey = design$survey) {
  factors <- stats::weights(survey, type = "analysis")[design$places, , drop = FALSE]
  unname(as.matrix(factors) / as.double(stats::weights(survey, type = "sampling"))[design$places])
}
