# A finding is data: what was found, about what, and on what evidence. Its sentences are made from
# it last, so that the findings can be tested against a result's own tables.

#   kind      a word that chooses the method of finding_sentences()
#   subject   what it is about, such as the number of an axis or of a cluster
#   figures   a list of whatever its sentences quote
#   evidence  "tested" if it was held against chance, with its `p.value` if it has one;
#             "conditional" if that test rests on a reading of the data that may be wrong; and
#             "described" if it only describes the data
#   rows      the names of any rows of the data that its sentences name. A report leaves it out
#             unless its maps or tables show those rows anyway.
new_finding <- function(kind, subject = NULL, figures = list(), evidence = "described",
                        p.value = NA_real_, rows = NULL) {
  structure(
    list(
      kind = kind, subject = subject, figures = figures, evidence = evidence, p.value = p.value,
      rows = rows
    ),
    class = paste0("correspond_", kind, "_finding")
  )
}

# A list of the findings given, without those that are NULL.
findings_of <- function(...) without_empty(list(...))

finding_sentences <- function(finding) UseMethod("finding_sentences")

# The sentences of a list of findings, one after another.
sentences_of <- function(findings) as.character(flatten(lapply(findings, finding_sentences)))

# Labels in a sentence. The quotes keep a label's own commas and spaces from misleading.
listed <- function(labels, notes = NULL) {
  joined_by_and(paste0("\u201c", labels, "\u201d", if (!is.null(notes)) paste0(" (", notes, ")")))
}

joined_by_and <- function(items) {
  last <- length(items)
  if (last == 1) as.character(items) else paste(toString(items[-last]), "and", items[last])
}
