# Every file that the package writes goes through write_file(), so that a failure, such as a full
# disk, leaves the old file as it was and raises an error.

check_path_to_write <- function(file) {
  if (!nzchar(check_string(file)) || dir.exists(file) || !dir.exists(dirname(file))) {
    fail("file", "Cannot write to {.file {file}}: give a file name in a folder that exists.")
  }
  file
}

# `content` is a raw vector, or lines of text, which are written in UTF-8 in every locale.
write_file <- function(content, path, append = FALSE) {
  check_path_to_write(path)
  if (is.character(content)) content <- utf8_bytes(content)
  # An empty file has nothing to lose, and may be a device or a pipe, which must stay in its place.
  write <- if (append || isTRUE(file.size(path) == 0)) extend_file else replace_file
  # R reports most failures to write by a warning alone.
  problem <- rlang::catch_cnd(write(content, path), c("warning", "error"))
  if (!is.null(problem)) {
    fail("file", c(
      "Cannot write to {.file {path}}, so it is left as it was.",
      x = "{conditionMessage(problem)}", i = "Is the disk full, or the file or its folder locked?"
    ))
  }
  invisible(path)
}

utf8_bytes <- function(lines) {
  connection <- rawConnection(raw(), "wb")
  on.exit(close(connection))
  writeLines(enc2utf8(lines), connection, useBytes = TRUE)
  rawConnectionValue(connection)
}

# Writes beside the target, and takes its place only once every byte is there.
replace_file <- function(bytes, path) {
  target <- linked_file(path)
  draft <- tempfile(".correspond", dirname(target))
  on.exit(unlink(draft, expand = FALSE))
  file.create(draft)
  if (file.exists(target)) {
    if (file.access(target, 2) != 0) stop("The file is read-only.")
    Sys.chmod(draft, file.mode(target), use_umask = FALSE)
  }
  add_bytes(bytes, draft)
  if (file.size(draft) != length(bytes)) stop("Only a part was written.")
  file.rename(draft, target)
}

# Adds to the file itself, since replacing it would lose what other processes add meanwhile.
extend_file <- function(bytes, path) {
  size <- file.size(path)
  finished <- FALSE
  on.exit(if (!finished) restore_size(path, size))
  add_bytes(bytes, path)
  finished <- TRUE
}

# A `size` of NA means that there was no file.
restore_size <- function(path, size) {
  if (is.na(size)) {
    unlink(linked_file(path), expand = FALSE)
  } else if (isTRUE(file.size(path) > size)) {
    connection <- file(path, "r+b")
    on.exit(close(connection))
    seek(connection, size, rw = "write")
    truncate(connection)
  }
}

# The last bytes reach the disk on closing, which can fail too. A warning that left close() half way
# would leave the connection open, so the first one is raised afterwards.
add_bytes <- function(bytes, path) {
  problems <- character()
  keep <- function(warning) {
    problems <<- c(problems, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
  withCallingHandlers(warning = keep, {
    connection <- tryCatch(file(path, "ab", raw = TRUE), error = function(error) {
      stop(c(problems, conditionMessage(error))[1])
    })
    tryCatch(writeBin(bytes, connection), finally = close(connection))
  })
  if (length(problems) > 0) stop(problems[1])
}

# Where a path leads through symbolic links, whether or not a file is there yet.
linked_file <- function(path) {
  path <- path.expand(path)
  for (step in 1:40) {
    link <- Sys.readlink(path)
    if (is.na(link) || !nzchar(link)) {
      return(path)
    }
    path <- if (startsWith(link, "/")) link else file.path(dirname(path), link)
  }
  stop("Its symbolic links form a loop.")
}
