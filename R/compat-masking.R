# The message that says when FactoMineR's functions have come to mask ours.

# Factoshiny and others attach FactoMineR without a word about what that replaces.
tell_of_masking <- function(...) {
  places <- match(c("package:FactoMineR", "package:correspond"), search())
  if (isTRUE(places[1] < places[2]) && is.null(process$told_of_masking)) {
    process$told_of_masking <- TRUE
    packageStartupMessage(
      "FactoMineR is now attached over correspond, so MCA() and the rest are FactoMineR's.\n",
      "To get correspond's back, run detach(\"package:correspond\"); library(correspond)."
    )
  }
}

.onAttach <- function(libname, pkgname) {
  setHook(packageEvent("FactoMineR", "attach"), tell_of_masking)
}

.onDetach <- function(libpath) {
  event <- packageEvent("FactoMineR", "attach")
  setHook(
    event, Filter(function(hook) !identical(hook, tell_of_masking), getHook(event)), "replace"
  )
}
