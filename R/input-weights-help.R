#' Weights and survey designs
#'
#' What `row.w` and `weight.type` mean, and how tests allow for them. The type of the weights never
#' changes an axis or a coordinate.
#'
#' `row.w` is a vector, or the name of a column, which is then not analysed. A weight of 0 makes a
#' row supplementary. `print()` gives the type of the weights and the sample size that follows.
#'
#' | `weight.type` | A row of weight 3 is | The sample size is |
#' |---|---|---|
#' | `"frequency"` | three people who answered alike | the sum of the weights |
#' | `"sampling"` | one person who stands for more | the rows, less what unequal weights cost |
#' | `"auto"` | the first if the data look counted, else the second, with a note | |
#'
#' The data look counted if every weight is whole, and one of these holds:
#' * They are the cells of a table.
#' * The weights are in a column named like a count, such as `n`, `Freq` or `count`.
#' * The weights average 5 at most.
#' * No two rows have the same answers, although they fill so much of the table of all answers that
#'   people would have repeated each other.
#'
#' Population weights that were rounded thus stay sampling weights. The rule is the same for lazy
#' data, and a sum of [burt()] tables applies it again, though it cannot see that a row of one chunk
#' recurs in another.
#'
#' Cells that are not whole, such as shares or weighted totals, do not tell how large the sample
#' was. [CA()] gives them no p-value, and [catdes()] and [screen_interactions()] refuse them, unless
#' `weight.type = "frequency"` says that they are counts.
#'
#' @section Sampling weights:
#' Nothing depends on their scale, and equal ones give the unweighted tests. Resampling and folds
#' keep each person whole.
#'
#' A test of association rests on the weighted mean of \eqn{u = ab}, where \eqn{a} and \eqn{b} are
#' the two centred columns. It is given the effective sample size
#' \eqn{\sum w \sum w u^2 / \sum w^2 u^2}{sum(w) sum(w u^2) / sum(w^2 u^2)}, which allows for
#' weights that depend on the answers. Tests of several degrees of freedom get Rao and Scott's
#' second-order correction; the chi-square tests of [catdes()] equal the default of
#' `survey::svychisq()`. A fit's `v.test` and [screen_interactions()] take the design effect of a
#' combination of columns to be the product of each one's, as it is for raked weights. The size that
#' `print()` shows is Kish's,
#' \eqn{(\sum w)^2 / \sum w^2}{sum(w)^2 / sum(w^2)}.
#'
#' A [burt()] table keeps what these tests need, and gives the same ones as its rows.
#'
#' @section Survey designs:
#' A design of the survey or srvyr package can stand in for the data of [MCA()], [FAMD()], [PCA()],
#' [JCA()], [PRINCALS()], [MORALS()], [DISQUAL()], [screen_interactions()], [catdes()] and
#' [condes()], and for two questions that [CA()] is to cross.
#' It may have strata, clusters, calibration or replicate weights, but must hold its own
#' variables. Choose columns with `design[, columns]` and rows with `subset()`. If it still has its
#' columns of weights or clusters, they are left out with a note, and so are its strata.
#'
#' The variance of \eqn{u} then comes from the survey package, and tests have the design's degrees
#' of freedom. A chi-square that `svychisq()` cannot give, on a very sparse table or one of over
#' 1,000 cells, is corrected in the same way as the other tests. The fit keeps the design, without
#' its variables, for [dimdesc()], [supplement()], [HCPC()], [class_specific()],
#' [bootstrap_axes()] and confidence ellipses. The folds of [DISQUAL()] keep each cluster whole.
#'
#' @section The rows of a table:
#' The masses of a [CA()] are neither kind of weight. A variable that describes its rows has one
#' observation per row, however much each row counts, and is tested as under sampling weights. A few
#' rows can make an axis, so a category of up to 50 rows gets its test value from 2,000 random
#' groups of as many rows. They are the same at every call, and leave R's random numbers alone.
#'
#' @section Tests that only rank:
#' The active variables made the axes, and any clusters, so their test values and p-values there
#' order them but prove nothing. Those of supplementary variables are true tests.
#'
#' @seealso `vignette("survey")` for the simulated level of every test.
#' @examples
#' weights <- rep_len(c(812.4, 1530.7, 990.1), nrow(expenditure))
#' MCA(expenditure, row.w = weights, weight.type = "sampling", graph = FALSE)
#' @examplesIf requireNamespace("survey", quietly = TRUE)
#' data(api, package = "survey")
#' schools <- survey::svydesign(~dnum, weights = ~pw, data = apiclus1)
#' catdes(schools[, c("stype", "awards", "api00")], "stype")
#' @name correspond-weights
NULL
