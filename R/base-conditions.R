# Every condition is raised through these functions. `message` is a cli template: put users' text in
# through {.val {x}} or {x}, never by pasting, so that braces in a label stay text.

fail <- function(kind, message, ..., .envir = parent.frame()) {
  cli::cli_abort(
    message, ...,
    class = condition_classes("error", kind), call = user_call(), .envir = .envir
  )
}

warn <- function(kind, message, ..., .envir = parent.frame()) {
  cli::cli_warn(message, ..., class = condition_classes("warning", kind), .envir = .envir)
}

inform <- function(kind, message, ..., .envir = parent.frame()) {
  cli::cli_inform(message, ..., class = condition_classes("message", kind), .envir = .envir)
}

# For text that is already written out. It is not a template, and takes a fraction of the time.
signal_text <- function(level, kind, lines, advice = NULL) {
  signal <- if (level == "warning") rlang::warn else rlang::inform
  message <- c(paste(lines, collapse = "\n"), i = paste(advice, collapse = " ")[length(advice) > 0])
  signal(message, class = condition_classes(level, kind))
}

condition_classes <- function(level, kind) {
  c(paste("correspond", level, kind, sep = "_"), paste0("correspond_", level))
}

# The call through which the user's code entered the package.
user_call <- function() {
  parents <- sys.parents()
  frame <- sys.nframe()
  entry <- frame
  while (frame > 0) {
    if (identical(environment(sys.function(frame)), topenv())) entry <- frame
    frame <- min(parents[frame], frame - 1)
  }
  sys.call(entry)
}

# Gives another package's error one of our classes. The `problem` is ours, and not a template.
guard_reading <- function(code, kind, problem) {
  tryCatch(code, error = function(error) {
    fail(kind, c("{problem}", x = "{trimws(conditionMessage(error))}"), cause = error)
  })
}
