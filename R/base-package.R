#' @section Options:
#' * `correspond.threads`: the number of threads, two by default. Results do not depend on it.
#'   Forked workers, such as those of [parallel::mclapply()], always use one.
#' * `correspond.as.is`: the default of `as.is`, which turns off every guess about the data. See
#'   [correspond-input].
#' * `correspond.kernel`: the widest vector instructions to use, `"avx512"` (the default), `"avx2"`,
#'   `"neon"` or `"portable"`. Instructions that the processor lacks are never used.
#' * `correspond.blas`: whether large dense problems go to R's BLAS and LAPACK. By default they do
#'   if that is a tuned one, such as OpenBLAS, MKL or Accelerate; the package's own kernels are
#'   faster than the reference BLAS. A BLAS chooses its own threads, and results through it agree
#'   only to rounding.
#'
#' @section Conditions:
#' Errors inherit from `correspond_error` and from a class that names the cause, such as
#' `correspond_error_unseen_level`. Warnings (`correspond_warning_*`) and messages
#' (`correspond_message_*`) follow the same pattern.
#'
#' @section Interrupts:
#' A long fit shows a progress bar, and stops within a second of an interrupt. The wait can be
#' longer while LAPACK decomposes a large table, for [as_burt()] on thousands of categories, for
#' linkages other than Ward's, and during a database statement.
#'
#' @section Stored results:
#' Fits and Burt tables are plain R data with a format version, so [saveRDS()] keeps them whole and
#' later releases read them. The `model` field of a fit is what `predict()` needs; its layout is
#' not part of the interface.
#'
#' @seealso [correspond-input] for the input rules and size limits, and [correspond-weights].
#' @keywords internal
#' @useDynLib correspond, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||%
#' @importFrom stats predict
"_PACKAGE"
