#' Farmland of the French regions in 1979
#'
#' The area of each type of farming in 22 regions, in thousands of hectares. The same table is the
#' file `system.file("extdata", "land_use.csv", package = "correspond")`.
#'
#' @format A data frame with one row per region and the columns `CERE` (cereals), `AGRG` (other
#'   general agriculture), `VINE` (vineyards), `FRUIT`, `MILK` (mainly milk), `MEAT` (mainly beef
#'   and veal), `MIX` (which the source does not define), `SHEEP` and `AGSH` (general agriculture
#'   with sheep).
#' @source Saporta, G. (1985). Multidimensional data analysis for categorical variables. In
#'   *Measuring the Unmeasurable*, 317-337.
#' @examples
#' CA(land_use, graph = FALSE)
"land_use"

#' Household spending in 17 European countries
#'
#' How much of their budget households give to eight kinds of spending. The file `expenditure.csv`
#' in the package's `extdata` has the same table, coded 1 to 3.
#'
#' @format A data frame with one row per country and eight ordered factors (`low`, `medium`,
#'   `high`): `food`, `clothing`, `housing`, `equipment`, `health`, `transport`, `education` and
#'   `other`.
#' @inherit land_use source
#' @examples
#' MCA(expenditure, graph = FALSE)
"expenditure"

#' Languages spoken in five countries (hypothetical)
#'
#' A made-up table of counts from a tutorial on correspondence analysis.
#'
#' @format A data frame with one row per country and one column per language.
#' @source Sourial, N. et al. (2010). *Journal of Clinical Epidemiology* 63, 638-646.
#' @examples
#' CA(languages, graph = FALSE)
"languages"

#' Twenty Dutch farms
#'
#' Soil and management of twenty farms' meadows.
#'
#' @format A data frame of four factors: `humidity`, `management`, `production` and `manure`.
#' @source The same values as `farms` in the MASS package, whose help page explains the levels and
#'   gives the original source.
#' @examples
#' MCA(dutch_farms, graph = FALSE)
"dutch_farms"
