# Categories in words. A category is an `answer` to a `question`, and the two are kept apart.

# The labels that these `variables` had in an SPSS or Stata file, or else their names.
question_texts <- function(fit, variables, labelled = TRUE) {
  labels <- if (labelled) fit_input(fit)$labels
  # Questions that share a label could not be told apart by it.
  labels <- labels[!labels %in% labels[duplicated(labels)]]
  at <- match(variables, names(labels))
  replace(variables, !is.na(at), labels[at[!is.na(at)]])
}

# For the rows of an `index` of categories: the `question`, the `answer`, whether the answer is
# `shared` with other questions or too terse to stand alone, and whether it is `on_scale`, as one of
# three or more. A bare yes or no would leave a reader nothing but its colour. The blank of a tick
# box is `unticked` rather than missing; the `whole` index shows which questions are such boxes.
category_wording <- function(fit, index, labelled = TRUE, whole = category_index(fit)) {
  answered <- whole$variable[!is.na(whole$level)]
  is_tick <- !is.na(whole$level) & !whole$variable %in% answered[duplicated(answered)]
  ticks <- lapply(whole[c("name", "variable", "level")], `[`, is_tick)
  box <- replace(match(index$variable, ticks$variable), !is.na(index$level), NA)
  # A tick that names its option, unlike an "x" or a "yes", says which box this is.
  named <- (ticks$name == ticks$level & !ticks$level %in% tick_marks)[box] %in% TRUE
  answer <- replace(index$level, is.na(index$level), "(missing)")
  answer[!is.na(box)] <- "not ticked"
  answer[named] <- paste0(ticks$level[box[named]], ": not ticked")
  data.frame(
    question = question_texts(fit, index$variable, labelled),
    answer = answer, shared = !named & (is.na(index$level) | index$name != index$level),
    unticked = !is.na(box),
    on_scale = !is.na(index$level) &
      stats::ave(!is.na(index$level), index$variable, FUN = function(x) sum(x) > 2)
  )
}

tick_marks <- c("1", "x", "X", "y", "Y", "yes", "Yes", "TRUE", "Checked", "Selected")

# The same for the points of a block, or for any that have these `names`. Only categories have a
# `question`; the `answer` of another point is its name, or its variable's label.
point_wording <- function(fit, names, index = category_index(fit), labelled = TRUE) {
  at <- match(names, index$name)
  found <- lapply(index[c("name", "variable", "level")], `[`, at)
  words <- category_wording(fit, found, labelled, if (is_axes(fit)) category_index(fit) else index)
  words$answer[is.na(at)] <- question_texts(fit, names[is.na(at)], labelled)
  words$shared[is.na(at)] <- FALSE
  words
}

# For the features of a description, which are named "variable=level". An MCA has put a variable's
# name before the levels that others share.
feature_wording <- function(x, names, labelled = TRUE) {
  index <- attr(x, "categories") %||% described_categories(list())
  prefix <- paste0(index$variable, "_", recycle0 = TRUE)
  index$level <- substring(index$level, 1 + startsWith(index$level, prefix) * nchar(prefix))
  point_wording(x, names, index, labelled)
}

# "question: answer" on a line, or the answer alone where there is no question.
in_one_phrase <- function(words) {
  ifelse(is.na(words$question), words$answer, paste0(words$question, ": ", words$answer))
}
