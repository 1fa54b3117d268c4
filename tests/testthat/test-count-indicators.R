test_that("as_factors() takes an identifier and totals beside the indicators", {
  Z <- tab.disjonctif(dutch_farms)
  right <- as_factors(Z)
  ids <- paste0("farm", 1:20)
  X <- data.frame(farm = ids, Z, Total = rowSums(Z))
  expect_equal(hushed(as_factors(X)), right, ignore_attr = c("input", "row.names"))
  expect_equal(rownames(hushed(as_factors(X))), ids)
  expect_noted(as_factors(X), "Total")
  forms <- list(
    rbind(X, data.frame(farm = "All", t(colSums(X[-1])))), cbind(id = 101:120, N = 4, Z),
    data.frame(Z, respondent = 20:1)
  )
  for (form in forms) {
    expect_equal(hushed(as_factors(form)), right, ignore_attr = c("input", "row.names"))
  }
  owner <- rep(names(dutch_farms), lengths(lapply(dutch_farms, levels)))
  for (variables in list(owner, c("", owner, ""), rev(stats::setNames(owner, colnames(Z))))) {
    expect_equal(hushed(as_factors(X, variables)), dutch_farms, ignore_attr = TRUE)
  }
  expect_fails(as_factors(data.frame(Z, age = rep(30:39, 2))), "not_indicators", "age")
})

test_that("the line that the refusal of an indicator matrix gives is one that works", {
  data <- cbind(dutch_farms[1:2], tab.disjonctif(dutch_farms[3]))
  error <- expect_error(hushed(MCA(data, graph = FALSE)), class = "correspond_error_indicators")
  words <- gsub("\\s+", " ", conditionMessage(error))
  line <- regmatches(words, gregexpr("(?<=`)(data|as.is)[^`]*", words, perl = TRUE))[[1]]
  fit <- MCA(eval(str2lang(line[1])), graph = FALSE)
  expect_first_axis(fit, mca_by_definition(dutch_farms[1:3]))
  expect_equal(line[2], "as.is = c(\"U1\", \"U2\", \"U3\")")
})
