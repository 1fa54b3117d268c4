#' Print and summarise a fit
#'
#' `print()` says what was analysed, shows the first eigenvalues and lists the results. `summary()`
#' prints the eigenvalues (for an MCA also their [adjusted rates][adjusted_inertia()]), how many
#' axes [beat chance][choose_axes()], and the
#' points that matter most in every block. Each axis in turn brings its largest contribution;
#' supplementary points go by their test value or `cos2`. A block that is short enough is shown
#' whole, in its own order. For each axis the table gives the coordinate, the contribution `ctr` in
#' percent, `cos2` and, for categories, the test value. Long labels are wrapped to fit the console.
#'
#' For [PRINCALS()] `summary()` adds the quantifications. For a [QHA()] the categories are the
#' states in each interval, and it adds the contributions of whole states and whole intervals.
#'
#' @param object,x A fit that has axes: see [correspond-axes].
#' @param nb.dec A whole number: the decimals to show.
#' @param nbelements,nbind Whole numbers, or `Inf`: how many items, and how many individuals, to
#'   show in each block.
#' @param ncp A whole number: how many axes to show.
#' @param align.names `TRUE` or `FALSE`: give the names the same width in every block?
#' @param file A path. `summary()` writes its text there instead of to the console; `print()` also
#'   writes every table of results there.
#' @param sep A string: the separator of fields in the file.
#' @param signed `TRUE` or `FALSE`: give each contribution the sign of its coordinate?
#' @param ... Not used.
#' @return `print()` returns the fit, and `summary()` the named list of the tables that it printed,
#'   both invisibly.
#' @examples
#' fit <- CA(land_use, graph = FALSE)
#' summary(fit, ncp = 2, nbelements = 5, signed = TRUE)
#' @aliases summary.correspond_mca summary.correspond_pca summary.correspond_famd
#' @aliases summary.correspond_mfa summary.correspond_jca summary.correspond_princals
#' @aliases summary.correspond_qha print.correspond_ca print.correspond_mca
#' @export
summary.correspond_axes <- function(object, nb.dec = 3, nbelements = 10, nbind = nbelements,
                                    ncp = 3, align.names = TRUE, file = "", ..., signed = FALSE) {
  fit <- check_fit(object)
  nb.dec <- min(check_count(nb.dec, min = 0), 15)
  tables <- summary_tables(fit, nbelements, nbind, ncp, signed)
  own <- own_summary(fit, nb.dec, nbelements, ncp)
  names <- unlist(lapply(tables[-1], rownames))
  width <- if (check_flag(align.names)) max(0, nchar(names, "width")) else 0
  lines <- c(
    to_width(fit_heading(fit)), "", "Call:", call_lines(fit_call(fit)), notes_section(fit), "",
    paste0(eigenvalue_word(fit), "s"),
    eigenvalue_lines(tables[[1]], nb.dec, max(nbelements, 30)), "",
    to_width(sentences_of(choice_findings(axis_choice(fit)))),
    section_lines(tables[-1], nb.dec, width), key_lines(tables), question_lines(fit, names),
    own$lines
  )
  if (nzchar(check_string(file))) write_file(lines, file) else writeLines(lines)
  invisible(c(tables, own$tables))
}

# FactoMineR's summary of a CA has no `nbind`, which moves the arguments that follow it.
#' @rdname summary.correspond_axes
#' @export
summary.correspond_ca <- function(object, nb.dec = 3, nbelements = 10, ncp = 3, align.names = TRUE,
                                  file = "", ..., signed = FALSE) {
  summary.correspond_axes(
    object, nb.dec, nbelements, nbelements, ncp, align.names, file, signed = signed
  )
}

# What a method adds at the end of its summary: the `tables`, and the `lines` that show them.
own_summary <- function(fit, decimals, most, ncp) UseMethod("own_summary")

#' @export
own_summary.correspond_axes <- function(fit, decimals, most, ncp) NULL

# What the short headings of the `tables` mean.
key_lines <- function(tables) {
  meanings <- c(
    ctr = "ctr: the percentage of the axis that the point makes.",
    cos2 = "cos2: how much of the point's position the axis shows, from 0 to 1.",
    v.test = "v.test: the point's distance from the centre, in standard errors."
  )
  shown <- meanings[names(meanings) %in% flatten(lapply(tables, colnames))]
  if (length(shown) > 0) c("", to_width(unname(shown)))
}

