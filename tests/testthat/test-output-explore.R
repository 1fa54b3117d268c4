for (package in c("htmlwidgets", "d3r", "jsonlite")) skip_if_not_installed(package)

hostile <- c(
  "</script><script>window.hacked=1</script>", "<!--<script>", "<img src=x onerror=hacked=1>"
)
shoppers <- withr::with_seed(1, {
  X <- simulate_answers(120, 3)
  levels(X$q1) <- hostile
  levels(X$q2) <- c("caf\u00e9", "market", "web")
  levels(X$q3) <- c("daily", "weekly", "never")
  attr(X$q2, "label") <- "Where do you <b>shop</b>?"
  cbind(X, sex = factor(sample(c("man", "woman"), 120, TRUE)), age = stats::rnorm(120, 50, 10))
})
weights <- rep(1:2, 60)
fit <- MCA(shoppers, 3, quali.sup = "sex", quanti.sup = "age", row.w = weights, graph = FALSE)
web <- "Where do you <b>shop</b>?: web"

saved <- function(widget, env = parent.frame()) {
  skip_if_not(rmarkdown::pandoc_available(), "A page that holds everything needs pandoc.")
  file <- file.path(withr::local_tempdir(.local_envir = env), "map.html")
  htmlwidgets::saveWidget(widget, file)
  file
}

test_that("every fit with axes can be explored, and other results are refused", {
  for (case in every_class()) {
    object <- case$object
    if (inherits(object, "HCPC") || (has_axes(object) && length(fit_blocks(object)) > 0)) {
      set <- explore(object)$x$sets[[1]]
      expect_length(set$coord[[1]], length(set$label))
      expect_gt(length(set$label), 1)
    } else {
      expect_fails(explore(object), "argument")
    }
  }
  expect_fails(explore(fit, axes = 8:9), "axes")
})

test_that("a million rows make a small file, which keeps the rows that matter most", {
  skip_on_cran()
  large <- MCA(simulate_answers(1e6, 6), graph = FALSE)
  widget <- explore(large)
  expect_lt(file.size(saved(widget)), 5e6)
  expect_true(names(which.max(large$ind$contrib[, 3])) %in% widget$x$sets[[1]]$label)
})

test_that("in a browser the map answers to the pointer, the controls and the table", {
  skip_on_cran()
  page <- open_page(local_browser(), saved(explore(fit)))
  column <- function(k) page$texts(sprintf(".cx tbody td:nth-child(%d)", k))
  hovered <- function(name, axes) {
    page$hover(page$dot(name))
    shares <- fit$eig[axes, 1] / sum(fit$eig[axes, 1])
    expect_equal(page$texts(".cx-tip:not([hidden]) div"), c(
      web, "Categories", paste("Count:", sum(weights[shoppers$q2 == "web"])),
      sprintf("Dim %d: %s", axes, sub("-", "\u2212", sprintf("%.3f", fit$var$coord["web", axes]))),
      sprintf("Contribution %%: %.2f", sum(fit$var$contrib["web", axes] * shares)),
      sprintf("cos2: %.3f", sum(fit$var$cos2["web", axes]))
    ))
  }
  hovered(web, 1:2)
  expect_gt(length(page$texts(".cx-labels text")), 3)
  expect_equal(page$run("const labels = [...document.querySelectorAll('.cx-labels text')];
    return [...document.querySelectorAll('.cx circle')].filter((dot) => dot.__data__)
      .map((dot) => dot.__data__).filter((p) => labels.some((label) => {
        const b = label.getBBox();
        return label.__data__.p !== p && p.x > b.x && p.x < b.x + b.width &&
          p.y > b.y && p.y < b.y + b.height;
      })).length"), 0)
  page$press()
  expect_equal(page$texts(".cx tr.cx-on td")[1], web)
  page$press()
  page$click("[name=axis2] option:nth-child(3)")
  hovered(web, c(1, 3))

  expect_true(all(paste("q1:", hostile) %in% column(1)))
  page$hover(page$dot(paste("q1:", hostile[1])))
  expect_equal(page$texts(".cx-tip div")[1], paste("q1:", hostile[1]))
  expect_equal(
    page$run("return [!!window.hacked, document.querySelectorAll('.cx img, .cx b').length]"),
    list(FALSE, 0)
  )

  page$click(".cx th button", "Count")
  expect_false(is.unsorted(-as.numeric(column(3))))
  page$click(".cx th button", "Count")
  expect_false(is.unsorted(as.numeric(column(3))))
  page$hover(page$find(".cx td", web))
  expect_equal(page$texts(".cx-tip:not([hidden]) div")[1], web)

  gap <- function() sqrt(sum((page$place(web) - page$place("q3: never"))^2))
  before <- gap()
  page$wheel(page$dot(web))
  for (attempt in 1:50) if (gap() < 1.5 * before) Sys.sleep(0.1)
  expect_gt(gap(), 1.5 * before)
  page$click("[name=reset]")
  expect_equal(gap(), before, tolerance = 1e-3)

  page$click("[name=variable] option", "q3")
  expect_setequal(column(1), paste("q3:", levels(shoppers$q3)))
  page$click("[name=variable] option", "All")
  page$type("[name=search]", "CAFE")
  expect_equal(column(1), "Where do you <b>shop</b>?: caf\u00e9")
  page$type("[name=search]", strrep("\ue003", 4))
  page$type("[name=least]", "15")
  plane <- drop(fit$var$contrib[, c(1, 3)] %*% prop.table(fit$eig[c(1, 3), 1]))
  expect_equal(sum(column(2) == "Categories"), sum(plane >= 15))
  page$type("[name=least]", strrep("\ue003", 3))

  page$click("[name=colour] option", "sex")
  expect_equal(page$texts(".cx-key"), c("man", "woman"))
  fill <- function(row) page$run("return arguments[0].getAttribute('fill')", page$dot(row))
  expect_equal(vapply(as.character(1:6), fill, ""), map_palette(2)[shoppers$sex[1:6]],
               ignore_attr = TRUE)
  page$click("[name=view] option", "Correlations")
  expect_equal(column(1), "age")
  expect_length(page$run("return performance.getEntriesByType('resource')
    .filter(e => /^http/.test(e.name))"), 0)
})

test_that("the map works inside a report and an R Markdown page, with its labels as text", {
  skip_on_cran()
  skip_if_not(rmarkdown::pandoc_available(), "R Markdown needs pandoc.")
  browser <- local_browser()
  folder <- withr::local_tempdir()
  clusters <- HCPC(fit, 3, graph = FALSE)
  source <- file.path(folder, "page.Rmd")
  writeLines(c("---", "title: Test", "---", "```{r}", "explore(clusters)", "```"), source)
  pages <- c(
    report(clusters, file.path(folder, "report.html")),
    rmarkdown::render(source, rmarkdown::html_document(mathjax = NULL), quiet = TRUE)
  )
  for (file in pages) {
    page <- open_page(browser, file)
    expect_equal(page$texts(".cx-key"), c("1", "2", "3"))
    page$type("[name=search]", "script")
    page$hover(page$find(".cx td", paste("q1:", hostile[2])))
    expect_equal(page$texts(".cx-tip:not([hidden]) div")[1], paste("q1:", hostile[2]))
    expect_false(page$run("return !!window.hacked"))
  }
})
