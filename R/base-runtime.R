process <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  is_child <- if (isNamespaceLoaded("parallel")) get0("isChild", asNamespace("parallel"))
  process$unforked_id <- if (is.function(is_child) && is_child()) NA else Sys.getpid()
  process$tuned_blas <- is_tuned_blas(extSoftVersion()[["BLAS"]])
  rlang::run_on_load()
}

# The threads must not outlive the library that holds their code.
.onUnload <- function(libpath) {
  if (!is_forked()) core_stop_threads()
}

is_tuned_blas <- function(path) {
  grepl("openblas|mkl|accelerate|veclib|blis|flexiblas|atlas|armpl", ascii_lower(path))
}

# The core's threads do not survive a fork, so a forked worker must not wait for them.
is_forked <- function() !identical(Sys.getpid(), process$unforked_id)

thread_count <- function() {
  threads <- getOption("correspond.threads")
  if (!is.null(threads)) check_count(threads, arg = "options(correspond.threads)")
  if (is_forked()) 1L else as.integer(threads %||% 2L)
}

# What a call into the core needs from R. The progress bar appears only once the core has run for a
# while, and closes with the calling function. Work that is not `measured` gets a spinner.
runtime <- function(task = "Computing", measured = TRUE, .envir = parent.frame()) {
  force(.envir)
  kernels <- c("portable", "neon", "avx2", "avx512")
  kernel <- getOption("correspond.kernel")
  if (!is.null(kernel)) kernel <- check_choice(kernel, kernels, "options(correspond.kernel)")
  blas <- getOption("correspond.blas")
  if (!is.null(blas)) blas <- check_flag(blas, "options(correspond.blas)")
  list(
    threads = thread_count(), kernel = match(kernel %||% "avx512", kernels) - 1L,
    tuned_blas = blas %||% process$tuned_blas, progress = progress_reporter(task, measured, .envir)
  )
}

solver_runtime <- function() runtime("Finding the axes", measured = FALSE, parent.frame())

# A fraction that falls, or stays at 0, shows that the work has stages of unknown length.
progress_reporter <- function(task, measured, .envir) {
  bar <- NULL
  done <- 0
  function(fraction) {
    if (measured && (fraction < done || fraction == 0)) {
      if (!is.null(bar)) cli::cli_progress_done(bar)
      bar <<- NULL
      measured <<- FALSE
    }
    done <<- fraction
    if (is.null(bar)) {
      bar <<- cli::cli_progress_bar(
        task,
        total = if (measured) 1000 else NA, current = FALSE, .envir = .envir,
        format = if (!measured) "{cli::pb_spin} {cli::pb_name}| {cli::pb_elapsed}"
      )
    }
    cli::cli_progress_update(
      set = if (measured) min(999, round(1000 * fraction)), id = bar, .envir = .envir
    )
  }
}

# R looks for an interrupt only every so many steps, however long each takes.
allow_interrupt <- function() Sys.sleep(0)
