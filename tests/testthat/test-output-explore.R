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

saved <- function(widget, env = parent.frame(), whole = FALSE) {
  file <- file.path(withr::local_tempdir(.local_envir = env), "map.html")
  htmlwidgets::saveWidget(widget, file, selfcontained = whole)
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
  skip_if_not(rmarkdown::pandoc_available(), "A page that holds everything needs pandoc.")
  large <- MCA(simulate_answers(1e6, 6), graph = FALSE)
  widget <- explore(large)
  expect_lt(file.size(saved(widget, whole = TRUE)), 5e6)
  expect_true(names(which.max(large$ind$contrib[, 3])) %in% widget$x$sets[[1]]$label)
})

test_that("the mean contribution is that of the points that add up to 100 together", {
  sets <- explore(FAMD(iris, graph = FALSE))$x$sets
  expect_equal(vapply(sets, `[[`, 0, "mean"), 100 / c(150, 7, 7))
})

# The other tests share one browser, which is slow to start.
skip_on_cran()
browser <- local_browser(environment())
map_file <- saved(explore(fit), environment())

column_of <- function(page, title) {
  page$texts(sprintf(".cx-table td:nth-child(%d)", match(title, page$texts(".cx th"))))
}
numbers <- function(text) as.numeric(gsub(",", "", sub("\u2212", "-", text)))
tip_name <- function(page) page$texts(".cx-tip:not([hidden]) div")[1]
gap <- function(page) sqrt(sum((page$place(web) - page$place("q3: never"))^2))
labelled <- function(page) page$each(".cx-labels text", "e.__data__.p.name")
choose <- function(page, name, option) page$click(sprintf("[name=%s] option", name), option)

