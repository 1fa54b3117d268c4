#' Describe groups by the other variables
#'
#' Finds the categories that are unusually common or rare in each group, and the numeric variables
#' whose mean in the group is unusually high or low.
#'
#' Let \eqn{W} be the total weight, \eqn{n_g} that of a group, \eqn{n_k} that of a category and
#' \eqn{x} that of both. If they were unrelated, \eqn{x} would be a draw \eqn{X} from the
#' hypergeometric distribution. The mid-p is \eqn{2 \min(P(X < x), P(X > x)) + P(X = x)}; the
#' doubled p is \eqn{2 P(X \ge x)} for an over-represented category and \eqn{2 P(X \le x)} for the
#' others, and at most 1. Weighted counts are rounded for this test. The test value `v.test` is the
#' normal deviate that has the same two-sided p-value, positive where the category is
#' over-represented. It is computed in logs, so it stays finite where the p-value shows as 0.
#'
#' For a numeric variable with mean \eqn{m} and standard deviation \eqn{s}, a group with mean
#' \eqn{m_g} has the test value \eqn{(m_g - m) / s \cdot \sqrt{n_g (W - 1) / (W - n_g)}}, counting
#' only the rows that have a value. It is reported whenever this test passes, whatever the
#' variable's overall F test says.
#'
#' Pearson's statistic does not follow the chi-square law when answers are rare: when a category or
#' a group has under 5 rows, or the statistic's exact variance is a quarter away from that law's. A
#' p-value below 0.2 is then the mid-p among 2,000 tables drawn with the same margins. Above 400
#' cells it comes from the exact mean and variance. Far in the tail it remains Pearson's, and only
#' ranks.
#'
#' Under sampling weights or a survey design, \eqn{W} is each test's effective sample size; see
#' [correspond-weights]. Identifiers and constant columns are left out, with a message. If the
#' groups were made from these same variables, as clusters are, the p-values rank the variables but
#' prove nothing.
#'
#' There can be 5,000 groups, and 25 million pairs of a group with a category or numeric variable.
#'
#' @param donnee A data frame, matrix or table (see [correspond-input]), a Burt table from
#'   [burt()], or data that are not in memory (see [correspond-lazy]).
#' @param num.var A column number or name: the variable whose levels are the groups.
#' @param proba A number from 0 to 1: rows with a larger p-value are not reported.
#' @param row.w Numeric weights, one per row, or the name of their column.
#' @param na.method `"NA"` makes missing answers a category, and rows without a group a group.
#'   `"na.omit"` leaves them out, one variable at a time.
#' @param html.table `TRUE` or `FALSE`: accepted for FactoMineR's sake and not used; see [report()].
#' @param p.method `"mid"` for the mid-p, as FactoMineR gives it, or `"doubled"` for the doubled
#'   tail of the textbooks.
#' @param p.adjust A string, one of [stats::p.adjust.methods]. The tests behind each table of the
#'   result are one family. `proba` applies to the adjusted p-values, which replace the raw ones;
#'   test values do not change.
#' @inheritParams MCA
#' @return A list of class `c("correspond_catdes", "catdes", "list")`. A section with nothing to
#'   report is absent, and such a group is `NULL`.
#' * `test.chi2`: Pearson's test of each categorical variable against the groups.
#' * `category`: a matrix per group. `Cla/Mod` is the percentage of the category that is in the
#'   group, `Mod/Cla` the percentage of the group that has the category, and `Global` the same among
#'   all rows.
#' * `quanti.var`: the share `Eta2` of each numeric variable's variance that lies between the
#'   groups, with its F test.
#' * `quanti`: a matrix per group of test values, means, standard deviations and the number `n` of
#'   rows with a value.
#' * `call`: the arguments, with the data as they were read in `X`.
#' @seealso [condes()] for a numeric variable, [descfreq()] for a table of counts.
#' @examples
#' catdes(dutch_farms, "management")
#' catdes(iris, "Species", p.adjust = "holm")$quanti$setosa
#' catdes(burt(Titanic), "Survived")$category$Yes
#' @export
catdes <- function(donnee, num.var, proba = 0.05, row.w = NULL, na.method = "NA", html.table = TRUE,
                   p.method = c("mid", "doubled"), p.adjust = "none",
                   as.is = getOption("correspond.as.is", FALSE),
                   weight.type = c("auto", "frequency", "sampling"),
                   route = getOption("correspond.route", "auto")) {
  check_required()
  rule <- reporting_rule(proba, p.adjust, p.method)
  rule$na.method <- check_choice(na.method, c("NA", "na.omit"))
  check_flag(html.table)
  frame <- open_source(donnee, as.is, row.w, weight.type, "donnee", route = route)
  column <- check_one_column(num.var, column_names(frame), row.w)
  data <- encode_described(frame, groups = column, keep = column)
  check_cells_are_counts(data)
  with_notes(describe_groups(data, rule), input_record(data))
}

# catdes() of columns that a fit has stored, the last of them giving the groups of these `points`.
describe_clusters <- function(columns, points, proba = 0.05) {
  data <- encode_stored(columns, weights = points$weights, weighting = points$weighting)
  data$active[length(columns)] <- FALSE
  ranked_description(data, proba)
}

ranked_description <- function(data, proba) {
  `attr<-`(describe_groups(data, c(reporting_rule(proba), na.method = "NA")), "ranking", TRUE)
}

