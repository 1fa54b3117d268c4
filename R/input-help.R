#' Input, weights and size limits
#'
#' Every function, and `predict()`, reads its data by the same rules. Whatever is changed or left
#' out is reported, and whatever is ambiguous is an error that names the column, level, row or cell.
#'
#' @section Containers and columns:
#' A data frame, tibble, data.table or matrix gives the same result. [CA()] also takes a `table`,
#' `xtabs`, `ftable` or sparse `Matrix`; [MCA()] reads a table of counts as weighted individuals.
#'
#' | What arrives | What happens |
#' |---|---|
#' | Factor, character, logical | Categories |
#' | Labelled columns from haven | Categories named by the labels; user-missing values are missing |
#' | Up to 15 distinct whole numbers, where categories are needed | Categories, with a message |
#' | Other numbers or dates, where categories are needed | Error |
#' | A first column of text, different in every row | Row labels; column numbers still count it |
#' | Another column that looks like an identifier | Warning; serial numbers are left out of an MCA |
#' | A total row or column equal to the sum of the others | Left out, with a message |
#' | Empty rows, empty or constant columns | Left out, with a message |
#' | Unused levels | Left out |
#' | Empty or blank text | Missing |
#' | Labels that differ by outer spaces, no-break spaces or encoding | One category |
#' | Labels that differ by letter case, inner spacing or a full stop | Kept apart, with a warning |
#' | Numbers read as text, a title read as the header, a wrong separator | Error |
#' | A few words among codes, or a first row unlike all others | Warning |
#' | A negative, missing or infinite count or weight | Error |
#' | A level that only supplementary rows have | They are placed without it, with a message |
#'
#' Positions stored in a result's `call` refer to the rows and columns that were kept.
#'
#' @section Weights:
#' Weights are frequencies: a weight of 3 acts as three copies of the row, in the tests too, and a
#' weight of 0 makes the row supplementary. Weights that average below 1 are taken for sampling
#' weights, and tests rescale them to add up to the number of rows. Survey weights that gross up to
#' a population make every test significant, so divide them by their mean first.
#'
#' @section Size limits:
#' Input beyond a limit is refused at once, with a `correspond_error_too_large`.
#'
#' | What | Limit |
#' |---|---|
#' | Categories in [MCA()] | 2,000,000 |
#' | Categories in a Burt table, in `MCA(method = "Burt")` and in [FAMD()] | 5,000 |
#' | Cells in one matrix of results, such as rows times `ncp` | 250,000,000 |
#' | `ncp`, when rows and columns both exceed 5,000 | A tenth of the smaller number |
#'
#' `eig` has every eigenvalue while there are at most 1,000 rows or columns, and otherwise `ncp` of
#' them. Its percentages are always of the exact total inertia.
#'
#' [HCPC()], [PRINCALS()], [MORALS()], [DISQUAL()], [screen_interactions()], [discretize()], [QHA()]
#' and [bootstrap_axes()] have further limits, stated on their own pages.
#'
#' @name correspond-input
NULL
