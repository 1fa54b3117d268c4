# Headless Chromium, driven through ChromeDriver on the loopback interface.

# ChromeDriver picks a port that is free for IPv6, and exits if the same one is taken for IPv4.
local_driver_port <- function(env, tries = 5) {
  driver <- processx::process$new(
    "chromedriver", "--port=0", stdout = "|", stderr = "2>&1", cleanup_tree = TRUE,
    env = c("current", LD_PRELOAD = "") # It cannot run under a sanitizer.
  )
  withr::defer(driver$kill_tree(), env)
  said <- ""
  deadline <- Sys.time() + 60
  while (driver$is_incomplete_output() && Sys.time() < deadline) {
    driver$poll_io(1000)
    said <- paste0(said, driver$read_output())
    port <- regmatches(said, regexec("successfully on port ([0-9]+)[.]", said))[[1]][2]
    if (!is.na(port)) {
      return(port)
    }
  }
  if (tries == 1) stop("ChromeDriver did not start:\n", said)
  local_driver_port(env, tries - 1)
}

# A function(method, path, ...) of the WebDriver protocol, for one session that ends with `env`.
local_browser <- function(env = parent.frame()) {
  skip_if(Sys.getenv("CORRESPOND_BROWSER") == "false", "The browser needs tools/test --all.")
  for (package in c("curl", "jsonlite", "processx")) skip_if_not_installed(package)
  chromium <- Find(nzchar, Sys.which(c("chromium", "chromium-browser", "google-chrome")))
  skip_if(is.null(chromium) || !nzchar(Sys.which("chromedriver")), "Chromium is not installed.")
  address <- paste0("http://127.0.0.1:", local_driver_port(env))
  ask <- function(method, path, ...) {
    handle <- curl::new_handle(customrequest = method, noproxy = "*", timeout = 120)
    if (method == "POST") {
      body <- if (...length() > 0) jsonlite::toJSON(list(...), auto_unbox = TRUE) else "{}"
      curl::handle_setopt(handle, postfields = body)
    }
    reply <- curl::curl_fetch_memory(paste0(address, path), handle)
    value <- jsonlite::parse_json(`Encoding<-`(rawToChar(reply$content), "UTF-8"))$value
    if (reply$status_code != 200) stop(value$message)
    value
  }
  flags <- c(
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
    "--disable-background-networking", "--disable-component-update", "--window-size=1000,1000",
    if (Sys.info()[["effective_user"]] == "root") "--no-sandbox"
  )
  options <- list(`goog:chromeOptions` = list(binary = unname(chromium), args = flags))
  session <- ask("POST", "/session", capabilities = list(alwaysMatch = options))$sessionId
  address <- paste0(address, "/session/", session)
  withr::defer(ask("DELETE", ""), env)
  ask
}

# What a user can do on the page in `file`, and read from it.
open_page <- function(browser, file) {
  browser("POST", "/url", url = paste0("file://", normalizePath(file)))
  run <- function(script, ...) browser("POST", "/execute/sync", script = script, args = list(...))
  find <- function(css, text = NULL) {
    run("return [...document.querySelectorAll(arguments[0])]
      .find(e => !arguments[1] || e.textContent === arguments[1])", css, text %||% "")
  }
  on <- function(element, action, ...) browser("POST", paste0("/element/", element, action), ...)
  act <- function(type, ...) {
    browser("POST", "/actions", actions = list(list(type = type, id = type, actions = list(...))))
  }
  # The dot of the point with this full name.
  dot <- function(name) {
    run("const dot = [...document.querySelectorAll('.cx circle')]
      .find(e => e.__data__ && e.__data__.name === arguments[0]);
      if (dot) dot.closest('.cx').scrollIntoView();
      return dot", name)
  }
  list(
    run = run, dot = dot,
    texts = function(css) {
      script <- "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
      as.character(unlist(run(script, css)))
    },
    click = function(css, text = NULL) on(find(css, text)[[1]], "/click"),
    type = function(css, text) on(find(css)[[1]], "/value", text = text),
    hover = function(element) {
      act("pointer", list(type = "pointerMove", origin = element, x = 0, y = 0))
    },
    press = function() {
      act("pointer", list(type = "pointerDown", button = 0), list(type = "pointerUp", button = 0))
    },
    wheel = function(element) {
      act("wheel", list(type = "scroll", origin = element, x = 0, y = 0, deltaX = 0, deltaY = -500))
    },
    find = find, place = function(name) {
      unlist(run("const b = arguments[0].getBoundingClientRect(); return [b.x, b.y]", dot(name)))
    }
  )
}
