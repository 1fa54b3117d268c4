test_engines("DISQUAL() counts in the database, and its SQL scores there", {
  withr::local_options(rlib_warning_verbosity = "quiet")
  data <- gappy_answers()
  data$q1[1:3] <- c("", " ", NA)
  data$amount <- sin(1:300)
  table <- lazy_table(con, data)
  fit <- quietly(DISQUAL(q1 ~ . - amount, table, row.w = "w"))
  expected <- quietly(DISQUAL(q1 ~ . - amount - w, data, row.w = data$w, folds = FALSE))
  expect_same_fields(fit, expected, c("selection", "points", "centres", "prior"), 1e-10)
  expect_fails(DISQUAL(q1 ~ amount, table), "not_categorical", "amount")

  card <- scorecard(quietly(DISQUAL(q2 ~ q3 + q5 + amount + q3:q4, data)))
  sql <- c(score_sql(card, con, unseen = "missing"), score_sql(card, con, "class", "missing"))
  found <- DBI::dbGetQuery(con, paste(
    "SELECT", toString(paste0(sql, " AS s", seq_along(sql))), "FROM answers ORDER BY amount"
  ))
  sorted <- data[order(data$amount), ]
  expect_near(as.matrix(found[1:4]), predict(card, sorted, unseen = "missing"), 1e-9)
  expect_identical(found[[5]], as.character(predict(card, sorted, "class", "missing")))

  for (rule in list(card, quietly(DISQUAL(amount > 0 ~ q3 + q4, data)))) {
    sql <- score_sql(rule, con, "probability", "missing")
    found <- DBI::dbGetQuery(con, paste(
      "SELECT", toString(paste0(sql, " AS s", seq_along(sql))), "FROM answers ORDER BY amount"
    ))
    expected <- predict(rule, sorted, "probability", "missing")
    expect_near(as.matrix(found), expected[, if (length(sql) == 1) 2 else TRUE], 1e-8)
  }
})
