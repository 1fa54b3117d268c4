# Seeded generators of awkward input, and a call of every exported function on it.

pick <- function(...) ...elt(sample.int(...length(), 1))

awkward_column <- function(n, kind) {
  draw <- function(values) values[sample.int(length(values), n, replace = TRUE)]
  x <- switch(kind,
    factor = pick(
      factor(draw(letters[1:3]), letters[1:4]), draw(c("y", "n")), draw(c(TRUE, FALSE)),
      ordered(draw(1:4)), draw(c("\u00e9t\u00e9", "{x}", "<b>", "a'b", " ")), rep("same", n),
      draw(c("NA", "a.NA", "1")), addNA(factor(draw(c("a", "b", NA)))), sprintf("id%d", seq_len(n))
    ),
    number = pick(
      stats::rnorm(n), stats::rnorm(n), draw(1:3), rep(7.7, n), stats::rnorm(n) * 1e60,
      stats::runif(n) * 1e-60, 1e9 + draw(0:1), as.Date("2020-01-01") + draw(1:5)
    ),
    count = pick(
      stats::rpois(n, 4), stats::rpois(n, 4), stats::rpois(n, 0.3), numeric(n), draw(1:3) * 1e12
    )
  )
  gaps <- if (kind == "count") 0.005 else 0.2
  replace(x, stats::runif(n) < sample(c(0, gaps, 1), 1, prob = c(14, 5, 1)), NA)
}

awkward_frame <- function(kinds, n = pick(0, 1, 2, 3, 5, 12, 12, 30, 30, 30)) {
  count <- pick(1, 2, 3, 4, 4, 5)
  x <- list2DF(lapply(sample(kinds, count, replace = TRUE), awkward_column, n = n), n)
  names(x) <- pick(
    letters[seq_len(count)], letters[seq_len(count)], rep("a", count),
    c("a", "caf\u00e9 {x}", "", "`q`", "clust")[seq_len(count)]
  )
  x
}

awkward_weights <- function(n) {
  pick(
    NULL, NULL, NULL, NULL, stats::runif(n), stats::rpois(n, 1), rep(1e-80, n), rep(1e80, n),
    10^stats::runif(n, -12, 12), rep(1e300, n), pick(numeric(n), -seq_len(n), "a", NA)
  )
}

awkward_selection <- function(n) {
  pick(NULL, NULL, NULL, NULL, NULL, integer(), 1, n, pick(seq_len(n), n + 1, "a", NA, -1))
}

awkward_ncp <- function() pick(1, 2, 2, 5, Inf, pick(0, NA, "2", 1.5))

awkward_spells <- function() {
  n <- pick(1, 2, 8, 8, 30)
  id <- sort(sample.int(max(1, n %/% 3), n, replace = TRUE))
  start <- stats::ave(stats::rpois(n, 2), id, FUN = cumsum)
  end <- stats::ave(start, id, FUN = function(x) c(x[-1], max(x) + pick(0, 1, 5)))
  scale <- pick(1, 1, 1e-9, 1e12)
  data.frame(id, start = start * scale, end = end * scale, state = awkward_column(n, "factor"))
}