check_group_count <- function(data) {
  sizes <- lengths(data$levels)
  group <- !data$active[data$is_factor]
  check_table_size(sizes[group], what = "A grouping variable")
  check_test_count(
    sizes[group], sum(sizes[!group], !data$is_factor), "Leave out columns, or group rare levels."
  )
}

# The groups are the levels of the one column of `data` that is not active.
describe_groups <- function(data, rule) {
  check_group_count(data)
  subject <- data$names[!data$active]
  groups <- data$levels[[subject]]
  kept <- rule$na.method == "NA" | !is.na(groups)
  if (sum(kept) < 2) fail("no_data", "Column {.val {subject}} must have at least two groups.")
  groups <- shown_levels(groups)[kept]
  categories <- described_categories(data$levels[data$active[data$is_factor]])
  answers <- rule$na.method == "NA" | !is.na(categories$level)
  categories <- lapply(categories, `[`, answers)
  numbers <- data$names[!data$is_factor]
  sums <- kept_sums(group_sums(data), kept, answers)
  effects <- group_effects(data, sums, kept, answers, categories$variable)
  sections <- c(
    if (any(answers)) group_categories(sums$cells, categories, groups, rule, effects),
    if (length(numbers) > 0) group_means(sums, numbers, groups, rule, effects$numbers)
  )
  rows <- if (has_rows(data)) stats::setNames(described_rows(data)[2:1], c("row.w", "X"))
  methods <- c("na.method", "p.method", "p.adjust")
  call <- c(list(num.var = unname(which(!data$active)), proba = rule$proba), rows, rule[methods])
  new_description(
    c(without_empty(sections), list(call = call)), "catdes",
    subject = subject, categories = categories, weighting = data$weighting,
    sizes = stats::setNames(data$counts[[subject]][kept], groups)
  )
}

group_categories <- function(cells, categories, groups, rule, effects) {
  owner <- match(categories$variable, unique(categories$variable))
  by_variable <- sum_by_variable(cells, categories$variable)
  in_group <- variable_totals(cells, owner)
  in_category <- rowSums(cells)
  total <- rowSums(in_group)
  expected <- in_group * divide(in_category, total)
  statistic <- rowSums(sum_by_variable(divide((cells - expected)^2, expected), owner))
  used <- tabulate(owner[in_category > 0], nrow(by_variable))
  df <- pmax(used - 1, 0) * pmax(rowSums(by_variable > 0) - 1, 0)
  base <- effects$cells$base
  log_p <- stats::pchisq(statistic * base, df, lower.tail = FALSE, log.p = TRUE)
  lines <- split(seq_along(owner), owner)
  log_p[df > 0] <- vapply(which(df > 0), function(j) {
    if (!is.null(effects$independence)) {
      return(effects$independence(lines[[j]]))
    }
    margins <- list(in_category[lines[[j]]] * base, by_variable[j, ] * base)
    with_rare_answers(log_p[j], margins, statistic[j] * base)
  }, 0)
  overall <- with_names(cbind(p.value = exp(log_p), df = df), rownames(by_variable))

  testable <- df[owner] > 0 & in_category > 0
  list(
    test.chi2 = significant_rows(overall, log_p, rule, tested = df > 0),
    category = by_group(groups, function(g) {
      count <- cells[, g]
      size <- in_group[, g]
      tests <- cell_tests(
        count, in_category, size, total, rule$p.method, effect_column(effects$cells, g)
      )
      table <- with_names(cbind(
        `Cla/Mod` = 100 * count / in_category, `Mod/Cla` = 100 * count / size,
        Global = 100 * in_category / total, p.value = exp(tests$log_p), v.test = tests$v.test
      ), categories$name)
      significant_rows(table, tests$v.test, rule, TRUE, testable & size > 0)
    })
  )
}

group_means <- function(sums, names, groups, rule, effects) {
  total <- rowSums(sums$weight)
  share <- divide(sums$weight, total)
  # Measured from one group's mean, the gaps of a constant are exactly 0.
  largest <- cbind(seq_along(names), max.col(share, "first"))
  from_largest <- sums$offset - sums$offset[largest]
  shift <- rowSums(share * from_largest)
  gap <- (from_largest - shift) * (share > 0)
  overall_mean <- sums$mean[largest] + shift
  between <- rowSums(share * gap^2)
  variance <- between + rowSums(share * sums$variance)
  eta2 <- divide(between, variance)
  present <- rowSums(share > 0)
  tested <- variance > 0 & present > 1
  log_p <- explained_test(eta2, present - 1, total, lapply(effects$whole, c))$log_p
  overall <- with_names(cbind(Eta2 = eta2, `P-value` = exp(log_p)), names)

  effect <- lapply(effects$each, function(x) if (is.matrix(x)) t(x) else x)
  v.test <- test_values(divide(gap, sqrt(variance)), pmin(share, 1), total, effect)
  list(
    quanti.var = significant_rows(overall, log_p, rule, tested = tested, p_column = "P-value"),
    quanti = by_group(groups, function(g) {
      table <- cbind(
        v.test = v.test[, g], `Mean in category` = sums$mean[, g], `Overall mean` = overall_mean,
        `sd in category` = sqrt(sums$variance[, g]), `Overall sd` = sqrt(variance),
        p.value = 2 * stats::pnorm(-abs(v.test[, g])), n = sums$count[, g]
      )
      significant_rows(with_names(table, names), v.test[, g], rule, TRUE, tested & share[, g] > 0)
    })
  )
}
