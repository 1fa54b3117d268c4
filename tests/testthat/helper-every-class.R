# One small result of every class that users may store, each with rows to predict.

every_class <- function() {
  withr::local_seed(1)
  answers <- simulate_answers(40, 4)
  gaps <- replace(answers, cbind(c(2, 9, 30), 1:3), NA)
  mixed <- cbind(answers[1:2], x = stats::rnorm(40) + as.integer(answers$q1), y = stats::rexp(40))
  mixed$q2 <- as.ordered(mixed$q2)
  mixed$group <- factor(mixed$x + stats::rnorm(40) > 2, labels = c("low", "high"))
  spells <- simulate_spells(25)
  counts <- correspond::languages
  mca <- MCA(answers, 3, ind.sup = 1, quali.sup = 4, graph = FALSE)
  rule <- DISQUAL(group ~ q1 + q2 + x, mixed, ncp = "cv", breaks = 3)
  stored <- function(object, newdata = NULL) list(object = object, newdata = newdata)
  list(
    CA = stored(CA(counts, col.sup = 1, graph = FALSE), counts),
    sparse_CA = stored(CA(Matrix::Matrix(as.matrix(counts), sparse = TRUE), graph = FALSE), counts),
    MCA = stored(mca, answers),
    counted_MCA = stored(MCA(burt(gaps), 3, quali.sup = 4, graph = FALSE), gaps),
    PCA = stored(PCA(mixed[c(1, 3, 4)], quali.sup = 1, graph = FALSE), mixed),
    FAMD = stored(FAMD(mixed, 3, graph = FALSE, sup.var = 5), mixed),
    JCA = stored(JCA(correspond::expenditure, graph = FALSE), correspond::expenditure),
    class_specific = stored(class_specific(mca, 2:25, ncp = 2), answers),
    impute_mca = stored(impute_mca(gaps), gaps),
    bootstrap_axes = stored(bootstrap_axes(mca, 20, permutations = 19)),
    HCPC = stored(HCPC(mca, 3, graph = FALSE), answers),
    choose_axes = stored(choose_axes(mca)),
    choose_clusters = stored(choose_clusters(mca)),
    catdes = stored(catdes(mixed, "q1")),
    condes = stored(condes(mixed, "x")),
    structuring_factors = stored(structuring_factors(mca, "q4")),
    dimdesc = stored(dimdesc(mca)),
    descfreq = stored(descfreq(counts)),
    PRINCALS = stored(PRINCALS(mixed[1:4], level = c(x = "monotone"), graph = FALSE), mixed),
    MORALS = stored(MORALS(x ~ q1 + q2 + log(y), mixed, level = c(x = "spline")), mixed),
    DISQUAL = stored(rule, mixed),
    scorecard = stored(scorecard(rule), mixed),
    QHA = stored(QHA(spells, breaks = 3, ncp = 3, graph = FALSE), spells),
    spline_QHA = stored(QHA(spells, breaks = 1, basis = "spline", ncp = 3, graph = FALSE), spells),
    burt = stored(burt(gaps)),
    MFA = stored(MFA(mixed, c(1, 3, 1), ncp = 2, num.group.sup = 3, graph = FALSE), mixed),
    sampled_MCA = stored(
      MCA(answers, 2, row.w = mixed$y, weight.type = "sampling", graph = FALSE), answers
    ),
    constrain = stored(constrain(mca, ~ x + group, mixed), answers),
    spatial_axes = stored(spatial_axes(mca, cbind(1:39, 2:40), 2, permutations = 19), answers),
    associations = stored(associations(answers)),
    transitions = stored(transitions(QHA(spells, breaks = 3, ncp = 3, graph = FALSE))),
    censored_QHA = stored(suppressMessages(
      QHA(spells[-2, ], basis = identity, ncp = 2, unobserved = "ignore", graph = FALSE)
    ), spells)
  )
}
