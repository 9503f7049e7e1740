read_sources = files()
