# On a busy machine a progress bar would turn up in what the tests capture.
withr::local_options(cli.progress_show_after = Inf, .local_envir = teardown_env())
