# One message of each kind that is not about the reading of the input, kept as text in
# _snaps/output-wording-messages.md so that its wording can be reviewed.

withr::local_options(rlib_message_verbosity = "default", rlib_warning_verbosity = "default")
withr::local_pdf(NULL)
states <- PCA(USArrests, graph = FALSE)
spending <- MCA(expenditure, graph = FALSE)
tongues <- CA(languages, graph = FALSE)
flowers <- DISQUAL(Species ~ ., iris)
cars <- transform(mtcars[c("am", "cyl", "gear", "mpg", "wt")], am = factor(am))
gaps <- with_gaps(simulate_answers(20, 10, 4), 0.3)
spells <- data.frame(
  id = rep(1:4, each = 2), start = c(0, 1, 0, 3, 0, 5, 0, 8), end = c(1, 10, 3, 10, 5, 10, 8, 10),
  state = c("single", "married")
)
chain <- cbind(1:49, 2:50)
late <- rbind(spells, data.frame(id = 5, start = 9, end = 10, state = "married"))

test_that("messages", {
  cases <- alist(
    bounded = impute_mca(gaps, 4, "EM"),
    bounded = JCA(Titanic, graph = FALSE),
    card_labels = scorecard(data.frame(variable = "x", category = c("<1", ">=1", "?"), points = 1)),
    class_count = discretize(mtcars, list(wt = 3)),
    collinear = MORALS(mpg ~ wt + I(2 * wt), cars),
    empty_row = predict(tongues, 0 * languages[1, ]),
    fewer_axes = DISQUAL(am ~ factor(cyl), cars, ncp = 5),
    fewer_classes = discretize(mtcars["gear"], 5),
    good = scorecard(DISQUAL(Survived ~ ., Titanic), base = 600),
    inversions = ward(c(0, 10, 1), neighbours = cbind(1:2, 2:3)),
    islands = spatial_axes(states, cbind(1:48, 2:49), permutations = 0),
    no_neighbours = predict(HCPC(states, 3, neighbours = chain, graph = FALSE), USArrests),
    nominal_ties = MORALS(breaks ~ ., warpbreaks, c(tension = "ordinal"), "primary"),
    outside_breaks = discretize(mtcars["mpg"], c(15, 20, 30)),
    perfect_fit = PRINCALS(mtcars[1:4], level = "nominal", graph = FALSE),
    special_code = discretize(c(-999, mtcars$mpg)),
    unobserved = QHA(late, breaks = 2, graph = FALSE),
    unweighted = HCPC(MCA(dutch_farms, row.w = 1:20, graph = FALSE), 2, data = dutch_farms[-1, ])
  )
  said <- messages_of("message", cases)
  expect_snapshot(writeLines(said))
})

test_that("warnings", {
  cases <- alist(
    disconnected = ward(c(0, 1, 5, 7), neighbours = cbind(c(1, 3), c(2, 4))),
    dominated = PCA(rbind(USArrests, Atlantis = c(9, 9000, 900, 20)), graph = FALSE),
    few_permutations = bootstrap_axes(spending, 20, permutations = 5),
    follow_up = QHA(late, breaks = 2, graph = FALSE, unobserved = "state"),
    idle_argument = plot(states, choix = "var", col.ind = "red"),
    imputed = bootstrap_axes(MCA(gaps, tab.disj = impute_mca(gaps)$tab.disj, graph = FALSE), 20),
    not_consolidated = HCPC(states, 3, kk = 10, graph = FALSE),
    not_converged = PRINCALS(dutch_farms, maxit = 1, graph = FALSE),
    not_counts = bootstrap_axes(CA(languages / 7, graph = FALSE), 20),
    rough_basis = QHA(spells, basis = function(t) cbind(sin(3 * t)), breaks = 2, graph = FALSE),
    selection = plot(states, select = c("Texas", "Atlantis")),
    separation = DISQUAL(am ~ copy, transform(cars, copy = am)),
    small_group = DISQUAL(Species ~ ., iris[1:101, ]),
    unused_argument = predict(states, USArrests, colour = "red")
  )
  said <- messages_of("warning", cases)
  expect_snapshot(writeLines(said))
})

test_that("errors", {
  cases <- alist(
    alphabetical = PRINCALS(transform(cars, cyl = letters[cyl]), level = "ordinal"),
    argument = report(iris),
    axes = plot(states, axes = c(1, 9)),
    breaks = QHA(spells, breaks = 2, window = 5 + c(0, 1e-15)),
    cost_matrix = scorecard(DISQUAL(Species ~ ., iris, cost = (1 - diag(3)) * matrix(1:9, 3))),
    disconnected = HCPC(states, 2, neighbours = chain[-c(10, 20), ], graph = FALSE),
    duplicate_variable = supplement(states, USArrests[1]),
    extreme = ward(1:3 * 1e120),
    file = report(states, "report.odt"),
    file = write.infile(states, "no/such/folder.csv"),
    folds = DISQUAL(am ~ wt, cars, folds = rep(1, 32)),
    format = print(replace(states, "format_version", 99L)),
    group_sizes = MFA(iris, c(2, 2), graph = FALSE),
    inclusive = QHA(transform(spells[1:4, ], end = end - 1)),
    missing_id = QHA(transform(spells, id = replace(id, 3, NA))),
    missing_row = predict(HCPC(tongues, 2, cluster.CA = "columns", graph = FALSE), languages[-1, ]),
    missing_time = QHA(spells[-3], until = NA),
    neighbours = spatial_axes(states, cbind(1, 51)),
    good = scorecard(DISQUAL(am ~ wt, cars), base = 600),
    no_axes = DISQUAL(Species ~ ., iris, min.inertia = 0.9),
    no_end = QHA(spells[-3]),
    no_power = DISQUAL(am ~ odd, transform(cars, odd = gl(2, 1, 32)), stepwise = 1e-4),
    no_rows = augment(MCA(burt(dutch_farms), graph = FALSE)),
    not_counts = bootstrap_axes(CA(languages / sum(languages), graph = FALSE)),
    not_histories = QHA(stats::setNames(spells, c("a", "b", "c", "d"))),
    nothing_to_plot = plotellipses(states),
    one_group = DISQUAL(Species ~ ., iris[1:50, ]),
    overlap = QHA(transform(spells, end = 10)),
    period_order = QHA(data.frame(t3 = gl(2, 2), t4 = gl(2, 1, 4), t1 = gl(2, 2))),
    reversed = QHA(transform(spells, start = end, end = start)),
    row_mismatch = augment(states, log(USArrests)),
    scorecard = predict(scorecard(flowers)[-1, ], iris),
    time_type = QHA(transform(spells, start = as.Date("2020-01-01") + start)),
    too_few_rows = ward(1),
    too_large = write.infile(matrix(0, 1, 2e4), "wide.xlsx"),
    too_many_clusters = HCPC(tongues, 9, graph = FALSE),
    varies_within_id = QHA(spells, row.w = 1:8),
    window = QHA(transform(spells, start = start + 10 * id, end = end + 10 * id), window = "common")
  )
  said <- messages_of("error", cases)
  expect_snapshot(writeLines(said))
})
