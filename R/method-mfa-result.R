# The layout of an MFA's result. An `analysis` holds the `data`, their `groups`, their coded
# `columns`, the active `rows`, the `separate` analyses, and what was `solved` for the active
# groups.

# One entry per column of every group, in the core's order. A column is coded as its deviation from
# its `mean` over its `unit`, and counts `weight` times; `scale` does both. `kind` is the result's
# block for it, and `place` its rank in FactoMineR's coded table.
coded_columns <- function(data, space, separate) {
  owner <- core_owners(data)
  group <- data$group[owner]
  type <- data$groups$type[group]
  is_category <- seq_along(owner) %in% space$categories
  scale <- unit <- rep(1, length(owner))
  scale[order(group)] <- flatten(lapply(separate, function(fit) {
    fit$model$scale / sqrt(fit$model$values[1])
  }))
  standardised <- type %in% c("s", "m") & space$variance > 0
  unit[standardised] <- sqrt(space$variance[standardised])
  share <- space$mean[is_category]
  unit[is_category] <- sqrt(share * (1 - share * (type[is_category] == "n" & share < 1)))
  numbers <- data$names[!data$is_factor]
  list(
    name = c(distinct_names(data$labels, numbers), numbers),
    label = c(as.character(flatten(data$labels)), numbers), group = group, type = type,
    is_category = is_category, active = data$groups$active[group],
    kind = ifelse(is_category, "quali.var", ifelse(type == "f", "freq", "quanti.var")),
    mean = space$mean, variance = space$variance, unit = unit, scale = scale,
    weight = (scale * unit)^2, place = order(order(group, is_category, owner))
  )
}

mfa_result <- function(analysis) {
  data <- analysis$data
  columns <- analysis$columns
  solved <- analysis$solved <- with_mfa_model(analysis)
  model <- solved$model
  covariances <- score_covariances(
    analysis, seq_along(columns$mean), columns$active, model$vectors * model$scale, solved$ind$coord
  )
  views <- if (has_rows(data)) group_views(solved$rows, model)
  inertias <- view_inertias(analysis, views)
  partial <- if (has_rows(data)) {
    labels <- rownames(solved$ind$coord)
    partial_points(views, labels, solved$axes, inertias$disagreement, data$weights, data$total)
  }
  numbers <- column_measures(analysis, covariances)
  categories <- mean_point_measures(analysis, covariances)
  call <- mfa_call(analysis)
  fields <- c(
    list(
      separate.analyses = analysis$separate, eig = solved$eig,
      group = group_block(analysis, covariances, inertias$own),
      inertia.ratio = stats::setNames(
        divide(length(model$groups) * model$values, colSums(inertias$own)), solved$axes
      ),
      ind = c(solved$ind[c("coord", "contrib", "cos2")], partial[c(2, 1, 3)]),
      ind.sup = extra_individuals(analysis),
      partial.axes = partial_axes_block(analysis, covariances), call = call,
      global.pca = global_pca(analysis, numbers, categories, call), model = model
    ),
    variable_summaries(analysis), mfa_number_blocks(columns, numbers),
    mfa_category_blocks(analysis, numbers, categories, views, inertias$disagreement)
  )
  fit <- new_axes(fields, mfa_method(model$coding))
  small <- has_rows(data) && as.double(data$size) * length(columns$mean) <= most_kept_cells
  with_input(if (small) with_coded_table(fit) else fit, input_record(data))
}

# The model also keeps the positions of each active group's columns, and the `coding` of all.
with_mfa_model <- function(analysis) {
  solved <- analysis$solved
  columns <- analysis$columns
  groups <- analysis$groups
  members <- split(seq_len(sum(columns$active)), columns$group[columns$active])
  solved$model$groups <- stats::setNames(members, groups$names[groups$active])
  solved$model$blueprint$tables <- analysis$data[["tables"]]
  kept <- c("name", "label", "group", "type", "active", "mean", "unit", "place")
  solved$model$coding <- columns[kept]
  solved$model$coding$fuzzy <- analysis$data$fuzzy
  role <- ifelse(columns$scale == 0, "excluded", ifelse(columns$active, "active", "supplementary"))
  solved$model$categories <- new_category_index(
    analysis$data, rep(TRUE, length(analysis$data$levels)), columns$name[columns$is_category],
    role[columns$is_category]
  )
  solved
}

extra_individuals <- function(analysis) {
  solved <- analysis$solved
  if (is.null(solved$ind.sup)) {
    return(NULL)
  }
  rows <- rows_of_columns(analysed_rows(analysis$data, TRUE), which(analysis$columns$active))
  views <- group_views(rows, solved$model)
  c(
    solved$ind.sup[c("coord", "cos2")],
    partial_points(views, rownames(solved$ind.sup$coord), solved$axes)
  )
}

