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

# The sizes of a laptop, of RStudio's viewer and of a phone.
screens <- list(laptop = c(1280, 800), viewer = c(600, 450), phone = c(390, 800))

# WebDriver's codes.
key_codes <- list(
  backspace = "\ue003", tab = "\ue004", enter = "\ue007", control = "\ue009", escape = "\ue00c",
  left = "\ue012", up = "\ue013", right = "\ue014", down = "\ue015"
)

# What a user can do on the page in `file`, and read from it, on a screen of this `size`.
open_page <- function(browser, file, size = c(1000, 900)) {
  devtools <- function(command, ...) {
    browser("POST", "/goog/cdp/execute", cmd = command, params = list(...))
  }
  devtools(
    "Emulation.setDeviceMetricsOverride",
    width = size[1], height = size[2], deviceScaleFactor = 1, mobile = size[1] < 500
  )
  browser("POST", "/url", url = paste0("file://", normalizePath(file)))
  run <- function(script, ...) browser("POST", "/execute/sync", script = script, args = list(...))
  # Waits until the page has been laid out and drawn.
  settle <- function() {
    script <- "requestAnimationFrame(() => requestAnimationFrame(() => arguments[0]()))"
    browser("POST", "/execute/async", script = script, args = list())
  }
  settle()
  find <- function(css, text = NULL) {
    run("return [...document.querySelectorAll(arguments[0])]
      .find(e => !arguments[1] || e.textContent === arguments[1])", css, text %||% "")
  }
  # `expression` is JavaScript about each element `e`.
  each <- function(css, expression) {
    script <- "return [...document.querySelectorAll(arguments[0])].map(e => %s)"
    unlist(run(sprintf(script, expression), css))
  }
  on <- function(element, action, ...) {
    browser("POST", paste0("/element/", element, action), ...)
    settle()
  }
  act <- function(type, actions) {
    browser("POST", "/actions", actions = list(list(type = type, id = type, actions = actions)))
  }
  key <- function(type, value) list(type = type, value = value)
  # The dot of the point with this full name.
  dot <- function(name) {
    run("const dot = [...document.querySelectorAll('.cx-dots path')]
      .find(e => e.__data__.name === arguments[0]);
      if (dot) dot.closest('.cx').scrollIntoView();
      return dot", name)
  }
  list(
    run = run, dot = dot, find = find, each = each, devtools = devtools, settle = settle,
    texts = function(css) as.character(each(css, "e.textContent")),
    click = function(css, text = NULL) on(find(css, text)[[1]], "/click"),
    type = function(css, text) on(find(css)[[1]], "/value", text = text),
    keys = function(...) {
      act("key", unname(Map(key, c("keyDown", "keyUp"), rep(c(...), each = 2))))
    },
    hover = function(element) {
      act("pointer", list(list(type = "pointerMove", origin = element, x = 0, y = 0)))
    },
    press = function() {
      act("pointer", lapply(c("pointerDown", "pointerUp"), function(x) list(type = x, button = 0)))
    },
    wheel = function(element, holding = NULL) {
      if (!is.null(holding)) act("key", list(key("keyDown", holding)))
      turn <- list(type = "scroll", origin = element, x = 0, y = 0, deltaX = 0, deltaY = -500)
      act("wheel", list(turn))
      if (!is.null(holding)) act("key", list(key("keyUp", holding)))
    },
    # Fingers go from the points `from` to the points `to`, which are the rows of matrices.
    touch = function(from, to) {
      send <- function(type, at) {
        points <- lapply(seq_len(NROW(at)), function(i) list(x = at[i, 1], y = at[i, 2], id = i))
        devtools("Input.dispatchTouchEvent", type = type, touchPoints = points)
      }
      send("touchStart", from)
      for (step in 1:4) send("touchMove", from + (to - from) * step / 4)
      send("touchEnd", NULL)
      settle()
    },
    # In pixels from the corner of the map.
    place = function(name) {
      unlist(run("return [arguments[0].__data__.x, arguments[0].__data__.y]", dot(name)))
    }
  )
}

# For what a browser does in its own time.
expect_soon <- function(condition) {
  condition <- rlang::enquo(condition)
  for (attempt in 1:100) if (!rlang::eval_tidy(condition)) Sys.sleep(0.1)
  expect_true(!!condition)
}
