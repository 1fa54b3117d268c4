#' Give clusters names
#'
#' Replaces the numbers of the clusters by names, which then appear in every table, plot and report
#' of the result, and in what `predict()` and `augment()` return. Nothing else changes.
#'
#' @param clusters A result of [HCPC()].
#' @param names A character vector of distinct names: one for each cluster, in their order. Or a
#'   named one that renames some of them, such as `c("2" = "Sporty")`.
#' @return `clusters`, with the new names.
#' @seealso [cluster_table()] for the answers of each cluster.
#' @examples
#' groups <- HCPC(PCA(faithful, graph = FALSE), graph = FALSE)
#' groups <- name_clusters(groups, c("Short eruptions", "Long eruptions"))
#' groups
#' predict(groups, data.frame(eruptions = 4.5, waiting = 80))
#' @export
name_clusters <- function(clusters, names) {
  check_required()
  x <- check_fit(clusters, "HCPC")
  old <- rownames(x$centres)
  new <- check_cluster_names(names, old)
  rename <- function(labels) new[match(labels, old)]

  rownames(x$centres) <- rownames(x$clusters) <- new
  if (!is.null(x[["stability"]])) names(x$stability) <- new
  for (field in c("tree", "consolidated")) levels(x$partitions[[field]]) <- new
  levels(x$call$X$clust) <- new
  if (!is.null(x[["data.clust"]])) levels(x$data.clust$clust) <- new
  for (field in intersect(c("desc.var", "desc.axes"), names(x))) {
    x[[field]] <- with_groups_renamed(x[[field]], rename)
  }
  for (field in names(x[["desc.ind"]])) dimnames(x$desc.ind[[field]])$Cluster <- new
  if (!is.null(x$call$t[["cells"]][["described"]])) {
    x$call$t$cells$described <- with_groups_renamed(x$call$t$cells$described, rename)
  }
  x
}

# The names of all the clusters, whose names so far are `old`.
check_cluster_names <- function(names, old) {
  if (is.factor(names)) names <- stats::setNames(as.character(names), names(names))
  if (!is.character(names)) fail_argument("names", "a character vector", names)
  given <- trimws(as_utf8(unname(names)))
  if (is.null(names(names))) {
    if (length(given) != length(old)) {
      fail("argument", c(
        "{.arg names} has {length(given)} name{?s} for {length(old)} clusters.",
        i = "To name only some, write {.code c(\"2\" = \"Sporty\")}."
      ))
    }
    new <- given
  } else {
    at <- match(as_utf8(names(names)), old)
    if (anyNA(at) || anyDuplicated(at)) {
      wrong <- names(names)[is.na(at) | duplicated(at)]
      fail("selection", c(
        "{.arg names} renames a cluster twice, or one that does not exist: {some(wrong)}.",
        i = "Write {.code c(\"old\" = \"new\")}, where the old names are {some(old)}."
      ))
    }
    new <- replace(old, at, given)
  }
  if (anyNA(new) || !all(nzchar(new))) fail("argument", "{.arg names} has an empty name.")
  if (anyDuplicated(new)) {
    fail("argument", "{.arg names} gives two clusters one name: {some(new[duplicated(new)])}.")
  }
  new
}

# `x` is a catdes() or a descfreq() of clusters, or the list that joins them for a CA.
with_groups_renamed <- function(x, rename) {
  if (inherits(x, "descfreq")) {
    names(x) <- rename(names(x))
    return(x)
  }
  for (field in intersect(c("frequency", "category", "quanti"), names(x))) {
    names(x[[field]]) <- rename(names(x[[field]]))
  }
  if (!is.null(attr(x, "sizes"))) names(attr(x, "sizes")) <- rename(names(attr(x, "sizes")))
  if (!is.null(x[["call"]][["X"]])) levels(x$call$X$clust) <- rename(levels(x$call$X$clust))
  x
}

# A number needs the word before it, and a name stands alone.
cluster_labels <- function(names) ifelse(grepl("^[0-9]+$", names), paste("Cluster", names), names)
