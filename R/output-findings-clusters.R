# What kind of clusters a result of HCPC() has, and what each of them is like.

most_portrayed_clusters <- 12

# Below this mean overlap with its like in a resample, a cluster is more changed than kept.
least_stability <- 0.6

member_noun <- function(x) clustered_noun(x, "individual")

# Whether the clusters are `separated`, which is NULL if that was not tested, and whether
# choose_clusters() `found` separated groups, on so many `axes`, if it was asked.
typology_finding <- function(x) {
  choice <- x[["choice"]]
  new_finding(
    "typology",
    figures = list(
      count = nrow(x$centres), separated = x[["separated"]], axes = choice$axes[["used"]],
      found = choice$separated
    ),
    evidence = if (is.null(x[["separated"]])) "described" else "tested"
  )
}

#' @export
finding_sentences.correspond_typology_finding <- function(finding) {
  figures <- finding$figures
  verdict <- if (is.null(figures$separated)) {
    "a description, and have not been tested for gaps between them"
  } else if (figures$separated) {
    "separated groups, with gaps between them"
  } else if (is.null(figures$found)) {
    "convenient cuts: they are not all set apart by clear gaps"
  } else if (figures$found) {
    paste(
      "convenient cuts, though Ward's method on", counted(figures$axes, "axis", "axes"),
      "finds separated groups"
    )
  } else {
    "convenient cuts of one cloud, with no clear gaps between them"
  }
  paste0("The ", big_number(figures$count), " clusters are ", verdict, ".")
}

cluster_kind_sentence <- function(x) finding_sentences(typology_finding(x))

# How many axes were `kept` and how many `beat.chance`, as choose_clusters() has them.
clustered_axes <- function(x) {
  fit <- clustered_fit(x)
  x[["choice"]]$axes %||%
    c(kept = ncol(x$centres), beat.chance = if (is_axes(fit)) axis_choice(fit)$ncp else NA)
}

# NULL if the fit kept all that beat chance.
few_axes_finding <- function(axes) {
  if (isTRUE(axes[["beat.chance"]] > axes[["kept"]])) {
    new_finding("few_axes", figures = as.list(axes), evidence = "tested")
  }
}

#' @export
finding_sentences.correspond_few_axes_finding <- function(finding) {
  figures <- finding$figures
  paste0(
    "The fit kept ", counted(figures$kept, "axis", "axes"), ", but ", figures$beat.chance,
    " beat chance: fit again with ncp = ", figures$beat.chance, " to cluster on them all."
  )
}

few_axes_sentence <- function(axes) sentences_of(findings_of(few_axes_finding(axes)))

# A portrait of each of the largest clusters, and how many others there are.
cluster_findings <- function(x) {
  features <- cluster_features(x)
  percents <- 100 * prop.table(x$clusters$weight)
  shown <- sort(utils::head(order(-signif(percents, 9)), most_portrayed_clusters))
  portraits <- lapply(shown, function(cluster) {
    own <- features[as.integer(features[[1]]) == cluster, ]
    findings_of(portrait_finding(x, cluster, own), member_finding(x, cluster))
  })
  others <- if (length(shown) < length(percents)) {
    new_finding("omitted", figures = list(
      shown = length(shown), count = length(percents), percent = sum(percents[-shown])
    ))
  }
  c(do.call(c, portraits), findings_of(others))
}

# The `marks` are the three `features` of the cluster that stand out most. What is common in it says
# more than what is rare.
portrait_finding <- function(x, cluster, features) {
  clusters <- cluster_measures(x)
  if (!is.null(features)) {
    rarer <- features$type != "mean" & features$v.test < 0
    features <- utils::head(features[order(rarer, -abs(features$v.test)), ], 3)
    features$phrase <- if (nrow(features) > 0) feature_phrases(x, features) else character()
  }
  new_finding("portrait", rownames(clusters)[cluster], list(
    size = clusters$size[cluster], percent = 100 * prop.table(clusters$weight)[cluster],
    noun = member_noun(x), stability = clusters$stability[cluster], marks = features
  ))
}

#' @export
finding_sentences.correspond_portrait_finding <- function(finding) {
  figures <- finding$figures
  # A percentage would make a handful of rows pass for a type.
  extent <- if (figures$size == 1) {
    paste("a single", figures$noun)
  } else if (figures$size < 10) {
    counted(figures$size, figures$noun)
  } else {
    percent_text(figures$percent)
  }
  label <- cluster_labels(finding$subject)
  if (label == finding$subject) label <- paste("Cluster", listed(label))
  c(
    if (NROW(figures$marks) == 0) {
      paste0(label, " holds ", extent, ".")
    } else {
      paste0(label, " (", extent, ") ", marks_phrase(figures$marks), ".")
    },
    if (isTRUE(figures$stability < least_stability)) {
      "It is unstable: another sample would probably not give it."
    }
  )
}

marks_phrase <- function(marks) {
  verbs <- c("has more of", "is high in", "has less of", "is low in")
  verbs <- factor(1 + (marks$type == "mean") + 2 * (marks$v.test < 0), seq_along(verbs), verbs)
  lists <- vapply(split(marks$phrase, verbs, drop = TRUE), listed, "")
  paste(names(lists), lists, collapse = ", and ")
}

feature_phrases <- function(fit, features) {
  answers <- replace(features$category, is.na(features$category), "(missing)")
  category_phrases(fit, features$variable, replace(answers, features$type != "category", NA))
}

# The name of the one member of a cluster. A row's number would tell a reader nothing.
member_finding <- function(x, cluster) {
  name <- if (x$clusters$size[cluster] == 1) flatten(typical_points(x)[cluster])
  if (length(name) == 1 && !grepl("^[0-9]+$", name)) {
    new_finding(
      "member", rownames(x$clusters)[cluster], list(name = name, noun = member_noun(x)),
      rows = if (clustered_noun(x) == "row") name
    )
  }
}

#' @export
finding_sentences.correspond_member_finding <- function(finding) {
  paste0("That ", finding$figures$noun, " is ", listed(finding$figures$name), ".")
}

#' @export
finding_sentences.correspond_omitted_finding <- function(finding) {
  figures <- finding$figures
  paste0(
    "These are the ", figures$shown, " largest of the ", big_number(figures$count),
    " clusters. The others hold ", percent_text(figures$percent), ", and follow further down."
  )
}
