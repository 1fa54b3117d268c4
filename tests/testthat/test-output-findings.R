skip_on_cran()

opening_of <- function(fit) {
  plan <- report_plan(fit, list())
  unlist(opening_findings(fit, plan$choice, plan$axes, plan$links), recursive = FALSE)
}

opening_text <- function(fit) {
  paste(vapply(finding_blocks(fit, report_plan(fit, list())), `[[`, "", "text"), collapse = " ")
}

kinds_of <- function(findings) vapply(findings, `[[`, "", "kind")

test_that("the findings on every method's axes are those of its own tables", {
  for (case in every_method()) {
    fit <- case$fit
    choice <- axis_choice(fit, permutations = 19)
    for (axis in 1:2) {
      finding <- axis_finding(fit, axis, choice, links = NULL)
      points <- finding$figures$points
      expect_equal(finding$figures$percent, unname(fit$eig[axis, 2]))
      own <- mapply(function(field, at) fit[[field]]$coord[at, axis], points$field, points$at)
      expect_equal(points$coord, unname(own))
      expect_equal(finding$evidence == "tested", isTRUE(axis <= choice$ncp))
      # The strongest point of all is named, and so is each end that categories or lines reach.
      fields <- variable_blocks(fit, "active")
      contrib <- lapply(unclass(fit)[setdiff(fields, "row")], function(x) x$contrib[, axis])
      if (!inherits(fit, "PRINCALS")) {
        named <- mapply(function(field, at) c(contrib[[field]][at], 0)[1], points$field, points$at)
        expect_equal(max(named), max(unlist(contrib)))
      }
      for (kind in intersect(c("row", "column"), points$kind)) {
        expect_setequal(sign(points$coord[points$kind == kind]), c(-1, 1))
      }
      if (has_counts(fit)) expect_setequal(points$kind, c("row", "column"))
      if (all(points$kind == "category")) expect_setequal(sign(points$coord), c(-1, 1))
      # The sentence names them all, those of the negative end first.
      sentence <- finding_sentences(finding)[1]
      places <- vapply(points$label, function(x) regexpr(listed(x), sentence, fixed = TRUE), 0)
      expect_true(all(places > 0))
      expect_lt(max(0, places[points$coord < 0]), min(Inf, places[points$coord > 0]))
    }
  }
})

test_that("every method credits a variable that follows an axis, with the share that it explains", {
  for (case in every_method()) {
    covariates <- axis_covariates(case$fit)
    fit <- suppressMessages(supplement(case$fit, covariates))
    findings <- link_findings(fit, 1, axis_links(fit, 1))
    figures <- lapply(findings, `[[`, "figures")
    names(figures) <- vapply(figures, `[[`, "", "variable")
    expect_equal(figures$along$correlation, unname(extra_correlations(fit)["along", 1]))
    expect_equal(figures$side$explained, unname(fit$quali.sup$eta2["side", 1]))
    expect_equal(figures$side$ends, c("west", "east"))
  }
})

test_that("both ends of an axis are named, though one contributes less than the average", {
  expect_match(
    opening_text(PCA(mtcars[c("cyl", "disp", "wt", "mpg")], graph = FALSE)),
    "sets high values of .mpg. against high values of .disp., .wt. and .cyl."
  )
  expect_match(
    opening_text(CA(margin.table(HairEyeColor, 1:2), graph = FALSE)),
    "sets .Blond. \\(with .Blue.\\) against .Black. \\(with .Brown.\\)"
  )
  expect_match(opening_text(PCA(trees, graph = FALSE)), "runs from low to high values of .Volume.")
})

test_that("a random factor is not credited for having many levels", {
  withr::local_seed(2)
  states <- cbind(USArrests, lot = sample(letters[1:15], 50, TRUE), south = state.region == "South")
  fit <- PCA(states, quali.sup = 5:6, graph = FALSE)
  expect_gt(fit$quali.sup$eta2["lot", 1], fit$quali.sup$eta2["south", 1])
  expect_no_match(opening_text(fit), "lot")
  credited <- replicate(40, {
    states$lot <- sample(states$lot)
    fit <- PCA(states[1:5], quali.sup = 5, graph = FALSE)
    links <- axis_links(fit, 1:2)
    length(c(link_findings(fit, 1, links), link_findings(fit, 2, links))) > 0
  })
  expect_lte(sum(credited), 5)
})

test_that("a factor of a supplementary group is credited before a weaker number", {
  wine <- factominer_data()$wine
  types <- c("n", rep("s", 5))
  fit <- MFA(wine, c(2, 5, 3, 10, 9, 2), types, num.group.sup = c(1, 6), graph = FALSE)
  soil <- summary(stats::lm(fit$ind$coord[, 2] ~ wine$Soil))$r.squared
  best <- link_findings(fit, 2, axis_links(fit, 1:2))[[1]]$figures
  expect_equal(best[c("variable", "explained")], list(variable = "Soil", explained = soil))
  # Without the rows, the same share follows from the fit's tables.
  expect_equal(unname(supplementary_ratios(fit, 21)["Soil", 2]), soil)
})

test_that("a Burt table gives the findings that its rows give", {
  answers <- simulate_answers(400, 8)
  text <- function(X) opening_text(MCA(X, quali.sup = 7:8, graph = FALSE))
  expect_match(text(answers), "supplementary variable .q[78]. explains")
  expect_equal(text(burt(answers)), text(answers))
})

test_that("noise has no findings but that it is noise", {
  withr::local_seed(2)
  answers <- as.data.frame(replicate(7, sample(letters[1:3], 200, TRUE)))
  numbers <- as.data.frame(matrix(rnorm(800), 200, dimnames = list(NULL, letters[1:4])))
  fits <- list(
    MCA(answers, quali.sup = 7, graph = FALSE), PCA(numbers, graph = FALSE),
    FAMD(cbind(answers, numbers), graph = FALSE), CA(table(answers[1:2]), graph = FALSE),
    MFA(cbind(answers, numbers), c(7, 4), c("n", "s"), graph = FALSE)
  )
  for (fit in fits) {
    expect_equal(kinds_of(opening_of(fit)), "ncp")
    expect_match(opening_text(fit), "No axis beats chance")
  }
})

test_that("the first screen says whom the data are about, and explains its words first", {
  fit <- MCA(Titanic, graph = FALSE)
  expect_equal(report_title(fit), "Titanic: how Class, Sex and 2 other variables go together")
  sentences <- strsplit(opening_text(fit), "(?<=[.]) ", perl = TRUE)[[1]]
  expect_equal(sentences[1], "The data describe 2,201 individuals by 4 variables.")
  expect_match(grep("[Aa]xis", sentences, value = TRUE)[1], "^An axis is ")
  expect_match(grep("[Ii]nertia", sentences, value = TRUE)[1], "^Inertia is ")
  x <- languages
  expect_match(report_title(CA(x, graph = FALSE)), "^How 5 rows differ in English, French and 3")
})

test_that("numbers that are not in memory give the findings that their rows give", {
  skip_if_not_installed("RSQLite")
  skip_if_not_installed("dbplyr")
  connection <- DBI::dbConnect(RSQLite::SQLite())
  withr::defer(DBI::dbDisconnect(connection))
  DBI::dbWriteTable(connection, "iris", iris)
  text <- function(X) opening_text(PCA(X, quanti.sup = 4, quali.sup = 5, graph = FALSE))
  expect_match(text(iris), "Species. explains.*Petal.Width. explains")
  expect_equal(text(dplyr::tbl(connection, "iris")), text(iris))
})
