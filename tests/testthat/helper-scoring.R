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
