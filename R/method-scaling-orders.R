# Partial orders of categories. An order is given as chains: vectors of labels from low to high.

# For each active variable its chains, or NULL. Unnamed ones go to every variable that has two of
# their labels.
variable_orders <- function(order, data, known) {
  variables <- data$names[data$active]
  if (length(order) == 0) {
    return(list())
  }
  if (is.list(order) && !is.null(names(order))) {
    orders <- per_variable(order, list(NULL), variables, known, FALSE, "order")
    return(lapply(Filter(length, orders), read_chains, data$log))
  }
  chains <- read_chains(order, data$log)
  has_labels <- function(name) {
    labels <- data$levels[[name]] %||% number_labels(unique(data$columns[[name]]))
    sum(labels %in% flatten(chains)) >= 2
  }
  ordered <- Filter(has_labels, variables)
  if (length(ordered) == 0) {
    fail("selection", "No variable has the categories in {.arg order}: {some(flatten(chains))}.")
  }
  lapply(stats::setNames(nm = ordered), function(name) structure(chains, shared = TRUE))
}

read_chains <- function(x, log) {
  chains <- if (is.list(x)) unname(x) else list(x)
  valid <- vapply(chains, function(x) is.atomic(x) && length(x) > 1 && !anyNA(x), NA)
  if (!all(valid) || length(unique(flatten(lapply(chains, as.character)))) > 200) {
    fail_argument("order", "made of vectors of two or more labels, 200 at most", x)
  }
  lapply(chains, function(x) read_labels(if (is.numeric(x)) number_labels(x) else x, log$as.is))
}

# The `depth` of each of these `labels` in the order, 0 if it is free. Unless they form one chain,
# also the pairs of a `lower` label and an `upper` one just above it, as positions.
partial_order <- function(chains, labels, known, name) {
  named <- unique(flatten(chains))
  unknown <- setdiff(named, known %||% named)
  if (length(unknown) > 0 && is.null(attr(chains, "shared"))) {
    fail("selection", c(
      "{.arg order} names a category that {.val {name}} lacks: {some(unknown)}.",
      i = "Its categories are {some(known, 10)}."
    ))
  }
  below <- matrix(FALSE, length(named), length(named))
  for (chain in lapply(chains, match, named)) below[cbind(chain[-length(chain)], chain[-1])] <- TRUE
  for (k in seq_along(named)) below <- below | outer(below[, k], below[k, ])
  if (any(diag(below))) {
    fail("argument", "The {.arg order} of {.val {name}} has a circle: {some(named[diag(below)])}.")
  }
  at <- match(named, labels)
  below <- below[!is.na(at), !is.na(at), drop = FALSE]
  at <- at[!is.na(at)]
  related <- rowSums(below) + colSums(below)
  depth <- replace(integer(length(labels)), at, as.integer((colSums(below) + 1) * (related > 0)))
  if (all(related[related > 0] == sum(related > 0) - 1)) {
    return(list(depth = depth))
  }
  steps <- which(below & !(below %*% below > 0), arr.ind = TRUE)
  list(depth = depth, lower = at[steps[, 1]], upper = at[steps[, 2]])
}

# A plan of categories under the `order`. Free ones start in the middle.
with_partial_order <- function(plan, order, name) {
  if (plan$rule$primary && !is.null(order$lower)) {
    fail("argument", "Primary {.arg ties} need the {.arg order} of {.val {name}} to be one chain.")
  }
  depth <- order$depth
  plan$rule$order <- order
  plan$ranks <- depth
  if (any(depth > 0)) plan$linear <- replace(depth, depth == 0, mean(depth[depth > 0])) / max(depth)
  plan
}
