# One small fit of every method that has axes.

# The example of CONTRIBUTING.md. It registers nothing, and no file in R/ knows of it.
grouped_analysis <- function(X, groups, ncp) {
  data <- apply_levels(encode_source(open_source(X, as.is = FALSE), "either"))
  space <- column_space(data)
  scale <- 1 / sqrt(c(space$mean[space$categories], space$variance[space$numbers]))
  group <- c(rep(groups[data$is_factor], lengths(space$levels)), groups[!data$is_factor])
  first <- function(g) fit_columns(data, space, scale * (group == g), 1)$model$values
  weights <- 1 / vapply(seq_len(max(groups)), first, 0)
  solved <- fit_columns(data, space, scale * sqrt(weights[group]), ncp)
  contrib <- rowsum(column_contributions(solved, NULL), group)
  complete_fit("GROUPED", list(group = list(contrib = contrib)), solved, data)
}

# Each `fit` comes with the `data` that it analysed. It has three axes and no supplementary row.
every_method <- function() {
  withr::local_seed(2)
  answers <- simulate_answers(60, 6)
  mixed <- cbind(answers[1:2], x = stats::rnorm(60) + as.integer(answers$q1), y = stats::rexp(60))
  mixed$z <- mixed$x + stats::rnorm(60)
  counts <- round(correspond::land_use)
  spells <- simulate_spells(30)
  chain <- function(size) cbind(seq_len(size - 1), seq_len(size - 1) + 1)
  mca <- MCA(answers, 3, quali.sup = 6, excl = 2, graph = FALSE)
  ca <- CA(counts, 3, col.sup = 1, graph = FALSE)
  famd <- FAMD(mixed, 3, graph = FALSE)
  places <- data.frame(a = log(rowSums(counts)), b = rep(c("x", "y"), 11), c = sqrt(1:22))
  case <- function(fit, data) list(fit = fit, data = data)
  list(
    CA = case(ca, counts),
    MCA = case(mca, answers),
    PCA = case(PCA(mixed, FALSE, 3, quali.sup = 1:2, graph = FALSE), mixed),
    FAMD = case(famd, mixed),
    rotated = case(rotate_axes(famd), mixed),
    MFA = case(MFA(mixed, c(1, 2, 2), ncp = 3, num.group.sup = 1, graph = FALSE), mixed),
    JCA = case(
      suppressMessages(JCA(correspond::expenditure, 3, graph = FALSE)), correspond::expenditure
    ),
    class_specific = case(class_specific(mca, 1:40, ncp = 3), answers[1:40, ]),
    PRINCALS = case(PRINCALS(mixed, 3, starts = 2, graph = FALSE), mixed),
    QHA = case(QHA(spells, breaks = 3, ncp = 3, graph = FALSE), spells),
    spatial_MCA = case(spatial_axes(mca, chain(60), 3, permutations = 19), answers),
    spatial_CA = case(spatial_axes(ca, chain(22), 3, permutations = 19), counts),
    constrained_CA = case(constrain(ca, ~ a + b + c, places, ncp = 3), counts),
    partial_FAMD = case(constrain(famd, ~ q3 + q4, answers, given = ~q1, ncp = 3), mixed),
    within_MCA = case(constrain(mca, ~1, given = ~q6, ncp = 3), answers),
    example = case(grouped_analysis(mixed, c(1, 1, 2, 2, 3), 3), mixed)
  )
}

# A number and a factor that go with the first axis of a fit, on its active rows.
axis_covariates <- function(fit) {
  coord <- fit_rows(fit)$coord
  wobble <- sin(seq_len(nrow(coord)))
  data.frame(
    along = coord[, 1] / stats::sd(coord[, 1]) + wobble / 2,
    side = ifelse(coord[, 1] > stats::median(coord[, 1]), "east", "west"),
    row.names = rownames(coord)
  )
}
