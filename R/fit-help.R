#' What every factorial fit can do
#'
#' The results of [CA()], [MCA()], [PCA()], [FAMD()], [MFA()], [JCA()], [class_specific()],
#' [PRINCALS()], [QHA()], [spatial_axes()] and [constrain()] all inherit the class
#' `correspond_axes`, and the same functions take them all.
#'
#' | To | Use |
#' |---|---|
#' | Read it | `print()`, [summary()][summary.correspond_axes()], [dimdesc()], [report()] |
#' | See it | [plot()][correspond-plots], `autoplot()`, [explore()] |
#' | Get data frames | [tidy()][tidy.correspond_axes()], `glance()`, `augment()` |
#' | Add rows or variables | [predict()][predict.correspond_axes()], [supplement()], [score_sql()] |
#' | Test numbers against a plane | [test_plane()] |
#' | Reverse or rotate axes | [flip_axes()], [rotate_axes()] |
#' | Use 'vegan' on it | [`vegan::scores()`][correspond-vegan], and so `envfit()` and others |
#' | Cluster the rows | [HCPC()], [ward()] |
#' | See what would change in another sample | [bootstrap_axes()] |
#'
#' @section Exceptions:
#' Where a function does not apply to a method, its error has the class
#' `correspond_error_unsupported` and says why.
#'
#' * [bootstrap_axes()] refuses `PRINCALS()`, class-specific analyses, spatial and constrained axes,
#'   and an MFA that has active groups of counts.
#' * [rotate_axes()] takes only a PCA, an MCA or a FAMD, and its result has no bootstrap.
#' * [score_sql()] refuses `PRINCALS()`, `QHA()`, such an MFA, and `constrain()` with `given`.
#'
#' A fit of a Burt table, or of data that are not in memory, has no individuals. Functions that need
#' them give an error of the class `correspond_error_no_rows`.
#'
#' @name correspond-axes
#' @aliases correspond_axes
NULL
