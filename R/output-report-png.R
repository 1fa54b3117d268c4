# The figures of a report, as PNG images.

# Draws on a device of its own, and leaves the user's current device current.
png_bytes <- function(plot, width, height) {
  path <- tempfile(fileext = ".png")
  on.exit(unlink(path))
  current <- grDevices::dev.cur()
  open_png(path, width = width, height = height, units = "in", res = 160)
  tryCatch(suppressMessages(print(plot)), finally = {
    grDevices::dev.off()
    if (current > 1) grDevices::dev.set(current)
  })
  bytes <- if (file.exists(path)) readBin(path, "raw", file.size(path))
  # A device says nothing when the disk is full. Every whole PNG image ends in this chunk.
  if (!identical(utils::tail(bytes, 8)[1:4], charToRaw("IEND"))) {
    fail("file", "Cannot write the report's figures in {.file {tempdir()}}. Is the disk full?")
  }
  bytes
}

open_png <- function(...) {
  if (requireNamespace("ragg", quietly = TRUE)) {
    return(ragg::agg_png(...))
  }
  tryCatch(grDevices::png(...), error = function(error) {
    fail(
      "device", "This R cannot draw PNG images: install the {.pkg ragg} package.", parent = error
    )
  })
}

# R's own device lays out text on a thread that a fork does not copy. If the parent process has used
# that device, a worker of mclapply() would wait for the thread for ever.
check_png_device <- function() {
  if (!is_forked() || requireNamespace("ragg", quietly = TRUE)) {
    return(invisible())
  }
  is_first_use <- !identical(process$drawing_id, Sys.getpid())
  if (is_first_use && "cairo" %in% names(getLoadedDLLs())) {
    fail("device", c(
      "{.fn png} can hang in a forked worker once it has been used.",
      i = "Install the {.pkg ragg} package, or use {.fn parallel::parLapply}."
    ))
  }
  process$drawing_id <- Sys.getpid()
}
