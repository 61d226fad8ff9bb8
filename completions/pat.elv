set edit:completion:arg-completer[pat] = { |@words|
    var index = (count $words)
    set index = (- $index 1)

    put (env _CLAP_IFS="\n" _CLAP_COMPLETE_INDEX=(to-string $index) PAT_COMPLETE="elvish" pat -- $@words) | to-lines
}
