"""The command line: a small file per command, each importing its work only when it runs."""
