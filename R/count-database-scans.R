# The statements by which an engine counts. All of them repeat each row once for each of some keys,
# and add up by key, which every engine can do in one scan and in parallel.

# `spread` makes a row of each entry of a list, `whole` is a 64-bit integer, `divide` divides two
# such, a `fence` keeps a subquery from being computed anew wherever it is used, and `indexed` asks
# for indexed_keys().
push_dialects <- local({
  standard <- list(spread = "unnest(ARRAY[%s])", whole = "CAST(%s AS BIGINT)", divide = "(%s / %s)")
  like <- function(...) utils::modifyList(standard, list(...))
  list(
    postgres = like(fence = "OFFSET 0"), duckdb = like(divide = "(%s // %s)"),
    spark = like(spread = "explode(array(%s))", divide = "(%s div %s)", indexed = TRUE),
    clickhouse = list(spread = "arrayJoin([%s])", whole = "toInt64(%s)", divide = "intDiv(%s, %s)")
  )
})

dialect_sql <- function(source, part, ...) sprintf(push_dialects[[source$engine]][[part]], ...)

# A query of the `sums`, by the value of the `keys`, each of which gets its own copy of every row.
# Both may use the `terms`, a vector of expressions under their aliases. The `carried` ones are
# those that the sums use. The result has the key and then the sums, as out1, out2 and so on. An
# expression of the key and the carried terms may be given to `group` by instead.
keyed_sql <- function(source, terms, keys, sums, carried = character(), group = NULL) {
  key <- paste0(source$prefix, "key")
  spread <- if (length(keys) > 1) dialect_sql(source, "spread", toString(keys)) else keys
  outputs <- c(key, alias_names(source, "out", sums))
  # ClickHouse works on its shards only in the innermost query.
  if (source$engine == "clickhouse") {
    named <- if (length(terms) > 0) paste("WITH", toString(paste(terms, "AS", names(terms))))
    query <- select_sql(c(spread, sums), outputs, source$from, where_sql(source), "GROUP BY", key)
    return(paste(c(named, query), collapse = " "))
  }
  from <- c(source$from, where_sql(source))
  if (length(terms) > 0) from <- terms_sql(source, terms)
  copies <- subquery_sql(select_sql(c(spread, carried), c(key, carried), from), "copies")
  select_sql(c(group %||% key, sums), outputs, copies, "GROUP BY", group %||% key)
}

# A table of the `terms`, each computed once for a row.
terms_sql <- function(source, terms) {
  fence <- push_dialects[[source$engine]]$fence
  subquery_sql(select_sql(terms, names(terms), source$from, where_sql(source), fence), "terms")
}

# The columns of `query` as a matrix of doubles. Drivers differ least in how they read those.
fetch_sums <- function(source, query, columns) {
  aliases <- alias_names(source, "sum", columns)
  outer <- select_sql(sql_double(source$con, columns), aliases, subquery_sql(query, "sums"))
  result <- fetch_query(source, outer)
  matrix(as.double(flatten(lapply(result, plain_numbers))), ncol = length(columns))
}

fetch_keyed <- function(source, terms, keys, sums, carried = character()) {
  columns <- c(paste0(source$prefix, "key"), alias_names(source, "out", sums))
  fetch_sums(source, keyed_sql(source, terms, keys, sums, carried), columns)
}

# Engines limit the width of a result, so many aggregates take several scans.
most_aggregates <- 1000

# One row of aggregates.
fetch_numbers <- function(source, aggregates, from = c(source$from, where_sql(source))) {
  flatten(lapply(batches(length(aggregates), most_aggregates), function(at) {
    query <- select_sql(
      sql_double(source$con, aggregates[at]), alias_names(source, "out", at), from
    )
    numbers <- vapply(fetch_query(source, query), function(x) plain_numbers(x)[1], 0)
    # ClickHouse gives NULL, or no row, for an aggregate of nothing.
    unname(replace(numbers, is.na(numbers), 0))[seq_along(at)]
  }))
}

count_where <- function(test) paste0("COUNT(CASE WHEN ", test, " THEN 1 ELSE NULL END)")

# `x` times each of these `powers` of the `weight`, summed.
weighted_sums <- function(x, weight, powers) {
  flatten(lapply(powers, function(power) {
    factors <- rep(weight, power)
    if (is.null(x) && length(factors) == 0) {
      return("COUNT(*)")
    }
    paste0("SUM(", do.call(paste, c(without_empty(c(list(x), factors)), sep = " * ")), ")")
  }))
}

# Blocks of columns, as the rows of a matrix, in which every two columns meet. A block's
# combinations are one key, so they must be few enough for the engine's memory; a short block
# repeats its first column. Each greedily takes the column that brings the most pairs not yet met.
plan_blocks <- function(widths) {
  slots <- min(8, floor(50 / log2(max(widths) + 1)))
  open <- diag(length(widths)) == 0
  left <- rowSums(open)
  blocks <- if (length(widths) == 1) list(c(1L, 1L))
  while (any(left > 0)) {
    block <- which.max(left)
    gain <- as.double(open[, block])
    while (length(block) < slots) {
      fits <- length(block) == 1 | prod(widths[block]) * widths <= 4096
      merit <- replace((gain + left / (length(widths) + 1)) * (fits & gain > 0), block, 0)
      if (max(merit) == 0) break
      block <- c(block, which.max(merit))
      gain <- gain + open[, which.max(merit)]
    }
    blocks[[length(blocks) + 1]] <- block
    left[block] <- left[block] - rowSums(open[block, block])
    open[block, block] <- FALSE
  }
  size <- max(lengths(blocks))
  do.call(rbind, lapply(blocks, function(block) c(block, rep(block[1], size - length(block)))))
}

