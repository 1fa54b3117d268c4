skip_on_cran()

# Set CORRESPOND_SEEDS to search further than the first few seeds.
seeds <- seq_len(as.integer(Sys.getenv("CORRESPOND_SEEDS", "10")))

test_that("every exported function gets awkward input", {
  covered <- c(names(awkward_calls), names(awkward_uses), names(awkward_drawings))
  # The steps of a recipe hand their columns to MCA() and FAMD().
  covered <- c(covered, "step_mca", "step_famd")
  # A method called by its full name counts as its generic.
  exported <- sub("^(plot|print|predict)\\..*", "\\1", getNamespaceExports("correspond"))
  expect_identical(setdiff(sub("^summary\\..*", "print", exported), covered), character())
})

for (name in names(awkward_calls)) {
  test_that(paste0(name, "() gives a finite result or a classed error, and so do its uses"), {
    skip_if_not_installed("DBI")
    withr::local_options(`rlang:::disable_trace_capture` = TRUE)
    withr::local_pdf(NULL)
    faults <- character()
    results <- 0
    # Most draws are refused, so the search goes on until some are not.
    for (seed in seq_len(max(seeds, 200))) {
      drawn <- results < length(seeds) / 10
      if (seed > length(seeds) && !drawn) break
      found <- awkward_faults(name, seed, c(awkward_uses, if (drawn) awkward_drawings))
      faults <- c(faults, found)
      results <- results + attr(found, "fitted")
    }
    expect_identical(faults, character())
    expect_gt(results, 0)
  })
}
