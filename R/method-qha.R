#' Qualitative harmonic analysis of categorical time series
#'
#' Extends multiple correspondence analysis to individuals who move between states over time, as in
#' marital histories, careers or care pathways. Individuals with similar histories lie close
#' together, and each state gets a score that varies with time.
#'
#' Time is rescaled to \eqn{[0, 1]}, so the eigenvalues lie between 0 and 1 whatever its unit. With
#' basis functions \eqn{\phi_j}, individual \eqn{i} is described by the integrals
#' \eqn{v_{ikj} = \int 1\{X_i(t) = k\} \phi_j(t) dt}, which are exact. The axes solve
#' \eqn{G \alpha = \lambda F \alpha}, where \eqn{G} is the covariance matrix of the \eqn{v_i}, and
#' \eqn{F} has one block \eqn{\int p_k(t) \phi_j(t) \phi_l(t) dt} per state, \eqn{p_k(t)} being the
#' share of individuals in state \eqn{k} at time \eqn{t}. The score function of a state is
#' \eqn{a_k(t) = \sqrt{\lambda} \sum_j \alpha_{kj} \phi_j(t)}. An individual's coordinate is the
#' time average of the scores of the states occupied, divided by \eqn{\sqrt{\lambda}}.
#'
#' With steps this is the [CA()] of the time that each individual spends in each state during each
#' interval, and if all changes fall on the breaks, the [MCA()] of the table of states by interval.
#'
#' @section Forms of input:
#' * **Spells**: one row per stay, with `id`, `start`, `end` and `state`, in any order. A spell
#'   includes its start. It includes its end too if spells start one period after the last one's
#'   end, as TraMineR writes them (1 to 3, then 4 to 4, then 5 to 9); see `inclusive`.
#' * **Change events**: the same without `end`. A state lasts until the individual's next event, and
#'   the last one until `until`. Two different events of an individual cannot share a time.
#' * **A wide table**, which is any table without the columns `start`, `end` and `state`: one row
#'   per individual and one column per period, or a sequence object of TraMineR, whose weights are
#'   used and whose missing and void positions are unobserved. The ids are in the `id` column or the
#'   row names. Each period lasts until the next starts.
#'   They start at `times`, or else at the rising times in their names (`age15`, `age16`; `y1990`,
#'   `y2010`; `2020-01`, `2020-04`, `2021-01`), or else at 1, 2, and so on. Unless `times` ends it,
#'   the last is as long as the median one. Without `times`, columns are put in the order of the
#'   times in their names (`wave2` before `wave10`, `Dec.93` before `Jan.94`); numbers that may have
#'   come round (`m11`, `m12`, `m1`) are refused. So are columns that do not share the periods'
#'   states, such as sex, until they are listed in `quali.sup` or `quanti.sup`.
#'
#' Times are numbers, dates, date-times or durations, all of one kind.
#'
#' @section Gaps and censoring:
#' All individuals are compared over one window of time. Whatever part of it an individual's spells
#' do not cover (late entry, a gap, censoring, a missing state) is unobserved, and a message says
#' how much that is.
#'
#' By default that time is ignored: the covariance of two intervals comes from the time during which
#' people are observed in both, and the shares of states from those observed then. If being observed
#' has nothing to do with the states, the eigenvalues and scores estimate those of the complete
#' histories. Unobserved time scores the average, so people who are seldom observed lie near the
#' centre. Somebody must be observed in every two intervals. Those in an `absorbing` state are never
#' lost, so that state weighs too much wherever many others are: end the `window` before then.
#' Within an interval the correction is only approximate, so prefer ten intervals to two.
#'
#' With `unobserved = "state"` it is spent in the state `"unobserved"`, which is like any other. An
#' axis may then describe only the length of follow-up, and a warning says so.
#'
#' `window = "common"` keeps only the time from the last entry to the first exit; gaps inside it
#' remain unobserved. An individual whose last spell is in an `absorbing` state stays there, and
#' never exits.
#'
#' Spells of no length are ignored, unless they mark the entry into an absorbing state. Overlapping
#' or reversed spells are errors. Times that differ by rounding only, about \eqn{10^{-11}} of the
#' window, count as equal.
#'
#' @section Constraints on the scores:
#' `excl` holds scores at zero, as `excl` does in a specific [MCA()]: with steps on a wide table the
#' two agree. Time in such a state still counts in the shares, but shapes no axis. The scores then
#' no longer average to zero, and the individuals' coordinates are centred. With any other basis, a
#' score is a function of that basis outside the excluded intervals, and jumps to zero inside.
#'
#' A list as `basis` gives each state its own functions: for instance steps for a common state, and
#' a straight line for one that is too rare to support them.
#'
#' @section Limits:
#' There can be 1,000 intervals with steps and 300 with splines, and the number of states (counting
#' `"unobserved"`) times the number of basis functions can be 5,000. Under constraints, a basis
#' that is not made of steps counts as up to six functions an interval. Individuals times the sum of
#' states and functions can be 250,000,000. With splines, the largest weight can be \eqn{10^8} times
#' the smallest that is not 0.
#'
#' @param X A data frame or matrix of spells, of change events or of states by period.
#' @param id,start,end,state Column names or numbers. `end = NULL` reads the rows as change events.
#' @param breaks A whole number of equal intervals, or the times that bound the intervals. Time
#'   outside them is left out. For a wide table of up to 100 periods the default is one step per
#'   period.
#' @param basis `"step"` for scores that are constant within each interval, or `"spline"` for
#'   B-splines with knots at the breaks. Or a function of times, in the data's units, that gives a
#'   matrix with a column for each basis function; a constant is added. Such functions are
#'   approximated by splines of `degree` on `breaks`, which by default are chosen fine enough. For
#'   functions with jumps or corners, give their places as `breaks`. Or a list of these three
#'   kinds, named by state; the other states get its unnamed element, or else steps.
#' @param degree A whole number from 0 to 5: the degree of the splines.
#' @param until A time, or the name of a column with one time per individual: the end of
#'   observation. Spells stop there, those without an end included. Change events need it.
#' @param window `"all"` for the time from the first entry to the last exit, `"common"`, or two
#'   times.
#' @param absorbing A vector of states that are never left, such as death.
#' @param row.w Numeric weights: named by id, one per individual in order of first appearance, or
#'   one per row of `X`. Or the name of a column that holds them.
#' @param ind.sup A vector of ids: the supplementary individuals, who are placed on the axes but
#'   shape neither them nor the window.
#' @param quanti.sup,quali.sup Column numbers or names: numeric and categorical variables with one
#'   value per individual, to place as [supplement()] does.
#' @param unobserved `"ignore"` or `"state"`: what to do with time that is not observed.
#' @param times For a wide table, a vector of increasing times: the start of each period and,
#'   optionally, the end of the last.
#' @param inclusive `TRUE` if the `end` of a spell, and `until`, name the last period that is
#'   included; `FALSE` if they are moments. `NULL` tells them apart by the gaps between spells, and
#'   refuses in doubt. A period is the shortest step between the times, such as a day or a month.
#' @param excl The scores to hold at zero: a vector of states, or of row names of the result's
#'   `var`. Or a list named by state, each with two of the breaks, such as
#'   `list(retired = c(20, 50))`, or with names of periods. A state can be named twice.
#' @inheritParams MCA
#' @return A list of class `c("correspond_qha", "correspond_axes", "QHA", "list")`:
#' * `eig`: eigenvalues and percentages of inertia; all of them if states times basis functions are
#'   at most 1,000, else `ncp`.
#' * `ind`: `coord`, `contrib` (percentages) and `cos2` of the individuals, in order of first
#'   appearance and named by id.
#' * `var`: the same for each state in each interval where somebody occupies it. The coordinate is
#'   the mean of \eqn{a_k(t)} over the time spent there, and the contribution is
#'   \eqn{100 \int p_k(t) a_k(t)^2 dt / \lambda} over the interval. `contrib.state` and
#'   `contrib.interval` add up the contributions.
#' * `ind.sup`, `quali.sup`, `quanti.sup`: for the items asked for.
#' * `svd`: singular values `vs`, standard coordinates `U` and `V`, and the total inertia `sumvp`.
#' * `call`: the `breaks`; `cells`, the state, interval and mass of each row of `var`; and `X`, with
#'   one row per individual: the state in which most of each interval is spent, and the total time
#'   in each state (days for dates, seconds for date-times). [dimdesc()] and [HCPC()] describe axes
#'   and clusters by `X`.
#' @references Deville, J.-C. and Saporta, G. (1983). *Journal of Econometrics*, 22.
#' @seealso [plot.correspond_qha()], [predict.correspond_qha()] for new histories and the score
#'   functions, [supplement.correspond_qha()], [transitions()] and
#'   `vignette("histories", package = "correspond")`.
#' @examples
#' careers <- data.frame(
#'   id = c(1, 1, 2, 2, 2, 3, 4, 4, 5, 5),
#'   start = c(16, 18, 16, 22, 25, 16, 16, 24, 16, 19),
#'   end = c(18, 30, 22, 25, 30, 30, 24, 30, 19, 30),
#'   state = c("school", "work", "school", "home", "work", "work", "school", "work", "work", "home")
#' )
#' fit <- QHA(careers, breaks = c(16, 20, 25, 30), graph = FALSE)
#' fit
#' fit$var$contrib.state
#'
#' # The same histories as change events, on a smooth basis
#' QHA(careers[-3], until = 30, breaks = 2, basis = "spline", degree = 1, graph = FALSE)$eig
#'
#' # No score for school after 20, and a straight line for time at home
#' constrained <- update(fit, excl = list(school = c(20, 30)), basis = list(home = function(t) t))
#' constrained$var$coord[, 1:2]
#' @export
QHA <- function(X, id = "id", start = "start", end = "end", state = "state", breaks = 10,
                basis = c("step", "spline"), ncp = 5, degree = 3, until = NULL, window = "all",
                absorbing = NULL, row.w = NULL, ind.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
                graph = TRUE, axes = c(1, 2), ...,
                as.is = getOption("correspond.as.is", FALSE),
                weight.type = c("auto", "frequency", "sampling"),
                unobserved = c("ignore", "state"), times = NULL, inclusive = NULL, excl = NULL) {
  check_required()
  graph <- check_flag(graph)
  observed_only <- check_choice(unobserved, c("ignore", "state")) == "ignore"
  check_count(ncp, infinite = TRUE)
  if (!is_number(degree) || !degree %in% 0:5) {
    fail_argument("degree", "a whole number from 0 to 5", degree)
  }
  bases <- check_bases(basis, as.is)
  excl <- check_excl(excl, as.is)
  frame <- read_frame(X, as.is, cases = FALSE)
  names_of <- function(x, arg) {
    names(frame$columns)[check_selection(x, names(frame$columns), arg = arg)]
  }
  others <- list(
    quanti.sup = names_of(quanti.sup, "quanti.sup"),
    quali.sup = names_of(quali.sup, "quali.sup"),
    row.w = if (is.character(row.w)) names_of(check_string(row.w), "row.w"),
    until = if (is.character(until)) until_column(until, frame)
  )
  given <- !c(id = missing(id), start = missing(start), end = missing(end), state = missing(state))
  layout <- choose_layout(
    X, frame, list(id = id, start = start, end = end, state = state), given, until, others
  )
  layout <- with_period_times(layout, times, frame$log, inherits(X, "stslist"))
  layout$absorbing <- read_state_names(absorbing, as.is, "absorbing")
  layout$inclusive <- check_inclusive(inclusive, layout)
  if (is.character(row.w)) frame$log$weight_column <- names(frame$columns[others$row.w])
  if (is.character(row.w)) row.w <- frame$columns[[others$row.w]]
  if (inherits(X, "stslist")) row.w <- row.w %||% unname(attr(X, "weights"))
  data <- read_histories(X, frame, layout, function(individuals) {
    individual_weights(row.w, ind.sup, individuals, frame$size)
  })
  layout$period <- data$period
  check_states(data$histories$states, layout$absorbing, "absorbing")
  frame$log$weight.type <- check_choice(weight.type, weight_types)
  weights <- data$histories$weights
  if (!is.null(row.w)) frame$weighting <- frame_weighting(frame, weights[weights > 0])
  announce(frame$log)

  cuts <- function(breaks, degree) {
    most <- most_intervals[[if (degree == 0) "step" else "spline"]]
    choose_breaks(breaks, window, data$extent, layout$clock, most)
  }
  asked <- list(breaks = if (!missing(breaks)) breaks, degree = if (!missing(degree)) degree)
  usual <- list(breaks = breaks, degree = degree)
  basis <- choose_basis(bases, excl, asked, usual, cuts, data$histories$states, layout)
  fit <- qha_of_histories(core_own(data$histories), basis, layout, ncp, observed_only)
  note_instant_states(fit, frame$log)
  fit <- with_call(fit, match.call(), "QHA")
  fit <- add_own_columns(
    with_input(fit, individuals_record(frame)), frame, data$individuals, others
  )
  finish_fit(with_input(fit, individuals_record(frame)), graph, axes, ...)
}

