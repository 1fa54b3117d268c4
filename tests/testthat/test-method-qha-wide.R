waves <- withr::with_seed(1, {
  states <- replicate(60, c("work", "home", "school")[cumsum(stats::runif(12) < 0.2) %% 3 + 1])
  stats::setNames(data.frame(t(states)), paste0("wave", 1:12))
})

test_that("periods go in the order of the times in their names", {
  months <- paste0(month.abb[c(7:12, 1:6)], rep(c(".99", ".00"), each = 6))
  for (X in list(waves, stats::setNames(waves, months))) {
    right <- qha(X)
    for (mixed in list(X[sort(names(X), method = "radix")], rev(X))) {
      expect_message(QHA(mixed, graph = FALSE), class = "correspond_message_sorted_periods")
      expect_equal(qha(mixed)$var, right$var)
      expect_equal(predict(qha(mixed), X)$coord, right$ind$coord)
    }
  }
  wrapped <- stats::setNames(waves, paste0("m", c(7:12, 1:6)))
  expect_fails(qha(wrapped), "period_order", "times = 1:12")
  expect_equal(qha(wrapped, times = 1:12)$var, qha(waves)$var, ignore_attr = TRUE)
})

test_that("traits beside the periods are refused by name", {
  flags <- withr::with_seed(1, replicate(6, sample(c("yes", "no"), 60, TRUE)))
  traits <- stats::setNames(data.frame(flags), c("male", "urban", "owner", "fit", "rich", "wed"))
  X <- cbind(traits, waves[5:8])
  expect_fails(qha(X), "not_histories", "male.*urban")
  expect_equal(qha(X, quali.sup = 1:6)$eig, qha(waves[5:8])$eig)
  expect_fails(qha(cbind(waves, faith = c("a", "b", "home"))), "not_histories", "faith")
  expect_fails(qha(cbind(X, pay = 1:60 / 7)), "not_histories", "quanti.sup = \"pay\"")
  codes <- data.frame(sex = c("man", "woman"), lapply(waves, function(x) nchar(x) + (x == "work")))
  expect_fails(qha(codes), "not_histories", "quali.sup = \"sex\"")

  # States may change altogether over time, and a first period may have a name of its own.
  stages <- data.frame(lapply(waves[5:8], paste, "abroad"), waves[9:12])
  expect_s3_class(qha(stages), "QHA")
  expect_s3_class(qha(cbind(baseline = waves$wave4, waves[5:8])), "QHA")
})
