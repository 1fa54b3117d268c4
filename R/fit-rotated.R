# What other code needs to know of a fit that rotate_axes() has turned.

is_rotated <- function(fit) inherits(fit, "correspond_rotated")

# Refuses a `verb` that rests on the axes being principal ones.
refuse_rotated <- function(fit, verb) {
  if (is_rotated(fit)) {
    fail_unsupported(verb, "Its axes are rotated. Use the fit as it was before rotate_axes().")
  }
}

# What tables call the first column of `eig`.
eigenvalue_word <- function(fit) if (is_rotated(fit)) "Variance" else "Eigenvalue"
