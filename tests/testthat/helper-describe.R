# The descriptions on which we must agree with FactoMineR; fixtures/make-describe.R stores its own.

uneven <- function(n) 1 + (seq_len(n) * 7) %% 5 / 2

description_cases <- alist(
  catdes_tea = catdes(tea[-19], 18),
  catdes_wine = catdes(wine, 2),
  catdes_weighted = catdes(tea[c(13:18, 21)], 6, proba = 0.2, row.w = uneven(300)),
  catdes_missing = catdes(gappy[3:9], 2, proba = 0.5),
  condes_tea = condes(tea, 19),
  condes_weighted = condes(decathlon, 12, weights = uneven(41), proba = 0.6),
  condes_missing = condes(gappy, 2, proba = 0.5),
  descfreq_children = descfreq(children[1:14, 1:5]),
  descfreq_grouped = descfreq(children[1:14, 1:5], described$group, proba = 0.3),
  descfreq_fractions = descfreq(correspond::land_use[1:4, ] * 3),
  dimdesc_mca = dimdesc(MCA(tea[13:22], quanti.sup = 7, quali.sup = 8:10, graph = FALSE)),
  dimdesc_pca = dimdesc(
    PCA(decathlon, ind.sup = 2:3, quanti.sup = 11:12, quali.sup = 13, graph = FALSE),
    proba = 0.2
  ),
  dimdesc_weighted = dimdesc(PCA(decathlon[1:10], row.w = uneven(41), graph = FALSE), 2:3),
  dimdesc_famd = dimdesc(FAMD(wine[1:8], graph = FALSE), 1:2),
  dimdesc_ca = dimdesc(CA(children, row.sup = 15:18, col.sup = 6:8, graph = FALSE), 1:2)
)

run_description <- function(case, package) {
  if (package == "correspond") case <- with_frequencies(case)
  # Cells that are not whole are tested as counts only on request.
  if (package == "correspond" && "land_use" %in% all.names(case)) case$unit <- "count"
  eval(case, c(factominer_data(), uneven = uneven), asNamespace(package))
}

# Every table of a description as a matrix, under its path.
description_digest <- function(x) {
  if (!is.null(dim(x))) {
    return(list(as.matrix(x)))
  }
  x <- unclass(x)[names(x) != "call" & lengths(unclass(x)) > 0]
  do.call(c, lapply(x, description_digest))
}

# Tables with their rows in order of name, since tied rows may come in either order.
sorted_digest <- function(x, without = "n") {
  lapply(description_digest(x), function(table) {
    table[order(rownames(table)), setdiff(colnames(table), without), drop = FALSE]
  })
}

expect_same_description <- function(actual, expected, tolerance = 1e-9) {
  expect_gt(length(description_digest(expected)), 0)
  expect_equal(sorted_digest(actual), sorted_digest(expected), tolerance = tolerance)
}

# Simulated answers with two numbers, and gaps in both kinds of column.
simulate_described <- function(n = 120, seed = 1) {
  data <- simulate_answers(n, 4, seed = seed)
  withr::local_seed(seed)
  data$x <- as.integer(data$q1) + stats::rnorm(n)
  data$y <- replace(data$x + stats::rnorm(n), sample(n, 9), NA)
  data$q2[sample(n, 11)] <- NA
  data
}

# Labels that mean something in HTML, Markdown, LaTeX or a cli template.
awkward_labels <- c("<b>", "a|b", "$x$", "`y`", "{z}", "*w* & \\v", "caf\u00e9 \"q\"", "[l](u) @k")

awkward_answers <- function() {
  data <- simulate_answers(120, 3, 4)
  levels(data$q1) <- awkward_labels[1:4]
  levels(data$q2) <- awkward_labels[5:8]
  stats::setNames(data, c("<i>one</i>", "t|wo", "three"))
}
