# Whether anova() of constrained axes holds its level: by simulation, the percentage of true nulls
# that it rejects at 5%. The last lines give its power, and the mean adjusted R-squared of noise.
#
#   Rscript inst/bench/constrain-level.R [runs]

library(correspond)
script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE))
source(file.path(dirname(script), "workloads.R"))
runs <- as.integer(c(commandArgs(TRUE), 1000)[1])

# With 39 permutations a test at 5% is exact. `row` picks a line of the table.
p_value <- function(fit, by = NULL, row = 1, ...) anova(fit, 39, by, ...)[row, "Pr(>F)"]

# Counts about these `means`, in clumps like those of clumps().
clumped <- function(means) matrix(stats::rnbinom(length(means), 0.5, mu = means), nrow(means))

ca_of <- function(counts) {
  rownames(counts) <- seq_len(nrow(counts))
  suppressWarnings(CA(counts, 1, graph = FALSE))
}

one_run <- function(seed) {
  plain <- ca_of(clumps(40, 20, seed))
  z <- stats::rnorm(40)
  sites <- data.frame(
    x = stats::rnorm(40), skewed = stats::rexp(40), group = gl(4, 10), z = z,
    with_z = z + stats::rnorm(40), size = stats::rnorm(40)
  )
  effects <- stats::rnorm(20)
  along_z <- ca_of(clumped(5 * exp(outer(z, effects) / 2)))
  by_group <- ca_of(clumped(5 * exp(outer(as.integer(sites$group), effects) / 2)))
  by_size <- ca_of(clumped(outer(exp(sites$size), 10 * exp(effects / 2))))
  noise <- constrain(plain, ~ x + skewed + group, sites)
  real <- constrain(along_z, ~ z + with_z + x, sites)

  # A small stratum has large weights, and the answers do not depend on it.
  answers <- as.data.frame(replicate(4, sample(letters[1:3], 200, TRUE)))
  people <- data.frame(stratum = rep(c("a", "b"), c(40, 160)), sex = sample(c("f", "m"), 200, TRUE))
  weighted <- MCA(answers, 1, row.w = ifelse(people$stratum == "a", 5.5, 1), graph = FALSE)
  table <- burt(cbind(answers, people))
  counted <- MCA(table, 1, quali.sup = names(people), graph = FALSE)

  p <- c(
    "clumps(40, 20), the whole formula" = p_value(noise),
    "clumps(40, 20), a factor after two numbers" = p_value(noise, "terms", "group"),
    "clumps(40, 20), a skewed number at the margin" = p_value(noise, "margin", "skewed"),
    "clumps(40, 20), the first axis" = p_value(noise, "axis"),
    "a number that goes with a real one, at the margin" = p_value(real, "margin", "with_z"),
    "the axis after a real one" = p_value(real, "axis", 2),
    "a number that goes with the totals" = p_value(constrain(by_size, ~size, sites)),
    "within blocks that differ" = p_value(constrain(by_group, ~x, sites, ~group), blocks = ~group),
    "sampling weights that go with the term" = p_value(constrain(weighted, ~stratum, people)),
    "from a Burt table" = p_value(constrain(counted, ~ stratum + sex, table)),
    "power: a real number" = p_value(real, "terms", "z")
  )
  c(p <= 0.05, "adjusted R-squared on clumps(40, 20)" = noise$adj.r.squared)
}

rates <- 100 * rowMeans(suppressMessages(sapply(seq_len(runs), one_run)))
cat(sprintf("| %s | %.1f |\n", names(rates), rates), sep = "")
cat(sprintf("%d runs; a rate of 5 has a standard error of %.1f.\n", runs, sqrt(5 * 95 / runs)))
