# Each of `cases` must raise the class that it is named after. Gives its call and what it says.
messages_of <- function(level, cases, env = parent.frame()) {
  lines <- Map(function(case, kind) {
    class <- paste("correspond", level, kind, sep = "_")
    condition <- withr::with_seed(1, suppressWarnings(suppressMessages(
      rlang::catch_cnd(eval(case, env), c(class, "error"))
    )))
    call <- deparse1(case, width.cutoff = 500)
    text <- if (is.null(condition)) "" else conditionMessage(condition)
    expect(inherits(condition, class), paste(call, "does not raise", class, text))
    # Releases of cli break lines in different places.
    parts <- strsplit(text, "\n(?=[ix*!] )", perl = TRUE)[[1]]
    c(paste0("[", kind, "] ", call), strwrap(parts, 90, 2, 4), "")
  }, cases, names(cases))
  unlist(lines, use.names = FALSE)
}
