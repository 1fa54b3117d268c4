process <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) {
  is_child <- if (isNamespaceLoaded("parallel")) get0("isChild", asNamespace("parallel"))
  process$unforked_id <- if (is.function(is_child) && is_child()) NA else Sys.getpid()
}

# OpenMP's thread pool does not survive a fork, so a forked worker must not touch it.
thread_count <- function() {
  threads <- getOption("correspond.threads")
  if (!is.null(threads)) check_count(threads, arg = "options(correspond.threads)")
  if (identical(Sys.getpid(), process$unforked_id)) as.integer(threads %||% 2L) else 1L
}

# What a call into the core needs from R. The progress bar appears only once the core has run for a
# while, and closes with the calling function.
runtime <- function(task = "Computing", .envir = parent.frame()) {
  force(.envir)
  kernels <- c("portable", "avx2", "avx512")
  kernel <- getOption("correspond.kernel")
  if (!is.null(kernel)) kernel <- check_choice(kernel, kernels, "options(correspond.kernel)")
  bar <- NULL
  progress <- function(fraction) {
    if (is.null(bar)) bar <<- cli::cli_progress_bar(task, total = 1000, .envir = .envir)
    cli::cli_progress_update(set = min(999, round(1000 * fraction)), id = bar, .envir = .envir)
  }
  list(
    threads = thread_count(), kernel = match(kernel %||% "avx512", kernels) - 1L,
    progress = progress
  )
}

# R looks for an interrupt only every so many steps, however long each takes.
allow_interrupt <- function() Sys.sleep(0)
