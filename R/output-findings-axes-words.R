# The sentences of the findings in output-findings-axes.R and output-findings-links.R. An axis is
# always read from its negative end to its positive one.

#' @export
finding_sentences.correspond_sample_finding <- function(finding) {
  found <- finding$figures
  people <- counted(round(found$size), "individual")
  c(
    if (is.null(found$variables)) {
      paste0("The data follow ", people, " through time.")
    } else {
      paste0("The data describe ", people, " by ", counted(found$variables, "variable"), ".")
    },
    if (!is.null(found$effective)) {
      paste0(
        "They are weighted, and tell as much as ", big_number(round(found$effective)),
        " would without weights."
      )
    },
    "The analysis sums up how they differ with a few axes.",
    "An axis is a scale on which individuals who are alike get similar scores.",
    "Inertia is the amount of difference between them, and each axis shows a share of it.",
    supplementary_sentence(found$supplementary)
  )
}

#' @export
finding_sentences.correspond_table_finding <- function(finding) {
  found <- finding$figures
  c(
    paste0(
      "The table has ", counted(found$rows, "row"), " and ", counted(found$columns, "column"),
      ", and adds up to ", big_number(round(found$total, 1)), "."
    ),
    "The analysis sums up how the rows differ with a few axes.",
    "An axis is a scale on which rows that spread alike over the columns get similar scores.",
    "Inertia is the amount of difference between the rows, and each axis shows a share of it.",
    supplementary_sentence(found$supplementary)
  )
}

supplementary_sentence <- function(count) {
  if (count == 1) {
    "One supplementary variable does not shape the axes, and is only compared with them."
  } else if (count > 1) {
    paste(
      "Another", big_number(count),
      "variables are supplementary: they do not shape the axes, and are only compared with them."
    )
  }
}

#' @export
finding_sentences.correspond_axis_finding <- function(finding) {
  points <- finding$figures$points
  ends <- list(points[points$coord < 0, ], points[points$coord > 0, ])
  phrases <- flatten(lapply(ends, end_phrase))
  contrast <- if (length(phrases) == 2) {
    paste("sets", phrases[1], "against", phrases[2])
  } else if (all(points$kind == "number")) {
    direction <- if (points$coord[1] > 0) "low to high" else "high to low"
    paste("runs from", direction, "values of", listed(points$label))
  } else {
    paste("sets", phrases, "against the rest")
  }
  c(
    paste0(
      "Axis ", finding$subject, " (", percent_text(finding$figures$percent), " of the inertia) ",
      contrast, "."
    ),
    switch(finding$evidence,
      conditional = "It beats chance only if the counts are independent.",
      chance = "It does not beat chance, so this only describes the data at hand.",
      described = "This describes the data at hand, and was not tested."
    )
  )
}

# The points at one end of an axis, or NULL if there are none.
end_phrase <- function(points) {
  labels <- function(...) {
    chosen <- points$kind %in% c(...)
    if (any(chosen)) listed(points$label[chosen])
  }
  numbers <- labels("number")
  parts <- c(
    labels("row"), labels("category", "column", "count"),
    if (!is.null(numbers)) paste("high values of", numbers)
  )
  if (length(parts) == 2) paste0(parts[1], " (with ", parts[2], ")") else parts
}

#' @export
finding_sentences.correspond_extremes_finding <- function(finding) {
  ends <- finding$figures
  paste0(
    "The individuals on axis ", finding$subject, " run from ", listed(ends$negative), " to ",
    listed(ends$positive), "."
  )
}

#' @export
finding_sentences.correspond_link_finding <- function(finding) {
  found <- finding$figures
  share <- paste("explains", percent_text(100 * found$explained), "of axis", finding$subject)
  how <- if (!is.na(found$correlation)) {
    paste0(
      ", and ", if (found$correlation > 0) "rises" else "falls", " along it (correlation ",
      formatC(found$correlation, format = "f", digits = 2), ")"
    )
  } else if (length(found$ends) == 2) {
    paste(", which runs from", listed(found$ends[1]), "to", listed(found$ends[2]))
  }
  paste0("The supplementary variable ", listed(found$label), " ", share, how, ".")
}
