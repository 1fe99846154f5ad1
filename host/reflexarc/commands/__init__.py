"""The subcommands of `reflexarc`. Each imports its heavy libraries only when it runs."""
