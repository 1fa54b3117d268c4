#' How many axes beat chance
#'
#' Tests the axes of a fit in order, and stops at the first that chance could have made. The same
#' rule is behind `summary()`, the scree plot, [report()] and [bootstrap_axes()]. The draws have a
#' seed of their own, so the answer repeats and R's random numbers are left alone.
#'
#' @section The test:
#' Chance is data with the same margins in which the variables, or the rows and columns of a table,
#' are unrelated. Each variable is shuffled on its own, and sampling weights stay with the rows.
#' With more than 100,000 answers, or with no rows at all, the table that crosses each pair of
#' variables is drawn from their margins instead, so the cost does not grow with the rows. Under a
#' survey design those tables vary as the design's replicates do.
#'
#' The first axis must exceed the first eigenvalue of a share `level` of the draws. For a later axis
#' that bar is lowered as far as the earlier axes have used up the room for noise, by the law of
#' Marchenko and Pastur. It never falls below what one variable holds alone, which is \eqn{1 / Q} in
#' an MCA and 1 in a standardised PCA. Beyond the axes that the fit kept it stays where it is. A
#' p-value is never smaller than that of an earlier axis.
#'
#' | Fit | What is tested |
#' |---|---|
#' | [MFA()] | Its weighted columns, so an axis can belong to one group alone |
#' | [JCA()] | The axes of the MCA from which it starts |
#' | With imputed answers | The axes of the answers given |
#' | [PRINCALS()] | Its axes, against the best that free scores make of noise, which is cautious |
#' | [QHA()] | Its axes, against states drawn afresh in each interval |
#' | [spatial_axes()] | Its axes, against rows placed at random. Its own `test` must pass too |
#' | [constrain()] | Its axes, as `anova(fit, by = "axis")` does. Residual axes are not tested |
#'
#' @section Counts that come in clumps:
#' In a table of people each count is an observation. Species and words come in clumps, and then the
#' observations are the rows: one site or one text. For `unit = "row"` each column's counts are
#' shuffled among the rows, which is cautious where their totals differ widely.
#'
#' `"auto"` takes counts, unless the first third of the axes leave more inertia than independent
#' counts would, in a table of 20 rows, or of 6 rows and 100 cells. That may be clumping or a rich
#' structure, and the table cannot tell which. Both answers are then given, and `ncp` is the
#' smaller. Cells that are not whole numbers are no counts, so they are tested by row, or not at all
#' in a smaller table.
#'
#' @section Real, but not worth reading:
#' In a large sample, chance explains next to nothing. An axis's strength is how far its eigenvalue
#' exceeds an average one, as a share of that, or for a table \eqn{2 \sqrt{\lambda}}. The axis is
#' *tiny* if its strength is under 0.05. It is also tiny under 0.2 if its adjusted inertia is under
#' 5% of the first axis's, and under 0.5 if that is under 1%.
#'
#' An axis is a *horseshoe* if the points lie along a curve of an earlier one: a parabola, and after
#' that a cubic. It only sets the ends of that axis against its middle. Rows in separate clusters
#' are no horseshoe. Only the axes that the fit kept can be checked for this.
#'
#' @section How often it is right:
#' Each figure comes from 200 simulated samples under the default arguments, so its standard error
#' is about 1.5 points. The script `bench/choose-axes.R`, installed with the package, has each case.
#'
#' | Simulated noise | No axis found |
#' |---|--:|
#' | MCA: 40 to 20,000 rows, rare answers, a Burt table | 92.5 to 97.5% |
#' | MCA: sampling weights, a clustered design | 94 to 99% |
#' | PCA and FAMD, weighted or not | 92 to 94.5% |
#' | CA of counts, weighted or not | 92.5 to 95.5% |
#' | CA of counts in clumps | 100% |
#' | MFA, PRINCALS, QHA and spatial axes | 96 to 100% |
#'
#' In an MCA of 800 rows from 2 to 6 simulated classes, it found exactly one axis fewer than there
#' were classes in 97.5 to 100% of the samples.
#'
#' @param fit A fit that has axes: see [correspond-axes].
#' @param unit A string: for a [CA()], whether one observation is a `"count"` or a `"row"`.
#' @param level A number between 0 and 1. On noise, no axis is found this often.
#' @param permutations A whole number: how many draws to make. By default 199, and as few as 19 for
#'   a table so large that each takes long.
#' @return A list of class `c("correspond_choose_axes", "choose_axes", "list")`:
#' * `ncp`: how many axes beat chance. It can be 0, or more than the fit kept. It is `NA` where
#'   there is no test.
#' * `readable`: the numbers of those axes that are neither tiny nor a horseshoe.
#' * `axes`: a data frame with each `axis`, its `eigenvalue`, the `chance` level that it must
#'   exceed, its `p.value`, its percentage of the `adjusted` inertia, a `verdict` (`"real"`,
#'   `"tiny"`, `"horseshoe"` or `"chance"`), and the axis of which it is a `horseshoe`. The adjusted
#'   inertia is the square of what an axis holds beyond one variable alone, which gives Benzécri's
#'   rates for an MCA. That of a table needs no adjustment.
#' * `unit`, `by_unit`: for a CA, the reading behind `ncp`, and the answer of each that was tried.
#' * `permuted`: the first eigenvalue of each draw.
#'
#' `tidy()` gives `axes`, `glance()` one row, and `plot()` the scree plot with the band of chance.
#' @examples
#' choice <- choose_axes(PCA(mtcars, graph = FALSE))
#' choice
#' choice$ncp
#' plot(choice)
#'
#' choose_axes(CA(margin.table(HairEyeColor, 1:2), graph = FALSE))
#' @export
choose_axes <- function(fit, unit = c("auto", "count", "row"), level = 0.95, permutations = NULL) {
  check_required()
  fit <- check_axes(fit)
  unit <- check_choice(unit, observation_units)
  check_confidence(level)
  if (!is.null(permutations)) check_count(permutations)
  if (unit == "count" && !has_counts(fit)) {
    fail("argument", c(
      "{.code unit = \"count\"} is for a table of counts, and the observations here are rows.",
      i = "Leave out {.arg unit}."
    ))
  }
  axis_choice(fit, unit, level, permutations, patience = Inf)
}

