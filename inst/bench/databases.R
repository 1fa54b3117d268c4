# Connections to SQLite and to the servers of tools/with-databases, for the tests and benchmarks.

server_ports <- function(variable) as.integer(strsplit(Sys.getenv(variable), " ")[[1]])

connect_postgres <- function() {
  DBI::dbConnect(
    RPostgreSQL::PostgreSQL(),
    host = "127.0.0.1", port = server_ports("CORRESPOND_POSTGRES_PORT"), dbname = "postgres",
    user = "correspond", password = Sys.getenv("CORRESPOND_DB_PASSWORD")
  )
}

# The least of DBI over ClickHouse's HTTP port, since CRAN's drivers need arrow or a newer dplyr
# than Debian has. `settings` go with every statement.
connect_clickhouse <- function(shard = 1, settings = character()) {
  if (!methods::isClass("TestClickHouse")) define_clickhouse_adapter()
  port <- server_ports("CORRESPOND_CLICKHOUSE_PORTS")[shard]
  settings <- c("wait_end_of_query=1", "output_format_json_quote_denormals=1", settings)
  url <- paste0("http://127.0.0.1:", port, "/?", paste(settings, collapse = "&"))
  methods::new("TestClickHouse", url = url)
}

clickhouse_post <- function(con, statement) {
  handle <- curl::new_handle(
    postfields = charToRaw(enc2utf8(statement)), noproxy = "*", timeout = 300, forbid_reuse = TRUE,
    userpwd = paste0("default:", Sys.getenv("CORRESPOND_DB_PASSWORD")), httpauth = 1
  )
  reply <- curl::curl_fetch_memory(con@url, handle)
  text <- `Encoding<-`(rawToChar(reply$content), "UTF-8")
  if (reply$status_code != 200) stop(text, call. = FALSE)
  invisible(text)
}

clickhouse_query <- function(con, statement) {
  # Simplified by jsonlite, the text "NA" would become a missing value.
  reply <- jsonlite::parse_json(clickhouse_post(con, paste(statement, "FORMAT JSONCompact")))
  cells <- as.list(unlist(reply$data, recursive = FALSE))
  cells <- matrix(replace(cells, lengths(cells) == 0, NA), length(reply$meta))
  columns <- lapply(seq_along(reply$meta), function(j) {
    type <- sub("^Nullable\\(", "", reply$meta[[j]]$type)
    if (grepl("^U?Int(8|16)|^Int32", type)) {
      as.integer(unlist(cells[j, ]))
    } else if (grepl("^(U?Int|Float)", type)) {
      as.double(unlist(cells[j, ]))
    } else {
      (if (grepl("^Date\\b", type)) as.Date else identity)(as.character(unlist(cells[j, ])))
    }
  })
  list2DF(stats::setNames(columns, vapply(reply$meta, `[[`, "", "name")))
}

define_clickhouse_adapter <- function() {
  quote_with <- function(mark) {
    function(conn, x, ...) {
      if (inherits(x, "SQL")) {
        return(x)
      }
      escaped <- gsub(paste0("([\\\\", mark, "])"), "\\\\\\1", x)
      DBI::SQL(ifelse(is.na(x), "NULL", paste0(mark, escaped, mark)), names = names(x))
    }
  }
  loadNamespace("DBI")
  where <- new.env(parent = globalenv())
  methods::setPackageName(".GlobalEnv", where)
  methods::setClass(
    "TestClickHouse", contains = "DBIConnection", slots = c(url = "character"), where = where
  )
  method <- function(generic, definition, signature = c("TestClickHouse", "character")) {
    methods::setMethod(generic, signature, definition, where = where)
  }
  method(DBI::dbGetQuery, function(conn, statement, ...) clickhouse_query(conn, statement))
  method(DBI::dbExecute, function(conn, statement, ...) clickhouse_post(conn, statement))
  method(DBI::dbQuoteIdentifier, quote_with("`"))
  method(DBI::dbQuoteString, quote_with("'"))
  method(DBI::dbDisconnect, function(conn, ...) invisible(TRUE), "TestClickHouse")
  if (requireNamespace("dbplyr", quietly = TRUE)) {
    registerS3method("dbplyr_edition", "TestClickHouse", function(con) 2L, asNamespace("dbplyr"))
  }
}

connect_engine <- function(engine, file = "") {
  switch(engine,
    SQLite = DBI::dbConnect(RSQLite::SQLite(), file),
    PostgreSQL = connect_postgres(),
    ClickHouse = connect_clickhouse()
  )
}

# Stores a data frame as table `name`. In ClickHouse each shard gets half of the rows, in table
# `name_part`, and `name` is the Distributed table over them.
store_table <- function(con, name, data) {
  data[] <- lapply(data, function(x) if (is.factor(x)) as.character(x) else x)
  if (!methods::is(con, "TestClickHouse")) {
    return(DBI::dbWriteTable(con, name, data, overwrite = TRUE, row.names = FALSE))
  }
  types <- c(
    character = "String", integer = "Int32", numeric = "Float64", logical = "UInt8", Date = "Date"
  )
  types <- types[vapply(data, class, "")]
  types <- ifelse(vapply(data, anyNA, NA), paste0("Nullable(", types, ")"), types)
  fields <- toString(paste(DBI::dbQuoteIdentifier(con, names(data)), types))
  lines <- do.call(paste, c(sep = "\t", unname(lapply(data, function(x) {
    text <- if (is.numeric(x) || is.logical(x)) sprintf("%.17g", x) else as.character(x)
    replace(
      gsub("([\\\\\t\n])", "\\\\\\1", text, perl = TRUE), is.na(x) & text %in% c("NA", NA), "\\N"
    )
  }))))
  part <- paste0(name, "_part")
  for (shard in 1:2) {
    run <- function(...) clickhouse_post(connect_clickhouse(shard), paste(c(...), collapse = " "))
    for (table in c(name, part)) run("DROP TABLE IF EXISTS", table)
    run("CREATE TABLE", part, "(", fields, ") ENGINE = MergeTree ORDER BY tuple()")
    run("CREATE TABLE", name, "AS", part, "ENGINE = Distributed(shards, default,", part, ")")
    half <- lines[(seq_along(lines) > length(lines) / 2) == (shard == 2)]
    run("INSERT INTO", part, paste(c("FORMAT TabSeparated", half, ""), collapse = "\n"))
  }
}

# Runs `code`, and gives the `statement`, `rows` and `bytes` of each result that the package
# fetched. `before(statement)` is called ahead of each.
watch_queries <- function(code, before = identity) {
  log <- list()
  record <- function(statement, result) {
    log[[length(log) + 1]] <<- data.frame(
      statement = paste(statement, collapse = " "), rows = NROW(result),
      bytes = as.numeric(utils::object.size(result))
    )
  }
  package <- asNamespace("correspond")
  suppressMessages(trace(
    "fetch_query", bquote(.(before)(query)), bquote(.(record)(query, returnValue())),
    print = FALSE, where = package
  ))
  on.exit(suppressMessages(untrace("fetch_query", where = package)))
  force(code)
  do.call(rbind, log)
}
