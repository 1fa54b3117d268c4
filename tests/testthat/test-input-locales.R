# These start R in other locales, which localedef builds for the purpose.
skip_on_cran()
skip_if_not_installed("callr")
skip_if_not(file.exists(system.file("Meta", "package.rds", package = "correspond")))
skip_if(Sys.which("localedef") == "" || !dir.exists("/usr/share/i18n/locales"))

in_locale <- function(locale, code, ...) {
  folder <- withr::local_tempdir()
  parts <- strsplit(locale, ".", fixed = TRUE)[[1]]
  if (locale != "C") {
    system2("localedef", c("-i", parts[1], "-f", parts[2], file.path(folder, locale)))
  }
  run <- function(code, ...) list(locale = Sys.getlocale("LC_CTYPE"), value = code(...))
  environment(code) <- globalenv()
  result <- callr::r(
    run, list(code, ...), env = c(callr::rcmd_safe_env(), LOCPATH = folder, LC_ALL = locale)
  )
  expect_identical(result$locale, locale)
  result$value
}

test_that("a Turkish locale changes no class, choice or name", {
  for (locale in c("tr_TR.UTF-8", "tr_TR.ISO-8859-9")) {
    found <- in_locale(locale, function(sales) {
      library(correspond)
      total <- cbind(sales, INSGESAMT = rowSums(sales))
      list(
        class(DISQUAL(Survived ~ ., Titanic))[1], class(PRINCALS(dutch_farms, graph = FALSE))[1],
        MCA(dutch_farms, method = "INDICATOR", graph = FALSE)$eig,
        suppressMessages(CA(total, graph = FALSE))$eig
      )
    }, sales)
    expect_equal(found, list(
      "correspond_disqual", "correspond_princals", MCA(dutch_farms, graph = FALSE)$eig,
      CA(sales, graph = FALSE)$eig
    ))
  }
})

test_that("unmarked text is read in the locale's encoding, and a fit knows its own labels", {
  cases <- list(
    list("fr_FR.ISO-8859-1", "latin1", c("\u00e9t\u00e9", "No\u00ebl", "ann\u00e9e")),
    list(
      "pl_PL.ISO-8859-2", "ISO-8859-2",
      c("P\u00d3\u0141NOC", "\u017c\u00f3\u0142ty", "p\u0142e\u0107")
    ),
    list("C", "UTF-8", c("\u00e9t\u00e9", "\u017c\u00f3\u0142ty", "ann\u00e9e"))
  )
  for (case in cases) {
    words <- case[[3]]
    found <- in_locale(case[[1]], function(bytes, dozen) {
      library(correspond)
      options(warn = 2)
      words <- vapply(bytes, rawToChar, "")
      lapply(c(factor, identity), function(type) {
        x <- stats::setNames(data.frame(type(words[c(1, 2, 2)]), dozen), c(words[3], names(dozen)))
        fit <- MCA(x, excl = words[1], graph = FALSE)
        rule <- DISQUAL(C ~ ., x)
        utils::capture.output(summary(fit), summary(rule), catdes(x, words[3]))
        report(fit, tempfile(), axes = 1)
        twice <- MCA(burt(x) + burt(x), quali.sup = words[3], graph = FALSE)
        list(
          labels = c(
            rownames(fit$excl$coord), rownames(fit$var$coord)[1], rownames(twice$quali.sup$eta2)
          ),
          gap = max(abs(c(
            predict(fit, x)$coord - fit$ind$coord, predict(rule, x, "score") - rule$scores
          )))
        )
      })
    }, iconv(words, "UTF-8", case[[2]], toRaw = TRUE), dozen)
    for (one in found) {
      expect_identical(one$labels, words)
      expect_lt(one$gap, 1e-12)
    }
  }
})
