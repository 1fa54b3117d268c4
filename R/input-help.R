#' How data are read, and size limits
#'
#' Every function reads its data by the same rules, whether they are a data frame, a matrix, a file
#' of Arrow or a table in a database. `predict()` and [score_sql()] read new rows as the fit read
#' its own.
#'
#' * Where it is certain what is meant, the package acts and says so. [input_notes()], `summary()`
#'   and [report()] repeat what it did.
#' * Where it is not, and the choice matters, it stops and gives the line to type for each choice.
#' * `as.is = TRUE` turns all of this off, and `as.is = c("N", "site")` turns it off for the
#'   columns named. Every distinct value is then a category of its own, blank text included.
#'
#' A row, column or category number always counts through the data as you gave them. Named weights,
#' and an identifier that two tables share, are matched by name. Changing the data later does not
#' change a fit.
#'
#' @section What a column is:
#' | A column of | Is read as |
#' |---|---|
#' | Factors, text or logical values | Categories. Blank text is missing |
#' | Up to 15 whole numbers | Categories, where the method needs them |
#' | Numbers with value labels on all, or on most of a few | Categories, named by the labels |
#' | Other numbers, dates and durations | Numbers. A date counts days, and a time seconds |
#'
#' Values that SPSS declares missing are missing. Two codes never become one category because of
#' their labels. Text is read in the encoding that R gave it, and a byte that is not valid there
#' shows as `<e9>`.
#'
#' @section What is changed, with a note:
#' | Found | Done |
#' |---|---|
#' | A first column with another text in each row | It names the rows |
#' | Names after the codes of a table of counts, or after a column `code` | They name the rows |
#' | Other text that is nearly all distinct, such as names or comments | Left out |
#' | Serial numbers or codes under a name such as `id`; years or dates among counts | Left out |
#' | A row, column or level that is the sum of others, whatever its name | Left out |
#' | Percentages beside their counts | Left out |
#' | Empty rows, unless the questions are tick boxes; empty or constant columns | Left out |
#' | Spellings of one word, by spaces, case, dashes or quotes, but not `Aa` and `AA` | Merged |
#' | A failed formula such as `#N/A`; a number such as 999 that is labelled "Refused" | Missing |
#'
#' A sum without a total's name must hold in more cells than chance explains, within rounding. A
#' description keeps a total column, which harms nothing there. Identifiers and subtotals are
#' looked for in the first 10,000 rows.
#'
#' @section What is refused:
#' * A title read as the header, a second line of the header, or a wrong separator.
#' * Numbers that were read as text, and measurements where categories are needed.
#' * Several ticks in one cell (see [split_ticks()]), and an indicator matrix (see [as_factors()]).
#' * A first column that may only number the rows, and a labelled number far from all the others.
#' * A negative, missing or infinite count or weight. See [correspond-weights].
#'
#' An axis that is only about missing answers or a few rows gets a warning; see [rows_set_apart()].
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
#' them. Its percentages are always of the exact total inertia. Other functions state their limits
#' on their own pages.
#'
#' @name correspond-input
NULL