# The scans that share these blocks out, so that no statement or result grows too large.
plan_scans <- function(blocks, widths) {
  sizes <- matrix(widths[blocks], nrow(blocks))
  load <- cumsum(pmax((rowSums(sizes)^2 - rowSums(sizes^2)) / 2, 1e4))
  unname(
    lapply(split(seq_along(load), (load - 1) %/% 2e6), function(at) blocks[at, , drop = FALSE])
  )
}

# What keyed_sql() needs to give a row one key for each block: twice the block's number plus
# `blank`, times `top`, plus its `codes` times their `places`. Doubles would hold that only roughly,
# so the engine multiplies.
listed_keys <- function(source, blocks, codes, blank, places, top) {
  names <- alias_names(source, "code", codes)
  flag <- paste0(source$prefix, "blank")
  used <- sort(unique(c(blocks)))
  digits <- apply(blocks, 1, function(block) paste(names[block], "*", places, collapse = " + "))
  list(
    terms = stats::setNames(c(codes[used], blank), c(names[used], flag)),
    keys = paste0("(", 2 * (seq_len(nrow(blocks)) - 1), " + ", flag, ") * ", top, " + ", digits)
  )
}

# The same from one expression that looks the block's columns up. Spark would make one Java method
# of all the listed keys, and the JVM does not compile a long method.
indexed_keys <- function(source, blocks, codes, blank, places, top) {
  names <- paste0(source$prefix, c("codes", "blank"))
  block <- paste0(source$prefix, "key")
  used <- sort(unique(c(blocks)))
  slots <- apply(blocks, 2, function(columns) toString(match(columns, used) - 1L))
  digits <- sprintf("%s[array(%s)[%s]] * %s", names[1], slots, block, places)
  list(
    terms = stats::setNames(c(sprintf("array(%s)", toString(codes[used])), blank), names),
    keys = as.character(seq_len(nrow(blocks)) - 1L), carried = names,
    group = paste(c(sprintf("(2 * %s + %s) * %s", block, names[2], top), digits), collapse = " + ")
  )
}

# Every cross-table within the `blocks`. The rows are added up by block, and those sums by pair.
# `codes` number each column's values from 1 to below `radix`, and `blank` is 1 for an empty row.
# Gives for each cell its `block`, `blank`, two `columns`, their `codes`, and the `sums` by power.
fetch_pairs <- function(source, blocks, codes, radix, blank, powers) {
  whole <- function(x) dialect_sql(source, "whole", x)
  weight <- if (!is.null(source[["weight"]])) paste0(source$prefix, "weight")
  places <- radix^(seq_len(ncol(blocks)) - 1)
  top <- radix^ncol(blocks)
  sums <- weighted_sums(NULL, weight, powers)
  spelling <- if (isTRUE(push_dialects[[source$engine]]$indexed)) indexed_keys else listed_keys
  keyed <- spelling(source, blocks, whole(codes), whole(blank), whole_sql(places), whole_sql(top))
  by_key <- keyed_sql(
    source, c(keyed$terms, stats::setNames(source[["weight"]] %||% character(), weight)),
    keyed$keys, sums, c(keyed$carried, weight), keyed$group
  )
  by_block <- source
  by_block[c("from", "filters", "prefix")] <- list(
    subquery_sql(by_key, "blocks"), NULL, paste0(source$prefix, "pair_")
  )

  part <- function(place) {
    dialect_sql(source, "divide", paste0(source$prefix, "key"), whole_sql(place))
  }
  digit <- function(slot) paste0("(", part(places[slot]), " % ", radix, ")")
  slots <- which(upper.tri(diag(ncol(blocks))), TRUE)
  pairs <- whole(sprintf(
    "((%s * %d + %d) * %d + %s) * %d + %s", part(top), nrow(slots), seq_len(nrow(slots)) - 1L,
    radix,
    digit(slots[, 1]), radix, digit(slots[, 2])
  ))
  carried <- alias_names(source, "out", sums)
  result <- fetch_keyed(by_block, NULL, pairs, paste0("SUM(", carried, ")"), carried)
  key <- result[, 1]
  pair <- key %/% radix^2 %% nrow(slots) + 1
  head <- key %/% (radix^2 * nrow(slots))
  column <- function(side) blocks[cbind(head %/% 2 + 1, slots[pair, side])]
  list(
    table = head %/% 2 * nrow(slots) + pair, blank = head %% 2 == 1,
    columns = cbind(column(1), column(2)), codes = cbind(key %/% radix %% radix, key %% radix),
    sums = result[, -1, drop = FALSE]
  )
}