# Each takes no argument, draws its input and calls one exported function.
awkward_calls <- local({
  with_frame <- function(kinds, code) {
    code <- substitute(code)
    function() {
      x <- awkward_frame(kinds)
      eval(code, list(
        x = x, w = awkward_weights(nrow(x)), rows = awkward_selection(nrow(x)),
        columns = awkward_selection(ncol(x)), ncp = awkward_ncp()
      ), environment(awkward_frame))
    }
  }
  answers <- "factor"
  mixed <- c("factor", "number")
  list(
    CA = with_frame("count", CA(
      pick(x, x, Matrix::Matrix(as.matrix(x), sparse = TRUE)), ncp, rows, columns,
      quanti.sup = pick(NULL, NULL, 2), graph = FALSE, row.w = w, excl = pick(NULL, NULL, 1)
    )),
    MCA = with_frame(answers, MCA(
      x, ncp, rows,
      quali.sup = columns, excl = pick(NULL, NULL, 1:2), graph = FALSE, row.w = w,
      level.ventil = pick(0, 0, 0.2), method = pick("Indicator", "Burt"),
      na.method = pick("NA", "NA", "Average")
    )),
    PCA = with_frame("number", PCA(
      x, pick(TRUE, FALSE), ncp, rows, columns,
      row.w = w, graph = FALSE
    )),
    FAMD = with_frame(mixed, FAMD(x, ncp, FALSE, columns, rows, row.w = w)),
    MFA = with_frame(c(mixed, "count"), MFA(
      x, pick(list(1, seq_along(x)[-1]), ncol(x), rep(1, ncol(x))),
      pick("m", "m", "s", "c", "n", "f"),
      ind.sup = rows, ncp = ncp, num.group.sup = pick(NULL, NULL, 2), graph = FALSE, row.w = w
    )),
    JCA = with_frame(answers, JCA(x, ncp, row.w = w, graph = FALSE)),
    PRINCALS = with_frame(mixed, PRINCALS(
      x, ncp, pick(NULL, NULL, "nominal", "ordinal", "numeric", "spline", "monotone"),
      row.w = w, graph = FALSE, order = pick(NULL, NULL, NULL, letters[2:1], list(1:2, c(1, 3)))
    )),
    MORALS = with_frame(mixed, MORALS(
      a ~ ., x, pick(NULL, NULL, "ordinal", "monotone"),
      row.w = w
    )),
    DISQUAL = with_frame(c(answers, mixed), DISQUAL(
      pick(a ~ ., a ~ ., a ~ b:c), x,
      ncp = pick(NULL, ncp, "cv"), row.w = w, monotone = pick(NULL, TRUE, "b"),
      merge = pick(FALSE, 0.5), stepwise = pick(FALSE, FALSE, 0.6)
    )),
    QHA = function() {
      x <- awkward_spells()
      QHA(
        x,
        breaks = pick(1, 3, 10), basis = pick("step", "spline", sqrt), ncp = awkward_ncp(),
        unobserved = pick("state", "ignore"),
        row.w = awkward_weights(length(unique(x$id))), graph = FALSE
      )
    },
    HCPC = with_frame(mixed, HCPC(x, pick(-1, 0, 2, 50), kk = pick(Inf, 3), graph = FALSE)),
    ward = with_frame("number", ward(x, w, pick(NULL, NULL, cbind(1, 2)))),
    burt = with_frame(answers, burt(x, row.w = w) + burt(awkward_frame("factor"))),
    as_burt = with_frame("count", as_burt(as.matrix(x), pick(names(x), ncol(x), NULL))),
    catdes = with_frame(c(answers, mixed), catdes(x, columns %||% 1, pick(0.05, 1), w)),
    condes = with_frame(mixed, condes(x, columns %||% 1, w, pick(0.05, 1))),
    descfreq = with_frame("count", descfreq(x, proba = pick(0.05, 1))),
    discretize = with_frame(mixed, discretize(pick(x, x[[1]]), ncp, pick("quantile", "variance"))),
    impute_mca = with_frame(answers, impute_mca(x, pick(ncp, ncp, "cv"), row.w = w)),
    screen_interactions = with_frame(answers, screen_interactions(a ~ ., x)),
    profiles = with_frame("count", profiles(x, pick(1, 2))),
    chisq_dist = with_frame("count", chisq_dist(x, pick(1, 2))),
    tab.disjonctif = with_frame(answers, tab.disjonctif(x)),
    tab.disjonctif.prop = with_frame(answers, tab.disjonctif.prop(x, pick(NULL, 1), w)),
    svd.triplet = with_frame("number", svd.triplet(x, w, ncp = ncp)),
    estim_ncp = with_frame("number", estim_ncp(x, method = pick("GCV", "Smooth"))),
    coeffRV = with_frame("number", coeffRV(x[1], x)),
    coord.ellipse = with_frame("number", coord.ellipse(data.frame(seq_len(nrow(x)) %% 3, x))),
    associations = with_frame(answers, associations(x, w)),
    as_factors = with_frame(answers, as_factors(pick(x, tab.disjonctif(x)))),
    split_ticks = with_frame(answers, split_ticks(x, columns %||% 1)),
    textual = with_frame(answers, textual(x, 1))
  )
})

