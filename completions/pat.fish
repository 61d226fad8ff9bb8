complete --keep-order --exclusive --command pat --arguments "(PAT_COMPLETE=fish pat -- (commandline --current-process --tokenize --cut-at-cursor) (commandline --current-token))"