check_confidence <- function(level) {
  if (!is_number(level) || level <= 0 || level >= 1) {
    fail_argument("level", "a number between 0 and 1", level)
  }
}

# What chance makes of a fit.
#   values    the eigenvalues to test, greatest first
#   draw      function(count): the first eigenvalue of so many draws
#   seconds   roughly what one draw takes. It comes from sizes, never from a clock.
#   source    how the draws are made: a name of `chance_sources`
#   later     function(first, axis): what the draws `first` become for a later axis
#   alone     for each value, what an axis holds without any association
#   strength  for each value, how far it is beyond that, as ?choose_axes defines it
#   adjusted  for each value, its percentage of the adjusted inertia
#   shown     function(values): the values on the scale of the fit's own eigenvalues
#   tested    "fit" if the values are the fit's own, or else whose they are: "mca" or "answers"
#   least_p   a p-value below which no axis can go
#   complete  whether the values are all that there are
#   unit      for a table, what one observation is
new_chance <- function(values, draw, seconds, source, later = function(first, axis) first,
                       alone = 0, strength = divide(values, alone) - 1,
                       adjusted = excess_shares(values, alone), shown = identity, tested = "fit",
                       least_p = 0, complete = TRUE, unit = NULL) {
  list(
    values = unname(values), draw = draw, seconds = seconds, source = source, later = later,
    alone = rep_len(alone, length(values)), strength = strength, adjusted = adjusted, shown = shown,
    tested = tested, least_p = least_p, complete = complete, unit = unit
  )
}

excess_shares <- function(values, alone) {
  excess <- pmax(values - alone, 0)^2
  100 * divide(excess, sum(excess))
}

# Stands in for a new_chance() where there is no test. The `reason` is a sentence.
no_chance <- function(reason) list(reason = reason)

# A list of new_chance(), one for each way to read the data.
chance_readings <- function(fit, unit) UseMethod("chance_readings")

#' @export
chance_readings.default <- function(fit, unit) {
  # HCPC() takes FactoMineR's own fits too.
  if (!is_axes(fit)) {
    return(list(no_chance("The axes of a fit that FactoMineR made are not tested.")))
  }
  if (is_rotated(fit)) {
    return(list(no_chance("Rotated axes are not tested. Test the fit before rotating it.")))
  }
  if (inherits(fit, "spatial_axes")) {
    return(list(spatial_chance(fit)))
  }
  switch(fit_method(fit)$projector,
    columns = list(column_chance(fit)),
    scores = list(scores_chance(fit)),
    history = list(history_chance(fit)),
    profile = table_chances(fit, unit)
  )
}

# The result of choose_axes(). A test that would take more seconds than the caller's `patience` is
# left out, so that printing a very large fit stays quick.
axis_choice <- function(fit, unit = "auto", level = 0.95, permutations = NULL, patience = 10) {
  tests <- with_private_seed(lapply(chance_readings(fit, unit), function(chance) {
    if (!is.null(chance[["reason"]])) {
      return(chance)
    }
    count <- permutations %||% affordable_draws(chance$seconds, level)
    if (count * chance$seconds > patience) {
      return(no_chance("This fit is large, so its axes are tested only by choose_axes()."))
    }
    c(chance, test_in_order(chance, count, level))
  }))
  untested <- Find(function(test) !is.null(test[["reason"]]), tests)
  if (!is.null(untested)) {
    return(new_axis_choice(fit, level, untested_axes(fit), reason = untested$reason))
  }
  if (length(tests) > 1 && !may_be_clumped(fit, tests$count$ncp)) tests <- tests["count"]
  counts <- vapply(tests, `[[`, 0L, "ncp")
  test <- tests[[which.min(counts)]]
  new_axis_choice(fit, level, tested_axes(fit, test), test, by_unit = if (has_counts(fit)) counts)
}

