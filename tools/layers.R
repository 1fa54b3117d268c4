# Fails if R code calls a later layer or closes a circle of groups, or if the core includes a later
# folder or R. tools/lint calls it from the root of the package; CONTRIBUTING.md explains the
# layers.
layers <- c("base", "input", "count", "fit", "method", "followup", "output", "compat")
folders <- c(base = 1, linalg = 2, count = 3, axes = 4)
folders[c("cluster", "scaling", "scoring", "histories", "resample", "layout")] <- 5

# One row for each use of a name that another file defines.
r_calls <- function(files) {
  code <- lapply(files, function(file) {
    Filter(function(x) is.call(x) && identical(x[[1]], quote(`<-`)), as.list(parse(file)))
  })
  owner <- rep(files, lengths(code))
  code <- unlist(code)
  defined <- vapply(code, function(x) deparse(x[[2]], backtick = FALSE), "")
  used <- lapply(code, function(x) {
    # codetools cannot see into the braces of a message.
    strings <- matches('"([^"\\\\]|\\\\.)*"', deparse1(x))
    in_braces <- matches("[\\w.]+(?=\\([^{}]*\\})", strings)
    body <- eval(call("function", NULL, x[[3]]))
    intersect(c(suppressWarnings(codetools::findGlobals(body)), in_braces), defined)
  })
  name <- unlist(used)
  unique(data.frame(from = rep(owner, lengths(used)), name, to = owner[match(name, defined)]))
}

matches <- function(pattern, x) unlist(regmatches(x, gregexpr(pattern, x, perl = TRUE)))

# The first word of a file's name is its layer. From the methods on, the second is its group.
layer_of <- function(files) match(sub("[-.].*", "", basename(files)), layers)

group_of <- function(files) {
  words <- ifelse(layer_of(files) < match("method", layers), "^([a-z]+).*", "^([a-z]+-[a-z]+).*")
  as.character(Map(sub, words, "\\1", basename(files)))
}

# Whether each of the names in `from` and `to` leads to each other one, directly or not.
reachable <- function(from, to) {
  names <- union(from, to)
  reach <- unclass(table(factor(from, names), factor(to, names))) > 0
  for (step in seq_len(ceiling(log2(length(names) + 1)))) reach <- reach | reach %*% reach > 0
  reach
}

# Whether each call lies on a circle of groups.
on_circles <- function(from, to) from != to & reachable(from, to)[cbind(to, from)]

large_circles <- function(calls) {
  reach <- reachable(calls$from, calls$to)
  mutual <- reach & t(reach)
  large <- rownames(mutual)[rowSums(mutual) > 8]
  unique(vapply(large, function(file) toString(colnames(mutual)[mutual[file, ]]), ""))
}

r_faults <- function() {
  files <- setdiff(Sys.glob("R/*.R"), "R/RcppExports.R")
  stray <- files[is.na(layer_of(files))]
  calls <- r_calls(setdiff(files, stray))
  said <- paste0(calls$from, " uses ", calls$name, " of ", calls$to)
  upward <- layer_of(calls$to) > layer_of(calls$from)
  circular <- on_circles(group_of(calls$from[!upward]), group_of(calls$to[!upward]))
  c(
    sprintf("%s has no layer in its name.", stray), sprintf("%s, a later layer.", said[upward]),
    sprintf("%s, on a circle of groups.", said[!upward][circular]),
    sprintf("These files form a circle of more than eight: %s.", large_circles(calls))
  )
}

include_faults <- function(file) {
  own <- basename(dirname(file))
  headers <- sub(
    '^#include [<"](.*)[>"].*', "\\1", grep("^#include", readLines(file), value = TRUE)
  )
  folder <- basename(dirname(headers))
  allowed <- folder == own | folders[folder] < folders[own]
  ours <- grepl("^(core|bindings)/|\\.\\./", headers)
  wrong <- (ours & !allowed %in% TRUE) | grepl("^(Rcpp|R\\.h|Rinternals|Rmath|R_ext)", headers)
  c(
    if (!own %in% names(folders)) paste(file, "is in no folder of the core."),
    sprintf("%s must not include %s.", file, headers[wrong])
  )
}

core <- list.files("src/core", "\\.(h|cpp)$", recursive = TRUE, full.names = TRUE)
faults <- c(r_faults(), unlist(lapply(core, include_faults)))
writeLines(faults)
quit(status = length(faults) > 0)