# Every coded column as a variable of a PCA.
column_measures <- function(analysis, covariances) {
  columns <- analysis$columns
  solved <- analysis$solved
  coord <- scale_columns(covariances / columns$unit, reciprocal(sqrt(solved$model$values)))
  coord <- with_names(coord, columns$name, solved$axes)
  cor <- divide(coord, sqrt(columns$variance) / columns$unit)
  contrib <- 0 * coord
  contrib[columns$active, ] <- 100 * solved$model$vectors^2
  list(coord = coord, contrib = contrib, cos2 = cor^2, cor = cor)
}

# Every category at the mean point of its rows, with its squared `distance` from the centre.
mean_point_measures <- function(analysis, covariances) {
  data <- analysis$data
  columns <- analysis$columns
  solved <- analysis$solved
  at <- columns$is_category
  if (!any(at)) {
    return(NULL)
  }
  share <- columns$mean[at]
  coord <- with_names(covariances[at, , drop = FALSE] / share, columns$name[at], solved$axes)
  distance <- if (is.null(data[["covariance"]])) {
    category_distances(data, data$is_factor, solved$model, solved$rows)
  } else {
    rowSums(
      scale_columns(data$covariance[at, , drop = FALSE] / share, columns$scale * columns$active)^2
    )
  }
  standard <- scale_columns(coord, reciprocal(sqrt(solved$model$values)))
  list(
    coord = coord, cos2 = divide(coord^2, distance),
    v.test = active_test_values(standard, data, solved, share),
    dist = stats::setNames(sqrt(distance), columns$name[at]),
    eta2 = sum_by_variable(share * standard^2, owners(data$levels))
  )
}

mfa_number_blocks <- function(columns, numbers) {
  block <- function(kind, active, fields) {
    at <- columns$kind == kind & columns$active == active
    if (any(at)) take_points(numbers[fields], at)
  }
  list(
    quanti.var = block("quanti.var", TRUE, c("coord", "contrib", "cos2", "cor")),
    quanti.var.sup = block("quanti.var", FALSE, c("coord", "cos2", "cor")),
    freq = block("freq", TRUE, c("coord", "contrib", "cos2")),
    freq.sup = block("freq", FALSE, c("coord", "cos2"))
  )
}

mfa_category_blocks <- function(analysis, numbers, categories, views, disagreement) {
  if (is.null(categories)) {
    return(NULL)
  }
  views <- category_views(analysis, views)
  role <- analysis$solved$model$categories$role
  lapply(c(quali.var = "active", quali.var.sup = "supplementary"), function(wanted) {
    at <- which(role == wanted)
    if (length(at) > 0) {
      c(
        take_points(categories["coord"], at),
        if (wanted == "active") take_points(numbers["contrib"], at),
        take_points(categories[c("cos2", "v.test")], at),
        partial_points(
          take_points(views, at), analysis$columns$name[at], analysis$solved$axes, disagreement,
          analysis$columns$mean[at]
        )
      )
    }
  })
}

variable_summaries <- function(analysis) {
  data <- analysis$data
  columns <- analysis$columns
  number <- !columns$is_category
  values <- data$columns[!data$is_factor]
  rounded <- function(x) round(unname(x), 2)
  quanti <- list(
    group = columns$group[number], variable = columns$name[number],
    moyenne = rounded(columns$mean[number]), ecart.type = rounded(sqrt(columns$variance[number])),
    minimum = rounded(data$moments[["low"]] %||% vapply(values, min, 0)),
    maximum = rounded(data$moments[["high"]] %||% vapply(values, max, 0))
  )
  counts <- Map(function(x, levels) x[match(levels, names(x))], data$headcounts, data$levels)
  counts <- as.double(flatten(counts))
  if (!is.null(data$fuzzy)) counts <- columns$mean[!number] * data$total
  quali <- list(
    group = columns$group[!number], variable = owners(data$levels),
    modalite = columns$label[!number], effectif = counts
  )
  included <- columns$scale[!number] > 0
  list(
    summary.quanti = if (any(columns$kind == "quanti.var")) new_data_frame(quanti, sum(number)),
    summary.quali = new_data_frame(lapply(quali, `[`, included), sum(included))
  )
}

# `chosen` flags columns; these are their positions in the order of the coded table.
in_coded_order <- function(columns, chosen) which(chosen)[order(columns$place[chosen])]

