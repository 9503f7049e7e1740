read_sources = files(
  'decode.c',
  'numbers.c',
  'rows.c',
  'separator.c',
  'text.c',
  'unpack.c',
  'words.c',
)
