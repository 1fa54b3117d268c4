# Living beside FactoMineR: our functions mask its own, so they pass its results back to it.

is_factominer_result <- function(x) {
  classes <- c(
    "CA", "MCA", "PCA", "FAMD", "MFA", "HMFA", "DMFA", "GPA", "CaGalt", "HCPC", "catdes", "condes"
  )
  !is_fit(x) && inherits(x, classes)
}

factominer_function <- function(name) {
  if (!requireNamespace("FactoMineR", quietly = TRUE)) {
    fail("foreign_result", c(
      "This is a result of FactoMineR, which is not installed.",
      i = "Install it, or fit again with {.pkg correspond}."
    ))
  }
  getExportedValue("FactoMineR", name)
}

# Calls FactoMineR's function `name` with the arguments that the calling function was given.
hand_over <- function(name, env = parent.frame()) {
  formals <- names(formals(sys.function(sys.parent())))
  given <- lapply(stats::setNames(nm = given_arguments(formals, env)), as.name)
  eval(as.call(c(factominer_function(name), given, if ("..." %in% formals) quote(...))), env)
}
