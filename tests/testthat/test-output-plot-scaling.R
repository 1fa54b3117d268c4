skip_on_cran()

mixed <- simulate_mixed()

draws <- function(plot) {
  withr::local_pdf(NULL)
  expect_s3_class(plot, "ggplot")
  expect_no_warning(ggplot2::ggplotGrob(plot))
}

test_that("every view of PRINCALS() draws", {
  fit <- princals(
    mixed, level = mixed_levels, ties = c(b = "primary"), sup.var = "z", na.method = "Average"
  ) |>
    suppressWarnings()
  for (choix in eval(formals(plot.correspond_princals)$choix)) draws(plot(fit, choix))
  draws(ggplot2::autoplot(princals(burt(mixed[2:4]), 1)))
})

test_that("every view of MORALS() draws", {
  fit <- MORALS(y ~ ., mixed, mixed_levels)
  for (choix in eval(formals(plot.correspond_morals)$choix)) draws(plot(fit, choix))
  expect_equal(plot(fit, "residuals")$data$y, unname(residuals(fit)))
})

test_that("the panels show the fit's scores under the categories' names", {
  fit <- MORALS(y ~ ., mixed, mixed_levels)
  plot <- plot(fit, variables = c("a", "b"))
  expect_equal(plot$data$score, unname(c(fit$quantifications$a, fit$quantifications$b)))
  panels <- ggplot2::ggplot_build(plot)$layout$panel_params
  shown <- panels[[2]]$x$get_labels()[!is.na(panels[[2]]$x$get_breaks())]
  expect_equal(shown, names(fit$quantifications$b))
  expect_equal(plot(fit, "effects", variables = "b")$data$score, unname(coef(fit, "effects")$b))
  expect_fails(plot(fit, variables = "none"), "selection")
})