# What can be done with a result. Each must also refuse a result of the wrong kind.
awkward_uses <- list(
  input_notes = function(fit) if (is_fit(fit)) input_notes(fit),
  print = function(fit) utils::capture.output(print(fit), summary(fit)),
  predict = function(fit) {
    x <- awkward_frame(c("factor", "number", "count"))
    if (is_fit(fit) && !is.null(utils::getS3method("predict", class(fit)[1], TRUE))) predict(fit, x)
  },
  flip_axes = function(fit) flip_axes(fit, pick(1, 2, 9)),
  rotate_axes = function(fit) rotate_axes(fit, pick(NULL, 1:2, 9)),
  slim = function(fit) slim(fit),
  test_plane = function(fit) test_plane(fit, pick(1, 1:2, 9), pick(0, 19)),
  rows_set_apart = function(fit) rows_set_apart(fit),
  main_contributions = function(fit) main_contributions(fit, pick(NULL, 1)),
  structuring_factors = function(fit) {
    x <- awkward_frame("factor", if (is.list(fit)) NROW(fit$svd$U) else 1)
    names(x) <- paste0("new", seq_along(x))
    structuring_factors(supplement(fit, x), utils::head(names(x), pick(1, 2)))
  },
  adjusted_inertia = function(fit) adjusted_inertia(fit),
  reconst = function(fit) reconst(fit, pick(NULL, 0, 1)),
  dimdesc = function(fit) dimdesc(fit, proba = pick(0.05, 1)),
  HCPC = function(fit) {
    HCPC(fit, pick(-1, 2), graph = FALSE, neighbours = pick(NULL, NULL, cbind(1:2, 2:3)))
  },
  choose_clusters = function(fit) choose_clusters(fit, max = pick(3, 4, 1)),
  name_clusters = function(fit) name_clusters(fit, pick(c("a", "b"), c("1" = "a"), NA)),
  cluster_table = function(fit) cluster_table(fit),
  constrain = function(fit) {
    x <- awkward_frame(c("factor", "number"), if (is.list(fit)) NROW(fit$svd$U) else 1)
    result <- constrain(fit, pick(~., ~., ~1), x, pick(NULL, ~a))
    if (is_explained(result)) anova(result, 9, pick(NULL, "terms", "margin", "axis"))
    result
  },
  spatial_axes = function(fit) {
    spatial_axes(fit, pick(cbind(1, 2), cbind(1:3, 2:4)), permutations = 9)
  },
  transitions = function(fit) transitions(fit),
  ward = function(fit) ward(fit),
  supplement = function(fit) {
    x <- awkward_frame(c("factor", "number"), if (is.list(fit)) NROW(fit$svd$U) else 1)
    supplement(fit, stats::setNames(x, paste0("new", seq_along(x))))
  },
  class_specific = function(fit) class_specific(fit, pick(1:3, 1, NULL, -1), graph = FALSE),
  bootstrap_axes = function(fit) bootstrap_axes(fit, 20),
  choose_axes = function(fit) choose_axes(fit, permutations = 19),
  as_factominer = function(fit) is.null(as_factominer(fit)),
  write.infile = function(fit) write.infile(fit, withr::local_tempfile()),
  scorecard = function(fit) scorecard(fit),
  population_stability = function(fit) population_stability(fit, iris),
  score_sql = function(fit) score_sql(fit, DBI::ANSI()),
  tidy = function(fit) if (is_fit(fit)) tidy(fit),
  glance = function(fit) if (is_fit(fit)) glance(fit),
  augment = function(fit) if (is_fit(fit) && is.list(fit[["svd"]])) augment(fit)
)

# The slow uses.
awkward_drawings <- list(
  plot = function(fit) if (is_fit(fit)) is.null(print(plot(fit))),
  plotellipses = function(fit) is.null(print(plotellipses(fit))),
  ellipseCA = function(fit) is.null(print(ellipseCA(fit))),
  explore = function(fit) is.null(explore(fit)),
  graph.var = function(fit) is.null(graph.var(fit)),
  report = function(fit) report(fit, withr::local_tempfile(fileext = ".html"))
)

# NA marks what does not apply or is not known; NaN and Inf mark a slip, except as the open
# end of a class.
has_non_finite <- function(x) {
  if (is.list(x)) {
    x <- unclass(x)
    x[c("call", "model", "breaks")] <- NULL
    any(vapply(x, has_non_finite, NA))
  } else {
    is.double(x) && any(is.nan(x) | is.infinite(x))
  }
}

# The `result` of `code`, and its `fault` unless it is finite or ends in a classed condition.
try_awkward <- function(code) {
  fault <- NULL
  blame <- function(condition) {
    if (!inherits(condition, c("correspond_error", "correspond_warning"))) {
      fault <<- paste(conditionMessage(condition), "in", deparse(conditionCall(condition))[1])
    }
    NULL
  }
  result <- tryCatch(
    withCallingHandlers(suppressMessages(code), warning = function(warning) {
      blame(warning)
      invokeRestart("muffleWarning")
    }),
    error = blame
  )
  list(result = result, fault = fault %||% if (has_non_finite(result)) "a non-finite result")
}

# The faults that one seed finds in one function and in the `uses` of its result.
awkward_faults <- function(name, seed, uses = awkward_uses) {
  withr::local_seed(seed)
  made <- try_awkward(awkward_calls[[name]]())
  faults <- list(made$fault)
  if (!is.null(made$result)) {
    faults <- c(faults, lapply(uses, function(use) try_awkward(use(made$result))$fault))
  }
  faults <- unlist(faults)
  structure(
    paste0(name, " ", names(faults), " (seed ", seed, "): ", faults, recycle0 = TRUE),
    fitted = !is.null(made$result)
  )
}
