# Finding the lines of a table that are the sums of others. A line is a row or a column.

# The lines of one side of a table:
#   cells    a matrix with a column for each line, and a few of its cells as rows
#   names    function(at): the names of some lines
#   add      function(at): the sum of some lines, in all their cells
#   exempt   the lines that have another role, which a total may or may not count
#   runs     whether a total may add up only its neighbours, as a heading does
#   share    a total of all the lines may be their sum in just over this share of its cells
#   loosely  whether "Total sales" is named like a total; see is_total_name()
new_lines <- function(cells, names, add, exempt = integer(), runs = TRUE, share = 1,
                      loosely = TRUE) {
  list(
    cells = cells, names = names, add = add, exempt = exempt, runs = runs, share = share,
    loosely = loosely
  )
}

# A few of `count` cells, evenly spread. They are enough to find the suspects.
some_cells <- function(count, most = 24) {
  if (count <= most) seq_len(count) else as.integer(round(seq.int(1, count, length.out = most)))
}

# One total: its `line`, the `parts` that it adds up, and the `chance` of that if it were none.
new_sum <- function(line, parts, chance) list(line = line, parts = parts, chance = chance)

# A sum without a total's name must be this unlikely on its own, and with all the others that were
# found it must be ten times less likely still, allowing for the many places where one could lie.
most_chance <- 0.01

# The totals among the `lines`. Subtotals are taken out first, which shows what stands above them.
find_totals <- function(lines) {
  count <- ncol(lines$cells)
  if (count < 3) {
    return(list())
  }
  named <- named_sums(lines)
  unnamed <- list()
  repeat {
    left <- without(seq_len(count), lines_of(c(named, unnamed)))
    more <- unnamed_sums(lines, left)
    if (length(more) == 0 && length(unnamed) > 1) more <- lone_parts(lines, left)
    unnamed <- c(unnamed, more)
    # A total of all that is left proves that no subtotal is among them.
    if (length(more) == 0 || adds_all(more[[1]], without(left, lines$exempt))) break
  }
  chances <- vapply(unnamed, function(sum) {
    usual <- sum$line %in% c(1, count) && length(sum$parts) == count - 1 && count > 3
    min(1, sum$chance * if (usual) 1 else 2 * count)
  }, 0)
  c(named, if (prod(chances) < most_chance / 10) unnamed)
}

lines_of <- function(sums) ascending(vapply(sums, `[[`, 0L, "line"))

adds_all <- function(sum, lines) all(lines %in% c(sum$line, sum$parts))

chance_of_sum <- function(lines, line, parts, share = 1) {
  core_sum_chance(as.double(lines$add(line)), as.double(lines$add(parts)), length(parts), share)
}

# Lines that are named like a total need only add up, however few their cells are.
named_sums <- function(lines) {
  count <- ncol(lines$cells)
  looked <- if (count <= 1000) {
    seq_len(count)
  } else {
    unique(c(1:5, count - 4:0, which.max(lines$cells[1, ])))
  }
  names <- lines$names(looked)
  # A last row without a label has its number for a name.
  unlabelled <- names == looked & c(FALSE, names[-length(names)] != looked[-length(looked)])
  named <- looked[is_total_name(names, lines$loosely) | unlabelled %in% TRUE]
  sums <- lapply(without(named, lines$exempt), function(line) {
    adds_up <- function(parts) is.finite(chance_of_sum(lines, line, parts, lines$share))
    parts <- Find(adds_up, possible_parts(line, named, count, lines$exempt))
    if (!is.null(parts)) new_sum(as.integer(line), parts, 0)
  })
  without_empty(sums)
}

# The sets of lines that a total, or a subtotal, may add up.
possible_parts <- function(line, named, count, exempt) {
  all <- seq_len(count)
  section <- findInterval(all, sort(named))
  own <- section[line]
  plain <- !all %in% named
  sets <- list(
    which(plain), all[-line], which(plain & section == own - 1), which(plain & section == own)
  )
  Filter(function(at) length(at) > 1, unique(c(sets, lapply(sets[1:2], setdiff, exempt))))
}

# The sums among the lines that are `left`. A total of them all comes alone.
unnamed_sums <- function(lines, left) {
  free <- without(left, lines$exempt)
  sums <- sums_among(lines, free)
  if (length(sums) == 0 && length(free) < length(left)) sums <- sums_among(lines, left)
  whole <- Filter(function(sum) adds_all(sum, free), sums)
  if (length(whole) > 0) whole[1] else sums[!duplicated(lapply(sums, `[[`, "line"))]
}

sums_among <- function(lines, at) {
  if (length(at) < 3) {
    return(list())
  }
  cells <- if (length(at) < ncol(lines$cells)) lines$cells[, at, drop = FALSE] else lines$cells
  found <- core_find_sums(cells, if (lines$runs) 2000 else 0, lines$share, most_chance)
  sums <- lapply(which(!at[found$line] %in% lines$exempt), function(k) {
    line <- at[found$line[k]]
    parts <- without(at[found$first[k]:found$last[k]], line)
    share <- if (length(parts) < length(at) - 1) 1 else lines$share
    chance <- chance_of_sum(lines, line, parts, share)
    if (chance < most_chance && !is_near_copy(lines, line, parts)) new_sum(line, parts, chance)
  })
  without_empty(sums)
}

# A line that merely repeats another is within rounding of that one plus any small ones.
is_near_copy <- function(lines, line, parts) {
  sizes <- colSums(abs(lines$cells[, parts, drop = FALSE]), na.rm = TRUE)
  values <- lines$add(line)
  gaps <- function(at) stats::median(abs(values - lines$add(at))[values != 0], na.rm = TRUE)
  means <- function(at) mean(abs(values - lines$add(at)), na.rm = TRUE)
  largest <- parts[which.max(sizes)]
  !isTRUE(means(parts) < 0.2 * means(largest) || gaps(parts) < 0.2 * gaps(largest))
}

# Among headings, one that stands over a single line is its copy.
lone_parts <- function(lines, left) {
  left <- without(left, lines$exempt)
  cells <- lines$cells[, left, drop = FALSE]
  same <- which(colSums(cells[, -1, drop = FALSE] != cells[, -length(left), drop = FALSE]) == 0)
  sums <- lapply(same, function(k) {
    chance <- chance_of_sum(lines, left[k], left[k + 1])
    if (chance < most_chance) new_sum(left[k], left[k + 1], 1)
  })
  without_empty(sums)
}
