# Simulated applicants: a response `y` with that many groups, and related categorical predictors.
simulate_groups <- function(n = 400, groups = 2, questions = 5, seed = 1) {
  data <- simulate_answers(n, questions, 4, seed)
  withr::local_seed(seed)
  risk <- as.integer(data$q1) - (data$q2 == "q2b") + 0.5 * as.integer(data$q3) + stats::rnorm(n)
  shares <- (0:groups / groups)^0.8
  y <- cut(risk, stats::quantile(risk, shares), paste0("g", seq_len(groups)), include.lowest = TRUE)
  cbind(y = y, data)
}

quietly <- function(code) suppressMessages(code, classes = "correspond_message")

# Names, labels and column types that SQL could get wrong.
awkward_groups <- function(groups = 2) {
  data <- simulate_groups(300, groups)
  levels(data$y)[1] <- "won't pay"
  levels(data$q1) <- c("O'Brien", "back\\slash\\", "caf\u00e9 cr\u00e8me", "\"so\"; -- {x} 100%")
  data$q2 <- c("a", " a", "b\t", "\u00a0b\u200b", "", "  ", NA, "NA", "c\u202fd", "c d")
  data$q3 <- c(TRUE, FALSE, NA, TRUE)[data$q3]
  data$q4 <- c(-1, 0, 100000, NA)[data$q4]
  data$q5 <- factor(as.integer(data$q5))
  data$x <- replace(round(sin(1:300) + as.integer(data$y), 1), 1:9, NA)
  stats::setNames(data, c("y", "it's `a` \"name\"", "select", "flag", "code", "r\u00e9gion", "x"))
}