mfa_call <- function(analysis) {
  data <- analysis$data
  groups <- analysis$groups
  columns <- analysis$columns
  at <- in_coded_order(columns, columns$active)
  centre <- stats::setNames(columns$mean[at] * (columns$type[at] == "c"), columns$label[at])
  call <- pca_call(
    data, columns$weight[at], FALSE, length(analysis$solved$axes), centre, rep(1, length(at))
  )
  if (!is.null(data[["tables"]])) {
    names(call$row.w) <- names(call$row.w.init) <- rownames(analysis$solved$ind$coord)
  }
  suffix <- ifelse(groups$active, "", ".sup")
  nature <- paste0(ifelse(data$is_factor, "quali", "quanti"), suffix[data$group])
  counted <- groups$type[data$group] == "f"
  nature[counted] <- ifelse(groups$active, "f", "f_sup")[data$group[counted]]
  natures <- c(s = "quanti", c = "quanti", n = "quali", m = "mixed", f = "contingency")
  c(call, Filter(length, list(
    quali.sup = if (any(data$is_factor)) {
      list(
        quali.sup = call$X[active_rows(data) %||% has_rows(data), data$is_factor, drop = FALSE],
        modalite = unname(lengths(data$levels)),
        nombre = columns$mean[columns$is_category] * given_total(data)
      )
    },
    group = as.double(tabulate(data$group)), type = sub("s", "c", groups$type, fixed = TRUE),
    group.mod = as.double(tabulate(columns$group)), num.group.sup = which(!groups$active),
    name.group = groups$names, nature.group = paste0(unname(natures[groups$type]), suffix),
    nature.var = nature,
    list.type.var = unname(split(stats::setNames(nature, data$names), data$group))
  )))
}

global_pca <- function(analysis, numbers, categories, call) {
  columns <- analysis$columns
  solved <- analysis$solved
  model <- solved$model
  model$categories$role[] <- "supplementary"
  for (field in names(numbers)) rownames(numbers[[field]]) <- columns$label
  var <- take_points(
    numbers[c("coord", "cor", "cos2", "contrib")], in_coded_order(columns, columns$active)
  )
  call <- call[seq_len(match("group", names(call)) - 1)]
  call$call <- quote(PCA())
  fit <- new_axes(list(
    eig = solved$eig, var = var, ind = solved$ind,
    svd = list(
      vs = sqrt(model$spectrum), U = solved$standard,
      V = unname(scale_columns(var$coord, reciprocal(sqrt(model$values)))), sumvp = model$inertia
    ),
    ind.sup = solved[["ind.sup"]],
    quanti.sup = if (!all(columns$active)) {
      take_points(numbers[c("coord", "cor", "cos2")], in_coded_order(columns, !columns$active))
    },
    quali.sup = categories, call = call, model = model
  ), global_pca_method())
  with_input(fit, input_record(analysis$data))
}

most_kept_cells <- 1e6

# The columns of every group as FactoMineR codes them, in its order.
coded_table <- function(fit) {
  coding <- fit$model$coding
  X <- fit$call$X[seq_len(sum(fit$call$group))]
  check_cells(nrow(X), length(coding$mean), "The coded table")
  is_factor <- by_type(X, is.factor)
  values <- coding[["fuzzy"]] %||% c(
    matrix_columns(core_indicators(new_rows(nrow(X), unclass(X)[is_factor]), runtime())),
    unclass(X)[!is_factor]
  )
  code <- function(x, centre, unit) (x - centre) / unit
  coded <- Map(code, values, coding$mean * (coding$type != "c"), coding$unit)
  at <- order(coding$place)
  list(columns = stats::setNames(coded, coding$label)[at], active = coding$active[at])
}

with_coded_table <- function(fit) {
  coded <- coded_table(fit)
  X <- fit$call$X
  frame <- function(columns) new_data_frame(columns, nrow(X), .row_names_info(X, 0L))
  fit$call$XTDC <- frame(coded$columns[coded$active])
  if (!all(coded$active)) {
    rows <- without(seq_len(nrow(X)), fit$call[["ind.sup"]])
    extra <- as.matrix(frame(coded$columns[!coded$active]), rownames.force = TRUE)
    fit$call$quanti.sup <- extra[rows, , drop = FALSE]
  }
  fit
}

#' @export
analysed_categories.correspond_mfa <- function(fit) {
  coding <- fit$model$coding
  means <- fit$global.pca[["quali.sup"]]$coord
  at <- which(coding$active[seq_len(NROW(means))])
  new_mean_points(means[at, , drop = FALSE], coding$mean[at])
}
