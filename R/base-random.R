# Runs `code` on a fixed stream of random numbers, and leaves R's own as it was. A default that
# rests on resampling then repeats, and changes nothing that the user draws afterwards.
with_private_seed <- function(code) {
  kinds <- RNGkind()
  saved <- globalenv()[[".Random.seed"]]
  on.exit(if (is.null(saved)) {
    suppressWarnings(do.call(RNGkind, as.list(kinds)))
    rm(".Random.seed", envir = globalenv())
  } else {
    assign(".Random.seed", saved, envir = globalenv())
  })
  # Simulated data often start from a small seed, and must not share their draws with the test.
  set.seed(730214, "Mersenne-Twister", "Inversion", "Rejection")
  code
}
