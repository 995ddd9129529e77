- id: compliance
  name: compliance
  description: Check radio equipment declarations against Japan's Radio Act
  entry: compliance check --changed
  language: python
  # Every changed file is passed, because any of them may be evidence. Deleted files, links and submodules
  # are never passed, hence always_run: the command asks git for them.
  always_run: true
  require_serial: true
