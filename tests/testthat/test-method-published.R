# Figures printed in the sources that the data sets' help pages cite.

signed_contributions <- function(block, axis, positive) {
  signs <- sign(block$coord[, axis]) * sign(block$coord[positive, axis])
  signs * block$contrib[, axis] / 100
}

test_that("land use, straight from its file, gives Saporta's axes", {
  expect_message(
    fit <- CA(read.csv(example_file("land_use")), graph = FALSE),
    class = "correspond_message_row_labels"
  )
  expect_near(fit$eig[, 1], c(.407, .247, .148, .113, .067, .033, .023, .007), 5e-4)
  expect_near(fit$svd$sumvp, 1.044591, 5e-7)
  first <- signed_contributions(fit$col, 1, "CERE")
  expect_near(first[c("CERE", "AGRG", "MILK", "MEAT")], c(.278, .222, -.330, -.056), .002)
  expect_near(signed_contributions(fit$col, 2, "MILK")[c("MILK", "SHEEP")], c(.331, -.270), .002)
  # The paper prints .013 for Brittany, which has its digits swapped: its table gives .103.
  expect_near(fit$row$contrib[c("CENT", "PICA", "BRET"), 1] / 100, c(.200, .108, .103), .002)
})

test_that("expenditure, straight from its file, gives Saporta's eigenvalues", {
  fit <- suppressMessages(MCA(read.csv(example_file("expenditure")), graph = FALSE))
  expect_identical(nrow(fit$eig), 16L)
  expect_equal(sum(fit$eig[, 1]), 2)
  expect_near(fit$eig[1:4, 1], c(.380, .349, .219, .184), 5e-4)
  expect_equal(fit$eig, MCA(expenditure, graph = FALSE)$eig)
})

test_that("languages gives the figures of Sourial et al.", {
  fit <- CA(languages, graph = FALSE)
  expect_near(fit$chisq$statistic, 7338.936, 5e-4)
  expect_equal(fit$chisq[1:3], suppressWarnings(chisq.test(languages))[1:3])
  expect_near(fit$eig[, 1], c(.74303875, .60177457, .10392680, .01904699), 5e-9)
  expect_near(
    fit$col$coord[c("English", "German"), 1:2], c(-.6835356, .2552338, -.3897308, 1.7400844), 5e-8
  )
  expect_near(fit$col$cos2["English", 1:2], c(.74616754, .24257368), 5e-9)
  expect_near(
    fit$col$contrib[c("English", "German"), 1:2], c(28.270732, 1.250214, 11.348070, 71.750730), 5e-7
  )
  expect_near(fit$call$marge.col, c(.4496, .1240, .0538, .1426, .2300), 5e-5)
})

test_that("the farms give their eigenvalues, with the farm numbers left out", {
  expect_message(
    fit <- MCA(read.csv(example_file("farms")), graph = FALSE),
    class = "correspond_message_identifier"
  )
  expect_near(fit$eig[1:4, 1], c(.6499174, .5551954, .5169428, .3819977), 5e-8)
})

test_that("MCA of two variables, CA of their table and CA of their Burt table are related", {
  table <- as.matrix(read.csv(example_file("smoking_burt"), row.names = 1))
  crossed <- as.table(table[1:5, 6:8])
  mca <- MCA(crossed, graph = FALSE)$eig[, 1]
  expect_equal(mca[1:2], (1 + sqrt(CA(crossed, graph = FALSE)$eig[, 1])) / 2)
  expect_equal(CA(table, graph = FALSE)$eig[1:6, 1], mca^2)
  expect_equal(burt(crossed)[, ], table, ignore_attr = TRUE)
})

test_that("the chi-square distance survives merging columns of one profile", {
  x <- rbind(c(11, 22, 16), c(16, 32, 3))
  # The figure of .08847788 that is often quoted leaves out the third column.
  expect_near(chisq_dist(x)^2, .465673, 5e-7)
  expect_equal(c(chisq_dist(cbind(x[, 1] + x[, 2], x[, 3]))), c(chisq_dist(x)))
})

test_that("the tea survey gives the textbook's percentages", {
  skip_if_not_installed("FactoMineR")
  tea <- factominer_data()$tea[1:18]
  expect_near(MCA(tea, graph = FALSE)$eig[1:2, 2], c(9.88, 8.10), .005)
  # The book prints 20.73 and 14.11, which do not follow from squaring its own eigenvalues.
  expect_near(MCA(tea, method = "Burt", graph = FALSE)$eig[1:2, 2], c(20.81, 13.98), .005)
})

test_that("adjusted inertias are those of the ca and GDAtools packages", {
  skip_if_not_installed("ca")
  rates <- adjusted_inertia(MCA(ca::wg93[1:4], graph = FALSE))
  expect_near(rates$eigenvalue[1:2], c(0.07645531, 0.05821977), 5e-9)
  expect_near(rates$greenacre[1:2], c(44.9089, 34.1975), 5e-5)
  expect_near(rates$benzecri[1:2], c(50.726617, 38.627685), 5e-7)
  specific <- MCA(ca::wg93[1:4], excl = c(3, 8, 13, 18), graph = FALSE)
  expect_near(specific$eig[1:2, 1], c(0.44901454, 0.38581892), 5e-9)
})