# Positions in the input are those of spells and periods, which later calls do not count.
individuals_record <- function(frame) {
  input_record(frame)[c("notes", "as.is", "labels", "weighting")]
}

check_inclusive <- function(inclusive, layout) {
  if (!is.null(inclusive) && check_flag(inclusive) && is.null(layout[["end"]])) {
    fail("argument", "{.arg inclusive} is for spells that have a column of ends.")
  }
  if (!is.null(inclusive)) check_flag(inclusive)
}

# One weight per individual, 0 for the supplementary ones, or NULL.
individual_weights <- function(row.w, ind.sup, individuals, rows) {
  ids <- individuals$ids
  if (!is.null(ind.sup) && !is.atomic(ind.sup)) fail_argument("ind.sup", "a vector of ids", ind.sup)
  extra <- if (length(ind.sup) > 0) match(id_keys(ind.sup), ids) else integer()
  if (anyNA(extra)) {
    fail("selection", "{.arg ind.sup} has an unknown id: {some(ind.sup[is.na(extra)])}.")
  }
  extra <- sort(unique(extra))
  if (length(extra) == length(ids)) fail("no_data", "No active individual is left.")
  if (is.null(row.w)) {
    return(if (length(extra) > 0) replace(rep(1, length(ids)), extra, 0))
  }
  if (is.data.frame(row.w) && length(row.w) == 1) row.w <- row.w[[1]]
  named <- if (is.numeric(row.w) && !is.null(names(row.w))) match(ids, clean_labels(names(row.w)))
  by_row <- is.numeric(row.w) && length(row.w) == rows
  if (!all(is.na(named)) && !(by_row && rows > length(ids))) {
    absent <- setdiff(which(is.na(named)), extra)
    if (length(absent) > 0) fail("weights", "{.arg row.w} has no weight named {some(ids[absent])}.")
    row.w <- row.w[named]
  } else if (by_row) {
    row.w <- per_individual(row.w, individuals, "row.w")
  }
  check_weights(row.w, length(ids), extra, ids)
}

add_own_columns <- function(fit, frame, individuals, others) {
  check_one_role(
    lapply(others[c("quanti.sup", "quali.sup")], match, names(frame$columns)), names(frame$columns)
  )
  chosen <- intersect(names(frame$columns), c(others$quanti.sup, others$quali.sup))
  if (length(chosen) == 0) {
    return(fit)
  }
  columns <- Map(per_individual, frame$columns[chosen], list(individuals), chosen)
  variables <- list(columns = columns, size = length(individuals$ids), log = frame$log)
  add_variables(fit, variables, others$quanti.sup, others$quali.sup)
}