# What the variables behind the `shown` points stand for, if the file said.
question_lines <- function(fit, shown) {
  index <- category_index(fit)
  labels <- fit_input(fit)$labels
  labels <- labels[names(labels) %in% c(shown, index$variable[index$name %in% shown])]
  if (length(labels) > 0) c("", "Questions", to_width(paste0(names(labels), ": ", labels)))
}

# The tables of summary(), by title.
summary_tables <- function(fit, nbelements = 10, nbind = nbelements, ncp = 3, signed = FALSE) {
  check_count(nbelements, min = 0, infinite = TRUE)
  check_count(nbind, min = 0, infinite = TRUE)
  check_count(ncp, infinite = TRUE)
  signed <- check_flag(signed)
  tables <- list(Eigenvalues = fit_eigenvalues(fit))
  rates <- adjusted_rates(fit)
  if (!is.null(rates)) tables[["Adjusted inertia (Benzecri and Greenacre, %)"]] <- as.matrix(rates)
  add <- function(title, block, most) {
    count <- NROW(block$coord)
    if (min(most, count) == 0) {
      return()
    }
    if (most < count) title <- paste0(title, " (the main ", most, " of ", big_number(count), ")")
    tables[[title]] <<- block_table(block, main_points(block, most, ncp), ncp, signed)
  }
  blocks <- fit_blocks(fit)
  for (name in names(blocks)) {
    block <- fit_block(fit, name)
    add(blocks[[name]], block, if (set_of(fit, name)$kind == "individual") nbind else nbelements)
    if (name == "group") add("Supplementary groups", extras_within(block), nbelements)
    owner <- if (name == "quali.sup") "Supplementary variables" else "Variables"
    add(paste0(owner, ", eta2"), list(coord = block[["eta2"]]), nbelements)
  }
  tables[["Tests of the added variables, p-values"]] <- test_table(fit, ncp)
  Filter(nrow, tables)
}

block_table <- function(block, rows, ncp, signed) {
  headings <- c(coord = "", contrib = "ctr", cos2 = "cos2", v.test = "v.test", se = "se")
  headings <- headings[names(headings) %in% names(block)]
  groups <- lapply(seq_len(min(ncp, ncol(block$coord))), function(axis) {
    columns <- lapply(block[names(headings)], function(x) x[rows, axis])
    if (signed && "contrib" %in% names(columns)) {
      columns$contrib <- columns$contrib * sign(columns$coord)
    }
    with_names(do.call(cbind, columns), NULL, c(paste0("Dim.", axis), unname(headings[-1])))
  })
  inertia <- block[["inertia"]]
  first <- cbind(
    Dist = block[["dist"]][rows], `Iner*1000` = if (!is.null(inertia)) 1000 * inertia[rows]
  )
  table <- do.call(cbind, c(list(first), groups))
  with_names(table, rownames(block$coord)[rows])
}

eigenvalue_lines <- function(eig, decimals, most = Inf) {
  hidden <- nrow(eig) - min(nrow(eig), most)
  eig <- utils::head(eig, nrow(eig) - hidden)
  labels <- c("Eigenvalue", "% of inertia", "Cumulative %", "Modified rate", "Cumulative rate")
  if (identical(colnames(eig)[1], "variance")) labels[1] <- "Variance"
  if ("Moran's I" %in% colnames(eig)) labels[4:5] <- c("Variance", "Moran's I")
  table <- with_names(t(eig), labels[seq_len(ncol(eig))], axis_names(nrow(eig), "."))
  c(
    utils::capture.output(print(noquote(fixed_decimals(table, decimals)), right = TRUE)),
    if (hidden > 0) paste("... and", counted(hidden, "more axis", "more axes"), "in $eig")
  )
}

#' @export
own_summary.correspond_qha <- function(fit, decimals, most, ncp) {
  shares <- list(states = fit$var$contrib.state, intervals = fit$var$contrib.interval)
  tables <- list()
  for (name in names(shares)[most > 0]) {
    count <- nrow(shares[[name]])
    title <- paste0("Contributions of the ", name, ", %")
    if (most < count) title <- paste0(title, " (the main ", most, " of ", count, ")")
    block <- list(coord = shares[[name]])
    tables[[title]] <- block_table(block, main_points(block, most, ncp), ncp, FALSE)
  }
  list(tables = tables, lines = section_lines(tables, decimals))
}
