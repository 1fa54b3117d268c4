#' Correspondence analysis
#'
#' Maps the rows and columns of a table of counts, so that rows with similar profiles lie close
#' together, and likewise columns. A sparse matrix is analysed exactly and stays sparse.
#'
#' With proportions \eqn{p_{ij}} and margins \eqn{r_i} and \eqn{c_j}, the axes are the singular
#' vectors of \eqn{(p_{ij} - r_i c_j) / \sqrt{r_i c_j}}, and the eigenvalues \eqn{\lambda} are the
#' squared singular values. They sum to \eqn{\phi^2 = \chi^2 / N}. Coordinates are principal: their
#' weighted variance is \eqn{\lambda}, and distances between rows approach those of [chisq_dist()].
#' A contribution is \eqn{100 \cdot mass \cdot coord^2 / \lambda}; `cos2` is the share of a point's
#' squared distance from the centre that an axis shows.
#'
#' @section Tables that are made for you:
#' * **A long table** has a column of rows, one of columns and, optionally, one of counts.
#' * **Respondents** have one row each and two questions. Their weights are in `row.w` or in a third
#'   column, or come with a survey design. The chi-square test is then that of [catdes()].
#' * **Groups and their ticks** have one row per person: one column of text or labelled codes, in
#'   which a group has two rows or more on average, beside logical or 0/1 columns such as
#'   [split_ticks()] makes. Each group's ticks are added up. A missing value is no tick, `row.w`
#'   weighs the people, and the chi-square test allows for one person giving several ticks.
#'
#' @param X A data frame, matrix, two-way table or sparse `Matrix` of counts or other amounts that
#'   add up; see [correspond-input]. Data that are not in memory are read as a long table; see
#'   [correspond-lazy]. A survey design must hold just the columns to cross.
#' @param row.sup,col.sup Numbers or names: the supplementary rows and columns, which are placed on
#'   the axes but do not shape them.
#' @param quanti.sup,quali.sup Column numbers or names: numeric and categorical variables that
#'   describe the rows.
#' @param row.w Numeric weights, one per active row or one per row, or the name of their column.
#'   They multiply the row's counts. For respondents, one per person.
#' @param weight.type A string: what the weights stand for; see [correspond-weights]. Under
#'   `"sampling"` each individual counted in a row has that row's weight, and the test and the
#'   ellipses allow for it. `"frequency"` also says that cells which are not whole are counts.
#' @param excl Names, or positions among the active columns of `X` as it is given: columns that
#'   count in the margins but not in the distances.
#' @inheritParams MCA
#' @return A list of class `c("correspond_ca", "correspond_axes", "CA", "list")`:
#' * `eig`: eigenvalues and percentages of inertia; all of them if the smaller side is at most
#'   1,000, else `ncp`.
#' * `row`, `col`: `coord`, `contrib` (percentages), `cos2` and `inertia`.
#' * `row.sup`, `col.sup`, `quanti.sup`, `quali.sup`: for the items asked for.
#' * `chisq`: Pearson's test of independence on the active table, an `htest`, with the p-value of
#'   [catdes()] where answers are rare. Cells that are not whole, such as shares, areas or weighted
#'   totals, do not tell how large the sample was, and their p-value is `NA`.
#' * `svd`: singular values `vs`, standard coordinates `U` and `V`, and the total inertia `sumvp`.
#' * `call`: the active table `X`, the whole one `Xtot`, the masses, the weights, the total `N`, and
#'   the positions of each role in `Xtot`.
#' @seealso [plot.correspond_ca()], [summary.correspond_axes()], [predict.correspond_axes()],
#'   [reconst()].
#' @examples
#' fit <- CA(land_use, graph = FALSE)
#' fit
#' fit$col$contrib
#'
#' CA(HairEyeColor[, , "Female"], graph = FALSE)$chisq
#' @export
CA <- function(X, ncp = 5, row.sup = NULL, col.sup = NULL, quanti.sup = NULL, quali.sup = NULL,
               graph = TRUE, axes = c(1, 2), row.w = NULL, excl = NULL, ...,
               as.is = getOption("correspond.as.is", FALSE),
               weight.type = c("auto", "frequency", "sampling"),
               route = getOption("correspond.route", "auto")) {
  check_required()
  graph <- check_flag(graph)
  check_count(ncp, infinite = TRUE)
  route <- check_choice(route, routes)
  weight.type <- check_choice(weight.type, weight_types)
  rows <- weighted_rows(X, row.w, as.is, weight.type)
  crossed <- if (length(c(quanti.sup, quali.sup)) == 0) {
    tick_counts(rows) %||% long_counts(rows, route)
  }
  if (is.null(crossed) && is_design(X)) fail_design_not_crossed()
  if (!is.null(crossed) && !isFALSE(crossed$weighs_lines)) row.w <- NULL
  # A name in `as.is` is that of a column of the input, which a crossed table does not have.
  exact <- if (is.null(crossed)) as.is else rows$log$as.is
  X <- crossed$counts %||% X
  table <- encode_table(X, row.sup, col.sup, quanti.sup, quali.sup, row.w, exact)
  add_notes(table$log, crossed$notes)
  table$observed <- table_observations(table, crossed$people, weight.type)
  table$weighting <- table$observed$weighting
  # The axes have no use for the design itself, which would tell of the people.
  if (!is.null(table$weighting$design)) table$weighting$design <- table$weighting$design["df"]
  announce(table$log)
  fit <- ca_of_table(table, ncp, excl)
  fit <- with_call(fit, match.call(), "CA")
  fit <- add_ca_variables(fit, table)
  finish_fit(with_input(fit, input_record(table)), graph, axes, ...)
}

