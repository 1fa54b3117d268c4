# Which colour a group or a point gets, and how colours are kept legible.

# Okabe and Ito's colours without their yellow, which is too light for text, then four of Tol's.
default_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#56B4E9", "#882255",
  "#999933", "#222222", "#AA4499"
)

# The first `n` colours of a palette. One colour serves for all. A longer palette that runs out goes
# on with the default colours, since repeating it would make different groups look alike.
map_palette <- function(n, palette = NULL) {
  if (is.function(palette)) palette <- palette(n)
  colours <- check_colours(palette)
  rep_len(if (length(colours) == 1) colours else c(colours, other_colours(colours)), n)
}

# The default colours that are not `taken`, or all of them if none is left.
other_colours <- function(taken) {
  left <- setdiff(default_colours, taken)
  if (length(left) > 0) left else default_colours
}

# A colour for each of the `groups`: by name if the palette names them, and otherwise in order.
group_colours <- function(groups, palette = NULL) {
  at <- places_by_name(palette, groups, "The palette")
  if (is.null(at)) {
    return(map_palette(length(groups), palette))
  }
  colours <- check_colours(palette)[at]
  replace(colours, is.na(at), rep_len(other_colours(colours), sum(is.na(at))))
}

# Where each of the `wanted` names is in `x`, with NA for those that it leaves out. The result is
# NULL if the names of `x` are about something else, as those of `colours[group]` are. `subject` is
# the start of a message.
places_by_name <- function(x, wanted, subject) {
  if (is.null(names(x)) || anyDuplicated(names(x))) {
    return(NULL)
  }
  at <- match(wanted, names(x))
  if (all(is.na(at))) {
    return(NULL)
  }
  unknown <- setdiff(names(x), wanted)
  if (anyNA(at) && length(unknown) > 0) {
    fail("argument", c(
      "{subject} names {some(unknown, 3)}, but not {some(unique(wanted[is.na(at)]), 3)}.",
      i = "Correct the names, or drop them with {.fn unname} to match by position."
    ))
  }
  at
}

# One colour for a whole set, or one for each of its points, with NA for the default. The user may
# give them by point or by variable, in order or by name. `points` has each point's `name` and
# `variable`; `places` is as for select_given(), and `noun` says what the points are.
colours_of_points <- function(given, points, places, noun) {
  colours <- check_colours(given, paste("the colour of", noun))
  subject <- paste("The vector of colours for", noun)
  by_variable <- !all(names(given) %in% points$name) && any(names(given) %in% points$variable)
  at <- places_by_name(given, if (by_variable) points$variable else points$name, subject)
  if (!is.null(at)) {
    return(colours[at])
  }
  count <- length(points$name)
  variables <- unique(points$variable)
  if (length(colours) %in% c(0, 1, count)) {
    colours
  } else if (length(colours) == length(places)) {
    colours[match(seq_len(count), places)]
  } else if (length(colours) == length(variables)) {
    colours[match(points$variable, variables)]
  } else {
    fail("argument", c(
      "There are {length(colours)} colours for {big_number(count)} {noun}.",
      i = "Give one colour for all, one for each, or colours with their names."
    ))
  }
}

lightness <- function(colour) colSums(grDevices::col2rgb(colour) / 255 * c(0.299, 0.587, 0.114))

# Mixes each `colour` with a `share` of the `other`.
towards <- function(colour, other, share) {
  mixed <- t(grDevices::col2rgb(colour)) * (1 - share) + outer(
    rep_len(share, length(colour)), c(grDevices::col2rgb(other))
  )
  grDevices::rgb(mixed, maxColorValue = 255)
}

# Our colours are made for white paper. On dark paper those that would vanish are lightened, and
# greys change ends.
legible <- function(colour, paper) {
  if (lightness(paper) > 0.6 || !is.character(colour) || length(colour) == 0) {
    return(colour)
  }
  rgb <- grDevices::col2rgb(colour)
  own <- lightness(colour)
  least <- lightness(paper) + ifelse(apply(rgb, 2, stats::sd) == 0, (1 - own) * 0.9, 0.28)
  dim <- !is.na(colour) & own < least
  share <- pmin(1, (least - own) / (1 - own))
  replace(colour, dim, towards(colour, "white", replace(share, !dim, 0))[dim])
}

# Thin strokes need more contrast than symbols do.
text_colour <- function(colour, paper) {
  own <- lightness(colour)
  if (lightness(paper) > 0.5) {
    return(towards(colour, "black", pmax(0, 1 - 0.42 / own)))
  }
  towards(colour, "white", pmax(0, 1 - 0.3 / (1 - own)))
}

# A colour that was lightened for dark paper would turn grey if it were only darkened again.
saturated <- function(colour) {
  hsv <- grDevices::rgb2hsv(grDevices::col2rgb(colour))
  grDevices::hsv(hsv["h", ], ifelse(hsv["s", ] > 0.1, pmax(hsv["s", ], 0.85), 0), hsv["v", ])
}
