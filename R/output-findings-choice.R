# What a result of choose_axes() has found, and its sentences.

choice_findings <- function(choice) {
  axes <- tidy(choice)
  run <- choice_settings(choice)
  tiny <- which(axes$verdict == "tiny")
  horseshoes <- split(axes$axis, axes$horseshoe)
  count <- new_finding(
    "ncp", seq_len(max(0, run$ncp, na.rm = TRUE)),
    run[c("ncp", "is_least", "by_unit", "reason")],
    if (is.na(run$ncp)) "described" else "tested", axes$p.value[max(1, run$ncp, na.rm = TRUE)]
  )
  c(
    findings_of(count),
    unname(Map(function(axes, parent) {
      new_finding("curve", axes, list(parent = as.integer(parent)))
    }, horseshoes, names(horseshoes))),
    findings_of(if (length(tiny) > 0) new_finding("tiny", tiny))
  )
}

# "axis 2", "axes 2 and 3" or "axes 2 to 5".
axes_phrase <- function(axes) {
  is_run <- length(axes) > 2 && all(diff(axes) == 1)
  numbers <- if (is_run) paste(range(axes), collapse = " to ") else joined_by_and(axes)
  paste(if (length(axes) == 1) "axis" else "axes", numbers)
}

count_clause <- function(count, is_least = FALSE) {
  if (count < 2 && !is_least) {
    return(paste(c("no", "one")[count + 1], "axis beats chance"))
  }
  axes <- if (count == 1) "axis beats" else paste(big_number(count), "axes beat")
  paste0(if (is_least) "at least ", "the first ", axes, " chance")
}

#' @export
finding_sentences.correspond_ncp_finding <- function(finding) {
  found <- finding$figures
  if (is.na(found$ncp)) {
    return(found$reason)
  }
  clause <- count_clause(found$ncp, found$is_least)
  if (length(unique(found$by_unit)) > 1) {
    return(c(
      paste0(
        "If the counts come in clumps, as species and words do, ",
        count_clause(found$by_unit[["row"]]), "."
      ),
      paste0(
        "If each count is an independent observation, as in a table of people, ",
        count_clause(found$by_unit[["count"]]), "."
      ),
      "The table cannot tell which is meant."
    ))
  }
  paste0(sentence_case(clause), switch(min(found$ncp, 2) + 1,
    ": unrelated data could give a pattern as strong as this one.",
    ": it shows more than unrelated data would.",
    ": they show more than unrelated data would."
  ))
}

#' @export
finding_sentences.correspond_curve_finding <- function(finding) {
  axes <- finding$subject
  parent <- finding$figures$parent
  paste0(
    sentence_case(axes_phrase(axes)),
    if (length(axes) == 1) " is only a horseshoe" else " are only horseshoes", " of axis ", parent,
    ": the points lie along one curve, whose ends ", axes_phrase(axes[1]),
    " sets against its middle."
  )
}

#' @export
finding_sentences.correspond_tiny_finding <- function(finding) {
  several <- length(finding$subject) > 1
  paste(
    sentence_case(axes_phrase(finding$subject)), if (several) "are" else "is",
    "real but tiny, and not worth reading: a large sample detects the faintest of patterns."
  )
}

# How the test was made, or NULL if there was none.
chance_sentences <- function(choice) {
  run <- choice_settings(choice)
  if (is.na(run$ncp)) {
    return(NULL)
  }
  c(
    paste0(
      "Each axis is tested at the ", format(100 * (1 - run$level)), "% level against ",
      big_number(run$permutations), " ", chance_sources[[run$source]], "."
    ),
    switch(run$tested,
      mca = "The test is of the axes of the MCA, from which the joint fit starts.",
      answers = "The test is of the answers given, without the imputed ones."
    )
  )
}

chance_sources <- c(
  shuffles = "shuffles of every variable",
  margins = "draws of unrelated variables with the same margins",
  design = "draws of unrelated variables under the survey design",
  count = "tables of independent counts with the same margins",
  row = "shuffles of every column among the rows",
  terms = "shuffles of the explanatory variables",
  places = "draws of rows placed at random"
)