ca_method <- function() {
  new_method(
    "CA", "Correspondence analysis",
    sets = list(
      point_set("row", "row"), point_set("row.sup", "row", "supplementary"),
      point_set("col", "column"), point_set("col.sup", "column", "supplementary"),
      supplementary_categories(c("coord", "cos2", "v.test", "eta2")),
      supplementary_numbers(c("coord", "cos2"))
    ),
    views = list(
      graph = list(new_view(choix = "CA"), supplementary_circle_view()),
      report = list(
        new_view(
          subject = "Rows and columns",
          note = "Two rows, or two columns, that lie close together have similar profiles."
        ),
        supplementary_circle_view()
      )
    ),
    projector = "profile", refit = new_refit("counts", ceiling = 1),
    layout = new_result_layout(
      c("eig", "call", "row", "col", "svd", "row.sup", "col.sup", "quanti.sup", "quali.sup"),
      naming = "ca"
    )
  )
}

# `table` is as encode_table() makes it.
ca_of_table <- function(table, ncp, excl = NULL) {
  counts <- table$counts
  weights <- table$weights %||% rep(1, nrow(counts))
  total <- sum(table$column_totals)
  row_mass <- weights * table$row_totals / total
  column_mass <- table$column_totals / total
  excluded <- select_given(excl, colnames(counts), table$given_categories, "column")
  included <- as.double(!seq_len(ncol(counts)) %in% excluded)
  if (!any(included > 0)) fail("no_data", "{.arg excl} leaves no column in the analysis.")
  rank <- min(dim(counts)) - 1
  ncp <- min(ncp, rank)
  check_axis_count(ncp, nrow(counts), ncol(counts))

  rows <- row_profiles(counts, column_mass, table$row_totals)
  columns <- column_profiles(counts, row_mass, weights, table$column_totals)
  row_distances <- core_profile_distances(rows, included, runtime())
  column_distances <- core_profile_distances(columns, rep(1, nrow(counts)), runtime())
  inertia <- sum(row_mass * row_distances)
  axes <- check_converged(core_table_axes(counts, list(
    row_centre = table$row_totals, row_scale = sqrt(row_mass) / table$row_totals,
    column_centre = column_mass, column_scale = included / sqrt(column_mass)
  ), inertia, solver_request(ncp), solver_runtime()))

  values <- axes$values[seq_len(ncp)]
  model <- list(
    values = values, centre = column_mass, included = included,
    standard = axes$vectors / sqrt(column_mass), columns = colnames(counts),
    blueprint = list(label_column = table$input$label_column)
  )
  row_points <- ca_points(
    core_project_profiles(rows, model$standard, runtime()), values, row_mass, row_distances,
    rownames(counts)
  )
  U <- row_points$standard
  V <- model$standard
  if (!all(included > 0)) {
    out <- included == 0
    placed <- place_columns(counts[, out, drop = FALSE], row_mass, weights, U)$coord
    V[out, ] <- scale_columns(placed, reciprocal(sqrt(values)))
  }
  observed <- table$observed %||% table_observations(table, NULL, "frequency")
  test <- independence_test(sum(column_mass * column_distances) * total, table, observed)
  model$units <- test$units
  new_axes(list(
    eig = eigenvalue_table(utils::head(axes$values, rank), inertia),
    call = ca_call(table, row_mass, column_mass * included, weights, included, ncp),
    row = row_points$block,
    col = ca_points(
      scale_columns(V, sqrt(values)), values, column_mass * included, column_distances,
      colnames(counts)
    )$block,
    svd = list(
      vs = sqrt(ca_spectrum(axes$values, dim(counts))), U = U, V = V, sumvp = inertia
    ),
    row.sup = if (length(table$extra_rows$lines) > 0) place_rows(table$extra_rows$counts, model),
    col.sup = if (length(table$extra_columns$lines) > 0) {
      place_columns(table$extra_columns$counts, row_mass, weights, U)
    },
    chisq = test$htest, model = model
  ), ca_method())
}

ca_spectrum <- function(values, dim) utils::head(values, min(dim[1] - 1, dim[2]))

# A block of points, with their `standard` coordinates.
ca_points <- function(coord, values, mass, distances, names) {
  dimnames(coord) <- list(names, axis_names(ncol(coord)))
  measures <- core_measure_points(coord, values, mass, distances, dimnames(coord), runtime())
  list(
    block = c(
      list(coord = coord), measures[c("contrib", "cos2")],
      list(inertia = stats::setNames(mass * distances, names))
    ),
    standard = measures$standard
  )
}

fail_design_not_crossed <- function() {
  fail("input_type", c(
    "{.fn CA} crosses two questions of a survey design, or one question with tick boxes.",
    i = "Choose them with {.code design[, c(\"a\", \"b\")]}, or analyse several with {.fn MCA}."
  ))
}
