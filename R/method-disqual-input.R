# A formula and data to encoded groups and predictors, and new data to the same predictors.
#
# A `reader` is the plain data that this takes:
#   design     see R/input-formula.R
#   classes    per variable that is cut, its new_classes(); NULL for codes
#   sources    per variable, how a database may hold it; see column_source()
#   parts      per crossed term, the answers that make up each of its levels
#   blueprint  see new_blueprint()

# Gives encoded `data` with the groups first, the `reader`, and the `response` as an empty factor.
# Where there are rows it adds their `labels`, their `terms`, which are `used` if not all, and what
# was `observed` in each.
# The `grids` of crossed terms are for merge_cells(), and `free` has each predictor's special codes.
# `...` goes to choose_classes().
read_groups <- function(formula, data, row.w, breaks, as.is, weight.type, ...) {
  model <- open_model(formula, data, row.w, as.is, weight.type)
  rows <- if (has_rows(model$frame)) group_rows(model$frame, model$design, breaks, ...)
  data <- apply_levels(encode_source(
    rows$fitted %||% model$frame, "categories",
    keep = 1, keep_rows = TRUE, label_rows = FALSE, describing = TRUE, own = FALSE, arg = "data"
  ))
  check_groups(data)
  if (is.null(rows)) data <- with_headcounts(data)
  terms <- model$design$terms
  crossed <- intersect(names(terms)[lengths(terms) > 1], names(data$levels))
  by_cell <- function(attribute) {
    Map(function(x, levels) {
      lapply(attr(x, attribute), `[`, match(levels, levels(x)))
    }, as.list(rows$terms)[crossed], data$levels[crossed])
  }
  response <- rows$terms[[1]] %||% stored_table(data)[[1]]
  given <- model$frame$columns %||% data$given$columns %||% as.list(stored_table(data))
  input <- with_predictors(names(data$levels)[-1], list(
    data = data, response = new_factor(integer(), core_own(levels(response)), is.ordered(response)),
    grids = Map(list, parts = by_cell("parts"), ranks = by_cell("ranks")),
    given = given, free = lapply(as.list(rows$terms), special_labels),
    reader = list(
      design = model$design, classes = as.list(rows$classes),
      sources = Map(column_source, given, is_as_is(data$log$exact, names(given))),
      parts = by_cell("parts")
    )
  ))
  if (is.null(rows)) {
    return(input)
  }
  group <- recode_factors(list(response), data$levels[1], own = TRUE)[[1]]
  if (length(model$frame$totals) > 0) group[model$frame$totals] <- NA
  observed <- list(group = group, weights = rows$weights)
  c(input, rows[c("used", "terms", "labels")], list(observed = observed))
}

card_blueprint <- function(input) {
  new_blueprint(select_columns(input$data, seq_along(input$data$levels) > 1))
}

# Forgets the other predictors, so that new data need not have them.
with_predictors <- function(kept, input) {
  reader <- input$reader
  reader$design <- keep_terms(reader$design, kept)
  variables <- unique(flatten(reader$design$terms))
  reader$classes <- reader$classes[names(reader$classes) %in% variables]
  reader$sources <- reader$sources[variables]
  reader$parts <- reader$parts[names(reader$parts) %in% kept]
  input$data <- select_columns(input$data, c(TRUE, names(input$data$levels)[-1] %in% kept))
  replace(input, "reader", list(reader))
}

# The `terms` of all the rows, cut into `classes`, and the frame of those that are `fitted`.
group_rows <- function(frame, design, breaks, ...) {
  weights <- frame$weights
  unused <- union(unfitted_rows(frame), which(weights == 0))
  frame$columns[[1]] <- as_groups(frame$columns[1], frame$log)
  if (length(unused) == frame$size) fail("no_data", "No row has both a group and a weight.")
  used <- if (length(unused) > 0) seq_len(frame$size)[-unused]
  used_frame <- drop_rows(frame, unused)
  used_weights <- if (is.null(used)) weights else weights[used]
  weighting <- frame_weighting(used_frame, used_weights)
  used_weights <- headcount_weights(used_weights, weighting)
  classes <- choose_classes(used_frame, design, breaks, used_weights, ...)
  terms <- term_frame(design, categorise(frame, classes))
  fitted <- drop_rows(terms, unused)
  fitted$weights <- used_weights
  fitted$weighting <- weighting
  if (!is.null(weights)) weights <- replace(0 * weights, used %||% TRUE, used_weights)
  list(
    fitted = fitted, terms = as_data_frame(terms), classes = classes, used = used,
    labels = row_labels(frame), weights = weights
  )
}

