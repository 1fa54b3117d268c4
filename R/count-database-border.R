# The border of a table that an engine counts; see R/count-border.R. One scan finds the centres, one
# the products of the numbers, and one their sums by category.

# `merged` adds the rows of the margins' values up by category. `counts` are those categories' sums
# for each power of the weights, and the first variable has `width` of them.
border_in_database <- function(source, plan, margins, merged, counts, width) {
  numbers <- plan$names[planned_numbers(plan)]
  rows <- sum(margins[[1]]$sums[, 1])
  values <- column_values(source, numbers)
  border <- fetch_centres(source, stats::setNames(values, numbers), rows)
  deviations <- sprintf("COALESCE(%s - %s, 0)", values, sql_number(border$centre))
  terms <- c(
    deviations, if (plan$describing) paste(deviations, "*", deviations),
    sprintf("CASE WHEN %s IS NULL THEN 0 ELSE 1 END", values[border$incomplete])
  )
  terms <- stats::setNames(sql_double(source$con, terms), alias_names(source, "term", terms))
  weight <- if (!is.null(source[["weight"]])) paste0(source$prefix, "weight")
  inputs <- stats::setNames(c(terms, source[["weight"]]), c(names(terms), weight))
  powers <- weight_powers(plan)

  # The sums of `x` by power, over the rows that have each of `size` keys.
  add_up <- function(x, codes, keys, size) {
    sums <- weighted_sums(x, weight, if (is.null(weight)) 0 else powers)
    parts <- lapply(batches(length(sums), most_aggregates), function(at) {
      found <- fetch_keyed(source, c(inputs, codes), keys, c("COUNT(*)", sums[at]), names(inputs))
      if (!setequal(found[, 1], seq_len(size)) || sum(found[, 2]) != rows * length(keys)) {
        fail_changed("The number of rows")
      }
      found[order(found[, 1]), -(1:2), drop = FALSE]
    })
    all <- do.call(cbind, parts)
    lapply(batches(ncol(all), length(x)), function(at) all[, at, drop = FALSE])
  }
  upper <- upper.tri(diag(length(terms)), diag = TRUE)
  products <- add_up(
    outer(names(terms), names(terms), paste, sep = " * ")[upper], NULL,
    dialect_sql(source, "whole", "1"), 1
  )
  widths <- lengths(lapply(margins, `[[`, "fetched"))
  codes <- dialect_sql(source, "whole", vapply(margins, `[[`, "", "code"))
  names(codes) <- alias_names(source, "code", codes)
  sides <- add_up(
    names(terms), codes, paste(names(codes), "+", cumsum(widths) - widths), sum(widths)
  )
  border$sums <- Map(function(power, sides, products) {
    corner <- replace(upper + 0, upper, products)
    corner <- corner + t(corner) * !upper
    full_sums(merged(sides), corner, counts[[power]], width, border$incomplete)
  }, stats::setNames(nm = names(powers)), sides, products)
  border
}

# A border without its sums.
fetch_centres <- function(source, values, rows) {
  aliases <- alias_names(source, "value", values)
  aggregates <- c("COUNT(*)", outer(aliases, c("COUNT", "AVG", "MIN", "MAX"), function(x, f) {
    paste0(f, "(", x, ")")
  }))
  found <- fetch_numbers(source, aggregates, terms_sql(source, stats::setNames(values, aliases)))
  if (found[1] != rows) fail_changed("The number of rows")
  found <- matrix(found[-1], ncol = 4)
  infinite <- !is.finite(found[, 3] - found[, 4])
  if (any(infinite)) {
    fail("infinite", "Column {some(names(values)[infinite])} is infinite in some row.")
  }
  present <- found[, 1] > 0
  list(
    names = names(values), centre = found[, 2], incomplete = found[, 1] < rows,
    plain_sum = found[, 1] * found[, 2],
    low = ifelse(present, found[, 3], Inf), high = ifelse(present, found[, 4], -Inf)
  )
}
