# What users read, kept as text in _snaps/output-wording.md so that its wording can be reviewed.
# The data are real and their axes are well apart, so that no figure depends on rounding.

quietly <- function(code) suppressWarnings(suppressMessages(code))

shown_results <- quietly(withr::with_seed(1, local({
  cars <- transform(
    mtcars[c("cyl", "gear", "am", "mpg", "wt", "hp")],
    cyl = factor(cyl), gear = factor(gear), am = factor(am, labels = c("automatic", "manual"))
  )
  spending <- MCA(expenditure, ncp = 2, quali.sup = 8, graph = FALSE)
  states <- PCA(USArrests, ncp = 2, graph = FALSE)
  rule <- DISQUAL(am ~ cyl + wt + hp, cars, ncp = 2, breaks = 3)
  histories <- QHA(simulate_spells(25), breaks = 2, ncp = 2, graph = FALSE)
  list(
    CA = CA(languages, ncp = 2, row.sup = 5, graph = FALSE), MCA = spending, PCA = states,
    FAMD = FAMD(cars, ncp = 2, graph = FALSE),
    MFA = MFA(cars, c(3, 3), c("n", "s"), ncp = 2, graph = FALSE),
    JCA = JCA(dutch_farms, graph = FALSE),
    class_specific = class_specific(spending, 1:10, ncp = 2),
    spatial_axes = spatial_axes(
      PCA(longley[1:5], ncp = 3, graph = FALSE), cbind(1:15, 2:16), 2, permutations = 19
    ),
    PRINCALS = PRINCALS(cars, graph = FALSE), MORALS = MORALS(mpg ~ cyl + wt, cars),
    QHA = histories, transitions = transitions(histories),
    HCPC = HCPC(states, 3, graph = FALSE), DISQUAL = rule, scorecard = scorecard(rule),
    catdes = catdes(cars, "am"), condes = condes(cars, "mpg"), dimdesc = dimdesc(states),
    descfreq = descfreq(languages[1:2, ]), associations = associations(cars[1:3]),
    burt = burt(cars[1:3]), impute_mca = impute_mca(replace(cars[1:3], cbind(1:2, 1:2), NA), 1),
    bootstrap_axes = bootstrap_axes(spending, 20, permutations = 19),
    choose_clusters = choose_clusters(states, max = 5),
    cluster_table = cluster_table(
      name_clusters(HCPC(FAMD(cars, 2, graph = FALSE), 2, graph = FALSE), c("Small", "Large")),
      newdata = cars[1:20, ]
    ),
    choose_axes = choose_axes(PCA(mtcars, graph = FALSE)), slim = slim(spending),
    constrain = constrain(PCA(cars[4:6], graph = FALSE), ~ cyl + am, cars, ncp = 2),
    rotate_axes = rotate_axes(states),
    structuring_factors = structuring_factors(
      PCA(cars, ncp = 2, quali.sup = 1:3, graph = FALSE), c("am", "cyl"), 1
    )
  )
})))

# The classes for which the package has a method of `generic`.
classes_with <- function(generic) {
  methods <- getNamespaceInfo("correspond", "S3methods")
  classes <- as.character(methods[, 2][methods[, 1] == generic])
  classes[startsWith(classes, "correspond_")]
}

has_summary <- function(x) inherits(x, classes_with("summary"))

for (name in names(shown_results)) {
  test_that(name, {
    x <- shown_results[[name]]
    expect_snapshot(print(x))
    if (has_summary(x)) expect_snapshot(summary(x))
  })
}

test_that("every method of print() and summary() is shown", {
  utils::capture.output(summaries <- lapply(Filter(has_summary, shown_results), summary))
  shown <- unlist(lapply(c(shown_results, summaries), class))
  expect_equal(setdiff(c(classes_with("print"), classes_with("summary")), shown), character())
})