# Counts on the scale that group_rows() gives to rows.
with_headcounts <- function(data) {
  if (is_sampled(data$weighting)) {
    scale <- data$weighting$rows / data$total
    data$counts <- lapply(data$counts, `*`, scale)
    data$total <- data$weighting$rows
  }
  data
}

as_groups <- function(response, log) {
  if (!is_coded(response[[1]], is_as_is(log$exact, names(response)))) {
    fail("not_categorical", c(
      "The response {.val {names(response)}} holds measurements, not groups.",
      i = "Cut it into groups with {.fn discretize}, or use {.fn MORALS}."
    ))
  }
  read_categories(response, log)[[1]]
}

check_groups <- function(data) {
  check_counted_response(data)
  if (length(data$levels) < 2) fail("no_data", "No predictor varies.")
  check_table_size(lengths(data$levels), what = "A discriminant analysis")
}

# Rows for the core, with their `labels`, the `counts` if `newdata` is a table, and on request each
# one's `group` as it is given.
read_new_rows <- function(reader, newdata, unseen, env, response = FALSE, as.is = NULL) {
  log <- blueprint_log(reader$blueprint, as.is)
  frame <- replay_formula(reader$design, newdata, env, log, response)
  terms <- term_frame(reader$design, categorise(frame, reader$classes))
  rows <- encode_new(reader$blueprint, as_data_frame(terms), unseen, as.is)
  rows$counts <- frame$weights
  if (response) rows$group <- read_categories(terms$columns[1], log)[[1]]
  rows
}

# The weights of these new `rows`, which are numbers or the name of a column of `newdata`.
new_weights <- function(newdata, row.w, rows) {
  if (is_name(row.w)) {
    column <- clean_labels(row.w)
    row.w <- new_frame(newdata, column)$columns[[column]]
  }
  check_weights(row.w, rows$size, labels = rows$labels)
}

check_group_sizes <- function(data) {
  sizes <- stats::setNames(data$counts[[1]], data$levels[[1]])
  name <- names(data$levels)[1]
  if (length(sizes) < 2) {
    fail("one_group", "The response {.val {name}} has only one group, {some(names(sizes))}.")
  }
  if (sum(sizes) <= length(sizes) * (1 + 1e-12)) {
    fail("small_group", "The response {.val {name}} has as many groups as rows.")
  }
  if (any(sizes <= 1)) {
    warn("small_group", c(
      "Group {some(names(sizes)[sizes <= 1])} has at most one member, so its place is unreliable.",
      i = "Merge it with another group, or leave it out."
    ))
  }
  sizes
}

# The order that puts values with these `names`, if they have any, in the order of `groups`.
group_order <- function(names, groups, arg) {
  if (is.null(names)) {
    return(seq_along(groups))
  }
  found <- match(groups, if (all(groups %in% names)) names else clean_labels(names))
  if (anyNA(found)) {
    fail("argument", "{.arg {arg}} must be named by the groups, {some(groups, 10)}.")
  }
  found
}

check_by_group <- function(x, groups, arg) {
  if (!is.numeric(x) || length(x) != length(groups) || !all(is.finite(x) & x > 0)) {
    fail_argument(arg, paste(length(groups), "positive numbers, one per group"), x)
  }
  stats::setNames(as.double(x)[group_order(names(x), groups, arg)], groups)
}

check_prior <- function(prior, sizes) {
  prior <- check_by_group(prior %||% sizes, names(sizes), "prior")
  prior <- pmax(prior / max(prior), 1e-300)
  prior / sum(prior)
}

# A matrix: true groups by predicted groups.
check_cost <- function(cost, groups) {
  count <- length(groups)
  if (is.matrix(cost)) {
    valid <- is.numeric(cost) && all(dim(cost) == count) && all(is.finite(cost))
    if (valid) {
      rows <- group_order(rownames(cost), groups, "cost")
      cost <- cost[rows, group_order(colnames(cost), groups, "cost")]
      valid <- sum(cost > diag(cost)) == count * (count - 1)
    }
    if (!valid) {
      fail("argument", c(
        "A {.arg cost} matrix must have {count} rows and {count} columns of finite numbers.",
        i = "In each row, every mistake must cost more than the right decision."
      ))
    }
  } else {
    cost <- check_by_group(cost %||% rep(1, count), groups, "cost") * (1 - diag(count))
  }
  matrix(as.double(cost), count, dimnames = list(observed = groups, predicted = groups))
}
