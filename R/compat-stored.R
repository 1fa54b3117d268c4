# Objects that earlier releases stored. upgrade() sends them here, and no other file knows formats.
#
# Format 2 added the record of the input, and `as.is` to the blueprints that read new rows.
# Format 3 added the class `correspond_axes`, and the description of each fit's method. It
# replaced a Burt table's attribute `unique`, which could hold identifiers, by `pending`.

#' @export
from_earlier_format.default <- function(x, version) {
  if (version < 2) x <- from_format_1(x)
  x <- with_inner_fits_upgraded(from_format_2(x))
  if (is.null(attr(x, "format_version"))) {
    x$format_version <- format_version
  } else {
    attr(x, "format_version") <- format_version
  }
  x
}

from_format_1 <- function(x) {
  if (is_burt(x)) {
    return(with_left_out_roles(x))
  }
  if (inherits(x, "correspond_scorecard")) {
    attr(x, "model")$reader$blueprint <- with_format_1_labels(attr(x, "model")$reader$blueprint)
  } else if (inherits(x, "correspond_disqual")) {
    x$model$reader$blueprint <- with_format_1_labels(x$model$reader$blueprint)
  } else if (inherits(x, "correspond_qha")) {
    x$model$input <- with_format_1_labels(list())
  } else if (is.null(attr(x, "format_version")) && !is.null(x[["model"]][["blueprint"]])) {
    x$model$blueprint <- with_format_1_labels(x$model$blueprint)
  }
  x
}

# Format 1 always cleaned labels, and let codes with the same value label share a category.
with_format_1_labels <- function(blueprint) c(blueprint, list(as.is = FALSE, merges_labels = TRUE))

# Format 1 kept only the names of the columns that it left out, which were all serial numbers.
with_left_out_roles <- function(table) {
  columns <- attr(table, "unique")$left_out
  if (length(columns) > 0) {
    attr(table, "unique")$left_out <- stats::setNames(rep("serial", length(columns)), columns)
  }
  table
}

# The attribute `unique` had the `roles` of the columns that had not repeated yet, those that were
# `left_out` for good, and the `whole` table with all of them. It tallied the `blank` rows, and the
# rows with nothing but a label: `unanswered` while the labels were in `whole`, and `bare` after.
with_pending_decisions <- function(table) {
  old <- attr(table, "unique")
  attr(table, "unique") <- NULL
  tally <- function(x) if (length(x) > 0) c(x, x[2]^2 / x[1])[1:3]
  roles <- c(old$roles[!names(old$roles) %in% counted_names(table)], old$left_out)
  unanswered <- tally(old$unanswered)
  hidden <- if ("labels" %in% roles) unanswered
  named <- add_tallies(tally(old$bare), hidden)
  blank <- without_empty(list(blank = tally(old$blank), named = named))
  kept <- attr(table, "rows") - attr(old$whole %||% table, "rows") + sum(hidden[1])
  all <- Reduce(add_tallies, blank)
  pending <- without_empty(list(
    blank = blank, kept = if (kept > 0) (if (kept == all[1]) all else named),
    first_only = if (is.null(hidden)) unanswered
  ))
  attr(table, "pending") <- if (length(pending) > 0) pending

  input <- attr(table, "input")
  log <- new_log()
  log$notes <- take_notes(input$notes, !input$notes$where %in% names(roles))
  note(log, "row_labels", names(roles)[roles == "labels"], 1L)
  note(log, "identifier", names(roles)[roles == "serial"])
  if (kept > 0) note(log, "rows_of_no_ticks", counted(kept, "blank row"))
  if (sum(all[1]) > kept) note(log, "empty_rows", counted(all[1] - kept, "empty row"))
  with_input(table, burt_input(log$notes, isTRUE(input$as.is), input$labels, input$weight.type))
}

