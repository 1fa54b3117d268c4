# Simulated data whose groups are known.

# Latent classes: each has a favourite answer to every question, which its members give with
# probability `loyalty`. The truth is the attribute "class.of".
classes <- function(n, k, q = 12, m = 4, loyalty = 0.7, seed = 1) {
  set.seed(seed)
  class <- sample.int(k, n, replace = TRUE, prob = seq(1, 2, length.out = k))
  answers <- matrix(sample.int(m, k * q, replace = TRUE), k)[class, , drop = FALSE]
  stray <- runif(n * q) > (loyalty - 1 / m) / (1 - 1 / m)
  answers[stray] <- sample.int(m, sum(stray), replace = TRUE)
  structure(as.data.frame(lapply(as.data.frame(answers), factor)), class.of = class)
}

# `n` rows from normal groups of unit variance around the rows of `centres`.
mixture <- function(n, centres, shares = NULL) {
  centres[sample.int(nrow(centres), n, TRUE, shares), ] + rnorm(n * ncol(centres))
}

# `k` centres that are all the same distance `apart`, turned at random among 8 variables.
simplex <- function(k, apart) qr.Q(qr(matrix(rnorm(64), 8)))[seq_len(k), ] * apart / sqrt(2)
