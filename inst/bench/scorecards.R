# The held-out AUC of DISQUAL()'s default against logistic regression, on real data from the
# modeldata package. Each set is split at random into thirds, and each third is scored by models
# fitted to the other two. Run it with `Rscript inst/bench/scorecards.R [repeats]`.
library(correspond)
repeats <- as.integer(c(commandArgs(TRUE), 2)[1])

# The shrinkage was chosen on other splits of the first two sets, and never saw the last two.
responses <- c(
  lending_club = "Class", credit_data = "Status", wa_churn = "churn", mlc_churn = "churn"
)

auc <- function(score, second) {
  (mean(rank(score)[second]) - (sum(second) + 1) / 2) / sum(!second)
}

# Numbers as they are, with the median and a flag where they are missing, and a dummy per category.
design_matrix <- function(predictors, train) {
  columns <- lapply(predictors, function(x) {
    if (is.numeric(x)) {
      cbind(replace(x, is.na(x), stats::median(x[train], na.rm = TRUE)), if (anyNA(x)) is.na(x))
    } else {
      stats::model.matrix(~ addNA(factor(x, ordered = FALSE), ifany = TRUE))[, -1]
    }
  })
  cbind(1, do.call(cbind, columns))
}

logistic_scores <- function(predictors, second, train) {
  X <- design_matrix(predictors, train)
  slopes <- suppressWarnings(stats::glm.fit(X[train, ], second[train], family = stats::binomial()))
  X[!train, ] %*% replace(slopes$coefficients, is.na(slopes$coefficients), 0)
}

judge_split <- function(data, response, train) {
  second <- as.integer(data[[response]]) == 2
  fit <- function(...) {
    suppressMessages(DISQUAL(stats::reformulate(".", response), data[train, ], ...))
  }
  held_out <- function(fit) auc(predict(fit, data[!train, ], "score", "missing"), second[!train])
  default <- fit()
  c(
    logistic = auc(logistic_scores(data[names(data) != response], second, train), second[!train]),
    default = held_out(default), reported = glance(default)$AUC,
    supervised = held_out(fit(breaks = "supervised")),
    classical = held_out(suppressWarnings(fit(power = 0.98, folds = FALSE)))
  )
}

cat("| Data | Logistic | Default | Its `glance()` | Supervised | `power = 0.98` | Within 0.01 |\n")
for (name in names(responses)) {
  data <- as.data.frame(getExportedValue("modeldata", name))
  set.seed(2027)
  splits <- replicate(repeats, {
    third <- sample(rep_len(1:3, nrow(data)))
    vapply(1:3, function(k) judge_split(data, responses[[name]], third != k), numeric(5))
  })
  means <- rowMeans(splits)
  met <- if (means[2] >= means[1] - 0.01) "yes" else "missed"
  cat("|", paste(c(name, sprintf("%.3f", means), met), collapse = " | "), "|\n")
}