# How each of these SVG paths looks, apart from its size.
looks <- function(page, css) {
  page$each(css, "['fill', 'stroke'].map(a => e.getAttribute(a)).join() +
    e.getAttribute('d').replace(/[0-9.e-]+/g, '')")
}

hidden_dots <- function(page) {
  page$run("const boxes = [...document.querySelectorAll('.cx-labels text')].map(e => e.getBBox());
    return [...document.querySelectorAll('.cx-dots path')].map(e => e.__data__).filter(p =>
      boxes.some(b => p.x > b.x - 2 && p.x < b.x + b.width + 2 &&
        p.y > b.y - 2 && p.y < b.y + b.height + 2)).length")
}

test_that("pointing gives the fit's own figures on each axis, with labels as text", {
  page <- open_page(browser, map_file)
  expect_tip <- function(axes) {
    page$hover(page$dot(web))
    expect_equal(
      page$texts(".cx-tip:not([hidden]) div"),
      c(web, "Categories", paste("Count:", sum(weights[shoppers$q2 == "web"])))
    )
    own <- lapply(fit$var[c("coord", "contrib", "cos2")], function(x) unname(x["web", axes]))
    cells <- matrix(page$texts(".cx-tip td"), ncol = 3, byrow = TRUE)
    expect_equal(cells[1, -1], paste("Dim", axes))
    expect_equal(cells[-1, 1], c("Coordinate", "Contribution %", "\u00d7 mean", "cos2"))
    expect_equal(numbers(cells[2, -1]), round(own$coord, 3))
    expect_lte(max(abs(numbers(cells[3, -1]) - own$contrib)), 0.005)
    expect_equal(numbers(cells[4, -1]), round(own$contrib / (100 / 9), 2))
    expect_equal(numbers(cells[5, -1]), round(own$cos2, 3))
  }
  expect_tip(1:2)
  page$press()
  expect_equal(page$texts(".cx-pinned td")[1], web)
  page$press()
  expect_length(page$texts(".cx-pinned"), 0)
  page$click("[name=axis2] option:nth-child(3)")
  expect_tip(c(1, 3))
  page$click("[name=axis2] option:nth-child(1)")
  expect_tip(c(3, 1))

  expect_true(all(paste("q1:", hostile) %in% column_of(page, "Point")))
  page$hover(page$dot(paste("q1:", hostile[1])))
  expect_equal(tip_name(page), paste("q1:", hostile[1]))
  page$hover(page$find(".cx td", web))
  expect_equal(tip_name(page), web)
  expect_equal(
    page$run("return [!!window.hacked, document.querySelectorAll('.cx img, .cx b').length]"),
    list(FALSE, 0)
  )
  expect_length(page$run("return performance.getEntriesByType('resource')
    .filter(e => /^http/.test(e.name))"), 0)
})

test_that("filters and the sort survive a change of axes or map", {
  page <- open_page(browser, map_file)
  page$click(".cx th button", "Count")
  expect_false(is.unsorted(-numbers(column_of(page, "Count"))))
  page$click(".cx th button", "Dim 2")
  page$click(".cx th button", "Dim 2")
  page$click("[name=axis2] option:nth-child(3)")
  expect_false(is.unsorted(numbers(column_of(page, "Dim 3"))))

  choose(page, "variable", "q3")
  choose(page, "view", "Correlations")
  expect_equal(column_of(page, "Point"), "age")
  choose(page, "view", "Points")
  expect_setequal(column_of(page, "Point"), paste("q3:", levels(shoppers$q3)))
  expect_false(is.unsorted(numbers(column_of(page, "Dim 3"))))
  choose(page, "variable", "All")

  page$click("[name=Individuals]")
  page$type("[name=least]", "1")
  above <- function(block) {
    plane <- block$contrib[, c(1, 3)] %*% prop.table(fit$eig[c(1, 3), 1])
    sum(plane >= mean(plane))
  }
  expected <- c(Categories = above(fit$var), Individuals = above(fit$ind))
  expect_equal(c(table(column_of(page, "Set"))), expected)
  choose(page, "view", "Correlations")
  expect_equal(column_of(page, "Point"), "age")
})

test_that("rows in a crowd have contributions that can be read", {
  crowd <- PCA(withr::with_seed(1, matrix(stats::rnorm(6e5), ncol = 3)), graph = FALSE)
  page <- open_page(browser, saved(explore(crowd, max.points = 200)))
  rows <- as.integer(column_of(page, "Point"))
  plane <- drop(crowd$ind$contrib[rows, 1:2] %*% prop.table(crowd$eig[1:2, 1]))
  expect_lt(max(abs(numbers(column_of(page, "Contrib. %")) / plane - 1)), 0.05)
  expect_lt(max(abs(numbers(column_of(page, "\u00d7 mean")) - plane * 2e3)), 0.0051)
})

test_that("the legend has a title, and a key of its own for every kind of point", {
  data <- withr::with_seed(1, data.frame(
    x = stats::rnorm(90), y = stats::rnorm(90), z = stats::rnorm(90),
    town = factor(replace(rep(paste("town", 11:35), length.out = 90), 1:3, NA))
  ))
  page <- open_page(browser, saved(explore(PCA(data, quali.sup = 4, graph = FALSE))))
  choose(page, "colour", "town")
  expect_equal(page$texts(".cx-legend strong"), "town")
  keys <- stats::setNames(looks(page, ".cx-key path"), page$texts(".cx-key"))
  expect_named(keys, c(levels(data$town), "(missing)", "Supplementary categories"))
  expect_equal(anyDuplicated(keys), 0)
  dots <- looks(page, ".cx-dots path")
  names(dots) <- page$each(".cx-dots path", "e.__data__.name")
  towns <- replace(as.character(data$town), 1:3, "(missing)")
  expect_equal(unname(dots[as.character(1:90)]), unname(keys[towns]))
  expect_setequal(unname(dots), unname(keys))

  grouped <- MFA(mtcars[1:5], c(2, 3), name.group = c("thirst", "engine"), graph = FALSE)
  page <- open_page(browser, saved(explore(grouped)))
  choose(page, "view", "Correlations")
  expect_equal(page$texts(".cx-legend strong, .cx-key"), c("Group", "thirst", "engine"))
  fills <- page$each(".cx-dots path", "e.getAttribute('fill')")
  expect_equal(fills, map_palette(2)[c(1, 1, 2, 2, 2)])
})

test_that("on every screen the table shows, labels hide no dot, and matches have labels", {
  states <- saved(explore(PCA(USArrests, graph = FALSE)))
  for (size in screens) {
    page <- open_page(browser, states, size)
    expect_gt(length(labelled(page)), 10)
    expect_equal(hidden_dots(page), 0)
    # The third line is on the screen, and nothing lies over it.
    expect_true(page$run("const cell = document.querySelector('.cx-table tr:nth-child(3) td');
      const box = cell.getBoundingClientRect();
      return document.elementFromPoint(box.x + 5, box.bottom - 2) === cell"))
    expect_lt(max(page$each(".cx-table tbody tr", "e.offsetHeight")), 25)
    expect_lte(page$run("return document.documentElement.scrollWidth"), size[1])
    page$type("[name=search]", "in")
    expect_setequal(labelled(page), grep("[Ii]n", rownames(USArrests), value = TRUE))
  }
  page <- open_page(browser, map_file, screens$viewer)
  page$click("[name=options]")
  choose(page, "variable", "q3")
  page$click(".cx td", "q3: never")
  expect_equal(tip_name(page), "q3: never")
})

test_that("the map has the table's words, wrapped, and a search needs no accents", {
  X <- shoppers[1:3]
  X$q1 <- factor(ifelse(X$q1 == hostile[1], "yes", "no"))
  X$q3 <- factor(ifelse(X$q3 == "daily", "yes", "no"))
  levels(X$q2) <- c("Caf\u00e9", "\u0141\u00f3d\u017a", "Stra\u00dfe")
  question <- "Have you been fishing or hunting in the last twelve months"
  attr(X$q1, "label") <- question
  page <- open_page(browser, saved(explore(MCA(X, graph = FALSE))), screens$phone)
  texts <- page$each(".cx-labels text", "[...e.children].map(line => line.textContent).join(' ')")
  expect_setequal(grep("fishing", texts, value = TRUE), paste0(question, c(": yes", ": no")))
  searches <- paste0(strrep(key_codes$backspace, 8), c("CAFE", "lodz", "strasse"))
  for (level in 1:3) {
    page$type("[name=search]", searches[level])
    expect_equal(sub(".*: ", "", column_of(page, "Point")), levels(X$q2)[level])
  }
})

test_that("the wheel and the keyboard zoom, move and pin, and the table is one tab stop", {
  page <- open_page(browser, map_file)
  before <- gap(page)
  page$wheel(page$dot(web))
  expect_soon(gap(page) > 1.5 * before)
  page$click("[name=reset]")
  expect_equal(gap(page), before, tolerance = 1e-3)

  start <- page$place(web)
  page$run("document.querySelector('.cx-map > svg').focus()")
  page$keys(key_codes$left, key_codes$down)
  expect_equal(page$place(web), start + c(40, -40))
  page$keys(rep("+", 7), "-")
  expect_equal(gap(page), before * 1.5^6)
  expect_length(page$texts(".cx-tip:not([hidden])"), 0)

  names <- column_of(page, "Point")
  in_table <- function() page$run("return !!document.activeElement.closest('.cx-table')")
  page$keys(key_codes$tab, key_codes$down, key_codes$enter)
  expect_equal(page$texts(".cx-pinned td")[1], names[2])
  expect_equal(tip_name(page), names[2])
  page$keys(rep(key_codes$up, 2), key_codes$left, key_codes$enter)
  expect_equal(page$texts("[aria-sort]"), "Dim 2")
  expect_true(in_table())
  page$keys(key_codes$tab)
  expect_false(in_table())

  page$click(".cx td", web)
  size <- page$each(".cx-map", "[e.clientWidth, e.clientHeight]")
  expect_true(all(page$place(web) > 0 & page$place(web) < size))
  page$run("document.querySelector('.cx-map > svg').focus()")
  page$keys(key_codes$escape)
  expect_length(page$texts(".cx-pinned"), 0)
  page$keys(key_codes$enter)
  off_centre <- vapply(names, function(name) sum((page$place(name) - size / 2 - c(20, -15))^2), 0)
  expect_equal(page$texts(".cx-pinned td")[1], names[which.min(off_centre)])
})

test_that("the map is saved as it stands, with its legend, as SVG and PNG", {
  skip_if_not_installed("xml2")
  folder <- withr::local_tempdir()
  page <- open_page(browser, map_file)
  page$devtools("Browser.setDownloadBehavior", behavior = "allow", downloadPath = folder)
  choose(page, "colour", "sex")
  page$click("[name=in]")
  page$click("[name=svg]")
  page$click("[name=png]")
  files <- file.path(folder, c("map.svg", "map.png"))
  expect_soon(all(file.exists(files)))

  svg <- xml2::xml_ns_strip(xml2::read_xml(files[1]))
  find <- function(path) xml2::xml_text(xml2::xml_find_all(svg, path))
  expect_equal(find("//g[@class='cx-legend']//text"), page$texts(".cx-legend strong, .cx-key"))
  expect_equal(find("//g[@class='cx-legend']//path/@fill")[1:2], map_palette(2))
  expect_equal(find("//g[@class='cx-labels']/text"), page$texts(".cx-labels text"))
  expect_equal(
    find("//g[@class='cx-dots']/path/@transform"),
    page$each(".cx-dots path", "e.getAttribute('transform')")
  )
  expect_length(find("//script | //img"), 0)
  header <- readBin(files[2], "raw", 24)
  expect_equal(rawToChar(header[2:4]), "PNG")
  size <- readBin(header[17:24], "integer", 2, endian = "big")
  expect_equal(size, 3 * as.numeric(find("/svg/@width | /svg/@height")))
})

clusters <- HCPC(fit, 3, graph = FALSE)
report_file <- report(clusters, withr::local_tempfile(fileext = ".html"), axes = 1:2)

test_that("the map works inside a report and an R Markdown page, with its labels as text", {
  skip_if_not(rmarkdown::pandoc_available(), "R Markdown needs pandoc.")
  source <- file.path(withr::local_tempdir(), "page.Rmd")
  writeLines(c("---", "title: Test", "---", "```{r}", "explore(clusters)", "```"), source)
  knitted <- rmarkdown::render(source, rmarkdown::html_document(mathjax = NULL), quiet = TRUE)
  for (file in c(report_file, knitted)) {
    page <- open_page(browser, file)
    expect_equal(page$texts(".cx-legend strong, .cx-key")[1:4], c("Cluster", "1", "2", "3"))
    page$type("[name=search]", "script")
    page$click(".cx td", paste("q1:", hostile[2]))
    expect_equal(tip_name(page), paste("q1:", hostile[2]))
    expect_false(page$run("return !!window.hacked"))
  }
})

test_that("in a report the plain wheel and one finger scroll the page", {
  page <- open_page(browser, report_file)
  scrolled <- function() page$run("return scrollY")
  before <- gap(page)
  top <- scrolled()
  page$wheel(page$dot(web))
  expect_soon(scrolled() < top - 100)
  expect_equal(gap(page), before)
  page$wheel(page$dot(web), holding = key_codes$control)
  expect_soon(gap(page) > 1.2 * before)

  page <- open_page(browser, report_file, screens$phone)
  page$devtools("Emulation.setTouchEmulationEnabled", enabled = TRUE, maxTouchPoints = 2)
  withr::defer(page$devtools("Emulation.setTouchEmulationEnabled", enabled = FALSE))
  before <- gap(page)
  page$touch(rbind(c(180, 250), c(220, 250)), rbind(c(140, 250), c(260, 250)))
  expect_soon(gap(page) > 2 * before)
  start <- page$place(web)
  top <- scrolled()
  page$touch(rbind(c(200, 150)), rbind(c(200, 350)))
  expect_soon(scrolled() < top - 50)
  expect_equal(page$place(web), start)
})

test_that("a report fits a phone, and in print has nothing to point at", {
  page <- open_page(browser, report_file, screens$phone)
  expect_equal(page$run("return document.documentElement.scrollWidth"), screens$phone[1])
  # Figures have 160 pixels to the inch, and a screen 96.
  expect_gt(min(page$each("figure img", "e.clientWidth / (e.naturalWidth * 96 / 160)")), 0.8)
  expect_match(page$run("return document.body.innerText"), "Point at")
  page$devtools("Emulation.setEmulatedMedia", media = "print")
  withr::defer(page$devtools("Emulation.setEmulatedMedia", media = ""))
  expect_no_match(page$run("return document.body.innerText"), "Point at|wheel|Search")
  expect_setequal(page$each("figure", "getComputedStyle(e).breakInside"), "avoid")
  expect_true(all(page$each("figure.table", "e.firstElementChild.tagName") == "FIGCAPTION"))
})
