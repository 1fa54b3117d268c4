#' Input, weights and size limits
#'
#' Every function, and `predict()`, reads its data by the same rules.
#'
#' 1. **Two signs to act.** A row or column is removed or retyped, or a table refused, only on two
#'    independent signs, such as a total's name and its values. With one sign it is kept, with a
#'    warning.
#' 2. **One record.** Each change or suspicion is announced once, and is a row of [input_notes()].
#'    `summary()` and [report()] repeat them.
#' 3. **One switch.** `as.is = TRUE`, or `options(correspond.as.is = TRUE)`, turns every guess off.
#' 4. **Positions are yours.** A row, column or category number, in the fit's call or any later one,
#'    counts through the input as you gave it, in FactoMineR's order. Only the positions stored in a
#'    result's `call` refer to its own `call$X`.
#' 5. **Distinct stays distinct.** Two codes never become one category, or a missing value, because
#'    of their labels or their digits.
#' 6. **A fit owns its data.** Changing the input later, even in place, does not change the fit.
#'    A large matrix is not copied, since R itself copies a matrix before it changes one.
#'
#' @section Containers and columns:
#' A data frame, tibble, data.table or matrix gives the same result. [CA()] also takes a `table`,
#' `xtabs`, `ftable` or sparse `Matrix`; [MCA()] reads a table of counts as weighted individuals.
#'
#' | What arrives | What happens |
#' |---|---|
#' | Factor, character, logical | Categories. Unused levels are left out |
#' | Up to 15 distinct whole numbers, where categories are needed | Categories |
#' | Other numbers or dates, where categories are needed | Error |
#' | Value labels from haven on all values, or on most of a few | Categories named by the labels |
#' | Value labels on the ends of a scale, or on special values | Numbers, where these are allowed |
#' | A blank or repeated value label | The category shows its code |
#' | Values that SPSS declares missing | Missing |
#' | Variable labels from SPSS or Stata | Kept in the fit, and shown by [report()] |
#' | Dates, where numbers are allowed | Days, or seconds, since 1970 |
#' | Empty or blank text | Missing |
#' | Labels that differ by outer spaces, no-break spaces or encoding | One category |
#' | Empty or constant columns, and a table's rows of zeros | Left out |
#' | The geometry of an sf table | Left out |
#' | A level that only supplementary rows have | They are placed without it |
#' | A negative, missing or infinite count or weight | Error |
#'
#' Unmarked text is read in the locale's encoding. Where that fails it is read as UTF-8, and then as
#' Windows-1252.
#'
#' @section Guesses and their signs:
#' | Guess | One sign | The other | With both |
#' |---|---|---|---|
#' | Row labels | First column, and no row names | Another text in each row | Row names |
#' | Dates or years in a [CA()] | Type, or name | Place, or values | Row names, or left out |
#' | Identifier | A name such as `id` or `X` | Values that number the rows | Left out |
#' | Total row, column or level | A name such as `Total` | The sum of the others | Left out |
#' | Empty row | Blank throughout | The questions are not tick boxes | Left out |
#' | Numbers read as text | Decimals, `%` or currencies | Many distinct values | Error |
#' | Title read as the header | Columns without names | Names in a row below | Error |
#' | Wrong separator | Values that hold several fields | A header with as many | Error |
#'
#' Totals may be anywhere, rounded, and named in English, French, German or Spanish; subtotals count
#' too. Text that could be categories is taken for labels from eight rows up, or five if its column
#' is named like labels. A description keeps a total column, which harms nothing there. A row of
#' blanks also stays if `tab.disj` fills it.
#'
#' Labels that differ only by letter case, a few words among codes, and a first row unlike all
#' others get a warning, and stay as they are.
#'
#' With `as.is = TRUE` none of this happens. Labels are matched exactly, and blank text is a
#' category. Where categories are needed, each distinct value of any column is one. A constant
#' column stays in an MCA and a FAMD. Only what cannot be computed is refused, and only what has no
#' mass is left out. `predict()` and [score_sql()] read new rows as the fit read its own.
#'
#' @section Weights:
#' See [correspond-weights], also for survey designs.
#'
#' @section Axes that a few rows make:
#' Every method warns if more than 60% of one of its first two axes comes from a rare category, or
#' from at most five rows or columns. Rare means at most 2% of the weight. The class of the warning
#' is `correspond_warning_dominated`, and `print()` repeats it.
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
#' Long computations can be interrupted. Where all the axes of thousands of columns are wanted, one
#' step of LAPACK's cannot, and takes a second or two.
#'
#' [HCPC()], [PRINCALS()], [MORALS()], [DISQUAL()], [screen_interactions()], [discretize()],
#' [QHA()], [chisq_dist()], [spatial_axes()] and [bootstrap_axes()] have further limits, stated on
#' their own pages.
#'
#' @name correspond-input
NULL
