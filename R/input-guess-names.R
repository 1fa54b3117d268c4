# What a column's name suggests. No guess acts on a name alone.

# X and ID are also names of real variables.
is_identifier_name <- function(name, surely = FALSE) {
  sure <- "^\\.\\.\\.1$|^Unnamed[.: ]+0$|[._ ][iI][dD]($|[._ ])|^[iI][dD][._ ]|[a-z](Id|ID)$"
  match_names(name, c("id", "...", "unnamed"), sure, identity) |
    (!surely & name %in% c("X", "id", "Id", "ID"))
}

is_code_name <- function(name) {
  words <- c("code", "codigo", "fips", "geoid", "insee", "zip", "caseid", "respid")
  pattern <- paste0("(^|[^a-z]|post|zip)(", paste(words, collapse = "|"), ")($|[^a-z])")
  match_names(name, words, pattern)
}

# Any name that a column of serial numbers may have.
is_serial_name <- function(name) {
  words <- c(
    "no", "no.", "nr", "nr.", "num", "number", "obs", "observation", "row", "case", "record",
    "index", "serial", "respondent", "resp", "subject", "participant", "person", "patient", "key"
  )
  is_identifier_name(name) | is_code_name(name) | ascii_lower(name) %in% words
}

# Real variables that often count up from 1.
is_quantity_name <- function(name) {
  words <- "time|day|week|month|year|period|step|trial|age|rank|order|position|dose|size"
  grepl(paste0("^[a-z][0-9]*$|", words), ascii_lower(name))
}

is_label_name <- function(name) {
  is_identifier_name(name) | grepl("^(row.?)?(names?|labels?|noms?|nombres?)$", ascii_lower(name))
}

is_year_name <- function(name) {
  pattern <- "^(years?|yr|ann.es?|an|jahre?|a(n|\u00f1)os?)$"
  match_names(name, c("year", "yr", "an", "jahr", "\u00f1o"), pattern)
}

# `loosely`, the word may be only a part of the name, as in "Total sales".
is_total_name <- function(names, loosely = FALSE) {
  stems <- c(
    "tot", "sum", "somme", "gesamt", "zusammen", "ensemble", "marg", "all", "tou", "tod", "conjunto"
  )
  match_names(names, stems, {
    word <- paste0(
      "((grand?|row|col|column|sub|sous)[ ._-]?)?(tota(l|ls|le|li|les|ux|al)|sums?|summen?|",
      "sommes?|sumas?|(ins)?gesamt(summe|ergebnis)?|zwischensumme|zusammen|ensemble|marg(e|in)|",
      "all|alle|overall|tou(s|t|tes)|tod[oa]s?|conjunto)"
    )
    if (loosely) {
      paste0("(^|[^a-z])", word, "($|[^a-z])")
    } else {
      paste0("^", word, "([ ._](g.n.rale?|total))?[ .:]*(\\.[0-9]+)?$")
    }
  })
}

# read.csv() writes a percent sign as a full stop.
is_percent_name <- function(names) {
  stems <- c("%", "pct", "perc", "pourc", "porc", "proz", "share", "prop", "anteil", "..", "x.")
  match_names(names, stems, "%|pct|percent|pourcent|porcent|prozent|share|prop|anteil|\\.\\.|^x\\.")
}

# How surveys and spreadsheets say that an answer is missing.
means_missing <- function(labels) {
  pattern <- paste0(
    "^([-.?*]+|#.*|n[./ ]?a\\.?|nan|null|dk|nr|nsp|k\\.? ?a\\.?|ns/nc)$|refus|missing|unknown|",
    "don.?t know|do not know|no (answer|response|reply)|not (applic|asked|answered|stated|sure)|",
    "inapplic|skipped|prefer not|sans r.ponse|ne sait pas|keine angabe|verweigert|wei.+ nicht|",
    "no sabe|no contesta"
  )
  grepl(pattern, ascii_lower(labels), perl = TRUE)
}