from_format_2 <- function(x) {
  if (is_burt(x)) {
    x <- with_pending_decisions(x)
  } else if (inherits(x, "correspond_bootstrap_axes")) {
    x$model$method <- method_of_stored(x, x$call$method)
  } else if (inherits(x, "correspond_scorecard")) {
    attr(x, "model")$reader$design <- with_format_2_classes(attr(x, "model")$reader$design)
  } else if (inherits(x, "correspond_disqual")) {
    x$model$reader$design <- with_format_2_classes(x$model$reader$design)
  } else if (inherits(x, "correspond_morals")) {
    x$model$design <- with_format_2_classes(x$model$design)
  } else if (class(x)[1] %in% names(stored_methods)) {
    x$model$method <- stored_methods[[class(x)[1]]](x)
    class(x) <- axes_classes(x$model$method)
  }
  x
}

# In a formula, discretize() knew no special codes, and made a value beyond its breaks missing.
with_format_2_classes <- function(design) {
  design$code <- lapply(design$code, function(code) {
    call <- str2lang(code)
    if (!rlang::is_call(call, "discretize", ns = "correspond")) {
      return(code)
    }
    code_text(rlang::call_modify(call, special = FALSE, outside = "missing"))
  })
  design
}

with_inner_fits_upgraded <- function(x) {
  if (inherits(x, "correspond_hcpc")) x$call$t$res <- upgrade(x$call$t$res)
  if (inherits(x, "correspond_mfa")) {
    x$separate.analyses <- lapply(x$separate.analyses, upgrade)
    x$global.pca <- upgrade(x$global.pca)
    x$global.pca$model$method <- global_pca_method()
    x <- among_extra_groups(x)
  }
  x
}

# The classes that were stored without the parent class, and the method of each.
stored_methods <- list(
  correspond_ca = function(fit) ca_method(),
  correspond_mca = function(fit) mca_method(isTRUE(fit$model$as_burt)),
  correspond_csa = function(fit) class_specific_method(),
  correspond_jca = function(fit) jca_method(),
  correspond_pca = function(fit) pca_method(!isFALSE(fit$call$scale.unit)),
  correspond_famd = function(fit) famd_method(),
  correspond_mfa = function(fit) mfa_method(fit$model$coding),
  correspond_princals = function(fit) princals_method(),
  correspond_qha = function(fit) qha_method(),
  correspond_spatial_axes = function(fit) spatial_method(fit$call$method)
)

# `name` is that of a public function, such as "MCA". Gives NULL if it has no axes.
method_of_stored <- function(fit, name) {
  describe <- stored_methods[[paste0("correspond_", ascii_lower(name))]]
  if (!is.null(describe)) describe(fit)
}

#' @export
method_by_class.default <- function(fit) {
  if (is_fit(fit)) upgrade(fit)[["model"]][["method"]] else method_of_stored(fit, class(fit)[1])
}

# The generics of other packages that have a method for `correspond_axes`, by package.
forwarded_generics <- list(
  base = c("print", "summary", "plot"), stats = c("predict", "getCall", "weights"),
  generics = c("tidy", "glance", "augment"), ggplot2 = "autoplot", knitr = "knit_print",
  vegan = "scores"
)

# R would not find the parent's methods for a stored fit, so they are registered for its own class
# too, unless that has a method already. Each of them starts by upgrading the fit.
forward_stored_classes <- function(package) {
  # A class-specific analysis inherits from an MCA, and must reach the MCA's own methods first.
  classes <- setdiff(names(stored_methods), "correspond_csa")
  for (generic in forwarded_generics[[package]]) {
    method_for <- function(class) get0(paste0(generic, ".", class), topenv(), inherits = FALSE)
    if (is.null(method_for("correspond_axes"))) next
    for (class in Filter(function(class) is.null(method_for(class)), classes)) {
      registerS3method(generic, class, method_for("correspond_axes"), asNamespace(package))
    }
  }
}

rlang::on_load(lapply(names(forwarded_generics), function(package) {
  rlang::on_package_load(package, forward_stored_classes(package))
}))