# One less than a multiple of 20, with which a test at 5% is exact.
affordable_draws <- function(seconds, level) {
  max(20 * min(10, max(1, floor(0.1 / seconds))), ceiling(1 / (1 - level) - 1e-9)) - 1
}

# The `permuted` first eigenvalues, each axis's `bar` and `p.value`, and the `ncp` that pass. This
# sets the seed, and so must run inside with_private_seed().
test_in_order <- function(chance, count, level) {
  check_cells(count, 1, "The permutations' eigenvalues")
  allowed <- floor((1 - level) * (count + 1) + 1e-9)
  if (allowed == 0) {
    warn("few_permutations", c(
      "{counted(count, 'permutation')} cannot reach p = {1 - level}.",
      i = "No axis can then be found to exceed noise: raise {.arg permutations}."
    ))
  }
  # With one seed for all data, every analysis of the same size would share the error of its draws.
  set.seed(floor(1e4 * log(abs(chance$values[1]) + 1e-12) + 1 / pi))
  first <- numeric(count)
  cli::cli_progress_bar("Permutations", total = count)
  for (batch in batches(count, max(1, min(50, floor(0.1 / chance$seconds))))) {
    first[batch] <- chance$draw(length(batch))
    cli::cli_progress_update(length(batch))
  }
  values <- chance$values
  bar <- p_value <- numeric(length(values))
  passed <- 0L
  draws <- sort(first, decreasing = TRUE)
  for (axis in seq_along(values)) {
    # An axis of noise uses up nothing, so those after it face its bar.
    if (passed == axis - 1) {
      if (axis > 1) draws <- pmin(draws, sort(chance$later(first, axis), decreasing = TRUE))
      draws <- pmax(draws, chance$alone[axis])
    }
    bar[axis] <- draws[max(1, min(allowed, count))]
    # A small table gives exact ties, which rounding must not break.
    beaten_by <- sum(draws >= values[axis] * (1 - 1e-9))
    p_value[axis] <- max((1 + beaten_by) / (1 + count), p_value[axis - 1], chance$least_p)
    if (p_value[axis] <= 1 - level + 1e-12) passed <- axis
  }
  list(permuted = first, bar = bar, p.value = p_value, ncp = passed)
}

tested_axes <- function(fit, test) {
  axis <- seq_along(test$values)
  real <- axis <= test$ncp
  horseshoe <- rep(NA_integer_, length(axis))
  checked <- seq_len(min(test$ncp, axis_count(fit)))
  horseshoe[checked] <- horseshoe_parents(fit, length(checked))
  # The less an axis holds beside the first, the stronger it must be to be worth reading.
  beside_first <- divide(abs(test$adjusted), max(test$adjusted))
  tiny <- test$strength < c(0.5, 0.2, 0.05)[findInterval(beside_first, c(0, 0.01, 0.05))]
  verdict <- ifelse(!is.na(horseshoe), "horseshoe", ifelse(tiny, "tiny", "real"))
  data.frame(
    axis = axis, eigenvalue = test$shown(test$values), chance = test$shown(test$bar),
    p.value = test$p.value, adjusted = unname(test$adjusted),
    verdict = replace(verdict, !real, "chance"), horseshoe = horseshoe, row.names = NULL
  )
}

untested_axes <- function(fit) {
  data.frame(
    axis = seq_len(nrow(fit$eig)), eigenvalue = unname(fit$eig[, 1]), chance = NA_real_,
    p.value = NA_real_, adjusted = NA_real_, verdict = NA_character_, horseshoe = NA_integer_
  )
}

# Either the `test` is given, or the `reason` why there is none.
new_axis_choice <- function(fit, level, axes, test = NULL, by_unit = NULL, reason = NULL) {
  new_fit(list(
    ncp = test$ncp %||% NA_integer_, readable = which(axes$verdict == "real"), axes = axes,
    unit = test$unit, by_unit = by_unit, permuted = if (!is.null(test)) test$shown(test$permuted),
    call = list(
      title = fit_method(fit)$title, level = level, kept = axis_count(fit), source = test$source,
      tested = test$tested, complete = test$complete, reason = reason
    )
  ), "choose_axes")
}
