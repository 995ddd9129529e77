- id: compliance
  name: compliance
  description: Check radio equipment declarations against Japan's Radio Act
  entry: compliance check --changed
  language: python
  # Every changed file is passed, because any of them may be evidence. A commit that only deletes
  # evidence passes none, hence always_run.
  always_run: true
  require_serial: true
